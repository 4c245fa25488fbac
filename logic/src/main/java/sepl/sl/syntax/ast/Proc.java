package sepl.sl.syntax.ast;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Invoke;

/** A procedure with a contract. Contract and body are set once, after it is made, because the body may call it. */
public final class Proc implements Definition {
    /** The precondition, the postcondition and the body. */
    public record Text(Formula requires, Formula ensures, Command body) {}

    private final String name;
    private final List<String> parameters;
    private final @Nullable String result;
    private @Nullable Text text;

    public Proc(String name, List<String> parameters, @Nullable String result) {
        this.name = name;
        this.parameters = List.copyOf(parameters);
        this.result = result;
    }

    public void define(Text own) {
        text = own;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String sort() {
        return "procedure";
    }

    public List<String> parameters() {
        return parameters;
    }

    /** The variable whose last value it returns, if it returns one. */
    public @Nullable String result() {
        return result;
    }

    public Text text() {
        return requireNonNull(text);
    }

    /** The procedures that a command calls, directly or not. */
    public static List<Proc> calledBy(Command command, Budget budget) {
        List<Proc> procs = new ArrayList<>();
        Deque<Command> bodies = new ArrayDeque<>(List.of(command));
        while (!bodies.isEmpty()) {
            bodies.remove().forEachCommand(budget, part -> {
                if (part instanceof Invoke call && !procs.contains(call.proc())) {
                    procs.add(call.proc());
                    bodies.add(call.proc().text().body());
                }
            });
        }
        return procs;
    }

    /** Whether its body, or that of a procedure which it calls, has an assertion. */
    public boolean reachesAnAssertion(Budget budget) {
        return Stream.concat(Stream.of(this), calledBy(text().body(), budget).stream())
                .anyMatch(proc -> proc.text().body().anyCommand(budget, Assert.class::isInstance));
    }
}
