package sepl.render;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Display;
import sepl.document.Block.Folded;
import sepl.document.Block.Outline;
import sepl.document.Block.Paragraph;
import sepl.document.Block.Picture;
import sepl.document.Block.Ruling;
import sepl.document.Block.Steps;
import sepl.document.Block.Table;
import sepl.document.Block.Verbatim;
import sepl.document.Derivation;
import sepl.document.Glyph.Role;
import sepl.document.Glyph.Word;
import sepl.document.Notation;
import sepl.document.Problem;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.document.Verdict;

/**
 * Writes answers as HTML for a notebook, with mathematics for its MathJax.
 *
 * <p>A notebook that is not trusted loses its style sheets and inline SVG. So whatever needs those is hidden by its own
 * attributes and shown by the style sheet, and what is left without it is a plain list with pictures in text.
 */
public final class HtmlRenderer {
    private static final int WIDTH = 76;

    /** MathJax is slow on long formulas, so those are set as text. */
    private static final int MOST_TYPESET_LINES = 40;

    private static final int MOST_DRAWINGS = 60;

    /** Sets the assertions of a proof outline apart from its commands, on a light page or a dark one. */
    private static final String ASSERTION = "#2b7bd0";

    private static final String PAGE_START = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            body { font: 16px/1.5 sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em; }
            h2 { font-size: 1.15em; margin: 1.5em 0 0.4em; border-top: 1px solid #ccc; padding-top: 0.8em; }
            pre { background: #f4f4f4; padding: 0.6em; overflow-x: auto; }
            </style>
            """;

    private final TextStyle style;
    private final Budget budget;
    private final Supplier<String> ids;
    private boolean typesets = true;
    private int drawings;

    /** The ids must differ from all others on the page. Once the budget is used up, pictures are drawn as text. */
    public HtmlRenderer(TextStyle style, Budget budget, Supplier<String> ids) {
        this.style = new TextStyle(style.unicode(), false, style.width(), style.pictures());
        this.budget = budget;
        this.ids = ids;
    }

    /** Empty if there is nothing to show. */
    public String render(List<Block> blocks) {
        String body = new Elements().of(blocks);
        return body.isEmpty()
                ? ""
                : "<div class=\"sepl\">" + (body.contains(Stepper.ENHANCED) ? Stepper.styleSheet() : "") + body
                        + "</div>";
    }

    /** A page that needs no other file and runs no script, with a heading before each list of blocks. */
    public static String page(String title, Map<String, List<Block>> sections, Budget budget) {
        int[] count = {0};
        HtmlRenderer renderer = new HtmlRenderer(new TextStyle(true, false, WIDTH), budget, () -> "sepl-" + count[0]++);
        renderer.typesets = false;
        StringBuilder html = new StringBuilder(PAGE_START);
        html.append("<title>" + Markup.escaped(title) + "</title>\n<h1>" + Markup.escaped(title) + "</h1>\n");
        sections.forEach((heading, blocks) ->
                html.append("<h2>" + Markup.escaped(heading) + "</h2>\n" + renderer.render(blocks) + "\n"));
        return html.toString();
    }

    /** The picture as a file of its own, if the style wants SVG and there is time to lay it out. */
    public @Nullable String svg(Picture picture) {
        try {
            return style.format(picture, PictureFormat.SVG) == PictureFormat.SVG && drawings++ < MOST_DRAWINGS
                    ? PictureFormat.SVG.write(picture.graphs(), style, budget)
                    : null;
        } catch (Stopped | IllegalStateException e) {
            return null;
        }
    }

    /** Programs, models and definitions are set as they are typed, and without MathJax so is all else. */
    private boolean isSource(Notation notation) {
        return !typesets
                || notation.glyphs().stream()
                        .anyMatch(glyph -> glyph == Symbol.BECOMES
                                || (glyph instanceof Word word
                                        && word.role() == Role.KEYWORD
                                        && !word.text().matches("let|in")));
    }

    private static String pre(String html) {
        return "<pre style=\"line-height:1.2\">" + html + "</pre>";
    }

    /** The elements of each kind of block. */
    final class Elements implements Block.Visitor<String> {
        String of(List<Block> blocks) {
            return blocks.stream().map(block -> block.accept(this)).collect(Collectors.joining());
        }

        String prose(Prose prose) {
            return Spans.of(
                    prose, Markup::outsideMath, code -> "<code>" + Markup.escaped(code) + "</code>", this::inline);
        }

        String inline(Notation notation) {
            return isSource(notation)
                    ? "<code>" + Markup.escaped(new Ink(style).glyphs(notation.glyphs())) + "</code>"
                    : "$" + Markup.escaped(Latex.math(notation.glyphs())) + "$";
        }

        String display(Notation notation) {
            List<String> lines = isSource(notation) ? List.of() : Latex.lines(notation, WIDTH);
            if (lines.isEmpty() || lines.size() > MOST_TYPESET_LINES) {
                return pre(listing(notation));
            }
            return lines.stream()
                    .map(line -> "<div style=\"margin:0.2em 0\">$" + Markup.escaped(line) + "$</div>")
                    .collect(Collectors.joining());
        }

        String listing(Notation notation) {
            List<String> lines = new ArrayList<>();
            int open = 0;
            for (LineBreaker.Line line : LineBreaker.lines(notation, style.width(), style.unicode())) {
                String text = Markup.escaped(new Ink(style).glyphs(line.glyphs()));
                if (open > 0 || line.glyphs().indexOf(Symbol.OPEN_BRACE) == 0) {
                    open += Collections.frequency(line.glyphs(), Symbol.OPEN_BRACE)
                            - Collections.frequency(line.glyphs(), Symbol.CLOSE_BRACE);
                    text = "<span style=\"color:" + ASSERTION + "\">" + text + "</span>";
                }
                String margin = " ".repeat(LineBreaker.STEP * line.indent());
                lines.add(
                        line.marked()
                                ? "▶ " + margin + "<mark><b>" + text + "</b></mark>"
                                : (notation.hasMark() ? "  " : "") + margin + text);
            }
            return String.join("\n", lines);
        }

        @Override
        public String visitParagraph(Paragraph paragraph) {
            return "<div style=\"margin:0.2em 0\">" + prose(paragraph.prose()) + "</div>";
        }

        @Override
        public String visitAside(Aside aside) {
            return "<div style=\"opacity:0.7\"><small>" + Markup.outsideMath(new Ink(style).prose(aside.prose()))
                    + "</small></div>";
        }

        @Override
        public String visitRuling(Ruling ruling) {
            Verdict verdict = ruling.verdict();
            String colour = verdict == Verdict.UNKNOWN || verdict == Verdict.BLANK
                    ? "#9a6700"
                    : verdict.isAffirmative() ? "#0b7a53" : Palette.CAUSE;
            return "<div style=\"margin:0.3em 0\"><b style=\"color:#ffffff;background-color:" + colour
                    + ";padding:1px 7px;border-radius:4px\">" + verdict.word() + "</b>" + prose(ruling.remark())
                    + "</div>";
        }

        @Override
        public String visitDisplay(Display display) {
            return display(display.notation());
        }

        @Override
        public String visitVerbatim(Verbatim verbatim) {
            return pre(Markup.escaped(verbatim.text()));
        }

        @Override
        public String visitOutline(Outline outline) {
            StringBuilder html = new StringBuilder();
            for (Derivation item : outline.items()) {
                html.append("<li>").append(prose(item.claim()));
                html.append(item.rule().isEmpty() ? "" : " <small>[" + Markup.outsideMath(item.rule()) + "]</small>");
                html.append(visitOutline(new Outline(item.premises()))).append("</li>");
            }
            return html.isEmpty() ? "" : "<ul style=\"margin:0.2em 0\">" + html + "</ul>";
        }

        @Override
        public String visitTable(Table table) {
            StringBuilder html = new StringBuilder("<table>");
            html.append(
                    table.headings().isEmpty()
                            ? ""
                            : row("th", table.headings().stream().map(Prose::of).toList()));
            table.rows().forEach(row -> html.append(row("td", row)));
            return html.append("</table>").toString();
        }

        private String row(String tag, List<Prose> entries) {
            return entries.stream()
                    .map(entry -> "<" + tag + " style=\"text-align:left\">" + prose(entry) + "</" + tag + ">")
                    .collect(Collectors.joining("", "<tr>", "</tr>"));
        }

        @Override
        public String visitSteps(Steps steps) {
            return new Stepper(this, ids.get()).of(steps);
        }

        @Override
        public String visitFolded(Folded folded) {
            return "<details><summary style=\"display:list-item;cursor:pointer\">" + Markup.outsideMath(folded.title())
                    + "</summary>" + of(folded.blocks()) + "</details>";
        }

        @Override
        public String visitPicture(Picture picture) {
            PictureFormat format = style.format(picture, PictureFormat.SVG);
            if (format == null) {
                return "";
            }
            String svg = svg(picture);
            PictureFormat plain = format == PictureFormat.SVG ? PictureFormat.TEXT : format;
            String text = pre(Markup.escaped(plain.write(picture.graphs(), style, Budget.unlimited())));
            return svg == null
                    ? text
                    : Stepper.enhanced("div", "sepl-picture", "", svg) + "<div class=\"sepl-plain\">" + text + "</div>";
        }

        @Override
        public String visitProblem(Problem problem) {
            return pre(Markup.escaped(new TextRenderer(style).render(List.of(problem))));
        }
    }
}
