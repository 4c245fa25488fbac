package sepl.ownership.horn;

import static sepl.ownership.syntax.Arithmetic.ZERO;

import java.util.ArrayList;
import java.util.List;
import sepl.smt.Expr;

/** What linear arithmetic can say of a product or a remainder of two unknowns. Each fact is true, and none is all. */
final class Nonlinear {
    private Nonlinear() {}

    static Expr product(Expr left, Expr right, Expr result) {
        List<Expr> facts = new ArrayList<>();
        Expr vanishes = Expr.or(Expr.equal(left, ZERO), Expr.equal(right, ZERO));
        facts.add(Expr.equal(Expr.equal(result, ZERO), vanishes));
        Expr sameSign = Expr.equal(Expr.apply(">", left, ZERO), Expr.apply(">", right, ZERO));
        facts.add(Expr.or(vanishes, Expr.equal(Expr.apply(">", result, ZERO), sameSign)));
        facts.add(Expr.or(
                vanishes, Expr.apply(">=", size(result), Expr.apply("+", size(left), size(right), Expr.number(-1)))));
        facts.add(Expr.implies(Expr.equal(left, Expr.number(1)), Expr.equal(result, right)));
        facts.add(Expr.implies(Expr.equal(right, Expr.number(1)), Expr.equal(result, left)));
        return Expr.and(facts);
    }

    /** As in SMT-LIB, a remainder by zero may be any integer. */
    static Expr remainder(Expr left, Expr right, Expr result) {
        Expr natural = Expr.apply(">=", left, ZERO);
        return Expr.or(
                Expr.equal(right, ZERO),
                Expr.and(
                        Expr.apply(">=", result, ZERO),
                        Expr.apply("<", result, size(right)),
                        Expr.implies(natural, Expr.apply("<=", result, left)),
                        Expr.implies(Expr.and(natural, Expr.apply("<", left, size(right))), Expr.equal(result, left))));
    }

    private static Expr size(Expr term) {
        return Expr.choice(Expr.apply("<", term, ZERO), Expr.apply("-", ZERO, term), term);
    }
}
