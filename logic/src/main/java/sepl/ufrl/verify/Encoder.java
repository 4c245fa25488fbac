package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.ufrl.meaning.Comprehensions;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Footprints;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Comprehension;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Range;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;
import sepl.ufrl.syntax.Var;

/** Writes core terms for the solver. A term without a value gets any; an atom asks that its parts have values. */
final class Encoder {
    private final Meaning meaning;
    private final World world;
    private final Map<Recursion, Integer> numbers;
    private final Function<Recursion, Optional<Expr>> depths;

    Encoder(Meaning meaning, World world) {
        this(meaning, world, new HashMap<>(), recursion -> Optional.empty());
    }

    private Encoder(
            Meaning meaning, World world, Map<Recursion, Integer> numbers, Function<Recursion, Optional<Expr>> depths) {
        this.meaning = meaning;
        this.world = world;
        this.numbers = numbers;
        this.depths = depths;
    }

    /** The same, with this depth for the calls of some equations. */
    Encoder at(Expr depth, Predicate<Recursion> which) {
        return new Encoder(
                meaning, world, numbers, recursion -> which.test(recursion) ? Optional.of(depth) : Optional.empty());
    }

    /** An equation whose value is a region has a symbol for each field. */
    String symbol(Recursion recursion, @Nullable Field field) {
        return "eq." + numbers.computeIfAbsent(recursion, key -> numbers.size())
                + (field == null ? "" : "." + field.owner().number() + "." + field.index());
    }

    Expr formula(Term term, Scene scene) {
        meaning.budget().poll();
        if (term.is(Op.EVALUATED)) {
            return Expr.TRUE;
        }
        if (term instanceof Var || term instanceof Old) {
            return term instanceof Old old
                    ? formula(old.body(), scene.under(old.label()))
                    : requireNonNull(scene.values().get(term));
        }
        if (term instanceof Quantified quantified) {
            return quantified.binder() == Binder.FORALL
                    ? every(quantified, scene, inner -> formula(quantified.body(), inner))
                    : Expr.not(every(quantified, scene, inner -> Expr.not(formula(quantified.body(), inner))));
        }
        if (term instanceof Apply apply && (apply.op().isConnective() || term.is(Op.IF))) {
            List<Expr> parts =
                    term.parts().stream().map(part -> formula(part, scene)).toList();
            return switch (apply.op()) {
                case AND -> Expr.and(parts);
                case OR -> Expr.or(parts);
                case NOT -> Expr.not(parts.get(0));
                case IMPLIES -> Expr.implies(parts.get(0), parts.get(1));
                case IFF ->
                    Expr.and(Expr.implies(parts.get(0), parts.get(1)), Expr.implies(parts.get(1), parts.get(0)));
                default -> Expr.and(Expr.implies(parts.get(0), parts.get(1)), Expr.or(parts.get(0), parts.get(2)));
            };
        }
        return Expr.and(defined(term.parts(), scene), atom(term, scene));
    }

    private Expr defined(List<Term> terms, Scene scene) {
        Term condition = Definedness.of(terms);
        return condition.is(Op.TRUE) ? Expr.TRUE : formula(condition, scene);
    }

    private Expr atom(Term term, Scene scene) {
        if (term instanceof PointsTo || term instanceof Read) {
            Expr object = value(term.part(0), scene);
            return Expr.and(nonNull(object), term instanceof Read read ? scene.read(read.field(), object) : Expr.TRUE);
        }
        if (term instanceof Recur recur) {
            return call(recur, null, null, scene);
        }
        return switch (((Apply) term).op()) {
            case TRUE -> Expr.TRUE;
            case FALSE, OPEN -> Expr.FALSE;
            case EQUAL -> equal(term.part(0), term.part(1), scene);
            case UNEQUAL -> Expr.not(equal(term.part(0), term.part(1), scene));
            case SUBSET -> isEmpty(region(term.part(0), scene).minus(region(term.part(1), scene)));
            case DISJOINT -> isEmpty(region(term.part(0), scene).intersection(region(term.part(1), scene)));
            case ALLOCATED ->
                term.part(0).type() == Type.Basic.REGION
                        ? isEmpty(region(term.part(0), scene).minus(alloc(scene)))
                        : exists(term.part(0).type(), value(term.part(0), scene), scene);
            case MEMBER ->
                Expr.apply(family(term.part(1)) + "has", value(term.part(1), scene), value(term.part(0), scene));
            case LESS -> apply("<", term, scene);
            case AT_MOST -> apply("<=", term, scene);
            case GREATER -> apply(">", term, scene);
            default -> apply(">=", term, scene);
        };
    }

