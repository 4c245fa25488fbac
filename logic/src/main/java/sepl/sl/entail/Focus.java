package sepl.sl.entail;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Term;

/** The choices of the search that only guide it: which chunk to work on next, and on which fact to split. */
final class Focus {
    /** How much is known of a chunk on the right, the most first. */
    private enum Urgency {
        SAME_ON_THE_LEFT,
        CELL_AT_A_KNOWN_ADDRESS,
        GROUND_AT_A_KNOWN_ADDRESS,
        ABBREVIATION,
        AT_A_KNOWN_ADDRESS,
        AT_AN_UNKNOWN_ADDRESS,
        ANYWHERE
    }

    /** How much an instance on the left has to do with what is wanted, the most first. */
    private enum Bearing {
        SAME_SOURCE,
        SHARED_VARIABLE,
        NONE
    }

    private final PredicateRules rules;
    private final BasePairs basePairs;

    Focus(PredicateRules rules, BasePairs basePairs) {
        this.rules = rules;
        this.basePairs = basePairs;
    }

    /** The chunk of the right about which most is known. Null if only facts are left. */
    @Nullable
    Chunk onTheRight(Sequent goal) {
        List<Term> starts = starts(goal.left());
        return goal.right().heap().chunks().stream()
                .min(Comparator.comparing(chunk -> urgency(chunk, goal, starts)))
                .orElse(null);
    }

    private List<Term> starts(SymbolicHeap heap) {
        return heap.chunks().stream()
                .flatMap(chunk -> basePairs.sources(chunk).stream())
                .toList();
    }

    private Urgency urgency(Chunk wanted, Sequent goal, List<Term> starts) {
        if (goal.left().chunks().contains(wanted)) {
            return Urgency.SAME_ON_THE_LEFT;
        }
        if (rules.isAbbreviation(wanted)) {
            return Urgency.ABBREVIATION;
        }
        List<Term> sources = basePairs.sources(wanted);
        if (Collections.disjoint(sources, starts)) {
            return sources.stream().allMatch(goal.right()::binds) ? Urgency.ANYWHERE : Urgency.AT_AN_UNKNOWN_ADDRESS;
        }
        if (wanted instanceof Cell) {
            return Urgency.CELL_AT_A_KNOWN_ADDRESS;
        }
        return goal.right().isGround(wanted) ? Urgency.GROUND_AT_A_KNOWN_ADDRESS : Urgency.AT_A_KNOWN_ADDRESS;
    }

    /** The variables of the chunk in focus, or without one those of the facts that are wanted. */
    static Set<String> variablesWanted(Sequent goal, @Nullable Chunk wanted) {
        return wanted == null ? PureFact.variables(goal.right().heap().facts()) : wanted.variables();
    }

    /** The instances of the left that can be unfolded, the most promising first. */
    List<Instance> onTheLeft(Sequent goal, @Nullable Chunk wanted) {
        Set<String> variables = variablesWanted(goal, wanted);
        return rules.unfoldable(goal.left()).stream()
                .sorted(Comparator.comparing(instance -> bearing(instance, wanted, variables)))
                .toList();
    }

    private Bearing bearing(Instance instance, @Nullable Chunk wanted, Set<String> variables) {
        if (wanted != null && basePairs.shareASource(instance, wanted)) {
            return Bearing.SAME_SOURCE;
        }
        return Collections.disjoint(instance.variables(), variables) ? Bearing.NONE : Bearing.SHARED_VARIABLE;
    }

    /** The chunks of the left that these terms lead to, going no further than the other arguments of what is wanted. */
    List<Chunk> reached(SymbolicHeap left, List<Term> sources, Instance wanted) {
        Set<Term> starts = new HashSet<>(sources);
        List<Chunk> part = new ArrayList<>();
        int before;
        do {
            before = part.size();
            for (Chunk chunk : Lists.minus(left.chunks(), part)) {
                if (!Collections.disjoint(basePairs.sources(chunk), starts)) {
                    part.add(chunk);
                    chunk.terms().stream()
                            .filter(term ->
                                    !term.isLiteral() && !wanted.arguments().contains(term))
                            .forEach(starts::add);
                }
            }
        } while (part.size() > before);
        return part;
    }

    /** Facts that would decide which rule of the chunk applies, or which cell of the left it starts at. */
    List<PureFact> tests(Sequent goal, Chunk wanted) {
        List<PureFact> tests = new ArrayList<>();
        if (wanted instanceof Instance instance) {
            for (Case rule : rules.unfold(instance)) {
                Case whole = rule.star(goal.right());
                rule.heap().facts().stream().filter(whole::isGround).forEach(tests::add);
            }
        }
        List<Term> starts = starts(goal.left());
        for (Term source : basePairs.sources(wanted)) {
            if (!goal.right().binds(source) && !starts.contains(source)) {
                goal.left().cells().forEach(cell -> tests.add(PureFact.equal(source, cell.address())));
            }
        }
        return tests;
    }
}
