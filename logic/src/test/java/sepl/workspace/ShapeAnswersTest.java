package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.render.PictureFormat;
import sepl.render.TextStyle;

/** What a user sees of {@code shape} and {@code analyze}. Their verdicts are in tests/cases/shapes.sepl. */
class ShapeAnswersTest {
    private static final String BUILD =
            "sp(emp && n > 0, i := 0; x := nil; while i < n do x := cons(i, x); i := i + 1 done)";

    private final Conversation sepl = new Conversation();

    private String picture(String statement, PictureFormat format) {
        return format.write(sepl.last(statement).pictures(), new TextStyle(true, false, 100), Budget.unlimited());
    }

    @Test
    void aGraphIsReadAloud() {
        assertThat(sepl.say("shape mu X. (x = nil && emp) || exists v, n. 0 <= v && v < 5 && x |-> v, n * X[n/x]"))
                .startsWith("x is nil or an acyclic list of integers from 0 to 4; there are no other cells.");
        assertThat(sepl.say("shape x < y + 3")).contains("x <= y + 2");
    }

    /** On one line. */
    private String said(String statement) {
        return sepl.say(statement).replaceAll("\\s+", " ");
    }

    @Test
    void aRingIsCyclicAndItsLegendSaysSo() {
        sepl.given("pred ring(x, y) = (x = y && emp) || exists t, n. x |-> t, n * t |-> 1, 2 * ring(n, y)");
        assertThat(said("shape ring(x, x)"))
                .contains("x is a cyclic list of pointers to cells (1, 2)", "may lead back, and close a cycle")
                .doesNotContain("acyclic", "no cycle");
        sepl.given("pred path(x, y) = (x = y && emp) || exists n. x |-> _, n * path(n, y)");
        assertThat(said("shape path(x, y)")).contains("leading to y, perhaps back into itself", "close a cycle");
        assertThat(said("shape ls(x, y) * list(y)")).doesNotContain("perhaps back", "close a cycle");
    }

    @Test
    void treesAreNoLists() {
        sepl.given("""
                fields val, left, right
                pred trees(x) = (x = nil && emp) || exists t, n. x |-> t, 0, n * tree(t) * trees(n)
                """);
        assertThat(said("shape trees(x)")).contains("list with possibly empty trees in field val and 0 in field left");
        assertThat(said("shape sp(tree(t), c := t; p := nil; while c != nil do p := c; c := c.left done)"))
                .contains("t is a tree having one branch to p")
                .doesNotContain("list");
    }

    @Test
    void aSummarySaysWhetherItMayBeEmpty() {
        assertThat(said("shape x != y && ls(x, y) * list(y)"))
                .contains("A: 1 or more cells", "B: 0 or more cells")
                .doesNotContain("one or more");
    }

    @Test
    void aShapeOfAllStatesClaimsNothing() {
        String faults = "i := 0; while i < 10 do y := cons(i, nil); i := i + 1 done; dispose(y); dispose(y)";
        assertThat(said("shape wlp(true, " + faults + ")"))
                .startsWith("the shape tells nothing here.")
                .contains("need not satisfy the formula")
                .doesNotContain("any state");
    }

    @Test
    void aCellThatAVariableMayReachIsNotCalledGarbage() {
        assertThat(said("shape isloc(x) && exists a. a |-> 1, 2")).doesNotContain("garbage");
        assertThat(said("shape isint(x) && exists a. a |-> 1, 2")).contains("garbage");
    }

    @Test
    void eachCaseHasItsSentenceBeforeItsPicture() {
        assertThat(said("shape ls(x, y)"))
                .containsSubsequence("Either x and y have", "case 1 of 2", "Or x is a list segment", "case 2 of 2");
    }

    @Test
    void anAnalysisLeadsWithItsLoopsAndItsEnd() {
        String text =
                sepl.say("analyze p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done from list(c)");
        String lead = text.substring(0, text.indexOf("the shape at each point"));
        assertThat(lead).containsSubsequence("safe", "at each test of while c != nil", "at the end");
        assertThat(lead.lines()).hasSizeLessThan(12);
    }

    @Test
    void eachFormatHasTheSigns() {
        sepl.given("copred stream(x) = exists n. x ~> _, n && stream(n)");
        assertThat(picture("shape ls(x, y)", PictureFormat.DOT))
                .contains("peripheries=2", "style=dashed", "label=<*2>");
        assertThat(picture("shape stream(x)", PictureFormat.DOT))
                .contains("peripheries=3")
                .doesNotContain("*2");
        assertThat(picture("shape ls(x, y)", PictureFormat.TEXT))
                .contains("╔", "*2 ●", "A ╌╌ # ╌╌ y", "case 2 of 2", "double box");
        assertThat(picture("shape ls(x, y)", PictureFormat.SVG)).contains("stroke-dasharray", ">*2<", ">case 2 of 2<");
        assertThat(picture("shape " + BUILD, PictureFormat.TEXT)).contains("A: i cells", "int ≥ 0, < i");
        assertThat(sepl.say("dot shape list(x)")).startsWith("digraph");
    }

