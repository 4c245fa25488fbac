package sepl.ufrl.run;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Int;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Comprehension;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Range;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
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
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** The value of a core term in a state (Figs. 10 and 14). The heaps must not change while one is in use. */
public final class Evaluator {
    private static final int LARGEST_SAMPLE = 8;

    private record Application(Recursion recursion, List<Value> arguments) {}

    private final Heap heap;
    private final Map<Integer, Heap> saved;
    private final Budget budget;
    private final Evaluator outermost;
    private final @Nullable BiConsumer<Instance, Field> watcher;
    private final Map<Integer, Evaluator> others = new HashMap<>();
    private final Map<Application, Optional<Value>> results = new HashMap<>();
    private final Map<Application, Integer> unfinished = new HashMap<>();

    /** The outermost unfinished call that the present one has come back to. */
    private int reentered = Integer.MAX_VALUE;

    /** The definition whose body is being evaluated. */
    private @Nullable Routine inside;

    /** The watcher is told of each read, but for those that test the precondition of a function's own call. */
    public Evaluator(
            Heap heap, Map<Integer, Heap> saved, Budget budget, @Nullable BiConsumer<Instance, Field> watcher) {
        this.heap = heap;
        this.saved = saved;
        this.budget = budget;
        this.watcher = watcher;
        this.outermost = this;
    }

    private Evaluator(Heap heap, Evaluator outermost) {
        this.heap = heap;
        this.saved = outermost.saved;
        this.budget = outermost.budget;
        this.watcher = null;
        this.outermost = outermost;
    }

    private Evaluator under(int label) {
        return outermost.others.computeIfAbsent(
                label,
                key -> new Evaluator(label == Old.NOW ? outermost.heap : requireNonNull(saved.get(label)), outermost));
    }

    private Evaluator unwatched() {
        return watcher == null ? this : under(Old.NOW);
    }

    public boolean holds(Term assertion, Map<Var, Value> store) {
        return value(assertion, store) == Constant.TRUE;
    }

    /** Null if it has none. */
    public @Nullable BitSet region(Term term, Map<Var, Value> store) {
        return value(term, store) instanceof Locations region ? region.set() : null;
    }

    /** Null if it has none, which is never so of an assertion. */
    public @Nullable Value value(Term term, Map<Var, Value> store) {
        budget.poll();
        Value value = partial(term, store);
        return value == null && term.isAssertion() ? Constant.FALSE : value;
    }

    /** The value of a term in the body of a definition. */
    @Nullable
    Value within(Routine definition, Term term, Map<Var, Value> store) {
        Routine outer = inside;
        inside = definition;
        Value value = value(term, store);
        inside = outer;
        return value;
    }

    private @Nullable Value partial(Term term, Map<Var, Value> store) {
        if (term instanceof Var variable) {
            return store.get(variable);
        }
        if (term instanceof Numeral numeral) {
            return new Int(numeral.value());
        }
        if (term instanceof Apply apply) {
            return apply(apply, store);
        }
        if (term instanceof Read read) {
            return read(read.object(), read.field(), store);
        }
        if (term instanceof PointsTo cell) {
            return Value.of(read(cell.object(), cell.field(), store) != null);
        }
        if (term instanceof Cells cells) {
            BitSet set = new BitSet();
            if (value(cells.object(), store) instanceof Instance object) {
                cells.fields().forEach(field -> set.set(object.location(field)));
            }
            return new Locations(set);
        }
        if (term instanceof Filter filter) {
            return filter(filter, store);
        }
        if (term instanceof Old old) {
            return under(old.label()).value(old.body(), store);
        }
        Comprehension map = Comprehension.of(term);
        if (map != null) {
            return comprehension(map, store);
        }
        return term instanceof Recur recur ? call(recur, store) : quantified((Quantified) term, store);
    }

