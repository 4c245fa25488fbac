package sepl.sl.entail;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.entail.lemmas.Generalisation;
import sepl.sl.entail.lemmas.Generaliser;
import sepl.sl.entail.lemmas.Hypotheses;
import sepl.sl.entail.lemmas.Hypothesis;
import sepl.sl.entail.lemmas.LargeSizes;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.Proof;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Rule;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Proves entailments between symbolic heaps by unfolding and matching, with induction on the size of the heap
 * (Brotherston, Gorogiannis and Petersen 2012; Ta, Le, Khoo and Chin 2018).
 *
 * <p>No step makes the heap larger, and a hypothesis is used only on a strictly smaller one, so every cycle of a
 * proof makes progress.
 */
public final class ProofSearch {
    /** So many instances of the left are tried for an induction, at each goal. */
    private static final int MOST_INDUCTIONS = 3;

    /** A recursive rule without a cell could be taken for ever, so it counts as so many unfoldings. */
    private static final int COST_OF_AN_IDLE_RECURSION = 10;

    /** The search has used up its steps. */
    private static final class OutOfFuel extends RuntimeException {
        private static final long serialVersionUID = 1L;

        OutOfFuel() {
            super(null, null, false, false);
        }
    }

    private final PredicateRules rules;
    private final BasePairs basePairs;
    private final PureReasoner pure;
    private final Budget budget;
    private final Focus focus;
    private final Hypotheses hypotheses;
    private final Generaliser generaliser;

    /** By their canonical sequents: the lemmas that were proved, and the depth up to which each other one failed. */
    private final Map<Sequent, Proof> lemmas = new HashMap<>();

    private final Map<Sequent, Integer> failedLemmas = new HashMap<>();
    private long fuel;
    private long spent;

    public ProofSearch(PredicateRules rules, BasePairs basePairs, PureReasoner pure, FreshNames names, Budget budget) {
        this.rules = rules;
        this.basePairs = basePairs;
        this.pure = pure;
        this.budget = budget;
        this.focus = new Focus(rules, basePairs);
        this.hypotheses = new Hypotheses(basePairs, pure, names);
        this.generaliser = new Generaliser(rules, basePairs, pure, names);
    }

    /** Searches ever deeper, with an effort that grows with the round. Null if that finds no proof. */
    public @Nullable Proof prove(Sequent sequent, int round) {
        int deepest = 3 + 2 * round;
        long steps = 250L << 2 * round;
        fuel = steps;
        try {
            Proof proof = null;
            for (int depth = 0; proof == null && depth <= deepest; depth++) {
                proof = prove(sequent, Branch.root(depth));
            }
            return proof;
        } catch (OutOfFuel e) {
            return null;
        } finally {
            spent += steps - fuel;
        }
    }

    /** The steps that all searches so far have taken. */
    public long spent() {
        return spent;
    }

    private void spend() {
        if (fuel-- <= 0) {
            throw new OutOfFuel();
        }
    }

    private @Nullable Proof prove(Sequent written, Branch branch) {
        budget.poll();
        spend();
        Sequent goal = written.normalised();
        if (pure.contradicts(goal.known())) {
            return Proof.axiom(Rule.NO_MODEL, goal);
        }
        return branch.unfoldings() < 0 ? null : reduce(goal, branch);
    }

