package sepl.sl.refute;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.entail.lists.ListLikePredicates;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PredicateFacts;
import sepl.sl.eval.Evaluator;
import sepl.sl.eval.ModelSearch;
import sepl.sl.heap.Case;
import sepl.sl.heap.Environment;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formulas;
import sepl.smt.Solver;

/** Looks for the smallest model of two formulas, a little further at each call. The first one gives the heaps to try. */
public final class Countermodels {
    private static final int MOST_CELLS = 40;

    /**
     * What is sought: a model of both formulas.
     *
     * @param variables those that it gives a value
     * @param valueless those that it gives none
     */
    public record Question(Formula given, Formula rest, List<String> variables, Set<String> valueless) {}

    /** How tightly a formula pins down the heap, the least first. */
    private enum Tightness {
        VAGUE,
        RECURSIVE,
        FINITE
    }

    private final Question question;
    private final PredicateRules rules;
    private final Fields fields;
    private final Solver solver;
    private final Budget budget;
    private final Formula whole;
    private final Formula source;
    private final Evaluator evaluator;
    private final ModelSearch bySize;
    private final @Nullable ModelSearch amongSmallIntegers;
    private final boolean recursive;
    private @Nullable ModelSearch bySmallModel;
    private int cells;
    private boolean none;

    public Countermodels(
            Question question, PredicateRules rules, BasePairs basePairs, Fields fields, Solver solver, Budget budget) {
        this.question = question;
        this.rules = rules;
        this.fields = fields;
        this.solver = solver;
        this.budget = budget;
        this.whole = Formulas.and(question.given, question.rest);
        this.evaluator = new Evaluator(fields, solver, budget);
        this.recursive = Formulas.anyNode(
                whole, budget, node -> node instanceof Call call && rules.isRecursive(call.predicate()));
        this.source = question.given instanceof And ? tightest(question.given.parts(), basePairs) : question.given;
        Generators generators = new Generators(rules, fields);
        Formula generator = generators.of(sourceCases());
        boolean givenHolds =
                generators.isExact() && Formulas.same(source, question.given) && question.valueless.isEmpty();
        Formula check = givenHolds ? question.rest : whole;
        this.bySize = searching(generator, check);
        Formula narrowed = new SmallIntegers(whole, budget).narrow(check, question.variables);
        this.amongSmallIntegers = narrowed == null ? null : searching(generator, narrowed);
    }

    private List<Case> sourceCases() {
        return rules.lowering().cases(source, Environment.lacking(question.valueless));
    }

    private ModelSearch searching(Formula generator, Formula check) {
        return new ModelSearch(question.variables, generator, check, fields, solver, budget);
    }

    /** The pure conjuncts, and of the others the one that says most of the heap. */
    private Formula tightest(List<Formula> conjuncts, BasePairs basePairs) {
        record Candidate(Formula formula, Tightness tightness, long sources) {}
        List<Formula> kept = new ArrayList<>();
        List<Candidate> spatial = new ArrayList<>();
        for (Formula conjunct : conjuncts) {
            SymbolicHeap all = rules.lowering().cases(conjunct, Environment.EMPTY).stream()
                    .map(Case::heap)
                    .reduce(SymbolicHeap.EMPTY, SymbolicHeap::star);
            if (all.isPure()) {
                kept.add(conjunct);
            } else {
                long sources = all.chunks().stream()
                        .filter(chunk -> !basePairs.sources(chunk).isEmpty())
                        .count();
                spatial.add(new Candidate(conjunct, tightness(all), sources));
            }
        }
        spatial.stream()
                .max(Comparator.comparing(Candidate::tightness).thenComparing(Candidate::sources))
                .ifPresent(best -> kept.add(best.formula));
        return Formulas.and(kept);
    }

    private Tightness tightness(SymbolicHeap heap) {
        if (heap.open() || rules.unfoldable(heap).size() < heap.instances().size()) {
            return Tightness.VAGUE;
        }
        return heap.instances().isEmpty() ? Tightness.FINITE : Tightness.RECURSIVE;
    }

    /** Whether it has shown that there is no model. */
    public boolean isExhausted() {
        return none;
    }

    /** All smaller heaps have been searched. */
    public int cellsSearched() {
        return cells;
    }

    /** Tries sizes up to the given one, each for so many steps. A model is confirmed by the evaluator. */
    public @Nullable Model search(int most, long fuel) {
        while (!none && cells <= Math.min(most, MOST_CELLS)) {
            Model small = withSmallIntegers(cells, fuel);
            if (small != null) {
                return small;
            }
            ModelSearch.Outcome outcome = bySize.upTo(cells, fuel);
            if (outcome.model() != null || !outcome.finished()) {
                return confirmed(outcome.model());
            }
            none = outcome.exhaustive();
            cells++;
        }
        return null;
    }

    private @Nullable Model withSmallIntegers(int size, long fuel) {
        return amongSmallIntegers == null
                ? null
                : confirmed(amongSmallIntegers.upTo(size, fuel).model());
    }

    /** Tries larger heaps at once. What it finds may not be the smallest. */
    public @Nullable Model leap(int size, long fuel) {
        ModelSearch.Outcome outcome = bySize.upTo(size, fuel);
        none |= outcome.exhaustive();
        return outcome.model() == null ? withSmallIntegers(size, fuel) : confirmed(outcome.model());
    }

    /** Tries the heap that the formula's counters ask for, if that is a large one. */
    public @Nullable Model counted(ListLikePredicates lists, PredicateFacts facts) {
        Model smallest = null;
        for (Case each : sourceCases()) {
            boolean counts = each.heap().instances().stream()
                    .anyMatch(instance -> !facts.of(instance).isEmpty());
            Case expanded = counts ? lists.expand(each) : null;
            if (expanded == null) {
                continue;
            }
            Model model = confirmed(new LargeModels(fields, solver, budget)
                    .guess(expanded.heap(), lists.rounds(expanded.heap()), question.variables));
            if (model != null && (smallest == null || model.size() < smallest.size())) {
                smallest = model;
            }
        }
        return smallest;
    }

    /** Tries every heap up to the small-model bound, if the formula has one. A recursive formula gets just one try. */
    public void exhaust(long fuel) {
        if (bySmallModel == null) {
            bySmallModel = searching(Formulas.TRUE, whole);
        } else if (recursive) {
            return;
        }
        none |= bySmallModel.upTo(ModelSearch.ANY_SIZE, fuel).exhaustive();
    }

    /** Null unless the evaluator finds both formulas true of the model. */
    public @Nullable Model confirmed(@Nullable Model model) {
        return model != null && evaluator.evaluate(model, whole).is(true) ? model : null;
    }
}
