package sepl.ufrl.meaning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Comprehension;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Range;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** Gives the core of a map comprehension. */
public final class Comprehensions {
    private Comprehensions() {}

    /**
     * One that only leaves some keys out of a map, as in Fig. 34, is that map less those keys. The solver knows more of
     * that form, and {@link Witnesses} can undo it.
     */
    static Term simplified(Comprehension map) {
        Term whole = map.term();
        Term empty = Terms.initial(whole.type());
        if (map.guard().is(Op.FALSE)) {
            return empty;
        }
        Var key = map.key();
        if (!map.value().is(Op.INDEX) || !map.value().part(1).equals(key)) {
            return whole;
        }
        Term source = map.value().part(0);
        List<Term> conditions = new ArrayList<>(Terms.operands(Op.AND, map.guard()));
        if (!(source.type() instanceof Type.MapOf)
                || Terms.mentions(source, key)
                || !conditions.remove(Terms.test(Op.MEMBER, key, source))) {
            return whole;
        }
        Term rest = source;
        for (Term condition : conditions) {
            int side = condition.is(Op.UNEQUAL) ? condition.parts().indexOf(key) : -1;
            if (side < 0 || Terms.mentions(condition.part(1 - side), key)) {
                return whole;
            }
            rest = Terms.of(Op.REMOVE, source.type(), rest, condition.part(1 - side));
        }
        // A guard about what has no value is false of every key.
        return Definedness.orElse(rest, empty);
    }

    /** The number of its keys, if its guard says only that they are those of a map or lie between two bounds. Else null. */
    public static @Nullable Term size(Comprehension map) {
        Range range = Range.of(map.term());
        List<Term> conditions = Terms.operands(Op.AND, map.guard());
        if (range == null) {
            return null;
        }
        Term collection = range.collection();
        if (collection != null) {
            boolean all = conditions.size() == 1 && collection.type() instanceof Type.MapOf;
            return all ? Definedness.orElse(Terms.size(collection), Terms.ZERO) : null;
        }
        if (conditions.size() != 2) {
            return null;
        }
        long strict = conditions.stream()
                .filter(bound -> bound.is(Op.LESS) || bound.is(Op.GREATER))
                .count();
        Term width = Terms.of(Op.MINUS, Type.Basic.INT, requireNonNull(range.high()), requireNonNull(range.low()));
        Term count = Terms.of(Op.PLUS, Type.Basic.INT, width, Terms.number(1 - strict));
        return Terms.choose(Terms.test(Op.GREATER, count, Terms.ZERO), count, Terms.ZERO);
    }
}