    static Expr nonNull(Expr object) {
        return Expr.not(World.same(object, World.NULL));
    }

    private static String family(Term collection) {
        return collection.type() instanceof MapOf ? "mp." : "sq.";
    }

    private Expr equal(Term left, Term right, Scene scene) {
        if (left.type() == Type.Basic.REGION) {
            return equal(region(left, scene), region(right, scene));
        }
        Expr one = value(left, scene);
        Expr other = value(right, scene);
        return left.type() instanceof SeqOf || left.type() instanceof MapOf
                ? Expr.apply(family(left) + "equal", one, other)
                : World.same(one, other);
    }

    Expr equal(Region one, Region other) {
        return Expr.and(isEmpty(one.minus(other)), isEmpty(other.minus(one)));
    }

    private Expr isEmpty(Region region) {
        return Expr.and(meaning.program().fields().stream()
                .map(field -> everyIn(region, field, object -> Expr.FALSE))
                .toList());
    }

    /** The claim holds of each object whose location with this field is in the region. */
    Expr everyIn(Region region, Field field, UnaryOperator<Expr> claim) {
        UnaryOperator<Expr> guarded = object -> {
            meaning.budget().poll();
            return Expr.implies(region.has(field, object), claim.apply(object));
        };
        List<Expr> candidates = region.candidates(field);
        return candidates == null
                ? world.everyObject(field.owner(), guarded)
                : Expr.and(candidates.stream().map(guarded).toList());
    }

    private Expr every(Quantified quantified, Scene scene, Function<Scene, Expr> claim) {
        Var variable = quantified.variable();
        if (variable.type() instanceof ClassType type) {
            Expr ofNull =
                    quantified.binder() == Binder.FORALL ? Expr.TRUE : claim.apply(scene.with(variable, World.NULL));
            return Expr.and(
                    ofNull,
                    world.everyObject(
                            type,
                            object ->
                                    Expr.implies(scene.has(type, object), claim.apply(scene.with(variable, object)))));
        }
        if (variable.type() == Type.Basic.BOOL) {
            return Expr.and(
                    claim.apply(scene.with(variable, Expr.TRUE)), claim.apply(scene.with(variable, Expr.FALSE)));
        }
        Range range = Range.of(quantified);
        return world.every(
                World.sort(variable.type()),
                range == null ? null : () -> candidates(range, scene),
                value -> Expr.implies(exists(variable.type(), value, scene), claim.apply(scene.with(variable, value))));
    }

    private List<Expr> candidates(Range range, Scene scene) {
        Term collection = range.collection();
        if (collection != null) {
            Expr whole = value(collection, scene);
            return elements(collection.type() instanceof MapOf ? Expr.apply("mp.keys", whole) : whole);
        }
        Expr low = value(requireNonNull(range.low()), scene);
        return indices().stream().map(offset -> Expr.apply("+", low, offset)).toList();
    }

    private List<Expr> indices() {
        return IntStream.rangeClosed(0, world.capacity()).mapToObj(Expr::number).toList();
    }

    private List<Expr> elements(Expr sequence) {
        return indices().stream()
                .map(index -> Expr.apply("sq.at", sequence, index))
                .toList();
    }

