package sepl.sl.shape.translate;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import sepl.sl.shape.domain.Effort;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Term;

/** The variables that a program may still read, at the head of each loop and after each conditional. */
final class Liveness {
    private final IdentityHashMap<Command, Set<String>> live = new IdentityHashMap<>();
    private final Effort effort;

    Liveness(Command program, Effort effort) {
        this.effort = effort;
        before(program, Set.of(), true);
    }

    /** A new set, which the caller may change. */
    Set<String> at(Command command) {
        return new HashSet<>(live.getOrDefault(command, Set.of()));
    }

    private Set<String> before(Command command, Set<String> after, boolean keeps) {
        effort.budget.poll();
        Set<String> needed = new HashSet<>(after);
        List<Term> terms = command.terms();
        if (command instanceof Assign || command instanceof Lookup || command instanceof Cons) {
            needed.removeAll(terms.get(0).variables());
            terms = terms.subList(1, terms.size());
        }
        if (command instanceof If branch) {
            needed = before(branch.then(), after, keeps);
            needed.addAll(before(branch.otherwise(), after, keeps));
        } else if (command instanceof While loop) {
            needed.addAll(before(loop.body(), Set.of(), false));
        } else {
            for (int i = command.parts().size() - 1; i >= 0; i--) {
                needed = before(command.parts().get(i), needed, keeps);
            }
        }
        for (Term term : terms) {
            term.addVariablesTo(needed);
        }
        if (keeps && (command instanceof If || command instanceof While)) {
            live.computeIfAbsent(command, key -> new HashSet<>()).addAll(command instanceof If ? after : needed);
        }
        if (keeps && command instanceof While loop) {
            before(loop.body(), needed, true);
        }
        return needed;
    }
}
