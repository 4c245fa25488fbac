package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Interpreter;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Var;

/**
 * Runs of a method from random states that satisfy its precondition. A seed gives the same states to each variant of
 * the method, with the same objects in the same places.
 *
 * @param clean the runs before the first fault
 * @param fault null if there was none
 */
record Sample(List<Run> clean, Fault fault) {
    private static final int TRIES_A_STATE = 12;

    /** A run that came to its end. */
    record Run(List<Value> arguments, Heap before, Heap after, Value result) {}

    static Sample of(Fixture fixture, String name, long seed, int wanted) {
        Routine method = fixture.routine(name);
        Term precondition = fixture.meaning.precondition(method);
        States states = new States(fixture, new Random(seed));
        List<Run> clean = new ArrayList<>();
        for (int i = 0; i < wanted * TRIES_A_STATE && clean.size() < wanted; i++) {
            Heap heap = states.heap();
            Map<Var, Value> store = states.store(method.parameters(), heap);
            if (new Evaluator(heap, Map.of(), fixture.budget, null).holds(precondition, store)) {
                try {
                    clean.add(run(fixture, method, List.copyOf(store.values()), heap));
                } catch (Fault fault) {
                    return new Sample(clean, fault);
                }
            }
        }
        return new Sample(clean, null);
    }

    static Run run(Fixture fixture, Routine method, List<Value> arguments, Heap before) {
        Heap after = before.copy();
        Value result = new Interpreter(fixture.meaning, after, (statement, state) -> {})
                .invoke(method, arguments, method.span());
        return new Run(arguments, before, after, result);
    }
}
