package sepl.regions.run;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Excerpts;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Integers;
import sepl.regions.syntax.Bounds;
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

    /** Copies of the arguments as they were at the call, if some {@code old} mentions a quantifier's variable. */
    private Map<Binder, Value> entry = Map.of();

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

    Value value(Expr expr) {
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
        String found = value.notation().toString();
        if (value instanceof Location location) {
            found = location.isArray()
                    ? "an array"
                    : "a record with the fields {" + String.join(", ", location.fields.keySet()) + "}";
        }
        return new Fault(wanted + " is needed", expr.span(), "is " + found);
    }

    private void check(List<Expr> claims, String what) {
        for (Expr claim : claims) {
            if (!truth(claim)) {
                throw new Fault(what + " fails", claim.span(), "is false" + new Readings(this, program).of(claim));
            }
        }
    }

    /** Evaluates a formula aside, and leaves the run as it was. Null if the formula has no value. */
    <T> @Nullable T aside(Supplier<T> evaluation) {
        Map<Binder, Value> own = variables;
        variables = new LinkedHashMap<>(own);
        try {
            return evaluation.get();
        } catch (Fault | Halt stop) {
            return null;
        } finally {
            variables = own;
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
            if (owner instanceof Location location && location.isArray()) {
                throw misfit(target.owner(), owner, "a record");
            }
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
        Map<Binder, Value> callersEntry = entry;
        Routine callee = program.callee(call);
        enter(callee, arguments);
        Value result = finish(callee);
        variables = caller;
        olds = callersOlds;
        entry = callersEntry;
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
            entry = Map.of();
            for (Expr.Old old : oldsOf(routine)) {
                if (mentionsOnly(old, routine.parameters())) {
                    olds.put(old, remembered(old.value()));
                } else if (entry.isEmpty()) {
                    entry = snapshot();
                }
            }
        }
        // The lines of a formula are not steps of the program.
        Value result = value(
                routine.kind() == Program.Kind.FORMULA ? routine.body().parts().get(0) : routine.body());
        variables.put(routine.result(), result);
        check(routine.ensures(), "the postcondition of " + routine.name().quoted());
        return result;
    }

    private static boolean mentionsOnly(Expr expr, List<Binder> parameters) {
        if (expr instanceof Expr.Variable variable) {
            return parameters.contains(variable.binder());
        }
        return !(expr instanceof Expr.Quantifier)
                && expr.parts().stream().allMatch(part -> mentionsOnly(part, parameters));
    }

    private Map<Binder, Value> snapshot() {
        Map<Binder, Value> copies = new HashMap<>();
        Map<Location, Location> twins = new HashMap<>();
        variables.forEach((name, value) -> copies.put(name, copy(value, twins)));
        return copies;
    }

    private Value copy(Value value, Map<Location, Location> twins) {
        if (!(value instanceof Location location)) {
            return value;
        }
        if (!twins.containsKey(location)) {
            Location twin = location.twin();
            twins.put(location, twin);
            location.fields.forEach((field, content) -> {
                fuel.enter();
                twin.fields.put(field, copy(content, twins));
                fuel.leave();
            });
        }
        return requireNonNull(twins.get(location));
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
        Map<Binder, Value> own = variables;
        try {
            Value value = value(expr);
            return () -> value;
        } catch (Fault | Halt stop) {
            return () -> {
                throw stop;
            };
        } finally {
            variables = own;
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
        Supplier<Value> remembered = olds.get(old);
        if (remembered != null) {
            return remembered.get();
        }
        Map<Binder, Value> own = variables;
        variables = new LinkedHashMap<>(own);
        variables.putAll(entry);
        Value value = value(old.value());
        variables = own;
        return value;
    }

    @Override
    public Value visitNewArray(Expr.NewArray array) {
        Expr size = array.length();
        if (size == null) {
            List<Value> elements = array.elements().stream().map(this::scalar).toList();
            Location location = allocate()
                    .filled(BigInteger.valueOf(elements.size()), elements.isEmpty() ? Value.UNIT : elements.get(0));
            for (int i = 1; i < elements.size(); i++) {
                location.store(BigInteger.valueOf(i), elements.get(i));
            }
            return location;
        }
        Value length = value(size);
        Value element = array.elements().isEmpty()
                ? new Int(BigInteger.ZERO)
                : scalar(array.elements().get(0));
        if (number(size, length).signum() < 0) {
            throw new Fault("the length of an array is negative", size.span(), "is " + length.notation());
        }
        return allocate().filled(number(size, length), element);
    }

    private Location array(Expr expr) {
        Value value = value(expr);
        if (value instanceof Location location && location.isArray()) {
            return location;
        }
        throw misfit(expr, value, "an array");
    }

    private static BigInteger within(Location array, Expr index, Value value) {
        BigInteger number = number(index, value);
        if (number.signum() < 0 || number.compareTo(array.length()) >= 0) {
            throw new Fault(
                    "an index is out of bounds",
                    index.span(),
                    (index instanceof Expr.Constant ? "is the index" : "is " + value.notation())
                            + ", and the array's length is " + Integers.notation(array.length()));
        }
        return number;
    }

    @Override
    public Value visitLength(Expr.Length length) {
        return new Int(array(length.array()).length());
    }

    @Override
    public Value visitElement(Expr.Element element) {
        if (!element.isOfArray()) {
            throw misfit(element.owner(), value(element.owner()), "a value of an abstract type");
        }
        Location array = array(element.owner());
        return array.element(within(array, element.index(), value(element.index())));
    }

    @Override
    public Value visitStore(Expr.Store store) {
        Location array = array(store.array());
        Value index = value(store.index());
        Value element = scalar(store.value());
        array.store(within(array, store.index(), index), element);
        return Value.UNIT;
    }

    @Override
    public Value visitQuantifier(Expr.Quantifier quantifier) {
        return new Bool((search(quantifier) == null) == quantifier.isUniversal());
    }

    /** The least integer that refutes a {@code forall} or bears out an {@code exists}, if there is one. */
    @Nullable
    Value search(Expr.Quantifier quantifier) {
        Bounds bounds = Bounds.of(quantifier);
        if (bounds == null) {
            String name = quantifier.variable().name();
            throw new Halt(
                    "a run cannot try every integer for `" + name + "`, at " + Excerpts.place(quantifier.span()),
                    "start the formula with its bounds, as in `0 <= " + name + " < n`, or use `verify`");
        }
        BigInteger next = number(bounds.least(), value(bounds.least()));
        BigInteger greatest = number(bounds.greatest(), value(bounds.greatest()));
        Value found = null;
        for (; found == null && next.compareTo(greatest) <= 0; next = next.add(BigInteger.ONE)) {
            variables.put(quantifier.variable(), new Int(next));
            if (truth(quantifier.body()) != quantifier.isUniversal()) {
                found = new Int(next);
            }
        }
        variables.remove(quantifier.variable());
        return found;
    }

    @Override
    public Value visitDeclared(Expr.Declared declared) {
        throw new Halt(
                Syntax.quoted(declared) + " has no body, so the run cannot go on",
                "use `verify`, which needs only its contract");
    }
}
