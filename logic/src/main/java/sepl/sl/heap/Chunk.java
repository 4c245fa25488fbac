package sepl.sl.heap;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Term;

/** One separate part of a symbolic heap. Its terms are variables and constants. */
public sealed interface Chunk permits Cell, Instance {
    List<Term> terms();

    /** The same kind of chunk with other terms, in the order of {@link #terms}. */
    Chunk withTerms(List<Term> terms);

    /** Whether the two describe the same cells once their terms are equal. */
    boolean isAlike(Chunk other);

    Formula formula();

    default Chunk mapTerms(UnaryOperator<Term> change) {
        List<Term> before = terms();
        List<Term> after = new ArrayList<>(before);
        after.replaceAll(change);
        return after.equals(before) ? this : withTerms(after);
    }

    default Chunk replace(Map<String, Term> values) {
        return mapTerms(term -> term.replace(values));
    }

    default Set<String> variables() {
        return variables(List.of(this));
    }

    static Set<String> variables(List<? extends Chunk> chunks) {
        Set<String> names = new LinkedHashSet<>();
        for (Chunk chunk : chunks) {
            chunk.terms().forEach(term -> term.addVariablesTo(names));
        }
        return names;
    }

    static List<Chunk> replace(List<Chunk> chunks, Map<String, Term> values) {
        List<Chunk> result = new ArrayList<>(chunks);
        result.replaceAll(chunk -> chunk.replace(values));
        return result;
    }
}
