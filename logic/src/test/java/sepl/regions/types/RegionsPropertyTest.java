package sepl.regions.types;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sepl.block.Binder;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.block.Rejection;
import sepl.budget.Budget;
import sepl.document.Verdict;
import sepl.regions.run.Interpreter;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Parser;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.ProgramGenerator.Language;
import sepl.regions.verify.Verification;
import sepl.smt.Solver;

class RegionsPropertyTest {
    private static Typing typing(String text) {
        return Typing.of(Parser.read(Programs.cursor(text, Syntax.LEXICON)), Budget.unlimited());
    }

    private static Typing checked(String text) {
        try {
            Typing typing = typing(text);
            typing.check(Survival.Observer.NONE);
            return typing;
        } catch (Rejection rejection) {
            return null;
        } catch (RuntimeException e) {
            throw new AssertionError(text, e);
        }
    }

    /** Null if the run goes right, or is too long to tell. */
    private static Fault run(Typing typing, Interpreter.Observer observer) {
        try {
            new Interpreter(typing.program, new Fuel(Budget.unlimited(), 20_000), observer).run();
            return null;
        } catch (Fuel.Spent spent) {
            return null;
        } catch (Fault fault) {
            return fault;
        }
    }

    /** The same client, with a body for each {@code val}. */
    private static String implemented(String text) {
        return text.replace(ProgramGenerator.INTERFACE, ProgramGenerator.IMPLEMENTATION);
    }

    @ParameterizedTest
    @EnumSource(Language.class)
    void regionsAndLocationsCorrespondInEveryRunOfAnAcceptedProgram(Language language) {
        Coverage coverage = new Coverage();
        Programs.forSeeds(language == Language.CORE ? 120 : 70, random -> {
            String text = new ProgramGenerator(random, false, language).program(12, longer -> checked(longer) != null);
            Typing typing = typing(implemented(text));
            Monitor monitor = new Monitor(typing);
            typing.check(monitor);
            try {
                assertThat(run(typing, monitor)).isNull();
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError(failure.getMessage() + "\n" + text, failure);
            }
            if (language == Language.CORE) {
                note(typing, coverage);
            } else {
                noteAdditions(typing, language, coverage);
            }
        });
        coverage.requireEach(5);
    }

    private static void noteAdditions(Typing typing, Language language, Coverage coverage) {
        Program.walk(typing.program.main().body(), expr -> {
            coverage.note("an element is stored", expr instanceof Expr.Store);
            coverage.note(
                    "an array is replaced",
                    expr instanceof Expr.Assign
                            && typing.event(expr).effect().resets().stream().anyMatch(Region::isArray));
            if (expr instanceof Expr.Call call && language == Language.ARRAYS) {
                Signature signature = typing.signature(typing.program.callee(call));
                coverage.note("a repeat that is written", signature.repeats && !signature.written.isEmpty());
                coverage.note("a repeat that is inferred", signature.repeats && signature.written.isEmpty());
            }
        });
        if (language != Language.ARRAYS) {
            List<String> names = typing.program.routines().keySet().stream()
                    .map(Binder::name)
                    .toList();
            coverage.note("a function with two types", Set.copyOf(names).size() < names.size());
        }
    }

