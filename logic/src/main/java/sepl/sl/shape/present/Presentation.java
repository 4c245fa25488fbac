package sepl.sl.shape.present;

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
import sepl.document.Block;
import sepl.document.Block.Outline;
import sepl.document.Block.Paragraph;
import sepl.document.Block.Picture;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.shape.domain.Merging;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Union;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Spelling;

/** A shape for a reader: in words, in pictures, and held against a model. */
public final class Presentation {
    /** The cases of a shape that are drawn when it is asked for. */
    public static final int MOST_DRAWN = 12;

    private static final int MOST_READ = 3;
    private static final int LONGEST_READING = 300;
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

    private NodeNames names(ShapeGraph graph) {
        budget.check();
        return new NodeNames(graph, fields);
    }

    /** One or two sentences that read the shape aloud. Of many or long cases they tell what all have in common. */
    public Prose reading() {
        if (shape.isBottom()) {
            return Prose.of("There is no such state.");
        }
        if (shape.cases.size() <= MOST_READ) {
            List<Prose> each = new ArrayList<>();
            for (int i = 0; i < shape.cases.size(); i++) {
                each.add(sentence(i));
            }
            Prose all = Prose.join(each, " ");
            if (each.size() == 1 || all.toString().length() <= LONGEST_READING) {
                return all;
            }
        }
        return overview();
    }

    /** Each case as a sentence and then a picture, up to a limit. */
    public List<Block> cases(int most, Picture.Purpose purpose) {
        List<Graph> pictures = pictures(most);
        if (shape.isBottom()) {
            return List.of(new Paragraph(reading()), new Picture(pictures, Picture.Purpose.EXTRA));
        }
        List<Block> blocks = new ArrayList<>();
        int more = shape.cases.size() - pictures.size();
        if (more > 0 || pictures.size() > MOST_READ) {
            blocks.add(new Paragraph(overview()));
        }
        for (int i = 0; i < pictures.size(); i++) {
            blocks.add(new Paragraph(sentence(i)));
            blocks.add(new Picture(List.of(pictures.get(i)), purpose));
        }
        if (more > 0) {
            blocks.add(Block.say("Or ", more == 1 ? "one more case" : "one of " + more + " more cases", " holds."));
        }
        return blocks;
    }

    private Prose sentence(int index) {
        Prose words = claim(shape.cases.get(index)).words();
        if (shape.cases.size() == 1) {
            return Prose.of(words, ".");
        }
        return Prose.of(index == 0 ? "Either " : "Or ", words, ".");
    }

    private Prose overview() {
        Claim common = common();
        String count = "The shape has " + shape.cases.size() + " cases.";
        return common.equals(GraphReading.NOTHING)
                ? Prose.of(count)
                : Prose.of(count, " In all of them, ", common.words(), ".");
    }

    Claim claim(ShapeGraph graph) {
        return GraphReading.of(names(graph), total);
    }

    /** What holds in every case. There must be one. */
    Claim common() {
        ShapeGraph common = merged(shape.cases.get(0));
        for (ShapeGraph graph : shape.cases.subList(1, shape.cases.size())) {
            budget.check();
            common = Union.of(common, merged(graph), Union.Tolerance.ANY);
            if (common == null) {
                return GraphReading.NOTHING;
            }
        }
        return claim(common);
    }

    private static ShapeGraph merged(ShapeGraph graph) {
        return requireNonNullElse(Merging.of(graph), graph);
    }

    /** A picture of each case, up to a limit. The last has the legend. */
    public List<Graph> pictures(int most) {
        if (shape.isBottom()) {
            return List.of(new Graph(
                    List.of(), List.of(), List.of(new Graph.Key(Graph.NO_OWNER, Prose.of("bottom: no state")))));
        }
        List<Graph> graphs = new ArrayList<>();
        int count = shape.cases.size();
        List<ShapeGraph> drawn = shape.cases.subList(0, Math.min(most, count));
        for (ShapeGraph graph : drawn) {
            graphs.add(new GraphSketch(names(graph))
                    .draw(count == 1 ? "" : "case " + (graphs.size() + 1) + " of " + count, total));
        }
        Graph last = graphs.get(graphs.size() - 1);
        List<Graph.Key> legend = new ArrayList<>(last.legend());
        Legend.of(drawn, graphs).forEach(line -> legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of(line))));
        graphs.set(graphs.size() - 1, new Graph(last.nodes(), last.edges(), legend, last.relations(), last.title()));
        return graphs;
    }

    /** Whether the model is one of the shape's states, with the cells of each node or with what does not fit. */
    public Finding membership(Model model) {
        List<Derivation> misfits = new ArrayList<>();
        for (ShapeGraph graph : shape.cases) {
            NodeNames names = names(graph);
            Membership search = new Membership(graph, names, model, budget);
            String title = shape.cases.size() == 1 ? "" : "case " + (misfits.size() + 1) + " of " + shape.cases.size();
            if (search.holds()) {
                return Finding.of(Verdict.TRUE)
                        .remarking(Prose.of(title.isEmpty() ? "" : " in " + title))
                        .then(new Outline(homes(search, names, model)))
                        .then(new Picture(
                                List.of(new GraphSketch(names).draw(title, total)),
                                graph.owners().isEmpty() ? Picture.Purpose.EXTRA : Picture.Purpose.EXPLAINING));
            }
            misfits.add(Derivation.leaf(title.isEmpty() ? "" : "case " + (misfits.size() + 1) + ": ", search.misfit()));
        }
        return Finding.of(Verdict.FALSE)
                .then(new Outline(
                        shape.isBottom() ? List.of(Derivation.leaf("the graph is bottom: it has no state")) : misfits))
                .then(new Picture(pictures(MOST_DRAWN), Picture.Purpose.EXTRA));
    }

    private List<Derivation> homes(Membership search, NodeNames names, Model model) {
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
