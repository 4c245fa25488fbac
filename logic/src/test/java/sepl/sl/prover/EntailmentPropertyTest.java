package sepl.sl.prover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.sl.model.Stacks;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Sampler;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;
import sepl.text.Refusal;

/** Each verdict on an entailment, held against brute force. */
class EntailmentPropertyTest {
    private static final List<String> PREDICATES = List.of(
            "list(x) = (x = nil && emp) || exists n. x |-> _, n * list(n)",
            "ls(x, y) = (x = y && emp) || (x != y && exists n. x |-> _, n * ls(n, y))",
            "path(x, y) = (x = y && emp) || exists n. x |-> _, n * path(n, y)",
            "back(x, y) = (x = y && emp) || exists n. back(x, n) * n |-> _, y",
            "pairs(x, y) = (x = y && emp) || exists n, o. x |-> _, n * n |-> _, o * pairs(o, y)",
            "len(x, y, k) = (x = y && k = 0 && emp) || exists n. x |-> _, n * len(n, y, k - 1)",
            "nel(x, y, k) = (x = y && k = 0 && emp) || exists n. nel(x, n, k - 1) * n |-> _, y",
            "up(x, i) = (x = nil && emp) || exists j, n. i <= j && x |-> j, n * up(n, j)",
            "dll(x, p, t, y) = (x = y && p = t && emp) || exists n. x |-> p, n * dll(n, x, t, y)",
            "lld(x, p, t, y) = (x = y && p = t && emp) || exists q. lld(x, p, q, t) * t |-> q, y",
            "tree(x) = (x = nil && emp) || exists a, b. x |-> a, b * tree(a) * tree(b)",
            "hole(x, y) = (x = y && emp) || exists a, b. x |-> a, b * (hole(a, y) * tree(b) || tree(a) * hole(b, y))");

    private static final List<String> VALID = List.of(
            "ls(x, y) * list(y) |- list(x)",
            "ls(x, y) * ls(y, z) * z |-> _, w |- ls(x, z) * z |-> _, w",
            "ls(x, y) * y |-> _, z * list(z) |- ls(x, z) * list(z)",
            "path(x, y) * path(y, z) |- back(x, z)",
            "back(x, y) * back(y, z) |- exists w. path(x, w) * path(w, z)",
            "x != y && path(x, y) |- exists w. path(x, w) * w |-> _, y",
            "pairs(x, y) * pairs(y, z) |- path(x, z)",
            "path(x, y) |- pairs(x, y) || exists w. x |-> _, w * pairs(w, y)",
            "len(x, y, i) * len(y, z, j) |- len(x, z, i + j)",
            "len(x, y, i) * nel(y, z, j) |- nel(x, z, i + j)",
            "1 <= i && len(x, y, i) |- exists w. len(x, w, i - 1) * w |-> _, y",
            "0 <= j && j <= i && len(x, y, i) |- exists w. len(x, w, j) * len(w, y, i - j)",
            "len(x, y, 4) |- exists v, w. len(x, w, 1) * w |-> _, v * nel(v, y, 2)",
            "len(x, y, i + i) |- pairs(x, y)",
            "pairs(x, y) * len(y, z, i) |- exists j. i <= j && len(x, z, j)",
            "i <= j && up(x, j) |- up(x, i)",
            "dll(x, p, t, y) |- lld(x, p, t, y)",
            "dll(x, p, t, y) * lld(y, t, w, z) |- dll(x, p, w, z)",
            "lld(x, nil, t, nil) |- list(x)",
            "hole(x, y) * tree(y) |- tree(x)",
            "hole(x, y) * hole(y, z) |- hole(x, z)");

    private static Judgements.Result entails(Formula left, Formula right, int fields, Stacks stacks, long steps) {
        Budget budget = Budget.ofSteps(steps);
        try (Solver solver = new Solver(budget)) {
            Judgements.Result result =
                    new Judgements(Fields.numbered(fields), stacks, solver, budget).entails(left, right);
            budget.check();
            return result;
        } catch (Stopped stopped) {
            return Judgements.Result.unknown(Tried.NOTHING);
        } catch (RuntimeException e) {
            throw new AssertionError(Syntax.text(left, fields) + " |- " + Syntax.text(right, fields), e);
        }
    }

