package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Type;

/** Heaps of any size. Quantifiers get patterns, and are instantiated only where a pattern matches. */
final class AllHeaps implements World {
    /** How often a call in an obligation can be unfolded. Each question gives it a value. */
    static final Expr FUEL = Expr.symbol("fuel");

    static final Expr NO_FUEL = Expr.symbol("none");

    private static final Set<String> MATCHED = Set.of("select", "sq.at", "sq.has", "mp.has", "mp.at", "reg.has");
    private static final Set<String> UNMATCHABLE =
            Set.of("ite", "and", "or", "not", "=", "<", "<=", ">", ">=", "forall", "true", "false");

    private final Script.Strategy strategy;
    private final List<Expr> definitions = new ArrayList<>();

    /** So that a comprehension that is written twice is one function. */
    private final Map<List<Expr>, String> maps = new HashMap<>();

    private int names;

    AllHeaps(Script.Strategy strategy) {
        this.strategy = strategy;
    }

    static Expr more(Expr fuel) {
        return Expr.apply("more", fuel);
    }

    @Override
    public Expr theory(String name) {
        Expr theory = World.resource(name + ".smt2");
        if (strategy == Script.Strategy.FRAMING && name.equals("sequences")) {
            return Expr.symbol(theory.head() + World.resource("appends.smt2").head());
        }
        return theory;
    }

    @Override
    public Expr everyObject(ClassType type, UnaryOperator<Expr> claim) {
        return every(Expr.INT, null, claim);
    }

    @Override
    public Expr every(Expr sort, @Nullable Supplier<List<Expr>> candidates, UnaryOperator<Expr> claim) {
        Expr variable = fresh("x");
        Expr body = claim.apply(variable);
        if (body.isTruth()) {
            return body;
        }
        Set<Expr> uses = new LinkedHashSet<>();
        collect(body, variable, Set.of(), uses);
        List<Expr> direct = uses.stream()
                .filter(use -> use.arguments().contains(variable) && isMatchable(use))
                .toList();
        List<Expr> specific = direct.stream()
                .filter(use -> !use.arguments().get(0).head().startsWith("exists"))
                .toList();
        List<Expr> safe = specific.stream()
                .filter(use -> uses.stream().noneMatch(other -> feeds(other, use, variable)))
                .toList();
        return forall(
                List.of(Expr.apply(variable.head(), sort)),
                body,
                !safe.isEmpty() ? safe : !specific.isEmpty() ? specific : direct);
    }

    static Expr forall(List<Expr> bindings, Expr body, List<Expr> patterns) {
        List<Expr> annotated = new ArrayList<>(List.of(body));
        patterns.forEach(pattern -> annotated.addAll(List.of(Expr.symbol(":pattern"), Expr.list(List.of(pattern)))));
        return bindings.isEmpty()
                ? body
                : Expr.apply("forall", Expr.list(bindings), patterns.isEmpty() ? body : new Expr("!", annotated));
    }

    /** The applications that mention the variable and no inner one. Any amount of fuel should match them. */
    private static void collect(Expr expr, Expr variable, Set<Expr> inner, Set<Expr> uses) {
        if (expr.head().equals("forall")) {
            Set<Expr> more = new HashSet<>(inner);
            expr.arguments().get(0).arguments().forEach(binding -> more.add(Expr.symbol(binding.head())));
            collect(expr.arguments().get(1), variable, more, uses);
            return;
        }
        if ((MATCHED.contains(expr.head()) || isEquation(expr))
                && expr.contains(variable::equals)
                && !expr.contains(inner::contains)) {
            uses.add(withoutFuel(expr));
        }
        (expr.head().equals("!") ? expr.arguments().subList(0, 1) : expr.arguments())
                .forEach(argument -> collect(argument, variable, inner, uses));
    }

    private static boolean isEquation(Expr expr) {
        return expr.head().startsWith("eq.");
    }

    private static Expr withoutFuel(Expr expr) {
        List<Expr> arguments = new ArrayList<>(
                expr.arguments().stream().map(AllHeaps::withoutFuel).toList());
        if (isEquation(expr) && arguments.get(0).equals(FUEL)) {
            arguments.set(0, NO_FUEL);
        }
        return new Expr(expr.head(), arguments);
    }

    private static boolean isMatchable(Expr use) {
        return !use.contains(part -> UNMATCHABLE.contains(part.head()));
    }

    /** Whether each instance would make a new term for the pattern to match, without end. */
    private static boolean feeds(Expr use, Expr pattern, Expr variable) {
        if (use.equals(pattern) || !use.head().equals(pattern.head())) {
            return false;
        }
        return IntStream.range(0, use.arguments().size())
                .allMatch(i -> pattern.arguments().get(i).equals(variable)
                        || pattern.arguments().get(i).equals(use.arguments().get(i)));
    }

    @Override
    public int capacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Expr limits(Type type, Expr value) {
        return Expr.TRUE;
    }

    @Override
    public Expr apply(String symbol, @Nullable Expr depth, List<Expr> arguments) {
        List<Expr> all = new ArrayList<>(List.of(depth == null ? FUEL : depth));
        all.addAll(arguments);
        return new Expr(symbol, all);
    }

    @Override
    public Expr fresh(String prefix) {
        return Expr.symbol(prefix + "." + ++names);
    }

    @Override
    public String map(
            List<Expr> parameters,
            Supplier<List<Expr>> candidates,
            UnaryOperator<Expr> guard,
            UnaryOperator<Expr> value,
            @Nullable Expr size) {
        List<Expr> bindings = new ArrayList<>(parameters);
        Expr key = Equations.bind("key", Expr.INT, bindings);
        Expr passes = guard.apply(key);
        Expr entry = value.apply(key);
        return maps.computeIfAbsent(List.of(Expr.list(bindings), passes, entry), unseen -> {
            Expr name = fresh("map");
            Expr sorts = Expr.list(parameters.stream()
                    .map(parameter -> parameter.arguments().get(0))
                    .toList());
            Expr map = new Expr(
                    name.head(),
                    parameters.stream()
                            .map(parameter -> Expr.symbol(parameter.head()))
                            .toList());
            Expr has = Expr.apply("mp.has", map, key);
            Expr at = Expr.apply("mp.at", map, key);
            definitions.add(Expr.apply("declare-fun", name, sorts, Expr.symbol("Mp")));
            definitions.add(World.assertion(forall(
                    bindings,
                    Expr.and(Expr.equal(has, passes), Expr.implies(has, Expr.equal(at, entry))),
                    List.of(has, at))));
            if (size != null) {
                Expr measured = Expr.apply("mp.size", map);
                definitions.add(World.assertion(forall(parameters, Expr.equal(measured, size), List.of(measured))));
            }
            return name.head();
        });
    }

    @Override
    public List<Expr> definitions() {
        List<Expr> waiting = List.copyOf(definitions);
        definitions.clear();
        return waiting;
    }
}
