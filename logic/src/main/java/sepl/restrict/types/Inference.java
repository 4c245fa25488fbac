package sepl.restrict.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.budget.Budget;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Shape;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Constraints.Bound;
import sepl.restrict.types.Constraints.Exclusion;
import sepl.restrict.types.Constraints.Update;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Kind;
import sepl.restrict.types.Node.Mark;
import sepl.restrict.types.Search.Visit;
import sepl.restrict.types.Unifier.Cause;
import sepl.text.Span;

/**
 * Infers types and gathers constraints (Fig. 3). An expression gives its type, and adds its effect to that of the function
 * or restrict around it.
 */
public final class Inference implements Expr.Visitor<Node> {
    /** What was inferred for one expression. Its effect is what these edges put into the node. */
    public record Judgement(Node type, Node effect, int firstEdge, int endEdge) {}

    /** The old and new locations of a restrict, and whether its body writes the new one. */
    record Locations(Node old, Node fresh, boolean written) {}

    final Constraints constraints;
    final Variant variant;
    final IdentityHashMap<Binder, Node> types = new IdentityHashMap<>();
    final IdentityHashMap<Binder, Scheme> schemes = new IdentityHashMap<>();
    private final IdentityHashMap<Expr, Judgement> judgements = new IdentityHashMap<>();
    final IdentityHashMap<Expr, Locations> restricts = new IdentityHashMap<>();

    /** The expressions that stand at a supertype of their own. */
    final Set<Expr> subsumed = Collections.newSetFromMap(new IdentityHashMap<>());

    private final Unifier unifier;
    private final boolean recordsAll;
    private Node effect;
    private @Nullable Judgement whole;
    private boolean locks;

    private Inference(Variant variant, boolean recordsAll, Budget budget) {
        this.constraints = new Constraints(budget);
        this.variant = variant;
        this.unifier = new Unifier(constraints, variant.poly());
        this.recordsAll = recordsAll;
        this.effect = constraints.fresh(Kind.EFFECT);
    }

    /** Keeps only the constraints, and what is known of the outermost names. Throws a {@link Rejection} if it fails. */
    public static Inference check(Expr.Lines program, Variant variant, Budget budget) {
        Inference inference = new Inference(variant, false, budget);
        return inference.solve(inference.sequence(program));
    }

    /** Keeps the judgement of every expression. */
    public static Inference derive(Expr program, Variant variant, Budget budget) {
        Inference inference = new Inference(variant, true, budget);
        return inference.solve(inference.infer(program));
    }

    private Inference solve(Node type) {
        whole = new Judgement(type, effect, 0, constraints.edges());
        unifier.checkFinite();
        Violations.check(constraints, variant);
        return this;
    }

    public Judgement whole() {
        return requireNonNull(whole);
    }

    /** Whether the program has a {@code lock} or an {@code unlock}. */
    public boolean usesLocks() {
        return locks;
    }

    Judgement judgement(Expr expr) {
        return requireNonNull(judgements.get(expr));
    }

    private Node infer(Expr expr) {
        constraints.budget.poll();
        int first = constraints.edges();
        Node type = expr.accept(this);
        if (recordsAll) {
            judgements.put(expr, new Judgement(type, effect, first, constraints.edges()));
        }
        return type;
    }

    private Node infer(Expr expr, Kind kind) {
        return unifier.as(kind, infer(expr), expr);
    }

    private Node inferInto(Node inner, Expr body) {
        Node outer = effect;
        effect = inner;
        Node type = infer(body);
        effect = outer;
        return type;
    }

    private void fit(Expr value, Node type, Node place, Cause cause, String placeName) {
        if (unifier.fit(value, type, place, cause, placeName) && recordsAll) {
            subsumed.add(value);
        }
    }

    private Node enter(Binder name, Node type) {
        types.put(name, type);
        return constraints.enter(type, new Link(name.span(), "is bound outside, and so has it in its type"));
    }

    private static List<Link> says(Span place, String part) {
        return List.of(new Link(place, part));
    }

