package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Fixpoint;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Forall;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formula.Substitution;
import sepl.sl.syntax.Formula.Wand;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Nil;
import sepl.sl.syntax.Term.Variable;

/** Tries the methods for one sequent in turn, and where they fail, takes apart an atom that they cannot see into. */
final class Tactics {
    private static final int MOST_WEAKENINGS = 3;

    private final Theory theory;
    private final Entailment entailment;
    private final int round;
    private final Map<List<Predicate>, Boolean> implications = new HashMap<>();

    /** The effort grows with the round. */
    Tactics(Theory theory, Entailment entailment, int round) {
        this.theory = theory;
        this.entailment = entailment;
        this.round = round;
    }

    /** By unfolding, matching and induction alone. */
    @Nullable
    Proof search(Sequent goal) {
        return entailment.prove(goal, 3 + 2 * round, 250L << 2 * round);
    }

    @Nullable
    Proof prove(Sequent goal) {
        return prove(goal, MOST_WEAKENINGS);
    }

    private @Nullable Proof prove(Sequent written, int weakenings) {
        Sequent goal = written.normalised();
        for (Call call : round == 0 || asksForNoModel(goal)
                ? List.<Call>of()
                : Lists.join(goal.left().calls(), goal.right().heap().calls())) {
            Predicate synonym = synonym(call, goal);
            if (synonym != null) {
                String rule = call.predicate().name() + " means the same as " + synonym.name();
                Case right = goal.right();
                Sequent renamed = goal.withLeft(renamed(goal.left(), call, synonym))
                        .withRight(right.with(renamed(right.heap(), call, synonym)));
                return Proof.by(goal, rule, prove(renamed, weakenings));
            }
        }
        Proof proof = round == 0 ? inductionOrChains(goal) : new Settling(theory).prove(goal, this::inductionOrChains);
        for (Call call : goal.right().heap().calls()) {
            if (proof == null && theory.meaning(call) instanceof Wand wand) {
                proof = introduceWand(goal, call, wand, weakenings);
            }
        }
        for (Call call : weakenings > 0 ? goal.left().calls() : List.<Call>of()) {
            Formula meaning = theory.meaning(call);
            if (proof == null && meaning != null) {
                proof = meaning instanceof Wand wand
                        ? applyWand(goal, call, wand, weakenings - 1)
                        : weaken(goal, call, meaning, weakenings - 1);
            }
        }
        if (proof != null || round == 0 || weakenings == 0) {
            return proof;
        }
        for (PointsTo cell : goal.right().heap().cells()) {
            for (Call call : goal.right().binds(cell.address()) ? goal.left().calls() : List.<Call>of()) {
                proof = proof == null ? unfoldAtTheEnd(goal, call, cell, weakenings - 1) : proof;
            }
        }
        return proof == null ? splitTheRest(goal, weakenings - 1) : proof;
    }

    /** Whether the right side is false, so that nothing on the left need be brought into its form. */
    private boolean asksForNoModel(Sequent goal) {
        SymbolicHeap right = goal.right().heap();
        return !theory.basePairs.mayHaveModel(Lists.join(right.pure(), right.atoms()));
    }

    /** The right asks for some cell that points to a segment's end. If a lemma says so, the segment's last cell is one. */
    private @Nullable Proof unfoldAtTheEnd(Sequent goal, Call call, PointsTo wanted, int weakenings) {
        List<Term> ends = call.arguments();
        if (ends.size() != 2
                || !theory.isRecursive(call.predicate())
                || !wanted.fields().contains(ends.get(1))) {
            return null;
        }
        String last = theory.names.numberedLike("y");
        List<Term> fields = wanted.fields().stream()
                .map(field -> field.equals(ends.get(1)) ? field : Term.Wildcard.ANY)
                .toList();
        List<Case> cases = theory.lowering.cases(
                Formulas.or(
                        Formulas.and(Formulas.equal(ends.get(0), ends.get(1)), Formulas.EMP),
                        Formulas.exists(
                                List.of(last),
                                Formulas.star(
                                        new Call(call.predicate(), List.of(ends.get(0), new Variable(last))),
                                        new PointsTo(new Variable(last), fields, true)))),
                Map.of());
        Proof lemma = search(Sequent.of(SymbolicHeap.of(call), theory.lowering.asOne(cases)));
        SymbolicHeap rest = goal.left().without(List.of(call));
        String rule = "by a lemma, unfold " + call.predicate().name() + " at its end";
        Proof proof = lemma == null
                ? null
                : all(
                        goal,
                        rule,
                        cases.stream()
                                .map(each -> goal.withLeft(rest.star(each.heap())))
                                .toList(),
                        weakenings);
        return lemma == null || proof == null
                ? null
                : new Proof(goal, rule, Lists.join(List.of(lemma), proof.premises()));
    }

