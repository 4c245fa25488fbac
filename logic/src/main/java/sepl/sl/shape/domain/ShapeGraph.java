package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Value;

/**
 * One graph (ad, hu, ho, sn, sn∞, t, d) of Sims (2007, section 3.3), in a normal form. Its nodes, which are numbers
 * here, are the auxiliary variables.
 *
 * <ul>
 *   <li>ad is {@link #stack}, {@link #values} and the fields of {@link #cells}. A variable that is not in the stack is
 *       at top: it may have any value, or none.
 *   <li>hu is the nodes that own a cell or a summary. ho is the same nodes, or full if the graph is {@link #open}.
 *   <li>sn is {@link #summaries}, each under the node of its first cell. That node may be nil, and then it has no cells.
 *   <li>sn∞ is {@link #webs}, and the summaries that are marked infinite.
 *   <li>t says that different owners have different cells, and has the entries of {@link #apart} besides.
 *   <li>d is {@link #numbers}.
 * </ul>
 *
 * <p>A graph is changed only by the operation that has made or copied it, and never once it is in a {@link Shape}.
 */
public final class ShapeGraph {
    public static final int NIL = 0;
    public static final int TRUE = 1;
    public static final int FALSE = 2;
    public static final int UNDEFINED = 3;

    /** The first nodes of every graph. */
    public static final List<ValueSet> CONSTANTS =
            List.of(ValueSet.NIL, ValueSet.TRUE, ValueSet.FALSE, ValueSet.UNDEFINED);

    /** Two single nodes with different values, the lower first. */
    public record Pair(int first, int second) implements Comparable<Pair> {
        static Pair of(int a, int b) {
            return new Pair(Math.min(a, b), Math.max(a, b));
        }

        @Override
        public int compareTo(Pair other) {
            return first != other.first ? Integer.compare(first, other.first) : Integer.compare(second, other.second);
        }
    }

    public final int fields;
    public final NavigableMap<String, Integer> stack = new TreeMap<>();
    public final NavigableMap<Integer, List<Integer>> cells = new TreeMap<>();
    public final NavigableMap<Integer, Summary> summaries = new TreeMap<>();
    public final NavigableMap<Integer, Web> webs = new TreeMap<>();
    public final NavigableSet<Pair> apart = new TreeSet<>();
    public boolean open;
    public Numbers numbers;

    private final List<ValueSet> values = new ArrayList<>(CONSTANTS);

    /** Where each node has gone that was found equal to another. */
    private final Map<Integer, Integer> moved = new HashMap<>();

    private boolean bottom;

    /** The empty heap, with any stack. */
    ShapeGraph(int fields, Numbers numbers) {
        this.fields = fields;
        this.numbers = numbers;
    }

    public ShapeGraph copy() {
        ShapeGraph copy = new ShapeGraph(fields, numbers);
        copy.stack.putAll(stack);
        copy.cells.putAll(cells);
        copy.summaries.putAll(summaries);
        copy.webs.putAll(webs);
        copy.apart.addAll(apart);
        copy.values.addAll(values.subList(CONSTANTS.size(), values.size()));
        copy.moved.putAll(moved);
        copy.open = open;
        copy.bottom = bottom;
        return copy;
    }

    public static boolean isConstant(int node) {
        return node < CONSTANTS.size();
    }

    /** Whether it has been found to have no state. */
    public boolean isBottom() {
        return bottom;
    }

    public void refute() {
        bottom = true;
    }

    public int nodes() {
        return values.size();
    }

    /** The node that stands for this one now. */
    public int find(int node) {
        Integer next = moved.isEmpty() ? null : moved.get(node);
        return next == null ? node : find(next);
    }

    public ValueSet values(int node) {
        return values.get(find(node));
    }

    /** Changes what a node can be, with none of the consequences that {@link #restrict} draws. */
    void set(int node, ValueSet others) {
        values.set(node, others);
    }

    /** A new node, of which nothing else is known. */
    public int add(ValueSet possible) {
        values.add(possible);
        return values.size() - 1;
    }

    /** A node for one of these values: a constant, or else a new one. */
    public int fresh(ValueSet possible) {
        int node = add(ValueSet.TOP);
        restrict(node, possible);
        return find(node);
    }

    /** The node of a variable. Extension (section 3.5.1) gives it one if it is at top. */
    public int extend(String variable) {
        return stack.computeIfAbsent(variable, name -> add(ValueSet.TOP));
    }

    public boolean owns(int node) {
        return cells.containsKey(node) || summaries.containsKey(node);
    }

    public List<Integer> owners() {
        List<Integer> owners = new ArrayList<>(cells.keySet());
        owners.addAll(summaries.keySet());
        return owners;
    }

    public List<Integer> cell(int node) {
        return requireNonNull(cells.get(find(node)));
    }

    public Summary summary(int node) {
        return requireNonNull(summaries.get(find(node)));
    }

    /** The single nodes that a node's cells can hold. */
    public List<Integer> targets(int node) {
        return summaries.containsKey(node) ? summary(node).targets() : cells.getOrDefault(node, List.of());
    }

    public boolean isInteger(int node) {
        return values(node).equals(ValueSet.INTEGER);
    }

    /** Whether the node is one known atom or integer. */
    public boolean isLiteral(int node) {
        return values(node).isOneAtom() || (isInteger(node) && numbers.constant(node) != null);
    }

    /** Null unless the node is one known value. */
    public @Nullable Value literal(int node) {
        if (node == NIL) {
            return Value.Simple.NIL;
        }
        if (node == TRUE || node == FALSE) {
            return Value.of(node == TRUE);
        }
        if (values(node).isOneAtom()) {
            return new Value.Atom(values(node).atoms().first());
        }
        Long constant = isInteger(node) ? numbers.constant(node) : null;
        return constant == null ? null : new Value.Small(constant);
    }

