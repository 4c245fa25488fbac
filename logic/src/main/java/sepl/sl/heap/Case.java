package sepl.sl.heap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import sepl.sl.heap.PureFact.Alias;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** A symbolic heap under {@code exists}: one case of a formula, or one rule of a predicate. */
public record Case(List<String> bound, SymbolicHeap heap) {
    public static final Case EMPTY = of(SymbolicHeap.EMPTY);

    public static Case of(SymbolicHeap heap) {
        return new Case(List.of(), heap);
    }

    public Case star(Case other) {
        return new Case(Lists.join(bound, other.bound), heap.star(other.heap));
    }

    public Case with(SymbolicHeap other) {
        return new Case(bound, other);
    }

    public Case without(Chunk chunk) {
        return with(heap.without(chunk));
    }

    public boolean binds(Term term) {
        return term instanceof Variable variable && bound.contains(variable.name());
    }

    /** Whether the fact mentions no bound variable. */
    public boolean isGround(PureFact fact) {
        return bound.isEmpty() || Collections.disjoint(bound, fact.variables());
    }

    public boolean isGround(Chunk chunk) {
        return bound.isEmpty() || Collections.disjoint(bound, chunk.variables());
    }

    /** With these values for free variables, and new names for the bound ones. */
    public Case instantiated(Map<String, Term> values, FreshNames names) {
        List<String> renamed = bound.stream().map(names::numberedLike).toList();
        Map<String, Term> all = new HashMap<>(values);
        all.putAll(Formulas.bindings(bound, Formulas.variables(renamed)));
        return new Case(renamed, heap.replace(all));
    }

    /** By the one-point rule: an alias of a bound variable is put in its place. */
    public Case solved() {
        return solved((name, value) -> {});
    }

    /** The same, and tells of each variable that goes. */
    Case solved(BiConsumer<String, Term> eliminated) {
        Case current = this;
        for (Alias alias = firstSolvable(); alias != null; alias = current.firstSolvable()) {
            current = current.with(current.heap.withFacts(Lists.minus(current.heap.facts(), List.of(alias))));
            if (!alias.isTrivial()) {
                boolean leftGoes = current.binds(alias.left());
                String gone = ((Variable) (leftGoes ? alias.left() : alias.right())).name();
                Term kept = leftGoes ? alias.right() : alias.left();
                eliminated.accept(gone, kept);
                current = new Case(
                        current.bound.stream()
                                .filter(name -> !name.equals(gone))
                                .toList(),
                        current.heap.replace(Map.of(gone, kept)));
            }
        }
        return current;
    }

    private @Nullable Alias firstSolvable() {
        for (PureFact fact : heap.facts()) {
            if (fact instanceof Alias alias && (alias.isTrivial() || binds(alias.left()) || binds(alias.right()))) {
                return alias;
            }
        }
        return null;
    }

    /** For a reader: a bound variable gets a short name, or none if it stands in just one field. */
    public Formula withShortNames() {
        Set<String> free = heap.variables();
        List<String> used = bound.stream().filter(free::contains).toList();
        used.forEach(free::remove);
        FreshNames names = new FreshNames(free);
        Map<String, Term> values = new HashMap<>();
        List<String> named = new ArrayList<>();
        for (String name : used) {
            Term value = heap.isOneField(name) ? Term.Wildcard.ANY : new Variable(names.like(FreshNames.stem(name)));
            values.put(name, value);
            named.addAll(value.variables());
        }
        return Formulas.exists(named, heap.replace(values).formula());
    }

    public Formula formula() {
        Set<String> used = heap.variables();
        return Formulas.exists(bound.stream().filter(used::contains).toList(), heap.formula());
    }
}
