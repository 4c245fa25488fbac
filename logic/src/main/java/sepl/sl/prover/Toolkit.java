package sepl.sl.prover;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.entail.ProofSearch;
import sepl.sl.entail.Tactics;
import sepl.sl.entail.explain.Claims;
import sepl.sl.entail.explain.ProofWriter;
import sepl.sl.entail.explain.Surroundings;
import sepl.sl.entail.lists.AcyclicSegments;
import sepl.sl.entail.lists.Chains;
import sepl.sl.entail.lists.ListLikePredicates;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PredicateFacts;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.entail.summary.PureSolver;
import sepl.sl.heap.Case;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.Lowering;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.heap.lowering.Raising;
import sepl.sl.model.Model;
import sepl.sl.refute.Countermodels;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.syntax.print.Printer;
import sepl.sl.verify.ProduceConsume;
import sepl.sl.verify.SymbolicExecution;
import sepl.sl.verify.Triple;
import sepl.sl.verify.infer.Detail;
import sepl.sl.verify.infer.Folding;
import sepl.sl.verify.infer.Vocabulary;
import sepl.smt.Solver;

/** Builds the parts of the prover for one question, and gives each those that it uses. They share names and summaries. */
final class Toolkit {
    private static final int COARSE_STEPS = 4_000;

    private final FreshNames names;
    private final Fields fields;
    private final Solver solver;
    private final Budget budget;
    private final PredicateRules rules;
    private final BasePairs basePairs;
    private final PredicateFacts predicateFacts;
    private final PureReasoner pure;
    private final ListLikePredicates lists;
    private final ProofSearch search;

    /** The formula has all the variables of the question, so that new ones can miss them. */
    Toolkit(Formula everything, Fields fields, Solver solver, Budget budget) {
        this.names = FreshNames.missing(everything, budget);
        this.fields = fields;
        this.solver = solver;
        this.budget = budget;
        this.rules = new PredicateRules(names, fields, budget);
        this.basePairs = new BasePairs(rules, budget);
        PureSolver pureSolver = new PureSolver(solver);
        this.predicateFacts = new PredicateFacts(rules, pureSolver);
        this.pure = new PureReasoner(basePairs, predicateFacts, pureSolver);
        this.lists = new ListLikePredicates(rules, predicateFacts, pure, pureSolver, names);
        this.search = newSearch();
    }

    private ProofSearch newSearch() {
        return new ProofSearch(rules, basePairs, pure, names, budget);
    }

    FreshNames names() {
        return names;
    }

    Lowering lowering() {
        return rules.lowering();
    }

    Raising raising() {
        return new Raising(rules, budget);
    }

    Tactics tactics(int round) {
        return tactics(search, round);
    }

    private Tactics tactics(ProofSearch own, int round) {
        return new Tactics(rules, basePairs, pure, own, new Chains(lists, pure, names, budget), names, round);
    }

    @Nullable
    AcyclicSegments acyclicSegments(SymbolicHeap left, Case right) {
        return AcyclicSegments.of(left, right, rules, fields, budget);
    }

    /** The user's own variables keep their names. */
    ProofWriter writer(Claims claims, Set<String> own) {
        Surroundings surroundings = new Surroundings(tactics(newSearch(), 0), budget);
        return new ProofWriter(raising(), surroundings, claims, new Printer(fields, budget), own);
    }

    Countermodels countermodels(Countermodels.Question question) {
        return new Countermodels(question, rules, basePairs, fields, solver, budget);
    }

    /** The large model that the counters of its formula ask for, if there is one. */
    @Nullable
    Model counted(Countermodels countermodels) {
        return countermodels.counted(lists, predicateFacts);
    }

    /** Invariants are sought in terms of the triple's predicates, and then of these. The rounds take turns in their detail. */
    SymbolicExecution execution(Triple triple, List<Predicate> shapes, int round) {
        return execution(triple, shapes, round % 2 == 0 ? Detail.FINE : Detail.FINEST, assertions(round));
    }

    /** Infers invariants that forget which pointers differ. They prove less and read better, so they get few steps. */
    SymbolicExecution coarseExecution(Triple triple, List<Predicate> shapes) {
        ProduceConsume assertions = assertions(0);
        assertions.limitTo(COARSE_STEPS);
        return execution(triple, shapes, Detail.COARSE, assertions);
    }

    private ProduceConsume assertions(int round) {
        return new ProduceConsume(lowering(), pure, tactics(round), fields, budget);
    }

    private SymbolicExecution execution(
            Triple triple, List<Predicate> shapes, Detail detail, ProduceConsume assertions) {
        SymbolicExecution.Inference inference = (pre, post) -> new Folding(
                Vocabulary.of(pre, post, shapes, detail, rules), assertions::search, rules, basePairs, pure, names);
        return new SymbolicExecution(triple, assertions, inference, names, fields, budget);
    }
}
