package sepl.sl.verify.infer;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.PureFormulas;
import sepl.sl.heap.SymbolicState;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;

/** Guesses at what a loop keeps true of its integer variables. A guess is used only once it is proved. */
public final class LoopCounters {
    private static final int MOST = 4;

    /** How far a variable has come since the loop began, and how far it goes at a time. */
    private record Counter(Term distance, BigInteger step) {}

    private LoopCounters() {}

    /** That two variables which the loop moves by constant steps keep pace. */
    public static List<Formula> guesses(Command body, SymbolicState entry, Set<String> assigned, Budget budget) {
        Map<String, BigInteger> steps = new LinkedHashMap<>();
        addSteps(body, steps, budget);
        List<Counter> counters = new ArrayList<>();
        List<Formula> guesses = new ArrayList<>();
        steps.forEach((name, step) -> {
            Term start = start(name, entry, assigned);
            if (start != null && counters.size() < MOST) {
                Term now = new Variable(name);
                Term distance = start.equals(Term.of(0)) ? now : new Binary(Operator.MINUS, now, start);
                counters.forEach(
                        other -> guesses.add(Formulas.equal(times(other.step, distance), times(step, other.distance))));
                counters.add(new Counter(distance, step));
            }
        });
        return guesses;
    }

    /** The conjuncts of the postcondition that compare integers. A loop may well keep them all along. */
    public static List<Formula> wanted(Formula post) {
        return (post instanceof Formula.And ? post.parts() : List.of(post))
                .stream()
                        .filter(part -> part instanceof Formula.Comparison test
                                && !test.readsHeap()
                                && !PureFormulas.integers(test).isEmpty())
                        .toList();
    }

    private static void addSteps(Command command, Map<String, BigInteger> steps, Budget budget) {
        budget.poll();
        if (command instanceof Assign assign
                && assign.value() instanceof Binary sum
                && (sum.operator() == Operator.PLUS || sum.operator() == Operator.MINUS)
                && sum.left().equals(new Variable(assign.variable()))
                && sum.right() instanceof Numeral step) {
            steps.putIfAbsent(
                    assign.variable(),
                    sum.operator() == Operator.PLUS
                            ? step.value()
                            : step.value().negate());
        }
        command.parts().forEach(part -> addSteps(part, steps, budget));
    }

    /** Its first value, as a number or as a variable that the loop leaves alone. */
    private static @Nullable Term start(String name, SymbolicState entry, Set<String> assigned) {
        Term value = entry.store().terms().get(name);
        return value instanceof Numeral
                ? value
                : entry.store().terms().entrySet().stream()
                        .filter(other -> !assigned.contains(other.getKey())
                                && other.getValue().equals(value))
                        .map(other -> new Variable(other.getKey()))
                        .findFirst()
                        .orElse(null);
    }

    private static Term times(BigInteger factor, Term term) {
        return factor.equals(BigInteger.ONE) ? term : new Binary(Operator.TIMES, new Numeral(factor), term);
    }
}
