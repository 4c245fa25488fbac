package sepl.ufrl;

import static sepl.block.Programs.pick;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.text.Refusal;
import sepl.ufrl.Sample.Run;
import sepl.ufrl.Signature.Kind;
import sepl.ufrl.TermGenerator.Right;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;

/**
 * Grows a method a line at a time, and keeps each line with which a sample of runs stays clean. So the method is likely
 * to be valid, and the lines that were turned down give invalid methods that differ from a clean one in little.
 */
final class MethodGenerator {
    private static final int RUNS = 12;
    private static final int CANDIDATES = 24;

    private final Random random;
    private final Library library;
    private final long seed;
    private final boolean separating;

    /** An earlier method, if there is one. This one takes over its parameters and precondition, and so can call it. */
    private final Draft partner;

    private final Map<String, Sort> parameters = new LinkedHashMap<>();
    private final List<String> held = new ArrayList<>();
    private final List<Draft> misses = new ArrayList<>();
    private TermGenerator entry;
    private Draft draft;

    MethodGenerator(Random random, Library library) {
        this.random = random;
        this.library = library;
        this.seed = random.nextLong();
        List<Draft> methods = library.methods();
        this.partner = methods.isEmpty() ? null : pick(random, methods);
        this.separating = (partner == null || partner.clauses("modifies").isEmpty()) && random.nextInt(3) == 0;
        if (partner == null) {
            chooseParameters();
        } else {
            parameters.putAll(partner.signature().parameters());
        }
        entry = new TermGenerator(random, parameters, library.signatures(), EnumSet.of(Right.SPECIFY, Right.SURVEY));
        Sort result = random.nextInt(6) == 0 ? null : random.nextBoolean() ? Sort.C : entry.sort();
        draft = new Draft(
                new Signature(Kind.METHOD, "run" + library.signatures().size(), parameters, result), List.of("{", "}"));
        precondition();
        effects();
        body();
        postcondition();
    }

    private void chooseParameters() {
        if (random.nextInt(4) == 0) {
            parameters.put("this", Sort.C);
        }
        parameters.put("x", Sort.C);
        if (parameters.size() == 1 && random.nextInt(4) > 0) {
            parameters.put("y", Sort.C);
        }
        parameters.put("i", Sort.INT);
        if (random.nextBoolean()) {
            parameters.put("u", random.nextInt(3) == 0 ? Sort.REGION : pick(random, List.of(Sort.values())));
        }
    }

    /** No run of its sample goes wrong. */
    Draft likely() {
        return draft;
    }

    /** Variants that go wrong in some run. */
    List<Draft> misses() {
        return misses;
    }

    /** Null if the variant is refused, or cannot be run. */
    private Sample sample(Fixture fixture, Draft variant) {
        try {
            return fixture == null ? null : Sample.of(fixture, variant.name(), seed, RUNS);
        } catch (Undecided | Refusal e) {
            return null;
        }
    }

    private boolean offer(Draft variant) {
        Sample sample = sample(library.read(variant), variant);
        if (sample != null && sample.fault() != null) {
            misses.addAll(sample.clean().isEmpty() && random.nextInt(4) > 0 ? List.of() : List.of(variant));
        } else if (sample != null && sample.clean().size() == RUNS) {
            draft = variant;
        }
        return draft == variant;
    }

    private void require(String claim) {
        if (offer(draft.withClause("requires " + claim + ";")) && !claim.contains("?")) {
            held.add(claim);
        }
    }

    private void precondition() {
        if (partner != null) {
            draft = draft.with(0, partner.clauses("requires"));
            partner.clauses("requires").stream()
                    .filter(clause -> !clause.matches(".*\\bh\\b.*"))
                    .forEach(clause -> held.add(clause.substring("requires ".length(), clause.length() - 1)));
            require(entry.claim(0));
            return;
        }
        parameters.forEach((name, sort) -> {
            if (sort.isClass() && !name.equals("this") && random.nextInt(5) > 0) {
                String more =
                        sort == Sort.C ? pick(random, "", "", " * %s.n |-> _", " * %1$s.n |-> _ * %1$s.n.v |-> _") : "";
                require(separating ? name + ".v |-> _" + more.formatted(name) : name + " != null");
            }
        });
        for (int i = random.nextInt(3) + (separating ? 2 : 0); i > 0; i--) {
            require(separating || random.nextBoolean() ? entry.claim(random.nextInt(2)) : entry.guard(1));
        }
        if (!separating && random.nextBoolean()) {
            String application = entry.application();
            if (offer(draft.withClause("requires " + application + " = " + application + ";"))) {
                held.add(application + " = old(" + application + ")");
            }
        }
        Sort sort = entry.sort();
        if (random.nextBoolean() && offer(draft.withClause("requires " + entry.binding("h", sort) + ";"))) {
            entry = entry.with("h", sort);
        }
    }

