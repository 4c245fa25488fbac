package sepl.sl.shape.present;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Prose;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.shape.domain.Numbers;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Slot;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.domain.Web;
import sepl.sl.syntax.ast.Kind;
import sepl.text.Spelling;

/**
 * Decides whether a model is among the states of a graph (Sims 2007, section 3.4), by a search for the values of its
 * nodes. It reads the graph alone. Its goals and choices are on the heap, so a list may be of any length.
 */
final class Membership {
    /** What is left to do. A goal tells whether the search can go on. */
    private record Goals(BooleanSupplier first, @Nullable Goals rest) {}

    private record Choice(
            Iterator<BooleanSupplier> others, @Nullable Goals goals, int trail) {}

    /** The least and the greatest integer that a node has. */
    private record Range(BigInteger least, BigInteger most) {}

    /** The cells of one summary node or single cell. The key is empty for a single cell. */
    record Home(int owner, String key) {}

    private final ShapeGraph graph;
    private final NodeNames names;
    private final Model model;
    private final ModelPrinter printer;
    private final Budget budget;

    private final Map<Integer, Optional<Value>> values = new HashMap<>();
    private final Map<Integer, Range> ranges = new HashMap<>();
    private final @Nullable Home[] homes;
    private final int[] counts;
    private final Map<Integer, BitSet> walks = new HashMap<>();
    private final Deque<Choice> choices = new ArrayDeque<>();
    private final Deque<Runnable> trail = new ArrayDeque<>();
    private @Nullable Goals goals;

    private int progress;
    private int furthest = -1;
    private Supplier<Prose> misfit = Prose::of;

    Membership(ShapeGraph graph, NodeNames names, Model model, Budget budget) {
        this.graph = graph;
        this.names = names;
        this.model = model;
        this.printer = new ModelPrinter(model);
        this.budget = budget;
        this.homes = new Home[model.locations()];
        this.counts = new int[graph.nodes()];
    }

    boolean holds() {
        push(this::finish);
        push(() -> graph.stack.entrySet().stream()
                .allMatch(entry -> bind(
                        entry.getValue(),
                        model.stack().get(entry.getKey()),
                        () -> Prose.of(NodeNames.variable(entry.getKey())))));
        while (goals != null) {
            budget.poll();
            BooleanSupplier goal = goals.first;
            goals = goals.rest;
            if (!goal.getAsBoolean() && !backtrack()) {
                return false;
            }
        }
        return true;
    }

    /** After a failure: what did not fit, in the attempt that got furthest. */
    Prose misfit() {
        return misfit.get();
    }

    /** After a success: where the cell at a location belongs, or null if it is beyond the graph's nodes. */
    @Nullable
    Home home(int location) {
        return homes[location];
    }

    /** After a success: the cells of the web at a node. */
    List<Integer> walked(int node) {
        return walks.getOrDefault(node, new BitSet()).stream().boxed().toList();
    }

    private void push(BooleanSupplier goal) {
        goals = new Goals(goal, goals);
    }

    private boolean choose(Iterator<BooleanSupplier> ways) {
        push(ways.next());
        if (ways.hasNext()) {
            choices.push(new Choice(ways, requireNonNull(goals).rest, trail.size()));
        }
        return true;
    }

    private boolean backtrack() {
        Choice choice = choices.poll();
        if (choice == null) {
            return false;
        }
        while (trail.size() > choice.trail) {
            trail.pop().run();
        }
        goals = choice.goals;
        return choose(choice.others);
    }

    private void undoably(Runnable undo) {
        if (!choices.isEmpty()) {
            trail.push(undo);
        }
    }

    private boolean fail(Supplier<Prose> reason) {
        if (progress > furthest) {
            furthest = progress;
            misfit = reason;
        }
        return false;
    }

    private Prose is(Supplier<Prose> place, @Nullable Value value) {
        boolean dangles = ValueSet.of(value, model).equals(ValueSet.DANGLING);
        if (value == null) {
            return Prose.of(place.get(), " has no value");
        }
        return Prose.of(place.get(), " is ", printer.value(value), dangles ? ", which has no cell" : "");
    }

    private Supplier<Prose> field(int location, int field) {
        return () -> Prose.of("field ", names.fields.name(field), " of ", printer.location(location));
    }

    private boolean isIn(@Nullable Value value, ValueSet allowed, int number) {
        return ValueSet.of(value, model).within(allowed)
                && (value == null
                        || value.kind() != Kind.INT
                        || (isAtMost(value.integer(), graph.numbers.bound(number, Numbers.ZERO))
                                && isAtMost(value.integer().negate(), graph.numbers.bound(Numbers.ZERO, number))));
    }

