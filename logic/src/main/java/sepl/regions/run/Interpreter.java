package sepl.regions.run;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import sepl.block.Binder;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Integers;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Expr.Line;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.syntax.Value;
import sepl.regions.syntax.Value.Bool;
import sepl.regions.syntax.Value.Int;
import sepl.regions.syntax.Value.Location;
import sepl.text.Spelling;

/** Runs a program (Fig. 2), and checks its assertions and contracts. It knows nothing of regions. */
public final class Interpreter implements Expr.Visitor<Value> {
    /** Sees the variables of the running function around each line. */
    public interface Observer {
        Observer NONE = (line, variables) -> {};

        default void before(Line line, Map<Binder, Value> variables) {}

        void after(Line line, Map<Binder, Value> variables);
    }

    private final Program program;
    private final Fuel fuel;
    private final Observer observer;
    private final Map<Binder, List<Expr.Old>> oldsOfRoutine = new HashMap<>();
    private Map<Binder, Value> variables = new LinkedHashMap<>();

    /** An {@code old} that could not be evaluated is a fault only if the postcondition comes to it. */
    private IdentityHashMap<Expr, Supplier<Value>> olds = new IdentityHashMap<>();

    private long locations;

    public Interpreter(Program program, Fuel fuel, Observer observer) {
        this.program = program;
        this.fuel = fuel;
        this.observer = observer;
    }

    public Value run() {
        return lines(program.main().body());
    }

    /** Those of the function in which the run stopped. */
    public Map<Binder, Value> variables() {
        return variables;
    }

    public Location allocate() {
        return new Location(++locations);
    }

    private Value value(Expr expr) {
        fuel.enter();
        Value value = expr.accept(this);
        fuel.leave();
        return value;
    }

    private boolean truth(Expr expr) {
        Value value = value(expr);
        if (value instanceof Bool bool) {
            return bool.truth();
        }
        throw misfit(expr, value, "true or false");
    }

    private static BigInteger number(Expr expr, Value value) {
        if (value instanceof Int integer) {
            return integer.number();
        }
        throw misfit(expr, value, "an integer");
    }

    private static Location owner(Expr expr, Value value, String field) {
        if (value instanceof Location location && location.fields.containsKey(field)) {
            return location;
        }
        throw misfit(expr, value, "a record with a field `" + field + "`");
    }

    private static Fault misfit(Expr expr, Value value, String wanted) {
        String found = value instanceof Location location
                ? "a record with the fields {" + String.join(", ", location.fields.keySet()) + "}"
                : value.notation().toString();
        return new Fault(wanted + " is needed", expr.span(), "is " + found);
    }

    private void check(List<Expr> claims, String what) {
        for (Expr claim : claims) {
            if (!truth(claim)) {
                throw new Fault(what + " fails", claim.span(), "is false" + readings(claim));
            }
        }
    }

    /** The scalars that a claim reads, as in ": `x.v` is 7". */
    private String readings(Expr claim) {
        Set<String> readings = new LinkedHashSet<>();
        for (Deque<Expr> waiting = new ArrayDeque<>(List.of(claim)); !waiting.isEmpty() && readings.size() < 8; ) {
            Expr next = waiting.pop();
            if (isPath(next) || next instanceof Expr.Old) {
                readings.add(Syntax.quoted(next) + reading(next));
            } else if (next instanceof Expr.Primitive || next instanceof Expr.If) {
                List<Expr> parts = next.parts();
                for (int i = parts.size() - 1; i >= 0; i--) {
                    waiting.push(parts.get(i));
                }
            }
        }
        return readings.isEmpty() ? "" : ": " + Spelling.list(List.copyOf(readings), "and");
    }

    private static boolean isPath(Expr expr) {
        return expr instanceof Expr.Variable || (expr instanceof Expr.Field field && isPath(field.owner()));
    }

    private String reading(Expr expr) {
        try {
            return " is " + value(expr).notation();
        } catch (Fault fault) {
            return " has no value";
        }
    }

    @Override
    public Value visitVariable(Expr.Variable variable) {
        return requireNonNull(variables.get(variable.binder()));
    }

    @Override
    public Value visitConstant(Expr.Constant constant) {
        return constant.value();
    }

    @Override
    public Value visitPrimitive(Expr.Primitive primitive) {
        Expr first = primitive.parts().get(0);
        Expr last = primitive.parts().get(primitive.parts().size() - 1);
        return switch (primitive.operator()) {
            case NOT -> new Bool(!truth(first));
            case AND -> new Bool(truth(first) && truth(last));
            case OR -> new Bool(truth(first) || truth(last));
            case IMPLIES -> new Bool(!truth(first) || truth(last));
            case NEGATE -> new Int(number(first, value(first)).negate());
            case EQUAL, UNEQUAL ->
                new Bool(scalar(first).equals(scalar(last)) == (primitive.operator() == Operator.EQUAL));
            default -> arithmetic(primitive, number(first, value(first)), number(last, value(last)));
        };
    }

    private Value scalar(Expr expr) {
        Value value = value(expr);
        if (value instanceof Location) {
            throw misfit(expr, value, "a scalar");
        }
        return value;
    }

