package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.document.Notation;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;

/** Text as it is pasted from slides, from a PDF, from the manual and from sepl's own answers. */
class PastedTest {
    private final Conversation sepl = new Conversation().given(":set timeout 60");

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            \\exists n.\\; x \\mapsto 1, n\\,\\ast \\,\\mathsf{list}(n)              @ exists n. x |-> 1, n * list(n)
            $\\left( x \\mapsto 1, \\mathbf{nil} \\right) \\star \\mathsf{emp}$      @ x |-> 1, nil * emp
            x ↦ 1, nil ⋆ emp                                                         @ x |-> 1, nil * emp
            \\(x_{1} \\not= x^\\prime \\wedge {\\sf emp}\\)                          @ x_1 != x' && emp
            \\[ x \\mapsto a,~b \\mathrel{-\\mkern-6mu*} \\textsf{true} \\]          @ x |-> a, b -* true
            \\bigl(\\mathit{list}(\\alpha)\\bigr) -\\!\\!\\ast \\neg\\text{emp}      @ list(α) -* !emp
            (x = 1)[\\mathit{ab}/\\mathit{cd}] /\\emp \\/ \\mathrm{emp}              @ (x = 1)[ab/cd] && emp || emp
            ~\\mathsf{emp} // costs $5                                               @ !emp
            """)
    void latexReadsAsItLooks(String pasted, String meant) {
        assertThat(sepl.say("show " + pasted))
                .isEqualTo(sepl.say("show " + meant))
                .doesNotContain("error");
    }

    @Test
    void whatLatexPrintsReadsBack() {
        Printer printer = new Printer(Fields.PAIR, Budget.unlimited());
        Generator.seeds(200).forEach(seed -> {
            Generator generator = new Generator(
                    seed, 2, Feature.ARITHMETIC, Feature.FIXPOINTS, Feature.QUANTIFIERS, Feature.CELL_WANDS);
            Notation written =
                    seed % 4 == 0 ? printer.command(generator.command(3, true)) : printer.formula(generator.formula(4));
            String text = written.toString().replaceAll("\\by\\b", "y_one'");
            assertThat(sepl.say("show " + sepl.say("latex " + text))).as(text).isEqualTo(sepl.say("show " + text));
        });
        assertThat(sepl.say(sepl.say("latex stack {x: [1], y: 'a}").strip() + " |= list(x)"))
                .isEqualTo("true\n");
    }

    @Test
    void theNameOfAFileIsNoLatex() {
        for (String before : new String[] {":", "expect error: :", "expect error: %"}) {
            assertThat(sepl.say(before + "load $a$\\to.sepl")).contains("cannot read $a$\\to.sepl");
        }
        assertThat(sepl.say("expect valid: $\\mathsf{emp}$ |- emp")).startsWith("valid");
    }

    @Test
    void anErrorInLatexKeepsItsLine() {
        assertThat(sepl.last("emp |- emp\n\n$x \\mapsto \\foo$ |- emp").refusal())
                .satisfies(problem -> assertThat(problem.place().line()).isEqualTo(3))
                .satisfies(problem -> assertThat(problem.message()).contains("`\\foo`"));
    }

    @Test
    void aTranscriptRunsWithoutItsAnswers() {
        String statements = """
                why stack {x: [1, 2], y: x} |= x |-> 1, _ * y |-> 1, _ * true
                draw stack {x: [1]}
                ls(x, y) * ls(y, z) |- ls(x, z)
                why ls(x, y) * list(y) |- list(x)
                verify {list(c)} while c != nil invariant {list(c) * true} do t := c; c := c.2; dispose(t) done {emp}
                steps wlp(x = 1, x := 1) on stack {x: 2}
                trace x := 1 on empty
                shape list(x)
                x |-> 3 |- emp
                """;
        String transcript = statements
                .lines()
                .map(line -> "sepl> " + line + "\n" + sepl.say(line))
                .collect(Collectors.joining());
        assertThat(sepl.workspace.execute(transcript + "sepl> emp |-\n  ... emp\nvalid\nsat emp"))
                .extracting(Answer::kind)
                .containsExactly(
                        "why", "draw", "entail", "why", "verify", "steps", "trace", "shape", "entail", "entail", "sat");
    }

    @Test
    void aPrintedOutlineCanFollowVerifyAsItStands() {
        String outline = sepl.say(
                "verify {list(c)} p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done {list(p)}");
        assertThat(sepl.say(outline.replace("valid\n", "verify "))).isEqualTo(outline);
    }

    @Test
    void aLastSemicolonContinuesAProgram() {
        sepl.given("proc f(x) requires {emp} ensures {emp} = skip");
        assertThat(sepl.workspace.editor().isUnfinished("program p = x := 1;")).isTrue();
        assertThat(sepl.say("program p = x := 1;\nf(x);\n(x).1 := 2;\nf(x)\nshow p"))
                .contains("program p = x := 1; f(x); x.1 := 2; f(x)");
        assertThat(sepl.workspace.execute("program q = x := 1;\nlist(x) |- true"))
                .hasSize(2)
                .noneMatch(Answer::failed);
    }

    @Test
    void aLineThatStartsWithABracketIsItsOwnStatementUnlessItSubstitutes() {
        assertThat(sepl.say("x |-> 1, 2 |- x |-> _\n[x] := 3"))
                .startsWith("valid")
                .contains("not written with brackets");
        assertThat(sepl.say("true |- (x = 1)\n[1/x]")).isEqualTo("valid\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            stack {x: a} heap {a: (1, null)} |= list(x)       @ `null` is a dangling location here
            stack {x: [1]} |= 𝑥 ↦ 1, 𝐧𝐢𝐥                      @ write `x` and `nil` in plain letters
            run y := x->next on stack {x: [1]}                @ write `x.2` for the last field, or `x.next`
            run x->next := nil on stack {x: [1]}              @ a field is not written with `->`
            lseg(x, y) |- true                                @ the prelude calls it `ls`
            P * Q |- Q * P                                    @ `P` is not defined
            verify [x |-> 1, 2] x.2 := nil [x |-> 1, nil]     @ an assertion stands in braces
            """)
    void aHabitFromElsewhereGetsItsMend(String statement, String words) {
        assertThat(sepl.say(statement)).contains(words);
    }
}
