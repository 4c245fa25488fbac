package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sepl.block.Timeouts;
import sepl.document.Block;
import sepl.document.Prose;
import sepl.ufrl.meaning.Family;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Triple;
import sepl.ufrl.verify.Outcome;
import sepl.ufrl.verify.Verifier;

/** What {@code why} adds: each contract in UFRL, its obligations, and its derivations. */
final class Explanation {
    private final Meaning meaning;
    private final Verifier verifier;
    private final List<Block> blocks = new ArrayList<>();

    Explanation(Meaning meaning, Verifier verifier) {
        this.meaning = meaning;
        this.verifier = verifier;
    }

    /** The verdict stands even if there is no time left to explain it. */
    List<Block> of(List<Outcome> outcomes, Map<Triple, Outcome> triples) {
        return Timeouts.recover(() -> explain(outcomes, triples), stopped -> {
            blocks.add(Block.say(
                    "Time ran out for the rest of the explanation; allow more with ", Timeouts.longer(stopped), "."));
            return blocks;
        });
    }

    private List<Block> explain(List<Outcome> outcomes, Map<Triple, Outcome> triples) {
        for (Outcome outcome : outcomes) {
            Routine routine = outcome.routine();
            boolean runs = routine == null
                    || routine.kind() == Routine.Kind.METHOD
                    || routine.kind() == Routine.Kind.CONSTRUCTOR;
            if (routine != null && runs && !verifier.isLate()) {
                blocks.addAll(new Translations(meaning).routine(routine));
            } else if (!outcome.results().isEmpty() || (routine != null && meaning.family(routine) != null)) {
                blocks.add(Block.say(outcome.title(), routine == null ? "" : frameLemma(routine)));
            }
            if (!outcome.results().isEmpty()) {
                blocks.add(obligations(outcome));
            }
            if (runs && outcome.isProved() && !verifier.isLate()) {
                blocks.addAll(new Derivations(meaning, verifier, routine).blocks());
                if (routine != null) {
                    separating(routine);
                }
            }
        }
        triples.forEach(this::explain);
        return blocks;
    }

    private void explain(Triple triple, Outcome outcome) {
        if (verifier.isLate()) {
            return;
        }
        blocks.add(Block.say("the judgement in ", Reports.line(triple.routine().span())));
        if (triple.writes() == null) {
            blocks.addAll(new Triples(meaning).translation(triple));
        }
        if (!outcome.results().isEmpty()) {
            blocks.add(obligations(outcome));
        }
        if (outcome.isProved()) {
            blocks.addAll(new Derivations(meaning, verifier, triple).blocks());
            separating(triple.routine());
        }
    }

    private void separating(Routine routine) {
        if (Specification.isTranslated(routine) && !verifier.isLate()) {
            blocks.addAll(new SeparationProof(meaning, verifier, routine).blocks());
        }
    }

    private Prose frameLemma(Routine routine) {
        Family family = meaning.family(routine);
        if (family == null
                || verifier.isLate()
                || family.members().stream()
                        .allMatch(member ->
                                meaning.summaries().dependencies(member).isEmpty())) {
            return Prose.of();
        }
        if (!verifier.isFramed(routine)) {
            return Prose.of(" has no frame lemma, since no region is known to hold all that it reads");
        }
        Clause reads = routine.contract().reads();
        return Prose.of(
                " has a frame lemma: a write outside ",
                Printer.of(reads == null ? new ReadEffects(meaning).declared(routine) : reads.term()),
                " keeps its ",
                routine.kind() == Routine.Kind.PREDICATE ? "truth and its footprint" : "value");
    }

    private static Block obligations(Outcome outcome) {
        return new Block.Table(
                List.of("line", "result", "obligation"),
                outcome.results().stream()
                        .map(result -> List.of(
                                Prose.of(result.obligation().span().line()),
                                Prose.of(result.status().name().toLowerCase(Locale.ROOT)),
                                Reports.obligation(result.obligation())))
                        .toList());
    }
}
