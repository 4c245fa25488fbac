package sepl.sl.shape.translate;

import static sepl.sl.shape.translate.AbstractEvaluator.each;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Unfolding;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.translate.AbstractEvaluator.At;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;

/** The shapes of atomic formulas and of their negations (Sims 2007, sections 3.6.5 and 3.6.6). */
final class AtomShapes {
    private final Effort effort;

    AtomShapes(Effort effort) {
        this.effort = effort;
    }

    Shape emp(boolean positive) {
        ShapeGraph graph = positive ? effort.emp() : effort.top();
        return Shape.of(List.of(positive ? graph : Unfolding.withUnknownCell(graph, graph.add(ValueSet.CELL))), effort);
    }

    /** Where a test is true, or else where it is false or has no value. */
    Shape test(Shape shape, Term test, boolean positive) {
        return hasValue(shape, test, ValueSet.TRUE, positive);
    }

    Shape hasValue(Shape shape, Term term, ValueSet values, boolean positive) {
        Shape result = shape.flatMap(
                graph -> {
                    AbstractEvaluator terms = new AbstractEvaluator(effort);
                    List<At> fit = terms.of(graph, term, values);
                    return positive ? fit.stream().map(At::graph).toList() : terms.failed();
                },
                effort);
        return result.cases.size() > shape.cases.size() ? result.reduced(effort) : result;
    }

    /** The heap is just that cell. */
    Shape pointsTo(PointsTo cell) {
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        List<ShapeGraph> graphs = new ArrayList<>();
        for (At at : terms.of(effort.emp(), cell.address(), ValueSet.CELL)) {
            for (AbstractEvaluator.Row row : terms.values(at.graph(), cell.fields())) {
                ShapeGraph graph = row.graph();
                graph.cells.put(
                        graph.find(at.node()),
                        row.nodes().stream().map(graph::find).toList());
                graphs.add(graph);
            }
        }
        return Shape.of(graphs, effort);
    }

    Shape hasCell(Shape shape, PointsTo cell) {
        return shape.flatMap(graph -> each(find(graph, cell, effort), at -> List.of(at.graph())), effort);
    }

    /** The parts of a graph that have the cell, and its node in each. */
    static List<At> find(ShapeGraph given, PointsTo cell, Effort effort) {
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        List<At> found = new ArrayList<>();
        for (At at : terms.cell(given, cell.address())) {
            for (AbstractEvaluator.Row row : terms.values(at.graph(), cell.fields())) {
                ShapeGraph graph = row.graph();
                for (int i = 0; i < graph.fields; i++) {
                    graph.unify(graph.cell(at.node()).get(i), row.nodes().get(i));
                }
                if (!graph.isBottom()) {
                    found.add(new At(graph, at.node()));
                }
            }
        }
        return found;
    }

    /** There is no cell at the address, or one of its fields is not as the formula says. */
    Shape lacksCell(Shape shape, PointsTo cell) {
        Shape lacking = hasValue(shape, cell.address(), ValueSet.CELL, false);
        for (int i = 0; i < cell.fields().size(); i++) {
            Term field = cell.fields().get(i);
            if (!(field instanceof Term.Wildcard)) {
                Term same = new Term.Binary(Operator.EQUAL, new Term.Read(cell.address(), i), field);
                lacking = lacking.union(test(shape, same, false), effort);
            }
        }
        return lacking;
    }
}
