package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Stopped;
import sepl.smt.Solver;
import sepl.text.Span;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;

/** Verifies a program one routine at a time. A call is known by its contract alone (section 14.3). */
public final class Verifier {
    private static final String QUESTION = "the question";

    private final Meaning meaning;
    private final Knowledge knowledge = new Knowledge();
    private final Prover prover;

    /** The effort multiplies the steps that the solver may take for an obligation. */
    public Verifier(Meaning meaning, Solver solver, int effort) {
        this.meaning = meaning;
        this.prover = new Prover(meaning, solver, knowledge, effort);
    }

    /** Definitions come first, since what is proved of them serves the rest. It stops if time runs out. */
    public List<Outcome> program() {
        meaning.program().routines().forEach(routine -> Termination.measures(routine, meaning));
        List<Supplier<Outcome>> units = new ArrayList<>();
        meaning.definitions()
                .forEach(routine -> units.add(() -> definition(routine).of(routine)));
        meaning.program().routines().stream()
                .filter(routine -> !routine.kind().isDefinition())
                .forEach(routine -> units.add(() -> settle(
                                routine, measure -> Bodies.of(routine, measure, meaning, knowledge::hasReadEffect))
                        .of(routine)));
        if (!meaning.program().client().isEmpty()) {
            units.add(() -> prover.settle("the client", Bodies.client(meaning, knowledge::hasReadEffect)));
        }
        List<Outcome> outcomes = new ArrayList<>();
        for (int i = 0; i < units.size() && !isLate(); i++) {
            outcomes.add(units.get(i).get());
        }
        return outcomes;
    }

    /** Settles the obligations with the first measure that is shown to decrease, or else with the first of all. */
    private Outcome settle(Routine routine, Function<@Nullable Term, List<Command>> obligations) {
        List<Term> measures = Termination.measures(routine, meaning);
        Outcome first = prover.settle(title(routine), obligations.apply(measures.isEmpty() ? null : measures.get(0)));
        if (first.countermodel() == null && first.leavesOpen(Obligation.Kind.TERMINATION)) {
            for (int i = 1; i < measures.size() && !isLate(); i++) {
                Outcome other = prover.settle(title(routine), obligations.apply(measures.get(i)));
                if (!other.leavesOpen(Obligation.Kind.TERMINATION)) {
                    return other;
                }
            }
        }
        return first;
    }

    public static String title(Routine routine) {
        return routine.kind().word() + " `" + routine.title() + "`";
    }

    /** Whether time ran out, so that some routines may have no outcome. */
    public boolean isLate() {
        return late() != null;
    }

    /** What stopped it then. */
    public @Nullable Stopped late() {
        return prover.late();
    }

    /** Whether it has a frame lemma. */
    public boolean isFramed(Routine routine) {
        return knowledge.isFramed(routine);
    }

    /** Without a {@code reads} clause nothing is promised, but the frame lemma is still tried for. */
    private Outcome definition(Routine routine) {
        Outcome outcome = new Outcome(title(routine), routine, List.of(), null);
        if (routine.kind() == Routine.Kind.FUNCTION) {
            outcome = settle(routine, measure -> Definitions.soundness(routine, measure, meaning));
            if (!outcome.isProved()) {
                return outcome;
            }
            knowledge.addSound(routine);
        }
        boolean framed = false;
        if (routine.contract().reads() != null) {
            outcome = outcome.and(
                    prover.settle(title(routine), Definitions.framing(routine, meaning, knowledge::hasReadEffect)));
            framed = outcome.isProved();
        } else if (meaning.family(routine) != null) {
            framed = prover.proves(Definitions.framing(routine, meaning, knowledge::hasReadEffect));
        }
        if (framed) {
            knowledge.addFramed(routine);
        }
        return outcome;
    }

    /** Whether the claims hold in every state where the premise does. */
    public Outcome entails(Term premise, List<Clause> claims) {
        return prover.settle(QUESTION, Judgements.entailment(premise, claims, meaning));
    }

    /** The same, with no search for a countermodel. */
    public boolean proves(Term premise, Clause claim) {
        return prover.proves(Judgements.entailment(premise, List.of(claim), meaning));
    }

    /** Whether the effect frames the claim, with no search for a countermodel. */
    public boolean proves(Frames query, Span span) {
        return prover.proves(Judgements.frames(query, span, meaning));
    }

    /** Whether {@link #immunity} holds, with no search for a countermodel. */
    public boolean provesImmunity(Relate query, Span span) {
        return prover.proves(Judgements.immunity(query, span, meaning));
    }

    /** Whether the contract of a method that makes no object promises that every location keeps its value. */
    public boolean restores(Routine method) {
        return prover.proves(Judgements.restoration(method, meaning));
    }

    /** Whether the larger effect of a sub-effect judgement promises no more freshness. */
    public Outcome freshness(Relate query, Span span) {
        return prover.settle(QUESTION, Judgements.freshness(query, span, meaning));
    }

    /** Whether the left effect covers the same after any change that the right one allows. */
    public Outcome immunity(Relate query, Span span) {
        return prover.settle(QUESTION, Judgements.immunity(query, span, meaning));
    }

    /** Whether the effect frames the claim. */
    public Outcome frames(Frames query, Span span) {
        return prover.settle(QUESTION, Judgements.frames(query, span, meaning));
    }
}
