package sepl.regions.verify;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.regions.run.Halt;
import sepl.regions.run.Interpreter;
import sepl.regions.syntax.Fields;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.syntax.Value;
import sepl.regions.types.Event.Slot;
import sepl.regions.types.Region;
import sepl.regions.types.Type;
import sepl.regions.types.Typing;
import sepl.regions.verify.Term.Unknown;
import sepl.text.Refusal;
import sepl.text.Spelling;

/** Runs a function from values that the solver has found. Only a run that goes wrong makes a program invalid. */
final class Replay {
    private static final long STEPS_OF_A_FUNCTION = 100_000;
    private static final long STEPS_OF_THE_PROGRAM = 5_000_000;
    private static final int MOST_VALUES = 12;
    private static final int GUESSES = 40;
    private static final int LONGEST_ARRAY = 12;
    private static final int LONGEST_GUESS = 4;

    private final Typing typing;
    private final Conditions conditions;
    private final Map<Term, Value> start;
    private final Interpreter interpreter;
    private final Map<Region, Value> built = new HashMap<>();
    private final List<String> told = new ArrayList<>();

    private Replay(Typing typing, Conditions conditions, Map<Term, Value> start) {
        this.typing = typing;
        this.conditions = conditions;
        this.start = start;
        this.interpreter = new Interpreter(
                typing.program, new Fuel(typing.budget, STEPS_OF_A_FUNCTION), Interpreter.Observer.NONE);
    }

    /** Null unless the whole program goes wrong. It has no input, so it has one run. */
    static @Nullable Finding ofProgram(Typing typing) {
        try {
            new Interpreter(typing.program, new Fuel(typing.budget, STEPS_OF_THE_PROGRAM), Interpreter.Observer.NONE)
                    .run();
            return null;
        } catch (Fault fault) {
            return fault.finding(Verdict.INVALID, Syntax.EXCERPTS);
        } catch (Fuel.Spent | Halt | Refusal unfinished) {
            return null;
        }
    }

    /** Null unless the function goes wrong from these values, which its precondition allows. */
    static @Nullable Finding ofFunction(Typing typing, Routine routine, Conditions conditions, Map<Term, Value> start) {
        Set<Region> regions = new HashSet<>();
        typing.signature(routine).parameters.forEach(parameter -> Region.collect(parameter, regions));
        // Only its own operations can make a value of an abstract type.
        if (regions.stream().anyMatch(region -> region.abstractType() != null)
                || conditions.fields.keySet().stream()
                        .anyMatch(slot -> slot.isIndexed() && !slot.region().isArray())
                || !start.keySet().containsAll(conditions.inputs())
                || !start.keySet().containsAll(elements(conditions, start))) {
            return null;
        }
        return new Replay(typing, conditions, start).run(routine);
    }

    private static List<Term> lengths(Conditions conditions) {
        List<Term> lengths = new ArrayList<>();
        conditions.fields.forEach((slot, term) -> {
            if (slot.isLength()) {
                lengths.add(term);
            }
        });
        return lengths;
    }

    /** That the arrays which a function is given are short enough to show. */
    static List<Term> shortArrays(Conditions conditions) {
        return lengths(conditions).stream()
                .map(length -> Term.apply(Operator.AT_MOST, length, Term.Literal.of(LONGEST_ARRAY)))
                .toList();
    }

    /** The elements of those arrays, if they have these lengths. */
    static List<Term.Select> elements(Conditions conditions, Map<Term, Value> start) {
        List<Term.Select> elements = new ArrayList<>();
        conditions.fields.forEach((slot, map) -> {
            if (slot.field().equals(Fields.ELEMENTS) && map instanceof Unknown) {
                for (int i = 0; i < length(slot.region(), conditions, start); i++) {
                    elements.add(new Term.Select(map, Term.Literal.of(i)));
                }
            }
        });
        return elements;
    }

    private static int length(Region array, Conditions conditions, Map<Term, Value> start) {
        Value length = start.get(conditions.fields.get(new Slot(array, Fields.LENGTH)));
        return length instanceof Value.Int known ? known.number().intValueExact() : 0;
    }

