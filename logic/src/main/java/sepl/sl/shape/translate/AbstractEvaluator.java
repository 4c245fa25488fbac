package sepl.sl.shape.translate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Heaps;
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
import sepl.sl.syntax.ast.TermVisitor;

/**
 * Evaluates terms on graphs. A graph is split where the outcome depends on more than it knows, and the parts in which a
 * term has no value are set aside. Each method uses up the graph that it is given.
 */
final class AbstractEvaluator {
    /** A sum of more nodes than this gets a node of its own. */
    private static final int LONGEST_SUM = 8;

    /** A graph, and the node that has some value in it. */
    record At(ShapeGraph graph, int node) {}

    /** A graph, and the nodes of several values. */
    record Row(ShapeGraph graph, List<Integer> nodes) {
        Row with(At next) {
            return new Row(
                    next.graph,
                    Stream.concat(nodes.stream(), Stream.of(next.node)).toList());
        }
    }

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
        return graph.isBottom() ? List.of() : term.accept(new Rules(graph));
    }

    /** The value of each kind of term in one graph. */
    private final class Rules implements TermVisitor<List<At>> {
        private final ShapeGraph graph;

        Rules(ShapeGraph graph) {
            this.graph = graph;
        }

        private List<At> oneOf(ValueSet values) {
            return List.of(new At(graph, graph.fresh(values)));
        }

        private List<At> integer(Term term) {
            return each(sum(graph, term), sum -> List.of(new At(sum.graph, sum.graph.integer(sum.value))));
        }

        @Override
        public List<At> visitVariable(Variable variable) {
            return require(new At(graph, graph.extend(variable.name())), ValueSet.DEFINED, variable);
        }

        @Override
        public List<At> visitNumeral(Numeral numeral) {
            return integer(numeral);
        }

        @Override
        public List<At> visitTruth(Truth truth) {
            return oneOf(truth.value() ? ValueSet.TRUE : ValueSet.FALSE);
        }

        @Override
        public List<At> visitNil(Term.Nil nil) {
            return oneOf(ValueSet.NIL);
        }

        @Override
        public List<At> visitQuoted(Quoted atom) {
            return oneOf(ValueSet.atom(atom.name()));
        }

        @Override
        public List<At> visitWildcard(Wildcard wildcard) {
            return oneOf(ValueSet.DEFINED);
        }

        @Override
        public List<At> visitMinus(Minus minus) {
            return integer(minus);
        }

        @Override
        public List<At> visitComplement(Complement not) {
            return each(truth(graph, not.operand()), at -> List.of(outcome(at.graph, at.node != ShapeGraph.TRUE)));
        }

        @Override
        public List<At> visitBinary(Binary binary) {
            return switch (binary.operator()) {
                case AND -> logical(graph, binary, ShapeGraph.FALSE);
                case OR -> logical(graph, binary, ShapeGraph.TRUE);
                case EQUAL -> equality(graph, binary, true);
                case UNEQUAL -> equality(graph, binary, false);
                case LESS, AT_MOST, GREATER, AT_LEAST -> order(graph, binary);
                case PLUS, MINUS, TIMES, DIVIDE, REMAINDER -> integer(binary);
            };
        }

        @Override
        public List<At> visitRead(Read read) {
            return each(
                    cell(graph, read.address()),
                    at -> List.of(new At(at.graph, at.graph.cell(at.node).get(read.field()))));
        }
    }

    List<Row> values(ShapeGraph graph, List<Term> terms) {
        List<Row> rows = List.of(new Row(graph, List.of()));
        for (Term term : terms) {
            rows = each(rows, row -> each(value(row.graph, term), at -> List.of(row.with(at))));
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

    /** Takes the cell of each node out of its graph. */
    static List<ShapeGraph> disposed(List<At> cells) {
        cells.forEach(at -> Heaps.dispose(at.graph, at.node));
        return cells.stream().map(At::graph).toList();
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

    /** A left operand with the decisive value is the value of the whole. */
    private List<At> logical(ShapeGraph graph, Binary binary, int decisive) {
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

    private List<At> equality(ShapeGraph graph, Binary binary, boolean ifEqual) {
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
        return each(equal, at -> List.of(outcome(at.graph, (at.node == ShapeGraph.TRUE) == ifEqual)));
    }

    private List<At> equalsSum(Sum sum, Term term) {
        List<At> outcomes = new ArrayList<>();
        List<Sum> integers = term.isArithmetic()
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

    private static boolean isCompound(Term term) {
        return term.isArithmetic() && !(term instanceof Numeral);
    }

    private List<Sum> sum(ShapeGraph graph, Term term) {
        effort.poll();
        if (term instanceof Numeral numeral) {
            return List.of(new Sum(graph, NodeSum.of(numeral.value())));
        }
        if (term instanceof Minus minus) {
            return each(sum(graph, minus.operand()), sum -> List.of(new Sum(sum.graph, sum.value.negated())));
        }
        if (term instanceof Binary binary && term.isArithmetic()) {
            return each(
                    sum(graph, binary.left()),
                    left -> each(
                            sum(left.graph, binary.right()),
                            right -> apply(binary, right.graph, left.value, right.value)));
        }
        return each(of(graph, term, ValueSet.INTEGER), at -> List.of(new Sum(at.graph, NodeSum.node(at.node))));
    }

    private List<Sum> apply(Binary binary, ShapeGraph graph, NodeSum left, NodeSum right) {
        return switch (binary.operator()) {
            case PLUS -> shortened(graph, left.plus(right));
            case MINUS -> shortened(graph, left.minus(right));
            case TIMES -> shortened(graph, Products.product(graph, left, right));
            case DIVIDE -> divided(graph, left, right, binary.right(), true);
            case REMAINDER -> divided(graph, left, right, binary.right(), false);
            case AND, OR, EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
                throw new IllegalStateException(binary.operator() + " gives no integer");
        };
    }

    private static List<Sum> shortened(ShapeGraph graph, NodeSum sum) {
        return List.of(new Sum(graph, sum.factors().size() > LONGEST_SUM ? NodeSum.node(graph.integer(sum)) : sum));
    }

    /** The quotient, or else the remainder, for each sign that the divisor can have. */
    private List<Sum> divided(ShapeGraph graph, NodeSum left, NodeSum right, Term written, boolean quotient) {
        ShapeGraph zero = graph.copy();
        zero.assumeZero(right);
        fail(zero, written, ValueSet.INTEGER);
        List<Sum> results = new ArrayList<>();
        for (NodeSum divisor : List.of(right, right.negated())) {
            ShapeGraph signed = graph.copy();
            signed.assume(NodeSum.constant(1).minus(divisor));
            if (!signed.isBottom()) {
                NodeSum result = Products.divided(signed, left, divisor, quotient);
                results.add(new Sum(signed, quotient && !divisor.equals(right) ? result.negated() : result));
            }
        }
        return results;
    }
}
