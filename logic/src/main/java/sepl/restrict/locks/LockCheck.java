package sepl.restrict.locks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.budget.Budget;
import sepl.restrict.locks.Heap.Cells;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Parts;

/**
 * The data-flow analysis of §1.3 and §5: no lock is locked while it is held, or unlocked while it is not. The paper gives no
 * rules for it. This is an abstract run of Fig. 2 that takes both branches of a test, and goes round loops and recursion
 * until nothing grows. An update is strong if its pointer is exactly one cell, and the copy that a restrict makes is one.
 *
 * <p>The program must have a type. Then nothing reaches a restricted cell by another name, so the copy is all there is to
 * know of it, and a cell that once holds an integer never matters.
 */
public final class LockCheck implements Expr.Visitor<Values> {
    /** A call, with all the cells that it can reach. */
    private record Call(Thing function, Values argument, Map<Thing, Cells> cells) {}

    /** How a call or a labelled expression ends. */
    private record Outcome(Values result, Heap heap) {}

    /** A function that has been made, and the cells that it could reach then. */
    private record Definition(Thing function, Heap heap) {}

    private final Budget budget;
    private final boolean inC;
    private final Reach reach;
    private final Frame root = new Frame(null, null);

    /** All the cells, pairs and functions of code that is not shown. Any two of its pointers may be aliases. */
    private final Thing outside;

    /** Any value from there. */
    private final Values unknown;

    /** The calls that need not be followed again. They are forgotten when something that they rest on grows. */
    private Map<Call, Outcome> summaries = new HashMap<>();

    private final List<Expr.App> calls = new ArrayList<>();
    private final List<Definition> definitions = new ArrayList<>();
    private final Set<Expr> defined = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Expr> called = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<Expr.Locking, Boolean> strong = new IdentityHashMap<>();
    private Map<Binder, Outcome> exits = new HashMap<>();
    private Frame frame = root;
    private Heap heap = Heap.empty();
    private long growth;
    private boolean assumes;

    private LockCheck(Expr program, boolean inC, Budget budget) {
        this.budget = budget;
        this.inC = inC;
        this.reach = new Reach(budget);
        this.outside = new Thing(program, root);
        this.unknown = new Values(Set.of(outside), null, Reason.of(program.span(), Misuse.FREE_OUTSIDE));
        heap.add(outside, new Cells(unknown, new Link(program.span(), Misuse.MANY_OUTSIDE), null, false));
    }

    /** Throws a {@link Rejection} if a lock may be misused. Its mend is in C if the program is. */
    public static LockCheck of(Expr.Sequence program, boolean inC, Budget budget) {
        LockCheck check = new LockCheck(program, inC, budget);
        check.follow(program);
        check.callTheRest();
        return check;
    }

    /** What was found of the whole program. */
    public String summary() {
        return "No lock is locked twice, or unlocked while it is not held."
                + (assumes
                        ? " A lock that comes from outside is taken to be unlocked at first, and to be none of the program's own."
                        : "");
    }

    /** What was found at one place. */
    public String describe(Expr.Locking locking) {
        Boolean isStrong = strong.get(locking);
        if (isStrong == null) {
            return "no run gets here with a lock";
        }
        String before = locking.acquires() ? "unlocked" : "locked";
        String after = locking.acquires() ? "locked" : "unlocked";
        return isStrong
                ? "a strong update: exactly one lock, " + before + " before and " + after + " after"
                : "a weak update: one of many locks, " + before + " before and either after";
    }

    /** The functions at the head of a program share one heap: that in which its definitions end. */
    private void follow(Expr.Sequence program) {
        List<Thing> functions = new ArrayList<>();
        for (Expr.Line line : program.lines()) {
            Expr value = line.value();
            if (value instanceof Expr.Lam && heap.isReachable()) {
                defined.add(value);
                functions.add(new Thing(value, root));
            } else if (line.name() == null && !(value instanceof Expr.Assign)) {
                define(functions);
            }
            evaluate(line);
        }
        define(functions);
    }

    private void define(List<Thing> functions) {
        if (!functions.isEmpty()) {
            Heap shared = heap.copy();
            functions.forEach(function -> definitions.add(new Definition(function, shared)));
            functions.clear();
        }
    }

    /** A function that nothing calls is checked as if it were called from outside. Later ones may call earlier ones. */
    private void callTheRest() {
        while (!definitions.isEmpty()) {
            Definition next = definitions.remove(definitions.size() - 1);
            Expr.Lam lam = (Expr.Lam) next.function.site();
            if (!called.contains(lam) && next.heap.isReachable()) {
                heap = next.heap.only(reach.from(List.of(next.function, outside), next.heap));
                call(next.function, unknown, lam);
            }
        }
    }

