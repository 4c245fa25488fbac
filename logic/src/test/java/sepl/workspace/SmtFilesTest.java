package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.sl.testing.Trials;

/** Scripts in SL-COMP's dialect. */
class SmtFilesTest {
    private static final String LISTS = """
            (declare-sort Ref 0)
            (declare-datatypes ((Node 0)) (((node (next Ref) (key Int)))))
            (declare-heap (Ref Node))
            (define-fun-rec seg ((a Ref) (b Ref) (n Int)) Bool
              (or (and (= a b) (= n 0) (_ emp Ref Node))
                  (exists ((c Ref) (k Int)) (sep (pto a (node c k)) (seg c b (- n 1))))))
            (declare-const a Ref) (declare-const b Ref) (declare-const c Ref) (declare-const n Int)
            """;
    private static final String TWO_SORTS = """
            (declare-sort A 0) (declare-sort B 0)
            (declare-datatypes ((P 0) (Q 0)) (((p (toB B))) ((q (toA A) (more B)))))
            (declare-heap (A P) (B Q))
            (declare-const a A) (declare-const b B)
            """;

    @TempDir
    Path folder;

    private List<Finding> run(String script) throws IOException {
        List<Finding> findings = new ArrayList<>();
        Workspace workspace = new Workspace();
        workspace.setTimeout(Trials.AMPLE);
        workspace.executeSmt(
                Files.writeString(folder.resolve("f.smt2"), script), answer -> findings.add(answer.finding()));
        return findings;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unsat | (assert (sep (seg a b 400) (seg b c n))) (assert (not (seg a c (+ n 400))))
            sat   | (assert (sep (seg a b 400) (seg b c n))) (assert (not (seg a c (+ n 399))))
            unsat | (assert (seg a b 90)) (assert (not (exists ((d Ref) (k Int)) (sep (seg a d 89) (pto d (node b k))))))
            unsat | (assert (and (< n 0) (seg a b n)))
            unsat | (assert (sep (pto a (node b 1)) (pto a (node b 1))))
            unsat | (assert (pto (as nil Ref) (node b 1)))
            unsat | (assert (not (or (< n 1) (> n 0))))
            unsat | (assert (and (_ emp Ref Node) (not (wand (pto a (node b n)) (pto a (node b n))))))
            sat   | (assert (and (_ emp Ref Node) (not (wand (pto a (node b n)) (pto b (node b n))))))
            unsat | (assert (and (distinct a (as nil Ref)) (_ emp Ref Node) (wand (pto a (node b n)) false)))
            unsat | (assert (exists ((u Ref)) (pto a (node u 1)))) (assert (not (exists ((v Ref)) (and (pto a (node v 1)) (wand false false)))))
            sat   | (assert (and (not (_ emp Ref Node)) (not (sep (pto a (node b n)) true))))
            """)
    void eachQuestionGetsItsAnswer(String verdict, String assertions) throws IOException {
        assertThat(run(LISTS + "(check-sat)" + assertions + "(check-sat)"))
                .extracting(found -> found.verdict().word())
                .containsExactly("sat", verdict);
    }

    @Test
    void aModelKeepsNamesAndSorts() throws IOException {
        String model = run(LISTS + "(assert (and (distinct a b c (as nil Ref)) (> n 2) (_ emp Ref Node))) (check-sat)")
                .get(0)
                .part(Finding.Part.MODEL);
        assertThat(new Conversation()
                        .say(model + " |= isloc(a) && isloc(b) && isloc(c) && a != b && b != c && a != c && n > 2"))
                .isEqualTo("true\n");
    }

    @Test
    void cellsOfSeveralSortsHaveATag() throws IOException {
        Finding found = run(TWO_SORTS + "(assert (sep (pto a (p b)) (pto b (q a b)))) (check-sat)")
                .get(0);
        assertThat(found.part(Finding.Part.MODEL))
                .isEqualTo("stack {a: l1, b: l2} heap {l1: (0, l2, nil), l2: (1, l1, l2)}");
    }

    @Test
    void aRecordWithoutFieldsHasOneValue() throws IOException {
        assertThat(run("""
                (declare-sort L 0) (declare-datatype U ((unit))) (declare-heap (L U)) (declare-const x L)
                (assert (and (distinct x (as nil L)) (wand (pto x unit) false) (not (sep (pto x unit) true))))
                (check-sat)
                """)).extracting(found -> found.verdict().word()).containsExactly("unsat");
    }

    @Test
    void recordsAsAddressesAreRefused() throws IOException {
        assertThat(run("(declare-datatype R ((r (a Int) (b Int)))) (declare-heap (R Int))")
                        .get(0)
                        .refusal()
                        .message())
                .contains("records as locations");
    }

    @Test
    void integerAddressesAreUnknown() throws IOException {
        assertThat(run("(declare-heap (Int Int)) (declare-const x Int) (assert (pto (+ x 1) x)) (check-sat)")
                        .get(0)
                        .reason())
                .contains("addresses are integers");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (assert (seg a b)                 | never closed
            (assert (seg a b))                | takes other arguments
            (assert (= a n))                  | not of the right sorts
            (assert (list a))                 | not a formula
            (assert (pto a d))                | not declared
            (declare-const v (Array Int Int)) | does not support the sort
            (assert (pto a (as nil Node)))    | only a sort of locations
            (assert (= n (as nil Int)))       | only a sort of locations
            (assert (not true false))         | this many arguments
            (assert true false)               | this many arguments
            (push 1)                          | does not support the command
            """)
    void anErrorHasItsLine(String command, String message) throws IOException {
        Problem problem = run(LISTS + command + "\n(check-sat)").get(0).refusal();
        assertThat(problem.message()).contains(message);
        assertThat(problem.place().line()).isEqualTo(LISTS.lines().count() + 1);
    }
}
