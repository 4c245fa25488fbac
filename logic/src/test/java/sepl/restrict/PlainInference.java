package sepl.restrict;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.block.Binder;
import sepl.restrict.syntax.Expr;

/**
 * The repaired Fig. 3 as directly as it can be written: types are trees, {@code let} is an application, and the sets are
 * solved by iteration. It shares no code with the checker. The program must be simply typed.
 */
final class PlainInference implements Expr.Visitor<PlainInference.Typed> {
    /** A type, a location or an effect variable. A pointer has two parts, a function three, and a pair four. */
    private static final class Term {
        Term link;
        List<Term> parts = List.of();
        final Set<Access> effect = new HashSet<>();

        Term find() {
            return link == null ? this : link.find();
        }
    }

    private record Access(Term location, boolean writes) {}

    record Typed(Term type, Supplier<Set<Access>> effect) {}

    private final boolean mod;
    private final Map<Binder, Term> context = new HashMap<>();
    private final List<BooleanSupplier> inclusions = new ArrayList<>();
    private final List<BooleanSupplier> conditions = new ArrayList<>();

    private PlainInference(boolean mod) {
        this.mod = mod;
    }

    static boolean accepts(Expr program, boolean mod) {
        PlainInference inference = new PlainInference(mod);
        program.accept(inference);
        for (boolean grown = true; grown; ) {
            grown = false;
            for (BooleanSupplier inclusion : inference.inclusions) {
                grown |= inclusion.getAsBoolean();
            }
        }
        return inference.conditions.stream().allMatch(BooleanSupplier::getAsBoolean);
    }

    private static Term of(Term... parts) {
        Term term = new Term();
        term.parts = List.of(parts);
        return term;
    }

    private static void unify(Term first, Term second) {
        Term left = first.find();
        Term right = second.find();
        if (left != right && !left.parts.isEmpty() && right.parts.isEmpty()) {
            right.link = left;
        } else if (left != right) {
            left.link = right;
            IntStream.range(0, left.parts.size()).forEach(i -> unify(left.parts.get(i), right.parts.get(i)));
        }
    }

    private static Set<Term> locs(Collection<Term> types) {
        Set<Term> locations = new HashSet<>();
        for (Term type : types) {
            List<Term> parts = type.find().parts;
            if (parts.size() == 2) {
                locations.add(parts.get(0).find());
                locations.addAll(locs(List.of(parts.get(1))));
            } else if (parts.size() == 3) {
                parts.get(1).find().effect.forEach(access -> locations.add(access.location));
                locations.addAll(locs(List.of(parts.get(0), parts.get(2))));
            } else {
                locations.addAll(locs(parts));
            }
        }
        return locations;
    }

    private List<Term> contextAnd(Term... types) {
        return Stream.concat(context.values().stream(), Stream.of(types)).toList();
    }

    private Term down(Typed body, List<Term> visible) {
        Term effect = new Term();
        inclusions.add(() -> {
            Set<Term> locations = locs(visible);
            return effect.find()
                    .effect
                    .addAll(body.effect.get().stream()
                            .filter(access -> locations.contains(access.location))
                            .toList());
        });
        return effect;
    }

    private static Typed typed(Term type, Supplier<Set<Access>> own, Typed... parts) {
        return new Typed(type, () -> {
            Set<Access> effect = new HashSet<>(own.get());
            Stream.of(parts).forEach(part -> effect.addAll(part.effect.get()));
            return effect;
        });
    }

    private Typed lambda(Binder name, Term parameter, Supplier<Typed> body) {
        context.put(name, parameter);
        Typed result = body.get();
        Term latent = down(result, contextAnd(result.type));
        context.remove(name);
        return typed(of(parameter, latent, result.type), Set::of);
    }

    private static Typed apply(Typed function, Typed argument) {
        Term arrow = of(argument.type, new Term(), new Term());
        unify(function.type, arrow);
        return typed(arrow.parts.get(2), () -> arrow.parts.get(1).find().effect, function, argument);
    }

    private static List<Term> pointer(Typed typed) {
        Term ref = of(new Term(), new Term());
        unify(typed.type, ref);
        return ref.parts;
    }

    @Override
    public Typed visitVar(Expr.Var variable) {
        return typed(context.get(variable.binder()), Set::of);
    }

    @Override
    public Typed visitInt(Expr.Int integer) {
        return typed(new Term(), Set::of);
    }

    @Override
    public Typed visitRef(Expr.Ref ref) {
        Typed value = ref.value().accept(this);
        return new Typed(of(new Term(), value.type), value.effect);
    }

    @Override
    public Typed visitDeref(Expr.Deref deref) {
        Typed typed = deref.pointer().accept(this);
        List<Term> ref = pointer(typed);
        return typed(ref.get(1), () -> Set.of(new Access(ref.get(0).find(), false)), typed);
    }

