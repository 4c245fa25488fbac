package sepl.sl.shape.domain;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Small sets that are never changed once made. They are sorted, so that every run visits them in the same order. */
public final class Sets {
    private Sets() {}

    public static <T extends Comparable<T>> NavigableSet<T> none() {
        return Collections.emptyNavigableSet();
    }

    static <T extends Comparable<T>> NavigableSet<T> of(T item) {
        return new TreeSet<>(List.of(item));
    }

    public static <T extends Comparable<T>> NavigableSet<T> union(NavigableSet<T> first, NavigableSet<T> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        NavigableSet<T> all = new TreeSet<>(first);
        all.addAll(second);
        return all;
    }

    static <T extends Comparable<T>> NavigableSet<T> filter(Collection<T> items, java.util.function.Predicate<T> keep) {
        return map(items, item -> keep.test(item) ? item : null);
    }

    /** An item that becomes null is left out. */
    static <T, R extends Comparable<R>> NavigableSet<R> map(Collection<T> items, Function<T, @Nullable R> change) {
        if (items.isEmpty()) {
            return none();
        }
        NavigableSet<R> changed = new TreeSet<>();
        for (T item : items) {
            R image = change.apply(item);
            if (image != null) {
                changed.add(image);
            }
        }
        return changed;
    }
}
