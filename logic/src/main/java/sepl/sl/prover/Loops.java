package sepl.sl.prover;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.sl.prover.Assertions.Split;
import sepl.sl.syntax.Command.While;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Numeral;

/** Takes symbolic execution through one loop, with the invariant that it has or with one that is inferred. */
final class Loops {
    private static final int MOST_ROUNDS = 60;

    private final Verifier verifier;
    private final Theory theory;
    private final While loop;
    private final Set<String> assigned;

    Loops(Verifier verifier, While loop) {
        this.verifier = verifier;
        this.theory = verifier.theory;
        this.loop = loop;
        this.assigned = Triple.assigned(loop, theory.budget);
    }

    /** What is known of the variables that the loop leaves alone still holds, and cells outside the invariant are its frame. */
    List<SymbolicState> checking(SymbolicState entry, Formula invariant) {
        List<Split> splits = verifier.assertions.meets(entry, invariant)
                ? List.of(new Split(entry.with(entry.heap().without(entry.heap().atoms())), List.of(), List.of()))
                : verifier.assertions.split(entry, invariant);
        if (splits == null) {
            throw new Doubt("the invariant of " + verifier.quoted(loop) + " may not hold at the start");
        }
        List<SymbolicState> exits = new ArrayList<>();
        for (Split split : splits) {
            SymbolicState head = split.frame();
            for (String variable : assigned) {
                Term value = head.store().get(variable);
                head = head.with(
                        variable, value == null || value.equals(Lowering.NO_VALUE) ? null : theory.symbol(variable));
            }
            verifier.annotations.frame(loop, head);
            verifier.loopFrames.push(head.heap().atoms().isEmpty() ? Formulas.EMP : head.formula());
            for (SymbolicState start : verifier.assertions.assume(
                    head.with(head.heap().without(head.heap().atoms())), invariant)) {
                for (SymbolicState end : verifier.enter(loop.body(), verifier.tested(start, loop, true))) {
                    verifier.assertions.require(
                            end, invariant, "the body of " + verifier.quoted(loop) + " may not keep its invariant");
                }
            }
            verifier.loopFrames.pop();
            verifier.assertions
                    .assume(head, invariant)
                    .forEach(state -> exits.addAll(verifier.tested(state, loop, false)));
        }
        return exits;
    }

    /** Runs the body until it reaches no state that is new once it has been folded (Distefano, O'Hearn and Yang 2006). */
    List<SymbolicState> inferring(SymbolicState entry, Folding folding, Set<String> neededLater) {
        Set<String> dead = new HashSet<>(assigned);
        dead.removeAll(neededLater);
        dead.removeAll(Triple.readFirst(loop, new HashSet<>()));
        List<Formula> guesses = Lists.join(
                Counters.guesses(loop.body(), entry, assigned, theory.budget),
                Counters.wanted(verifier.postcondition()));
        List<SymbolicState> heads = new ArrayList<>();
        Deque<SymbolicState> waiting = new ArrayDeque<>(List.of(entry));
        verifier.annotations.pause();
        for (int rounds = 0; !waiting.isEmpty(); ) {
            SymbolicState reached = waiting.remove();
            if (heads.stream().noneMatch(head -> covers(head, reached))) {
                if (++rounds > MOST_ROUNDS) {
                    throw new Doubt("no invariant was found for " + verifier.quoted(loop));
                }
                SymbolicState head = folding.abstracted(withCountersNamed(reached, entry), assigned, dead, guesses);
                heads.removeIf(older -> covers(head, older));
                heads.add(head);
                waiting.addAll(verifier.run(loop.body(), verifier.tested(head, loop, true)));
            }
        }
        verifier.annotations.resume();
        verifier.annotations.invariant(loop, heads);
        List<SymbolicState> exits = new ArrayList<>();
        for (SymbolicState head : heads) {
            verifier.enter(loop.body(), verifier.tested(head, loop, true));
            exits.addAll(verifier.tested(head, loop, false));
        }
        return exits;
    }

    /** A cell that counts would bring a new state in each round, so the numbers that it has come to hold get symbols. */
    private SymbolicState withCountersNamed(SymbolicState state, SymbolicState entry) {
        SymbolicHeap heap = state.heap();
        for (PointsTo cell : state.heap().cells()) {
            PointsTo first = entry.heap().cells().stream()
                    .filter(old -> old.address().equals(cell.address()))
                    .findFirst()
                    .orElse(cell);
            heap = first.equals(cell) ? heap : heap.without(List.of(cell)).star(withCountersNamed(cell, first));
        }
        return state.with(heap);
    }

    private SymbolicHeap withCountersNamed(PointsTo cell, PointsTo first) {
        List<Term> fields = new ArrayList<>(cell.fields());
        List<Formula> facts = new ArrayList<>();
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i) instanceof Numeral number
                    && !number.equals(first.fields().get(i))
                    && !loop.anyCommand(theory.budget, part -> part.terms().contains(number))) {
                fields.set(i, theory.symbol("v"));
                facts.add(new Comparison(Operator.AT_MOST, fields.get(i), number));
                facts.add(new Comparison(Operator.AT_MOST, number, fields.get(i)));
            }
        }
        return new SymbolicHeap(facts, List.of(new PointsTo(cell.address(), fields, true)));
    }

    private boolean covers(SymbolicState general, SymbolicState special) {
        Case wanted = general.covering(special, theory.names);
        return wanted != null && verifier.assertions.prove(Sequent.of(special.heap(), wanted)) != null;
    }
}
