package sepl.regions.types;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Fields;

/**
 * What an allocation, an assignment or a call does, apart from its operands.
 *
 * @param changes the scalar fields whose values may be different afterwards
 * @param mapping for an assignment, the region that each moved record takes on; for a call, the substitution
 */
public record Event(Expr cause, Effect effect, List<Slot> changes, Map<Region, Region> mapping) {
    /** A scalar field of a region. Since a region is one record, this is a plain variable. The elements of an array are one. */
    public record Slot(Region region, String field) {
        public static List<Slot> all(Collection<Region> regions) {
            List<Slot> slots = new ArrayList<>();
            for (Region region : regions) {
                region.fields().forEach((name, type) -> {
                    if (type instanceof Type.Scalar && Fields.isWritten(name)) {
                        slots.add(new Slot(region, name));
                    }
                });
            }
            return slots;
        }

        /** Whether it has a value at each integer. */
        public boolean isIndexed() {
            return Fields.isIndexed(field);
        }

        public boolean isLength() {
            return field.equals(Fields.LENGTH) && region.isArray();
        }

        public Type.Scalar type() {
            return (Type.Scalar) region.field(field);
        }
    }

    /** T-Alloc. Resetting the region retires whatever held it before. */
    static Event of(Expr alloc, Region region) {
        Set<Region> made = Set.of(region);
        return new Event(alloc, new Effect(Set.of(), made), Slot.all(made), Map.of());
    }

    /** An element is a scalar, so storing one resets nothing. */
    static Event ofStore(Expr.Store store, Region array) {
        return new Event(
                store, new Effect(Set.of(array), Set.of()), List.of(new Slot(array, Fields.ELEMENTS)), Map.of());
    }

    /** A {@code val} may change any scalar of a record that it writes, but for the length of an array. */
    static Event ofDeclared(Expr.Declared declared, Typing typing) {
        Set<Region> written = new LinkedHashSet<>();
        declared.parts().forEach(part -> written.add(typing.region(part)));
        Set<Region> made = new LinkedHashSet<>();
        Region.collect(typing.type(declared), made);
        made.removeIf(region -> region.origin != null);
        List<Slot> changes = Slot.all(written);
        changes.removeIf(Slot::isLength);
        return new Event(declared, new Effect(written, made), changes, Map.of());
    }
}
