package sepl.sl.eval.goals;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.IntegerSum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.machine.Bounds;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.eval.machine.Query;
import sepl.sl.eval.machine.Table;
import sepl.sl.eval.machine.Task;
import sepl.sl.model.Fingerprint;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula.Fix;

/** One unfolding of a fixpoint that need not consume a cell, and so may come back to the same state or never end. */
final class TabledCall {
    private final Machine machine;
    private final Invocation call;
    private final Procedure procedure;
    private final Object[] frame;

    /** What the caller's variables were, for an explanation. */
    private final Object[] seen;

    private final Object[] arguments;
    private @Nullable Unknown unbound;
    private boolean symbolic;

    TabledCall(Machine machine, Invocation call, Object[] seen, Object[] frame) {
        this.machine = machine;
        this.call = call;
        this.seen = seen;
        this.procedure = call.procedure;
        this.frame = frame;
        this.arguments =
                Arrays.copyOfRange(frame, Procedure.FIRST_SLOT, Procedure.FIRST_SLOT + procedure.parameters.size());
    }

    boolean run() {
        survey(arguments);
        if (unbound == null && !procedure.traits.pure()) {
            machine.heap.forEachOpenCell((location, contents) -> survey(contents));
        }
        boolean least = procedure.fixpoint == Fixpoint.LEAST;
        if (least && (unbound != null || symbolic) && machine.bounds.strategy() == Bounds.Strategy.UNFOLD) {
            return unfold();
        }
        if (unbound != null) {
            return machine.labelling.label(unbound, () -> new TabledCall(machine, call, seen, frame).run());
        }
        return lookUp(!least);
    }

    private void survey(Object[] data) {
        for (Object datum : data) {
            Object now = Unknown.resolve(datum);
            if (unbound == null && now instanceof Unknown unknown) {
                unbound = unknown;
            }
            symbolic |= now instanceof IntegerSum || now instanceof Condition;
        }
    }

    private boolean unfold() {
        if (machine.depth++ >= machine.bounds.depth) {
            return machine.query().giveUp(Bounds.Cutoff.DEPTH);
        }
        Object[] own = frame.clone();
        table(own);
        machine.recorder.unfolding(machine, call, procedure, seen, own, Mode.EXACT);
        return procedure.body().run(machine, own, Mode.EXACT);
    }

    /** The fixpoint's table. The frame is left with the chain of tables that its body should see. */
    @SuppressWarnings("NullAway") // An outermost fixpoint has no chain.
    private Table table(Object[] own) {
        if (!procedure.isInner()) {
            own[Procedure.TABLES_SLOT] = null;
            return machine.tables.computeIfAbsent(requireNonNull(procedure.head), head -> new Table());
        }
        Table.Chain chain = (Table.Chain) own[Procedure.TABLES_SLOT];
        if (call.source instanceof Fix) {
            chain = new Table.Chain(procedure, new Table(), chain);
        }
        while (!chain.procedure().equals(procedure)) {
            chain = chain.outer();
        }
        own[Procedure.TABLES_SLOT] = chain;
        return chain.table();
    }

    private boolean lookUp(boolean byDefault) {
        Object[] own = frame.clone();
        Table table = table(own);
        Table.Key key = new Table.Key(fingerprint(0), fingerprint(1));
        Table.Entry known = table.find(key);
        int allowance = machine.bounds.depth - machine.depth;
        machine.recorder.unfolding(machine, call, procedure, seen, own, Mode.EXACT);
        if (known != null && known.assumeIfRunning()) {
            return byDefault ? machine.recorder.cameBack(call) : machine.fail(call, own, Event.Cause.CYCLE, this);
        }
        if (known != null && (known.complete || known.allowance >= allowance)) {
            return use(known);
        }
        // Without arithmetic or wands there are only finitely many states, so the table alone ends the search.
        boolean finite = !procedure.grows && !machine.program.arithmetic();
        if (allowance <= 0 && !finite) {
            machine.bounds.cutOff(Bounds.Cutoff.DEPTH);
            machine.doubtful = true;
            return true;
        }
        Table.Entry entry = table.begin(key, allowance);
        Query query = new Query(machine, arguments, () -> false);
        boolean started = query.ask(procedure.body(), own, () -> {
            table.finish(key, entry, query, byDefault, symbolic);
            return use(entry);
        });
        machine.depth += finite ? 0 : 1;
        return started;
    }

    private long fingerprint(int lane) {
        long hash = Datum.fingerprint(Fingerprint.start(lane, procedure.number), arguments);
        return procedure.traits.pure() ? hash : Fingerprint.mix(hash, machine.heap.fingerprint(lane));
    }

    /** Where the answer is incomplete, the search goes on both ways: surely where it is proved, and in doubt. */
    private boolean use(Table.Entry entry) {
        Task refuted = () -> machine.fail(call, frame, Event.Cause.INSIDE, new Event.Inner(entry.account));
        if (!entry.complete) {
            machine.orElse(() -> machine.doubtful = true);
        }
        return machine.bindings.require(entry.proved, refuted) ? machine.recorder.proved(entry.account) : refuted.run();
    }
}
