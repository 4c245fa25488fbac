package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.smt.Expr;
import sepl.smt.Solver;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Int;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Allocate;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Bind;
import sepl.ufrl.verify.Command.Branch;
import sepl.ufrl.verify.Command.Check;
import sepl.ufrl.verify.Command.Forget;
import sepl.ufrl.verify.Command.Havoc;
import sepl.ufrl.verify.Command.Mark;
import sepl.ufrl.verify.Command.Write;

/**
 * Runs commands on a real heap, taking each choice from the solver's model. The evaluator judges every assumption and
 * claim, so nothing that the bounds of the search have invented gets through.
 */
final class Replay {
    private record Identity(ClassType type, BigInteger number) {}

    private final Meaning meaning;
    private final Execution execution;
    private final SmallHeaps world;
    private final Solver solver;
    private final Map<Identity, Instance> objects = new LinkedHashMap<>();
    private final Map<Var, Value> store = new LinkedHashMap<>();
    private final Map<Integer, Heap> saved = new HashMap<>();
    private final List<String> leaps = new ArrayList<>();
    private Heap heap = new Heap();
    private int locations;
    private @Nullable Snapshot start;
    private @Nullable Countermodel found;

    private Replay(Meaning meaning, Execution execution, SmallHeaps world, Solver solver) {
        this.meaning = meaning;
        this.execution = execution;
        this.world = world;
        this.solver = solver;
    }

    /** Null if the solver's model is no real countermodel. */
    static @Nullable Countermodel of(
            List<Command> commands, Meaning meaning, Execution execution, SmallHeaps world, Solver solver) {
        Replay replay = new Replay(meaning, execution, world, solver);
        try {
            replay.run(commands);
        } catch (Undecided undecided) {
            return null;
        }
        return replay.found;
    }

    private Evaluator evaluator() {
        return new Evaluator(heap, saved, meaning.budget(), null);
    }

    /** False if the run ends here. */
    private boolean run(List<Command> commands) {
        return commands.stream().allMatch(this::step);
    }

    private boolean step(Command command) {
        if (command instanceof Assume assume) {
            return evaluator().holds(assume.fact(), store);
        }
        if (command instanceof Check check) {
            return check(check);
        }
        if (command instanceof Branch branch) {
            return run(evaluator().holds(branch.guard(), store) ? branch.then() : branch.otherwise());
        }
        if (command instanceof Bind bind) {
            return set(bind.variable(), evaluator().value(bind.value(), store));
        }
        if (command instanceof Write write) {
            Value value = evaluator().value(write.value(), store);
            if (value == null || !(evaluator().value(write.object(), store) instanceof Instance object)) {
                return false;
            }
            heap.set(object, write.field(), value);
        } else if (command instanceof Mark mark) {
            saved.put(mark.label(), heap.copy());
            if (mark.label() == Old.ENTRY && !(store.isEmpty() && heap.objects().isEmpty())) {
                start = Snapshot.of(store, heap);
            }
        } else if (command instanceof Forget forget) {
            forget.variables().forEach(store::remove);
        } else {
            return choose(command);
        }
        return true;
    }

    private boolean set(Var variable, @Nullable Value value) {
        if (value != null) {
            store.put(variable, value);
        }
        return value != null && heap.has(value);
    }

    private boolean check(Check check) {
        Evaluator evaluator = evaluator();
        if (evaluator.holds(check.claim(), store)) {
            return true;
        }
        Snapshot end = Snapshot.of(store, heap).blaming(check.claim(), evaluator, store);
        List<Prose> values = new ArrayList<>();
        Term claim = check.claim();
        for (Term side : claim instanceof Apply apply
                        && apply.op().opposite() != null
                        && check.obligation().kind() != Obligation.Kind.SAFETY
                ? claim.parts()
                : List.<Term>of()) {
            Value value = evaluator.value(side, store);
            boolean plain = !Terms.any(
                    side,
                    part -> part.is(Op.IF) || (part instanceof Var variable && variable.role() == Var.Role.TEMPORARY));
            if (plain && !Terms.free(side).isEmpty()) {
                values.add(Prose.of(
                        Printer.of(side), value == null ? " has no value" : Prose.of(" is ", end.write(value))));
            }
        }
        found = new Countermodel(
                check.obligation(),
                start == null || isUnchanged(start) ? null : start,
                end,
                List.copyOf(leaps),
                values);
        return false;
    }