    private Value arithmetic(Expr.Primitive primitive, BigInteger left, BigInteger right) {
        if (primitive.operator().divides() && right.signum() == 0) {
            throw new Fault("division by zero", primitive.parts().get(1).span(), "is 0");
        }
        fuel.pace(left);
        return switch (primitive.operator()) {
            case LESS -> new Bool(left.compareTo(right) < 0);
            case AT_MOST -> new Bool(left.compareTo(right) <= 0);
            case GREATER -> new Bool(left.compareTo(right) > 0);
            case AT_LEAST -> new Bool(left.compareTo(right) >= 0);
            default ->
                new Int(fuel.bounded(
                        switch (primitive.operator()) {
                            case PLUS -> left.add(right);
                            case MINUS -> left.subtract(right);
                            case TIMES -> left.multiply(right);
                            case DIVIDE -> Integers.quotient(left, right);
                            default -> Integers.remainder(left, right);
                        },
                        primitive.span()));
        };
    }

    @Override
    public Value visitField(Expr.Field field) {
        return requireNonNull(
                owner(field.owner(), value(field.owner()), field.name()).fields.get(field.name()));
    }

    @Override
    public Value visitAlloc(Expr.Alloc alloc) {
        Map<String, Value> fields = values(alloc.entries());
        Location location = allocate();
        location.fields.putAll(fields);
        return location;
    }

    private Map<String, Value> values(List<Expr.Entry> entries) {
        Map<String, Value> values = new LinkedHashMap<>();
        entries.forEach(entry -> values.put(entry.field(), value(entry.value())));
        return values;
    }

    @Override
    public Value visitAssign(Expr.Assign assign) {
        Map<Location, Map<String, Value>> writes = new LinkedHashMap<>();
        for (Expr.Target target : assign.targets()) {
            Value owner = value(target.owner());
            Map<String, Value> values = values(target.entries());
            values.keySet().forEach(field -> owner(target.owner(), owner, field));
            if (owner instanceof Location location && writes.put(location, values) != null) {
                throw new Fault(
                        "one record is assigned twice at once", target.owner().span(), "is an earlier target");
            }
        }
        writes.forEach((location, values) -> location.fields.putAll(values));
        return Value.UNIT;
    }

    @Override
    public Value visitCall(Expr.Call call) {
        List<Value> arguments = new ArrayList<>();
        call.parts().forEach(argument -> arguments.add(value(argument)));
        Map<Binder, Value> caller = variables;
        IdentityHashMap<Expr, Supplier<Value>> callersOlds = olds;
        Routine callee = program.callee(call);
        enter(callee, arguments);
        Value result = finish(callee);
        variables = caller;
        olds = callersOlds;
        return result;
    }

    /** The first half of a call, through the precondition. */
    public void enter(Routine routine, List<Value> arguments) {
        variables = new LinkedHashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            variables.put(routine.parameters().get(i), arguments.get(i));
        }
        check(routine.requires(), "the precondition of " + routine.name().quoted());
    }

    public Value finish(Routine routine) {
        if (!routine.ensures().isEmpty()) {
            olds = new IdentityHashMap<>();
            oldsOf(routine).forEach(old -> olds.put(old, remembered(old.value())));
        }
        Value result = value(routine.body());
        variables.put(routine.result(), result);
        check(routine.ensures(), "the postcondition of " + routine.name().quoted());
        return result;
    }

    private List<Expr.Old> oldsOf(Routine routine) {
        return oldsOfRoutine.computeIfAbsent(routine.name(), name -> {
            List<Expr.Old> found = new ArrayList<>();
            routine.ensures()
                    .forEach(claim -> Program.walk(claim, part -> {
                        if (part instanceof Expr.Old old) {
                            found.add(old);
                        }
                    }));
            return found;
        });
    }

    private Supplier<Value> remembered(Expr expr) {
        try {
            Value value = value(expr);
            return () -> value;
        } catch (Fault fault) {
            return () -> {
                throw fault;
            };
        }
    }

    @Override
    public Value visitSequence(Expr.Sequence sequence) {
        Value value = lines(sequence);
        sequence.lines().forEach(line -> variables.remove(line.name()));
        return value;
    }

    private Value lines(Expr.Sequence sequence) {
        Value value = Value.UNIT;
        for (Line line : sequence.lines()) {
            observer.before(line, variables);
            value = value(line.value());
            if (line.name() != null) {
                variables.put(line.name(), value);
            }
            observer.after(line, variables);
        }
        return value;
    }

    @Override
    public Value visitIf(Expr.If conditional) {
        Expr branch = truth(conditional.test()) ? conditional.then() : conditional.otherwise();
        return branch == null ? Value.UNIT : value(branch);
    }

    @Override
    public Value visitWhile(Expr.While loop) {
        check(loop.invariants(), "an invariant");
        while (truth(loop.test())) {
            value(loop.body());
            check(loop.invariants(), "an invariant");
        }
        return Value.UNIT;
    }

    @Override
    public Value visitAssert(Expr.Assert assertion) {
        check(assertion.parts(), "an assertion");
        return Value.UNIT;
    }

    @Override
    public Value visitOld(Expr.Old old) {
        return requireNonNull(olds.get(old)).get();
    }
}
