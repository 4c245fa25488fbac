/**
 * What the prover works on. A {@link sepl.sl.heap.SymbolicHeap} is pure facts and a separating conjunction of chunks; a
 * {@link sepl.sl.heap.Sequent} asks whether one entails another; a {@link sepl.sl.heap.Proof} is a tree of sequents, each
 * with its {@link sepl.sl.heap.Rule}. Nothing here searches. Start at {@code SymbolicHeap}.
 */
package sepl.sl.heap;
