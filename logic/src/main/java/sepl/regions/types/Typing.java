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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.budget.Budget;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;

/** The types and effects of a program. The paper gives no algorithm; this one infers shapes, regions, then effects. */
public final class Typing {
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

    /** Infers the regions. Throws a {@link Rejection} if there are none that fit. */
    public Typing(Program program, Budget budget) {
        this.program = program;
        this.budget = budget;
        this.shapes = Shapes.infer(program, budget);
        this.supply = new Region.Supply(budget);
        this.printer = new TypePrinter();
        program.routines().values().forEach(this::declare);
        untilStable(routine -> Placement.infer(this, routine));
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
        TreeSet<Integer> waiting =
                IntStream.range(0, routines.size()).boxed().collect(Collectors.toCollection(TreeSet::new));
        for (Integer next = waiting.pollFirst(); next != null; next = waiting.pollFirst()) {
            if (visit.test(routines.get(next))) {
                waiting.addAll(callers.getOrDefault(routines.get(next).name(), Set.of()));
            }
        }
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
