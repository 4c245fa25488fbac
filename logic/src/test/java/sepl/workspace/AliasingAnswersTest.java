package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.budget.Budget;
import sepl.render.HtmlRenderer;
import sepl.render.TextStyle;

/** What the answers of {@code regions} and {@code restrict} say, beyond their verdicts. */
class AliasingAnswersTest {
    private static String say(String statement) {
        return new Conversation().say(statement).replaceAll("\\s+", " ");
    }

    private static String doubling(String first, IntFunction<String> next) {
        return first + IntStream.rangeClosed(1, 80).mapToObj(next).collect(Collectors.joining());
    }

    @Test
    void aRetiredNameComesWithTheAssignmentAndTheAlias() {
        assertThat(say("regions { let h = {d = {v = 0}} in let a = h.d in h.d <- {v = 1}; a.v }"))
                .containsSubsequence(
                        "`let a = h.d`", "`h.d <- {v = 1}`", "breaks the alias of `a` and `h.d`", "is used here");
        assertThat(say("regions { let h = {d = {v = 0}} in let w = {b = {v = 1}} in h.d <- w.b; w }"))
                .contains("makes an alias of `w.b` and `h.d`");
        assertThat(
                        say(
                                "regions { let grow(t) = t.d <- {v = 1} in let h = {d = {v = 0}} in let a = h.d in grow(h); a }"))
                .containsSubsequence("`grow(h)`", "knows as `t.d`", "`t.d <- {v = 1}`");
    }

    @Test
    void whatThePapersExcludeIsExplained() {
        assertThat(say("regions { let x = {v = 0} in let get(u) = x.v in 0 }")).contains("closure", "first-order");
        assertThat(say("regions { let tie(x) = x.next <- x in 0 }"))
                .contains("recursive mutable type", "region for each");
        assertThat(say("regions { let tie(x) = x" + ".next".repeat(200) + " <- x in 0 }"))
                .contains("recursive mutable type");
        assertThat(say("restrict { fun x -> x := x }")).contains("recursive type", "many cells");
        assertThat(say("restrict(poly) { let f x = " + "*".repeat(200) + "x := x in f }"))
                .contains("recursive type");
    }

    @Test
    void conditionsAreShownWithoutAHeap() {
        assertThat(say("verify regions { let h = {d = {v = 0}} in let a = h.d in a.v <- a.v + 7; assert(h.d.v = 7) }"))
                .contains("h_d_v = 0 && h_d_v1 = h_d_v + 7 |- h_d_v1 = 7");
        assertThat(say("verify regions { let f(a) ensures (a.v != 42) = () in 0 }"))
                .contains("invalid", "`a.v` is 42");
    }

    @Test
    void aChainLeadsFromTheRestrictToTheAccessOrTheEscape() {
        assertThat(say("restrict { let x = ref 0 in let y = x in let f n = *y in restrict p = x in f 0 }"))
                .containsSubsequence(
                        "access", "`restrict p = x`", "`let y = x`", "`*y`", "`f 0`", "`restrict(mod)` accepts");
        assertThat(say("restrict { let slot = ref (ref 0) in restrict q = ref 1 in slot := q; 0 }"))
                .containsSubsequence("escape", "`slot := q`", "`slot` is bound outside")
                .doesNotContain("accepts");
    }

    @Test
    void anUpdateIsStrongOnlyIfItsLocationIsOneCell() {
        assertThat(say("why restrict { fun x -> x := 1 }"))
                .contains("a weak update")
                .doesNotContain("strong");
        assertThat(say("why restrict { fun (restrict x) -> x := 1 }"))
                .contains("a strong update")
                .doesNotContain("weak");
        assertThat(say("why restrict { fun (restrict x) -> (if *x then x else ref 0) := 1 }"))
                .contains("a weak update");
        assertThat(say("why restrict(poly) { let lock l = l := 1 in fun (restrict x) -> lock x }"))
                .contains("here `l := 1` is a strong update");
    }