    /** Whether the two nodes surely have different values. */
    boolean differ(int a, int b) {
        return apart.contains(Pair.of(a, b)) || plainlyDiffer(a, b);
    }

    /** The same, without the table's own entry for them. */
    boolean plainlyDiffer(int a, int b) {
        if (a == b) {
            return false;
        }
        ValueSet common = values(a).and(values(b));
        if (common.equals(ValueSet.INTEGER)) {
            return numbers.bound(a, b) < 0 || numbers.bound(b, a) < 0;
        }
        return common.isEmpty() || (common.equals(ValueSet.CELL) && haveOtherCells(a, b));
    }

    private boolean haveOtherCells(int a, int b) {
        return (owns(a) && owns(b))
                || (summaries.containsKey(a) && summary(a).apart().contains(b))
                || (summaries.containsKey(b) && summary(b).apart().contains(a));
    }

    /** Whether a node is surely none of an owner's cells. */
    public boolean isOutside(int node, int owner) {
        if (!summaries.containsKey(owner)) {
            return differ(node, owner);
        }
        return node != owner
                && (!values(node).meets(ValueSet.CELL)
                        || owns(node)
                        || summary(owner).apart().contains(node));
    }

    /** Keeps the states in which a node has one of these values. */
    public void restrict(int given, ValueSet allowed) {
        int node = find(given);
        if (bottom || values(node).within(allowed)) {
            return;
        }
        ValueSet left = values(node).and(allowed);
        if (left.isEmpty()) {
            refute();
            return;
        }
        values.set(node, left);
        Summary summary = summaries.get(node);
        if (summary != null && left.equals(ValueSet.NIL)) {
            summaries.remove(node);
            assumeZero(NodeSum.node(summary.size()));
        } else if (summary != null) {
            assume(NodeSum.constant(1).minus(NodeSum.node(summary.size())));
        }
        if (left.equals(ValueSet.INTEGER)) {
            update(numbers.occupied(node));
        } else if (CONSTANTS.contains(left)) {
            replace(node, CONSTANTS.indexOf(left));
        }
    }

    /** Keeps the states in which two nodes have the same value. */
    public void unify(int first, int second) {
        if (find(first) == find(second)) {
            return;
        }
        if (differ(find(first), find(second))) {
            refute();
        }
        ValueSet common = values(first).and(values(second));
        common = haveOtherCells(find(first), find(second)) ? common.without(ValueSet.CELL) : common;
        restrict(first, common);
        restrict(second, common);
        int kept = owns(find(second)) ? find(second) : find(first);
        int dropped = find(first) + find(second) - kept;
        if (!bottom && kept != dropped) {
            numbers = numbers.identified(kept, dropped);
            update(isInteger(kept) ? numbers.occupied(kept) : numbers);
            replace(dropped, kept);
        }
    }

    /** Keeps the states in which two nodes have different values. */
    public void separate(int first, int second) {
        int a = find(first);
        int b = find(second);
        if (a == b) {
            refute();
        } else if (isConstant(a) || isConstant(b)) {
            restrict(Math.max(a, b), ValueSet.TOP.without(values(Math.min(a, b))));
        } else if (!differ(a, b)) {
            apart.add(Pair.of(a, b));
        }
    }

    /** Records that a node is none of an owner's cells, for when its values no longer show that. */
    void keepOutside(int node, int owner) {
        if (summaries.containsKey(owner)) {
            summaries.put(
                    owner, summary(owner).withApart(Sets.union(summary(owner).apart(), Sets.of(node))));
        } else {
            apart.add(Pair.of(node, owner));
        }
    }

    private void replace(int dropped, int kept) {
        IntUnaryOperator name = node -> node == dropped ? kept : node;
        moved.put(dropped, kept);
        stack.replaceAll((variable, node) -> name.applyAsInt(node));
        cells.replaceAll((node, cell) ->
                cell.contains(dropped) ? cell.stream().map(name::applyAsInt).toList() : cell);
        summaries.replaceAll((node, summary) -> summary.renamed(name));
        Web web = webs.remove(dropped);
        if (web != null && !isConstant(kept)) {
            webs.putIfAbsent(kept, web);
        }
        List<Pair> entries = apart.stream()
                .filter(pair -> pair.first == dropped || pair.second == dropped)
                .toList();
        entries.forEach(apart::remove);
        entries.forEach(pair -> separate(pair.first, pair.second));
    }

    /** Keeps the states in which a sum is at most zero. */
    public void assume(NodeSum sum) {
        if (!bottom) {
            update(sum.renamed(this::find).atMostZero(numbers));
        }
    }

    public void assumeZero(NodeSum sum) {
        assume(sum);
        assume(sum.negated());
    }

    /** A new node that holds the value of a sum. */
    public int integer(NodeSum sum) {
        int node = fresh(ValueSet.INTEGER);
        assumeZero(sum.minus(NodeSum.node(node)));
        return node;
    }

    private void update(@Nullable Numbers next) {
        if (next == null) {
            refute();
        } else {
            numbers = next;
        }
    }

    /** Changes what the fields of summaries can hold. */
    void mapSlots(UnaryOperator<ValueSet> change) {
        summaries.replaceAll((node, summary) -> summary.mapSlots(slot -> slot.withValues(change.apply(slot.values()))));
    }

    /** Whether two clean graphs are the same but for their numbers. */
    boolean hasFormOf(ShapeGraph other) {
        return open == other.open
                && values.equals(other.values)
                && stack.equals(other.stack)
                && cells.equals(other.cells)
                && summaries.equals(other.summaries)
                && webs.equals(other.webs)
                && apart.equals(other.apart);
    }
}
