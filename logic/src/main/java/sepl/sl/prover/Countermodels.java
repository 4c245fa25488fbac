package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.Evaluator;
import sepl.sl.eval.ModelSearch;
import sepl.sl.model.Model;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formulas;
import sepl.smt.Solver;

/** Looks for the smallest model of two formulas, a little further at each call. The first one gives the heaps to try. */
final class Countermodels {
    private static final int MOST_CELLS = 40;

    private final Formula whole;
    private final List<ModelSearch> searches = new ArrayList<>();
    private final Supplier<ModelSearch> bySmallModel;
    private final @Nullable ModelSearch amongSmallIntegers;
    private final Evaluator evaluator;
    private final Supplier<Stream<@Nullable Model>> large;
    private final boolean recursive;
    private int cells;
    private boolean none;
    private boolean conclusive = true;

    Countermodels(
            Formula given, Formula rest, List<String> variables, Set<String> valueless, Theory theory, Solver solver) {
        this.whole = Formulas.and(given, rest);
        this.evaluator = new Evaluator(theory.fields, solver, theory.budget);
        this.recursive = Formulas.anyNode(
                whole, theory.budget, node -> node instanceof Call call && theory.isRecursive(call.predicate()));
        Generators generators = new Generators(theory);
        Formula source = given instanceof And ? tightest(given.parts(), theory) : given;
        Formula generator = generators.of(source, Lowering.withoutValues(valueless));
        Formula check = generators.isExact() && Formulas.same(source, given) && valueless.isEmpty() ? rest : whole;
        searches.add(new ModelSearch(variables, generator, check, theory.fields, solver, theory.budget));
        Formula narrowed = new SmallIntegers(whole, theory.budget).narrow(check, variables);
        this.amongSmallIntegers = narrowed == null
                ? null
                : new ModelSearch(variables, generator, narrowed, theory.fields, solver, theory.budget);
        this.large = () -> theory.lowering.cases(source, Lowering.withoutValues(valueless)).stream()
                .map(each -> new LargeModels(theory, solver).guess(each, variables));
        this.bySmallModel =
                () -> new ModelSearch(variables, Formulas.TRUE, whole, theory.fields, solver, theory.budget);
    }

    /** The pure conjuncts, and of the others the one that says most of the heap. */
    private static Formula tightest(List<Formula> parts, Theory theory) {
        List<Formula> kept = new ArrayList<>();
        Formula best = null;
        int bestScore = -1;
        for (Formula part : parts) {
            List<Formula> atoms = theory.lowering.cases(part, Map.of()).stream()
                    .flatMap(each -> each.heap().atoms().stream())
                    .toList();
            boolean vague = atoms.stream()
                    .anyMatch(atom -> Formulas.isTrue(atom)
                            || (atom instanceof Call call && theory.rules(call.predicate()) == null));
            boolean finite = atoms.stream().noneMatch(Call.class::isInstance);
            int score = (vague ? 0 : finite ? 2000 : 1000)
                    + (int) atoms.stream()
                            .filter(atom -> !theory.sources(atom).isEmpty())
                            .count();
            if (!atoms.isEmpty() && atoms.stream().allMatch(Formulas::isTrue)) {
                kept.add(part);
            } else if (score > bestScore) {
                best = part;
                bestScore = score;
            }
        }
        kept.addAll(best == null ? List.of() : List.of(best));
        return Formulas.and(kept);
    }

    /** Whether it has shown that there is no model. */
    boolean isExhausted() {
        return none && conclusive;
    }

    /** For a formula whose models are only some of those that are sought. */
    Countermodels neverExhausted() {
        conclusive = false;
        return this;
    }

    /** All smaller heaps have been searched. */
    int cellsSearched() {
        return cells;
    }

    /** Tries sizes up to the given one, each for so many steps. A model is confirmed by the evaluator. */
    @Nullable
    Model search(int most, long fuel) {
        while (!none && cells <= Math.min(most, MOST_CELLS)) {
            Model small = withSmallIntegers(cells, fuel);
            if (small != null) {
                return small;
            }
            ModelSearch.Outcome outcome = searches.get(0).upTo(cells, fuel);
            Model model = outcome.model();
            if (model != null) {
                return confirmed(model);
            }
            if (!outcome.finished()) {
                return null;
            }
            none = outcome.exhaustive();
            cells++;
        }
        return null;
    }

    private @Nullable Model withSmallIntegers(int size, long fuel) {
        Model model = amongSmallIntegers == null
                ? null
                : amongSmallIntegers.upTo(size, fuel).model();
        return model == null ? null : confirmed(model);
    }

    /** Tries larger heaps at once. What it finds may not be the smallest. */
    @Nullable
    Model leap(int size, long fuel) {
        ModelSearch.Outcome outcome = searches.get(0).upTo(size, fuel);
        none |= outcome.exhaustive();
        Model model = outcome.model();
        return model == null ? withSmallIntegers(size, fuel) : confirmed(model);
    }

    /** Tries the heap that the formula's counters ask for, if that is a large one. */
    @Nullable
    Model counted() {
        return large.get()
                .filter(model -> model != null && confirmed(model) != null)
                .min(Comparator.comparing(Model::size))
                .orElse(null);
    }

    /** Tries every heap up to the small-model bound, if the formula has one. */
    void exhaust(long fuel) {
        if (searches.size() == 1) {
            searches.add(bySmallModel.get());
        } else if (recursive) {
            return;
        }
        none |= searches.get(1).upTo(ModelSearch.ANY_SIZE, fuel).exhaustive();
    }

    @Nullable
    Model confirmed(Model model) {
        return evaluator.evaluate(model, whole).is(true) ? model : null;
    }
}
