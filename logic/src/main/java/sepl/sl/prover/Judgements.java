package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Prose;
import sepl.sl.calculus.Calculus;
import sepl.sl.entail.explain.Claims;
import sepl.sl.entail.explain.Valued;
import sepl.sl.eval.machine.WandProver;
import sepl.sl.model.Model;
import sepl.sl.model.Stacks;
import sepl.sl.refute.Countermodels;
import sepl.sl.refute.Descriptions;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.syntax.print.Printer;
import sepl.smt.Solver;

/**
 * Decides entailment and satisfiability, for formulas as the user wrote them and under the stacks in force.
 */
public final class Judgements implements WandProver {
    private static final int MOST_VALUELESS = 8;
    static final int ROUNDS = 7;

    /** A countermodel between list segments that has more cells than this is shown as it is. */
    private static final int LARGEST_SHRUNK = 6;

    private static final int SHRINKING_FUEL = 20_000;

    /** Further models are sought up to so many more cells than the first has. */
    private static final int CELLS_BEYOND_THE_FIRST = 8;

    private static final int FUEL_FOR_A_MODEL = 200_000;

    /** A proof, or a countermodel, or with neither what was tried. */
    public record Result(@Nullable Argument proof, @Nullable Model model, Tried tried) {
        static Result valid(Argument proof) {
            return new Result(proof, null, Tried.NOTHING);
        }

        private int cells() {
            return model == null ? Integer.MAX_VALUE : model.size();
        }

        static Result invalid(Model model) {
            return new Result(null, model, Tried.NOTHING);
        }

        static Result unknown(Tried tried) {
            return new Result(null, null, tried);
        }
    }

    final Fields fields;
    final Solver solver;
    final Budget budget;
    final Stacks stacks;
    final Supplier<List<Predicate>> shapes;
    private final Calculus calculus;
    private final Printer printer;

    public Judgements(Fields fields, Stacks stacks, Solver solver, Budget budget) {
        this(fields, stacks, List::of, solver, budget);
    }

    /** Invariants of loops are inferred in terms of a question's own predicates, and of these shapes. */
    public Judgements(Fields fields, Stacks stacks, Supplier<List<Predicate>> shapes, Solver solver, Budget budget) {
        this.shapes = shapes;
        this.fields = fields;
        this.stacks = stacks;
        this.solver = solver;
        this.budget = budget;
        this.calculus = new Calculus(fields, budget);
        this.printer = new Printer(fields, budget);
    }

    /** Either formula may have {@code wlp} and {@code sp} in it. */
    public Result entails(Formula left, Formula right) {
        return entails(left, right, ROUNDS);
    }

    /** Whether a short search finds a proof under total stacks. It looks for no countermodel. */
    boolean soonProves(Formula left, Formula right) {
        Claims claims = new Claims(Stacks.TOTAL, Set.of(), fields, budget);
        FormulaProver prover = new FormulaProver(
                toolkit(calculus.raw(Formulas.and(left, right))), Set.of(), shapes.get(), claims, calculus, budget);
        return prover.prove(left, right, 0) != null || prover.prove(left, right, 1) != null;
    }

    /** With the effort of the first round alone. */
    public Result briefly(Formula left, Formula right) {
        return entails(left, right, 1);
    }

    /**
     * Both directions, left to right first. Each gets a short try before either gets a long one, and once one has a
     * countermodel the other is left as it is.
     */
    public List<Result> bothWays(Formula first, Formula second) {
        List<Result> results = new ArrayList<>(Collections.nCopies(2, Result.unknown(Tried.NOTHING)));
        for (int rounds : new int[] {1, 3, ROUNDS}) {
            for (int way = 0; way < 2; way++) {
                if (results.get(way).proof == null) {
                    results.set(way, way == 0 ? entails(first, second, rounds) : entails(second, first, rounds));
                    if (results.get(way).model != null || budget.remaining().isZero()) {
                        return results;
                    }
                }
            }
        }
        return results;
    }

    Result entails(Formula left, Formula right, int rounds) {
        List<String> variables = List.copyOf(new FreeVariables(budget).of(calculus.raw(Formulas.and(left, right))));
        return overStacks(
                left,
                variables,
                valueless -> decide(left, right, variables, valueless, rounds),
                () -> Claims.asWritten(left, right, printer));
    }

