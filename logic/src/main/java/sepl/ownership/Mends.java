package sepl.ownership;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.horn.Outcome;
import sepl.ownership.horn.Portfolio;
import sepl.ownership.horn.Question;
import sepl.ownership.run.Frame;
import sepl.ownership.run.Interpreter;
import sepl.ownership.run.Sampling;
import sepl.ownership.run.Value;
import sepl.ownership.shares.ShareRules;
import sepl.ownership.shares.ShareSolver;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Instruction.Alias;
import sepl.ownership.syntax.Instruction.Mark;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;
import sepl.smt.Race;

/**
 * Looks for what would make a rejected program typable. For annotations, it supposes every {@code alias} that held
 * wherever runs met it, and if those are enough, keeps as few as will do (Junker 2004).
 */
final class Mends {
    private static final int MOST_VARIABLES = 12;
    private static final int MOST_CANDIDATES = 500;
    private static final int ROUTES_EACH = 2;
    private static final int LONGEST_ROUTE = 4;
    private static final int MOST_SUGGESTED = 6;
    private static final long RUN_STEPS = 100_000;

    /** An annotation, and the point at which it goes. */
    record Annotation(Mark after, Alias alias) {}

    /** Unless {@code proves}, the annotations only end the conflict between shares. */
    record Mend(List<Annotation> annotations, boolean proves) {}

    private final Program program;
    private final Question question;
    private final Budget budget;

    Mends(Program program, Question question, Budget budget) {
        this.program = program;
        this.question = question;
        this.budget = budget;
    }

    /** A greater context depth that proves the program, if one of the next two does. */
    @Nullable
    Integer deeper(Support support) {
        for (int more = question.depth() + 1; more <= question.depth() + 2; more++) {
            if (new Portfolio(program, support, question.withDepth(more), budget).isEasy(budget)) {
                return more;
            }
        }
        return null;
    }

    /**
     * The search asks about shares alone, which is quick: first that there are any, and then that as few reads have
     * share 0 as with all the annotations.
     */
    @Nullable
    Mend annotations(boolean conflict) {
        List<Annotation> all = candidates();
        Support best = all.isEmpty() ? null : shares(annotated(all));
        if (best == null) {
            return null;
        }
        Mend mend = null;
        if (conflict) {
            List<Annotation> least = fewest(all, some -> shares(annotated(some)) != null);
            mend = new Mend(least, proves(least));
        }
        Predicate<List<Annotation>> sees = some -> {
            Support support = shares(annotated(some));
            return support != null
                    && support.blindReads().size() <= best.blindReads().size();
        };
        if ((mend == null || !mend.proves) && !sees.test(List.of())) {
            List<Annotation> seeing = fewest(all, sees);
            mend = proves(seeing) ? new Mend(fewest(List.of(), seeing, this::proves), true) : mend;
        }
        return mend == null || mend.annotations.size() > MOST_SUGGESTED ? null : mend;
    }

    private @Nullable Support shares(Program annotated) {
        return ShareSolver.solve(ShareRules.of(annotated, budget), budget);
    }

    private boolean proves(List<Annotation> annotations) {
        Program annotated = annotated(annotations);
        Support support = shares(annotated);
        return support != null
                && Race.first(new Portfolio(annotated, support, question, budget).round(0), budget)
                        instanceof Outcome.Typed;
    }

    private Program annotated(List<Annotation> annotations) {
        IdentityHashMap<Mark, List<Alias>> at = new IdentityHashMap<>();
        annotations.forEach(
                each -> at.computeIfAbsent(each.after, key -> new ArrayList<>()).add(each.alias));
        return program.inserting(mark -> at.getOrDefault(mark, List.of()));
    }

    /** A part from which none can be left out need not be the smallest, so this tries from both ends. */
    private static List<Annotation> fewest(List<Annotation> all, Predicate<List<Annotation>> enough) {
        List<Annotation> early = fewest(List.of(), all, enough);
        List<Annotation> backwards = new ArrayList<>(all);
        Collections.reverse(backwards);
        List<Annotation> late = early.size() == 1 ? early : fewest(List.of(), backwards, enough);
        return late.size() < early.size() ? late : early;
    }

