package sepl.sl.shape.present;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import sepl.document.Glyph;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.shape.domain.Merging;
import sepl.sl.shape.domain.Numbers;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Slot;
import sepl.sl.shape.domain.Summary;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.domain.Web;
import sepl.sl.shape.present.NumericFacts.Fact;
import sepl.sl.shape.present.ValuePhrases.Form;
import sepl.sl.syntax.ast.Operator;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Draws one graph. A node gets a box of its own only if it has cells, is shared, or is in the table. */
final class GraphSketch {
    static final String ONCE = "once";
    static final String STAR = "*";

    private static final int MOST_RELATIONS = 4;
    private static final int MOST_REMARKS = 15;
    private static final int REMARKS_IN_A_LINE = 4;
    private static final int MOST_LETTERS = 6;

    private final NodeNames names;
    private final ShapeGraph graph;
    private final List<Graph.Node> nodes = new ArrayList<>();
    private final List<Graph.Edge> edges = new ArrayList<>();
    private final List<Graph.Relation> relations = new ArrayList<>();
    private final List<Prose> remarks = new ArrayList<>();
    private final List<Fact> facts;

    /** The place among the boxes of each part of each owner, and of each other node that has a box. */
    private final Map<List<Object>, Integer> places = new LinkedHashMap<>();

    private final List<Integer> garbage;

    GraphSketch(NodeNames names) {
        this.names = names;
        this.graph = names.graph;
        this.facts = new ArrayList<>(names.facts.all());
        this.garbage = graph.open || hasStrayPointer() ? List.of() : Merging.garbage(graph);
    }

    /** Whether a variable or a field that is within reach may point to a cell without an edge that shows it. */
    private boolean hasStrayPointer() {
        List<Integer> held = new ArrayList<>(graph.stack.values());
        List<Integer> reached = graph.owners();
        reached.removeAll(Merging.garbage(graph));
        for (int owner : reached) {
            held.addAll(graph.targets(owner));
            Summary summary = graph.summaries.getOrDefault(owner, Summary.NONE);
            if (summary.slots().stream().anyMatch(slot -> slot.values().meets(ValueSet.CELL))) {
                return true;
            }
        }
        return held.stream()
                .anyMatch(node -> !graph.owns(node) && graph.values(node).meets(ValueSet.CELL));
    }

