package sepl.sl.shape.domain;

import sepl.budget.Budget;
import sepl.sl.syntax.ast.Fields;

/** What one attempt at a shape may use: its numerical domain, its number of cases, its steps and its time. */
public final class Effort {
    /** The graphs into which one operation may split one graph, before it settles for less precision. */
    static final int MOST_BRANCHES = 128;

    /** Ends an attempt that has used its steps. */
    public static final class Spent extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Spent() {
            super(null, null, false, false);
        }
    }

    public final Fields fields;
    public final int mostCases;
    public final Budget budget;

    private final Numbers numbers;
    private long steps;

    public Effort(Fields fields, NumericDomain domain, int mostCases, long steps, Budget budget) {
        this.fields = fields;
        this.numbers = domain.top();
        this.mostCases = mostCases;
        this.steps = steps;
        this.budget = budget;
    }

    public void poll() {
        if (--steps < 0) {
            throw new Spent();
        }
        budget.check();
    }

    /** The empty heap, with any stack. */
    public ShapeGraph emp() {
        return new ShapeGraph(fields.count(), numbers);
    }

    /** Every state. */
    public ShapeGraph top() {
        ShapeGraph top = emp();
        top.open = true;
        return top;
    }
}
