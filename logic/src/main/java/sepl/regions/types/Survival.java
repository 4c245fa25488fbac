package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import sepl.block.Binder;
import sepl.document.Block;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.types.Holders.Holder;
import sepl.text.Span;

/**
 * The third pass of inference, over one function whose regions are fixed: it finds what each expression does, and checks
 * the side condition of T-Let. By Lemma 2 a name survives a union of effects just if it survives each, so names are
 * retired as the events come.
 */
public final class Survival {
    /** Follows the check. A recursive function is checked more than once, and the last time counts. */
    public interface Observer {
        Observer NONE = (line, scope, retired) -> {};

        default void begin(Routine routine, List<Holder> parameters) {}

        /** The holders change as the check goes on. */
        void after(Expr.Line line, List<Holder> scope, List<Holder> retired);
    }

    private final Typing typing;
    private final Observer observer;
    private final Holders holders;
    private final List<Holder> scope = new ArrayList<>();
    private final IdentityHashMap<Binder, Holder> variables = new IdentityHashMap<>();
    private final List<Event> events = new ArrayList<>();
    private int time;

    /** The sequence that is being checked, and the number of its current line. */
    private List<Expr.Line> lines = List.of();

    private int at;

    private Survival(Typing typing, Observer observer) {
        this.typing = typing;
        this.observer = observer;
        this.holders = new Holders(typing.budget);
    }

    static List<Event> check(Typing typing, Routine routine, Observer observer) {
        Survival survival = new Survival(typing, observer);
        Signature signature = typing.signature(routine);
        for (int i = 0; i < signature.parameters.size(); i++) {
            survival.bind(routine.parameters().get(i), signature.parameters.get(i), routine.heading());
        }
        observer.begin(routine, survival.scope);
        survival.check(routine.body());
        survival.bind(routine.result(), signature.result(), routine.heading());
        routine.ensures().forEach(survival::check);
        return survival.events;
    }

    private void bind(Binder name, Type type, Span place) {
        Holder holder = holders.hold(new Holder(name, type, place));
        scope.add(holder);
        variables.put(name, holder);
    }

    private void check(Expr expr) {
        typing.budget.poll();
        if (expr instanceof Expr.Variable variable) {
            use(requireNonNull(variables.get(variable.binder())), expr.span());
        } else if (expr instanceof Expr.Sequence sequence) {
            sequence(sequence);
        } else if (expr instanceof Expr.If conditional) {
            check(conditional.test());
            Expr otherwise = conditional.otherwise();
            holders.either(() -> check(conditional.then()), otherwise == null ? () -> {} : () -> check(otherwise));
        } else if (expr instanceof Expr.While loop) {
            loop(loop);
        } else if (expr instanceof Expr.Alloc || expr instanceof Expr.NewArray) {
            operands(expr);
            happen(Event.of(expr, typing.region(expr)));
        } else if (expr instanceof Expr.Element) {
            operands(expr);
        } else if (expr instanceof Expr.Store store) {
            operands(store);
            happen(Event.ofStore(store, typing.region(store.array())));
        } else if (expr instanceof Expr.Declared declared) {
            happen(Event.ofDeclared(declared, typing));
        } else if (expr instanceof Expr.Quantifier quantifier) {
            variables.put(quantifier.variable(), new Holder(quantifier.variable(), Type.Scalar.INT, expr.span()));
            check(quantifier.body());
        } else if (expr instanceof Expr.Assign assign) {
            operands(assign);
            happen(Assignments.event(typing, assign, this::swap));
        } else if (expr instanceof Expr.Call call) {
            operands(call);
            if (!typing.program.isFormula(call)) {
                happen(Calls.event(typing, call));
            }
        } else if (!(expr instanceof Expr.Old)) {
            for (Expr part : expr.parts()) {
                check(part);
            }
        }
    }

    private void use(Holder holder, Span place) {
        if (holder.retiredBy() != null) {
            throw new Blame(typing, scope).advising(swap()).retired(holder, place, Blame.Use.LATER);
        }
        holder.usedAt = place;
        holder.usedWhen = ++time;
    }

    private List<Block> swap() {
        return lines.isEmpty() ? List.of() : Swaps.advice(typing, lines, at);
    }

    private void happen(Event event) {
        events.add(event);
        typing.put(event);
        holders.apply(event);
    }

    /** Each operand is bound to a temporary, which must survive the operands after it. */
    private void operands(Expr expr) {
        List<Holder> temporaries = new ArrayList<>();
        for (Expr operand : expr.parts()) {
            check(operand);
            if (typing.type(operand) instanceof Region region) {
                temporaries.add(holders.hold(new Holder(null, region, operand.span())));
            }
        }
        for (Holder temporary : temporaries) {
            if (temporary.retiredBy() != null) {
                throw new Blame(typing, scope).retired(temporary, expr.span(), Blame.Use.OPERAND);
            }
            holders.release(temporary);
        }
    }

    private void sequence(Expr.Sequence sequence) {
        int outer = scope.size();
        List<Expr.Line> outerLines = lines;
        int outerAt = at;
        lines = sequence.lines();
        for (at = 0; at < lines.size(); at++) {
            Expr.Line line = lines.get(at);
            int start = holders.now();
            check(line.value());
            if (line.name() != null) {
                bind(line.name(), typing.type(line.value()), line.span());
            }
            observer.after(line, scope, holders.retiredSince(start));
        }
        lines = outerLines;
        at = outerAt;
        List<Holder> locals = scope.subList(outer, scope.size());
        locals.forEach(holders::release);
        locals.clear();
    }

    /** A loop is a function that calls itself last: whatever it mentions must survive a whole round. */
    private void loop(Expr.While loop) {
        int start = holders.now();
        int entered = time;
        loop.parts().forEach(this::check);
        for (Holder holder : holders.retiredSince(start)) {
            if (holder.usedAt != null && holder.usedWhen > entered) {
                throw new Blame(typing, scope).retired(holder, holder.usedAt, Blame.Use.NEXT_ROUND);
            }
        }
    }
}
