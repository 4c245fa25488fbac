package sepl.regions.types;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fields to follow, one after another. Longer paths share their beginnings. */
record Path(@Nullable Path before, String last) {
    static final Path EMPTY = new Path(null, "");

    Path then(String field) {
        return new Path(this, field);
    }

    List<String> fields() {
        Deque<String> fields = new ArrayDeque<>();
        for (Path path = this; path.before != null; path = path.before) {
            fields.push(path.last);
        }
        return List.copyOf(fields);
    }
}
