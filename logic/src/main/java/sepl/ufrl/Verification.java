package sepl.ufrl;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sepl.block.Timeouts;
import sepl.budget.Stopped;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Obligation;
import sepl.ufrl.verify.Outcome;
import sepl.ufrl.verify.Verifier;

/** The answer to a block by itself, or with {@code why}. */
final class Verification {
    private final Meaning meaning;
    private final Verifier verifier;

    Verification(Meaning meaning, Verifier verifier) {
        this.meaning = meaning;
        this.verifier = verifier;
    }

    Finding finding(boolean explained) {
        List<Outcome> outcomes = verifier.program();
        Questions questions = new Questions(meaning, verifier);
        List<Block> answers = verifier.isLate() ? List.of() : questions.all();
        List<Outcome> all =
                Stream.concat(outcomes.stream(), questions.outcomes().stream()).toList();
        List<Block> blocks = new ArrayList<>();
        outcomes.stream()
                .filter(outcome -> outcome.countermodel() != null)
                .forEach(outcome -> blocks.addAll(failure(outcome.title(), requireNonNull(outcome.countermodel()))));
        List<Prose> open = all.stream()
                .filter(outcome -> outcome.countermodel() == null)
                .flatMap(outcome -> Reports.open(outcome).stream())
                .toList();
        Finding finding;
        if (all.stream().anyMatch(outcome -> outcome.countermodel() != null)) {
            finding = Finding.of(Verdict.INVALID);
            blocks.addAll(
                    open.isEmpty()
                            ? List.of()
                            : List.of(new Block.Outline(
                                    open.stream().map(Derivation::leaf).toList())));
        } else if (!open.isEmpty() || verifier.isLate()) {
            finding = unknown(open, all);
        } else if (questions.outcomes().isEmpty()
                && outcomes.stream().allMatch(outcome -> outcome.results().isEmpty())) {
            finding = Finding.of(Verdict.VALID)
                    .withBlocks(List.of(new Block.Ruling(Verdict.VALID, Prose.of(", with nothing to prove"))));
        } else {
            finding = Finding.of(Verdict.VALID);
        }
        blocks.addAll(answers);
        if (explained) {
            blocks.addAll(new Explanation(meaning, verifier).of(outcomes, questions.triples()));
        }
        return finding.then(blocks).after(verifier.warnings());
    }

    private Finding unknown(List<Prose> open, List<Outcome> outcomes) {
        Stopped late = verifier.late();
        String usual = usualAdvice(outcomes);
        String advice = late != null
                ? "allow more time with " + Timeouts.longer(late)
                : outcomes.stream()
                        .flatMap(Outcome::open)
                        .map(obligation -> requireNonNullElse(obligation.advice(), usual))
                        .distinct()
                        .collect(joining("; also, "));
        List<Prose> reasons = open.isEmpty() ? List.of(Prose.of("time ran out")) : open;
        List<Derivation> lines = Stream.concat(reasons.stream(), Stream.of(Prose.of(advice)))
                .map(Derivation::leaf)
                .toList();
        return Finding.unknown(Prose.join(reasons, "; ").toString(), advice)
                .withBlocks(List.of(new Block.Ruling(Verdict.UNKNOWN, Prose.of()), new Block.Outline(lines)));
    }

    /** A step needs statements to stand among, and an invariant needs a loop. */
    private String usualAdvice(List<Outcome> outcomes) {
        boolean hasBody = false;
        List<Statement> statements = new ArrayList<>();
        for (Outcome outcome : outcomes) {
            Routine routine = outcome.routine();
            if (outcome.open().anyMatch(open -> open.advice() == null && open.kind() != Obligation.Kind.QUESTION)
                    && (routine == null || !routine.kind().isDefinition())) {
                hasBody = true;
                Statement.each(Reasoner.body(meaning, routine), statements::add);
            }
        }
        String step = "";
        if (statements.stream().anyMatch(Statement.While.class::isInstance)) {
            step = "add an `assert`, an invariant or a lemma as a step, or ";
        } else if (hasBody) {
            step = "add an `assert` or a lemma as a step, or ";
        }
        return "no small countermodel was confirmed; " + step + "allow more with `ufrl(effort = 10)`";
    }

    private static List<Block> failure(String title, Countermodel countermodel) {
        Obligation obligation = countermodel.obligation();
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Outline(List.of(Derivation.because(
                Prose.of("in " + title + ", this can fail: ", Reports.obligation(obligation)),
                Reports.reasons(countermodel)))));
        blocks.add(Reports.source(obligation.span()));
        blocks.addAll(Reports.states(countermodel, "From this state:", "it can come to this one:"));
        return blocks;
    }
}
