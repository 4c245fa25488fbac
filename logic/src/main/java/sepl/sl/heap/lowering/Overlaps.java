package sepl.sl.heap.lowering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreshNames;

/** Writes the conjunction of two descriptions of one heap as cases, where one of them only lists cells. */
final class Overlaps {
    private static final int MOST_CELLS = 4;

    private final PredicateRules rules;
    private final FreshNames names;
    private final Budget budget;
    private final Map<Predicate, Predicate> holders = new HashMap<>();

    Overlaps(PredicateRules rules, FreshNames names, Budget budget) {
        this.rules = rules;
        this.names = names;
        this.budget = budget;
    }

    /** Null unless the second is a few cells, which are all that it has only if the first is too. */
    @Nullable
    List<Case> of(Case whole, Case listed) {
        List<Cell> cells = listed.heap().cells();
        boolean closed = !listed.heap().open();
        if (!listed.heap().instances().isEmpty()
                || cells.size() > MOST_CELLS
                || !whole.heap().instances().stream().allMatch(this::canLookInto)
                || (closed && (whole.heap().open() || !whole.heap().instances().isEmpty()))) {
            return null;
        }
        if (closed && whole.heap().cells().size() != cells.size()) {
            return List.of();
        }
        List<PureFact> facts = new ArrayList<>(listed.heap().facts());
        for (int i = 0; i < cells.size(); i++) {
            for (Cell earlier : cells.subList(0, i)) {
                facts.add(PureFact.unequal(earlier.address(), cells.get(i).address()));
            }
        }
        List<Case> cases = List.of(whole.star(listed.with(SymbolicHeap.knowing(facts))));
        for (Cell cell : cells) {
            cases = cases.stream().flatMap(each -> holding(each, cell).stream()).toList();
        }
        return cases;
    }

    /** Within a predicate's own rules, each holder could call for another without end. */
    private boolean canLookInto(Instance instance) {
        return !rules.isReading() && rules.reachable(instance.predicate()).noneMatch(rules::isOpaque);
    }

    /** One case for each chunk that could have the cell, and one for the further cells of an open heap. */
    private List<Case> holding(Case whole, Cell cell) {
        budget.poll();
        List<Case> cases = new ArrayList<>();
        SymbolicHeap heap = whole.heap();
        for (Chunk chunk : heap.chunks()) {
            if (chunk instanceof Instance instance) {
                Predicate holder = holder(instance.predicate(), cell);
                Chunk held = new Instance(holder, Lists.join(instance.arguments(), cell.terms()));
                cases.add(whole.with(heap.without(instance).star(SymbolicHeap.of(held))));
            } else if (chunk.isAlike(cell)) {
                cases.add(whole.with(heap.assuming(PureFact.equations(cell.terms(), chunk.terms()))));
            }
        }
        if (heap.open()) {
            cases.add(whole.with(heap.star(SymbolicHeap.of(cell))));
        }
        return cases;
    }

    /** The predicate, for heaps that have a cell like this one, whose terms are its further arguments. */
    private Predicate holder(Predicate predicate, Cell like) {
        Predicate holder = holders.get(predicate);
        if (holder == null) {
            Cell cell = like.withTerms(names.variablesLike("c", like.terms().size()));
            Formula meaning = Formulas.and(
                    Instance.general(predicate).formula(), new PointsTo(cell.address(), cell.fields(), false));
            List<Case> own = new ArrayList<>();
            holder = rules.invent(
                    "Has", Lists.join(predicate.parameters(), List.copyOf(cell.variables())), meaning, own);
            holders.put(predicate, holder);
            for (Case rule : rules.of(predicate)) {
                holding(rule, cell).forEach(each -> own.add(each.solved()));
            }
        }
        return holder;
    }
}
