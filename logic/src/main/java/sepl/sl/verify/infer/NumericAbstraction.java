package sepl.sl.verify.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicState;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Weakens the facts of one state at the head of a loop. Of a number that the loop changes, a few comparisons are kept. */
final class NumericAbstraction {
    private static final int MOST_IN_SUMS = 7;

    private final SymbolicState state;
    private final Vocabulary vocabulary;
    private final Measures measures;
    private final PureReasoner pure;
    private final FreshNames names;

    /** The name that each number is to have, with its value in the state. */
    private final Map<Term, Term> numbers = new LinkedHashMap<>(Map.of(Term.of(0), Term.of(0)));

    NumericAbstraction(
            SymbolicState state, Vocabulary vocabulary, PredicateRules rules, PureReasoner pure, FreshNames names) {
        this.state = state;
        this.vocabulary = vocabulary;
        this.measures = new Measures(state.heap(), rules, pure);
        this.pure = pure;
        this.names = names;
    }

    /** Of the guesses, which speak of the program's variables, those that hold are kept. */
    SymbolicState weakened(Set<String> assigned, List<Formula> guesses) {
        SymbolicState result = withNewNames(assigned);
        Set<String> steady = new HashSet<>();
        state.store().terms().forEach((variable, value) -> {
            if (!assigned.contains(variable)) {
                value.addVariablesTo(steady);
            }
        });
        List<Term> changing = measures.changing(steady, vocabulary.measures());
        if (vocabulary.measures()) {
            Term cells = Term.of(state.heap().cells().size());
            numbers.put(cells, cells);
        }
        changing.forEach(measure -> numbers.put(measure, measure));
        List<PureFact> facts = lasting(steady, result.symbols());
        facts.addAll(comparisons());
        facts.addAll(sums(changing));
        for (Formula written : guesses) {
            PureFact guess = PureFact.of(written);
            if (state.store().terms().keySet().containsAll(guess.variables())
                    && holds(guess.replace(state.store().terms()))) {
                facts.add(guess.replace(result.store().terms()).folded());
            }
        }
        numbers.keySet().stream()
                .filter(Variable.class::isInstance)
                .forEach(name -> facts.add(PureFact.hasKind(Kind.INT, name)));
        return result.with(result.heap().withFacts(facts)).normalised();
    }

    /** Notes each integer variable among the numbers. One that the loop assigns gets a symbol of which nothing is known. */
    private SymbolicState withNewNames(Set<String> assigned) {
        boolean arithmetic = !PureFact.integers(state.heap().facts()).isEmpty() || vocabulary.measures();
        SymbolicState result = state;
        for (Map.Entry<String, Term> entry : state.store().terms().entrySet()) {
            Term value = entry.getValue();
            if (value instanceof Numeral || (arithmetic && value instanceof Variable && measures.isInteger(value))) {
                Term name = assigned.contains(entry.getKey()) ? names.variableLike(entry.getKey()) : value;
                numbers.put(name, value);
                result = result.with(entry.getKey(), name);
            }
        }
        return result;
    }

    /** The facts on what the loop leaves alone, and of what it changes only kinds and aliasing. */
    private List<PureFact> lasting(Set<String> steady, Set<String> named) {
        Set<String> held = Chunk.variables(state.heap().chunks());
        List<PureFact> facts = new ArrayList<>();
        for (PureFact fact : state.heap().facts()) {
            Set<String> variables = fact.variables();
            boolean aliasing =
                    vocabulary.detail() != Detail.COARSE && fact.isAliasing() && named.containsAll(variables);
            boolean kind = fact.isKindTest() && (named.containsAll(variables) || held.containsAll(variables));
            if (steady.containsAll(variables) || aliasing || kind) {
                facts.add(fact);
            }
        }
        return facts;
    }

    private boolean holds(PureFact fact) {
        return pure.entails(state.heap(), fact.folded());
    }

    private boolean holds(Operator operator, Term first, Term second) {
        return holds(
                PureFact.comparing(operator, numbers.getOrDefault(first, first), numbers.getOrDefault(second, second)));
    }

    /** How each two numbers compare. */
    private List<PureFact> comparisons() {
        List<Term> all = List.copyOf(numbers.keySet());
        List<PureFact> facts = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            Term later = all.get(i);
            for (Term earlier : all.subList(0, i)) {
                boolean below = holds(Operator.AT_MOST, earlier, later);
                boolean above = holds(Operator.AT_MOST, later, earlier);
                if (below && above) {
                    facts.add(PureFact.equal(later, earlier));
                } else if (below) {
                    facts.add(order(earlier, later));
                } else if (above) {
                    facts.add(order(later, earlier));
                }
            }
        }
        return facts;
    }

    private PureFact order(Term low, Term high) {
        boolean strict = vocabulary.measures() && holds(Operator.LESS, low, high);
        return PureFact.comparing(strict ? Operator.LESS : Operator.AT_MOST, low, high);
    }

    /** The facts {@code a + b = c} that hold and mention one of these measures. */
    private List<PureFact> sums(List<Term> changing) {
        if (numbers.size() > MOST_IN_SUMS) {
            return List.of();
        }
        List<Term> summands = Lists.minus(List.copyOf(numbers.keySet()), List.of(Term.of(0)));
        List<PureFact> guesses = new ArrayList<>();
        for (int i = 0; i < summands.size(); i++) {
            for (Term earlier : summands.subList(0, i)) {
                Term sum = new Binary(Operator.PLUS, earlier, summands.get(i));
                Lists.minus(summands, sum.operands()).forEach(total -> guesses.add(PureFact.equal(sum, total)));
            }
        }
        Map<String, Term> values = new HashMap<>();
        numbers.forEach((name, value) -> name.variables().forEach(own -> values.put(own, value)));
        return guesses.stream()
                .filter(guess -> guess.variables().stream().map(Variable::new).anyMatch(changing::contains))
                .filter(guess -> holds(guess.replace(values)))
                .toList();
    }
}
