package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Problems;
import sepl.document.Block;
import sepl.document.Problem;
import sepl.text.Diagnostic;
import sepl.text.Span;

/** What is known of a statement so far, and outlasts its failure: its kind, its warnings, and how far it has come. */
final class Progress {
    private final Span place;
    private final List<Block> warnings = new ArrayList<>();
    private String kind = "";
    private @Nullable Boolean passed;

    boolean interrupted;

    /** Whether a verdict is being sought, so that running out of time makes it unknown and not an error. */
    boolean isQuestion;

    /** Whether a user's program has started, which is then said if time runs out. */
    boolean isRunningProgram;

    /** The place is the statement's first token. */
    Progress(Span place) {
        this.place = place;
    }

    Span place() {
        return place;
    }

    /** The outermost statement gives the kind. */
    void begin(String statement) {
        kind = kind.isEmpty() ? statement : kind;
    }

    /** Empty until the parser knows it. */
    String kind() {
        return kind;
    }

    /** Whether the statement's {@code expect} is met, or null if it has none. */
    @Nullable
    Boolean passed() {
        return passed;
    }

    void setPassed(boolean met) {
        passed = met;
    }

    void warn(String message, @Nullable Span where, @Nullable String mend) {
        warnings.add(Problems.of(Problem.Severity.WARNING, new Diagnostic(message, where, mend)));
    }

    List<Block> warnings() {
        return warnings;
    }
}