    /** Takes the steps that lose nothing. The left is known to have no plain contradiction. */
    private @Nullable Proof reduce(Sequent written, Branch branch) {
        Sequent goal = written.normalised();
        Case right = goal.right();
        for (Instance instance : goal.left().instances()) {
            if (rules.isAbbreviation(instance) && !right.heap().chunks().contains(instance)) {
                return cases(Rule.UNFOLD_LEFT, goal, instance, branch);
            }
        }
        List<PureFact> implied = new ArrayList<>();
        for (PureFact fact : right.heap().facts()) {
            if (!right.isGround(fact)) {
                continue;
            }
            if (pure.entails(goal.known(), fact)) {
                implied.add(fact);
            } else if (pure.contradicts(goal.known().assuming(fact))) {
                return null;
            }
        }
        Sequent rest =
                goal.wanting(right.heap().withFacts(Lists.minus(right.heap().facts(), implied)));
        for (Cell wanted : right.heap().cells()) {
            Cell cell = goal.left().cellAt(wanted.address());
            if (cell != null && cell.isAlike(wanted)) {
                return Proof.by(Rule.MATCH, goal, cell.formula())
                        .from(reduce(rest.matching(cell, wanted), branch.shrunk()));
            }
        }
        Proof proof = search(rest, branch);
        return implied.isEmpty()
                ? proof
                : Proof.by(Rule.FACTS, goal, PureFact.all(implied).formula()).from(proof);
    }

    /** Tries the steps that may lead nowhere, the cheapest first. */
    private @Nullable Proof search(Sequent goal, Branch branch) {
        if (isDone(goal)) {
            return Proof.axiom(Rule.DONE, goal);
        }
        if (isHopeless(goal)) {
            return null;
        }
        spend();
        Chunk wanted = focus.onTheRight(goal);
        Proof proof = wanted == null ? null : match(goal, wanted, branch);
        if (proof == null && wanted instanceof Instance instance) {
            proof = lemma(goal, instance, branch);
        }
        if (proof == null && branch.depth() > 0) {
            proof = hypothesis(goal, branch);
        }
        if (proof == null && wanted instanceof Instance instance && branch.unfoldings() > 0) {
            proof = unfoldRight(goal, instance, branch);
        }
        if (proof == null) {
            proof = unfoldLeft(goal, wanted, branch);
        }
        if (proof == null && wanted != null && branch.depth() > 0) {
            proof = split(goal, wanted, branch);
        }
        return proof;
    }

    private boolean isDone(Sequent goal) {
        SymbolicHeap right = goal.right().heap();
        return right.chunks().isEmpty()
                && (right.open() || goal.left().isEmp())
                && pure.entails(goal.known(), goal.right().bound(), right.facts());
    }

    /** One side has cells and the other can have none, or the right has no model beside what is set aside. */
    private boolean isHopeless(Sequent goal) {
        SymbolicHeap left = goal.left();
        SymbolicHeap right = goal.right().heap();
        if (right.isEmp() && !left.cells().isEmpty()) {
            return true;
        }
        if (left.instances().isEmpty()) {
            // Nothing more can be learnt of the left, so a ground fact that has not followed never will.
            if (right.facts().stream().anyMatch(goal.right()::isGround)
                    || right.chunks().stream().filter(basePairs::alwaysHasCells).count()
                            > left.cells().size()) {
                return true;
            }
        }
        return pure.contradicts(SymbolicHeap.closed(left.facts(), goal.aside()).star(right));
    }

    private @Nullable Proof match(Sequent goal, Chunk wanted, Branch branch) {
        List<Term> sources = basePairs.sources(wanted);
        boolean anywhere = sources.isEmpty() || goal.right().binds(sources.get(0));
        for (Chunk chunk : goal.left().chunks()) {
            if (chunk.isAlike(wanted)
                    && (anywhere
                            || sources.get(0).equals(basePairs.sources(chunk).get(0)))) {
                Proof proof = reduce(goal.matching(chunk, wanted), afterFraming(List.of(chunk), branch));
                if (proof != null) {
                    return Proof.by(Rule.MATCH, goal, chunk.formula()).from(proof);
                }
            }
        }
        return null;
    }

    private Branch afterFraming(List<Chunk> chunks, Branch branch) {
        return chunks.stream().anyMatch(basePairs::alwaysHasCells) ? branch.shrunk() : branch;
    }

