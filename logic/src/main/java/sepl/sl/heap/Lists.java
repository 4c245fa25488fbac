package sepl.sl.heap;

import java.util.ArrayList;
import java.util.List;

/** Lists as multisets. */
public final class Lists {
    private Lists() {}

    public static <T> List<T> join(List<T> first, List<T> second) {
        List<T> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }

    /** Without one occurrence of each. */
    public static <T> List<T> minus(List<T> all, List<T> some) {
        List<T> rest = new ArrayList<>(all);
        some.forEach(rest::remove);
        return rest;
    }

    public static <T> List<T> plus(List<T> items, T last) {
        return join(items, List.of(last));
    }

    public static <T> List<T> first(int count, List<T> items) {
        return items.subList(0, Math.min(count, items.size()));
    }
}