    private @Nullable Value comprehension(Comprehension map, Map<Var, Value> store) {
        Map<Value, Value> entries = new LinkedHashMap<>();
        if (map.guard().is(Op.FALSE)) {
            return new Entries(entries);
        }
        Map<Var, Value> inner = new HashMap<>(store);
        for (Value key : requireNonNull(range(map.term(), store))) {
            inner.put(map.key(), key);
            if (holds(map.guard(), inner)) {
                Value value = value(map.value(), inner);
                if (value == null) {
                    return null;
                }
                if (entries.size() > Limits.CELLS) {
                    throw new Refusal("a map is past the limit of 10 million entries", null);
                }
                entries.put(key, value);
            }
        }
        return new Entries(entries);
    }

    private @Nullable Value read(Term address, Field field, Map<Var, Value> store) {
        if (!(value(address, store) instanceof Instance object)) {
            return null;
        }
        if (watcher != null) {
            watcher.accept(object, field);
        }
        return heap.get(object, field);
    }

    private @Nullable Value filter(Filter filter, Map<Var, Value> store) {
        BitSet whole = region(filter.region(), store);
        if (whole == null) {
            return null;
        }
        BitSet kept = new BitSet();
        for (Instance object : outermost.heap.objects()) {
            if (object.type() == filter.owner()) {
                filter.fields().forEach(field -> kept.set(object.location(field)));
            }
        }
        kept.and(whole);
        return new Locations(kept);
    }

    private @Nullable Value apply(Apply term, Map<Var, Value> store) {
        return switch (term.op()) {
            case AND, OR -> {
                boolean decisive = term.is(Op.OR);
                for (Term part : term.parts()) {
                    if (holds(part, store) == decisive) {
                        yield Value.of(decisive);
                    }
                }
                yield Value.of(!decisive);
            }
            case IMPLIES -> Value.of(!holds(term.part(0), store) || holds(term.part(1), store));
            case IF -> value(term.part(holds(term.part(0), store) ? 1 : 2), store);
            case OPEN ->
                throw new Undecided(
                        "a specification calls a method whose postcondition leaves its result open here",
                        "give the result in every case, or rule this one out with `requires`");
            case ALLOC -> new Locations(heap.domain());
            case EVALUATED -> {
                unwatched().value(term.part(0), store);
                yield Constant.TRUE;
            }
            default -> {
                List<Value> values = values(term.parts(), store);
                if (values != null && Operations.areSlow(values)) {
                    budget.check();
                }
                yield values == null
                        ? null
                        : term.is(Op.ALLOCATED)
                                ? Value.of(heap.has(values.get(0)))
                                : Operations.apply(term.op(), values);
            }
        };
    }

    private @Nullable List<Value> values(List<Term> terms, Map<Var, Value> store) {
        List<Value> values = new ArrayList<>(terms.size());
        for (Term term : terms) {
            Value value = value(term, store);
            if (value == null) {
                return null;
            }
            values.add(value);
        }
        return values;
    }

