package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;
import static sepl.block.Programs.pick;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.document.Block;
import sepl.sl.testing.Trials;
import sepl.ufrl.meaning.Footprints;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Interpreter;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Outcome;
import sepl.ufrl.verify.Verifier;

/** The verifier against the monitor, on random methods with random contracts. */
class VerifierPropertyTest {
    private static final String CLASS = "class C { var v: int; var n: C; }\n";
    private static final Map<String, String> LIBRARY = Map.of(
            "bump(", "method bump(p: C) requires p.v |-> ?a; ensures p.v |-> a + 1; { p.v := p.v + 1; }\n",
            "peek(", "method peek(p: C): int requires p.v |-> ?a; ensures p.v |-> a * ret = a; { ret := p.v; }\n",
            "cut(", "method cut(p: C) requires p != null; modifies region{p.n}; ensures p.n = null; { p.n := null; }\n",
            "make(", "method make(): C reads region{}; fresh ret; ensures ret.v = 1; { ret := new C; ret.v := 1; }\n",
            "lst(",
                    "predicate lst(p: C, s: seq<int>) { (p = null => s = []) && (p != null => p.v |-> s[0] * p.n |-> ?q * lst(q, s[1..])) }\n");
    private static final int STATES = 60;

    private static String statement(Random random, int depth) {
        String object = pick(random, "x", "x", "x", "y", "z");
        return switch (random.nextInt(depth == 0 ? 9 : 12)) {
            case 0, 1 -> object + ".v := " + pick(random, "0", "1", "ret", "x.v + 1", "y.v") + ";";
            case 2 -> object + ".n := " + pick(random, "null", "y", "z") + ";";
            case 3 -> "ret := " + pick(random, "1", object + ".v") + ";";
            case 4 -> "z := " + pick(random, "y", "x.n", "new C", "new C") + ";";
            case 5 -> "z := make();";
            case 6 -> "bump(" + object + ");";
            case 7 -> "ret := peek(" + object + ");";
            case 8 -> "cut(" + object + ");";
            case 9, 10 ->
                "if (" + pick(random, "x = y", "z != null", "x.v = 0") + ") { " + statement(random, 0) + " } else { "
                        + statement(random, 0) + " }";
            default ->
                "k := 0; while (k < 2) " + pick(random, "", "invariant z != null;") + " { " + statement(random, 0)
                        + " k := k + 1; }";
        };
    }

    private static String body(Random random, int depth) {
        return Stream.generate(() -> statement(random, depth))
                .limit(1 + random.nextInt(3))
                .collect(Collectors.joining(" ", "{ var z := x; var k: int; ", " }"));
    }

    private static String contract(Random random) {
        if (random.nextInt(3) == 0) {
            return "requires "
                    + pick(
                            random,
                            "x.v |-> ?a * y.v |-> _",
                            "x.v |-> ?a * x.n |-> _ * y != null",
                            "x.v |-> ?a && lst(x, ?s) * y.v |-> _")
                    + "; ensures "
                    + pick(random, "x.v |-> _", "x.v |-> _", "x.v |-> a", "x.v |-> _ * y.v |-> _", "lst(x, _)") + ";";
        }
        return "requires x != null && y != null"
                + pick(random, "", " && x != y", " && lst(y, _)", " && lst(y, _) * x.v |-> _") + "; "
                + pick(random, "", "", "reads region{y.v};", "reads region{x.*, y.*};") + " modifies "
                + pick(random, "region{x.*, y.*}", "region{x.*, y.*}", "region{x.v}", "region{x.*}") + "; ensures "
                + pick(
                        random,
                        "true",
                        "true",
                        "y.v = old(y.v)",
                        "x.v >= old(x.v)",
                        "old(lst(y, _)) => lst(y, _)",
                        "y.n = old(y.n)")
                + ";";
    }

    private static Fixture method(String contract, String body) {
        String method = "method m(x: C, y: C): int " + contract + "\n" + body;
        return new Fixture(CLASS
                + new TreeMap<>(LIBRARY)
                        .entrySet().stream()
                                .filter(entry -> method.contains(entry.getKey()))
                                .map(Map.Entry::getValue)
                                .collect(Collectors.joining())
                + method);
    }

    private static Outcome outcome(Fixture fixture) {
        List<Outcome> outcomes = fixture.verifying(Verifier::program);
        assertThat(outcomes.subList(0, outcomes.size() - 1)).allMatch(Outcome::isProved);
        return outcomes.get(outcomes.size() - 1);
    }