    /** A least part of the open ones that is enough beside those taken. All of them are enough, and none is not. */
    private static List<Annotation> fewest(
            List<Annotation> taken, List<Annotation> open, Predicate<List<Annotation>> enough) {
        if (open.size() == 1) {
            return open;
        }
        List<Annotation> early = open.subList(0, open.size() / 2);
        List<Annotation> late = open.subList(open.size() / 2, open.size());
        if (enough.test(joined(taken, early))) {
            return fewest(taken, early, enough);
        }
        List<Annotation> ofLate = fewest(joined(taken, early), late, enough);
        List<Annotation> so = joined(taken, ofLate);
        return enough.test(so) ? ofLate : joined(fewest(so, early, enough), ofLate);
    }

    /** Annotations at one point keep their order, on which their effect depends. */
    private static List<Annotation> joined(List<Annotation> first, List<Annotation> second) {
        return Stream.concat(first.stream(), second.stream())
                .sorted(Comparator.comparingInt(
                                (Annotation each) -> -each.alias.variable().number())
                        .thenComparing(each -> each.alias.route().text()))
                .toList();
    }

    /** Inner variables first, so that a share can go all the way back at one point. */
    private static Comparator<Alias> order() {
        return Comparator.comparingInt((Alias each) -> -each.variable().number())
                .thenComparingInt(each -> each.route().steps().size())
                .thenComparingInt(each -> -each.route().root().number());
    }

    private List<Annotation> candidates() {
        IdentityHashMap<Mark, List<Alias>> standing = new IdentityHashMap<>();
        Set<Alias> witnessed = Collections.newSetFromMap(new IdentityHashMap<>());
        Interpreter.Observer observer = new Interpreter.Observer() {
            @Override
            public void before(Instruction instruction, Frame frame, int calls) {
                if (instruction instanceof Mark mark) {
                    standing.computeIfAbsent(mark, Mends.this::conceivable).removeIf(alias -> {
                        Value value = frame.get(alias.variable());
                        if (!(value instanceof Value.Nil)) {
                            witnessed.add(alias);
                        }
                        return !value.equals(frame.follow(alias.route()));
                    });
                }
            }
        };
        new Sampling(program, budget).find(RUN_STEPS, observer, run -> false);
        List<Annotation> annotations = new ArrayList<>();
        for (Mark mark : program.all(Mark.class)) {
            // A long route is a chain of short ones, so the shortest of each variable will do.
            Map<Variable, Integer> taken = new HashMap<>();
            standing.getOrDefault(mark, List.of()).stream()
                    .filter(alias ->
                            witnessed.contains(alias) && taken.merge(alias.variable(), 1, Integer::sum) <= ROUTES_EACH)
                    .forEach(alias -> annotations.add(new Annotation(mark, alias)));
        }
        return annotations.subList(0, Math.min(annotations.size(), MOST_CANDIDATES));
    }

    private List<Alias> conceivable(Mark mark) {
        List<Variable> visible = mark.scope().visible(MOST_VARIABLES);
        List<Alias> aliases = new ArrayList<>();
        for (Variable variable : visible) {
            for (Variable root : variable.type().isAddress() ? visible : List.<Variable>of()) {
                if (!root.equals(variable)) {
                    routes(mark, variable, Route.of(root), root.type(), aliases);
                }
            }
        }
        aliases.sort(order());
        return aliases;
    }

    private void routes(Mark mark, Variable variable, Route route, Type type, List<Alias> aliases) {
        budget.poll();
        boolean mirrored = route.steps().isEmpty() && route.root().number() > variable.number();
        if (type.equals(variable.type()) && !mirrored) {
            aliases.add(new Alias(mark.span(), variable, route));
        }
        for (int i = 0;
                route.steps().size() < LONGEST_ROUTE
                        && i < Math.min(MOST_VARIABLES, type.parts().size());
                i++) {
            int step = type.kind() == Type.Kind.REF ? Route.DEREF : i;
            routes(mark, variable, route.then(step), type.after(step), aliases);
        }
    }
}
