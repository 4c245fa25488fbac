package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.sl.calculus.Calculus;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Forall;
import sepl.sl.syntax.Formula.Implies;
import sepl.sl.syntax.Formula.Named;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.Or;
import sepl.sl.syntax.Formula.Substitution;
import sepl.sl.syntax.Formula.Transform;
import sepl.sl.syntax.Formula.Wand;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.Inliner;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;
import sepl.sl.syntax.Transformer;
import sepl.text.Spelling;

/** Proves an entailment between any two formulas: it takes the right one apart, and hands on symbolic heaps. */
final class Prover {
    private static final String EXECUTE = "execute the command symbolically";

    private final List<Predicate> shapes;
    private final Claims claims;
    private final Theory theory;
    private final Entailment entailment;
    private final Calculus calculus;
    private final Map<String, Term> values;

    /** These variables have no value, and all others have one. */
    Prover(Theory theory, Set<String> valueless, List<Predicate> shapes, Claims claims) {
        this.claims = claims;
        this.shapes = shapes;
        this.theory = theory;
        this.entailment = new Entailment(theory);
        this.calculus = new Calculus(theory.fields, theory.budget);
        this.values = Lowering.withoutValues(valueless);
    }

    /** Null unless the question is one for {@link ListSegments}. A model here has not been confirmed. */
    Judgements.@Nullable Result bySegments(Formula left, Formula right, List<String> variables) {
        List<Case> given = theory.lowering.cases(left, values);
        List<Case> wanted = Formulas.isFalse(right)
                ? List.of(Case.EMPTY.with(SymbolicHeap.EMPTY.assuming(List.of(right))))
                : theory.lowering.cases(right, values);
        ListSegments segments = given.size() == 1 && wanted.size() == 1
                ? ListSegments.of(given.get(0).heap(), wanted.get(0), theory)
                : null;
        if (segments == null) {
            return null;
        }
        ListSegments.Failure failure = segments.failure();
        return failure != null
                ? Judgements.Result.invalid(segments.model(failure, variables))
                : Judgements.Result.valid(() -> Objects.requireNonNullElse(
                                prove(left, right, 1),
                                step(
                                        left,
                                        right,
                                        "follow each segment through the left, in each of "
                                                + Spelling.count(segments.cases(), "case") + " of aliasing",
                                        List.of()))
                        .get());
    }

    /** Null if this round's effort finds no proof. */
    @Nullable
    Supplier<Derivation> prove(Formula left, Formula right, int round) {
        Supplier<Derivation> direct = takeApart(left, right, round);
        if (direct != null) {
            return direct;
        }
        Formula given = calculus.simplified(left);
        Formula wanted = calculus.simplified(right);
        boolean changed = !claims.of(given, wanted).equals(claims.of(left, right));
        Supplier<Derivation> simpler = changed ? takeApart(given, wanted, round) : null;
        return simpler == null ? null : step(left, right, "simplify", List.of(simpler));
    }

    private Supplier<Derivation> step(Formula left, Formula right, String rule, List<Supplier<Derivation>> premises) {
        return () -> new Derivation(
                claims.of(left, right),
                rule,
                premises.stream().map(Supplier::get).toList());
    }

    private @Nullable Supplier<Derivation> each(
            Formula left, Formula right, String rule, List<Supplier<@Nullable Supplier<Derivation>>> goals) {
        List<Supplier<Derivation>> premises = new ArrayList<>();
        for (Supplier<@Nullable Supplier<Derivation>> goal : goals) {
            Supplier<Derivation> premise = goal.get();
            if (premise == null) {
                return null;
            }
            premises.add(premise);
        }
        return step(left, right, rule, premises);
    }

    private @Nullable Supplier<Derivation> takeApart(Formula left, Formula right, int round) {
        theory.budget.poll();
        if (right instanceof Named named) {
            Supplier<Derivation> proof = takeApart(left, named.body(), round);
            return proof == null ? null : step(left, right, "unfold " + named.name() + " on the right", List.of(proof));
        }
        if (right instanceof Transform wlp && wlp.transformer() == Transformer.WLP) {
            return verifies(left, wlp.command(), wlp.body(), round) ? step(left, right, EXECUTE, List.of()) : null;
        }
        if (left instanceof Transform sp
                && sp.transformer() == Transformer.SP
                && verifies(sp.body(), sp.command(), right, round)) {
            return step(left, right, EXECUTE, List.of());
        }
        Supplier<Derivation> whole = symbolic(left, right, round);
        if (whole != null) {
            return whole;
        }
        if (right instanceof And
                && right.parts().stream()
                                .filter(part -> !(part instanceof Comparison))
                                .count()
                        > 1) {
            return each(
                    left,
                    right,
                    "prove each conjunct",
                    right.parts().stream()
                            .<Supplier<@Nullable Supplier<Derivation>>>map(part -> () -> takeApart(left, part, round))
                            .toList());
        }
        if (right instanceof Wand wand) {
            return each(
                    left,
                    right,
                    "add the wand's left side",
                    List.of(() -> prove(Formulas.star(left, wand.left()), wand.right(), round)));
        }
        if (right instanceof Implies || right instanceof Not) {
            Formula rest = right instanceof Implies implies ? implies.right() : Formulas.FALSE;
            return each(
                    left,
                    right,
                    "assume",
                    List.of(() -> prove(Formulas.and(left, right.parts().get(0)), rest, round)));
        }
        if (right instanceof Forall all) {
            Formula body = new Substitution(
                    all.body(), new Variable(theory.names.numberedLike(all.variable())), all.variable());
            return each(left, right, "take any value", List.of(() -> prove(left, body, round)));
        }
        Supplier<Derivation> proof = left instanceof And ? fromOneConjunct(left, right, round) : null;
        return proof == null ? byContraposition(left, right, round) : proof;
    }

