package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Verdict;
import sepl.sl.testing.Trials;
import sepl.workspace.Workspace;

/** A call inside a term is moved before its statement. What stands to its left must still be evaluated first. */
class EvaluationOrderTest {
    private static final String PROGRAM = """
        ufrl {
          class C {
            var v: int;
            method set(): int modifies region{this.v}; ensures v = 9 && ret = 5; { v := 9; ret := 5; }
          }
          var c := new C;
          var holds := %s;
          assert holds;
        }""";

    private static Verdict verdict(String statement) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Trials.AMPLE);
        return workspace.execute(statement).get(0).finding().verdict();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c.v < c.set()",
                "c.v + c.set() = 5",
                "c.v < 1 && 1 < c.set()",
                "c.v < 1 < c.set()",
                "c.v <= 0 < 1 < c.set() < c.v",
                "[c.v, c.set(), c.v] = [0, 5, 9]"
            })
    void operandsAreEvaluatedFromLeftToRight(String term) {
        assertThat(verdict(PROGRAM.formatted(term))).isEqualTo(Verdict.VALID);
        assertThat(verdict("run " + PROGRAM.formatted(term))).isEqualTo(Verdict.OK);
        assertThat(verdict(PROGRAM.formatted("!(" + term + ")"))).isEqualTo(Verdict.INVALID);
    }
}
