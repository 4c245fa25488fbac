package sepl.ownership.shares;

import java.util.List;
import sepl.ownership.syntax.Variable;

/** The ownership type of one variable at one point: an unknown share, by number, for each cell of its layout. */
public final class Holding {
    private final Layout layout;
    private final int[] shares;

    Holding(Layout layout, int[] shares) {
        this.layout = layout;
        this.shares = shares;
    }

    /** A part of a holding. */
    public record View(Holding holding, Shape shape) {
        public View after(int step) {
            return new View(holding, shape.after(step));
        }

        View after(List<Integer> steps) {
            View view = this;
            for (int step : steps) {
                view = view.after(step);
            }
            return view;
        }

        public Shape.Cell cell() {
            return (Shape.Cell) shape;
        }

        /** The share of the cell that it is at. */
        int share() {
            return holding.share(cell());
        }
    }

    /** For a variable that leads to no cell. */
    public static Holding ofIntegers(Variable variable) {
        return new Holding(new Layout(variable), new int[0]);
    }

    Layout layout() {
        return layout;
    }

    public List<Shape.Cell> cells() {
        return layout.cells();
    }

    public int share(Shape.Cell cell) {
        return shares[cell.index()];
    }

    public View whole() {
        return new View(this, layout.root());
    }
}