    private static void note(Typing typing, Coverage coverage) {
        Program.walk(typing.program.main().body(), expr -> {
            if (expr instanceof Expr.Call call) {
                Routine callee = typing.program.callee(call);
                Signature signature = typing.signature(callee);
                boolean recursive = callee.body().span().text().contains("k - 1");
                boolean resets = signature.effect().resets().stream().anyMatch(region -> region.origin != null);
                coverage.note("a call that resets an argument", resets);
                coverage.note("a recursive call that resets an argument", recursive && resets);
                coverage.note(
                        "a call that returns an argument",
                        signature.result().find() instanceof Region result && result.origin != null);
                coverage.note(
                        "a call that returns a new record",
                        !signature.freshRegions().isEmpty());
            }
            coverage.note(
                    "an assignment that resets",
                    expr instanceof Expr.Assign && !typing.event(expr).mapping().isEmpty());
            coverage.note(
                    "a loop that resets and writes",
                    expr instanceof Expr.While && typing.effect(expr).writes().size() > 1);
            coverage.note("branches that give records", expr instanceof Expr.If && typing.type(expr) instanceof Region);
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"CORE", "ABSTRACTION"})
    void retiringAsEventsComeIsTheSideConditionOfLet(Language language) {
        Coverage coverage = new Coverage();
        Programs.forSeeds(
                80,
                random -> new ProgramGenerator(random, false, language).program(10, text -> {
                    Typing typing = null;
                    String complaint = "";
                    boolean[] inMain = {false};
                    try {
                        Typing placed = typing(text);
                        typing = placed;
                        typing.check(new Survival.Observer() {
                            @Override
                            public void begin(Routine routine, List<Holders.Holder> parameters) {
                                inMain[0] = placed.program.isMain(routine);
                            }

                            @Override
                            public void after(
                                    Expr.Line line, List<Holders.Holder> scope, List<Holders.Holder> retired) {}
                        });
                    } catch (Rejection rejection) {
                        complaint = rejection.getMessage();
                    }
                    if (inMain[0]) {
                        assertThat(isDerivable(typing)).as(text).isEqualTo(complaint.isEmpty());
                        coverage.note("accepted", complaint.isEmpty());
                        coverage.note("retired", complaint.contains("retired"));
                    }
                    return complaint.isEmpty();
                }));
        coverage.requireEach(30);
    }

    private static boolean isDerivable(Typing typing) {
        try {
            literally(typing.program.main().body(), typing);
            return true;
        } catch (Rejection rejection) {
            return false;
        }
    }

    /** The effect by Fig. 4, with the free variables and the union spelled out. */
    private static Effect literally(Expr expr, Typing typing) {
        List<Expr> parts = expr.parts();
        Effect effect = Effect.PURE;
        for (int i = 0; i < parts.size(); i++) {
            Effect own = literally(parts.get(i), typing);
            List<Type> needed = new ArrayList<>();
            if (expr instanceof Expr.While) {
                needed.addAll(freeTypes(parts, expr.span().start(), typing));
            } else if (!(expr instanceof Expr.If) || i == 0) {
                int bound = expr instanceof Expr.Sequence sequence
                        ? sequence.lines().get(i).span().start()
                        : parts.get(i).span().start();
                needed.addAll(freeTypes(parts.subList(i + 1, parts.size()), bound, typing));
            }
            if (expr instanceof Expr.Alloc
                    || expr instanceof Expr.Assign
                    || expr instanceof Expr.Call
                    || expr instanceof Expr.Element
                    || expr instanceof Expr.Store) {
                parts.subList(0, i).forEach(earlier -> needed.add(typing.type(earlier)));
            }
            if (!needed.stream().allMatch(own::spares)) {
                throw Rejection.at(expr.span(), "T-Let", "fails");
            }
            effect = effect.union(own);
        }
        return effect.union(own(expr, typing));
    }

    private static Effect own(Expr expr, Typing typing) {
        if (expr instanceof Expr.Alloc || expr instanceof Expr.NewArray) {
            return new Effect(Set.of(), Set.of(typing.region(expr)));
        }
        if (expr instanceof Expr.Store store) {
            return new Effect(Set.of(typing.region(store.array())), Set.of());
        }
        if (expr instanceof Expr.Assign assign) {
            return Assignments.event(typing, assign, List::of).effect();
        }
        return expr instanceof Expr.Call call ? Calls.event(typing, call).effect() : Effect.PURE;
    }

    private static List<Type> freeTypes(List<Expr> exprs, int boundBefore, Typing typing) {
        List<Type> types = new ArrayList<>();
        exprs.forEach(each -> Program.walk(each, part -> {
            if (part instanceof Expr.Variable variable
                    && variable.binder().span().start() < boundBefore) {
                types.add(typing.type(part));
            }
        }));
        return types;
    }

    @Test
    void effectsAreASemilatticeOverWhichValidityDistributes() {
        Programs.forSeeds(500, random -> {
            Region.Supply supply = new Region.Supply(Budget.unlimited());
            List<Region> regions = new ArrayList<>();
            for (int i = 0; i < 7; i++) {
                Map<String, Type> fields = new HashMap<>();
                regions.stream()
                        .filter(below -> random.nextInt(3) == 0)
                        .forEach(below -> fields.put("f" + fields.size(), below));
                regions.add(supply.region(new Shape(Shape.Kind.RECORD), null).holding(fields));
            }
            Supplier<Effect> any = () -> {
                Effect effect = new Effect(new HashSet<>(), new HashSet<>());
                regions.forEach(region -> List.of(
                                effect.writes(),
                                effect.resets(),
                                new HashSet<Region>(),
                                new HashSet<Region>(),
                                effect.writes())
                        .get(random.nextInt(5))
                        .add(region));
                return effect;
            };
            Effect a = any.get();
            Effect b = any.get();
            Effect c = any.get();
            assertThat(a.union(b)).isEqualTo(b.union(a));
            assertThat(a.union(b).union(c)).isEqualTo(a.union(b.union(c)));
            assertThat(List.of(a.union(a), a.union(Effect.PURE))).containsOnly(a);
            assertThat(regions).allMatch(region -> a.union(b).spares(region) == (a.spares(region) && b.spares(region)));
        });
    }

    @ParameterizedTest
    @EnumSource(Language.class)
    void whatIsVerifiedNeverFailsAndPlainCodeIsDecided(Language language) {
        Coverage coverage = new Coverage();
        try (Solver solver = new Solver(Budget.unlimited())) {
            Programs.forSeeds(
                    25,
                    random -> new ProgramGenerator(random, true, language).program(16, text -> {
                        Typing typing = checked(text);
                        if (typing == null) {
                            return false;
                        }
                        Verdict verdict =
                                new Verification(typing, solver).finding().verdict();
                        Fault fault = run(typing(implemented(text)), Interpreter.Observer.NONE);
                        assertThat(verdict == Verdict.VALID && fault != null)
                                .as(text)
                                .isFalse();
                        if (!text.contains("let rec") && !text.contains("while") && !text.contains("%")) {
                            assertThat(verdict).as(text).isEqualTo(fault == null ? Verdict.VALID : Verdict.INVALID);
                        }
                        boolean proved = verdict == Verdict.VALID
                                && text.endsWith("); \n0")
                                && text.lines()
                                        .toList()
                                        .get((int) text.lines().count() - 2)
                                        .startsWith("assert");
                        coverage.note("an assertion proved", proved);
                        String last = proved ? text.substring(text.lastIndexOf("assert")) : "";
                        switch (language) {
                            case CORE -> {
                                coverage.note("proved after a call", proved && text.contains("(2, "));
                                coverage.note("proved after a loop", proved && text.contains("while"));
                            }
                            case ARRAYS -> {
                                coverage.note("an element proved", last.contains("["));
                                coverage.note("a quantifier proved", last.contains("below") || last.contains("exists"));
                            }
                            case POLYMORPHISM -> coverage.note("proved after `set`", proved && text.contains("\nset("));
                            case ABSTRACTION -> coverage.note("a model proved", last.contains(".size"));
                        }
                        coverage.note("invalid", verdict == Verdict.INVALID);
                        return verdict == Verdict.VALID;
                    }));
        }
        coverage.requireEach(5);
    }
}
