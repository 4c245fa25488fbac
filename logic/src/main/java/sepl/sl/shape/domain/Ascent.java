package sepl.sl.shape.domain;

import java.util.List;
import java.util.function.UnaryOperator;
import sepl.sl.syntax.ast.Term;

/** The rounds of a least fixpoint: iterate, merge and widen until nothing is new, and then narrow. */
public final class Ascent {
    /** Is told of each stage. */
    public interface Witness {
        void saw(String rule, String note, Shape shape);
    }

    /** One application of the fixpoint's body. */
    public interface Body {
        /**
         * What follows from the shape so far.
         *
         * @param fresh its cases that no earlier round has seen
         */
        Shape apply(Shape all, Shape fresh);
    }

    private Ascent() {}

    /**
     * A shape that includes the start, and all that the body makes of it. Such a shape includes the least fixpoint
     * whether or not the body is continuous.
     */
    public static Shape of(
            Shape start, Body body, UnaryOperator<Shape> merge, List<Term> terms, Witness witness, Effort effort) {
        Stabilisation chain = new Stabilisation(terms, effort);
        Shape fresh = chain.add(merge.apply(start));
        boolean widened = false;
        for (int round = 1; round == 1 || !fresh.isBottom(); round++) {
            Shape next = body.apply(chain.shape(), fresh);
            witness.saw("round " + round, "what the body makes of the graph so far", next);
            Shape merged = merge.apply(next);
            fresh = chain.add(merged);
            widened |= chain.hasWidened();
            if (fresh.isBottom()) {
                witness.saw("stable", "the round found no new state", chain.shape());
            } else if (chain.hasWidened()) {
                witness.saw("widen", "bounds that keep growing are loosened", chain.shape());
            } else if (merged.owners() < next.owners()) {
                witness.saw("merge", "cells that no variable holds become a summary node", chain.shape());
            } else if (!next.includes(chain.shape(), effort)) {
                witness.saw("union", "the new states join the graph so far", chain.shape());
            }
        }
        Shape stable = chain.shape();
        if (!widened) {
            return stable.reduced(effort);
        }
        Shape again = merge.apply(start.beside(body.apply(stable, stable)))
                .joined(Union.Tolerance.ALIKE, effort)
                .reduced(effort);
        if (again.includes(stable, effort) || !stable.includes(again, effort)) {
            return stable.reduced(effort);
        }
        witness.saw("narrow", "one more round wins back bounds that widening lost", again);
        return again;
    }
}
