package sepl.sl.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Quoted;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/** Seeded random terms, formulas, commands and states, over a few variables so that they meet often. */
public final class Generator {
    /** What a formula may contain besides atoms, the Boolean connectives, {@code *} and substitutions. */
    public enum Feature {
        ARITHMETIC,
        PRODUCTS,
        QUANTIFIERS,
        CELL_WANDS,
        ANY_WANDS,
        FIXPOINTS,
        PREDICATES,
        READS
    }

    public static final List<String> VARIABLES = List.of("x", "y", "z");

    public final Random random;
    private final int fields;
    private final Set<Feature> features;
    private final List<Predicate> predicates;
    private int fixpoints;

    public Generator(long seed, int fields, Feature... features) {
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.fields = fields;
        this.features = Set.of(features);
        this.predicates = this.features.contains(Feature.PREDICATES) ? Syntax.predicates(fields) : List.of();
    }

    /** The number of seeds to try: {@code -Dsepl.rounds=20} tries twenty times as many. */
    public static LongStream seeds(int usual) {
        return LongStream.range(0, (long) usual * Integer.getInteger("sepl.rounds", 1));
    }

    public <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private boolean oneIn(int n) {
        return random.nextInt(n) == 0;
    }

    public BruteForce.World world() {
        Map<String, Value> stack = new HashMap<>();
        VARIABLES.forEach(variable -> stack.put(variable, value()));
        if (oneIn(5)) {
            stack.remove(pick(VARIABLES));
        }
        Map<Location, List<Value>> heap = new HashMap<>();
        for (int id = random.nextInt(4) - 1; id >= 0; id--) {
            heap.put(
                    new Location(id), Stream.generate(this::value).limit(fields).toList());
        }
        return new BruteForce.World(stack, heap);
    }

    private Value value() {
        int roll = random.nextInt(features.contains(Feature.ARITHMETIC) ? 16 : 12);
        if (roll < 6) {
            return new Location(roll % 3 == 2 && oneIn(2) ? 3 : roll % 3);
        }
        return roll < 8
                ? Simple.NIL
                : roll == 8 ? pick(List.of(Simple.TRUE, Simple.FALSE, new Atom("red"))) : new Small(random.nextInt(3));
    }

    private Term variable() {
        return new Variable(pick(VARIABLES));
    }

    public Term term(int depth) {
        if (depth > 0 && features.contains(Feature.ARITHMETIC) && oneIn(3)) {
            return arithmetic(depth - 1);
        }
        if (depth > 0 && oneIn(16)) {
            return test(depth - 1);
        }
        return oneIn(3)
                ? pick(List.of(Nil.NIL, Nil.NIL, Term.of(0), Term.of(1), Term.of(2), Truth.TRUE, new Quoted("red")))
                : variable();
    }

    private Term arithmetic(int depth) {
        Term number = Term.of(random.nextInt(3));
        Term operand = oneIn(4) ? term(depth) : variable();
        return switch (random.nextInt(features.contains(Feature.PRODUCTS) ? 9 : 8)) {
            case 0, 1, 2 -> new Binary(Operator.PLUS, operand, oneIn(3) ? variable() : number);
            case 3, 4 -> new Binary(Operator.MINUS, operand, oneIn(3) ? variable() : number);
            case 5 -> new Binary(Operator.TIMES, number, operand);
            case 6 -> new Binary(pick(List.of(Operator.DIVIDE, Operator.REMAINDER)), operand, number);
            case 7 -> new Minus(operand);
            default ->
                new Binary(pick(List.of(Operator.TIMES, Operator.DIVIDE, Operator.REMAINDER)), operand, term(depth));
        };
    }

    private Operator comparison() {
        return features.contains(Feature.ARITHMETIC) && oneIn(2)
                ? pick(List.of(Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST))
                : oneIn(3) ? Operator.UNEQUAL : Operator.EQUAL;
    }

    public Term test(int depth) {
        if (depth > 0 && oneIn(4)) {
            return oneIn(3)
                    ? new Complement(test(depth - 1))
                    : new Binary(pick(List.of(Operator.AND, Operator.OR)), test(depth - 1), test(depth - 1));
        }
        return oneIn(12) ? variable() : new Binary(comparison(), variable(), term(depth));
    }

    private Term side() {
        if (features.contains(Feature.READS) && oneIn(4)) {
            return new Read(oneIn(5) ? new Read(variable(), fields - 1) : variable(), random.nextInt(fields));
        }
        return term(1);
    }

    public PointsTo cell(boolean exact) {
        return new PointsTo(
                oneIn(30) ? term(1) : variable(),
                Stream.generate(() -> oneIn(2) ? Wildcard.ANY : term(1))
                        .limit(fields)
                        .toList(),
                exact);
    }

    private Formula atom() {
        return switch (random.nextInt(predicates.isEmpty() ? 12 : 16)) {
            case 0, 1, 2, 3 -> new Comparison(comparison(), oneIn(2) ? variable() : side(), side());
            case 4, 5, 6 -> cell(true);
            case 7, 8 -> cell(false);
            case 9 -> Formulas.EMP;
            case 10 -> Formulas.constant(!oneIn(4));
            case 11 -> new HasKind(pick(Kind.TESTED), term(1));
            default -> call();
        };
    }

    private Formula call() {
        Predicate predicate = pick(predicates);
        return new Call(
                predicate,
                predicate.parameters().stream().map(parameter -> term(0)).toList());
    }

