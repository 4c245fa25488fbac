package sepl.sl.shape.translate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.NodeSum;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Unfolding;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Quoted;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/**
 * Evaluates terms on graphs. A graph is split where the outcome depends on more than it knows, and the parts in which a
 * term has no value are set aside. Each method uses up the graph that it is given.
 */
final class AbstractEvaluator {
    /** A graph, and the node that has some value in it. */
    record At(ShapeGraph graph, int node) {}

    /** A graph, and the nodes of several values. */
    record Row(ShapeGraph graph, List<Integer> nodes) {}

    /** The states in which a term has no value, and which value was unfit. */
    record Failure(ShapeGraph graph, Term term, ValueSet found) {}

    private record Sum(ShapeGraph graph, NodeSum value) {}

    final List<Failure> failures = new ArrayList<>();
    private final Effort effort;

    AbstractEvaluator(Effort effort) {
        this.effort = effort;
    }

    List<ShapeGraph> failed() {
        return failures.stream().map(Failure::graph).toList();
    }

    List<At> value(ShapeGraph graph, Term term) {
        effort.poll();
        if (graph.isBottom()) {
            return List.of();
        }
        if (term instanceof Variable variable) {
            return require(new At(graph, graph.extend(variable.name())), ValueSet.DEFINED, term);
        }
        if (term instanceof Read read) {
            return each(
                    cell(graph, read.address()),
                    at -> List.of(new At(at.graph, at.graph.cell(at.node).get(read.field()))));
        }
        if (isArithmetic(term)) {
            return each(sum(graph, term), sum -> List.of(new At(sum.graph, sum.graph.integer(sum.value))));
        }
        if (term instanceof Complement complement) {
            return each(
                    truth(graph, complement.operand()), at -> List.of(outcome(at.graph, at.node != ShapeGraph.TRUE)));
        }
        if (term instanceof Binary binary) {
            return binary.operator().isLogical()
                    ? logical(graph, binary)
                    : binary.operator().isOrder() ? order(graph, binary) : equality(graph, binary);
        }
        return List.of(new At(graph, graph.fresh(literal(term))));
    }

    private static ValueSet literal(Term term) {
        if (term instanceof Truth truth) {
            return truth.value() ? ValueSet.TRUE : ValueSet.FALSE;
        }
        return term instanceof Quoted atom
                ? ValueSet.atom(atom.name())
                : term instanceof Wildcard ? ValueSet.DEFINED : ValueSet.NIL;
    }

    List<Row> values(ShapeGraph graph, List<Term> terms) {
        List<Row> rows = List.of(new Row(graph, List.of()));
        for (Term term : terms) {
            rows = each(
                    rows,
                    row -> each(
                            value(row.graph, term),
                            at -> List.of(new Row(
                                    at.graph,
                                    Stream.concat(row.nodes.stream(), Stream.of(at.node))
                                            .toList()))));
        }
        return rows;
    }

    /** The term as an address: in each result its node is a single cell. */
    List<At> cell(ShapeGraph graph, Term address) {
        return each(
                of(graph, address, ValueSet.CELL),
                at -> each(Unfolding.focus(at.graph, at.node), focused -> List.of(new At(focused, at.node))));
    }

    /** The term, where it has one of these values. */
    List<At> of(ShapeGraph graph, Term term, ValueSet fit) {
        return each(value(graph, term), at -> require(at, fit, term));
    }

    /** The term as a test: in each result its node is one of the two truth values. */
    List<At> truth(ShapeGraph graph, Term term) {
        return each(of(graph, term, ValueSet.BOOLEAN), at -> {
            if (ShapeGraph.isConstant(at.graph.find(at.node))) {
                return List.of(new At(at.graph, at.graph.find(at.node)));
            }
            return split(
                    at.graph, yes -> yes.restrict(at.node, ValueSet.TRUE), no -> no.restrict(at.node, ValueSet.FALSE));
        });
    }

    private List<At> require(At at, ValueSet fit, Term term) {
        ValueSet unfit = at.graph.values(at.node).without(fit);
        if (!unfit.isEmpty()) {
            ShapeGraph rest = at.graph.copy();
            rest.restrict(at.node, unfit);
            fail(rest, term, unfit);
            at.graph.restrict(at.node, fit);
        }
        return at.graph.isBottom() ? List.of() : List.of(at);
    }

    private void fail(ShapeGraph graph, Term term, ValueSet found) {
        if (!graph.isBottom()) {
            failures.add(new Failure(graph, term, found));
        }
    }

    static <T, R> List<R> each(List<T> items, Function<T, List<R>> next) {
        List<R> all = new ArrayList<>();
        items.forEach(item -> all.addAll(next.apply(item)));
        return all;
    }

    private static At outcome(ShapeGraph graph, boolean truth) {
        return new At(graph, truth ? ShapeGraph.TRUE : ShapeGraph.FALSE);
    }

    private static List<At> split(ShapeGraph graph, Consumer<ShapeGraph> ifTrue, Consumer<ShapeGraph> ifFalse) {
        ShapeGraph other = graph.copy();
        ifTrue.accept(graph);
        ifFalse.accept(other);
        return Stream.of(outcome(graph, true), outcome(other, false))
                .filter(at -> !at.graph.isBottom())
                .toList();
    }