    private String effect() {
        return String.join(
                " + ",
                Stream.generate(() -> switch (random.nextInt(6)) {
                            case 0, 1 -> "region{" + entry.variable(Sort.C) + ".*}";
                            case 2 -> "filter{alloc, " + pick(random, "C, v", "C, n", "D") + "}";
                            default -> entry.term(Sort.REGION, random.nextInt(2));
                        })
                        .limit(1 + random.nextInt(3))
                        .toList());
    }

    private void effects() {
        if (!separating) {
            String writes = effect();
            if (partner != null) {
                writes = partner.clauses("modifies").stream()
                        .findFirst()
                        .filter(clause -> random.nextInt(3) > 0)
                        .map(clause -> clause.replaceAll("^modifies |;$", "") + " + " + effect())
                        .orElse("alloc");
            }
            if (!offer(draft.withClause("modifies " + writes + ";"))) {
                offer(draft.withClause("modifies region{x.*};"));
            }
            if (random.nextInt(partner == null ? 2 : 5) == 0) {
                offer(draft.withClause("reads " + effect() + ";"));
            }
        }
    }

    private TermGenerator twoStates() {
        TermGenerator terms = entry.allowing(Right.LOOK_BACK);
        terms = separating ? terms : terms.allowing(Right.CLAIM);
        return draft.signature().result() == null
                ? terms
                : terms.with("ret", draft.signature().result());
    }

    private void body() {
        Map<String, Sort> locals = new LinkedHashMap<>();
        locals.put("z", Sort.C);
        locals.put("k", Sort.INT);
        locals.put("w", pick(random, List.of(Sort.REGION, Sort.INTS, Sort.BOOL, Sort.OBJECTS, Sort.MAP)));
        int open = draft.lines().indexOf("{");
        draft = draft.with(open + 1, List.of("var z := x; var k := i; var w: " + locals.get("w") + "; // locals"));
        if (draft.signature().result() != null) {
            locals.put("ret", draft.signature().result());
        }
        Map<String, Sort> visible = new LinkedHashMap<>(parameters);
        visible.putAll(locals);
        TermGenerator code = new TermGenerator(random, visible, library.signatures(), EnumSet.of(Right.SURVEY));
        TermGenerator assertions =
                twoStates().with("z", Sort.C).with("k", Sort.INT).with("w", locals.get("w"));
        StatementGenerator statements =
                new StatementGenerator(random, draft.signature(), library, locals, code, assertions);
        grow(1 + random.nextInt(3), statements::statement);
        if (draft.signature().result() == Sort.C && random.nextBoolean()) {
            grow(1, () -> List.of("ret := new C;"));
        }
        if (random.nextInt(3) == 0) {
            grow(1, statements::loop);
        }
        if (partner != null) {
            grow(1 + random.nextInt(2), () -> statements.changeAndCall(partner.signature()));
        }
        for (int index = draft.lines().size() - 1; index > open; index--) {
            if (draft.lines().get(index).equals(StatementGenerator.LOOP_BODY)) {
                invariants(index, assertions);
            }
        }
    }

    private void invariants(int index, TermGenerator assertions) {
        for (String claim : List.of(
                pick(random, "z != null", "z = x", "k = i"),
                assertions.binding("j" + index, Sort.C),
                candidate(assertions),
                candidate(assertions))) {
            offer(draft.with(index, List.of("invariant " + claim + ";")));
        }
    }

    /** Tries to add so many statements, each at any place after the locals. */
    private void grow(int count, Supplier<List<String>> statement) {
        int left = count;
        for (int tries = 4 * count; left > 0 && tries > 0; tries--) {
            List<Integer> places = IntStream.range(
                            draft.lines().indexOf("{") + 2, draft.lines().size())
                    .filter(index -> !isInLoopHead(index))
                    .boxed()
                    .toList();
            left -= offer(draft.with(pick(random, places), statement.get())) ? 1 : 0;
        }
    }

    private boolean isInLoopHead(int index) {
        return draft.lines()
                .subList(index, Math.min(index + 2, draft.lines().size()))
                .contains(StatementGenerator.LOOP_BODY);
    }

    /** An assertion of a kind that contracts often have. */
    private String candidate(TermGenerator terms) {
        TermGenerator now = terms.denying(Right.LOOK_BACK);
        Sort result = draft.signature().result();
        String term = random.nextBoolean() ? now.location(now.slot(), 0) : now.term(now.sort(), 1 + random.nextInt(2));
        return switch (random.nextInt(separating ? 10 : 12)) {
            case 0, 1 -> term + " = old(" + term + ")";
            case 2 -> held.isEmpty() ? now.claim(1) : pick(random, held);
            case 3 -> result == null ? terms.claim(0) : terms.about("ret", result);
            case 4 -> terms.about(now.variable(Sort.C), Sort.C);
            case 5 -> pick(random, "", "!") + "fresh(" + now.term(Sort.C, 0) + ")";
            case 6 -> assigned();
            case 7 -> separating ? pick(random, now.claim(1), past()) : "old(%1$s) => %1$s".formatted(now.claim(1));
            case 10, 11 -> "%1$s = old(%1$s)".formatted(now.application());
            default -> terms.term(Sort.BOOL, 1 + random.nextInt(2));
        };
    }

