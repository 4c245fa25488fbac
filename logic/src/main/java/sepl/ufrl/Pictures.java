package sepl.ufrl;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.text.Limits;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Var;

/** Draws a state, with some of its locations marked. */
final class Pictures {
    private final Snapshot state;
    private final Map<Instance, Integer> places = new LinkedHashMap<>();
    private final List<Graph.Node> nodes = new ArrayList<>();
    private final List<Graph.Edge> edges = new ArrayList<>();

    private Pictures(Snapshot state) {
        this.state = state;
    }

    /** The culprits are marked, as the cause of a failure. */
    static Block of(Snapshot state) {
        return new Block.Picture(
                List.of(new Pictures(state).graph(state.culprits(), null)), Block.Picture.Purpose.EXPLAINING);
    }

    /** The region is marked, and the legend has its caption. */
    static Block ofRegion(Snapshot state, BitSet region, Prose caption) {
        return new Block.Picture(List.of(new Pictures(state).graph(region, caption)), Block.Picture.Purpose.REQUESTED);
    }

    private Graph graph(BitSet marked, @Nullable Prose caption) {
        List<Map.Entry<Var, Value>> variables =
                state.store().entrySet().stream().limit(Limits.SHOWN).toList();
        state.heap().objects().stream()
                .limit(Limits.SHOWN)
                .forEach(object -> places.put(object, variables.size() + places.size()));
        for (Map.Entry<Var, Value> variable : variables) {
            add(Graph.Shape.VARIABLE, variable.getKey().name(), List.of(field(variable.getValue(), 0, false)), false);
        }
        for (Instance object : places.keySet()) {
            List<Graph.Field> fields = new ArrayList<>();
            for (Field field : object.type().fields()) {
                fields.add(field(state.heap().get(object, field), field.index(), marked.get(object.location(field))));
            }
            boolean culprit = caption == null && fields.stream().anyMatch(Graph.Field::marked);
            add(
                    Graph.Shape.CELL,
                    object + ": " + object.type(),
                    fields.isEmpty() ? List.of(field(null, 0, false)) : fields,
                    culprit);
        }
        return new Graph(
                nodes,
                edges,
                legend(caption).stream()
                        .map(line -> new Graph.Key(Graph.NO_OWNER, line))
                        .toList());
    }

    private void add(Graph.Shape shape, String name, List<Graph.Field> fields, boolean culprit) {
        nodes.add(
                new Graph.Node(shape, name, fields, Graph.NO_OWNER, culprit ? List.of(Graph.Mark.CULPRIT) : List.of()));
    }

    /** A field of the node that is added next. */
    private Graph.Field field(@Nullable Value value, int index, boolean marked) {
        Integer target = value instanceof Instance object ? places.get(object) : null;
        if (target != null) {
            edges.add(new Graph.Edge(nodes.size(), index, target));
            return new Graph.Field(Notation.of(), marked);
        }
        return new Graph.Field(
                value == null
                        ? Notation.of(Symbol.WILDCARD)
                        : state.write(value).shortened(40),
                marked);
    }

    private List<Prose> legend(@Nullable Prose caption) {
        List<Prose> lines = new ArrayList<>();
        if (caption != null) {
            lines.add(Prose.of("marked: ", caption));
        }
        places.keySet().stream()
                .map(Instance::type)
                .distinct()
                .filter(type -> !type.fields().isEmpty())
                .forEach(type -> lines.add(Prose.of(
                        type + ": ", type.fields().stream().map(Field::name).collect(Collectors.joining(", ")))));
        int left = state.heap().objects().size() - places.size();
        if (nodes.isEmpty() || left > 0) {
            lines.add(nodes.isEmpty() ? Prose.of("no variables and no objects") : Rest.of(left, "object"));
        }
        return lines;
    }
}
