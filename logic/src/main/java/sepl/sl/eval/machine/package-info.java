/**
 * A backtracking search for a proof, in the manner of a Prolog engine. It knows no connective: it runs any {@link
 * Goal}.
 *
 * <p>Start at {@link Machine}. Its state is a {@link HeapWindow} and the {@link Bindings} of unknowns, which the
 * {@link Trail} restores. A {@link Query} is a search within the search, and a {@link Table} remembers those of a
 * fixpoint. {@link Schedule} widens the {@link Bounds} from one attempt to the next. The {@link Recorder} keeps the
 * events that explanations read.
 */
package sepl.sl.eval.machine;
