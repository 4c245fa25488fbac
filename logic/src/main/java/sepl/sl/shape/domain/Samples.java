package sepl.sl.shape.domain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;

/** Makes models that are likely to be in a graph, by unfolding its summaries and choosing values at random. */
public final class Samples {
    private static final List<ValueSet> KINDS = List.of(
            ValueSet.NIL,
            ValueSet.INTEGER,
            ValueSet.CELL,
            ValueSet.DANGLING,
            ValueSet.TRUE,
            ValueSet.FALSE,
            ValueSet.ATOM,
            ValueSet.UNDEFINED);

    /** How many cells beyond those asked for a graph may insist on. */
    private static final int SLACK = 150;

    private final Random random;
    private final int cells;
    private final Budget budget;

    /** The models have about this many cells, or fewer. */
    public Samples(Random random, int cells, Budget budget) {
        this.random = random;
        this.cells = cells;
        this.budget = budget;
    }

    /** Null if its choices did not fit together. */
    public @Nullable Model of(ShapeGraph given) {
        ShapeGraph graph = given;
        for (int steps = 0; graph != null && steps < 10 * (cells + SLACK); steps++) {
            budget.poll();
            int node = undecided(graph);
            if (node < 0) {
                return model(graph);
            }
            List<ShapeGraph> choices = graph.cells.size() > cells + SLACK ? List.of() : choices(graph.copy(), node);
            graph = choices.isEmpty() ? null : Cleaning.of(pick(choices, graph));
        }
        return null;
    }

    private ShapeGraph pick(List<ShapeGraph> choices, ShapeGraph graph) {
        return graph.cells.size() < cells
                ? choices.get(random.nextInt(choices.size()))
                : Collections.min(
                        choices, Comparator.comparing(choice -> choice.owners().size()));
    }

    private static int undecided(ShapeGraph graph) {
        return IntStream.concat(
                        graph.summaries.keySet().stream().mapToInt(root -> root),
                        IntStream.range(0, graph.nodes()).filter(node -> !isDecided(graph, node)))
                .findFirst()
                .orElse(-1);
    }

    private static boolean isDecided(ShapeGraph graph, int node) {
        ValueSet values = graph.values(node);
        return values.equals(ValueSet.CELL)
                ? graph.cells.containsKey(node)
                : values.isOneAtom() || KINDS.contains(values);
    }

    private List<ShapeGraph> choices(ShapeGraph graph, int node) {
        ValueSet values = graph.values(node);
        if (values.equals(ValueSet.CELL)) {
            return Unfolding.focus(graph, node);
        }
        List<ValueSet> kinds = new ArrayList<>(KINDS);
        values.atoms().forEach(atom -> kinds.add(ValueSet.atom(atom)));
        kinds.removeIf(kind -> !kind.within(values) || (kind.equals(ValueSet.CELL) && graph.cells.size() >= cells));
        List<ValueSet> likely = kinds.stream()
                .filter(kind -> kind.within(ValueSet.INTEGER.or(ValueSet.CELL)))
                .toList();
        List<ValueSet> among = likely.isEmpty() || random.nextInt(4) == 0 ? kinds : likely;
        graph.restrict(node, among.get(random.nextInt(among.size())));
        return List.of(graph);
    }

    private Model model(ShapeGraph given) {
        ShapeGraph graph = given.copy();
        State state = new State(graph.fields);
        List<Value> values =
                new ArrayList<>(List.of(Value.Simple.NIL, Value.Simple.TRUE, Value.Simple.FALSE, Value.Simple.NIL));
        for (int node = values.size(); node < graph.nodes(); node++) {
            ValueSet kind = graph.values(node);
            if (kind.meets(ValueSet.LOCATION)) {
                values.add(state.newLocation());
            } else if (graph.isInteger(node)) {
                values.add(integer(graph, node));
            } else if (kind.within(ValueSet.ATOM)) {
                values.add(new Value.Atom(kind.isOneAtom() ? kind.atoms().first() : "a" + node));
            } else {
                throw new IllegalStateException(kind + " has no sample");
            }
        }
        graph.stack.forEach((variable, node) -> {
            if (node != ShapeGraph.UNDEFINED) {
                state.stack().put(variable, values.get(node));
            }
        });
        graph.cells.forEach((node, cell) -> state.put(
                (Value.Location) values.get(node),
                cell.stream().map(values::get).toArray(Value[]::new)));
        return state.model();
    }

    private Value integer(ShapeGraph graph, int node) {
        long least = -graph.numbers.bound(Numbers.ZERO, node);
        long most = graph.numbers.bound(node, Numbers.ZERO);
        long wanted = random.nextInt(2 + cells) - (random.nextInt(8) == 0 ? 2L : 0L);
        long value = wanted;
        if (wanted < least) {
            value = least + Math.abs(wanted);
        } else if (wanted > most) {
            value = most - Math.abs(wanted);
        }
        value = Math.max(least, Math.min(most, value));
        graph.assumeZero(NodeSum.node(node).minus(NodeSum.constant(value)));
        return new Value.Small(value);
    }
}
