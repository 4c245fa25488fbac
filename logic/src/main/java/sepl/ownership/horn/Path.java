package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;

/** One way through a function so far: what is assumed on it, and what each variable holds. */
final class Path {
    /** A list that paths share, newest first. */
    private record Facts(Expr last, @Nullable Facts before) {}

    private final Map<Variable, Snapshot> values;

    /** Variables that were read through with share 0. What they saw lasts until the next write or call. */
    private final Set<Variable> glimpses;

    private @Nullable Facts facts;
    private int size;
    private boolean impossible;

    /** The context and the integers at the entry of the function. */
    private final Slots entry;

    Path(Slots entry) {
        this(new LinkedHashMap<>(), new LinkedHashSet<>(), entry);
    }

    private Path(Map<Variable, Snapshot> values, Set<Variable> glimpses, Slots entry) {
        this.values = values;
        this.glimpses = glimpses;
        this.entry = entry;
    }

    Path fork() {
        return continued(new Path(new LinkedHashMap<>(values), new LinkedHashSet<>(glimpses), entry));
    }

    /** A path with the same facts, on which to suppose more. It has no variables. */
    Path aside() {
        return continued(new Path(entry));
    }

    private Path continued(Path path) {
        path.facts = facts;
        path.size = size;
        path.impossible = impossible;
        return path;
    }

    Slots entry() {
        return entry;
    }

    Path assume(Expr fact) {
        if (fact.head().equals("and")) {
            fact.arguments().forEach(this::assume);
        } else if (!fact.is("true")) {
            facts = new Facts(fact, facts);
            size++;
            impossible |= fact.is("false");
        }
        return this;
    }

    boolean isImpossible() {
        return impossible;
    }

    int size() {
        return size;
    }

    List<Expr> facts() {
        List<Expr> all = new ArrayList<>();
        for (Facts at = facts; at != null; at = at.before) {
            all.add(at.last);
        }
        Collections.reverse(all);
        return all;
    }

    Map<Variable, Snapshot> values() {
        return values;
    }

    Set<Variable> glimpses() {
        return glimpses;
    }

    Snapshot get(Variable variable) {
        return Objects.requireNonNull(values.get(variable));
    }

    Expr integer(Variable variable) {
        return ((Snapshot.Int) get(variable)).term();
    }

    void set(Variable variable, Snapshot value) {
        values.put(variable, value);
    }
}
