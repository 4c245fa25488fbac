package sepl.sl.entail.summary;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.heap.PureFact;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Quoted;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.ast.TermVisitor;
import sepl.smt.Expr;

/** Writes pure formulas for the solver. A value is a pair of integers: its kind, and which value of that kind it is. */
public final class Encoding {
    /** A term's value, and when it has one. */
    private record Coded(Expr kind, Expr number, Expr defined) {}

    private static final List<Kind> KINDS = List.of(Kind.values());

    private final Map<String, Integer> numbers = new LinkedHashMap<>();
    private final Map<Term, Integer> atoms = new HashMap<>();
    private final Set<String> integers;

    /** These variables are known to be integers, so they need no kind. */
    public Encoding(Set<String> integers) {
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

    public List<Expr> symbols(Collection<String> variables) {
        List<Expr> symbols = new ArrayList<>();
        for (String name : variables) {
            symbols.add(variable(name).number);
            if (!integers.contains(name)) {
                symbols.add(variable(name).kind);
            }
        }
        return symbols;
    }

    /** That each of the variables' pairs is a value. */
    public Expr wellFormed(Collection<String> variables) {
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
        if (first.equals(second)) {
            return Expr.TRUE;
        }
        boolean numerals = Character.isDigit(first.head().charAt(0))
                && Character.isDigit(second.head().charAt(0));
        return numerals ? Expr.FALSE : Expr.equal(first, second);
    }

    private static Expr is(Kind kind, Coded value) {
        return Expr.and(value.defined, same(value.kind, kind(kind)));
    }

    /** Their conjunction. */
    public Expr of(List<PureFact> facts) {
        return of(Formulas.and(PureFact.formulas(facts)));
    }

    private Expr of(Formula formula) {
        if (formula instanceof Comparison test) {
            Coded left = of(test.left());
            Coded right = of(test.right());
            return Expr.and(fit(test.operator(), left, right), operation(test.operator(), left, right));
        }
        if (formula instanceof HasKind test) {
            return is(test.kind(), of(test.term()));
        }
        if (formula instanceof Constant constant) {
            return constant.value() ? Expr.TRUE : Expr.FALSE;
        }
        List<Expr> parts = formula.parts().stream().map(this::of).toList();
        if (formula instanceof And) {
            return Expr.and(parts);
        }
        if (formula instanceof Or) {
            return Expr.or(parts);
        }
        if (formula instanceof Not) {
            return Expr.not(parts.get(0));
        }
        if (formula instanceof Implies || formula instanceof Iff) {
            return new Expr(formula instanceof Iff ? "=" : "=>", parts);
        }
        throw new IllegalArgumentException(
                "a pure fact has a " + formula.getClass().getSimpleName());
    }

    /** That the operands are fit for the operator. */
    private static Expr fit(Operator operator, Coded left, Coded right) {
        return switch (operator) {
            case EQUAL, UNEQUAL -> Expr.and(left.defined, right.defined);
            case AND, OR -> Expr.and(is(Kind.BOOL, left), is(Kind.BOOL, right));
            case LESS, AT_MOST, GREATER, AT_LEAST, PLUS, MINUS, TIMES ->
                Expr.and(is(Kind.INT, left), is(Kind.INT, right));
            case DIVIDE, REMAINDER ->
                Expr.and(is(Kind.INT, left), is(Kind.INT, right), Expr.not(same(right.number, Expr.number(0))));
        };
    }

    /** An integer for an operator of arithmetic, and a truth value for any other. */
    private static Expr operation(Operator operator, Coded left, Coded right) {
        Expr equal = Expr.and(same(left.kind, right.kind), same(left.number, right.number));
        return switch (operator) {
            case EQUAL -> equal;
            case UNEQUAL -> Expr.not(equal);
            case AND -> Expr.apply(">=", Expr.apply("+", left.number, right.number), Expr.number(2));
            case OR -> Expr.apply(">=", Expr.apply("+", left.number, right.number), Expr.number(1));
            case LESS, AT_MOST, GREATER, AT_LEAST, PLUS, MINUS, TIMES ->
                Expr.apply(operator.symbol().ascii(), left.number, right.number);
            case DIVIDE -> Expr.apply("div", left.number, right.number);
            case REMAINDER -> Expr.apply("mod", left.number, right.number);
        };
    }

    private Coded of(Term term) {
        return term.accept(new Terms());
    }

    private static Coded constant(Kind kind, Expr number) {
        return new Coded(kind(kind), number, Expr.TRUE);
    }

    private final class Terms implements TermVisitor<Coded> {
        @Override
        public Coded visitVariable(Variable variable) {
            return variable(variable.name());
        }

        @Override
        public Coded visitNumeral(Numeral numeral) {
            return constant(Kind.INT, Expr.number(numeral.value()));
        }

        @Override
        public Coded visitTruth(Truth truth) {
            return constant(Kind.BOOL, Expr.number(truth.value() ? 1 : 0));
        }

        @Override
        public Coded visitNil(Nil nil) {
            return constant(Kind.NIL, Expr.number(0));
        }

        @Override
        public Coded visitQuoted(Quoted atom) {
            return constant(Kind.ATOM, Expr.number(atoms.computeIfAbsent(atom, first -> atoms.size())));
        }

        @Override
        public Coded visitMinus(Minus minus) {
            return visitBinary(new Binary(Operator.MINUS, Term.of(0), minus.operand()));
        }

        @Override
        public Coded visitComplement(Complement complement) {
            Coded operand = of(complement.operand());
            return new Coded(kind(Kind.BOOL), Expr.apply("-", Expr.number(1), operand.number), is(Kind.BOOL, operand));
        }

        @Override
        public Coded visitBinary(Binary binary) {
            Coded left = of(binary.left());
            Coded right = of(binary.right());
            Expr defined = fit(binary.operator(), left, right);
            Expr result = operation(binary.operator(), left, right);
            if (binary.operator().isArithmetic()) {
                return new Coded(kind(Kind.INT), result, defined);
            }
            return new Coded(kind(Kind.BOOL), Expr.apply("ite", result, Expr.number(1), Expr.number(0)), defined);
        }

        @Override
        public Coded visitWildcard(Wildcard wildcard) {
            throw new IllegalArgumentException("lowering names each `_`");
        }

        @Override
        public Coded visitRead(Read read) {
            throw new IllegalArgumentException("lowering turns each read into a cell");
        }
    }
}
