package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.block.Programs;

/** What {@code restrict} says of locks and of programs in C, beyond the verdicts. */
class RestrictAnswersTest {
    private static String say(String statement) {
        return new Conversation().say(statement).replaceAll("\\s+", " ");
    }

    @Test
    void aWeakUpdateComesWithItsCauseAndAMendThatWorks() {
        assertThat(say("restrict { lock a[4]; void f(int i) { spin_lock(&a[i]); spin_unlock(&a[i]); } }"))
                .containsSubsequence(
                        "may be unlocked",
                        "`lock a[4]`",
                        "1:39 `spin_lock(&a[i])` is a weak update",
                        "`lock *restrict l = &a[i];`");
        assertThat(
                        say(
                                "restrict { lock a[4]; void f(int i) { lock *restrict l = &a[i]; spin_lock(l); spin_unlock(l); } }"))
                .startsWith("accepted")
                .contains("No lock is locked twice");
        assertThat(say("restrict { let a = array 4 unlocked in lock a[1]; unlock a[1] }"))
                .contains("`restrict l = a[1] in`");
        assertThat(
                        say(
                                "restrict { lock a[4]; { lock *restrict l = a; lock(l); } { lock *restrict l = a; unlock(l); } }"))
                .contains("ends with a weak update", "inside the same `restrict`");
    }

    @Test
    void aLockFromOutsideIsShownAtItsPointer() {
        assertThat(say("restrict { void f(int i, lock *k) { lock(k); unlock(k); } }"))
                .contains("`k` comes from outside", "`lock *restrict k`")
                .doesNotContain("`i`");
    }

    @Test
    void aMisuseIsCalledCertainOnlyIfNoOtherStateIsPossible() {
        assertThat(say("restrict { lock m; void f(void) { lock(&m); } int main(void) { f(); f(); } }"))
                .containsSubsequence("a lock is locked twice", "locks it", "1:69 `f()`", "it is locked")
                .doesNotContain("accepts this program");
        assertThat(say("restrict { lock m; int n; if (n) lock(&m); lock(&m); }"))
                .contains("may be locked twice", "every path");
    }

