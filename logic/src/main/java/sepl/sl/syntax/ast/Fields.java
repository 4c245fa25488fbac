package sepl.sl.syntax.ast;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** The fields that every cell has, by name. They can always be called by their numbers too. */
public record Fields(List<String> names) {
    public static final Fields PAIR = numbered(2);

    public Fields {
        names = List.copyOf(names);
    }

    public static Fields numbered(int count) {
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= count; i++) {
            names.add(Integer.toString(i));
        }
        return new Fields(names);
    }

    public int count() {
        return names.size();
    }

    public String name(int index) {
        return names.get(index);
    }

    /** The index from 0 of a field's name or number, or -1. */
    public int indexOf(String written) {
        int index = names.indexOf(written);
        for (int i = 0; index < 0 && i < count(); i++) {
            index = written.equals(Integer.toString(i + 1)) ? i : -1;
        }
        return index;
    }

    /** The error for a cell that is written with another number of fields. */
    public Refusal wrongCount(int given, Span place, @Nullable String mend) {
        return new Refusal(
                "a cell has " + Spelling.count(count(), "field") + ", but " + given + (given == 1 ? " is" : " are")
                        + " given",
                place,
                given < count() && mend != null
                        ? mend
                        : "a statement such as `fields val, left, right` sets the number of fields");
    }
}
