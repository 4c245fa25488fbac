package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import sepl.smt.Expr;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Family;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.verify.Equations.Head;

/**
 * What the prover knows of recursive equations: how to unfold them while fuel lasts, and
 * their frame lemmas. It is told nothing of a definition whose own obligations are not proved.
 */
final class Axioms implements Execution.Theory {
    private static final Expr FUEL_SORT = Expr.symbol("Fuel");

    final List<Expr> script = new ArrayList<>();
    private final Meaning meaning;
    private final World world;
    private final Encoder encoder;
    private final Equations equations;
    private final Knowledge knowledge;
    private final Script.Strategy strategy;

    Axioms(
            Meaning meaning,
            World world,
            Encoder encoder,
            Equations equations,
            Knowledge knowledge,
            Script.Strategy strategy) {
        this.strategy = strategy;
        this.meaning = meaning;
        this.world = world;
        this.encoder = encoder;
        this.equations = equations;
        this.knowledge = knowledge;
        List<Head> heads = equations.families().stream()
                .flatMap(family -> family.members().stream())
                .flatMap(member -> equations.heads(member).stream())
                .toList();
        script.add(
                Expr.symbol(
                        "(declare-sort Fuel 0) (declare-const none Fuel) (declare-const fuel Fuel) (declare-fun more (Fuel) Fuel)"));
        heads.forEach(this::declare);
        heads.forEach(this::unfolding);
    }

    private void declare(Head head) {
        List<Expr> bindings = new ArrayList<>();
        Equations.bind("k", FUEL_SORT, bindings);
        equations.general(head, bindings);
        declare(encoder.symbol(head.recursion(), head.field()), bindings, head.sort());
    }

    private void declare(String symbol, List<Expr> bindings, Expr sort) {
        script.add(Expr.apply(
                "declare-fun",
                Expr.symbol(symbol),
                Expr.list(bindings.stream()
                        .map(binding -> binding.arguments().get(0))
                        .toList()),
                sort));
    }

    private void unfolding(Head head) {
        List<Expr> bindings = new ArrayList<>();
        Expr fuel = Equations.bind("k", FUEL_SORT, bindings);
        Scene scene = equations.general(head, bindings);
        Encoder lower = encoder.at(fuel, recursion -> true);
        Expr call = head.call(encoder.at(AllHeaps.more(fuel), recursion -> true), scene);
        Expr fact = Expr.equal(call, head.call(lower, scene));
        if (knowledge.isSound(head.recursion().source())) {
            fact = Expr.and(
                    fact,
                    Expr.implies(
                            lower.formula(head.recursion().domain(), scene),
                            Expr.equal(call, head.body(lower, scene))));
        }
        script.addAll(world.definitions());
        script.add(World.assertion(AllHeaps.forall(bindings, fact, List.of(call))));
    }

    /** Values mention only objects that exist, and functions meet their postconditions. */
    @Override
    public Expr about(Scene heap, Predicate<Field> changed) {
        List<Expr> facts = new ArrayList<>();
        for (Family family : equations.families()) {
            for (Recursion member : family.members()) {
                List<Field> fields = meaning.summaries().dependencies(member);
                boolean promises = member.kind() == Recursion.Kind.FUNCTION
                        && !family.source().contract().ensures().clauses().isEmpty();
                if (promises || fields.isEmpty() || fields.stream().anyMatch(changed)) {
                    facts.add(about(member, heap, promises && knowledge.isSound(family.source())));
                }
            }
        }
        return Expr.and(facts);
    }

    private Expr about(Recursion member, Scene heap, boolean promises) {
        List<Expr> bindings = new ArrayList<>();
        Scene scene = Equations.withParameters(member, heap, bindings);
        Encoder plain = encoder.at(AllHeaps.NO_FUEL, recursion -> true);
        List<Expr> conditions = new ArrayList<>(List.of(plain.formula(member.domain(), scene)));
        member.parameters()
                .forEach(parameter ->
                        conditions.add(plain.exists(parameter.type(), plain.value(parameter, scene), scene)));
        Expr promise = promises
                ? plain.formula(Definitions.promise(member.source(), member.call(), meaning), scene)
                : Expr.TRUE;
        List<Expr> facts = new ArrayList<>();
        for (Head head : equations.heads(member)) {
            Expr call = head.call(plain, scene);
            Expr closed = head.field() == null || head.object() == null
                    ? plain.exists(member.type(), call, scene)
                    : Expr.implies(call, scene.has(head.field().owner(), head.object()));
            Expr fact = Expr.implies(Expr.and(conditions), Expr.and(closed, promise));
            if (!fact.is("true")) {
                facts.add(AllHeaps.forall(
                        Stream.concat(bindings.stream(), Equations.objectBinding(head).stream())
                                .toList(),
                        fact,
                        List.of(call)));
            }
        }
        return Expr.and(facts);
    }

    /** The frame lemmas: where nothing that it reads has changed, neither has its truth, footprint or value. */
    @Override
    public Expr between(Scene before, Scene after) {
        List<Expr> facts = new ArrayList<>();
        for (Family family : equations.families()) {
            Term reads = new ReadEffects(meaning).declared(family.source());
            if (knowledge.isFramed(family.source()) && !Terms.any(reads, Terms::rangesOverHeap)) {
                family.members().forEach(member -> facts.add(frame(family, member, reads, before, after)));
            }
        }
        return Expr.and(facts);
    }

    private Expr frame(Family family, Recursion member, Term reads, Scene before, Scene after) {
        List<Field> changed = meaning.summaries().dependencies(member).stream()
                .filter(field -> !before.array(field).equals(after.array(field)))
                .toList();
        if (changed.isEmpty()) {
            return Expr.TRUE;
        }
        List<Expr> bindings = new ArrayList<>();
        Expr fuel = Equations.bind("k", FUEL_SORT, bindings);
        Encoder same = encoder.at(fuel, recursion -> true);
        Scene old = Equations.withParameters(member, before, bindings);
        Scene now = Equations.withParameters(member, after, new ArrayList<>());
        Region region = same.region(reads, old);
        List<Expr> conditions =
                new ArrayList<>(List.of(same.formula(Terms.and(family.condition(), Definedness.of(reads)), old)));
        if (member.kind() == Recursion.Kind.FUNCTION) {
            conditions.add(same.formula(family.condition(), now));
        }
        changed.forEach(field -> conditions.add(same.everyIn(
                region, field, object -> Expr.equal(before.read(field, object), after.read(field, object)))));
        Expr untouched = new Expr(
                world.fresh("untouched").head(),
                bindings.stream().map(binding -> Expr.symbol(binding.head())).toList());
        declare(untouched.head(), bindings, Expr.BOOL);
        List<Expr> facts = new ArrayList<>(
                List.of(AllHeaps.forall(bindings, Expr.implies(Expr.and(conditions), untouched), List.of(untouched))));
        for (Head head : equations.heads(member)) {
            Expr was = head.call(same, old);
            Expr is = head.call(same, now);
            facts.add(AllHeaps.forall(
                    Stream.concat(bindings.stream(), Equations.objectBinding(head).stream())
                            .toList(),
                    Expr.implies(untouched, Expr.equal(was, is)),
                    strategy == Script.Strategy.FRAMING ? List.of(is) : List.of(is, was)));
        }
        return Expr.and(facts);
    }
}
