package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A statement replaces only a file of the kind that it writes. */
class OverwritingTest {
    @TempDir
    Path folder;

    private final Conversation sepl = new Conversation();

    private void assertKept(String statement, String name, String content) throws IOException {
        Path file = Files.writeString(folder.resolve(name), content);
        assertThat(sepl.say(statement + " \"" + file + "\""))
                .as("%s over %s", name, content)
                .contains("will not replace");
        assertThat(Files.readString(file)).isEqualTo(content);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\n \"cells\": [], \"nbformat\": 4}",
                "answer one: emp\n",
                "// A sepl workspace, format 1. Open it with :load.\nanswer one: emp\n",
                "exercise one: formula\n  ask \"Say it.\"\n  means emp\n",
                "sepl> answer one: emp\nwrong\n  +---+\nx --->| 1 |\n  +---+\n",
                "{\\rtf1 notes}",
                "%PDF-1.7",
                "PK\3\4",
                "<!DOCTYPE html><html><svg/></html>"
            })
    void noNameLetsAnotherKindBeReplaced(String content) throws IOException {
        for (String name : List.of("hw.ipynb", "hw.sepl", "hw")) {
            assertKept(":save", name, content);
        }
        for (String name : List.of("a.svg", "a.dot", "a.txt")) {
            assertKept("draw stack {x: [1]} to", name, content);
        }
    }

    @Test
    void plainTextsAreToldApart() throws IOException {
        assertKept(":save", "notes.txt", "Use lists.\nAsk about the wand.\n");
        assertKept(":save", "p.imp", "{ let x = mkref 0 in assert(*x = 0) }");
        assertKept(":save", "p.smt2", "(check-sat)");
        assertKept(":save", "a.sepl", "<?xml version=\"1.0\"?>\n<svg/>");
        assertKept("draw empty to", "notes.txt", "Use lists.\nAsk about the wand.\n");
        assertKept("draw empty to", "saved.txt", "// A sepl workspace, format 1. Open it with :load.\n\nfields 1, 2\n");
        assertKept("draw empty to", "a.svg", "digraph g {}");
        assertKept("draw empty to", "a.dot", "<svg/>");
    }

    @Test
    void aWorkspaceReplacesItsOwnKind() throws IOException {
        Files.writeString(folder.resolve("mine.sepl"), "pred p(x) = emp\nempty |= p(1)\n");
        Files.writeString(folder.resolve("mine.txt"), "// Mine\npred p(x) =\n  emp\n");
        Files.writeString(folder.resolve("empty"), "");
        for (String name : List.of("mine.sepl", "mine.txt", "empty", "new.ws")) {
            Path file = folder.resolve(name);
            sepl.given("formula f = emp\n:save " + file + "\nformula g = f\n:save " + file);
            assertThat(file).content().contains("formula g = f");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"unicode", "ascii"})
    void anyPictureCanBeReplacedByTheNext(String symbols) {
        String tangle = IntStream.range(0, 60)
                .mapToObj(i -> "c" + i + ": (c" + (i * 7 + 3) % 60 + ", c" + (i * 11 + 5) % 60 + ")")
                .collect(Collectors.joining(", ", "draw stack {x: c0} heap {", "}"));
        sepl.given(":set timeout 60\n:set symbols " + symbols);
        for (String statement : List.of(
                "draw empty",
                "draw stack {x: 1, y: nil}",
                "draw stack {x: gone}",
                "draw emp",
                "draw list(x) || emp",
                "draw x = y && true",
                "shape list(x)",
                "shape tree(x) * ls(y, z)",
                "why stack {x: [1, 2], y: x} |= x |-> 1, _ * y |-> 1, _ * true",
                "trace i := 1; j := 2; x := cons(i, j) on empty",
                tangle,
                "draw empty")) {
            sepl.given(statement + " to \"" + folder.resolve("a.txt") + "\"");
            sepl.given(statement + " to \"" + folder.resolve("a.dot") + "\"");
        }
        sepl.given(("draw empty to \"" + folder.resolve("a.svg") + "\"\n").repeat(2));
    }

    @Test
    void singleQuotesAreNoPartOfAName() throws IOException {
        sepl.given("formula f = emp\n:save '" + folder.resolve("Ann's a b.sepl") + "' // mine\n:reset");
        assertThat(folder.toFile().list()).containsExactly("Ann's a b.sepl");
        sepl.given(":load ‘" + folder.resolve("Ann's a b.sepl") + "’\nexpect true: empty |= f");
        Files.writeString(folder.resolve("'old.sepl'"), "formula old = emp");
        Path script = Files.writeString(folder.resolve("script.sepl"), ":load 'old.sepl'");
        sepl.given(":load " + script + "\nexpect true: empty |= old");
    }
}