    /**
     * Proves one chunk of the right by itself, from the chunks that its sources lead to. Where it may start anywhere, the
     * start of each instance on the left is tried. The rest of the right must not share its bound variables.
     */
    private @Nullable Proof lemma(Sequent goal, Instance wanted, Branch branch) {
        Case right = goal.right();
        SymbolicHeap others = right.heap().without(wanted);
        List<String> bound =
                right.bound().stream().filter(wanted.variables()::contains).toList();
        boolean alone = others.isEmp() && others.facts().isEmpty();
        boolean shared = !bound.isEmpty() && (goal.infersFrame() || !Collections.disjoint(bound, others.variables()));
        if (alone || shared || branch.depth() == 0) {
            return null;
        }
        List<Term> sources = basePairs.sources(wanted);
        List<List<Term>> starts = List.of(sources);
        if (!sources.isEmpty() && sources.stream().allMatch(right::binds)) {
            starts = goal.left().instances().stream().map(basePairs::sources).toList();
        }
        for (List<Term> start : starts) {
            Proof proof = lemma(goal, focus.reached(goal.left(), start, wanted), wanted, bound, branch);
            if (proof != null) {
                return proof;
            }
        }
        return null;
    }

    private @Nullable Proof lemma(Sequent goal, List<Chunk> part, Chunk wanted, List<String> bound, Branch branch) {
        if (part.stream().noneMatch(Instance.class::isInstance) || part.equals(List.of(wanted))) {
            return null;
        }
        Sequent claim = Sequent.beside(
                Lists.join(goal.aside(), Lists.minus(goal.left().chunks(), part)),
                SymbolicHeap.closed(goal.left().facts(), part),
                new Case(bound, SymbolicHeap.of(wanted)));
        Proof lemma = remembered(claim.restrictedTo(claim.relevant(), true), branch.depth());
        if (lemma == null) {
            return null;
        }
        Proof rest = reduce(goal.framing(part, wanted), afterFraming(part, branch));
        return rest == null ? null : Proof.by(Rule.LEMMA, goal).from(List.of(lemma, rest));
    }

    /** A lemma is proved without hypotheses, so its proof or its failure serves wherever it comes up again. */
    private @Nullable Proof remembered(Sequent claim, int depth) {
        Sequent key = claim.canonical();
        if (lemmas.containsKey(key)) {
            return Proof.by(Rule.RENAME, claim).from(lemmas.get(key));
        }
        if (failedLemmas.getOrDefault(key, -1) >= depth) {
            return null;
        }
        Proof proof = prove(claim, Branch.root(depth));
        if (proof == null) {
            failedLemmas.put(key, depth);
        } else {
            lemmas.put(key, proof);
        }
        return proof;
    }

    private @Nullable Proof hypothesis(Sequent goal, Branch branch) {
        for (Hypothesis hypothesis : branch.hypotheses()) {
            for (Sequent use : hypotheses.uses(hypothesis, goal)) {
                Proof proof = prove(use, branch.deeper());
                if (proof != null) {
                    return Proof.by(Rule.HYPOTHESIS, goal).from(proof);
                }
            }
        }
        return null;
    }

    private @Nullable Proof unfoldRight(Sequent goal, Instance wanted, Branch branch) {
        Case rest = goal.right().without(wanted);
        for (Case rule : rules.unfold(wanted)) {
            Branch next = branch;
            if (rule.heap().cells().isEmpty() && !rule.heap().instances().isEmpty()) {
                next = branch.afterUnfoldings(rules.isRecursive(wanted.predicate()) ? COST_OF_AN_IDLE_RECURSION : 1);
            }
            for (Sequent premise : premisesOfUnfolding(goal, rule, rest)) {
                Proof proof = reduce(premise, next);
                if (proof != null) {
                    return rules.isAbbreviation(wanted)
                            ? proof
                            : Proof.by(Rule.UNFOLD_RIGHT, goal, wanted.formula())
                                    .from(proof);
                }
            }
        }
        return null;
    }

