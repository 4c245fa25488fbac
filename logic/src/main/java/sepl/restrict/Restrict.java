package sepl.restrict;

import java.util.List;
import java.util.stream.Stream;
import sepl.block.Binder;
import sepl.block.Logic;
import sepl.block.Rejection;
import sepl.block.Request;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Lexicon;
import sepl.text.Refusal;
import sepl.text.Spelling;

/** A type and effect system for C's {@code restrict} (Foster and Aiken 2001). */
public final class Restrict implements Logic {
    private static final int MOST_ROWS = 40;

    @Override
    public String name() {
        return "restrict";
    }

    @Override
    public String extension() {
        return ".restrict";
    }

    @Override
    public Lexicon lexicon() {
        return Syntax.LEXICON;
    }

    @Override
    public Finding answer(Request request) {
        Variant variant = Variant.of(request.options());
        if (request.mode() == Request.Mode.VERIFY) {
            throw new Refusal(
                    "`restrict` programs have no assertions to verify",
                    "leave out `verify` to check the program, or write `why`, `run` or `trace`");
        }
        Expr.Sequence program = Parser.read(request.read(Syntax.LEXICON));
        try {
            return switch (request.mode()) {
                case RUN, TRACE, STEPS -> Runs.answer(program, variant, request);
                case WHY ->
                    Finding.of(Verdict.ACCEPTED)
                            .then(new Block.Outline(List.of(
                                    Derivations.of(program, Inference.derive(program, variant, request.budget())))));
                default -> summary(program, Inference.check(program, variant, request.budget()));
            };
        } catch (Rejection rejection) {
            return rejection.finding(Syntax.EXCERPTS).then(advice(program, variant, request.budget()));
        }
    }

    private static Finding summary(Expr.Sequence program, Inference inference) {
        TypePrinter printer = new TypePrinter(inference);
        List<Binder> names = program.lines().stream()
                .flatMap(line -> Stream.ofNullable(line.name()))
                .toList();
        List<List<Prose>> rows = names.stream()
                .limit(MOST_ROWS)
                .map(name -> List.of(Prose.of(name.notation()), printer.of(name)))
                .toList();
        Inference.Judgement whole = inference.judgement(program);
        int more = names.size() - rows.size();
        return Finding.of(Verdict.ACCEPTED)
                .remarking(Prose.of(" with type ", printer.type(whole.type()), " and effect ", printer.effect(whole)))
                .then(rows.isEmpty() ? List.of() : List.of(new Block.Table(List.of(), rows)))
                .then(more == 0 ? List.of() : List.of(Block.say("and ", Spelling.count(more, "more name"))));
    }

    /** The verdict is known by now, so running out of time costs only the advice. */
    private static List<Block> advice(Expr program, Variant variant, Budget budget) {
        try {
            return variant.laxer().stream()
                    .filter(other -> accepts(program, other, budget))
                    .limit(1)
                    .map(other -> Block.say(other.advice(variant)))
                    .toList();
        } catch (Stopped stopped) {
            if (stopped.reason() == Stopped.Cause.INTERRUPT) {
                throw stopped;
            }
            return List.of();
        }
    }

    static boolean accepts(Expr program, Variant variant, Budget budget) {
        try {
            Inference.check(program, variant, budget);
            return true;
        } catch (Rejection rejection) {
            return false;
        }
    }
}
