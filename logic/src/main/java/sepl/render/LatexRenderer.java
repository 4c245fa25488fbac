package sepl.render;

import java.util.List;
import java.util.stream.Collectors;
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
import sepl.document.Notation;
import sepl.document.Problem;
import sepl.document.Prose;
import sepl.document.Step;

/** Writes answers as LaTeX for the body of a document that loads amsmath. Pictures are left out. */
public final class LatexRenderer {
    private static final int WIDTH = 70;

    private LatexRenderer() {}

    /** The mathematics alone, without delimiters. */
    public static String math(Notation notation) {
        List<String> lines = Latex.lines(notation, WIDTH);
        return lines.size() == 1
                ? lines.get(0)
                : "\\begin{aligned}\n&" + String.join(" \\\\\n&", lines) + "\n\\end{aligned}";
    }

    public static String render(List<Block> blocks) {
        return new Paragraphs(0).of(blocks);
    }

    /** Each line is a paragraph, so that a long answer can break across pages. */
    private record Paragraphs(int depth) implements Block.Visitor<String> {
        String of(List<Block> blocks) {
            return blocks.stream().map(block -> block.accept(this)).collect(Collectors.joining());
        }

        private String line(String latex) {
            String margin = depth == 0 ? "" : "\\hspace*{" + Math.min(depth, 12) + "em}";
            return "\\par\\noindent\\hangindent=" + (Math.min(depth, 12) + 2) + "em " + margin + latex + "\n";
        }

        private String lines(Notation notation) {
            return Latex.lines(notation, WIDTH).stream()
                    .map(math -> line("$" + math + "$"))
                    .collect(Collectors.joining());
        }

        private static String prose(Prose prose) {
            return Spans.of(
                    prose,
                    Latex::text,
                    code -> "\\texttt{" + Latex.text(code) + "}",
                    notation -> "$" + Latex.math(notation.glyphs()) + "$");
        }

        @Override
        public String visitParagraph(Paragraph paragraph) {
            return line(prose(paragraph.prose()));
        }

        @Override
        public String visitAside(Aside aside) {
            return line("{\\small " + prose(aside.prose()) + "}");
        }

        @Override
        public String visitRuling(Ruling ruling) {
            return line("\\textbf{" + ruling.verdict().word() + "}" + prose(ruling.remark()));
        }

        @Override
        public String visitDisplay(Display display) {
            return lines(display.notation());
        }

        @Override
        public String visitVerbatim(Verbatim verbatim) {
            return verbatim.text()
                    .lines()
                    .map(text -> line("\\texttt{" + Latex.text(text).replace(' ', '~') + "}"))
                    .collect(Collectors.joining());
        }

        @Override
        public String visitOutline(Outline outline) {
            Paragraphs inner = new Paragraphs(depth + 1);
            StringBuilder latex = new StringBuilder();
            for (Derivation item : outline.items()) {
                latex.append(inner.line(prose(item.claim())
                        + (item.rule().isEmpty() ? "" : " \\hfill\\textsc{" + Latex.text(item.rule()) + "}")));
                latex.append(inner.visitOutline(new Outline(item.premises())));
            }
            return latex.toString();
        }

        @Override
        public String visitTable(Table table) {
            String headings = table.headings().isEmpty()
                    ? ""
                    : line("\\emph{"
                            + row(table.headings().stream().map(Prose::of).toList()) + "}");
            return headings + table.rows().stream().map(row -> line(row(row))).collect(Collectors.joining());
        }

        private static String row(List<Prose> entries) {
            return entries.stream().map(Paragraphs::prose).collect(Collectors.joining("\\quad "));
        }

        @Override
        public String visitSteps(Steps steps) {
            Paragraphs inner = new Paragraphs(depth + 1);
            StringBuilder latex = new StringBuilder();
            for (Step step : steps.steps()) {
                latex.append("\\par\\smallskip")
                        .append(line("\\textbf{" + Latex.text(step.title()) + "} "
                                + prose(Prose.of(step.command().shortened(WIDTH)))));
                step.formulas()
                        .forEach((name, formula) -> latex.append(inner.line("\\emph{" + name + "}"))
                                .append(new Paragraphs(depth + 2).lines(formula)));
                latex.append(inner.of(step.notes()));
            }
            return latex.toString();
        }

        @Override
        public String visitFolded(Folded folded) {
            return folded.otherwise() == Folded.Otherwise.LEFT_OUT
                    ? ""
                    : line(Latex.text(folded.title() + ":")) + new Paragraphs(depth + 1).of(folded.blocks());
        }

        @Override
        public String visitPicture(Picture picture) {
            return "";
        }

        @Override
        public String visitProblem(Problem problem) {
            return visitVerbatim(new Verbatim(new TextRenderer(TextStyle.PLAIN).render(List.of(problem))));
        }
    }
}
