package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.budget.Budget;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Simple;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Constant;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Minus;
import sepl.sl.syntax.Term.Numeral;
import sepl.sl.syntax.Term.Variable;
import sepl.smt.Expr;
import sepl.smt.Solver;

/** Decides what follows from facts and separate atoms: by base pairs where that is enough, and else with the solver. */
final class Pure {
    private static final int SOLVER_STEPS = 400_000;

    private final Theory theory;
    private final Solver solver;
    final Invariants invariants;
    private final Map<String, Boolean> refuted = new HashMap<>();

    Pure(Theory theory, Solver solver) {
        this.theory = theory;
        this.solver = solver;
        this.invariants = new Invariants(theory, this);
    }

    static boolean isSimple(Term term) {
        return term instanceof Variable || term.isLiteral();
    }

    static boolean isAliasOrApart(Formula fact) {
        return fact instanceof Comparison test
                && test.operator().isEquality()
                && isSimple(test.left())
                && isSimple(test.right());
    }

    static boolean isAlias(Comparison test) {
        return test.operator() == Operator.EQUAL && isAliasOrApart(test);
    }

    static List<Formula> equations(List<Term> left, List<Term> right) {
        return IntStream.range(0, left.size())
                .<Formula>mapToObj(i -> Formulas.equal(left.get(i), right.get(i)))
                .toList();
    }

    /** An atom without variables, or with a term that has no value, as a constant. */
    static Formula plain(Formula fact) {
        if (!fact.parts().isEmpty() || fact instanceof Constant) {
            return Rebuilder.mapParts(fact, Pure::plain);
        }
        List<Value> values = new ArrayList<>();
        boolean[] valueless = {false};
        for (Term term : fact.terms()) {
            term.walk(part -> valueless[0] |= part.equals(Lowering.NO_VALUE));
            values.add(term.variables().isEmpty() ? Operations.evaluate(term, Map.of(), Budget.unlimited()) : null);
        }
        if (valueless[0] || values.contains(null)) {
            return valueless[0] ? Formulas.FALSE : fact;
        }
        return Formulas.constant(
                fact instanceof Comparison test
                        ? Simple.TRUE.equals(Operations.apply(test.operator(), values.get(0), values.get(1)))
                        : values.get(0).kind() == ((HasKind) fact).kind());
    }

    /** Every variable has a value here, so the negation of {@code x = y} is {@code x != y}. */
    static Formula negation(Formula fact) {
        if (fact instanceof Constant constant) {
            return Formulas.constant(!constant.value());
        }
        if (fact instanceof Comparison test && isAliasOrApart(test)) {
            return test.opposite();
        }
        return fact instanceof Not not ? not.body() : new Not(fact);
    }

    /** The parts are facts, and atoms that are separate from one another. */
    boolean contradicts(List<Formula> parts) {
        return !theory.basePairs.mayHaveModel(parts)
                || (needsSolver(parts) && follows(parts, List.of(), Formulas.FALSE));
    }

    private boolean needsSolver(List<Formula> parts) {
        return parts.stream()
                .anyMatch(part -> part instanceof Call call
                        ? !invariants.of(call).isEmpty()
                        : !(part instanceof PointsTo || part instanceof Constant || isAliasOrApart(part)));
    }

    boolean entails(List<Formula> parts, Formula fact) {
        if (Formulas.isTrue(fact)
                || parts.contains(fact)
                || (fact instanceof Comparison test
                        && isAlias(test)
                        && test.left().equals(test.right()))) {
            return true;
        }
        if (isAliasOrApart(fact) || Formulas.isFalse(fact)) {
            return contradicts(Lists.join(parts, List.of(negation(fact))));
        }
        return follows(parts, List.of(), fact);
    }

    /** Whether some values of the bound variables make all the facts true. */
    boolean entails(List<Formula> parts, List<String> bound, List<Formula> facts) {
        List<Formula> open = new ArrayList<>();
        for (Formula fact : facts) {
            if (!Collections.disjoint(bound, SymbolicHeap.variables(fact))) {
                open.add(fact);
            } else if (!entails(parts, fact)) {
                return false;
            }
        }
        boolean newValuesDo = open.stream()
                .allMatch(fact -> fact instanceof Comparison test
                        && isAliasOrApart(test)
                        && !isAlias(test)
                        && !test.left().equals(test.right()));
        return newValuesDo || follows(parts, bound, Formulas.and(open));
    }

