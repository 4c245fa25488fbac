package sepl.sl.syntax.ast;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/** Short ways to write formulas, and to walk them. Nothing here simplifies. */
public final class Formulas {
    public static final Formula TRUE = new Constant(true);
    public static final Formula FALSE = new Constant(false);
    public static final Formula EMP = new Emp();

    private Formulas() {}

    public static Formula and(Formula... parts) {
        return and(List.of(parts));
    }

    public static Formula and(List<Formula> parts) {
        return parts.size() > 1 ? new And(List.copyOf(parts)) : onlyOr(TRUE, parts);
    }

    public static Formula or(Formula... parts) {
        return or(List.of(parts));
    }

    public static Formula or(List<Formula> parts) {
        return parts.size() > 1 ? new Or(List.copyOf(parts)) : onlyOr(FALSE, parts);
    }

    public static Formula star(Formula... parts) {
        return star(List.of(parts));
    }

    public static Formula star(List<Formula> parts) {
        return parts.size() > 1 ? new Star(List.copyOf(parts)) : onlyOr(EMP, parts);
    }

    private static Formula onlyOr(Formula unit, List<Formula> atMostOne) {
        return atMostOne.isEmpty() ? unit : atMostOne.get(0);
    }

    public static Formula exists(List<String> variables, Formula body) {
        Formula result = body;
        for (int i = variables.size() - 1; i >= 0; i--) {
            result = new Exists(variables.get(i), result);
        }
        return result;
    }

    public static Formula equal(Term left, Term right) {
        return new Comparison(Operator.EQUAL, left, right);
    }

    /** {@code E = E}: the term has a value. */
    public static Formula defined(Term term) {
        return equal(term, term);
    }

    public static Formula constant(boolean value) {
        return value ? TRUE : FALSE;
    }

    public static boolean isTrue(Formula formula) {
        return formula instanceof Constant constant && constant.value();
    }

    public static boolean isFalse(Formula formula) {
        return formula instanceof Constant constant && !constant.value();
    }

    public static List<Term> variables(List<String> names) {
        return names.stream().<Term>map(Variable::new).toList();
    }

    /** Pairs each name with its term. */
    public static Map<String, Term> bindings(List<String> names, List<Term> terms) {
        Map<String, Term> bindings = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            bindings.put(names.get(i), terms.get(i));
        }
        return bindings;
    }

    /** Any cell at this address, with or without others. */
    public static PointsTo anyCell(Term address, int fields, boolean exact) {
        return new PointsTo(address, Collections.nCopies(fields, Wildcard.ANY), exact);
    }

    /** {@code E ~> _, F} for {@code E.2} and {@code F}. */
    public static PointsTo fieldHolds(Term.Read read, Term value, int fields) {
        List<Term> contents = new ArrayList<>(Collections.nCopies(fields, Wildcard.ANY));
        contents.set(read.field(), value);
        return new PointsTo(read.address(), contents, false);
    }

    /** {@code (a < b) = true} as {@code a < b}, and so on: the same meaning without a truth value in between. */
    public static Formula withoutTruthValue(Comparison comparison) {
        if (comparison.operator() != Operator.EQUAL || !(comparison.right() instanceof Truth truth)) {
            return comparison;
        }
        if (comparison.left() instanceof Complement complement) {
            return withoutTruthValue(new Comparison(Operator.EQUAL, complement.operand(), new Truth(!truth.value())));
        }
        if (comparison.left() instanceof Binary binary) {
            Operator operator = binary.operator();
            if (operator.isComparison()) {
                return new Comparison(truth.value() ? operator : operator.opposite(), binary.left(), binary.right());
            }
            if (operator == (truth.value() ? Operator.AND : Operator.OR)) {
                return and(equal(binary.left(), truth), equal(binary.right(), truth));
            }
        }
        return comparison;
    }

    /** How many times each node is used by another. The root counts once. Predicates' bodies are not entered. */
    public static IdentityHashMap<Formula, Integer> uses(Formula root, Budget budget) {
        IdentityHashMap<Formula, Integer> uses = new IdentityHashMap<>();
        walk(root, budget, node -> uses.merge(node, 1, Integer::sum) == 1);
        return uses;
    }

    /** Visits each node once, from the top and from left to right. */
    public static void forEachNode(Formula root, Budget budget, Consumer<Formula> visit) {
        Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        walk(root, budget, node -> {
            boolean first = seen.add(node);
            if (first) {
                visit.accept(node);
            }
            return first;
        });
    }

    /** Whether some node passes the test. Predicates' bodies are not entered. */
    public static boolean anyNode(Formula root, Budget budget, java.util.function.Predicate<Formula> test) {
        boolean[] found = {false};
        forEachNode(root, budget, node -> found[0] = found[0] || test.test(node));
        return found[0];
    }

    /** False if its form shows that the heap does not matter to it. */
    public static boolean readsHeap(Formula formula, Budget budget) {
        return anyNode(formula, budget, node -> switch (node.form()) {
            case EMP, POINTS_TO, CALL, TRANSFORM -> true;
            case COMPARISON -> ((Comparison) node).readsHeap();
            case CONSTANT,
                    HAS_KIND,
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
                    RECURSION,
                    NAMED -> false;
        });
    }

    /** The variable that this node binds in its parts. A fixpoint binds none: it reads its parameters where it stands. */
    public static @Nullable String boundBy(Formula node) {
        return switch (node.form()) {
            case EXISTS, FORALL -> ((Formula.Quantifier) node).variable();
            case SUBSTITUTION -> ((Formula.Substitution) node).variable();
            case CONSTANT,
                    EMP,
                    COMPARISON,
                    HAS_KIND,
                    POINTS_TO,
                    NOT,
                    STAR,
                    AND,
                    OR,
                    IMPLIES,
                    WAND,
                    IFF,
                    FIX,
                    RECURSION,
                    CALL,
                    NAMED,
                    TRANSFORM -> null;
        };
    }

    private static void walk(Formula root, Budget budget, java.util.function.Predicate<Formula> enter) {
        Deque<Formula> waiting = new ArrayDeque<>(List.of(root));
        while (!waiting.isEmpty()) {
            budget.poll();
            Formula node = waiting.pop();
            if (enter.test(node)) {
                List<Formula> parts = node.parts();
                for (int i = parts.size() - 1; i >= 0; i--) {
                    waiting.push(parts.get(i));
                }
            }
        }
    }

    /** Puts a formula in the place of each free use of a recursion variable, which must take no arguments. */
    public static Formula withRecursion(Formula formula, String name, Formula replacement, Budget budget) {
        return withRecursion(formula, name, replacement, new IdentityHashMap<>(), budget);
    }

    private static Formula withRecursion(
            Formula formula, String name, Formula replacement, IdentityHashMap<Formula, Formula> done, Budget budget) {
        if (formula instanceof Recursion recursion && recursion.name().equals(name)) {
            return replacement;
        }
        Formula result = formula instanceof Fix fix && fix.name().equals(name) ? formula : done.get(formula);
        if (result == null) {
            budget.poll();
            result = Rebuilder.mapParts(formula, part -> withRecursion(part, name, replacement, done, budget));
            done.put(formula, result);
        }
        return result;
    }

    /** Whether the two are one object. Unlike {@code equals}, this never walks a shared formula as a tree. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean same(Formula first, Formula second) {
        return first == second;
    }
}
