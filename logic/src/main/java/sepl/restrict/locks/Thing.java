package sepl.restrict.locks;

import org.jspecify.annotations.Nullable;
import sepl.restrict.syntax.Expr;

/** All the cells, functions or pairs that one expression makes in one frame. */
record Thing(Expr site, Frame frame) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
        return other instanceof Thing thing && thing.site == site && thing.frame == frame;
    }

    @Override
    public int hashCode() {
        return 31 * System.identityHashCode(site) + frame.hashCode();
    }
}
