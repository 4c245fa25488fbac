package sepl.sl.shape.translate;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.passes.FreeVariables;

/** Chooses the values at which a universal quantifier is looked at. Any choice is sound. */
final class ForallInstances {
    private static final int MOST = 4;

    private ForallInstances() {}

    /** The fields in which the body looks for the variable, the terms with which it compares it, and nil. */
    static List<Term> of(String variable, Formula body, FreeVariables free, Budget budget) {
        if (body instanceof Wand) {
            return List.of();
        }
        Term bound = new Term.Variable(variable);
        Set<Term> instances = new LinkedHashSet<>();
        Set<Term> others = new LinkedHashSet<>();
        Formulas.forEachNode(body, budget, node -> {
            if (node instanceof PointsTo cell && cell.fields().contains(bound)) {
                instances.add(new Term.Read(cell.address(), cell.fields().indexOf(bound)));
            } else if (node instanceof Comparison && node.terms().contains(bound)) {
                others.addAll(node.terms());
            }
        });
        Set<String> outer = free.of(new Forall(variable, body));
        if (instances.isEmpty()) {
            instances.addAll(others);
            instances.add(Term.Nil.NIL);
        }
        return instances.stream()
                .filter(term -> outer.containsAll(term.variables()))
                .limit(MOST)
                .toList();
    }
}
