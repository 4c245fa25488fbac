package sepl.regions.types;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Sketch;
import sepl.block.Sketch.Box;
import sepl.block.Sketch.Part;
import sepl.document.Graph.Mark;
import sepl.document.Notation;
import sepl.regions.types.Holders.Holder;

/** Draws the regions of the names in scope. */
public final class Pictures {
    /** A variable at one moment of the check. */
    record Name(Binder binder, Type type, boolean retired) {}

    /** The latest names in scope, and the number of those before them. */
    public record Scope(List<Name> names, int earlier) {}

    private Pictures() {}

    /** One holder may be given that must be among them. */
    public static Scope names(List<Holder> scope, @Nullable Holder wanted) {
        int earlier = Math.max(0, scope.size() - Sketch.MOST_NAMES);
        List<Holder> shown = new ArrayList<>(scope.subList(earlier, scope.size()));
        if (wanted != null && wanted.name != null && !shown.contains(wanted)) {
            shown.set(0, wanted);
        }
        return new Scope(
                shown.stream()
                        .map(holder ->
                                new Name(Objects.requireNonNull(holder.name), holder.type, holder.retiredBy() != null))
                        .toList(),
                earlier);
    }

    /** A region is grey if only retired names lead to it. Those that the effect writes are marked. */
    public static Sketch<Region> of(Scope scope, TypePrinter printer, Effect effect) {
        Set<Region> live = new HashSet<>();
        scope.names.stream().filter(name -> !name.retired).forEach(name -> Region.collect(name.type, live));
        Sketch<Region> sketch = new Sketch<>(region -> {
            List<Mark> marks = List.of();
            if (!live.contains(region)) {
                marks = List.of(Mark.RETIRED);
            } else if (effect.writes().contains(region)) {
                marks = List.of(Mark.CHANGED);
            }
            return new Box<>(printer.name(region), parts(region, printer), marks);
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
        return sketch;
    }

    private static List<Part<Region>> parts(Region region, TypePrinter printer) {
        Notation closed = printer.closed(region);
        if (closed != null) {
            return List.of(new Part<>(closed, null));
        }
        List<Part<Region>> parts = new ArrayList<>();
        region.fields()
                .forEach((field, type) -> parts.add(
                        type instanceof Region child
                                ? Part.pointer(field, child)
                                : Part.scalar(field, printer.brief(type))));
        return parts;
    }
}
