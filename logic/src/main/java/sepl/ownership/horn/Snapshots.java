package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.ownership.horn.Relation.Role;
import sepl.ownership.horn.Snapshot.Array;
import sepl.ownership.horn.Snapshot.Int;
import sepl.ownership.horn.Snapshot.Pointer;
import sepl.ownership.horn.Snapshot.Site;
import sepl.ownership.horn.Snapshot.Source;
import sepl.ownership.horn.Snapshot.Tuple;
import sepl.ownership.shares.Holding.View;
import sepl.ownership.shares.Shape;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Operator;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Type;
import sepl.smt.Expr;

/**
 * Makes, reads, adds and forgets snapshots. A guard is the condition under which the value in hand exists: that no
 * pointer on the way to it is null.
 */
final class Snapshots {
    /** Of more refinements of one structure than this, the oldest are dropped. */
    private static final int MOST_SOURCES = 4;

    private final Clauses clauses;
    private final Support support;
    private final boolean deep;

    /** Unless {@code deep}, nothing is recorded of the elements of arrays and the later cells of lists. */
    Snapshots(Clauses clauses, Support support, boolean deep) {
        this.clauses = clauses;
        this.support = support;
        this.deep = deep;
    }

    /** A value of which a summary says all, with a new symbol in each slot. */
    Snapshot assumed(Path path, Summary summary) {
        return assumed(path, summary, summary.state(), clauses::fresh);
    }

    /** The same, with the terms for its slots given in order. */
    Snapshot assumed(Path path, Summary summary, Slots slots, Function<Role, Expr> terms) {
        return new Builder(path, summary, slots, terms)
                .build(summary.holding().whole(), new Site(null, new ArrayList<>(), new Slots()));
    }

    /** Fills slots in the same order as {@link #exposed}. */
    private final class Builder {
        private final Path path;
        private final Summary summary;
        private final Slots slots;
        private final Function<Role, Expr> terms;

        Builder(Path path, Summary summary, Slots slots, Function<Role, Expr> terms) {
            this.path = path;
            this.summary = summary;
            this.slots = slots;
            this.terms = terms;
        }

        Snapshot build(View view, Site site) {
            if (view.shape() instanceof Shape.Group group) {
                return new Tuple(IntStream.range(0, group.parts().size())
                        .mapToObj(step -> build(view.after(step), site))
                        .toList());
            }
            if (!(view.shape() instanceof Shape.Cell cell)) {
                site.fields().add(next(Role.INTEGER));
                return new Int(site.fields().get(site.fields().size() - 1));
            }
            List<Source> sources =
                    deep && support.owns(view) ? List.of(new Source(summary, cell, site, List.of())) : List.of();
            if (cell.isArray()) {
                return new Array(length(path, next(Role.INTEGER)), List.of(), false, sources);
            }
            Expr isNull = next(Role.NULL);
            if (cell.isFar() || !support.owns(view)) {
                return new Pointer(isNull, null, sources);
            }
            return new Pointer(isNull, slots.behind(() -> content(view, site.local())), List.of());
        }

        Snapshot content(View pointer, Slots local) {
            return build(pointer.after(Route.DEREF), new Site(pointer.cell().type(), new ArrayList<>(), local));
        }

        private Expr next(Role role) {
            return slots.add(terms.apply(role), role);
        }
    }

    private static Expr length(Path path, Expr length) {
        path.assume(Arithmetic.compare(Operator.AT_LEAST, length, Arithmetic.ZERO));
        return length;
    }

    /** The type Top: any value at all. */
    private Snapshot unknown(Path path, Type type) {
        return switch (type.kind()) {
            case TUPLE ->
                new Tuple(type.parts().stream().map(part -> unknown(path, part)).toList());
            case REF -> Pointer.unknown(clauses.fresh(Role.NULL));
            case ARRAY -> Array.unknown(length(path, clauses.integer()));
            default -> new Int(clauses.integer());
        };
    }

    /** The content of a pointer's cell. For a recursive type, this is the unfolding. */
    Snapshot open(Path path, Pointer pointer, Type type, Expr guard) {
        Snapshot content = pointer.content();
        Expr present = Expr.and(guard, Arithmetic.negation(pointer.isNull()));
        for (Source source : present.is("false") ? List.<Source>of() : pointer.sources()) {
            Slots slots = new Slots();
            Snapshot told = new Builder(path, source.summary(), slots, clauses::fresh)
                    .content(new View(source.summary().holding(), source.cell()), slots);
            path.assume(clauses.cell(source.summary(), source.cell(), source.site(), present, slots));
            for (View mask : source.masks()) {
                told = masked(told, mask.after(Route.DEREF));
            }
            content = content == null ? told : sum(path, content, told, type.after(Route.DEREF), present);
        }
        return content == null ? unknown(path, type.after(Route.DEREF)) : content;
    }

    /** An element of an array that exists, at an index within its bounds. */
    Expr element(Path path, Array array, Expr index) {
        List<Snapshot.Element> unsure = new ArrayList<>();
        Expr value = null;
        for (int i = array.writes().size() - 1; value == null && i >= 0; i--) {
            Snapshot.Element written = array.writes().get(i);
            Expr same = Arithmetic.compare(Operator.EQUAL, index, written.index());
            if (same.is("true")) {
                value = written.value();
            } else if (!same.is("false")) {
                unsure.add(0, new Snapshot.Element(same, written.value()));
            }
        }
        if (value == null) {
            value = array.zeroed() ? Arithmetic.ZERO : clauses.integer();
            for (Source source : array.sources()) {
                path.assume(clauses.element(source.summary(), source.cell(), source.site(), index, value));
            }
        }
        for (Snapshot.Element written : unsure) {
            value = Expr.choice(written.index(), written.value(), value);
        }
        return value;
    }

