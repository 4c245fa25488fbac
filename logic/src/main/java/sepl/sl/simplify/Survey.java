package sepl.sl.simplify;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;

/** Measures formulas for the simplifier: their size, the variables that they read, and whether they are pure. */
final class Survey {

    private final FreeVariables free;
    private final Budget budget;
    private final Map<String, Set<String>> readByFixpoint = new HashMap<>();
    private final IdentityHashMap<Object, Boolean> purity = new IdentityHashMap<>();

    Survey(Budget budget) {
        this.free = new FreeVariables(budget);
        this.budget = budget;
    }

    /** Whether a small formula has such a node, outside its named parts. */
    static boolean has(Formula formula, java.util.function.Predicate<Formula> test) {
        return test.test(formula)
                || (!(formula instanceof Named) && formula.parts().stream().anyMatch(part -> has(part, test)));
    }

    /** Nodes and terms, counted as a tree, and only until the count is past {@code limit}. */
    static int size(Formula formula, int limit) {
        if (formula instanceof Named) {
            return 1;
        }
        int size = 1;
        for (Term term : formula.terms()) {
            size += term.size();
        }
        for (Formula part : formula.parts()) {
            if (size > limit) {
                break;
            }
            size += size(part, limit - size);
        }
        return size;
    }

    static int size(Formula formula) {
        return size(formula, Integer.MAX_VALUE / 2);
    }

    /** Whether two small formulas are written alike. Named parts are compared by identity. */
    static boolean alike(Formula first, Formula second) {
        if (Formulas.same(first, second)) {
            return true;
        }
        if (first.getClass() != second.getClass()
                || first instanceof Named
                || first.parts().size() != second.parts().size()) {
            return false;
        }
        for (int i = 0; i < first.parts().size(); i++) {
            if (!alike(first.parts().get(i), second.parts().get(i))) {
                return false;
            }
        }
        return Rebuilder.mapParts(first, part -> Formulas.TRUE)
                .equals(Rebuilder.mapParts(second, part -> Formulas.TRUE));
    }

    void declare(String recursion, Set<String> reads) {
        readByFixpoint.put(recursion, reads);
    }

    /** Does some work on the body of a fixpoint. */
    <T> T inside(Fix fix, Supplier<T> work) {
        Set<String> outer = readByFixpoint.put(fix.name(), allReads(fix));
        T result = work.get();
        readByFixpoint.compute(fix.name(), (name, inner) -> outer);
        return result;
    }

    /** The variables that a formula of any size reads, through the fixpoints around it too. */
    Set<String> allReads(Formula formula) {
        return free.of(formula, name -> requireNonNull(readByFixpoint.get(name)));
    }

    boolean isClosed(Formula formula) {
        return free.recursions(formula).isEmpty();
    }

    boolean recurs(Fix fix) {
        return free.recursions(fix.body()).contains(fix.name());
    }

    /** Whether a small formula reads a variable. */
    boolean reads(Formula formula, String variable) {
        if (formula instanceof Named || formula instanceof Fix || formula instanceof Recursion) {
            return allReads(formula).contains(variable);
        }
        for (Term term : formula.terms()) {
            if (term.mentions(variable)) {
                return true;
            }
        }
        if (variable.equals(Formulas.boundBy(formula))) {
            return false;
        }
        for (Formula part : formula.parts()) {
            if (reads(part, variable)) {
                return true;
            }
        }
        return false;
    }

    /** The parts of a conjunction, none for {@code true}, and any other formula by itself. */
    static List<Formula> conjuncts(Formula formula) {
        if (formula instanceof Formula.And) {
            return formula.parts();
        }
        return Formulas.isTrue(formula) ? List.of() : List.of(formula);
    }

    /** A name like this one that passes the test. */
    static String nameLike(String name, java.util.function.Predicate<String> isFree) {
        FreshNames names = new FreshNames(List.of());
        String candidate = names.like(name);
        while (!isFree.test(candidate)) {
            candidate = names.like(name);
        }
        return candidate;
    }

    /** Whether a small formula's truth does not depend on the heap. */
    boolean isPure(Formula formula) {
        if (formula instanceof Named || formula instanceof Fix) {
            return isClosed(formula) && hasNoSpatialPart(formula, formula);
        }
        if (formula instanceof Call call) {
            return hasNoSpatialPart(call.predicate(), call);
        }
        return !isSpatial(formula)
                && !(formula instanceof Recursion)
                && formula.parts().stream().allMatch(this::isPure);
    }

    /** Whether the node itself looks at the heap, whatever its parts and the predicate that it calls do. */
    private static boolean isSpatial(Formula node) {
        return switch (node.form()) {
            case EMP, POINTS_TO, WAND -> true;
            case COMPARISON -> ((Comparison) node).readsHeap();
            case CONSTANT,
                    HAS_KIND,
                    SUBSTITUTION,
                    NOT,
                    STAR,
                    AND,
                    OR,
                    IMPLIES,
                    IFF,
                    EXISTS,
                    FORALL,
                    FIX,
                    RECURSION,
                    CALL,
                    NAMED,
                    TRANSFORM -> false;
        };
    }

    private boolean hasNoSpatialPart(Object key, Formula start) {
        Boolean known = purity.get(key);
        if (known == null) {
            known = !reachesSpatialPart(start, Collections.newSetFromMap(new IdentityHashMap<>()));
            purity.put(key, known);
        }
        return known;
    }

    private boolean reachesSpatialPart(Formula node, Set<Formula> seen) {
        budget.poll();
        Boolean known = purity.get(node);
        if (known != null || !seen.add(node)) {
            return known != null && !known;
        }
        List<Formula> below =
                node instanceof Call call ? List.of(call.predicate().body()) : node.parts();
        return isSpatial(node) || below.stream().anyMatch(part -> reachesSpatialPart(part, seen));
    }
}
