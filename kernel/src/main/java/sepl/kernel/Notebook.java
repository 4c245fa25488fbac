package sepl.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.document.Verdict;
import sepl.render.TextRenderer;
import sepl.workspace.Editor;
import sepl.workspace.Workspace;

/** A workspace whose input is cells, and whose answers become a notebook's outputs. */
final class Notebook {
    /** After a cell that leaves more memory than this in use, it is worth giving some back. */
    private static final long MODEST_BYTES = 96L << 20;

    private final Workspace workspace = new Workspace();
    private volatile boolean interrupted;
    private long heldAfterCollecting;

    /** Runs every statement, and hands over each output at once. Gives the first error, if there is one. */
    Outputs.@Nullable Failure execute(String name, String code, Consumer<Outputs.Output> show) {
        List<Outputs.Failure> failures = new ArrayList<>();
        Consumer<Outputs.Output> noting = output -> {
            if (output instanceof Outputs.Failure failure) {
                failures.add(failure);
            }
            show.accept(output);
        };
        interrupted = false;
        try {
            workspace.execute(name, code, answer -> {
                // One error below tells of an interrupt, for the whole cell.
                if (!interrupted || !(answer.failed() || answer.finding().verdict() == Verdict.UNKNOWN)) {
                    Outputs.of(answer, workspace.style(Outputs.NOTEBOOK), workspace.drawingBudget())
                            .forEach(noting);
                }
                return !interrupted;
            });
        } catch (RuntimeException | VirtualMachineError e) {
            String why = e instanceof OutOfMemoryError ? "memory ran out" : "sepl has a fault of its own";
            noting.accept(Outputs.Failure.saying("Refused", why + " while the answer was being shown"));
        }
        if (interrupted) {
            noting.accept(Outputs.Failure.saying("Interrupted", "interrupted; your definitions are kept"));
        }
        giveBackMemory();
        return failures.isEmpty() ? null : failures.get(0);
    }

    /** A server holds a kernel for each student, and most of them are idle. */
    private void giveBackMemory() {
        if (Runtime.getRuntime().totalMemory() > Math.max(MODEST_BYTES, 2 * heldAfterCollecting)) {
            System.gc();
            heldAfterCollecting = Runtime.getRuntime().totalMemory();
        }
    }

    void interrupt() {
        interrupted = true;
        workspace.interrupt();
    }

    Editor editor() {
        return workspace.editor();
    }

    String describe(String code, int cursor) {
        return new TextRenderer(workspace.style(Outputs.NOTEBOOK)).render(editor().describe(code, cursor));
    }
}
