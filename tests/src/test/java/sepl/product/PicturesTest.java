package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Answer;
import sepl.document.Block;
import sepl.document.Block.Steps;
import sepl.document.Finding;
import sepl.document.Glyph.Role;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.render.HtmlRenderer;
import sepl.render.LatexRenderer;
import sepl.render.PictureFormat;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** Pictures in each format. */
@Order(3)
class PicturesTest {
    private static final TextStyle UNICODE = new TextStyle(true, false, 100);
    private static final String AWKWARD = "<b>&\"$\\_%{é中}";

    private static List<Graph> pictures(String statement) {
        List<Answer> answers = new Workspace().execute(statement);
        return answers.get(answers.size() - 1).finding().pictures();
    }

    private static String write(PictureFormat format, List<Graph> graphs) {
        return format.write(graphs, UNICODE, Budget.unlimited());
    }

    private static List<Element> elements(String svg, String tag) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            NodeList found = factory.newDocumentBuilder()
                    .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)))
                    .getElementsByTagName(tag);
            return IntStream.range(0, found.getLength())
                    .mapToObj(i -> (Element) found.item(i))
                    .toList();
        } catch (Exception e) {
            throw new AssertionError(svg, e);
        }
    }

    private static List<Double> coordinates(String svg, String axis, String... texts) {
        return Stream.of(texts)
                .map(text -> elements(svg, "text").stream()
                        .filter(each -> each.getTextContent().equals(text))
                        .findFirst()
                        .orElseThrow())
                .map(element -> Double.valueOf(element.getAttribute(axis)))
                .toList();
    }

    private static String randomModel(long seed) {
        Random random = new Random(seed);
        int cells = random.nextInt(seed % 10 == 0 ? 60 : 9);
        Supplier<String> value = () ->
                List.of("nil", "7", "gone", "c" + random.nextInt(cells + 1)).get(Math.min(3, random.nextInt(8)));
        return "draw "
                + IntStream.range(0, random.nextInt(6))
                        .mapToObj(i -> "v" + i + ": " + value.get())
                        .collect(Collectors.joining(", ", "stack {", "} "))
                + IntStream.range(0, cells)
                        .mapToObj(i -> "c" + i + ": (" + value.get() + ", " + value.get() + ")")
                        .collect(Collectors.joining(", ", "heap {", "}"));
    }

    @Test
    void everyHeapIsDrawnWholeAndTheSameEachTime() {
        for (long seed = 0; seed < 150L * Integer.getInteger("sepl.rounds", 1); seed++) {
            List<Graph> graphs = pictures(randomModel(seed));
            String svg = write(PictureFormat.SVG, graphs);
            assertThat(elements(svg, "polygon"))
                    .as(randomModel(seed))
                    .hasSameSizeAs(graphs.get(0).edges());
            assertThat(write(PictureFormat.SVG, graphs)).isEqualTo(svg).doesNotContain("NaN");
            String text = write(PictureFormat.TEXT, graphs);
            assertThat(graphs.get(0).nodes()).as(text).allMatch(node -> text.contains(node.caption()));
            assertThat(PictureFormat.TEXT.write(graphs, TextStyle.PLAIN, Budget.unlimited()))
                    .matches("[ -~\n]*");
        }
    }

    @Test
    void listsAreStraightAndInOrderEvenWithACycle() {
        String svg = write(
                PictureFormat.SVG,
                pictures("draw stack {y: c, x: a} heap {d: (4, b), c: (3, d), b: (2, c), a: (1, b)}"));
        assertThat(coordinates(svg, "x", "x", "1", "2", "3", "4")).isSorted();
        assertThat(Set.copyOf(coordinates(svg, "y", "1", "2", "3", "4"))).hasSize(1);
    }

    @Test
    void treesGrowDownWithTheirChildrenInOrder() {
        String svg = write(PictureFormat.SVG, pictures("draw stack {t: a} heap {a: (b, c), c: (3, 4), b: (1, 2)}"));
        assertThat(coordinates(svg, "x", "b", "a", "c")).isSorted();
        assertThat(coordinates(svg, "y", "a", "b")).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void whyMarksOwnersTheExtensionAndTheCause() {
        assertThat(pictures("why stack {x: [1], y: [2], z: [3]} |= x |-> _ * list(y)")
                        .get(0)
                        .nodes())
                .extracting(Graph.Node::caption)
                .contains("l1 [A]", "l2 [B]", "l3 (cause)");
        List<Graph> wand = pictures("why stack {x: a, y: b} heap {a: (1, b)} |= y |-> 2, nil -* list(x)");
        assertThat(wand.get(0).nodes()).extracting(Graph.Node::caption).contains("b [A] (added)");
        assertThat(write(PictureFormat.SVG, wand)).contains("stroke-dasharray");
    }

    @Test
    void traceMarksWhatChanged() {
        Steps steps = (Steps) new Workspace()
                .execute("trace x.1 := 5; y := cons(0, x) on stack {x: [1]}")
                .get(0)
                .finding()
                .blocks()
                .get(0);
        assertThat(steps.steps().stream()
                        .map(step -> write(
                                PictureFormat.TEXT,
                                Finding.of().then(step.notes()).pictures())))
                .satisfiesExactly(
                        start -> assertThat(start).doesNotContain("changed"),
                        write -> assertThat(write).contains("l1 (changed)", "[5]"),
                        cons -> assertThat(cons)
                                .contains("y (changed)", "l2 (new)")
                                .doesNotContain("[5]"));
    }

    private static String walk(int cells) {
        return "trace while x != nil do y := x; x := x.2; y.1 := x done on stack {x: [" + "0, ".repeat(cells - 1)
                + "0]}";
    }

    @Test
    void aLongTraceOfALargeHeapIsBoundedAndSaysWhatItLeavesOut() {
        for (int cells : List.of(60, 200)) {
            Finding finding = new Workspace()
                    .execute(":set timeout 600\n" + walk(cells))
                    .get(1)
                    .finding();
            List<Step> steps = ((Steps) finding.blocks().get(0)).steps();
            List<Integer> bare = steps.stream()
                    .filter(step -> step.notes().stream().noneMatch(Block.Picture.class::isInstance))
                    .map(Step::number)
                    .toList();
            assertThat(steps).hasSize(200);
            assertThat(bare).doesNotContain(0, 1, 2, 3, 199);
            String html = new HtmlRenderer(UNICODE, Budget.unlimited(), () -> "id").render(finding.blocks());
            assertThat(html.length()).isLessThan(1_300_000);
            assertThat(html.substring(html.indexOf("to keep the answer small")))
                    .contains("steps " + bare.get(0) + " to 198 have no picture", "have no printed state");
        }
        assertThat(new TextRenderer(UNICODE)
                        .render(new Workspace().execute(walk(8)).get(0)))
                .doesNotContain("to keep the answer small");
    }

    @Test
    void anInterruptStopsDrawingAndOneLineSaysSo() {
        Workspace workspace = new Workspace();
        List<String> shown = new ArrayList<>();
        workspace.execute("input", walk(3), answer -> {
            Budget budget = workspace.drawingBudget();
            workspace.interrupt();
            for (PictureFormat format : PictureFormat.values()) {
                assertThatThrownBy(() -> format.write(answer.finding().pictures(), UNICODE, budget))
                        .isInstanceOf(Stopped.class);
            }
            TextStyle style = new TextStyle(true, false, 100, TextStyle.Pictures.TEXT);
            shown.add(new TextRenderer(style, budget).render(answer));
            shown.add(new HtmlRenderer(UNICODE, budget, () -> "id")
                    .render(answer.finding().blocks()));
            return true;
        });
        assertThat(shown.get(0)).containsOnlyOnce("no more pictures: drawing was stopped");
        assertThat(shown)
                .allSatisfy(text -> assertThat(text).contains("the test is").doesNotContain("┌", "<svg"));
        assertThat(PictureFormat.SVG.writeInTime(
                        pictures("draw x |-> 1, 2"), UNICODE, Budget.of(Duration.ofSeconds(-1))))
                .contains("the time to draw them ran out");
    }

    @Test
    void aLargeModelShowsItsFirstCells() {
        Graph graph = pictures("draw stack {x: [" + "1, ".repeat(4999) + "1]}").get(0);
        assertThat(graph.nodes()).hasSize(201);
        assertThat(write(PictureFormat.SVG, List.of(graph))).contains("and 4,800 more cells");
    }

    @Test
    void picturesAreSavedByTheirExtension(@TempDir Path folder) {
        Map.of("a b.svg", "<svg", "a.DOT", "digraph", "a.txt", "│ 1 │").forEach((name, start) -> {
            assertThat(new Workspace()
                            .execute("expect true: why stack {x: [1]} |= list(x) to \"" + folder.resolve(name) + "\""))
                    .noneMatch(Answer::failed);
            assertThat(folder.resolve(name)).content(StandardCharsets.UTF_8).contains(start);
        });
    }

    private static Graph awkward() {
        List<Graph.Field> fields = List.of(new Graph.Field(Notation.word(Role.CONSTANT, AWKWARD), false));
        List<Graph.Node> nodes = Stream.of(Graph.Shape.VARIABLE, Graph.Shape.CELL, Graph.Shape.REGION)
                .map(shape -> new Graph.Node(shape, AWKWARD, fields, Graph.NO_OWNER, List.of()))
                .toList();
        return new Graph(nodes, List.of(), List.of(new Graph.Key(Graph.NO_OWNER, Prose.of(AWKWARD))));
    }

    @Test
    void textStaysTextInSvgHtmlAndLatex() {
        assertThat(elements(write(PictureFormat.SVG, List.of(awkward())), "text"))
                .hasSize(6)
                .allMatch(text -> text.getTextContent().contains(AWKWARD));
        List<Block> blocks = List.of(Block.say(AWKWARD, Notation.word(Role.NAME, AWKWARD)));
        assertThat(new HtmlRenderer(UNICODE, Budget.unlimited(), () -> "id").render(blocks))
                .containsPattern("(&lt;b&gt;&amp;&quot;<span>\\$</span><span>\\\\</span>_%\\{é中}.*){2}")
                .doesNotContain("<b>");
        assertThat(LatexRenderer.render(blocks))
                .contains("\\textless{}b\\textgreater{}\\&\"\\$\\textbackslash{}\\_\\%\\{é中\\}");
    }

    @Test
    void graphvizAcceptsTheDotAndKeepsItsText() {
        ProcessBuilder dot = new ProcessBuilder(Checkout.tool("dot"), "-Tsvg");
        String all = LongStream.range(1, 40)
                .mapToObj(seed -> write(PictureFormat.DOT, pictures(randomModel(seed))))
                .collect(Collectors.joining());
        Checkout.Ended ended = Checkout.run(
                dot, all + write(PictureFormat.DOT, pictures("draw x |-> 1, y * ls(y, z) * true && z > 0")));
        assertThat(ended.err()).isEmpty();
        assertThat(ended.status()).isZero();
        String svg =
                Checkout.run(dot, write(PictureFormat.DOT, List.of(awkward()))).out();
        assertThat(elements(svg, "text"))
                .hasSize(5)
                .allSatisfy(text -> assertThat(text.getTextContent()).contains(AWKWARD));
    }
}