    /** Well-formedness: forgets all that lies beneath a share of 0. */
    Snapshot masked(Snapshot value, View view) {
        if (value instanceof Tuple tuple) {
            return new Tuple(IntStream.range(0, tuple.parts().size())
                    .mapToObj(step -> masked(tuple.parts().get(step), view.after(step)))
                    .toList());
        }
        if (value instanceof Array array) {
            return support.owns(view) ? array : Array.unknown(array.length());
        }
        if (!(value instanceof Pointer pointer) || ownsAll(view)) {
            return value;
        }
        if (!support.owns(view)) {
            return Pointer.unknown(pointer.isNull());
        }
        if (pointer.content() != null) {
            return new Pointer(pointer.isNull(), masked(pointer.content(), view.after(Route.DEREF)), List.of());
        }
        List<Source> sources = pointer.sources().stream()
                .map(source -> new Source(
                        source.summary(), source.cell(), source.site(), union(source.masks(), List.of(view))))
                .toList();
        return new Pointer(pointer.isNull(), null, sources);
    }

    private boolean ownsAll(View view) {
        return view.shape().reachable().stream()
                .allMatch(cell -> support.isPositive(view.holding().share(cell)));
    }

    private static <T> List<T> union(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }

    private static List<Source> newest(List<Source> sources) {
        return sources.subList(Math.max(0, sources.size() - MOST_SOURCES), sources.size());
    }

    /** Type addition: all that two snapshots of the same value say. */
    Snapshot sum(Path path, Snapshot first, Snapshot second, Type type, Expr guard) {
        if (first instanceof Int number) {
            equate(path, number.term(), ((Int) second).term(), guard);
            return first;
        }
        if (first instanceof Tuple tuple) {
            return new Tuple(IntStream.range(0, tuple.parts().size())
                    .mapToObj(step -> sum(
                            path,
                            tuple.parts().get(step),
                            ((Tuple) second).parts().get(step),
                            type.after(step),
                            guard))
                    .toList());
        }
        if (first instanceof Array array) {
            return sum(path, array, (Array) second, guard);
        }
        Pointer one = (Pointer) first;
        Pointer other = (Pointer) second;
        equate(path, one.isNull(), other.isNull(), guard);
        Expr isNull = other.isNull().isTruth() ? other.isNull() : one.isNull();
        if (one.content() == null && other.content() == null) {
            return new Pointer(isNull, null, newest(union(one.sources(), other.sources())));
        }
        if (isBlank(one) || isBlank(other)) {
            return new Pointer(isNull, isBlank(one) ? other.content() : one.content(), List.of());
        }
        Snapshot content = sum(
                path,
                open(path, one, type, guard),
                open(path, other, type, guard),
                type.after(Route.DEREF),
                Expr.and(guard, Arithmetic.negation(isNull)));
        return new Pointer(isNull, content, List.of());
    }

    private static boolean isBlank(Pointer pointer) {
        return pointer.content() == null && pointer.sources().isEmpty();
    }

    /** Sources speak of an array before its writes, so those of two arrays add up only if there are none. */
    private static Array sum(Path path, Array one, Array other, Expr guard) {
        equate(path, one.length(), other.length(), guard);
        if (one.writes().isEmpty() && other.writes().isEmpty()) {
            List<Source> sources = newest(union(one.sources(), other.sources()));
            return new Array(one.length(), List.of(), one.zeroed() || other.zeroed(), sources);
        }
        boolean blank = !one.zeroed() && one.sources().isEmpty();
        Array sum = blank ? other : one;
        for (Snapshot.Element element : (blank ? one : other).writes()) {
            sum = sum.with(element.index(), element.value());
        }
        return sum;
    }

    private static void equate(Path path, Expr first, Expr second, Expr guard) {
        if (!first.equals(second)) {
            path.assume(Expr.implies(guard, Expr.equal(first, second)));
        }
    }

    /** Adds the value's integers and null flags to the slots, and gives it with the cells that hold them opened. */
    Snapshot exposed(Path path, Snapshot value, View view, Expr guard, Slots slots) {
        if (value instanceof Tuple tuple) {
            return new Tuple(IntStream.range(0, tuple.parts().size())
                    .mapToObj(step -> exposed(path, tuple.parts().get(step), view.after(step), guard, slots))
                    .toList());
        }
        if (!(value instanceof Pointer pointer)) {
            slots.add(value instanceof Array array ? array.length() : ((Int) value).term(), Role.INTEGER);
            return value;
        }
        slots.add(pointer.isNull(), Role.NULL);
        if (view.cell().isFar() || !support.owns(view)) {
            return pointer;
        }
        Snapshot content = open(path, pointer, view.cell().type(), guard);
        Expr present = Expr.and(guard, Arithmetic.negation(pointer.isNull()));
        return new Pointer(
                pointer.isNull(),
                slots.behind(() -> exposed(path, content, view.after(Route.DEREF), present, slots)),
                List.of());
    }
}
