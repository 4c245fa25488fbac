package sepl.sl.shape.translate;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import sepl.sl.shape.domain.Effort;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Term;

/** The variables that a program may still read, at the head of each loop and after each conditional. */
final class Liveness implements CommandVisitor<Set<String>, Set<String>> {
    private final IdentityHashMap<Command, Set<String>> live = new IdentityHashMap<>();
    private final Effort effort;

    /** False while a loop's body is read only to find what one round needs. */
    private boolean recording = true;

    Liveness(Command program, Effort effort) {
        this.effort = effort;
        before(program, Set.of());
    }

    /** A new set, which the caller may change. */
    Set<String> at(Command command) {
        return new HashSet<>(live.getOrDefault(command, Set.of()));
    }

    /** A new set: what is live before a command, given what is live after it. */
    private Set<String> before(Command command, Set<String> after) {
        effort.budget.poll();
        return command.accept(this, new HashSet<>(after));
    }

    private static Set<String> reading(List<Term> terms, Set<String> needed) {
        terms.forEach(term -> term.addVariablesTo(needed));
        return needed;
    }

    private static Set<String> assigning(String variable, List<Term> read, Set<String> needed) {
        needed.remove(variable);
        return reading(read, needed);
    }

    private void note(Command command, Set<String> needed) {
        if (recording) {
            live.computeIfAbsent(command, key -> new HashSet<>()).addAll(needed);
        }
    }

    @Override
    public Set<String> visitSkip(Skip skip, Set<String> after) {
        return after;
    }

    @Override
    public Set<String> visitAssert(Assert assertion, Set<String> after) {
        return after;
    }

    @Override
    public Set<String> visitAssign(Assign assign, Set<String> after) {
        return assigning(assign.variable(), List.of(assign.value()), after);
    }

    @Override
    public Set<String> visitLookup(Lookup lookup, Set<String> after) {
        return assigning(lookup.variable(), List.of(lookup.address()), after);
    }

    @Override
    public Set<String> visitCons(Cons cons, Set<String> after) {
        return assigning(cons.variable(), cons.values(), after);
    }

    @Override
    public Set<String> visitMutate(Mutate mutate, Set<String> after) {
        return reading(mutate.terms(), after);
    }

    @Override
    public Set<String> visitDispose(Dispose dispose, Set<String> after) {
        return reading(dispose.terms(), after);
    }

    @Override
    public Set<String> visitInvoke(Invoke call, Set<String> after) {
        return reading(call.terms(), after);
    }

    @Override
    public Set<String> visitProgram(Program program, Set<String> after) {
        return before(program.body(), after);
    }

    @Override
    public Set<String> visitSequence(Sequence sequence, Set<String> after) {
        Set<String> needed = after;
        for (int i = sequence.parts().size() - 1; i >= 0; i--) {
            needed = before(sequence.parts().get(i), needed);
        }
        return needed;
    }

    @Override
    public Set<String> visitIf(If branch, Set<String> after) {
        note(branch, after);
        Set<String> needed = before(branch.then(), after);
        needed.addAll(before(branch.otherwise(), after));
        return reading(branch.terms(), needed);
    }

    @Override
    public Set<String> visitWhile(While loop, Set<String> after) {
        boolean outer = recording;
        recording = false;
        Set<String> needed = reading(loop.terms(), before(loop.body(), Set.of()));
        recording = outer;
        needed.addAll(after);
        note(loop, needed);
        if (recording) {
            before(loop.body(), needed);
        }
        return needed;
    }
}
