package sepl.regions.verify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import sepl.regions.syntax.Fields;
import sepl.regions.syntax.Operator;
import sepl.regions.types.Event.Slot;
import sepl.regions.types.Region;
import sepl.regions.types.Type;
import sepl.regions.verify.Term.Unknown;

/**
 * The clauses so far, and a term for each scalar field of each region. A region is one record, so all the names of a
 * field find the same term, and a write changes that term alone.
 */
final class SymbolicState {
    private static final int LONGEST_STEM = 32;

    /** What a branch did: its clauses, the last values of the fields that it changed, and its own value. */
    record Branch(Term guard, List<Clause> clauses, Map<Slot, Term> changes, Term value) {}

    final List<Unknown> unknowns = new ArrayList<>();
    private final Map<Slot, Term> values = new HashMap<>();
    private final Map<Region, String> stems = new HashMap<>();
    private List<Clause> clauses = new ArrayList<>();

    /** The values that the current branch has overwritten. */
    private Map<Slot, Optional<Term>> overwritten = new LinkedHashMap<>();

    List<Clause> clauses() {
        return clauses;
    }

    void add(Clause clause) {
        clauses.add(clause);
    }

    /** Gives the regions of a variable that have no name yet the paths from it, as in {@code h_data}. */
    void name(Type type, String stem) {
        if (type instanceof Region region && stems.putIfAbsent(region, stem) == null) {
            region.children()
                    .forEach((field, child) -> name(child, stem.length() > LONGEST_STEM ? field : stem + "_" + field));
        }
    }

    Term arbitrary(Type.Scalar sort, Supplier<String> stem) {
        return arbitrary(sort, false, stem);
    }

    private Term arbitrary(Type.Scalar sort, boolean isMap, Supplier<String> stem) {
        if (sort == Type.Scalar.UNIT) {
            return Term.Literal.UNIT;
        }
        unknowns.add(new Unknown(unknowns.size(), sort, isMap, stem));
        return unknowns.get(unknowns.size() - 1);
    }

    Term defined(Term variable, Term value) {
        if (variable instanceof Unknown unknown) {
            add(new Clause.Definition(unknown, value));
        }
        return variable;
    }

    private Term arbitrary(Slot slot) {
        return arbitrary(slot.type(), slot.isIndexed(), () -> {
            String field = slot.field().replace(Fields.ELEMENTS, "");
            return stems.getOrDefault(slot.region(), "new") + (field.isEmpty() ? "" : "_" + field);
        });
    }

    boolean has(Slot slot) {
        return values.containsKey(slot);
    }

    Term read(Slot slot) {
        return Objects.requireNonNull(values.get(slot));
    }

    void put(Slot slot, Term value) {
        overwritten.putIfAbsent(slot, Optional.ofNullable(values.put(slot, value)));
    }

    void write(Slot slot, Term value) {
        put(slot, defined(arbitrary(slot), value));
    }

    void forget(Slot slot) {
        put(slot, arbitrary(slot));
        if (slot.isLength()) {
            add(new Clause.Assumption(Term.apply(Operator.AT_LEAST, read(slot), Term.Literal.ZERO)));
        }
    }

    /** Does some work under a guard, and then undoes its writes. */
    Branch branch(Term guard, Supplier<Term> work) {
        List<Clause> outerClauses = clauses;
        Map<Slot, Optional<Term>> outerOverwritten = overwritten;
        clauses = new ArrayList<>();
        overwritten = new LinkedHashMap<>();
        Term value = work.get();
        Branch branch = new Branch(guard, clauses, new LinkedHashMap<>(), value);
        overwritten.forEach((slot, before) -> {
            branch.changes.put(slot, read(slot));
            values.compute(slot, (key, after) -> before.orElse(null));
        });
        clauses = outerClauses;
        overwritten = outerOverwritten;
        if (branch.clauses.stream().anyMatch(clause -> !(clause instanceof Clause.Known))) {
            add(new Clause.Case(guard, branch.clauses));
        }
        return branch;
    }

    /** Goes on after one of two branches, whose guards are opposite. */
    void join(Branch first, Branch second) {
        for (Branch branch : List.of(first, second)) {
            for (Clause clause : branch.clauses) {
                if (clause instanceof Clause.Assumption assumption) {
                    add(new Clause.Assumption(Term.apply(Operator.IMPLIES, branch.guard, assumption.formula())));
                } else if (clause instanceof Clause.Definition) {
                    add(clause);
                }
            }
        }
        Set<Slot> changed = new LinkedHashSet<>(first.changes.keySet());
        changed.addAll(second.changes.keySet());
        for (Slot slot : changed) {
            Term one = first.changes.getOrDefault(slot, values.get(slot));
            Term other = second.changes.getOrDefault(slot, values.get(slot));
            // A region that only one branch has cannot be reached afterwards.
            if (one != null && other != null) {
                write(slot, new Term.Choice(List.of(first.guard, one, other)));
            }
        }
    }
}
