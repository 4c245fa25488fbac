package sepl.repl;

import java.io.PrintStream;
import java.util.ArrayList;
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
            print(answer.finding().blocks());
        }
        return !device.out().checkError();
    }

    /** Problems go to standard error. The blocks between them are rendered together, which spaces them as at the prompt. */
    private void print(List<Block> blocks) {
        TextRenderer renderer = new TextRenderer(workspace.style(style), workspace.drawingBudget());
        List<Block> waiting = new ArrayList<>();
        for (Block block : blocks) {
            if (block instanceof Problem) {
                write(device.out(), renderer.render(waiting));
                waiting.clear();
                write(device.err(), renderer.render(List.of(block)));
            } else if (!(block instanceof Aside)) {
                waiting.add(block);
            }
        }
        write(device.out(), renderer.render(waiting));
    }

    private static void write(PrintStream stream, String text) {
        stream.print(text);
        stream.flush();
    }

    int status() {
        return failed ? Main.FAILED : Main.OK;
    }
}
