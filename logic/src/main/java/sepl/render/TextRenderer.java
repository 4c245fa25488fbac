package sepl.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Answer;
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
import sepl.document.Verdict;

/** Writes answers as text for a terminal, a pipe or a file. */
public final class TextRenderer {
    private static final int NARROWEST = 30;

    private final TextStyle style;
    private final Ink ink;
    private final Budget budget;
    private boolean excused;

    public TextRenderer(TextStyle style) {
        this(style, Budget.unlimited());
    }

    /** Once the budget is used up, one line says so, and pictures are left out. */
    public TextRenderer(TextStyle style, Budget budget) {
        this.budget = budget;
        this.style = style;
        this.ink = new Ink(style);
    }

    /** Whole lines, each with its line end. */
    public String render(Answer answer) {
        return render(answer.finding().blocks());
    }

    public String render(List<Block> blocks) {
        StringBuilder text = new StringBuilder();
        for (String line : new Lines(style.width()).of(blocks)) {
            text.append(line).append('\n');
        }
        return text.toString();
    }

    /** The lines of blocks, for a given width. */
    private final class Lines implements Block.Visitor<List<String>> {
        private final int width;

        Lines(int width) {
            this.width = Math.max(NARROWEST, width);
        }

        List<String> of(List<Block> blocks) {
            List<String> lines = new ArrayList<>();
            boolean belowPicture = false;
            for (int i = 0; i < blocks.size(); i++) {
                Block block = blocks.get(i);
                List<String> own = block.accept(this);
                boolean introducesPicture =
                        block instanceof Paragraph && i + 1 < blocks.size() && blocks.get(i + 1) instanceof Picture;
                if (belowPicture && (introducesPicture || block instanceof Outline)) {
                    lines.add("");
                }
                belowPicture = block instanceof Picture && !own.isEmpty();
                if (block instanceof Picture picture
                        && picture.purpose() == Picture.Purpose.EXPLAINING
                        && !own.isEmpty()) {
                    lines.add("");
                }
                lines.addAll(own);
            }
            return lines;
        }

        @Override
        public List<String> visitParagraph(Paragraph paragraph) {
            return ink.wrapped(paragraph.prose(), width, "");
        }

        @Override
        public List<String> visitAside(Aside aside) {
            Ink plain = new Ink(new TextStyle(style.unicode(), false, width));
            return List.of(ink.paint(Ink.Colour.FAINT, plain.prose(aside.prose())));
        }

        @Override
        public List<String> visitRuling(Ruling ruling) {
            Verdict verdict = ruling.verdict();
            Ink.Colour colour = verdict == Verdict.UNKNOWN
                    ? Ink.Colour.UNSURE
                    : verdict.isAffirmative() ? Ink.Colour.GOOD : Ink.Colour.BAD;
            return List.of(ink.paint(colour, verdict.word()) + ink.prose(ruling.remark()));
        }

        @Override
        public List<String> visitDisplay(Display display) {
            return ink.lines(display.notation(), width);
        }

        @Override
        public List<String> visitVerbatim(Verbatim verbatim) {
            return Characters.inert(verbatim.text()).lines().toList();
        }

        @Override
        public List<String> visitOutline(Outline outline) {
            List<String> lines = new ArrayList<>();
            for (Derivation item : outline.items()) {
                addItem(item, "  ", lines);
            }
            return lines;
        }

        private void addItem(Derivation item, String margin, List<String> lines) {
            Prose claim = item.rule().isEmpty() ? item.claim() : Prose.of(item.claim(), " [" + item.rule() + "]");
            for (String line : ink.wrapped(claim, Math.max(NARROWEST, width - margin.length()), "    ")) {
                lines.add(margin + line);
            }
            for (Derivation premise : item.premises()) {
                addItem(premise, margin + "  ", lines);
            }
        }

        /** Every column but the last is as wide as its widest entry. The last takes what is left, and wraps. */
        @Override
        public List<String> visitTable(Table table) {
            List<List<Prose>> rows = new ArrayList<>(table.rows());
            if (!table.headings().isEmpty()) {
                rows.add(0, table.headings().stream().map(Prose::of).toList());
            }
            int last = rows.isEmpty() ? 0 : rows.get(0).size() - 1;
            int[] widths = new int[last];
            for (List<Prose> row : rows) {
                Arrays.setAll(widths, i -> Math.max(widths[i], Ink.width(ink.prose(row.get(i))) + 2));
            }
            List<String> lines = new ArrayList<>();
            for (List<Prose> row : rows) {
                StringBuilder start = new StringBuilder("  ");
                for (int i = 0; i < last; i++) {
                    String entry = ink.prose(row.get(i));
                    start.append(entry).append(" ".repeat(widths[i] - Ink.width(entry)));
                }
                int left = Math.max(NARROWEST, width - Ink.width(start.toString()));
                lines.addAll(beside(start.toString(), ink.wrapped(row.get(last), left, "")));
            }
            lines.replaceAll(String::stripTrailing);
            return lines;
        }

