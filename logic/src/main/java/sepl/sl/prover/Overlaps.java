package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;

/** Writes the conjunction of two descriptions of one heap as cases, where one of them only lists cells. */
final class Overlaps {
    private static final int MOST_CELLS = 4;

    private final Theory theory;
    private final Map<Predicate, Predicate> holders = new HashMap<>();

    Overlaps(Theory theory) {
        this.theory = theory;
    }

    /** Null unless the second is a few cells, which are all that it has only if the first is too. */
    @Nullable
    List<Case> of(Case whole, Case listed) {
        List<PointsTo> cells = listed.heap().cells();
        boolean closed = !listed.heap().isOpen();
        if (!listed.heap().calls().isEmpty()
                || cells.size() > MOST_CELLS
                || !whole.heap().calls().stream().allMatch(this::canLookInto)
                || (closed && (whole.heap().isOpen() || !whole.heap().calls().isEmpty()))) {
            return null;
        }
        List<Formula> facts = new ArrayList<>(listed.heap().pure());
        for (int i = 0; i < cells.size(); i++) {
            for (PointsTo earlier : cells.subList(0, i)) {
                facts.add(new Comparison(
                        Operator.UNEQUAL, earlier.address(), cells.get(i).address()));
            }
        }
        List<Case> cases = closed && whole.heap().cells().size() != cells.size()
                ? List.of()
                : List.of(whole.star(listed.with(new SymbolicHeap(facts, List.of()))));
        for (PointsTo cell : cells) {
            cases = cases.stream().flatMap(each -> holding(each, cell).stream()).toList();
        }
        return cases;
    }

    /** Within a predicate's own rules, each holder could call for another without end. */
    private boolean canLookInto(Call call) {
        return !theory.isReadingRules()
                && theory.groups(call.predicate()).stream()
                        .flatMap(List::stream)
                        .allMatch(each -> theory.rules(each) != null);
    }

    /** One case for each atom that could have the cell. */
    private List<Case> holding(Case whole, PointsTo cell) {
        theory.budget.poll();
        List<Case> cases = new ArrayList<>();
        SymbolicHeap heap = whole.heap();
        for (Formula atom : heap.atoms()) {
            if (atom instanceof Call call) {
                Call holder = new Call(holder(call.predicate()), Lists.join(call.arguments(), cell.terms()));
                cases.add(whole.with(heap.without(List.of(call)).star(SymbolicHeap.of(holder))));
            } else {
                cases.add(whole.with(
                        atom instanceof PointsTo
                                ? heap.assuming(Pure.equations(cell.terms(), atom.terms()))
                                : heap.star(SymbolicHeap.of(cell))));
            }
        }
        return cases;
    }

    /** The predicate, for heaps that have the cell which its further arguments give. */
    private Predicate holder(Predicate predicate) {
        Predicate holder = holders.get(predicate);
        if (holder == null) {
            List<String> more = Stream.generate(() -> theory.names.numberedLike("c"))
                    .limit(theory.fields.count() + 1L)
                    .toList();
            List<Term> terms = Formulas.variables(more);
            Formula meaning = Formulas.and(
                    new Call(predicate, Formulas.variables(predicate.parameters())),
                    new PointsTo(terms.get(0), terms.subList(1, terms.size()), false));
            List<Case> rules = new ArrayList<>();
            holder = theory.invent("Has", Lists.join(predicate.parameters(), more), meaning, rules);
            holders.put(predicate, holder);
            PointsTo cell = new PointsTo(terms.get(0), terms.subList(1, terms.size()), true);
            requireNonNull(theory.rules(predicate))
                    .forEach(rule -> holding(rule, cell).forEach(each -> rules.add(each.solved())));
        }
        return holder;
    }
}
