package sepl.sl.syntax.passes;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The strongly connected components of a graph (Tarjan 1972). */
public final class Components<T> {
    private final Function<T, ? extends @Nullable Collection<T>> successors;
    private final Map<T, Integer> lowest = new HashMap<>();
    private final List<T> open = new ArrayList<>();
    private final List<List<T>> components = new ArrayList<>();

    private Components(Function<T, ? extends @Nullable Collection<T>> successors) {
        this.successors = successors;
    }

    /** The components that the nodes reach, each after all those that it reaches. */
    public static <T> List<List<T>> calleesFirst(
            Collection<T> nodes, Function<T, ? extends @Nullable Collection<T>> successors) {
        Components<T> search = new Components<>(successors);
        nodes.forEach(search::visit);
        return search.components;
    }

    private int visit(T node) {
        Integer known = lowest.get(node);
        if (known != null) {
            return known;
        }
        int own = open.size();
        int low = own;
        open.add(node);
        lowest.put(node, own);
        Collection<T> next = successors.apply(node);
        if (next != null) {
            for (T successor : next) {
                low = Math.min(low, visit(successor));
            }
        }
        lowest.put(node, low);
        if (low < own) {
            return low;
        }
        List<T> members = open.subList(own, open.size());
        List<T> component = new ArrayList<>(members);
        Collections.reverse(component);
        components.add(component);
        members.forEach(member -> lowest.put(member, Integer.MAX_VALUE));
        members.clear();
        return Integer.MAX_VALUE;
    }
}
