package sepl.render;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Problem;
import sepl.document.Prose;
import sepl.document.Verdict;

/**
 * Writes answers as HTML that fits whatever width it gets, and needs no other file.
 *
 * <p>A notebook that is not trusted loses its style sheets and inline SVG. So whatever needs those is hidden by its own
 * attributes and shown by the style sheet, and what is left without it is a plain list with pictures in text.
 */
public final class HtmlRenderer {
    private static final int WIDTH = 76;

    private static final int MOST_DRAWINGS = 60;

    private static final String PICTURE = "sepl-picture";

    private static final Pattern SIZE = Pattern.compile("viewBox=\"\\S+ \\S+ ([0-9.]+) ([0-9.]+)\"");

    /** The size of a picture's text, in its own units. */
    private static final double PICTURE_EM = 14;

    /** The width of a character of a picture in text, as a part of the font's size. */
    private static final double COLUMN = 0.62;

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
    private int drawings;

    /** The ids must differ from all others on the page. Once the budget is used up, a line stands in for each picture. */
    public HtmlRenderer(TextStyle style, Budget budget, Supplier<String> ids) {
        this.style = new TextStyle(style.unicode(), false, style.width(), style.pictures());
        this.budget = budget;
        this.ids = ids;
    }

    /** Empty if there is nothing to show. */
    public String render(List<Block> blocks) {
        return answer(new Elements().of(blocks));
    }

    /** What {@link #svg} gave, in a box that fits its page, with the same picture as text for a page that drops SVG. */
    public static String picture(String svg, String text) {
        return answer(drawnOrPlain(boxed(svg), drawing(text)));
    }

    private static String drawnOrPlain(String boxes, String plain) {
        return Markup.enhanced("div", PICTURE, boxes) + "<div class=\"sepl-plain\">" + plain + "</div>";
    }

    private static String answer(String body) {
        if (body.isEmpty()) {
            return "";
        }
        StringBuilder sheets = new StringBuilder();
        if (body.contains("class=\"" + PICTURE)) {
            sheets.append(Markup.resource("picture.css"));
        }
        if (body.contains("class=\"" + HtmlTable.CLASS)) {
            sheets.append(Markup.resource("table.css"));
        }
        if (body.contains("class=\"sepl-step\"")) {
            sheets.append(Markup.resource("stepper.css"));
        }
        return "<div class=\"sepl-answer\" style=\"overflow-wrap:anywhere\">"
                + (sheets.isEmpty() ? "" : "<style>" + sheets + "</style>") + body + "</div>";
    }

    /** The rules that any answer may need, for a page that holds answers without their own style sheets. */
    public static String styleSheet() {
        return Markup.resource("picture.css") + Markup.resource("table.css") + Markup.resource("stepper.css");
    }

    /** A page that needs no other file and runs no script, with a heading before each list of blocks. */
    public static String page(String title, Map<String, List<Block>> sections, Budget budget) {
        int[] count = {0};
        HtmlRenderer renderer = new HtmlRenderer(new TextStyle(true, false, WIDTH), budget, () -> "sepl-" + count[0]++);
        StringBuilder html = new StringBuilder(PAGE_START);
        html.append("<title>" + Markup.escaped(title) + "</title>\n<h1>" + Markup.escaped(title) + "</h1>\n");
        sections.forEach((heading, blocks) ->
                html.append("<h2>" + Markup.escaped(heading) + "</h2>\n" + renderer.render(blocks) + "\n"));
        return html.toString();
    }

    /** The picture as a file of its own, if the style wants SVG and there is time to lay it out. */
    public @Nullable String svg(Picture picture) {
        return isDrawn(picture) ? svg(picture.graphs()) : null;
    }

    private boolean isDrawn(Picture picture) {
        return style.format(picture, PictureFormat.SVG) == PictureFormat.SVG && drawings++ < MOST_DRAWINGS;
    }

