package sepl.ownership;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sepl.document.Block;
import sepl.document.Glyph;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.ownership.run.Frame;
import sepl.ownership.run.Value;
import sepl.ownership.syntax.Scope;

/** Draws the variables and the cells of a run. */
final class Pictures {
    private static final int MOST_VARIABLES = 12;
    private static final int MOST_FIELDS = 10;
    private static final int MOST_CELLS = 30;

    private final List<Graph.Node> nodes = new ArrayList<>();
    private final List<Graph.Edge> edges = new ArrayList<>();
    private final Map<Value, Integer> places = new HashMap<>();
    private final List<Value> cells = new ArrayList<>();
    private int variables;

    private Pictures() {}

    /** The variables in scope at the frame's last mark, and the cells that they lead to. Empty if there is no cell. */
    static List<Block> of(Frame frame, Scope scope, Block.Picture.Purpose purpose) {
        Map<String, Value> roots = new LinkedHashMap<>();
        scope.visible(MOST_VARIABLES).forEach(variable -> spread(variable.name(), frame.get(variable), roots));
        Pictures picture = new Pictures();
        picture.variables = roots.size();
        roots.forEach((name, value) -> picture.add(Graph.Shape.VARIABLE, name, List.of(value)));
        for (int i = 0; i < picture.cells.size(); i++) {
            picture.cell(picture.cells.get(i));
        }
        return picture.cells.isEmpty()
                ? List.of()
                : List.of(new Block.Picture(List.of(new Graph(picture.nodes, picture.edges, List.of())), purpose));
    }

    private static void spread(String name, Value value, Map<String, Value> parts) {
        if (value instanceof Value.Tuple tuple) {
            for (int i = 0; i < tuple.parts().size() && parts.size() < MOST_CELLS; i++) {
                spread(name + "." + i, tuple.parts().get(i), parts);
            }
        } else {
            parts.put(name, value);
        }
    }

    private void cell(Value value) {
        if (value instanceof Value.Cell cell) {
            Map<String, Value> parts = new LinkedHashMap<>();
            spread("", cell.content(), parts);
            add(Graph.Shape.CELL, cell.text(), List.copyOf(parts.values()));
            return;
        }
        Value.Array array = (Value.Array) value;
        BigInteger length = array.length().value();
        int shown = length.min(BigInteger.valueOf(MOST_FIELDS)).intValue();
        List<Graph.Field> fields = new ArrayList<>();
        IntStream.range(0, shown)
                .forEach(i -> fields.add(field(array.get(BigInteger.valueOf(i)).text())));
        if (shown == 0 || !length.equals(BigInteger.valueOf(shown))) {
            fields.add(field(shown == 0 ? "empty" : "..."));
        }
        nodes.add(new Graph.Node(
                Graph.Shape.CELL,
                array.text() + ", length " + array.length().text(),
                fields,
                Graph.NO_OWNER,
                List.of()));
    }

    private void add(Graph.Shape shape, String name, List<Value> values) {
        List<Graph.Field> fields = new ArrayList<>();
        for (Value value : values) {
            boolean address = value instanceof Value.Cell || value instanceof Value.Array;
            if (address && !places.containsKey(value) && cells.size() < MOST_CELLS) {
                places.put(value, variables + cells.size());
                cells.add(value);
            }
            Integer target = places.get(value);
            if (target != null) {
                edges.add(new Graph.Edge(nodes.size(), fields.size(), target));
            }
            fields.add(target == null ? field(value.text()) : new Graph.Field(Notation.of(), false));
        }
        nodes.add(new Graph.Node(shape, name, fields, Graph.NO_OWNER, List.of()));
    }

    private static Graph.Field field(String text) {
        return new Graph.Field(Notation.word(Glyph.Role.CONSTANT, text), false);
    }
}
