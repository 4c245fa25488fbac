package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.calculus.Calculus;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Model;
import sepl.sl.model.Outcome;
import sepl.sl.prover.TripleResult.BadInvariant;
import sepl.sl.prover.TripleResult.Executed;
import sepl.sl.prover.TripleResult.Open;
import sepl.sl.prover.TripleResult.Outlined;
import sepl.sl.prover.TripleResult.Refuted;
import sepl.sl.prover.TripleResult.Searched;
import sepl.sl.refute.Counterexample;
import sepl.sl.refute.Countermodels;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.sl.verify.Obligations;
import sepl.sl.verify.SymbolicExecution;
import sepl.sl.verify.Triple;

/** Decides a triple: symbolic execution looks for a proof, and the evaluator for a start from which a run goes wrong. */
public final class TripleJudgements {
    private static final int STARTS_TRIED = 4;
    private static final int CALL_DEPTH = 3;
    private static final int TINY_HEAP = 3;
    private static final int TINY_FUEL = 4_000;
    private static final int QUICK_ROUNDS = 2;
    private static final int ROUNDS_FOR_A_DRAFT = 3;

    private static final Argument EXECUTED = () -> FormulaRule.EXECUTE.derives(Prose.of(), List.of());
    private static final Argument SEARCHED = () -> FormulaRule.EXHAUSTION.derives(Prose.of(), List.of());

    private final Judgements judgements;
    private final List<Predicate> shapes;
    private final Budget budget;
    private final Calculus calculus;
    private final Printer printer;

    /** What the searches for one triple have come upon, over all the stacks that they were given. */
    private static final class Notes {
        final IdentityHashMap<Model, Counterexample> runs = new IdentityHashMap<>();
        final List<Supplier<@Nullable Command>> drafts = new ArrayList<>();
        String obstacle = "";
        boolean searched;

        @Nullable
        Proc unproved;
    }

    public TripleJudgements(Judgements judgements) {
        this.judgements = judgements;
        this.shapes = judgements.shapes.get();
        this.budget = judgements.budget;
        this.calculus = new Calculus(judgements.fields, budget);
        this.printer = new Printer(judgements.fields, budget);
    }

    public TripleResult verify(Triple triple) {
        if (triple.command().anyCommand(budget, Assert.class::isInstance)) {
            return ofOutline(triple);
        }
        Counterexample run = runToAFalseAssertion(triple);
        if (run != null) {
            return new Refuted(run, null);
        }
        if (triple.hasInvariants(budget)) {
            TripleResult quick = decide(triple, QUICK_ROUNDS);
            TripleResult settled = quick instanceof Open ? badInvariant(triple) : quick;
            if (settled != null) {
                return settled;
            }
        }
        return decide(triple, Judgements.ROUNDS);
    }

    /** The search for a start goes by wlp, which ignores the assertions in procedures. A run checks them. */
    private @Nullable Counterexample runToAFalseAssertion(Triple triple) {
        if (Proc.calledBy(triple.command(), budget).stream().noneMatch(proc -> proc.reachesAnAssertion(budget))) {
            return null;
        }
        Evaluator evaluator = new Evaluator(judgements.fields, judgements.solver, budget);
        for (Model start : smallestStarts(triple, 1)) {
            Counterexample run = Counterexample.replay(
                    start, triple.command(), Formulas.TRUE, 0, judgements.fields, evaluator, budget);
            if (run != null && run.outcome() instanceof Outcome.Fault fault && fault.command() instanceof Assert) {
                return run;
            }
        }
        return null;
    }

    /** By Hoare's rules as they stand: each step from the assertion or the invariant before it alone. */
    public TripleResult ofOutline(Triple triple) {
        Open first = null;
        for (Obligations.Obligation step : Obligations.of(triple, printer, budget)) {
            TripleResult result = decide(step.triple(), Judgements.ROUNDS - 2);
            if (result instanceof Refuted refuted) {
                return new Refuted(refuted.run(), step.prose(printer));
            }
            if (first == null && result instanceof Open open) {
                first = new Open(open.tried(), open.mend(), step.prose(printer));
            }
        }
        if (first != null) {
            return first;
        }
        TripleResult whole = triple.locals().isEmpty() ? new Outlined() : decide(triple, Judgements.ROUNDS);
        return whole.verdict() == Verdict.VALID ? new Outlined() : whole;
    }

