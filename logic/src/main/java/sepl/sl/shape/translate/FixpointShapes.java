package sepl.sl.shape.translate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Ascent;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Stabilisation;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.domain.Web;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;

/** The shapes of μ, ν and predicates (Sims 2007, section 3.6.7). Under a negation, least and greatest change places. */
final class FixpointShapes {
    private static final int MOST_DESCENTS = 4;

    /** A fixpoint in progress: the name of a μ or a ν, or a predicate. */
    private record Binding(Object name, boolean positive, Shape soFar) {}

    /** An equation to solve, and how to write it. */
    private record Equation(Object name, Formula body, boolean positive, Formula written) {}

    /** The depth of the outermost fixpoint in progress that has been read since this was last reset. */
    int read = Integer.MAX_VALUE;

    private final Translation translation;
    private final Effort effort;
    private final List<Binding> bindings = new ArrayList<>();
    private final Map<List<Object>, Shape> predicates = new HashMap<>();

    FixpointShapes(Translation translation) {
        this.translation = translation;
        this.effort = translation.effort;
    }

    int depth() {
        return bindings.size();
    }

    Shape soFar(String name) {
        return requireNonNull(lookUp(binding -> binding.name.equals(name)));
    }

    private @Nullable Shape lookUp(java.util.function.Predicate<Binding> wanted) {
        for (int depth = bindings.size() - 1; depth >= 0; depth--) {
            if (wanted.test(bindings.get(depth))) {
                read = Math.min(read, depth);
                return bindings.get(depth).soFar;
            }
        }
        return null;
    }

    Shape of(Fix fix, boolean positive) {
        Equation equation = new Equation(fix.name(), fix.body(), positive, fix);
        return translation.free.recursions(fix.body()).contains(fix.name())
                ? solve(equation, fix.fixpoint(), new Recursions(effort.budget).consumes(fix))
                : translation.alone(fix.body(), positive);
    }

    /** A shape over the predicate's parameters. */
    Shape of(Predicate predicate, boolean positive) {
        Shape shape = lookUp(binding -> binding.name.equals(predicate) && binding.positive == positive);
        shape = shape == null ? predicates.get(List.of(predicate, positive)) : shape;
        if (shape != null) {
            return shape;
        }
        int outer = read;
        read = Integer.MAX_VALUE;
        Recursions recursions = new Recursions(effort.budget);
        Formula head = new Call(predicate, Formulas.variables(predicate.parameters()));
        shape = recursions.isRecursive(predicate)
                ? solve(
                        new Equation(predicate, predicate.body(), positive, head),
                        predicate.fixpoint(),
                        recursions.consumes(predicate))
                : translation.alone(predicate.body(), positive);
        if (read >= depth()) {
            predicates.put(List.of(predicate, positive), shape);
        }
        read = Math.min(outer, read);
        return shape;
    }

    /** Heaps are finite, so an equation that uses up a cell in each round has just one solution. */
    private Shape solve(Equation equation, Fixpoint fixpoint, boolean consumes) {
        if ((fixpoint == Fixpoint.LEAST) == equation.positive) {
            return least(equation);
        }
        if (!consumes || !equation.positive) {
            return greatest(equation);
        }
        return least(equation)
                .map(graph -> graph.summaries.replaceAll((root, summary) -> summary.withInfinite(true)), effort);
    }

    private Shape round(Equation equation, Shape soFar) {
        translation.invalidate();
        bindings.add(new Binding(equation.name, equation.positive, soFar));
        Shape next = translation.journal.quietly(() -> translation.alone(equation.body, equation.positive));
        bindings.remove(bindings.size() - 1);
        translation.invalidate();
        return next;
    }

    private void log(Equation equation, String rule, String note, Shape shape) {
        translation.journal.add(rule, equation.positive ? equation.written : new Not(equation.written), note, shape);
    }

    private Shape least(Equation equation) {
        List<Term> terms = new ArrayList<>();
        Formulas.forEachNode(equation.body, effort.budget, node -> terms.addAll(node.terms()));
        return Ascent.of(
                Shape.BOTTOM,
                (all, fresh) -> round(equation, all),
                shape -> shape.merged(effort),
                terms,
                (rule, note, shape) -> log(equation, rule, note, shape),
                effort);
    }