    /** A proof has no countermodel among the states. A countermodel is one, and the evaluator could confirm no smaller one among them. */
    private static void check(
            Judgements.Result result,
            Formula left,
            Formula right,
            Collection<BruteForce.World> states,
            BruteForce oracle,
            Trials trials,
            Supplier<String> question) {
        java.util.function.Predicate<BruteForce.World> refutes =
                world -> oracle.holds(world, left) && !oracle.holds(world, right);
        if (result.model() != null) {
            BruteForce.World model = BruteForce.World.of(result.model());
            boolean smaller = states.stream()
                    .filter(world -> world.heap().size() < model.heap().size())
                    .filter(refutes)
                    .anyMatch(world -> Syntax.evaluate(
                                    world,
                                    Formulas.and(left, new Not(right)),
                                    result.model().fields(),
                                    Budget.ofSteps(Trials.FEW_STEPS))
                            != null);
            trials.expect(false, smaller || !refutes.test(model), () -> question.get() + " smaller: " + smaller);
        } else if (result.proof() != null) {
            trials.expect(true, states.stream().noneMatch(refutes), question);
        }
    }

    @Test
    void verdictsOnAnyFormulasAreRight() {
        Trials.settling(93, 500, (seed, trials) -> {
            Feature[] all = {
                Feature.READS,
                Feature.QUANTIFIERS,
                Feature.CELL_WANDS,
                Feature.FIXPOINTS,
                Feature.PREDICATES,
                Feature.ARITHMETIC,
                Feature.ANY_WANDS
            };
            Generator generator = new Generator(
                    seed,
                    1,
                    Stream.of(all[(int) (seed % 7)], seed % 7 == 6 ? Feature.READS : all[(int) (seed / 7 % 5)])
                            .distinct()
                            .toArray(Feature[]::new));
            Formula left = seed % 3 == 0 ? generator.symbolicHeap() : generator.formula(2);
            Formula right = seed % 5 == 0 ? Formulas.FALSE : generator.formula(2);
            Stacks stacks = seed % 4 == 0 ? Stacks.PARTIAL : Stacks.TOTAL;
            List<BruteForce.World> states = Stream.concat(
                            Stream.generate(generator::world).limit(60),
                            Sampler.guesses(left, Generator.VARIABLES, 15, generator.random).stream())
                    .filter(world -> stacks == Stacks.PARTIAL || world.stack().size() == 3)
                    .toList();
            check(
                    entails(left, right, 1, stacks, Trials.FEW_STEPS),
                    left,
                    right,
                    states,
                    new BruteForce(1, seed % 7 == 6 ? 3 : 1, seed % 7 == 5),
                    trials,
                    () -> stacks + " " + Syntax.text(left, 1) + " |- " + Syntax.text(right, 1));
        });
    }

    @Test
    void theClaimsThatAreMutatedAreProved() {
        List<Predicate> predicates = Syntax.define(PREDICATES, 2);
        assertThat(VALID).allSatisfy(claim -> {
            String[] sides = claim.split(" \\|- ", 2);
            assertThat(entails(
                                    Syntax.formula(sides[0], 2, predicates),
                                    Syntax.formula(sides[1], 2, predicates),
                                    2,
                                    Stacks.TOTAL,
                                    Trials.MANY_STEPS)
                            .proof())
                    .as(claim)
                    .isNotNull();
        });
    }

    /** The parts are shuffled, one may be given up to `true`, and a variable may be hidden by `exists`. */
    @Test
    void aSymbolicHeapEntailsItsWeakenings() {
        Generator.seeds(200).forEach(seed -> {
            Generator generator = new Generator(seed, 2, Feature.PREDICATES);
            List<Formula> parts =
                    new ArrayList<>(List.of(generator.symbolicHeap(), generator.symbolicHeap(), generator.cell(true)));
            Formula left = Formulas.star(parts);
            Collections.shuffle(parts, generator.random);
            if (generator.random.nextBoolean()) {
                parts.set(0, Formulas.TRUE);
            }
            Formula right =
                    Formulas.exists(Generator.VARIABLES.subList(0, generator.random.nextInt(2)), Formulas.star(parts));
            assertThat(entails(left, right, 2, Stacks.TOTAL, Trials.MANY_STEPS).proof())
                    .as(Syntax.text(left, 2) + " |- " + Syntax.text(right, 2))
                    .isNotNull();
        });
    }

