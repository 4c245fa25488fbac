package sepl.sl.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;

/** The events of a proof, or of a search up to its failure, as a tree. */
final class Account {
    /** An event, and if it starts a stretch, what happened in it. */
    static final class Node {
        final Event event;
        final List<Node> children = new ArrayList<>(0);

        /** Null if the search failed inside this stretch. */
        @Nullable
        Cells cells;

        /** Whether the search failed here only because a test outside, which had been put off, could now be made. */
        boolean overruled;

        Node(Event event) {
            this.event = event;
        }

        Goal goal() {
            return requireNonNull(event.goal);
        }

        boolean is(Event.Type type) {
            return event.type == type;
        }

        boolean failed() {
            return cells == null;
        }
    }

    private final Map<Unknown, Object> bindings = new HashMap<>();
    private final Set<Integer> taken = new HashSet<>();
    private final Budget budget;

    Account(Budget budget) {
        this.budget = budget;
    }

    /** The top-level nodes of the events that lead to this one. */
    List<Node> read(@Nullable Event last) {
        List<Node> roots = new ArrayList<>();
        Deque<Node> open = new ArrayDeque<>();
        for (Event event : Event.inOrder(last)) {
            budget.poll();
            switch (event.type) {
                case BOUND -> bindings.put((Unknown) event.frame[0], event.detail);
                case END -> open.pop().cells = (Cells) event.detail;
                default -> {
                    Node node = new Node(event);
                    boolean putOff = event.type == Event.Type.FAILED
                            && !open.isEmpty()
                            && roots.stream()
                                    .anyMatch(root -> root.is(Event.Type.HELD)
                                            && root.goal().equals(event.goal));
                    if (putOff) {
                        open.getLast().overruled = true;
                    }
                    (open.isEmpty() || putOff ? roots : open.element().children).add(node);
                    switch (event.type) {
                        case SIDE, UNFOLDING, SUPPOSING -> open.push(node);
                        case FAILED -> {}
                        default -> node.cells = Cells.NONE;
                    }
                    if (event.type == Event.Type.TOOK) {
                        taken.add(((Location) event.detail).id());
                    }
                }
            }
        }
        return roots;
    }

    /** The same nodes, with the record of each tabled fixpoint put in the place of its mention. */
    List<Node> spliced(List<Node> nodes) {
        List<Node> all = new ArrayList<>();
        for (Node node : nodes) {
            Object detail = node.event.detail;
            if (node.is(Event.Type.PROVED)) {
                all.addAll(spliced(read(((Event.Inner) detail).last())));
            } else if (detail instanceof Event.Failure failure && failure.cause() == Event.Cause.INSIDE) {
                all.addAll(spliced(read(((Event.Inner) failure.detail()).last())));
            } else {
                all.add(node);
            }
        }
        return all;
    }

    /** Whether some points-to has had this cell. */
    boolean wasTaken(int location) {
        return taken.contains(location);
    }

    /** What a datum came to stand for on the recorded line of search. */
    Object resolve(Object datum) {
        Object current = datum;
        while (current instanceof Unknown unknown && bindings.containsKey(unknown)) {
            current = requireNonNull(bindings.get(unknown));
        }
        return current instanceof Linear linear ? linear.replaced(bindings::get).datum() : current;
    }

    /** The data of the variables that an event's goal reads in its own terms. */
    Map<String, Object> variables(Event event) {
        List<String> names = new ArrayList<>();
        requireNonNull(event.goal).expressions().forEach(term -> term.forEachSlot(slot -> names.add(slot.name())));
        Map<String, Object> data = new LinkedHashMap<>();
        for (int i = 0; i < event.frame.length; i++) {
            data.put(names.get(i), resolve(event.frame[i]));
        }
        return data;
    }

    /** A value for a datum, with 0 for whatever nothing has fixed. */
    Value someValue(Object datum) {
        Object now = resolve(datum);
        if (now instanceof Linear linear) {
            return Value.of(linear.constant());
        }
        return now instanceof Value value ? value : now instanceof Condition ? Simple.TRUE : new Small(0);
    }
}
