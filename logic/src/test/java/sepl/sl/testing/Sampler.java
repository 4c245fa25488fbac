package sepl.sl.testing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Term.Wildcard;

/** Guesses states that may satisfy a formula, by random derivations. {@link BruteForce} says which of them do. */
public final class Sampler {
    private static final int MOST_CELLS = 5;
    private static final int TRIES = 1500;

    private final Random random;
    private final Map<Location, List<Value>> heap = new HashMap<>();
    private final List<Value> seen = new ArrayList<>();
    private int steps;

    private Sampler(Random random) {
        this.random = random;
    }

    /** At most so many different states, with values for these variables. */
    public static Set<BruteForce.World> guesses(
            Formula formula, Collection<String> variables, int most, Random random) {
        Set<BruteForce.World> worlds = new LinkedHashSet<>();
        for (int i = 0; i < TRIES && worlds.size() < most; i++) {
            Sampler sampler = new Sampler(random);
            Map<String, Value> stack = new HashMap<>();
            variables.forEach(name -> stack.put(name, sampler.value(name)));
            if (sampler.derive(formula, stack)) {
                worlds.add(new BruteForce.World(stack, sampler.heap));
            }
        }
        return worlds;
    }

    /** Names from i to n hold integers, as in Fortran. */
    private Value value(String name) {
        if (name.charAt(0) >= 'i' && name.charAt(0) < 'n') {
            return new Small(random.nextInt(5));
        }
        int roll = random.nextInt(5);
        if (roll < 2) {
            seen.add(new Location(seen.size()));
            return seen.get(seen.size() - 1);
        }
        return roll == 2 || seen.isEmpty() ? Simple.NIL : seen.get(random.nextInt(seen.size()));
    }

    private boolean derive(Formula formula, Map<String, Value> stack) {
        BruteForce.World world = new BruteForce.World(stack, Map.of());
        if (++steps > 200) {
            return false;
        }
        if (formula instanceof Comparison test) {
            return test.readsHeap() || new BruteForce(1, 0, false).holds(world, test);
        }
        if (formula instanceof PointsTo cell) {
            List<Value> fields = cell.fields().stream()
                    .map(field -> field instanceof Wildcard
                            ? value(random.nextBoolean() ? "i" : "x")
                            : BruteForce.value(field, world))
                    .toList();
            return BruteForce.value(cell.address(), world) instanceof Location at
                    && heap.size() < MOST_CELLS
                    && fields.stream().allMatch(Objects::nonNull)
                    && heap.putIfAbsent(at, fields) == null;
        }
        if (formula instanceof Exists exists) {
            return derive(
                    exists.body(),
                    world.with(exists.variable(), value(exists.variable())).stack());
        }
        if (formula instanceof Call call) {
            Map<String, Value> inner = new HashMap<>();
            for (int i = 0; i < call.arguments().size(); i++) {
                inner.put(
                        call.predicate().parameters().get(i),
                        BruteForce.value(call.arguments().get(i), world));
            }
            return !inner.containsValue(null) && derive(call.predicate().body(), inner);
        }
        if (formula instanceof Or) {
            return someCase(formula.parts(), stack);
        }
        return !(formula instanceof And || formula instanceof Star)
                || formula.parts().stream().allMatch(part -> derive(part, stack));
    }

    private boolean someCase(List<Formula> cases, Map<String, Value> stack) {
        Map<Location, List<Value>> before = new HashMap<>(heap);
        for (int i = 0; i < 2 * cases.size(); i++) {
            if (derive(cases.get(random.nextInt(cases.size())), stack)) {
                return true;
            }
            heap.keySet().retainAll(before.keySet());
        }
        return false;
    }
}
