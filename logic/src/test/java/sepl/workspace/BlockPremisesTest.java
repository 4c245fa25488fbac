package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What UFRL and `verify regions` say of a precondition that has no model, and of a claim that they cannot settle. */
class BlockPremisesTest {
    private static final String WARNING = "has no model, so anything follows from it: ";

    private final Conversation sepl = new Conversation().given(":set timeout 120");

    private String say(String statement) {
        return sepl.say(statement).replaceAll("\\s+", " ");
    }

    private String ufrl(String text) {
        return say("ufrl { class C { var n: int; var next: C; } "
                + "predicate lst(c: C) { c != null => c.next |-> ?d * lst(d) } " + text + " }");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            class D { var n: int; method m() requires this.n |-> 1 * this.n |-> 2; { } } @ both need one location
            method m(k: int, j: int) requires k > 0 && j = 1; requires k < 0; { }   @ `k > 0` and `k < 0` contradict
            lemma l(k: int) requires k < k; ensures k = 1; { }                      @ `k < k` is false in every state
            function f(k: int): int requires k > 0 && k < 0; { k }                  @ `k > 0` and `k < 0` contradict
            method m() requires false; { }                                          @ it is `false`
            method m(a: C, b: C) requires a.n |-> _ * b.n |-> _ && a = b; { }       @ the separation that `*` asks for
            method m(a: C) requires a.n |-> ?v && v > 0 && v < 0; { }               @ `v > 0` and `v < 0` contradict
            method m(a: C) requires lst(a) * a.next |-> _; { }                      @ the separation that `*` asks for
            var x: C; {x.n |-> 1 && x = null} x.n := 2; {x.n |-> 3}                 @ `x.n |-> 1` and `x = null` contradict
            var x, y: C; separate reads region{x.n} from modifies region{y.n} given x = y && x != y; @ `x = y` and `x != y`
            var x: C; frame reads x frm x.n = 5 given x != x;                       @ `x != x` is false
            """)
    void ufrlWarnsWithTheCause(String text, String cause) {
        assertThat(ufrl(text)).containsOnlyOnce(WARNING).contains(cause, "^", " valid");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lemma l(k: int) requires k > 0 && k < 0; ensures false; { }",
                "method m(a: C, b: C) requires a.n |-> 1 * b.n |-> 2 * lst(a); { }",
                "method m(a: C) requires a.n |-> 1 && a.n |-> ?v; { }"
            })
    void ufrlIsSilentIfThereIsAModelOrThatIsTheQuestion(String text) {
        assertThat(ufrl(text)).startsWith("valid").doesNotContain(WARNING);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            let f(x) requires (x > 0 && x < 0) = assert(x = 7) in ()                    @ `x > 0` and `x < 0` contradict
            let f(x, y) requires (x.v > 0 && y = 1) requires (x.v < 0) = () in ()       @ `x.v > 0` and `x.v < 0` contradict
            let f(a) requires (a.length < 0) = a[0] <- 1 in ()                          @ `a.length < 0` is false in every
            let f(x) requires (false) = assert(x = 7) in ()                             @ it is `false`
            """)
    void regionsWarnsWithTheCause(String text, String cause) {
        assertThat(say("verify regions { " + text + " }"))
                .containsOnlyOnce(WARNING)
                .contains(cause, "^", " valid");
    }

    @Test
    void regionsIsSilentIfThereIsAModel() {
        assertThat(say("verify regions { let f(x) requires (x > 0 && x < 2) = assert(x = 1) in f(1) }"))
                .startsWith("valid")
                .doesNotContain(WARNING);
    }

    @Test
    void ufrlAdvisesAnInvariantOnlyForALoop() {
        String sum = "function sum(k: int): int requires k >= 0; { if k = 0 then 0 else k + sum(k - 1) } ";
        String method = sum + "method m(k: int) requires k >= 0; { %s assert sum(k) >= 0; }";
        assertThat(ufrl(method.formatted("")))
                .contains("unknown", "add an `assert` or a lemma")
                .doesNotContain("invariant", "more time");
        assertThat(ufrl(method.formatted("var i := 0; while (i < k) { i := i + 1; }")))
                .contains("unknown", "an invariant");
    }

    @Test
    void regionsNamesTheContractThatAPostconditionRestsOn() {
        assertThat(say("verify regions { let g(x) = x + 1 in let f(x) ensures (result > x) = g(x) in () }"))
                .contains("unknown", "the `ensures` of `g`")
                .doesNotContain("invariant");
    }
}
