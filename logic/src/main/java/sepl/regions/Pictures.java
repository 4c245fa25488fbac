package sepl.regions;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Sketch;
import sepl.block.Sketch.Box;
import sepl.block.Sketch.Part;
import sepl.document.Block;
import sepl.document.Glyph.Role;
import sepl.document.Graph.Mark;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.regions.Holders.Holder;
import sepl.regions.Value.Location;

/** Draws the regions of the names in scope, and the records of a run. */
final class Pictures {
    /** A variable at one moment of the check. */
    record Name(Binder binder, Type type, boolean retired) {}

    /** The latest names in scope, and the number of those before them. */
    record Scope(List<Name> names, int earlier) {}

    private Pictures() {}

    /** One holder may be given that must be among them. */
    static Scope names(List<Holder> scope, @Nullable Holder wanted) {
        int earlier = Math.max(0, scope.size() - Sketch.MOST_NAMES);
        List<Holder> shown = new ArrayList<>(scope.subList(earlier, scope.size()));
        if (wanted != null && wanted.name != null && !shown.contains(wanted)) {
            shown.set(0, wanted);
        }
        return new Scope(
                shown.stream()
                        .map(holder ->
                                new Name(Objects.requireNonNull(holder.name), holder.type, holder.retiredBy != null))
                        .toList(),
                earlier);
    }

    /** A region is grey if only retired names lead to it. Those that the effect writes are marked. */
    static Block.Picture ofRegions(Scope scope, TypePrinter printer, Effect effect) {
        Set<Region> live = new HashSet<>();
        scope.names.stream().filter(name -> !name.retired).forEach(name -> Region.collect(name.type, live));
        Sketch<Region> sketch = new Sketch<>(region -> {
            List<Part<Region>> parts = new ArrayList<>();
            region.fields()
                    .forEach((field, type) -> parts.add(
                            type instanceof Region child
                                    ? new Part<>(label(field), child)
                                    : new Part<>(labelled(field, printer.brief(type)), null)));
            List<Mark> marks = !live.contains(region)
                    ? List.of(Mark.RETIRED)
                    : effect.writes().contains(region) ? List.of(Mark.CHANGED) : List.of();
            return new Box<>(printer.name(region), parts, marks);
        });
        for (Name name : scope.names) {
            if (name.type instanceof Region region) {
                sketch.name(
                        name.binder.name(),
                        new Part<>(Notation.of(), region),
                        name.retired ? List.of(Mark.RETIRED) : List.of());
            }
        }
        sketch.leaveOut(scope.earlier);
        return sketch.picture();
    }

    static Block.Picture ofStore(Map<Binder, Value> variables, Value result) {
        Sketch<Location> sketch = new Sketch<>(location -> {
            List<Part<Location>> parts = new ArrayList<>();
            location.fields.forEach((field, value) -> parts.add(
                    value instanceof Location target
                            ? new Part<>(label(field), target)
                            : new Part<>(labelled(field, value.notation()), null)));
            return new Box<>(location.notation().toString(), parts, List.of());
        });
        int earlier = Math.max(0, variables.size() - Sketch.MOST_NAMES);
        variables.entrySet().stream()
                .skip(earlier)
                .forEach(variable -> sketch.name(
                        variable.getKey().name(),
                        variable.getValue() instanceof Location target
                                ? new Part<>(Notation.of(), target)
                                : new Part<>(variable.getValue().notation(), null),
                        List.of()));
        if (result instanceof Location location) {
            sketch.include(location);
        }
        sketch.leaveOut(earlier);
        return sketch.picture();
    }

    /** The picture, unless it is blank. */
    static List<Block> ifAny(Block.Picture picture) {
        return picture.graphs().get(0).nodes().isEmpty() ? List.of() : List.of(picture);
    }

    private static Notation label(String field) {
        return Notation.word(Role.VARIABLE, field);
    }

    private static Notation labelled(String field, Notation value) {
        return new Notation.Builder()
                .add(label(field))
                .add(Symbol.COLON)
                .space()
                .add(value)
                .build();
    }
}
