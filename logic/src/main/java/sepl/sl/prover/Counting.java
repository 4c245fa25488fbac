package sepl.sl.prover;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Numeral;
import sepl.sl.syntax.Term.Variable;

/** Generalises a claim about a structure of a large given size to all sizes from some small one on. */
final class Counting {
    /** A structure up to this size is simply unfolded. */
    private static final int SHORT = 12;

    private static final int SMALL_START = 6;

    private Counting() {}

    static boolean isShort(Call call) {
        return call.arguments().stream().anyMatch(term -> term instanceof Numeral)
                && call.arguments().stream().noneMatch(Counting::isLarge);
    }

    private static boolean isLarge(Term term) {
        return term instanceof Numeral numeral && numeral.value().abs().compareTo(BigInteger.valueOf(SHORT)) > 0;
    }

    static List<Generalisation> generalisations(Sequent goal, Call call, Theory theory) {
        List<Generalisation> all = new ArrayList<>();
        Generalisation.changingPositions(call.predicate(), theory).stream().forEach(i -> {
            Term size = call.arguments().get(i);
            if (size instanceof Numeral numeral && isLarge(size)) {
                large(Lists.join(
                                goal.right().heap().atoms(), goal.right().heap().pure()))
                        .stream()
                        .limit(3)
                        .forEach(partner -> all.add(shifted(goal, call, i, numeral, partner, theory)));
                all.addAll(all.isEmpty() ? List.of(shifted(goal, call, i, numeral, numeral, theory)) : List.of());
            } else if (size instanceof Variable variable) {
                all.addAll(weakened(goal, call, variable, theory));
            }
        });
        return all;
    }

    private static Set<Numeral> large(List<Formula> formulas) {
        Set<Numeral> found = new LinkedHashSet<>();
        formulas.forEach(formula -> formula.terms()
                .forEach(whole ->
                        whole.walk(term -> found.addAll(isLarge(term) ? List.of((Numeral) term) : List.of()))));
        return found;
    }

    /** The size becomes a variable, and one constant of the right keeps its distance from it. */
    private static Generalisation shifted(
            Sequent goal, Call call, int position, Numeral size, Numeral partner, Theory theory) {
        Term count = theory.symbol("n");
        Term follower = theory.symbol("k");
        BigInteger distance = size.value().subtract(partner.value());
        Term start = new Numeral(distance.add(BigInteger.ONE)
                .max(BigInteger.valueOf(SMALL_START))
                .min(size.value()));
        List<Term> arguments = new ArrayList<>(call.arguments());
        arguments.set(position, count);
        Call general = new Call(call.predicate(), arguments);
        List<Formula> facts = List.of(
                new Comparison(Operator.AT_LEAST, count, start),
                Formulas.equal(follower, new Binary(Operator.MINUS, count, new Numeral(distance))));
        boolean[] done = {false};
        UnaryOperator<Term> once = term -> {
            boolean hit = !done[0] && term.equals(partner);
            done[0] |= hit;
            return hit ? follower : term;
        };
        List<Formula> atoms = new ArrayList<>(goal.right().heap().atoms());
        atoms.sort(Comparator.comparing(atom -> Collections.disjoint(theory.sources(atom), theory.sources(call))));
        atoms.replaceAll(atom -> Rebuilder.mapTerms(atom, once));
        List<Formula> wanted = goal.right().heap().pure().stream()
                .map(fact -> Rebuilder.mapTerms(fact, term -> everywhere(term, once)))
                .toList();
        Sequent claim = goal.withLeft(
                        goal.left().without(List.of(call)).star(new SymbolicHeap(facts, List.of(general))))
                .withRight(goal.right().with(new SymbolicHeap(wanted, atoms)));
        return new Generalisation(claim, general, Formulas.equal(count, start));
    }

    private static Term everywhere(Term term, UnaryOperator<Term> change) {
        return change.apply(term.mapOperands(operand -> everywhere(operand, change)));
    }

    /** A lower bound on the size is replaced by a small one, whose case then ends the induction. */
    private static List<Generalisation> weakened(Sequent goal, Call call, Variable size, Theory theory) {
        List<Formula> bounds = goal.left().pure().stream()
                .filter(fact -> SymbolicHeap.variables(fact).equals(Set.of(size.name())) && !(fact instanceof HasKind))
                .toList();
        for (int least = SMALL_START; least > 0 && !bounds.isEmpty(); least--) {
            Formula bound = new Comparison(Operator.AT_LEAST, size, Term.of(least));
            if (theory.pure.entails(goal.known(), bound)) {
                SymbolicHeap left = goal.left()
                        .withPure(Lists.minus(goal.left().pure(), bounds))
                        .assuming(List.of(bound));
                return List.of(new Generalisation(goal.withLeft(left), call, Formulas.equal(size, Term.of(least))));
            }
        }
        return List.of();
    }
}