    /** The cells that {@code true} stands for are none, or one and perhaps more. This matters only if the right has cases. */
    private @Nullable Proof splitTheRest(Sequent goal, int weakenings) {
        if (!goal.left().isOpen()
                || goal.right().heap().calls().stream().allMatch(call -> theory.isRecursive(call.predicate()))) {
            return null;
        }
        SymbolicHeap known = goal.left().without(List.of(Formulas.TRUE));
        List<Sequent> premises = new ArrayList<>(List.of(goal.withLeft(known)));
        theory.lowering
                .cases(new Formula.Not(Formulas.EMP), Map.of())
                .forEach(more -> premises.add(goal.withLeft(known.star(more.heap()))));
        return all(goal, "there are no further cells, or at least one", premises, weakenings);
    }

    /**
     * A recursive predicate that means the same as a call's, and leaves less to prove: one of which it only writes out
     * some rounds, or one that the left uses where a long right side uses this.
     */
    private @Nullable Predicate synonym(Call call, Sequent goal) {
        List<Predicate> given =
                goal.left().calls().stream().map(Call::predicate).distinct().toList();
        boolean foreign =
                !given.contains(call.predicate()) && goal.right().heap().calls().size() > 2;
        List<Predicate> candidates =
                theory.isAbbreviation(call) ? theory.callees(call.predicate()) : foreign ? given : List.of();
        return candidates.stream()
                .filter(other -> theory.isRecursive(other)
                        && other.parameters().size() == call.arguments().size()
                        && implies(other, call.predicate())
                        && implies(call.predicate(), other))
                .findFirst()
                .orElse(null);
    }

    private boolean implies(Predicate first, Predicate second) {
        List<Term> parameters = Formulas.variables(first.parameters());
        Function<Predicate, SymbolicHeap> alone = each -> SymbolicHeap.of(new Call(each, parameters));
        return implications.computeIfAbsent(
                List.of(first, second),
                pair -> inductionOrChains(Sequent.of(alone.apply(first), new Case(List.of(), alone.apply(second))))
                        != null);
    }

    private static SymbolicHeap renamed(SymbolicHeap heap, Call old, Predicate synonym) {
        return new SymbolicHeap(
                heap.pure(),
                heap.atoms().stream()
                        .map(atom -> Hypothesis.areOfOneKind(atom, old) ? new Call(synonym, atom.terms()) : atom)
                        .toList());
    }

    /** Induction comes first, since its proofs say more. */
    private @Nullable Proof inductionOrChains(Sequent goal) {
        Proof proof = search(goal);
        proof = proof == null ? byChains(goal) : proof;
        return proof == null && round > 0 ? withoutBounds(goal) : proof;
    }

    /** Bounds on sizes of which the right does not speak only lead an induction astray. */
    private @Nullable Proof withoutBounds(Sequent goal) {
        Set<String> wanted = goal.right().heap().variables();
        List<Formula> bounds = goal.left().pure().stream()
                .filter(fact ->
                        fact instanceof Comparison test && test.operator().isOrder())
                .toList();
        return bounds.isEmpty() || !Collections.disjoint(wanted, SymbolicHeap.variables(bounds))
                ? null
                : Proof.by(
                        goal,
                        "forget the bounds",
                        search(goal.withLeft(
                                goal.left().withPure(Lists.minus(goal.left().pure(), bounds)))));
    }

    /** A predicate that only names some cases hides their segments. */
    private @Nullable Proof byChains(Sequent goal) {
        for (Call call : round == 0 ? List.<Call>of() : goal.left().calls()) {
            if (theory.isAbbreviation(call)) {
                return Proof.all(
                        goal,
                        "unfold " + theory.title(call) + " on the left",
                        goal.unfolding(call, theory),
                        premise -> {
                            Proof proof = entailment.prove(premise, 3, 250);
                            return proof == null ? byChains(premise) : proof;
                        });
            }
        }
        return Chains.prove(goal, theory);
    }

