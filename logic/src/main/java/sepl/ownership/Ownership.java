package sepl.ownership;

import java.math.BigDecimal;
import java.util.Objects;
import sepl.block.Logic;
import sepl.block.Options;
import sepl.block.Request;
import sepl.budget.Stopped;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.ownership.run.Run;
import sepl.ownership.syntax.Parser;
import sepl.ownership.syntax.Program;
import sepl.text.Diagnostic;
import sepl.text.Lexicon;
import sepl.text.Refusal;
import sepl.text.Span;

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
        return Parser.LEXICON;
    }

    @Override
    public Finding answer(Request request) {
        if (request.mode() == Request.Mode.STEPS) {
            throw new Refusal("`steps` is not for `ownership`", "write `why` for the typing, or `trace` for a run");
        }
        Options options = request.options();
        options.allow("k", "nulls", "seed");
        int depth = options.number("k", 1, DEEPEST_CONTEXT);
        int seed = options.number("seed", 0, Integer.MAX_VALUE - 1);
        boolean nulls = options.has("nulls");
        Program program = Parser.read(request.read(lexicon()));
        Finding finding = switch (request.mode()) {
            case RUN, TRACE -> new Runs(program, request.budget()).run(seed, request.mode() == Request.Mode.TRACE);
            default -> check(program, depth, nulls, request);
        };
        return finding.after(program.warnings().stream().map(Ownership::warning).toList());
    }

    private static Finding check(Program program, int depth, boolean nulls, Request request) {
        Checker checker = new Checker(program, depth, nulls);
        Checker.Result result;
        try {
            result = checker.check(request.budget());
        } catch (Stopped stopped) {
            if (stopped.reason() == Stopped.Cause.INTERRUPT) {
                throw stopped;
            }
            BigDecimal seconds = BigDecimal.valueOf(stopped.allowance().toMillis(), 3);
            return Finding.unknown(
                    "time ran out after " + plain(seconds) + " s while " + checker.stage(),
                    "allow more with `:set timeout " + plain(seconds.multiply(BigDecimal.valueOf(6))) + "`");
        }
        Finding finding =
                new Report(program, depth, nulls, request.mode() == Request.Mode.WHY, request.budget()).of(result);
        Run throughNull = checker.throughNull();
        return result instanceof Checker.Safe && throughNull != null
                ? finding.then(warning(new Diagnostic(
                        "some run follows null here, and `safe` speaks only of runs that do not",
                        throughNull.last().span(),
                        "see that run with `ownership(nulls)`")))
                : finding;
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }

    private static Block warning(Diagnostic diagnostic) {
        Span place = Objects.requireNonNull(diagnostic.place());
        String message = Parser.EXCERPTS.quoted(place) + " at line " + place.line() + ": " + diagnostic.message();
        return new Problem(Problem.Severity.WARNING, message, null, diagnostic.mend());
    }
}