    private List<At> logical(ShapeGraph graph, Binary binary) {
        int decisive = binary.operator() == Operator.OR ? ShapeGraph.TRUE : ShapeGraph.FALSE;
        return each(
                truth(graph, binary.left()),
                left -> left.node == decisive ? decided(left, binary.right()) : truth(left.graph, binary.right()));
    }

    /** The operators are strict, so the second operand must be a truth value even where the first decides. */
    private List<At> decided(At first, Term second) {
        int before = failures.size();
        List<At> outcomes = truth(first.graph.copy(), second);
        return failures.size() == before ? List.of(first) : each(outcomes, at -> List.of(new At(at.graph, first.node)));
    }

    private List<At> order(ShapeGraph graph, Binary binary) {
        Operator operator = binary.operator();
        return each(sum(graph, new Binary(Operator.MINUS, binary.left(), binary.right())), sum -> {
            NodeSum below = operator.holdsForSign(-1) ? sum.value : sum.value.negated();
            NodeSum holds = below.plus(NodeSum.constant(operator.holdsForSign(0) ? 0 : 1));
            return split(
                    sum.graph,
                    yes -> yes.assume(holds),
                    no -> no.assume(NodeSum.constant(1).minus(holds)));
        });
    }

    private List<At> equality(ShapeGraph graph, Binary binary) {
        boolean swap = isCompound(binary.left());
        Term plain = swap ? binary.right() : binary.left();
        Term other = swap ? binary.left() : binary.right();
        List<At> equal = isCompound(other)
                ? each(sum(graph, other), sum -> equalsSum(sum, plain))
                : each(values(graph, List.of(plain, other)), row -> {
                    int a = row.nodes.get(0);
                    int b = row.nodes.get(1);
                    return split(row.graph, yes -> yes.unify(a, b), no -> no.separate(a, b));
                });
        return each(
                equal,
                at -> List.of(
                        outcome(at.graph, (at.node == ShapeGraph.TRUE) == (binary.operator() == Operator.EQUAL))));
    }

    private List<At> equalsSum(Sum sum, Term term) {
        List<At> outcomes = new ArrayList<>();
        List<Sum> integers = isArithmetic(term)
                ? sum(sum.graph, term)
                : each(value(sum.graph, term), at -> {
                    ShapeGraph rest = at.graph.copy();
                    rest.restrict(at.node, ValueSet.TOP.without(ValueSet.INTEGER));
                    outcomes.add(outcome(rest, false));
                    at.graph.restrict(at.node, ValueSet.INTEGER);
                    return List.of(new Sum(at.graph, NodeSum.node(at.node)));
                });
        for (Sum other : integers) {
            NodeSum difference = sum.value.minus(other.value);
            for (NodeSum side : List.of(difference, difference.negated())) {
                ShapeGraph unequal = other.graph.copy();
                unequal.assume(side.plus(NodeSum.constant(1)));
                outcomes.add(outcome(unequal, false));
            }
            other.graph.assumeZero(difference);
            outcomes.add(outcome(other.graph, true));
        }
        outcomes.removeIf(at -> at.graph.isBottom());
        return outcomes;
    }

    private static boolean isArithmetic(Term term) {
        return term instanceof Numeral
                || term instanceof Minus
                || (term instanceof Binary binary && binary.operator().isArithmetic());
    }

    private static boolean isCompound(Term term) {
        return isArithmetic(term) && !(term instanceof Numeral);
    }

    private List<Sum> sum(ShapeGraph graph, Term term) {
        effort.poll();
        if (term instanceof Numeral numeral) {
            return List.of(new Sum(graph, NodeSum.of(numeral.value())));
        }
        if (term instanceof Minus minus) {
            return each(sum(graph, minus.operand()), sum -> List.of(new Sum(sum.graph, sum.value.negated())));
        }
        if (term instanceof Binary binary && isArithmetic(term)) {
            return each(
                    sum(graph, binary.left()),
                    left -> each(
                            sum(left.graph, binary.right()),
                            right -> apply(binary, right.graph, left.value, right.value)));
        }
        return each(of(graph, term, ValueSet.INTEGER), at -> List.of(new Sum(at.graph, NodeSum.node(at.node))));
    }

    private List<Sum> apply(Binary binary, ShapeGraph graph, NodeSum left, NodeSum right) {
        Operator operator = binary.operator();
        if (!operator.isDivision()) {
            NodeSum result = operator == Operator.TIMES
                    ? Products.product(graph, left, right)
                    : left.plus(operator == Operator.PLUS ? right : right.negated());
            return List.of(new Sum(graph, result.factors().size() > 8 ? NodeSum.node(graph.integer(result)) : result));
        }
        ShapeGraph zero = graph.copy();
        zero.assumeZero(right);
        fail(zero, binary.right(), ValueSet.INTEGER);
        List<Sum> results = new ArrayList<>();
        for (NodeSum divisor : List.of(right, right.negated())) {
            ShapeGraph signed = graph.copy();
            signed.assume(NodeSum.constant(1).minus(divisor));
            if (!signed.isBottom()) {
                NodeSum result = Products.divided(signed, operator, left, divisor);
                results.add(new Sum(
                        signed, operator == Operator.DIVIDE && !divisor.equals(right) ? result.negated() : result));
            }
        }
        return results;
    }
}
