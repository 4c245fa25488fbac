package sepl.sl.verify.infer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.Proof;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.SymbolicState;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Weakens a state at the head of a loop, so that only finitely many can come up: cells that no variable names fold into
 * predicates (Distefano, O'Hearn and Yang 2006).
 */
public final class Folding {
    private final Vocabulary vocabulary;
    private final Function<Sequent, @Nullable Proof> prover;
    private final PredicateRules rules;
    private final BasePairs basePairs;
    private final PureReasoner pure;
    private final FreshNames names;

    /** A fold is made only where the prover shows that the chunks entail the predicate. */
    public Folding(
            Vocabulary vocabulary,
            Function<Sequent, @Nullable Proof> prover,
            PredicateRules rules,
            BasePairs basePairs,
            PureReasoner pure,
            FreshNames names) {
        this.vocabulary = vocabulary;
        this.prover = prover;
        this.rules = rules;
        this.basePairs = basePairs;
        this.pure = pure;
        this.names = names;
    }

    /** Of the guesses, which speak of the program's variables, those that hold are kept. */
    public SymbolicState abstracted(
            SymbolicState reached, Set<String> assigned, Set<String> dead, List<Formula> guesses) {
        SymbolicState state = reached;
        for (String variable : dead) {
            state = state.forgetting(variable);
        }
        if (vocabulary.detail() != Detail.FINEST && vocabulary.leftovers()) {
            state = withoutGarbage(state);
        }
        for (SymbolicState folded = state; folded != null; folded = foldOnce(state, assigned)) {
            state = folded;
        }
        return new NumericAbstraction(state, vocabulary, rules, pure, names).weakened(assigned, guesses);
    }

    /** Chunks that no variable leads to are dropped, and leave the heap open. */
    private static SymbolicState withoutGarbage(SymbolicState state) {
        List<Chunk> garbage = new ArrayList<>(state.heap().chunks());
        garbage.removeIf(chunk -> chunk.terms().isEmpty() || !(chunk.terms().get(0) instanceof Variable));
        List<Term> reached = new ArrayList<>(state.values());
        for (int i = 0; i < reached.size(); i++) {
            for (Chunk chunk : List.copyOf(garbage)) {
                if (chunk.terms().get(0).equals(reached.get(i))) {
                    garbage.remove(chunk);
                    reached.addAll(chunk.terms());
                }
            }
        }
        return garbage.isEmpty()
                ? state
                : state.with(state.heap().without(garbage).opened());
    }

    /** Folds a chunk with all the unnamed ones that it leads to, or else with one of those. Null if none folds. */
    private @Nullable SymbolicState foldOnce(SymbolicState state, Set<String> assigned) {
        for (Chunk head : state.heap().chunks()) {
            List<Chunk> below = unnamedAfter(head, state);
            if (below.isEmpty()
                    || isKept(head, state, assigned)
                    || basePairs.sources(head).isEmpty()) {
                continue;
            }
            List<List<Chunk>> groups = new ArrayList<>(List.of(closure(head, state)));
            below.forEach(next -> groups.add(List.of(head, next)));
            for (List<Chunk> group : groups) {
                SymbolicState folded = fold(group, state);
                if (folded != null) {
                    return folded;
                }
            }
        }
        return null;
    }

    private boolean isKept(Chunk chunk, SymbolicState state, Set<String> assigned) {
        return vocabulary.detail() == Detail.FINEST
                && chunk instanceof Cell cell
                && assigned.stream().map(state.store().terms()::get).anyMatch(cell.address()::equals);
    }

    /** The chunks to which this one leads by a value that no variable holds. */
    private static List<Chunk> unnamedAfter(Chunk chunk, SymbolicState state) {
        List<Term> links = chunk.terms().stream()
                .skip(1)
                .filter(term -> term instanceof Variable && !state.values().contains(term))
                .toList();
        return state.heap().without(chunk).chunks().stream()
                .filter(other ->
                        !other.terms().isEmpty() && links.contains(other.terms().get(0)))
                .toList();
    }

    private static List<Chunk> closure(Chunk head, SymbolicState state) {
        List<Chunk> group = new ArrayList<>(List.of(head));
        for (int i = 0; i < group.size(); i++) {
            unnamedAfter(group.get(i), state).stream()
                    .filter(next -> !group.contains(next))
                    .forEach(group::add);
        }
        return group;
    }

    private @Nullable SymbolicState fold(List<Chunk> group, SymbolicState state) {
        SymbolicHeap rest = state.heap().without(group);
        Term start = group.get(0).terms().get(0);
        List<Term> ends = ends(group, rest, state);
        Map<Term, PureFact> measures = new LinkedHashMap<>();
        for (Predicate shape : vocabulary.foldable(rules)) {
            List<List<Term>> choices = List.of(List.of(start));
            for (int i = 1; i < shape.parameters().size(); i++) {
                List<Term> options = ends;
                if (vocabulary.measures() && Measures.isMeasure(shape, i, rules)) {
                    nameMeasures(shape.parameters().get(i), group, state, measures);
                    options = Lists.join(List.copyOf(measures.keySet()), ends);
                }
                choices = extended(choices, options);
            }
            for (List<Term> arguments : choices) {
                SymbolicHeap folded = SymbolicHeap.of(new Instance(shape, arguments));
                SymbolicHeap beside = rest.assuming(arguments.stream()
                        .map(measures::get)
                        .filter(Objects::nonNull)
                        .toList());
                Sequent claim =
                        Sequent.beside(rest.chunks(), SymbolicHeap.closed(beside.facts(), group), Case.of(folded));
                if (prover.apply(claim) != null) {
                    List<PureFact> apart = ends.stream()
                            .map(end -> PureFact.unequal(start, end))
                            .filter(fact -> pure.entails(state.heap(), fact))
                            .toList();
                    return state.with(beside.star(folded).assuming(apart));
                }
            }
        }
        return null;
    }

    /** The terms of the group that the rest of the state can see, and nil. */
    private static List<Term> ends(List<Chunk> group, SymbolicHeap rest, SymbolicState state) {
        Set<String> outside = Chunk.variables(rest.chunks());
        outside.addAll(state.symbols());
        return Stream.concat(group.stream().flatMap(chunk -> chunk.terms().stream()), Stream.of(Nil.NIL))
                .filter(term ->
                        term.equals(Nil.NIL) || (term instanceof Variable name && outside.contains(name.name())))
                .distinct()
                .toList();
    }

    /** Gives each guess at the group's measure a symbol and a definition, unless that has been done. */
    private void nameMeasures(String like, List<Chunk> group, SymbolicState state, Map<Term, PureFact> definitions) {
        if (definitions.isEmpty()) {
            for (Term guess : new Measures(state.heap(), rules, pure).guesses(group)) {
                Term name = names.variableLike(like);
                definitions.put(name, PureFact.equal(name, guess).folded());
            }
        }
    }

    private static List<List<Term>> extended(List<List<Term>> starts, List<Term> terms) {
        return starts.stream()
                .flatMap(start -> terms.stream().map(term -> Lists.plus(start, term)))
                .toList();
    }
}
