package sepl.ufrl.meaning;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;
import sepl.ufrl.syntax.Var;

/**
 * Finds the one value that a core assertion allows a variable, as a term. It follows equations, goes into both sides of
 * a guard, and puts a sequence or a map together from its pieces.
 */
final class Witnesses {
    /** The assertion holds just if the variable has this value and the rest, which does not mention it, holds. */
    record Solution(Term value, Term rest) {}

    private final Var variable;
    private final Set<Var> unknown;
    private final boolean exact;

    private Witnesses(Var variable, Set<Var> others, boolean exact) {
        this.variable = variable;
        this.unknown = new HashSet<>(others);
        this.exact = exact;
        unknown.add(variable);
    }

    static @Nullable Solution exact(Term assertion, Var variable, Set<Var> others) {
        return new Witnesses(variable, others, true).solve(assertion);
    }

    /** The term is {@link Op#OPEN} in the cases where the assertion does not give the variable a value. */
    static @Nullable Term partial(Term assertion, Var variable, Set<Var> others) {
        Solution solution = new Witnesses(variable, others, false).solve(assertion);
        return solution == null ? null : solution.value;
    }

    /** Puts the other term in the open cases of a partial one. What that leaves open of an unsolved case stays unsolved. */
    static Term fill(Term partial, Term other) {
        if (partial.is(Op.IF)) {
            return Terms.choose(partial.part(0), fill(partial.part(1), other), fill(partial.part(2), other));
        }
        if (!partial.is(Op.OPEN)) {
            return partial;
        }
        return partial.parts().isEmpty() ? other : other.is(Op.OPEN) ? partial : fill(other, partial);
    }

    /** The condition under which a partial term is not open. */
    static Term settled(Term partial) {
        return partial.is(Op.IF)
                ? Terms.choose(partial.part(0), settled(partial.part(1)), settled(partial.part(2)))
                : partial.is(Op.OPEN) ? Terms.FALSE : Terms.TRUE;
    }

    /** Whether a case is open although it has an equation, so that a default value would change what it says. */
    static boolean isUnsolved(Term partial) {
        return Terms.any(partial, part -> part.is(Op.OPEN) && !part.parts().isEmpty());
    }

    private boolean isKnown(Term term) {
        return !Terms.any(term, part -> part instanceof Var && unknown.contains(part));
    }

    private @Nullable Solution solve(Term assertion) {
        List<Term> conjuncts = Terms.operands(Op.AND, assertion);
        List<Term> used = new ArrayList<>();
        Term value = direct(conjuncts, variable, used);
        if (value != null) {
            return solution(value, Definedness.of(value), conjuncts, used);
        }
        Solution found = null;
        Set<Term> spent = new HashSet<>();
        for (Term conjunct : conjuncts) {
            boolean guarded = conjunct.is(Op.IF) || conjunct.is(Op.IMPLIES);
            Solution next = guarded && !spent.contains(conjunct) ? byCases(conjunct, conjuncts, spent) : null;
            if (next != null) {
                // What one guard leaves open, a later one may determine.
                found = found == null
                        ? next
                        : new Solution(Terms.bounded(fill(found.value, next.value), null), Terms.TRUE);
                if (exact || settled(found.value).is(Op.TRUE)) {
                    break;
                }
            }
        }
        return found;
    }

    private Solution solution(Term value, Term condition, List<Term> conjuncts, List<Term> used) {
        Term rest = Terms.and(
                conjuncts.stream().filter(conjunct -> !used.contains(conjunct)).toList());
        return new Solution(value, Terms.and(condition, Terms.substitute(rest, Map.of(variable, value))));
    }

    /** If there is a solution, the conjuncts that it comes from are added to {@code spent}. */
    private @Nullable Solution byCases(Term choice, List<Term> conjuncts, Set<Term> spent) {
        Term guard = choice.part(0);
        if (!isKnown(guard)) {
            return null;
        }
        List<Term> used = new ArrayList<>();
        List<Term> then = new ArrayList<>();
        List<Term> otherwise = new ArrayList<>();
        for (Term conjunct : conjuncts) {
            boolean guarded = conjunct.is(Op.IMPLIES) || conjunct.is(Op.IF);
            if (guarded && conjunct.part(0).equals(guard)) {
                then.add(conjunct.part(1));
                otherwise.add(conjunct.is(Op.IF) ? conjunct.part(2) : Terms.TRUE);
                used.add(conjunct);
            } else if (conjunct.is(Op.IMPLIES) && areOpposite(guard, conjunct.part(0))) {
                otherwise.add(conjunct.part(1));
                used.add(conjunct);
            }
        }
        Solution first = solve(Terms.and(then));
        Solution second = first == null && exact ? null : solve(Terms.and(otherwise));
        if (exact ? first == null || second == null : first == null && second == null) {
            return null;
        }
        spent.addAll(used);
        Solution yes = first == null ? open(then) : first;
        Solution no = second == null ? open(otherwise) : second;
        return solution(
                Terms.choose(guard, yes.value, no.value), Terms.choose(guard, yes.rest, no.rest), conjuncts, used);
    }

    /** Stands for a case without a solution. */
    private Solution open(List<Term> conjuncts) {
        boolean unsolved = Terms.operands(Op.AND, Terms.and(conjuncts)).stream()
                .anyMatch(conjunct -> conjunct.is(Op.EQUAL)
                        && Terms.mentions(conjunct, variable)
                        && !Terms.any(conjunct, part -> unknown.contains(part) && !part.equals(variable)));
        return new Solution(
                unsolved ? Terms.of(Op.OPEN, variable.type(), Terms.TRUE) : Terms.of(Op.OPEN, variable.type()),
                Terms.TRUE);
    }

