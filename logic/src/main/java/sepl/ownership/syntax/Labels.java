package sepl.ownership.syntax;

import java.util.HashSet;
import java.util.Set;
import sepl.text.Refusal;

/** Numbers the calls of a program. One that is written with a label, as in {@code get^ℓ2(q)}, keeps its number. */
final class Labels {
    private final Set<Integer> written;
    private final Set<Integer> given = new HashSet<>();
    private int last;

    Labels(Set<Integer> written) {
        this.written = written;
    }

    int of(Term.Call call) {
        if (call.label() == 0) {
            do {
                last++;
            } while (written.contains(last));
            return last;
        }
        if (!given.add(call.label())) {
            throw new Refusal(
                    "two calls have the label " + call.label(), call.span(), "give each its own, or leave them out");
        }
        return call.label();
    }
}
