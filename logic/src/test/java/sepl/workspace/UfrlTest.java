package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Verdict;

/** Region logic as a user meets it: its errors, its limits, and formulas of the main logic. */
class UfrlTest {
    private static final String CLASS = "class C { var f: int; var next: C; } ";

    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", quoteCharacter = '"', textBlock = """
            var c := new C; c.nxet := c; -> did you mean `next`?
            var c: D; -> there is no type `D`
        var x: C; {x != null} x.f := 2; -> expected the postcondition
        method m(x: C) modifies region{x.f}; { } var x: C; {true} m(x); {true} [] -> not by its invariants and contracts
        var i: int; {true} i := i + 1; {i = old(i) + 1} -> as in `i = ?first`
        var i: int; {true} i := 1; {true} [nothing] -> for want of `modifies i`
        var i: int; {true} while (i < 3) { i := i + 1; } {i < 9 || i > 2 && i != 77} [modifies i] -> not by its invariants
        var x: C; {x != null} x.f := 1; {true} -> only `|->` gives access
        var x: C; [modifies x] {true} skip; {true} -> `reads` belongs before the triple
        var a, b: region; assert a !! b !! a; -> compares only neighbours
            var c := new C; c.f = 1; -> an assignment is written with `:=`
            var c := new C; c.f := c; -> this is of type `C`, but `int` is needed
            method m(x: C) modifies x.f; { } -> a location is written `region{x.f}`
            method m(x: C) require x != null; { } -> did you mean `requires`?
            method m(x: C) requires old(x.f) = 1; { } -> compares with the start of the method
            method m(x: C) requires x.f |-> ?v; { x.f := v; } -> can stand in a specification, but not in code
            method m(x: C) requires emp; { } -> there is no `emp`
            method m(s: seq<int>) requires (|s| = 0 => s = ?t) && (|s| != 0 => s = t + [1]); { } -> in every case that has an equation
            method m(): int { return 1; } -> assign the result
            method m(x: C) { } m(); -> `m` takes 1 argument, not 0
            function f(x: C): int { f(x.next) } -> add a `decreases` clause
            function f(i: int): int { if i > 9 then 0 else f(i + 1) } -> give one with `decreases`
            function f(x: C, k: int): bool { k <= 0 || (x.f > 0 && f(x, k - 1)) } method m(x: C): bool reads region{x.f}; { ret := f(x, 2); } -> give it a `reads` clause
            var x: C; translate x.f = 1 * x.f |-> 1 || true; -> write its cases with guards
            var x: C; translate x.next.f |-> 1; -> it reads `x.next`, which no `|->` claims
            """)
    void saysWhatIsWrongAndHowToMendIt(String program, String words) {
        assertThat(new Conversation().say("ufrl { " + CLASS + program + " }").replaceAll("\\s+", " "))
                .contains(words);
    }

    @Test
    void aStarThatLooksLikeAProductGetsAWarning() {
        Conversation sepl = new Conversation();
        assertThat(sepl.say("ufrl { var i := -1; assert 0 <= 2 * i < 5; }")).containsOnlyOnce("is no product");
        assertThat(sepl.say("ufrl { var i := -1; assert (0 <= 2) * (i < 5); }")).doesNotContain("warning");
        assertThat(sepl.say("ufrl { var i := -1; assert 0 <= (2 * i) < 5; }"))
                .startsWith("invalid")
                .doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", quoteCharacter = '"', textBlock = """
            var x: C; translate map[1 := x, 2 := null][1].f |-> 3; -> map[1 := x, 2 := null][1].f = 3
            class D { var r: region; } var x: D; translate x.r |-> _; -> x != null
            predicate p(s: seq<C>, k: int) { forall i: int :: 0 <= i < k => s[i].f > 0 } var s: seq<C>; var i: int; efs p(s, i); -> i' < i
            """)
    void anAnswerIsWrittenAsItWouldBeTyped(String program, String words) {
        assertThat(new Conversation().say("ufrl { " + CLASS + program + " }").replaceAll("\\s+", " "))
                .contains(words);
    }

    /** Each program is valid. The last column is a step that looks as if it followed by the paper's rules, and does not. */
    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", quoteCharacter = '"', textBlock = """
            function up(x: C): int requires x != null; { x.f + 1 } method m(x: C) requires x != null; modifies region{x.f}; { x.f := up(x); } -> x.f := z0 {x.f = z0} -> x.f = up(x)
            function one(x: C): int requires x.f = 0; reads region{}; { 1 } method m(x: C) requires x != null && one(x) = 1; modifies region{x.f}; { x.f := 1; } -> gives {x.f = 1 && x != null} -> the frame is x != null && one(x) = 1
            class D { var b: bool; } method set(x: D) modifies region{x.b}; { } method m(x: D) requires !x.b; modifies region{x.b}; { set(x); } -> set(x) gives {true} -> x != null
            method m(y: C): C requires y != null; pure; ensures ret = y && ret.f = old(ret.f); { ret := y; } var a := new C; var c := new C; a := m(c); -> No derivation -> [CALL]
            method look(x: C): int requires x.f |-> _; ensures x.f |-> _; { } var a := new C; var n := look(a); -> [CALL] -> FieldMask
            """)
    void aDerivationHasOnlyStepsThatFollow(String program, String shown, String unsound) {
        assertThat(new Conversation()
                        .say("why ufrl { " + CLASS + program + " }")
                        .replaceAll("\\s+", " "))
                .startsWith("valid")
                .contains(shown)
                .doesNotContain(unsound);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ---> ", quoteCharacter = '"', textBlock = """
    method m(x: C, k: int) requires x.f |-> ?a * k >= 0; ensures x.f |-> a + k; { var i := 0; while (i < k) invariant x.f |-> a + i * i <= k; { x.f := x.f + 1; i := i + 1; } } ---> WHILE
    method m(x: C): int requires x.f |-> ?a; ensures x.f |-> ?b * b >= 0 * ret = b; { if (x.f < 0) { x.f := 0 - x.f; } ret := x.f; } ---> IF
    predicate l(p: C) reads fpt(l(p)); { p != null => p.next |-> ?q * l(q) } method m(x: C): C requires x != null * l(x); ensures l(ret); { ret := x.next; while (ret != null) invariant l(ret) && fpt(l(ret)) <= fpt(l(x)); { ret := ret.next; } } ---> none
    predicate l(p: C) reads fpt(l(p)); { p != null => p.next |-> ?q * l(q) } method m(x: C): C requires l(x); ensures l(ret); { if (x != null) { ret := x.next; x.next := null; } } ---> IF
    """)
    void branchesAndLoopsAreDerived(String program, String separationRule) {
        String answer =
                new Conversation().say("why ufrl { " + CLASS + program + " }").replaceAll("\\s+", " ");
        assertThat(answer).startsWith("valid").doesNotContain("No derivation").containsAnyOf("[WHILE]", "[IF,");
        assertThat(answer)
                .contains(
                        separationRule.equals("none") ? "not derived in separation logic" : "[" + separationRule + " ");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ---> ", quoteCharacter = '"', textBlock = """
    {j > 0} k := 4 / j; {k >= 0} ---> 2. {j != 0} k := 4 / j {k = 4 / j} [ASGN]
    {x != null} x.m(); {true} ---> 1. {x != null} x.m() {true} [CALL]
    {k = 0} k := k + 1; {k = 1} [modifies k] ---> {k0 = k} k := k + 1 {k = k0 + 1} [modifies k] [ASGN]
    {j < k} while (k < 5) invariant true; { k := 5; } {k >= 5} [modifies k] ---> {j < k && k0 = k} while
    {j < k} if (j = 0) { k := 5; } {true} [modifies k] ---> else … {exists k0: int ::
    """)
    void aLineOfADerivationStatesAllThatItNeeds(String judgement, String line) {
        String declarations = "class D { method m() ensures true; { } } var x: D; var j, k: int; ";
        String answer = new Conversation().say("why ufrl { " + declarations + judgement + " }");
        assertThat(answer.replaceAll("\\s+", " ")).contains(line);
    }

    @Test
    void aCountermodelIsDrawn() {
        Finding finding =
                new Conversation().last("ufrl { " + CLASS + "var x, y: C; frame reads x, region{y.f} frm x.f = 5; }");
        assertThat(finding.verdict()).isEqualTo(Verdict.INVALID);
        assertThat(finding.pictures()).hasSize(2);
        assertThat(finding.pictures().get(1).nodes()).anyMatch(node -> node.is(Graph.Mark.CULPRIT));
    }

    @Test
    void aCellHoldsAProgramWithoutBraces() {
        assertThat(new Conversation()
                        .last("%%ufrl\n" + CLASS + "\nvar c := new C;\nassert c.f = 0;")
                        .verdict())
                .isEqualTo(Verdict.VALID);
    }

    /** The claim is false, but only of a list longer than any that is unfolded. */
    @Test
    void anObligationThatIsLeftOpenIsNamed() {
        Finding finding = new Conversation().last("ufrl { " + CLASS + """
                predicate len(p: C, k: int) { (p = null => k = 0) && (p != null => p.next |-> ?q * len(q, k - 1)) }
                lemma short(p: C) requires len(p, ?k); ensures k < 50; { } }""");
        assertThat(finding.verdict()).isEqualTo(Verdict.UNKNOWN);
        assertThat(finding.reason()).contains("lemma `short`", "postcondition: k < 50");
    }

    /** Fermat's equation for cubes, on which the solver does not give up by itself at this effort. */
    @Test
    void anObligationThatTakesTooLongIsNamed() {
        Conversation conversation = new Conversation().given("ufrl { assert 1 < 2; }");
        conversation.workspace.setTimeout(Duration.ofMillis(600));
        Finding finding = conversation.last(
                "ufrl(effort = 1000) { lemma cubes(a, b, c: int) requires a > 0 && b > 0; ensures a * a * a + b * b * b != c * c * c; { } }");
        assertThat(finding.verdict()).isEqualTo(Verdict.UNKNOWN);
        assertThat(finding.reason()).contains("lemma `cubes`", "postcondition");
    }

    @Test
    void nestingPastTheLimitIsRefused() {
        assertThat(new Conversation().say("ufrl { assert " + "(".repeat(20_000) + "true" + ")".repeat(20_000) + "; }"))
                .contains("nested past the limit");
    }

    @Test
    void aDamagedProgramIsNeverAFaultOfSepl() {
        List<String> words = List.of((CLASS + """
                predicate lst ( p : C , s : seq < int > ) reads fpt ( lst ( p , s ) ) ;
                { ( p = null => s = [ ] ) && ( p != null => p . f |-> s [ 0 ] * p . next |-> ? q * lst ( q , s [ 1 .. ] ) ) }
                method m ( x : C ) : int requires lst ( x , ? s ) * x != null ; ensures ret = old ( x . f ) && lst ( x , _ ) ;
                { while ( ret != x . f ) invariant | s | > 0 ; { ret := x . f ; } }
                var c := new C ; var n := m ( c ) ; show region { c . * } ; assert forall i : int :: 0 <= i < n => c . f != i ;
                """).split("\\s+"));
        Conversation conversation = new Conversation();
        conversation.workspace.setTimeout(Duration.ofMillis(200));
        Random random = new Random(1);
        for (int round = 0; round < 40 * Integer.getInteger("sepl.rounds", 1); round++) {
            List<String> damaged = new ArrayList<>(words);
            damaged.set(
                    random.nextInt(words.size()),
                    random.nextInt(4) == 0 ? "" : words.get(random.nextInt(words.size())));
            String program = (round % 10 == 0 ? "%%why ufrl\n" : "%%run ufrl\n") + String.join(" ", damaged);
            assertThat(conversation.say(program)).as(program).doesNotContain("fault of its own");
        }
    }

    @Test
    void predicatesThatCallEachOtherAreTranslatedTogether() {
        Conversation sepl = new Conversation()
                .given(
                        "pred even(x) = (x = nil && emp) || exists n. x |-> _, n * odd(n) with odd(x) = exists n. x |-> _, n * even(n)");
        assertThat(sepl.say("translate even(x)")).contains("fpt(odd(x.2))", "fpt(even(x.2))");
        // Each of the two takes cells, so their conjunction is refused whichever is read first.
        sepl.given("pred a(x) = (x = nil && emp) || exists n. x |-> _, n * b(n) with b(x) = a(x) && x |-> 1, nil");
        assertThat(sepl.say("translate a(x)")).contains("outside the supported fragment");
        assertThat(sepl.say("translate b(x)")).contains("outside the supported fragment");
    }

    @Test
    void aListOfTheMainLogicIsTranslatedByCases() {
        assertThat(new Conversation().say("translate list(x) * list(y)").replaceAll("\\s+", " "))
                .contains("list(x) && list(y) && fpt(list(x)) !! fpt(list(y))")
                .contains("if x != null then region{x.1} + region{x.2} + fpt(list(x.2)) else region{}")
                .contains("* true");
    }
}
