package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Linear;
import sepl.ownership.syntax.Operator;
import sepl.smt.Expr;

/**
 * The least formula of a fixed form that holds at some points. The form has linear equations (Karr 1976), bounds on
 * each integer and on each difference, remainders, and the values of null flags. Bounds are rounded out to a few
 * thresholds, so it can grow only finitely often.
 */
final class Hull {
    private static final int MOST_FOR_PAIRS = 20;
    private static final NavigableSet<BigInteger> NEAR_ZERO =
            new TreeSet<>(List.of(BigInteger.ONE.negate(), BigInteger.ZERO));

    /**
     * What is worth trying.
     *
     * @param moduli the constants that the program divides by
     * @param sides the comparisons of an index with another integer, on each side of which an element may differ
     */
    record Forms(NavigableSet<BigInteger> thresholds, List<BigInteger> moduli, List<Operator> sides) {}

    private record Bound(Linear term, BigInteger limit, NavigableSet<BigInteger> thresholds) {}

    private record Residue(Linear term, BigInteger modulus, BigInteger value) {}

    private record Agreement(List<Expr> flags, boolean odd) {}

    private final List<Expr> variables;
    private final List<Expr> focus;
    private final Forms forms;
    private final List<Linear> equations = new ArrayList<>();
    private final List<Residue> residues = new ArrayList<>();
    private final List<Agreement> agreements = new ArrayList<>();
    private List<Bound> bounds = new ArrayList<>();
    private boolean empty = true;

    /** But for equations, it keeps only facts that mention a variable in focus. */
    Hull(List<Expr> variables, List<Expr> focus, Forms forms) {
        this.variables = variables;
        this.focus = focus;
        this.forms = forms;
    }

    /** A flag has the value 1 or 0. */
    void add(Function<Expr, BigInteger> point) {
        if (empty) {
            empty = false;
            start(point);
        }
        Linear broken = equations.stream()
                .filter(equation -> equation.value(point).signum() != 0)
                .findFirst()
                .orElse(null);
        if (broken != null) {
            equations.remove(broken);
            equations.replaceAll(equation -> equation.times(broken.value(point))
                    .minus(broken.times(equation.value(point)))
                    .reduced());
        }
        List<Bound> wider = new ArrayList<>();
        for (Bound bound : bounds) {
            BigInteger limit = bound.thresholds.ceiling(bound.term.value(point).max(bound.limit));
            if (limit != null) {
                wider.add(new Bound(bound.term, limit, bound.thresholds));
            }
        }
        bounds = wider;
        residues.removeIf(
                residue -> !residue.term.value(point).mod(residue.modulus).equals(residue.value));
        agreements.removeIf(agreement -> isOdd(agreement.flags, point) != agreement.odd);
    }

    private void start(Function<Expr, BigInteger> point) {
        for (int i = 0; i < variables.size(); i++) {
            Expr variable = variables.get(i);
            boolean flag = Clause.sort(variable).equals(Expr.BOOL);
            if (!flag) {
                equations.add(Linear.of(variable).plus(point.apply(variable).negate()));
            }
            if (focus.contains(variable)) {
                watch(List.of(variable), flag, point);
            }
            for (Expr other : variables.subList(0, variables.size() > MOST_FOR_PAIRS ? 0 : i)) {
                if (Clause.sort(other).equals(Clause.sort(variable))
                        && (focus.contains(variable) || focus.contains(other))) {
                    watch(List.of(variable, other), flag, point);
                }
            }
        }
    }

    private void watch(List<Expr> some, boolean flags, Function<Expr, BigInteger> point) {
        if (flags) {
            agreements.add(new Agreement(some, isOdd(some, point)));
            return;
        }
        Linear term = some.stream().map(Linear::of).reduce(Linear::minus).orElseThrow();
        for (Linear signed : List.of(term, term.negated())) {
            bounds.add(new Bound(signed, signed.value(point), some.size() == 1 ? forms.thresholds : NEAR_ZERO));
        }
        forms.moduli.forEach(modulus ->
                residues.add(new Residue(term, modulus, term.value(point).mod(modulus))));
    }

    private static boolean isOdd(List<Expr> flags, Function<Expr, BigInteger> point) {
        return flags.stream()
                .map(point)
                .reduce(BigInteger.ZERO, BigInteger::add)
                .testBit(0);
    }

    List<Expr> conjuncts() {
        if (empty) {
            return List.of(Expr.FALSE);
        }
        List<Expr> facts = new ArrayList<>();
        equations.forEach(equation -> facts.add(Expr.equal(equation.expr(), Arithmetic.ZERO)));
        for (Agreement agreement : agreements) {
            List<Expr> flags = agreement.flags;
            Expr odd = flags.size() == 1 ? flags.get(0) : Expr.not(Expr.equal(flags.get(0), flags.get(1)));
            facts.add(agreement.odd ? odd : Arithmetic.negation(odd));
        }
        bounds.forEach(bound -> facts.add(Expr.apply("<=", bound.term.expr(), Expr.number(bound.limit))));
        for (Residue residue : residues) {
            Expr remainder = Expr.apply("mod", residue.term.expr(), Expr.number(residue.modulus));
            facts.add(Expr.equal(remainder, Expr.number(residue.value)));
        }
        return facts;
    }
}