    /** Cells, and perhaps predicates and comparisons, with nothing but {@code *} and {@code &&} between them. */
    public Formula symbolicHeap() {
        List<Formula> parts = new ArrayList<>();
        for (String variable : VARIABLES) {
            if (!oneIn(3)) {
                parts.add(new PointsTo(new Variable(variable), cell(true).fields(), true));
            } else if (!predicates.isEmpty() && oneIn(2)) {
                parts.add(call());
            }
        }
        parts.addAll(oneIn(4) ? List.of(Formulas.TRUE) : List.of());
        Formula heap = Formulas.star(parts);
        return oneIn(2) ? heap : Formulas.and(new Comparison(comparison(), variable(), term(1)), heap);
    }

    public Formula formula(int depth) {
        return formula(depth, List.of(), List.of());
    }

    /** Only the recursions of the first list may be used here; those of the second would be negative. */
    private Formula formula(int depth, List<Fix> positive, List<Fix> negative) {
        if (depth == 0 || oneIn(8)) {
            return !positive.isEmpty() && oneIn(2) ? recursion(pick(positive)) : atom();
        }
        Supplier<Formula> same = () -> formula(depth - 1, positive, negative);
        Supplier<Formula> flipped = () -> formula(depth - 1, negative, positive);
        Formula made = switch (random.nextInt(20)) {
            case 0, 1, 2 -> Formulas.and(same.get(), same.get());
            case 3, 4, 5 -> Formulas.or(same.get(), same.get());
            case 6, 7, 8 ->
                oneIn(4)
                        ? Formulas.star(same.get(), atom(), same.get())
                        : Formulas.star(oneIn(2) ? cell(true) : same.get(), same.get());
            case 9 -> new Not(flipped.get());
            case 10 ->
                oneIn(2) ? new Implies(flipped.get(), same.get()) : new Iff(formula(depth - 1), formula(depth - 1));
            case 11 -> new Substitution(same.get(), term(1), pick(VARIABLES));
            case 12, 13 -> features.contains(Feature.QUANTIFIERS) ? new Exists(pick(VARIABLES), same.get()) : null;
            case 14 -> features.contains(Feature.QUANTIFIERS) ? new Forall(pick(VARIABLES), same.get()) : null;
            case 15, 16 -> wand(same, flipped);
            default -> features.contains(Feature.FIXPOINTS) ? fixpoint(depth, positive, negative) : null;
        };
        return made == null ? formula(depth, positive, negative) : made;
    }

    private Formula wand(Supplier<Formula> same, Supplier<Formula> flipped) {
        if (features.contains(Feature.ANY_WANDS)) {
            return new Wand(flipped.get(), same.get());
        }
        return features.contains(Feature.CELL_WANDS) ? new Wand(cell(true), same.get()) : null;
    }

    private Formula fixpoint(int depth, List<Fix> positive, List<Fix> negative) {
        Fix head = new Fix(
                pick(List.of(Fixpoint.values())),
                "X" + fixpoints++,
                oneIn(4) ? List.of("y", "x") : List.of(),
                Formulas.TRUE);
        List<Fix> inner = Stream.concat(positive.stream(), Stream.of(head)).toList();
        return Rebuilder.mapParts(
                head, body -> oneIn(4) ? besideACell(head) : formula(depth - (oneIn(2) ? 1 : 0), inner, negative));
    }

    /** As in {@code (x ~> _ && X) * true}: the recursion has a cell of its own part, so a round need not use one up. */
    private Formula besideACell(Fix fix) {
        Formula cell = new PointsTo(
                variable(), oneIn(3) ? cell(true).fields() : Collections.nCopies(fields, Wildcard.ANY), oneIn(3));
        Formula part = oneIn(2) ? Formulas.and(cell, recursion(fix)) : Formulas.and(recursion(fix), cell);
        Formula rest = oneIn(3) ? atom() : oneIn(3) ? Formulas.EMP : Formulas.TRUE;
        Formula round = oneIn(2) ? Formulas.star(part, rest) : Formulas.star(rest, part);
        return oneIn(3) ? Formulas.or(atom(), round) : round;
    }

    private Formula recursion(Fix fix) {
        List<String> parameters = oneIn(3) ? List.of() : fix.parameters();
        Formula again = new Recursion(
                fix.name(),
                parameters,
                parameters.stream().map(parameter -> term(0)).toList());
        return oneIn(3) ? new Substitution(again, term(1), pick(VARIABLES)) : again;
    }

    public Command command(int depth, boolean loops) {
        int roll = random.nextInt(depth == 0 ? 10 : loops ? 22 : 19);
        if (roll >= 10) {
            Command first = command(depth - 1, loops);
            return roll < 16
                    ? Command.sequence(List.of(first, command(depth - 1, loops)))
                    : roll < 19 ? new If(test(1), first, command(depth - 1, loops)) : new While(test(0), null, first);
        }
        return switch (roll) {
            case 0, 1 -> new Assign(pick(VARIABLES), term(1));
            case 2, 3 -> new Lookup(pick(VARIABLES), variable(), random.nextInt(fields));
            case 4, 5 -> new Mutate(variable(), random.nextInt(fields), term(1));
            case 6, 7 ->
                new Cons(
                        pick(VARIABLES),
                        Stream.generate(() -> term(1)).limit(fields).toList());
            case 8 -> new Dispose(variable());
            default -> new Skip();
        };
    }
}
