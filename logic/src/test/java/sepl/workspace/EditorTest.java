package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Glyph.Role;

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
