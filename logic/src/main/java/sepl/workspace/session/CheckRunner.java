package sepl.workspace.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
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
import sepl.text.Span;
import sepl.workspace.exercises.Exercise.Kind;
import sepl.workspace.exercises.OutlineMatcher;
import sepl.workspace.exercises.Reply;
import sepl.workspace.handlers.Engines;
import sepl.workspace.handlers.Evidence;
import sepl.workspace.handlers.VerifyHandler;
import sepl.workspace.statements.ParsedCheck;

/** Runs one check on one answer. */
final class CheckRunner implements ParsedCheck.Visitor<Finding> {
    private static final String ADVICE = "this is neither right nor wrong; try a simpler answer";

    private final Reply reply;
    private final Span text;
    private final StatementRunner runner;
    private final Engines engines;

    /** The text is the check's own, and the runner works among the sheet's definitions. */
    CheckRunner(Reply reply, Span text, StatementRunner runner) {
        this.reply = reply;
        this.text = text;
        this.runner = runner;
        this.engines = runner.engines();
    }

    static Finding wrong(String why) {
        return Finding.of(Verdict.WRONG).remarking(Prose.of(": ", why));
    }

    /** The explanation is of the student's formula alone. */
    @Override
    public Finding visitMeans(ParsedCheck.Means check) {
        Formula solution = check.solution();
        Formula answer = reply.formula();
        List<Judgements.Result> ways = engines.judgements().bothWays(answer, solution);
        for (int way = 0; way < ways.size(); way++) {
            Model model = ways.get(way).model();
            if (model != null) {
                Finding wrong = wrong(
                        way == 0
                                ? "your formula holds on this heap and should not"
                                : "your formula does not hold on this heap and should");
                return Evidence.withModel(engines, wrong, model, answer, true).then(strays(answer, solution));
            }
        }
        return ways.stream()
                .filter(way -> way.proof() == null)
                .findFirst()
                .map(open -> Evidence.unknown(engines, open.tried(), "countermodel", ADVICE))
                .orElse(Finding.of(Verdict.RIGHT));
    }

    private List<Block> strays(Formula answer, Formula solution) {
        FreeVariables free = new FreeVariables(engines.budget());
        Set<String> meant = free.of(engines.calculus().raw(solution));
        return free.of(engines.calculus().raw(answer)).stream()
                .filter(name -> !meant.contains(name)
                        && !Pattern.compile("\\b" + Pattern.quote(name) + "\\b")
                                .matcher(reply.exercise().question())
                                .find())
                .limit(1)
                .map(name -> Block.say("`", name, "` is free in your formula; did you mean `exists ", name, ".`?"))
                .toList();
    }

    @Override
    public Finding visitProves(ParsedCheck.Proves check) {
        Triple triple = check.triple();
        Kind kind = reply.exercise().kind();
        if (kind == Kind.OUTLINE) {
            OutlineMatcher outlines = new OutlineMatcher(engines.printer(), engines.budget());
            String flaw = outlines.flaw(reply.command(), triple.command());
            if (flaw != null) {
                return wrong(flaw);
            }
            triple = new Triple(
                    triple.pre(), outlines.withCallsOf(reply.command(), triple.command()), triple.post(), Set.of());
        }
        TripleJudgements verification = new TripleJudgements(engines.judgements());
        TripleResult result = kind == Kind.OUTLINE || kind == Kind.INVARIANT
                ? verification.ofOutline(triple)
                : verification.verify(triple);
        if (result.verdict() != Verdict.VALID) {
            return new VerifyHandler(engines, false).unproved(result, Verdict.WRONG);
        }
        return kind == Kind.PROGRAM ? ends(triple) : Finding.of(Verdict.RIGHT);
    }

    /** An endless loop meets every triple, so a program must also end from the smallest states of the precondition. */
    private Finding ends(Triple triple) {
        for (Model start : new TripleJudgements(engines.judgements()).smallestStarts(triple)) {
            Outcome outcome = new Interpreter(engines.fields(), engines.budget(), Interpreter.Observer.NONE)
                    .runAtMost(triple.command(), start, Counterexample.LONGEST_RUN);
            if (!(outcome instanceof Outcome.Finished)) {
                Finding finding = outcome instanceof Outcome.Endless
                        ? wrong("your program never ends from this state")
                        : Finding.unknown("your program does not seem to end from this state", ADVICE);
                return Evidence.withModel(engines, finding, start, triple.pre(), false);
            }
        }
        return Finding.of(Verdict.RIGHT);
    }

    /** What the statement shows is the feedback, so {@code why} in a check makes it longer. */
    @Override
    public Finding visitExpects(ParsedCheck.Expects check) {
        Verdict wanted = check.wanted();
        Finding found = runner.run(check.statement());
        Verdict verdict = found.verdict();
        if (verdict == null) {
            throw new Refusal("this statement has no verdict", text, null);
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
        Model subject = check.subject();
        if (subject != null && blocks.stream().noneMatch(Picture.class::isInstance)) {
            blocks.add(engines.picture(subject, Picture.Purpose.EXPLAINING));
        }
        return Finding.of(Verdict.WRONG).withBlocks(blocks);
    }
}
