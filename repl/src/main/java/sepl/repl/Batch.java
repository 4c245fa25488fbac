package sepl.repl;

import java.io.PrintStream;
import java.util.List;
import sepl.document.Answer;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Problem;
import sepl.render.JsonRenderer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** Prints the answers of a run without a prompt: results to standard output, errors and warnings to standard error. */
final class Batch implements Workspace.Listener {
    private final Workspace workspace;
    private final Device device;
    private final TextStyle style;
    private final boolean json;
    private boolean failed;

    Batch(Workspace workspace, Device device, TextStyle style, boolean json) {
        this.workspace = workspace;
        this.device = device;
        this.style = style;
        this.json = json;
    }

    /** Stops the run once nobody reads its output. */
    @Override
    public boolean answered(Answer answer) {
        failed |= answer.failed();
        if (json) {
            device.out()
                    .print(JsonRenderer.render(answer, workspace.style(style).pictures(), workspace.drawingBudget())
                            + "\n");
        } else {
            TextRenderer renderer = new TextRenderer(workspace.style(style), workspace.drawingBudget());
            for (Block block : answer.finding().blocks()) {
                if (!(block instanceof Aside)) {
                    PrintStream stream = block instanceof Problem ? device.err() : device.out();
                    stream.print(renderer.render(List.of(block)));
                    stream.flush();
                }
            }
        }
        return !device.out().checkError();
    }

    int status() {
        return failed ? Main.FAILED : Main.OK;
    }
}