    @Test
    void stepsShowTheRoundsOfAFixpoint() {
        assertThat(sepl.say("steps shape " + BUILD))
                .containsSubsequence("round 1:", "merge:", "widen:", "stable:", "exit:");
        assertThat(sepl.say("step shape x = 1 || x = nil")).contains("1 of 3. atom: x = 1");
        assertThat(sepl.say("next\nnext")).contains("3 of 3. union:", "x is nil or 1");
    }

    @Test
    void membershipNamesTheCellsOrTheMisfit() {
        assertThat(sepl.say("stack {x: a, y: c} heap {a: (1, b), b: (2, c), c: (3, nil)} in shape ls(x, y) * list(y)"))
                .contains("A stands for a and b", "B stands for c");
        assertThat(sepl.say("stack {x: a} heap {a: (1, b), b: (2, a)} in shape list(x)"))
                .contains("field 2 of b leads to a, which is in A already");
        assertThat(sepl.say("stack {x: nil} heap {a: (1, 2)} in shape list(x)"))
                .contains("no node stands for the cell at a");
        assertThat(sepl.say("stack {x: 9, y: 1} in shape x < y + 3")).contains("x <= y + 2, but x is 9 and y is 1");
    }

    @Test
    void aLongListIsMatchedWithoutRecursion() {
        sepl.given("run x := nil; while n > 0 do x := cons(n, x); n := n - 1 done on stack {n: 50000} as long");
        assertThat(sepl.say("long in shape list(x)")).startsWith("true").contains("49,988 more cells");
    }

    @Test
    void aFaultComesWithAStartThatFaults() {
        String program = "while c != nil do dispose(c); c := c.2 done";
        Finding finding = sepl.last("analyze " + program + " from list(c)");
        assertThat(finding.verdict()).isEqualTo(Verdict.FAULT);
        String start = finding.part(Finding.Part.MODEL);
        sepl.given("expect true: " + start + " |= list(c)").given("expect fault: run " + program + " on " + start);
    }

    @Test
    void leaksAreWarnedOf() {
        assertThat(sepl.say("analyze x := cons(1, 2); x := nil")).contains("`x := nil` may leak", "safe");
        assertThat(sepl.say("analyze while c != nil do t := c; c := c.2; dispose(t) done from list(c)"))
                .doesNotContain("leak")
                .containsSubsequence(
                        "safe",
                        "at each test: while c != nil",
                        "after: dispose(t)",
                        "wlp(true, C)",
                        "the shape of that sp");
    }

    @Test
    void aDoubtNamesItsCommand() {
        sepl.given(":set timeout 1");
        Finding finding = sepl.last("analyze k := (n * n) - (2 * (m * m)); y := 1 / k from n > 0 && m > 0");
        assertThat(finding.verdict()).isEqualTo(Verdict.UNKNOWN);
        assertThat(finding.reason()).containsAnyOf("at `y := 1 / k`, k may be 0", "time ran out");
    }

    @Test
    void pastTheBudgetTheGraphIsCoarserAndSaysSo() {
        sepl.given("program p0 = i := i + 1");
        for (int i = 1; i <= 30; i++) {
            sepl.given("program p" + i + " = p" + (i - 1) + "; p" + (i - 1));
        }
        sepl.given(":set timeout 0.4");
        assertThat(sepl.say("shape sp(i = 0, p30)")).contains("coarser graph");
        assertThat(sepl.last("stack {i: 0} in shape sp(i = 0, p30)").verdict()).isEqualTo(Verdict.UNKNOWN);
    }

    @Test
    void theWordsAreStillNames() {
        sepl.given("expect true: stack {shape: 1, in: 1, from: 1} |= shape = in && in = from");
        sepl.given("pred shape(x) = x = nil").given("expect true: stack {x: nil} in shape shape(x)");
        sepl.given("expect safe: analyze from := analyze + 1 from isint(analyze)");
    }

    @Test
    void aCellDoesNotGuardARecursionThatHasItToo() {
        sepl.given("""
                copred held(x) = (x ~> _ && held(x)) * true
                expect true: stack {x: [1]} |= held(x)
                expect true: stack {x: [1]} in shape held(x)
                expect true: stack {x: [1]} in shape nu X. (x |-> _ && X) * emp
                expect true: stack {x: [1]} in shape nu X. (exists n. x ~> _, n && X) * x = x
                expect fault: analyze dispose(x); dispose(x) from held(x)
                expect bottom: shape nu X. x |-> _ * X
                """);
    }
}
