package sepl.sl.eval.machine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Fix;

/** A goal with a frame of its own: a fixpoint, a predicate, a shared subformula, or the whole formula. */
public final class Procedure {
    /** The slot of a frame that holds the chain of open tables. The parameters follow it. */
    public static final int TABLES_SLOT = 0;

    public static final int FIRST_SLOT = 1;

    /** Procedures are numbered from the outside in. */
    public final int number;

    public final Formula source;
    public final List<String> parameters;
    public final List<Procedure> callees = new ArrayList<>();

    /** Null for a procedure that is not a fixpoint or a predicate. */
    public final @Nullable Fixpoint fixpoint;

    /** Whether it is a predicate, or stands in the body of one. */
    public final boolean inDefinition;

    public Traits traits = Traits.HOPED;
    public int slots;

    /** The outermost fixpoint of the recursion that this takes part in, if it takes part in one. */
    public @Nullable Procedure head;

    /** Whether the recursion can go round without consuming a cell, so that its states must be remembered. */
    public boolean tabled;

    /** Whether the recursion goes through a wand, so that the heap may grow without end. */
    public boolean grows;

    private @Nullable Goal body;

    public Procedure(
            int number, Formula source, List<String> parameters, @Nullable Fixpoint fixpoint, boolean inDefinition) {
        this.number = number;
        this.source = source;
        this.parameters = parameters;
        this.fixpoint = fixpoint;
        this.inDefinition = inDefinition;
        this.slots = FIRST_SLOT + parameters.size();
    }

    public Goal body() {
        return requireNonNull(body);
    }

    public void setBody(Goal goal) {
        body = goal;
    }

    public Object[] newFrame() {
        return new Object[slots];
    }

    /** A frame whose parameters are the model's variables. */
    public Object[] frameOf(Model model) {
        Object[] frame = newFrame();
        for (int i = 0; i < parameters.size(); i++) {
            Value value = model.stack().get(parameters.get(i));
            frame[FIRST_SLOT + i] = value == null ? Datum.UNDEFINED : value;
        }
        return frame;
    }

    /** An inner fixpoint's meaning depends on the outer ones that it uses, so it gets a new table at each entry. */
    public boolean isInner() {
        return tabled && source instanceof Fix && !equals(head);
    }

    public boolean recursWith(Procedure other) {
        return head != null && head.equals(other.head);
    }
}