    private @Nullable Proof all(Sequent goal, String rule, List<Sequent> premises, int weakenings) {
        return Proof.all(goal, rule, premises, premise -> prove(premise, weakenings));
    }

    private List<Case> cases(Formula part, Call call, Map<String, Term> values) {
        return theory.lowering.cases(
                part,
                Formulas.bindings(
                        call.predicate().parameters(),
                        call.arguments().stream()
                                .map(term -> term.replace(values))
                                .toList()));
    }

    /** What is left of a heap beside a part of it, and what the variables have become on the way. */
    private record Frame(SymbolicHeap heap, Map<String, Term> values) {}

    private @Nullable List<Frame> frames(SymbolicHeap heap, Case part, Sequent goal) {
        List<String> names = List.copyOf(SymbolicHeap.variables(Lists.join(
                goal.known(),
                Lists.join(goal.right().heap().pure(), goal.right().heap().atoms()))));
        Case open = part.with(part.heap().opened());
        Proof proof =
                search(new Sequent(heap, goal.aside(), open, Lists.join(Formulas.variables(names), List.of(Nil.NIL))));
        return proof == null
                ? null
                : proof.ends().stream()
                        .map(end -> new Frame(
                                end.left().assuming(end.right().heap().pure()),
                                Formulas.bindings(names, end.tracked())))
                        .toList();
    }

    /** What the rest of the right leaves over must, with the wand's left side, give its right side. */
    private @Nullable Proof introduceWand(Sequent goal, Call call, Wand wand, int weakenings) {
        List<Frame> frames =
                frames(goal.left(), goal.right().with(goal.right().heap().without(List.of(call))), goal);
        if (frames == null) {
            return null;
        }
        List<Sequent> premises = new ArrayList<>();
        for (Frame frame : frames) {
            Case wanted = theory.lowering.asOne(cases(wand.right(), call, frame.values));
            cases(wand.left(), call, frame.values)
                    .forEach(added -> premises.add(Sequent.of(frame.heap.star(added.heap()), wanted)));
        }
        return all(goal, "add the wand's left side", premises, weakenings);
    }

    private @Nullable Proof applyWand(Sequent goal, Call call, Wand wand, int weakenings) {
        List<Frame> frames = frames(
                goal.left().without(List.of(call)), theory.lowering.asOne(cases(wand.left(), call, Map.of())), goal);
        if (frames == null) {
            return null;
        }
        List<Sequent> premises = new ArrayList<>();
        for (Frame frame : frames) {
            Map<String, Term> values = new HashMap<>(frame.values);
            goal.right().bound().forEach(values::remove);
            cases(wand.right(), call, values)
                    .forEach(result -> premises.add(goal.replace(values).withLeft(frame.heap.star(result.heap()))));
        }
        return all(goal, "apply the wand", premises, weakenings);
    }

    /** Puts in an atom's place something that follows from it. */
    private @Nullable Proof weaken(Sequent goal, Call call, Formula meaning, int weakenings) {
        Map<Formula, String> weaker = new LinkedHashMap<>();
        if (call.predicate().fixpoint() == Fixpoint.GREATEST) {
            weaker.put(meaning, "unfold " + theory.title(call) + " on the left");
        } else if (meaning instanceof And) {
            meaning.parts().stream()
                    .filter(part -> !theory.lowering.isPure(part))
                    .forEach(part -> weaker.put(
                            Formulas.and(meaning.parts().stream()
                                    .filter(other -> Formulas.same(other, part) || theory.lowering.isPure(other))
                                    .toList()),
                            "keep one conjunct"));
        } else if (meaning instanceof Forall every) {
            call.predicate()
                    .parameters()
                    .forEach(name -> weaker.put(
                            new Substitution(every.body(), new Variable(name), every.variable()), "take an instance"));
        }
        SymbolicHeap rest = goal.left().without(List.of(call));
        return weaker.entrySet().stream()
                .map(way -> all(
                        goal,
                        way.getValue(),
                        cases(way.getKey(), call, Map.of()).stream()
                                .map(each -> goal.withLeft(rest.star(each.heap())))
                                .toList(),
                        weakenings))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
