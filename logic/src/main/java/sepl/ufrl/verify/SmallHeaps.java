package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/**
 * Heaps with a few objects of each class, and short sequences. Quantifiers are written out and recursion is cut off,
 * so a model is only a candidate until {@link Replay} confirms it.
 */
final class SmallHeaps implements World {
    private final Map<ClassType, Integer> sizes;
    private final int capacity;
    private final int depth;
    private final List<Expr> definitions = new ArrayList<>();
    private int names;

    SmallHeaps(Map<ClassType, Integer> sizes, int capacity, int depth) {
        this.sizes = sizes;
        this.capacity = capacity;
        this.depth = depth;
    }

    int size(ClassType type) {
        return sizes.getOrDefault(type, 0);
    }

    int depth() {
        return depth;
    }

    /** A sequence is its length and as many slots as it can have. */
    @Override
    public Expr theory(String name) {
        StringBuilder at = new StringBuilder("0");
        for (int i = capacity - 1; i >= 0; i--) {
            at.insert(0, "(ite (= i " + i + ") (sq." + i + " s) ").append(')');
        }
        String text = World.resource("small-" + name + ".smt2").head().replace("ELEMENT", at);
        String written = Pattern.compile("\\{([^}]*)}")
                .matcher(text)
                .replaceAll(each -> IntStream.range(0, capacity)
                        .mapToObj(i -> each.group(1).replace("#", Integer.toString(i)))
                        .collect(Collectors.joining(" ")));
        return Expr.symbol(written);
    }

    @Override
    public Expr everyObject(ClassType type, UnaryOperator<Expr> claim) {
        return Expr.and(IntStream.rangeClosed(0, size(type))
                .mapToObj(number -> claim.apply(Expr.number(number)))
                .toList());
    }

    @Override
    public Expr every(Expr sort, @Nullable Supplier<List<Expr>> candidates, UnaryOperator<Expr> claim) {
        if (candidates != null) {
            return Expr.and(candidates.get().stream().map(claim).toList());
        }
        Expr variable = fresh("x");
        return Expr.quantified("forall", List.of(variable), sort, claim.apply(variable));
    }

    @Override
    public int capacity() {
        return capacity;
    }

    @Override
    public Expr limits(Type type, Expr value) {
        if (type instanceof ClassType objects) {
            return Expr.apply("<=", NULL, value, Expr.number(size(objects)));
        }
        if (type instanceof SeqOf) {
            return Expr.apply("<=", Expr.number(0), Expr.apply("sq.size", value), Expr.number(capacity - 1L));
        }
        return type instanceof MapOf ? Expr.apply("mp.ok", value) : Expr.TRUE;
    }

    @Override
    public Expr apply(String symbol, @Nullable Expr level, List<Expr> arguments) {
        return new Expr(symbol + "." + (level == null ? Integer.toString(depth) : level.head()), arguments);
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
        Expr map = Expr.symbol("mp.empty");
        for (Expr key : candidates.get()) {
            map = Expr.apply("mp.put", guard.apply(key), map, key, value.apply(key));
        }
        Expr name = fresh("map");
        definitions.add(Expr.apply("define-fun", name, Expr.list(parameters), Expr.symbol("Mp"), map));
        return name.head();
    }

    @Override
    public List<Expr> definitions() {
        List<Expr> waiting = List.copyOf(definitions);
        definitions.clear();
        return waiting;
    }
}