    /** Each round from top has all the states of the fixpoint, so the descent may stop anywhere. */
    private Shape greatest(Equation equation) {
        Shape shape = round(equation, Shape.top(effort));
        log(equation, "round 1", "what the body makes of top", shape);
        Shape webs = webs(equation, shape);
        if (!webs.isTop()) {
            log(equation, "merge", "what every round asks of a cell becomes an infinite summary node", webs);
            Shape once = round(equation, webs);
            return saysMore(once) ? once : webs;
        }
        for (int count = 2; count <= MOST_DESCENTS && shape.cases.size() <= effort.mostCases / 4; count++) {
            Shape next = Stabilisation.narrowed(shape, round(equation, shape), effort);
            if (next.includes(shape, effort)) {
                log(equation, "stable", "the round ruled out no more states", shape);
                break;
            }
            shape = next;
            log(equation, "round " + count, "what the body makes of the graph so far", shape);
        }
        return shape;
    }

    /** Whether a shape knows something that one web cannot say. */
    private static boolean saysMore(Shape shape) {
        return shape.isBottom()
                || shape.cases.stream()
                        .anyMatch(graph -> graph.stack.size() > 1
                                || !graph.open
                                || !graph.summaries.isEmpty()
                                || graph.cells.size() > 1
                                || !graph.apart.isEmpty()
                                || graph.numbers.nodes().length > 1);
    }

    /** Top, with a web for each variable from which the fixpoint walks the heap. */
    private Shape webs(Equation equation, Shape first) {
        ShapeGraph all = effort.top();
        if (first.isBottom()) {
            return Shape.top(effort);
        }
        for (String variable : first.cases.get(0).stack.keySet()) {
            ToIntFunction<ShapeGraph> node = graph -> graph.stack.getOrDefault(variable, ShapeGraph.UNDEFINED);
            boolean walks = first.cases.stream().anyMatch(graph -> graph.cells.containsKey(node.applyAsInt(graph)))
                    && first.cases.stream()
                            .noneMatch(graph ->
                                    graph.values(node.applyAsInt(graph)).meets(ValueSet.UNDEFINED));
            Web web = walks ? web(equation, variable) : null;
            if (web != null) {
                all.restrict(all.extend(variable), web.values());
                all.webs.put(all.extend(variable), web);
            }
        }
        return Shape.of(List.of(all), effort);
    }

    /**
     * Marks the values that a variable has in the fixpoint's states, and unfolds once. If each such value is then an end,
     * or a cell with marked values in some fields, those values are a web by coinduction.
     */
    private @Nullable Web web(Equation equation, String variable) {
        Web mark = Web.pending(depth() + 1);
        ShapeGraph marked = effort.top();
        marked.stack.put(variable, marked.add(ValueSet.DEFINED));
        marked.webs.put(marked.extend(variable), mark);
        ValueSet ends = ValueSet.NONE;
        List<ValueSet> fields = new ArrayList<>(Collections.nCopies(marked.fields, ValueSet.NONE));
        NavigableSet<Integer> links =
                new TreeSet<>(IntStream.range(0, marked.fields).boxed().toList());
        for (ShapeGraph graph : round(equation, new Shape(List.of(marked))).cases) {
            int node = graph.stack.getOrDefault(variable, ShapeGraph.UNDEFINED);
            if (!graph.cells.containsKey(node)) {
                ends = ends.or(graph.values(node));
                continue;
            }
            for (int i = 0; i < marked.fields; i++) {
                int held = graph.cell(node).get(i);
                fields.set(i, fields.get(i).or(graph.values(held).inAnyHeap()));
                if (held != node && !mark.equals(graph.webs.get(held))) {
                    links.remove(i);
                }
            }
        }
        boolean closed =
                !links.isEmpty() && !fields.get(0).isEmpty() && !ends.meets(ValueSet.LOCATION.or(ValueSet.UNDEFINED));
        for (int link : links) {
            fields.set(link, ends.or(ValueSet.CELL));
        }
        return closed ? new Web(ends, fields, links, 0) : null;
    }
}
