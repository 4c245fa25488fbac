package sepl.sl.prover;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.calculus.Calculus;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Model;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Command.While;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.Transform;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.FreshNames;
import sepl.sl.syntax.Inliner;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Printer;
import sepl.sl.syntax.Proc;
import sepl.sl.syntax.Term.Variable;
import sepl.sl.syntax.Transformer;

/** Decides a triple: symbolic execution looks for a proof, and the evaluator for a start from which a run goes wrong. */
public final class Verification {
    /** The steps after which a trial run is given up. */
    public static final int LONGEST_RUN = 100_000;

    private static final int STARTS_TRIED = 4;
    private static final int CALL_DEPTH = 3;
    private static final int TINY_HEAP = 3;
    private static final int TINY_FUEL = 4_000;

    /**
     * What was found.
     *
     * @param outline the command with its assertions, if the proof gives one
     * @param step the step of the user's outline, or the obligation of an invariant, that the counterexample refutes
     * @param doubt for an unknown verdict, the reason
     */
    public record Result(
            Verdict verdict,
            @Nullable Command outline,
            @Nullable Counterexample counterexample,
            @Nullable Prose step,
            String doubt) {}

    private final Judgements judgements;
    private final List<Predicate> shapes;
    private final Budget budget;
    private final Calculus calculus;
    private final Printer printer;
    private @Nullable Command outline;
    private final IdentityHashMap<Model, Counterexample> runs = new IdentityHashMap<>();
    private String doubt = "";

    public Verification(Judgements judgements) {
        this.judgements = judgements;
        this.shapes = judgements.shapes.get();
        this.budget = judgements.budget;
        this.calculus = new Calculus(judgements.fields, budget);
        this.printer = new Printer(judgements.fields, budget);
    }

    public Result verify(Triple triple) {
        if (triple.command().anyCommand(budget, Assert.class::isInstance)) {
            return ofOutline(triple);
        }
        if (triple.command().anyCommand(budget, part -> !part.assertions().isEmpty())) {
            Result quick = decide(triple, 2);
            Result weak = quick.verdict == Verdict.UNKNOWN ? weakInvariant(triple) : quick;
            if (weak != null) {
                return weak;
            }
        }
        return decide(triple, Judgements.ROUNDS);
    }

    /** By Hoare's rules as they stand: each step from the assertion or the invariant before it alone. */
    public Result ofOutline(Triple triple) {
        Result open = null;
        for (Obligations.Obligation step : Obligations.of(triple, printer, budget)) {
            Result result =
                    decide(new Triple(step.pre(), step.command(), step.post(), Set.of()), Judgements.ROUNDS - 2);
            if (result.verdict != Verdict.VALID) {
                Result named =
                        new Result(result.verdict, null, result.counterexample, step.prose(printer), result.doubt);
                if (result.verdict == Verdict.INVALID) {
                    return named;
                }
                open = open == null ? named : open;
            }
        }
        Result whole = open == null && !triple.locals().isEmpty() ? decide(triple, Judgements.ROUNDS) : open;
        return whole == null ? new Result(Verdict.VALID, null, null, null, "") : whole;
    }

    /** A few of the smallest states of the precondition, with a value for each variable that the command reads first. */
    public List<Model> smallestStarts(Triple triple) {
        List<Formula> parts = new ArrayList<>(List.of(triple.pre()));
        Triple.readFirst(triple.command(), new HashSet<>()).stream()
                .sorted()
                .forEach(name -> parts.add(Formulas.defined(new Variable(name))));
        Formula start = Formulas.and(parts);
        Model first = judgements.entails(start, Formulas.FALSE).model();
        return first == null ? List.of() : judgements.models(start, first, STARTS_TRIED);
    }

    private @Nullable Result weakInvariant(Triple triple) {
        for (Obligations.Obligation step : Obligations.of(triple, printer, budget)) {
            Result result = decide(new Triple(step.pre(), step.command(), step.post(), Set.of()), 2);
            if (result.verdict == Verdict.INVALID) {
                String fault = Formulas.same(step.pre(), triple.pre())
                        ? "does not hold at the start of its loop"
                        : "is too weak";
                return new Result(
                        Verdict.UNKNOWN,
                        null,
                        result.counterexample,
                        step.prose(printer),
                        "no run was found that goes wrong, but an invariant " + fault);
            }
        }
        return null;
    }

