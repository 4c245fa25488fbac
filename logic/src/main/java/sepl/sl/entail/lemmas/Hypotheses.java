package sepl.sl.entail.lemmas;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Match;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Applies an induction hypothesis to a goal, where that makes progress. */
public final class Hypotheses {
    private static final int MOST_USES = 3;

    private final BasePairs basePairs;
    private final PureReasoner pure;
    private final FreshNames names;

    public Hypotheses(BasePairs basePairs, PureReasoner pure, FreshNames names) {
        this.basePairs = basePairs;
        this.pure = pure;
        this.names = names;
    }

    /**
     * The goal with a part of its left replaced by the hypothesis's right, in each way that is allowed. That part is
     * smaller than the hypothesis's own heap if a cell has been set aside since, or stays in the frame.
     */
    public List<Sequent> uses(Hypothesis hypothesis, Sequent goal) {
        Sequent claim = hypothesis.sequent();
        List<Sequent> uses = new ArrayList<>();
        Match.each(claim.left().chunks(), goal.left(), Map.of(), match -> {
            SymbolicHeap rest = match.frame();
            boolean smaller = hypothesis.shrunk() || rest.chunks().stream().anyMatch(basePairs::alwaysHasCells);
            if (uses.size() == MOST_USES || !smaller) {
                return;
            }
            SymbolicHeap frame = new SymbolicHeap(
                    rest.facts(), rest.chunks(), rest.open() && !claim.left().open());
            Sequent use = use(claim, goal, frame, guided(claim.right(), goal.right(), match.substitution()));
            if (use == null) {
                use = use(claim, goal, frame, match.substitution());
            }
            if (use != null) {
                uses.add(use);
            }
        });
        return uses;
    }

    /** Chooses the variables that stand only in the conclusion, so that it looks like what is wanted. */
    private static Map<String, Term> guided(Case conclusion, Case wanted, Map<String, Term> values) {
        Map<String, Term> more = new HashMap<>(values);
        List<Chunk> unused = new ArrayList<>(wanted.heap().chunks());
        for (Chunk own : conclusion.heap().chunks()) {
            Chunk twin = unused.stream()
                    .filter(own::isAlike)
                    .max(Comparator.comparing(chunk -> agreement(own.replace(values), chunk)))
                    .orElse(null);
            if (twin == null) {
                continue;
            }
            for (int i = 0; i < own.terms().size(); i++) {
                Term theirs = twin.terms().get(i);
                if (own.terms().get(i) instanceof Variable variable
                        && !conclusion.binds(variable)
                        && !wanted.binds(theirs)) {
                    more.putIfAbsent(variable.name(), theirs);
                }
            }
            unused.remove(twin);
        }
        return more;
    }

    private static long agreement(Chunk first, Chunk second) {
        return PureFact.equations(first.terms(), second.terms()).stream()
                .filter(PureFact::isTrivial)
                .count();
    }

    /** Null unless the goal also has what the claim has set aside, and implies the claim's facts. */
    private @Nullable Sequent use(Sequent claim, Sequent goal, SymbolicHeap frame, Map<String, Term> chosen) {
        List<Match> beside = new ArrayList<>();
        Match.each(claim.aside(), goal.withLeft(frame).known(), chosen, beside::add);
        if (beside.isEmpty()) {
            return null;
        }
        Map<String, Term> values = new HashMap<>(beside.get(0).substitution());
        Set<String> variables = claim.relevant();
        variables.addAll(PureFact.variables(claim.left().facts()));
        variables.removeAll(values.keySet());
        List<String> unchosen = variables.stream().map(names::numberedLike).toList();
        values.putAll(Formulas.bindings(List.copyOf(variables), Formulas.variables(unchosen)));
        List<PureFact> premises = PureFact.replace(claim.left().facts(), values);
        if (!pure.entails(goal.known(), unchosen, premises)) {
            return null;
        }
        SymbolicHeap conclusion = claim.right().instantiated(values, names).heap();
        return goal.withLeft((unchosen.isEmpty() ? frame : frame.assuming(premises)).star(conclusion));
    }
}