    /** The facts among the parts, and those that always hold of the calls. */
    private List<Formula> facts(List<Formula> parts) {
        List<Formula> facts = new ArrayList<>();
        for (Formula part : parts) {
            if (!(part instanceof PointsTo)) {
                facts.addAll(part instanceof Call call ? invariants.of(call) : List.of(part));
            }
        }
        return facts;
    }

    private boolean follows(List<Formula> parts, List<String> bound, Formula goal) {
        List<Formula> facts = facts(parts);
        List<Term> addresses = new ArrayList<>();
        new SymbolicHeap(List.of(), parts).cells().forEach(cell -> addresses.add(cell.address()));
        Set<String> inSight = SymbolicHeap.variables(
                Lists.join(facts.stream().filter(fact -> !isAliasOrApart(fact)).toList(), List.of(goal)));
        facts.removeIf(fact -> isAliasOrApart(fact) && Collections.disjoint(inSight, SymbolicHeap.variables(fact)));
        inSight.addAll(SymbolicHeap.variables(facts));
        addresses.removeIf(address -> Collections.disjoint(inSight, address.variables()));
        for (int i = 0; i < addresses.size(); i++) {
            facts.add(new HasKind(Kind.LOC, addresses.get(i)));
            for (Term other : addresses.subList(0, i)) {
                facts.add(new Comparison(Operator.UNEQUAL, addresses.get(i), other));
            }
        }
        return implies(facts, bound, goal);
    }

    /** Pure facts alone. False may mean that the solver could not tell. */
    boolean implies(List<Formula> facts, List<String> bound, Formula goal) {
        Set<String> witnesses = SymbolicHeap.variables(goal);
        Set<String> variables = SymbolicHeap.variables(Lists.join(facts, List.of(goal)));
        witnesses.retainAll(bound);
        variables.removeAll(witnesses);
        Set<String> integers = integers(facts);
        integers(goal instanceof And ? goal.parts() : List.of(goal)).stream()
                .filter(witnesses::contains)
                .forEach(integers::add);
        Encoding encoding = new Encoding(integers);
        Expr wanted = Expr.quantified(
                "exists",
                encoding.symbols(witnesses),
                Expr.INT,
                Expr.and(encoding.wellFormed(witnesses), encoding.of(goal)));
        Expr question = Expr.and(encoding.wellFormed(variables), encoding.of(Formulas.and(facts)), Expr.not(wanted));
        if (question.is("true") || question.is("false")) {
            return question.is("false");
        }
        return refuted.computeIfAbsent(
                question.toString(),
                text -> solver.scoped(() -> {
                    encoding.symbols(variables).forEach(symbol -> solver.declare(symbol, Expr.INT));
                    solver.assume(question);
                    return solver.checkWithin(SOLVER_STEPS, !witnesses.isEmpty()) == Solver.Result.UNSAT;
                }));
    }

    /** The variables that these facts can be true of only as integers. */
    static Set<String> integers(List<Formula> facts) {
        Set<String> names = new HashSet<>();
        for (Formula fact : facts) {
            boolean numeric = fact instanceof HasKind kind
                    ? kind.kind() == Kind.INT
                    : fact instanceof Comparison test
                            && (test.operator().isOrder()
                                    || (test.operator() == Operator.EQUAL
                                            && test.terms().stream().anyMatch(Pure::isArithmetic)));
            for (Term term : fact.terms()) {
                addIntegers(term, numeric, names);
            }
        }
        return names;
    }

    private static boolean isArithmetic(Term term) {
        return term instanceof Numeral
                || term instanceof Minus
                || (term instanceof Binary binary && binary.operator().isArithmetic());
    }

    private static void addIntegers(Term term, boolean numeric, Set<String> names) {
        if (numeric && term instanceof Variable variable) {
            names.add(variable.name());
        }
        term.operands().forEach(operand -> addIntegers(operand, isArithmetic(term), names));
    }
}
