package sepl.sl.entail.lists;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.passes.FreshNames;

/**
 * One round of a list-like predicate: the cells and facts that lead from one boundary to the next. A boundary is the
 * tuple of the arguments that move, such as a doubly-linked list's current and previous cell.
 *
 * @param own the variables that each round chooses anew. Any others are the same all along
 */
public record Stride(List<Term> from, List<Term> to, SymbolicHeap heap, List<String> own) {
    Stride reversed() {
        return new Stride(to, from, heap, own);
    }

    /** With these values for the variables that are the same all along, and new names for the others. */
    Stride instance(Map<String, Term> steady, FreshNames names) {
        Map<String, Term> values = new HashMap<>(steady);
        List<String> renamed = own.stream().map(names::numberedLike).toList();
        values.putAll(Formulas.bindings(own, Formulas.variables(renamed)));
        UnaryOperator<List<Term>> replace =
                terms -> terms.stream().map(term -> term.replace(values)).toList();
        return new Stride(replace.apply(from), replace.apply(to), heap.replace(values), renamed);
    }

    /** That one round leads from the first boundary to the second. */
    Case between(List<Term> in, List<Term> out, FreshNames names) {
        Stride one = instance(Map.of(), names);
        return new Case(
                one.own,
                one.heap.assuming(Lists.join(PureFact.equations(one.from, in), PureFact.equations(one.to, out))));
    }

    Cell cell() {
        return heap.cells().get(0);
    }

    /** The place in a boundary of the next cell's address, or -1. */
    int head() {
        return from.indexOf(cell().address());
    }

    /** Whether a round is one cell, which points to that of the next round. */
    boolean isLinked() {
        return heap.chunks().size() == 1 && head() >= 0 && cell().fields().contains(to.get(head()));
    }
}
