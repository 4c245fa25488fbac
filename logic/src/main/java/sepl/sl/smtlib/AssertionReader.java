package sepl.sl.smtlib;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Turns SMT-LIB terms into sepl's formulas. */
final class AssertionReader {
    /** A term: one of sepl's for each of its sort's parts. */
    record Typed(String sort, List<Term> parts) {}

    /** A function with a Boolean result. A macro has its body, and a recursive one its predicate. */
    record Defined(
            List<Expression> parameters,
            Expression body,
            @Nullable Predicate predicate) {}

    private static final Map<String, Operator> ORDERS =
            Map.of("<", Operator.LESS, "<=", Operator.AT_MOST, ">", Operator.GREATER, ">=", Operator.AT_LEAST);
    private static final Map<String, Operator> ARITHMETIC =
            Map.of("+", Operator.PLUS, "-", Operator.MINUS, "*", Operator.TIMES);

    final Signature signature = new Signature();
    final Map<String, Typed> constants = new LinkedHashMap<>();
    final Map<String, Defined> functions = new HashMap<>();
    final FreshNames names =
            new FreshNames(List.of("true", "false", "nil", "emp", "exists", "forall", "mu", "nu", "and", "or", "not"));

    boolean hasWands;
    boolean hasQuantifiers;
    Budget budget = Budget.unlimited();

    /** A witness can reach a wand through the heap, even one that stands outside its quantifier or later in the script. */
    private final boolean wandsAnywhere;

    AssertionReader(boolean wandsAnywhere) {
        this.wandsAnywhere = wandsAnywhere;
    }

    /** A variable for each part of the sort, named so that sepl can read it. */
    Typed variable(String written, String sort) {
        String name = written.replaceAll("[^A-Za-z0-9_']", "_").replaceFirst("^(?![A-Za-z])", "v");
        return new Typed(
                sort,
                signature.parts(sort).stream()
                        .<Term>map(part -> new Variable(names.like(name)))
                        .toList());
    }

    /** Locations need a guard only where a wand could tell them from other values that have no cell. */
    List<Formula> guards(Typed value, boolean ofLocations) {
        List<String> sorts = signature.parts(value.sort);
        return IntStream.range(0, sorts.size())
                .filter(i -> ofLocations || sorts.get(i).equals(Signature.INT))
                .mapToObj(i -> signature.guard(value.parts.get(i), sorts.get(i)))
                .toList();
    }

    /** Adds new variables for a list of names with sorts to the scope, and gives them. Plain names are kept for constants. */
    List<Typed> bind(List<Expression> declarations, Map<String, Typed> scope) {
        List<Typed> bound = new ArrayList<>();
        for (Expression declaration : declarations) {
            bound.add(variable(declaration.item(0).name() + "_", signature.sort(declaration.item(1))));
            scope.put(declaration.item(0).name(), bound.get(bound.size() - 1));
        }
        return bound;
    }

    static List<String> namesOf(Collection<Typed> values) {
        return values.stream()
                .flatMap(value -> value.parts.stream())
                .map(term -> ((Variable) term).name())
                .toList();
    }

    Formula formula(Expression e, Map<String, Typed> scope) {
        budget.poll();
        Supplier<List<Formula>> parts =
                () -> e.arguments().stream().map(part -> formula(part, scope)).toList();
        return switch (e.head()) {
            case "true", "false" -> Formulas.constant(e.head().equals("true"));
            case "and" -> Formulas.and(parts.get());
            case "or" -> Formulas.or(parts.get());
            case "sep" -> Formulas.star(parts.get());
            case "not" -> new Not(formula(e.atMost(1).item(1), scope));
            case "=>" ->
                new Implies(
                        Formulas.and(e
                                .arguments()
                                .subList(0, Math.max(1, e.arguments().size()) - 1)
                                .stream()
                                .map(part -> formula(part, scope))
                                .toList()),
                        formula(e.item(Math.max(2, e.arguments().size())), scope));
            case "wand" -> wand(formula(e.atMost(2).item(1), scope), formula(e.item(2), scope));
            case "emp", "sep.emp" -> Formulas.EMP;
            case "_", "as" -> formula(e.item(1), scope);
            case "pto" -> cell(e.atMost(2), scope);
            case "exists", "forall" -> quantifier(e.atMost(2), scope);
            case "=", "distinct", "<", "<=", ">", ">=" -> comparison(e, scope);
            default -> call(e, scope);
        };
    }

    private Formula wand(Formula left, Formula right) {
        hasWands = true;
        return new Wand(isSorted(left) ? left : Formulas.and(left, signature.heapGuard()), right);
    }

    /** Whether it holds only of heaps that are made of its own points-tos, and so of the right sorts. */
    static boolean isSorted(Formula formula) {
        return isSorted(formula, new HashSet<>());
    }

    private static boolean isSorted(Formula formula, Set<Predicate> assumed) {
        if (formula instanceof Call call) {
            return !assumed.add(call.predicate()) || isSorted(call.predicate().body(), assumed);
        }
        if (formula instanceof And) {
            return formula.parts().stream().anyMatch(part -> isSorted(part, new HashSet<>(assumed)));
        }
        return formula instanceof PointsTo
                || formula instanceof Emp
                || ((formula instanceof Star || formula instanceof Or || formula instanceof Exists)
                        && formula.parts().stream().allMatch(part -> isSorted(part, assumed)));
    }

