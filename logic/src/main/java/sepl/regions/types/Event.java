package sepl.regions.types;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.regions.syntax.Expr;

/**
 * What an allocation, an assignment or a call does, apart from its operands.
 *
 * @param changes the scalar fields whose values may be different afterwards
 * @param mapping for an assignment, the region that each moved record takes on; for a call, the substitution
 */
public record Event(Expr cause, Effect effect, List<Slot> changes, Map<Region, Region> mapping) {
    /** A scalar field of a region. Since a region is one record, this is a plain variable. */
    public record Slot(Region region, String field) {
        public static List<Slot> all(Collection<Region> regions) {
            List<Slot> slots = new ArrayList<>();
            for (Region region : regions) {
                region.fields().forEach((name, type) -> {
                    if (type instanceof Type.Scalar) {
                        slots.add(new Slot(region, name));
                    }
                });
            }
            return slots;
        }

        public Type.Scalar type() {
            return (Type.Scalar) region.field(field);
        }
    }

    /** T-Alloc. Resetting the region retires whatever held it before. */
    static Event of(Expr.Alloc alloc, Region region) {
        Set<Region> made = Set.of(region);
        return new Event(alloc, new Effect(Set.of(), made), Slot.all(made), Map.of());
    }
}
