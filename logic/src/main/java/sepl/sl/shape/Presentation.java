package sepl.sl.shape;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import sepl.budget.Budget;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.Fields;
import sepl.text.Spelling;

/** A shape for a reader: in words, in pictures, and held against a model. */
public final class Presentation {
    private static final int MOST_READ = 3;
    private static final int MOST_CELLS_NAMED = 12;

    private final Shape shape;
    private final Fields fields;
    private final boolean total;
    private final Budget budget;

    /** With {@code total}, it goes without saying that a variable has a value. */
    public Presentation(Shape shape, Fields fields, boolean total, Budget budget) {
        this.shape = shape;
        this.fields = fields;
        this.total = total;
        this.budget = budget;
    }

    private Names names(ShapeGraph graph) {
        budget.check();
        return new Names(graph, fields);
    }

    /** One or two sentences that read the shape aloud. Of many cases they tell what all have in common. */
    public Prose reading() {
        List<ShapeGraph> cases = shape.cases;
        if (cases.size() <= MOST_READ) {
            List<Prose> each = cases.stream()
                    .map(graph -> new Reading(names(graph), total).sentence())
                    .toList();
            return cases.isEmpty()
                    ? Prose.of("There is no such state.")
                    : Prose.of(cases.size() > 1 ? "Either " : "", Prose.join(each, ". Or "), ".");
        }
        ShapeGraph common = merged(cases.get(0));
        for (ShapeGraph graph : cases.subList(1, cases.size())) {
            budget.check();
            common = requireNonNullElse(Union.of(common, merged(graph), Union.Tolerance.ANY), common);
        }
        return Prose.of(
                "There are " + cases.size() + " cases. What they have in common: ",
                new Reading(names(common), total).sentence(),
                ".");
    }

    private static ShapeGraph merged(ShapeGraph graph) {
        return requireNonNullElse(Merging.of(graph), graph);
    }

    /** A picture of each case, up to a limit. The last has the legend. */
    public List<Graph> pictures(int most) {
        List<Graph> graphs = new ArrayList<>();
        int count = shape.cases.size();
        for (ShapeGraph graph : shape.cases.subList(0, Math.min(most, count))) {
            graphs.add(new Sketch(names(graph))
                    .draw(count == 1 ? "" : "case " + (graphs.size() + 1) + " of " + count, total));
        }
        if (graphs.isEmpty()) {
            return List.of(new Graph(
                    List.of(), List.of(), List.of(new Graph.Key(Graph.NO_OWNER, Prose.of("bottom: no state")))));
        }
        Graph last = graphs.get(graphs.size() - 1);
        List<Graph.Key> legend = new ArrayList<>(last.legend());
        legend(graphs, count - graphs.size())
                .forEach(line -> legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of(line))));
        graphs.set(graphs.size() - 1, new Graph(last.nodes(), last.edges(), legend, last.relations(), last.title()));
        return graphs;
    }

    /** Explains the signs that occur. */
    private static List<String> legend(List<Graph> graphs, int more) {
        List<Graph.Node> nodes =
                graphs.stream().flatMap(graph -> graph.nodes().stream()).toList();
        List<String> lines =
                new ArrayList<>(more > 0 ? List.of("and " + Spelling.count(more, "more case")) : List.of());
        if (nodes.stream().anyMatch(node -> node.is(Graph.Mark.SUMMARY))) {
            lines.add("double box: a summary of one or more cells");
        }
        if (nodes.stream().anyMatch(node -> node.is(Graph.Mark.INFINITE))) {
            lines.add("triple box: a summary that need not end");
        }
        if (graphs.stream()
                .flatMap(graph -> graph.edges().stream())
                .anyMatch(edge -> !edge.label().isEmpty())) {
            lines.add("starred edge: no cycle, no sharing");
        }
        if (graphs.stream()
                .flatMap(graph -> graph.edges().stream())
                .anyMatch(edge -> edge.label().equals(Sketch.ONCE))) {
            lines.add("once: just one field of the summary takes such an edge");
        }
        if (graphs.stream().anyMatch(graph -> !graph.relations().isEmpty())) {
            lines.add("dashed #: no value in common");
        }
        return lines;
    }

    /** Whether the model is one of the shape's states, with the cells of each node or with what does not fit. */
    public Finding membership(Model model) {
        List<Derivation> misfits = new ArrayList<>();
        for (ShapeGraph graph : shape.cases) {
            Names names = names(graph);
            Membership search = new Membership(graph, names, model, budget);
            String title = shape.cases.size() == 1 ? "" : "case " + (misfits.size() + 1) + " of " + shape.cases.size();
            if (search.holds()) {
                return Finding.of(Verdict.TRUE)
                        .remarking(Prose.of(title.isEmpty() ? "" : " in " + title))
                        .then(new Outline(homes(search, names, model)))
                        .then(new Picture(
                                List.of(new Sketch(names).draw(title, total)),
                                graph.owners().isEmpty() ? Picture.Purpose.EXTRA : Picture.Purpose.EXPLAINING));
            }
            misfits.add(Derivation.leaf(title.isEmpty() ? "" : "case " + (misfits.size() + 1) + ": ", search.misfit()));
        }
        return Finding.of(Verdict.FALSE)
                .then(new Outline(
                        shape.isBottom() ? List.of(Derivation.leaf("the graph is bottom: it has no state")) : misfits))
                .then(new Picture(pictures(Shapes.MOST_DRAWN), Picture.Purpose.EXTRA));
    }

    private List<Derivation> homes(Membership search, Names names, Model model) {
        Map<String, List<Integer>> cells = new LinkedHashMap<>();
        new TreeSet<>(names.graph.owners())
                .forEach(owner ->
                        names.keys(owner).forEach(key -> cells.put(names.letter(owner, key), new ArrayList<>())));
        names.graph.webs.keySet().forEach(node -> cells.put(names.webLetter(node), search.walked(node)));
        List<Integer> others = new ArrayList<>();
        Set<Integer> walked = new HashSet<>();
        cells.values().forEach(walked::addAll);
        for (int location = 0; location < model.locations(); location++) {
            budget.poll();
            Membership.Home home = search.home(location);
            if (home != null) {
                requireNonNull(cells.get(names.letter(home.owner(), home.key())))
                        .add(location);
            } else if (model.cell(location) != null && !walked.contains(location)) {
                others.add(location);
            }
        }
        List<Derivation> lines = new ArrayList<>();
        cells.forEach((letter, own) -> lines.add(Derivation.leaf(letter + " stands for ", listed(own, model))));
        if (!others.isEmpty()) {
            lines.add(Derivation.leaf("the graph allows other cells, here ", listed(others, model)));
        }
        return lines;
    }

    private static Prose listed(List<Integer> locations, Model model) {
        ModelPrinter printer = new ModelPrinter(model);
        List<Prose> items = new ArrayList<>(locations.stream()
                .limit(MOST_CELLS_NAMED)
                .map(at -> Prose.of(printer.location(at)))
                .toList());
        if (locations.size() > items.size()) {
            items.add(Prose.of(Spelling.count(locations.size() - items.size(), "more cell")));
        }
        return items.isEmpty() ? Prose.of("no cell") : Prose.list(items);
    }
}
