package sepl.sl.heap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Some states of a run: a term for each variable, and a symbolic heap over those terms. Of a variable that is missing
 * from the store nothing is known, not even whether it has a value.
 */
public record SymbolicState(Environment store, SymbolicHeap heap) {
    public SymbolicState with(SymbolicHeap other) {
        return new SymbolicState(store, other);
    }

    public SymbolicState with(String variable, Term value) {
        return new SymbolicState(store.with(variable, value), heap);
    }

    public SymbolicState forgetting(String variable) {
        return new SymbolicState(store.without(variable), heap);
    }

    /** The terms that the variables hold. */
    public Collection<Term> values() {
        return store.terms().values();
    }

    /** The variables of those terms. */
    public Set<String> symbols() {
        Set<String> symbols = new LinkedHashSet<>();
        values().forEach(value -> value.addVariablesTo(symbols));
        return symbols;
    }

    /** What is left of this state beside a match that has followed its symbols. */
    public SymbolicState frameOf(Match match) {
        return new SymbolicState(store.replace(match.substitution()), match.frameWithWitnesses());
    }

    public SymbolicState normalised() {
        return frameOf(Sequent.of(heap, Case.EMPTY)
                .inferringFrame(symbols())
                .normalised()
                .match());
    }

    /** What another state must entail for all of its states to be among these. Null if it cannot. */
    public @Nullable Case covering(SymbolicState other, FreshNames names) {
        Set<String> all = Chunk.variables(heap.chunks());
        all.addAll(symbols());
        all.addAll(heap.variables());
        List<String> bound = all.stream().map(names::numberedLike).toList();
        Map<String, Term> renaming = Formulas.bindings(List.copyOf(all), Formulas.variables(bound));
        List<PureFact> sameValues = new ArrayList<>();
        for (String variable : store.variables()) {
            Term mine = store.terms().get(variable);
            Term theirs = other.store.terms().get(variable);
            if (mine != null && theirs != null) {
                sameValues.add(PureFact.equal(mine.replace(renaming), theirs));
            } else if (!store.lacksValue(variable) || !other.store.lacksValue(variable)) {
                return null;
            }
        }
        return new Case(bound, heap.replace(renaming).assuming(sameValues));
    }

    /** As an assertion about the variables. A value that nothing depends on any more is left out. */
    public Formula formula() {
        Map<String, Term> naming = new HashMap<>();
        List<PureFact> aliases = new ArrayList<>();
        store.terms().forEach((name, value) -> {
            Term earlier =
                    value instanceof Variable symbol ? naming.putIfAbsent(symbol.name(), new Variable(name)) : value;
            if (earlier != null) {
                aliases.add(PureFact.equal(new Variable(name), earlier));
            }
        });
        Set<String> held = Chunk.variables(heap.chunks());
        held.addAll(naming.keySet());
        held.addAll(PureFact.variables(
                heap.facts().stream().filter(fact -> !isMetByANewValue(fact)).toList()));
        SymbolicHeap shown = heap.withFacts(heap.facts().stream()
                .filter(fact -> held.containsAll(fact.variables()))
                .toList());
        FreshNames names = new FreshNames(store.variables());
        List<String> bound = new ArrayList<>();
        for (String symbol : shown.variables()) {
            if (!naming.containsKey(symbol)) {
                String name = names.like(FreshNames.stem(symbol));
                bound.add(name);
                naming.put(symbol, new Variable(name));
            }
        }
        SymbolicHeap renamed = shown.replace(naming);
        return Formulas.exists(
                bound, renamed.withFacts(Lists.join(aliases, renamed.facts())).formula());
    }

    /** Such facts about a value say nothing of any other value. There are only two truth values, so none is new. */
    private static boolean isMetByANewValue(PureFact fact) {
        return fact.formula() instanceof HasKind test
                ? test.kind() != Kind.BOOL && PureFormulas.isSimple(test.term())
                : fact.isAliasing();
    }
}
