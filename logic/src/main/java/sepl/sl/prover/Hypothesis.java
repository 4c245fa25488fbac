package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;

/**
 * A sequent that is being proved by induction on the size of the heap. It may be used on any heap that is smaller.
 *
 * @param shrunk whether a cell has been set aside since, so that the whole of the current heap is smaller
 */
record Hypothesis(Sequent sequent, boolean shrunk) {
    private static final int MOST_USES = 3;

    /** The goal with a part of its left replaced by this hypothesis's right, in each way that is allowed. */
    List<Sequent> usesOn(Sequent goal, Theory theory) {
        List<Sequent> uses = new ArrayList<>();
        List<Formula> patterns = Lists.minus(sequent.left().atoms(), List.of(Formulas.TRUE));
        match(patterns, goal.left().atoms(), Map.of(), (values, rest) -> {
            List<Formula> frame = sequent.left().isOpen() ? Lists.minus(rest, List.of(Formulas.TRUE)) : rest;
            if (uses.size() < MOST_USES && (shrunk || frame.stream().anyMatch(theory.basePairs::alwaysHasCells))) {
                Sequent use = use(goal, frame, guidedBy(goal.right(), values), theory);
                use = use == null ? use(goal, frame, values, theory) : use;
                uses.addAll(use == null ? List.of() : List.of(use));
            }
        });
        return uses;
    }

    private static void match(
            List<Formula> patterns,
            List<Formula> atoms,
            Map<String, Term> values,
            BiConsumer<Map<String, Term>, List<Formula>> found) {
        if (patterns.isEmpty()) {
            found.accept(values, atoms);
            return;
        }
        for (Formula atom : atoms) {
            Map<String, Term> more = unify(patterns.get(0), atom, values);
            if (more != null) {
                match(patterns.subList(1, patterns.size()), Lists.minus(atoms, List.of(atom)), more, found);
            }
        }
    }

    static boolean areOfOneKind(Formula first, Formula second) {
        return first instanceof Call one
                ? second instanceof Call other && one.predicate().equals(other.predicate())
                : first instanceof PointsTo && second instanceof PointsTo;
    }

    private static @Nullable Map<String, Term> unify(Formula pattern, Formula atom, Map<String, Term> values) {
        if (!areOfOneKind(pattern, atom)) {
            return null;
        }
        Map<String, Term> more = new HashMap<>(values);
        for (int i = 0; i < atom.terms().size(); i++) {
            Term term = atom.terms().get(i);
            Term own = pattern.terms().get(i) instanceof Variable variable
                    ? more.computeIfAbsent(variable.name(), name -> term)
                    : pattern.terms().get(i);
            if (!own.equals(term)) {
                return null;
            }
        }
        return more;
    }

    /** Chooses the variables that stand only on the right so that it looks like the goal's right. */
    private Map<String, Term> guidedBy(Case wanted, Map<String, Term> values) {
        Map<String, Term> more = new HashMap<>(values);
        List<Formula> unused = new ArrayList<>(wanted.heap().atoms());
        for (Formula own : sequent.right().heap().atoms()) {
            Formula twin = unused.stream()
                    .filter(atom -> areOfOneKind(own, atom))
                    .max(Comparator.comparing(atom -> agreement(own, atom, values)))
                    .orElse(null);
            for (int i = 0; twin != null && i < own.terms().size(); i++) {
                if (own.terms().get(i) instanceof Variable variable
                        && !sequent.right().binds(variable)
                        && !wanted.binds(twin.terms().get(i))) {
                    more.putIfAbsent(variable.name(), twin.terms().get(i));
                }
            }
            unused.remove(twin);
        }
        return more;
    }

    private static long agreement(Formula own, Formula atom, Map<String, Term> values) {
        return IntStream.range(0, own.terms().size())
                .filter(i ->
                        own.terms().get(i).replace(values).equals(atom.terms().get(i)))
                .count();
    }

    private @Nullable Sequent use(Sequent goal, List<Formula> frame, Map<String, Term> chosen, Theory theory) {
        List<Map<String, Term>> found = new ArrayList<>();
        match(sequent.aside(), Lists.join(frame, goal.aside()), chosen, (values, rest) -> found.add(values));
        if (found.isEmpty()) {
            return null;
        }
        Map<String, Term> values = new HashMap<>(found.get(0));
        List<String> open = new ArrayList<>();
        Set<String> names = sequent.relevant();
        names.addAll(SymbolicHeap.variables(sequent.left().pure()));
        for (String name : names) {
            values.computeIfAbsent(name, unset -> {
                open.add(theory.names.numberedLike(unset));
                return new Variable(open.get(open.size() - 1));
            });
        }
        List<Formula> premises = SymbolicHeap.replace(sequent.left().pure(), values);
        if (!theory.pure.entails(goal.known(), open, premises)) {
            return null;
        }
        SymbolicHeap conclusion = sequent.right().instance(values, theory.names).heap();
        return goal.withLeft(
                new SymbolicHeap(Lists.join(goal.left().pure(), open.isEmpty() ? List.of() : premises), frame)
                        .star(conclusion));
    }
}
