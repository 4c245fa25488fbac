package sepl.sl.verify;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.entail.Tactics;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Lists;
import sepl.sl.heap.Match;
import sepl.sl.heap.Proof;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.SymbolicState;
import sepl.sl.heap.lowering.Lowering;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.print.Printer;

/** Relates the states of symbolic execution to formulas: produces one, proves one, or consumes it and leaves the frame. */
public final class ProduceConsume {
    private final Lowering lowering;
    private final PureReasoner pure;
    private final Tactics tactics;
    private final Calculus calculus;
    private final Printer printer;
    private final Budget budget;
    private long lastStep = Long.MAX_VALUE;

    /** One way in which a state has what was asked for. */
    record Consumed(SymbolicState frame, Match match) {}

    public ProduceConsume(Lowering lowering, PureReasoner pure, Tactics tactics, Fields fields, Budget budget) {
        this.lowering = lowering;
        this.pure = pure;
        this.tactics = tactics;
        this.calculus = new Calculus(fields, budget);
        this.printer = new Printer(fields, budget);
        this.budget = budget;
    }

    /** From now on, all searches together may take only so many steps. */
    public void limitTo(int steps) {
        lastStep = tactics.spent() + steps;
    }

    List<Case> cases(Formula formula, Environment store) {
        Formula raw = calculus.raw(formula);
        if (!store.variables().containsAll(new FreeVariables(budget).of(raw))) {
            throw new Stuck("`" + printer.formula(formula).shortened(Stuck.LONGEST_QUOTE)
                    + "` speaks of a variable that may have no value");
        }
        return lowering.cases(raw, store);
    }

    Case asOne(Formula formula, Environment store) {
        return lowering.asOne(cases(formula, store));
    }

    /** The state with a formula's cells added beside its own, in each case that is possible. */
    List<SymbolicState> produce(SymbolicState state, Formula formula) {
        return produce(state, cases(formula, state.store()));
    }

    List<SymbolicState> produce(SymbolicState state, List<Case> cases) {
        return cases.stream()
                .map(each -> state.with(state.heap().star(each.heap())).normalised())
                .filter(next -> !pure.contradicts(next.heap()))
                .toList();
    }

    /** By the plain search, which is what the inference of frames and invariants uses. */
    public @Nullable Proof search(Sequent sequent) {
        if (tactics.spent() > lastStep) {
            throw new Stuck("the steps have run out");
        }
        return tactics.search(sequent);
    }

    boolean implies(SymbolicState state, PureFact fact) {
        return pure.entails(state.heap(), fact.folded());
    }

    /** Whether the whole state is shown to satisfy the formula. */
    boolean meets(SymbolicState state, Formula formula) {
        if (tactics.prove(Sequent.of(state.heap(), asOne(formula, state.store()))) != null) {
            return true;
        }
        if (formula instanceof And) {
            return formula.parts().stream().allMatch(part -> meets(state, part));
        }
        return search(Sequent.of(state.heap(), asOne(calculus.simplified(formula), state.store()))) != null;
    }

    void require(SymbolicState state, Formula formula, String otherwise) {
        if (!meets(state, formula)) {
            throw new Stuck(otherwise);
        }
    }

    /** Null if the state may not have what is wanted. Each match also says what has become of these terms. */
    @Nullable
    List<Consumed> consume(SymbolicState state, Case wanted, Collection<Term> followed) {
        Set<String> symbols = state.symbols();
        followed.forEach(term -> term.addVariablesTo(symbols));
        Proof proof = search(Sequent.of(state.heap(), wanted).inferringFrame(symbols));
        if (proof == null) {
            return null;
        }
        return proof.matches().stream()
                .map(match -> new Consumed(state.frameOf(match), match))
                .toList();
    }

    /** The frame, with what the cells that were taken said of their addresses. */
    SymbolicState remembering(Consumed consumed) {
        SymbolicState frame = consumed.frame;
        SymbolicHeap taken = SymbolicHeap.closed(List.of(), consumed.match.taken());
        SymbolicHeap before = frame.heap().star(taken);
        List<Term> others = Lists.join(List.of(Nil.NIL), Formulas.variables(List.copyOf(frame.symbols())));
        List<PureFact> facts = new ArrayList<>();
        for (Cell cell : taken.cells()) {
            facts.add(PureFact.hasKind(Kind.LOC, cell.address()));
            others.stream()
                    .map(other -> PureFact.unequal(cell.address(), other))
                    .filter(fact -> pure.entails(before, fact))
                    .forEach(facts::add);
        }
        return frame.with(frame.heap().assuming(facts));
    }
}
