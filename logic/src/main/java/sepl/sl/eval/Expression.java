package sepl.sl.eval;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import sepl.sl.syntax.Operator;

/** A term whose variables have become slots of a frame. */
sealed interface Expression {
    /** A variable. */
    record Slot(int index, String name) implements Expression {}

    /** A value, or {@link Terms#UNDEFINED}. */
    record Fixed(Object datum) implements Expression {}

    /** A binary operator. The unary ones are written with {@code 0 - E} and {@code (E && true) = false}. */
    record Operation(Operator operator, Expression left, Expression right) implements Expression {}

    default void forEachSlot(Consumer<Slot> visit) {
        if (this instanceof Slot slot) {
            visit.accept(slot);
        } else if (this instanceof Operation operation) {
            operation.left.forEachSlot(visit);
            operation.right.forEachSlot(visit);
        }
    }

    default Set<Integer> slots() {
        Set<Integer> slots = new HashSet<>();
        forEachSlot(slot -> slots.add(slot.index));
        return slots;
    }
}
