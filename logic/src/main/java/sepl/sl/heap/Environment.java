package sepl.sl.heap;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/** What some variables stand for: each a term, or no value at all. It keeps them in order, and never changes. */
public final class Environment {
    public static final Environment EMPTY = new Environment(Map.of());

    private final Map<String, Optional<Term>> entries;
    private final Map<String, Term> terms = new LinkedHashMap<>();

    private Environment(Map<String, Optional<Term>> entries) {
        this.entries = entries;
        entries.forEach((name, value) -> value.ifPresent(term -> terms.put(name, term)));
    }

    public static Environment of(Map<String, Term> terms) {
        return EMPTY.with(terms);
    }

    public static Environment lacking(Collection<String> valueless) {
        return identity(valueless, Set.copyOf(valueless));
    }

    /** Each variable stands for itself, but for those that have no value. */
    public static Environment identity(Collection<String> variables, Set<String> valueless) {
        Map<String, Optional<Term>> entries = new LinkedHashMap<>();
        for (String name : variables) {
            entries.put(name, valueless.contains(name) ? Optional.empty() : Optional.of(new Variable(name)));
        }
        return new Environment(entries);
    }

    public Environment with(Map<String, Term> others) {
        Map<String, Optional<Term>> changed = new LinkedHashMap<>(entries);
        others.forEach((name, term) -> changed.put(name, Optional.of(term)));
        return new Environment(changed);
    }

    public Environment with(String name, Term term) {
        return with(Map.of(name, term));
    }

    public Environment without(String name) {
        Map<String, Optional<Term>> changed = new LinkedHashMap<>(entries);
        changed.remove(name);
        return new Environment(changed);
    }

    /** With the substitution applied to each term. */
    public Environment replace(Map<String, Term> substitution) {
        Map<String, Optional<Term>> changed = new LinkedHashMap<>(entries);
        changed.replaceAll((name, value) -> value.map(term -> term.replace(substitution)));
        return new Environment(changed);
    }

    /** All that it speaks of, with a value or without. */
    public Set<String> variables() {
        return entries.keySet();
    }

    /** Of those that have a value. */
    public Map<String, Term> terms() {
        return Collections.unmodifiableMap(terms);
    }

    public boolean lacksValue(String name) {
        return entries.containsKey(name) && !terms.containsKey(name);
    }

    public boolean lacksAny(Collection<String> names) {
        return terms.size() < entries.size() && names.stream().anyMatch(this::lacksValue);
    }

    /** Null if the term reads a variable that has no value. One of which nothing is said stands for itself. */
    public @Nullable Term apply(Term term) {
        return lacksAny(term.variables()) ? null : term.replace(terms);
    }
}