    /** A call that meets itself gets the least value. What was worked out from that guess is not kept. */
    private @Nullable Value call(Recur call, Map<Var, Value> store) {
        Recursion recursion = call.recursion();
        Value least = recursion.kind() == Recursion.Kind.FOOTPRINT ? Value.initial(Type.Basic.REGION) : null;
        List<Value> arguments = values(call.parts(), store);
        if (arguments == null) {
            return least;
        }
        Map<Var, Value> inner = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            inner.put(recursion.parameters().get(i), arguments.get(i));
        }
        boolean tested = watcher != null && recursion.kind() == Recursion.Kind.FUNCTION && recursion.source() != inside;
        if (tested && !holds(recursion.domain(), inner)) {
            return null;
        }
        Application application = new Application(recursion, arguments);
        Optional<Value> known = results.get(application);
        if (known != null) {
            return known.orElse(null);
        }
        int depth = unfinished.size();
        Integer earlier = unfinished.putIfAbsent(application, depth);
        if (depth > Limits.NESTING || (earlier != null && recursion.kind() == Recursion.Kind.FUNCTION)) {
            throw new Undecided(
                    "`" + recursion.source().name() + "` "
                            + (earlier == null ? "goes more than 10,000 calls deep" : "calls itself for ever"),
                    "check that its recursion ends, or try a smaller heap");
        }
        if (earlier != null) {
            reentered = Math.min(reentered, earlier);
            return least;
        }
        int outer = reentered;
        reentered = Integer.MAX_VALUE;
        Value value = unwatched().holds(recursion.domain(), inner) ? body(recursion, inner) : null;
        unfinished.remove(application);
        if (reentered >= depth) {
            results.put(application, Optional.ofNullable(value));
        }
        reentered = Math.min(outer, reentered >= depth ? Integer.MAX_VALUE : reentered);
        return value;
    }

    /** A core term takes a recursive function to have a value on all of its domain, so it cannot go on without one. */
    private @Nullable Value body(Recursion recursion, Map<Var, Value> arguments) {
        Value value = within(recursion.source(), recursion.body(), arguments);
        if (value == null && recursion.kind() == Recursion.Kind.FUNCTION) {
            throw new Undecided(
                    "a call of `" + recursion.source().name() + "` has no value, though its precondition holds",
                    "rule that case out with `requires`",
                    recursion.source());
        }
        return value;
    }

    private Value quantified(Quantified quantified, Map<Var, Value> store) {
        Var variable = quantified.variable();
        Iterable<Value> range = range(quantified, store);
        Iterable<Value> tried = range != null
                ? range
                : variable.type() == Type.Basic.INT
                        ? between(BigInteger.valueOf(-LARGEST_SAMPLE), BigInteger.valueOf(LARGEST_SAMPLE))
                        : List.of(Value.initial(variable.type()));
        Map<Var, Value> inner = new HashMap<>(store);
        Value decisive = Value.of(quantified.binder() == Binder.EXISTS);
        BitSet union = new BitSet();
        for (Value each : tried) {
            inner.put(variable, each);
            Value value = value(quantified.body(), inner);
            if (value instanceof Locations region) {
                union.or(region.set());
            } else if (decisive.equals(value)) {
                return decisive;
            }
        }
        if (range == null) {
            throw new Undecided(
                    "`" + variable + "` ranges over infinitely many values",
                    "give it bounds, as in `0 <= " + variable + " < n`");
        }
        return quantified.binder() == Binder.UNION
                ? new Locations(union)
                : Value.of(quantified.binder() == Binder.FORALL);
    }

    private @Nullable Iterable<Value> range(Quantified quantified, Map<Var, Value> store) {
        Type type = quantified.variable().type();
        if (type instanceof ClassType) {
            List<Value> objects =
                    new ArrayList<>(quantified.binder() == Binder.FORALL ? List.of() : List.of(Constant.NULL));
            heap.objects().stream().filter(object -> object.type() == type).forEach(objects::add);
            return objects;
        }
        if (type == Type.Basic.BOOL) {
            return List.of(Constant.FALSE, Constant.TRUE);
        }
        Range range = Range.of(quantified);
        if (range == null) {
            return null;
        }
        // The body may never get as far as its bounds, so only its own reads are watched. It is tried at least once.
        List<Value> ends = unwatched()
                .values(
                        range.collection() != null
                                ? List.of(range.collection())
                                : List.of(requireNonNull(range.low()), requireNonNull(range.high())),
                        store);
        if (ends != null && ends.size() == 2) {
            BigInteger low = Operations.integer(ends.get(0));
            BigInteger high = Operations.integer(ends.get(1));
            return between(low, watcher == null ? high : high.max(low));
        }
        Collection<Value> elements = ends == null ? List.of() : Operations.elements(ends.get(0));
        return elements.isEmpty() && watcher != null ? List.of(Value.initial(type)) : elements;
    }

    private static Iterable<Value> between(BigInteger low, BigInteger high) {
        return () -> Stream.iterate(low, number -> number.compareTo(high) <= 0, number -> number.add(BigInteger.ONE))
                .<Value>map(Int::new)
                .iterator();
    }
}
