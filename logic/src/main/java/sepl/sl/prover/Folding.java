package sepl.sl.prover;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
import sepl.sl.syntax.Term.Nil;
import sepl.sl.syntax.Term.Numeral;
import sepl.sl.syntax.Term.Variable;

/** Weakens a state at the head of a loop, so that only finitely many can come up: cells that no variable names fold into predicates. */
final class Folding {
    private static final int MOST_PARAMETERS = 4;

    /** How much of a state is kept. */
    enum Detail {
        COARSE,
        /** Also which pointers differ. */
        FINE,
        /** Also each cell that a variable of the loop points to. */
        FINEST
    }

    private final Detail detail;
    private final Verifier verifier;
    private final Theory theory;
    private final List<Predicate> shapes;

    Folding(Verifier verifier, List<Predicate> shapes, Detail detail) {
        this.detail = detail;
        this.verifier = verifier;
        this.theory = verifier.theory;
        this.shapes = shapes.stream()
                .distinct()
                .filter(shape -> theory.isRecursive(shape)
                        && !shape.parameters().isEmpty()
                        && shape.parameters().size() <= MOST_PARAMETERS)
                .toList();
    }

    /** Of the guesses, which speak of the program's variables, those that hold are kept. */
    SymbolicState abstracted(SymbolicState reached, Set<String> assigned, Set<String> dead, List<Formula> guesses) {
        SymbolicState state = reached;
        for (String variable : dead) {
            state = state.with(variable, null);
        }
        state = detail != Detail.FINEST && verifier.allowsLeftovers() ? withoutGarbage(state) : state;
        for (SymbolicState folded = state; folded != null; folded = foldOnce(state, assigned)) {
            state = folded;
        }
        return withFewerFacts(state, assigned, guesses);
    }

    /** Atoms that no variable leads to become {@code true}. */
    private static SymbolicState withoutGarbage(SymbolicState state) {
        List<Formula> garbage = new ArrayList<>(state.heap().atoms());
        garbage.removeIf(atom -> atom.terms().isEmpty() || !(atom.terms().get(0) instanceof Variable));
        List<Term> reached = new ArrayList<>(state.store().values());
        for (int i = 0; i < reached.size(); i++) {
            for (Formula atom : List.copyOf(garbage)) {
                if (atom.terms().get(0).equals(reached.get(i))) {
                    garbage.remove(atom);
                    reached.addAll(atom.terms());
                }
            }
        }
        return garbage.isEmpty()
                ? state
                : state.with(state.heap().without(garbage).opened());
    }

    private @Nullable SymbolicState foldOnce(SymbolicState state, Set<String> assigned) {
        List<Formula> atoms = new ArrayList<>(state.heap().atoms());
        atoms.removeIf(atom -> detail == Detail.FINEST
                && atom instanceof PointsTo cell
                && assigned.stream().map(state.store()::get).anyMatch(cell.address()::equals));
        for (Formula head : atoms) {
            List<Formula> below = unnamedAfter(head, state);
            List<List<Formula>> groups = new ArrayList<>(List.of(closure(head, state)));
            below.forEach(next -> groups.add(List.of(head, next)));
            for (List<Formula> group :
                    below.isEmpty() || theory.sources(head).isEmpty() ? List.<List<Formula>>of() : groups) {
                SymbolicState folded = fold(group, state);
                if (folded != null) {
                    return folded;
                }
            }
        }
        return null;
    }

    /** The atoms to which this one leads by a value that no variable holds. */
    private List<Formula> unnamedAfter(Formula atom, SymbolicState state) {
        List<Term> links = atom.terms().stream()
                .skip(1)
                .filter(term -> term instanceof Variable && !state.store().containsValue(term))
                .toList();
        return Lists.minus(state.heap().atoms(), List.of(atom)).stream()
                .filter(other ->
                        !other.terms().isEmpty() && links.contains(other.terms().get(0)))
                .toList();
    }

    private List<Formula> closure(Formula head, SymbolicState state) {
        List<Formula> group = new ArrayList<>(List.of(head));
        for (int i = 0; i < group.size(); i++) {
            unnamedAfter(group.get(i), state).stream()
                    .filter(next -> !group.contains(next))
                    .forEach(group::add);
        }
        return group;
    }

