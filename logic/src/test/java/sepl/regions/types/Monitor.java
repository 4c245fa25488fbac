package sepl.regions.types;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import sepl.block.Binder;
import sepl.regions.run.Interpreter;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Value;
import sepl.regions.syntax.Value.Location;
import sepl.regions.types.Holders.Holder;

/** Holds a run to the paper's Theorem 1 and Lemma 4, after every line, in every call. */
final class Monitor implements Survival.Observer, Interpreter.Observer {
    /** The variables that may be used before a line, and after it. */
    private record Usable(Map<Binder, Type> before, Map<Binder, Type> after) {}

    private record Snapshot(Location location, Map<String, Value> fields) {}

    private final Typing typing;
    private final IdentityHashMap<Expr.Line, Usable> lines = new IdentityHashMap<>();
    private final Deque<Map<Region, Snapshot>> unfinished = new ArrayDeque<>();

    Monitor(Typing typing) {
        this.typing = typing;
    }

    @Override
    public void after(Expr.Line line, List<Holder> scope, List<Holder> retired) {
        Usable usable = new Usable(new HashMap<>(), new HashMap<>());
        for (Holder holder : scope) {
            if (holder.retiredBy() == null) {
                usable.after.put(holder.name, holder.type);
            }
            if (holder.name != line.name() && (holder.retiredBy() == null || retired.contains(holder))) {
                usable.before.put(holder.name, holder.type);
            }
        }
        lines.put(line, usable);
        if (line.value() instanceof Expr.While loop) {
            // What a loop retires is out of use from the start of its second round.
            Program.walk(loop, part -> {
                if (part instanceof Expr.Sequence inner) {
                    inner.lines().stream()
                            .map(lines::get)
                            .forEach(each -> retired.forEach(holder -> {
                                each.before.remove(holder.name);
                                each.after.remove(holder.name);
                            }));
                }
            });
        }
    }

    @Override
    public void before(Expr.Line line, Map<Binder, Value> variables) {
        Map<Region, Snapshot> snapshots = new HashMap<>();
        Map<Region, Location> places = new HashMap<>();
        lines.get(line).before.forEach((name, type) -> walk(type, variables.get(name), places));
        places.forEach(
                (region, location) -> snapshots.put(region, new Snapshot(location, Map.copyOf(location.fields))));
        unfinished.push(snapshots);
    }

    @Override
    public void after(Expr.Line line, Map<Binder, Value> variables) {
        Map<Region, Location> places = new HashMap<>();
        lines.get(line).after.forEach((name, type) -> walk(type, variables.get(name), places));
        require(new HashSet<>(places.values()).size() == places.size(), "two regions have one location", line);
        Effect effect = typing.effect(line.value());
        unfinished
                .pop()
                .forEach((region, old) -> require(
                        effect.writes().contains(region)
                                || !effect.spares(region)
                                || old.location.fields.equals(old.fields),
                        "a surviving record changed outside the write effect",
                        line));
    }

    private static void require(boolean holds, String failure, Expr.Line line) {
        if (!holds) {
            throw new AssertionError(failure + " after " + line.span().text());
        }
    }

    private static void walk(Type type, Value value, Map<Region, Location> places) {
        if (!(type instanceof Region region)) {
            return;
        }
        Location location = (Location) value;
        Location known = places.putIfAbsent(region, location);
        if (known != null && known != location) {
            throw new AssertionError("one region has two locations");
        }
        region.fields().forEach((field, inner) -> {
            Value content = location.fields.get(field);
            if (content == null || (inner == Type.Scalar.BOOL) != (content instanceof Value.Bool)) {
                throw new AssertionError("the field " + field + " does not have its type");
            }
            walk(inner, content, places);
        });
    }
}
