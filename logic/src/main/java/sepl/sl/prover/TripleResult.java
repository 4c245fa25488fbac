package sepl.sl.prover;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.refute.Counterexample;
import sepl.sl.syntax.ast.Command;

/** What was found of a triple. */
public sealed interface TripleResult {
    Verdict verdict();

    /** Each step of the user's own outline holds. */
    record Outlined() implements TripleResult {
        @Override
        public Verdict verdict() {
            return Verdict.VALID;
        }
    }

    /**
     * Symbolic execution has proved it.
     *
     * @param drafts the command with the assertions of that proof, the most readable first. None has been checked as an
     *     outline, and one that could not be made is null
     */
    record Executed(List<Supplier<@Nullable Command>> drafts) implements TripleResult {
        @Override
        public Verdict verdict() {
            return Verdict.VALID;
        }
    }

    /**
     * A search has tried every start, up to symmetry.
     *
     * @param obstacle where symbolic execution was stuck
     */
    record Searched(String obstacle) implements TripleResult {
        @Override
        public Verdict verdict() {
            return Verdict.VALID;
        }
    }

    /** A run goes wrong: one of the whole command, or of this step of the user's outline. */
    record Refuted(Counterexample run, @Nullable Prose step) implements TripleResult {
        @Override
        public Verdict verdict() {
            return Verdict.INVALID;
        }
    }

    /** A run refutes a step that a given invariant must pass. The triple may be true all the same. */
    record BadInvariant(String flaw, Counterexample run, Prose step) implements TripleResult {
        @Override
        public Verdict verdict() {
            return Verdict.UNKNOWN;
        }
    }

    /** Neither a proof nor a wrong run was found, for the whole command or for this step of the user's outline. */
    record Open(Tried tried, String mend, @Nullable Prose step) implements TripleResult {
        @Override
        public Verdict verdict() {
            return Verdict.UNKNOWN;
        }
    }
}
