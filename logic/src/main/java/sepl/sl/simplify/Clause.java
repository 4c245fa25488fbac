package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * A nest of {@code exists}, {@code &&} and {@code *}, taken apart: some variables, some pure formulas, and one or
 * more descriptions of the heap. Each description is a list of parts to be joined by {@code *}.
 */
final class Clause {
    final List<String> variables = new ArrayList<>();
    final List<Formula> pure = new ArrayList<>();
    final List<List<Formula>> heaps = new ArrayList<>();

    private final Simplifier simplifier;
    private final Formula whole;
    private final Facts facts;

    /** Its variables are renamed where they would capture a variable of the formula or of the facts. */
    Clause(Formula whole, Facts facts, Simplifier simplifier) {
        this.simplifier = simplifier;
        this.whole = whole;
        this.facts = facts;
        heaps.addAll(descriptions(whole));
    }

    /** A variable that the clause now binds, and that clashes with none in sight. */
    String newVariable(String like) {
        String name = Survey.nameLike(like, this::isUnused);
        variables.add(name);
        return name;
    }

    private boolean isUnused(String name) {
        return !variables.contains(name) && !facts.mentions(name) && !simplifier.survey.reads(whole, name);
    }

    private List<List<Formula>> descriptions(Formula formula) {
        if (formula instanceof Exists exists) {
            String old = exists.variable();
            String name = isUnused(old)
                    ? old
                    : Survey.nameLike(old, n -> isUnused(n) && !simplifier.survey.reads(exists.body(), n));
            variables.add(name);
            return descriptions(simplifier.substituter.replace(exists.body(), old, new Variable(name)));
        }
        if (formula instanceof Substitution substitution) {
            Formula pushed = simplifier.substituter.pushed(substitution);
            if (!Survey.alike(pushed, substitution)) {
                simplifier.used(Rewrite.SUBSTITUTE);
                return descriptions(pushed);
            }
        }
        List<List<Formula>> all = new ArrayList<>();
        if (formula instanceof And) {
            formula.parts().forEach(part -> all.addAll(descriptions(part)));
        } else if (formula instanceof Star) {
            List<Formula> joined = new ArrayList<>();
            formula.parts().forEach(part -> joined.addAll(asOne(descriptions(part))));
            all.add(joined);
        } else {
            all.add(leaf(formula));
        }
        all.forEach(Clause::keepOneTrueLast);
        all.removeIf(Clause::isAnyHeap);
        return all;
    }

    private List<Formula> leaf(Formula formula) {
        if (formula instanceof Comparison test && test.operator() == Operator.EQUAL && test.readsHeap()) {
            Term read = test.left() instanceof Read ? test.left() : test.right();
            Term other = test.left() instanceof Read ? test.right() : test.left();
            if (read instanceof Read field && !field.address().readsHeap() && !other.readsHeap()) {
                return leaf(Formulas.fieldHolds(field, other, simplifier.fields));
            }
        }
        if (formula instanceof PointsTo cell && !cell.exact()) {
            return new ArrayList<>(List.of(new PointsTo(cell.address(), cell.fields(), true), Formulas.TRUE));
        }
        if (!simplifier.survey.isPure(formula)) {
            return new ArrayList<>(formula instanceof Emp ? List.of() : List.of(formula));
        }
        if (!Formulas.isTrue(formula)) {
            pure.add(formula);
        }
        return new ArrayList<>(List.of(Formulas.TRUE));
    }

    private static List<Formula> asOne(List<List<Formula>> descriptions) {
        return descriptions.size() == 1
                ? descriptions.get(0)
                : List.of(Formulas.and(descriptions.stream().map(Clause::joined).toList()));
    }

    private static void keepOneTrueLast(List<Formula> heap) {
        if (heap.removeIf(Formulas::isTrue)) {
            heap.add(Formulas.TRUE);
        }
    }

    private static boolean isAnyHeap(List<Formula> heap) {
        return heap.size() == 1 && Formulas.isTrue(heap.get(0));
    }

    /** The parts joined by {@code *}, with {@code E |-> F * true} written as {@code E ~> F}. */
    static Formula joined(List<Formula> heap) {
        return heap.size() == 2 && heap.get(0) instanceof PointsTo cell && Formulas.isTrue(heap.get(1))
                ? new PointsTo(cell.address(), cell.fields(), false)
                : Formulas.star(heap);
    }

    static List<PointsTo> cells(List<Formula> heap) {
        return heap.stream()
                .filter(PointsTo.class::isInstance)
                .map(PointsTo.class::cast)
                .toList();
    }

    /** Every pure formula and every part of a description. */
    Stream<Formula> parts() {
        return Stream.concat(pure.stream(), heaps.stream().flatMap(List::stream));
    }

    void replaceParts(UnaryOperator<Formula> change) {
        pure.replaceAll(change);
        heaps.forEach(heap -> heap.replaceAll(change));
    }

    Formula formula() {
        List<Formula> conjuncts = new ArrayList<>(pure);
        heaps.forEach(heap -> conjuncts.add(joined(heap)));
        return Formulas.exists(variables, Formulas.and(conjuncts));
    }

    /** The same as a reader wants it: what needs no bound variable comes first, and cells follow their pointers. */
    Formula tidyFormula() {
        List<Formula> outside = new ArrayList<>();
        List<Formula> inside = new ArrayList<>();
        for (Formula part : pure) {
            (variables.stream().anyMatch(variable -> simplifier.survey.reads(part, variable)) ? inside : outside)
                    .add(part);
        }
        inside.addAll(alongPointers(
                heaps.stream().map(heap -> joined(alongPointers(heap))).toList()));
        if (variables.isEmpty()) {
            outside.addAll(inside);
        } else {
            outside.add(Formulas.exists(variables, Formulas.and(inside)));
        }
        return Formulas.and(outside);
    }

    private List<Formula> alongPointers(List<Formula> parts) {
        Set<String> unmet = new HashSet<>(variables);
        List<Formula> waiting = new ArrayList<>(parts);
        List<Formula> ordered = new ArrayList<>();
        while (!waiting.isEmpty()) {
            int next = IntStream.range(0, waiting.size())
                    .filter(i -> waiting.get(i) instanceof PointsTo cell
                            ? Collections.disjoint(unmet, cell.address().variables())
                            : i == 0)
                    .findFirst()
                    .orElse(0);
            waiting.get(next).terms().forEach(term -> unmet.removeAll(term.variables()));
            ordered.add(waiting.remove(next));
        }
        return ordered;
    }
}
