package sepl.restrict.c;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.budget.Budget;
import sepl.restrict.c.CType.Base;
import sepl.restrict.c.CType.Pointer;
import sepl.restrict.c.CType.Struct;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Expr.Constant.Kind;
import sepl.restrict.syntax.Shape;
import sepl.text.Refusal;
import sepl.text.Span;

/**
 * How C's objects are made of cells. As in §6, a struct is shorthand for its fields: its value is a nest of pairs, a pointer
 * to it is a nest of pointers to the fields, and an array of structs is an array for each field.
 */
final class Layout {
    /** A shape goes through this many pointers to structs, which also ends it at a struct that points to itself. */
    private static final int DEEPEST_STRUCT = 2;

    private final Budget budget;

    Layout(Budget budget) {
        this.budget = budget;
    }

    Shape shape(CType type) {
        return shape(type, 0);
    }

    private Shape shape(CType type, int depth) {
        budget.poll();
        if (type instanceof Pointer pointer) {
            boolean deeper = pointer.target() instanceof Struct;
            return deeper && depth == DEEPEST_STRUCT
                    ? Shape.ANY
                    : addressShape(pointer.target(), deeper ? depth + 1 : depth);
        }
        if (type instanceof Struct struct) {
            return nest(struct.fields.stream()
                    .map(field -> shape(field.type(), depth))
                    .toList());
        }
        if (type == Base.LOCK) {
            return Shape.LOCK;
        }
        return type == Base.INT ? Shape.INT : Shape.ANY;
    }

    private Shape addressShape(CType type, int depth) {
        if (type instanceof Struct struct) {
            return nest(struct.fields.stream()
                    .map(field -> addressShape(field.type(), depth))
                    .toList());
        }
        if (type instanceof CType.Array array) {
            return addressShape(array.element(), depth);
        }
        return type == Base.VOID || type == Base.UNKNOWN ? Shape.ANY : Shape.ref(shape(type, depth));
    }

    private static Shape nest(List<Shape> parts) {
        Shape nest = parts.isEmpty() ? Shape.ANY : parts.get(parts.size() - 1);
        for (int i = parts.size() - 2; i >= 0; i--) {
            nest = Shape.pair(parts.get(i), nest);
        }
        return nest;
    }

    /** The pairs of something for each field. */
    Expr tuple(Struct struct, IntFunction<Expr> part, Span place) {
        if (struct.fields.isEmpty()) {
            throw new Refusal("the fields of " + struct.quoted() + " are not known", place, "declare them first");
        }
        List<Expr> parts = new ArrayList<>();
        for (int i = 0; i < struct.fields.size(); i++) {
            budget.poll();
            parts.add(part.apply(i));
        }
        List<String> names = struct.fields.stream().map(CType.Field::name).toList();
        Expr nest = parts.get(parts.size() - 1);
        for (int i = parts.size() - 2; i >= 0; i--) {
            nest = new Expr.Pair(parts.get(i), nest, names.subList(i, names.size()), place);
        }
        return nest;
    }

    /** One of so many parts of a nest of pairs. */
    static Expr part(Expr nest, int index, int count, Span place) {
        Expr rest = nest;
        for (int i = 0; i < index; i++) {
            rest = new Expr.Project(rest, false, place);
        }
        return index == count - 1 ? rest : new Expr.Project(rest, true, place);
    }

    private static Expr part(Expr nest, int index, Struct struct, Span place) {
        return part(nest, index, struct.fields.size(), place);
    }

    private static CType field(Struct struct, int index) {
        return struct.fields.get(index).type();
    }

    /** What an object holds if nothing else is said: 0, null, or a lock that is not held. */
    Expr zero(CType type, Span place) {
        if (type instanceof Struct struct) {
            return tuple(struct, i -> zero(field(struct, i), place), place);
        }
        if (type instanceof Pointer) {
            return new Expr.Typed(new Expr.Constant(Kind.NULL, place), shape(type), place);
        }
        return type == Base.LOCK ? new Expr.Constant(Kind.UNLOCKED, place) : Block.integer(0, place);
    }

    Expr unknown(CType type, Span place) {
        return new Expr.Typed(new Expr.Constant(Kind.UNKNOWN, place), shape(type), place);
    }

    Expr load(CType type, Expr address, Span place) {
        if (type instanceof CType.Array) {
            throw new Refusal("a struct with an array in it is not copied", place, "use a pointer to it");
        }
        if (type instanceof Struct struct) {
            Block block = new Block();
            Expr fields = block.share(address);
            return block.giving(
                    tuple(struct, i -> load(field(struct, i), part(fields, i, struct, place), place), place), place);
        }
        return new Expr.Deref(address, place);
    }

