package sepl.sl.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Notation;
import sepl.document.Prose;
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
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.print.Printer;
import sepl.text.Refusal;

/** Runs commands (Sims 2007, section 2.1). A command that cannot step is a fault. */
public final class Interpreter implements CommandVisitor<State, State> {
    private static final int DEEPEST_CALL = 1_000_000;

    /** Is told of each command as the run comes to it and leaves it. */
    public interface Observer {
        Observer NONE = new Observer() {};

        default void before(Command command, State state) {}

        default void after(Command command, State state) {}

        /** The test of a conditional or a loop has this value. */
        default void tested(Command command, boolean value, State state) {}
    }

    /** Judges the assertions of a run. What one describes depends on the calls that are under way. */
    public interface Assertions {
        Assertions IGNORED = (assertion, state) -> true;

        /** False to make the run fault. */
        boolean allow(Assert assertion, State state);

        /** The stack holds the procedure's parameters. */
        default void entering(Proc proc, State state) {}

        default void leaving() {}

        default void allocated(Location location) {}
    }

    /** Ends the run early. */
    private static final class Halt extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final transient @Nullable Outcome outcome;

        Halt(@Nullable Outcome outcome) {
            super(null, null, false, false);
            this.outcome = outcome;
        }
    }

    private final Printer printer;
    private final Budget budget;
    private final Observer observer;
    private final Assertions assertions;
    private final Deque<Location> choices = new ArrayDeque<>();
    private Operations.OnStack terms = Operations.CONSTANTS;
    private int calls;
    private long stepsLeft = Long.MAX_VALUE;

    public Interpreter(Fields fields, Budget budget, Observer observer) {
        this(fields, budget, observer, Assertions.IGNORED);
    }

    /** One that checks assertions serves for one run. */
    public Interpreter(Fields fields, Budget budget, Observer observer, Assertions assertions) {
        this.assertions = assertions;
        this.printer = new Printer(fields, budget);
        this.budget = budget;
        this.observer = observer;
    }

    /** The first {@code cons} commands take the given locations, and each other one a location that the model never held. */
    public Outcome run(Command command, Model start, List<Location> allocating) {
        return requireNonNull(execute(command, start, allocating));
    }

    /** Null if it takes more than this many steps. */
    public @Nullable Outcome runAtMost(Command command, Model start, long steps) {
        return runAtMost(command, start, List.of(), steps);
    }

    public @Nullable Outcome runAtMost(Command command, Model start, List<Location> allocating, long steps) {
        stepsLeft = steps;
        try {
            return execute(command, start, allocating);
        } finally {
            stepsLeft = Long.MAX_VALUE;
        }
    }

    private @Nullable Outcome execute(Command command, Model start, List<Location> allocating) {
        calls = 0;
        choices.clear();
        choices.addAll(allocating);
        State state = new State(start);
        terms = new Operations.OnStack(state.stack(), budget);
        try {
            return new Outcome.Finished(execute(command, state).model());
        } catch (Halt halt) {
            return halt.outcome;
        }
    }

    private State execute(Command command, State state) {
        budget.poll();
        if (stepsLeft-- == 0) {
            throw new Halt(null);
        }
        observer.before(command, state);
        command.accept(this, state);
        observer.after(command, state);
        return state;
    }

    @Override
    public State visitSkip(Skip skip, State state) {
        return state;
    }

    @Override
    public State visitAssign(Assign assign, State state) {
        state.stack().put(assign.variable(), value(assign.value(), assign, state));
        return state;
    }

    @Override
    public State visitLookup(Lookup lookup, State state) {
        Location location = allocated(lookup.address(), lookup, state);
        state.stack().put(lookup.variable(), requireNonNull(state.cell(location))[lookup.field()]);
        return state;
    }

    @Override
    public State visitMutate(Mutate mutate, State state) {
        Location location = allocated(mutate.address(), mutate, state);
        Value[] cell = requireNonNull(state.cell(location)).clone();
        cell[mutate.field()] = value(mutate.value(), mutate, state);
        state.put(location, cell);
        return state;
    }

    @Override
    public State visitCons(Cons cons, State state) {
        Value[] cell = new Value[cons.values().size()];
        for (int i = 0; i < cell.length; i++) {
            cell[i] = value(cons.values().get(i), cons, state);
        }
        Location location = choices.isEmpty() ? state.newLocation() : choices.remove();
        if (state.cell(location) != null) {
            throw new Refusal(
                    "`" + printer.command(cons) + "` cannot take "
                            + state.model().name(location.id()) + ", which has a cell at that point",
                    "after `allocating`, name locations that are free");
        }
        state.put(location, cell);
        state.stack().put(cons.variable(), location);
        assertions.allocated(location);
        return state;
    }

    @Override
    public State visitDispose(Dispose dispose, State state) {
        state.put(allocated(dispose.address(), dispose, state), null);
        return state;
    }

    @Override
    public State visitSequence(Sequence sequence, State state) {
        for (Command command : sequence.parts()) {
            execute(command, state);
        }
        return state;
    }

    @Override
    public State visitIf(If branch, State state) {
        return execute(test(branch.test(), branch, state) ? branch.then() : branch.otherwise(), state);
    }

    /** Finds a repeated state as Brent (1980) does: it keeps the state of each round whose number is a power of two. */
    @Override
    public State visitWhile(While loop, State state) {
        Model kept = null;
        long keptHash = 0;
        long nextKept = Math.max(1, state.size() / 8);
        for (long round = 1; test(loop.test(), loop, state); round++) {
            if (kept != null && keptHash == state.heapHash() && state.isSameAs(kept)) {
                throw new Halt(new Outcome.Endless(kept, loop));
            }
            if (round >= nextKept && choices.isEmpty()) {
                kept = state.model();
                keptHash = state.heapHash();
                nextKept = 2 * round;
            }
            execute(loop.body(), state);
        }
        return state;
    }

    @Override
    public State visitProgram(Program program, State state) {
        return execute(program.body(), state);
    }

    @Override
    public State visitAssert(Assert assertion, State state) {
        if (!assertions.allow(assertion, state)) {
            throw fault(
                    assertion, state, "this assertion is false ", calls == 0 ? "here" : "of the procedure's own cells");
        }
        return state;
    }

    /** The body has a stack of its own, with only the parameters in it. */
    @Override
    public State visitInvoke(Invoke call, State state) {
        Proc proc = call.proc();
        Map<String, Value> own = new LinkedHashMap<>();
        Formulas.bindings(proc.parameters(), call.arguments())
                .forEach((name, term) -> own.put(name, value(term, call, state)));
        Map<String, Value> callers = new LinkedHashMap<>(state.stack());
        if (++calls > DEEPEST_CALL) {
            throw new Refusal(
                    "calls are nested more than a million deep",
                    "check that the recursion of `" + proc.name() + "` ends");
        }
        state.stack().clear();
        state.stack().putAll(own);
        assertions.entering(proc, state);
        execute(proc.text().body(), state);
        assertions.leaving();
        calls--;
        if (call.variable() != null) {
            callers.put(call.variable(), value(new Variable(requireNonNull(proc.result())), call, state));
        }
        state.stack().clear();
        state.stack().putAll(callers);
        return state;
    }

    private boolean test(Term test, Command command, State state) {
        Value value = value(test, command, state);
        if (value.kind() != Kind.BOOL) {
            throw fault(command, state, is(test, value, state), ", not a truth value");
        }
        observer.tested(command, value.equals(Simple.TRUE), state);
        return value.equals(Simple.TRUE);
    }

    private Location allocated(Term address, Command command, State state) {
        Value value = value(address, command, state);
        if (!(value instanceof Location location)) {
            throw fault(command, state, is(address, value, state), ", not a location");
        }
        if (state.cell(location) == null) {
            throw fault(command, state, is(address, value, state), ", and there is no cell there");
        }
        return location;
    }

    private Prose is(Term term, Value value, State state) {
        Notation shown = new ModelPrinter(state.model()).value(value);
        return term.isLiteral() ? Prose.of("this is ", shown) : Prose.of(printer.term(term), " is ", shown);
    }

    private Value value(Term term, Command command, State state) {
        Value value = term.accept(terms);
        if (value == null) {
            Model model = state.model();
            throw fault(command, state, new NoValue(printer, new ModelPrinter(model), budget).why(term, model.stack()));
        }
        return value;
    }

    private static Halt fault(Command command, State state, Object... cause) {
        return new Halt(new Outcome.Fault(state.model(), command, Prose.of(cause)));
    }
}