    /** With {@code total}, a variable of which nothing is known is left out. */
    Graph draw(String title, boolean total) {
        List<String> variables = graph.stack.keySet().stream()
                .filter(name -> !(total && GraphReading.isFree(names, graph.stack.getOrDefault(name, 0))))
                .limit(Limits.SHOWN)
                .toList();
        List<int[]> table = table();
        int node = ShapeGraph.CONSTANTS.size();
        for (; node < graph.nodes() && places.size() < Limits.SHOWN; node++) {
            if (needsBox(node, table)) {
                for (String key : names.keys(node)) {
                    places.put(List.of(node, key), variables.size() + places.size());
                }
            }
        }
        int undrawn = node;
        long more = graph.owners().stream().filter(owner -> owner >= undrawn).count()
                + Math.max(0, graph.stack.size() - Limits.SHOWN);
        table.removeIf(pair -> !hasBox(pair[0]) || !hasBox(pair[1]));
        for (String variable : variables) {
            add(Graph.Shape.VARIABLE, variable, List.of(holding(graph.stack.getOrDefault(variable, 0), 0)), List.of());
        }
        places.keySet().forEach(place -> box((Integer) place.get(0), (String) place.get(1)));
        table.forEach(pair -> relations.add(new Graph.Relation(place(pair[0]), place(pair[1]), "#")));
        facts.forEach(fact -> remarks.add(names.facts.said(fact)));
        List<Graph.Key> legend = new ArrayList<>();
        if (remarks.size() > MOST_REMARKS) {
            int rest = remarks.size() - MOST_REMARKS;
            remarks.subList(MOST_REMARKS, remarks.size()).clear();
            remarks.add(Prose.of("and ", Spelling.count(rest, "more fact")));
        }
        for (int from = 0; from < remarks.size(); from += REMARKS_IN_A_LINE) {
            List<Prose> line = remarks.subList(from, Math.min(from + REMARKS_IN_A_LINE, remarks.size()));
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.join(line, ", ")));
        }
        if (more > 0) {
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of("and ", Spelling.count(more, "more node"))));
        }
        legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of(bound())));
        return new Graph(nodes, edges, legend, relations, title);
    }

    private String bound() {
        List<String> letters = new ArrayList<>();
        new TreeSet<>(graph.owners())
                .forEach(owner -> names.keys(owner).forEach(key -> letters.add(names.letter(owner, key))));
        if (graph.open) {
            graph.webs.keySet().forEach(node -> letters.add(names.webLetter(node)));
        }
        if (letters.isEmpty()) {
            return graph.open ? "heap: not known" : "heap: empty";
        }
        String own = letters.size() > MOST_LETTERS ? "these cells" : String.join(", ", letters);
        return (graph.open ? "heap: at least " : "heap: exactly ") + own;
    }

    /** The entries of the table to draw. If there are many, they are written under the picture instead. */
    private List<int[]> table() {
        List<int[]> table = new ArrayList<>();
        for (ShapeGraph.Pair pair : graph.apart) {
            if (isSingle(pair.first()) && isSingle(pair.second()) && graph.apart.size() <= MOST_RELATIONS) {
                table.add(new int[] {pair.first(), pair.second()});
            } else {
                remarks.add(names.unequal(pair));
            }
        }
        graph.summaries.forEach((root, summary) -> summary.apart().forEach(node -> {
            if (table.size() < MOST_RELATIONS && isSingle(node)) {
                table.add(new int[] {root, node});
            } else {
                remarks.add(Prose.of(names.label(node), " is not in " + names.letter(root)));
            }
        }));
        List<Integer> owners = graph.owners();
        if (table.isEmpty()
                && owners.size() == 2
                && graph.summaries.isEmpty()
                && owners.stream().allMatch(owner -> Collections.disjoint(graph.targets(owner), owners))) {
            table.add(new int[] {Collections.min(owners), Collections.max(owners)});
        }
        return table;
    }

    private boolean isSingle(int node) {
        return names.isHeld(node) && !graph.summaries.containsKey(node) && !graph.webs.containsKey(node);
    }

    private boolean needsBox(int node, List<int[]> table) {
        int holders = names.variables().getOrDefault(node, List.of()).size();
        for (int owner : graph.owners()) {
            holders += Collections.frequency(graph.targets(owner), node);
        }
        return graph.owns(node)
                || graph.webs.containsKey(node)
                || (holders > 1 && !graph.isLiteral(node))
                || graph.summaries.values().stream()
                        .anyMatch(summary -> summary.targets().contains(node))
                || table.stream().anyMatch(pair -> pair[0] == node || pair[1] == node);
    }

    private boolean hasBox(int node) {
        return places.containsKey(List.of(node, names.keys(node).get(0)));
    }

    private int place(int node) {
        return requireNonNull(places.get(List.of(node, names.keys(node).get(0))));
    }

    private void add(Graph.Shape shape, String name, List<Graph.Field> fields, List<Graph.Mark> marks) {
        nodes.add(new Graph.Node(shape, name, fields, Graph.NO_OWNER, marks));
    }

    private static Graph.Field field(Notation text, boolean leads) {
        return new Graph.Field(text, false, leads);
    }

    /** A field of the box that is added next, which holds a single node. */
    private Graph.Field holding(int node, int field) {
        if (!hasBox(node)) {
            return field(text(graph.values(node), node), false);
        }
        lead(node, field, "");
        ValueSet instead = graph.owns(node) || graph.webs.containsKey(node)
                ? graph.values(node).without(ValueSet.CELL)
                : ValueSet.NONE;
        return field(text(instead, node), true);
    }

    private void lead(int node, int field, String label) {
        if (hasBox(node)) {
            edges.add(new Graph.Edge(nodes.size(), field, place(node), label));
        }
    }

    private Notation text(ValueSet values, int number) {
        return text(values, Set.of(number));
    }

    /** Simple values. An integer has its first numeric facts beside it. */
    private Notation text(ValueSet values, Set<Integer> numbers) {
        Long least = names.phrases.least(numbers);
        Long most = names.phrases.most(numbers);
        if (!values.equals(ValueSet.INTEGER)) {
            return values.isEmpty()
                    ? Notation.of()
                    : NodeNames.word(ValuePhrases.words(values, least, most, Form.TERSE));
        }
        List<Fact> own = facts.stream()
                .filter(fact -> numbers.equals(Set.of(fact.left())) && graph.isInteger(fact.right()))
                .limit(2)
                .toList();
        facts.removeAll(own);
        if (own.size() == 1 && own.get(0).relation() == Operator.EQUAL) {
            return names.facts.right(own.get(0));
        }
        boolean halfOpen = (least == null) != (most == null);
        Notation.Builder text = new Notation.Builder()
                .add(NodeNames.word(halfOpen ? "int" : ValuePhrases.words(values, least, most, Form.TERSE)));
        if (halfOpen) {
            text.infix(least == null ? Symbol.AT_MOST : Symbol.AT_LEAST)
                    .word(Glyph.Role.CONSTANT, String.valueOf(least == null ? most : least));
        }
        boolean first = least == null && most == null;
        for (Fact fact : own) {
            text.add(first ? Notation.of() : Notation.of(Symbol.COMMA))
                    .infix(fact.relation().symbol())
                    .add(names.facts.right(fact));
            first = false;
        }
        return text.build();
    }

    private void box(int node, String key) {
        List<Graph.Field> fields = new ArrayList<>();
        List<Graph.Mark> marks = new ArrayList<>(garbage.contains(node) ? List.of(Graph.Mark.GARBAGE) : List.of());
        Web web = graph.webs.get(node);
        if (graph.cells.containsKey(node)) {
            graph.cell(node).forEach(held -> fields.add(holding(held, fields.size())));
            add(Graph.Shape.CELL, names.letter(node), fields, marks);
        } else if (graph.summaries.containsKey(node)) {
            Summary summary = graph.summary(node);
            IntStream.range(0, graph.fields).forEach(i -> fields.add(slot(node, key, i)));
            marks.add(summary.infinite() ? Graph.Mark.INFINITE : Graph.Mark.SUMMARY);
            String size = key.equals(names.keys(node).get(0)) ? size(node) : "";
            add(Graph.Shape.CELL, names.letter(node, key) + size, fields, marks);
        } else if (web != null) {
            for (int i = 0; i < graph.fields; i++) {
                boolean link = web.links().contains(i);
                fields.add(field(text(link ? web.ends() : web.fields().get(i), Numbers.UNKNOWN), link));
                if (link) {
                    edges.add(new Graph.Edge(nodes.size(), i, nodes.size()));
                }
            }
            add(Graph.Shape.CELL, names.webLetter(node), fields, List.of(Graph.Mark.INFINITE));
        } else {
            add(Graph.Shape.REGION, "", List.of(field(text(graph.values(node), node), false)), List.of());
        }
    }

    private String size(int root) {
        Summary summary = graph.summary(root);
        Optional<Fact> exact = facts.stream()
                .filter(fact -> fact.left() == summary.size()
                        && fact.relation() == Operator.EQUAL
                        && !names.facts.right(fact).toString().startsWith("|"))
                .findFirst();
        exact.ifPresent(facts::remove);
        String size = exact.map(fact -> names.facts.right(fact) + " cells")
                .orElse(Extent.of(root, names).words());
        return ": " + size + (names.keys(root).size() > 1 ? " in all" : "");
    }

    /** One field of the box for a part of a summary. Where a tree has an exit, just one of its edges takes it. */
    private Graph.Field slot(int root, String key, int field) {
        Summary summary = graph.summary(root);
        Slot slot = names.drawnWith(root, key).stream()
                .map(each -> summary.part(each).get(field))
                .reduce(Slot.NONE, Slot::or);
        ValueSet simple = slot.values();
        for (int node : summary.targets(slot)) {
            boolean once =
                    slot.exit() && node == summary.exit() && !slot.values().isEmpty();
            lead(node, field, once ? ONCE : "");
            boolean mayBeNil = graph.summaries.containsKey(node) && !graph.stack.containsValue(node);
            simple = mayBeNil ? simple.or(graph.values(node).and(ValueSet.NIL)) : simple;
        }
        for (String part : names.keys(root)) {
            if (!Collections.disjoint(names.drawnWith(root, part), slot.inner())) {
                edges.add(new Graph.Edge(
                        nodes.size(),
                        field,
                        requireNonNull(places.get(List.of(root, part))),
                        STAR + names.fields.name(field)));
            }
        }
        return field(
                text(simple, slot.numbers()),
                slot.exit() || !slot.shared().isEmpty() || !slot.inner().isEmpty());
    }
}
