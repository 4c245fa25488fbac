package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Block.Steps;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.document.Symbol;

/**
 * Steps with previous and next controls, which need no kernel.
 *
 * <p>Each step follows a radio button, and the style sheet shows the step whose button is checked. It also lays that
 * button's neighbours, unseen, over "previous" and "next". So nothing refers to an id, and as each stepper is a form of
 * its own, a copy of it works alone. Only the keys need a script.
 */
final class Stepper {
    static final String CLASS = "sepl-stepper";

    private static final String KEYS = Markup.escaped(Markup.resource("stepper-keys.js"));

    /** A raw formula with more characters than this shows the long parts that it kept only on request. */
    private static final int LONG_FORMULA = 80;

    private static final int LONG_PART = 24;

    private final HtmlRenderer.Elements elements;
    private final TextStyle style;
    private final String name;

    Stepper(HtmlRenderer.Elements elements, TextStyle style, String name) {
        this.elements = elements;
        this.style = style;
        this.name = Markup.escaped(name);
    }

    String of(Steps steps) {
        int count = steps.steps().size();
        if (count == 1) {
            return "<div class=\"sepl-step\">" + body(steps.steps().get(0), " of " + steps.total()) + "</div>";
        }
        StringBuilder html = new StringBuilder("<div class=\"" + CLASS + "\" tabindex=\"0\" role=\"group\"");
        html.append(" aria-label=\"steps; the arrow keys move\" onkeydown=\"" + KEYS + "\"");
        // Notebook 7 takes keys before the page sees them, unless the element that has the focus forbids it.
        html.append(" data-lm-suppress-shortcuts onclick=\"this.focus({preventScroll:true})\">");
        html.append("<form method=\"dialog\" autocomplete=\"off\">");
        html.append(input("sepl-all", "checkbox", "all steps", ""));
        html.append(Markup.enhanced("span", "sepl-key sepl-toggle", "all"));
        for (int i = 0; i < count; i++) {
            String group = " tabindex=\"-1\" name=\"" + name + (i == 0 ? "\" checked" : "\"");
            html.append(input("sepl-choice", "radio", "step " + (i + 1), group));
            html.append("<div class=\"sepl-step\">").append(Markup.enhanced("div", "sepl-bar", controls(i, count)));
            html.append(body(steps.steps().get(i), "")).append("</div>");
        }
        return html.append("</form></div>").toString();
    }

    private static String input(String styleClass, String type, String label, String more) {
        return "<input class=\"" + styleClass + "\" type=\"" + type + "\" aria-label=\"" + label + "\"" + more
                + Markup.ENHANCED + ">";
    }

    private static String controls(int index, int count) {
        return key("◀ back", index > 0) + key("next ▶", index + 1 < count) + "<span>" + (index + 1) + " of " + count
                + "</span><small class=\"sepl-hint\"><span>click, then </span>←&nbsp;→ or PgUp&nbsp;PgDn</small>";
    }

    private static String key(String text, boolean works) {
        return "<span class=\"sepl-key" + (works ? "" : " sepl-idle") + "\">" + text + "</span>";
    }