    /** A rule with cells is taken only if the left has one of them, or could: then each of its cells is guessed. */
    private static List<Sequent> premisesOfUnfolding(Sequent goal, Case rule, Case rest) {
        Sequent next = goal.withRight(rule.star(rest)).normalised();
        List<Cell> cells = next.right().heap().without(rest.heap().chunks()).cells();
        if (rule.heap().cells().isEmpty()
                || cells.stream().anyMatch(cell -> goal.left().cellAt(cell.address()) != null)) {
            return List.of(next);
        }
        for (Cell wanted : cells) {
            if (next.right().binds(wanted.address())) {
                return next.left().cells().stream()
                        .map(cell -> next.wanting(
                                next.right().heap().assuming(PureFact.equal(wanted.address(), cell.address()))))
                        .toList();
            }
        }
        return List.of();
    }

    /** First an instance that has just one possible rule, and then by cases or by induction. */
    private @Nullable Proof unfoldLeft(Sequent goal, @Nullable Chunk wanted, Branch branch) {
        List<Instance> instances = focus.onTheLeft(goal, wanted);
        for (Instance instance : instances) {
            List<Sequent> possible = rules.unfoldLeft(goal, instance).stream()
                    .filter(each -> !pure.contradicts(each.known()))
                    .toList();
            if (possible.size() == 1 && isWorthUnfolding(instance, goal, possible.get(0), wanted)) {
                return Proof.by(Rule.UNFOLD_LEFT, goal, instance.formula())
                        .from(prove(possible.get(0), branch.afterUnfoldings(1)));
            }
        }
        if (branch.depth() == 0) {
            return null;
        }
        boolean aimless = wanted == null && Focus.variablesWanted(goal, null).isEmpty();
        for (Instance instance : Lists.first(aimless ? 1 : MOST_INDUCTIONS, instances)) {
            Proof proof = goal.infersFrame()
                    ? cases(Rule.UNFOLD_LEFT, goal, instance, branch.deeper())
                    : induction(goal, instance, branch.deeper());
            if (proof != null) {
                return proof;
            }
        }
        return null;
    }

    /** It may have the cell that is wanted, or it has a small size, or it ends here. */
    private boolean isWorthUnfolding(Instance instance, Sequent goal, Sequent unfolded, @Nullable Chunk wanted) {
        return (wanted instanceof Cell && basePairs.shareASource(instance, wanted))
                || LargeSizes.isShort(instance)
                || unfolded.left().instances().size() < goal.left().instances().size();
    }

    private @Nullable Proof induction(Sequent goal, Instance instance, Branch branch) {
        for (Generalisation general : generaliser.of(goal, instance)) {
            Proof proof = induction(general, branch);
            if (proof != null) {
                return general.claim().left().equals(goal.left())
                        ? proof
                        : Proof.by(Rule.GENERALISE, goal).from(proof);
            }
        }
        return null;
    }

    private @Nullable Proof induction(Generalisation general, Branch branch) {
        Sequent claim = general.claim();
        PureFact least = general.least();
        if (least == null) {
            return cases(Rule.INDUCTION, claim, general.instance(), branch.assuming(claim));
        }
        Proof base = prove(claim.assuming(least), branch);
        if (base == null) {
            return null;
        }
        Proof step =
                cases(Rule.INDUCTION, claim.assuming(least.negation()), general.instance(), branch.assuming(claim));
        if (step == null) {
            return null;
        }
        return Proof.by(Rule.INDUCTION, claim, general.instance().formula())
                .from(Lists.join(List.of(base), step.premises()));
    }

    private @Nullable Proof cases(Rule rule, Sequent goal, Instance instance, Branch branch) {
        return Proof.by(rule, goal, instance.formula())
                .fromAll(rules.unfoldLeft(goal, instance), premise -> prove(premise, branch));
    }

    /** Splits on the first test that the left does not decide. */
    private @Nullable Proof split(Sequent goal, Chunk wanted, Branch branch) {
        for (PureFact test : focus.tests(goal, wanted)) {
            if (!pure.entails(goal.known(), test)
                    && !pure.contradicts(goal.known().assuming(test))) {
                return Proof.by(Rule.CASES, goal, test.formula())
                        .fromAll(
                                List.of(goal.assuming(test), goal.assuming(test.negation())),
                                premise -> prove(premise, branch.deeper()));
            }
        }
        return null;
    }
}
