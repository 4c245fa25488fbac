package sepl.sl.shape.domain;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A matrix of bounds on the difference of each two nodes (Miné 2001). */
final class DifferenceBounds implements Numbers {
    static final Numbers TOP = new DifferenceBounds(new int[] {ZERO}, new int[] {0}, new long[1]);

    private final int[] nodes;

    /** The row of each node, or -1. */
    private final int[] rows;

    private final long[] matrix;

    private DifferenceBounds(int[] nodes, int[] rows, long[] matrix) {
        this.nodes = nodes;
        this.rows = rows;
        this.matrix = matrix;
    }

    @Override
    public int[] nodes() {
        return nodes;
    }

    @Override
    public boolean tracks(int node) {
        return node < rows.length && rows[node] >= 0;
    }

    @Override
    public long bound(int a, int b) {
        return tracks(a) && tracks(b) ? matrix[rows[a] * nodes.length + rows[b]] : UNBOUNDED;
    }

    @Override
    public DifferenceBounds tabulated(int[] others, Bounds bounds) {
        int size = others.length;
        int[] places = new int[others[size - 1] + 1];
        Arrays.fill(places, -1);
        long[] table = new long[size * size];
        for (int i = 0; i < size; i++) {
            places[others[i]] = i;
            for (int j = 0; j < size; j++) {
                long most = i == 0 && j == 0 ? 0 : bounds.of(others[i], others[j]);
                table[i * size + j] = i == 0 || j == 0 ? most : Math.min(most, Numbers.sum(table[i * size], table[j]));
            }
        }
        return new DifferenceBounds(others, places, table);
    }

    @Override
    public @Nullable Numbers occupied(int node) {
        if (bound(node, node) < 0) {
            return null;
        }
        return tabulated(nodesWith(node), (a, b) -> a == node && b == node ? 0 : bound(a, b))
                .through(node, node, 0);
    }

    @Override
    public @Nullable Numbers constrained(int a, int b, long most) {
        if (bound(a, b) <= most) {
            return this;
        }
        return Numbers.sum(most, bound(b, a)) < 0 ? null : through(a, b, most);
    }

    /** With every bound that a path by way of one edge gives. */
    private Numbers through(int a, int b, long most) {
        int size = nodes.length;
        long[] table = matrix.clone();
        for (int i = 0; i < size; i++) {
            long start = Numbers.sum(matrix[i * size + rows[a]], most);
            for (int j = 0; start != UNBOUNDED && j < size; j++) {
                table[i * size + j] = Math.min(table[i * size + j], Numbers.sum(start, matrix[rows[b] * size + j]));
            }
        }
        return new DifferenceBounds(nodes, rows, table);
    }
}
