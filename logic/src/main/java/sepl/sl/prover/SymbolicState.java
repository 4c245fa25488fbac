package sepl.sl.prover;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreshNames;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;

/**
 * Some states of a run: a term for each variable, and a symbolic heap over those terms. Of a variable that is missing
 * from the store nothing is known, not even whether it has a value.
 */
record SymbolicState(Map<String, Term> store, SymbolicHeap heap) {
    SymbolicState with(SymbolicHeap other) {
        return new SymbolicState(store, other);
    }

    SymbolicState with(String variable, @Nullable Term value) {
        Map<String, Term> changed = new LinkedHashMap<>(store);
        changed.compute(variable, (name, old) -> value);
        return new SymbolicState(changed, heap);
    }

    List<Formula> known() {
        return Lists.join(heap.pure(), heap.atoms());
    }

    /** The question whether this meets a goal. Its first tracked terms are the store's. */
    Sequent entailing(Case goal, List<Term> tracked) {
        return new Sequent(heap, List.of(), goal, Lists.join(List.copyOf(store.values()), tracked));
    }

    /** This state as it has become at a sequent that began as {@link #entailing}. */
    SymbolicState at(Sequent sequent) {
        return new SymbolicState(Formulas.bindings(List.copyOf(store.keySet()), sequent.tracked()), sequent.left());
    }

    SymbolicState normalised() {
        return at(entailing(Case.EMPTY, List.of()).normalised());
    }

    /** What another state must entail for all of its states to be among these. Null if it cannot. */
    @Nullable
    Case covering(SymbolicState other, FreshNames names) {
        List<Formula> marks = new ArrayList<>();
        store.values().forEach(value -> marks.add(new HasKind(Kind.INT, value)));
        SymbolicHeap marked = heap.withPure(Lists.join(marks, heap.pure()));
        Case own = new Case(List.copyOf(marked.variables()), marked).instance(Map.of(), names);
        List<Formula> facts = new ArrayList<>(
                own.heap().pure().subList(marks.size(), own.heap().pure().size()));
        int index = 0;
        for (String variable : store.keySet()) {
            Term mine = own.heap().pure().get(index++).terms().get(0);
            Term theirs = other.store.get(variable);
            if (theirs == null || theirs.equals(Lowering.NO_VALUE) != mine.equals(Lowering.NO_VALUE)) {
                return null;
            }
            facts.add(mine.equals(Lowering.NO_VALUE) ? Formulas.TRUE : Formulas.equal(mine, theirs));
        }
        return own.with(own.heap().withPure(facts));
    }

    /** As an assertion about the variables. A value that nothing depends on any more is left out. */
    Formula formula() {
        Map<String, Term> naming = new HashMap<>();
        List<Formula> facts = new ArrayList<>();
        store.forEach((name, value) -> {
            Term earlier =
                    value instanceof Variable symbol ? naming.putIfAbsent(symbol.name(), new Variable(name)) : value;
            if (earlier != null && !value.equals(Lowering.NO_VALUE)) {
                facts.add(Formulas.equal(new Variable(name), earlier));
            }
        });
        Set<String> held = SymbolicHeap.variables(heap.atoms());
        held.addAll(naming.keySet());
        held.addAll(SymbolicHeap.variables(
                heap.pure().stream().filter(fact -> !isMetByANewValue(fact)).toList()));
        SymbolicHeap shown = heap.withPure(heap.pure().stream()
                .filter(fact -> held.containsAll(SymbolicHeap.variables(fact)))
                .toList());
        FreshNames names = new FreshNames(store.keySet());
        List<String> bound = new ArrayList<>();
        for (String symbol : shown.variables()) {
            naming.computeIfAbsent(symbol, unnamed -> {
                bound.add(names.like(FreshNames.stem(unnamed)));
                return new Variable(bound.get(bound.size() - 1));
            });
        }
        SymbolicHeap renamed = shown.replace(naming);
        return Formulas.exists(
                bound, renamed.withPure(Lists.join(facts, renamed.pure())).formula());
    }

    /** Such facts about a value say nothing of any other value. There are only two truth values, so none is new. */
    private static boolean isMetByANewValue(Formula fact) {
        return fact instanceof HasKind test
                ? test.kind() != Kind.BOOL && Pure.isSimple(test.term())
                : Pure.isAliasOrApart(fact);
    }
}
