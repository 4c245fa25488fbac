package sepl.sl.entail.summary;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;

/** Decides which facts follow from a symbolic heap: by base pairs where that is enough, and else with the solver. */
public final class PureReasoner {
    private final BasePairs basePairs;
    private final PredicateFacts predicateFacts;
    private final PureSolver solver;

    public PureReasoner(BasePairs basePairs, PredicateFacts predicateFacts, PureSolver solver) {
        this.basePairs = basePairs;
        this.predicateFacts = predicateFacts;
        this.solver = solver;
    }

    /** True only if the heap has no model. */
    public boolean contradicts(SymbolicHeap known) {
        return !basePairs.mayHaveModel(known)
                || (needsSolver(known) && follows(known, List.of(), List.of(PureFact.of(Formulas.FALSE))));
    }

    private boolean needsSolver(SymbolicHeap known) {
        return known.facts().stream().anyMatch(fact -> !fact.isAliasing() && !fact.isConstant())
                || known.instances().stream()
                        .anyMatch(instance -> !predicateFacts.of(instance).isEmpty());
    }

    public boolean entails(SymbolicHeap known, PureFact fact) {
        if (fact.isTrivial() || known.facts().contains(fact)) {
            return true;
        }
        if (fact.isAliasing() || fact.isConstant()) {
            return contradicts(known.assuming(fact.negation()));
        }
        return follows(known, List.of(), List.of(fact));
    }

    /** Whether some values of the bound variables make all the facts true. */
    public boolean entails(SymbolicHeap known, List<String> bound, List<PureFact> facts) {
        List<PureFact> open = new ArrayList<>();
        for (PureFact fact : facts) {
            if (!Collections.disjoint(bound, fact.variables())) {
                open.add(fact);
            } else if (!entails(known, fact)) {
                return false;
            }
        }
        boolean newValuesDo = open.stream()
                .allMatch(fact ->
                        fact instanceof PureFact.Apart apart && !apart.left().equals(apart.right()));
        return newValuesDo || follows(known, bound, open);
    }

    /** The solver is told only of the aliasing and the cells that bear on the arithmetic or on the goals. */
    private boolean follows(SymbolicHeap known, List<String> bound, List<PureFact> goals) {
        List<PureFact> facts = predicateFacts.of(known);
        Set<String> inSight = PureFact.variables(
                Lists.join(facts.stream().filter(fact -> !fact.isAliasing()).toList(), goals));
        facts.removeIf(fact -> fact.isAliasing() && Collections.disjoint(inSight, fact.variables()));
        inSight.addAll(PureFact.variables(facts));
        List<Cell> cells = known.cells().stream()
                .filter(cell -> !Collections.disjoint(inSight, cell.address().variables()))
                .toList();
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            facts.add(PureFact.hasKind(Kind.LOC, cell.address()));
            for (Cell other : cells.subList(0, i)) {
                if (cell.excludes(other)) {
                    facts.add(PureFact.unequal(cell.address(), other.address()));
                }
            }
        }
        return solver.implies(facts, bound, goals);
    }
}
