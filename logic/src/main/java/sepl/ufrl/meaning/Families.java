package sepl.ufrl.meaning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** Turns recursive definitions into equations, and refuses those that have no least solution. */
final class Families {
    private final Meaning meaning;
    private final Map<Routine, Family> families = new HashMap<>();

    Families(Meaning meaning) {
        this.meaning = meaning;
    }

    static boolean isRecursive(Routine routine) {
        return Terms.any(routine.value(), part -> calls(part, routine));
    }

    private static boolean calls(Term term, Routine routine) {
        return term instanceof Call call && call.routine() == routine;
    }

    @Nullable
    Family find(Routine routine) {
        return families.get(routine);
    }

    void define(Routine routine) {
        if (routine.kind() == Routine.Kind.FUNCTION) {
            function(routine);
        } else {
            predicate(routine);
        }
        for (Recursion member : requireNonNull(families.get(routine)).members()) {
            if (member.parameters().stream().anyMatch(input -> input.type() == Type.Basic.REGION)) {
                throw new Refusal(
                        "a recursive " + routine.kind().word() + " cannot take a region",
                        routine.span(),
                        "compare the region with its footprint, where it is used");
            }
            if (Terms.any(member.body(), Terms::rangesOverHeap) || Terms.any(member.domain(), Terms::rangesOverHeap)) {
                throw new Refusal(
                        "a recursive " + routine.kind().word() + " cannot use `alloc` or range over all objects",
                        routine.span(),
                        "state that in a predicate of its own, without recursion");
            }
        }
    }

    private void function(Routine routine) {
        Recursion function =
                new Recursion(routine, Recursion.Kind.FUNCTION, routine.name(), routine.parameters(), routine.type());
        function.restrict(meaning.precondition(routine));
        families.put(routine, new Family(function, null, Map.of()));
        function.define(meaning.ofInputs(routine, routine.value()));
    }

    private void predicate(Routine routine) {
        requirePositive(routine.value(), routine, true);
        List<Var> outputs = new ArrayList<>(routine.parameters().stream()
                .filter(parameter -> !(parameter.type() instanceof ClassType))
                .toList());
        if (!split(routine, outputs)) {
            outputs.clear();
        }
        for (int i = routine.parameters().size() - 1; i > 0; i--) {
            Var parameter = routine.parameters().get(i);
            if (!outputs.contains(parameter)) {
                outputs.add(parameter);
                if (!split(routine, outputs)) {
                    outputs.remove(parameter);
                }
            }
        }
        if (!split(routine, outputs)) {
            throw new Refusal(
                    "a footprint in `" + routine.name() + "` depends on `" + routine.name()
                            + "` itself in a guard or an argument",
                    routine.span(),
                    "guard each case by comparing parameters or fields");
        }
    }

    private static void requirePositive(Term term, Routine routine, boolean positive) {
        if (calls(term, routine) && !positive) {
            throw new Refusal(
                    "`" + routine.name()
                            + "` calls itself under a negation or in a guard, so it may have no least fixpoint",
                    routine.span(),
                    "write it as a function with the result `bool`");
        }
        for (int i = 0; i < term.parts().size() && !term.is(Op.FPT); i++) {
            boolean keeps = term.is(Op.AND)
                    || term.is(Op.OR)
                    || term.is(Op.STAR)
                    || term instanceof Quantified
                    || ((term.is(Op.IMPLIES) || term.is(Op.IF)) && i > 0);
            requirePositive(term.part(i), routine, positive && keeps && term.isAssertion());
        }
    }

    /** False if the other parameters do not determine these. */
    private boolean split(Routine routine, List<Var> determined) {
        List<Var> inputs = routine.parameters().stream()
                .filter(parameter -> !determined.contains(parameter))
                .toList();
        Recursion holds = new Recursion(routine, Recursion.Kind.HOLDS, routine.name(), inputs, Type.Basic.BOOL);
        Recursion footprint =
                new Recursion(routine, Recursion.Kind.FOOTPRINT, routine.name(), inputs, Type.Basic.REGION);
        Map<Var, Recursion> outputs = new LinkedHashMap<>();
        for (Var parameter : determined) {
            Recursion output = new Recursion(
                    routine, Recursion.Kind.OUTPUT, routine.name() + "'" + parameter, inputs, parameter.type());
            output.restrict(holds.call());
            outputs.put(parameter, output);
        }
        families.put(routine, new Family(holds, footprint, outputs));
        Term claimed = footprint(routine);
        if (claimed == null) {
            families.put(routine, new Family(holds, null, outputs));
        } else if (Terms.any(claimed, part -> part instanceof Var && determined.contains(part))
                || !isMonotone(claimed, footprint)) {
            return false;
        } else {
            footprint.define(claimed);
        }
        Term body = Terms.and(routine.hasReceiver(), meaning.core(routine.value()));
        if (Terms.any(routine.value(), part -> part.is(Op.FPT) && asksWhetherItHolds(meaning.core(part), routine))) {
            return false;
        }
        List<Var> open = new ArrayList<>(determined);
        while (!open.isEmpty()) {
            Witnesses.Solution solution = null;
            for (int i = 0; solution == null && i < open.size(); i++) {
                solution = Witnesses.exact(body, open.get(i), Set.copyOf(open));
                if (solution != null) {
                    requireNonNull(outputs.get(open.remove(i))).define(solution.value());
                }
            }
            if (solution == null) {
                return false;
            }
            body = solution.rest();
        }
        holds.define(body);
        return true;
    }

    /** A region can be compared in any way, so one that depends on the predicate's truth could negate it. */
    private static boolean asksWhetherItHolds(Term region, Routine routine) {
        return Terms.any(
                region,
                part -> part instanceof Recur recur
                        && recur.recursion().source() == routine
                        && recur.recursion().kind() != Recursion.Kind.FOOTPRINT);
    }

    /** Null if the predicate is outside the supported fragment. Asking for its footprint then tells why. */
    private @Nullable Term footprint(Routine routine) {
        Term footprint;
        try {
            footprint = meaning.footprints().of(routine.value());
        } catch (Refusal outside) {
            return null;
        }
        return meaning.core(footprint);
    }

    private static boolean isMonotone(Term region, Recursion footprint) {
        Predicate<Term> isFree = term -> !Terms.any(
                term, part -> part instanceof Recur recur && recur.recursion().source() == footprint.source());
        if (region instanceof Recur recur && recur.recursion() == footprint) {
            return recur.parts().stream().allMatch(isFree);
        }
        boolean passes = region.is(Op.UNION) || region.is(Op.IF) || region instanceof Quantified;
        return passes
                ? region.parts().stream()
                        .allMatch(part -> part.isAssertion() ? isFree.test(part) : isMonotone(part, footprint))
                : isFree.test(region);
    }
}
