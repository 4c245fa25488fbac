package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Notation;
import sepl.document.Step;
import sepl.render.HtmlRenderer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;

/** What a step marks, explains and leaves out, in a terminal and in HTML. */
class SteppingTest {
    private static final TextStyle DRAWN = new TextStyle(true, false, 96, TextStyle.Pictures.TEXT);

    private static List<Block> blocks(String statement) {
        return new Workspace().execute(statement).get(0).finding().blocks();
    }

    private static List<Step> steps(String statement) {
        return ((Block.Steps) blocks(statement).get(1)).steps();
    }

    private static String html(String statement, TextStyle style) {
        return new HtmlRenderer(style, Budget.unlimited(), () -> "id").render(blocks(statement));
    }

    /** With {@code #} for each part that the rule kept. */
    private static String made(Notation raw) {
        List<Glyph> glyphs = new ArrayList<>();
        boolean making = false;
        boolean inKept = false;
        for (Glyph glyph : raw.glyphs()) {
            if (glyph == Layout.MADE || glyph == Layout.KEPT) {
                making = glyph == Layout.MADE;
                inKept = false;
            } else if (making) {
                glyphs.add(glyph);
            } else if (!inKept && !(glyph instanceof Layout)) {
                glyphs.add(new Glyph.Word(Glyph.Role.NAME, "#"));
                inKept = true;
            }
        }
        return new Notation(glyphs).toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            wlp(x > 0, skip)                                @ #
            wlp(x > 0 && y > 0, x := y)                     @ #[y/x]
            wlp(emp, x := y.2)                              @ exists a, b. #[b/x] && y ~> a, b
            wlp(list(x), y.1 := z)                          @ z = z && exists a, b. y |-> a, b * (y |-> z, b -* #)
            wlp(y |-> _, dispose(x))                        @ # * (exists a, b. x |-> a, b)
            wlp(z > 0, if c then z := x else z := y fi)     @ (c = true && #) || (c = false && #)
            wlp(z > 0, while c do z := 1; c := false done)  @ nu X. (c = true && #) || (c = false && #)
            sp(exists q. y |-> q, q, x := 1)                @ exists x'. #[x'/x] && x = 1
            sp(emp, while c do x := 1 done)                 @ (mu X. # || #) && c = false
            """)
    void theLastRuleIsMarkedAndWhatItWasGivenIsNot(String transform, String made) {
        List<Step> steps = steps("steps " + transform);
        assertThat(made(steps.get(steps.size() - 1).raw())).isEqualTo(made);
    }

    @Test
    void theMarkIsAnUnderlineInATerminalAndAHighlightInHtml() {
        String statement = "steps wlp(x > 0, x := y)";
        assertThat(new TextRenderer(TextStyle.PLAIN).render(blocks(statement)))
                .contains("   raw         (x > 0)[y/x]\n                      ^^^^^\n");
        assertThat(new TextRenderer(new TextStyle(true, true, 80)).render(blocks(statement)))
                .contains(")\u001B[1;4m[y/x]\u001B[0m\n")
                .doesNotContain("‾");
        assertThat(html(statement, DRAWN)).containsPattern("0\\)<mark[^>]*>\\[<i>y</i>/<i>x</i>]</mark>");
    }

    @Test
    void eachStepInsideALoopSaysWhatItsVariableStandsFor() {
        String statement = "steps wlp(i = 0, while i > 0 do while j > 0 do k := 1; j := j - 1 done; i := i - 1 done)";
        String outer = "[X(i, j) stands for what must hold at each test of while i > 0]";
        String inner = "[Y(i, j) stands for what must hold at each test of while j > 0]";
        assertThat(steps(statement))
                .extracting(step -> step.legend().toString())
                .containsExactly(outer, inner, inner, outer, "[]");
        assertThat(new TextRenderer(TextStyle.PLAIN).render(blocks(statement))).containsOnlyOnce("Y(i, j) stands for");
    }

    @Test
    void theCasesOfAShapeShareARowWhichOneCaseDoesNotNeed() {
        assertThat(html("analyze y := x from ls(x, z) * list(z)", DRAWN))
                .containsPattern("class=\"sepl-cases\"><div><div[^>]*>Either");
        assertThat(html("analyze y := x from list(x)", DRAWN)).doesNotContain("class=\"sepl-cases\"");
    }

    @Test
    void aModelIsWrittenOnlyWhereItIsNotDrawn() {
        String statement = "steps wlp(true, x.1 := 2) on stack {x: [1]}";
        assertThat(html(statement, DRAWN)).contains("┌").doesNotContain("stack {");
        assertThat(html(statement, new TextStyle(true, false, 96, TextStyle.Pictures.OFF)))
                .contains("stack {");
        assertThat(new TextRenderer(TextStyle.PLAIN).render(blocks(statement))).contains("stack {");
    }

    @Test
    void aFormulaOfAnyDepthBecomesShallowHtml() {
        String html = html("show " + "exists a. x ~> a, a && (y = 1 || ".repeat(100) + "emp" + ")".repeat(100), DRAWN);
        int depth = 0;
        int deepest = 0;
        for (String piece : html.split("<")) {
            if (piece.startsWith("span")) {
                deepest = Math.max(deepest, ++depth);
            } else if (piece.startsWith("/span")) {
                depth--;
            }
        }
        assertThat(depth).isZero();
        assertThat(deepest).isLessThan(30);
    }
}
