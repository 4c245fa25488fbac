package sepl.sl.shape;

import sepl.budget.Budget;
import sepl.sl.syntax.ast.Fields;

/** What one attempt at a shape may use: its numerical domain, its number of cases, its steps and its time. */
final class Effort {
    /** The graphs into which one operation may split one graph, before it settles for less precision. */
    static final int MOST_BRANCHES = 128;

    /** Ends an attempt that has used its steps. */
    static final class Spent extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Spent() {
            super(null, null, false, false);
        }
    }

    final Fields fields;
    final int mostCases;
    final Budget budget;

    private final Numbers numbers;
    private long steps;

    Effort(Fields fields, Numbers numbers, int mostCases, long steps, Budget budget) {
        this.fields = fields;
        this.numbers = numbers;
        this.mostCases = mostCases;
        this.steps = steps;
        this.budget = budget;
    }

    void poll() {
        if (--steps < 0) {
            throw new Spent();
        }
        budget.check();
    }

    /** The empty heap, with any stack. */
    ShapeGraph emp() {
        return new ShapeGraph(fields.count(), numbers);
    }

    /** Every state. */
    ShapeGraph top() {
        ShapeGraph top = emp();
        top.open = true;
        return top;
    }
}
