package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import sepl.block.Binder;
import sepl.block.Logic;
import sepl.block.Rejection;
import sepl.block.Request;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.restrict.c.CReader;
import sepl.restrict.c.CSyntax;
import sepl.restrict.locks.LockCheck;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Parser;
import sepl.restrict.syntax.Program;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Derivations;
import sepl.restrict.types.Inference;
import sepl.restrict.types.Variant;
import sepl.text.Cursor;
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
        Cursor in = request.read(Syntax.LEXICON);
        Supplier<Program> program = reader(request, in);
        try {
            return switch (request.mode()) {
                case RUN, TRACE, STEPS -> Runs.answer(program.get(), variant, request);
                case WHY -> derivation(program.get(), variant, request.budget());
                default -> summary(in, program, variant);
            };
        } catch (Rejection rejection) {
            // A syntax error in a later line comes first.
            Program whole = program.get();
            return rejection.finding(Syntax.EXCERPTS).then(advice(whole, variant, request.budget()));
        }
    }

    /** Reads the whole program when it is first asked for, in the notation that it is in. */
    private static Supplier<Program> reader(Request request, Cursor in) {
        if (CSyntax.isC(in)) {
            Program program = CReader.read(request.read(CSyntax.LEXICON));
            return () -> program;
        }
        return () -> Program.of(Parser.read(new Cursor(in.tokens(), request.budget())));
    }

    private static Finding derivation(Program program, Variant variant, Budget budget) {
        refuseObjections(program);
        Inference inference = Inference.derive(program.body(), variant, budget);
        Function<Expr.Locking, String> locks = locking -> "";
        List<String> notes = new ArrayList<>(program.assumptions());
        if (inference.usesLocks()) {
            LockCheck check = LockCheck.of(program.body(), program.inC(), budget);
            locks = check::describe;
            notes.add(0, check.summary());
        }
        return Finding.of(Verdict.ACCEPTED)
                .then(new Block.Outline(List.of(Derivations.of(program.body(), inference, locks))))
                .then(notes.stream().map(Block::say).toList());
    }

    /** Outside C, each line is checked as it is read, since the tree of a long program would outweigh its constraints. */
    private static Finding summary(Cursor in, Supplier<Program> whole, Variant variant) {
        List<String> notes = new ArrayList<>();
        Expr.Lines lines;
        if (CSyntax.isC(in)) {
            refuseObjections(whole.get());
            notes.addAll(whole.get().assumptions());
            lines = whole.get().body();
        } else {
            lines = next -> Parser.read(in, next);
        }
        List<Binder> names = new ArrayList<>();
        Expr.Lines program = next -> lines.forEach(next.andThen(line -> {
            if (line.name() != null && !line.name().name().equals(Syntax.TEMPORARY)) {
                names.add(line.name());
            }
        }));
        Inference inference = Inference.check(program, variant, in.budget());
        if (inference.usesLocks()) {
            Program read = whole.get();
            notes.add(0, LockCheck.of(read.body(), read.inC(), in.budget()).summary());
        }
        return Summary.finding(inference, names)
                .then(notes.stream().map(Block::say).toList());
    }

    private static void refuseObjections(Program program) {
        if (!program.objections().isEmpty()) {
            throw program.objections().get(0);
        }
    }

    /** The verdict is known by now, so running out of time costs only the advice. */
    private static List<Block> advice(Program program, Variant variant, Budget budget) {
        return Timeouts.recover(
                () -> variant.laxer().stream()
                        .filter(other -> accepts(program, other, budget))
                        .limit(1)
                        .map(other -> Block.say(other.advice(variant)))
                        .toList(),
                stopped -> List.of());
    }

    static boolean accepts(Program program, Variant variant, Budget budget) {
        try {
            refuseObjections(program);
            if (Inference.check(program.body(), variant, budget).usesLocks()) {
                LockCheck.of(program.body(), program.inC(), budget);
            }
            return true;
        } catch (Rejection rejection) {
            return false;
        }
    }
}