    /**
     * A pointer that is used. If it can only be null, no run gets past it and anything would be accepted. It is taken to be
     * set from outside instead, as in a fragment that declares its pointers and does not show their values.
     */
    private Values pointer(Expr expr) {
        Values pointer = evaluate(expr);
        boolean isNull = pointer.things().stream().anyMatch(thing -> thing.site() instanceof Expr.Constant);
        return isNull && heap.targets(pointer).isEmpty() ? pointer.join(unknown) : pointer;
    }

    private Values evaluate(Expr expr) {
        budget.poll();
        return heap.isReachable() ? expr.accept(this) : Values.NONE;
    }

    /** For an expression that gives an integer, and does nothing but evaluate its parts. */
    private Values evaluateParts(Expr expr) {
        Parts.of(expr).forEach(this::evaluate);
        return Values.NONE;
    }

    private void bind(Frame owner, Object name, Values values) {
        Values old = owner.variables.get(name);
        if (old == null) {
            owner.variables.put(name, values);
        } else if (!old.covers(values)) {
            owner.variables.put(name, old.join(values));
            grow();
        }
    }

    private void grow() {
        growth++;
        summaries = new HashMap<>();
    }

    @Override
    public Values visitVar(Expr.Var variable) {
        return frame.lookUp(variable.binder());
    }

    @Override
    public Values visitInt(Expr.Int integer) {
        return Values.NONE;
    }

    @Override
    public Values visitConstant(Expr.Constant constant) {
        return switch (constant.kind()) {
            case UNLOCKED -> Values.lock(false, Reason.of(constant.span(), "is unlocked at first"));
            // Null is a thing without cells, so that a cell that holds it is not taken for an integer's.
            case NULL -> Values.of(new Thing(constant, root));
            case UNKNOWN -> unknown;
        };
    }

    @Override
    public Values visitRef(Expr.Ref ref) {
        return allocate(ref, new Cells(evaluate(ref.value()), null, null, false));
    }

    @Override
    public Values visitArray(Expr.Array array) {
        evaluate(array.count());
        Link many = new Link(array.span(), "makes an array, whose elements all have one location");
        return allocate(array, new Cells(evaluate(array.value()), many, null, false));
    }

    private Values allocate(Expr site, Cells cells) {
        if (cells.content().equals(Values.NONE)) {
            return Values.NONE;
        }
        Thing thing = new Thing(site, frame);
        heap.add(thing, cells);
        return Values.of(thing);
    }

    @Override
    public Values visitDeref(Expr.Deref deref) {
        Values pointer = pointer(deref.pointer());
        return heap.read(pointer);
    }

    @Override
    public Values visitAssign(Expr.Assign assign) {
        Values pointer = evaluate(assign.pointer());
        Values value = evaluate(assign.value());
        heap.write(
                pointer,
                value,
                Reason.Kind.ASSIGNMENT,
                assign.span(),
                assign.pointer().span());
        return value;
    }

    @Override
    public Values visitLocking(Expr.Locking locking) {
        Values pointer = pointer(locking.lock());
        Values state = heap.read(pointer);
        boolean acquires = locking.acquires();
        Reason wrong = state.reason(acquires);
        if (wrong != null) {
            throw Misuse.of(locking, wrong, state.reason(!acquires) == null, calls, inC);
        }
        if (!heap.targets(pointer).isEmpty()) {
            assumes |= pointer.things().contains(outside) || state.things().contains(outside);
            Values after = Values.lock(acquires, Reason.of(locking.span(), acquires ? "locks it" : "unlocks it"));
            boolean isStrong = heap.write(pointer, after, Reason.Kind.LOCKING, locking.span(), locking.argument());
            strong.merge(locking, isStrong, Boolean::logicalAnd);
        }
        return Values.NONE;
    }

    @Override
    public Values visitOffset(Expr.Offset offset) {
        Values pointer = evaluate(offset.pointer());
        evaluate(offset.distance());
        heap.move(pointer, offset.span());
        return pointer;
    }

