package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import sepl.document.Prose;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;
import sepl.ufrl.syntax.Var;

/** What must decrease when a routine calls itself. */
final class Termination {
    private static final String ADVICE =
            "the measure is a guess; give one with `decreases`, or rule out with `requires` the calls that do not end";

    private Termination() {}

    /**
     * The measures to try, or none if nothing need decrease, as for a method without the clause. For a function or a
     * lemma without one, they are the footprint of the precondition, and each sequence, map or integer that every
     * recursive call changes.
     */
    static List<Term> measures(Routine routine, Meaning meaning) {
        List<List<Term>> calls = new ArrayList<>();
        Terms.each(
                routine.value(),
                part -> calls.addAll(
                        part instanceof Call call && call.routine() == routine ? List.of(call.parts()) : List.of()));
        Statement.each(
                routine.body(),
                statement -> calls.addAll(
                        statement instanceof Invoke call && call.routine() == routine
                                ? List.of(call.arguments())
                                : List.of()));
        Clause clause = routine.contract().decreases();
        if (routine.kind() == Routine.Kind.LEMMA || clause != null) {
            refuseMutual(routine, meaning);
        }
        if (clause != null
                || calls.isEmpty()
                || (routine.kind() != Routine.Kind.LEMMA && routine.kind() != Routine.Kind.FUNCTION)) {
            return clause == null ? List.of() : List.of(clause.term());
        }
        List<Term> guesses = new ArrayList<>();
        Term requires = routine.contract().requires().whole();
        if (Terms.any(new ReadEffects(meaning).footprintOrNothing(requires), part -> part instanceof Recur)) {
            guesses.add(meaning.footprints().of(requires));
        }
        for (int i = 0; i < routine.parameters().size(); i++) {
            Var parameter = routine.parameters().get(i);
            int index = i;
            boolean sized = parameter.type() instanceof SeqOf || parameter.type() instanceof MapOf;
            if ((sized || parameter.type() == Type.Basic.INT)
                    && calls.stream()
                            .noneMatch(arguments -> arguments.get(index).equals(parameter))) {
                guesses.add(sized ? Terms.size(parameter) : parameter);
            }
        }
        if (guesses.isEmpty()) {
            throw new Refusal(
                    "`" + routine.name() + "` calls itself, and it is not clear what gets smaller",
                    routine.span(),
                    "add a `decreases` clause, or require a predicate whose footprint shrinks");
        }
        return guesses;
    }

    /**
     * Checks the claim that the measure is smaller at a recursive call. Where a guess fails another measure may do,
     * unless the call repeats every argument.
     *
     * @param guard where the call is made
     * @param arguments core terms for the routine's parameters
     */
    static void check(
            Routine routine, Plan plan, Term guard, Term smaller, Map<Var, Term> arguments, Span span, Prose text) {
        Term claim = Terms.implies(guard, smaller);
        if (routine.contract().decreases() != null) {
            plan.checkCore(Obligation.Kind.TERMINATION, span, claim, text);
            return;
        }
        Term repeats = Terms.and(routine.parameters().stream()
                .map(parameter -> Terms.equal(parameter, requireNonNull(arguments.get(parameter))))
                .toList());
        plan.checkSufficient(
                new Obligation(Obligation.Kind.TERMINATION, text, span, ADVICE),
                claim,
                () -> Terms.implies(guard, Terms.not(repeats)));
    }

    private static void refuseMutual(Routine routine, Meaning meaning) {
        Statement.each(routine.body(), statement -> {
            if (statement instanceof Invoke call && call.routine() != routine) {
                meaning.summaries().reach(call.routine().body(), further -> {
                    if (further instanceof Invoke back && back.routine() == routine) {
                        throw new Refusal(
                                "`" + routine.name() + "` and `"
                                        + call.routine().name() + "` call each other, so nothing shows that they end",
                                call.span(),
                                "join them into one " + routine.kind().word());
                    }
                });
            }
        });
    }
}
