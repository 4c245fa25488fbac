package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.sl.calculus.Calculus;
import sepl.sl.entail.explain.Claims;
import sepl.sl.entail.lists.AcyclicSegments;
import sepl.sl.heap.Case;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Proof;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.Lowering;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.verify.Triple;
import sepl.text.Spelling;

/** Proves an entailment between any two formulas: it takes the right one apart, and hands on symbolic heaps. */
final class FormulaProver {
    /** An entailment that is still to be proved. */
    private record Goal(Formula left, Formula right) {}

    private final Toolkit toolkit;
    private final Lowering lowering;
    private final Set<String> valueless;
    private final Environment values;
    private final List<Predicate> shapes;
    private final Claims claims;
    private final Calculus calculus;
    private final Budget budget;

    /** These variables have no value, and all others have one. */
    FormulaProver(
            Toolkit toolkit,
            Set<String> valueless,
            List<Predicate> shapes,
            Claims claims,
            Calculus calculus,
            Budget budget) {
        this.toolkit = toolkit;
        this.lowering = toolkit.lowering();
        this.valueless = valueless;
        this.values = Environment.lacking(valueless);
        this.shapes = shapes;
        this.claims = claims;
        this.calculus = calculus;
        this.budget = budget;
    }

    /** Null unless the question is one for {@link AcyclicSegments}. A model here has not been confirmed. */
    Judgements.@Nullable Result bySegments(Formula left, Formula right, List<String> variables) {
        List<Case> given = lowering.cases(left, values);
        List<Case> wanted = Formulas.isFalse(right)
                ? List.of(Case.of(SymbolicHeap.EMPTY.assuming(PureFact.of(Formulas.FALSE))))
                : lowering.cases(right, values);
        if (given.size() != 1 || wanted.size() != 1) {
            return null;
        }
        AcyclicSegments segments = toolkit.acyclicSegments(given.get(0).heap(), wanted.get(0));
        if (segments == null) {
            return null;
        }
        AcyclicSegments.Failure failure = segments.failure();
        if (failure != null) {
            return Judgements.Result.invalid(segments.model(failure, variables));
        }
        return Judgements.Result.valid(() -> {
            Argument plainer = prove(left, right, 1);
            return plainer == null
                    ? FormulaRule.SEGMENTS.derives(
                            claims.of(left, right), Spelling.count(segments.cases(), "case"), List.of())
                    : plainer.written();
        });
    }

    /** Null if this round's effort finds no proof. */
    @Nullable
    Argument prove(Formula left, Formula right, int round) {
        return prove(new Goal(left, right), round);
    }

    private @Nullable Argument prove(Goal goal, int round) {
        Argument direct = takeApart(goal, round);
        if (direct != null) {
            return direct;
        }
        Goal simpler = new Goal(calculus.simplified(goal.left), calculus.simplified(goal.right));
        return claim(simpler).equals(claim(goal)) ? null : by(FormulaRule.SIMPLIFY, goal, takeApart(simpler, round));
    }

    private Prose claim(Goal goal) {
        return claims.of(goal.left, goal.right);
    }

    private @Nullable Argument by(FormulaRule rule, Goal goal, @Nullable Argument premise) {
        return premise == null ? null : () -> rule.derives(claim(goal), List.of(premise.written()));
    }

    /** Null as soon as one of the premises has no proof. */
    private <T> @Nullable Argument byAll(
            FormulaRule rule, Goal goal, List<T> premises, Function<T, @Nullable Argument> prover) {
        List<Argument> proofs = new ArrayList<>();
        for (T premise : premises) {
            Argument proof = prover.apply(premise);
            if (proof == null) {
                return null;
            }
            proofs.add(proof);
        }
        return () ->
                rule.derives(claim(goal), proofs.stream().map(Argument::written).toList());
    }

    private @Nullable Argument takeApart(Goal goal, int round) {
        budget.poll();
        if (goal.right instanceof Named named) {
            Argument proof = takeApart(new Goal(goal.left, named.body()), round);
            return proof == null
                    ? null
                    : () -> FormulaRule.UNFOLD_NAME.derives(claim(goal), named.name(), List.of(proof.written()));
        }
        if (goal.right instanceof Transform wlp && wlp.transformer() == Transformer.WLP) {
            return executed(goal, goal.left, wlp.command(), wlp.body(), round);
        }
        Argument proof = null;
        if (goal.left instanceof Transform sp && sp.transformer() == Transformer.SP) {
            proof = executed(goal, sp.body(), sp.command(), goal.right, round);
        }
        if (proof == null) {
            proof = asSymbolicHeaps(goal, round);
        }
        return proof == null ? byConnective(goal, round) : proof;
    }

