package sepl.sl.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.IntegerSum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.goals.Existential;
import sepl.sl.eval.machine.Cells;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Term;

/** The events of a proof, or of a search up to its failure, as a tree. */
public final class Account {
    /** An event, and if it starts a stretch, what happened in it. */
    public static final class Node {
        public final Event event;
        public final List<Node> children = new ArrayList<>(0);

        /** Null if the search failed inside this stretch. */
        public @Nullable Cells cells;

        /** Whether the search failed here only because a test outside, which had been put off, could now be made. */
        public boolean overruled;

        /** Inside a predicate, the user's terms that may stand for its parameters. Null outside all predicates. */
        public final @Nullable Map<String, Term> arguments;

        Node(Event event, @Nullable Map<String, Term> arguments) {
            this.event = event;
            this.arguments = arguments;
        }

        public Goal goal() {
            return requireNonNull(event.goal);
        }

        public boolean is(Event.Type type) {
            return event.type == type;
        }

        /** The {@link #arguments} of its children. Only a plain variable is handed on, so that terms stay short. */
        private @Nullable Map<String, Term> argumentsWithin() {
            if (!(is(Event.Type.UNFOLDING) && goal().source instanceof Call call)) {
                return arguments;
            }
            Map<String, Term> within = new HashMap<>();
            for (int i = 0; i < call.arguments().size(); i++) {
                Term term = call.arguments().get(i);
                if (arguments != null) {
                    term = term instanceof Term.Variable variable ? arguments.get(variable.name()) : null;
                }
                if (term != null) {
                    within.put(call.predicate().parameters().get(i), term);
                }
            }
            return Map.copyOf(within);
        }

        public boolean failed() {
            return cells == null;
        }
    }

    private static final int MOST_CHOICES = 200;

    private final List<Event> choices = new ArrayList<>();
    private final Map<Unknown, Object> bindings = new HashMap<>();
    private final Set<Integer> taken = new HashSet<>();
    private final Budget budget;

    public Account(Budget budget) {
        this.budget = budget;
    }

    /** The top-level nodes of the events that lead to this one. */
    public List<Node> read(@Nullable Event last) {
        return read(last, null);
    }

    /** The top-level nodes of the query that a node mentions. None if it mentions none. */
    public List<Node> inside(Node node) {
        Object detail = node.event.detail instanceof Event.Failure failure ? failure.detail() : node.event.detail;
        return detail instanceof Event.Inner inner ? read(inner.last(), node.arguments) : List.of();
    }

    private List<Node> read(@Nullable Event last, @Nullable Map<String, Term> arguments) {
        List<Node> roots = new ArrayList<>();
        Deque<Node> open = new ArrayDeque<>();
        for (Event event : Event.inOrder(last)) {
            budget.poll();
            switch (event.type) {
                case BOUND -> bindings.put((Unknown) event.frame[0], event.detail);
                case END -> open.pop().cells = (Cells) event.detail;
                default ->
                    place(
                            new Node(
                                    event,
                                    open.isEmpty() ? arguments : open.element().argumentsWithin()),
                            roots,
                            open);
            }
        }
        return roots;
    }

    /** Puts a node into the innermost open stretch, or at the top if it is the failure of a test that was put off there. */
    private void place(Node node, List<Node> roots, Deque<Node> open) {
        Event event = node.event;
        if (open.isEmpty()) {
            roots.add(node);
        } else if (node.is(Event.Type.FAILED)
                && roots.stream()
                        .anyMatch(
                                root -> root.is(Event.Type.HELD) && root.goal().equals(event.goal))) {
            open.getLast().overruled = true;
            roots.add(node);
        } else {
            open.element().children.add(node);
        }
        switch (event.type) {
            case SIDE, UNFOLDING, SUPPOSING -> open.push(node);
            case FAILED -> {}
            default -> node.cells = Cells.NONE;
        }
        if (event.type == Event.Type.WITNESSES && choices.size() < MOST_CHOICES) {
            choices.add(event);
        }
        if (event.type == Event.Type.TOOK) {
            taken.add(((Location) event.detail).id());
        }
    }

    /** The same nodes, with the record of each tabled fixpoint put in the place of its mention. */
    public List<Node> spliced(List<Node> nodes) {
        List<Node> all = new ArrayList<>();
        for (Node node : nodes) {
            boolean refuted =
                    node.event.detail instanceof Event.Failure failure && failure.cause() == Event.Cause.INSIDE;
            if (refuted || node.is(Event.Type.PROVED)) {
                all.addAll(spliced(inside(node)));
            } else {
                all.add(node);
            }
        }
        return all;
    }

    /** Whether some points-to has had this cell. */
    public boolean wasTaken(int location) {
        return taken.contains(location);
    }

    /** What a datum came to stand for on the recorded line of search. */
    public Object resolve(Object datum) {
        Object current = datum;
        while (current instanceof Unknown unknown && bindings.containsKey(unknown)) {
            current = requireNonNull(bindings.get(unknown));
        }
        return current instanceof IntegerSum linear
                ? linear.replaced(bindings::get).datum()
                : current;
    }

    /** The first quantified variable that stands for a datum which never got a value, if it is soon found. */
    public Expression.@Nullable Slot chosenAs(Object datum) {
        for (Event choice : choices) {
            for (int i = 0; i < choice.frame.length; i++) {
                if (resolve(choice.frame[i]).equals(datum)) {
                    return ((Existential) requireNonNull(choice.goal)).variables.get(i);
                }
            }
        }
        return null;
    }

    /** A value for a datum, with 0 for whatever nothing has fixed. */
    Value someValue(Object datum) {
        Object now = resolve(datum);
        if (now instanceof IntegerSum linear) {
            return Value.of(linear.constant());
        }
        if (now instanceof Value value) {
            return value;
        }
        return now instanceof Condition ? Simple.TRUE : new Small(0);
    }
}