    @Override
    public Node visitVar(Expr.Var variable) {
        Scheme scheme = schemes.get(variable.binder());
        return scheme == null ? requireNonNull(types.get(variable.binder())) : scheme.instance(variable, constraints);
    }

    @Override
    public Node visitInt(Expr.Int integer) {
        return constraints.integer;
    }

    @Override
    public Node visitRef(Expr.Ref ref) {
        return allocate(ref.value(), ref.span());
    }

    private Node allocate(Expr initial, Span place) {
        Node value = infer(initial);
        Node content = value.is(Kind.INT) ? constraints.integer : constraints.fresh(Kind.VARIABLE);
        fit(initial, value, content, Cause.of(place, "puts it in a cell", "fills that cell too"), "the cell");
        Node location = constraints.fresh(Kind.LOCATION);
        location.mark(Mark.ALLOCATED);
        return constraints.fresh(Kind.REF, location, content);
    }

    @Override
    public Node visitDeref(Expr.Deref deref) {
        Node pointer = infer(deref.pointer(), Kind.REF);
        constraints.add(pointer.part(0), effect, Flow.READ, says(deref.span(), "reads it"));
        return pointer.part(1);
    }

    @Override
    public Node visitAssign(Expr.Assign assign) {
        Node pointer = infer(assign.pointer(), Kind.REF);
        Cause cause = Cause.of(assign.span(), "stores it", "stores into the same cell, whose values all have one type");
        fit(assign.value(), infer(assign.value()), pointer.part(1), cause, "what the cell holds");
        constraints.add(pointer.part(0), effect, Flow.WRITE, says(assign.span(), "writes it"));
        if (recordsAll) {
            constraints.updates.add(new Update(assign, pointer.part(0), assign));
        }
        return pointer.part(1);
    }

    @Override
    public Node visitLam(Expr.Lam lam) {
        Node parameter = unifier.blank(lam.shape());
        Node scope = enter(lam.parameter(), parameter);
        Node gate = constraints.gate();
        Node body = constraints.fresh(Kind.EFFECT);
        Node result = inferInto(body, lam.body());
        constraints.add(result, gate, Flow.PART, List.of());
        Node latent = constraints.visible(body, gate, says(lam.span(), "so it is in the effect of this function"));
        Expr.Affects affects = lam.affects();
        Node declared = affects == null ? latent : declared(affects, latent);
        constraints.leave(scope);
        if (!recordsAll) {
            types.remove(lam.parameter());
        }
        return constraints.fresh(Kind.ARROW, parameter, declared, result);
    }

    /** Callers see the clause. It does not tell reads from writes, so under C's rule they see the body's writes too. */
    private Node declared(Expr.Affects affects, Node latent) {
        Node declared = constraints.fresh(Kind.EFFECT);
        List<Node> locations = new ArrayList<>();
        for (Expr.Deref path : affects.paths()) {
            Node location = unifier.as(
                            Kind.REF, inferInto(constraints.fresh(Kind.EFFECT), path.pointer()), path.pointer())
                    .part(0);
            constraints.add(
                    location, declared, Flow.READ, says(affects.span(), "declares that the function reaches it"));
            locations.add(location);
        }
        if (variant.mod()) {
            constraints.add(latent, declared, Flow.INCLUDE, List.of());
        }
        constraints.bounds.add(new Bound(affects, locations, latent));
        return declared;
    }

    @Override
    public Node visitApp(Expr.App app) {
        Node callee = infer(app.function());
        if (callee.is(Kind.INT) && app.argument() instanceof Expr.Deref) {
            throw Rejection.at(
                    app.span(),
                    "the types do not fit",
                    "applies an integer to an argument; `*` reads a cell, and there is no product");
        }
        Node function = unifier.as(Kind.ARROW, callee, app.function());
        Cause cause = Cause.of(
                app.span(), "passes it as an argument", "passes an argument for that parameter, which has one type");
        fit(app.argument(), infer(app.argument()), function.part(0), cause, "the parameter");
        constraints.add(function.part(1), effect, Flow.INCLUDE, says(app.span(), "calls that function"));
        return function.part(2);
    }