    private static boolean isAtMost(BigInteger value, long bound) {
        return bound == Numbers.UNBOUNDED || value.compareTo(BigInteger.valueOf(bound)) <= 0;
    }

    private boolean canBe(int node, @Nullable Value value) {
        Optional<Value> known = values.get(node);
        return known == null ? isIn(value, graph.values(node), node) : known.equals(Optional.ofNullable(value));
    }

    private boolean bind(int node, @Nullable Value value, Supplier<Prose> place) {
        boolean known = values.containsKey(node) && !ShapeGraph.isConstant(node);
        if (!canBe(node, value)) {
            return fail(() -> known
                    ? Prose.of(is(place, value), ", but must be the same as ", names.label(node))
                    : Prose.of(is(place, value), ", where the graph has ", names.phrases.value(node)));
        }
        if (known || ShapeGraph.isConstant(node)) {
            return true;
        }
        values.put(node, Optional.ofNullable(value));
        progress++;
        undoably(() -> {
            values.remove(node);
            progress--;
        });
        note(node, value);
        if (!(graph.owns(node) && value instanceof Location at)) {
            return true;
        }
        push(() -> graph.cells.containsKey(node)
                ? single(node, at.id())
                : enter(node, graph.summary(node).entry(), at.id()));
        return claim(at.id(), node, place);
    }

    private void note(int node, @Nullable Value value) {
        if (value != null && value.kind() == Kind.INT && graph.numbers.tracks(node)) {
            Range old = ranges.get(node);
            BigInteger integer = value.integer();
            Range seen = old == null ? new Range(integer, integer) : old;
            ranges.put(node, new Range(seen.least.min(integer), seen.most.max(integer)));
            undoably(() -> ranges.compute(node, (key, now) -> old));
        }
    }

    private boolean claim(int location, int owner, Supplier<Prose> place) {
        Home taken = homes[location];
        if (taken != null) {
            return fail(() -> Prose.of(
                    place.get(),
                    " leads to ",
                    printer.location(location),
                    ", which is in ",
                    names.letter(taken.owner),
                    taken.owner == owner
                            ? " already: its edges make no cycle and share no cell"
                            : ", and so cannot be in " + names.letter(owner)));
        }
        homes[location] = new Home(owner, "");
        counts[owner]++;
        progress++;
        undoably(() -> {
            homes[location] = null;
            counts[owner]--;
            progress--;
        });
        return true;
    }

    private boolean single(int node, int location) {
        Value[] cell = requireNonNull(model.cell(location));
        return IntStream.range(0, cell.length)
                .allMatch(i -> bind(graph.cell(node).get(i), cell[i], field(location, i)));
    }

    /** The cell, which the summary has claimed, is in one of these parts. */
    private boolean enter(int root, Set<String> keys, int location) {
        Value[] cell = requireNonNull(model.cell(location));
        List<BooleanSupplier> ways = new ArrayList<>();
        for (String key : keys) {
            List<Slot> slots = graph.summary(root).part(key);
            if (keys.size() == 1
                    || IntStream.range(0, cell.length)
                            .allMatch(
                                    i -> !ways(root, slots.get(i), location, i).isEmpty())) {
                ways.add(() -> take(root, key, location));
            }
        }
        return ways.isEmpty() ? take(root, keys.iterator().next(), location) : choose(ways.iterator());
    }

    private boolean take(int root, String key, int location) {
        homes[location] = new Home(root, key);
        List<Slot> slots = graph.summary(root).part(key);
        for (int i = slots.size() - 1; i >= 0; i--) {
            int field = i;
            push(() -> {
                List<BooleanSupplier> ways = ways(root, slots.get(field), location, field);
                return ways.isEmpty()
                        ? fail(() -> Prose.of(
                                is(field(location, field), requireNonNull(model.cell(location))[field]),
                                ", where the cells of " + names.letter(root, key) + " have ",
                                names.phrases.slot(root, slots.get(field))))
                        : choose(ways.iterator());
            });
        }
        return true;
    }

    private List<BooleanSupplier> ways(int root, Slot slot, int location, int field) {
        Value value = requireNonNull(model.cell(location))[field];
        List<BooleanSupplier> ways = new ArrayList<>(2);
        for (int node : graph.summary(root).targets(slot)) {
            if (canBe(node, value)) {
                ways.add(() -> bind(node, value, field(location, field)));
            }
        }
        boolean mayEnter = !slot.inner().isEmpty() && ValueSet.of(value, model).equals(ValueSet.CELL);
        if (mayEnter && value instanceof Location next && (ways.isEmpty() || homes[next.id()] == null)) {
            ways.add(() -> claim(next.id(), root, field(location, field)) && enter(root, slot.inner(), next.id()));
        }
        if (isIn(value, slot.values(), slot.number())) {
            ways.add(() -> {
                note(slot.number(), value);
                return true;
            });
        }
        return ways;
    }

