package sepl.sl.heap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * One way to find some chunks in a symbolic heap.
 *
 * @param substitution what the variables have become on the way
 * @param taken the chunks that were found
 * @param frame the rest of the heap
 * @param missing what was sought and not found. At the end of a proof that is no chunk, but only facts that some values
 *     of the bound variables meet
 */
public record Match(Map<String, Term> substitution, List<Chunk> taken, SymbolicHeap frame, SymbolicHeap missing) {
    /** The frame, once such values have been chosen. */
    public SymbolicHeap frameWithWitnesses() {
        return frame.assuming(missing.facts());
    }

    public List<Term> apply(List<Term> terms) {
        return terms.stream().map(term -> term.replace(substitution)).toList();
    }

    /** Finds the patterns among the heap's chunks as they are written, in each way that extends the substitution. */
    public static void each(
            List<Chunk> patterns, SymbolicHeap heap, Map<String, Term> substitution, Consumer<Match> found) {
        new Match(substitution, List.of(), heap, SymbolicHeap.closed(List.of(), patterns)).complete(found);
    }

    private void complete(Consumer<Match> found) {
        if (missing.chunks().isEmpty()) {
            found.accept(this);
            return;
        }
        Chunk pattern = missing.chunks().get(0);
        for (Chunk chunk : frame.chunks()) {
            Map<String, Term> more = unified(pattern, chunk);
            if (more != null) {
                new Match(more, Lists.plus(taken, chunk), frame.without(chunk), missing.without(pattern))
                        .complete(found);
            }
        }
    }

    private @Nullable Map<String, Term> unified(Chunk pattern, Chunk chunk) {
        if (!pattern.isAlike(chunk)) {
            return null;
        }
        Map<String, Term> more = new HashMap<>(substitution);
        List<Term> wanted = pattern.terms();
        List<Term> given = chunk.terms();
        for (int i = 0; i < given.size(); i++) {
            Term term = given.get(i);
            Term own = wanted.get(i) instanceof Variable variable
                    ? more.computeIfAbsent(variable.name(), name -> term)
                    : wanted.get(i);
            if (!own.equals(term)) {
                return null;
            }
        }
        return more;
    }
}
