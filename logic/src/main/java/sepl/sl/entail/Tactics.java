package sepl.sl.entail;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.sl.entail.lists.Chains;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.Proof;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Rule;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Tries the methods for one sequent in turn, and where they fail, takes apart a chunk that they cannot see into. */
public final class Tactics {
    /** So many steps in a row may lose information or add cases, before the methods must succeed. */
    private static final int MOST_WEAKENINGS = 3;

    /** A right side with more instances than this is worth bringing into the left's predicates. */
    private static final int SHORT_RIGHT_SIDE = 2;

    private final PredicateRules rules;
    private final BasePairs basePairs;
    private final PureReasoner pure;
    private final ProofSearch search;
    private final Chains chains;
    private final FreshNames names;
    private final int round;
    private final OpaqueParts opaqueParts;
    private final Map<List<Predicate>, Boolean> implications = new HashMap<>();

    /** The effort grows with the round. In round 0 only the cheap methods are tried. */
    public Tactics(
            PredicateRules rules,
            BasePairs basePairs,
            PureReasoner pure,
            ProofSearch search,
            Chains chains,
            FreshNames names,
            int round) {
        this.rules = rules;
        this.basePairs = basePairs;
        this.pure = pure;
        this.search = search;
        this.chains = chains;
        this.names = names;
        this.round = round;
        this.opaqueParts = new OpaqueParts(rules, this::search);
    }

    /** By unfolding, matching and induction alone. Only this can infer a frame. */
    public @Nullable Proof search(Sequent goal) {
        return search.prove(goal, round);
    }

    /** The steps that the search has taken so far, in any round. */
    public long spent() {
        return search.spent();
    }

    public @Nullable Proof prove(Sequent goal) {
        return prove(goal, MOST_WEAKENINGS);
    }

    private @Nullable Proof prove(Sequent written, int weakenings) {
        Sequent goal = written.normalised();
        if (round > 0 && basePairs.mayHaveModel(goal.right().heap())) {
            for (Instance instance :
                    Lists.join(goal.left().instances(), goal.right().heap().instances())) {
                Predicate synonym = synonym(instance, goal);
                if (synonym != null) {
                    return bySynonym(goal, instance, synonym, weakenings);
                }
            }
        }
        Proof proof = round == 0
                ? inductionOrChains(goal)
                : new ForcedRules(rules, pure).prove(goal, this::inductionOrChains);
        if (proof == null) {
            proof = byOpaqueParts(goal, weakenings);
        }
        if (proof != null || round == 0 || weakenings == 0) {
            return proof;
        }
        proof = byALastCell(goal, weakenings - 1);
        return proof == null ? byFurtherCells(goal, weakenings - 1) : proof;
    }

    private @Nullable Proof all(Proof.Step step, List<Sequent> premises, int weakenings) {
        return step.fromAll(premises, premise -> prove(premise, weakenings));
    }

    /** Induction comes first, since its proofs say more. */
    private @Nullable Proof inductionOrChains(Sequent goal) {
        Proof proof = search(goal);
        if (proof == null) {
            proof = byChains(goal);
        }
        return proof == null && round > 0 ? withoutBounds(goal) : proof;
    }

    /** A predicate that only names some cases hides their segments, so it is unfolded first. */
    private @Nullable Proof byChains(Sequent goal) {
        for (Instance instance : goal.left().instances()) {
            if (round > 0 && rules.isAbbreviation(instance)) {
                return Proof.by(Rule.UNFOLD_LEFT, goal, instance.formula())
                        .fromAll(rules.unfoldLeft(goal, instance), premise -> {
                            Proof proof = search.prove(premise, 0);
                            return proof == null ? byChains(premise) : proof;
                        });
            }
        }
        return chains.prove(goal);
    }

    /** Bounds on sizes of which the right does not speak only lead an induction astray. */
    private @Nullable Proof withoutBounds(Sequent goal) {
        List<PureFact> facts = goal.left().facts();
        List<PureFact> bounds =
                facts.stream().filter(fact -> fact.compares(Operator::isOrder)).toList();
        if (bounds.isEmpty() || !Collections.disjoint(goal.right().heap().variables(), PureFact.variables(bounds))) {
            return null;
        }
        return Proof.by(Rule.FORGET_BOUNDS, goal)
                .from(search(goal.withLeft(goal.left().withFacts(Lists.minus(facts, bounds)))));
    }

    private @Nullable Proof byOpaqueParts(Sequent goal, int weakenings) {
        for (Instance instance : goal.right().heap().instances()) {
            OpaqueParts.Reduction way = opaqueParts.onTheRight(goal, instance);
            Proof proof = way == null ? null : all(way.step(), way.premises(), weakenings);
            if (proof != null) {
                return proof;
            }
        }
        if (weakenings == 0) {
            return null;
        }
        for (Instance instance : goal.left().instances()) {
            for (OpaqueParts.Reduction way : opaqueParts.onTheLeft(goal, instance)) {
                Proof proof = all(way.step(), way.premises(), weakenings - 1);
                if (proof != null) {
                    return proof;
                }
            }
        }
        return null;
    }

