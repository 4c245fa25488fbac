package sepl.sl.eval.goals;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Task;
import sepl.sl.eval.machine.TermEvaluator;
import sepl.sl.eval.machine.Traits;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Simple;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;

/** A comparison or a test of kind, or the negation of one. It never makes a choice: it waits for its unknowns. */
public final class Literal extends Goal {
    private final @Nullable Operator operator;
    private final @Nullable Kind kind;
    public final Expression left;
    public final Expression right;

    public Literal(Comparison source, boolean negated, Expression left, Expression right) {
        super(source, negated);
        this.operator = source.operator();
        this.kind = null;
        this.left = left;
        this.right = right;
    }

    public Literal(HasKind source, boolean negated, Expression term) {
        super(source, negated);
        this.operator = null;
        this.kind = source.kind();
        this.left = term;
        this.right = term;
    }

    /** Whether it gives an unknown on one side the value of the other. */
    public boolean isEquation() {
        return operator == (negated ? Operator.UNEQUAL : Operator.EQUAL);
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        TermEvaluator terms = machine.terms;
        Object a = side(left, terms, frame);
        Object b = operator == null ? a : side(right, terms, frame);
        Condition defined = terms.takeDefinedness();
        if (a == Datum.UNDEFINED || b == Datum.UNDEFINED) {
            return report(machine, frame, negated);
        }
        if (a == Datum.BLOCKED || b == Datum.BLOCKED) {
            return await(machine, frame, terms.blockedOn());
        }
        if (isEquation() && defined.is(true)) {
            boolean equal = a instanceof Value && b instanceof Value
                    ? a.equals(b)
                    : machine.bindings.equate(
                            Unknown.resolve(a), Unknown.resolve(b), () -> report(machine, frame, false));
            return report(machine, frame, equal);
        }
        return decide(machine, frame, truth(machine, a, b), defined);
    }

    /** A negated test also holds where a side has no value. */
    private Object side(Expression side, TermEvaluator terms, Object[] frame) {
        return negated ? terms.inspect(side, frame) : terms.demand(side, frame);
    }

    private Object truth(Machine machine, Object a, Object b) {
        if (operator == null) {
            return a instanceof Unknown ? a : Value.of(Datum.kindOf(a) == kind);
        }
        if (operator.isEquality() && a instanceof Unknown && a.equals(b)) {
            return Value.of(operator == Operator.EQUAL);
        }
        Object truth = machine.terms.apply(operator, a, b, !negated);
        return truth == Datum.BLOCKED ? machine.terms.blockedOn() : truth;
    }

    private boolean decide(Machine machine, Object[] frame, Object truth, Condition defined) {
        if (truth instanceof Unknown unknown) {
            return await(machine, frame, unknown);
        }
        if (!(truth instanceof Condition) && defined.is(true)) {
            return report(machine, frame, truth.equals(Simple.TRUE) != negated);
        }
        Condition holds = Condition.all(List.of(defined, Condition.ofDatum(truth)));
        Task refuted = () -> report(machine, frame, false);
        return report(machine, frame, machine.bindings.require(negated ? holds.negated() : holds, refuted));
    }

    private boolean await(Machine machine, Object[] frame, Unknown unknown) {
        return unknown.binding == null
                ? machine.bindings.suspend(unknown, () -> run(machine, frame, Mode.EXACT))
                : run(machine, frame, Mode.EXACT);
    }

    private boolean report(Machine machine, Object[] frame, boolean holds) {
        return holds ? machine.recorder.held(this, frame) : machine.fail(this, frame, Event.Cause.FALSE, this);
    }

    @Override
    public boolean isPlainlyFalse(Machine machine, Object[] frame, Mode mode) {
        return glance(left, frame) instanceof Value a && glance(right, frame) instanceof Value b && !holdsOf(a, b);
    }

    public boolean holdsOf(Value a, Value b) {
        boolean holds = operator == null ? a.kind() == kind : Simple.TRUE.equals(Operations.apply(operator, a, b));
        return holds != negated;
    }

    static Object glance(Expression expression, Object[] frame) {
        if (expression instanceof Expression.Slot slot) {
            return Unknown.resolve(frame[slot.index()]);
        }
        return expression instanceof Expression.Fixed fixed ? fixed.datum() : Datum.BLOCKED;
    }

    @Override
    public Traits analyse() {
        return Traits.PURE;
    }

    @Override
    public List<Expression> expressions() {
        return List.of(left, right);
    }
}
