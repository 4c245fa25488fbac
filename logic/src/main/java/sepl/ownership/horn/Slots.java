package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sepl.ownership.horn.Relation.Role;
import sepl.ownership.horn.Relation.Slot;
import sepl.smt.Expr;

/** The arguments of a relation, as they are gathered. */
final class Slots {
    private final List<Expr> terms = new ArrayList<>();
    private final List<Slot> slots = new ArrayList<>();
    private final List<Integer> under = new ArrayList<>();

    List<Expr> terms() {
        return terms;
    }

    List<Slot> slots() {
        return slots;
    }

    Expr add(Expr term, Role role) {
        terms.add(term);
        slots.add(new Slot(role, List.copyOf(under), false));
        return term;
    }

    /** Gathers what lies behind the pointer whose null flag came last. */
    <T> T behind(Supplier<T> work) {
        under.add(terms.size() - 1);
        T result = work.get();
        under.remove(under.size() - 1);
        return result;
    }

    /** These and then those, which are marked as the relation's own. */
    Slots plus(Slots more) {
        Slots all = copy();
        all.terms.addAll(more.terms);
        for (Slot slot : more.slots) {
            all.slots.add(new Slot(
                    slot.role(),
                    slot.under().stream().map(at -> at + terms.size()).toList(),
                    true));
        }
        return all;
    }

    Slots copy() {
        return with(terms);
    }

    /** The same slots with other terms. */
    Slots with(List<Expr> others) {
        Slots copy = new Slots();
        copy.terms.addAll(others);
        copy.slots.addAll(slots);
        return copy;
    }

    /** Only those at some places, which must include the null flags that they lie under. */
    Slots only(List<Integer> places) {
        Slots some = new Slots();
        for (int place : places) {
            Slot slot = slots.get(place);
            some.terms.add(terms.get(place));
            some.slots.add(new Slot(
                    slot.role(),
                    slot.under().stream()
                            .filter(places::contains)
                            .map(places::indexOf)
                            .toList(),
                    false));
        }
        return some;
    }

    /** Only those that lie behind no pointer. */
    Slots outsideCells() {
        return only(IntStream.range(0, slots.size())
                .filter(place -> slots.get(place).under().isEmpty())
                .boxed()
                .toList());
    }

    static Slots integers(List<Expr> terms) {
        Slots slots = new Slots();
        terms.forEach(term -> slots.add(term, Role.INTEGER));
        return slots;
    }
}
