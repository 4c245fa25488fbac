package sepl.block;

import sepl.budget.Budget;
import sepl.smt.Solver;
import sepl.text.Cursor;
import sepl.text.Lexicon;
import sepl.text.Span;
import sepl.text.Tokens;

/** One question about a program of a {@link Logic}. The solver is closed when the statement ends. */
public record Request(Mode mode, Span program, Options options, Budget budget, Solver solver) {
    /** The statement word before the block. */
    public enum Mode {
        /** No word. */
        CHECK,
        WHY,
        RUN,
        TRACE,
        STEPS,
        VERIFY
    }

    /** The program's tokens. */
    public Cursor read(Lexicon lexicon) {
        return new Cursor(Tokens.of(program, lexicon, budget), budget);
    }
}
