package sepl.ufrl.meaning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Terms;

/** Groups the predicates that call each other: the strongly connected components of their calls, by Tarjan's algorithm. */
final class Cycles {
    private final Map<Routine, List<Routine>> groups = new HashMap<>();
    private final Map<Routine, Integer> numbers = new HashMap<>();
    private final List<Routine> stack = new ArrayList<>();

    /** The routine and those that are defined together with it, in the order of the text. */
    List<Routine> group(Routine routine) {
        if (routine.kind() != Routine.Kind.PREDICATE) {
            return List.of(routine);
        }
        if (!groups.containsKey(routine)) {
            visit(routine);
        }
        return requireNonNull(groups.get(routine));
    }

    /** Gives the lowest place on the stack that the predicate leads to. */
    private int visit(Routine predicate) {
        int own = stack.size();
        numbers.put(predicate, own);
        stack.add(predicate);
        int lowest = own;
        for (Routine callee : callees(predicate)) {
            if (!groups.containsKey(callee)) {
                Integer known = numbers.get(callee);
                lowest = Math.min(lowest, known == null ? visit(callee) : known);
            }
        }
        if (lowest == own) {
            List<Routine> members = stack.subList(own, stack.size());
            List<Routine> group = members.stream()
                    .sorted(Comparator.comparingInt(member -> member.span().start()))
                    .toList();
            group.forEach(member -> groups.put(member, group));
            members.clear();
        }
        return lowest;
    }

    private static Set<Routine> callees(Routine predicate) {
        Set<Routine> callees = new LinkedHashSet<>();
        Terms.each(predicate.value(), part -> {
            if (part instanceof Call call && call.routine().kind() == Routine.Kind.PREDICATE) {
                callees.add(call.routine());
            }
        });
        return callees;
    }
}
