package sepl.ufrl;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Var;

/** Terms about two states, read as the postconditions of a method that is never run. */
final class Probe {
    private static final String NAME = "probe";

    final Routine routine;
    private final Fixture fixture;
    private final List<Term> cores;
    private final Map<Var, Term> bindings;

    Probe(Fixture fixture) {
        this.fixture = fixture;
        this.routine = fixture.routine(NAME);
        this.cores = terms().stream().map(fixture.meaning::core).toList();
        this.bindings = fixture.meaning.bindings(routine.contract().requires());
    }

    static Draft draft(Signature signature, List<String> requires, List<String> claims) {
        List<String> lines = new ArrayList<>(requires);
        claims.forEach(claim -> lines.add("ensures " + claim + ";"));
        lines.addAll(List.of("pure;", "{", "}"));
        return new Draft(signature.named(NAME), lines);
    }

    /** A claim that stands for a term of any type, to have its value found. */
    static String carrying(String term) {
        return "(" + term + ") = (" + term + ") || false";
    }

    private static Term subject(Term claim) {
        return claim.is(Op.OR) && claim.part(1).is(Op.FALSE) ? claim.part(0).part(0) : claim;
    }

    List<Term> terms() {
        return routine.contract().ensures().clauses().stream()
                .map(clause -> subject(clause.term()))
                .toList();
    }

    /** The parameters, what the precondition binds, and the result. */
    Map<Var, Value> store(List<Value> arguments, Heap before, Value result) {
        Map<Var, Value> store = new LinkedHashMap<>();
        routine.parameters().forEach(parameter -> store.put(parameter, arguments.get(store.size())));
        Evaluator evaluator = new Evaluator(before, Map.of(), fixture.budget, null);
        bindings.forEach((variable, term) -> store.put(variable, evaluator.value(term, store)));
        if (result != null) {
            store.put(routine.result(), result);
        }
        return store;
    }

    /** Null if it has none. */
    Value value(int term, Heap before, Heap after, Map<Var, Value> store) {
        return new Evaluator(after, Map.of(Old.ENTRY, before), fixture.budget, null).value(cores.get(term), store);
    }
}
