package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Follows the scopes of one function while it is parsed, to see how far its {@code let}s must reach. In the verifier's
 * syntax a {@code let} ends at the first {@code ;}. In the paper's it goes on as far as it can.
 */
final class Reach {
    /** For each name that has been bound, how many of its bindings are still open. */
    private final Map<String, Integer> open = new HashMap<>();

    private final List<String> bound = new ArrayList<>();
    private boolean exceeded;

    void bind(String name) {
        bound.add(name);
        open.merge(name, 1, Integer::sum);
    }

    int depth() {
        return bound.size();
    }

    void unbindTo(int depth) {
        while (bound.size() > depth) {
            open.merge(bound.remove(bound.size() - 1), -1, Integer::sum);
        }
    }

    boolean isBound(String name) {
        return open.getOrDefault(name, 0) > 0;
    }

    void use(String name) {
        exceeded |= open.containsKey(name) && !isBound(name);
    }

    /** Whether a variable was used after its {@code let} had ended. */
    boolean isExceeded() {
        return exceeded;
    }
}
