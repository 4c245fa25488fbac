package sepl.regions.types;

/** A scalar type or a region (Fig. 3). */
public sealed interface Type permits Type.Scalar, Region {
    /** A value that nothing constrains is taken to be an integer. */
    enum Scalar implements Type {
        INT,
        BOOL,
        UNIT;

        static Scalar of(Shape shape) {
            return shape.kind() == Shape.Kind.BOOL ? BOOL : shape.kind() == Shape.Kind.UNIT ? UNIT : INT;
        }
    }

    /** The one object that stands for this type, now that some regions have been merged. */
    default Type find() {
        return this;
    }
}
