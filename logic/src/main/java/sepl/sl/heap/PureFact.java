package sepl.sl.heap;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;

/**
 * What a symbolic heap says of the stack, on which every variable has a value. Aliasing has forms of its own, since the
 * prover decides it without the solver.
 */
public sealed interface PureFact {
    Formula formula();

    PureFact replace(Map<String, Term> values);

    PureFact negation();

    /** Two variables or constants are equal. */
    record Alias(Term left, Term right) implements PureFact {
        @Override
        public Formula formula() {
            return Formulas.equal(left, right);
        }

        @Override
        public PureFact replace(Map<String, Term> values) {
            return equal(left.replace(values), right.replace(values));
        }

        @Override
        public PureFact negation() {
            return new Apart(left, right);
        }
    }

    /** Two variables or constants differ. */
    record Apart(Term left, Term right) implements PureFact {
        @Override
        public Formula formula() {
            return new Comparison(Operator.UNEQUAL, left, right);
        }

        @Override
        public PureFact replace(Map<String, Term> values) {
            return comparing(Operator.UNEQUAL, left.replace(values), right.replace(values));
        }

        @Override
        public PureFact negation() {
            return new Alias(left, right);
        }
    }

    /** Any other pure formula. It is for the solver. */
    record Constraint(@Override Formula formula) implements PureFact {
        @Override
        public PureFact replace(Map<String, Term> values) {
            return of(PureFormulas.replace(formula, values));
        }

        @Override
        public PureFact negation() {
            if (formula instanceof Constant constant) {
                return of(Formulas.constant(!constant.value()));
            }
            return of(formula instanceof Not not ? not.body() : new Not(formula));
        }
    }

    /** The formula must be pure. */
    static PureFact of(Formula formula) {
        return formula instanceof Comparison test
                ? comparing(test.operator(), test.left(), test.right())
                : new Constraint(formula);
    }

    static PureFact comparing(Operator operator, Term left, Term right) {
        if (!operator.isEquality() || !PureFormulas.isSimple(left) || !PureFormulas.isSimple(right)) {
            return new Constraint(new Comparison(operator, left, right));
        }
        return operator == Operator.EQUAL ? new Alias(left, right) : new Apart(left, right);
    }

    static PureFact equal(Term left, Term right) {
        return comparing(Operator.EQUAL, left, right);
    }

    static PureFact unequal(Term left, Term right) {
        return comparing(Operator.UNEQUAL, left, right);
    }

    static PureFact hasKind(Kind kind, Term term) {
        return new Constraint(new HasKind(kind, term));
    }

    /** That the two lists are equal, place by place. */
    static List<PureFact> equations(List<Term> left, List<Term> right) {
        List<PureFact> equations = new ArrayList<>(left.size());
        for (int i = 0; i < left.size(); i++) {
            equations.add(equal(left.get(i), right.get(i)));
        }
        return equations;
    }

    static List<PureFact> replace(List<PureFact> facts, Map<String, Term> values) {
        List<PureFact> result = new ArrayList<>(facts);
        result.replaceAll(fact -> fact.replace(values));
        return result;
    }

    static List<Formula> formulas(List<PureFact> facts) {
        return facts.stream().map(PureFact::formula).toList();
    }

    static PureFact all(List<PureFact> facts) {
        return of(Formulas.and(formulas(facts)));
    }

    static Set<String> variables(List<PureFact> facts) {
        Set<String> names = new LinkedHashSet<>();
        facts.forEach(fact -> PureFormulas.addVariables(fact.formula(), names));
        return names;
    }

    /** The variables that these facts can be true of only as integers. */
    static Set<String> integers(List<PureFact> facts) {
        Set<String> names = new HashSet<>();
        facts.forEach(fact -> names.addAll(PureFormulas.integers(fact.formula())));
        return names;
    }

    default Set<String> variables() {
        return PureFormulas.variables(formula());
    }

    /** See {@link PureFormulas#folded}. */
    default PureFact folded() {
        return of(PureFormulas.folded(formula()));
    }

    default boolean isAliasing() {
        return this instanceof Alias || this instanceof Apart;
    }

    /** Whether it is {@code true}, or says that a term equals itself. */
    default boolean isTrivial() {
        return this instanceof Alias alias ? alias.left.equals(alias.right) : Formulas.isTrue(formula());
    }

    default boolean isConstant() {
        return this instanceof Constraint constraint && constraint.formula instanceof Constant;
    }

    default boolean isKindTest() {
        return this instanceof Constraint constraint && constraint.formula instanceof HasKind;
    }

    /** Whether it is a comparison whose operator passes the test. */
    default boolean compares(java.util.function.Predicate<Operator> test) {
        return formula() instanceof Comparison comparison && test.test(comparison.operator());
    }
}
