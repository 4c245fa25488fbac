/**
 * Guesses at loop invariants. {@link sepl.sl.verify.infer.Folding} folds a state's unnamed cells into predicates, and
 * {@link sepl.sl.verify.infer.NumericAbstraction} keeps a few facts of its numbers. Each step only weakens the state, so a
 * bad guess costs a proof and never a wrong verdict. Start at {@code Folding}.
 */
package sepl.sl.verify.infer;
