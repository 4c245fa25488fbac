package sepl.ownership.horn;

import sepl.ownership.shares.Holding;
import sepl.ownership.syntax.Variable;

/** The refinements of the arrays and recursive structures of one variable at one point, over the integers there. */
final class Summary {
    private final String point;
    private final Variable variable;
    private final Holding holding;
    private final Slots state;

    /** The state may still be filling. It is read only when a refinement is used. */
    Summary(String point, Variable variable, Holding holding, Slots state) {
        this.point = point;
        this.variable = variable;
        this.holding = holding;
        this.state = state;
    }

    String point() {
        return point;
    }

    Variable variable() {
        return variable;
    }

    Holding holding() {
        return holding;
    }

    Slots state() {
        return state;
    }
}
