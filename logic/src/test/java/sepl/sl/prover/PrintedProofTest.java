package sepl.sl.prover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.budget.Budget;
import sepl.document.Derivation;
import sepl.sl.model.Stacks;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;

/** The lines of a printed proof, read back and judged by themselves. */
class PrintedProofTest {
    private static final List<Predicate> PREDICATES = Syntax.define(
            List.of(
                    "list(x) = (x = nil && emp) || exists n. x |-> _, n * list(n)",
                    "chain(x) = (x = nil && emp) || exists n. x |-> _, n * chain(n)",
                    "ls(x, y) = (x = y && emp) || (x != y && exists n. x |-> _, n * ls(n, y))",
                    "tree(x) = (x = nil && emp) || exists a, b. x |-> a, b * tree(a) * tree(b)",
                    "bush(x) = (x = nil && emp) || exists a, b. x |-> a, b * bush(a) * bush(b)"),
            2);

    private static <T> T judge(Function<Judgements, T> question) {
        Budget budget = Budget.of(Trials.AMPLE);
        try (Solver solver = new Solver(budget)) {
            return question.apply(new Judgements(Fields.PAIR, Stacks.TOTAL, solver, budget));
        }
    }

    private static Formula formula(String text) {
        return Syntax.formula(text, 2, PREDICATES);
    }

    /** A line beside some atoms is read with those atoms on both sides. */
    private static Judgements.Result entails(Judgements judgements, String line) {
        String[] parts = line.split(" \\|- |, beside ", -1);
        String frame = parts.length == 2 ? "" : " * " + parts[2];
        return judgements.entails(formula("(" + parts[0] + ")" + frame), formula("(" + parts[1] + ")" + frame));
    }

    private static List<Derivation> lines(String claim) {
        return flattened(judge(judgements -> entails(judgements, claim).proof().written()))
                .toList();
    }

    private static Stream<Derivation> flattened(Derivation proof) {
        return Stream.concat(Stream.of(proof), proof.premises().stream().flatMap(PrintedProofTest::flattened));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ls(x, y) * ls(y, z) * z |-> _ |- ls(x, z) * z |-> _",
                "x |-> _, y * y |-> _, z * z |-> _ |- ls(x, z) * z |-> _",
                "ls(x, y) * y |-> _, z * list(z) |- ls(x, z) * list(z)",
                "ls(x, y) * ls(y, z) * ls(z, w) * w |-> _ * v |-> _ |- ls(x, z) * ls(z, w) * w |-> _ * v |-> _"
            })
    void eachLineIsValid(String claim) {
        assertThat(lines(claim))
                .allSatisfy(line -> assertThat(judge(judgements ->
                                        entails(judgements, line.claim().toString()))
                                .proof())
                        .as(line.claim().toString())
                        .isNotNull());
    }

    @Test
    void aLineMentionsNoCellThatItCanDoWithout() {
        assertThat(lines("ls(x, y) * list(y) * z |-> _ |- list(x) * z |-> _"))
                .noneMatch(line -> line.claim().toString().contains("beside"));
    }

    @Test
    void aLemmaFromAnEarlierAttemptIsWrittenOut() {
        assertThat(lines("tree(x) * ls(a, b) * ls(b, c) * list(c) |- bush(x) * chain(a)"))
                .extracting(Derivation::rule)
                .contains("lemma", "unfold bush on the right")
                .doesNotContain("as proved before");
    }
}
