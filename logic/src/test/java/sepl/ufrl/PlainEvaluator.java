package sepl.ufrl;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import sepl.budget.Budget;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Int;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Comprehension;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/**
 * The meaning of a term as it is written, for the terms of {@link TermGenerator}. It substitutes nothing and solves for
 * nothing, so it checks the reduction to the core that the interpreter and the verifier share. Only the built-in
 * operations on values are sepl's own.
 */
final class PlainEvaluator {
    /** The term asks for the footprint of a false assertion, or its recursion does not end. */
    static final class Unspecified extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unspecified() {
            super(null, null, false, false);
        }
    }

    /** Generated predicates recur along a chain of objects, so one that goes deeper is on a cycle, and false. */
    private static final int DEEPEST = 12;

    private final Heap heap;
    private final Heap before;
    private final Budget budget = Budget.unlimited();
    private int depth;

    PlainEvaluator(Heap heap, Heap before) {
        this.heap = heap;
        this.before = before;
    }

    /** Null if it has none. */
    Value value(Term term, Map<Var, Value> store) {
        return term.isAssertion() ? Value.of(holds(term, store)) : partial(term, store);
    }

    boolean holds(Term term, Map<Var, Value> store) {
        return footprint(term, store) != null;
    }

    /** Whether it holds for some values of what it binds with {@code ?}. */
    boolean holds(Spec spec, Map<Var, Value> store) {
        return holds(closed(spec), store);
    }

    private static Term closed(Spec spec) {
        Term whole = spec.whole();
        for (Var variable : spec.bound()) {
            whole = new Quantified(Binder.EXISTS, variable, whole);
        }
        return whole;
    }

    /** What an assertion claims, or null if it is false. */
    private BitSet footprint(Term term, Map<Var, Value> store) {
        if (term instanceof PointsTo cell) {
            Term read = new Read(cell.object(), cell.field());
            return value(cell.object(), store) instanceof Instance object
                            && (cell.value() == null || same(read, cell.value(), true, store))
                    ? cells(object, List.of(cell.field()))
                    : null;
        }
        if (term instanceof Quantified quantified) {
            return quantified(quantified, store);
        }
        if (term instanceof Old old) {
            return existed(old, store) ? past().footprint(old.body(), store) : null;
        }
        if (term instanceof Call call && call.routine().kind() == Routine.Kind.PREDICATE) {
            Map<Var, Value> inner = arguments(call, store);
            depth++;
            BitSet claimed = inner == null || depth > DEEPEST
                    ? null
                    : footprint(call.routine().value(), inner);
            depth--;
            return claimed;
        }
        if (term.is(Op.AND) || term.is(Op.STAR)) {
            return conjunction(term, store);
        }
        if (term.is(Op.IMPLIES)) {
            return holds(term.part(0), store) ? footprint(term.part(1), store) : new BitSet();
        }
        if (term.is(Op.IF)) {
            return footprint(term.part(holds(term.part(0), store) ? 1 : 2), store);
        }
        return partial(term, store) == Constant.TRUE ? new BitSet() : null;
    }

    private BitSet conjunction(Term term, Map<Var, Value> store) {
        BitSet all = new BitSet();
        for (Term part : term.parts()) {
            BitSet claimed = footprint(part, store);
            if (claimed == null || (term.is(Op.STAR) && claimed.intersects(all))) {
                return null;
            }
            all.or(claimed);
        }
        return all;
    }

    private BitSet quantified(Quantified term, Map<Var, Value> store) {
        BitSet all = new BitSet();
        Map<Var, Value> inner = new HashMap<>(store);
        for (Value each : range(term, store)) {
            inner.put(term.variable(), each);
            BitSet claimed = term.binder() != Binder.UNION
                    ? footprint(term.body(), inner)
                    : value(term.body(), inner) instanceof Locations region ? region.set() : new BitSet();
            if ((claimed != null) == (term.binder() == Binder.EXISTS) && term.binder() != Binder.UNION) {
                return claimed;
            }
            all.or(claimed == null ? new BitSet() : claimed);
        }
        return term.binder() == Binder.EXISTS ? null : all;
    }

    /** For an infinite type, the values that are near those of the body's parts, and the contents of each list. */
    private Collection<Value> range(Quantified term, Map<Var, Value> store) {
        Type type = term.variable().type();
        Set<Value> values = new LinkedHashSet<>();
        if (type instanceof ClassType) {
            heap.objects().stream().filter(object -> object.type() == type).forEach(values::add);
            values.addAll(term.binder() == Binder.FORALL ? List.of() : List.of(Constant.NULL));
            return values;
        }
        if (type == Type.Basic.BOOL) {
            return List.of(Constant.TRUE, Constant.FALSE);
        }
        values.add(Value.initial(type));
        Terms.each(term.body(), each -> {
            Term part = each instanceof PointsTo cell ? new Read(cell.object(), cell.field()) : each;
            if (!part.isAssertion() && store.keySet().containsAll(Terms.free(part))) {
                near(part, type, store, values);
            }
        });
        return values;
    }

    private void near(Term part, Type type, Map<Var, Value> store, Set<Value> values) {
        if (part.type() == Type.Basic.REGION && type != Type.Basic.REGION) {
            return;
        }
        Value value = value(part, store);
        if (type != Type.Basic.INT) {
            if (value != null && part.type().equals(type)) {
                values.add(value);
            } else if (value instanceof Instance object && type.equals(new Type.SeqOf(Type.Basic.INT))) {
                values.add(contents(object));
            }
        } else if (value instanceof Int number) {
            long middle = number.value().longValueExact();
            LongStream.rangeClosed(Math.min(0, middle - 1), middle + 2).forEach(each -> values.add(Value.of(each)));
        } else if (value instanceof Items items) {
            items.items().stream().filter(Int.class::isInstance).forEach(values::add);
        } else if (value instanceof Entries map) {
            values.addAll(map.entries().keySet());
        }
    }

    private Value contents(Instance first) {
        List<Value> items = new ArrayList<>();
        List<Field> fields = first.type().fields();
        for (Value at = first; at instanceof Instance object && items.size() < DEEPEST; ) {
            items.add(heap.get(object, fields.get(0)));
            at = heap.get(object, fields.get(1));
        }
        return new Items(items);
    }

    private PlainEvaluator past() {
        return new PlainEvaluator(before, before);
    }

    private boolean existed(Old old, Map<Var, Value> store) {
        return Terms.free(old.body()).stream().allMatch(variable -> before.has(store.get(variable)));
    }

    private static BitSet cells(Instance object, List<Field> fields) {
        BitSet set = new BitSet();
        fields.forEach(field -> set.set(object.location(field)));
        return set;
    }

    private Value partial(Term term, Map<Var, Value> store) {
        if (term instanceof Var variable) {
            return store.get(variable);
        }
        if (term instanceof Read read) {
            return value(read.object(), store) instanceof Instance object ? heap.get(object, read.field()) : null;
        }
        if (term instanceof Cells cells) {
            return new Locations(
                    value(cells.object(), store) instanceof Instance object
                            ? cells(object, cells.fields())
                            : new BitSet());
        }
        if (term instanceof Old old) {
            return existed(old, store) ? past().partial(old.body(), store) : null;
        }
        Comprehension map = Comprehension.of(term);
        if (map != null) {
            Map<Value, Value> entries = new HashMap<>();
            Map<Var, Value> inner = new HashMap<>(store);
            for (Value key : range(map.term(), store)) {
                inner.put(map.key(), key);
                if (holds(map.guard(), inner)) {
                    entries.put(key, value(map.value(), inner));
                }
            }
            return entries.containsValue(null) ? null : new Entries(entries);
        }
        if (term instanceof Quantified union) {
            return new Locations(quantified(union, store));
        }
        if (term instanceof Call call) {
            return call(call, store);
        }
        if (term.is(Op.IF)) {
            return value(term.part(holds(term.part(0), store) ? 1 : 2), store);
        }
        if (term.is(Op.FPT)) {
            BitSet claimed = footprint(term.part(0), store);
            if (claimed == null) {
                throw new Unspecified();
            }
            return new Locations(claimed);
        }
        return term.is(Op.EQUAL) || term.is(Op.UNEQUAL)
                ? Value.of(same(term.part(0), term.part(1), term.is(Op.EQUAL), store))
                : operation(term, store);
    }

    private boolean same(Term left, Term right, boolean wanted, Map<Var, Value> store) {
        Value first = side(left, store);
        Value second = side(right, store);
        return first != null && second != null && first.equals(second) == wanted;
    }

    /** In a comparison, a truth value that is read through null is missing, and not false. */
    private Value side(Term term, Map<Var, Value> store) {
        return term instanceof Read || (term instanceof Old old && old.body() instanceof Read)
                ? partial(term, store)
                : value(term, store);
    }

    private Value operation(Term term, Map<Var, Value> store) {
        Map<Var, Value> operands = new HashMap<>();
        List<Term> names = new ArrayList<>();
        for (Term part : term.parts()) {
            Var name = new Var("operand", part.type(), Var.Role.TEMPORARY);
            names.add(name);
            operands.put(name, value(part, store));
        }
        Term flat = term instanceof Apply apply ? new Apply(apply.op(), names, apply.type()) : term.with(names);
        return new Evaluator(heap, Map.of(), budget, null).value(flat, operands);
    }

    private Map<Var, Value> arguments(Call call, Map<Var, Value> store) {
        Map<Var, Value> inner = new HashMap<>();
        for (int i = 0; i < call.parts().size(); i++) {
            inner.put(call.routine().parameters().get(i), value(call.part(i), store));
        }
        return inner.containsValue(null) ? null : inner;
    }

    /** An observer's body is one assignment. */
    private Value call(Call call, Map<Var, Value> store) {
        Routine routine = call.routine();
        Map<Var, Value> inner = arguments(call, store);
        if (inner == null || !holds(routine.contract().requires(), inner)) {
            return null;
        }
        if (++depth > DEEPEST) {
            throw new Unspecified();
        }
        Value value = value(
                routine.body().isEmpty()
                        ? routine.value()
                        : ((Assign) routine.body().get(0)).value(),
                inner);
        depth--;

        return value;
    }
}
