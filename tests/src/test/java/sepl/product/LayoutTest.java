package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.document.Glyph.Role;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.render.PictureFormat;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** Where boxes, arrows and labels lie: nothing overlaps, every arrow is true, and pictures fit their output. */
@Order(3)
class LayoutTest {
    private static final int ROUNDS = Integer.getInteger("sepl.rounds", 1);
    private static final String THREE_FIELDS = "fields val, left, right\n";

    private static List<Graph> pictures(String statements) {
        List<Answer> answers = new Workspace().execute(":set timeout 600\n" + statements);
        assertThat(answers).as(statements).noneMatch(Answer::failed);
        return answers.get(answers.size() - 1).finding().pictures();
    }

    private static Geometry faultless(List<Graph> graphs, String description) {
        Geometry geometry = new Geometry(PictureFormat.SVG.write(graphs, TextStyle.PLAIN, Budget.unlimited()));
        assertThat(geometry.faults()).as(description).isEmpty();
        return geometry;
    }

    /** The picture of a model, in which a reader finds just the model's pointers. */
    private static Geometry drawn(String statements) {
        Graph graph = pictures(statements).get(0);
        Geometry geometry = faultless(List.of(graph), statements);
        List<String> pointers = new ArrayList<>();
        for (Graph.Edge edge : graph.edges()) {
            Graph.Node from = graph.nodes().get(edge.from());
            String field = from.shape() == Graph.Shape.VARIABLE ? "" : "." + (edge.field() + 1);
            pointers.add(
                    from.name() + field + " " + graph.nodes().get(edge.to()).name());
        }
        assertThat(geometry.pointers()).as(statements).containsExactlyInAnyOrderElementsOf(pointers);
        return geometry;
    }

    private static List<String> text(String statements, int width) {
        return PictureFormat.TEXT
                .write(pictures(statements), new TextStyle(true, false, width), Budget.unlimited())
                .lines()
                .toList();
    }

    private static String heap(String stack, int cells, IntFunction<String> fields) {
        return IntStream.range(0, cells)
                .mapToObj(i -> "c" + i + ": (" + fields.apply(i) + ")")
                .collect(Collectors.joining(", ", "draw stack {" + stack + "} heap {", "}"));
    }

    private static String cell(int index, int cells) {
        return index >= 0 && index < cells ? "c" + index : "nil";
    }

    private static String tree(int cells) {
        return THREE_FIELDS
                + heap("t: c0", cells, i -> i + ", " + cell(2 * i + 1, cells) + ", " + cell(2 * i + 2, cells));
    }

    private static String randomHeap(Random random) {
        int cells = 1 + random.nextInt(random.nextInt(8) == 0 ? 60 : 16);
        int fields = 1 + random.nextInt(3);
        int scalars = random.nextInt(7);
        Supplier<String> value = () -> random.nextInt(10) < scalars
                ? List.of("nil", "nil", "7", "123456", "gone").get(random.nextInt(5))
                : "c" + random.nextInt(cells);
        String stack = IntStream.range(0, random.nextInt(9))
                .mapToObj(i -> (random.nextBoolean() ? "v" : "current") + i + ": " + value.get())
                .collect(Collectors.joining(", "));
        boolean ring = random.nextInt(3) == 0;
        return "fields " + String.join(", ", List.of("f", "g", "h").subList(0, fields)) + "\n"
                + heap(
                        stack,
                        cells,
                        i -> IntStream.range(0, fields)
                                .mapToObj(field -> ring && field == fields - 1 ? "c" + (i + 1) % cells : value.get())
                                .collect(Collectors.joining(", ")));
    }

    @Test
    void randomHeapsAreDrawnTrulyAndWithoutOverlaps() {
        for (long seed = 0; seed < 120L * ROUNDS; seed++) {
            String statements = randomHeap(new Random(seed));
            assertThat(drawn(statements).page.getWidth()).as(statements).isLessThan(1100);
            assertThat(text(statements, 100)).as(statements).allMatch(line -> line.length() <= 100);
        }
    }

    private static Graph.Node randomNode(Random random, int index, Graph.Shape shape, List<Graph.Field> fields) {
        boolean counted = shape != Graph.Shape.VARIABLE && random.nextBoolean();
        String name = (char) ('A' + index) + (counted ? ": 2 or more cells" : "");
        Graph.Mark mark = Graph.Mark.values()[random.nextInt(Graph.Mark.values().length)];
        List<Graph.Mark> marks = new ArrayList<>();
        if (shape == Graph.Shape.CELL && random.nextInt(4) > 0) {
            marks.add(random.nextBoolean() ? Graph.Mark.SUMMARY : mark);
        }
        return new Graph.Node(shape, name, fields, Graph.NO_OWNER, marks);
    }

