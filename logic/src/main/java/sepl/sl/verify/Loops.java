package sepl.sl.verify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.SymbolicState;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.verify.ProduceConsume.Consumed;
import sepl.sl.verify.infer.Folding;
import sepl.sl.verify.infer.LoopCounters;

/** Takes symbolic execution through one loop, with the invariant that it has or with one that is inferred. */
final class Loops {
    private static final int MOST_ROUNDS = 60;

    /** Symbolic execution, as far as this loop needs it. */
    interface Body {
        /** The states in which the loop's test has this value. */
        List<SymbolicState> tested(SymbolicState state, boolean value);

        /** Those after one round from this state. The frame is the cells that the loop has set aside. */
        List<SymbolicState> round(SymbolicState head, Formula frame);
    }

    private final While loop;
    private final String quoted;
    private final Body body;
    private final ProduceConsume assertions;
    private final Annotations annotations;
    private final FreshNames names;
    private final Budget budget;
    private final Set<String> assigned;

    Loops(
            While loop,
            String quoted,
            Body body,
            ProduceConsume assertions,
            Annotations annotations,
            FreshNames names,
            Budget budget) {
        this.loop = loop;
        this.quoted = quoted;
        this.body = body;
        this.assertions = assertions;
        this.annotations = annotations;
        this.names = names;
        this.budget = budget;
        this.assigned = Triple.assigned(loop, budget);
    }

    /** What is known of the variables that the loop leaves alone still holds, and cells outside the invariant are its frame. */
    List<SymbolicState> checking(SymbolicState entry, Formula invariant) {
        List<SymbolicState> exits = new ArrayList<>();
        for (SymbolicState before : frames(entry, invariant)) {
            SymbolicState frame = havoc(before);
            annotations.frame(loop, frame);
            Formula aside = frame.heap().isEmp() ? Formulas.EMP : frame.formula();
            for (SymbolicState head : assertions.produce(withoutCells(frame), invariant)) {
                for (SymbolicState end : body.round(head, aside)) {
                    assertions.require(end, invariant, "the body of " + quoted + " may not keep its invariant");
                }
            }
            assertions.produce(frame, invariant).forEach(state -> exits.addAll(body.tested(state, false)));
        }
        return exits;
    }

    private List<SymbolicState> frames(SymbolicState entry, Formula invariant) {
        if (assertions.meets(entry, invariant)) {
            return List.of(withoutCells(entry));
        }
        List<Consumed> ways = assertions.consume(entry, assertions.asOne(invariant, entry.store()), List.of());
        if (ways == null) {
            throw new Stuck("the invariant of " + quoted + " may not hold at the start");
        }
        return ways.stream().map(Consumed::frame).toList();
    }

    private static SymbolicState withoutCells(SymbolicState state) {
        return state.with(SymbolicHeap.knowing(state.heap().facts()));
    }

    /** An assigned variable gets a new symbol. One that may lack a value at the start may still lack it. */
    private SymbolicState havoc(SymbolicState state) {
        SymbolicState result = state;
        for (String variable : assigned) {
            result = state.store().terms().containsKey(variable)
                    ? result.with(variable, names.variableLike(variable))
                    : result.forgetting(variable);
        }
        return result;
    }

    /** Runs the body until it reaches no state that is new once it has been folded. */
    List<SymbolicState> inferring(SymbolicState entry, Folding folding, Formula post, Set<String> neededLater) {
        Set<String> dead = new HashSet<>(assigned);
        dead.removeAll(neededLater);
        dead.removeAll(Triple.readFirst(loop, new HashSet<>()));
        List<Formula> guesses =
                Lists.join(LoopCounters.guesses(loop.body(), entry, assigned, budget), LoopCounters.wanted(post));
        List<SymbolicState> heads = new ArrayList<>();
        Deque<SymbolicState> waiting = new ArrayDeque<>(List.of(entry));
        annotations.pause();
        int rounds = 0;
        while (!waiting.isEmpty()) {
            SymbolicState reached = waiting.remove();
            if (heads.stream().anyMatch(head -> covers(head, reached))) {
                continue;
            }
            if (++rounds > MOST_ROUNDS) {
                throw new Stuck("no invariant was found for " + quoted);
            }
            SymbolicState head = folding.abstracted(withCountersNamed(reached, entry), assigned, dead, guesses);
            heads.removeIf(older -> covers(head, older));
            heads.add(head);
            waiting.addAll(body.round(head, Formulas.EMP));
        }
        annotations.resume();
        annotations.invariant(loop, heads);
        List<SymbolicState> exits = new ArrayList<>();
        for (SymbolicState head : heads) {
            // Once more, so that the outline has the states of the body.
            body.round(head, Formulas.EMP);
            exits.addAll(body.tested(head, false));
        }
        return exits;
    }

    /** A cell that counts would bring a new state in each round, so the numbers that it has come to hold get symbols. */
    private SymbolicState withCountersNamed(SymbolicState state, SymbolicState entry) {
        SymbolicHeap heap = state.heap();
        for (Cell cell : state.heap().cells()) {
            Cell first = entry.heap().cellAt(cell.address());
            if (first != null && !first.equals(cell)) {
                heap = heap.without(cell).star(withCountersNamed(cell, first));
            }
        }
        return state.with(heap);
    }

    private SymbolicHeap withCountersNamed(Cell cell, Cell first) {
        Cell named = cell;
        List<PureFact> facts = new ArrayList<>();
        for (int i = 0; i < cell.fields().size(); i++) {
            if (cell.fields().get(i) instanceof Numeral number
                    && !number.equals(first.fields().get(i))
                    && !loop.anyCommand(budget, part -> part.terms().contains(number))) {
                Term symbol = names.variableLike("v");
                named = named.withField(i, symbol);
                // An alias would be used up at once, and put the number back.
                facts.add(PureFact.comparing(Operator.AT_MOST, symbol, number));
                facts.add(PureFact.comparing(Operator.AT_MOST, number, symbol));
            }
        }
        return SymbolicHeap.closed(facts, List.of(named));
    }

    private boolean covers(SymbolicState general, SymbolicState special) {
        Case wanted = general.covering(special, names);
        return wanted != null && assertions.search(Sequent.of(special.heap(), wanted)) != null;
    }
}
