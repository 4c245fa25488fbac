package sepl.sl.eval.machine;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;

/** A term whose variables have become slots of a frame. */
public sealed interface Expression {
    /** A variable. */
    record Slot(int index, String name, Origin origin) implements Expression {
        @Override
        public void forEachSlot(Consumer<Slot> visit) {
            visit.accept(this);
        }
    }

    /**
     * Where a variable gets its value, which only explanations ask.
     *
     * @param inDefinition whether it stands in the body of a predicate
     * @param chosen whether a quantifier binds it
     * @param substitute the term of the substitution that binds it, if one does
     * @param address for a variable that stands for a read such as {@code x.1}, the slot of {@code x}
     */
    record Origin(
            boolean inDefinition,
            boolean chosen,
            @Nullable Term substitute,
            @Nullable Slot address) {}

    /** A value, or {@link Datum#UNDEFINED}. */
    record Fixed(Object datum) implements Expression {
        @Override
        public void forEachSlot(Consumer<Slot> visit) {}
    }

    /** A binary operator. The unary ones are written with {@code 0 - E} and {@code (E && true) = false}. */
    record Operation(Operator operator, Expression left, Expression right) implements Expression {
        @Override
        public void forEachSlot(Consumer<Slot> visit) {
            left.forEachSlot(visit);
            right.forEachSlot(visit);
        }
    }

    void forEachSlot(Consumer<Slot> visit);

    /** Whether the compiler has made this variable for the read of a field, and named it as the read is written. */
    static boolean isRead(String variable) {
        return variable.contains(".");
    }

    default Set<Integer> slots() {
        Set<Integer> slots = new HashSet<>();
        forEachSlot(slot -> slots.add(slot.index));
        return slots;
    }
}