    private @Nullable String svg(List<Graph> graphs) {
        try {
            return PictureFormat.SVG.write(graphs, style, budget);
        } catch (Stopped e) {
            return null;
        }
    }

    /** Each graph in a box of its own, so that they can stand side by side. Null if they are to be drawn as text. */
    private @Nullable String boxes(Picture picture) {
        if (!isDrawn(picture)) {
            return null;
        }
        StringBuilder html = new StringBuilder();
        for (Graph graph : picture.graphs()) {
            String svg = svg(List.of(graph));
            if (svg == null) {
                return null;
            }
            html.append(boxed(svg));
        }
        return html.toString();
    }

    /** Tells the style sheet the picture's size in em, so that it grows and shrinks with the text around it. */
    private static String boxed(String svg) {
        Matcher size = SIZE.matcher(svg);
        if (!size.find()) {
            return svg;
        }
        double width = Double.parseDouble(size.group(1));
        double height = Double.parseDouble(size.group(2));
        return String.format(
                        Locale.ROOT, "<div style=\"--width:%.1fem;--aspect:%.3f\">", width / PICTURE_EM, width / height)
                + svg + "</div>";
    }

    /** A picture in text cannot be broken into lines, so it shrinks to fit, and scrolls once it would be illegible. */
    private static String drawing(String text) {
        int columns = text.lines().mapToInt(Characters::width).max().orElse(0);
        return "<div style=\"container-type:inline-size;overflow-x:auto\"><pre style=\"line-height:1.2;white-space:pre;"
                + "font-size:clamp(7px,100cqw/" + (int) (columns * COLUMN + 2) + ",0.93em)\">" + Markup.escaped(text)
                + "</pre></div>";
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
            return new HtmlNotation(notation, style).inline();
        }

        String display(Notation notation) {
            return new HtmlNotation(notation, style).display();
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
            String colour = verdict.isAffirmative() ? "#0b7a53" : Palette.CAUSE;
            if (verdict == Verdict.UNKNOWN || verdict == Verdict.BLANK) {
                colour = "#9a6700";
            }
            return "<div class=\"sepl-" + verdict.word() + "\" style=\"margin:0.3em 0\">"
                    + "<b style=\"color:#ffffff;background-color:" + colour
                    + ";padding:1px 7px;border-radius:4px\">" + verdict.word() + "</b>" + prose(ruling.remark())
                    + "</div>";
        }

        @Override
        public String visitDisplay(Display display) {
            return display(display.notation());
        }

        @Override
        public String visitVerbatim(Verbatim verbatim) {
            return Markup.lines(verbatim.text());
        }

        @Override
        public String visitOutline(Outline outline) {
            StringBuilder html = new StringBuilder();
            for (Derivation item : outline.items()) {
                html.append("<li>").append(prose(item.claim()));
                html.append(item.rule().isEmpty() ? "" : " <small>[" + Markup.outsideMath(item.rule()) + "]</small>");
                html.append(visitOutline(new Outline(item.premises()))).append("</li>");
            }
            return html.isEmpty() ? "" : "<ul style=\"margin:0.2em 0;padding-left:1.2em\">" + html + "</ul>";
        }

        @Override
        public String visitTable(Table table) {
            return HtmlTable.of(table, this::prose);
        }

        @Override
        public String visitSteps(Steps steps) {
            return new Stepper(this, style, ids.get()).of(steps);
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
            String svg = boxes(picture);
            PictureFormat plain = format == PictureFormat.SVG ? PictureFormat.TEXT : format;
            String written = plain.writeInTime(picture.graphs(), style, budget);
            String text = plain == PictureFormat.TEXT ? drawing(written) : Markup.lines(written);
            return svg == null ? text : drawnOrPlain(svg, text);
        }

        @Override
        public String visitProblem(Problem problem) {
            return Markup.lines(new TextRenderer(style).render(List.of(problem)));
        }
    }
}