    private Result decide(Triple triple, int rounds) {
        Set<String> variables = Triple.variables(triple.pre(), triple.command(), triple.post(), calculus, budget);
        List<String> inputs = variables.stream()
                .filter(name -> !triple.locals().contains(name))
                .toList();
        outline = null;
        Judgements.Result result =
                judgements.overStacks(inputs, valueless -> decide(triple, variables, valueless, rounds));
        if (result.model() != null) {
            return new Result(Verdict.INVALID, null, runs.get(result.model()), null, "");
        }
        return result.proof() == null
                ? new Result(Verdict.UNKNOWN, null, null, null, (doubt.isEmpty() ? "" : doubt + "; ") + result.tried())
                : new Result(Verdict.VALID, outline, null, null, "");
    }

    private Judgements.Result decide(Triple triple, Set<String> variables, Set<String> without, int rounds) {
        Set<String> valueless = new HashSet<>(without);
        valueless.addAll(triple.locals());
        List<Proc> callees = triple.callees(budget);
        Formula pre = calculus.raw(triple.pre());
        Formula post = calculus.raw(triple.post());
        Command plain = Inliner.withoutCalls(triple.command(), CALL_DEPTH, new FreshNames(variables), budget);
        Formula wlp = calculus.raw(new Transform(Transformer.WLP, post, plain));
        Theory theory = judgements.theory(Formulas.and(pre, wlp));
        Set<String> read = new FreeVariables(budget).of(Formulas.and(pre, wlp));
        List<String> valued = variables.stream()
                .filter(name -> read.contains(name) && !valueless.contains(name))
                .toList();
        Countermodels starts = new Countermodels(pre, new Not(wlp), valued, valueless, theory, judgements.solver);
        boolean exact = callees.isEmpty() && !triple.command().anyCommand(budget, Assert.class::isInstance);
        Entailment entailment = new Entailment(theory);
        Supplier<Derivation> done = () -> Derivation.leaf("symbolic execution");
        // Most faults show on a tiny heap, and a search for an invariant that is not there takes long.
        Model tiny = starts.search(TINY_HEAP, TINY_FUEL);
        if (tiny == null && triple.command().anyCommand(budget, While.class::isInstance)) {
            tiny = ifItGoesWrong(
                    new Countermodels(pre, Formulas.TRUE, valued, valueless, theory, judgements.solver)
                            .search(TINY_HEAP, TINY_FUEL),
                    triple.command(),
                    post);
        }
        Judgements.Result result = tiny != null
                ? Judgements.Result.invalid(tiny)
                : judgements.race(
                        exact ? starts : starts.neverExhausted(),
                        round -> proves(triple, callees, valueless, round, theory, entailment) ? done : null,
                        Prose::of,
                        rounds);
        Model start = result.model();
        Counterexample counterexample = start == null
                ? null
                : Counterexample.replay(
                        start,
                        triple.command(),
                        post,
                        judgements.fields,
                        new Evaluator(judgements.fields, judgements.solver, budget),
                        budget);
        if (start != null && counterexample != null) {
            runs.put(start, counterexample);
        }
        return start != null && counterexample == null
                ? new Judgements.Result(null, null, "a start that seems to go wrong could not be replayed")
                : result;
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
    private boolean proves(
            Triple triple, List<Proc> callees, Set<String> valueless, int round, Theory theory, Entailment entailment) {
        Verifier verifier = new Verifier(theory, entailment, round, valueless, shapes);
        Command proof = verifier.verify(triple.pre(), triple.command(), triple.post());
        doubt = verifier.doubt();
        for (Proc proc : proof == null ? List.<Proc>of() : callees) {
            Triple own = Triple.of(proc, calculus, budget);
            Verifier inner = new Verifier(theory, entailment, round, own.locals(), shapes);
            if (inner.verify(own.pre(), own.command(), own.post()) == null) {
                doubt = "the contract of `" + proc.name() + "` is not proved: " + inner.doubt();
                return false;
            }
        }
        if (outline == null && proof != null) {
            outline = shorter(proof, triple, new Verifier(theory, entailment, 0, valueless, shapes).coarse());
        }
        return proof != null;
    }

    /** The outline with simpler invariants, if those do as well with little effort. */
    private Command shorter(Command proof, Triple triple, Verifier coarse) {
        if (!triple.command().anyCommand(budget, part -> part instanceof While loop && loop.invariant() == null)) {
            return proof;
        }
        return Objects.requireNonNullElse(coarse.verify(triple.pre(), triple.command(), triple.post()), proof);
    }
}
