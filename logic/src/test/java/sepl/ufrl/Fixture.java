package sepl.ufrl;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.block.Programs;
import sepl.budget.Budget;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;
import sepl.text.Cursor;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Tokens;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Parser;
import sepl.ufrl.syntax.Query;
import sepl.ufrl.syntax.Query.Show;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement.Ask;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Syntax;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Verifier;

/** A program read from text, with ways to build states for it and to evaluate its terms. */
final class Fixture {
    final Budget budget = Budget.of(Trials.AMPLE);
    final Meaning meaning;

    Fixture(String text) {
        Span span = new Source("test", text).span(0, text.length());
        meaning = new Meaning(Parser.read(new Cursor(Tokens.of(span, Syntax.LEXICON, budget), budget), span), budget);
    }

    ClassType type() {
        return meaning.program().classes().get(0);
    }

    Query query(int index) {
        return meaning.program().client().stream()
                .filter(Ask.class::isInstance)
                .map(ask -> ((Ask) ask).query())
                .toList()
                .get(index);
    }

    /** The term of a {@code show}. */
    Term shown(int index) {
        return ((Show) query(index)).term();
    }

    List<Var> variables() {
        return meaning.program().client().stream()
                .filter(Declare.class::isInstance)
                .map(each -> ((Declare) each).variable())
                .toList();
    }

    Routine routine(String name) {
        return meaning.program().routines().stream()
                .filter(routine -> routine.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    Value value(Term term, Heap heap, Map<Var, Value> store) {
        return new Evaluator(heap, Map.of(), budget, null).value(meaning.core(term), store);
    }

    boolean holds(Term term, Heap heap, Map<Var, Value> store) {
        return value(term, heap, store) == Constant.TRUE;
    }

    BitSet region(Term term, Heap heap, Map<Var, Value> store) {
        return ((Locations) value(term, heap, store)).set();
    }

    <T> T verifying(Function<Verifier, T> work) {
        try (Solver solver = new Solver(budget)) {
            return work.apply(new Verifier(meaning, solver, 1));
        }
    }

    /** A closed heap. */
    Heap heap(Random random, int objects) {
        Heap heap = new Heap();
        IntStream.range(0, objects).forEach(each -> heap.create(type()));
        scramble(random, heap, heap.domain());
        return heap;
    }

    void scramble(Random random, Heap heap, BitSet locations) {
        for (Instance object : heap.objects()) {
            type().fields().stream()
                    .filter(field -> locations.get(object.location(field)))
                    .forEach(field -> heap.set(object, field, any(random, field.type(), heap)));
        }
    }

    Map<Var, Value> store(Random random, List<Var> variables, Heap heap) {
        Map<Var, Value> store = new LinkedHashMap<>();
        variables.forEach(variable -> store.put(variable, any(random, variable.type(), heap)));
        return store;
    }

    static Value any(Random random, Type type, Heap heap) {
        if (type instanceof ClassType) {
            return random.nextInt(4) == 0 ? Constant.NULL : Programs.pick(random, heap.objects());
        }
        if (type instanceof SeqOf seq) {
            return new Items(Stream.generate(() -> any(random, seq.element(), heap))
                    .limit(random.nextInt(3))
                    .toList());
        }
        if (type instanceof MapOf map) {
            Map<Value, Value> entries = new LinkedHashMap<>();
            IntStream.range(0, random.nextInt(3))
                    .forEach(each -> entries.put(any(random, map.key(), heap), any(random, map.value(), heap)));
            return new Entries(entries);
        }
        return Value.of(random.nextInt(2));
    }
}