    /** Finds cells for the owners to which no variable has led, and then checks the other components. */
    private boolean finish() {
        for (int owner : graph.owners()) {
            if (!values.containsKey(owner)) {
                push(this::finish);
                return choose(Stream.<Value>concat(
                                IntStream.range(0, homes.length)
                                        .filter(at -> model.cell(at) != null)
                                        .mapToObj(Location::new),
                                Stream.of(Value.Simple.NIL))
                        .<BooleanSupplier>map(value -> () -> value.kind() == Kind.LOC || canBe(owner, value)
                                ? bind(owner, value, () -> Prose.of(names.letter(owner)))
                                : fail(() -> Prose.of("no cell is left for " + names.letter(owner))))
                        .iterator());
            }
        }
        progress += graph.nodes();
        boolean fits = isBounded()
                && obeysTable()
                && obeysNumbers()
                && graph.webs.keySet().stream().allMatch(this::obeysWeb);
        progress -= graph.nodes();
        return fits;
    }

    private boolean isBounded() {
        int left = graph.open ? 0 : model.size() - Arrays.stream(counts).sum();
        if (left == 0) {
            return true;
        }
        int first = progress <= furthest
                ? 0
                : IntStream.range(0, homes.length)
                        .filter(at -> homes[at] == null && model.cell(at) != null)
                        .findFirst()
                        .orElse(0);
        return fail(() -> Prose.of(
                "no node stands for the cell at ",
                printer.location(first),
                left > 1 ? ", or for " + Spelling.count(left - 1, "other") : ""));
    }

    /** A node that nothing holds is a literal, or is free to be whatever suits. */
    private @Nullable Value valueOf(int node) {
        Optional<Value> known = values.get(node);
        if (known != null) {
            return known.orElse(new Location(-1));
        }
        return graph.literal(node);
    }

    private boolean obeysTable() {
        for (ShapeGraph.Pair pair : graph.apart) {
            Value value = valueOf(pair.first());
            if (value != null && value.equals(valueOf(pair.second()))) {
                return fail(
                        () -> Prose.of(names.label(pair.first()), " must differ from ", names.label(pair.second())));
            }
        }
        for (int root : graph.summaries.keySet()) {
            for (int node : graph.summary(root).apart()) {
                Home home = valueOf(node) instanceof Location at && at.id() >= 0 ? homes[at.id()] : null;
                if (home != null && home.owner == root) {
                    return fail(() ->
                            Prose.of(names.label(node), " must not be one of the cells of " + names.letter(root)));
                }
            }
        }
        return true;
    }

    private boolean obeysNumbers() {
        NavigableMap<Integer, Range> all = new TreeMap<>(ranges);
        all.put(Numbers.ZERO, new Range(BigInteger.ZERO, BigInteger.ZERO));
        graph.summaries.forEach((root, summary) ->
                all.put(summary.size(), new Range(BigInteger.valueOf(counts[root]), BigInteger.valueOf(counts[root]))));
        for (Map.Entry<Integer, Range> a : all.entrySet()) {
            for (Map.Entry<Integer, Range> b : all.entrySet()) {
                BigInteger most = a.getValue().most;
                BigInteger least = b.getValue().least;
                if (!isAtMost(most.subtract(least), graph.numbers.bound(a.getKey(), b.getKey()))) {
                    return fail(() -> names.facts.broken(a.getKey(), most, b.getKey(), least));
                }
            }
        }
        return true;
    }

    private boolean obeysWeb(int node) {
        Web web = requireNonNull(graph.webs.get(node));
        BitSet seen = new BitSet();
        walks.put(node, seen);
        Deque<Value> waiting = new ArrayDeque<>(Stream.ofNullable(valueOf(node)).toList());
        while (!waiting.isEmpty()) {
            budget.poll();
            if (waiting.pop() instanceof Location at && at.id() >= 0 && !seen.get(at.id())) {
                seen.set(at.id());
                Value[] cell = requireNonNull(model.cell(at.id()));
                for (int i = 0; i < cell.length; i++) {
                    int field = i;
                    if (!ValueSet.of(cell[i], model).within(web.fields().get(i))) {
                        return fail(() -> Prose.of(
                                is(field(at.id(), field), cell[field]),
                                ", where the cells of " + names.webLetter(node) + " have ",
                                names.phrases.values(web.fields().get(field), Numbers.UNKNOWN)));
                    }
                    if (web.links().contains(i)) {
                        waiting.add(cell[i]);
                    }
                }
            }
        }
        return true;
    }
}