    private Formula cell(Expression e, Map<String, Typed> scope) {
        Typed address = term(e.item(1), scope);
        Typed contents = term(e.item(2), scope);
        if (!contents.sort.equals(signature.heaps.get(address.sort))) {
            throw e.refuse("no heap from " + address.sort + " to " + contents.sort + " has been declared");
        }
        return new PointsTo(address.parts.get(0), signature.cell(address.sort, contents.parts), true);
    }

    private Formula quantifier(Expression e, Map<String, Typed> scope) {
        hasQuantifiers = true;
        Map<String, Typed> inner = new HashMap<>(scope);
        List<Typed> bound = bind(e.item(1).items(), inner);
        boolean exists = e.head().equals("exists");
        Formula body = formula(e.item(2), inner);
        List<Formula> parts = new ArrayList<>();
        bound.forEach(value -> parts.addAll(guards(value, wandsAnywhere)));
        parts.add(exists ? body : new Not(body));
        Formula some = Formulas.exists(namesOf(bound), Formulas.and(parts));
        return exists ? some : new Not(some);
    }

    private Formula comparison(Expression e, Map<String, Typed> scope) {
        e.item(2);
        List<Typed> sides =
                e.arguments().stream().map(side -> term(side, scope)).toList();
        Operator order = ORDERS.get(e.head());
        if (sides.stream().anyMatch(side -> !side.sort.equals(order == null ? sides.get(0).sort : Signature.INT))) {
            throw e.refuse("the sides of `" + e.head() + "` are not of the right sorts");
        }
        boolean distinct = e.head().equals("distinct");
        Operator equality = distinct ? Operator.UNEQUAL : Operator.EQUAL;
        List<Formula> all = new ArrayList<>();
        for (int j = 1; j < sides.size(); j++) {
            for (int i = distinct ? 0 : j - 1; i < j; i++) {
                List<Formula> parts = new ArrayList<>();
                for (int k = 0; k < sides.get(i).parts.size(); k++) {
                    parts.add(new Comparison(
                            order != null ? order : equality,
                            sides.get(i).parts.get(k),
                            sides.get(j).parts.get(k)));
                }
                all.add(distinct ? Formulas.or(parts) : Formulas.and(parts));
            }
        }
        return Formulas.and(all);
    }

    private Formula call(Expression e, Map<String, Typed> scope) {
        Defined function = functions.get(e.head());
        if (function == null) {
            throw e.refuse("`" + e.head() + "` is not a formula that sepl supports, nor one that has been defined");
        }
        List<Typed> arguments =
                e.arguments().stream().map(argument -> term(argument, scope)).toList();
        if (!arguments.stream()
                .map(Typed::sort)
                .toList()
                .equals(function.parameters.stream()
                        .map(each -> each.item(1).text())
                        .toList())) {
            throw e.refuse("`" + e.head() + "` takes other arguments than these");
        }
        if (function.predicate != null) {
            return new Call(
                    function.predicate,
                    arguments.stream()
                            .flatMap(argument -> argument.parts.stream())
                            .toList());
        }
        Map<String, Typed> inner = new HashMap<>(constants);
        IntStream.range(0, arguments.size())
                .forEach(i -> inner.put(function.parameters.get(i).item(0).name(), arguments.get(i)));
        return formula(function.body, inner);
    }

    private Typed term(Expression e, Map<String, Typed> scope) {
        budget.poll();
        if (e.text().matches("-?[0-9]+")) {
            return new Typed(Signature.INT, List.of(new Numeral(new BigInteger(e.text()))));
        }
        if (e.head().equals("as") && e.item(1).text().matches("(sep\\.)?nil")) {
            String sort = signature.sort(e.item(2));
            if (signature.records.containsKey(sort)
                    || (sort.equals(Signature.INT) && !signature.heaps.containsKey(sort))) {
                throw e.refuse("only a sort of locations has a nil");
            }
            return new Typed(sort, List.of(Nil.NIL));
        }
        Typed variable = scope.get(e.text());
        if (variable != null) {
            return variable;
        }
        List<Typed> operands =
                e.arguments().stream().map(operand -> term(operand, scope)).toList();
        List<Term> parts =
                operands.stream().flatMap(operand -> operand.parts.stream()).toList();
        List<String> sorts = operands.stream().map(Typed::sort).toList();
        Operator operator = ARITHMETIC.get(e.head());
        if (operator != null && !sorts.isEmpty() && sorts.stream().allMatch(Signature.INT::equals)) {
            Term first = parts.get(0);
            Term negated = first instanceof Numeral numeral
                    ? new Numeral(numeral.value().negate())
                    : new Minus(first);
            return new Typed(
                    Signature.INT,
                    List.of(
                            parts.size() == 1 && operator == Operator.MINUS
                                    ? negated
                                    : parts.stream()
                                            .reduce((a, b) -> new Binary(operator, a, b))
                                            .orElseThrow()));
        }
        return signature.records.entrySet().stream()
                .filter(entry -> entry.getValue().name().equals(e.head())
                        && entry.getValue().sorts().equals(sorts))
                .map(entry -> new Typed(entry.getKey(), parts))
                .findFirst()
                .orElseThrow(() -> e.refuse(
                        "`" + e.head() + "` is not declared, or not supported, or has operands of the wrong sorts"));
    }
}
