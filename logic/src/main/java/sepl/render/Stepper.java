package sepl.render;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import sepl.document.Block.Steps;
import sepl.document.Notation;
import sepl.document.Step;

/** Steps with previous and next controls. They are radio buttons and a style sheet, so no script or kernel is needed. */
final class Stepper {
    /** The attributes of an element that only the style sheet shows. */
    static final String ENHANCED = " hidden style=\"display:none\"";

    private final HtmlRenderer.Elements elements;
    private final String id;

    Stepper(HtmlRenderer.Elements elements, String id) {
        this.elements = elements;
        this.id = id;
    }

    static String styleSheet() {
        try (InputStream in = requireNonNull(Stepper.class.getResourceAsStream("stepper.css"))) {
            return "<style>" + new String(in.readAllBytes(), StandardCharsets.UTF_8).replaceAll("\\s+", " ")
                    + "</style>";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String enhanced(String tag, String styleClass, String attributes, String content) {
        String start = "<" + tag + " class=\"" + styleClass + "\"" + attributes + ENHANCED + ">";
        return tag.equals("input") ? start : start + content + "</" + tag + ">";
    }

    String of(Steps steps) {
        int count = steps.steps().size();
        if (count == 1) {
            return body(steps.steps().get(0), " of " + steps.total());
        }
        StringBuilder html = new StringBuilder("<div class=\"sepl-stepper\">");
        html.append(enhanced("input", "sepl-all", " type=\"checkbox\" id=\"" + id + "-all\"", ""));
        html.append(enhanced("label", "sepl-button sepl-toggle", " for=\"" + id + "-all\"", "all steps"));
        for (int i = 0; i < count; i++) {
            String radio = " type=\"radio\" name=\"" + id + "\" id=\"" + id + "-" + i + "\" aria-label=\"step "
                    + (i + 1) + "\"";
            html.append(enhanced("input", "sepl-choice", radio + (i == 0 ? " checked" : ""), ""));
            String controls = button("sepl-previous", "◀ previous", i - 1, count)
                    + button("sepl-next", "next ▶", i + 1, count) + "<span>" + (i + 1) + " of " + count + "</span>";
            html.append("<div class=\"sepl-step\">").append(enhanced("div", "sepl-controls", "", controls));
            html.append(body(steps.steps().get(i), "")).append("</div>");
        }
        return html.append("</div>").toString();
    }

    private String button(String styleClass, String text, int target, int count) {
        return target < 0 || target == count
                ? "<span class=\"sepl-button sepl-idle\">" + text + "</span>"
                : "<label class=\"sepl-button " + styleClass + "\" for=\"" + id + "-" + target + "\">" + text
                        + "</label>";
    }

    private String body(Step step, String ofTotal) {
        StringBuilder html = new StringBuilder("<div class=\"sepl-body\">");
        Notation program = step.program();
        if (program != null) {
            html.append(enhanced("pre", "sepl-program", "", elements.listing(program)));
        }
        String title = step.number()
                + ofTotal
                + step.title().substring(Integer.toString(step.number()).length());
        html.append("<div class=\"sepl-work\"><div><b>")
                .append(Markup.outsideMath(title))
                .append("</b> ");
        html.append(elements.inline(step.command().shortened(60))).append("</div>");
        step.formulas().forEach((name, formula) -> html.append(labelled(name, elements.display(formula))));
        if (!step.rewrites().isEmpty()) {
            html.append(labelled("by", Markup.outsideMath(String.join(", ", step.rewrites()))));
        }
        return html.append(elements.of(step.notes())).append("</div></div>").toString();
    }

    private static String labelled(String name, String content) {
        return "<div class=\"sepl-row\"><div class=\"sepl-label\"><i>" + name + "</i></div><div>" + content
                + "</div></div>";
    }
}
