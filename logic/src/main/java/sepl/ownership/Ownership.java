package sepl.ownership;

import sepl.block.Logic;
import sepl.block.Options;
import sepl.block.Problems;
import sepl.block.Request;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.ownership.horn.Question;
import sepl.ownership.run.Run;
import sepl.ownership.syntax.Parser;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Syntax;
import sepl.text.Diagnostic;
import sepl.text.Lexicon;
import sepl.text.Refusal;

/** Ownership refinement types: ConSORT (Toman, Siqi, Suenaga, Igarashi and Kobayashi 2020). */
public final class Ownership implements Logic {
    private static final int DEEPEST_CONTEXT = 8;

    @Override
    public String name() {
        return "ownership";
    }

    @Override
    public String extension() {
        return ".imp";
    }

    @Override
    public Lexicon lexicon() {
        return Syntax.LEXICON;
    }

    @Override
    public Finding answer(Request request) {
        if (request.mode() == Request.Mode.STEPS) {
            throw new Refusal("`steps` is not for `ownership`", "write `why` for the typing, or `trace` for a run");
        }
        Options options = request.options();
        options.allow("k", "nulls", "paper", "seed");
        int depth = options.number("k", 1, DEEPEST_CONTEXT);
        int seed = options.number("seed", 0, Integer.MAX_VALUE - 1);
        Question question = new Question(depth, options.has("nulls"), options.has("paper"));
        Program program = Parser.read(request.read(lexicon()));
        Finding finding = switch (request.mode()) {
            case RUN, TRACE -> new Runs(program, request.budget()).run(seed, request.mode() == Request.Mode.TRACE);
            default -> check(program, question, request);
        };
        return finding.after(program.warnings().stream().map(Ownership::warning).toList());
    }

    private static Finding check(Program program, Question question, Request request) {
        Checker checker = new Checker(program, question);
        Checker.Result result = checker.check(request.budget());
        Finding finding =
                new Report(program, question, request.mode() == Request.Mode.WHY, request.budget()).of(result);
        Run throughNull = checker.throughNull();
        return result instanceof Checker.Safe && throughNull != null ? finding.then(followsNull(throughNull)) : finding;
    }

    private static Block followsNull(Run run) {
        return warning(new Diagnostic(
                "some run follows null here, and `safe` speaks only of runs that do not",
                run.last().span(),
                "see that run with `ownership(nulls)`"));
    }

    private static Block warning(Diagnostic diagnostic) {
        return Problems.of(Problem.Severity.WARNING, diagnostic);
    }
}
