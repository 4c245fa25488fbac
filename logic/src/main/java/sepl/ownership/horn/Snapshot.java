package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Shape;
import sepl.ownership.syntax.Type;
import sepl.smt.Expr;

/**
 * What is known of a value and of all the cells that it leads to: the refinement half of its type. A snapshot stays true
 * where its variable has a positive share, since nothing else can write there, and is forgotten elsewhere.
 */
sealed interface Snapshot {
    record Int(Expr term) implements Snapshot {}

    record Tuple(List<Snapshot> parts) implements Snapshot {}

    /**
     * A pointer.
     *
     * @param content means nothing if the pointer is null. It is missing until the cell is looked at
     * @param sources if the content is missing, what will be known of it
     */
    record Pointer(Expr isNull, @Nullable Snapshot content, List<Source> sources) implements Snapshot {
        static Pointer unknown(Expr isNull) {
            return new Pointer(isNull, null, List.of());
        }

        static Pointer to(Snapshot content) {
            return new Pointer(Expr.FALSE, content, List.of());
        }
    }

    /**
     * An array.
     *
     * @param writes the elements that were written or read, oldest first
     * @param zeroed whether all others are 0
     * @param sources what else is known of all others
     */
    record Array(Expr length, List<Element> writes, boolean zeroed, List<Source> sources) implements Snapshot {
        static Array unknown(Expr length) {
            return new Array(length, List.of(), false, List.of());
        }

        Array with(Expr index, Expr value) {
            List<Element> more = new ArrayList<>(writes);
            more.removeIf(element -> element.index.equals(index));
            more.add(new Element(index, value));
            return new Array(length, more, zeroed, sources);
        }
    }

    record Element(Expr index, Expr value) {}

    /**
     * A refinement that holds of each element of an array, or of each later cell of a recursive structure.
     *
     * @param cell where in the summary's layout the array or the next cell is
     * @param masks holdings that the value has passed through, and outside whose shares the refinement is forgotten
     */
    record Source(Summary summary, Shape.Cell cell, Site site, List<Holding.View> masks) {}

    /**
     * Where a value lies.
     *
     * @param parent the type of the pointer to the cell that holds it, if one does
     * @param fields the integers in that cell, which a dependent tuple lets it mention
     * @param local the slots of the later cell of a recursive structure that it belongs to, if it does
     */
    record Site(@Nullable Type parent, List<Expr> fields, Slots local) {
        static Site top() {
            return new Site(null, List.of(), new Slots());
        }
    }

    /** The integers in it that lie behind no pointer. */
    default List<Expr> fields() {
        if (this instanceof Tuple tuple) {
            return tuple.parts().stream()
                    .flatMap(part -> part.fields().stream())
                    .toList();
        }
        return this instanceof Int number ? List.of(number.term()) : List.of();
    }
}