    /** Summaries, regions, marks, labels, relations and fields with several edges, in any combination. */
    private static Graph randomShape(Random random) {
        int variables = random.nextInt(5);
        int boxes = 1 + random.nextInt(7);
        List<Graph.Node> nodes = new ArrayList<>();
        List<Graph.Edge> edges = new ArrayList<>();
        for (int node = 0; node < variables + boxes; node++) {
            Graph.Shape shape = random.nextInt(5) == 0 ? Graph.Shape.REGION : Graph.Shape.CELL;
            shape = node < variables ? Graph.Shape.VARIABLE : shape;
            List<Graph.Field> fields = new ArrayList<>();
            for (int count = shape == Graph.Shape.CELL ? 1 + random.nextInt(3) : 1; fields.size() < count; ) {
                int leaving = random.nextInt(shape == Graph.Shape.CELL ? 4 : 2);
                for (int i = 0; i < leaving; i++) {
                    int to = node >= variables && random.nextBoolean() ? node : variables + random.nextInt(boxes);
                    String label = node < variables
                            ? ""
                            : List.of("", "*2", "once", "*right").get(random.nextInt(4));
                    edges.add(new Graph.Edge(node, fields.size(), to, label));
                }
                boolean pointer = leaving > 0 && shape != Graph.Shape.REGION && random.nextBoolean();
                Notation text = pointer ? Notation.of() : Notation.word(Role.CONSTANT, "nil");
                boolean leads = pointer || (leaving > 0 && shape != Graph.Shape.REGION && random.nextInt(4) > 0);
                fields.add(new Graph.Field(text, false, leads));
            }
            nodes.add(randomNode(random, node, shape, fields));
        }
        List<Graph.Relation> relations = new ArrayList<>();
        for (int i = random.nextInt(4); i > 0; i--) {
            relations.add(
                    new Graph.Relation(variables + random.nextInt(boxes), variables + random.nextInt(boxes), "#"));
        }
        return new Graph(nodes, edges.stream().distinct().toList(), List.of(), relations, "a title");
    }

    @Test
    void randomShapesAreDrawnWholeAndWithoutOverlaps() {
        for (long seed = 0; seed < 150L * ROUNDS; seed++) {
            Graph graph = randomShape(new Random(seed * 7919));
            Geometry geometry = faultless(List.of(graph), "seed " + seed);
            if (geometry.texts.stream().noneMatch(text -> text.words().matches(".*[→╌].*"))) {
                assertThat(geometry.lines)
                        .as("seed " + seed)
                        .hasSize(graph.edges().size() + graph.relations().size());
            }
            assertThat(PictureFormat.TEXT.write(List.of(graph), TextStyle.PLAIN, Budget.unlimited()))
                    .startsWith("a title");
        }
    }

    @Test
    void twoArrowsFromOneFieldDoNotStartAlongEachOther() {
        faultless(List.of(randomShape(new Random(838 * 7919))), "two children on one side");
        faultless(List.of(randomShape(new Random(1021 * 7919))), "a child and a wire on one side");
    }

    @Test
    void theShapesOfProgramsHaveEveryEdgeAsAnArrow() {
        String reverse = "program reverse = p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done\n";
        for (String statements : List.of(
                "shape ls(x, y) * list(y)",
                reverse + "shape sp(wlp(true, reverse), reverse)",
                THREE_FIELDS + "shape sp(tree(t), c := t; p := nil; while c != nil do p := c; c := c.left done)")) {
            List<Graph> graphs = pictures(statements);
            assertThat(faultless(graphs, statements).lines)
                    .hasSize(graphs.stream()
                            .mapToInt(graph ->
                                    graph.edges().size() + graph.relations().size())
                            .sum());
        }
    }

