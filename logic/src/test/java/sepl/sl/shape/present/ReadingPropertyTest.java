package sepl.sl.shape.present;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sepl.document.Graph;
import sepl.sl.model.Model;
import sepl.sl.model.Stacks;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.shape.analyse.ShapeAnalysis;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.NumericDomain;
import sepl.sl.shape.domain.Samples;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.translate.ProgramPoint;
import sepl.sl.shape.translate.ShapeFinder;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.BruteForce.World;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;

/**
 * Every state of a graph satisfies the formula from which its sentence is built. The nouns of the sentence, and what the
 * picture says of sizes, cycles and garbage, are also checked on the state itself, by walking its heap.
 */
class ReadingPropertyTest {
    private static final int SAMPLES = 4;
    private static final int CASES = 4;
    private static final Pattern LIST =
            Pattern.compile("\\b([xyzt]) (?:is|are the same, and are) (?:nil or )?(an acyclic|a cyclic) list"
                    + "(?: [A-Z+]+)?(?: along field (\\d))?");
    private static final Pattern CAPTION = Pattern.compile("([A-Z]): (\\d+)(?: to (\\d+)|( or more))? cells?.*");

    @Test
    void randomFormulas() {
        Trials.run(150, (seed, trials) -> {
            int fields = 1 + (int) (seed % 3);
            Generator generator = seed % 2 == 0
                    ? new Generator(seed, fields, Feature.ARITHMETIC, Feature.READS, Feature.QUANTIFIERS)
                    : new Generator(seed, fields, Feature.QUANTIFIERS, Feature.FIXPOINTS, Feature.PREDICATES);
            Formula formula = generator.formula(3);
            check(shape(formula, fields, seed), fields, generator, trials, Syntax.text(formula, fields));
        });
    }

    @Test
    void listsTreesAndWalks() {
        Trials.run(30, (seed, trials) -> {
            Generator generator = new Generator(seed, 2);
            Formula formula = ShapeFixtures.structures(generator);
            check(shape(formula, 2, seed), 2, generator, trials, Syntax.text(formula, 2));
        });
    }

    @Test
    void randomPredicatesWithSeveralFields() {
        Trials.run(60, (seed, trials) -> {
            int fields = 1 + (int) (seed % 4);
            Generator generator = new Generator(seed, fields);
            List<String> texts =
                    List.of(predicate("p", "p", fields, generator), predicate("q", "p", fields, generator));
            List<Predicate> predicates = Syntax.define(texts, fields);
            String text = generator.pick(List.of(
                    "q(x, y, i)",
                    "q(x, x, i)",
                    "q(x, nil, 2)",
                    "q(x, y, i) * p(y, nil, 0)",
                    "q(x, y, i) * p(y, x, i)",
                    "exists e. q(x, e, i) * e |-> _",
                    "exists e. q(x, e, 1) * p(e, e, 1) * true"));
            Formula formula = Syntax.formula(text, fields, predicates);
            check(shape(formula, fields, seed), fields, generator, trials, texts + " " + text);
        });
    }

    /** Random predicates seldom close a cycle, or lead to one place from many. */
    @Test
    void ringsAndLassos() {
        List<Predicate> predicates = Syntax.define(
                List.of(
                        "path(x, y) = (x = y && emp) || exists n. x |-> _, n * path(n, y)",
                        "ring(x, y) = (x = y && emp) || exists t, n. x |-> t, n * t |-> 1, 2 * ring(n, y)",
                        "either(x, y) = ((x = y || x = nil) && emp) || exists n. x |-> _, n * either(n, y)",
                        "fan(x, y) = (x = y && emp) || exists l, r. x |-> l, r * fan(l, y) * fan(r, y)",
                        "paths(x, y) = (x = nil && emp) || exists l, n. x |-> l, n * path(l, y) * paths(n, y)"),
                2);
        List<String> forms = List.of("@(x, x)", "@(x, y)", "@(x, y) * @(y, y)", "exists e. @(x, e) * e |-> 0, x");
        Trials.run(predicates.size() * forms.size(), (seed, trials) -> {
            String name = predicates.get((int) (seed % predicates.size())).name();
            String text =
                    forms.get((int) (seed / predicates.size() % forms.size())).replace("@", name);
            check(shape(Syntax.formula(text, 2, predicates), 2, 1), 2, new Generator(seed, 2), trials, text);
        });
    }

