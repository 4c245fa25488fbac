package sepl.restrict.run;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import sepl.block.Binder;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.run.Value.Closure;
import sepl.restrict.run.Value.Frame;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;

/** Runs a program: big steps, call by value, left to right (Fig. 2). */
public final class Interpreter implements Expr.Visitor<Value> {
    private static final Value ZERO = new Value.Int(BigInteger.ZERO);
    private static final int COPIES_KEPT = 6;

    /** Follows a run. */
    public interface Observer {
        Observer NONE = new Observer() {};

        default void before(Expr expr) {}

        default void after(Expr expr, Value value) {}

        /** A rule has just bound, read or changed this cell. */
        default void touched(String rule, Span place, Cell cell, Interpreter run) {}
    }

    /** A variable of some call that has not returned. */
    public record Named(Binder name, Value value) {}

    public final List<Named> names = new ArrayList<>();

    /** The last few cells that restricts have made. */
    public final Deque<Cell> copies = new ArrayDeque<>();

    private final Discipline discipline;
    private final Fuel fuel;
    private final Observer observer;
    private Frame frame = new Frame(null);
    private long cells;

    public Interpreter(Discipline discipline, Fuel fuel, Observer observer) {
        this.discipline = discipline;
        this.fuel = fuel;
        this.observer = observer;
    }

    /** Leaves the outermost names in place, to be drawn. */
    public Value run(Expr.Sequence program) {
        Value value = ZERO;
        for (Expr.Line line : program.lines()) {
            value = value(line.value());
            if (line.name() != null) {
                bind(line.name(), value);
            }
        }
        return value;
    }

    private Value value(Expr expr) {
        fuel.enter();
        observer.before(expr);
        Value value = expr.accept(this);
        observer.after(expr, value);
        fuel.leave();
        return value;
    }

    private void bind(Binder name, Value value) {
        frame.variables.put(name, value);
        names.add(new Named(name, value));
    }

    private <T> T need(Expr expr, Class<T> kind, String wanted) {
        Value value = value(expr);
        if (!kind.isInstance(value)) {
            String found = value instanceof Closure
                    ? "a function"
                    : (value instanceof Cell ? "the pointer " : "") + value.notation();
            throw new Fault(wanted + " is needed", expr.span(), "is " + found);
        }
        return kind.cast(value);
    }

    private BigInteger number(Expr expr) {
        return need(expr, Value.Int.class, "an integer").number();
    }

    private Cell pointer(Expr expr) {
        return need(expr, Cell.class, "a pointer");
    }

    @Override
    public Value visitVar(Expr.Var variable) {
        Frame owner = frame;
        while (!owner.variables.containsKey(variable.binder())) {
            owner = Objects.requireNonNull(owner.outer);
        }
        return owner.variables.get(variable.binder());
    }

    @Override
    public Value visitInt(Expr.Int integer) {
        return new Value.Int(integer.number());
    }

    @Override
    public Value visitRef(Expr.Ref ref) {
        Value content = value(ref.value());
        Cell cell = new Cell("l" + ++cells, content, null);
        observer.touched("Ref", ref.span(), cell, this);
        return cell;
    }

    @Override
    public Value visitDeref(Expr.Deref deref) {
        Cell cell = discipline.access(pointer(deref.pointer()), deref);
        observer.touched("Deref", deref.span(), cell, this);
        return cell.content;
    }

    @Override
    public Value visitAssign(Expr.Assign assign) {
        Cell pointer = pointer(assign.pointer());
        Value value = value(assign.value());
        Cell cell = discipline.access(pointer, assign);
        cell.content = value;
        observer.touched("Assign", assign.span(), cell, this);
        return value;
    }

    @Override
    public Value visitLam(Expr.Lam lam) {
        return new Closure(lam, frame);
    }

    @Override
    public Value visitApp(Expr.App app) {
        Closure function = need(app.function(), Closure.class, "a function");
        Value argument = value(app.argument());
        Frame caller = frame;
        frame = new Frame(function.frame());
        bind(function.code().parameter(), argument);
        Value result = value(function.code().body());
        names.remove(names.size() - 1);
        frame = caller;
        return result;
    }

    @Override
    public Value visitRestricted(Expr.Restricted restricted) {
        Cell original = pointer(restricted.pointer());
        Cell copy = discipline.enter(original, new Cell("l" + ++cells, original.content, original), restricted);
        copies.add(copy);
        if (copies.size() > COPIES_KEPT) {
            copies.remove();
        }
        bind(restricted.name(), copy);
        observer.touched("Restrict", restricted.heading(), copy, this);
        Value result = value(restricted.body());
        discipline.leave(original, copy, restricted);
        names.remove(names.size() - 1);
        observer.touched("end of Restrict", restricted.heading(), original, this);
        return result;
    }

    @Override
    public Value visitSequence(Expr.Sequence sequence) {
        int outer = names.size();
        Value value = run(sequence);
        names.subList(outer, names.size()).clear();
        return value;
    }

    @Override
    public Value visitIf(Expr.If conditional) {
        Expr branch = number(conditional.test()).signum() != 0 ? conditional.then() : conditional.otherwise();
        Value value = branch == null ? ZERO : value(branch);
        return conditional.otherwise() == null ? ZERO : value;
    }

    @Override
    public Value visitOperation(Expr.Operation operation) {
        BigInteger left = number(operation.left());
        BigInteger right = number(operation.right());
        int order = left.compareTo(right);
        return switch (operation.symbol()) {
            case "+" -> new Value.Int(fuel.bounded(left.add(right), operation.span()));
            case "-" -> new Value.Int(fuel.bounded(left.subtract(right), operation.span()));
            case "=" -> truth(order == 0);
            case "!=" -> truth(order != 0);
            case "<" -> truth(order < 0);
            case "<=" -> truth(order <= 0);
            case ">" -> truth(order > 0);
            default -> truth(order >= 0);
        };
    }

    private static Value truth(boolean holds) {
        return holds ? new Value.Int(BigInteger.ONE) : ZERO;
    }
}