    /** The rule for the right's connective if it has one that loses nothing, and else those for the left. */
    private @Nullable Argument byConnective(Goal goal, int round) {
        Formula left = goal.left;
        Formula right = goal.right;
        if (right instanceof And
                && right.parts().stream()
                                .filter(part -> !(part instanceof Comparison))
                                .count()
                        > 1) {
            return byAll(FormulaRule.AND_RIGHT, goal, right.parts(), part -> takeApart(new Goal(left, part), round));
        }
        if (right instanceof Wand wand) {
            return by(FormulaRule.WAND_RIGHT, goal, prove(Formulas.star(left, wand.left()), wand.right(), round));
        }
        if (right instanceof Implies implies) {
            return by(FormulaRule.ASSUME, goal, prove(Formulas.and(left, implies.left()), implies.right(), round));
        }
        if (right instanceof Not not) {
            return by(FormulaRule.ASSUME, goal, prove(Formulas.and(left, not.body()), Formulas.FALSE, round));
        }
        if (right instanceof Forall all) {
            Formula body = new Substitution(all.body(), toolkit.names().variableLike(all.variable()), all.variable());
            return by(FormulaRule.FORALL_RIGHT, goal, prove(left, body, round));
        }
        Argument proof = left instanceof And ? fromOneConjunct(goal, round) : null;
        return proof == null ? byContraposition(goal, round) : proof;
    }

    /** Matching finds the witness of an {@code exists} on the right, and with it the instance of a {@code forall} on the left. */
    private @Nullable Argument byContraposition(Goal goal, int round) {
        List<Formula> rest = new ArrayList<>(goal.left instanceof And ? goal.left.parts() : List.of(goal.left));
        Formula all = rest.stream().filter(Forall.class::isInstance).findFirst().orElse(null);
        if (all == null) {
            return null;
        }
        rest.removeIf(part -> Formulas.same(part, all));
        if (!Formulas.isFalse(goal.right)) {
            rest.add(new Not(goal.right));
        }
        return by(FormulaRule.CONTRAPOSITION, goal, takeApart(new Goal(Formulas.and(rest), negation(all)), round));
    }

    private static Formula negation(Formula formula) {
        if (formula instanceof Forall all) {
            return new Exists(all.variable(), negation(all.body()));
        }
        if (formula instanceof Implies implies) {
            return Formulas.and(implies.left(), negation(implies.right()));
        }
        if (formula instanceof Or) {
            return Formulas.and(
                    formula.parts().stream().map(FormulaProver::negation).toList());
        }
        return formula instanceof Not not ? not.body() : new Not(formula);
    }

    /** The goal says the same as this triple. */
    private @Nullable Argument executed(Goal goal, Formula pre, Command command, Formula post, int round) {
        Command plain = Inliner.withoutCalls(command, 0, toolkit.names(), budget);
        Triple triple = new Triple(calculus.raw(pre), plain, calculus.raw(post), valueless);
        if (toolkit.execution(triple, shapes, round).obstacle() != null) {
            return null;
        }
        return () -> FormulaRule.EXECUTE.derives(claim(goal), List.of());
    }

    /** Of several descriptions of the heap, one may be enough, and a negated one moves to the right. */
    private @Nullable Argument fromOneConjunct(Goal goal, int round) {
        List<Formula> spatial = goal.left.parts().stream()
                .filter(part -> !lowering.isPure(part))
                .toList();
        if (spatial.size() < 2) {
            return null;
        }
        for (Formula part : spatial) {
            Formula rest = Formulas.and(goal.left.parts().stream()
                    .filter(other -> !Formulas.same(other, part))
                    .toList());
            Argument proof;
            if (part instanceof Not not) {
                Formula either = Formulas.isFalse(goal.right) ? not.body() : Formulas.or(goal.right, not.body());
                proof = by(FormulaRule.NOT_LEFT, goal, takeApart(new Goal(rest, either), round));
            } else {
                proof = by(FormulaRule.AND_LEFT, goal, takeApart(new Goal(rest, goal.right), round));
            }
            if (proof != null) {
                return proof;
            }
        }
        return null;
    }

    private @Nullable Argument asSymbolicHeaps(Goal goal, int round) {
        Formula left = calculus.raw(goal.left);
        Formula right = calculus.raw(goal.right);
        Case wanted = lowering.asOne(lowering.cases(right, values));
        List<Case> cases = lowering.cases(left, values);
        Function<Case, @Nullable Argument> prover = given -> {
            Proof proof = toolkit.tactics(round).prove(Sequent.of(given.heap(), wanted));
            if (proof == null) {
                return null;
            }
            return () -> toolkit.writer(claims, new FreeVariables(budget).of(Formulas.and(left, right)))
                    .write(proof);
        };
        if (cases.size() != 1) {
            return byAll(cases.isEmpty() ? FormulaRule.NO_CASE : FormulaRule.EACH_CASE, goal, cases, prover);
        }
        Argument proof = prover.apply(cases.get(0));
        return proof == null ? null : () -> fromItsClaim(goal, proof.written());
    }

    /** A proof starts at its claim, even if the search began by rewriting that. */
    private Derivation fromItsClaim(Goal goal, Derivation proof) {
        Prose claim = claim(goal);
        return claim.toString().equals(proof.claim().toString())
                ? proof
                : FormulaRule.REWRITE.derives(claim, List.of(proof));
    }
}
