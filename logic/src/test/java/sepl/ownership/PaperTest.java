package sepl.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.testing.Trials;
import sepl.workspace.Workspace;

/** The figures and examples of Toman and others (2020), typed as they are printed. */
class PaperTest {
    private static final String FIGURE_2 = """
            loop(a, b) {
              let aold = *a in
              b := *b + 1;
              a := *a + 1;
              assert(*a = aold + 1);
              if ⋆ then
                loop(b, mkref ⋆)
              else
                loop(b,a)
            }
            loop(mkref ⋆, mkref ⋆)""";

    private static final String TWO_CALLERS = """
            let p = mkref 3 in
            let q = mkref 5 in
            p := get(p) + 1;
            q := get(q) + 1;
            assert(*p = 4);
            assert(*q = 6);""";

    private static final String FIGURE_3 = "get(p) { *p }\n" + TWO_CALLERS;
    private static final String THREE_OR_FIVE = "{ν:int | (ℓ1 ⪯ λ ⇒ ν = 3) ∧ (ℓ2 ⪯ λ ⇒ ν = 5)}";

    private static String say(String heading, String program) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Trials.AMPLE);
        return new TextRenderer(new TextStyle(true, false, 200))
                .render(workspace.execute(heading + " {\n" + program + "\n}").get(0))
                .replaceAll("\\s+", " ");
    }

    private static String check(String program) {
        return say("ownership", program);
    }

    @Test
    void figure1() {
        String program = """
                mk(n) { mkref n }

                let p = mk(3) in
                let q = mk(5) in
                p := *p + 1;
                q := *q + 1;
                assert(*p = 4);""";
        assertThat(check(program))
                .startsWith("safe")
                .containsSubsequence(
                        "mk : ∀λ. ⟨n: {ν:int | ⊤}⟩ → ⟨n: {ν:int | ⊤} | {ν:int | ν = n} ref¹⟩",
                        "p: {ν:int | ν = 3} ref¹",
                        "q: {ν:int | ν = 5} ref¹",
                        "p: {ν:int | ν = 4} ref¹");
        assertThat(say("ownership(paper)", program)).startsWith("safe");
    }

    @Test
    void figure2() {
        assertThat(say("ownership(paper)", FIGURE_2))
                .startsWith("safe")
                .contains("⟨a: {ν:int | ⊤} ref¹, b: {ν:int | ⊤} ref¹⟩ →", "a: {ν:int | ν = aold + 1} ref¹");
        String twice = FIGURE_2.replace("loop(b,a)", "loop(b,b)");
        assertThat(check(twice)).startsWith("unsafe");
        assertThat(check(twice.replace("assert(*a = aold + 1);", ""))).startsWith("rejected: no shares");
    }

    @Test
    void figure3NeedsOneCallSite() {
        assertThat(say("ownership(paper, k = 0)", FIGURE_3))
                .startsWith("rejected")
                .contains("With `ownership(paper, k = 1)` it is safe");
        assertThat(say("ownership(k = 0)", FIGURE_3))
                .startsWith("safe")
                .contains("| {ν:int | ν = old(*p)}⟩", "see that with `ownership(paper)`");
    }

    @Test
    void example6() {
        String labelled = FIGURE_3.replace("= get(p)", "= get^ℓ1(p)").replace("get(q)", "get^{ℓ₂}(q)");
        assertThat(say("ownership(paper)", labelled))
                .startsWith("safe")
                .contains("get : ∀λ. ⟨p: τ ref⁰·⁵⟩ → ⟨p: τ ref⁰·⁵ | τ⟩".replace("τ", THREE_OR_FIVE));
    }

    @Test
    void example7NeedsTwo() {
        String program = "get_real(z) { *z }\nget(z) { get_real^ℓ3(z) }\n" + TWO_CALLERS;
        assertThat(say("ownership(paper)", program))
                .startsWith("rejected")
                .contains("With `ownership(paper, k = 2)` it is safe");
        assertThat(say("ownership(paper, k = 2)", program))
                .startsWith("safe")
                .containsSubsequence(
                        "get_real : ∀λ. ⟨z: {ν:int | (ℓ3ℓ1 ⪯ λ ⇒ ν = 3) ∧ (ℓ3ℓ2 ⪯ λ ⇒ ν = 5)} ref",
                        "get : ∀λ. ⟨z: " + THREE_OR_FIVE);
    }

    @Test
    void section2() {
        assertThat(check("let y = 1 in (let x = mkref y in assert(*x = 1); x)")).startsWith("safe");
        assertThat(check("let x = mkref 4 in assert(*x = 4)")).startsWith("safe");
        assertThat(check("""
                let f = 4 in let x = mkref f in
                let tmp = *x in assert(tmp = 4); let dummy = 0 in dummy""")).startsWith("safe");
        assertThat(check("""
                f ↦ (x, y) ifz x then y := x; x else alias(y = y); assert(¬(x = 0)); x
                let n = ⋆ in let r = mkref n in let z = f^ℓ1(n, r) in assert(z = n ∨ ⊥); z""")).startsWith("safe");
    }

    @Test
    void example1() {
        assertThat(check("let n = (⋆ : 0 < ~) in let x = mkref 3 in let y = x in assert(*x = *y)"))
                .contains("n: {ν:int | ν > 0}", "y: {ν:int | ν = 3} ref⁰·⁵");
    }

    /** The argument is in a cell, since the paper's own {@code f} needs no context: its result is {@code ν = x}. */
    @Test
    void example2() {
        assertThat(say("ownership(paper)", "f(x) { x } assert(f^ℓ1(3) + f^ℓ2(5) = 8)"))
                .startsWith("safe");
        assertThat(say("ownership(paper)", "f(x) { *x } assert(f^ℓ1(mkref 3) + f^ℓ2(mkref 5) = 8)"))
                .contains("⟨x: " + THREE_OR_FIVE);
    }

    @Test
    void example3() {
        assertThat(check("""
                let x = mkref 5 in     // x : {ν:int | ν = 5} ref¹
                let y = x in           // x : ⊤₁, y : {ν:int | ν = 5} ref¹
                y := 4; assert(*y = 4) // x : ⊤₁, y : {ν:int | ν = 4} ref¹"""))
                .startsWith("safe")
                .containsSubsequence(
                        "x: {ν:int | ν = 5} ref¹",
                        "x: {ν:int | ⊤} ref⁰ y: {ν:int | ν = 5} ref¹",
                        "y: {ν:int | ν = 4} ref¹");
    }

    @Test
    void example4() {
        assertThat(check("let x = mkref 5 in\nlet y = x in\ny := 4; alias(x = y)"))
                .contains("x: {ν:int | ν = 4} ref⁰·⁵ y: {ν:int | ν = 4} ref⁰·⁵");
    }

    @Test
    void example5() {
        String program = """
                let x = mkref 0 in
                let y = x in
                x := 1; alias(x = y);
                y := 2; alias(x = y);
                assert(*x = 2)""";
        assertThat(check(program))
                .startsWith("safe")
                .containsSubsequence(
                        "x: {ν:int | ⊤} ref⁰ y: {ν:int | ν = 1} ref¹",
                        "x: {ν:int | ν = 2} ref⁰·⁵ y: {ν:int | ν = 2} ref⁰·⁵");
        assertThat(check(program.replace(" alias(x = y);", ""))).startsWith("rejected: no shares");
    }

    @Test
    void section4() {
        assertThat(check("plus(x, y) { x + y } let a = ⋆ in let b = ⋆ in assert(plus(a, b) - b = a)"))
                .contains("| {ν:int | ν = x + y}⟩");
        assertThat(check("let t = (⋆, 0) in let (x, _) = t in let u = (x, (⋆ : x < ~)) in u"))
                .contains("{ν:int | ν > x})");
    }

    @Test
    void aFunctionThatIsNeverCalledGetsNoType() {
        assertThat(check("up(p) { p := *p + 1 } assert(0 < 1)"))
                .startsWith("safe")
                .doesNotContain("up :");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            ok    # { let x = 1 in { let x = 2 in (); assert(x = 1) } }
            fault # let x = 1 in let x = 2 in (); assert(x = 1)
            fault # { if 0 = 0 then () else let x = 1 in (); fail }
            ok    # { if 0 = 0 then () else let x = 1 in (); assert(x = 2) }
            fault # if 0 = 0 then () else (); fail
            ok    # if 0 = 0 then (); () else (); fail
            fault # if 0 = 0 then (); () else { () }; fail
            fault # if 0 = 0 then { (); () } else (); fail
            ok    # ifz(ifz) { ifz -1 } { let ifz = 1 in assert(ifz(ifz) = 0) }
            ok    # ifz (1 - 1) then () else fail
            ok    # f(p, n) { let n = n + 1 in p := n; n } assert(f(mkref 0, 3) = 4)
            ok    # f(p, n) { let n = n + 1 in p := n; n } { assert(f(mkref 0, 3) = 3) }
            ok    # f(p) *p { assert(f(mkref 2) = 2) }
            ok    # f() { 2 } f() * 2; f()
            ok    # if * then mkref * else mkref (*)
            ok    # let x = 3 in assert(-x * 2 - 1 - 1 = -8 && (*)(x, 2) = 6)
            ok    # let n = (_ : 2 <= ~ < 1 + 2) in assert(n = 2)
            ok    # assert(1 = 2 => 1 = 3 => false); assert(!1 = 2 /\\ true)
            """)
    void bothSyntaxesAreRead(String verdict, String program) {
        assertThat(say("run ownership", program)).startsWith(verdict);
    }

    @Test
    void aFormulaThatFailsShowsWhatItCompared() {
        assertThat(check("let x = 1 in let p = mkref 2 in assert(x > 0 ⇒ ¬(*p = 2))"))
                .contains("fails: `x` is 1 and `*p` is 2 The run");
    }

    @Test
    void aFailureAfterMillionsOfStepsIsFound() {
        String fib = "fib(n) { if n < 2 then n else fib(n - 1) + fib(n - 2) }\n";
        assertThat(check(fib + "assert(fib(25) = 75024)")).startsWith("unsafe").contains("`fib(25)` is 75025");
        assertThat(check(fib + "assert(fib((⋆ : 0 <= ~ <= 46)) != 75025)")).contains("unsafe", "chose 25");
    }

    @Test
    void warningsHaveACaret() {
        assertThat(check("if 1 then () else ()")).containsSubsequence("warning", "if 1 then", "| ^ write");
        assertThat(check("let p = null in *p")).containsSubsequence("warning", "*p", "| ^^ see that run");
        assertThat(check("let p = mkref 1 in *p = 2; ()")).containsSubsequence("warning", "| ^^^^^^ write to");
        assertThat(check("ifz 1 then () else ()")).doesNotContain("warning");
    }
}
