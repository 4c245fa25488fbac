package sepl.render;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.document.Graph;

/**
 * Puts the cells of a graph in rows, for text and SVG alike, in whole units of the medium.
 *
 * <p>A list runs to the right, and goes on in the next row when it is too long. A tree grows down, with its subtrees
 * pushed together until their contours meet (Reingold and Tilford 1981). What a list's cells point to hangs under them as
 * trees. A subtree for which there is no room starts afresh further down.
 */
final class Arrangement {
    /** A list that hangs under a cell gets a row of its own if it is longer than this. */
    private static final int LONGEST_HANGING = 5;

    private static final int DEEPEST = 12;

    /** Up to this many lists get a row each. */
    private static final int FEW = 4;

    /** How the arrow of the spanning forest reaches a node. */
    enum Seat {
        /** None does. */
        FIRST,
        /** From the left. */
        NEXT,
        /** From above, and further right. */
        LEFT_CHILD,
        /** From straight above. */
        BELOW,
        /** From above, and further left. */
        RIGHT_CHILD;

        boolean isChild() {
            return this != FIRST && this != NEXT;
        }
    }

    /** The ways to draw a tree, from the plainest to the narrowest. */
    enum Density {
        PLAIN,
        /** Pointers take less room, and nil is a slash. */
        NARROW,
        /** Besides, the second of two leaves stands a row lower, which nearly halves the width. */
        STAGGERED
    }

    /**
     * The room that a node takes in its row.
     *
     * @param before what its texts need left of its box
     * @param after what they need right of it
     * @param entry where in the box's width an arrow from above ends
     */
    record Extent(int before, int width, int after, int entry) {}

    /** What a medium knows of its boxes. */
    interface Sizes {
        Extent extent(int node, Seat seat);

        /** Where in its box's width the edge starts. */
        int exit(Graph.Edge edge);

        /** The length of the edge, if it joins neighbours in a row. */
        int length(Graph.Edge edge);
    }

    /**
     * The space to fill.
     *
     * @param indent where a list's first box starts
     * @param listEnd where a list wraps
     * @param treeEnd where a tree must end
     * @param apart the least distance between neighbours
     * @param sharesRows whether separate structures may stand side by side
     */
    record Room(int indent, int listEnd, int treeEnd, int apart, Density density, boolean sharesRows) {}

    /** The nodes of each row, from left to right. */
    final List<List<Integer>> rows = new ArrayList<>();

    private final Skeleton skeleton;
    private final Sizes sizes;
    private final Room room;
    private final int[] xs;
    private final Seat[] seats;
    private final Set<Graph.Edge> links = new HashSet<>();
    private final Set<Graph.Edge> branches = new HashSet<>();
    private final Deque<Integer> waiting = new ArrayDeque<>();

    /** The subtrees that were cut from the structure in hand. */
    private final List<Integer> cut = new ArrayList<>();

    /** The rows in hand, which start after those in {@link #rows}. */
    private Clump band = new Clump();

    private boolean bandHasList;
    private int width;
    private boolean wraps;
    private boolean cuts;

    Arrangement(Skeleton skeleton, Sizes sizes, Room room) {
        this.skeleton = skeleton;
        this.sizes = sizes;
        this.room = room;
        this.xs = new int[skeleton.size()];
        this.seats = new Seat[skeleton.size()];
        Arrays.fill(seats, Seat.FIRST);
        waiting.addAll(skeleton.roots);
        while (!waiting.isEmpty()) {
            place(waiting.remove());
            for (int i = cut.size() - 1; i >= 0; i--) {
                waiting.addFirst(cut.get(i));
            }
            cut.clear();
        }
        endBand();
    }

    int x(int node) {
        return xs[node];
    }

    Seat seat(int node) {
        return seats[node];
    }

    /** Whether the edge joins a list's cell to its right neighbour. */
    boolean isLink(Graph.Edge edge) {
        return links.contains(edge);
    }

