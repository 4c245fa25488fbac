package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;

/** Lists as multisets. */
final class Lists {
    private Lists() {}

    static <T> List<T> join(List<T> first, List<T> second) {
        List<T> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }

    /** Without one occurrence of each. */
    static <T> List<T> minus(List<T> all, List<T> some) {
        List<T> rest = new ArrayList<>(all);
        some.forEach(rest::remove);
        return rest;
    }
}
