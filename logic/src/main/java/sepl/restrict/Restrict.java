package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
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
        try {
            return switch (request.mode()) {
                case RUN, TRACE, STEPS -> Runs.answer(read(request), variant, request);
                case WHY -> derivation(read(request), variant, request.budget());
                default -> summary(request, variant);
            };
        } catch (Rejection rejection) {
            // A syntax error in a later line comes first.
            Expr.Sequence program = read(request);
            return rejection.finding(Syntax.EXCERPTS).then(advice(program, variant, request.budget()));
        }
    }

    private static Expr.Sequence read(Request request) {
        return Parser.read(request.read(Syntax.LEXICON));
    }

    private static Finding derivation(Expr program, Variant variant, Budget budget) {
        return Finding.of(Verdict.ACCEPTED)
                .then(new Block.Outline(List.of(Derivations.of(program, Inference.derive(program, variant, budget)))));
    }

    /** Each line is checked as it is read, since the tree of a long program would outweigh its constraints. */
    private static Finding summary(Request request, Variant variant) {
        List<Binder> names = new ArrayList<>();
        Expr.Lines program = next -> Parser.read(request.read(Syntax.LEXICON), next.andThen(line -> {
            if (line.name() != null) {
                names.add(line.name());
            }
        }));
        Inference inference = Inference.check(program, variant, request.budget());
        TypePrinter printer = new TypePrinter(inference);
        List<List<Prose>> rows = names.stream()
                .limit(MOST_ROWS)
                .map(name -> List.of(Prose.of(name.notation()), printer.of(name)))
                .toList();
        Inference.Judgement whole = inference.whole();
        int more = names.size() - rows.size();
        return Finding.of(Verdict.ACCEPTED)
                .remarking(Prose.of(" with type ", printer.type(whole.type()), " and effect ", printer.effect(whole)))
                .then(rows.isEmpty() ? List.of() : List.of(new Block.Table(List.of(), rows)))
                .then(more == 0 ? List.of() : List.of(Block.say("and ", Spelling.count(more, "more name"))));
    }

    /** The verdict is known by now, so running out of time costs only the advice. */
    private static List<Block> advice(Expr.Lines program, Variant variant, Budget budget) {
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

    static boolean accepts(Expr.Lines program, Variant variant, Budget budget) {
        try {
            Inference.check(program, variant, budget);
            return true;
        } catch (Rejection rejection) {
            return false;
        }
    }
}