    /** False too where the precondition does not hold. */
    private static boolean trips(Fixture fixture, Heap heap, Map<Var, Value> store) {
        Routine method = fixture.routine("m");
        if (!fixture.holds(fixture.meaning.precondition(method), heap, store)) {
            return false;
        }
        try {
            new Interpreter(fixture.meaning, heap, (statement, state) -> {})
                    .invoke(method, method.parameters().stream().map(store::get).toList(), method.span());
            return false;
        } catch (Fault fault) {
            return true;
        }
    }

    private static boolean tripsSomewhere(Fixture fixture, Random random) {
        return IntStream.range(0, STATES).anyMatch(each -> {
            Heap heap = fixture.heap(random, 1 + random.nextInt(3));
            return trips(
                    fixture, heap, fixture.store(random, fixture.routine("m").parameters(), heap));
        });
    }

    /** Theorems 15 and 17, and Lemma 43. A countermodel without calls or loops is a run that the monitor stops. */
    @Test
    void aVerifiedMethodNeverTripsTheMonitor() {
        Trials.run(19, (seed, trials) -> {
            Random random = Programs.random(seed);
            Fixture fixture = method(contract(random), body(random, 1));
            Supplier<String> text = fixture.meaning.program().span()::text;
            Outcome outcome = outcome(fixture);
            Countermodel countermodel = outcome.countermodel();
            if (outcome.isProved()) {
                trials.expect(true, !tripsSomewhere(fixture, random), text);
            } else if (countermodel != null
                    && countermodel.leaps().isEmpty()
                    && !text.get().matches("(?s).*(bump|peek|cut|new|while).*")) {
                Snapshot start = countermodel.start() == null ? countermodel.end() : countermodel.start();
                trials.expect(false, !trips(fixture, start.heap(), start.store()), text);
            } else {
                trials.expectOrUnknown(false, countermodel == null ? null : false, text);
            }
        });
    }

    /** Lemma 18, Theorem 21, and Corollaries 19, 22 and 23. */
    @Test
    void anFrlTripleIsAUfrlTripleThatReadsEverything() {
        Trials.run(5, (seed, trials) -> {
            Random random = Programs.random(seed);
            String contract = "requires x != null && y != null; modifies " + pick(random, "region{x.*}", "region{x.v}")
                    + "; ensures " + pick(random, "true", "y.v = old(y.v)") + ";";
            String body = body(random, 0);
            trials.expect(
                    outcome(method(contract, body)).isProved(),
                    outcome(method("reads alloc; " + contract, body)).isProved(),
                    () -> contract + body);
        });
    }

    /** Theorem 47 and Corollary 50: the translation, as it is printed, is a contract with the same verdict. */
    @Test
    void aTripleAndItsTranslationAreEquallyValid() {
        Trials.run(5, (seed, trials) -> {
            Random random = Programs.random(seed);
            String contract = "requires " + pick(random, "x.v |-> _ * x.n |-> _ * y.v |-> 0", "x.v |-> 0 && y.v |-> _")
                    + "; ensures " + pick(random, "x.v |-> _", "x.v |-> _ * y.v |-> 0") + ";";
            String body = body(random, 0);
            Fixture separating = method(contract, body);
            Footprints footprints = separating.meaning.footprints();
            Term pre = separating.routine("m").contract().requires().whole();
            Term post = separating.routine("m").contract().ensures().whole();
            String held = Printer.of(footprints.of(pre)).toString();
            String translated = "requires %s; reads %s; modifies %s; ensures %s; fresh (%s) - old(%s);"
                    .formatted(
                            Printer.of(footprints.translate(pre)),
                            held,
                            held,
                            Printer.of(footprints.translate(post)),
                            Printer.of(footprints.of(post)),
                            held);
            trials.expect(
                    outcome(separating).isProved(),
                    outcome(method(translated, body)).isProved(),
                    () -> translated + body);
        });
    }

    /** Lemmas 13 and 58, and Theorem 49: what the paper's rules derive is valid, though no obligation was consulted. */
    @Test
    void aDerivedTripleSurvivesTheMonitor() {
        Trials.run(19, (seed, trials) -> {
            Random random = Programs.random(seed);
            Fixture fixture = method(contract(random), body(random, 0));
            List<Block> blocks = fixture.verifying(
                    verifier -> new Derivations(fixture.meaning, verifier, fixture.routine("m")).blocks());
            boolean derived = blocks.get(0) instanceof Block.Outline;
            boolean trips = tripsSomewhere(fixture, random);
            if (derived || trips) {
                trials.expect(!trips, derived, fixture.meaning.program().span()::text);
            }
        });
    }
}
