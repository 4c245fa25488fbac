package sepl.block;

import java.math.BigInteger;
import sepl.budget.Budget;
import sepl.document.Finding;
import sepl.text.Limits;
import sepl.text.Span;
import sepl.text.Spelling;

/** What a run may use: the statement's time, a depth of evaluation, and a number of steps. */
public final class Fuel {
    /** The stack of a statement's thread has room for this many. */
    private static final int DEEPEST = 500_000;

    /** Unwinds a run that has neither ended nor gone wrong. */
    public static final class Spent extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Spent(String reason) {
            super(reason, null, false, false);
        }

        public Finding finding() {
            return Finding.unknown(String.valueOf(getMessage()), "see whether a recursion lacks its base case");
        }
    }

    private final Budget budget;
    private long steps;
    private int depth;

    public Fuel(Budget budget) {
        this(budget, Long.MAX_VALUE);
    }

    public Fuel(Budget budget, long steps) {
        this.budget = budget;
        this.steps = steps;
    }

    /** Before an expression is evaluated. */
    public void enter() {
        budget.poll();
        if (--steps < 0) {
            throw new Spent("the run is too long");
        }
        if (++depth > DEEPEST) {
            throw new Spent("the run was stopped with " + Spelling.grouped(DEEPEST) + " evaluations unfinished");
        }
    }

    public void leave() {
        depth--;
    }

    /** Refuses an integer past the limit. */
    public BigInteger bounded(BigInteger number, Span place) {
        if (number.bitLength() > Limits.BITS) {
            throw Limits.tooManyDigits(place);
        }
        pace(number);
        return number;
    }

    /** Looks at the clock if arithmetic on this integer is slow, however small its result. */
    public void pace(BigInteger number) {
        if (Integers.isLong(number)) {
            budget.check();
        }
    }
}
