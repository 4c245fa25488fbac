package sepl.ufrl;

import java.util.List;
import sepl.block.Programs.Coverage;
import sepl.document.Verdict;
import sepl.text.Refusal;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Outcome;
import sepl.ufrl.verify.Verifier;

/** A generated routine with what the verifier made of it. All that it calls has been verified before. */
record Judged(Draft draft, Fixture fixture, Outcome outcome) {
    /** Null if sepl refuses the program. */
    static Judged of(Library library, Draft draft) {
        Fixture fixture = library.read(draft);
        try {
            List<Outcome> outcomes = fixture == null ? List.of() : fixture.verifying(Verifier::program);
            return outcomes.stream()
                    .filter(outcome -> !outcome.isProved() || outcome.routine() == fixture.routine(draft.name()))
                    .findFirst()
                    .filter(outcome -> outcome.routine() == fixture.routine(draft.name()))
                    .map(outcome -> new Judged(draft, fixture, outcome))
                    .orElse(null);
        } catch (Refusal refusal) {
            return null;
        }
    }

    Verdict verdict() {
        return outcome.countermodel() != null ? Verdict.INVALID : outcome.isProved() ? Verdict.VALID : Verdict.UNKNOWN;
    }

    /** Asks for both verdicts of this kind of routine. Those that are unknown count only towards the total. */
    void note(String kind, Coverage coverage) {
        coverage.note("valid " + kind, verdict() == Verdict.VALID);
        coverage.note("invalid " + kind, verdict() == Verdict.INVALID);
        coverage.note(kind, true);
    }

    String text() {
        return fixture.meaning.program().span().text();
    }

    /** The draft without the line of an obligation that failed, or null if that line cannot go. */
    Draft mended() {
        Countermodel countermodel = outcome.countermodel();
        int number = (countermodel != null
                        ? countermodel.obligation()
                        : outcome.results().stream()
                                .filter(result -> result.status() != Outcome.Status.PROVED)
                                .findFirst()
                                .orElseThrow()
                                .obligation())
                .span()
                .line();
        int index = number - outcome.routine().span().line() - 1;
        return index >= 0 && draft.lines().get(index).endsWith(";") ? draft.without(index) : null;
    }
}
