package sepl.sl.prover;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Variable;

/** The integers that the atoms of one state carry, such as a list's length, and what an invariant may keep of them. */
final class Measures {
    private static final int MOST_IN_SUMS = 7;

    private final Theory theory;
    private final SymbolicState state;
    private final List<Formula> known;

    Measures(Theory theory, SymbolicState state) {
        this.theory = theory;
        this.state = state;
        this.known = state.known();
    }

    /** Whether some rule of the predicate does arithmetic on this parameter. */
    static boolean isMeasure(Predicate predicate, int position, Theory theory) {
        List<Case> rules = theory.rules(predicate);
        return rules != null
                && rules.stream()
                        .anyMatch(rule -> Pure.integers(rule.heap().pure())
                                .contains(predicate.parameters().get(position)));
    }

    static boolean hasMeasure(Predicate predicate, Theory theory) {
        return IntStream.range(0, predicate.parameters().size()).anyMatch(i -> isMeasure(predicate, i, theory));
    }

    private boolean isInteger(Term term) {
        return theory.pure.entails(known, Pure.plain(new HasKind(Kind.INT, term)));
    }

    private List<Term> of(Call call) {
        List<Term> measures = new ArrayList<>();
        for (int i = 0; i < call.arguments().size(); i++) {
            if (isMeasure(call.predicate(), i, theory)
                    && isInteger(call.arguments().get(i))) {
                measures.add(call.arguments().get(i));
            }
        }
        return measures;
    }

    /** Guesses at the measure of these atoms together: their size, or a number in the first. Each is surely an integer. */
    List<Term> guesses(List<Formula> group) {
        Term size = Term.of(group.stream().filter(PointsTo.class::isInstance).count());
        for (Formula atom : group) {
            List<Term> own = atom instanceof Call call ? of(call) : List.of();
            size = own.isEmpty() ? size : new Binary(Operator.PLUS, own.get(0), size);
        }
        return Lists.join(
                List.of(size),
                group.get(0).terms().stream().skip(1).filter(this::isInteger).toList());
    }

    /** The measures of the predicates, and the integers in the cells that count, but for steady ones. */
    List<Term> changing(Set<String> steady, boolean allCells) {
        List<Term> measures = new ArrayList<>();
        for (Formula atom : state.heap().atoms()) {
            if (atom instanceof Call call) {
                measures.addAll(of(call));
            } else if (atom instanceof PointsTo cell
                    && (allCells || steady.containsAll(cell.address().variables()))
                    && !Pure.integers(state.heap().pure()).isEmpty()) {
                cell.fields().stream().filter(this::isInteger).forEach(measures::add);
            }
        }
        return measures.stream()
                .filter(term -> term instanceof Variable name && !steady.contains(name.name()))
                .distinct()
                .toList();
    }

    /** How each two numbers compare. The map is as for {@link #sums}. */
    List<Formula> comparisons(Map<Term, Term> numbers, boolean strictly) {
        List<Term> names = List.copyOf(numbers.keySet());
        List<Formula> facts = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            for (Term a : names.subList(0, i)) {
                Term b = names.get(i);
                boolean below = holds(Operator.AT_MOST, a, b, numbers);
                boolean above = holds(Operator.AT_MOST, b, a, numbers);
                if (below && above) {
                    facts.add(Formulas.equal(b, a));
                } else if (below || above) {
                    Term low = below ? a : b;
                    Term high = below ? b : a;
                    boolean strict = strictly && holds(Operator.LESS, low, high, numbers);
                    facts.add(new Comparison(strict ? Operator.LESS : Operator.AT_MOST, low, high));
                }
            }
        }
        return facts;
    }

    private boolean holds(Operator operator, Term a, Term b, Map<Term, Term> numbers) {
        return theory.pure.entails(
                known, Pure.plain(new Comparison(operator, numbers.getOrDefault(a, a), numbers.getOrDefault(b, b))));
    }

    /**
     * The facts {@code a + b = c} that hold and mention one of the measures.
     *
     * @param numbers the name that each number is to have, with its value in this state
     */
    List<Formula> sums(List<Term> measures, Map<Term, Term> numbers) {
        List<Term> names = List.copyOf(numbers.keySet());
        List<Term> summands = names.size() > MOST_IN_SUMS ? List.of() : Lists.minus(names, List.of(Term.of(0)));
        List<Formula> guesses = new ArrayList<>();
        for (int i = 0; i < summands.size(); i++) {
            for (Term b : summands.subList(0, i)) {
                Term sum = new Binary(Operator.PLUS, b, summands.get(i));
                Lists.minus(summands, List.of(b, summands.get(i))).forEach(c -> guesses.add(Formulas.equal(sum, c)));
            }
        }
        Map<String, Term> values = new HashMap<>();
        numbers.forEach((name, value) -> name.variables().forEach(own -> values.put(own, value)));
        return guesses.stream()
                .filter(guess -> SymbolicHeap.variables(guess).stream()
                        .map(Variable::new)
                        .anyMatch(measures::contains))
                .filter(guess -> theory.pure.entails(known, Pure.plain(SymbolicHeap.replace(guess, values))))
                .toList();
    }
}
