package sepl.sl.syntax.passes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;

/** Invents names. As fixpoints bind dynamically, each must miss every name of the whole formula and program. */
public final class FreshNames {
    private static final int MOST_PRIMES = 2;

    private final Set<String> taken;
    private final Map<String, Integer> lastNumbers = new HashMap<>();

    public FreshNames(Collection<String> taken) {
        this.taken = new HashSet<>(taken);
    }

    /** Misses every variable of the formula, free or bound, and every name of a formula in it. */
    public static FreshNames missing(Formula formula, Budget budget) {
        FreshNames names = new FreshNames(List.of());
        Formulas.forEachNode(formula, budget, node -> names.avoid(node, budget));
        return names;
    }

    private void avoid(Formula node, Budget budget) {
        node.terms().forEach(term -> term.addVariablesTo(taken));
        taken.addAll(namesBesideTerms(node, budget));
    }

    private static List<String> namesBesideTerms(Formula node, Budget budget) {
        return switch (node.form()) {
            case EXISTS, FORALL, SUBSTITUTION -> List.of(requireNonNull(Formulas.boundBy(node)));
            case NAMED -> List.of(((Named) node).name());
            case CALL -> List.of(((Call) node).predicate().name());
            case FIX -> {
                List<String> names = new ArrayList<>(((Fix) node).parameters());
                names.add(((Fix) node).name());
                yield names;
            }
            case TRANSFORM -> {
                List<String> names = new ArrayList<>();
                ((Transform) node).command().addVariablesTo(names, budget);
                yield names;
            }
            case CONSTANT, EMP, COMPARISON, HAS_KIND, POINTS_TO, NOT, STAR, AND, OR, IMPLIES, WAND, IFF, RECURSION ->
                List.of();
        };
    }

    /** One that misses the same names, and goes its own way from here. */
    public FreshNames copy() {
        return new FreshNames(taken);
    }

    /** The name itself if it is free; else that name with primes, and after those with a number. */
    public String like(String name) {
        String stem = stem(name);
        for (int primes = 0; primes <= MOST_PRIMES; primes++) {
            String candidate = primes == 0 ? name : stem + "'".repeat(primes);
            if (taken.add(candidate)) {
                return candidate;
            }
        }
        return numbered(stem);
    }

    /** The first free one of these names; else the first of them with a number. */
    public String firstOf(List<String> names) {
        for (String name : names) {
            if (taken.add(name)) {
                return name;
            }
        }
        return numbered(names.get(0));
    }

    public void avoid(String name) {
        taken.add(name);
    }

    /** The name's stem with a number. */
    public String numberedLike(String name) {
        return numbered(stem(name));
    }

    /** A variable whose name is the stem of this one with a number. */
    public Term.Variable variableLike(String name) {
        return new Term.Variable(numberedLike(name));
    }

    /** So many such variables. */
    public List<Term> variablesLike(String name, int count) {
        return Stream.<Term>generate(() -> variableLike(name)).limit(count).toList();
    }

    private String numbered(String stem) {
        String candidate;
        do {
            candidate = stem + lastNumbers.merge(stem, 1, Integer::sum);
        } while (!taken.add(candidate));
        return candidate;
    }

    /** A name without its last digits and primes. */
    public static String stem(String name) {
        int end = name.length();
        while (end > 1 && (name.charAt(end - 1) == '\'' || Character.isDigit(name.charAt(end - 1)))) {
            end--;
        }
        return name.substring(0, end);
    }
}