    /** Matching finds the witness of an {@code exists} on the right, and with it the instance of a {@code forall} on the left. */
    private @Nullable Supplier<Derivation> byContraposition(Formula left, Formula right, int round) {
        List<Formula> rest = new ArrayList<>(left instanceof And ? left.parts() : List.of(left));
        Formula all = rest.stream().filter(Forall.class::isInstance).findFirst().orElse(null);
        if (all == null) {
            return null;
        }
        rest.removeIf(part -> Formulas.same(part, all));
        rest.addAll(Formulas.isFalse(right) ? List.of() : List.of(new Not(right)));
        return each(left, right, "contraposition", List.of(() -> takeApart(Formulas.and(rest), negation(all), round)));
    }

    private static Formula negation(Formula formula) {
        if (formula instanceof Forall all) {
            return Formulas.exists(List.of(all.variable()), negation(all.body()));
        }
        if (formula instanceof Implies implies) {
            return Formulas.and(implies.left(), negation(implies.right()));
        }
        if (formula instanceof Or) {
            return Formulas.and(formula.parts().stream().map(Prover::negation).toList());
        }
        return formula instanceof Not not ? not.body() : new Not(formula);
    }

    private boolean verifies(Formula pre, Command command, Formula post, int round) {
        Command plain = Inliner.withoutCalls(command, 0, theory.names, theory.budget);
        return new Verifier(theory, entailment, round, values.keySet(), shapes)
                .verify(calculus.raw(pre), plain, calculus.raw(post));
    }

    /** Of several descriptions of the heap, one may be enough, and a negated one moves to the right. */
    private @Nullable Supplier<Derivation> fromOneConjunct(Formula left, Formula right, int round) {
        List<Formula> spatial = left.parts().stream()
                .filter(part -> !theory.lowering.isPure(part))
                .toList();
        for (int i = 0; spatial.size() > 1 && i < spatial.size(); i++) {
            Formula part = spatial.get(i);
            Formula rest = Formulas.and(left.parts().stream()
                    .filter(other -> !Formulas.same(other, part))
                    .toList());
            Formula goal = !(part instanceof Not not)
                    ? right
                    : Formulas.isFalse(right) ? not.body() : Formulas.or(right, not.body());
            Supplier<Derivation> proof = takeApart(rest, goal, round);
            if (proof != null) {
                return step(
                        left,
                        right,
                        part instanceof Not ? "move the negation to the right" : "drop a conjunct",
                        List.of(proof));
            }
        }
        return null;
    }

    private @Nullable Supplier<Derivation> symbolic(Formula left, Formula right, int round) {
        Formula rawLeft = calculus.raw(left);
        Formula rawRight = calculus.raw(right);
        Case wanted = theory.lowering.asOne(rawRight, values);
        List<Supplier<@Nullable Supplier<Derivation>>> goals = new ArrayList<>();
        for (Case given : theory.lowering.cases(rawLeft, values)) {
            goals.add(() -> {
                Proof proof = new Tactics(theory, entailment, round).prove(Sequent.of(given.heap(), wanted));
                return proof == null
                        ? null
                        : () -> ProofWriter.write(
                                proof,
                                new FreeVariables(theory.budget).of(Formulas.and(rawLeft, rawRight)),
                                theory,
                                claims);
            });
        }
        if (goals.size() != 1) {
            return each(left, right, goals.isEmpty() ? "the left side has no model" : "each case of the left", goals);
        }
        Supplier<Derivation> proof = goals.get(0).get();
        return proof == null ? null : () -> fromWritten(left, right, proof.get());
    }

    /** A proof starts at its claim, even if the search began by rewriting that. */
    private Derivation fromWritten(Formula left, Formula right, Derivation proof) {
        Prose written = claims.of(left, right);
        return written.toString().equals(proof.claim().toString())
                ? proof
                : new Derivation(written, "rewrite both sides", List.of(proof));
    }
}