    /** Every object that the value mentions exists. */
    Expr exists(Type type, Expr value, Scene scene) {
        if (!type.holdsObjects()) {
            return Expr.TRUE;
        }
        if (type instanceof ClassType objects) {
            return Expr.or(
                    World.same(value, World.NULL), Expr.and(scene.has(objects, value), world.limits(type, value)));
        }
        if (type instanceof SeqOf seq) {
            return world.every(
                    Expr.INT,
                    this::indices,
                    index -> Expr.implies(
                            Expr.and(
                                    Expr.apply("<=", Expr.number(0), index),
                                    Expr.apply("<", index, Expr.apply("sq.size", value))),
                            exists(seq.element(), Expr.apply("sq.at", value, index), scene)));
        }
        if (type instanceof MapOf map) {
            return world.every(
                    Expr.INT,
                    () -> elements(Expr.apply("mp.keys", value)),
                    key -> Expr.implies(
                            Expr.apply("mp.has", value, key),
                            Expr.and(
                                    exists(map.key(), key, scene),
                                    exists(map.value(), Expr.apply("mp.at", value, key), scene))));
        }
        return isEmpty(stored(value).minus(alloc(scene)));
    }

    /** Of any type but regions. */
    Expr value(Term term, Scene scene) {
        meaning.budget().poll();
        if (term.isAssertion()) {
            return formula(term, scene);
        }
        if (term instanceof Apply apply) {
            return operation(apply, scene);
        }
        if (term instanceof Read read) {
            return scene.read(read.field(), value(read.object(), scene));
        }
        if (term instanceof Old old) {
            return value(old.body(), scene.under(old.label()));
        }
        Comprehension map = Comprehension.of(term);
        if (map != null) {
            return comprehension(map, scene);
        }
        return term instanceof Numeral numeral
                ? Expr.number(numeral.value())
                : term instanceof Recur recur
                        ? call(recur, null, null, scene)
                        : requireNonNull(scene.values().get(term));
    }

    /** What the comprehension takes from the scene becomes its parameters, since a binder around it may hold them. */
    private Expr comprehension(Comprehension map, Scene scene) {
        Range range = Range.of(map.term());
        if (range == null) {
            // Only a guard that has become false loses its range.
            return Expr.symbol("mp.empty");
        }
        List<Expr> bindings = new ArrayList<>();
        List<Expr> arguments = new ArrayList<>();
        Scene general = scene.copy();
        for (Var variable : Terms.free(map.term())) {
            if (variable.type() != Type.Basic.REGION) {
                arguments.add(value(variable, scene));
                general.values()
                        .put(variable, Equations.bind("c" + bindings.size(), World.sort(variable.type()), bindings));
            }
        }
        Set<Field> read = new LinkedHashSet<>();
        meaning.summaries().through(List.of(map.term()), part -> {
            if (part instanceof Read field) {
                read.add(field.field());
            }
        });
        for (Field field : read) {
            arguments.add(scene.array(field));
            general.fields()
                    .put(
                            field,
                            Equations.bind("c" + bindings.size(), World.arrayOf(World.sort(field.type())), bindings));
        }
        Term size = Comprehensions.size(map);
        Encoder usual = new Encoder(meaning, world, numbers, recursion -> Optional.empty());
        return new Expr(
                world.map(
                        bindings,
                        () -> usual.candidates(range, general),
                        key -> usual.formula(map.guard(), general.with(map.key(), key)),
                        key -> usual.value(map.value(), general.with(map.key(), key)),
                        size == null ? null : usual.value(size, general)),
                arguments);
    }

    private Expr operation(Apply term, Scene scene) {
        return switch (term.op()) {
            case NULL -> World.NULL;
            case UNDEFINED, OPEN -> value(Terms.initial(term.type()), scene);
            case IF ->
                term.part(2).is(Op.UNDEFINED)
                        ? value(term.part(1), scene)
                        : World.choose(
                                formula(term.part(0), scene), value(term.part(1), scene), value(term.part(2), scene));
            case PLUS -> apply("+", term, scene);
            case MINUS, NEGATE -> apply("-", term, scene);
            case TIMES -> apply("*", term, scene);
            case DIVIDE -> apply("div", term, scene);
            case REMAINDER -> apply("mod", term, scene);
            case SEQUENCE ->
                term.parts().stream()
                        .map(part -> Expr.apply("sq.one", value(part, scene)))
                        .reduce((left, right) -> Expr.apply("sq.concat", left, right))
                        .orElse(Expr.symbol("sq.empty"));
            case EMPTY_MAP -> Expr.symbol("mp.empty");
            case INDEX -> apply(family(term.part(0)) + "at", term, scene);
            default -> apply(family(term.part(0)) + term.op().name().toLowerCase(Locale.ROOT), term, scene);
        };
    }

