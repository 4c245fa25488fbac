package sepl.ufrl.run;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Limits;
import sepl.text.Span;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Var;

/**
 * Runs statements (Fig. 11), and monitors each access against the effects of the calls in progress. It checks every
 * precondition, postcondition, fresh effect, invariant and assertion too. Lemmas are passed over.
 */
public final class Interpreter {
    /** Is told of each statement once it is done, and can ask for the state. */
    public interface Observer {
        void done(Statement statement, Supplier<Snapshot> state);
    }

    private final Meaning meaning;
    private final Heap heap;
    private final Observer observer;
    private final IdentityHashMap<Term, Term> cores = new IdentityHashMap<>();
    private final IdentityHashMap<Term, List<Accesses.Access>> accesses = new IdentityHashMap<>();
    private final IdentityHashMap<Accesses.Access, Term> needs = new IdentityHashMap<>();
    private final IdentityHashMap<Spec, Map<Var, Term>> bindings = new IdentityHashMap<>();
    private final IdentityHashMap<Spec, List<Clause>> conjuncts = new IdentityHashMap<>();
    private final Map<Routine, Term> executed = new HashMap<>();
    private Map<Var, Value> store = new LinkedHashMap<>();
    private Map<Integer, Heap> saved = Map.of(Old.ENTRY, new Heap());
    private Permission permission = Permission.everything();
    private int depth;

    public Interpreter(Meaning meaning, Heap heap, Observer observer) {
        this.meaning = meaning;
        this.heap = heap;
        this.observer = observer;
    }

    /** Runs the client, and gives its final state. It throws {@link Fault} or {@link Undecided} if there is none. */
    public Snapshot run() {
        try {
            meaning.program().client().forEach(this::execute);
        } catch (Undecided undecided) {
            Routine culprit = undecided.culprit();
            throw culprit == null ? undecided : fault(Prose.of(String.valueOf(undecided.getMessage())), culprit.span());
        }
        return Snapshot.of(store, heap);
    }

    private void block(List<Statement> statements) {
        statements.forEach(this::execute);
        for (Statement statement : statements) {
            if (statement instanceof Declare declare) {
                store.remove(declare.variable());
            }
        }
    }

    private void execute(Statement statement) {
        meaning.budget().poll();
        Span span = statement.span();
        if (statement instanceof Declare declare) {
            store.put(declare.variable(), Value.initial(declare.variable().type()));
        } else if (statement instanceof Assign assign) {
            store.put(assign.variable(), code(assign.value(), span));
        } else if (statement instanceof Store write) {
            Value target = code(write.object(), span);
            Value value = code(write.value(), span);
            if (!(target instanceof Instance object)) {
                throw fault(
                        Prose.of(
                                Printer.of(write.object()),
                                " is null, so ",
                                Printer.of(new Read(write.object(), write.field())),
                                " cannot be written"),
                        span);
            }
            permit(object, write.field(), true, span);
            heap.set(object, write.field(), value);
        } else if (statement instanceof New creation) {
            store.put(creation.variable(), heap.create(creation.type()));
        } else if (statement instanceof Invoke call && call.routine().kind() != Routine.Kind.LEMMA) {
            Value result = invoke(
                    call.routine(),
                    call.arguments().stream()
                            .map(argument -> code(argument, span))
                            .toList(),
                    span);
            if (call.target() != null && result != null) {
                store.put(call.target(), result);
            }
        } else if (statement instanceof If choice) {
            block(code(choice.guard(), span) == Constant.TRUE ? choice.then() : choice.otherwise());
        } else if (statement instanceof While loop) {
            loop(loop);
        } else if (statement instanceof Assert claim) {
            check(claim.claim(), "the assertion ", null);
        }
        observer.done(statement, () -> Snapshot.of(store, heap));
    }

    private void loop(While loop) {
        Permission outer = permission;
        check(loop.invariant(), "the invariant ", null);
        if (loop.modifies() != null) {
            permission = outer.narrowed(
                    "the loop",
                    heap,
                    null,
                    region(loop.modifies().term(), loop.modifies().span()));
        }
        while (true) {
            block(loop.prelude());
            if (code(loop.guard(), loop.span()) != Constant.TRUE) {
                break;
            }
            block(loop.body());
            check(loop.invariant(), "the invariant ", null);
        }
        permission = outer;
    }

