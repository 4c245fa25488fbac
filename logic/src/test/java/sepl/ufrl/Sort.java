package sepl.ufrl;

import java.util.List;
import java.util.stream.Collectors;

/** The types of generated programs, and the fields of their two classes. Both classes have a field {@code v}. */
enum Sort {
    INT("int"),
    BOOL("bool"),
    C("C"),
    D("D"),
    INTS("seq<int>"),
    OBJECTS("seq<C>"),
    MAP("map<int, C>"),
    REGION("region");

    /** A field. */
    record Slot(Sort owner, String name, Sort sort) {}

    static final List<Slot> SLOTS = List.of(
            new Slot(C, "v", INT),
            new Slot(C, "n", C),
            new Slot(C, "b", BOOL),
            new Slot(C, "s", INTS),
            new Slot(C, "r", REGION),
            new Slot(C, "d", D),
            new Slot(D, "v", INT),
            new Slot(D, "os", OBJECTS),
            new Slot(D, "m", MAP));

    private final String text;

    Sort(String text) {
        this.text = text;
    }

    boolean isClass() {
        return this == C || this == D;
    }

    String fields() {
        return SLOTS.stream()
                .filter(slot -> slot.owner == this)
                .map(slot -> "var " + slot.name + ": " + slot.sort + ";")
                .collect(Collectors.joining(" "));
    }

    @Override
    public String toString() {
        return text;
    }
}
