package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Glyph.Role;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;

class EditorTest {
    private final Conversation sepl = new Conversation().given("fields val, next\nmodel mine = stack {cursor: 1}");
    private final Editor editor = sepl.workspace.editor();

    private List<String> complete(String text) {
        return editor.complete(text, text.length()).candidates();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pred p(x) =",
                "m |= (x",
                "m |= x = 1 &&",
                "program p = x := 1;",
                "run while x do skip",
                "pred p(x) = emp with",
                "run if done then skip"
            })
    void anOpenConstructOrALastOperatorIsUnfinished(String text) {
        assertThat(editor.isUnfinished(text)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "m |= x |-> _",
                "run while x do x := done done",
                "m |= x = with",
                ":load (",
                "m |= while = if",
                "",
                "// ("
            })
    void anythingElseIsFinished(String text) {
        assertThat(editor.isUnfinished(text)).isFalse();
    }

    @Test
    void completesKeywordsNamesAndSettings() {
        assertThat(complete("copr")).containsExactly("copred");
        assertThat(complete("why mi")).containsExactly("mine");
        assertThat(complete("mine |= cur")).containsExactly("cursor");
        assertThat(complete("mine |= x.n")).containsExactly("next");
        assertThat(complete(":set symbols a")).containsExactly("ascii", "auto");
        assertThat(complete(":sa")).containsExactly("save");
    }

    @Test
    void completesSymbolsFromTheirLatexNames() {
        assertThat(complete("x \\maps")).containsExactly("↦");
        assertThat(complete("x \\le")).containsExactly("≤");
        assertThat(complete("x \\l")).contains("\\land", "\\lor");
    }

    @Test
    void completesTheNamesOfExercises() {
        sepl.given(
                "exercise one: formula\n  ask \"?\"\n  means emp\nexercise other: formula\n  ask \"?\"\n  means emp");
        assertThat(complete("answer ")).containsExactly("one", "other");
        assertThat(complete("skip\nhint ot")).containsExactly("other");
        assertThat(complete("expect right: answer on")).containsExactly("one");
        assertThat(complete("answer one: em")).contains("emp").doesNotContain("one");
    }

    /** The cursor is at the {@code ^}. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            x ^|-> 1, 2                  # points-to:
            x |^-> 1, 2                  # points-to:
            x|->^ 1, 2                   # points-to:
            x^|->1, 2                    # points-to:
            x ↦^ 1, 2                    # points-to:
            x \\maps^to 1, 2             # points-to:
            emp -^* emp                  # wand:
            emp −^∗ emp                  # wand:
            emp ^⊸ emp                   # wand:
            emp ^∗ emp                   # star:
            emp ^∧ emp                   # and:
            ^∃x. emp                     # exists:
            emp ^⊢ emp                   # |-:
            mine ^|= emp                 # |=:
            run x :^= 1                  # program:
            ls(^                         # pred ls(x, y)
            ls(x, ^                      # pred ls(x, y)
            ls(next^, nil)               # pred ls(x, y)
            ls(x, (1 ^+ 2))              # pred ls(x, y)
            ls(x, y)^                    # pred ls(x, y)
            ls(x, y) * tree(^t)          # pred tree(x)
            l^s(x, y)                    # pred ls(x, y)
            wlp(list(^x), skip)          # pred list(x)
            wlp(list(x),^ skip)          # wlp:
            wlp(emp, ne^xt := 1)         # wlp:
            wlp(x |^-> 1, 2, skip)       # points-to:
            wlp(emp, x := cons(1,^ 2))   # program:
            wh^y emp                     # why:
            """)
    void describesTheSymbolOrTheCallAtTheCursor(String marked, String start) {
        assertThat(described(marked)).startsWith(start);
    }

    @Test
    void describesNothingWhereNothingIsKnown() {
        assertThat(described("^")).isEmpty();
        assertThat(described("%%restrict\n1 + ^*p")).isEmpty();
        assertThat(described("ls(x, y) && ab^c = 1")).isEmpty();
        assertThat(described("show ls(x\nwhy ab^c")).isEmpty();
    }

    private String described(String marked) {
        return new TextRenderer(TextStyle.PLAIN).render(editor.describe(marked.replace("^", ""), marked.indexOf('^')));
    }

    @Test
    void completesPaths(@TempDir Path folder) throws IOException {
        Files.createDirectory(folder.resolve("week one"));
        assertThat(complete(":load " + folder + "/week o")).containsExactly(folder + "/week one/");
        assertThat(complete(":sheet " + folder + "/week o")).containsExactly(folder + "/week one/");
    }

    @Test
    void aKeywordUsedAsAVariableIsNotHighlighted() {
        assertThat(editor.highlight("run done := 1"))
                .containsExactly(new Editor.Highlight(0, 3, Role.KEYWORD), new Editor.Highlight(12, 13, Role.CONSTANT));
    }

    @Test
    void aLigatureDoesNotMoveTheHighlights() {
        assertThat(editor.highlight("\uFB01rst = 1")).containsExactly(new Editor.Highlight(7, 8, Role.CONSTANT));
    }
}