    private boolean isUnchanged(Snapshot since) {
        return since.store().entrySet().stream()
                        .allMatch(entry -> entry.getValue().equals(store.get(entry.getKey())))
                && since.heap().objects().equals(heap.objects())
                && heap.objects().stream()
                        .allMatch(object -> object.type().fields().stream()
                                .allMatch(field -> Objects.equals(
                                        heap.get(object, field), since.heap().get(object, field))));
    }

    private boolean choose(Command command) {
        Scene scene = requireNonNull(execution.choices.get(command));
        Map<Var, Expr> chosen = requireNonNull(execution.chosen.get(command));
        if (command instanceof Allocate allocate) {
            if (!(read(allocate.type(), requireNonNull(chosen.get(allocate.variable()))) instanceof Instance object)
                    || heap.has(object)) {
                return false;
            }
            heap.add(object);
            return set(allocate.variable(), object);
        }
        BitSet open = new BitSet();
        Collection<ClassType> classes = meaning.program().classes();
        if (command instanceof Havoc havoc) {
            BitSet region = evaluator().region(havoc.region(), store);
            if (region == null) {
                return false;
            }
            open.or(region);
            classes = havoc.classes();
            leaps.add(havoc.cause());
        } else {
            heap = new Heap();
        }
        chosen.forEach((variable, value) -> read(variable.type(), value));
        for (ClassType type : classes) {
            for (int number = 1; number <= world.size(type); number++) {
                if (ask(scene.has(type, Expr.number(number))).is("true")
                        && read(type, Expr.number(number)) instanceof Instance object
                        && !heap.has(object)) {
                    heap.add(object);
                    type.fields().forEach(field -> open.set(object.location(field)));
                }
            }
        }
        return fill(open, scene)
                && chosen.entrySet().stream()
                        .allMatch(
                                entry -> set(entry.getKey(), read(entry.getKey().type(), entry.getValue())));
    }

    /** Takes the values of these locations from the model. False if that leaves the heap not closed. */
    private boolean fill(BitSet open, Scene scene) {
        for (Map.Entry<Identity, Instance> entry : List.copyOf(objects.entrySet())) {
            Instance object = entry.getValue();
            for (Field field : object.type().fields()) {
                if (open.get(object.location(field))) {
                    Value value = read(field.type(), scene.read(field, Expr.number(entry.getKey().number)));
                    if (!heap.has(value) || !heap.has(object)) {
                        return false;
                    }
                    heap.set(object, field, value);
                }
            }
        }
        return true;
    }

    private Expr ask(Expr question) {
        return question.isNumber() ? question : solver.values(List.of(question)).get(0);
    }

    private Value read(Type type, Expr expr) {
        if (type instanceof ClassType owner) {
            BigInteger number = ask(expr).integer();
            return number.signum() == 0
                    ? Constant.NULL
                    : objects.computeIfAbsent(new Identity(owner, number), key -> {
                        locations += owner.fields().size() + 1;
                        return new Instance(
                                owner,
                                objects.size() + 1,
                                locations - owner.fields().size());
                    });
        }
        if (type instanceof SeqOf seq) {
            return new Items(elements(expr).stream()
                    .map(element -> read(seq.element(), element))
                    .toList());
        }
        if (type instanceof MapOf map) {
            Map<Value, Value> entries = new LinkedHashMap<>();
            elements(Expr.apply("mp.keys", expr)).stream()
                    .filter(key -> ask(Expr.apply("mp.has", expr, key)).is("true"))
                    .forEach(key ->
                            entries.put(read(map.key(), key), read(map.value(), Expr.apply("mp.at", expr, key))));
            return new Entries(entries);
        }
        return type == Type.Basic.REGION
                ? region(Encoder.stored(expr))
                : type == Type.Basic.BOOL
                        ? Value.of(ask(expr).is("true"))
                        : new Int(ask(expr).integer());
    }

    private List<Expr> elements(Expr sequence) {
        int size = ask(Expr.apply("sq.size", sequence))
                .integer()
                .min(BigInteger.valueOf(world.capacity()))
                .intValue();
        return IntStream.range(0, size)
                .mapToObj(index -> Expr.apply("sq.at", sequence, Expr.number(index)))
                .toList();
    }

    private Value region(Region region) {
        BitSet set = new BitSet();
        for (Field field : meaning.program().fields()) {
            for (int number = 1; number <= world.size(field.owner()); number++) {
                if (ask(region.has(field, Expr.number(number))).is("true")
                        && read(field.owner(), Expr.number(number)) instanceof Instance object) {
                    set.set(object.location(field));
                }
            }
        }
        return new Locations(set);
    }
}