    @Test
    void typesThatAreExponentialAsTreesAreCheckedAndShownAsGraphs() {
        String records = doubling(
                "let x0 = {v = 0} in let y0 = {v = 1} in\n",
                i -> "let x%d = {l = x%d, r = x%2$d} in let y%1$d = {l = y%2$d, r = y%2$d} in\n".formatted(i, i - 1));
        assertThat(say("regions { " + records + "let h = {d = x80} in h.d <- y80; h }"))
                .startsWith("accepted")
                .hasSizeLessThan(30_000);
        assertThat(say("verify regions { " + records + "x0.v <- 5; assert(x80" + ".l.r".repeat(40) + ".v = 5) }"))
                .startsWith("valid");
        assertThat(say("regions { " + records + "let id(a) = a in id(x80) }"))
                .startsWith("accepted")
                .hasSizeLessThan(30_000);
        assertThat(say("regions { " + records + "let first(a, b) = a in first(x80, x80) }"))
                .startsWith("rejected: one record is passed");
        String functions =
                doubling("let x0 = ref 0 in\n", i -> "let x%d = *(ref fun f -> f x%d x%2$d) in\n".formatted(i, i - 1));
        for (String logic : List.of("restrict", "why restrict(poly)")) {
            assertThat(say(logic + " { " + functions + "restrict p = x0 in x80 }"))
                    .startsWith("accepted")
                    .hasSizeLessThan(60_000);
        }
        String calls = doubling(
                "let f0 p q = restrict r = p in *q in\n",
                i -> "let f%d p q = f%d p q + f%2$d q p in\n".formatted(i, i - 1));
        assertThat(say("restrict(poly) { " + calls + "f80 (ref 0) (ref 1) }")).startsWith("accepted");
        assertThat(say("restrict(poly) { " + calls + "let x = ref 0 in f80 x x }"))
                .startsWith("rejected");
    }

    @Test
    void aNotebookTypesetsDerivationsAndStepsThroughTheRegions() {
        HtmlRenderer html = new HtmlRenderer(
                new TextStyle(true, false, 100, TextStyle.Pictures.TEXT), Budget.unlimited(), () -> "id");
        Conversation sepl = new Conversation();
        assertThat(html.render(
                        sepl.last("why restrict { fun (restrict p) -> *p }").blocks()))
                .contains("⊢", "∉", "[Restrict");
        assertThat(html.render(sepl.last("steps regions {\nlet h = {d = {v = 0}} in let a = h.d in\nh.d <- {v = 1} }")
                        .blocks()))
                .contains("sepl-stepper", ">h.d &lt;- {v = 1} </mark>", "a (retired)");
    }

    @Test
    void longChainsAreNotNesting() {
        assertThat(say("regions { let x = {v = 0} in " + "let x = x in x.v <- 1; ".repeat(10_001) + "x.v }"))
                .startsWith("accepted");
        assertThat(say("restrict { let x = ref 0 in " + "let x = x in x := 1; ".repeat(10_001) + "*x }"))
                .startsWith("accepted");
        for (String logic : List.of("regions", "restrict")) {
            assertThat(say(logic + " { " + "(".repeat(10_001) + "0" + ")".repeat(10_001) + " }"))
                    .contains("nested past the limit");
        }
    }

    @Test
    void damagedProgramsGetAnAnswerOfTheirOwn() {
        List<String> programs = List.of(
                "regions { let rec f ( a , n ) requires ( n >= 0 ) ensures ( a . d . v = old ( n ) ) = if n > 0 then f ( a , n - 1 ) ; a . { d <- { v = n } } in"
                        + " let h = { d = { v = 0 } } in let a = h . d in while false invariant ( true ) do f ( h , 2 ) done ; assert ( h . d . v / 1 = 2 ) }",
                "restrict(poly) { let f ( restrict p ) q affects ( * p , * q ) = p := * q in let x = ref 0 in let g = fun h -> h x in"
                        + " restrict y = x in if * y < 1 then f y ( ref 1 ) else g ( fun z -> 0 ) }");
        Programs.forSeeds(120, random -> {
            List<String> words =
                    new ArrayList<>(List.of(programs.get(random.nextInt(2)).split(" ")));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = 2 + random.nextInt(words.size() - 3);
                String other = words.get(2 + random.nextInt(words.size() - 3));
                boolean alike = Character.isLetterOrDigit(other.charAt(0))
                        == Character.isLetterOrDigit(words.get(at).charAt(0));
                words.set(at, alike ? other : words.get(at) + " " + other);
            }
            String statement = List.of("", "why ", "steps ", "trace ").get(random.nextInt(4)) + String.join(" ", words);
            Conversation sepl = new Conversation();
            sepl.workspace.setTimeout(Duration.ofMillis(200));
            assertThat(sepl.say(statement)).as(statement).doesNotContain("fault of its own");
        });
    }
}