    public boolean isSoonProved(Triple triple) {
        return decide(triple, 1).verdict() == Verdict.VALID;
    }

    /** Whether {@link #ofOutline} soon proves each step. */
    boolean accepts(Triple outline) {
        for (Obligations.Obligation step : Obligations.of(outline, printer, budget)) {
            if (decide(step.triple(), ROUNDS_FOR_A_DRAFT).verdict() != Verdict.VALID) {
                return false;
            }
        }
        return true;
    }

    /** A few of the smallest states of the precondition, with a value for each variable that the command reads first. */
    public List<Model> smallestStarts(Triple triple) {
        return smallestStarts(triple, Judgements.ROUNDS);
    }

    private List<Model> smallestStarts(Triple triple, int rounds) {
        List<Formula> parts = new ArrayList<>(List.of(triple.pre()));
        Triple.readFirst(triple.command(), new HashSet<>()).stream()
                .sorted()
                .forEach(name -> parts.add(Formulas.defined(new Variable(name))));
        Formula start = Formulas.and(parts);
        Model first = judgements.entails(start, Formulas.FALSE, rounds).model();
        return first == null ? List.of() : judgements.models(start, first, STARTS_TRIED);
    }

    /**
     * The first step that a given invariant fails. Null if none is found, or if a loop starts with more cells than its
     * invariant describes: the steps leave out that frame, so their failure would show nothing.
     */
    public @Nullable BadInvariant badInvariant(Triple triple) {
        for (Obligations.Obligation step : Obligations.of(triple, printer, budget)) {
            if (decide(step.triple(), QUICK_ROUNDS) instanceof Refuted refuted) {
                Triple framed =
                        new Triple(step.pre(), step.command(), Formulas.star(step.post(), Formulas.TRUE), Set.of());
                if (step.entersLoop() && !(decide(framed, QUICK_ROUNDS) instanceof Refuted)) {
                    return null;
                }
                if (Formulas.same(step.pre(), triple.pre()) && !step.entersLoop()) {
                    return null;
                }
                String flaw = Formulas.same(step.pre(), triple.pre())
                        ? "does not hold at the start of its loop"
                        : "is too weak";
                return new BadInvariant(flaw, refuted.run(), step.prose(printer));
            }
        }
        return null;
    }

    private TripleResult decide(Triple triple, int rounds) {
        Set<String> variables = Triple.variables(triple.pre(), triple.command(), triple.post(), calculus, budget);
        List<String> inputs = variables.stream()
                .filter(name -> !triple.locals().contains(name))
                .toList();
        Notes notes = new Notes();
        Judgements.Result result = judgements.overStacks(
                triple.pre(), inputs, valueless -> decide(triple, variables, valueless, rounds, notes), Prose::of);
        if (result.model() != null) {
            return new Refuted(requireNonNull(notes.runs.get(result.model())), null);
        }
        if (result.proof() != null) {
            return notes.searched ? new Searched(notes.obstacle) : new Executed(notes.drafts);
        }
        Tried tried = result.tried();
        return new Open(
                tried.obstacle().isEmpty() ? tried.stoppedBy(notes.obstacle) : tried, mend(triple, notes), null);
    }

    /** What the user could try, of the things that this triple has. */
    private String mend(Triple triple, Notes notes) {
        if (notes.unproved != null) {
            return "see what `verify " + notes.unproved.name() + "` says";
        }
        Command command = triple.command();
        if (command.anyCommand(
                budget,
                part -> part instanceof While loop && loop.invariant() == null && !Inliner.isAssumption(loop))) {
            return "give the loop an invariant, with `invariant {P}` before its `do`";
        }
        if (triple.hasInvariants(budget)) {
            return "strengthen the invariant, or say it in a simpler way";
        }
        boolean overlaps = Formulas.anyNode(
                triple.pre(),
                budget,
                node -> node instanceof And
                        && node.parts().stream()
                                        .filter(part -> Formulas.readsHeap(part, budget))
                                        .count()
                                > 1);
        if (overlaps) {
            return "describe the heap just once in the precondition, with `*` in place of `&&`";
        }
        return command.parts().isEmpty()
                ? "say the precondition or the postcondition in a simpler way"
                : "put assertions between the commands, to find the step that is hard";
    }

