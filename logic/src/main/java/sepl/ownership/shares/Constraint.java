package sepl.ownership.shares;

import java.util.List;
import sepl.ownership.syntax.Instruction;

/**
 * The shares on the left add up to those on the right or, where some may be given up, to at least those. Shares flow
 * from left to right.
 *
 * @param cause the instruction whose rule demands it
 */
public record Constraint(List<Integer> left, boolean exact, List<Integer> right, Instruction cause) {
    /** The number of the share that is always 1. */
    public static final int ONE = 0;
}
