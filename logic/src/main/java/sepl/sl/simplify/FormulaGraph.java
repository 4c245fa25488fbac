package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph.Role;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.print.Printer;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Spelling;

/** Draws a symbolic heap: a box for each points-to, a region for each other part, and the pure facts underneath. */
public final class FormulaGraph {
    private static final int MOST_CASES = 12;
    private static final int LONGEST_LABEL = 40;

    private final Clause clause;
    private final List<Formula> parts;
    private final Printer printer;
    private final Facts aliases = new Facts();
    private final List<String> variables = new ArrayList<>();
    private final List<Graph.Node> nodes = new ArrayList<>();
    private final List<Graph.Edge> edges = new ArrayList<>();

    private FormulaGraph(Clause clause, List<Formula> heap, Printer printer) {
        this.clause = clause;
        this.parts = heap.subList(0, Math.min(heap.size(), Limits.SHOWN));
        this.printer = printer;
        clause.pure.stream().filter(FormulaGraph::isAlias).forEach(aliases::assume);
    }

    /** A picture for each case of the formula, and for each description of the heap in that case. */
    public static List<Graph> of(Formula formula, Printer printer, Budget budget) {
        List<Formula> cases = formula instanceof Or ? formula.parts() : List.of(formula);
        List<Graph> graphs = new ArrayList<>();
        for (int i = 0; i < Math.min(cases.size(), MOST_CASES); i++) {
            Formula each = cases.get(i);
            if (Survey.size(each, Limits.NESTING) > Limits.NESTING) {
                throw new Refusal("this formula is too large to draw", "draw a part of it");
            }
            Clause clause = new Clause(
                    each, new Facts(), new Simplifier(printer.fields().count(), budget));
            List<List<Formula>> heaps = clause.heaps.isEmpty() ? List.of(List.of(Formulas.TRUE)) : clause.heaps;
            for (int j = 0; j < heaps.size(); j++) {
                String place = (cases.size() > 1 ? "case " + (i + 1) + " of " + cases.size() + " " : "")
                        + (heaps.size() > 1 ? "view " + (j + 1) + " of " + heaps.size() + " of the same heap" : "");
                graphs.add(new FormulaGraph(clause, heaps.get(j), printer)
                        .build(place.strip(), heaps.get(j).size()));
            }
        }
        return graphs;
    }

    private static boolean isAlias(Formula fact) {
        return fact instanceof Comparison test
                && test.operator() == Operator.EQUAL
                && test.terms().stream().allMatch(Variable.class::isInstance);
    }

    private Graph build(String place, int size) {
        Set<String> names = new LinkedHashSet<>();
        Stream.concat(parts.stream(), clause.pure.stream())
                .forEach(part -> part.terms().forEach(term -> term.addVariablesTo(names)));
        names.stream()
                .filter(name -> !clause.variables.contains(name) && partAt(new Variable(name)) >= 0)
                .forEach(variables::add);
        for (String name : variables) {
            addNode(Graph.Shape.VARIABLE, name, List.of(field(new Variable(name), 0)));
        }
        parts.forEach(this::addPart);
        List<Prose> lines = new ArrayList<>();
        if (!place.isEmpty()) {
            lines.add(Prose.of(place));
        }
        if (parts.isEmpty()) {
            lines.add(Prose.of("the heap is empty"));
        }
        if (size > parts.size()) {
            lines.add(Prose.of("and ", Spelling.count(size - parts.size(), "more part")));
        }
        if (!clause.pure.isEmpty()) {
            lines.add(Prose.of(
                    "where ", printer.formula(Formulas.and(clause.pure)).shortened(2 * LONGEST_LABEL)));
        }
        return new Graph(
                nodes,
                edges,
                lines.stream().map(line -> new Graph.Key(Graph.NO_OWNER, line)).toList());
    }

    /** A predicate is taken to start at its first argument. */
    private static @Nullable Term start(Formula part) {
        return (part instanceof PointsTo || part instanceof Call)
                        && !part.terms().isEmpty()
                ? part.terms().get(0)
                : null;
    }

    private int partAt(Term address) {
        for (int i = 0; address instanceof Variable && i < parts.size(); i++) {
            Term start = start(parts.get(i));
            if (start != null && aliases.areSame(start, address)) {
                return i;
            }
        }
        return -1;
    }

    private void addPart(Formula part) {
        if (part instanceof PointsTo cell) {
            List<Graph.Field> fields = new ArrayList<>();
            cell.fields().forEach(term -> fields.add(field(term, fields.size())));
            String address = printer.term(cell.address()).toString();
            boolean named = variables.contains(address) && partAt(cell.address()) == nodes.size() - variables.size();
            addNode(Graph.Shape.CELL, named ? "" : address, fields);
            return;
        }
        if (part instanceof Call call) {
            call.arguments().stream().skip(1).forEach(argument -> field(argument, 0));
        }
        Notation label = Formulas.isTrue(part)
                ? Notation.word(Role.NAME, "any cells")
                : printer.formula(part).shortened(LONGEST_LABEL);
        addNode(Graph.Shape.REGION, "", List.of(new Graph.Field(label, false)));
    }

    private void addNode(Graph.Shape shape, String name, List<Graph.Field> fields) {
        nodes.add(new Graph.Node(shape, name, fields, Graph.NO_OWNER, List.of()));
    }

    /** A field of the node that will be added next: an arrow if some part starts at its value. */
    private Graph.Field field(Term term, int index) {
        int target = partAt(term);
        if (target >= 0) {
            edges.add(new Graph.Edge(nodes.size(), index, variables.size() + target));
        }
        return new Graph.Field(target >= 0 ? Notation.of() : printer.term(term), false);
    }
}
