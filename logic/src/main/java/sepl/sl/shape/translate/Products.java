package sepl.sl.shape.translate;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.NodeSum;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;

/** Multiplication and division, which are linear by a constant and are otherwise bounded by intervals. */
final class Products {
    private Products() {}

    /** The bounds of a sum in a graph. Null is no bound. */
    private record Range(
            @Nullable BigInteger least, @Nullable BigInteger most) {
        static Range of(NodeSum sum, ShapeGraph graph) {
            NodeSum now = sum.renamed(graph::find);
            return new Range(now.least(graph.numbers), now.most(graph.numbers));
        }

        @Nullable
        BigInteger constant() {
            return least != null && least.equals(most) && least.bitLength() < Long.SIZE ? least : null;
        }

        boolean isNatural() {
            return least != null && least.signum() >= 0;
        }
    }

    static NodeSum product(ShapeGraph graph, NodeSum left, NodeSum right) {
        Range a = Range.of(left, graph);
        Range b = Range.of(right, graph);
        BigInteger factor = a.constant() != null ? a.constant() : b.constant();
        if (factor != null) {
            return (a.constant() != null ? right : left).times(factor);
        }
        NodeSum result = NodeSum.node(graph.fresh(ValueSet.INTEGER));
        if (a.least != null && a.most != null && b.least != null && b.most != null) {
            List<BigInteger> corners = List.of(
                    a.least.multiply(b.least),
                    a.least.multiply(b.most),
                    a.most.multiply(b.least),
                    a.most.multiply(b.most));
            graph.assume(NodeSum.of(Collections.min(corners)).minus(result));
            graph.assume(result.minus(NodeSum.of(Collections.max(corners))));
        } else if (a.isNatural() && b.isNatural()) {
            graph.assume(left.times(requireNonNull(b.least)).minus(result));
            graph.assume(right.times(requireNonNull(a.least)).minus(result));
        }
        if (left.equals(right)) {
            graph.assume(result.negated());
        }
        return result;
    }

    /** The Euclidean quotient or remainder, by a divisor that is positive. */
    static NodeSum divided(ShapeGraph graph, NodeSum dividend, NodeSum divisor, boolean wantsQuotient) {
        Range range = Range.of(dividend, graph);
        BigInteger by = Range.of(divisor, graph).constant();
        NodeSum quotient = NodeSum.node(graph.fresh(ValueSet.INTEGER));
        NodeSum remainder = NodeSum.node(graph.fresh(ValueSet.INTEGER));
        graph.assume(remainder.negated());
        graph.assume(remainder.minus(divisor).plus(NodeSum.constant(1)));
        if (range.isNatural()) {
            graph.assume(quotient.negated());
            graph.assume(quotient.minus(dividend));
            graph.assume(remainder.minus(dividend));
        }
        // Assumed twice, since the bounds that the first pass finds sharpen the second.
        for (int pass = 0; by != null && pass < 2; pass++) {
            graph.assumeZero(quotient.times(by).plus(remainder).minus(dividend));
        }
        return wantsQuotient ? quotient : remainder;
    }
}