    /** Where an invariant hides the way from the start to the failure, the values at the failure often make a start. */
    static @Nullable Finding fromGuesses(
            Typing typing, Routine routine, Conditions conditions, Collection<Value> hints) {
        List<Value> integers = Stream.concat(
                        hints.stream().filter(Value.Int.class::isInstance),
                        IntStream.of(0, 1, 2, 3, -1, 10, 100)
                                .mapToObj(number -> new Value.Int(BigInteger.valueOf(number))))
                .toList();
        Random random = new Random(0);
        Set<Map<Term, Value>> tried = new HashSet<>();
        for (int i = 0; i < GUESSES; i++) {
            Map<Term, Value> start = new HashMap<>();
            for (Unknown input : conditions.inputs()) {
                start.put(input, guess(input.sort, integers, random));
            }
            for (Term length : lengths(conditions)) {
                start.put(length, new Value.Int(BigInteger.valueOf(random.nextInt(LONGEST_GUESS + 1))));
            }
            for (Term.Select element : elements(conditions, start)) {
                start.put(element, guess(((Unknown) element.map()).sort, integers, random));
            }
            Finding wrong = tried.add(start) ? ofFunction(typing, routine, conditions, start) : null;
            if (wrong != null) {
                return wrong;
            }
        }
        return null;
    }

    private static Value guess(Type.Scalar sort, List<Value> integers, Random random) {
        return sort == Type.Scalar.BOOL
                ? new Value.Bool(random.nextBoolean())
                : integers.get(random.nextInt(integers.size()));
    }

    private @Nullable Finding run(Routine routine) {
        List<Value> arguments = new ArrayList<>();
        for (Binder parameter : routine.parameters()) {
            Type type = typing.signature(routine).parameters.get(arguments.size());
            arguments.add(
                    type instanceof Region region
                            ? build(region)
                            : value(requireNonNull(conditions.arguments.get(parameter)), parameter::quoted));
        }
        boolean admitted = false;
        try {
            interpreter.enter(routine, arguments);
            admitted = true;
            interpreter.finish(routine);
            return null;
        } catch (Fault fault) {
            String values = told.isEmpty() ? "" : " where " + Spelling.list(told, "and");
            return admitted
                    ? fault.finding(Verdict.INVALID, Syntax.EXCERPTS)
                            .then(Block.say(
                                    "This happens in a call of ",
                                    Syntax.EXCERPTS.quoted(routine.heading()),
                                    values,
                                    "."))
                    : null;
        } catch (Fuel.Spent | Halt | Refusal unfinished) {
            return null;
        }
    }

    /** A region that the signature repeats is one record. */
    private Value build(Region region) {
        Value earlier = built.get(region);
        if (earlier != null) {
            return earlier;
        }
        Value.Location location = interpreter.allocate();
        built.put(region, location);
        if (region.isArray()) {
            return fill(location, region);
        }
        region.fields()
                .forEach((field, type) -> location.fields.put(
                        field,
                        type instanceof Region child
                                ? build(child)
                                : value(
                                        requireNonNull(conditions.fields.get(new Slot(region, field))),
                                        () -> region.quoted().replaceFirst("`$", "") + "." + field + "`")));
        return location;
    }

    private Value fill(Value.Location array, Region region) {
        int length = length(region, conditions, start);
        Term map = requireNonNull(conditions.fields.get(new Slot(region, Fields.ELEMENTS)));
        array.filled(BigInteger.valueOf(length), Value.UNIT);
        StringJoiner shown = new StringJoiner(", ", "`[", "]`");
        for (int i = 0; i < length; i++) {
            Value element = start.getOrDefault(new Term.Select(map, Term.Literal.of(i)), Value.UNIT);
            array.store(BigInteger.valueOf(i), element);
            shown.add(element.notation().toString());
        }
        if (told.size() < MOST_VALUES) {
            told.add(region.quoted() + " is " + shown);
        }
        return array;
    }

    private Value value(Term term, Supplier<String> name) {
        Value value = start.getOrDefault(term, Value.UNIT);
        if (start.containsKey(term) && told.size() < MOST_VALUES) {
            told.add(name.get() + " is " + value.notation());
        }
        return value;
    }
}
