package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Linear;
import sepl.ownership.syntax.Operator;
import sepl.smt.Expr;

/** A comparison between the parameters of a relation, on each side of which its refinement may say something else. */
record Split(Linear difference, Operator comparison) {
    private static final List<Operator> COMPARISONS =
            List.of(Operator.EQUAL, Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST);

    /** The comparisons in a clause's body that are about the arguments of its head alone: the tests of its path. */
    static List<Split> of(Clause rule) {
        Map<String, Expr> parameters = new HashMap<>();
        List<Expr> arguments = rule.head().arguments();
        for (int i = 0; i < arguments.size(); i++) {
            if (Clause.isVariable(arguments.get(i))
                    && Clause.sort(arguments.get(i)).equals(Expr.INT)) {
                parameters.putIfAbsent(arguments.get(i).head(), Expr.symbol("ix" + i));
            }
        }
        List<Split> splits = new ArrayList<>();
        for (Expr fact : rule.body()) {
            Expr test = fact.head().equals("not") ? fact.arguments().get(0) : fact;
            for (Operator comparison : COMPARISONS) {
                if (comparison.symbol().equals(test.head())) {
                    Linear difference = Linear.of(new Expr("-", test.arguments()));
                    if (difference.factors().keySet().stream()
                            .allMatch(term -> term.isSymbol() && parameters.containsKey(term.head()))) {
                        splits.add(new Split(Linear.of(difference.expr().replacing(parameters)), comparison));
                    }
                }
            }
        }
        return splits;
    }

    Expr formula() {
        return Expr.apply(comparison.symbol(), difference.expr(), Arithmetic.ZERO);
    }

    boolean holds(Function<Expr, BigInteger> point) {
        return comparison.holds(difference.value(point), BigInteger.ZERO);
    }
}