    /** A picture stands beside the program, below the formulas. Without one, the formulas stand there. */
    private String body(Step step, String ofTotal) {
        String rule = step.rule().isEmpty() ? "" : " " + step.rule() + ":";
        StringBuilder work = new StringBuilder("<div><b>" + Markup.outsideMath(step.number() + ofTotal + "." + rule));
        work.append("</b> ")
                .append(elements.inline(step.command().shortened(28)))
                .append("</div>");
        for (Prose meaning : step.legend()) {
            work.append("<div class=\"sepl-legend\">" + elements.prose(meaning) + "</div>");
        }
        work.append(formulas(step));
        List<Block> notes = StepNotes.shown(step, style, PictureFormat.SVG);
        Notation listing = step.program();
        String program = listing == null ? "" : Markup.enhanced("div", "sepl-listing", elements.display(listing));
        if (notes.stream().filter(Picture.class::isInstance).count() > 1) {
            int first = 0;
            while (!isCase(notes, first) && first < notes.size()) {
                first++;
            }
            if (first < notes.size()) {
                work.append(elements.of(notes.subList(0, first)));
                return above(work) + beside(program, cases(notes.subList(first, notes.size())));
            }
        }
        int state = notes.size();
        while (state > 0 && notes.get(state - 1) instanceof Picture) {
            state--;
        }
        if (state > 0 && state < notes.size() && notes.get(state - 1) instanceof Block.Ruling) {
            // The verdict is about the state that is drawn.
            state--;
        }
        work.append(elements.of(notes.subList(0, state)));
        String pictures = elements.of(notes.subList(state, notes.size()));
        if (pictures.isEmpty()) {
            return beside(program, work.toString());
        }
        return above(work) + beside(program, pictures);
    }

    /** Whether a sentence and its picture start here. */
    private static boolean isCase(List<Block> notes, int at) {
        return at + 1 < notes.size()
                && notes.get(at) instanceof Block.Paragraph
                && notes.get(at + 1) instanceof Picture;
    }

    /** Each sentence with its picture, side by side where there is room, since one below another they fit no screen. */
    private String cases(List<Block> notes) {
        StringBuilder html = new StringBuilder("<div class=\"sepl-cases\">");
        int at = 0;
        for (; isCase(notes, at); at += 2) {
            html.append("<div>").append(elements.of(notes.subList(at, at + 2))).append("</div>");
        }
        return html + "</div>" + elements.of(notes.subList(at, notes.size()));
    }

    private static String above(CharSequence work) {
        return "<div class=\"sepl-above\">" + work + "</div>";
    }

    private static String beside(String program, String rest) {
        return "<div class=\"sepl-beside\">" + program + "<div class=\"sepl-rest\">" + rest + "</div></div>";
    }

    private String formulas(Step step) {
        Notation raw = step.formulas().get("raw");
        Notation simplified = step.formulas().get("simplified");
        if (raw == null || simplified == null) {
            return "";
        }
        if (raw.toString().equals(simplified.toString())) {
            return row("gives", elements.display(raw));
        }
        Notation brief = brief(raw);
        String rows = brief.equals(raw)
                ? row("raw", elements.display(raw))
                : "<details class=\"sepl-brief\"><summary title=\"show what the dots stand for\">"
                        + row("raw", elements.display(brief)) + "</summary>" + row("in full", elements.display(raw))
                        + "</details>";
        String result = row("simplified", elements.display(simplified));
        if (step.rewrites().isEmpty()) {
            return rows + result;
        }
        return rows + "<details class=\"sepl-brief\"><summary title=\"show the rewrites\">" + result + "</summary>"
                + row("by", Markup.outsideMath(String.join(", ", step.rewrites()))) + "</details>";
    }

    /** A long formula with dots for each long part that the rule kept, which the reader saw in an earlier step. */
    private static Notation brief(Notation raw) {
        if (raw.toString().length() <= LONG_FORMULA
                || raw.glyphs().contains(new Glyph.Word(Glyph.Role.KEYWORD, "let"))) {
            return raw;
        }
        List<Glyph> glyphs = new ArrayList<>();
        int kept = -1;
        for (Glyph glyph : raw.glyphs()) {
            if (glyph == Layout.MADE && kept >= 0) {
                List<Glyph> part = glyphs.subList(kept, glyphs.size());
                if (new Notation(part).toString().length() > LONG_PART) {
                    part.clear();
                    glyphs.add(Symbol.ELLIPSIS);
                }
            }
            glyphs.add(glyph);
            if (glyph == Layout.KEPT) {
                kept = glyphs.size();
            }
        }
        return new Notation(glyphs);
    }

    private static String row(String label, String content) {
        return "<div class=\"sepl-row\"><div class=\"sepl-label\"><i>" + label + "</i></div><div>" + content
                + "</div></div>";
    }
}
