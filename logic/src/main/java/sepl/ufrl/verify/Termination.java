package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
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

/** Chooses what must decrease when a routine calls itself. */
final class Termination {
    private Termination() {}

    /**
     * Null if nothing need decrease, as for a method without the clause. For a function or a lemma without one, it is
     * the footprint of the precondition, or else the first sequence, map or integer that a recursive call changes.
     */
    static @Nullable Term measure(Routine routine, Meaning meaning) {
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
            return clause == null ? null : clause.term();
        }
        Term requires = routine.contract().requires().whole();
        if (Terms.any(new ReadEffects(meaning).footprintOrNothing(requires), part -> part instanceof Recur)) {
            return meaning.footprints().of(requires);
        }
        for (int i = 0; i < routine.parameters().size(); i++) {
            Var parameter = routine.parameters().get(i);
            int index = i;
            boolean sized = parameter.type() instanceof SeqOf || parameter.type() instanceof MapOf;
            if ((sized || parameter.type() == Type.Basic.INT)
                    && calls.stream()
                            .noneMatch(arguments -> arguments.get(index).equals(parameter))) {
                return sized ? Terms.size(parameter) : parameter;
            }
        }
        throw new Refusal(
                "`" + routine.name() + "` calls itself, and it is not clear what gets smaller",
                routine.span(),
                "add a `decreases` clause, or require a predicate whose footprint shrinks");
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
