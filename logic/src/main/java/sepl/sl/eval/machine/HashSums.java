package sepl.sl.eval.machine;

import java.util.Arrays;
import sepl.sl.model.Fingerprint;

/** The hash of the cell at each position, with the sum over any stretch (Fenwick 1994), in two lanes. */
final class HashSums {
    /** The hash at a position, in a lane. */
    interface Hashes {
        long at(int position, int lane);
    }

    private final long[][] values = new long[Fingerprint.LANES][];
    private final long[][] trees = new long[Fingerprint.LANES][];

    HashSums(int count, Hashes hashes) {
        for (int lane = 0; lane < Fingerprint.LANES; lane++) {
            values[lane] = new long[count];
            for (int at = 0; at < count; at++) {
                values[lane][at] = hashes.at(at, lane);
            }
        }
        resize(count + 8);
    }

    private void resize(int capacity) {
        for (int lane = 0; lane < Fingerprint.LANES; lane++) {
            values[lane] = Arrays.copyOf(values[lane], capacity);
            long[] tree = values[lane].clone();
            for (int at = 0; at < capacity; at++) {
                int parent = at | (at + 1);
                if (parent < capacity) {
                    tree[parent] += tree[at];
                }
            }
            trees[lane] = tree;
        }
    }

    void set(int position, int lane, long hash) {
        reach(position);
        long change = hash - values[lane][position];
        values[lane][position] = hash;
        long[] tree = trees[lane];
        for (int at = position; at < tree.length; at |= at + 1) {
            tree[at] += change;
        }
    }

    void exchange(int i, int j) {
        reach(Math.max(i, j));
        for (int lane = 0; lane < Fingerprint.LANES; lane++) {
            long first = values[lane][i];
            set(i, lane, values[lane][j]);
            set(j, lane, first);
        }
    }

    private void reach(int position) {
        if (position >= values[0].length) {
            resize(2 * position + 2);
        }
    }

    long between(int from, int to, int lane) {
        return below(to, lane) - below(from, lane);
    }

    private long below(int end, int lane) {
        long sum = 0;
        for (int at = Math.min(end, trees[lane].length) - 1; at >= 0; at = (at & (at + 1)) - 1) {
            sum += trees[lane][at];
        }
        return sum;
    }
}
