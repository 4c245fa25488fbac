package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.calculus.Calculus;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Nil;
import sepl.sl.syntax.Term.Variable;

/** Relates the states of symbolic execution to formulas: assumes one, proves one, or takes its cells and leaves the frame. */
final class Assertions {
    private final Theory theory;
    private final Entailment entailment;
    private final Tactics tactics;
    private final Calculus calculus;
    private long lastStep = Long.MAX_VALUE;

    Assertions(Theory theory, Entailment entailment, int round) {
        this.theory = theory;
        this.entailment = entailment;
        this.tactics = new Tactics(theory, entailment, round);
        this.calculus = new Calculus(theory.fields, theory.budget);
    }

    /** From now on, all searches together may take only so many steps. */
    void limitTo(int steps) {
        lastStep = entailment.spent() + steps;
    }

    List<Case> lower(Formula formula, Map<String, Term> store) {
        Formula raw = calculus.raw(formula);
        if (!store.keySet().containsAll(new FreeVariables(theory.budget).of(raw))) {
            throw new Doubt("`" + theory.printer.formula(formula).shortened(60)
                    + "` speaks of a variable that may have no value");
        }
        return theory.lowering.cases(raw, store);
    }

    /** The state with a formula's cells added beside its own. */
    List<SymbolicState> assume(SymbolicState state, Formula formula) {
        return possible(lower(formula, state.store()).stream()
                .map(each -> state.with(state.heap().star(each.heap()))));
    }

    List<SymbolicState> possible(Stream<SymbolicState> states) {
        return states.map(SymbolicState::normalised)
                .filter(state -> !theory.pure.contradicts(state.known()))
                .toList();
    }

    @Nullable
    Proof prove(Sequent sequent) {
        if (entailment.spent() > lastStep) {
            throw new Doubt("the steps have run out");
        }
        return tactics.search(sequent);
    }

    boolean meets(SymbolicState state, Formula formula) {
        List<Case> cases = lower(formula, state.store());
        Sequent goal = Sequent.of(state.heap(), theory.lowering.asOne(cases));
        if (tactics.prove(goal) != null) {
            return true;
        }
        Formula simpler = calculus.simplified(formula);
        return formula instanceof And && formula.parts().stream().allMatch(part -> meets(state, part))
                || (!(formula instanceof And)
                        && prove(Sequent.of(state.heap(), theory.lowering.asOne(lower(simpler, state.store()))))
                                != null);
    }

    void require(SymbolicState state, Formula formula, String otherwise) {
        if (!meets(state, formula)) {
            throw new Doubt(otherwise);
        }
    }

    /** One way in which a state has what was asked for: the frame, what was taken, and the tracked terms. */
    record Split(SymbolicState frame, List<Formula> taken, List<Term> terms) {}

    /** Null if the state may not have it. */
    @Nullable
    List<Split> split(SymbolicState state, Case wanted, List<Term> tracked) {
        Case open = wanted.with(wanted.heap().opened());
        List<Term> all = Lists.join(tracked, List.of(Nil.NIL));
        Proof proof = prove(state.entailing(open, all));
        return proof == null
                ? null
                : proof.ends().stream()
                        .map(end -> new Split(
                                state.at(end.withLeft(
                                        end.left().assuming(end.right().heap().pure()))),
                                end.aside(),
                                end.tracked()
                                        .subList(
                                                state.store().size(),
                                                end.tracked().size())))
                        .toList();
    }

    @Nullable
    List<Split> split(SymbolicState state, Formula formula) {
        List<Case> cases = lower(formula, state.store());
        return split(state, theory.lowering.asOne(cases), List.of());
    }

    /** The frame, with what the cells that were taken said of their addresses. */
    SymbolicState remembering(Split split) {
        List<Formula> facts = new ArrayList<>();
        List<Formula> before = Lists.join(split.frame.known(), split.taken);
        for (PointsTo cell : new SymbolicHeap(List.of(), split.taken).cells()) {
            facts.add(new HasKind(Kind.LOC, cell.address()));
            Stream.concat(
                            Stream.of(Nil.NIL),
                            split.frame.store().values().stream().filter(Variable.class::isInstance))
                    .distinct()
                    .<Formula>map(other -> new Comparison(Operator.UNEQUAL, cell.address(), other))
                    .filter(fact -> theory.pure.entails(before, fact))
                    .forEach(facts::add);
        }
        return split.frame.with(split.frame.heap().assuming(facts));
    }
}
