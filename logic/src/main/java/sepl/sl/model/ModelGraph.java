package sepl.sl.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.document.Block.Picture;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Draws a model: its variables, and the first cells that they lead to. */
public final class ModelGraph {
    private static final Notation POINTER = Notation.of();

    private final Model model;
    private final Markings markings;
    private final ModelPrinter printer;
    private final List<Graph.Node> nodes = new ArrayList<>();
    private final List<Graph.Edge> edges = new ArrayList<>();

    /** The node of each location that is drawn, counted after the variables. */
    private final Map<Integer, Integer> places = new LinkedHashMap<>();

    private final BitSet reachable = new BitSet();
    private final List<Map.Entry<String, Value>> variables;

    private ModelGraph(Model model, Markings markings) {
        this.model = model;
        this.markings = markings;
        this.printer = new ModelPrinter(model);
        this.variables = model.stack().entrySet().stream().limit(Limits.SHOWN).toList();
    }

    public static Picture picture(Model model, Fields fields, Markings markings, Picture.Purpose purpose) {
        return new Picture(List.of(new ModelGraph(model, markings).build(fields)), purpose);
    }

    private Graph build(Fields fields) {
        chooseCells();
        int cells = (int) places.keySet().stream()
                .filter(location -> model.cell(location) != null)
                .count();
        for (Map.Entry<String, Value> variable : variables) {
            boolean changed = markings.changedVariables.contains(variable.getKey());
            List<Graph.Field> value = List.of(field(variable.getValue(), 0, changed));
            nodes.add(new Graph.Node(
                    Graph.Shape.VARIABLE,
                    variable.getKey(),
                    value,
                    Graph.NO_OWNER,
                    changed ? List.of(Graph.Mark.CHANGED) : List.of()));
        }
        List<Integer> order = new ArrayList<>(places.keySet());
        for (int i = 0; i < order.size(); i++) {
            addLocation(order.get(i));
            if (i + 1 == order.size()) {
                // The locations at which these cells dangle have got places meanwhile.
                order.addAll(places.keySet().stream().skip(order.size()).toList());
            }
        }
        List<Graph.Key> legend = new ArrayList<>(markings.legend);
        if (cells > 0 && !fields.equals(Fields.numbered(fields.count()))) {
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of("fields: ", String.join(", ", fields.names()))));
        }
        addCount(legend, model.size() - cells, "more cell");
        addCount(legend, model.stack().size() - variables.size(), "more variable");
        if (nodes.isEmpty()) {
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of("no variables and no cells")));
        }
        return new Graph(nodes, edges, legend);
    }

    private static void addCount(List<Graph.Key> legend, int count, String noun) {
        if (count > 0) {
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of("and ", Spelling.count(count, noun))));
        }
    }

    /** Breadth first from the variables, and then the garbage. */
    private void chooseCells() {
        Deque<Value> waiting = new ArrayDeque<>(model.stack().values());
        while (!waiting.isEmpty()) {
            if (waiting.remove() instanceof Location location && !reachable.get(location.id())) {
                reachable.set(location.id());
                List<@Nullable Value> cell = contents(location.id());
                if (cell != null) {
                    show(location.id());
                    for (Value field : cell) {
                        if (field instanceof Location) {
                            waiting.add(field);
                        }
                    }
                }
            }
        }
        for (int location = 0; location < model.locations() && places.size() < Limits.SHOWN; location++) {
            if (model.cell(location) != null) {
                show(location);
            }
        }
        markings.added.keySet().forEach(this::show);
        markings.marks.keySet().forEach(this::show);
    }

    private void show(int location) {
        if (places.size() < Limits.SHOWN) {
            places.putIfAbsent(location, places.size());
        }
    }

    private @Nullable List<@Nullable Value> contents(int location) {
        Value[] cell = model.cell(location);
        return cell == null ? markings.added.get(location) : Arrays.asList(cell);
    }

    private void addLocation(int location) {
        List<@Nullable Value> cell = contents(location);
        List<Graph.Field> fields = new ArrayList<>();
        for (int i = 0; cell != null && i < cell.size(); i++) {
            fields.add(field(
                    cell.get(i),
                    i,
                    markings.fields.getOrDefault(location, new BitSet()).get(i)));
        }
        List<Graph.Mark> marks = new ArrayList<>();
        if (cell != null && model.cell(location) == null) {
            marks.add(Graph.Mark.ADDED);
        } else if (cell != null && !reachable.get(location)) {
            marks.add(Graph.Mark.GARBAGE);
        }
        if (markings.marks.containsKey(location)) {
            marks.add(markings.marks.get(location));
        }
        int owner = markings.owners.getOrDefault(location, Graph.NO_OWNER);
        nodes.add(new Graph.Node(
                cell == null ? Graph.Shape.DANGLING : Graph.Shape.CELL,
                printer.text(new Location(location)),
                fields,
                owner,
                marks));
    }

    /** A field of the node that will be added next. */
    private Graph.Field field(@Nullable Value value, int index, boolean marked) {
        if (!(value instanceof Location target)) {
            return new Graph.Field(value == null ? Notation.of(Symbol.WILDCARD) : printer.value(value), marked);
        }
        if (contents(target.id()) == null) {
            places.putIfAbsent(target.id(), places.size());
        }
        Integer place = places.get(target.id());
        if (place == null) {
            return new Graph.Field(Notation.of(Symbol.ELLIPSIS), marked);
        }
        edges.add(new Graph.Edge(nodes.size(), index, variables.size() + place));
        return new Graph.Field(POINTER, marked);
    }
}