    @Test
    void mutatedClaimsAndPredicatesAreJudgedRightly() {
        Trials.settling(45, 130, (seed, trials) -> {
            Random random = new Generator(seed, 2).random;
            String valid = VALID.get((int) (seed % VALID.size()));
            String claim = random.nextBoolean() ? Mutations.of(valid, random) : valid;
            List<String> texts = PREDICATES.stream()
                    .map(text -> claim.contains(text.substring(0, text.indexOf('(') + 1))
                                    && claim.equals(valid)
                                    && random.nextInt(3) > 0
                            ? text.substring(0, text.indexOf('='))
                                    + Mutations.of(text.substring(text.indexOf('=')), random)
                            : text)
                    .toList();
            try {
                List<Predicate> predicates = Syntax.define(texts, 2);
                String[] sides = claim.split(" \\|- ", 2);
                Formula left = Syntax.formula(sides[0], 2, predicates);
                Formula right = Syntax.formula(sides[1], 2, predicates);
                Set<String> variables = new FreeVariables(Budget.unlimited()).of(Formulas.and(left, right));
                boolean unchanged = claim.equals(valid) && texts.equals(PREDICATES);
                Judgements.Result result =
                        entails(left, right, 2, Stacks.TOTAL, unchanged ? Trials.MANY_STEPS : Trials.FEW_STEPS);
                assertThat(!unchanged || result.proof() != null).as(claim).isTrue();
                check(
                        result,
                        left,
                        right,
                        Sampler.guesses(left, variables, 25, random),
                        new BruteForce(2, 0, true),
                        trials,
                        () -> claim + " with "
                                + texts.stream()
                                        .filter(text -> !PREDICATES.contains(text))
                                        .toList());
            } catch (Refusal notWellFormed) {
                assertThat(List.of(claim, texts)).isNotEqualTo(List.of(valid, PREDICATES));
            }
        });
    }

    @Test
    void listSegmentsAreDecided() {
        List<String> names = List.of("a", "b", "c", "d", "nil");
        Trials.run(250, (seed, trials) -> {
            Generator generator = new Generator(seed, 1);
            List<String> given = new ArrayList<>();
            List<String> wanted = new ArrayList<>();
            String start = "a";
            String at = start;
            for (int i = 1; i < 5; i++) {
                String next = generator.random.nextInt(4) == 0 ? generator.pick(names) : names.get(i);
                given.add(generator.random.nextInt(3) == 0 ? at + " |-> " + next : "ls(" + at + ", " + next + ")");
                if (i == 4 || generator.random.nextBoolean()) {
                    wanted.add(
                            start.equals(at) && generator.random.nextBoolean()
                                    ? given.get(i - 1)
                                    : "ls(" + start + ", " + next + ")");
                    start = next;
                }
                at = next;
            }
            String test =
                    generator.pick(names) + generator.pick(List.of(" != ", " != ", " = ")) + generator.pick(names);
            Formula left = Syntax.formula(test + " && " + String.join(" * ", given), 1);
            Formula right = Syntax.formula(String.join(" * ", wanted), 1);
            Judgements.Result result = entails(left, right, 1, Stacks.TOTAL, Trials.MANY_STEPS);
            assertThat(result.tried()).isEqualTo(Tried.NOTHING);
            check(
                    result,
                    left,
                    right,
                    Sampler.guesses(left, names.subList(0, 4), 25, generator.random),
                    new BruteForce(1, 0, false),
                    trials,
                    () -> Syntax.text(left, 1) + " |- " + Syntax.text(right, 1));
        });
    }
}
