package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Stopped;
import sepl.document.Problem;
import sepl.smt.Solver;
import sepl.text.Span;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Triple;

/** Verifies a program one routine at a time. A call is known by its contract alone (section 14.3). */
public final class Verifier {
    private static final String QUESTION = "the question";

    private final Meaning meaning;
    private final Knowledge knowledge = new Knowledge();
    private final Prover prover;
    private final Vacuity vacuity;

    /** The effort multiplies the steps that the solver may take for an obligation. */
    public Verifier(Meaning meaning, Solver solver, int effort) {
        this.meaning = meaning;
        this.prover = new Prover(meaning, solver, knowledge, effort);
        this.vacuity = new Vacuity(meaning, solver, knowledge);
    }

    /** Of premises that have no model. To be asked after the verdict, so that it cannot change that. */
    public List<Problem> warnings() {
        return vacuity.warnings();
    }

    /** Definitions come first, since what is proved of them serves the rest. It stops if time runs out. */
    public List<Outcome> program() {
        meaning.program().routines().forEach(routine -> Termination.measures(routine, meaning));
        List<Supplier<Outcome>> units = new ArrayList<>();
        Map<Routine, Outcome> together = new HashMap<>();
        for (Routine routine : meaning.definitions()) {
            List<Routine> group = meaning.group(routine);
            units.add(() -> {
                if (!together.containsKey(routine)) {
                    together.putAll(definitions(group));
                }
                return requireNonNull(together.get(routine)).of(routine);
            });
        }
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

    /** Of a function, or of predicates that are defined together. */
    private Map<Routine, Outcome> definitions(List<Routine> group) {
        Map<Routine, Outcome> outcomes = new HashMap<>();
        for (Routine routine : group) {
            Outcome outcome = new Outcome(title(routine), routine, List.of(), null);
            if (routine.kind() == Routine.Kind.FUNCTION) {
                outcome = settle(routine, measure -> Definitions.soundness(routine, measure, meaning));
                if (!outcome.isProved()) {
                    return Map.of(routine, outcome);
                }
                knowledge.addSound(routine);
            }
            outcomes.put(routine, outcome);
        }
        // The frame lemmas of a group are one induction, so none stands unless all that it assumes are proved.
        List<Routine> guessed = framedWithoutClause(group);
        Predicate<Routine> assumed = routine -> knowledge.hasReadEffect(routine) || guessed.contains(routine);
        List<Routine> declared = group.stream()
                .filter(routine -> routine.contract().reads() != null)
                .toList();
        for (Routine routine : declared) {
            if (!isLate()) {
                outcomes.merge(
                        routine,
                        prover.settle(title(routine), Definitions.framing(routine, meaning, assumed)),
                        Outcome::and);
            }
        }
        if (!isLate() && outcomes.values().stream().allMatch(Outcome::isProved)) {
            guessed.forEach(knowledge::addFramed);
            declared.forEach(knowledge::addFramed);
        }
        return outcomes;
    }

    /** Without a {@code reads} clause nothing is promised, but the frame lemma is still tried for. */
    private List<Routine> framedWithoutClause(List<Routine> group) {
        List<Routine> guessed = group.stream()
                .filter(routine -> routine.contract().reads() == null && meaning.family(routine) != null)
                .toList();
        while (true) {
            List<Routine> tried = guessed;
            Predicate<Routine> assumed = routine -> knowledge.hasReadEffect(routine) || tried.contains(routine);
            guessed = tried.stream()
                    .filter(routine -> !isLate() && prover.proves(Definitions.framing(routine, meaning, assumed)))
                    .toList();
            if (guessed.equals(tried)) {
                return guessed;
            }
        }
    }

    /** Whether the triple is valid, where loops are known by their invariants and calls by their contracts. */
    public Outcome judge(Triple triple) {
        return prover.settle("the judgement", Bodies.of(triple, meaning, knowledge::hasReadEffect))
                .of(triple.routine());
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