    Expr store(CType type, Expr address, Expr value, Span place) {
        if (type instanceof CType.Array) {
            throw new Refusal("an array cannot be assigned", place, "assign its elements one by one");
        }
        if (type instanceof Struct struct) {
            Block block = new Block();
            Expr fields = block.share(address);
            Expr values = block.share(value);
            IntFunction<Expr> each =
                    i -> store(field(struct, i), part(fields, i, struct, place), part(values, i, struct, place), place);
            return block.giving(tuple(struct, each, place), place);
        }
        return new Expr.Assign(address, value, place);
    }

    Expr offset(CType target, Expr pointer, Expr distance, Span place) {
        if (target instanceof CType.Array) {
            throw nestedArrays(place);
        }
        if (target instanceof Struct struct) {
            Block block = new Block();
            Expr fields = block.share(pointer);
            Expr steps = block.share(distance);
            return block.giving(
                    tuple(struct, i -> offset(field(struct, i), part(fields, i, struct, place), steps, place), place),
                    place);
        }
        return new Expr.Offset(pointer, distance, place);
    }

    static Refusal nestedArrays(Span place) {
        return new Refusal(
                "an array of arrays is not part of this C", place, "use one long array, or an array of pointers");
    }

    /** The address of a new object, or of the first of {@code count}, that holds zeros. */
    Expr allocate(CType type, @Nullable Expr count, Span place) {
        if (type instanceof CType.Array array) {
            if (count != null) {
                throw nestedArrays(place);
            }
            return allocate(array.element(), array.count(), place);
        }
        if (type instanceof Struct struct) {
            Block block = new Block();
            Expr each = count == null ? null : block.share(count);
            return block.giving(tuple(struct, i -> allocate(field(struct, i), each, place), place), place);
        }
        return count == null ? new Expr.Ref(zero(type, place), place) : new Expr.Array(count, zero(type, place), place);
    }

    /** The address of a new object that holds a value. Each restricted pointer in it is restricted for the rest of the block. */
    Expr initialise(Binder name, CType type, Expr value, Span place, Block block) {
        if (type instanceof CType.Array) {
            return allocate(type, null, place);
        }
        if (type instanceof Struct struct) {
            Expr values = block.share(value);
            IntFunction<Expr> each = i -> initialise(
                    member(name, ".", struct, i),
                    field(struct, i),
                    part(values, i, struct, value.span()),
                    place,
                    block);
            return tuple(struct, each, place);
        }
        if (type instanceof Pointer pointer && pointer.restricted()) {
            return new Expr.Ref(restrict(name, pointer.target(), value, place, block), place);
        }
        return new Expr.Ref(value, place);
    }

    /** Restricts every cell of the target for the rest of the block, and gives the restricted pointer. */
    Expr restrict(Binder name, CType target, Expr pointer, Span heading, Block block) {
        if (target instanceof CType.Array array) {
            return restrict(name, array.element(), pointer, heading, block);
        }
        if (target instanceof Struct struct && !struct.fields.isEmpty()) {
            Expr fields = block.share(pointer);
            String link = name.name().contains("->") ? "." : "->";
            IntFunction<Expr> each = i -> restrict(
                    member(name, link, struct, i),
                    field(struct, i),
                    part(fields, i, struct, pointer.span()),
                    heading,
                    block);
            return tuple(struct, each, heading);
        }
        return block.restrict(new Binder(name.name(), name.span()), pointer, heading);
    }

    private static Binder member(Binder whole, String link, Struct struct, int index) {
        return new Binder(whole.name() + link + struct.fields.get(index).name(), whole.span());
    }

    /** A read of each cell of an object. With {@code further}, also of the cells that its pointers lead to. */
    void cells(CType type, Expr address, boolean further, Span place, List<Expr.Deref> found) {
        cells(type, address, further ? 0 : Integer.MAX_VALUE, place, found);
    }

    private void cells(CType type, Expr address, int depth, Span place, List<Expr.Deref> found) {
        budget.poll();
        if (type instanceof CType.Array array) {
            cells(array.element(), address, depth, place, found);
        } else if (type instanceof Struct struct) {
            for (int i = 0; i < struct.fields.size(); i++) {
                cells(field(struct, i), part(address, i, struct, place), depth, place, found);
            }
        } else {
            Expr.Deref cell = new Expr.Deref(address, place);
            found.add(cell);
            if (type instanceof Pointer pointer && depth < DEEPEST_STRUCT) {
                cells(pointer.target(), cell, pointer.target() instanceof Struct ? depth + 1 : depth, place, found);
            }
        }
    }
}
