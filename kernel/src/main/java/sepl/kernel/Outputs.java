package sepl.kernel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Problem;
import sepl.render.HtmlRenderer;
import sepl.render.LatexRenderer;
import sepl.render.PictureFormat;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;

/**
 * Turns an answer into a notebook's outputs. A picture is an output of its own, as HTML, SVG and text, so that each front
 * end and exporter can take the form that it is able or willing to show.
 */
final class Outputs {
    static final TextStyle NOTEBOOK = new TextStyle(true, false, 96);
    static final Duration DRAWING_TIME = Duration.ofSeconds(10);

    /** One output. */
    sealed interface Output {}

    /** The same content under several media types. */
    record Bundle(Map<String, String> forms) implements Output {}

    /** A Jupyter error. */
    record Failure(String name, String message, List<String> lines) implements Output {
        static Failure saying(String name, String message) {
            return new Failure(name, message, List.of(message));
        }
    }

    private final List<Output> outputs = new ArrayList<>();
    private final List<Block> pending = new ArrayList<>();
    private final TextStyle style;
    private final Budget budget;
    private final HtmlRenderer html;

    private Outputs(TextStyle style, Budget budget) {
        this.style = style;
        this.budget = budget;
        this.html = new HtmlRenderer(
                style, budget, () -> "sepl-" + UUID.randomUUID().toString().substring(24));
    }

    static List<Output> of(Answer answer, TextStyle style, Budget budget) {
        Outputs all = new Outputs(style, budget);
        for (Block block : answer.finding().blocks()) {
            if (block instanceof Problem problem && problem.severity() == Problem.Severity.ERROR) {
                all.flush();
                String name = answer.finding().refusal() == null ? "ExpectFailed" : "Refused";
                all.outputs.add(new Failure(
                        name,
                        problem.message(),
                        all.text(List.of(problem)).lines().toList()));
            } else if (block instanceof Picture picture) {
                all.addPicture(picture);
            } else {
                all.pending.add(block);
            }
        }
        all.flush();
        return all.outputs;
    }

    private void addPicture(Picture picture) {
        String svg = html.svg(picture);
        if (svg == null) {
            pending.add(picture);
        } else {
            flush();
            String text = PictureFormat.TEXT
                    .writeInTime(picture.graphs(), style, budget)
                    .stripTrailing();
            // Jupyter shows bare SVG at its full width, however narrow the output is.
            String fitted = HtmlRenderer.picture(svg, text);
            outputs.add(new Bundle(Map.of("text/html", fitted, "image/svg+xml", svg, "text/plain", text)));
        }
    }

    private void flush() {
        String page = html.render(pending);
        if (!page.isEmpty()) {
            Map<String, String> forms = new HashMap<>(Map.of("text/plain", text(pending), "text/html", page));
            if (pending.stream().noneMatch(Picture.class::isInstance)) {
                forms.put("text/latex", LatexRenderer.render(pending));
            }
            outputs.add(new Bundle(forms));
        }
        pending.clear();
    }

    private String text(List<Block> blocks) {
        return new TextRenderer(style, budget).render(blocks).stripTrailing();
    }
}
