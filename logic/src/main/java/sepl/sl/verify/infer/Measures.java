package sepl.sl.verify.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;

/** The integers that the chunks of one state carry, such as a list's length. */
final class Measures {
    private final SymbolicHeap heap;
    private final PredicateRules rules;
    private final PureReasoner pure;

    Measures(SymbolicHeap heap, PredicateRules rules, PureReasoner pure) {
        this.heap = heap;
        this.rules = rules;
        this.pure = pure;
    }

    /** Whether some rule of the predicate does arithmetic on this parameter. */
    static boolean isMeasure(Predicate predicate, int position, PredicateRules rules) {
        String parameter = predicate.parameters().get(position);
        return rules.of(predicate).stream()
                .anyMatch(rule -> PureFact.integers(rule.heap().facts()).contains(parameter));
    }

    static boolean hasMeasure(Predicate predicate, PredicateRules rules) {
        return IntStream.range(0, predicate.parameters().size()).anyMatch(i -> isMeasure(predicate, i, rules));
    }

    boolean isInteger(Term term) {
        return pure.entails(heap, PureFact.hasKind(Kind.INT, term).folded());
    }

    private List<Term> of(Instance instance) {
        List<Term> measures = new ArrayList<>();
        for (int i = 0; i < instance.arguments().size(); i++) {
            if (isMeasure(instance.predicate(), i, rules)
                    && isInteger(instance.arguments().get(i))) {
                measures.add(instance.arguments().get(i));
            }
        }
        return measures;
    }

    /** Guesses at the measure of these chunks together: their size, or a number in the first. Each is surely an integer. */
    List<Term> guesses(List<Chunk> group) {
        SymbolicHeap part = SymbolicHeap.closed(List.of(), group);
        Term size = Term.of(part.cells().size());
        for (Instance instance : part.instances()) {
            for (Term own : Lists.first(1, of(instance))) {
                size = new Binary(Operator.PLUS, own, size);
            }
        }
        return Lists.join(
                List.of(size),
                group.get(0).terms().stream().skip(1).filter(this::isInteger).toList());
    }

    /** The measures of the predicates, and the integers in the cells that count, but for steady ones. */
    List<Term> changing(Set<String> steady, boolean allCells) {
        List<Term> measures = new ArrayList<>();
        for (Chunk chunk : heap.chunks()) {
            if (chunk instanceof Instance instance) {
                measures.addAll(of(instance));
            } else if (chunk instanceof Cell cell
                    && (allCells || steady.containsAll(cell.address().variables()))
                    && !PureFact.integers(heap.facts()).isEmpty()) {
                cell.fields().stream().filter(this::isInteger).forEach(measures::add);
            }
        }
        return measures.stream()
                .filter(term -> term instanceof Variable name && !steady.contains(name.name()))
                .distinct()
                .toList();
    }
}
