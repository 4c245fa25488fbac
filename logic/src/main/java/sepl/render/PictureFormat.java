package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Graph;

/** The ways to write a picture. */
public enum PictureFormat {
    TEXT,
    SVG,
    DOT;

    /** The pictures as one file's contents. Laying them out can take long, and stops when the budget does. */
    public String write(List<Graph> graphs, TextStyle style, Budget budget) {
        if (this == SVG) {
            return SvgPicture.source(graphs, budget);
        }
        List<String> parts = new ArrayList<>();
        for (Graph graph : graphs) {
            budget.check();
            parts.add(
                    this == DOT
                            ? DotPicture.source(graph)
                            : String.join("\n", TextPicture.lines(graph, style, budget)) + "\n");
        }
        return String.join("\n", parts);
    }

    /** The same, or a line that says why there is no picture if the budget stops it. */
    public String writeInTime(List<Graph> graphs, TextStyle style, Budget budget) {
        try {
            return write(graphs, style, budget);
        } catch (Stopped stopped) {
            return excuse(stopped) + "\n";
        }
    }

    static String excuse(Stopped stopped) {
        return stopped.reason() == Stopped.Cause.TIME
                ? "no more pictures: the time to draw them ran out; `:set timeout` gives more"
                : "no more pictures: drawing was stopped";
    }
}