    @Test
    void derivationsAndRunsQuoteTheC() {
        assertThat(say("why restrict { void foo(int *x) {... *x = e; ...} }"))
                .contains("*x = e : int", "a weak update", "outside: `e`");
        assertThat(say("why restrict { void foo(int *restrict x) {... *x = e; ...} }"))
                .contains("a strong update");
        assertThat(say("why restrict(poly) { void g(int *y) { y[1]; } void f(int *restrict x) { g(x); *x = 1; } }"))
                .contains("a weak update")
                .doesNotContain("a strong update");
        assertThat(say("why restrict { void f(lock *restrict l) { lock(l); } }"))
                .contains("[Lock]", "unlocked before and locked after");
        assertThat(say("run restrict { struct s { int n; lock m; } x; lock(&x.m); lock(&x.m); }"))
                .containsSubsequence(
                        "fault: a lock is locked twice", "1:47 `lock(&x.m)`", "1:59 `lock(&x.m)`", "x.m", "locked");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            int x = 7; x * 3 - 8 / 3 + -7 % 4; @ 16
            int x = 1; int y = x++; y += ++x; x *= 2; 10 * x + y; @ 64
            int x = 0; (0 && x++) + (2 || x++) + (3 && 4) + !5 + 10 * x; @ 2
            int a[4] = {5, 6}; int *p = a + 3; *--p = 9; a[0] + a[2] + a[3] + (p - a) + (p > a); @ 17
            int s = 0; for (int i = 0; i < 9; i++) { if (i % 2) continue; if (i > 6) break; s += i; } s; @ 12
            int n = 0; do { n++; if (n < 3) continue; n += 10; } while (n < 5); n; @ 13
            struct s { int a, b; } x = {1, 2}, y = x, *p = &y; p->a = 5; x.a + 10 * y.a + 100 * (*p).b; @ 251
            struct s { int a, b[2]; } x; x.b[1] = 4; struct s *restrict p = &x; p->b[1] + 1; @ 5
            struct s { int a, b; }; struct s f(struct s x) { x.a++; return x; } struct s y = {1}; f(y).a + y.a; @ 3
            int odd(int); int even(int n) { return n ? odd(n - 1) : 1; } int odd(int n) { return n && even(n - 1); } odd(7); @ 1
            int f(void); int main(void) { return f(); } int g = 4; int f(void) { return g; } @ 4
            int x; int f(int *restrict p) { while (1) if (++*p > 2) return 1; } f(&x); x; @ 3
            struct s { int a, b; } *p = NULL; int n = !p; p = malloc(3 * sizeof(struct s)); p[2].b = 4; n + (p != 0) + (p + 2)->b; @ 6
            void f(void) { extern int d[2]; d[1]++; } extern int d[2]; f(); f(); d[1]; @ 2
            """)
    void aRunGivesWhatCWould(String program, int value) {
        assertThat(say("run restrict { " + program + " }") + " ").startsWith("ok with value " + value + " ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            lock m; lock(m); @ write `&m`
            void f(int *p) { *q = 1; } @ `q` is not defined
            int restrict *p; @ after the star
            struct s { int next; } x; x.nxt; @ did you mean `next`
            struct s { int n; } *p; p.n; @ write `->`
            void f(int n) {} f(1, 2); @ takes 1 argument
            int x = 1 x++; @ ends with `;`
            int a[2][2]; @ array of arrays
            void f(void) { break; } @ outside all loops
            """)
    void aMistakeComesWithItsMend(String program, String mend) {
        assertThat(say("restrict { " + program + " }")).contains("error", mend);
    }

    @Test
    void callsThatDoubleAreFollowedOnce() {
        StringBuilder program =
                new StringBuilder("lock a[2]; void f0(int n, lock *restrict l) { lock(l); unlock(l); }\n");
        for (int i = 1; i <= 60; i++) {
            program.append("void f%d(int n, lock *restrict l) { while (n--) f%d(n, l); f%d(n, l); }\n"
                    .formatted(i, i - 1, i - 1));
        }
        assertThat(say("restrict(poly) { " + program + "f60(1, a); }")).startsWith("accepted");
    }

    @Test
    void damagedCGetsAnAnswerOfItsOwn() {
        String program =
                "restrict { typedef struct t { int n ; lock m ; int * restrict v ; } T ; struct s { int n , b [ 2 ] ; } y ; lock a [ 3 ] ;"
                        + " void g ( int * * x ) affects * x , * * x ; int f ( T * restrict p , int n ) { for ( int i = 0 ; i < n ; i ++ ) {"
                        + " lock * restrict l = & a [ i ] ; lock ( l ) ; p -> n += y . b [ 1 ] ; unlock ( l ) ; if ( ! n ) return 1 ; } return n ? f ( 0 , 0 ) : 2 ; }"
                        + " int * q = malloc ( sizeof ( int ) ) ; g ( & q ) ; T x = { 1 , 0 , q } ; ... f ( & x , 2 ) ; u [ 1 ] -> w ; }";
        Programs.forSeeds(300, random -> {
            List<String> words = new ArrayList<>(List.of(program.split(" ")));
            int at = 2 + random.nextInt(words.size() - 3);
            String other = words.get(2 + random.nextInt(words.size() - 3));
            words.set(at, Programs.pick(random, other, other, "", words.get(at) + " " + other));
            String statement = Programs.pick(random, "", "why ", "run ") + String.join(" ", words);
            Conversation sepl = new Conversation();
            sepl.workspace.setTimeout(Duration.ofMillis(200));
            assertThat(sepl.say(statement)).as(statement).doesNotContain("fault of its own");
        });
    }
}
