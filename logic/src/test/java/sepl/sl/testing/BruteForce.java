package sepl.sl.testing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/**
 * Fig. 2.2 of Sims (2007), read as directly as a finite machine can. It shares no code with the evaluator.
 *
 * <p>A quantifier ranges over the values in the state and the formula, one other value of each kind, and if asked a
 * range of integers around those. A wand ranges over the extensions up to a given size.
 */
public final class BruteForce implements FormulaVisitor<Boolean, BruteForce.Point> {
    /** A stack and a heap. */
    public record World(Map<String, Value> stack, Map<Location, List<Value>> heap) {
        public static World of(Model model) {
            Map<Location, List<Value>> heap = new HashMap<>();
            for (int id = 0; id < model.locations(); id++) {
                if (model.cell(id) != null) {
                    heap.put(new Location(id), List.of(model.cell(id)));
                }
            }
            return new World(Map.copyOf(model.stack()), heap);
        }

        public Model model(int fields) {
            State state = new State(fields);
            int last = values().stream()
                    .mapToInt(value -> value instanceof Location at ? at.id() : -1)
                    .max()
                    .orElse(-1);
            for (int id = 0; id <= last; id++) {
                state.newLocation();
            }
            state.stack().putAll(new TreeMap<>(stack));
            heap.forEach((location, cell) -> state.put(location, cell.toArray(new Value[0])));
            return state.model();
        }

        public World with(String variable, Value value) {
            Map<String, Value> changed = new HashMap<>(stack);
            changed.put(variable, value);
            return new World(changed, heap);
        }

        /** With null the cell is taken away. */
        public World with(Location location, List<Value> cell) {
            Map<Location, List<Value>> changed = new HashMap<>(heap);
            changed.compute(location, (key, old) -> cell);
            return new World(stack, changed);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof World world && stack.equals(world.stack) && heap.equals(world.heap);
        }

        /** A map's own hash is a plain sum, on which states that only exchange values collide. */
        @Override
        public int hashCode() {
            int hash = 0;
            for (Map<?, ?> map : List.of(stack, heap)) {
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    Object value = entry.getValue();
                    long code =
                            31L * value.hashCode() + value.getClass().getName().length();
                    hash += Long.hashCode((code + 1021L * entry.getKey().hashCode()) * 0x9E3779B97F4A7C15L);
                }
            }
            return hash;
        }

