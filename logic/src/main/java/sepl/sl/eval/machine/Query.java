package sepl.sl.eval.machine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.Projection;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.smt.Solver;

/**
 * A question that is answered by a search of its own, as a negation and a tabled fixpoint need.
 *
 * <p>The search binds only the unknowns that it made. Its answer is a condition on the outer integer unknowns. If it
 * needs the value of any other outer unknown it gives up, and is asked again for each value.
 */
public final class Query {
    final @Nullable Query outer;

    /** Unknowns numbered from here on belong to this query. */
    final long firstId;

    /** What the query can see at its start: these data, and the cells between these positions. */
    final Object[] inputs;

    final int low;
    final int high;
    final int seenBefore;

    /** For an explanation: the failure that came furthest, and the last proof found. */
    public @Nullable Event furthest;

    public @Nullable Event proof;

    private final Machine machine;
    private final Task again;
    private final Bindings.@Nullable Pending pendingBefore;
    private Machine.@Nullable Choice barrier;
    private Condition proved = Condition.of(false);
    private boolean incomplete;

    /** The step {@code again} asks the question anew. */
    public Query(Machine machine, Object[] inputs, Task again) {
        this.machine = machine;
        this.inputs = inputs;
        this.again = again;
        this.outer = machine.queryIfAny();
        this.firstId = machine.bindings.nextId();
        this.low = machine.heap.low;
        this.high = machine.heap.high;
        this.seenBefore = machine.labelling.seenCount();
        this.pendingBefore = machine.bindings.pending;
    }

    /** Searches for proofs that the goal holds of the window. Then undoes it all, and goes on with {@code after}. */
    public boolean ask(Goal goal, Object[] frame, Task after) {
        machine.orElse(after);
        barrier = machine.latestChoice();
        machine.enter(this, this::conclude);
        machine.recorder.log = null;
        machine.then(() -> goal.run(machine, frame, Mode.EXACT));
        return true;
    }

    /** When the goal is known to hold. */
    public Condition proved() {
        return proved;
    }

    /** Whether the goal is known not to hold anywhere else. */
    public boolean isComplete() {
        return !incomplete || proved.is(true);
    }

    /** Drops a line of search that might have led to a proof. */
    public boolean giveUp(Bounds.Cutoff cutoff) {
        machine.bounds.cutOff(cutoff);
        incomplete = true;
        return false;
    }

    /** Gives up this query, to ask it again for each value of an unknown that the query around it made. */
    boolean restartOn(Unknown unknown) {
        machine.abandon(requireNonNull(barrier));
        return machine.labelling.label(unknown, again);
    }

    void noteFailure(Event failure) {
        if (furthest == null || failure.rank() > furthest.rank()) {
            furthest = failure;
        }
    }

    private boolean conclude() {
        return labelFrom(machine.bindings.pending, false);
    }

    /** Finds values for the unknowns on which tests still wait. */
    private boolean labelFrom(Bindings.@Nullable Pending start, boolean anyLabelled) {
        for (Bindings.Pending item = start; item != null && item != pendingBefore; item = item.earlier) {
            Unknown awaited = item.awaited();
            if (awaited != null) {
                Bindings.Pending rest = item.earlier;
                return machine.labelling.label(awaited, () -> labelFrom(rest, true));
            }
        }
        return anyLabelled ? conclude() : recordProof();
    }

    private boolean recordProof() {
        List<Condition> constraints = machine.bindings.constraintsSince(pendingBefore);
        Condition condition = decided(constraints);
        if (condition.is(false)) {
            return !constraints.isEmpty()
                    && machine.fail(machine.program.root().body(), inputs, Event.Cause.NO_INTEGERS, this);
        }
        if (machine.doubtful) {
            incomplete = true;
            return false;
        }
        proved = Condition.any(List.of(proved, condition));
        if (machine.recorder.isOn()) {
            if (condition.is(true) && !constraints.isEmpty()) {
                machine.arithmetic.solution(Condition.all(constraints)).forEach(machine.recorder::bound);
            }
            proof = machine.recorder.log;
        }
        if (condition.is(true)) {
            machine.cutTo(barrier);
        }
        return false;
    }

    private Condition decided(List<Condition> constraints) {
        if (constraints.isEmpty()) {
            return Condition.of(true);
        }
        Condition condition = Projection.of(constraints, firstId, machine.budget);
        if (condition.is(true) || condition.is(false) || !condition.unknowns().isEmpty()) {
            return condition;
        }
        Solver.Result result = machine.arithmetic.decide(condition);
        if (result == Solver.Result.UNKNOWN) {
            giveUp(Bounds.Cutoff.ARITHMETIC);
        }
        return Condition.of(result == Solver.Result.SAT);
    }
}
