package sepl.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.ownership.horn.Question;
import sepl.ownership.run.Chooser;
import sepl.ownership.run.Interpreter;
import sepl.sl.testing.Generator;

/** Assertions with connectives and without needless parentheses, against the same formulas in Java. */
class FormulaPropertyTest {
    /** Text, how tightly its outermost operator binds, and what it means for a value of {@code x}. */
    private record Written<T>(String text, int level, T meaning) {
        String within(int least) {
            return level < least ? "(" + text + ")" : text;
        }
    }

    private static Written<IntUnaryOperator> term(Random random, int depth) {
        int number = random.nextInt(1, 4);
        if (depth == 0) {
            return random.nextBoolean() ? new Written<>("x", 3, x -> x) : new Written<>("" + number, 3, x -> number);
        }
        Written<IntUnaryOperator> left = term(random, random.nextInt(depth));
        Written<IntUnaryOperator> right = term(random, random.nextInt(depth));
        IntUnaryOperator a = left.meaning;
        IntUnaryOperator b = right.meaning;
        return switch (random.nextInt(5)) {
            case 0 -> new Written<>(left.text + " + " + right.within(2), 1, x -> a.applyAsInt(x) + b.applyAsInt(x));
            case 1 -> new Written<>(left.text + " - " + right.within(2), 1, x -> a.applyAsInt(x) - b.applyAsInt(x));
            case 2 -> new Written<>(left.within(2) + " * " + number, 2, x -> a.applyAsInt(x) * number);
            case 3 -> new Written<>(left.within(2) + " % " + number, 2, x -> Math.floorMod(a.applyAsInt(x), number));
            default -> new Written<>("-" + left.within(3), 3, x -> -a.applyAsInt(x));
        };
    }

    private static Written<IntPredicate> formula(Random random, int depth) {
        if (depth == 0) {
            Written<IntUnaryOperator> left = term(random, 2);
            Written<IntUnaryOperator> right = term(random, 1);
            IntPredicate holds = x -> left.meaning.applyAsInt(x) <= right.meaning.applyAsInt(x);
            return new Written<>(left.text + " ≤ " + right.text, 4, holds);
        }
        Written<IntPredicate> left = formula(random, depth - 1);
        Written<IntPredicate> right = formula(random, random.nextInt(depth));
        return switch (random.nextInt(4)) {
            case 0 ->
                new Written<>(
                        left.within(2) + " ⇒ " + right.text,
                        1,
                        left.meaning.negate().or(right.meaning));
            case 1 -> new Written<>(left.within(2) + " ∨ " + right.within(3), 2, left.meaning.or(right.meaning));
            case 2 -> new Written<>(left.within(3) + " ∧ " + right.within(4), 3, left.meaning.and(right.meaning));
            default -> new Written<>("¬" + left.within(4), 4, left.meaning.negate());
        };
    }

    @Test
    void aRunFailsExactlyWhereTheFormulaIsFalse() {
        Generator.seeds(150).forEach(seed -> {
            Written<IntPredicate> formula = formula(new Random(seed * 7919), 3);
            for (int x = -2; x <= 2; x++) {
                String text = "let x = " + x + " in (); assert(" + formula.text + ")";
                boolean fails = Interpreter.run(
                                SoundnessPropertyTest.parse(text),
                                Chooser.seeded(0),
                                10_000,
                                Interpreter.Observer.NONE,
                                Budget.unlimited())
                        .fails(false);
                assertThat(fails).as(text).isNotEqualTo(formula.meaning.test(x));
            }
        });
    }

    @Test
    void aFormulaIsTypedExactlyIfItAlwaysHolds() {
        Generator.seeds(16).forEach(seed -> {
            Written<IntPredicate> formula = formula(new Random(seed * 7919), 2);
            String text = "let x = (⋆ : -2 <= ~ <= 2) in assert(" + formula.text + ")";
            assertThat(SoundnessPropertyTest.typing(SoundnessPropertyTest.parse(text), new Question(1, false, false))
                            != null)
                    .as(text)
                    .isEqualTo(IntStream.rangeClosed(-2, 2).allMatch(formula.meaning));
        });
    }
}