    /** Asks once for total stacks, and for partial ones again for each set of variables that may lack a value. */
    Result overStacks(
            Formula premise, List<String> all, Function<Set<String>, Result> question, Supplier<Prose> claim) {
        Result total = question.apply(Set.of());
        if (stacks == Stacks.TOTAL) {
            return total;
        }
        List<String> variables = new ArrayList<>(all);
        variables.removeAll(Valued.by(premise, budget));
        int count = Math.min(variables.size(), MOST_VALUELESS);
        Result result = variables.size() > count && total.model == null
                ? Result.unknown(Tried.NOTHING.stoppedBy("there are too many variables to try each without a value"))
                : total;
        List<Result> cases = new ArrayList<>(List.of(total));
        for (int subset = 1; subset < 1 << count && result.cells() > 0; subset++) {
            Result partial = question.apply(BitSet.valueOf(new long[] {subset}).stream()
                    .mapToObj(variables::get)
                    .collect(Collectors.toSet()));
            cases.add(partial);
            boolean worse = result.model == null ? partial.proof == null : partial.cells() < result.cells();
            result = worse ? partial : result;
            if (result.model != null && budget.remaining().isZero()) {
                break;
            }
        }
        if (result.proof == null || cases.size() == 1) {
            return result;
        }
        return Result.valid(() -> FormulaRule.VALUED_OR_NOT.derives(
                claim.get(),
                cases.stream().map(each -> requireNonNull(each.proof).written()).toList()));
    }

    Toolkit toolkit(Formula everything) {
        return new Toolkit(everything, fields, solver, budget);
    }

    private Result decide(Formula left, Formula right, List<String> variables, Set<String> valueless, int rounds) {
        Formula given = calculus.raw(left);
        Formula wanted = calculus.raw(right);
        Toolkit toolkit = toolkit(Formulas.and(given, wanted));
        List<String> valued =
                variables.stream().filter(name -> !valueless.contains(name)).toList();
        Claims claims = new Claims(stacks, valueless, fields, budget);
        FormulaProver prover = new FormulaProver(toolkit, valueless, shapes.get(), claims, calculus, budget);
        Result bySegments = prover.bySegments(given, wanted, valued);
        if (bySegments != null && bySegments.proof != null) {
            return bySegments;
        }
        Countermodels countermodels =
                toolkit.countermodels(new Countermodels.Question(given, new Not(wanted), valued, valueless));
        Model candidate = bySegments == null ? null : countermodels.confirmed(bySegments.model);
        if (candidate != null) {
            Model smaller =
                    candidate.size() > LARGEST_SHRUNK ? null : countermodels.search(candidate.size(), SHRINKING_FUEL);
            return Result.invalid(smaller == null ? candidate : smaller);
        }
        Argument exhaustion = () -> FormulaRule.EXHAUSTION.derives(claims.of(left, right), List.of());
        return new TakingTurns(toolkit, countermodels, round -> prover.prove(left, right, round), exhaustion)
                .decide(rounds);
    }

    /** The wand holds if the model's own description, beside the left side, entails the right. */
    @Override
    public boolean proves(Model model, Wand wand) {
        Set<String> valueless = new HashSet<>(new FreeVariables(budget).of(wand));
        valueless.removeAll(model.stack().keySet());
        Formula left = Formulas.star(Descriptions.exact(model, FreshNames.missing(wand, budget)), wand.left());
        Claims claims = new Claims(Stacks.PARTIAL, valueless, fields, budget);
        FormulaProver prover =
                new FormulaProver(toolkit(Formulas.and(left, wand)), valueless, List.of(), claims, calculus, budget);
        return prover.prove(left, wand.right(), 1) != null;
    }

    /** The smallest models, no two alike up to renaming. Those with different pointers come first. */
    public List<Model> models(Formula formula, Model first, int count) {
        Formula given = calculus.raw(formula);
        List<Model> models = new ArrayList<>(List.of(first));
        List<String> variables = List.copyOf(first.stack().keySet());
        Set<String> valueless = new HashSet<>(new FreeVariables(budget).of(given));
        variables.forEach(valueless::remove);
        for (BiFunction<Model, FreshNames, Formula> describe :
                List.<BiFunction<Model, FreshNames, Formula>>of(Descriptions::pointers, Descriptions::exact)) {
            while (models.size() < count) {
                Formula unseen = new Not(Formulas.or(models.stream()
                        .map(model -> describe.apply(model, FreshNames.missing(given, budget)))
                        .toList()));
                Model next = toolkit(Formulas.and(given, unseen))
                        .countermodels(new Countermodels.Question(given, unseen, variables, valueless))
                        .search(first.size() + CELLS_BEYOND_THE_FIRST, FUEL_FOR_A_MODEL);
                if (next == null) {
                    break;
                }
                models.add(next);
            }
        }
        models.sort(Comparator.comparing(Model::size));
        return models;
    }
}
