package sepl.sl.entail;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.heap.Case;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Match;
import sepl.sl.heap.Proof;
import sepl.sl.heap.Rule;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.lowering.Lowering;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;

/** The rules for what an opaque instance stands for: a wand, a conjunction, a {@code forall} or a greatest fixpoint. */
final class OpaqueParts {
    /** A rule, and the premises that it leaves. */
    record Reduction(Proof.Step step, List<Sequent> premises) {}

    private final PredicateRules rules;
    private final Lowering lowering;
    private final Function<Sequent, @Nullable Proof> search;

    /** The function finds the frames that the rules for wands need. */
    OpaqueParts(PredicateRules rules, Function<Sequent, @Nullable Proof> search) {
        this.rules = rules;
        this.lowering = rules.lowering();
        this.search = search;
    }

    /** For a wand: what the rest of the right leaves over must, with the wand's left side, give its right side. */
    @Nullable
    Reduction onTheRight(Sequent goal, Instance instance) {
        if (!(rules.meaning(instance) instanceof Wand wand)) {
            return null;
        }
        List<Match> matches = matches(goal, goal.withRight(goal.right().without(instance)));
        if (matches == null) {
            return null;
        }
        List<Sequent> premises = new ArrayList<>();
        for (Match match : matches) {
            Case wanted = lowering.asOne(cases(wand.right(), instance, match.substitution()));
            for (Case added : cases(wand.left(), instance, match.substitution())) {
                premises.add(Sequent.of(match.frameWithWitnesses().star(added.heap()), wanted));
            }
        }
        return new Reduction(Proof.by(Rule.WAND_RIGHT, goal), premises);
    }

    /** Each way to put in the instance's place something that follows from it. */
    List<Reduction> onTheLeft(Sequent goal, Instance instance) {
        Formula meaning = rules.meaning(instance);
        if (meaning == null) {
            return List.of();
        }
        if (meaning instanceof Wand wand) {
            return applied(wand, goal, instance);
        }
        if (instance.predicate().fixpoint() == Fixpoint.GREATEST) {
            return List.of(weakened(Proof.by(Rule.UNFOLD_LEFT, goal, instance.formula()), instance, meaning));
        }
        if (meaning instanceof And) {
            return meaning.parts().stream()
                    .filter(part -> !lowering.isPure(part))
                    .map(part -> weakened(Proof.by(Rule.AND_LEFT, goal), instance, withPureConjuncts(part, meaning)))
                    .toList();
        }
        if (meaning instanceof Forall every) {
            return Instance.general(instance.predicate()).arguments().stream()
                    .map(value -> weakened(
                            Proof.by(Rule.FORALL_LEFT, goal),
                            instance,
                            new Substitution(every.body(), value, every.variable())))
                    .toList();
        }
        return List.of();
    }

    private Formula withPureConjuncts(Formula part, Formula conjunction) {
        return Formulas.and(conjunction.parts().stream()
                .filter(other -> Formulas.same(other, part) || lowering.isPure(other))
                .toList());
    }

    private Reduction weakened(Proof.Step step, Instance instance, Formula weaker) {
        return new Reduction(step, step.sequent().casesOf(instance, cases(weaker, instance, Map.of())));
    }

    private List<Reduction> applied(Wand wand, Sequent goal, Instance instance) {
        Case argument = lowering.asOne(cases(wand.left(), instance, Map.of()));
        List<Match> matches =
                matches(goal, goal.withLeft(goal.left().without(instance)).withRight(argument));
        if (matches == null) {
            return List.of();
        }
        List<Sequent> premises = new ArrayList<>();
        for (Match match : matches) {
            Map<String, Term> values = new HashMap<>(match.substitution());
            goal.right().bound().forEach(values::remove);
            for (Case result : cases(wand.right(), instance, values)) {
                premises.add(
                        goal.replace(values).withLeft(match.frameWithWitnesses().star(result.heap())));
            }
        }
        return List.of(new Reduction(Proof.by(Rule.WAND_LEFT, goal), premises));
    }

    /** Finds the right of the question in its left, following all the variables of the goal. Null if it may not be there. */
    private @Nullable List<Match> matches(Sequent goal, Sequent question) {
        Proof proof = search.apply(
                question.inferringFrame(goal.known().star(goal.right().heap()).variables()));
        return proof == null ? null : proof.matches();
    }

    /** Those of a part of the instance's meaning, with the substitution applied to its arguments. */
    private List<Case> cases(Formula part, Instance instance, Map<String, Term> substitution) {
        return lowering.cases(part, Environment.of(instance.bindings()).replace(substitution));
    }
}
