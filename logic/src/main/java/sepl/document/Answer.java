package sepl.document;

import org.jspecify.annotations.Nullable;

/**
 * All that one statement gives.
 *
 * @param cell in a notebook file, the number of the cell within which the line counts; otherwise 0
 * @param kind what the statement is, such as {@code evaluate} or {@code model}
 * @param passed for an {@code expect}, whether the verdict was the expected one
 */
public record Answer(
        String file,
        int cell,
        int line,
        String kind,
        double millis,
        @Nullable Boolean passed,
        Finding finding) {
    /** Whether this statement makes its run fail: it was refused unexpectedly, or an {@code expect} did not pass. */
    public boolean failed() {
        return passed == null ? finding.verdict() == Verdict.ERROR : !passed;
    }
}
