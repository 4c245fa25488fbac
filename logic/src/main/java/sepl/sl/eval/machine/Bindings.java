package sepl.sl.eval.machine;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.IntegerSum;
import sepl.sl.eval.arithmetic.Interval;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Operator;

/** Binds unknowns, and keeps the tests and the arithmetic that wait on them. */
public final class Bindings {
    private static final int MOST_LOOKED_BACK = 16;

    /** Something that must still come true, and all that was pending before it. */
    abstract class Pending implements Unknown.Watcher {
        final @Nullable Pending earlier = pending;
        boolean done;

        /** The unknown that must get a value before this can be decided, if there is one. */
        abstract @Nullable Unknown awaited();

        /** Decides it anew, which may leave something else pending in its place. */
        abstract boolean retry();

        @Override
        public boolean wake() {
            if (done) {
                return true;
            }
            done = true;
            machine.trail.record(() -> done = false);
            return retry();
        }
    }

    private final class Suspension extends Pending {
        private final Unknown unknown;
        private final Task test;

        Suspension(Unknown unknown, Task test) {
            this.unknown = unknown;
            this.test = test;
        }

        @Override
        @Nullable
        Unknown awaited() {
            return done ? null : unknown;
        }

        @Override
        boolean retry() {
            return test.run();
        }
    }

    private final class Constraint extends Pending {
        private final Condition condition;
        private final Task refuted;

        Constraint(Condition condition, Task refuted) {
            this.condition = condition;
            this.refuted = refuted;
        }

        @Override
        @Nullable
        Unknown awaited() {
            return null;
        }

        @Override
        boolean retry() {
            return require(condition, refuted) || refuted.run();
        }
    }

    @Nullable
    Pending pending;

    /** The number of the oldest unknown that has been bound since this was last reset. */
    long oldestTouched = Long.MAX_VALUE;

    private final Machine machine;
    private final Deque<Unknown.Watcher> woken = new ArrayDeque<>();
    private long nextId;

    Bindings(Machine machine) {
        this.machine = machine;
    }

    long nextId() {
        return nextId;
    }

    public Unknown newUnknown() {
        return new Unknown(nextId++);
    }

    IntegerSum newInteger() {
        return IntegerSum.of(newUnknown());
    }

    /** Whether the current query may bind this unknown. */
    public boolean isOwn(Unknown unknown) {
        return unknown.id >= machine.query().firstId;
    }

    public void bind(Unknown unknown, Object datum) {
        unknown.binding = datum;
        oldestTouched = Math.min(oldestTouched, unknown.id);
        if (unknown.quantified || machine.outlivesBacktracking(unknown)) {
            machine.trail.record(unknown);
        }
        machine.recorder.bound(unknown, datum);
        for (Unknown.Watchers watchers = unknown.watchers; watchers != null; watchers = watchers.rest()) {
            woken.addFirst(watchers.first());
        }
    }

    /** Decides again whatever waited on the unknowns just bound. */
    public boolean settle() {
        while (!woken.isEmpty()) {
            machine.budget.poll();
            if (!woken.remove().wake()) {
                return false;
            }
        }
        return true;
    }

    List<Unknown.Watcher> woken() {
        return woken.isEmpty() ? List.of() : List.copyOf(woken);
    }

    void restore(@Nullable Pending savedPending, long savedOldest, List<Unknown.Watcher> savedWoken) {
        pending = savedPending;
        oldestTouched = savedOldest;
        woken.clear();
        if (!savedWoken.isEmpty()) {
            woken.addAll(savedWoken);
        }
    }

    /** Puts off a test, which makes no choices, until an unknown is bound. */
    public boolean suspend(Unknown unknown, Task test) {
        pending = new Suspension(unknown, test);
        watch(unknown, pending);
        return true;
    }

    private void watch(Unknown unknown, Unknown.Watcher watcher) {
        Unknown.Watchers before = unknown.watchers;
        unknown.watchers = new Unknown.Watchers(watcher, before);
        machine.trail.record(() -> unknown.watchers = before);
    }

    /** Makes two resolved data equal, if they can be. {@code refuted} runs if they later turn out not to be. */
    public boolean equate(Object left, Object right, Task refuted) {
        if (left instanceof Value && right instanceof Value) {
            return left.equals(right);
        }
        if (right instanceof Unknown newer && (!(left instanceof Unknown older) || older.id < newer.id)) {
            return equate(right, left, refuted);
        }
        if (!(left instanceof Unknown unknown)) {
            return require(Datum.equality(left, right), refuted);
        }
        if (unknown.equals(right)) {
            return true;
        }
        if (!isOwn(unknown)) {
            return suspend(
                    unknown, () -> equate(Unknown.resolve(unknown), Unknown.resolve(right), refuted) || refuted.run());
        }
        bind(unknown, right);
        return true;
    }

    /** Adds arithmetic that must hold. {@code refuted} runs if a later binding makes it false. */
    public boolean require(Condition written, Task refuted) {
        Condition condition = written.resolved();
        if (condition instanceof Condition.Junction junction && (junction.conjunction() || condition.is(false))) {
            return junction.conjunction() && junction.parts().stream().allMatch(part -> require(part, refuted));
        }
        if (condition instanceof Condition.Relation relation) {
            if (relation.operator() == Operator.EQUAL && solve(relation.sum())) {
                return true;
            }
            if (relation.operator() == Operator.AT_MOST && relation.sum().size() == 1 && !narrow(relation.sum())) {
                return false;
            }
        }
        Constraint constraint = new Constraint(condition, refuted);
        pending = constraint;
        for (Unknown unknown : condition.unknowns()) {
            if (unknown.binding == null) {
                watch(unknown, constraint);
            } else {
                woken.add(constraint);
            }
        }
        return true;
    }

    /** Solves for the newest unknown, so that chains of bindings stay short. */
    private boolean solve(IntegerSum zero) {
        for (int i = zero.size() - 1; i >= 0 && isOwn(zero.unknown(i)); i--) {
            if (zero.coefficient(i).abs().equals(BigInteger.ONE)) {
                bind(zero.unknown(i), zero.solvedFor(i).datum());
                return true;
            }
        }
        return false;
    }

    private boolean narrow(IntegerSum bound) {
        Unknown unknown = bound.unknown(0);
        Interval before = unknown.range;
        unknown.range = before.narrowed(bound);
        machine.trail.record(() -> unknown.range = before);
        BigInteger only = unknown.range.onlyValue();
        if (only != null && isOwn(unknown)) {
            bind(unknown, Value.of(only));
        }
        return !unknown.range.isEmpty();
    }

    /** Whether all that became pending since then has been decided. It looks a few items back at most. */
    boolean isSettledSince(@Nullable Pending before) {
        Pending item = pending;
        for (int looked = 0; item != null && item != before && item.done && looked < MOST_LOOKED_BACK; looked++) {
            item = item.earlier;
        }
        return item == before;
    }

    List<Condition> constraintsSince(@Nullable Pending before) {
        List<Condition> conditions = new ArrayList<>();
        for (Pending item = pending; item != null && item != before; item = item.earlier) {
            if (!item.done && item instanceof Constraint constraint) {
                conditions.add(constraint.condition.resolved());
            }
        }
        return conditions;
    }
}
