package sepl.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Problem;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.testing.Trials;
import sepl.workspace.Workspace;

/** What a reader is shown. The verdicts alone are in tests/cases/ownership.sepl. */
class ExplanationsTest {
    private static Answer answer(String statement) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Trials.AMPLE);
        return workspace.execute(statement).get(0);
    }

    private static String say(String statement) {
        return new TextRenderer(TextStyle.PLAIN).render(answer(statement)).replaceAll("\\s+", " ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            { assert(1 < 2 <= 3) }                     # <=     # write `1 < 2 && 2 <= ...`
            let x = 1 in assert(x > 0 && x + 1)        # x + 1  # write `x + 1 = 0`
            let p = mkref 1 in !p                      # p      # read a cell with `*p`
            f() { 1 } f^1() + f^l1()                   # f^l1() # two calls have the label 1
            let x = 1 in x ^ 2                         # 2      # there are no powers
            { let x = 1 in assert(x) }                 # x      # zero is true here, so write `assert(x = 0)`
            { { let x = mkref 1 in x := 2 }; *x }      # x      # has ended
            { if _ then () }                           # }      # write `else ()`
            { let p = mkref 1 in assert(p = 1) }       # p      # `*p` is the content of its cell
            { let x = 1 in x := 2 }                    # x      # make a cell with `mkref`
            { let p = mkref 1 in p := mkref 1 }        # mkref 1 # the cell of `p` holds an integer
            { let p = mkref 1 in *p := 2 }             # *p     # write `p := ...`
            { let a = mkarray 1 in a[0] := 2 }         # :=     # write `a[0] <- ...`
            { let p = null in if p then () else () }   # p      # `ifnull p then
            { let (a, b) = (1, 2, 3) in a }            # (1, 2, 3) # a tuple of 2 components
            { let t = (1, 2) in t.0 }                  # 0      # take a tuple apart
            { let x = 1 in let y = x in alias(x = y) } # alias(x = y) # compare integers with `assert`
            f(x) { f((1, x)) } { () }                  # x      # must pass through a pointer
            f(x) { if x then 1 else null } { () }      # null   # the result of `f` is an integer
            f(x) { x } { f(1, 2) }                     # f(1, 2) # takes 1 argument, not 2
            count(x) { x } { cuont(1) }                # cuont  # did you mean `count`?
            { () } f(x) { x }                          # f      # functions come before the main program
            { let x = 4 / 2 in x }                     # /      # there is no division
            """)
    void errorsShowThePlaceAndTheMend(String program, String place, String words) {
        Problem problem = answer("ownership { " + program + " }").finding().refusal();
        assertThat(problem.place().text()).isEqualTo(place);
        assertThat(problem.message() + " / " + problem.mend()).contains(words);
    }

    @Test
    void zeroBeingTrueIsPointedOut() {
        assertThat(say("ownership { { let less = 1 < 2 in assert(less = 1) } }"))
                .contains("zero is true here, so a comparison gives 1 when it fails", "unsafe");
        assertThat(say("ownership { { let on = 1 in if on then () else fail } }"))
                .contains("takes `else`: the test is 1, and only zero is true");
    }

    @Test
    void aProofShowsSharesAndRefinements() {
        String statement = """
                why ownership {
                  add(p, n) { p := *p + n }
                  { let x = mkref _ in let start = *x in let y = x in {
                      add(y, 2); alias(x = y); assert(*x > start); assert(*x = *y) } }
                }""";
        assertThat(say(statement))
                .contains(
                        "*p = old(*p) + n",
                        "x: 0, y: 1",
                        "x: 1/2, y: 1/2",
                        "T-Alias",
                        "constraints on shares",
                        "Horn clauses");
        Graph shares = answer(statement).finding().pictures().get(0);
        assertThat(shares.nodes().stream()
                        .map(node -> node.fields().get(0).text().toString()))
                .containsExactlyInAnyOrder("x: 1", "y: 1", "x: 1/2", "y: 1/2");
        assertThat(shares.edges()).hasSize(3);
    }

    @Test
    void arraysAndListsHaveQuantifiedRefinements() {
        assertThat(say("""
                ownership {
                  fill(a, n) { if n < a.length then { a[n] <- n; fill(a, n + 1) } else () }
                  { let a = mkarray 9 in { fill(a, 0); assert(a[(_ : ~ > 0 /\\ ~ < 9)] > 0) } }
                }""")).contains("forall i. i < n => a[i] = i");
        assertThat(say("""
                ownership {
                  ones() { if _ then null else mkref (1, ones()) }
                  check(l) { ifnull l then () else let (x, rest) = *l in { assert(x = 1); check(rest) } }
                  { check(ones()) }
                }""")).contains("in `(*result).1..`, this.0 = 1");
    }

    @Test
    void aBugComesWithItsChoicesAndItsRun() {
        assertThat(say("ownership { { let p = mkref _ in let q = p in { q := *q * 2; assert(*p != 24690) } } }"))
                .contains("`*p` is 24690", "`_` chose 12345 at line 1", "l1 now holds 24690");
    }

    @Test
    void aConflictNamesOnlyItsLinesAndTheAnnotationMendsIt() {
        String program = """
                ownership { { let other = mkref 0 in let x = mkref 1 in
                  let y = x in {
                    other := 1;
                    y := 2; %s
                    x := 3 } } }""";
        assertThat(say(program.formatted("")))
                .contains("line 2: `let y = x` splits", "line 4: `y := 2` writes", "line 5: `x := 3` writes")
                .contains("It is safe if you add `alias(y = x)` after `y := 2` at line 4")
                .doesNotContain("other");
        assertThat(say(program.formatted("alias(y = x);"))).startsWith("safe");
    }

    @Test
    void aShareThatIsNotHandedBackIsFound() {
        assertThat(say("""
                ownership {
                  set(box) { let cell = *box in cell := 1 }
                  { let box = mkref mkref 0 in { set(box); let cell = *box in assert(*cell = 1) } }
                }"""))
                .contains(
                        "`assert(*cell = 1)` at line 3 does not follow",
                        "share can only be 0",
                        "`alias(cell = *box)` after `cell := 1`");
    }

    @Test
    void aContextThatIsTooShallowIsFound() {
        assertThat(say("""
                ownership(k = 0) {
                  first(a) { a[0] }
                  { let a = mkarray 1 in { assert(first(a) = 0); a[0] <- 1; assert(first(a) = 1) } }
                }""")).contains("With `ownership(k = 1)` it is safe");
    }

    @Test
    void aSafeProgramThatFollowsNullGetsAWarning() {
        assertThat(say("ownership { { let p = null in *p } }")).contains("safe", "some run follows null");
    }

    @Test
    void runningOutOfTimeNamesTheStage() {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofSeconds(1));
        Finding finding = workspace.execute("""
                ownership {
                  power(n) { if n = 0 then 1 else 2 * power(n - 1) }
                  { let n = (_ : ~ >= 0) in assert(power(n) = power(n)) }
                }""").get(0).finding();
        assertThat(finding.reason()).contains("time ran out after 1 s while ", ":set timeout 6");
    }

    @Test
    void theSameQuestionGetsTheSameAnswer() {
        String statement = """
                why ownership {
                  fib(n) { if n < 2 then n else fib(n - 1) + fib(n - 2) }
                  { let n = (_ : ~ >= 5) in assert(fib(n) >= 5) }
                }""";
        assertThat(say(statement)).startsWith("safe").isEqualTo(say(statement));
    }

    @Test
    void longChainsAreNotNestingAndDeepNestingIsRefused() {
        String chain = "let x = 1 in ".repeat(12_000);
        assertThat(say("ownership { { " + chain + "assert(x = 1) } }"))
                .startsWith("safe")
                .contains("more statements");
        assertThat(say("ownership { { " + "(".repeat(20_000) + "1" + ")".repeat(20_000) + " } }"))
                .contains("nested past the limit");
    }

    @Test
    void commentsNest() {
        assertThat(say("ownership { /* a /* b */ } */ { () } }")).startsWith("safe");
    }
}
