package sepl.sl.eval;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.goals.Absorb;
import sepl.sl.eval.goals.Assignment;
import sepl.sl.eval.goals.CellGoal;
import sepl.sl.eval.goals.Check;
import sepl.sl.eval.goals.Conjunction;
import sepl.sl.eval.goals.Disjunction;
import sepl.sl.eval.goals.Empty;
import sepl.sl.eval.goals.Existential;
import sepl.sl.eval.goals.Invocation;
import sepl.sl.eval.goals.Literal;
import sepl.sl.eval.goals.Negation;
import sepl.sl.eval.goals.Separation;
import sepl.sl.eval.goals.Trivial;
import sepl.sl.eval.machine.Compiled;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;

/**
 * Decides a formula that leaves no choice on this model, as the predicates of data structures do: each case is picked by
 * a glance, and each witness is read from a cell. Such a proof needs no backtracking, and if it fails there is no other.
 * At the first real choice the walk gives up, and the {@link Machine} starts over.
 */
final class Walk {
    /** Calls that are not the last thing to do use Java's stack. */
    private static final int DEEPEST = 2_000;

    private static final class Stuck extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Stuck() {
            super(null, null, false, false);
        }
    }

    /** A goal, made ready to run. In a frame, null is a witness that has not been read yet. */
    private interface Step {
        boolean run(@Nullable Object[] frame);
    }

    /** A procedure's body, made ready when it is first called. */
    private final class Body {
        private final Procedure procedure;
        private @Nullable Step step;

        Body(Procedure procedure) {
            this.procedure = procedure;
        }

        Step step() {
            if (step == null) {
                step = procedure.traits.pure() ? test(procedure.body(), true) : part(procedure.body(), true);
            }
            return step;
        }
    }

    private final Model model;
    private final Budget budget;
    private final boolean[] taken;
    private final Map<Procedure, Body> bodies = new HashMap<>();
    private int count;
    private int depth;

    /** Whether some part can absorb the cells that are left over. */
    private boolean slack;

    /** The call that a body has left as its last step. */
    private @Nullable Body nextBody;

    private @Nullable Object[] nextFrame = {};

    private Walk(Model model, Budget budget) {
        this.model = model;
        this.budget = budget;
        this.taken = new boolean[model.locations()];
    }

    /** Null if there is a choice to make. */
    static @Nullable Boolean decide(Compiled program, Model model, Budget budget) {
        Walk walk = new Walk(model, budget);
        Procedure root = program.root();
        try {
            return walk.call(walk.new Body(root), root.frameOf(model))
                    && (root.traits.pure() || walk.slack || walk.count == model.size());
        } catch (Stuck stuck) {
            return null;
        }
    }

    private static boolean stuck() {
        throw new Stuck();
    }

    private boolean call(Body first, @Nullable Object[] firstFrame) {
        if (++depth > DEEPEST) {
            return stuck();
        }
        boolean holds = true;
        nextFrame = firstFrame;
        for (Body body = first; holds && body != null; body = nextBody) {
            budget.poll();
            nextBody = null;
            holds = body.step().run(nextFrame);
        }
        depth--;
        return holds;
    }

    /** A goal that takes its cells from those that are left. */
    private Step part(Goal goal, boolean last) {
        budget.poll();
        if (goal.traits.pure() || goal instanceof Absorb) {
            Step test = goal instanceof Absorb ? frame -> true : test(goal, true);
            return frame -> {
                slack = true;
                return test.run(frame);
            };
        }
        if (goal instanceof Separation) {
            List<Goal> parts = goal.parts();
            return all(IntStream.range(0, parts.size())
                    .mapToObj(i -> part(parts.get(i), last && i == parts.size() - 1)));
        }
        if (goal instanceof Check check) {
            return test(check.body(), true);
        }
        if (goal instanceof Disjunction cases) {
            return onlyCase(cases, last);
        }
        if (goal instanceof CellGoal cell) {
            return cell(cell);
        }
        return goal instanceof Empty ? frame -> true : binder(goal, last, body -> part(body, last));
    }

    /** A pure goal. It may bind a witness only where it must hold for the proof to go on. */
    private Step test(Goal goal, boolean needed) {
        budget.poll();
        if (goal instanceof Literal literal) {
            return literal(literal, needed);
        }
        if (goal instanceof Trivial trivial) {
            return frame -> trivial.value;
        }
        if (goal instanceof Conjunction) {
            return all(goal.parts().stream().map(each -> test(each, needed)));
        }
        if (goal instanceof Disjunction || goal instanceof Negation) {
            Step none =
                    all(goal.parts().stream().map(each -> test(each, false)).map(step -> frame -> !step.run(frame)));
            return goal instanceof Negation ? none : frame -> !none.run(frame);
        }
        return binder(goal, false, body -> test(body, needed));
    }

    private static Step all(Stream<Step> parts) {
        Step[] steps = parts.toArray(Step[]::new);
        return frame -> {
            for (Step step : steps) {
                if (!step.run(frame)) {
                    return false;
                }
            }
            return true;
        };
    }

    /** The goals that fill slots. Any other goal is beyond a walk. */
    private Step binder(Goal goal, boolean last, Function<Goal, Step> inside) {
        if (goal instanceof Invocation call && !call.procedure.tabled) {
            return invocation(call, last);
        }
        if (!(goal instanceof Existential || goal instanceof Assignment)) {
            return frame -> stuck();
        }
        Step body = inside.apply(goal.parts().get(0));
        if (goal instanceof Existential) {
            return body;
        }
        int slot = goal.binds().get(0);
        Expression value = goal.expressions().get(0);
        return frame -> {
            frame[slot] = known(value, frame);
            return frame[slot] != Datum.UNDEFINED && body.run(frame);
        };
    }

    private Step invocation(Invocation call, boolean last) {
        Body body = bodies.computeIfAbsent(call.procedure, Body::new);
        Expression[] arguments = call.expressions().toArray(new Expression[0]);
        return frame -> {
            Object[] inner = call.procedure.newFrame();
            for (int i = 0; i < arguments.length; i++) {
                inner[Procedure.FIRST_SLOT + i] = known(arguments[i], frame);
                if (i < call.strict && inner[Procedure.FIRST_SLOT + i] == Datum.UNDEFINED) {
                    return false;
                }
            }
            if (last) {
                nextBody = body;
                nextFrame = inner;
            }
            return last || call(body, inner);
        };
    }

    private Step onlyCase(Disjunction cases, boolean last) {
        Step[] steps = cases.parts().stream().map(each -> part(each, last)).toArray(Step[]::new);
        Goal[][] guards = cases.guards.toArray(new Goal[0][]);
        return frame -> {
            Step only = null;
            for (int i = 0; i < steps.length; i++) {
                if (isPossible(guards[i], frame)) {
                    if (only != null) {
                        return stuck();
                    }
                    only = steps[i];
                }
            }
            return only != null && only.run(frame);
        };
    }

    private boolean isPossible(Goal[] guards, @Nullable Object[] frame) {
        for (Goal guard : guards) {
            if (isRefuted(guard, frame)) {
                return false;
            }
        }
        return true;
    }

    private boolean isRefuted(Goal guard, @Nullable Object[] frame) {
        if (guard instanceof Literal literal) {
            return Boolean.FALSE.equals(truth(literal, frame));
        }
        if (guard instanceof CellGoal cell) {
            return isMissing(value(cell.address, frame));
        }
        return guard instanceof Trivial trivial && !trivial.value;
    }

    private boolean isMissing(@Nullable Object address) {
        return address instanceof Location at ? taken[at.id()] || model.cell(at.id()) == null : address != null;
    }

    private Step cell(CellGoal cell) {
        return frame -> {
            Object address = known(cell.address, frame);
            if (isMissing(address)) {
                return false;
            }
            int location = ((Location) address).id();
            taken[location] = true;
            count++;
            slack |= !cell.exact;
            Value[] contents = Objects.requireNonNull(model.cell(location));
            for (int i = 0; i < contents.length; i++) {
                Expression field = cell.fields[i];
                if (field != null
                        && !bind(field, contents[i], frame)
                        && !known(field, frame).equals(contents[i])) {
                    return false;
                }
            }
            return true;
        };
    }

    private Step literal(Literal literal, boolean needed) {
        boolean binds = needed && literal.isEquation() && !literal.negated;
        return frame -> {
            Boolean truth = truth(literal, frame);
            if (truth != null) {
                return truth;
            }
            if (!binds) {
                return stuck();
            }
            return bind(literal.left, value(literal.right, frame), frame)
                    || bind(literal.right, value(literal.left, frame), frame)
                    || stuck();
        };
    }

    private static boolean bind(Expression witness, @Nullable Object datum, @Nullable Object[] frame) {
        if (witness instanceof Expression.Slot slot && frame[slot.index()] == null && datum instanceof Value) {
            frame[slot.index()] = datum;
            return true;
        }
        return false;
    }

    private @Nullable Boolean truth(Literal literal, @Nullable Object[] frame) {
        Object left = value(literal.left, frame);
        Object right = value(literal.right, frame);
        if (left instanceof Value a && right instanceof Value b) {
            return literal.holdsOf(a, b);
        }
        return left == null || right == null ? null : Boolean.valueOf(literal.negated);
    }

    private Object known(Expression expression, @Nullable Object[] frame) {
        Object datum = value(expression, frame);
        if (datum == null) {
            throw new Stuck();
        }
        return datum;
    }

    /** A value, or {@link Datum#UNDEFINED}, or null if it needs a witness that has not been read. */
    private @Nullable Object value(Expression expression, @Nullable Object[] frame) {
        if (expression instanceof Expression.Slot slot) {
            return frame[slot.index()];
        }
        if (!(expression instanceof Expression.Operation operation)) {
            return ((Expression.Fixed) expression).datum();
        }
        Object left = value(operation.left(), frame);
        Object right = value(operation.right(), frame);
        if (left instanceof Value a && right instanceof Value b) {
            return Datum.onValues(operation.operator(), a, b, budget);
        }
        return left == null || right == null ? null : Datum.UNDEFINED;
    }
}
