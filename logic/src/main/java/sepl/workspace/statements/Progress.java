package sepl.workspace.statements;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Problems;
import sepl.document.Block;
import sepl.document.Problem;
import sepl.text.Diagnostic;
import sepl.text.Span;

/** What is known of a statement so far, and outlasts its failure: its kind, its warnings, and how far it has come. */
public final class Progress {
    private final Span place;
    private final List<Block> warnings = new ArrayList<>();
    private String kind = "";
    private @Nullable Boolean passed;

    public boolean interrupted;

    /** Whether a verdict is being sought, so that running out of time makes it unknown and not an error. */
    public boolean isQuestion;

    /** Whether a user's program has started, which is then said if time runs out. */
    public boolean isRunningProgram;

    /** The place is the statement's first token. */
    public Progress(Span place) {
        this.place = place;
    }

    public Span place() {
        return place;
    }

    /** The outermost statement gives the kind. */
    void begin(String statement) {
        kind = kind.isEmpty() ? statement : kind;
    }

    /** Empty until the parser knows it. */
    public String kind() {
        return kind;
    }

    /** Whether the statement's {@code expect} is met, or null if it has none. */
    public @Nullable Boolean passed() {
        return passed;
    }

    public void setPassed(boolean met) {
        passed = met;
    }

    public void warn(String message, @Nullable Span where, @Nullable String mend) {
        warnings.add(Problems.of(Problem.Severity.WARNING, new Diagnostic(message, where, mend)));
    }

    public List<Block> warnings() {
        return warnings;
    }
}
