package sepl.sl.heap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Pure facts, and a separating conjunction of chunks (Berdine, Calcagno and O'Hearn 2005).
 *
 * @param open whether the heap may have further cells, as with {@code * true}
 */
public record SymbolicHeap(List<PureFact> facts, List<Chunk> chunks, boolean open) {
    public static final SymbolicHeap EMPTY = closed(List.of(), List.of());

    public static SymbolicHeap closed(List<PureFact> facts, List<Chunk> chunks) {
        return new SymbolicHeap(facts, chunks, false);
    }

    public static SymbolicHeap of(Chunk chunk) {
        return closed(List.of(), List.of(chunk));
    }

    /** These facts, of the empty heap. */
    public static SymbolicHeap knowing(List<PureFact> facts) {
        return closed(facts, List.of());
    }

    /** Whether it describes the empty heap alone. */
    public boolean isEmp() {
        return chunks.isEmpty() && !open;
    }

    /** Whether it says nothing of the heap. */
    public boolean isPure() {
        return chunks.isEmpty() && open;
    }

    /** Those of the chunks first. */
    public Set<String> variables() {
        Set<String> names = Chunk.variables(chunks);
        names.addAll(PureFact.variables(facts));
        return names;
    }

    /** Whether the variable stands just once, as a field, so that {@code _} can take its place. */
    public boolean isOneField(String name) {
        Term variable = new Variable(name);
        List<Chunk> holders = chunks.stream()
                .filter(chunk -> chunk.variables().contains(name))
                .toList();
        return holders.size() == 1
                && holders.get(0) instanceof Cell cell
                && !cell.address().equals(variable)
                && Collections.frequency(cell.fields(), variable) == 1
                && !PureFact.variables(facts).contains(name);
    }

    public SymbolicHeap replace(Map<String, Term> values) {
        if (values.isEmpty()) {
            return this;
        }
        return new SymbolicHeap(PureFact.replace(facts, values), Chunk.replace(chunks, values), open);
    }

    public SymbolicHeap star(SymbolicHeap other) {
        return new SymbolicHeap(Lists.join(facts, other.facts), Lists.join(chunks, other.chunks), open || other.open);
    }

    public SymbolicHeap opened() {
        return new SymbolicHeap(facts, chunks, true);
    }

    public SymbolicHeap assuming(List<PureFact> more) {
        return withFacts(Lists.join(facts, more));
    }

    public SymbolicHeap assuming(PureFact fact) {
        return assuming(List.of(fact));
    }

    public SymbolicHeap without(List<? extends Chunk> some) {
        List<Chunk> rest = new ArrayList<>(chunks);
        some.forEach(rest::remove);
        return withChunks(rest);
    }

    public SymbolicHeap without(Chunk chunk) {
        return without(List.of(chunk));
    }

    public SymbolicHeap withFacts(List<PureFact> others) {
        return new SymbolicHeap(others, chunks, open);
    }

    public SymbolicHeap withChunks(List<Chunk> others) {
        return new SymbolicHeap(facts, others, open);
    }

    public List<Cell> cells() {
        return only(Cell.class);
    }

    public List<Instance> instances() {
        return only(Instance.class);
    }

    private <T extends Chunk> List<T> only(Class<T> kind) {
        List<T> some = new ArrayList<>();
        for (Chunk chunk : chunks) {
            if (kind.isInstance(chunk)) {
                some.add(kind.cast(chunk));
            }
        }
        return some;
    }

    public @Nullable Cell cellAt(Term address) {
        for (Chunk chunk : chunks) {
            if (chunk instanceof Cell cell && cell.address().equals(address)) {
                return cell;
            }
        }
        return null;
    }

    public Formula formula() {
        List<Formula> conjuncts = PureFact.formulas(facts);
        if (isPure()) {
            return Formulas.and(conjuncts);
        }
        List<Formula> parts = chunks.stream().map(Chunk::formula).toList();
        return Formulas.and(Lists.plus(conjuncts, Formulas.star(open ? Lists.plus(parts, Formulas.TRUE) : parts)));
    }
}
