package sepl.sl.eval.explain;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.BruteForce.World;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;

/** What an explanation says of one of the user's variables is true of the stack, whatever names the definitions use. */
class ExplanationPropertyTest {
    /** Their parameters and bound variables are named as the user's variables are. */
    private static final List<Predicate> PREDICATES = Syntax.define(
            List.of(
                    "seg(y, x) = (y = x && emp) || exists z. y |-> _, z * seg(z, x)",
                    "chain(z) = mu X. z = nil || exists x. z |-> _, x * X[x/z]",
                    "both(x, y) = exists z. seg(x, z) * (z = y || chain(z))",
                    "none(z, x) = forall y. z ~> _, y => y != x",
                    "head(y) = (x = y || isint(x))[y/x] && y.1 != 1",
                    "reach(z, y) = z = y || exists x. z ~> _, x && reach(x, y)"),
            2);

    private static final List<String> PARTS = List.of(
            "seg(@, $)",
            "chain(@)",
            "both(@, $)",
            "none(@, $)",
            "head(@)",
            "reach(@, $)",
            "!seg(@, $)",
            "(@ |-> _, $)[$/@]",
            "(@ = nil || chain(@))[$/@]",
            "(mu X. @ = $ || exists n. @ ~> _, n && X[n/@])",
            "true");

    private static final List<Pattern> CLAIMS = List.of(
            Pattern.compile("(?<![\\w'.])([xyz]) is (?!false|not |an? |some )([\\w'-]+)"),
            Pattern.compile("(?<![\\w'.])([xyz]) (?:\\|->|~>) [^;:()*&|]*? (?:takes|finds) the cell at (\\w+)"),
            Pattern.compile("(?:^|: |; )([xyz]) = (nil|\\d+) holds"));

    @Test
    void definitionsWithTheUsersNames() {
        Trials.run(400, (seed, trials) -> {
            Generator generator = new Generator(seed, 2);
            String text = part(generator) + generator.pick(List.of(" * ", " && ")) + part(generator);
            check(generator.world(), Syntax.formula(text, 2, PREDICATES), trials);
        });
    }

    @Test
    void randomFormulas() {
        Trials.run(400, (seed, trials) -> {
            Generator generator =
                    new Generator(seed, 2, Feature.QUANTIFIERS, Feature.FIXPOINTS, Feature.PREDICATES, Feature.READS);
            check(generator.world(), generator.formula(3), trials);
        });
    }

    private static String part(Generator generator) {
        return generator
                .pick(PARTS)
                .replace("@", generator.pick(Generator.VARIABLES))
                .replace("$", generator.pick(Generator.VARIABLES));
    }

    private static void check(World world, Formula formula, Trials trials) {
        Model model = world.model(2);
        Budget budget = Budget.of(Trials.AMPLE);
        Set<String> chosen = new HashSet<>();
        Formulas.forEachNode(formula, budget, node -> {
            if (node instanceof Formula.Quantifier quantifier) {
                chosen.add(quantifier.variable());
            }
        });
        for (String line : lines(model, formula, budget)) {
            for (Pattern pattern : CLAIMS) {
                Matcher claim = pattern.matcher(line);
                // A formula that is quoted whole may have binders of its own.
                while (claim.find() && !line.substring(0, claim.end()).matches(".*(exists|forall|mu|nu|/).*")) {
                    Value value = model.stack().get(claim.group(1));
                    if (!chosen.contains(claim.group(1)) && (value != null || isUsed(claim.group(1), formula))) {
                        // Claims about locations and about other values must both come up.
                        boolean location = value instanceof Value.Location;
                        boolean right = value != null
                                && new ModelPrinter(model).text(value).equals(claim.group(2));
                        trials.expect(
                                location, right == location, () -> Syntax.question(world, formula, 2) + ": " + line);
                    }
                }
            }
        }
    }

    private static boolean isUsed(String variable, Formula formula) {
        return Syntax.text(formula, 2).matches(".*\\b" + variable + "\\b.*");
    }

    private static List<String> lines(Model model, Formula formula, Budget budget) {
        List<String> lines = new ArrayList<>();
        try (Solver solver = new Solver(budget)) {
            Evaluator evaluator = new Evaluator(Fields.PAIR, solver, budget);
            Finding finding =
                    new Explainer(evaluator, new Printer(Fields.PAIR, budget), budget).explain(model, formula);
            for (Block block : finding.blocks()) {
                if (block instanceof Block.Outline outline) {
                    outline.items().forEach(item -> addLines(item, lines));
                }
            }
        }
        return lines;
    }

    private static void addLines(Derivation item, List<String> lines) {
        lines.add(item.claim().toString());
        item.premises().forEach(premise -> addLines(premise, lines));
    }
}
