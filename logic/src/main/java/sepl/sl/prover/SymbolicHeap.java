package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;

/**
 * Pure facts, and a separating conjunction of atoms: cells, predicates, and {@code true} for any further cells. The
 * terms of an atom are variables and constants.
 */
record SymbolicHeap(List<Formula> pure, List<Formula> atoms) {
    static final SymbolicHeap EMPTY = new SymbolicHeap(List.of(), List.of());

    static SymbolicHeap of(Formula atom) {
        return new SymbolicHeap(List.of(), List.of(atom));
    }

    /** A pure formula here has no binders, so replacing cannot capture. */
    static Formula replace(Formula formula, Map<String, Term> values) {
        Formula own = Rebuilder.mapTerms(formula, term -> term.replace(values));
        return formula.parts().isEmpty() ? own : Rebuilder.mapParts(own, part -> replace(part, values));
    }

    static List<Formula> replace(List<Formula> formulas, Map<String, Term> values) {
        List<Formula> result = new ArrayList<>(formulas.size());
        formulas.forEach(formula -> result.add(replace(formula, values)));
        return result;
    }

    static Set<String> variables(List<Formula> formulas) {
        Set<String> names = new LinkedHashSet<>();
        for (Formula formula : formulas) {
            formula.terms().forEach(term -> term.addVariablesTo(names));
            names.addAll(formula.parts().isEmpty() ? Set.of() : variables(formula.parts()));
        }
        return names;
    }

    static Set<String> variables(Formula formula) {
        return variables(List.of(formula));
    }

    Set<String> variables() {
        return variables(Lists.join(atoms, pure));
    }

    /** Whether the variable stands just once, as a field. */
    boolean isOneField(String name) {
        Term variable = new Term.Variable(name);
        return Lists.join(atoms, pure).stream()
                                .filter(part -> variables(part).contains(name))
                                .count()
                        == 1
                && cells().stream()
                        .anyMatch(cell -> !cell.address().equals(variable)
                                && Collections.frequency(cell.fields(), variable) == 1);
    }

    SymbolicHeap replace(Map<String, Term> values) {
        return values.isEmpty() ? this : new SymbolicHeap(replace(pure, values), replace(atoms, values));
    }

    SymbolicHeap star(SymbolicHeap other) {
        List<Formula> more = isOpen() ? Lists.minus(other.atoms, List.of(Formulas.TRUE)) : other.atoms;
        return new SymbolicHeap(Lists.join(pure, other.pure), Lists.join(atoms, more));
    }

    /** With any further cells. */
    SymbolicHeap opened() {
        return star(of(Formulas.TRUE));
    }

    SymbolicHeap assuming(List<Formula> facts) {
        return new SymbolicHeap(Lists.join(pure, facts), atoms);
    }

    SymbolicHeap without(List<Formula> some) {
        return new SymbolicHeap(pure, Lists.minus(atoms, some));
    }

    SymbolicHeap withPure(List<Formula> facts) {
        return new SymbolicHeap(facts, atoms);
    }

    boolean isOpen() {
        return atoms.stream().anyMatch(Formulas::isTrue);
    }

    List<PointsTo> cells() {
        return atoms.stream()
                .filter(PointsTo.class::isInstance)
                .map(PointsTo.class::cast)
                .toList();
    }

    List<Call> calls() {
        return atoms.stream()
                .filter(Call.class::isInstance)
                .map(Call.class::cast)
                .toList();
    }

    @Nullable
    PointsTo cellAt(Term address) {
        for (Formula atom : atoms) {
            if (atom instanceof PointsTo cell && cell.address().equals(address)) {
                return cell;
            }
        }
        return null;
    }

    Formula formula() {
        boolean saysNothing = atoms.size() == 1 && isOpen() && !pure.isEmpty();
        return Formulas.and(saysNothing ? pure : Lists.join(pure, List.of(Formulas.star(atoms))));
    }
}