    private Judgements.Result decide(
            Triple triple, Set<String> variables, Set<String> without, int rounds, Notes notes) {
        Set<String> valueless = new HashSet<>(without);
        valueless.addAll(triple.locals());
        List<Proc> callees = Proc.calledBy(triple.command(), budget);
        Formula pre = calculus.raw(triple.pre());
        Formula post = calculus.raw(triple.post());
        Command plain = Inliner.withoutCalls(triple.command(), CALL_DEPTH, new FreshNames(variables), budget);
        Formula wlp = calculus.raw(new Transform(Transformer.WLP, post, plain));
        Toolkit toolkit = judgements.toolkit(Formulas.and(pre, wlp));
        Set<String> read = new FreeVariables(budget).of(Formulas.and(pre, wlp));
        List<String> valued = variables.stream()
                .filter(name -> read.contains(name) && !valueless.contains(name))
                .toList();
        Countermodels starts = toolkit.countermodels(new Countermodels.Question(pre, new Not(wlp), valued, valueless));
        // Most faults show on a tiny heap, and a search for an invariant that is not there takes long.
        Model tiny = starts.search(TINY_HEAP, TINY_FUEL);
        if (tiny == null && triple.command().anyCommand(budget, While.class::isInstance)) {
            Countermodels any =
                    toolkit.countermodels(new Countermodels.Question(pre, Formulas.TRUE, valued, valueless));
            tiny = ifItGoesWrong(any.search(TINY_HEAP, TINY_FUEL), triple.command(), post);
        }
        Triple own = new Triple(triple.pre(), triple.command(), triple.post(), valueless);
        // The wlp has every wrong run only if it has not left out a call or an assertion.
        boolean exact = callees.isEmpty() && !triple.command().anyCommand(budget, Assert.class::isInstance);
        TakingTurns turns = new TakingTurns(
                toolkit,
                starts,
                round -> proves(own, callees, toolkit, round, notes) ? EXECUTED : null,
                exact ? SEARCHED : null);
        Judgements.Result result = tiny == null ? turns.decide(rounds) : Judgements.Result.invalid(tiny);
        notes.searched |= SEARCHED.equals(result.proof());
        Model start = result.model();
        if (start == null) {
            return result;
        }
        Evaluator evaluator = new Evaluator(judgements.fields, judgements.solver, budget);
        Counterexample run = Counterexample.replay(start, triple.command(), post, judgements.fields, evaluator, budget);
        if (run == null) {
            return Judgements.Result.unknown(
                    Tried.NOTHING.stoppedBy("a start that seems to go wrong could not be replayed"));
        }
        notes.runs.put(start, run);
        return result;
    }

    /** A run goes round a loop many more times than a search can. */
    private @Nullable Model ifItGoesWrong(@Nullable Model start, Command command, Formula post) {
        Evaluator evaluator = new Evaluator(judgements.fields, judgements.solver, budget);
        return start == null
                        || Counterexample.replay(start, command, post, 0, judgements.fields, evaluator, budget) == null
                ? null
                : start;
    }

    /** Each contract is used on trust in the others' bodies, which is sound once all of them have been proved. */
    private boolean proves(Triple triple, List<Proc> callees, Toolkit toolkit, int round, Notes notes) {
        SymbolicExecution execution = toolkit.execution(triple, shapes, round);
        notes.unproved = null;
        String obstacle = execution.obstacle();
        if (obstacle != null) {
            notes.obstacle = obstacle;
            return false;
        }
        for (Proc proc : callees) {
            obstacle = toolkit.execution(Triple.of(proc, calculus, budget), shapes, round)
                    .obstacle();
            if (obstacle != null) {
                notes.obstacle = "the contract of `" + proc.name() + "` is not proved: " + obstacle;
                notes.unproved = proc;
                return false;
            }
        }
        if (notes.drafts.isEmpty()) {
            if (triple.command().anyCommand(budget, part -> part instanceof While loop && loop.invariant() == null)) {
                notes.drafts.add(() -> {
                    SymbolicExecution coarse = toolkit.coarseExecution(triple, shapes);
                    return coarse.obstacle() == null ? coarse.outline(toolkit.raising()) : null;
                });
            }
            notes.drafts.add(() -> execution.outline(toolkit.raising()));
            notes.drafts.add(() -> execution.unsimplifiedOutline(toolkit.raising()));
        }
        return true;
    }
}
