package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import sepl.bridge.UfrlTranslator;
import sepl.budget.Budget;
import sepl.document.Verdict;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** The translation of a formula of the main logic holds just where the formula does beside further cells. */
class UfrlTranslatorPropertyTest {
    private static final String LIST = "chain(p) = (p = nil && emp) || exists q. p |-> _, q * chain(q)";
    private static final List<String> VALUES = List.of("nil", "l1", "l2", "l3");

    private static String pick(SplittableRandom random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String formula(SplittableRandom random, int depth) {
        String name = pick(random, "x", "y");
        if (depth == 0) {
            return pick(
                    random,
                    name + pick(random, " |-> ", " ~> ") + pick(random, "_, _", "_, y", "x, _"),
                    name + " ~> _, _",
                    "chain(" + name + ")",
                    "x = y",
                    name + " != nil",
                    "emp",
                    "true");
        }
        String left = formula(random, random.nextInt(depth));
        String right = formula(random, depth - 1);
        return "("
                + pick(
                        random,
                        left + " * " + right,
                        left + " * " + right,
                        left + " && " + right,
                        "x != y => " + right,
                        "(x = y && " + left + ") || (x != y && " + right + ")",
                        "exists y. x |-> _, y * " + right)
                + ")";
    }

    @Test
    void aFormulaAndItsTranslationAgree() {
        Conversation conversation = new Conversation().given("pred " + LIST);
        Trials.run(100, (seed, trials) -> {
            SplittableRandom random = new SplittableRandom(seed);
            String text = formula(random, 1 + random.nextInt(2));
            Budget budget = Budget.of(Trials.AMPLE);
            UfrlTranslator.Reading reading;
            try {
                Formula formula = Syntax.formula(text, 2, Syntax.define(List.of(LIST), 2));
                reading = new UfrlTranslator(new Printer(Fields.PAIR, budget), budget)
                        .read(formula, new Source("test", text).span(0, text.length()));
            } catch (Refusal outside) {
                assertThat(outside).hasMessageContaining("the very same cells");
                return;
            }
            Heap heap = new Heap();
            ClassType type = reading.meaning().program().classes().get(0);
            List<Value> values = List.of(Value.Constant.NULL, heap.create(type), heap.create(type), heap.create(type));
            int[] chosen = random.ints(8, 0, VALUES.size()).toArray();
            for (int i = 0; i < 6; i++) {
                heap.set(heap.objects().get(i / 2), type.fields().get(i % 2), values.get(chosen[i]));
            }
            Term core = reading.meaning().core(reading.assertion());
            Map<Var, Value> store = new HashMap<>();
            Terms.free(core)
                    .forEach(variable -> store.put(
                            variable, values.get(chosen[variable.name().equals("x") ? 6 : 7])));
            String question = "stack {x: %7$s, y: %8$s} heap {l1: (%1$s, %2$s), l2: (%3$s, %4$s), l3: (%5$s, %6$s)} |= "
                            .formatted(
                                    Arrays.stream(chosen).mapToObj(VALUES::get).toArray())
                    + text + " * true";
            trials.expect(
                    conversation.last(question).verdict() == Verdict.TRUE,
                    new Evaluator(heap, Map.of(), budget, null).holds(core, store),
                    () -> question);
        });
    }
}
