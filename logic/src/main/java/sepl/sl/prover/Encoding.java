package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.model.Value;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Constant;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.Iff;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.Or;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Complement;
import sepl.sl.syntax.Term.Minus;
import sepl.sl.syntax.Term.Numeral;
import sepl.sl.syntax.Term.Quoted;
import sepl.sl.syntax.Term.Truth;
import sepl.sl.syntax.Term.Variable;
import sepl.smt.Expr;

/** Writes pure formulas for the solver. A value is a pair of integers: its kind, and which value of that kind it is. */
final class Encoding {
    /** A term's value, and when it has one. */
    private record Coded(Expr kind, Expr number, Expr defined) {}

    private static final List<Kind> KINDS = List.of(Kind.values());

    private final Map<String, Integer> numbers = new LinkedHashMap<>();
    private final Map<Term, Integer> atoms = new HashMap<>();
    private final Set<String> integers;

    /** These variables are known to be integers, so they need no kind. */
    Encoding(Set<String> integers) {
        this.integers = integers;
    }

    private static Expr kind(Kind kind) {
        return Expr.number(KINDS.indexOf(kind));
    }

    private Coded variable(String name) {
        int number = numbers.computeIfAbsent(name, key -> numbers.size());
        return new Coded(
                integers.contains(name) ? kind(Kind.INT) : Expr.symbol("k" + number),
                Expr.symbol("v" + number),
                Expr.TRUE);
    }

    List<Expr> symbols(Collection<String> variables) {
        List<Expr> symbols = new ArrayList<>();
        for (String name : variables) {
            symbols.add(variable(name).number);
            symbols.addAll(integers.contains(name) ? List.of() : List.of(variable(name).kind));
        }
        return symbols;
    }

    /** That each of the variables' pairs is a value. */
    Expr wellFormed(Collection<String> variables) {
        List<Expr> parts = new ArrayList<>();
        for (String name : variables) {
            Coded value = variable(name);
            if (!integers.contains(name)) {
                Expr most = Expr.apply("ite", is(Kind.BOOL, value), Expr.number(1), Expr.number(0));
                parts.add(Expr.apply("<=", Expr.number(0), value.kind, Expr.number(KINDS.size() - 1)));
                parts.add(Expr.or(
                        Expr.not(Expr.or(is(Kind.BOOL, value), is(Kind.NIL, value))),
                        Expr.apply("<=", Expr.number(0), value.number, most)));
            }
        }
        return Expr.and(parts);
    }

    private static Expr same(Expr first, Expr second) {
        boolean numerals = Character.isDigit(first.head().charAt(0))
                && Character.isDigit(second.head().charAt(0));
        return first.equals(second) ? Expr.TRUE : numerals ? Expr.FALSE : Expr.equal(first, second);
    }

    private static Expr is(Kind kind, Coded value) {
        return Expr.and(value.defined, same(value.kind, kind(kind)));
    }

    Expr of(Formula formula) {
        if (formula instanceof Comparison test) {
            Coded left = of(test.left());
            Coded right = of(test.right());
            return Expr.and(fit(test.operator(), left, right), relation(test.operator(), left, right));
        }
        if (formula instanceof HasKind test) {
            return is(test.kind(), of(test.term()));
        }
        if (formula instanceof Constant constant) {
            return constant.value() ? Expr.TRUE : Expr.FALSE;
        }
        List<Expr> parts = formula.parts().stream().map(this::of).toList();
        if (formula instanceof And || formula instanceof Or) {
            return formula instanceof And ? Expr.and(parts) : Expr.or(parts);
        }
        return formula instanceof Not ? Expr.not(parts.get(0)) : new Expr(formula instanceof Iff ? "=" : "=>", parts);
    }

    private static Expr fit(Operator operator, Coded left, Coded right) {
        Kind wanted = operator.isLogical() ? Kind.BOOL : Kind.INT;
        Expr nonZero = operator.isDivision() ? Expr.not(same(right.number, Expr.number(0))) : Expr.TRUE;
        return operator.isEquality()
                ? Expr.and(left.defined, right.defined)
                : Expr.and(is(wanted, left), is(wanted, right), nonZero);
    }

    private static Expr relation(Operator operator, Coded left, Coded right) {
        Expr equal = Expr.and(same(left.kind, right.kind), same(left.number, right.number));
        return switch (operator) {
            case EQUAL -> equal;
            case UNEQUAL -> Expr.not(equal);
            case AND, OR ->
                Expr.apply(
                        ">=",
                        Expr.apply("+", left.number, right.number),
                        Expr.number(operator == Operator.AND ? 2 : 1));
            default -> Expr.apply(operator.symbol().ascii(), left.number, right.number);
        };
    }

    private Coded of(Term term) {
        if (term instanceof Variable variable) {
            return variable(variable.name());
        }
        if (term instanceof Minus minus) {
            return of(new Binary(Operator.MINUS, Term.of(0), minus.operand()));
        }
        if (term instanceof Complement complement) {
            Coded operand = of(complement.operand());
            return new Coded(kind(Kind.BOOL), Expr.apply("-", Expr.number(1), operand.number), is(Kind.BOOL, operand));
        }
        return term instanceof Binary binary
                ? of(binary.operator(), of(binary.left()), of(binary.right()))
                : literal(term);
    }

    private static Coded of(Operator operator, Coded left, Coded right) {
        Expr defined = fit(operator, left, right);
        if (!operator.isArithmetic()) {
            return new Coded(
                    kind(Kind.BOOL),
                    Expr.apply("ite", relation(operator, left, right), Expr.number(1), Expr.number(0)),
                    defined);
        }
        String name = operator == Operator.DIVIDE
                ? "div"
                : operator == Operator.REMAINDER ? "mod" : operator.symbol().ascii();
        return new Coded(kind(Kind.INT), Expr.apply(name, left.number, right.number), defined);
    }

    private Coded literal(Term term) {
        Expr number = term instanceof Numeral numeral
                ? Expr.number(numeral.value())
                : Expr.number(
                        term instanceof Quoted
                                ? atoms.computeIfAbsent(term, key -> atoms.size())
                                : term.equals(Truth.TRUE) ? 1 : 0);
        return new Coded(kind(Value.of(term).kind()), number, Expr.TRUE);
    }
}