    /**
     * Restrict', with two repairs. The type of the cell's content is visible at the gate, which Fig. 3 forgets. And under
     * C's rule a write to the new location is a write to the old one, or restricts around this one would miss it.
     */
    @Override
    public Node visitRestricted(Expr.Restricted restricted) {
        Node pointer = infer(restricted.pointer(), Kind.REF);
        Node old = pointer.part(0);
        Node fresh = constraints.fresh(Kind.LOCATION);
        fresh.restrict(old);
        Node gate = constraints.gate();
        Node scope = enter(restricted.name(), constraints.fresh(Kind.REF, fresh, pointer.part(1)));
        Node body = constraints.fresh(Kind.EFFECT);
        Node result = inferInto(body, restricted.body());
        constraints.leave(scope);
        constraints.add(
                pointer.part(1), gate, Flow.PART, says(restricted.pointer().span(), "is left holding it"));
        constraints.add(
                result, gate, Flow.PART, says(last(restricted.body()).span(), "is the result, and has it in its type"));
        Node visible = constraints.visible(body, gate, List.of());
        constraints.add(visible, effect, Flow.INCLUDE, List.of());

        // Later constraints can reach the new location only through what is visible here, so this search is final.
        Search inside = Search.from(fresh, constraints.budget);
        Visit escape = inside.visibleAt(gate.firstGate());
        if (escape != null) {
            throw Violations.escape(restricted, escape);
        }
        Visit write = variant.mod() ? inside.writtenAt(body) : null;
        List<Link> why = write == null
                ? List.of()
                : says(
                        write.story().get(write.story().size() - 1).place(),
                        "modifies the cell through " + restricted.name().quoted());
        constraints.exclusions.add(new Exclusion(restricted, old, visible, variant.mod() && write == null, why));
        constraints.add(
                old,
                effect,
                write == null ? Flow.READ : Flow.WRITE,
                says(
                        restricted.heading(),
                        write == null
                                ? "restricts it, which is an access"
                                : "restricts it, and writes through that name"));
        if (fresh.is(Mark.STEPPED)) {
            old.mark(Mark.STEPPED);
        }
        restricts.put(restricted, new Locations(old, fresh, write != null));
        return result;
    }

    private static Expr last(Expr expr) {
        return expr instanceof Expr.Sequence sequence
                ? last(sequence.lines().get(sequence.lines().size() - 1).value())
                : expr;
    }

    @Override
    public Node visitSequence(Expr.Sequence sequence) {
        return sequence(sequence);
    }

    private Node sequence(Expr.Lines lines) {
        List<Node> scopes = new ArrayList<>();
        Node[] type = {constraints.integer};
        lines.forEach(line -> {
            Binder name = line.name();
            if (name == null) {
                type[0] = infer(line.value());
            } else if (variant.poly() && isFunction(line.value())) {
                Constraints.Moment start = constraints.now();
                constraints.level++;
                Node function = definition(name, line);
                constraints.level--;
                unifier.checkFinite();
                schemes.put(name, Generalisation.of(function, constraints, start));
            } else {
                scopes.add(enter(name, definition(name, line)));
            }
        });
        scopes.forEach(constraints::leave);
        return type[0];
    }

    private boolean isFunction(Expr value) {
        return value instanceof Expr.Lam || (value instanceof Expr.Var other && schemes.containsKey(other.binder()));
    }

    /** A name for an existing pointer gets a type of its own, equal to the old, so that stories can mention the copy. */
    private Node definition(Binder name, Expr.Line line) {
        if (line.recursive()) {
            Node itself = constraints.fresh(Kind.VARIABLE);
            Node scope = enter(name, itself);
            Node type = infer(line.value());
            fit(line.value(), type, itself, Cause.NONE, "its own use of " + name.quoted());
            constraints.leave(scope);
            return type;
        }
        Node type = infer(line.value());
        if (!type.is(Kind.REF)
                || line.value() instanceof Expr.Ref
                || line.value() instanceof Expr.Array
                || name.name().equals(Syntax.TEMPORARY)) {
            return type;
        }
        Node copy = constraints.fresh(Kind.REF, constraints.fresh(Kind.LOCATION), type.part(1));
        unifier.unify(
                type,
                copy,
                Cause.of(
                        line.span(),
                        "makes " + name.quoted() + " point there too",
                        "is where " + name.quoted() + " got it from"));
        return copy;
    }