    @Test
    void thePointsOfPrograms() {
        Trials.run(15, (seed, trials) -> {
            Generator generator = new Generator(seed, 2);
            Formula pre = ShapeFixtures.structures(generator);
            Command program = ShapeFixtures.program(generator);
            ShapeFinder shapes = new ShapeFinder(Fields.PAIR, NumericDomain.DIFFERENCES, ShapeFixtures.BUDGET);
            List<ProgramPoint> points = new ShapeAnalysis(shapes, Stacks.TOTAL, List::of)
                    .byShapes(program, pre, false)
                    .points();
            String question =
                    new Printer(Fields.PAIR, ShapeFixtures.BUDGET).command(program) + " from " + Syntax.text(pre, 2);
            for (int i = 0; i < 3; i++) {
                check(generator.pick(points).shape(), 2, generator, trials, question);
            }
        });
    }

    /** A predicate of a start, an end and an integer, each of whose fields holds a value or leads on. */
    private static String predicate(String name, String other, int fields, Generator generator) {
        List<String> held = new ArrayList<>();
        List<String> parts = new ArrayList<>();
        int spine = generator.random.nextInt(fields);
        for (int i = 0; i < fields; i++) {
            held.add("f" + i);
            String part = i == spine
                    ? generator.pick(List.of("SELF(@, b, k)", "SELF(@, b, k)", "SELF(@, b, k - 1)"))
                    : generator.pick(List.of(
                            "SELF(@, nil, k)",
                            "SELF(@, b, k)",
                            "OTHER(@, nil, k)",
                            "OTHER(@, b, 0)",
                            "@ |-> _",
                            "emp",
                            "(@ = b && emp)",
                            "(@ = a && emp)",
                            "(@ = 0 && emp)",
                            "(@ < k && emp)",
                            "((@ = 'red || @ = true) && emp)"));
            parts.add(part.replace("@", "f" + i).replace("SELF", name).replace("OTHER", other));
        }
        String base = generator.pick(List.of("a = b", "a = b", "a = nil", "a = b && k = 0", "isint(a)"));
        String guard = generator.pick(List.of("", "a != b && "));
        String names = String.join(", ", held);
        return name + "(a, b, k) = (" + base + " && emp) || (" + guard + "exists " + names + ". a |-> " + names + " * "
                + String.join(" * ", parts) + ")";
    }

    private static Shape shape(Formula formula, int fields, long seed) {
        NumericDomain numbers = seed % 5 == 0 ? NumericDomain.INTERVALS : NumericDomain.DIFFERENCES;
        int cases = seed % 7 == 0 ? 1 : 8;
        return ShapeFixtures.shape(
                formula, new Effort(Fields.numbered(fields), numbers, cases, Long.MAX_VALUE, ShapeFixtures.BUDGET));
    }

    private static void check(Shape shape, int fields, Generator generator, Trials trials, String question) {
        if (shape.isBottom()) {
            return;
        }
        Presentation shown = new Presentation(shape, Fields.numbered(fields), false, ShapeFixtures.BUDGET);
        Claim common = shown.common();
        for (int i = 0; i < Math.min(CASES, shape.cases.size()); i++) {
            ShapeGraph graph = generator.pick(shape.cases);
            NodeNames names = new NodeNames(graph, Fields.numbered(fields));
            Claim claim = shown.claim(graph);
            for (Model model : candidates(graph, generator)) {
                Membership search = new Membership(graph, names, model, ShapeFixtures.BUDGET);
                String where = "shape " + question + "\n  on " + ShapeFixtures.text(model) + "\n  reads ";
                if (search.holds()) {
                    trials.expect(true, holds(model, claim), () -> where + claim.words());
                    trials.expect(true, holds(model, common), () -> where + "in common " + common.words());
                    checkNouns(claim.words().toString(), model, where);
                    checkPicture(names, search, model, claim.words().toString(), where + claim.words());
                } else if (model.size() <= 3 && Boolean.FALSE.equals(holds(model, claim))) {
                    // This counts towards the demand that the formulas do rule states out.
                    trials.expect(false, false, () -> where);
                }
            }
        }
    }

    private static Boolean holds(Model model, Claim claim) {
        return Syntax.evaluate(World.of(model), claim.formula(), model.fields(), Trials.AMPLE);
    }