    /** Whether the edge joins a node to a child below it. */
    boolean isBranch(Graph.Edge edge) {
        return branches.contains(edge);
    }

    int width() {
        return width;
    }

    /** Whether some list takes several rows. */
    boolean wraps() {
        return wraps;
    }

    /** Whether some tree was too wide to stay whole. */
    boolean cuts() {
        return cuts;
    }

    private void place(int root) {
        if (skeleton.startsTree(root)) {
            Clump tree = tree(root, skeleton.children(root), 0);
            append(tree, -tree.left(), false);
            return;
        }
        List<Graph.Edge> list = skeleton.links(root);
        Clump line = tree(root, skeleton.sides(root), 0);
        int x = 0;
        for (Graph.Edge link : list) {
            int node = link.to();
            seats[node] = Seat.NEXT;
            boolean isLast = link.equals(list.get(list.size() - 1));
            Clump next = tree(node, isLast ? skeleton.children(node) : skeleton.sides(node), 0);
            x += extent(link.from()).width() + sizes.length(link);
            x = Math.max(x, line.clearance(next, room.apart));
            if (start(line) + x + next.right() <= room.listEnd) {
                line.add(next, x, 0);
                links.add(link);
            } else {
                wraps = true;
                endBand();
                append(line, start(line), true);
                endBand();
                line = next;
                x = 0;
            }
        }
        append(line, start(line), !list.isEmpty());
    }

    /** Where a list's first box goes if it starts a row. */
    private int start(Clump clump) {
        int boxes = clump.members.stream().mapToInt(Clump.Member::x).min().orElse(0);
        return Math.max(room.indent - boxes, -clump.left());
    }

    private void append(Clump clump, int start, boolean isList) {
        int beside = band.right() + 2 * room.apart + 2 - clump.left();
        boolean mayShare = room.sharesRows && (skeleton.roots.size() > FEW || !(isList || bandHasList));
        if (band.levels() > 0 && mayShare && beside + clump.right() <= room.listEnd) {
            band.add(clump, beside, 0);
        } else {
            endBand();
            band.add(clump, start, 0);
        }
        bandHasList |= isList;
    }

    private void endBand() {
        int top = rows.size();
        for (int level = 0; level < band.levels(); level++) {
            rows.add(new ArrayList<>());
        }
        band.members.sort(Comparator.comparingInt(Clump.Member::x));
        for (Clump.Member member : band.members) {
            xs[member.node()] = member.x();
            rows.get(top + member.level()).add(member.node());
        }
        width = Math.max(width, band.right());
        band = new Clump();
        bandHasList = false;
    }

    private Extent extent(int node) {
        return sizes.extent(node, seats[node]);
    }

    private Clump single(int node) {
        Extent extent = extent(node);
        Clump clump = new Clump();
        clump.members.add(new Clump.Member(node, 0, 0));
        clump.cover(0, -extent.before, extent.width + extent.after);
        return clump;
    }

    /** The node at 0, above the subtrees that these edges lead to. */
    private Clump tree(int node, List<Graph.Edge> children, int depth) {
        List<Graph.Edge> edges = new ArrayList<>();
        for (Graph.Edge edge : children) {
            if (depth == DEEPEST || skeleton.plainLength(edge.to()) > LONGEST_HANGING) {
                cut.add(edge.to());
            } else {
                edges.add(0, edge);
            }
        }
        if (room.density == Density.STAGGERED
                && edges.size() == 2
                && edges.stream().allMatch(this::leadsToLeaf)) {
            return staggered(node, edges.get(0), edges.get(1));
        }
        List<Clump> subtrees = new ArrayList<>();
        for (int i = 0; i < edges.size(); i++) {
            int child = edges.get(i).to();
            seats[child] = seatAmong(edges, i);
            subtrees.add(tree(child, skeleton.children(child), depth + 1));
        }
        Clump whole = joined(node, edges, subtrees);
        while (!edges.isEmpty() && whole.width() > room.treeEnd) {
            cuts = true;
            Graph.Edge last = edges.remove(edges.size() - 1);
            detach(last.to(), subtrees.remove(subtrees.size() - 1));
            whole = besideLane(node, sizes.exit(last), subtrees);
        }
        branches.addAll(edges);
        return whole;
    }

