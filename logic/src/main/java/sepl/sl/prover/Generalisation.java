package sepl.sl.prover;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;

/**
 * A claim from which a goal follows, and which may be easier to prove by induction on one of its calls.
 *
 * @param least for an induction that counts down, the fact that picks out its last case
 */
record Generalisation(Sequent claim, Call call, @Nullable Formula least) {
    /** The most general first: that which says nothing of the arguments that change as the call unfolds. */
    static List<Generalisation> of(Sequent goal, Call call, Theory theory) {
        Set<String> steady = goal.relevant();
        steady.removeAll(changing(call, theory));
        Sequent whole = goal.restrictedTo(goal.relevant(), true);
        Sequent shapeOnly = goal.restrictedTo(steady, false);
        List<Formula> arithmetic = whole.left().pure().stream()
                .filter(fact ->
                        !Pure.isAliasOrApart(fact) && !shapeOnly.left().pure().contains(fact))
                .toList();
        Sequent general = shapeOnly.withLeft(shapeOnly.left().assuming(arithmetic));
        List<Generalisation> all = new ArrayList<>(Counting.generalisations(general, call, theory));
        Stream.of(general, shapeOnly, whole)
                .filter(distinct())
                .forEach(claim -> all.add(withoutConstants(claim, call, theory)));
        if (!all.get(all.size() - 1).call.equals(call)) {
            all.add(new Generalisation(general, call, null));
        }
        return all;
    }

    private static java.util.function.Predicate<Sequent> distinct() {
        Set<List<Integer>> sizes = new HashSet<>();
        return claim ->
                sizes.add(List.of(claim.left().pure().size(), claim.aside().size()));
    }

    /** The positions at which a recursive call gets another argument. */
    static BitSet changingPositions(Predicate predicate, Theory theory) {
        BitSet positions = new BitSet();
        List<List<Predicate>> groups = theory.groups(predicate);
        List<Predicate> recursion = groups.get(groups.size() - 1);
        for (Case rule : Objects.requireNonNullElse(theory.rules(predicate), List.<Case>of())) {
            for (Call inner : rule.heap().calls()) {
                for (int i = 0;
                        recursion.contains(inner.predicate())
                                && i < predicate.parameters().size();
                        i++) {
                    if (!inner.arguments()
                                    .contains(
                                            new Variable(predicate.parameters().get(i)))
                            || (inner.predicate().equals(predicate)
                                    && !inner.arguments()
                                            .get(i)
                                            .equals(new Variable(
                                                    predicate.parameters().get(i))))) {
                        positions.set(i);
                    }
                }
            }
        }
        return positions;
    }

    private static Set<String> changing(Call call, Theory theory) {
        Set<String> names = new HashSet<>();
        changingPositions(call.predicate(), theory).stream()
                .forEach(i -> call.arguments().get(i).addVariablesTo(names));
        return names;
    }

    /** A constant at a changing position, such as the first {@code nil} of a doubly-linked list, becomes a variable. */
    private static Generalisation withoutConstants(Sequent claim, Call call, Theory theory) {
        List<Term> arguments = new ArrayList<>(call.arguments());
        List<Formula> wanted = new ArrayList<>(claim.right().heap().atoms());
        changingPositions(call.predicate(), theory).stream()
                .filter(i -> arguments.get(i).isLiteral()
                        && !theory.basePairs.sources(call.predicate()).get(i))
                .forEach(i -> {
                    Term constant = arguments.get(i);
                    Term name = new Variable(theory.names.numberedLike(
                            call.predicate().parameters().get(i)));
                    arguments.set(i, name);
                    wanted.replaceAll(atom -> Collections.disjoint(theory.sources(atom), theory.sources(call))
                            ? atom
                            : replaceNearest(atom, constant, name, i));
                });
        Call general = new Call(call.predicate(), arguments);
        SymbolicHeap left = claim.left().without(List.of(call)).star(SymbolicHeap.of(general));
        return general.equals(call)
                ? new Generalisation(claim, call, null)
                : new Generalisation(
                        claim.withLeft(left)
                                .withRight(claim.right()
                                        .with(new SymbolicHeap(
                                                claim.right().heap().pure(), wanted))),
                        general,
                        null);
    }

    private static Formula replaceNearest(Formula atom, Term constant, Term name, int position) {
        List<Term> terms = atom.terms();
        int at = position < terms.size() && terms.get(position).equals(constant) ? position : terms.indexOf(constant);
        int[] index = {0};
        return Rebuilder.mapTerms(atom, term -> index[0]++ == at ? name : term);
    }
}
