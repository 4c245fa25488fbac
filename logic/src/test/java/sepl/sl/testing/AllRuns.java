package sepl.sl.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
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
import sepl.sl.syntax.ast.Term.Read;

/** Every run of a command from a state, with each choice of {@code cons}. It shares no code with the interpreter. */
public final class AllRuns implements CommandVisitor<Set<BruteForce.World>, BruteForce.World> {
    private static final int MOST_STATES = 60;

    private boolean faults;

    /** Whether any run so far has faulted. */
    public boolean faults() {
        return faults;
    }

    /** The states in which runs end. */
    public Set<BruteForce.World> of(Command command, BruteForce.World world) {
        return command.accept(this, world);
    }

    private Set<BruteForce.World> fault() {
        faults = true;
        return Set.of();
    }

    private Set<BruteForce.World> assign(String variable, Term term, BruteForce.World world) {
        Value value = BruteForce.value(term, world);
        return value == null ? fault() : Set.of(world.with(variable, value));
    }

    @Override
    public Set<BruteForce.World> visitSkip(Skip skip, BruteForce.World world) {
        return Set.of(world);
    }

    @Override
    public Set<BruteForce.World> visitAssign(Assign assign, BruteForce.World world) {
        return assign(assign.variable(), assign.value(), world);
    }

    @Override
    public Set<BruteForce.World> visitLookup(Lookup lookup, BruteForce.World world) {
        return assign(lookup.variable(), new Read(lookup.address(), lookup.field()), world);
    }

    @Override
    public Set<BruteForce.World> visitMutate(Mutate mutate, BruteForce.World world) {
        Value value = BruteForce.value(mutate.value(), world);
        if (!(BruteForce.value(mutate.address(), world) instanceof Location at)
                || !world.heap().containsKey(at)
                || value == null) {
            return fault();
        }
        List<Value> cell = new ArrayList<>(world.heap().get(at));
        cell.set(mutate.field(), value);
        return Set.of(world.with(at, cell));
    }

    @Override
    public Set<BruteForce.World> visitCons(Cons cons, BruteForce.World world) {
        List<Value> cell = new ArrayList<>();
        cons.values().forEach(term -> cell.add(BruteForce.value(term, world)));
        if (cell.contains(null)) {
            return fault();
        }
        Set<BruteForce.World> ends = new LinkedHashSet<>();
        for (Value value : new BruteForce(cell.size(), 0, false).universe(world)) {
            if (value instanceof Location at && !world.heap().containsKey(at)) {
                ends.add(world.with(at, cell).with(cons.variable(), at));
            }
        }
        return ends;
    }

    @Override
    public Set<BruteForce.World> visitDispose(Dispose dispose, BruteForce.World world) {
        return BruteForce.value(dispose.address(), world) instanceof Location at
                        && world.heap().containsKey(at)
                ? Set.of(world.with(at, null))
                : fault();
    }

    @Override
    public Set<BruteForce.World> visitSequence(Sequence sequence, BruteForce.World world) {
        Set<BruteForce.World> states = Set.of(world);
        for (Command command : sequence.parts()) {
            Set<BruteForce.World> next = new LinkedHashSet<>();
            states.forEach(state -> next.addAll(of(command, state)));
            states = next;
        }
        return states;
    }

    @Override
    public Set<BruteForce.World> visitIf(If branch, BruteForce.World world) {
        Value test = BruteForce.value(branch.test(), world);
        return test == Simple.TRUE
                ? of(branch.then(), world)
                : test == Simple.FALSE ? of(branch.otherwise(), world) : fault();
    }

    @Override
    public Set<BruteForce.World> visitWhile(While loop, BruteForce.World world) {
        Set<BruteForce.World> ends = new LinkedHashSet<>();
        Set<BruteForce.World> seen = new HashSet<>(Set.of(world));
        for (Deque<BruteForce.World> waiting = new ArrayDeque<>(seen); !waiting.isEmpty(); ) {
            BruteForce.World state = waiting.remove();
            Value test = BruteForce.value(loop.test(), state);
            if (seen.size() > MOST_STATES) {
                throw new BruteForce.TooHard();
            } else if (test == Simple.TRUE) {
                of(loop.body(), state).stream().filter(seen::add).forEach(waiting::add);
            } else {
                ends.addAll(test == Simple.FALSE ? Set.of(state) : fault());
            }
        }
        return ends;
    }

    @Override
    public Set<BruteForce.World> visitProgram(Program program, BruteForce.World world) {
        return of(program.body(), world);
    }

    @Override
    public Set<BruteForce.World> visitAssert(Assert assertion, BruteForce.World world) {
        return Set.of(world);
    }

    @Override
    public Set<BruteForce.World> visitInvoke(Invoke call, BruteForce.World world) {
        throw new UnsupportedOperationException("the generator makes no calls");
    }
}
