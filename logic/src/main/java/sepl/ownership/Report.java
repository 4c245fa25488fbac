package sepl.ownership;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.document.Verdict;
import sepl.ownership.horn.Clauses;
import sepl.ownership.horn.Question;
import sepl.ownership.horn.Refinements;
import sepl.ownership.horn.Types;
import sepl.ownership.shares.Demands;
import sepl.ownership.shares.ShareSolver;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Syntax;
import sepl.smt.Race;
import sepl.text.Limits;

/** Turns what the {@link Checker} found into a verdict and its explanation. */
final class Report {
    private static final int MOST_IN_A_CONFLICT = 12;
    private static final int BLAMING_ROUNDS = 3;

    /** A longer program gets the paper's notation only when that is asked for. */
    private static final int FEW_STATEMENTS = 20;

    private final Program program;
    private final Question question;
    private final boolean why;
    private final Budget budget;

    Report(Program program, Question question, boolean why, Budget budget) {
        this.program = program;
        this.question = question;
        this.why = why;
        this.budget = budget;
    }

    Finding of(Checker.Result result) {
        if (result instanceof Checker.Safe safe) {
            return Finding.of(Verdict.SAFE).then(optional(own -> typing(safe, own)));
        }
        if (result instanceof Checker.Unsafe unsafe) {
            return Finding.of(Verdict.UNSAFE).then(new Runs(program, budget).replay(unsafe.run(), why));
        }
        if (result instanceof Checker.FalseAlias alias) {
            return Finding.of(Verdict.REJECTED)
                    .remarking(Prose.of(": a proof must trust each `alias`, and one is false"))
                    .then(new Runs(program, budget).replay(alias.run(), why));
        }
        if (result instanceof Checker.Conflict conflict) {
            return Finding.of(Verdict.REJECTED)
                    .remarking(Prose.of(": no shares meet all these demands"))
                    .then(optional(own -> List.of(conflict(conflict.demands(), own))))
                    .then(annotations(true))
                    .then(why ? Workings.constraints(conflict.demands(), List.of()) : List.of());
        }
        if (result instanceof Checker.Late late) {
            return Finding.unknown(
                    Timeouts.reason(late.stopped()) + " while " + late.stage(),
                    "allow more with " + Timeouts.longer(late.stopped()));
        }
        return unproved((Checker.Unproved) result);
    }

    private List<Block> optional(Race.Entrant<List<Block>> work) {
        return optional(budget, work);
    }

    private static List<Block> optional(Budget budget, Race.Entrant<List<Block>> work) {
        List<Block> blocks = Timeouts.withinHalf(budget, work);
        return blocks == null
                ? List.of(Block.say(
                        "There was no time to show more, or the solver failed; allow more time with `:set timeout`."))
                : blocks;
    }

    private List<Block> typing(Checker.Safe safe, Budget own) {
        Demands demands = safe.support().demands();
        List<String> fractions = ShareSolver.fractions(safe.support(), own);
        Refinements refinements =
                new Refinements(program, safe.support(), safe.typing(), Limits.SHOWN + Limits.SHOWN / 2, own);
        List<Block> blocks = new ArrayList<>(new Listing(program, demands, fractions, refinements, why).blocks());
        if (why || question.paper() || program.all(Instruction.Mark.class).size() <= FEW_STATEMENTS) {
            blocks.addAll(optional(own, half -> paperTypes(safe, fractions, half)));
        }
        if (safe.typing().encoding().depth() > 0) {
            blocks.add(callSites());
        }
        if (!program.all(Instruction.Alias.class).isEmpty()) {
            blocks.add(Block.say("The proof trusts each `alias`. No run that was tried breaks one."));
        }
        List<Graph> graphs = ShareGraph.of(program, demands, fractions);
        if (!graphs.isEmpty()) {
            boolean small =
                    graphs.stream().mapToInt(graph -> graph.nodes().size()).sum() <= 10;
            blocks.add(new Block.Picture(
                    graphs, small || why ? Block.Picture.Purpose.EXPLAINING : Block.Picture.Purpose.EXTRA));
        }
        if (why) {
            blocks.addAll(Workings.constraints(demands, fractions));
            blocks.addAll(
                    Workings.clauses(safe.typing().clauses(), safe.typing().solution()));
        }
        return blocks;
    }

    private List<Block> paperTypes(Checker.Safe safe, List<String> fractions, Budget own) {
        Types types = new Types(program, safe.support(), safe.typing(), fractions, PaperTypes.MOST, own);
        List<Block> blocks = new ArrayList<>(PaperTypes.blocks(program, types));
        if (types.mentionOldContents()) {
            blocks.add(Block.say(
                    "The paper has no `old`, and relies on calling contexts; see that with `ownership(paper)`."));
        }
        return blocks;
    }

    private Block callSites() {
        String calls = program.all(Instruction.Call.class).stream()
                .sorted(Comparator.comparingInt(Instruction.Call::label))
                .limit(Limits.SHOWN)
                .map(call -> call.label() + " for " + Syntax.place(call))
                .collect(Collectors.joining(", "));
        return Block.say(
                "`site` is the label of the call that is running, `site2` that of the one that made it, and so on; ",
                Notation.of(Symbol.CONTEXT),
                " is the string of them all. The labels are " + calls + ".");
    }

