package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Random closed terms that are simply typed, with closures in cells, closures that reach their own cell, and recursion. */
final class ProgramGenerator {
    /** A simple type: an integer has no parts, a pointer one and a function two. */
    private record Type(List<Type> parts) {
        static Type of(Type... parts) {
            return new Type(List.of(parts));
        }
    }

    private static final Type INT = Type.of();
    private static final Type POINTER = Type.of(INT);
    private static final Type THUNK = Type.of(INT, INT);
    private static final Type READER = Type.of(POINTER, INT);
    private static final List<Type> TYPES = List.of(
            INT,
            POINTER,
            POINTER,
            POINTER,
            POINTER,
            Type.of(POINTER),
            THUNK,
            Type.of(THUNK),
            READER,
            READER,
            Type.of(POINTER, POINTER),
            Type.of(POINTER, READER),
            Type.of(POINTER, THUNK),
            Type.of(THUNK, INT),
            Type.of(THUNK, THUNK),
            Type.of(INT, THUNK),
            Type.of(POINTER, Type.of(THUNK, INT)),
            Type.of(READER));

    /** A term as it is written, and with each use of a let-bound function replaced by the function. */
    record Term(String text, String expanded) {
        static Term of(Object... parts) {
            StringBuilder text = new StringBuilder();
            StringBuilder expanded = new StringBuilder();
            for (Object part : parts) {
                text.append(part instanceof Term term ? term.text : part);
                expanded.append(part instanceof Term term ? term.expanded : part);
            }
            return new Term(text.toString(), expanded.toString());
        }
    }

    private record Variable(Term use, Type type) {}

    private final Random random;
    private final boolean declares;
    private final List<Variable> scope = new ArrayList<>();
    private int names;

    /** It may be asked for {@code affects} clauses too. */
    ProgramGenerator(Random random, boolean declares) {
        this.random = random;
        this.declares = declares;
    }

    Term program() {
        return lets(2 + random.nextInt(4), () -> random.nextBoolean() ? restrict(INT, 3) : term(INT, 3));
    }

    private Term lets(int count, Supplier<Term> body) {
        return count == 0 ? body.get() : let(2, () -> lets(count - 1, body));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Term with(Term use, Type type, Supplier<Term> body) {
        scope.add(new Variable(use, type));
        Term term = body.get();
        scope.remove(scope.size() - 1);
        return term;
    }

    private Term let(int depth, Supplier<Term> body) {
        Type type = pick(TYPES);
        String name = "x" + names++;
        if (type.equals(THUNK) && random.nextInt(3) == 0) {
            Term again = new Term(name + " (k - 1)", name + " (k - 1)");
            Term step = with(Term.of("(", again, ")"), INT, () -> term(INT, depth));
            Term function = Term.of("let rec ", name, " k = if k < 1 then 0 else ", step, " in ");
            return Term.of("(", function, with(Term.of(name), type, body), ")");
        }
        boolean function = type.parts.size() == 2 && random.nextInt(4) > 0;
        Term value = function ? fresh(type, depth + 1) : term(type, depth - 1);
        Term use = new Term(name, function ? value.expanded : name);
        return Term.of("(let ", name, " = ", value, " in\n", with(use, type, body), ")");
    }

    private Term restrict(Type type, int depth) {
        Type pointer = pick(List.of(POINTER, POINTER, POINTER, Type.of(THUNK), Type.of(POINTER)));
        String name = "p" + names++;
        Term head = Term.of("(restrict ", name, " = ", term(pointer, random.nextInt(2)), " in ");
        return Term.of(
                head, with(Term.of(name), pointer, () -> Term.of(access(depth - 1), "; ", term(type, depth - 1))), ")");
    }

    private Term access(int depth) {
        List<Variable> usable =
                scope.stream().filter(each -> !each.type.equals(INT)).toList();
        if (usable.isEmpty()) {
            return Term.of("0");
        }
        Variable variable = random.nextBoolean() ? usable.get(usable.size() - 1) : pick(usable);
        Term term = variable.use;
        for (Type type = variable.type; !type.equals(INT); type = type.parts.get(type.parts.size() - 1)) {
            if (type.parts.size() == 1 && random.nextInt(3) == 0) {
                return Term.of("(", term, " := ", term(type.parts.get(0), depth - 1), ")");
            }
            term = eliminate(term, type, depth);
        }
        return term;
    }

    private Term eliminate(Term term, Type type, int depth) {
        return type.parts.size() == 1
                ? Term.of("(*", term, ")")
                : Term.of("(", term, " ", term(type.parts.get(0), depth - 1), ")");
    }

    private Term term(Type type, int depth) {
        int kind = depth <= 0 ? 9 : random.nextInt(12);
        return switch (kind) {
            case 0 -> let(depth - 1, () -> term(type, depth - 1));
            case 1, 2 -> restrict(type, depth);
            case 3, 4, 5 -> Term.of("(", access(depth), "; ", term(type, depth - 1), ")");
            case 6 ->
                Term.of("(if ", term(INT, 0), " then ", term(type, depth - 1), " else ", term(type, depth - 1), ")");
            default -> use(type, depth);
        };
    }

    private Term use(Type wanted, int depth) {
        List<Variable> able =
                scope.stream().filter(each -> gives(each.type, wanted, depth)).toList();
        if (able.isEmpty() || random.nextInt(5) == 0) {
            return fresh(wanted, depth);
        }
        Variable variable = pick(able);
        Term term = variable.use;
        for (Type type = variable.type; !type.equals(wanted); type = type.parts.get(type.parts.size() - 1)) {
            term = eliminate(term, type, depth);
        }
        return term;
    }

    private static boolean gives(Type type, Type wanted, int depth) {
        return type.equals(wanted)
                || (!type.equals(INT)
                        && (type.parts.size() == 1 || depth > -1)
                        && gives(type.parts.get(type.parts.size() - 1), wanted, depth));
    }

    private Term fresh(Type type, int depth) {
        String name = "y" + names++;
        if (type.equals(INT)) {
            return Term.of(random.nextInt(3));
        }
        if (type.equals(Type.of(THUNK)) && random.nextBoolean()) {
            Term knot = with(
                    Term.of(name),
                    type,
                    () -> Term.of(pick(List.of("*" + name, name + " := *" + name)), "; ", term(INT, depth - 1)));
            return Term.of("(let ", name, " = ref (fun n -> n) in ", name, " := (fun n -> ", knot, "); ", name, ")");
        }
        if (type.parts.size() == 1) {
            return Term.of("(ref ", term(type.parts.get(0), depth - 1), ")");
        }
        Type parameter = type.parts.get(0);
        String affects = "";
        if (declares && random.nextInt(4) == 0) {
            affects = Stream.concat(scope.stream(), Stream.of(new Variable(Term.of(name), parameter)))
                    .filter(each -> each.type.equals(POINTER) && random.nextInt(4) > 0)
                    .map(each -> "*" + each.use.text)
                    .collect(Collectors.joining(", ", " affects (", ")"));
        }
        return Term.of(
                "(fun ",
                name,
                affects,
                " -> ",
                with(Term.of(name), parameter, () -> term(type.parts.get(1), depth - 1)),
                ")");
    }
}