    /** Likely states of the graph, each also with a value changed or a cell added, and a state made at random. */
    private static List<Model> candidates(ShapeGraph graph, Generator generator) {
        Random random = generator.random;
        List<Model> models = new ArrayList<>(List.of(generator.world().model(graph.fields)));
        for (int i = 0; i < SAMPLES; i++) {
            Model model = new Samples(random, random.nextInt(7), ShapeFixtures.BUDGET).of(graph);
            if (model != null && model.size() <= 12) {
                models.add(model);
                models.add(changed(model, generator));
            }
        }
        return models;
    }

    private static Model changed(Model model, Generator generator) {
        State state = new State(model);
        List<Value> values = new ArrayList<>(List.of(Value.Simple.NIL, new Value.Small(1), state.newLocation()));
        for (int location = 0; location < model.locations(); location++) {
            values.add(new Location(location));
        }
        if (generator.pick(values) instanceof Location at) {
            Value[] old = state.cell(at);
            Value[] cell = new Value[model.fields()];
            int changed = generator.random.nextInt(cell.length);
            for (int i = 0; i < cell.length; i++) {
                cell[i] = old == null || i == changed ? generator.pick(values) : old[i];
            }
            state.put(at, cell);
        } else {
            state.stack().put(generator.pick(Generator.VARIABLES), generator.pick(values));
        }
        return state.model();
    }

    private static void checkNouns(String words, Model model, String where) {
        Matcher said = LIST.matcher(words);
        while (said.find()) {
            int link = said.group(3) == null ? model.fields() - 1 : Integer.parseInt(said.group(3)) - 1;
            Value start = model.stack().get(said.group(1));
            Value value = start;
            Set<Value> passed = new HashSet<>();
            while (value instanceof Location at && passed.add(at)) {
                value = model.cell(at.id())[link];
            }
            if (said.group(2).equals("a cyclic")) {
                assertThat(value).as(where + words).isEqualTo(start);
            } else {
                assertThat(value).as(where + words).isNotInstanceOf(Location.class);
            }
        }
    }

    private static void checkPicture(NodeNames names, Membership search, Model model, String words, String where) {
        ShapeGraph graph = names.graph;
        Graph picture = new GraphSketch(names).draw("", false);
        List<String> legend = Legend.of(List.of(graph), List.of(picture));
        Set<Value> reached = reached(model, graph);
        for (int owner : graph.owners()) {
            List<Location> cells = new ArrayList<>();
            for (int location = 0; location < model.locations(); location++) {
                if (search.home(location) != null && search.home(location).owner() == owner) {
                    cells.add(new Location(location));
                }
            }
            for (Graph.Node box : picture.nodes()) {
                if (box.shape() == Graph.Shape.CELL && box.name().matches(names.letter(owner) + "(:.*)?")) {
                    checkCaption(box, cells.size(), where);
                    if (box.is(Graph.Mark.GARBAGE)) {
                        assertThat(cells).as(where).noneMatch(reached::contains);
                    }
                }
            }
        }
        if (words.contains("a cyclic list") && legend.stream().anyMatch(line -> line.startsWith("starred"))) {
            assertThat(legend).as(where).anyMatch(line -> line.contains("close a cycle"));
        }
    }

    private static void checkCaption(Graph.Node box, int cells, String where) {
        Matcher caption = CAPTION.matcher(box.name());
        if (caption.matches()) {
            String most = caption.group(3) != null ? caption.group(3) : caption.group(2);
            assertThat(cells).as(where).isGreaterThanOrEqualTo(Integer.parseInt(caption.group(2)));
            assertThat(caption.group(4) != null || cells <= Integer.parseInt(most))
                    .as(where)
                    .isTrue();
        }
    }

    /** The values that the graph's variables reach. */
    private static Set<Value> reached(Model model, ShapeGraph graph) {
        List<Value> waiting = new ArrayList<>();
        graph.stack.keySet().forEach(variable -> waiting.add(model.stack().get(variable)));
        Set<Value> reached = new HashSet<>();
        while (!waiting.isEmpty()) {
            if (waiting.remove(0) instanceof Location at && reached.add(at) && model.cell(at.id()) != null) {
                waiting.addAll(List.of(model.cell(at.id())));
            }
        }
        return reached;
    }
}
