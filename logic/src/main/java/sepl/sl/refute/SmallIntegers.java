package sepl.sl.refute;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.PureFormulas;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Narrows a search for a model to a few values of each integer. A fixpoint that counts up to an unknown never comes to
 * its end, but with a number in the unknown's place it does.
 */
final class SmallIntegers {
    private static final int MOST_VARIABLES = 5;
    private static final int MOST_VALUES = 16;
    private static final int LARGEST_BITS = 7;

    private final Set<String> integers = new LinkedHashSet<>();
    private final List<Set<String>> links = new ArrayList<>();
    private final Set<BigInteger> constants = new TreeSet<>();
    private boolean fixpoints;

    SmallIntegers(Formula whole, Budget budget) {
        Formulas.forEachNode(whole, budget, this::survey);
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Set<String> link : links) {
                budget.poll();
                grown |= !Collections.disjoint(link, integers) && integers.addAll(link);
            }
        }
    }

    private void survey(Formula node) {
        fixpoints |= node instanceof Fix;
        Formula fact =
                node instanceof Substitution set ? Formulas.equal(new Variable(set.variable()), set.value()) : node;
        if (fact instanceof Comparison) {
            integers.addAll(PureFormulas.integers(fact));
            links.add(PureFormulas.variables(fact));
        }
        node.terms()
                .forEach(whole -> whole.walk(term -> {
                    if (term instanceof Numeral number && number.value().bitLength() <= LARGEST_BITS) {
                        Stream.of(0, 1, 2)
                                .map(BigInteger::valueOf)
                                .map(number.value()::add)
                                .forEach(constants::add);
                    }
                }));
    }

    /** A formula that implies the given one. Null if there is nothing to narrow. */
    @Nullable
    Formula narrow(Formula check, List<String> variables) {
        List<Term> values = Stream.concat(Stream.of(0, 1, 2, 3, -1, 4, 5).map(BigInteger::valueOf), constants.stream())
                .distinct()
                .limit(MOST_VALUES)
                .<Term>map(Numeral::new)
                .toList();
        List<String> chosen = variables.stream()
                .filter(integers::contains)
                .limit(MOST_VARIABLES)
                .toList();
        Formula narrowed = check;
        for (String name : chosen) {
            List<Formula> cases = new ArrayList<>();
            for (Term value : values) {
                cases.add(Formulas.and(
                        Formulas.equal(new Variable(name), value), new Substitution(narrowed, value, name)));
            }
            cases.add(Formulas.and(new Not(new HasKind(Kind.INT, new Variable(name))), narrowed));
            narrowed = Formulas.or(cases);
        }
        return fixpoints && !chosen.isEmpty() ? narrowed : null;
    }
}
