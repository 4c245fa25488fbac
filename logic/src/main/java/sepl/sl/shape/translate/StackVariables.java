package sepl.sl.shape.translate;

import static sepl.sl.shape.translate.AbstractEvaluator.each;

import java.util.List;
import java.util.function.UnaryOperator;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Term;

/** Binds, renames and forgets the variables of a shape. */
final class StackVariables {
    private final Effort effort;
    private int hidden;

    StackVariables(Effort effort) {
        this.effort = effort;
    }

    /** A variable that no formula can name. */
    String hidden() {
        return "#" + hidden++;
    }

    /** class(x, T(x = x && P)) of Sims (2007, section 3.6.4). */
    Shape forgotten(Shape shape, String variable) {
        return shape.map(graph -> take(graph, variable), effort).reduced(effort);
    }

    /** Takes a variable, which must have a value, out of the stack. */
    private static int take(ShapeGraph graph, String variable) {
        int node = graph.extend(variable);
        graph.restrict(node, ValueSet.DEFINED);
        graph.stack.remove(variable);
        return node;
    }

    /** Works on a shape with a variable set to a term's value, and then gives the variable its old value back. */
    Shape within(Shape shape, String variable, Term value, UnaryOperator<Shape> work) {
        String outer = hidden();
        Shape inner = shape.flatMap(
                graph -> each(new AbstractEvaluator(effort).value(graph, value), at -> {
                    rename(at.graph(), variable, outer);
                    at.graph().stack.put(variable, at.graph().find(at.node()));
                    return List.of(at.graph());
                }),
                effort);
        return work.apply(inner)
                .map(graph -> rename(graph, outer, variable), effort)
                .reduced(effort);
    }

    private static void rename(ShapeGraph graph, String from, String to) {
        Integer node = graph.stack.remove(from);
        graph.stack.compute(to, (name, old) -> node);
    }

    /**
     * The states that are in a shape once these variables are set to these terms, all at once.
     *
     * @param orValueless whether to add the states in which some term has no value
     */
    Shape substituted(Shape shape, List<String> variables, List<Term> values, boolean orValueless) {
        if (variables.isEmpty()) {
            return shape;
        }
        Shape result = shape.flatMap(
                graph -> {
                    List<Integer> nodes = variables.stream()
                            .map(variable -> take(graph, variable))
                            .toList();
                    return each(new AbstractEvaluator(effort).values(graph, values), row -> {
                        for (int i = 0; i < nodes.size(); i++) {
                            row.graph().unify(nodes.get(i), row.nodes().get(i));
                        }
                        return List.of(row.graph());
                    });
                },
                effort);
        if (!orValueless) {
            return result;
        }
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        terms.values(effort.top(), values);
        return result.union(Shape.of(terms.failed(), effort), effort);
    }

    /** The states that are in a shape once a variable is set to a location that they do not hold anywhere. */
    Shape atNewLocation(Shape shape, String variable) {
        return shape.map(
                        graph -> {
                            int node = take(graph, variable);
                            graph.restrict(node, ValueSet.DANGLING);
                            if (graph.stack.containsValue(node)
                                    || graph.cells.values().stream().anyMatch(cell -> cell.contains(node))) {
                                graph.refute();
                            }
                        },
                        effort)
                .reduced(effort);
    }
}
