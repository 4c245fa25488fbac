/**
 * What each connective means to the machine, in one class for each.
 *
 * <p>Start at {@link CellGoal} and {@link Separation}, which are points-to and the star. A wand is a {@link CellWand}
 * or a negated {@link Septraction}. A predicate is an {@link Invocation}, which becomes a {@link TabledCall} if it
 * need not consume a cell. The {@link Planner} orders the parts of each {@link CompoundGoal} before it runs.
 */
package sepl.sl.eval.goals;
