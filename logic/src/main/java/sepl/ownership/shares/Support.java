package sepl.ownership.shares;

import java.util.BitSet;
import java.util.List;
import sepl.ownership.syntax.Instruction;

/** Which shares are positive. That is all that refinements depend on. */
public final class Support {
    private final Demands demands;
    private final BitSet zero;

    Support(Demands demands, BitSet zero) {
        this.demands = demands;
        this.zero = zero;
    }

    public Demands demands() {
        return demands;
    }

    public boolean isPositive(int share) {
        return !zero.get(share);
    }

    /** Whether something may be known of the cell that the view is at. */
    public boolean owns(Holding.View view) {
        return isPositive(view.share());
    }

    /** The reads through a share of 0. */
    public List<Instruction> blindReads() {
        return demands.reads().stream()
                .filter(read -> !isPositive(read.share()))
                .map(Demands.Read::instruction)
                .toList();
    }

    /** Whether the first has a share wherever the second has. They are of one type. */
    public boolean covers(Holding first, Holding second) {
        return first.cells().stream()
                .allMatch(cell -> isPositive(first.share(cell)) || !isPositive(second.share(cell)));
    }
}
