package sepl.ownership;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import sepl.block.Rest;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.document.Verdict;
import sepl.ownership.run.Chooser;
import sepl.ownership.run.Frame;
import sepl.ownership.run.Interpreter;
import sepl.ownership.run.Run;
import sepl.ownership.run.Sampling;
import sepl.ownership.run.Value;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Syntax;
import sepl.ownership.syntax.Variable;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Runs as a reader sees them: the answers to {@code run} and {@code trace}, and the evidence for {@code unsafe}. */
final class Runs {
    private static final int LAST_STEPS = 25;
    private static final int MOST_CHOICES = 12;

    private final Program program;
    private final Budget budget;

    Runs(Program program, Budget budget) {
        this.program = program;
        this.budget = budget;
    }

    Finding run(int seed, boolean traced) {
        Diary diary = new Diary(program, 0, traced ? Limits.SHOWN : 0, true);
        Run run = Interpreter.run(program, Chooser.seeded(seed), Long.MAX_VALUE, diary, budget);
        Finding finding = switch (run.ending()) {
            case RETURNED -> Finding.of(Verdict.OK).then(outline(run, "the result is " + result(run)));
            case NO_CHOICE ->
                Finding.unknown(
                        Syntax.place(run.last()) + " has no integer that meets its conditions",
                        "loosen them, or choose anew with `ownership(seed = " + (seed + 1) + ")`");
            case TOO_LARGE, UNFINISHED ->
                Finding.unknown(
                        "at " + Syntax.place(run.last())
                                + " the run passed a limit: a million calls deep, 10 million cells or a million digits",
                        "it may never end; without `run`, sepl checks all runs at once");
            default -> Finding.of(Verdict.FAULT).then(outline(run, failure(run)));
        };
        if (!traced) {
            return finding.then(heap(run, Block.Picture.Purpose.EXTRA));
        }
        List<Step> steps = new ArrayList<>();
        for (Diary.Entry entry : diary.entries()) {
            List<Block> notes = new ArrayList<>(List.of(
                    Block.say("line ", entry.span().line(), entry.effect().isEmpty() ? "" : ": ", entry.effect())));
            notes.addAll(entry.picture());
            steps.add(new Step(
                    steps.size() + 1,
                    "",
                    Notation.word(Glyph.Role.KEYWORD, entry.text()),
                    null,
                    null,
                    null,
                    List.of(),
                    notes));
        }
        return finding.after(Rest.counted(diary.count() - steps.size(), "step"))
                .after(steps.isEmpty() ? List.<Block>of() : List.of(new Block.Steps(steps, steps.size())));
    }

    private static String result(Run run) {
        return run.frame().get(((Instruction.Return) run.last()).value()).text();
    }

    /** Runs the same choices again from the start, and shows that run. It must end as the first did. */
    List<Block> replay(Run found, boolean whole) {
        Run small = new Sampling(program, budget).shrunk(found);
        Diary counter = new Diary(program, 0, 0, false);
        Interpreter.run(program, Chooser.of(small.values()), small.steps(), counter, budget);
        long skipped = Math.max(0, counter.count() - (whole ? Limits.SHOWN : LAST_STEPS));
        Diary diary = new Diary(program, skipped, Long.MAX_VALUE, false);
        Run run = Interpreter.run(program, Chooser.of(small.values()), small.steps(), diary, budget);
        if (run.ending() != found.ending()) {
            throw new IllegalStateException("a failing run did not fail again");
        }
        List<Block> blocks = new ArrayList<>(List.of(outline(run, failure(run))));
        int least = diary.entries().stream().mapToInt(Diary.Entry::depth).min().orElse(0);
        List<List<Prose>> rows = new ArrayList<>();
        for (Diary.Entry entry : diary.entries()) {
            String indent = "  ".repeat(Math.min(5, entry.depth() - least));
            rows.add(List.of(
                    Prose.of(entry.span().line()),
                    Prose.of(Notation.word(Glyph.Role.KEYWORD, indent + entry.text())),
                    Prose.of(entry.effect())));
        }
        if (!rows.isEmpty()) {
            blocks.add(Block.say(
                    skipped == 0
                            ? "The run up to there:"
                            : "The run up to there, after " + Spelling.count(skipped, "earlier step") + ":"));
            blocks.add(new Block.Table(List.of("line", "statement", "effect"), rows));
        }
        blocks.addAll(heap(run, Block.Picture.Purpose.EXPLAINING));
        return blocks;
    }

    private static List<Block> heap(Run run, Block.Picture.Purpose purpose) {
        return Pictures.of(run.frame(), run.frame().mark().scope(), purpose);
    }

    private static Block outline(Run run, String ending) {
        List<Derivation> lines = new ArrayList<>(List.of(Derivation.leaf(ending)));
        if (!run.choices().isEmpty()) {
            int more = run.choices().size() - MOST_CHOICES;
            lines.add(Derivation.leaf(run.choices().stream()
                    .limit(MOST_CHOICES)
                    .map(choice -> new Value.Int(choice.value(), null).text() + " at line "
                            + choice.chooser().span().line())
                    .collect(Collectors.joining(
                            ", ", "`_` chose ", more > 0 ? ", and " + Spelling.grouped(more) + " more" : ""))));
        }
        return new Block.Outline(lines);
    }

    private static String failure(Run run) {
        Instruction last = run.last();
        Frame frame = run.frame();
        List<Variable> operands = last.operands();
        if (run.ending() == Run.Ending.NULL) {
            return Syntax.place(last) + " follows null";
        }
        if (last instanceof Instruction.Alias alias) {
            Value other = Objects.requireNonNull(frame.follow(alias.route()));
            return Syntax.place(last) + " is false: one side is "
                    + frame.get(alias.variable()).text() + " and the other " + other.text();
        }
        if (last instanceof Instruction.MkArray array) {
            return Syntax.place(last) + " has the negative length "
                    + frame.get(array.length()).text();
        }
        if (run.ending() == Run.Ending.BOUNDS) {
            return Syntax.place(last) + " is out of bounds: the index is "
                    + frame.get(operands.get(1)).text() + " and the length "
                    + ((Value.Array) frame.get(operands.get(0))).length().text();
        }
        List<Variable> compared = last instanceof Instruction.Assert claim ? claim.compared() : List.of();
        List<String> values = compared.stream()
                .filter(operand -> !operand.name().equals(frame.get(operand).text()))
                .map(operand ->
                        "`" + operand.name() + "` is " + frame.get(operand).text())
                .distinct()
                .toList();
        return Syntax.place(last)
                + (values.isEmpty() ? " is reached, and fails" : " fails: " + Spelling.list(values, "and"));
    }
}
