package sepl.workspace;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelParser;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.present.Presentation;
import sepl.sl.shape.translate.ShapeFinder;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.text.Cursor;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** {@code shape P}, {@code steps shape P} and {@code M in shape P}. */
final class Shaping {
    private static final int CASES_IN_A_STEP = 4;
    private static final Duration GRACE = Duration.ofSeconds(1);

    private final Turn turn;
    private final Cursor in;

    Shaping(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
    }

    /** Whether {@code shape P} comes next. A definition of that name is meant where its arguments could follow. */
    static boolean isAt(Turn turn) {
        Cursor in = turn.in;
        return Statements.at(in.tokens(), in.position()) == Statements.Word.SHAPE
                && in.kind(1) != TokenKind.END
                && !(in.symbol(1).equals("(") && turn.session.definitions.has(in.text()));
    }

    /** Whether the rest of the statement is {@code M in shape P}. */
    static boolean isMembership(Turn turn) {
        Tokens tokens = turn.in.tokens();
        int at = turn.in.position();
        if (ModelParser.startsLiteral(tokens, at)) {
            while (tokens.is(at + 1, "{") && tokens.partner(at + 1) > at) {
                at = tokens.partner(at + 1) + 1;
            }
        } else {
            at++;
        }
        return tokens.isWord(at, "in") && tokens.isWord(at + 1, "shape");
    }

    static ShapeFinder shapes(Turn turn) {
        return new ShapeFinder(turn.fields(), turn.session.settings.numbers(), turn.budget);
    }

    static String moreTime(Turn turn) {
        return "allow more with " + Timeouts.longer(turn.session.settings.timeout);
    }

    static void warnOfCoarseness(Turn turn) {
        turn.warn("time ran out, so this is a coarser graph: it has all the states, and more", null, moreTime(turn));
    }

    /** A coarse graph comes when the time is all but used, and gets a moment of its own to be shown. */
    private Presentation presentation(ShapeFinder.Result<Shape> result) {
        return new Presentation(result.value(), turn.fields(), false, result.coarse() ? Budget.of(GRACE) : turn.budget);
    }

    Finding shape(Picture.Purpose purpose) {
        ShapeFinder.Result<Shape> result = shapes(turn).of(turn.lastFormula());
        Presentation shown = presentation(result);
        if (result.coarse()) {
            warnOfCoarseness(turn);
        }
        if (purpose == Picture.Purpose.SOURCE) {
            return Finding.of(new Picture(shown.pictures(Presentation.MOST_DRAWN), purpose));
        }
        if (result.value().isBottom()) {
            return Finding.of(Verdict.BOTTOM)
                    .remarking(Prose.of(": no state satisfies the formula"))
                    .then(new Picture(shown.pictures(1), Picture.Purpose.EXTRA));
        }
        return Finding.of()
                .then(shown.cases(Presentation.MOST_DRAWN, purpose))
                .then(Block.say("A state that fits the shape need not satisfy the formula."));
    }

    Finding membership() {
        turn.begin("in");
        Model model = turn.model();
        in.skip();
        in.skip();
        Formula formula = turn.lastFormula();
        turn.isQuestion = true;
        ShapeFinder.Result<Shape> result = shapes(turn).of(formula);
        Finding finding = presentation(result).membership(model);
        return result.coarse() && finding.verdict() == Verdict.TRUE
                ? Finding.unknown(
                        "time ran out, and the model is in a coarser graph, which has more states", moreTime(turn))
                : finding;
    }

    /** The stages by which the graph is built, each drawn when it is asked for. */
    Stepping.Series series() {
        in.skip();
        ShapeFinder.Result<ShapeFinder.History> result = shapes(turn).steps(turn.lastFormula());
        if (result.coarse()) {
            warnOfCoarseness(turn);
        }
        List<ShapeFinder.Stage> stages = result.value().stages();
        int omitted = result.value().omitted();
        Fields fields = turn.fields();
        return new Stepping.Series(
                Block.say("from the parts of the formula to the whole"), stages.size(), (now, index) -> {
                    ShapeFinder.Stage stage = stages.get(index);
                    boolean last = index + 1 == stages.size();
                    Presentation shown = new Presentation(stage.shape(), fields, false, now.budget);
                    List<Block> notes = new ArrayList<>();
                    notes.addAll(
                            last && omitted > 0
                                    ? List.of(Block.say("after ", Spelling.count(omitted, "more step"), ":"))
                                    : List.of());
                    notes.addAll(stage.note().isEmpty() ? List.of() : List.of(Block.say(stage.note(), ":")));
                    notes.addAll(
                            shown.cases(last ? Presentation.MOST_DRAWN : CASES_IN_A_STEP, Picture.Purpose.REQUESTED));
                    return new Step(index + 1, stage.rule(), stage.subject(), null, null, null, List.of(), notes);
                });
    }
}
