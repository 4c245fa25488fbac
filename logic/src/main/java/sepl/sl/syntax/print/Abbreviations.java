package sepl.sl.syntax.print;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Chooses the long shared parts of a formula that print once, under a {@code let}, and another name for each fixpoint
 * that would capture a name in its body.
 */
final class Abbreviations {
    /** A shared part with fewer nodes and terms than this is printed again at each use. */
    private static final int WORTH_A_NAME = 24;

    private static final List<String> NAMES = List.of("A", "B", "C", "D", "E", "F", "G", "H");

    private final Formula root;
    private final Budget budget;
    private final FreeVariables free;
    private final IdentityHashMap<Formula, Integer> sizes = new IdentityHashMap<>();
    private final Set<Formula> shared = Collections.newSetFromMap(new IdentityHashMap<>());
    private IdentityHashMap<Formula, String> names = new IdentityHashMap<>();
    private final Map<String, String> renamed = new HashMap<>();
    private @Nullable FreshNames fresh;

    Abbreviations(Formula root, Budget budget) {
        this.root = root;
        this.budget = budget;
        this.free = new FreeVariables(budget);
        Set<String> words = new HashSet<>();
        List<Fix> fixpoints = new ArrayList<>();
        Formulas.uses(root, budget).forEach((node, uses) -> {
            if (uses > 1 && size(node) >= WORTH_A_NAME) {
                shared.add(node);
            }
            words.add(word(node));
            if (node instanceof Fix fix) {
                fixpoints.add(fix);
            }
        });
        Set<String> capturing = new TreeSet<>();
        for (Fix fix : fixpoints) {
            if (words.contains(fix.name())
                    && Formulas.anyNode(fix, budget, node -> word(node).equals(fix.name()))) {
                capturing.add(fix.name());
            }
        }
        for (String name : capturing) {
            renamed.put(name, fresh().like(name));
        }
    }

    /** The name with which a formula is written, if a fixpoint of that name would hide it. Otherwise empty. */
    private static String word(Formula node) {
        return switch (node.form()) {
            case NAMED -> ((Named) node).name();
            case CALL -> ((Call) node).predicate().name();
            case HAS_KIND -> ((HasKind) node).kind().test();
            case TRANSFORM -> ((Transform) node).transformer().word();
            case CONSTANT,
                    EMP,
                    COMPARISON,
                    POINTS_TO,
                    SUBSTITUTION,
                    NOT,
                    STAR,
                    AND,
                    OR,
                    IMPLIES,
                    WAND,
                    IFF,
                    EXISTS,
                    FORALL,
                    FIX,
                    RECURSION -> "";
        };
    }

    /** The name under which the fixpoints of this name are written. */
    String fixpointName(String name) {
        return renamed.getOrDefault(name, name);
    }

    private int size(Formula formula) {
        Integer known = sizes.get(formula);
        if (known != null) {
            return known;
        }
        int size = 1 + formula.terms().stream().mapToInt(Term::size).sum();
        for (Formula part : printedParts(formula)) {
            size = size >= WORTH_A_NAME ? size : size + size(part);
        }
        sizes.put(formula, size);
        return size;
    }

    private static List<Formula> printedParts(Formula formula) {
        return formula instanceof Named ? List.of() : formula.parts();
    }

    /** The shared parts that can be named just outside this formula, each after the parts that it uses. */
    List<Formula> toDefineAround(Formula formula) {
        List<Formula> parts = new ArrayList<>();
        IdentityHashMap<Formula, Integer> uses = new IdentityHashMap<>();
        if (!shared.isEmpty()) {
            collect(formula, Set.of(), uses, parts);
        }
        parts.removeIf(part -> uses.getOrDefault(part, 0) < 2);
        return parts;
    }

    private void collect(
            Formula formula, Set<String> inner, IdentityHashMap<Formula, Integer> uses, List<Formula> parts) {
        budget.poll();
        if (names.containsKey(formula) || uses.merge(formula, 1, Integer::sum) > 1) {
            return;
        }
        Set<String> bound = inner;
        if (formula instanceof Fix fix) {
            bound = new HashSet<>(inner);
            bound.add(fix.name());
        }
        for (Formula part : printedParts(formula)) {
            collect(part, bound, uses, parts);
        }
        if (shared.contains(formula) && (inner.isEmpty() || Collections.disjoint(inner, free.recursions(formula)))) {
            parts.add(formula);
        }
    }

    String freshName() {
        return fresh().firstOf(NAMES);
    }

    private FreshNames fresh() {
        if (fresh == null) {
            fresh = FreshNames.missing(root, budget);
        }
        return fresh;
    }

    void define(Formula part, String name) {
        names.put(part, name);
    }

    @Nullable
    String nameOf(Formula formula) {
        return names.get(formula);
    }

    /** Prints the body of a fixpoint. Names made there end with it, and those of a fixpoint it hides are not seen. */
    void inside(Fix fix, Runnable print) {
        IdentityHashMap<Formula, String> outer = names;
        names = new IdentityHashMap<>(outer);
        names.keySet().removeIf(part -> free.recursions(part).contains(fix.name()));
        print.run();
        names = outer;
    }
}