        @Override
        public List<String> visitSteps(Steps steps) {
            List<String> lines = new ArrayList<>();
            List<Prose> explained = List.of();
            for (Step step : steps.steps()) {
                String place = steps.steps().size() == 1 && steps.total() > 1 ? " of " + steps.total() : "";
                String rule = step.rule().isEmpty() ? "" : step.rule() + ": ";
                String title = ink.paint(Ink.Colour.STRONG, step.number() + place + ". " + rule);
                lines.addAll(beside(title, ink.lines(step.command(), width - Ink.width(title))));
                Notation program = step.program();
                if (!place.isEmpty() && program != null) {
                    lines.addAll(beside("   ", ink.lines(program, width - 5)));
                }
                for (Prose meaning : step.legend()) {
                    if (!explained.contains(meaning)) {
                        lines.addAll(beside("   ", ink.wrapped(meaning, width - 3, "  ")));
                    }
                }
                explained = step.legend();
                step.formulas()
                        .forEach((name, formula) ->
                                lines.addAll(beside(label(name), ink.lines(formula, width - Ink.width(label(name))))));
                if (!step.rewrites().isEmpty()) {
                    String label = label("by");
                    Prose names = Prose.of(String.join(", ", step.rewrites()));
                    lines.addAll(beside(label, ink.wrapped(names, width - Ink.width(label), "")));
                }
                lines.addAll(beside("   ", new Lines(width - 3).of(StepNotes.shown(step, style, PictureFormat.TEXT))));
            }
            return lines;
        }

        @Override
        public List<String> visitFolded(Folded folded) {
            if (folded.otherwise() == Folded.Otherwise.LEFT_OUT) {
                return List.of();
            }
            List<String> lines = new ArrayList<>(Block.say(folded.title() + ":").accept(this));
            lines.addAll(beside("  ", new Lines(width - 2).of(folded.blocks())));
            return lines;
        }

        @Override
        public List<String> visitPicture(Picture picture) {
            PictureFormat format = style.format(picture, PictureFormat.TEXT);
            if (format == null || excused) {
                return List.of();
            }
            try {
                return format.write(picture.graphs(), style.withWidth(width), budget)
                        .lines()
                        .toList();
            } catch (Stopped stopped) {
                excused = true;
                return List.of(PictureFormat.excuse(stopped));
            }
        }

        private String label(String name) {
            return "   " + ink.paint(Ink.Colour.FAINT, name) + " ".repeat(12 - name.length());
        }

        @Override
        public List<String> visitProblem(Problem problem) {
            boolean error = problem.severity() == Problem.Severity.ERROR;
            Ink.Colour colour = error ? Ink.Colour.BAD : Ink.Colour.UNSURE;
            List<String> lines = new ArrayList<>();
            lines.add(ink.paint(colour, error ? "error" : "warning") + ": " + Characters.inert(problem.message()));
            String mend = problem.mend() == null ? "" : Characters.inert(problem.mend());
            Problem.Place place = problem.place();
            if (place == null) {
                lines.addAll(mend.isEmpty() ? List.of() : List.of("  " + mend));
                return lines;
            }
            String number = " " + place.line() + " ";
            String gutter = ink.paint(Ink.Colour.MARGIN, " ".repeat(number.length()) + "|");
            String before = Characters.inert(place.before());
            lines.add(" ".repeat(number.length() - 1) + ink.paint(Ink.Colour.MARGIN, "--> ")
                    + Characters.inert(place.file()) + ":" + place.line() + ":" + place.column());
            lines.add(gutter);
            lines.add(ink.paint(Ink.Colour.MARGIN, number + "|") + " " + before
                    + Characters.inert(place.text() + place.after()));
            String carets = "^".repeat(Math.max(1, Characters.width(place.text())));
            String pointer = " ".repeat(1 + Characters.width(before)) + ink.paint(colour, carets);
            boolean fits = Ink.width(gutter + pointer) + 1 + Characters.width(mend) <= width;
            lines.add(gutter + pointer + (fits && !mend.isEmpty() ? " " + mend : ""));
            lines.addAll(fits || mend.isEmpty() ? List.of() : beside(gutter + " ", List.of(mend)));
            return lines;
        }
    }

    /** The lines with a label before the first, and as much space before the others. */
    private static List<String> beside(String label, List<String> lines) {
        List<String> all = new ArrayList<>();
        String margin = " ".repeat(Ink.width(label));
        for (String line : lines) {
            all.add((all.isEmpty() ? label : margin) + line);
        }
        return all;
    }
}