    private @Nullable SymbolicState fold(List<Formula> group, SymbolicState state) {
        SymbolicHeap rest = state.heap().without(group);
        Set<String> outside = SymbolicHeap.variables(rest.atoms());
        Term start = group.get(0).terms().get(0);
        List<Term> ends = Stream.concat(group.stream().flatMap(atom -> atom.terms().stream()), Stream.of(Nil.NIL))
                .filter(term -> term.equals(Nil.NIL)
                        || (term instanceof Variable name
                                && (outside.contains(name.name())
                                        || state.store().containsValue(term))))
                .distinct()
                .toList();
        Measures measures = new Measures(theory, state);
        Map<Term, Formula> definitions = new LinkedHashMap<>();
        for (Predicate shape : shapes) {
            List<List<Term>> choices = List.of(List.of(start));
            for (int i = 1; i < shape.parameters().size(); i++) {
                boolean measure = verifier.measures() && Measures.isMeasure(shape, i, theory);
                if (measure && definitions.isEmpty()) {
                    for (Term guess : measures.guesses(group)) {
                        Term name = theory.symbol(shape.parameters().get(i));
                        definitions.put(name, Pure.plain(Formulas.equal(name, guess)));
                    }
                }
                choices = extended(choices, measure ? Lists.join(List.copyOf(definitions.keySet()), ends) : ends);
            }
            for (List<Term> arguments : choices) {
                SymbolicHeap call = SymbolicHeap.of(new Call(shape, arguments));
                SymbolicHeap beside = rest.assuming(arguments.stream()
                        .map(definitions::get)
                        .filter(Objects::nonNull)
                        .toList());
                Sequent claim = new Sequent(
                        new SymbolicHeap(beside.pure(), group), rest.atoms(), new Case(List.of(), call), List.of());
                if (verifier.assertions.prove(claim) != null) {
                    List<Formula> apart = ends.stream()
                            .<Formula>map(end -> new Comparison(Operator.UNEQUAL, start, end))
                            .filter(fact -> theory.pure.entails(state.known(), fact))
                            .toList();
                    return state.with(beside.star(call).assuming(apart));
                }
            }
        }
        return null;
    }

    private static List<List<Term>> extended(List<List<Term>> starts, List<Term> terms) {
        return starts.stream()
                .flatMap(start -> terms.stream().map(term -> Lists.join(start, List.of(term))))
                .toList();
    }

    /** Of a number that the loop changes, only its kind and a few comparisons are kept. */
    private SymbolicState withFewerFacts(SymbolicState state, Set<String> assigned, List<Formula> guesses) {
        List<Formula> known = state.known();
        boolean arithmetic = !Pure.integers(state.heap().pure()).isEmpty() || verifier.measures();
        SymbolicState result = state;
        Map<Term, Term> numbers = new LinkedHashMap<>(Map.of(Term.of(0), Term.of(0)));
        Set<String> steady = new HashSet<>();
        for (Map.Entry<String, Term> entry : state.store().entrySet()) {
            Term value = entry.getValue();
            boolean changes = assigned.contains(entry.getKey());
            if (value instanceof Numeral
                    || (arithmetic
                            && value instanceof Variable
                            && theory.pure.entails(known, new HasKind(Kind.INT, value)))) {
                Term name = changes ? theory.symbol(entry.getKey()) : value;
                numbers.put(name, value);
                result = result.with(entry.getKey(), name);
            }
            steady.addAll(changes ? Set.of() : value.variables());
        }
        Measures measures = new Measures(theory, state);
        List<Term> changing = measures.changing(steady, verifier.measures());
        if (verifier.measures()) {
            Term cells = Term.of(state.heap().cells().size());
            numbers.put(cells, cells);
        }
        changing.forEach(measure -> numbers.put(measure, measure));
        Set<String> named = new HashSet<>();
        result.store().values().forEach(value -> value.addVariablesTo(named));
        Set<String> held = SymbolicHeap.variables(state.heap().atoms());
        List<Formula> facts = new ArrayList<>();
        for (Formula fact : state.heap().pure()) {
            Set<String> names = SymbolicHeap.variables(fact);
            boolean light = (detail != Detail.COARSE && Pure.isAliasOrApart(fact)) || fact instanceof HasKind;
            if (steady.containsAll(names)
                    || (light && (named.containsAll(names) || (fact instanceof HasKind && held.containsAll(names))))) {
                facts.add(fact);
            }
        }
        facts.addAll(measures.comparisons(numbers, verifier.measures()));
        facts.addAll(measures.sums(changing, numbers));
        for (Formula guess : guesses) {
            if (state.store().keySet().containsAll(SymbolicHeap.variables(guess))
                    && theory.pure.entails(known, Pure.plain(SymbolicHeap.replace(guess, state.store())))) {
                facts.add(Pure.plain(SymbolicHeap.replace(guess, result.store())));
            }
        }
        numbers.keySet().stream()
                .filter(Variable.class::isInstance)
                .forEach(name -> facts.add(new HasKind(Kind.INT, name)));
        return result.with(result.heap().withPure(facts)).normalised();
    }
}