    /** §1.3: the body has a fresh location, and its state goes back to the old one on every way out. */
    @Override
    public Values visitRestricted(Expr.Restricted restricted) {
        Values pointer = pointer(restricted.pointer());
        if (heap.targets(pointer).isEmpty()) {
            bind(frame, restricted.name(), pointer);
            return evaluate(restricted.body());
        }
        Thing copy = new Thing(restricted, frame);
        boolean alone = heap.find(copy) == null;
        heap.add(copy, heap.copyOf(pointer));
        bind(frame, restricted.name(), Values.of(copy));
        Map<Binder, Outcome> earlier = exits;
        exits = new HashMap<>();
        Values result = evaluate(restricted.body());
        giveBack(heap, copy, pointer, alone);
        Map<Binder, Outcome> inside = exits;
        exits = earlier;
        inside.forEach((label, exit) -> {
            giveBack(exit.heap, copy, pointer, alone);
            exits.merge(label, exit, LockCheck::join);
        });
        return result;
    }

    private static void giveBack(Heap end, Thing copy, Values original, boolean alone) {
        if (end.isReachable()) {
            Expr.Restricted site = (Expr.Restricted) copy.site();
            Cells cells = end.at(copy);
            if (alone) {
                end.remove(copy);
            }
            if (cells.moved()) {
                end.move(original, site.heading());
            }
            end.write(
                    original,
                    cells.content(),
                    Reason.Kind.END_OF_RESTRICT,
                    site.heading(),
                    site.pointer().span());
        }
    }

    /** Keeps the later heap, which has more in common with the exits that are still to come. */
    private static Outcome join(Outcome first, Outcome second) {
        second.heap.join(first.heap);
        return new Outcome(first.result.join(second.result), second.heap);
    }

    @Override
    public Values visitLam(Expr.Lam lam) {
        Thing function = new Thing(lam, frame);
        if (heap.isReachable() && defined.add(lam)) {
            definitions.add(new Definition(function, heap.only(reach.from(List.of(function, outside), heap))));
        }
        return Values.of(function);
    }

    @Override
    public Values visitApp(Expr.App app) {
        Values functions = evaluate(app.function());
        Values argument = evaluate(app.argument());
        if (!heap.isReachable()) {
            return Values.NONE;
        }
        Heap before = heap;
        Heap after = Heap.unreachable();
        Values result = Values.NONE;
        int left = functions.things().size();
        calls.add(app);
        for (Thing function : functions.things()) {
            heap = --left == 0 ? before : before.copy();
            if (function.site() instanceof Expr.Lam) {
                result = result.join(call(function, argument, app));
            } else if (function.equals(outside)) {
                result = result.join(unknown);
            } else {
                continue;
            }
            if (after.isReachable()) {
                after.join(heap);
            } else {
                after = heap;
            }
        }
        calls.remove(calls.size() - 1);
        heap = after;
        return result;
    }

    /** The callee gets only the cells that it can reach. The others keep their state, even those of an earlier call of it. */
    private Values call(Thing function, Values argument, Expr site) {
        List<Thing> roots = new ArrayList<>(argument.things());
        roots.add(function);
        roots.add(outside);
        Heap caller = heap;
        Heap entry = caller.only(reach.from(roots, caller));
        Call call = new Call(function, argument, entry.contents());
        Outcome outcome = summaries.get(call);
        if (outcome == null) {
            long before = growth;
            outcome = enter(frame.callee(site, (Expr.Lam) function.site()), function, argument, entry);
            collect(outcome.heap, entry, outcome.result);
            // A call that leaves new cells is followed each time, so that each caller has cells of its own.
            if (growth == before && outcome.heap.beyond(entry).isEmpty()) {
                summaries.put(call, outcome);
            }
        }
        heap = outcome.heap.isReachable() ? caller : Heap.unreachable();
        caller.takeBack(entry, outcome.heap);
        return outcome.result;
    }

    private Outcome enter(Frame callee, Thing function, Values argument, Heap entry) {
        Expr.Lam lam = (Expr.Lam) function.site();
        called.add(lam);
        if (callee.outers.add(function.frame()) && callee.outers.size() > 1) {
            grow();
        }
        bind(callee, lam.parameter(), argument);
        if (callee.running) {
            callee.recursive = true;
            if (callee.entry.join(entry)) {
                grow();
            }
            // An exit that lacks some of these cells is from an earlier round, and the next will replace it.
            boolean current = entry.beyond(callee.exit).isEmpty();
            return new Outcome(callee.result, current ? callee.exit.copy() : Heap.unreachable());
        }
        Frame caller = frame;
        frame = callee;
        callee.running = true;
        callee.entry = entry.copy();
        callee.exit = Heap.unreachable();
        callee.result = Values.NONE;
        long before;
        do {
            before = growth;
            heap = callee.entry.copy();
            Heap old = heap.copy();
            Values result = evaluate(lam.body());
            collect(heap, old, result);
            boolean grown = callee.exit.join(heap) || !callee.result.covers(result);
            callee.result = callee.result.join(result);
            if (grown && callee.recursive) {
                grow();
            }
        } while (callee.recursive && growth != before);
        callee.running = false;
        frame = caller;
        return new Outcome(callee.result, callee.exit);
    }

