package sepl.ufrl.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Type.SeqOf;

/** Builds, searches and rewrites terms. The builders leave out units, such as {@code true} in a conjunction. */
public final class Terms {
    public static final Term TRUE = new Apply(Op.TRUE, List.of(), Type.Basic.BOOL);
    public static final Term FALSE = new Apply(Op.FALSE, List.of(), Type.Basic.BOOL);
    public static final Term NULL = new Apply(Op.NULL, List.of(), Type.Basic.NULL);
    public static final Term EMPTY = new Apply(Op.EMPTY, List.of(), Type.Basic.REGION);
    public static final Term ALLOC = new Apply(Op.ALLOC, List.of(), Type.Basic.REGION);
    public static final Term ZERO = number(0);

    private static final int LARGEST = 200_000;

    private Terms() {}

    public static Term number(long value) {
        return new Numeral(BigInteger.valueOf(value));
    }

    static Term apply(Op op, List<Term> parts, Type type) {
        return switch (op) {
            case AND -> and(parts);
            case UNION -> union(parts);
            default -> new Apply(op, List.copyOf(parts), type);
        };
    }

    public static Term of(Op op, Type type, Term... parts) {
        return new Apply(op, List.of(parts), type);
    }

    public static Term test(Op op, Term... parts) {
        return of(op, Type.Basic.BOOL, parts);
    }

    public static Term undefined(Type type) {
        return type == Type.Basic.BOOL ? FALSE : of(Op.UNDEFINED, type);
    }

    /** What a new variable or field holds. */
    public static Term initial(Type type) {
        if (type instanceof Type.Basic basic) {
            return basic == Type.Basic.BOOL ? FALSE : basic == Type.Basic.REGION ? EMPTY : ZERO;
        }
        return type instanceof ClassType ? NULL : of(type instanceof SeqOf ? Op.SEQUENCE : Op.EMPTY_MAP, type);
    }

    public static Term and(Term... parts) {
        return and(List.of(parts));
    }

    public static Term and(List<Term> parts) {
        return parts.contains(FALSE) ? FALSE : flat(Op.AND, parts, TRUE);
    }

    public static Term union(Term... parts) {
        return union(List.of(parts));
    }

    public static Term union(List<Term> parts) {
        return flat(Op.UNION, parts, EMPTY);
    }

    private static Term flat(Op op, List<Term> parts, Term unit) {
        Set<Term> kept = new LinkedHashSet<>();
        parts.forEach(part -> kept.addAll(operands(op, part)));
        kept.remove(unit);
        return kept.isEmpty()
                ? unit
                : kept.size() == 1 ? kept.iterator().next() : new Apply(op, List.copyOf(kept), unit.type());
    }

    /** The operands of a chain, or else the term by itself. */
    public static List<Term> operands(Op op, Term term) {
        return term.is(op) ? term.parts() : List.of(term);
    }

    public static Term not(Term term) {
        return term.is(Op.TRUE)
                ? FALSE
                : term.is(Op.FALSE) ? TRUE : term.is(Op.NOT) ? term.part(0) : test(Op.NOT, term);
    }

    public static Term implies(Term left, Term right) {
        return left.is(Op.TRUE) || right.is(Op.TRUE) ? right : test(Op.IMPLIES, left, right);
    }

    public static Term choose(Term condition, Term then, Term otherwise) {
        if (condition.is(Op.TRUE) || then.equals(otherwise)) {
            return then;
        }
        Type type = then.type().fits(otherwise.type()) ? otherwise.type() : then.type();
        return condition.is(Op.FALSE) ? otherwise : of(Op.IF, type, condition, then, otherwise);
    }

    public static Term equal(Term left, Term right) {
        return test(left.isAssertion() ? Op.IFF : Op.EQUAL, left, right);
    }

    public static Term nonNull(Term object) {
        return test(Op.UNEQUAL, object, NULL);
    }

    public static Term size(Term collection) {
        return of(Op.SIZE, Type.Basic.INT, collection);
    }

    public static Term subset(Term left, Term right) {
        return left.is(Op.EMPTY) ? TRUE : test(Op.SUBSET, left, right);
    }

    public static Term disjoint(Term left, Term right) {
        return left.is(Op.EMPTY) || right.is(Op.EMPTY) ? TRUE : test(Op.DISJOINT, left, right);
    }

    public static Term minus(Term left, Term right) {
        return left.is(Op.EMPTY) || right.is(Op.EMPTY)
                ? left
                : left.equals(right) ? EMPTY : of(Op.DIFFERENCE, Type.Basic.REGION, left, right);
    }

    public static Term cell(Term object, Field field) {
        return new Cells(object, List.of(field));
    }

    /** {@code region{x.*}}. */
    public static Term cells(Term object) {
        return object.type() instanceof ClassType type ? new Cells(object, type.fields()) : EMPTY;
    }

