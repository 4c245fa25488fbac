package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreshNames;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;

/** A symbolic heap under {@code exists}: one case of a formula, or one rule of a predicate. */
record Case(List<String> bound, SymbolicHeap heap) {
    static final Case EMPTY = new Case(List.of(), SymbolicHeap.EMPTY);

    Case star(Case other) {
        return new Case(Lists.join(bound, other.bound), heap.star(other.heap));
    }

    Case with(SymbolicHeap other) {
        return new Case(bound, other);
    }

    boolean binds(Term term) {
        return term instanceof Variable variable && bound.contains(variable.name());
    }

    boolean isGround(Formula formula) {
        return bound.isEmpty() || Collections.disjoint(bound, SymbolicHeap.variables(formula));
    }

    /** With these values for free variables, and new names for the bound ones. */
    Case instance(Map<String, Term> values, FreshNames names) {
        Map<String, Term> all = new HashMap<>(values);
        List<String> renamed = new ArrayList<>();
        for (String name : bound) {
            renamed.add(names.numberedLike(name));
            all.put(name, new Variable(renamed.get(renamed.size() - 1)));
        }
        return new Case(renamed, heap.replace(all));
    }

    /** Uses up the equations that give a bound variable a variable or a constant, and tells each use. */
    Case solved(BiConsumer<String, Term> eliminated) {
        Case current = this;
        for (int i = 0; i < current.heap.pure().size(); i++) {
            if (current.heap.pure().get(i) instanceof Comparison test && Pure.isAlias(test)) {
                boolean leftGoes = current.binds(test.left());
                Term gone = leftGoes ? test.left() : test.right();
                Term kept = leftGoes ? test.right() : test.left();
                if (gone.equals(kept) || current.binds(gone)) {
                    SymbolicHeap rest = current.heap.withPure(Lists.minus(current.heap.pure(), List.of(test)));
                    current = gone.equals(kept)
                            ? current.with(rest)
                            : current.with(rest).choosing(((Variable) gone).name(), kept, eliminated);
                    i = -1;
                }
            }
        }
        return current;
    }

    private Case choosing(String name, Term value, BiConsumer<String, Term> eliminated) {
        eliminated.accept(name, value);
        return new Case(
                bound.stream().filter(other -> !other.equals(name)).toList(), heap.replace(Map.of(name, value)));
    }

    Case solved() {
        return solved((name, value) -> {});
    }

    /** For a reader: a bound variable gets a short name, or none if it stands in just one field. */
    Formula withShortNames() {
        Set<String> free = heap.variables();
        List<String> used = bound.stream().filter(free::contains).toList();
        used.forEach(free::remove);
        FreshNames names = new FreshNames(free);
        Map<String, Term> values = new HashMap<>();
        List<String> named = new ArrayList<>();
        for (String name : used) {
            Term value = heap.isOneField(name) ? Term.Wildcard.ANY : new Variable(names.like(FreshNames.stem(name)));
            values.put(name, value);
            named.addAll(value.variables());
        }
        return Formulas.exists(named, heap.replace(values).formula());
    }

    Formula formula() {
        Set<String> used = heap.variables();
        return Formulas.exists(bound.stream().filter(used::contains).toList(), heap.formula());
    }
}
