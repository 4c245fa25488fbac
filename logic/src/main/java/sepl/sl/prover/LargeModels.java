package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Numeral;
import sepl.sl.syntax.Term.Variable;
import sepl.smt.Expr;
import sepl.smt.Solver;

/** Builds the smallest model of a formula whose counters ask for more cells than a search could reach. */
final class LargeModels {
    private static final int FEWEST_ROUNDS = 8;
    private static final int MOST_ROUNDS = 1_000_000;
    private static final int SOLVER_STEPS = 400_000;

    /** A value that may not be known yet. Equal ones are linked. */
    private static final class Slot {
        @Nullable
        Slot same;

        @Nullable
        Value value;

        Slot root() {
            Slot slot = this;
            while (slot.same != null) {
                slot = slot.same;
            }
            return slot;
        }
    }

    private final Theory theory;
    private final Solver solver;
    private final Map<Term, Slot> slots = new HashMap<>();
    private final List<List<Slot>> cells = new ArrayList<>();

    LargeModels(Theory theory, Solver solver) {
        this.theory = theory;
        this.solver = solver;
    }

    /** Null unless it has such counters. The model is a guess, for the evaluator to confirm. */
    @Nullable
    Model guess(Case written, List<String> variables) {
        boolean counts = written.heap().calls().stream()
                .anyMatch(call -> !theory.pure.invariants.of(call).isEmpty());
        Case expanded = counts ? theory.segments.expand(written) : null;
        if (expanded == null) {
            return null;
        }
        SymbolicHeap heap = expanded.heap();
        List<Segment.Run> runs = theory.segments.runs(heap);
        List<Formula> facts = new ArrayList<>(heap.pure());
        runs.forEach(run -> facts.add(Formulas.or(
                new Comparison(Operator.GREATER, run.length(), Term.of(0)),
                Formulas.and(Pure.equations(run.in(), run.out())))));
        if (runs.isEmpty() || !solver.scoped(() -> chooseIntegers(facts, runs))) {
            return null;
        }
        add(heap, slots);
        runs.forEach(this::unroll);
        State state = new State(theory.fields.count());
        variables.forEach(name -> state.stack().put(name, value(slot(new Variable(name), slots), state)));
        for (List<Slot> cell : cells) {
            if (!(value(cell.get(0), state) instanceof Location at)) {
                return null;
            }
            state.put(
                    at, cell.stream().skip(1).map(field -> value(field, state)).toArray(Value[]::new));
        }
        return state.model();
    }

    /** Gives each integer the value that it has where the rounds are fewest. */
    private boolean chooseIntegers(List<Formula> facts, List<Segment.Run> runs) {
        Set<String> names = SymbolicHeap.variables(facts);
        List<String> integers =
                names.stream().filter(Pure.integers(facts)::contains).toList();
        Encoding encoding = new Encoding(Set.copyOf(integers));
        encoding.symbols(names).forEach(symbol -> solver.declare(symbol, Expr.INT));
        solver.assume(Expr.and(encoding.wellFormed(names), encoding.of(Formulas.and(facts))));
        Term total = Segment.total(runs.stream().map(Segment.Run::length));
        IntFunction<List<Expr>> within = most -> solver.scoped(() -> {
            solver.assume(encoding.of(new Comparison(Operator.AT_MOST, total, Term.of(most))));
            return solver.checkWithin(SOLVER_STEPS, false) == Solver.Result.SAT
                    ? solver.values(encoding.symbols(integers))
                    : List.of();
        });
        int tooFew = FEWEST_ROUNDS;
        int enough = MOST_ROUNDS;
        if (!within.apply(tooFew).isEmpty() || within.apply(enough).isEmpty()) {
            return false;
        }
        while (enough - tooFew > 1) {
            int middle = (tooFew + enough) / 2;
            if (within.apply(middle).isEmpty()) {
                tooFew = middle;
            } else {
                enough = middle;
            }
        }
        List<Expr> values = within.apply(enough);
        for (int i = 0; i < values.size(); i++) {
            slot(new Variable(integers.get(i)), slots).value =
                    Value.of(new Numeral(values.get(i).integer()));
        }
        return !values.isEmpty();
    }

    private void unroll(Segment.Run run) {
        Stride stride = run.stride();
        Set<String> numbers = Pure.integers(stride.heap().pure());
        List<Term> pointers = Stream.of(
                        stride.from(),
                        stride.to(),
                        stride.heap().cells().stream().map(PointsTo::address).toList())
                .flatMap(List::stream)
                .toList();
        List<Term> integers = Formulas.variables(stride.own().stream()
                .filter(name -> numbers.contains(name) || !pointers.contains(new Variable(name)))
                .toList());
        Map<Term, Slot> steady = new HashMap<>();
        stride.heap().variables().stream()
                .filter(name -> !stride.own().contains(name))
                .map(Variable::new)
                .forEach(term -> steady.put(term, slot(term, slots)));
        List<Slot> boundary = slots(run.in(), slots);
        for (long left = ((Small) requireNonNull(slot(run.length(), slots).value)).value(); left > 0; left--) {
            theory.budget.poll();
            Map<Term, Slot> round = new HashMap<>(steady);
            equate(slots(stride.from(), round), boundary);
            add(stride.heap(), round);
            equate(slots(integers, round), slots(Collections.nCopies(integers.size(), Term.of(0)), new HashMap<>()));
            boundary = slots(stride.to(), round);
        }
        equate(boundary, slots(run.out(), slots));
    }

    private void add(SymbolicHeap heap, Map<Term, Slot> scope) {
        heap.cells().forEach(cell -> cells.add(slots(cell.terms(), scope)));
        for (Formula fact : heap.pure()) {
            if (fact instanceof Comparison test && Pure.isAlias(test)) {
                equate(List.of(slot(test.left(), scope)), List.of(slot(test.right(), scope)));
            }
        }
    }

    private static Slot slot(Term term, Map<Term, Slot> scope) {
        return scope.computeIfAbsent(term, key -> {
                    Slot slot = new Slot();
                    slot.value = key.isLiteral() ? Value.of(key) : null;
                    return slot;
                })
                .root();
    }

    private static List<Slot> slots(List<Term> terms, Map<Term, Slot> scope) {
        return terms.stream().map(term -> slot(term, scope)).toList();
    }

    /** Where both have a value, the first keeps its own. */
    private static void equate(List<Slot> these, List<Slot> those) {
        for (int i = 0; i < these.size(); i++) {
            Slot one = these.get(i).root();
            Slot other = those.get(i).root();
            if (one.value == null && !one.equals(other)) {
                one.same = other;
            } else if (other.value == null && !one.equals(other)) {
                other.same = one;
            }
        }
    }

    private static Value value(Slot slot, State state) {
        Slot root = slot.root();
        if (root.value == null) {
            root.value = state.newLocation();
        }
        return root.value;
    }
}
