package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Finding;

class DefinitionsTest {
    private final Conversation sepl = new Conversation();

    @Test
    void definitionsFollowARedefinition() {
        sepl.given("""
                formula small = x < 5
                pred fits(x) = small
                program set = x := 3
                formula after = wlp(fits(x), set)
                expect true: empty |= after
                program set = x := 7
                expect false: empty |= after
                formula small = x < 9
                expect true: empty |= after
                """);
    }

    @Test
    void aDefinitionThatLosesItsBuiltInIsReported() {
        sepl.given("formula f = wlp(x = 1, x := 1)\nformula g = sp(x = 1, skip)\nprogram sp = skip");
        assertThat(sepl.say("pred wlp(a, b) = a = b")).contains("`f` no longer works");
        sepl.given("expect true: stack {x: 1} |= g");
    }

    @Test
    void aReplacedBuiltInIsHiddenInEveryLetterCase() {
        sepl.given("expect true: empty |= ISINT(1)\npred isint(y) = false");
        for (String input : List.of("formula f = ISINT(1)", "pred isloc(y) = IsLoc(y)")) {
            assertThat(sepl.say(input)).contains("hides the built-in one", "give yours another name");
        }
    }

    @Test
    void aDefinitionThatBreaksIsReportedAndCanBeMended() {
        sepl.given("pred p(x) = x = 1\npred q(x) = p(x)\nformula f = q(1)");
        assertThat(sepl.say("pred p(x, y) = x = y"))
                .contains("`q` no longer works: `p` takes 2 arguments", "`f` no longer works");
        assertThat(sepl.say("empty |= f")).contains("`f` does not work");
        sepl.given("pred p(x) = x = 2\nexpect false: empty |= f");
    }

    @Test
    void oneOfTwoMutualPredicatesCanBeReplaced() {
        sepl.given("""
                pred even(n) = n = 0 || (n > 0 && odd(n - 1))
                with odd(n) = n > 0 && even(n - 1)
                pred odd(n) = n > 1 && even(n - 2)
                expect true: empty |= even(3)
                expect false: empty |= even(2)
                """);
    }

    @Test
    void aRedefinitionThatClosesABadCycleChangesNothing() {
        sepl.given("pred a(x) = x = 1\npred b(x) = !a(x)\nformula f = true");
        assertThat(sepl.say("pred a(x) = b(x)")).contains("must occur positively");
        assertThat(sepl.say("formula f = !f")).contains("in terms of itself");
        sepl.given("expect true: empty |= a(1) && b(2) && f");
    }

    @Test
    void aCallThatIsSimplifiedAwayStillAsksForValues() {
        sepl.given("pred first(x, y) = x |-> _");
        assertThat(sepl.last("show wlp(x ~> 1, 2 && first(x, y), skip)").part(Finding.Part.FORMULA))
                .isEqualTo("y = y && x |-> 1, 2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "let A = one in mu one. A || one",
                "let A = isval(y) in mu isval(y). A || isval(y)",
                "let A = isint(y) in mu isint(y). A || isint(y)",
                "let A = wlp(y = 1, skip) in mu wlp. A || wlp"
            })
    void aFixpointCapturesNoNameWhenItIsReadAgain(String formula, @TempDir Path folder) {
        Path file = folder.resolve("saved.sepl");
        String check = "expect true: stack {y: 1} |= f";
        sepl.given("formula one = y = 1\nformula other = true\nformula f = other && " + formula);
        sepl.given(check + "\n:save " + file + "\nformula other = emp\n" + check);
        new Conversation().given(":load " + file + "\n" + check);
    }

    @Test
    void aProgramIsNotCutShortWhenItIsReadAgain() {
        sepl.given("program first = skip\nprogram done = x := 2\nprogram both = first; (done)");
        assertThat(sepl.say("program first = y := 1")).contains("`both` no longer works", "`done`");
    }

    @Test
    void aDanglingLocationIsSavedUnderNoNameOfAVariable(@TempDir Path folder) {
        Path file = folder.resolve("saved.sepl");
        sepl.given("model m = stack {x'0: 2, y: x, x: 1}\n:save " + file);
        new Conversation().given(":load " + file + "\nexpect true: m |= isloc(y)");
    }

    @Test
    void thePreludeKeepsItsOwnNames() {
        sepl.given("""
                formula mine = isval(x)
                pred isval(x) = false
                expect true: stack {x: [1]} |= nclist(x)
                expect false: stack {x: 1} |= mine
                """);
    }

    @Test
    void anotherNumberOfFieldsPutsDefinitionsAside() {
        sepl.given("model m = stack {x: [1]}\nfields val, next\nexpect true: m |= x.val = 1 && x.2 = nil");
        assertThat(sepl.say("fields a, b, c")).contains("put aside", ": m");
        assertThat(sepl.say("m |= true")).contains("`m` is put aside", "`fields val, next`");
        sepl.given("expect true: stack {x: [1, 2]} |= list(x) && x.b = nil\nfields 1, 2\nexpect true: m |= list(x)");
    }

    @Test
    void savingAndLoadingRestoresEverything(@TempDir Path folder) {
        Path file = folder.resolve("my work.sepl");
        sepl.given("""
                :set timeout 7
                fields a, b, c
                pred one(x) = x |-> _
                fields val, next
                model big = stack {x: [%s], y: gone, z: 'red}
                run dispose(x) on stack {x: x, y: x} heap {x: (1, 2)} as named
                program p = while x != nil invariant {list(x)} do x := x.next done
                formula f = wlp(emp, p)
                copred up(n) = down(n + 1) with down(n) = up(n - 1)
                pred list(x) = false
                use big
                :save "%s"
                """.formatted("1, ".repeat(300) + "2", file));
        Conversation other = new Conversation().given(":load " + file);
        assertThat(other.say(":defs").lines().sorted())
                .containsExactlyElementsOf(sepl.say(":defs").lines().sorted().toList());
        assertThat(other.say(":set")).isEqualTo(sepl.say(":set"));
        assertThat(other.last("show big").part(Finding.Part.MODEL))
                .isEqualTo(sepl.last("show big").part(Finding.Part.MODEL));
        other.given("expect true: named |= x = y && isloc(x) && emp\nfields a, b, c\nshow one");
    }

    @Test
    void aFailedSaveLeavesNothingBehind(@TempDir Path folder) {
        assertThat(sepl.say(":save " + folder.resolve("missing/x.sepl")))
                .contains("cannot write", "no such file or folder");
        assertThat(sepl.say(":save " + folder)).contains("not a regular file");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFileLoadsFromItsOwnFolderButNotItself(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.sepl"), ":load b.sepl\n");
        Files.writeString(folder.resolve("b.sepl"), "formula f = true\n:load a.sepl\n");
        assertThat(sepl.say(":load " + folder.resolve("a.sepl"))).contains("is being loaded already");
        sepl.given("expect true: empty |= f");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "windows-1252"})
    void filesAreReadInTheirOwnEncoding(String encoding, @TempDir Path folder) throws IOException {
        String mark = encoding.equals("UTF-8") || encoding.equals("UTF-32") ? "\uFEFF" : "";
        Path file = Files.writeString(
                folder.resolve("f.sepl"),
                mark + "formula café =\r\n\u00A0 x’ = –1\rformula g = café",
                Charset.forName(encoding));
        sepl.given(":load " + file + "\nexpect true: stack {x': -1} |= g && café");
    }
}
