package sepl.ownership.shares;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;
import sepl.text.Refusal;

/**
 * The template of a type. A recursive type is unfolded once, and its later unfoldings all share the cells of the
 * second (Toman and others 2020, §4.2). So a list has one share for its head and one for all the rest.
 */
final class Layout {
    private static final int MOST_PARTS = 20_000;
    private static final int MOST_CELLS = 100;

    private final List<Shape.Cell> cells = new ArrayList<>();
    private final Map<Type, Shape.Cell> above = new HashMap<>();
    private final List<Integer> route = new ArrayList<>();
    private final Variable owner;
    private final Shape root;
    private int parts;

    Layout(Variable owner) {
        this.owner = owner;
        this.root = shape(owner.type());
    }

    Shape root() {
        return root;
    }

    List<Shape.Cell> cells() {
        return cells;
    }

    boolean isRecursive() {
        return cells.stream().anyMatch(Shape.Cell::isFar);
    }

    private Shape shape(Type type) {
        if (++parts > MOST_PARTS || cells.size() > MOST_CELLS) {
            throw new Refusal(
                    "the type of `" + owner.name() + "` is past the limit of 100 pointers or 20,000 parts",
                    owner.span(),
                    "use a recursive type for a long chain");
        }
        if (type.kind() == Type.Kind.TUPLE) {
            return new Shape.Group(IntStream.range(0, type.parts().size())
                    .mapToObj(step -> after(type, step))
                    .toList());
        }
        if (!type.isAddress()) {
            return new Shape.Scalar();
        }
        Shape.Cell earlier = above.get(type);
        if (earlier != null && earlier.isFar()) {
            return earlier;
        }
        Shape.Cell cell = new Shape.Cell(cells.size(), type, earlier != null, route);
        cells.add(cell);
        if (!cell.isArray()) {
            above.put(type, cell);
            cell.fill(after(type, Route.DEREF));
            above.compute(type, (key, value) -> earlier);
        }
        return cell;
    }

    private Shape after(Type type, int step) {
        route.add(step);
        Shape shape = shape(type.after(step));
        route.remove(route.size() - 1);
        return shape;
    }
}
