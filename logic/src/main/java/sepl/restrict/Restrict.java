package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
import sepl.block.Binder;
import sepl.block.Logic;
import sepl.block.Rejection;
import sepl.block.Request;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Parser;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Derivations;
import sepl.restrict.types.Inference;
import sepl.restrict.types.Variant;
import sepl.text.Lexicon;
import sepl.text.Refusal;

/** A type and effect system for C's {@code restrict} (Foster and Aiken 2001). */
public final class Restrict implements Logic {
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
        return Summary.finding(inference, names);
    }

    /** The verdict is known by now, so running out of time costs only the advice. */
    private static List<Block> advice(Expr.Lines program, Variant variant, Budget budget) {
        return Timeouts.recover(
                () -> variant.laxer().stream()
                        .filter(other -> accepts(program, other, budget))
                        .limit(1)
                        .map(other -> Block.say(other.advice(variant)))
                        .toList(),
                stopped -> List.of());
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