    private Block conflict(Demands demands, Budget own) {
        List<Derivation> lines = new ArrayList<>();
        List<Instruction> causes = ShareSolver.conflict(demands, own);
        causes.stream()
                .limit(MOST_IN_A_CONFLICT)
                .map(cause -> Derivation.leaf(
                        "line ",
                        cause.span().line(),
                        ": ",
                        Syntax.EXCERPTS.quoted(cause.span()),
                        " ",
                        Rules.demand(cause, program)))
                .distinct()
                .forEach(lines::add);
        if (causes.size() > MOST_IN_A_CONFLICT) {
            lines.add(Derivation.leaf("and ", causes.size() - MOST_IN_A_CONFLICT, " more"));
        }
        return new Block.Outline(lines);
    }

    private Finding unproved(Checker.Unproved result) {
        Clauses clauses = result.portfolio().fullest();
        Instruction nonlinear = clauses.approximated();
        if (nonlinear != null) {
            return Finding.unknown(
                    Syntax.place(nonlinear) + " is not linear, and what linear arithmetic knows of it gave no proof",
                    "no failing run was found; make one side a constant, or write it as a recursive function");
        }
        Instruction goal = Timeouts.withinHalf(budget, own -> result.portfolio().blame(BLAMING_ROUNDS, own));
        Finding finding = Finding.of(Verdict.REJECTED)
                .remarking(Prose.of(": there are shares, but no refinements that prove it"))
                .then(new Block.Outline(
                        List.of(Derivation.leaf(goal == null ? "some check does not follow" : blamed(goal)))));
        Support support = result.support();
        finding = finding.then(optional(own -> blindReads(support)));
        Integer deeper = clauses.isDeep() || question.paper()
                ? Timeouts.withinHalf(budget, own -> new Mends(program, question, own).deeper(support))
                : null;
        finding = deeper == null
                ? finding.then(annotations(false))
                : finding.then(Block.say(
                        "With `ownership(",
                        question.paper() ? "paper, " : "",
                        "k = ",
                        deeper,
                        ")` it is safe: a refinement must tell more calls apart."));
        if (!why) {
            return finding;
        }
        return finding.then(optional(own -> {
                    List<String> fractions = ShareSolver.fractions(support, own);
                    List<Block> blocks =
                            new ArrayList<>(new Listing(program, support.demands(), fractions, null, true).blocks());
                    blocks.addAll(Workings.constraints(support.demands(), fractions));
                    return blocks;
                }))
                .then(Workings.clauses(clauses, null));
    }

    private static String blamed(Instruction goal) {
        if (goal instanceof Instruction.Assert) {
            return Syntax.place(goal) + " does not follow from the types";
        }
        if (goal instanceof Instruction.Fail) {
            return "the types do not show that " + Syntax.place(goal) + " is never reached";
        }
        boolean bounds = goal instanceof Instruction.Index
                || goal instanceof Instruction.Update
                || goal instanceof Instruction.MkArray;
        return "the types do not show that " + Syntax.place(goal)
                + (bounds ? " is within bounds" : " never follows null");
    }

    /** The reads that learn nothing, which are the usual cause. */
    private static List<Block> blindReads(Support support) {
        List<Derivation> lines = support.blindReads().stream()
                .map(read -> Derivation.leaf(
                        "line ",
                        read.span().line(),
                        ": ",
                        Syntax.EXCERPTS.quoted(read.span()),
                        " reads through `",
                        read.operands().get(0).name(),
                        "`, whose share can only be 0, so nothing is known of the value"))
                .distinct()
                .limit(3)
                .toList();
        return lines.isEmpty() ? List.of() : List.of(new Block.Outline(lines));
    }

    private List<Block> annotations(boolean conflict) {
        Mends.Mend mend = Timeouts.withinHalf(budget, own -> new Mends(program, question, own).annotations(conflict));
        if (mend == null) {
            return List.of(Block.say("No failing run was found, so the program may still be right."));
        }
        List<Derivation> lines = mend.annotations().stream()
                .sorted(Comparator.comparingInt(each -> each.after().span().end()))
                .map(each -> Derivation.leaf(
                        "`alias(",
                        each.alias().variable().name(),
                        " = ",
                        each.alias().route().text(),
                        ")` ",
                        position(each.after())))
                .toList();
        boolean one = lines.size() == 1;
        return List.of(
                Block.say(mend.proves() ? "It is safe if you add" : "The conflict ends if you add"),
                new Block.Outline(lines),
                Block.say(
                        one ? "That held" : "Those held",
                        " in every run tried. A proof trusts an annotation, so make sure."));
    }

    private static String position(Instruction.Mark mark) {
        String text = Syntax.place(mark);
        return switch (mark.point()) {
            case ENTRY -> "at the start of " + text;
            case THEN -> "at the start of the `then` branch of " + text;
            case ELSE -> "at the start of the `else` branch of " + text;
            case BINDING -> "first in the body of " + text;
            case RESULT -> "after " + text + " (keep its value with `let`, if that is used)";
            case JOIN -> "after both branches of " + text;
            case STATEMENT -> "after " + text;
        };
    }
}
