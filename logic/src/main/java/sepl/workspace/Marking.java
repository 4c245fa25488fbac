package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Block.Ruling;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.Outcome;
import sepl.sl.prover.Judgements;
import sepl.sl.prover.TripleJudgements;
import sepl.sl.prover.TripleResult;
import sepl.sl.refute.Counterexample;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.verify.Triple;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.workspace.Exercise.Check;
import sepl.workspace.Exercise.Kind;

/** Judges an answer by its meaning. It is right if it passes every check, and wrong if it fails one. */
final class Marking {
    private static final String ADVICE = "this is neither right nor wrong; try a simpler answer";

    private final Reply reply;
    private final Check check;

    /** Reads the check, among the sheet's names and {@code answer}. */
    private final Turn turn;

    private Marking(Reply reply, Check check, Turn turn) {
        this.reply = reply;
        this.check = check;
        this.turn = turn;
    }

    static Finding of(Reply reply, Turn turn) {
        Exercise exercise = reply.exercise();
        if (reply.isBlank()) {
            return Finding.of(Verdict.BLANK)
                    .remarking(Prose.of(": write ", exercise.wanted(), " in place of the dots"));
        }
        if (!reply.shortcut().isEmpty()) {
            return wrong("your answer uses " + reply.shortcut() + ", which this exercise forbids");
        }
        turn.isQuestion = true;
        Finding result = Finding.of(Verdict.RIGHT);
        for (Check check : exercise.checks()) {
            Finding found = check(reply, check, turn, Marking::judge);
            if (found.verdict() == Verdict.WRONG) {
                return check.otherwise().isEmpty() ? found : explained(found, check.otherwise());
            }
            result = result.verdict() == Verdict.RIGHT ? found : result;
        }
        return result;
    }

    /** Refuses a check that cannot be read. One around a piece of code can be read only with that piece. */
    static void tryChecks(Exercise exercise, Turn turn) {
        for (Check check : exercise.kind() == Kind.CODE ? List.<Check>of() : exercise.checks()) {
            check(Reply.dummy(exercise, turn.place, turn.budget), check, turn, Marking::run);
        }
    }

    private static Finding check(Reply reply, Check check, Turn outer, Function<Marking, Finding> work) {
        Session scope = reply.exercise().scope();
        Entry value = reply.value();
        Session session = new Session(
                scope.settings,
                scope.definitions.snapshot(Stream.ofNullable(value).toList()));
        Span text = check.text();
        if (value == null) {
            String filled = Reply.HOLE.matcher(text.text()).replaceAll(Matcher.quoteReplacement(piece(reply.text())));
            text = new Source("your answer in its place", filled).span(0, filled.length());
        }
        try (Turn inner = outer.inner(session, text)) {
            return work.apply(new Marking(reply, check, inner));
        }
    }

    /** A comment at its end must not reach into the check. */
    private static String piece(Span code) {
        String text = code.text().strip();
        return text.contains("//") || text.contains("#") ? text + "\n" : text;
    }

    /** An error that points into the sheet is not shown, since it would quote the solution. */
    private Finding judge() {
        try {
            return run();
        } catch (Refusal refusal) {
            Span place = refusal.diagnostic().place();
            if (place != null && place.source().equals(check.text().source())) {
                throw new Refusal(
                        "the sheet cannot check this answer: " + refusal.getMessage(),
                        "if your answer is " + reply.exercise().wanted() + " as asked, tell the sheet's author");
            }
            throw refusal;
        }
    }

    private Finding run() {
        return switch (check.test()) {
            case MEANS -> means();
            case PROVES -> proves();
            case EXPECT -> expect();
        };
    }

    private static Finding wrong(String why) {
        return Finding.of(Verdict.WRONG).remarking(Prose.of(": ", why));
    }

    private static Finding explained(Finding wrong, String words) {
        List<Block> blocks = new ArrayList<>(wrong.blocks());
        blocks.add(1, Block.say(words));
        return wrong.withBlocks(blocks);
    }

