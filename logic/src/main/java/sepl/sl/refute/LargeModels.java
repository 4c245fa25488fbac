package sepl.sl.refute;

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
import sepl.budget.Budget;
import sepl.sl.entail.lists.Rounds;
import sepl.sl.entail.lists.Stride;
import sepl.sl.entail.summary.Encoding;
import sepl.sl.heap.Cell;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;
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

    private final Fields fields;
    private final Solver solver;
    private final Budget budget;
    private final Map<Term, Slot> slots = new HashMap<>();
    private final List<List<Slot>> cells = new ArrayList<>();

    /** It serves for one guess. */
    LargeModels(Fields fields, Solver solver, Budget budget) {
        this.fields = fields;
        this.solver = solver;
        this.budget = budget;
    }

    /** For a heap that is expanded into these rounds. The model is a guess, for the evaluator to confirm. */
    @Nullable
    Model guess(SymbolicHeap heap, List<Rounds> runs, List<String> variables) {
        List<PureFact> facts = new ArrayList<>(heap.facts());
        for (Rounds run : runs) {
            facts.add(PureFact.of(Formulas.or(
                    new Comparison(Operator.GREATER, run.length(), Term.of(0)),
                    PureFact.all(PureFact.equations(run.in(), run.out())).formula())));
        }
        if (runs.isEmpty() || !solver.scoped(() -> chooseIntegers(facts, runs))) {
            return null;
        }
        add(heap, slots);
        runs.forEach(this::unroll);
        State state = new State(fields.count());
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
    private boolean chooseIntegers(List<PureFact> facts, List<Rounds> runs) {
        Set<String> names = PureFact.variables(facts);
        List<String> integers =
                names.stream().filter(PureFact.integers(facts)::contains).toList();
        Encoding encoding = new Encoding(Set.copyOf(integers));
        encoding.symbols(names).forEach(symbol -> solver.declare(symbol, Expr.INT));
        solver.assume(Expr.and(encoding.wellFormed(names), encoding.of(facts)));
        Term total = Rounds.total(runs.stream().map(Rounds::length));
        IntFunction<List<Expr>> within = most -> solver.scoped(() -> {
            solver.assume(encoding.of(List.of(PureFact.comparing(Operator.AT_MOST, total, Term.of(most)))));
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

    private void unroll(Rounds run) {
        Stride stride = run.stride();
        Set<String> numbers = PureFact.integers(stride.heap().facts());
        List<Term> pointers = Stream.of(
                        stride.from(),
                        stride.to(),
                        stride.heap().cells().stream().map(Cell::address).toList())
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
            budget.poll();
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
        for (PureFact fact : heap.facts()) {
            if (fact instanceof PureFact.Alias alias) {
                equate(List.of(slot(alias.left(), scope)), List.of(slot(alias.right(), scope)));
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