    @Test
    void longListsRingsAndDoublyLinkedListsFitANarrowOutput() {
        for (String statements : List.of(
                heap("x: c0", 40, i -> i + ", " + cell(i + 1, 40)),
                heap("x: c0, y: c17", 40, i -> i + ", c" + (i + 1) % 40),
                heap("x: c0", 40, i -> cell(i - 1, 40) + ", " + cell(i + 1, 40)),
                heap("x: c0", 25, i -> cell(i + 2, 25) + ", " + cell(i + 1, 25)))) {
            Geometry geometry = drawn(statements);
            assertThat(geometry.page.getWidth()).isLessThanOrEqualTo(670);
            assertThat(geometry.page.getHeight()).isLessThanOrEqualTo(600);
            assertThat(geometry.texts).noneMatch(text -> text.words().contains("→"));
        }
    }

    @Test
    void aRingWithPointersAcrossItHasEveryEdgeAsAnArrow() {
        int[] across = {7, 5, 2, 13, 0, 8, 9, 5, 9, 0, 6, 11, 11, 2};
        assertThat(drawn(heap("x: c0", 14, i -> "c" + across[i] + ", c" + (i + 1) % 14)).lines)
                .hasSize(29);
    }

    @Test
    void aDoublyLinkedListIsOneRowFromItsHeadWhereverItsVariablesPoint() {
        Geometry geometry = drawn(heap("a: c2, x: c0", 5, i -> cell(i - 1, 5) + ", " + cell(i + 1, 5)));
        List<Geometry.Text> names =
                IntStream.range(0, 5).mapToObj(i -> geometry.text("c" + i)).toList();
        assertThat(names.stream().map(name -> name.area().getX()).toList()).isSorted();
        assertThat(names.stream().map(name -> name.area().getY()).distinct()).hasSize(1);
        assertThat(geometry.lines).allMatch(line -> line.size() == 2);
    }

    @Test
    void theArrowsOfALongDoublyLinkedListDoNotCross() {
        for (String statements : List.of(
                heap("x: c0", 16, i -> cell(i - 1, 16) + ", " + cell(i + 1, 16)),
                THREE_FIELDS + heap("x: c0", 12, i -> i + ", " + cell(i - 1, 12) + ", " + cell(i + 1, 12)))) {
            assertThat(drawn(statements).crossings()).as(statements).isZero();
        }
    }

    @Test
    void treesFitASlideAtFullSize() {
        Geometry full = drawn(tree(31));
        assertThat(full.page.getWidth()).isLessThanOrEqualTo(670);
        assertThat(full.page.getHeight()).isLessThanOrEqualTo(500);
        assertThat(full.texts)
                .allMatch(text -> text.size() >= 12)
                .anyMatch(text -> text.words().equals("a slash is nil"));
        assertThat(drawn(tree(40)).page.getHeight()).isLessThanOrEqualTo(600);
        for (int cells : List.of(40, 63, 200)) {
            assertThat(drawn(tree(cells)).page.getWidth()).isLessThanOrEqualTo(930);
        }
    }

    @Test
    void aTangleNamesTheTargetsThatItCannotDraw() {
        Random random = new Random(1);
        Geometry geometry = drawn(heap("x: c0", 200, i -> "c" + random.nextInt(200) + ", c" + (i + 1) % 200));
        assertThat(geometry.texts).anyMatch(text -> text.words().matches("→(c\\d+) stands for an arrow to \\1"));
    }

    @Test
    void manyVariablesCanPointToOneCell() {
        drawn(heap(
                IntStream.range(0, 60).mapToObj(i -> "v" + i + ": c0").collect(Collectors.joining(", ")),
                1,
                i -> "1, c0"));
    }

    @Test
    void aTerminalDrawsTreesFromTheTopDown() {
        assertThat(String.join("\n", text(tree(3), 80)) + "\n").isEqualTo("""
                          c0
                          ┌───┬───┬───┐
                    t ───▶│ 0 │ ● │ ● │
                          └───┴─┼─┴─┼─┘
                        ┌───────┘   └──────┐
                c1      ▼          c2      ▼
                ┌───┬─────┬─────┐  ┌───┬─────┬─────┐
                │ 1 │ nil │ nil │  │ 2 │ nil │ nil │
                └───┴─────┴─────┘  └───┴─────┴─────┘
                fields: val, left, right
                """);
        for (int cells : List.of(15, 31, 40, 200)) {
            List<String> lines = text(tree(cells), 80);
            assertThat(lines).allMatch(line -> line.length() <= 80);
            assertThat(String.join("", lines).chars().filter(c -> "▲▶▼◀".indexOf(c) >= 0))
                    .hasSize(cells);
        }
    }
}