    private static boolean areOpposite(Term one, Term other) {
        return Terms.not(one).equals(other)
                || (one instanceof Apply a
                        && other instanceof Apply b
                        && a.op().opposite() == b.op()
                        && a.parts().equals(b.parts())
                        && Definedness.of(a.parts()).is(Op.TRUE));
    }

    /** Adds to {@code used} the conjuncts that the value makes true. */
    private @Nullable Term direct(List<Term> conjuncts, Term target, List<Term> used) {
        if (conjuncts.stream().noneMatch(conjunct -> Terms.mentions(conjunct, target))) {
            return null;
        }
        for (Term conjunct : conjuncts) {
            if (conjunct.equals(target)
                    || (conjunct.is(Op.NOT) && conjunct.part(0).equals(target))) {
                return conjunct.equals(target) ? Terms.TRUE : Terms.FALSE;
            }
            for (int side = 0; side < 2 && (conjunct.is(Op.EQUAL) || conjunct.is(Op.IFF)); side++) {
                Term value = isKnown(conjunct.part(1 - side))
                        ? isolate(conjunct.part(side), conjunct.part(1 - side), target)
                        : null;
                if (value != null) {
                    if (conjunct.part(side).equals(target)
                            || conjunct.part(side).type() == Type.Basic.INT) {
                        used.add(conjunct);
                    }
                    return typed(value, target.type());
                }
            }
        }
        List<Term> pieces = new ArrayList<>();
        Term value = target.type() instanceof SeqOf seq
                ? sequence(conjuncts, target, seq, pieces)
                : target.type() instanceof MapOf map ? map(conjuncts, target, map, pieces) : null;
        used.addAll(value == null ? List.of() : pieces);
        return value;
    }

    private static Term typed(Term value, Type type) {
        return value.is(Op.SEQUENCE) || value.is(Op.EMPTY_MAP)
                ? new Apply(((Apply) value).op(), value.parts(), type)
                : value;
    }

    /** Solves {@code side = value} for the target. */
    private @Nullable Term isolate(Term side, Term value, Term target) {
        if (side.equals(target)) {
            return value;
        }
        if ((side.is(Op.PLUS) || side.is(Op.MINUS)) && isKnown(side.part(1))) {
            return isolate(
                    side.part(0),
                    Terms.of(side.is(Op.PLUS) ? Op.MINUS : Op.PLUS, side.type(), value, side.part(1)),
                    target);
        }
        if (side.is(Op.PLUS) && isKnown(side.part(0))) {
            return isolate(side.part(1), Terms.of(Op.MINUS, side.type(), value, side.part(0)), target);
        }
        if (side.is(Op.CONCAT) && (isKnown(side.part(0)) || side.part(0).is(Op.SEQUENCE))) {
            Term length = side.part(0).is(Op.SEQUENCE)
                    ? Terms.number(side.part(0).parts().size())
                    : Terms.size(side.part(0));
            Term inFront = isolate(side.part(0), value, target);
            return inFront != null
                    ? inFront
                    : isolate(side.part(1), Terms.of(Op.DROP, side.type(), value, length), target);
        }
        int index = side.is(Op.SEQUENCE) ? side.parts().indexOf(target) : -1;
        return index < 0 ? null : Terms.of(Op.INDEX, target.type(), value, Terms.number(index));
    }

    /** From {@code s[0]}, {@code s[1]} and so on, and then either {@code |s|} or {@code s[k..]}. */
    private @Nullable Term sequence(List<Term> conjuncts, Term target, SeqOf type, List<Term> used) {
        List<Term> first = new ArrayList<>();
        while (true) {
            Term count = Terms.number(first.size());
            Term known = new Apply(Op.SEQUENCE, List.copyOf(first), type);
            Term ends = Terms.equal(Terms.size(target), count);
            if (conjuncts.contains(ends)) {
                used.add(ends);
                return known;
            }
            Term rest = first.isEmpty() ? null : direct(conjuncts, Terms.of(Op.DROP, type, target, count), used);
            if (rest != null) {
                used.add(Terms.test(Op.GREATER, Terms.size(target), Terms.ZERO));
                return Terms.of(Op.CONCAT, type, known, rest);
            }
            Term next = direct(conjuncts, Terms.of(Op.INDEX, type.element(), target, count), used);
            if (next == null) {
                return null;
            }
            first.add(next);
        }
    }

    /** From {@code |m| = 0}, or from {@code m[k]} and {@code m - k}. */
    private @Nullable Term map(List<Term> conjuncts, Term target, MapOf type, List<Term> used) {
        Term ends = Terms.equal(Terms.size(target), Terms.ZERO);
        if (conjuncts.contains(ends)) {
            used.add(ends);
            return Terms.initial(type);
        }
        List<Term> rests = new ArrayList<>();
        conjuncts.forEach(conjunct -> Terms.each(conjunct, part -> {
            Term plain = Definedness.plain(part);
            if (plain.is(Op.REMOVE) && plain.part(0).equals(target)) {
                rests.add(part);
            }
        }));
        for (Term without : rests) {
            Term key = Definedness.plain(without).part(1);
            Term rest = isKnown(key) ? direct(conjuncts, without, new ArrayList<>()) : null;
            Term value = rest == null ? null : direct(conjuncts, Terms.of(Op.INDEX, type.value(), target, key), used);
            if (rest != null && value != null) {
                return Terms.of(Op.UPDATE, type, rest, key, value);
            }
        }
        return null;
    }
}
