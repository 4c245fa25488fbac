package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.ownership.horn.Relation.Role;
import sepl.ownership.horn.Relation.Slot;
import sepl.ownership.syntax.Linear;
import sepl.ownership.syntax.Operator;
import sepl.smt.Expr;

/**
 * A guess at one refinement, which grows to hold each point that it is shown. It has a {@link Hull} for each calling
 * context, each set of pointers that are not null, each side of a test, and each side of each integer that
 * an index may lie on. Where it has keys, it has all these for each of their values.
 */
final class Guess {
    private static final int MOST_SLOTS = 60;
    private static final int MOST_SPLITS = 6;
    private static final int MOST_ROWS = 48;

    private record Case(Expr guard, Predicate<Function<Expr, BigInteger>> applies, Hull hull) {}

    private final Relation relation;
    private final List<Expr> parameters;
    private final Hull.Forms forms;
    private final List<Split> splits;
    private final List<Expr> keys;
    private final Map<Expr, List<Case>> contexts = new LinkedHashMap<>();
    private List<Expr> conjuncts;

    Guess(Relation relation, Hull.Forms forms, List<Split> splits, List<Expr> keys) {
        this.keys = keys;
        this.splits = splits;
        this.relation = relation;
        this.parameters = relation.parameters();
        this.forms = forms;
        this.conjuncts = parameters.size() > MOST_SLOTS ? List.of() : build();
    }

    List<Expr> parameters() {
        return parameters;
    }

    List<Expr> conjuncts() {
        return conjuncts;
    }

    /** Whether its keys have had more values than a table should. */
    boolean isOverfull() {
        return !keys.isEmpty() && contexts.size() > MOST_ROWS;
    }

    private List<Expr> where(Predicate<Slot> test) {
        return IntStream.range(0, parameters.size())
                .filter(i -> test.test(relation.slots().get(i)))
                .mapToObj(parameters::get)
                .toList();
    }

    void add(Function<Expr, BigInteger> point) {
        Expr context = Expr.and(Stream.concat(where(slot -> slot.role() == Role.CONTEXT).stream(), keys.stream())
                .map(label -> Expr.equal(label, Expr.number(point.apply(label))))
                .toList());
        for (Case each : contexts.computeIfAbsent(context, key -> cases())) {
            if (each.applies.test(point)) {
                each.hull.add(point);
            }
        }
        conjuncts = build();
    }

    private List<Expr> build() {
        Expr present = Expr.and(where(slot -> slot.role() == Role.PRESENT));
        List<Expr> all = new ArrayList<>(List.of(Expr.implies(present, Expr.or(List.copyOf(contexts.keySet())))));
        contexts.forEach((context, cases) -> cases.forEach(each -> each.hull
                .conjuncts()
                .forEach(fact -> all.add(Expr.implies(Expr.and(present, context, each.guard), fact)))));
        all.removeIf(fact -> fact.is("true"));
        return all;
    }

    private List<Case> cases() {
        boolean deep = relation.slots().stream().anyMatch(Slot::own);
        Predicate<Slot> data = slot -> slot.role() == Role.INTEGER || slot.role() == Role.NULL;
        List<Case> cases = new ArrayList<>();
        Set<List<Integer>> levels = new LinkedHashSet<>(List.of(List.of()));
        relation.slots().forEach(slot -> levels.add(slot.under()));
        List<Integer> all = levels.stream().flatMap(List::stream).distinct().toList();
        levels.add(all);
        for (List<Integer> level : levels) {
            List<Expr> flags = level.stream().map(parameters::get).toList();
            List<Expr> variables = where(data.and(slot -> level.containsAll(slot.under())));
            List<Expr> focus = where(data.and(
                    slot -> deep ? slot.own() : level.isEmpty() || !slot.under().isEmpty()));
            cases.add(new Case(noneOf(flags), point -> areClear(flags, point), new Hull(variables, focus, forms)));
        }
        List<Expr> integers = where(slot -> slot.role() == Role.INTEGER);
        if (relation.kind() == Relation.Kind.ELEMENT) {
            Linear index = Linear.of(integers.get(integers.size() - 2));
            List<Expr> element = List.of(integers.get(integers.size() - 1));
            for (Expr limit : integers.subList(0, Math.min(MOST_SPLITS, integers.size() - 2))) {
                for (Operator side : forms.sides()) {
                    split(new Split(index.minus(Linear.of(limit)), side), List.of(), integers, element, cases);
                }
            }
        }
        List<Expr> flags = all.stream().map(parameters::get).toList();
        splits.forEach(split -> split(split, flags, integers, integers, cases));
        return cases;
    }

    private void split(Split split, List<Expr> flags, List<Expr> variables, List<Expr> focus, List<Case> cases) {
        for (boolean side : new boolean[] {true, false}) {
            cases.add(new Case(
                    Expr.and(noneOf(flags), side ? split.formula() : Expr.not(split.formula())),
                    point -> areClear(flags, point) && split.holds(point) == side,
                    new Hull(variables, focus, forms)));
        }
    }

    private static Expr noneOf(List<Expr> flags) {
        return Expr.and(flags.stream().map(Expr::not).toList());
    }

    private static boolean areClear(List<Expr> flags, Function<Expr, BigInteger> point) {
        return flags.stream().allMatch(flag -> point.apply(flag).signum() == 0);
    }
}
