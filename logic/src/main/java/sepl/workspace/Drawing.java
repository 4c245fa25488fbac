package sepl.workspace;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Block.Verbatim;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Prose;
import sepl.render.LatexRenderer;
import sepl.render.PictureFormat;
import sepl.render.TextStyle;
import sepl.sl.model.Model;
import sepl.sl.simplify.FormulaGraph;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formulas;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** {@code draw}, {@code dot}, {@code latex}, and {@code to "FILE"} after any statement. */
final class Drawing {
    private final Turn turn;
    private final Cursor in;

    Drawing(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
    }

    Finding draw(Picture.Purpose purpose) {
        if (BlockSyntax.isAt(in)) {
            Finding finding = Blocks.block(turn);
            return finding.pictures().isEmpty() ? finding : Finding.of(new Picture(finding.pictures(), purpose));
        }
        if (Shaping.isAt(turn)) {
            in.skip();
            return new Shaping(turn).shape(purpose);
        }
        if (turn.atModel() && (in.kind(1) == TokenKind.END || in.symbol(1).equals("{"))) {
            Model model = turn.model();
            turn.end();
            return Finding.of(turn.picture(model, purpose));
        }
        if (in.atEnd()) {
            return Finding.of(
                    turn.picture(turn.currentModel("`" + turn.kind + " P`").model(), purpose));
        }
        Formula formula = new Showing(turn).computedFormula();
        Formula cases = Formulas.anyNode(formula, turn.budget, Or.class::isInstance)
                ? turn.calculus().simplified(formula)
                : formula;
        return Finding.of(new Picture(FormulaGraph.of(cases, turn.printer(), turn.budget), purpose));
    }

    /** A formula, program or model gives mathematics alone. Any other statement gives its whole answer. */
    Finding latex() {
        boolean statement = Statements.at(in.tokens(), in.position()) != null
                || BlockSyntax.isAt(in)
                || Shaping.isMembership(turn)
                || new Questions(turn).hasTurnstile();
        List<Block> blocks = (statement ? in.nested(() -> Statements.run(turn)) : new Showing(turn).show()).blocks();
        return Finding.of(new Verbatim(
                !statement && blocks.get(0) instanceof Display display
                        ? LatexRenderer.math(display.notation())
                        : LatexRenderer.render(blocks)));
    }

    /** Runs the statement without its last two tokens, and saves its picture in the file that they name. */
    Finding saving(Supplier<Finding> statement) {
        int name = in.position() + in.remaining() - 1;
        Span place = in.tokens().span(name);
        Path file = turn.script.resolve(in.tokens().text(name));
        String lower = in.tokens().text(name).toLowerCase(Locale.ROOT);
        PictureFormat format = lower.endsWith(".svg")
                ? PictureFormat.SVG
                : lower.endsWith(".dot") ? PictureFormat.DOT : lower.endsWith(".txt") ? PictureFormat.TEXT : null;
        if (format == null) {
            throw new Refusal(
                    "a picture is saved as `.svg`, `.dot` or `.txt`", place, "end the name with one of these");
        }
        Finding finding = in.upTo(name - 1, statement);
        List<Graph> graphs = finding.pictures();
        if (graphs.isEmpty()) {
            throw new Refusal(
                    "this statement has no picture to save",
                    place,
                    "`draw`, `why`, `run`, `trace` and `shape` have one");
        }
        turn.isQuestion = false;
        try {
            Overwriting.picture(
                    file,
                    format,
                    format.write(
                            graphs,
                            turn.session.settings.style(new TextStyle(true, false, TextStyle.PLAIN.width())),
                            turn.budget));
        } catch (Refusal refusal) {
            throw new Refusal(
                    refusal.diagnostic().message(), place, refusal.diagnostic().mend());
        }
        return finding.then(new Aside(Prose.of("saved ", file)));
    }
}