    /** No location of the region was there under the label. */
    public static Term fresh(Term region, int label) {
        return disjoint(region, new Old(label, ALLOC));
    }

    public static Term map(Term term, UnaryOperator<Term> change) {
        List<Term> parts = new ArrayList<>();
        for (Term part : term.parts()) {
            parts.add(change.apply(part));
        }
        return parts.isEmpty() ? term : term.with(parts);
    }

    public static boolean any(Term term, Predicate<Term> wanted) {
        if (wanted.test(term)) {
            return true;
        }
        for (Term part : term.parts()) {
            if (any(part, wanted)) {
                return true;
            }
        }
        return false;
    }

    /** Refuses a term that substitution has made too large to work on. Shared parts count each time. */
    public static Term bounded(Term term, @Nullable Span place) {
        int[] size = {0};
        if (any(term, part -> ++size[0] > LARGEST)) {
            throw new Refusal(
                    "this grows past 200,000 parts when its definitions are written out",
                    place,
                    "use fewer levels of definitions");
        }
        return term;
    }

    public static void each(Term term, Consumer<Term> action) {
        action.accept(term);
        term.parts().forEach(part -> each(part, action));
    }

    public static boolean mentions(Term term, Term part) {
        return any(term, part::equals);
    }

    public static Set<Var> free(Term term) {
        Set<Var> found = new LinkedHashSet<>();
        addFree(term, new HashSet<>(), found);
        return found;
    }

    private static void addFree(Term term, Set<Var> bound, Set<Var> found) {
        if (term instanceof Quantified quantified && bound.add(quantified.variable())) {
            addFree(quantified.body(), bound, found);
            bound.remove(quantified.variable());
        } else if (term instanceof Var variable && !bound.contains(variable)) {
            found.add(variable);
        } else {
            term.parts().forEach(part -> addFree(part, bound, found));
        }
    }

    /** Whether it is {@code x.f} or {@code old(x.f)}. */
    static boolean isField(Term term) {
        return (term instanceof Old old ? old.body() : term) instanceof Read;
    }

    /** Whether its value can change with the heap. */
    public static boolean readsHeap(Term term) {
        return any(
                term,
                part -> part instanceof Read
                        || part instanceof Call
                        || part instanceof Recur
                        || part instanceof PointsTo
                        || rangesOverHeap(part));
    }

    /** Whether this construct asks which objects exist. */
    public static boolean rangesOverHeap(Term term) {
        return term.is(Op.ALLOC)
                || (term instanceof Quantified quantified
                        && quantified.variable().type().holdsObjects());
    }

    public static Map<Var, Term> binding(List<Var> variables, List<? extends Term> values) {
        Map<Var, Term> binding = new HashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            binding.put(variables.get(i), values.get(i));
        }
        return binding;
    }

    /** A replacement that lands inside {@code old} still reads the heap outside it. */
    public static Term substitute(Term term, Map<Var, Term> binding) {
        if (term instanceof Var variable) {
            return binding.getOrDefault(variable, variable);
        }
        if (term instanceof Quantified quantified) {
            return substituteUnder(quantified, binding);
        }
        if (term instanceof Old old && old.label() != Old.NOW) {
            Map<Var, Term> outside = new HashMap<>(binding);
            outside.replaceAll((variable, value) -> isOfThePresent(value) ? new Old(Old.NOW, value) : value);
            return new Old(old.label(), substitute(old.body(), outside));
        }
        return map(term, part -> substitute(part, binding));
    }

    /** Whether it reads the heap, or is computed from objects that need not have a past although its value has one. */
    private static boolean isOfThePresent(Term value) {
        return readsHeap(value)
                || (!(value instanceof Var)
                        && free(value).stream()
                                .anyMatch(variable -> variable.type().holdsObjects()));
    }

    /** Each use of a definition copies its binders, so a replacement can mention the variable that is bound here. */
    private static Term substituteUnder(Quantified quantified, Map<Var, Term> binding) {
        Map<Var, Term> inside = new HashMap<>(binding);
        inside.keySet().retainAll(free(quantified));
        Var bound = quantified.variable();
        Quantified safe = inside.values().stream().anyMatch(value -> mentions(value, bound))
                ? renamed(quantified, bound.name())
                : quantified;
        return map(safe, body -> substitute(body, inside));
    }

    /** The same binder with a new variable. */
    static Quantified renamed(Quantified quantified, String name) {
        Var bound = quantified.variable();
        Var other = new Var(name, bound.type(), bound.role());
        return new Quantified(quantified.binder(), other, substitute(quantified.body(), Map.of(bound, other)));
    }

    /** Makes {@code old} speak of another saved heap. */
    public static Term relabel(Term term, int label) {
        Term inside = map(term, part -> relabel(part, label));
        return inside instanceof Old old && old.label() == Old.ENTRY ? new Old(label, old.body()) : inside;
    }
}
