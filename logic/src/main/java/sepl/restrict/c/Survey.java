package sepl.restrict.c;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.text.Refusal;
import sepl.text.Span;

/**
 * What the first reading of a program finds out for the second. An item is a function, a declaration or a statement at the
 * top level, by its number.
 */
final class Survey {
    /** The variables that are assigned or have their address taken, by where they are declared. The others need no cell. */
    final Set<Span> cells = new HashSet<>();

    /** The item that defines each function, or else its first prototype. */
    final Map<String, Integer> functions = new HashMap<>();

    /** The functions that are called by one that must come before them, since each calls the other. */
    final Set<String> calledEarly = new HashSet<>();

    /** The items, each after those that it uses as far as that can be. */
    final List<Integer> order = new ArrayList<>();

    boolean done;

    private final Map<Integer, Map<String, Span>> calls = new HashMap<>();
    private final Map<Integer, Map<Integer, Span>> uses = new HashMap<>();
    private final Map<Integer, Integer> places = new HashMap<>();
    private final Set<Integer> started = new HashSet<>();

    void noteCall(int item, String function, Span place) {
        calls.computeIfAbsent(item, key -> new LinkedHashMap<>()).putIfAbsent(function, place);
    }

    void noteUse(int item, int declaration, Span place) {
        if (item != declaration) {
            uses.computeIfAbsent(item, key -> new LinkedHashMap<>()).putIfAbsent(declaration, place);
        }
    }

    boolean calls(int item, String function) {
        return calls.getOrDefault(item, Map.of()).containsKey(function);
    }

    int itemOf(String function) {
        return functions.getOrDefault(function, -1);
    }

    boolean comesBefore(int item, String function) {
        return done && places.getOrDefault(item, 0) < places.getOrDefault(itemOf(function), 0);
    }

    void finish(int items) {
        for (int item = 0; item < items; item++) {
            place(item);
        }
        done = true;
    }

    private void place(int item) {
        if (!started.add(item)) {
            return;
        }
        uses.getOrDefault(item, Map.of()).forEach((declaration, use) -> {
            place(declaration);
            if (!places.containsKey(declaration)) {
                throw new Refusal(
                        "this variable is used while it gets its first value",
                        use,
                        "give it a constant, and assign it later");
            }
        });
        for (String function : calls.getOrDefault(item, Map.of()).keySet()) {
            int callee = itemOf(function);
            place(callee);
            if (callee != item && !places.containsKey(callee)) {
                calledEarly.add(function);
            }
        }
        places.put(item, order.size());
        order.add(item);
    }
}
