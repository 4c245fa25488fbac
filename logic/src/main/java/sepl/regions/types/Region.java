package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.budget.Budget;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Fields;
import sepl.regions.syntax.Syntax;
import sepl.text.Refusal;
import sepl.text.Span;

/**
 * The type of one record. Until something is known of its fields, they have regions of their own that are not made yet.
 */
public final class Region implements Type {
    /** Makes the regions of one program. */
    static final class Supply {
        private static final int MOST = 2_000_000;

        private final Budget budget;
        private int made;

        Supply(Budget budget) {
            this.budget = budget;
        }

        /** A type of this shape that shares no region with any other, or with itself. */
        Type fresh(Shape shape, @Nullable Origin origin) {
            return shape.isRecord() ? region(shape, origin) : Scalar.of(shape);
        }

        Region region(Shape shape, @Nullable Origin origin) {
            budget.poll();
            if (++made > MOST) {
                throw new Refusal(
                        "this program is past the limit of 2 million regions",
                        "each record that a parameter or a result holds has a region of its own; nest fewer of them");
            }
            return new Region(this, shape, origin);
        }
    }

    /** Where a rigid region lies: it is a parameter, or a field of the region above it. */
    record Origin(Binder parameter, int position, @Nullable Region above, String field) {}

    private final Supply supply;
    final Shape shape;

    /** Null unless it is part of a parameter. No conditional merges two such regions. */
    final @Nullable Origin origin;

    /** The last conditional that merged another region into this one. */
    Expr.@Nullable If mergedBy;

    /** For a region that a signature repeats, the call or the annotation that is the reason. */
    @Nullable
    Span sharedBy;

    private Region representative = this;
    private @Nullable Map<String, Type> fields;

    private Region(Supply supply, Shape shape, @Nullable Origin origin) {
        this.supply = supply;
        this.shape = shape;
        this.origin = origin;
    }

    @Override
    public Region find() {
        Region region = this;
        while (region.representative != region) {
            region.representative = region.representative.representative;
            region = region.representative;
        }
        return region;
    }

    boolean isExpanded() {
        return find().fields != null;
    }

    /** For a region that has just been made. */
    Region holding(Map<String, Type> types) {
        fields = types;
        return this;
    }

    public Map<String, Type> fields() {
        Region region = find();
        if (region.fields == null) {
            Map<String, Type> made = new LinkedHashMap<>();
            Origin own = region.origin;
            shape.fields()
                    .forEach((name, field) -> made.put(
                            name,
                            supply.fresh(
                                    field,
                                    own == null ? null : new Origin(own.parameter, own.position, region, name))));
            region.fields = made;
        }
        if (anyMerged(region.fields.values())) {
            region.fields.replaceAll((name, type) -> type.find());
        }
        return region.fields;
    }

    private static boolean anyMerged(Collection<Type> types) {
        for (Type type : types) {
            if (type.find() != type) {
                return true;
            }
        }
        return false;
    }

    public Type field(String name) {
        Map<String, Type> known = find().fields;
        return requireNonNull((known == null ? fields() : known).get(name)).find();
    }

    /** The fields that hold records. */
    public Map<String, Region> children() {
        Map<String, Region> children = new LinkedHashMap<>();
        fields().forEach((name, type) -> {
            if (type instanceof Region child) {
                children.put(name, child);
            }
        });
        return children;
    }

    /** Makes two regions of one shape the same. Gives two rigid regions that prevent it, or nothing. */
    static List<Region> merge(Region first, Region second, Expr.If cause) {
        Region kept = (second.find().origin == null ? first : second).find();
        Region merged = (second.find().origin == null ? second : first).find();
        if (kept == merged) {
            return List.of();
        }
        if (merged.origin != null) {
            return List.of(merged, kept);
        }
        kept.supply.budget.poll();
        Map<String, Region> children = merged.fields == null ? Map.of() : merged.children();
        kept.mergedBy = cause;
        merged.representative = kept;
        if (kept.fields == null && kept.origin == null) {
            kept.fields = merged.fields;
            return List.of();
        }
        for (Map.Entry<String, Region> child : children.entrySet()) {
            List<Region> clash = merge((Region) kept.field(child.getKey()), child.getValue(), cause);
            if (!clash.isEmpty()) {
                return clash;
            }
        }
        return List.of();
    }

    /** Makes two parts of a signature one region. They have one shape, and the first keeps its name. */
    static void share(Region first, Region second, Span cause) {
        Region kept = first.find();
        Region merged = second.find();
        if (kept == merged) {
            return;
        }
        kept.supply.budget.poll();
        Map<String, Region> children = merged.fields == null ? Map.of() : merged.children();
        kept.sharedBy = cause;
        merged.representative = kept;
        children.forEach((name, child) -> share((Region) kept.field(name), child, cause));
    }

    public boolean isArray() {
        return Fields.isArray(shape.fields().keySet());
    }

    /** The name of its type, if that is abstract. */
    public @Nullable String abstractType() {
        return Fields.abstractType(shape.fields().keySet());
    }

    /** Adds all the regions of a type: the paper's R. */
    public static void collect(Type type, Set<Region> regions) {
        if (type.find() instanceof Region region && regions.add(region)) {
            region.fields().values().forEach(field -> collect(field, regions));
        }
    }

    /** The shortest path of fields to a region that is wanted, going through none that is barred. */
    @Nullable
    List<String> pathTo(Predicate<Region> wanted, Set<Region> barred) {
        Map<Region, Path> paths = new HashMap<>(Map.of(find(), Path.EMPTY));
        for (Deque<Region> waiting = new ArrayDeque<>(paths.keySet()); !waiting.isEmpty(); ) {
            Region next = waiting.remove();
            Path path = requireNonNull(paths.get(next));
            if (wanted.test(next)) {
                return path.fields();
            }
            if (!barred.contains(next)) {
                next.children().forEach((name, child) -> {
                    if (paths.putIfAbsent(child, path.then(name)) == null) {
                        waiting.add(child);
                    }
                });
            }
        }
        return null;
    }

    Region at(List<String> path) {
        Region region = find();
        for (String name : path) {
            region = (Region) region.field(name);
        }
        return region;
    }

    /** For a rigid region, the part of these arguments that it stands for. */
    public Region in(List<Type> arguments) {
        Origin own = requireNonNull(origin);
        return (Region)
                (own.above == null
                        ? arguments.get(own.position)
                        : own.above.in(arguments).field(own.field));
    }

    /** For a rigid region, how its function would write it. */
    public String quoted() {
        Deque<String> path = new ArrayDeque<>();
        Origin step = requireNonNull(origin);
        for (; step.above != null; step = requireNonNull(step.above.origin)) {
            path.push(step.field);
        }
        return Syntax.quoted(step.parameter.name(), List.copyOf(path));
    }
}
