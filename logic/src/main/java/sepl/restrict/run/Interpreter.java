package sepl.restrict.run;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import sepl.block.Binder;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Rejection.Link;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.run.Value.Closure;
import sepl.restrict.run.Value.Frame;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;

/** Runs a program: big steps, call by value, left to right (Fig. 2). */
public final class Interpreter implements Expr.Visitor<Value> {
    private static final Value ZERO = new Value.Int(BigInteger.ZERO);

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

    /** Unwinds to the expression with this label. */
    private static final class Jump extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final transient Binder label;
        final transient Value value;

        Jump(Binder label, Value value) {
            super(null, null, false, false);
            this.label = label;
            this.value = value;
        }
    }

    public final Store store;

    private final Fuel fuel;
    private final Observer observer;
    private Frame frame = new Frame(null);

    public Interpreter(Discipline discipline, Fuel fuel, Observer observer) {
        this.store = new Store(discipline);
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
        Value value;
        try {
            value = expr.accept(this);
        } catch (Jump jump) {
            observer.after(expr, jump.value);
            fuel.leave();
            throw jump;
        }
        observer.after(expr, value);
        fuel.leave();
        return value;
    }

    private void bind(Binder name, Value value) {
        frame.variables.put(name, value);
        names.add(new Named(name, value));
    }

    /** An unknown value becomes the simplest that its first use allows. */
    private static Value known(Value value, Supplier<Value> simplest) {
        if (!(value instanceof Value.Unknown unknown)) {
            return value;
        }
        if (unknown.chosen == null) {
            unknown.chosen = simplest.get();
        }
        return unknown.chosen;
    }

    private static <T> T need(Value value, Expr expr, Class<T> kind, String wanted) {
        if (!kind.isInstance(value)) {
            throw misfit(value, expr, wanted);
        }
        return kind.cast(value);
    }

    private static Fault misfit(Value value, Expr expr, String wanted) {
        if (value instanceof Closure) {
            return new Fault(wanted + " is needed", expr.span(), "is a function");
        }
        return new Fault(
                wanted + " is needed",
                expr.span(),
                (value instanceof Cell ? "is the pointer " : "is ") + value.notation());
    }

    private BigInteger number(Expr expr) {
        return need(known(value(expr), () -> ZERO), expr, Value.Int.class, "an integer")
                .number();
    }

    /** A cell, an element or null. */
    private Value pointer(Expr expr) {
        Value value = value(expr);
        if (value instanceof Cell) {
            return value;
        }
        if (value instanceof Value.Unknown unknown) {
            value = known(value, () -> unknown.place(store));
        }
        if (!(value instanceof Cell || value instanceof Value.Element || value instanceof Value.Null)) {
            throw misfit(value, expr, "a pointer");
        }
        return value;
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
        Cell cell = store.allocate(content);
        observer.touched("Ref", ref.span(), cell, this);
        return cell;
    }

    @Override
    public Value visitDeref(Expr.Deref deref) {
        Cell cell = store.access(pointer(deref.pointer()), deref);
        observer.touched("Deref", deref.span(), cell, this);
        return cell.content;
    }

    @Override
    public Value visitAssign(Expr.Assign assign) {
        Value pointer = pointer(assign.pointer());
        Value value = value(assign.value());
        Cell cell = store.access(pointer, assign);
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
        Value callee = value(app.function());
        if (callee instanceof Value.Unknown) {
            value(app.argument());
            return new Value.Unknown();
        }
        Closure function = need(callee, app.function(), Closure.class, "a function");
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
        Store.Loan loan = store.lend(pointer(restricted.pointer()), restricted);
        int outer = names.size();
        bind(restricted.name(), loan.pointer());
        if (loan.pointer() instanceof Cell copy) {
            observer.touched("Restrict", restricted.heading(), copy, this);
        }
        Value result;
        try {
            result = value(restricted.body());
        } catch (Jump jump) {
            end(loan, restricted, outer);
            throw jump;
        }
        end(loan, restricted, outer);
        return result;
    }

    private void end(Store.Loan loan, Expr.Restricted restricted, int outer) {
        store.giveBack(loan, restricted);
        names.subList(outer, names.size()).clear();
        if (loan.pointer() instanceof Cell copy && copy.original != null) {
            observer.touched("end of Restrict", restricted.heading(), copy.original, this);
        }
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
            case "*" -> new Value.Int(fuel.bounded(left.multiply(right), operation.span()));
            case "/" -> new Value.Int(fuel.bounded(left.divide(divisor(right, operation)), operation.span()));
            case "%" -> new Value.Int(fuel.bounded(left.remainder(divisor(right, operation)), operation.span()));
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

    private static BigInteger divisor(BigInteger number, Expr.Operation operation) {
        if (number.signum() == 0) {
            throw new Fault("division by zero", operation.right().span(), "is 0");
        }
        return number;
    }

    @Override
    public Value visitConstant(Expr.Constant constant) {
        return switch (constant.kind()) {
            case UNLOCKED -> new Value.Lock(false, constant.span());
            case NULL -> new Value.Null();
            case UNKNOWN -> new Value.Unknown();
        };
    }

    @Override
    public Value visitArray(Expr.Array array) {
        BigInteger count = number(array.count());
        if (count.signum() <= 0 || count.bitLength() >= Integer.SIZE) {
            throw new Fault(
                    "an array has from 1 to 2,147,483,647 cells", array.count().span(), "is outside that range");
        }
        Cell first = store.allocate(count.intValue(), value(array.value()));
        observer.touched("Array", array.span(), first, this);
        return first;
    }

    @Override
    public Value visitOffset(Expr.Offset offset) {
        return store.move(pointer(offset.pointer()), number(offset.distance()), offset.span());
    }

    @Override
    public Value visitPair(Expr.Pair pair) {
        return new Value.Pair(value(pair.first()), value(pair.second()), pair.fields());
    }

    @Override
    public Value visitProject(Expr.Project project) {
        Value value = value(project.pair());
        if (value instanceof Value.Unknown unknown) {
            value = known(value, unknown::split);
        }
        if (value instanceof Value.Null) {
            return value;
        }
        Value.Pair pair = need(value, project.pair(), Value.Pair.class, "a pair");
        return project.first() ? pair.first() : pair.second();
    }

    @Override
    public Value visitAddress(Expr.Address address) {
        Value pointer = value(address.pointer());
        // A pointer to a struct has the address of its first field.
        while (!(pointer instanceof Cell || pointer instanceof Value.Element || pointer instanceof Value.Null)) {
            if (pointer instanceof Value.Unknown unknown) {
                // Whether it points to a struct is not known yet, so it gets an address without being chosen.
                if (unknown.chosen == null) {
                    return new Value.Int(store.address(unknown.place(store)));
                }
                pointer = unknown.chosen;
            } else {
                pointer = need(pointer, address.pointer(), Value.Pair.class, "a pointer")
                        .first();
            }
        }
        return new Value.Int(store.address(pointer));
    }

    @Override
    public Value visitLocking(Expr.Locking locking) {
        Cell cell = store.access(pointer(locking.lock()), locking);
        if (!(known(cell.content, () -> new Value.Lock(false, locking.argument())) instanceof Value.Lock lock)) {
            throw new Fault("a lock is needed", locking.argument(), "points to " + cell.content.notation());
        }
        if (lock.held() == locking.acquires()) {
            throw new Fault(
                    lock.held() ? "a lock is locked twice" : "a lock that is not held is unlocked",
                    List.of(
                            new Link(lock.since(), lock.held() ? "locks it" : "leaves it unlocked"),
                            new Link(
                                    locking.span(),
                                    Discipline.verb(locking) + " " + cell.name + (lock.held() ? " again" : ""))));
        }
        cell.content = new Value.Lock(locking.acquires(), locking.span());
        observer.touched(locking.acquires() ? "Lock" : "Unlock", locking.span(), cell, this);
        return ZERO;
    }

    @Override
    public Value visitWhile(Expr.While loop) {
        Frame outer = frame;
        frame = new Frame(outer);
        while (number(loop.test()).signum() != 0) {
            value(loop.body());
            frame = new Frame(outer);
        }
        frame = outer;
        return ZERO;
    }

    @Override
    public Value visitLabelled(Expr.Labelled labelled) {
        Frame outer = frame;
        int known = names.size();
        try {
            return value(labelled.body());
        } catch (Jump jump) {
            if (!jump.label.equals(labelled.label())) {
                throw jump;
            }
            frame = outer;
            names.subList(known, names.size()).clear();
            return jump.value;
        }
    }

    @Override
    public Value visitExit(Expr.Exit exit) {
        throw new Jump(exit.label(), value(exit.value()));
    }

    @Override
    public Value visitTyped(Expr.Typed typed) {
        return value(typed.value());
    }
}
