package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.text.Source;
import sepl.text.Span;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Obligation;
import sepl.ufrl.verify.Outcome;

/** Words and pictures that several answers share. */
final class Reports {
    private static final int CONTEXT = 60;
    private static final int LEAPS_SHOWN = 3;

    private Reports() {}

    static Prose line(Span span) {
        return Prose.of("line " + span.line());
    }

    /** The line of the source, with the place underlined. */
    static Block source(Span span) {
        Source source = span.source();
        int from = Math.max(source.startOfLine(span.start()), span.start() - CONTEXT);
        int end = Math.min(Math.min(span.end(), source.endOfLine(span.start())), span.start() + CONTEXT);
        String before =
                source.text().substring(from, span.start()).stripLeading().replace('\t', ' ');
        String rest = source.text().substring(span.start(), Math.min(source.endOfLine(span.start()), end + CONTEXT));
        String number = "  " + span.line() + " | ";
        return new Block.Verbatim(number + before + rest.stripTrailing() + "\n" + " ".repeat(number.length() - 2) + "| "
                + " ".repeat(before.codePointCount(0, before.length()))
                + "^".repeat(Math.max(1, source.text().codePointCount(span.start(), end))));
    }

    static Prose obligation(Obligation obligation) {
        return Prose.of(obligation.kind().word() + ": ", obligation.text());
    }

    /** What is at fault in a state, if locations are. */
    private static List<Derivation> culprits(Snapshot state) {
        return state.culprits().isEmpty()
                ? List.of()
                : List.of(Derivation.leaf("the cause is at ", state.write(new Locations(state.culprits()))));
    }

    static List<Derivation> reasons(Countermodel countermodel) {
        List<Derivation> reasons = new ArrayList<>(
                countermodel.values().stream().map(Derivation::leaf).toList());
        if (reasons.isEmpty()) {
            reasons.addAll(culprits(countermodel.end()));
        }
        List<String> leaps = countermodel.leaps();
        leaps.subList(Math.max(0, leaps.size() - LEAPS_SHOWN), leaps.size())
                .forEach(leap -> reasons.add(Derivation.leaf(leap)));
        return reasons;
    }

    static List<Block> states(Countermodel countermodel, String first, String last) {
        Snapshot start = countermodel.start();
        Snapshot end = countermodel.end();
        if (end.store().isEmpty() && end.heap().objects().isEmpty()) {
            return List.of();
        }
        return start == null
                ? List.of(Pictures.of(end))
                : List.of(Block.say(first), Pictures.of(start), Block.say(last), Pictures.of(end));
    }

    /** Why an outcome is neither a proof nor a refutation, an obligation a line. */
    static List<Prose> open(Outcome outcome) {
        return outcome.results().stream()
                .filter(result -> result.status() == Outcome.Status.OPEN || result.status() == Outcome.Status.LATE)
                .map(result -> Prose.of(
                        result.status() == Outcome.Status.LATE ? "time ran out in " : "left open in ",
                        outcome.title(),
                        ", ",
                        line(result.obligation().span()),
                        ", ",
                        obligation(result.obligation())))
                .toList();
    }
}
