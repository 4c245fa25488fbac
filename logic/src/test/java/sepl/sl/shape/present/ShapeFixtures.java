package sepl.sl.shape.present;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import sepl.budget.Budget;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.NumericDomain;
import sepl.sl.shape.domain.Samples;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.translate.Journal;
import sepl.sl.shape.translate.Translation;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Syntax;

/** Shapes, models and programs for the property tests. */
public final class ShapeFixtures {
    public static final Budget BUDGET = Budget.unlimited();

    private static final List<Predicate> PREDICATES = Syntax.define(
            List.of(
                    "list(x) = (x = nil && emp) || exists n. x |-> _, n * list(n)",
                    "ls(x, y) = (x = y && emp) || (x != y && exists n. x |-> _, n * ls(n, y))",
                    "path(x, y) = (x = y && emp) || exists n. x |-> _, n * path(n, y)",
                    "tree(x) = (x = nil && emp) || exists l, r. x |-> l, r * tree(l) * tree(r)",
                    "tseg(x, y) = (x = y && emp) || exists l, r. x |-> l, r * (tseg(l, y) * tree(r) || tree(l) * tseg(r, y))",
                    "len(x, k) = (x = nil && k = 0 && emp) || exists v, n. isint(v) && x |-> v, n * len(n, k - 1)",
                    "above(x, k) = (x = nil && emp) || exists v, n. v > k && x |-> v, n * above(n, v)",
                    "all(x, v) = (x = nil && emp) || exists n. x |-> v, n * all(n, v)",
                    "lists(x) = (x = nil && emp) || exists l, n. x |-> l, n * list(l) * lists(n)",
                    "dll(x, p) = (x = nil && emp) || exists n. x |-> p, n * dll(n, x)"),
            2);

    private static final List<String> PARTS = List.of(
            "list(@)",
            "list(@)",
            "ls(@, $)",
            "path(@, $)",
            "tree(@)",
            "tseg(@, $)",
            "len(@, i)",
            "above(@, i)",
            "all(@, $)",
            "lists(@)",
            "dll(@, nil)",
            "@ |-> i, $",
            "(@ = $ && emp)",
            "(exists n. @ |-> _, n * path(n, @))",
            "true",
            "(nu X. @ = nil || exists n. @ ~> _, n && X[n/@])",
            "(isloc(@) && emp)");

    private static final List<String> COMMANDS = List.of(
            "@ := $",
            "@ := nil",
            "@ := $.2",
            "@ := @.2",
            "@ := $.1",
            "@.2 := $",
            "@.1 := $",
            "@.2 := nil",
            "@.1 := i",
            "@ := cons(i, $)",
            "@ := cons(i, @)",
            "@ := cons($, @)",
            "dispose(@)",
            "i := i + 1",
            "i := i - 1",
            "t := @; @ := @.2; dispose(t)",
            "t := @.2; @.2 := $; $ := @; @ := t",
            "t := cons(i, nil); @.2 := t; @ := t");

    private static final List<String> TESTS =
            List.of("@ != nil", "@ != nil", "@ != nil", "@ != $", "i < 4", "i > 0", "@ != nil && i != 3");

    private ShapeFixtures() {}

    /** Both domains come up, and now and then so few cases that they must be joined. */
    public static Effort effort(long seed) {
        return new Effort(
                Fields.PAIR,
                seed % 5 == 0 ? NumericDomain.INTERVALS : NumericDomain.DIFFERENCES,
                seed % 7 == 0 ? 2 : 16,
                Long.MAX_VALUE,
                BUDGET);
    }

    public static Shape shape(Formula formula, Effort effort) {
        return new Translation(effort, new Journal(null)).of(formula);
    }

    public static boolean has(Shape shape, Model model) {
        return shape.cases.stream()
                .anyMatch(graph -> new Membership(graph, new NodeNames(graph, Fields.PAIR), model, BUDGET).holds());
    }

    public static String text(Model model) {
        return new ModelPrinter(model).whole();
    }

    /** Some states of a shape, with values for all the usual variables. */
    public static List<Model> models(Shape shape, int tries, Random random) {
        List<Model> models = new ArrayList<>();
        for (int i = 0; i < tries && !shape.isBottom(); i++) {
            Model model = new Samples(random, random.nextInt(7), BUDGET)
                    .of(shape.cases.get(random.nextInt(shape.cases.size())));
            if (model != null) {
                State state = new State(model);
                List.of("x", "y", "z", "t").forEach(name -> state.stack().putIfAbsent(name, Value.Simple.NIL));
                state.stack().putIfAbsent("i", new Value.Small(random.nextInt(3)));
                models.addAll(has(shape, state.model()) ? List.of(state.model()) : List.of());
            }
        }
        return models;
    }

    private static String filled(Generator generator, List<String> patterns, String variable) {
        return generator.pick(patterns).replace("@", variable).replace("$", generator.pick(Generator.VARIABLES));
    }

    /** Lists, trees and their like at some of the variables. */
    public static Formula structures(Generator generator) {
        List<String> parts = new ArrayList<>();
        for (String variable : Generator.VARIABLES) {
            parts.add(
                    generator.random.nextInt(3) == 0
                            ? "(" + variable + " = nil && emp)"
                            : filled(generator, PARTS, variable));
        }
        return Syntax.formula(String.join(" * ", parts), 2, PREDICATES);
    }

    /** Mostly guarded commands on lists, so that many runs get far. */
    public static Command program(Generator generator) {
        return Syntax.command(block(generator, 2, generator.pick(Generator.VARIABLES)), 2);
    }

    private static String block(Generator generator, int depth, String current) {
        List<String> commands = new ArrayList<>();
        for (int count = 1 + generator.random.nextInt(2); count > 0; count--) {
            String variable = generator.random.nextInt(3) > 0 ? current : generator.pick(Generator.VARIABLES);
            int roll = generator.random.nextInt(depth == 0 ? 1 : depth == 1 ? 6 : 3);
            String test = filled(generator, TESTS, variable);
            String advance = test.startsWith("i")
                    ? test.contains("<") ? "; i := i + 1" : "; i := i - 1"
                    : generator.pick(List.of("", "; @ := @.2", "; @ := @.2"));
            commands.add(
                    switch (roll) {
                        case 1 ->
                            "while " + test + " do " + block(generator, depth - 1, variable)
                                    + advance.replace("@", variable) + " done";
                        case 2 ->
                            "if " + test + " then " + block(generator, depth - 1, variable) + " else "
                                    + block(generator, 0, current) + " fi";
                        default -> filled(generator, COMMANDS, variable);
                    });
        }
        return String.join("; ", commands);
    }
}