    private Expr apply(String head, Term term, Scene scene) {
        return new Expr(
                head, term.parts().stream().map(part -> value(part, scene)).toList());
    }

    Expr call(Recur call, @Nullable Field field, @Nullable Expr object, Scene scene) {
        List<Expr> arguments = new ArrayList<>();
        meaning.summaries().dependencies(call.recursion()).forEach(read -> arguments.add(scene.array(read)));
        call.parts().forEach(part -> arguments.add(value(part, scene)));
        if (object != null) {
            arguments.add(object);
        }
        return world.apply(
                symbol(call.recursion(), field), depths.apply(call.recursion()).orElse(null), arguments);
    }

    /** The region that a field or a variable holds. */
    static Region stored(Expr value) {
        return Region.of(
                (field, object) -> Expr.apply(
                        "reg.has", value, Expr.number(field.owner().number()), Expr.number(field.index()), object),
                field -> null);
    }

    private static Region alloc(Scene scene) {
        return Region.of((field, object) -> scene.has(field.owner(), object), field -> null);
    }

    /** The result looks at the scene when it is used, so that must not change. */
    Region region(Term term, Scene scene) {
        meaning.budget().poll();
        if (term instanceof Cells cells) {
            Expr object = value(cells.object(), scene);
            Expr there = Expr.and(defined(cells.parts(), scene), nonNull(object));
            return Region.of(
                    (field, other) -> Expr.and(there, World.same(other, object)),
                    field -> cells.fields().contains(field) ? List.of(object) : List.of());
        }
        if (term instanceof Filter filter) {
            Region whole = region(filter.region(), scene);
            return Region.of(
                    whole::has, field -> filter.fields().contains(field) ? whole.candidates(field) : List.of());
        }
        if (term instanceof Recur || term instanceof Quantified) {
            Set<Field> covered = meaning.summaries().covers(term);
            Region.Candidates candidates = field -> covered.contains(field) ? null : List.of();
            return term instanceof Recur recur
                    ? Region.of((field, object) -> call(recur, field, object, scene), candidates)
                            .when(defined(recur.parts(), scene))
                    : Region.of((field, object) -> inUnion((Quantified) term, field, object, scene), candidates);
        }
        if (term instanceof Old old) {
            return region(old.body(), scene.under(old.label()));
        }
        if (!(term instanceof Apply apply)) {
            return term instanceof Read
                    ? stored(value(term, scene))
                    : requireNonNull(scene.regions().get(term));
        }
        return switch (apply.op()) {
            case ALLOC -> alloc(scene);
            case UNION ->
                Region.union(
                        term.parts().stream().map(part -> region(part, scene)).toList());
            case DIFFERENCE -> region(term.part(0), scene).minus(region(term.part(1), scene));
            case INTERSECTION -> region(term.part(0), scene).intersection(region(term.part(1), scene));
            case IF -> {
                Expr condition = formula(term.part(0), scene);
                yield Region.union(List.of(
                        region(term.part(1), scene).when(condition),
                        region(term.part(2), scene).when(Expr.not(condition))));
            }
            default -> Region.EMPTY;
        };
    }

    /** If the body has only locations of the bound object itself, no quantifier is needed. */
    private Expr inUnion(Quantified union, Field field, Expr object, Scene scene) {
        Function<Scene, Expr> inside = inner -> Expr.and(
                defined(union.parts(), inner), region(union.body(), inner).has(field, object));
        Scene itself = scene.with(union.variable(), object);
        if (union.variable().type() == field.owner() && Footprints.isOwn(union.body(), union.variable())) {
            return Expr.and(scene.has(field.owner(), object), inside.apply(itself));
        }
        return Expr.not(every(union, scene, inner -> Expr.not(inside.apply(inner))));
    }
}
