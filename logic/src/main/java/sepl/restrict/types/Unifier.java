package sepl.restrict.types;

import java.util.List;
import java.util.stream.Stream;
import sepl.block.Cycles;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Shape;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Kind;
import sepl.text.Span;

/** Makes types equal (Fig. 4a), or one a subtype of the other (§5.2). It adds the occurs check that the figure lacks. */
final class Unifier {
    /** Subtyping spells out function types; past this many arrows at one place it falls back on equality. */
    private static final int MOST_ARROWS = 32;

    /** Why a value's type meets the type of its place, told for a location that goes with the value or against it. */
    record Cause(List<Link> with, List<Link> against) {
        static final Cause NONE = new Cause(List.of(), List.of());

        static Cause of(Span place, String with, String against) {
            return new Cause(List.of(new Link(place, with)), List.of(new Link(place, against)));
        }

        Cause reversed() {
            return new Cause(against, with);
        }
    }

    private final Constraints constraints;
    private final boolean subtyping;
    private final Cycles<Node> cycles;
    private int arrows;

    Unifier(Constraints constraints, boolean subtyping) {
        this.constraints = constraints;
        this.subtyping = subtyping;
        this.cycles = new Cycles<>(Node::find, Node::parts, constraints.budget);
    }

    /** The type of an expression as a pointer, a function, a pair or an integer. */
    Node as(Kind kind, Node type, Expr expr) {
        if (type.is(Kind.VARIABLE)) {
            unify(type, blank(kind), Cause.NONE);
        }
        if (!type.is(kind)) {
            throw misfit(expr, type, "this place needs " + describe(blank(kind)));
        }
        return type.structure();
    }

    private Node blank(Kind kind) {
        return switch (kind) {
            case REF -> constraints.fresh(kind, constraints.fresh(Kind.LOCATION), constraints.fresh(Kind.VARIABLE));
            case ARROW ->
                constraints.fresh(
                        kind,
                        constraints.fresh(Kind.VARIABLE),
                        constraints.fresh(Kind.EFFECT),
                        constraints.fresh(Kind.VARIABLE));
            case PAIR -> constraints.fresh(kind, constraints.fresh(Kind.VARIABLE), constraints.fresh(Kind.VARIABLE));
            default -> constraints.integer;
        };
    }

    /** The most general type of a shape. */
    Node blank(Shape shape) {
        return switch (shape.form()) {
            case ANY -> constraints.fresh(Kind.VARIABLE);
            case INT -> constraints.integer;
            case LOCK -> constraints.lock;
            case REF ->
                constraints.fresh(
                        Kind.REF,
                        constraints.fresh(Kind.LOCATION),
                        blank(shape.parts().get(0)));
            case PAIR ->
                constraints.fresh(
                        Kind.PAIR,
                        blank(shape.parts().get(0)),
                        blank(shape.parts().get(1)));
        };
    }

    /** The type of an expression, which must have a shape. */
    Node as(Shape shape, Node type, Expr expr) {
        Node wanted = blank(shape);
        if (!unify(type, wanted, Cause.NONE)) {
            throw misfit(expr, type, "this place needs " + describe(blank(shape)));
        }
        return type;
    }

    /** Sub: lets the value of an expression stand in a place. Tells whether the two types may differ. */
    boolean fit(Expr value, Node type, Node place, Cause cause, String placeName) {
        arrows = subtyping ? MOST_ARROWS : 0;
        if (!subtype(type, place, cause)) {
            throw misfit(value, type, placeName + " is " + describe(place));
        }
        Span whole = cause.with.isEmpty() ? value.span() : cause.with.get(0).place();
        boolean differ = !type.isUnifiedWith(place);
        if (place.find().kind().parts > 0
                && (cycles.closedBy(place, whole) || (differ && cycles.closedBy(type, whole)))) {
            throw recursive(whole);
        }
        return differ;
    }

    /** After the last unification. */
    void checkFinite() {
        Span place = cycles.findAny();
        if (place != null) {
            throw recursive(place);
        }
    }

    private boolean subtype(Node small, Node large, Cause cause) {
        boolean functions = (small.is(Kind.ARROW) || large.is(Kind.ARROW))
                && Stream.of(small, large).allMatch(type -> type.is(Kind.ARROW) || type.is(Kind.VARIABLE));
        if (!functions || small.isUnifiedWith(large) || arrows-- <= 0) {
            return unify(small, large, cause);
        }
        for (Node type : List.of(small, large)) {
            if (type.is(Kind.VARIABLE)) {
                unify(type, blank(Kind.ARROW), Cause.NONE);
            }
        }
        constraints.add(small.part(1), large.part(1), Flow.INCLUDE, cause.with);
        return subtype(large.part(0), small.part(0), cause.reversed()) && subtype(small.part(2), large.part(2), cause);
    }

    /** False if the two clash. */
    boolean unify(Node value, Node place, Cause cause) {
        Node left = value.structure();
        Node right = place.structure();
        if (left.isUnifiedWith(right)) {
            return true;
        }
        boolean open = left.kind() == Kind.VARIABLE || right.kind() == Kind.VARIABLE;
        if (!open && !agree(left, right, 0)) {
            return false;
        }
        constraints.add(value, place, Flow.SAME, cause.with);
        constraints.add(place, value, Flow.SAME, cause.against);
        if (right.kind() == Kind.VARIABLE) {
            if (left.kind() != Kind.VARIABLE) {
                place.give(left);
            }
            left.find().absorb(right.find());
        } else {
            if (left.kind() == Kind.VARIABLE) {
                value.give(right);
            }
            right.find().absorb(left.find());
        }
        for (int i = 0; !open && i < left.kind().parts; i++) {
            boolean parameter = left.kind() == Kind.ARROW && i == 0;
            if (!unify(left.part(i), right.part(i), parameter ? cause.reversed() : cause)) {
                return false;
            }
        }
        return true;
    }

    /** Looks for a clash as deep as a message would show, before a merge makes the two types look alike. */
    private static boolean agree(Node left, Node right, int depth) {
        if (left.is(Kind.VARIABLE) || right.is(Kind.VARIABLE) || depth > TypePrinter.DEEPEST_OUTLINE) {
            return true;
        }
        boolean agree = left.find().kind() == right.find().kind();
        for (int i = 0; agree && !left.isUnifiedWith(right) && i < left.find().kind().parts; i++) {
            agree = agree(left.part(i), right.part(i), depth + 1);
        }
        return agree;
    }

    private static String describe(Node type) {
        return "`" + TypePrinter.outline(type) + "`";
    }

    private static Rejection misfit(Expr expr, Node type, String need) {
        return Rejection.at(expr.span(), "the types do not fit", "is " + describe(type) + ", but " + need);
    }

    private static Rejection recursive(Span place) {
        return Rejection.at(
                place,
                "this needs a recursive type, and the paper has none",
                "makes a type a part of itself",
                "The paper's types are finite. It gives `restrict` no meaning in a recursive structure such as a list,"
                        + " where one name, the link, stands for many cells that may or may not be the same.");
    }
}