    /** A claim of a location that is named by way of the first state. */
    private String past() {
        return "old(" + entry.term(Sort.C, 0) + ")." + pick(random, "v", "n") + " |-> _";
    }

    /** That an assignment of the body has had its effect. */
    private String assigned() {
        List<String> assignments = draft.lines().stream()
                .filter(line -> line.matches("(ret|(x|y|this|ret)\\.[a-z.]+) := ((?!\\b(z|k|w|new|run\\d+)\\b).)*;"))
                .toList();
        return assignments.isEmpty()
                ? "x != null"
                : pick(random, assignments).replaceFirst(" := (.*);", pick(random, " = old($1)", " = ($1)"));
    }

    /** Postconditions that tell a caller what is new and what has changed, so that it can misuse them. */
    private Stream<String> telling() {
        return Stream.of(
                draft.signature().result() == Sort.C ? "fresh(ret) && ret != null" : "fresh(x.n) && x.n != null",
                assigned(),
                pick(random, "x.v = old(x.v)", "x.v >= old(x.v)"));
    }

    /** Assertions, and whether each held at the end of each run of the sample. */
    private record Survey(List<Run> runs, Map<String, List<Boolean>> truth) {}

    private Survey survey(Draft method) {
        List<String> requires = method.clauses("requires");
        List<String> claims = Stream.concat(telling(), Stream.generate(() -> candidate(twoStates())))
                .limit(CANDIDATES)
                .map(claim -> "(" + claim + ")")
                .toList();
        Fixture fixture = library.read(method, Probe.draft(method.signature(), requires, claims));
        if (fixture == null) {
            claims = claims.stream()
                    .filter(claim -> library.read(Probe.draft(method.signature(), requires, List.of(claim))) != null)
                    .toList();
            fixture = library.read(method, Probe.draft(method.signature(), requires, claims));
        }
        Sample sample = sample(fixture, method);
        List<Run> runs = sample == null ? List.of() : sample.clean();
        Probe probe = new Probe(fixture);
        Map<String, List<Boolean>> truth = new LinkedHashMap<>();
        for (int i = 0; i < claims.size(); i++) {
            try {
                truth.put(claims.get(i), truth(probe, i, runs));
            } catch (Undecided undecided) {
                truth.remove(claims.get(i));
            }
        }
        return new Survey(runs, truth);
    }

    private static List<Boolean> truth(Probe probe, int claim, List<Run> runs) {
        return runs.stream()
                .map(run -> probe.value(
                                claim,
                                run.before(),
                                run.after(),
                                probe.store(run.arguments(), run.before(), run.result()))
                        == Constant.TRUE)
                .toList();
    }

    private void postcondition() {
        Draft bare = draft;
        survey(draft).truth.forEach((claim, truth) -> {
            int count = Collections.frequency(truth, true);
            if (count == RUNS && draft.clauses("ensures").size() < 5) {
                offer(draft.withClause("ensures " + claim + ";"));
            } else if (RUNS / 2 < count && count < RUNS) {
                misses.add(bare.withClause("ensures " + claim + ";"));
            }
        });
        if (!separating) {
            offer(draft.withClause("fresh " + freshRegion() + ";"));
        }
    }

    private String freshRegion() {
        TermGenerator terms = twoStates();
        String cells = "region{" + terms.term(Sort.C, random.nextInt(2)) + pick(random, ".v}", ".*}");
        return switch (random.nextInt(4)) {
            case 0 -> cells;
            case 1 -> "if old(" + entry.guard(0) + ") then " + cells + " else region{}";
            case 2 -> cells + " - old(" + pick(random, cells, "alloc") + ")";
            default -> terms.term(Sort.REGION, 1);
        };
    }

    /**
     * The method with the first state of one of its runs for a precondition, and a last assertion that this run breaks.
     * The assertion is a disjunction, so it is proved if the run's last state is ruled out, or any one of many assertions is misjudged there. Null if
     * there is no run.
     */
    Draft pinned(Draft method) {
        Survey survey = survey(method);
        if (survey.runs.isEmpty()) {
            return null;
        }
        int index = random.nextInt(survey.runs.size());
        Run run = survey.runs.get(index);
        List<String> wrong = new ArrayList<>();
        survey.truth.forEach((claim, truth) -> wrong.add((truth.get(index) ? "!" : "") + claim));
        List<String> names = new ArrayList<>(parameters.keySet());
        List<Value> values = new ArrayList<>(run.arguments());
        if (run.result() != null) {
            names.add("ret");
            values.add(run.result());
        }
        Description.of(names, values, run.after()).forEach(fact -> wrong.add("!(" + fact + ")"));
        List<String> facts = Description.of(List.copyOf(parameters.keySet()), run.arguments(), run.before());
        return method.with(method.lines().size() - 1, List.of("assert " + String.join(" || ", wrong) + ";"))
                .withClause("requires " + String.join(" && ", facts) + ";");
    }
}
