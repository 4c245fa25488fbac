package sepl.sl.eval.machine;

import java.util.Set;
import sepl.sl.model.Value;

/**
 * A formula that is ready to run on any model.
 *
 * @param constants the values that it names
 * @param arithmetic whether it can tell integers apart by more than equality
 * @param tabled whether any of its fixpoints needs a table
 */
public record Compiled(Procedure root, Set<Value> constants, boolean arithmetic, boolean tabled) {}