    /** The explanation is of the student's formula alone. */
    private Finding means() {
        Formula solution = turn.lastFormula();
        Formula answer = reply.formula();
        List<Judgements.Result> ways = turn.judgements().bothWays(answer, solution);
        for (int way = 0; way < ways.size(); way++) {
            Model model = ways.get(way).model();
            if (model != null) {
                Finding wrong = wrong(
                        way == 0
                                ? "your formula holds on this heap and should not"
                                : "your formula does not hold on this heap and should");
                return new Judging(turn, true).withModel(wrong, model, answer).then(strays(answer, solution));
            }
        }
        return ways.stream()
                .filter(way -> way.proof() == null)
                .findFirst()
                .map(open -> Judging.unknown(turn, open.tried(), "countermodel", ADVICE))
                .orElse(Finding.of(Verdict.RIGHT));
    }

    private List<Block> strays(Formula answer, Formula solution) {
        FreeVariables free = new FreeVariables(turn.budget);
        Set<String> meant = free.of(turn.calculus().raw(solution));
        return free.of(turn.calculus().raw(answer)).stream()
                .filter(name -> !meant.contains(name)
                        && !Pattern.compile("\\b" + Pattern.quote(name) + "\\b")
                                .matcher(reply.exercise().question())
                                .find())
                .limit(1)
                .map(name -> Block.say("`", name, "` is free in your formula; did you mean `exists ", name, ".`?"))
                .toList();
    }

    private Finding proves() {
        Verifying verifying = new Verifying(turn, false);
        Triple triple = verifying.triple();
        turn.end();
        Kind kind = reply.exercise().kind();
        if (kind == Kind.OUTLINE) {
            Outlines outlines = new Outlines(turn.printer(), turn.budget);
            String flaw = outlines.flaw(reply.command(), triple.command());
            if (flaw != null) {
                return wrong(flaw);
            }
            triple = new Triple(
                    triple.pre(), outlines.withCallsOf(reply.command(), triple.command()), triple.post(), Set.of());
        }
        TripleJudgements verification = new TripleJudgements(turn.judgements());
        TripleResult result = kind == Kind.OUTLINE || kind == Kind.INVARIANT
                ? verification.ofOutline(triple)
                : verification.verify(triple);
        if (result.verdict() != Verdict.VALID) {
            return verifying.unproved(result, Verdict.WRONG);
        }
        return kind == Kind.PROGRAM ? ends(triple) : Finding.of(Verdict.RIGHT);
    }

    /** An endless loop meets every triple, so a program must also end from the smallest states of the precondition. */
    private Finding ends(Triple triple) {
        for (Model start : new TripleJudgements(turn.judgements()).smallestStarts(triple)) {
            Outcome outcome = new Interpreter(turn.fields(), turn.budget, Interpreter.Observer.NONE)
                    .runAtMost(triple.command(), start, Counterexample.LONGEST_RUN);
            if (!(outcome instanceof Outcome.Finished)) {
                Finding finding = outcome instanceof Outcome.Endless
                        ? wrong("your program never ends from this state")
                        : Finding.unknown("your program does not seem to end from this state", ADVICE);
                return new Judging(turn, false).withModel(finding, start, triple.pre());
            }
        }
        return Finding.of(Verdict.RIGHT);
    }

    /** What the statement shows is the feedback, so {@code why} in a check makes it longer. */
    private Finding expect() {
        Verdict wanted = Expectation.verdict(turn.in);
        Finding found = Statements.run(turn);
        Verdict verdict = found.verdict();
        if (verdict == null) {
            throw new Refusal("this statement has no verdict", check.text(), null);
        }
        if (verdict == wanted) {
            return Finding.of(Verdict.RIGHT);
        }
        if (verdict == Verdict.UNKNOWN) {
            return found;
        }
        List<Block> blocks = new ArrayList<>();
        for (Block block : found.blocks()) {
            if (block instanceof Ruling ruling) {
                blocks.add(
                        0,
                        new Ruling(
                                Verdict.WRONG,
                                Prose.of(
                                        ": with your answer the verdict is ",
                                        verdict.word(),
                                        ruling.remark(),
                                        ", and should be ",
                                        wanted.word())));
            } else {
                blocks.add(block);
            }
        }
        return Finding.of(Verdict.WRONG).withBlocks(blocks).then(subject(blocks));
    }

    /** The model that the check is about, if nothing has drawn it yet. */
    private List<Block> subject(List<Block> shown) {
        turn.in.moveTo(0);
        Expectation.verdict(turn.in);
        if (!turn.atModel() || shown.stream().anyMatch(Picture.class::isInstance)) {
            return List.of();
        }
        return List.of(turn.picture(turn.model(), Picture.Purpose.EXPLAINING));
    }
}
