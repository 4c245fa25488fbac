package sepl.sl.eval.machine;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.arithmetic.ConditionSolver;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.model.Model;

/**
 * Searches for a proof, depth first. What is left to do and what is left to try are both data, not Java's stack, so
 * a list of millions of cells can be unfolded.
 */
public final class Machine {
    /** The steps that are left, in order. */
    private record Agenda(Task step, @Nullable Agenda rest) {}

    /** A place to come back to, with the state of the machine there. */
    final class Choice {
        private final @Nullable Choice earlier = choice;
        private final @Nullable Agenda savedAgenda = agenda;
        private final @Nullable Query savedQuery = query;
        private final int trailHeight = trail.height();
        private final int swapHeight = heap.swapHeight();
        private final int low = heap.low;
        private final int high = heap.high;
        private final boolean savedSlack = slack;
        private final boolean savedDoubtful = doubtful;
        private final int savedReserved = reserved;
        private final int savedDepth = depth;
        private final HeapWindow.@Nullable Addition savedAdditions = additions;
        private final Bindings.@Nullable Pending pending = bindings.pending;
        private final long oldestTouched = bindings.oldestTouched;
        private final List<Unknown.Watcher> woken = bindings.woken();
        private final @Nullable Event log = recorder.log;
        private final long firstNewer = bindings.nextId();
        private final IntPredicate alternative;
        private final int count;
        private int next;

        private Choice(int next, int count, IntPredicate alternative) {
            this.next = next;
            this.count = count;
            this.alternative = alternative;
        }

        private void restore() {
            heap.undoSwapsTo(swapHeight);
            trail.undoTo(trailHeight);
            heap.setWindow(low, high);
            agenda = savedAgenda;
            query = savedQuery;
            slack = savedSlack;
            doubtful = savedDoubtful;
            reserved = savedReserved;
            depth = savedDepth;
            additions = savedAdditions;
            bindings.restore(pending, oldestTouched, woken);
            recorder.log = log;
        }
    }

    final Budget budget;
    public final Bounds bounds;
    public final Compiled program;
    public final Model model;
    final ConditionSolver arithmetic;
    public final WandProver prover;
    public final Recorder recorder;
    final Trail trail = new Trail();
    public final HeapWindow heap;
    public final Bindings bindings = new Bindings(this);
    public final TermEvaluator terms = new TermEvaluator(this);
    public final Labelling labelling = new Labelling(this);
    public final Map<Procedure, Table> tables = new HashMap<>();

    /** Whether some part of the current {@code *} can absorb any cells that are left over. */
    public boolean slack;

    /** Whether this line of search has gone past a question that it could not settle. */
    public boolean doubtful;

    /** The cells that must be left for parts of a recursive {@code *} that have not had their turn. */
    public int reserved;

    /** The unfoldings on this line of search of fixpoints that need not consume a cell. */
    public int depth;

    HeapWindow.@Nullable Addition additions;

    private @Nullable Query query;
    private @Nullable Agenda agenda;
    private @Nullable Choice choice;

    public Machine(
            Compiled program,
            Model model,
            Bounds bounds,
            Recorder recorder,
            ConditionSolver arithmetic,
            WandProver prover,
            Budget budget) {
        this.prover = prover;
        this.program = program;
        this.model = model;
        this.bounds = bounds;
        this.recorder = recorder;
        this.arithmetic = arithmetic;
        this.budget = budget;
        this.heap = new HeapWindow(model, trail, program.tabled(), () -> choice != null && choice.earlier != null);
    }

    /** Asks whether the model satisfies the program. Null if the fuel runs out first. */
    public @Nullable Query run() {
        Procedure root = program.root();
        Object[] frame = root.frameOf(model);
        Query whole = new Query(this, frame.clone(), () -> true);
        boolean going = whole.ask(root.body(), frame, () -> true);
        while (!going || agenda != null) {
            budget.poll();
            if (!bounds.spend()) {
                return null;
            }
            going = (going ? advance() : backtrack()) && bindings.settle();
        }
        return whole;
    }

    private boolean advance() {
        Agenda first = requireNonNull(agenda);
        agenda = first.rest;
        return first.step.run();
    }

    private boolean backtrack() {
        Choice latest = requireNonNull(choice);
        latest.restore();
        int index = latest.next++;
        if (latest.next == latest.count) {
            choice = latest.earlier;
        }
        return latest.alternative.test(index);
    }

    /** Does this step next, once the one that is running has succeeded. */
    public void then(Task step) {
        agenda = new Agenda(step, agenda);
    }

    /** Tries each of {@code count} alternatives in turn. */
    public boolean choose(int count, IntPredicate alternative) {
        if (count > 1) {
            choice = new Choice(1, count, alternative);
        }
        return count > 0 && alternative.test(0);
    }

    /** Leaves a step to be tried if all that follows fails. */
    public void orElse(Task step) {
        choice = new Choice(0, 1, index -> step.run());
    }

    @Nullable
    Choice latestChoice() {
        return choice;
    }

    /** Forgets every choice made since this one. */
    void cutTo(@Nullable Choice kept) {
        choice = kept;
    }

    /** Goes back to the state at a choice, and forgets the choice. */
    void abandon(Choice abandoned) {
        abandoned.restore();
        choice = abandoned.earlier;
    }

    /** Whether backtracking could come to a state in which this unknown exists. */
    boolean outlivesBacktracking(Unknown unknown) {
        return choice == null || unknown.id < choice.firstNewer;
    }

    public Query query() {
        return requireNonNull(query);
    }

    @Nullable
    Query queryIfAny() {
        return query;
    }

    /** Starts on a query, with nothing to do afterwards but its last step. */
    void enter(Query inner, Task last) {
        query = inner;
        agenda = new Agenda(last, null);
        doubtful = false;
        reserved = 0;
    }

    /** Runs a goal, and forgets its other proofs if this one has left no trace that could matter later. */
    public boolean once(Goal goal, Object[] frame) {
        Choice before = choice;
        Bindings.Pending pending = bindings.pending;
        long touchedBefore = bindings.oldestTouched;
        long firstOwn = bindings.nextId();
        Event furthest = query().furthest;
        bindings.oldestTouched = Long.MAX_VALUE;
        then(() -> {
            if (bindings.oldestTouched >= firstOwn && !doubtful && bindings.isSettledSince(pending)) {
                choice = before;
                query().furthest = furthest;
            }
            bindings.oldestTouched = Math.min(bindings.oldestTouched, touchedBefore);
            return true;
        });
        return goal.run(this, frame, Mode.EXACT);
    }

    /** Fails for a reason that an explanation may show. */
    public boolean fail(Goal goal, Object[] frame, Event.Cause cause, Object detail) {
        if (recorder.isOn()) {
            query().noteFailure(recorder.failure(goal, frame, cause, detail));
        }
        return false;
    }
}