    @Override
    public Typed visitAssign(Expr.Assign assign) {
        Typed typed = assign.pointer().accept(this);
        Typed value = assign.value().accept(this);
        List<Term> ref = pointer(typed);
        unify(ref.get(1), value.type);
        return typed(value.type, () -> Set.of(new Access(ref.get(0).find(), true)), typed, value);
    }

    @Override
    public Typed visitLam(Expr.Lam lam) {
        return lambda(lam.parameter(), new Term(), () -> lam.body().accept(this));
    }

    @Override
    public Typed visitApp(Expr.App app) {
        return apply(app.function().accept(this), app.argument().accept(this));
    }

    @Override
    public Typed visitRestricted(Expr.Restricted restricted) {
        Typed typed = restricted.pointer().accept(this);
        List<Term> ref = pointer(typed);
        Term fresh = new Term();
        context.put(restricted.name(), of(fresh, ref.get(1)));
        Typed body = restricted.body().accept(this);
        Term effect = down(body, contextAnd(body.type));
        context.remove(restricted.name());
        List<Term> outside = contextAnd(ref.get(1), body.type);
        BooleanSupplier written = () -> effect.effect.contains(new Access(fresh.find(), true));
        conditions.add(() -> !locs(outside).contains(fresh.find()));
        conditions.add(() -> !effect.effect.contains(new Access(ref.get(0).find(), true)));
        conditions.add(() -> (mod && !written.getAsBoolean())
                || !effect.effect.contains(new Access(ref.get(0).find(), false)));
        Typed inner = new Typed(body.type, () -> effect.effect);
        return typed(body.type, () -> Set.of(new Access(ref.get(0).find(), written.getAsBoolean())), typed, inner);
    }

    @Override
    public Typed visitSequence(Expr.Sequence sequence) {
        return lines(sequence.lines());
    }

    private Typed lines(List<Expr.Line> lines) {
        Expr.Line line = lines.get(0);
        Term type = new Term();
        if (line.recursive()) {
            context.put(line.name(), type);
        }
        Typed value = line.value().accept(this);
        Binder name = line.name() == null ? new Binder("_", line.span()) : line.name();
        return lines.size() == 1
                ? value
                : apply(lambda(name, type, () -> lines(lines.subList(1, lines.size()))), value);
    }

    @Override
    public Typed visitIf(Expr.If conditional) {
        Typed test = conditional.test().accept(this);
        Typed then = conditional.then().accept(this);
        if (conditional.otherwise() == null) {
            return typed(new Term(), Set::of, test, then);
        }
        Typed otherwise = conditional.otherwise().accept(this);
        unify(then.type, otherwise.type);
        return typed(then.type, Set::of, test, then, otherwise);
    }

    @Override
    public Typed visitOperation(Expr.Operation operation) {
        return typed(
                new Term(),
                Set::of,
                operation.left().accept(this),
                operation.right().accept(this));
    }

    @Override
    public Typed visitConstant(Expr.Constant constant) {
        return typed(new Term(), Set::of);
    }

    @Override
    public Typed visitArray(Expr.Array array) {
        Typed value = array.value().accept(this);
        return typed(of(new Term(), value.type), Set::of, array.count().accept(this), value);
    }

    @Override
    public Typed visitOffset(Expr.Offset offset) {
        Typed pointer = offset.pointer().accept(this);
        return typed(pointer.type, Set::of, pointer, offset.distance().accept(this));
    }

    @Override
    public Typed visitPair(Expr.Pair pair) {
        Typed first = pair.first().accept(this);
        Typed second = pair.second().accept(this);
        return typed(of(first.type, second.type, new Term(), new Term()), Set::of, first, second);
    }

    @Override
    public Typed visitProject(Expr.Project project) {
        Typed typed = project.pair().accept(this);
        Term pair = of(new Term(), new Term(), new Term(), new Term());
        unify(typed.type, pair);
        return typed(pair.parts.get(project.first() ? 0 : 1), Set::of, typed);
    }

    @Override
    public Typed visitAddress(Expr.Address address) {
        return typed(new Term(), Set::of, address.pointer().accept(this));
    }

    @Override
    public Typed visitLocking(Expr.Locking locking) {
        Typed typed = locking.lock().accept(this);
        List<Term> ref = pointer(typed);
        return typed(new Term(), () -> Set.of(new Access(ref.get(0).find(), true)), typed);
    }

    @Override
    public Typed visitWhile(Expr.While loop) {
        return typed(new Term(), Set::of, loop.test().accept(this), loop.body().accept(this));
    }

    @Override
    public Typed visitLabelled(Expr.Labelled labelled) {
        context.put(labelled.label(), new Term());
        Typed body = labelled.body().accept(this);
        unify(context.remove(labelled.label()), body.type);
        return body;
    }

    @Override
    public Typed visitExit(Expr.Exit exit) {
        Typed value = exit.value().accept(this);
        unify(context.get(exit.label()), value.type);
        return typed(new Term(), Set::of, value);
    }

    @Override
    public Typed visitTyped(Expr.Typed typed) {
        return typed.value().accept(this);
    }
}