    @Override
    public Node visitIf(Expr.If conditional) {
        infer(conditional.test(), Kind.INT);
        Node first = infer(conditional.then());
        Expr otherwise = conditional.otherwise();
        if (otherwise == null) {
            return constraints.integer;
        }
        Node second = infer(otherwise);
        Node either = constraints.fresh(Kind.VARIABLE);
        Cause cause = Cause.of(
                conditional.span(),
                "may give it, so both branches have it in their type",
                "gives both branches one type");
        fit(conditional.then(), first, either, cause, "the other branch");
        fit(otherwise, second, either, cause, "the other branch");
        return either;
    }

    @Override
    public Node visitOperation(Expr.Operation operation) {
        infer(operation.left(), Kind.INT);
        return infer(operation.right(), Kind.INT);
    }

    @Override
    public Node visitConstant(Expr.Constant constant) {
        return constant.kind() == Expr.Constant.Kind.UNLOCKED ? constraints.lock : constraints.fresh(Kind.VARIABLE);
    }

    @Override
    public Node visitArray(Expr.Array array) {
        infer(array.count(), Kind.INT);
        return allocate(array.value(), array.span());
    }

    @Override
    public Node visitOffset(Expr.Offset offset) {
        Node pointer = infer(offset.pointer(), Kind.REF);
        infer(offset.distance(), Kind.INT);
        pointer.part(0).mark(Mark.STEPPED);
        return pointer;
    }

    @Override
    public Node visitPair(Expr.Pair pair) {
        return constraints.fresh(Kind.PAIR, infer(pair.first()), infer(pair.second()));
    }

    @Override
    public Node visitProject(Expr.Project project) {
        return infer(project.pair(), Kind.PAIR).part(project.first() ? 0 : 1);
    }

    @Override
    public Node visitAddress(Expr.Address address) {
        infer(address.pointer());
        return constraints.integer;
    }

    /** To the types this is a write. Whether the lock is held is for the check that follows the flow of control. */
    @Override
    public Node visitLocking(Expr.Locking locking) {
        locks = true;
        Node pointer = unifier.as(Shape.ref(Shape.LOCK), infer(locking.lock()), locking.lock());
        constraints.add(
                pointer.part(0),
                effect,
                Flow.WRITE,
                says(locking.span(), locking.acquires() ? "locks it" : "unlocks it"));
        return constraints.integer;
    }

    @Override
    public Node visitWhile(Expr.While loop) {
        infer(loop.test(), Kind.INT);
        infer(loop.body());
        return constraints.integer;
    }

    /** The label is in scope like a variable, so that a restricted pointer cannot escape by an exit. */
    @Override
    public Node visitLabelled(Expr.Labelled labelled) {
        Binder label = labelled.label();
        Node result = constraints.fresh(Kind.VARIABLE);
        types.put(label, result);
        Node scope = constraints.enter(result, new Link(label.span(), "has it in the type of its result"));
        fit(labelled.body(), infer(labelled.body()), result, Cause.NONE, "the result");
        constraints.leave(scope);
        return result;
    }

    @Override
    public Node visitExit(Expr.Exit exit) {
        Cause cause = Cause.of(exit.span(), "returns it", "gives a result too, and all results have one type");
        fit(exit.value(), infer(exit.value()), requireNonNull(types.get(exit.label())), cause, "the result");
        return constraints.integer;
    }

    @Override
    public Node visitTyped(Expr.Typed typed) {
        return unifier.as(typed.shape(), infer(typed.value()), typed.value());
    }
}
