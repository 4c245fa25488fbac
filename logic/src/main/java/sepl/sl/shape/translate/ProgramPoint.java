package sepl.sl.shape.translate;

import sepl.sl.shape.domain.Shape;
import sepl.sl.syntax.ast.Command;

/** A point in a program, and a shape with every state in which a run can be there. */
public record ProgramPoint(Place place, Command command, Shape shape) {
    /** Where the point is, in relation to its command. */
    public enum Place {
        START,
        AFTER,
        /** Each time that a loop comes to its test. */
        HEAD
    }
}