    /** The right asks for some cell that points to a segment's end. If a lemma says so, the segment's last cell is one. */
    private @Nullable Proof byALastCell(Sequent goal, int weakenings) {
        for (Cell wanted : goal.right().heap().cells()) {
            for (Instance segment : goal.left().instances()) {
                boolean fits = goal.right().binds(wanted.address())
                        && segment.arguments().size() == 2
                        && rules.isRecursive(segment.predicate())
                        && wanted.fields().contains(segment.arguments().get(1));
                Proof proof = fits ? unfoldAtTheEnd(goal, segment, wanted, weakenings) : null;
                if (proof != null) {
                    return proof;
                }
            }
        }
        return null;
    }

    private @Nullable Proof unfoldAtTheEnd(Sequent goal, Instance segment, Cell wanted, int weakenings) {
        Term start = segment.arguments().get(0);
        Term end = segment.arguments().get(1);
        Variable last = names.variableLike("y");
        List<Term> fields = wanted.fields().stream()
                .map(field -> field.equals(end) ? field : Term.Wildcard.ANY)
                .toList();
        Formula empty = Formulas.and(Formulas.equal(start, end), Formulas.EMP);
        Formula longer = Formulas.star(
                segment.withTerms(List.of(start, last)).formula(),
                Cell.whole(last, fields).formula());
        List<Case> cases =
                rules.lowering().cases(Formulas.or(empty, new Exists(last.name(), longer)), Environment.EMPTY);
        Proof lemma =
                search(Sequent.of(SymbolicHeap.of(segment), rules.lowering().asOne(cases)));
        if (lemma == null) {
            return null;
        }
        Proof.Step step = Proof.by(Rule.UNFOLD_AT_THE_END, goal, segment.formula());
        Proof proof = all(step, goal.casesOf(segment, cases), weakenings);
        return proof == null ? null : step.from(Lists.join(List.of(lemma), proof.premises()));
    }

    /** The further cells of an open left are none, or one and perhaps more. This matters only if the right has cases. */
    private @Nullable Proof byFurtherCells(Sequent goal, int weakenings) {
        if (!goal.left().open()
                || goal.right().heap().instances().stream()
                        .allMatch(instance -> rules.isRecursive(instance.predicate()))) {
            return null;
        }
        SymbolicHeap known =
                SymbolicHeap.closed(goal.left().facts(), goal.left().chunks());
        List<Sequent> premises = new ArrayList<>(List.of(goal.withLeft(known)));
        rules.lowering().someCell().forEach(more -> premises.add(goal.withLeft(known.star(more.heap()))));
        return all(Proof.by(Rule.FURTHER_CELLS, goal), premises, weakenings);
    }

    /**
     * A recursive predicate that means the same as an instance's, and leaves less to prove: one of which it only writes
     * out some rounds, or one that the left uses where a long right side uses this.
     */
    private @Nullable Predicate synonym(Instance instance, Sequent goal) {
        Predicate own = instance.predicate();
        List<Predicate> candidates = goal.left().instances().stream()
                .map(Instance::predicate)
                .distinct()
                .toList();
        if (rules.isAbbreviation(instance)) {
            candidates = rules.callees(own);
        } else if (candidates.contains(own) || goal.right().heap().instances().size() <= SHORT_RIGHT_SIDE) {
            return null;
        }
        return candidates.stream()
                .filter(other -> rules.isRecursive(other)
                        && other.parameters().size() == own.parameters().size()
                        && implies(other, own)
                        && implies(own, other))
                .findFirst()
                .orElse(null);
    }

    private boolean implies(Predicate first, Predicate second) {
        Instance given = Instance.general(first);
        Case wanted = Case.of(SymbolicHeap.of(new Instance(second, given.arguments())));
        return implications.computeIfAbsent(
                List.of(first, second), pair -> inductionOrChains(Sequent.of(SymbolicHeap.of(given), wanted)) != null);
    }

    private @Nullable Proof bySynonym(Sequent goal, Instance old, Predicate synonym, int weakenings) {
        UnaryOperator<SymbolicHeap> renamed = heap -> heap.withChunks(heap.chunks().stream()
                .map(chunk -> chunk.isAlike(old) ? new Instance(synonym, chunk.terms()) : chunk)
                .toList());
        Sequent premise = goal.withLeft(renamed.apply(goal.left()))
                .wanting(renamed.apply(goal.right().heap()));
        return Proof.by(Rule.SYNONYM, goal, old.formula(), new Instance(synonym, old.arguments()).formula())
                .from(prove(premise, weakenings));
    }
}