    /** Forgets how a subtree was arranged. It will be arranged again, as a structure of its own. */
    private void detach(int root, Clump subtree) {
        for (Clump.Member member : subtree.members) {
            seats[member.node()] = Seat.FIRST;
            for (Graph.Edge edge : skeleton.children(member.node())) {
                branches.remove(edge);
                cut.remove(Integer.valueOf(edge.to()));
            }
        }
        cut.add(root);
    }

    private boolean leadsToLeaf(Graph.Edge edge) {
        return skeleton.children(edge.to()).isEmpty();
    }

    private Seat seatAmong(List<Graph.Edge> edges, int index) {
        Graph.Edge edge = edges.get(index);
        int side = 2 * index + 1 - edges.size();
        if (skeleton.children(edge.from()).size() == 1 && seats[edge.from()] != Seat.NEXT) {
            side = skeleton.lean(edge);
        }
        if (side == 0) {
            return Seat.BELOW;
        }
        return side < 0 ? Seat.LEFT_CHILD : Seat.RIGHT_CHILD;
    }

    private Clump joined(int node, List<Graph.Edge> edges, List<Clump> subtrees) {
        Clump whole = single(node);
        if (edges.isEmpty()) {
            return whole;
        }
        Clump below = new Clump();
        int x = 0;
        for (Clump subtree : subtrees) {
            x = below.clearance(subtree, room.apart);
            below.add(subtree, x, 0);
        }
        Graph.Edge first = edges.get(0);
        Graph.Edge last = edges.get(edges.size() - 1);
        int exits = sizes.exit(first) + sizes.exit(last);
        int entries = extent(first.to()).entry + x + extent(last.to()).entry;
        whole.add(below, edges.size() == 1 ? onlyChild(first) : Math.floorDiv(exits - entries, 2), 1);
        return whole;
    }

    /** The subtrees stand left of a lane, by which an arrow drops to one that was cut. */
    private Clump besideLane(int node, int lane, List<Clump> subtrees) {
        Clump below = new Clump();
        subtrees.forEach(subtree -> below.add(subtree, below.clearance(subtree, room.apart), 0));
        Clump whole = single(node);
        whole.add(below, lane - room.apart - 1 - below.right(), 1);
        for (int level = 1; level < whole.levels(); level++) {
            whole.cover(level, lane, lane + 1);
        }
        return whole;
    }

    /** A tree's only child leans to its side, and the cells of a hanging list stand flush. */
    private int onlyChild(Graph.Edge edge) {
        Extent child = extent(edge.to());
        int exit = sizes.exit(edge);
        return switch (seats[edge.to()]) {
            case LEFT_CHILD -> exit - child.entry - child.width / 2;
            case RIGHT_CHILD -> exit - child.entry + child.width / 3;
            case BELOW, FIRST, NEXT -> exit >= child.entry && exit < child.width - 1 ? 0 : exit - child.entry;
        };
    }

    /** The second leaf's arrow drops past the first leaf. */
    private Clump staggered(int node, Graph.Edge first, Graph.Edge second) {
        seats[first.to()] = Seat.LEFT_CHILD;
        seats[second.to()] = Seat.BELOW;
        int drop = sizes.exit(second);
        Clump whole = single(node);
        Clump left = single(first.to());
        whole.add(left, drop - room.apart - left.right(), 1);
        whole.cover(1, drop, drop);
        whole.add(single(second.to()), drop - extent(second.to()).entry, 2);
        branches.add(first);
        branches.add(second);
        return whole;
    }
}
