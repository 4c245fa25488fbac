package sepl.ownership.shares;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;

/** The unknown shares of a program, where each is held, and the constraints on them. */
public final class Demands {
    /** Well-formedness: beneath a pointer with share 0, every share is 0. */
    record Nesting(int outer, int inner) {}

    /** An instruction that reads a cell or an element, and the share with which it does. */
    record Read(Instruction instruction, int share) {}

    /** What a function takes of each argument, gives back of it, and gives with its result. */
    public record Signature(List<Holding> entry, List<Holding> exit, Holding result) {}

    private final List<Constraint> constraints = new ArrayList<>();
    private final List<Nesting> nestings = new ArrayList<>();
    private final List<Read> reads = new ArrayList<>();
    private final List<Signature> signatures = new ArrayList<>();
    private final IdentityHashMap<Instruction, Map<Variable, Holding>> changes = new IdentityHashMap<>();
    private final IdentityHashMap<Instruction, List<Holding>> kept = new IdentityHashMap<>();
    private final Map<Type, Layout> layouts = new HashMap<>();
    private int count = 1;

    Demands() {}

    /** The shares are numbered below this. */
    int count() {
        return count;
    }

    public List<Constraint> constraints() {
        return constraints;
    }

    List<Nesting> nestings() {
        return nestings;
    }

    List<Read> reads() {
        return reads;
    }

    public Signature signature(int routine) {
        return signatures.get(routine);
    }

    /** The holdings that are new after an instruction. For a conditional, those where its branches meet. */
    public Map<Variable, Holding> changes(Instruction instruction) {
        return changes.getOrDefault(instruction, Map.of());
    }

    /** What the caller keeps of each argument while the call runs. */
    public List<Holding> kept(Instruction.Call call) {
        return kept.getOrDefault(call, List.of());
    }

    void keep(Instruction.Call call, List<Holding> holdings) {
        kept.put(call, holdings);
    }

    void change(Instruction instruction, Variable variable, Holding holding) {
        changes.computeIfAbsent(instruction, key -> new LinkedHashMap<>()).put(variable, holding);
    }

    void declare(Routine routine) {
        signatures.add(new Signature(
                routine.parameters().stream().map(this::fresh).toList(),
                routine.parameters().stream().map(this::fresh).toList(),
                fresh(routine.result())));
    }

    Holding fresh(Variable variable) {
        Layout layout = layouts.computeIfAbsent(variable.type(), type -> new Layout(variable));
        return renewed(new Holding(layout, new int[layout.cells().size()]), layout.root());
    }

    /** The same holding, but with new unknowns for all that one part leads to. */
    Holding renewed(Holding old, Shape part) {
        int[] shares = old.cells().stream().mapToInt(old::share).toArray();
        part.reachable().forEach(cell -> shares[cell.index()] = count++);
        Holding holding = new Holding(old.layout(), shares);
        for (Shape.Cell outer : old.cells()) {
            for (Shape.Cell inner : outer.content().nearest()) {
                boolean isNew = holding.share(inner) != old.share(inner) || holding.share(outer) != old.share(outer);
                if (isNew && !inner.equals(outer)) {
                    nestings.add(new Nesting(holding.share(outer), holding.share(inner)));
                }
            }
        }
        return holding;
    }
}
