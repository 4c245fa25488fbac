package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sepl.document.Answer;
import sepl.document.Block;
import sepl.document.Verdict;
import sepl.render.LatexRenderer;

/** The ways in which a program reaches a logic with a language of its own. */
class BlocksTest {
    private static final String RETIRES = "let h = {d = {v = 0}} in\nlet a = h.d in\nh.d <- {v = 1};\na.v";
    private static final String NEEDS_POLY = "let get p = *p in restrict q = ref 0 in get q";

    private final Conversation sepl = new Conversation();

    private List<Verdict> verdicts(String text) {
        return sepl.workspace.execute(text).stream()
                .map(answer -> answer.finding().verdict())
                .toList();
    }

    private Verdict file(Path path, String text, String with) throws IOException {
        List<Answer> answers = new ArrayList<>();
        sepl.workspace.setFileOptions(with);
        sepl.workspace.execute(Files.writeString(path, text), answers::add);
        assertThat(answers).hasSize(1);
        return answers.get(0).finding().verdict();
    }

    @Test
    void aBlockEndsAtItsOwnBrace() {
        assertThat(
                        verdicts(
                                "regions {\n// }\n(* } *) let run = {v = 1} in\n\nrun.v\n}\nrestrict { # }\n(*(ref fun n -> n)) 0 }\nempty |= emp"))
                .containsExactly(Verdict.ACCEPTED, Verdict.ACCEPTED, Verdict.TRUE);
    }

    @Test
    void anUnclosedBlockCostsOneStatement() {
        String text = "regions { let x = {v = 1} in\n  x.v\nrestrict(poly, mod) { 0 }\nempty |= emp";
        assertThat(verdicts(text)).containsExactly(Verdict.ERROR, Verdict.ACCEPTED, Verdict.TRUE);
        assertThat(sepl.say(text)).contains("this `{` is never closed", "input:1:9");
    }

    @Test
    void thePromptWaitsForTheClosingBrace() {
        Editor editor = sepl.workspace.editor();
        assertThat(List.of(
                        "regions {",
                        "why regions { {v = 1}",
                        "restrict(mod) {\n0 // }",
                        "%%regions",
                        "%%regions\nlet x = 1 in"))
                .allMatch(editor::isUnfinished);
        assertThat(List.of("regions { {v = 1} }", "restrict {\nlet x = 1 in\nx }"))
                .noneMatch(editor::isUnfinished);
    }

    @Test
    void aCellIsOneProgram() {
        assertThat(verdicts("%%regions\n" + RETIRES)).containsExactly(Verdict.REJECTED);
        assertThat(verdicts("%%run regions\n" + RETIRES)).containsExactly(Verdict.OK);
        assertThat(verdicts("%%restrict\n" + NEEDS_POLY)).containsExactly(Verdict.REJECTED);
        assertThat(verdicts("%%restrict poly\n" + NEEDS_POLY)).containsExactly(Verdict.ACCEPTED);
        assertThat(sepl.say("%%why restrict(poly)\n" + NEEDS_POLY)).contains("[Inst]");
        assertThat(sepl.say("%%region\n0")).contains("did you mean `regions`?");
        assertThat(sepl.say("%%regions\n1 +\ny")).contains("input:3:1");
    }

    @Test
    void aFileIsKnownByItsEnding(@TempDir Path folder) throws IOException {
        assertThat(file(folder.resolve("a.regions"), RETIRES, "")).isEqualTo(Verdict.REJECTED);
        assertThat(file(folder.resolve("b.regions"), "assert(1 < 2)", "verify")).isEqualTo(Verdict.VALID);
        assertThat(file(folder.resolve("c.restrict"), NEEDS_POLY, "")).isEqualTo(Verdict.REJECTED);
        assertThat(file(folder.resolve("c.restrict"), NEEDS_POLY, "why, poly, mod"))
                .isEqualTo(Verdict.ACCEPTED);
        assertThat(file(folder.resolve("c.restrict"), NEEDS_POLY, "k = 2")).isEqualTo(Verdict.ERROR);
        assertThat(file(folder.resolve("d.regions"), "", "")).isEqualTo(Verdict.ERROR);
    }

    @Test
    void otherStatementsGoAroundABlock(@TempDir Path folder) throws IOException {
        assertThat(sepl.say("latex why regions { let x = {v = 1} in x.v <- 2 }"))
                .contains("\\vdash", "\\leftarrow", "T{-}Assign");
        assertThat(sepl.say("dot regions { let x = {v = 1} in x }")).startsWith("digraph");
        Path picture = folder.resolve("regions.txt");
        sepl.given("expect rejected: regions {\n" + RETIRES + "\n} to \"" + picture + "\"");
        assertThat(Files.readString(picture)).contains("a (retired)");
    }

    @Test
    void nextAndBackMoveThroughABlock() {
        assertThat(sepl.say("step regions {\n" + RETIRES + "\n}"))
                .contains("1 of 3", "> let h")
                .doesNotContain("retired");
        assertThat(sepl.say("next")).contains("2 of 3");
        assertThat(sepl.say("next")).contains("3 of 3", "> h.d <- {v = 1};", "a (retired)", "rejected");
        assertThat(sepl.say("next")).contains("last step");
        assertThat(sepl.say("back")).contains("2 of 3");
        assertThat(sepl.say("step wlp(true, x := 1; y := 2)\nnext"))
                .contains("2 of ")
                .doesNotContain("let h");
    }

    @Test
    void mistakesAroundABlockAreNamed() {
        assertThat(sepl.say("regions { 1 } 2")).contains("expected the end of the statement, but found `2`");
        assertThat(sepl.say("verfy regions { 1 }")).contains("did you mean `verify`?");
        assertThat(sepl.say("sat regions { 1 }")).contains("`sat` cannot stand here before a block");
        assertThat(sepl.say("region { 1 }")).contains("did you mean `regions`?");
        assertThat(sepl.say("restrict(poly = 1) { 1 }")).contains("`poly` takes no value");
        assertThat(sepl.say("empty |= emp\n%%regions")).contains("first line of a cell");
        assertThat(sepl.say("regions { }")).contains("expected an expression");
    }

    @Test
    void theNamesOfLogicsStayFreeForUsers() {
        assertThat(verdicts("model regions = stack {restrict: 1}\nregions |= restrict = 1"))
                .endsWith(Verdict.TRUE);
        sepl.given("program restrict = skip\nexpect valid: verify {emp} restrict {emp}");
    }

    @Test
    void anEndlessRunIsUnknown() {
        sepl.workspace.setTimeout(Duration.ofMillis(100));
        assertThat(verdicts("run regions { while true do () done }\nrun restrict { let rec f n = f n in f 0 }"))
                .containsExactly(Verdict.UNKNOWN, Verdict.UNKNOWN);
    }

    @Test
    void aTableKeepsItsHeadingsInLatex() {
        assertThat(LatexRenderer.render(List.of(new Block.Table(List.of("x_1", "effect"), List.of()))))
                .contains("x\\_1\\quad effect");
    }
}