    /** Forgets the new cells that neither an old cell nor the result leads to, so that the next one is one cell again. */
    private void collect(Heap end, Heap old, Values result) {
        List<Thing> made = end.beyond(old);
        if (!made.isEmpty()) {
            List<Thing> roots = new ArrayList<>(old.contents().keySet());
            roots.addAll(result.things());
            roots.add(outside);
            made.removeIf(reach.from(roots, end)::contains);
            made.forEach(end::remove);
        }
    }

    @Override
    public Values visitSequence(Expr.Sequence sequence) {
        Values value = Values.NONE;
        for (Expr.Line line : sequence.lines()) {
            value = evaluate(line);
        }
        return value;
    }

    private Values evaluate(Expr.Line line) {
        Values value = evaluate(line.value());
        Binder name = line.name();
        if (name != null && heap.isReachable()) {
            bind(frame, name, value);
        }
        return value;
    }

    /** The heap in which a test has this result: none, if the test is a number that says otherwise. */
    private static Heap when(boolean holds, Expr test, Heap tested) {
        if (test instanceof Expr.Int literal && (literal.number().signum() != 0) != holds) {
            return Heap.unreachable();
        }
        return tested.copy();
    }

    @Override
    public Values visitIf(Expr.If conditional) {
        evaluate(conditional.test());
        Heap tested = heap;
        heap = when(true, conditional.test(), tested);
        Values first = evaluate(conditional.then());
        Heap afterFirst = heap;
        heap = when(false, conditional.test(), tested);
        Expr otherwise = conditional.otherwise();
        Values result = otherwise == null ? Values.NONE : first.join(evaluate(otherwise));
        heap.join(afterFirst);
        return result;
    }

    @Override
    public Values visitWhile(Expr.While loop) {
        Heap head = heap;
        Heap old = head.copy();
        Heap after = Heap.unreachable();
        do {
            heap = head.copy();
            evaluate(loop.test());
            after.join(when(false, loop.test(), heap));
            heap = when(true, loop.test(), heap);
            evaluate(loop.body());
            collect(heap, old, Values.NONE);
        } while (head.join(heap));
        heap = after;
        return Values.NONE;
    }

    @Override
    public Values visitLabelled(Expr.Labelled labelled) {
        Map<Binder, Outcome> earlier = exits;
        exits = new HashMap<>();
        Values result = evaluate(labelled.body());
        Outcome exit = exits.remove(labelled.label());
        exits.forEach((label, further) -> earlier.merge(label, further, LockCheck::join));
        exits = earlier;
        if (exit == null) {
            return result;
        }
        heap.join(exit.heap);
        return result.join(exit.result);
    }

    @Override
    public Values visitExit(Expr.Exit exit) {
        Values value = evaluate(exit.value());
        exits.merge(exit.label(), new Outcome(value, heap), LockCheck::join);
        heap = Heap.unreachable();
        return Values.NONE;
    }

    @Override
    public Values visitPair(Expr.Pair pair) {
        Thing thing = new Thing(pair, frame);
        bind(frame, new Frame.Half(thing, true), evaluate(pair.first()));
        bind(frame, new Frame.Half(thing, false), evaluate(pair.second()));
        return Values.of(thing);
    }

    @Override
    public Values visitProject(Expr.Project project) {
        Values pairs = evaluate(project.pair());
        Values part = Values.NONE;
        for (Thing pair : pairs.things()) {
            if (pair.site() instanceof Expr.Pair) {
                part = part.join(pair.frame().lookUp(new Frame.Half(pair, project.first())));
            } else {
                // The parts of null are null, and the parts of something from outside are from outside.
                part = part.join(new Values(Set.of(pair), pairs.held(), pairs.free()));
            }
        }
        return part;
    }

    @Override
    public Values visitOperation(Expr.Operation operation) {
        return evaluateParts(operation);
    }

    @Override
    public Values visitAddress(Expr.Address address) {
        return evaluateParts(address);
    }

    @Override
    public Values visitTyped(Expr.Typed typed) {
        return evaluate(typed.value());
    }
}
