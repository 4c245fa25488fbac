package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.budget.Budget;
import sepl.document.Graph;

/** The ways to write a picture. */
public enum PictureFormat {
    TEXT,
    SVG,
    DOT;

    /** The pictures as one file's contents. Laying out an SVG can take long, and stops when the budget does. */
    public String write(List<Graph> graphs, TextStyle style, Budget budget) {
        if (this == SVG) {
            return SvgPicture.source(graphs, budget);
        }
        List<String> parts = new ArrayList<>();
        for (Graph graph : graphs) {
            budget.check();
            parts.add(
                    this == DOT ? DotPicture.source(graph) : String.join("\n", TextPicture.lines(graph, style)) + "\n");
        }
        return String.join("\n", parts);
    }
}
