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

    static boolean isRecursive(List<Routine> group) {
        return Terms.any(group.get(0).value(), part -> part instanceof Call call && group.contains(call.routine()));
    }

    @Nullable
    Family find(Routine routine) {
        return families.get(routine);
    }

    /** The group is one function, or some predicates that call each other and so are one least fixpoint. */
    void define(List<Routine> group) {
        if (group.get(0).kind() == Routine.Kind.FUNCTION) {
            function(group.get(0));
        } else {
            predicates(group);
        }
        group.forEach(this::requireLocal);
    }

    private void requireLocal(Routine routine) {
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
                new Recursion(routine, Recursion.Kind.FUNCTION, null, routine.parameters(), routine.type());
        function.restrict(meaning.precondition(routine));
        families.put(routine, new Family(function, null, Map.of()));
        function.define(meaning.ofInputs(routine, routine.value()));
    }

    /** Takes as many parameters for outputs as it can: first all that are no objects, and then one more at a time. */
    private void predicates(List<Routine> group) {
        Map<Routine, List<Var>> outputs = new LinkedHashMap<>();
        for (Routine routine : group) {
            requirePositive(routine.value(), routine, group, true);
            outputs.put(
                    routine,
                    new ArrayList<>(routine.parameters().stream()
                            .filter(parameter -> !(parameter.type() instanceof ClassType))
                            .toList()));
        }
        Routine failed = split(outputs);
        while (failed != null && !requireNonNull(outputs.get(failed)).isEmpty()) {
            requireNonNull(outputs.get(failed)).clear();
            failed = split(outputs);
        }
        if (failed != null) {
            outputs.values().forEach(List::clear);
        }
        for (Routine routine : group) {
            for (int i = routine.parameters().size() - 1; i > 0; i--) {
                Var parameter = routine.parameters().get(i);
                if (!tryOutput(outputs, List.of(routine), parameter.name()) && group.size() > 1) {
                    tryOutput(outputs, group, parameter.name());
                }
            }
        }
        failed = split(outputs);
        if (failed != null) {
            throw new Refusal(
                    "a footprint in `" + failed.name() + "` depends on `" + failed.name()
                            + "` itself in a guard or an argument",
                    failed.span(),
                    "guard each case by comparing parameters or fields");
        }
    }

    /** Makes the parameter with this name an output of each of the predicates, unless the others do not determine it. */
    private boolean tryOutput(Map<Routine, List<Var>> outputs, List<Routine> predicates, String name) {
        Map<Routine, List<Var>> more = new LinkedHashMap<>(outputs);
        for (Routine routine : predicates) {
            List<Var> own = new ArrayList<>(requireNonNull(outputs.get(routine)));
            routine.parameters().stream()
                    .skip(1)
                    .filter(parameter -> parameter.name().equals(name) && !own.contains(parameter))
                    .findFirst()
                    .ifPresent(own::add);
            more.put(routine, own);
        }
        boolean determined = more.equals(outputs) || split(more) == null;
        if (determined) {
            outputs.putAll(more);
        }
        return determined;
    }

    private static void requirePositive(Term term, Routine routine, List<Routine> group, boolean positive) {
        if (!positive && term instanceof Call call && group.contains(call.routine())) {
            boolean own = call.routine() == routine;
            throw new Refusal(
                    "`" + routine.name() + "` calls "
                            + (own ? "itself" : "`" + call.routine().name() + "`, which leads back to it,")
                            + " under a negation or in a guard, so it may have no least fixpoint",
                    routine.span(),
                    own
                            ? "write it as a function with the result `bool`"
                            : "guard each case by comparing parameters or fields");
        }
        for (int i = 0; i < term.parts().size() && !term.is(Op.FPT); i++) {
            boolean keeps = term.is(Op.AND)
                    || term.is(Op.OR)
                    || term.is(Op.STAR)
                    || term instanceof Quantified
                    || ((term.is(Op.IMPLIES) || term.is(Op.IF)) && i > 0);
            requirePositive(term.part(i), routine, group, positive && keeps && term.isAssertion());
        }
    }

    /** Defines the equations of each predicate. It gives one whose other parameters do not determine its outputs, or null. */
    private @Nullable Routine split(Map<Routine, List<Var>> outputs) {
        Set<Routine> group = outputs.keySet();
        outputs.forEach((routine, determined) -> families.put(routine, declare(routine, determined)));
        if (!group.stream().allMatch(this::hasFootprint)) {
            for (Routine routine : group) {
                Family family = requireNonNull(families.get(routine));
                families.put(routine, new Family(family.main(), null, family.outputs()));
            }
        }
        for (Routine routine : group) {
            Family family = requireNonNull(families.get(routine));
            if (!defineFootprint(family, group) || !defineTruth(family, group)) {
                return routine;
            }
        }
        return null;
    }

    private static Family declare(Routine routine, List<Var> determined) {
        List<Var> inputs = routine.parameters().stream()
                .filter(parameter -> !determined.contains(parameter))
                .toList();
        Recursion holds = new Recursion(routine, Recursion.Kind.HOLDS, null, inputs, Type.Basic.BOOL);
        Recursion footprint = new Recursion(routine, Recursion.Kind.FOOTPRINT, null, inputs, Type.Basic.REGION);
        Map<Var, Recursion> outputs = new LinkedHashMap<>();
        for (Var parameter : determined) {
            Recursion output = new Recursion(routine, Recursion.Kind.OUTPUT, parameter, inputs, parameter.type());
            output.restrict(holds.call());
            outputs.put(parameter, output);
        }
        return new Family(holds, footprint, outputs);
    }

    private boolean defineFootprint(Family family, Set<Routine> group) {
        Recursion footprint = family.footprint();
        if (footprint == null) {
            return true;
        }
        Term claimed = meaning.core(meaning.footprints().of(family.source().value()));
        footprint.define(claimed);
        return !Terms.any(
                        claimed, part -> part instanceof Var && family.outputs().containsKey(part))
                && isMonotone(claimed, group);
    }

    private boolean defineTruth(Family family, Set<Routine> group) {
        Routine routine = family.source();
        Term body = Terms.and(routine.hasReceiver(), meaning.core(routine.value()));
        if (Terms.any(routine.value(), part -> part.is(Op.FPT) && asksWhetherItHolds(meaning.core(part), group))) {
            return false;
        }
        List<Var> open = new ArrayList<>(family.outputs().keySet());
        while (!open.isEmpty()) {
            Witnesses.Solution solution = null;
            for (int i = 0; solution == null && i < open.size(); i++) {
                solution = Witnesses.exact(body, open.get(i), Set.copyOf(open));
                if (solution != null) {
                    requireNonNull(family.outputs().get(open.remove(i))).define(solution.value());
                }
            }
            if (solution == null) {
                return false;
            }
            body = solution.rest();
        }
        family.main().define(body);
        return true;
    }

    /** A region can be compared in any way, so one that depends on the predicate's truth could negate it. */
    private static boolean asksWhetherItHolds(Term region, Set<Routine> group) {
        return Terms.any(
                region,
                part -> part instanceof Recur recur
                        && group.contains(recur.recursion().source())
                        && recur.recursion().kind() != Recursion.Kind.FOOTPRINT);
    }

    /** False if the predicate is outside the supported fragment. Asking for its footprint then tells why. */
    private boolean hasFootprint(Routine routine) {
        try {
            meaning.footprints().of(routine.value());
            return true;
        } catch (Refusal outside) {
            return false;
        }
    }

    private static boolean isMonotone(Term region, Set<Routine> group) {
        Predicate<Term> isFree = term -> !Terms.any(
                term,
                part -> part instanceof Recur recur
                        && group.contains(recur.recursion().source()));
        if (region instanceof Recur recur && recur.recursion().kind() == Recursion.Kind.FOOTPRINT) {
            return recur.parts().stream().allMatch(isFree);
        }
        boolean passes = region.is(Op.UNION) || region.is(Op.IF) || region instanceof Quantified;
        return passes
                ? region.parts().stream()
                        .allMatch(part -> part.isAssertion() ? isFree.test(part) : isMonotone(part, group))
                : isFree.test(region);
    }
}
