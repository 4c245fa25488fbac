package sepl.ownership.shares;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Type;

/** A simple type with a place for a share at each pointer and array. See {@link Layout}. */
public sealed interface Shape {
    /** An integer. */
    record Scalar() implements Shape {}

    /** A tuple. */
    record Group(List<Shape> parts) implements Shape {}

    /** A pointer or an array, and what it leads to. */
    final class Cell implements Shape {
        private final int index;
        private final Type type;
        private final boolean far;
        private final List<Integer> route;
        private Shape content = new Scalar();

        Cell(int index, Type type, boolean far, List<Integer> route) {
            this.index = index;
            this.type = type;
            this.far = far;
            this.route = List.copyOf(route);
        }

        /** Its place among the cells of its layout. */
        public int index() {
            return index;
        }

        public Type type() {
            return type;
        }

        public boolean isArray() {
            return type.kind() == Type.Kind.ARRAY;
        }

        /** Whether it stands for all the later cells of a recursive structure. */
        public boolean isFar() {
            return far;
        }

        /** The text of the shortest way to it from a variable of this name. */
        public String from(String name) {
            String text = name;
            for (int step : route) {
                text = Route.extend(text, step);
            }
            return text;
        }

        Shape content() {
            return content;
        }

        void fill(Shape shape) {
            content = shape;
        }
    }

    /** The shape after one step of a route. */
    default Shape after(int step) {
        return step == Route.DEREF
                ? ((Cell) this).content()
                : ((Group) this).parts().get(step);
    }

    /** The cells in it that lie behind no pointer. */
    default List<Cell> nearest() {
        if (this instanceof Group group) {
            return group.parts().stream()
                    .flatMap(part -> part.nearest().stream())
                    .toList();
        }
        return this instanceof Cell cell ? List.of(cell) : List.of();
    }

    /** All the cells that it leads to. */
    default List<Cell> reachable() {
        List<Cell> found = new ArrayList<>(nearest());
        Set<Cell> seen = new HashSet<>(found);
        for (int i = 0; i < found.size(); i++) {
            found.get(i).content().nearest().stream().filter(seen::add).forEach(found::add);
        }
        return found;
    }
}
