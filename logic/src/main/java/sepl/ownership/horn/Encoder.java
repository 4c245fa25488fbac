package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import sepl.budget.Budget;
import sepl.ownership.horn.Snapshot.Pointer;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;

/** Takes each function's paths through the typing rules, and so gathers the Horn clauses of a program. */
final class Encoder {
    private static final int MOST_PATHS = 6;
    private static final int MOST_FACTS = 60;

    /** A join keeps this many variables that are not used again, since refinements of structures may mention them. */
    private static final int RECENT = 4;

    /** Sees the paths at each mark. It must not change them. */
    interface Observer {
        void at(Instruction.Mark mark, List<Path> paths);
    }

    private final Program program;
    private final Support support;
    private final Encoding encoding;
    private final Budget budget;
    private final Clauses clauses;
    private final Snapshots snapshots;
    private final Contracts contracts;
    private final Joins joins;
    private final IdentityHashMap<Instruction, Integer> places = new IdentityHashMap<>();
    private final Map<Variable, Integer> lastUses = new HashMap<>();
    private Map<Variable, Holding> held = new HashMap<>();
    private Observer observer = (mark, paths) -> {};
    private int number;

    Encoder(Program program, Support support, Encoding encoding, Clauses clauses, Budget budget) {
        this.program = program;
        this.support = support;
        this.encoding = encoding;
        this.budget = budget;
        this.clauses = clauses;
        this.snapshots = new Snapshots(clauses, support, encoding.deep());
        this.contracts = new Contracts(program, support, encoding, clauses, snapshots);
        this.joins = new Joins(clauses, snapshots, support, encoding.deep());
    }

    static Clauses clauses(Program program, Support support, Encoding encoding, Budget budget) {
        return new Encoder(program, support, encoding, new Clauses(budget), budget).encode();
    }

    Snapshots snapshots() {
        return snapshots;
    }

    Contracts contracts() {
        return contracts;
    }

    /** For an observer: the number of the function that the paths are in. */
    int routine() {
        return number;
    }

    /** For an observer: the shares that a variable has there. */
    Holding held(Variable variable) {
        Holding holding = held.get(variable);
        return holding == null ? Holding.ofIntegers(variable) : holding;
    }

    void observe(Observer watching) {
        observer = watching;
    }

    Clauses encode() {
        for (number = 0; number < program.routines().size(); number++) {
            Routine routine = program.routines().get(number);
            for (Instruction instruction : routine.instructions()) {
                places.put(instruction, places.size());
                instruction.operands().forEach(variable -> lastUses.put(variable, places.size() - 1));
            }
            routine.parameters().forEach(parameter -> lastUses.put(parameter, Integer.MAX_VALUE));
            held = new HashMap<>();
            block(routine.body(), List.of(contracts.enter(number)));
        }
        return clauses;
    }

    private List<Path> block(List<Instruction> block, List<Path> start) {
        List<Path> paths = start;
        for (Instruction instruction : block) {
            budget.poll();
            paths = paths.stream().filter(path -> !path.isImpossible()).toList();
            if (paths.isEmpty()) {
                break;
            }
            if (instruction instanceof Instruction.Return exit) {
                if (!program.routines().get(number).isMain()) {
                    paths.forEach(path -> contracts.leave(number, path, path.get(exit.value())));
                }
                return List.of();
            }
            paths = instruction instanceof Instruction.Branch branch ? branch(branch, paths) : step(instruction, paths);
            Map<Variable, Holding> changes = support.demands().changes(instruction);
            held.putAll(changes);
            paths.forEach(path -> changes.keySet().forEach(variable -> forget(path, variable)));
            if (instruction instanceof Instruction.Mark mark) {
                observer.at(mark, paths);
                paths = joined(mark, paths);
            }
        }
        return paths.stream().filter(path -> !path.isImpossible()).toList();
    }

    private List<Path> step(Instruction instruction, List<Path> paths) {
        boolean mayWrite = instruction instanceof Instruction.Assign
                || instruction instanceof Instruction.Update
                || instruction instanceof Instruction.Call;
        for (Path path : paths) {
            if (mayWrite) {
                path.glimpses().forEach(variable -> forget(path, variable));
                path.glimpses().clear();
            }
            instruction.accept(new RefinementRules(clauses, snapshots, contracts, encoding.nulls(), path));
        }
        return paths;
    }

    private void forget(Path path, Variable variable) {
        Holding holding = held.get(variable);
        if (holding != null) {
            path.values().computeIfPresent(variable, (key, value) -> snapshots.masked(value, holding.whole()));
        }
    }

    /** T-If. The paths of both branches go on side by side. */
    private List<Path> branch(Instruction.Branch branch, List<Path> paths) {
        List<Path> then = new ArrayList<>();
        for (Path path : paths) {
            Expr test = RefinementRules.test(path, branch);
            Path taken = path.fork().assume(test);
            path.assume(Arithmetic.negation(test));
            if (path.get(branch.test()) instanceof Pointer pointer) {
                taken.set(branch.test(), Pointer.unknown(Expr.TRUE));
                path.set(branch.test(), new Pointer(Expr.FALSE, pointer.content(), pointer.sources()));
            }
            then.add(taken);
        }
        Map<Variable, Holding> before = held;
        held = new HashMap<>(before);
        List<Path> all = new ArrayList<>(block(branch.then(), then));
        Map<Variable, Holding> afterThen = held;
        held = before;
        List<Path> otherwise = block(branch.otherwise(), paths);
        held = otherwise.isEmpty() ? afterThen : held;
        all.addAll(otherwise);
        return all;
    }

    private List<Path> joined(Instruction.Mark mark, List<Path> paths) {
        if (paths.size() <= MOST_PATHS && paths.stream().allMatch(path -> path.size() <= MOST_FACTS)) {
            return paths;
        }
        int here = Objects.requireNonNull(places.get(mark));
        Set<Variable> recent = new HashSet<>(mark.scope().visible(RECENT));
        Map<Variable, Holding> kept = new LinkedHashMap<>();
        for (Variable variable : paths.get(0).values().keySet()) {
            boolean wanted = lastUses.getOrDefault(variable, 0) > here || recent.contains(variable);
            if (wanted && paths.stream().allMatch(path -> path.values().containsKey(variable))) {
                kept.put(variable, held(variable));
            }
        }
        return List.of(joins.join(paths, kept, mark.span()));
    }
}
