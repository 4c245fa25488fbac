package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.budget.Budget;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;

/** The types and effects of a program. The paper gives no algorithm; this one infers shapes, regions, then effects. */
public final class Typing {
    /** As written, or with a copy of each polymorphic function for each of its types. */
    public final Program program;

    public final Budget budget;
    final Shapes shapes;
    final Region.Supply supply;
    public final TypePrinter printer;
    private final Map<Binder, Signature> signatures = new HashMap<>();
    private final Map<Binder, Set<Integer>> callers = new HashMap<>();

    /** Integers, which are about half of all expressions, are left out. */
    private final IdentityHashMap<Expr, Type> types = new IdentityHashMap<>();

    private final IdentityHashMap<Expr, Event> events = new IdentityHashMap<>();
    private final IdentityHashMap<Expr, Effect> effects = new IdentityHashMap<>();

    /** The functions to visit, by their numbers. */
    private final TreeSet<Integer> waiting = new TreeSet<>();

    private final Map<Binder, Integer> numbers = new HashMap<>();

    /** The predicates that read the model of an abstract type. */
    final Set<Binder> ghosts = new HashSet<>();

    /** Whether some call has lacked an alias that another call of its function has. */
    boolean callsDisagree;

    /**
     * Infers the regions. Throws a {@link Rejection} if there are none that fit. Most programs call each function at one
     * type, and are checked as they stand.
     */
    public static Typing of(Program program, Budget budget) {
        Shapes shapes;
        try {
            shapes = Shapes.infer(program, budget);
        } catch (Rejection withOneTypeEach) {
            shapes = Shapes.infer(Instances.of(program, Instances.Grain.SHAPES, budget), budget);
        }
        Typing typing = new Typing(shapes, budget);
        if (typing.callsDisagree) {
            return new Typing(Shapes.infer(Instances.of(program, Instances.Grain.ALIASES, budget), budget), budget);
        }
        return typing;
    }

    private Typing(Shapes shapes, Budget budget) {
        this.program = shapes.program;
        this.shapes = shapes;
        this.budget = budget;
        this.supply = new Region.Supply(budget);
        this.printer = new TypePrinter();
        program.routines().values().forEach(this::declare);
        untilStable(routine -> Placement.infer(this, routine));
        for (Routine routine : program.routines().values()) {
            if (routine.kind() == Program.Kind.DEFINED) {
                Sharing.declareResult(
                        routine, signature(routine), signature(routine).result());
            }
        }
    }

    /** Infers the effects, and throws a {@link Rejection} if a retired name is used. */
    public void check(Survival.Observer observer) {
        signatures.values().forEach(signature -> signature.absorb(List.of(), budget));
        untilStable(routine -> {
            List<Event> happened = Survival.check(this, routine, observer);

            return !program.isMain(routine) && signature(routine).absorb(happened, budget);
        });
    }

    private void declare(Routine routine) {
        List<Type> parameters = new ArrayList<>();
        for (Binder parameter : routine.parameters()) {
            parameters.add(
                    supply.fresh(shapes.of(parameter), new Region.Origin(parameter, parameters.size(), null, "")));
        }
        int number = signatures.size();
        signatures.put(routine.name(), new Signature(parameters, supply.fresh(shapes.of(routine.result()), null)));
        numbers.put(routine.name(), number);
        Sharing.declare(routine, signature(routine));
        Program.walk(routine.body(), part -> {
            if (part instanceof Expr.Call call) {
                callers.computeIfAbsent(call.function(), name -> new HashSet<>())
                        .add(number);
            }
        });
    }

    /** Visits each function, and again whenever the visit of one that it calls has changed that one's signature. */
    private void untilStable(Predicate<Routine> visit) {
        List<Routine> routines = List.copyOf(program.routines().values());
        waiting.addAll(numbers.values());
        for (Integer next = waiting.pollFirst(); next != null; next = waiting.pollFirst()) {
            if (visit.test(routines.get(next))) {
                waiting.addAll(callers.getOrDefault(routines.get(next).name(), Set.of()));
            }
        }
    }

    /** For a function whose parameters have changed. */
    void revisit(Routine routine) {
        waiting.add(requireNonNull(numbers.get(routine.name())));
        waiting.addAll(callers.getOrDefault(routine.name(), Set.of()));
    }

    public Signature signature(Routine routine) {
        return requireNonNull(signatures.get(routine.name()));
    }

    void put(Expr expr, Type type) {
        if (type != Type.Scalar.INT) {
            types.put(expr, type);
        }
    }

    void put(Event event) {
        events.put(event.cause(), event);
    }

    public Type type(Expr expr) {
        return types.getOrDefault(expr, Type.Scalar.INT).find();
    }

    public Region region(Expr expr) {
        return (Region) type(expr);
    }

    public @Nullable Event event(Expr expr) {
        return events.get(expr);
    }

    /** The union of all that happens in an expression of a program that has been checked. */
    public Effect effect(Expr expr) {
        Effect effect = effects.get(expr);
        if (effect == null) {
            List<Effect> parts = new ArrayList<>();
            expr.parts().forEach(part -> parts.add(effect(part)));
            Event own = event(expr);
            parts.add(own == null ? Effect.PURE : own.effect());
            effect = Effect.union(parts, budget);
            effects.put(expr, effect);
        }
        return effect;
    }
}