    /** Calls a method under its contract, and gives its result if it has one. */
    public @Nullable Value invoke(Routine routine, List<Value> arguments, Span span) {
        if (routine.owner() != null && arguments.get(0) == Constant.NULL) {
            throw fault(Prose.of("`" + routine.name() + "` is called on null"), span);
        }
        if (++depth > Limits.NESTING) {
            throw new Undecided(
                    "`" + routine.name() + "` goes more than 10,000 calls deep", "check that its recursion ends");
        }
        Map<Var, Value> callerStore = store;
        Map<Integer, Heap> callerSaved = saved;
        Permission callerPermission = permission;
        store = new LinkedHashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            store.put(routine.parameters().get(i), arguments.get(i));
        }
        Specification specification = meaning.specification(routine);
        String name = "`" + routine.title() + "`";
        check(routine.contract().requires(), "at the call of " + name + ", the precondition ", span);
        saved = meaning.summaries().looksBack(routine) ? Map.of(Old.ENTRY, heap.copy()) : Map.of();
        BitSet taken = heap.domain();
        taken.andNot(region(specification.held(), routine.span()));
        permission = permission.narrowed(
                name,
                heap,
                specification.reads() == null ? null : region(specification.reads(), routine.span()),
                region(specification.writes(), routine.span()));
        Var result = routine.result();
        if (result != null) {
            store.put(result, Value.initial(result.type()));
        }
        block(routine.body());
        check(routine.contract().ensures(), "at the end of " + name + ", the postcondition ", null);
        for (Clause fresh : specification.fresh()) {
            BitSet stale = (BitSet) region(fresh.term(), fresh.span()).clone();
            stale.and(taken);
            if (!stale.isEmpty()) {
                throw fault(
                        Prose.of(
                                "at the end of " + name + ", ",
                                Printer.of(fresh.term()),
                                " has locations that are not fresh"),
                        fresh.span(),
                        stale);
            }
        }
        Value value = result == null ? null : store.get(result);
        store = callerStore;
        saved = callerSaved;
        permission = callerPermission;
        depth--;
        return value;
    }

    private Term core(Term term) {
        return cores.computeIfAbsent(term, meaning::core);
    }

    private Evaluator unwatched() {
        return new Evaluator(heap, saved, meaning.budget(), null);
    }

    private BitSet region(Term term, Span span) {
        BitSet region = unwatched().region(core(term), store);
        if (region == null) {
            throw fault(Prose.of("the region ", Printer.of(term), " has no value"), span);
        }
        return region;
    }

    private void check(Spec spec, String what, @Nullable Span place) {
        Evaluator evaluator = unwatched();
        bindings.computeIfAbsent(spec, meaning::bindings)
                .forEach((variable, value) -> store.put(variable, requireNonNull(evaluator.value(value, store))));
        for (Clause clause : conjuncts.computeIfAbsent(spec, key -> Specification.conjuncts(spec, meaning))) {
            Term claim = core(clause.term());
            if (!evaluator.holds(claim, store)) {
                throw new Fault(
                        Prose.of(what, Printer.of(clause.term()), " is false"),
                        place == null ? clause.span() : place,
                        Snapshot.of(store, heap).blaming(claim, evaluator, store));
            }
        }
    }

    /** Evaluates a term of code, where what has no value is a fault. */
    private Value code(Term term, Span span) {
        Evaluator evaluator = unwatched();
        for (Accesses.Access access : accesses.computeIfAbsent(term, Accesses::of)) {
            if (!evaluator.holds(core(access.guard()), store)) {
                continue;
            }
            if (!evaluator.holds(core(needs.computeIfAbsent(access, key -> key.needs(meaning))), store)) {
                throw fault(Prose.of("this does not hold: ", access.describe()), span);
            }
            if (!permission.unreadable().isEmpty()) {
                watch(access.term(), evaluator, span);
            }
            // The core of the whole term lacks a call whose value makes no difference.
            boolean partial = access.term() instanceof Call || access.term() instanceof Quantified;
            if (partial && evaluator.value(core(access.term()), store) == null) {
                throw fault(Prose.of(Printer.of(access.term()), " has no value"), span);
            }
        }
        Value value = evaluator.value(core(term), store);
        if (value == null) {
            throw fault(Prose.of(Printer.of(term), " has no value"), span);
        }
        return value;
    }

    /** Checks the reads of one access, without those of its operands. The core of a whole term lacks some of them. */
    private void watch(Term access, Evaluator plain, Span span) {
        if (access instanceof Read read && plain.value(core(read.object()), store) instanceof Instance object) {
            permit(object, read.field(), false, span);
        } else if (access instanceof Call call) {
            Map<Var, Value> arguments = new HashMap<>();
            for (int i = 0; i < call.parts().size(); i++) {
                Value argument = plain.value(core(call.part(i)), store);
                if (argument == null) {
                    throw fault(Prose.of(Printer.of(call.part(i)), " has no value"), span);
                }
                arguments.put(call.routine().parameters().get(i), argument);
            }
            watched(span)
                    .within(call.routine(), executed.computeIfAbsent(call.routine(), meaning::executed), arguments);
        } else if (Accesses.isOpaque(access)) {
            watched(span).value(core(access), store);
        }
    }

    private Evaluator watched(Span span) {
        return new Evaluator(heap, saved, meaning.budget(), (object, field) -> permit(object, field, false, span));
    }

    private void permit(Instance object, Field field, boolean writing, Span span) {
        String holder = permission.forbids(object.location(field), writing);
        if (holder != null) {
            BitSet location = new BitSet();
            location.set(object.location(field));
            throw fault(
                    Prose.of("this " + (writing ? "writes " : "reads ") + object + "." + field.name()
                            + ", which is outside the " + (writing ? "write effect" : "effects") + " of " + holder),
                    span,
                    location);
        }
    }

    private Fault fault(Prose what, Span span) {
        return fault(what, span, new BitSet());
    }

    private Fault fault(Prose what, Span span, BitSet culprits) {
        Snapshot state = Snapshot.of(store, heap);
        return new Fault(what, span, new Snapshot(state.store(), state.heap(), culprits));
    }
}