        public Set<Value> values() {
            Set<Value> values = new HashSet<>(stack.values());
            values.addAll(heap.keySet());
            heap.values().forEach(values::addAll);
            return values;
        }
    }

    /** A state, and the meaning of each recursion variable and of each predicate being solved. */
    public record Point(World world, Map<Object, Function<World, Boolean>> meanings) {
        Point at(World other) {
            return new Point(other, meanings);
        }
    }

    /** The question would take too long. */
    public static final class TooHard extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private static final int MOST_STEPS = 150_000;

    private final int fields;
    private final int addedCells;
    private final boolean integerRange;
    private final Set<Value> constants = new HashSet<>(List.<Value>of(Simple.NIL, Simple.TRUE, Simple.FALSE));
    private int steps;

    public BruteForce(int fields, int addedCells, boolean integerRange) {
        this.fields = fields;
        this.addedCells = addedCells;
        this.integerRange = integerRange;
        constants.addAll(List.of(new Small(0), new Small(1), new Small(2), new Atom("red")));
    }

    /** The formula may name no constants but 0, 1, 2, {@code 'red}, nil and the truth values. */
    public boolean holds(World world, Formula formula) {
        steps = 0;
        return holds(formula, new Point(world, Map.of()));
    }

    private boolean holds(Formula formula, Point point) {
        if (++steps > MOST_STEPS) {
            throw new TooHard();
        }
        return formula.accept(this, point);
    }

    public static Value value(Term term, World world) {
        if (term instanceof Variable variable) {
            return world.stack.get(variable.name());
        }
        List<Value> operands = new ArrayList<>();
        term.operands().forEach(operand -> operands.add(value(operand, world)));
        if (operands.contains(null)) {
            return null;
        }
        if (term instanceof Read read) {
            List<Value> cell = world.heap.get(operands.get(0));
            return cell == null ? null : cell.get(read.field());
        }
        if (term instanceof Binary binary) {
            return apply(binary.operator(), operands.get(0), operands.get(1));
        }
        if (term instanceof Minus) {
            return apply(Operator.MINUS, new Small(0), operands.get(0));
        }
        if (term instanceof Complement) {
            return operands.get(0).kind() == Kind.BOOL ? Value.of(operands.get(0) == Simple.FALSE) : null;
        }
        return Value.of(term);
    }

    private static Value apply(Operator operator, Value left, Value right) {
        if (operator == Operator.EQUAL || operator == Operator.UNEQUAL) {
            return Value.of(left.equals(right) == (operator == Operator.EQUAL));
        }
        if (operator == Operator.AND || operator == Operator.OR) {
            boolean a = left == Simple.TRUE;
            boolean b = right == Simple.TRUE;
            return left.kind() == Kind.BOOL && right.kind() == Kind.BOOL
                    ? Value.of(operator == Operator.AND ? a && b : a || b)
                    : null;
        }
        return left instanceof Small a && right instanceof Small b ? apply(operator, a.value(), b.value()) : null;
    }

    private static Value apply(Operator operator, long a, long b) {
        if (Math.abs(a) > Integer.MAX_VALUE || Math.abs(b) > Integer.MAX_VALUE) {
            throw new TooHard();
        }
        return switch (operator) {
            case PLUS -> new Small(a + b);
            case MINUS -> new Small(a - b);
            case TIMES -> new Small(a * b);
            case DIVIDE -> b == 0 ? null : new Small(Long.signum(b) * Math.floorDiv(a, Math.abs(b)));
            case REMAINDER -> b == 0 ? null : new Small(Math.floorMod(a, Math.abs(b)));
            case LESS -> Value.of(a < b);
            case AT_MOST -> Value.of(a <= b);
            case GREATER -> Value.of(a > b);
            default -> Value.of(a >= b);
        };
    }

    /** The values that a quantifier ranges over. */
    public List<Value> universe(World world) {
        Set<Value> values = world.values();
        values.addAll(constants);
        if (integerRange) {
            long reach = 5
                    + 2
                            * values.stream()
                                    .mapToLong(value -> value instanceof Small n ? Math.abs(n.value()) : 0)
                                    .max()
                                    .orElse(0);
            if (reach > MOST_STEPS) {
                throw new TooHard();
            }
            steps += (int) reach;
            LongStream.rangeClosed(-reach, reach).forEach(n -> values.add(new Small(n)));
        }
        for (IntFunction<Value> kind : List.<IntFunction<Value>>of(Location::new, Small::new, n -> new Atom("a" + n))) {
            values.add(IntStream.iterate(0, n -> n + 1)
                    .mapToObj(kind)
                    .filter(value -> !values.contains(value))
                    .findFirst()
                    .orElseThrow());
        }
        return values.stream()
                .sorted(Comparator.comparing(Value::kind)
                        .thenComparing(value ->
                                value instanceof Simple ? value.toString().length() : value.hashCode()))
                .toList();
    }

    @Override
    public Boolean visitConstant(Constant constant, Point point) {
        return constant.value();
    }

    @Override
    public Boolean visitEmp(Emp emp, Point point) {
        return point.world.heap.isEmpty();
    }

    @Override
    public Boolean visitComparison(Comparison comparison, Point point) {
        return value(new Binary(comparison.operator(), comparison.left(), comparison.right()), point.world)
                == Simple.TRUE;
    }

    @Override
    public Boolean visitHasKind(HasKind test, Point point) {
        Value value = value(test.term(), point.world);
        return value != null && value.kind() == test.kind();
    }

    @Override
    public Boolean visitPointsTo(PointsTo cell, Point point) {
        List<Value> contents = point.world.heap.get(value(cell.address(), point.world));
        return contents != null
                && (!cell.exact() || point.world.heap.size() == 1)
                && IntStream.range(0, fields)
                        .allMatch(i -> cell.fields().get(i) instanceof Wildcard
                                || contents.get(i).equals(value(cell.fields().get(i), point.world)));
    }

    @Override
    public Boolean visitSubstitution(Substitution substitution, Point point) {
        Value value = value(substitution.value(), point.world);
        return value != null && holds(substitution.body(), point.at(point.world.with(substitution.variable(), value)));
    }

    @Override
    public Boolean visitNot(Not not, Point point) {
        return !holds(not.body(), point);
    }

    @Override
    public Boolean visitStar(Star star, Point point) {
        Formula rest = Formulas.star(star.parts().subList(1, star.parts().size()));
        List<Location> locations = List.copyOf(point.world.heap.keySet());
        for (int split = 0; split < 1 << locations.size(); split++) {
            World left = new World(point.world.stack, new HashMap<>());
            World right = new World(point.world.stack, new HashMap<>());
            for (int i = 0; i < locations.size(); i++) {
                ((split >> i & 1) == 1 ? left : right)
                        .heap.put(locations.get(i), point.world.heap.get(locations.get(i)));
            }
            if (holds(star.parts().get(0), point.at(left)) && holds(rest, point.at(right))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Boolean visitAnd(And and, Point point) {
        return and.parts().stream().allMatch(part -> holds(part, point));
    }

    @Override
    public Boolean visitOr(Or or, Point point) {
        return or.parts().stream().anyMatch(part -> holds(part, point));
    }

    @Override
    public Boolean visitImplies(Implies implies, Point point) {
        return !holds(implies.left(), point) || holds(implies.right(), point);
    }

    @Override
    public Boolean visitIff(Iff iff, Point point) {
        return holds(iff.left(), point) == holds(iff.right(), point);
    }

    @Override
    public Boolean visitWand(Wand wand, Point point) {
        World world = point.world;
        if (wand.left() instanceof PointsTo cell
                && cell.exact()
                && !cell.fields().contains(Wildcard.ANY)) {
            List<Value> contents = new ArrayList<>();
            cell.fields().forEach(field -> contents.add(value(field, world)));
            return !(value(cell.address(), world) instanceof Location at)
                    || world.heap.containsKey(at)
                    || contents.contains(null)
                    || holds(wand.right(), point.at(world.with(at, contents)));
        }
        int most = wand.left() instanceof PointsTo cell && cell.exact() ? 1 : addedCells;
        return allExtensions(wand, point, new World(world.stack, new HashMap<>()), most);
    }

    private boolean allExtensions(Wand wand, Point point, World added, int more) {
        if (holds(wand.left(), point.at(added)) && !holds(wand.right(), point)) {
            return false;
        }
        int highest = added.heap.keySet().stream().mapToInt(Location::id).max().orElse(-1);
        for (Value value : more == 0 ? List.<Value>of() : universe(point.world)) {
            if (value instanceof Location at
                    && !point.world.heap.containsKey(at)
                    && (at.id() > highest || !point.world.values().contains(at))) {
                for (List<Value> cell : cells(point.world, at, List.of())) {
                    if (!allExtensions(wand, point.at(point.world.with(at, cell)), added.with(at, cell), more - 1)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    private List<List<Value>> cells(World world, Location at, List<Value> start) {
        if (start.size() == fields) {
            return List.of(start);
        }
        return universe(world.with(at, start)).stream()
                .flatMap(value -> cells(
                        world,
                        at,
                        Stream.concat(start.stream(), Stream.of(value)).toList())
                        .stream())
                .toList();
    }

    @Override
    public Boolean visitExists(Exists exists, Point point) {
        return universe(point.world).stream()
                .anyMatch(value -> holds(exists.body(), point.at(point.world.with(exists.variable(), value))));
    }

    @Override
    public Boolean visitForall(Forall forall, Point point) {
        return universe(point.world).stream()
                .allMatch(value -> holds(forall.body(), point.at(point.world.with(forall.variable(), value))));
    }

    @Override
    public Boolean visitFix(Fix fix, Point point) {
        return iterate(fix.name(), fix.fixpoint(), fix.body(), point);
    }

    /** Kleene's iteration, over the states that it comes to ask about. */
    private boolean iterate(Object name, Fixpoint fixpoint, Formula body, Point point) {
        boolean start = fixpoint == Fixpoint.GREATEST;
        Map<World, Boolean> approximant = new LinkedHashMap<>(Map.of(point.world, start));
        Map<Object, Function<World, Boolean>> meanings = new HashMap<>(point.meanings);
        meanings.put(name, world -> approximant.computeIfAbsent(world, unseen -> start));
        for (Map<World, Boolean> before = Map.of(); !before.equals(approximant); ) {
            before = new LinkedHashMap<>(approximant);
            steps += before.size();
            for (World world : before.keySet()) {
                if (approximant.get(world) == start) {
                    approximant.put(world, holds(body, new Point(world, meanings)));
                }
            }
        }
        return approximant.get(point.world);
    }

    @Override
    public Boolean visitRecursion(Recursion recursion, Point point) {
        World next = bind(recursion.parameters(), recursion.arguments(), point.world, point.world);
        return next != null && point.meanings.get(recursion.name()).apply(next);
    }

    private static World bind(List<String> parameters, List<Term> arguments, World caller, World start) {
        World next = start;
        for (int i = 0; i < parameters.size() && next != null; i++) {
            Value value = value(arguments.get(i), caller);
            next = value == null ? null : next.with(parameters.get(i), value);
        }
        return next;
    }

    @Override
    public Boolean visitCall(Call call, Point point) {
        Predicate predicate = call.predicate();
        World inside =
                bind(predicate.parameters(), call.arguments(), point.world, new World(Map.of(), point.world.heap));
        if (inside == null) {
            return false;
        }
        Function<World, Boolean> meaning = point.meanings.get(predicate);
        return meaning == null
                ? iterate(predicate, predicate.fixpoint(), predicate.body(), point.at(inside))
                : meaning.apply(inside);
    }

    @Override
    public Boolean visitNamed(Named named, Point point) {
        return holds(named.body(), point);
    }
}
