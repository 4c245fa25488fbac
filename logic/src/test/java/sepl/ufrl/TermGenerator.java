package sepl.ufrl;

import static sepl.block.Programs.pick;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import sepl.ufrl.Signature.Kind;
import sepl.ufrl.Sort.Slot;

/** Well-typed terms over some variables, as text. Bound variables share their names with other routines' parameters. */
final class TermGenerator {
    /** What a place in a program allows. */
    enum Right {
        /** Quantifiers, and calls of observers. */
        SPECIFY,
        /** {@code |->} and predicates, even where they leave the whole without a footprint. */
        CLAIM,
        /** {@code alloc}, and ranging over all objects. */
        SURVEY,
        LOOK_BACK
    }

    private final Random random;
    private final Map<String, Sort> names;
    private final List<Signature> routines;
    private final Set<Right> rights;

    /** One of the variables must be of the class {@code C}. */
    TermGenerator(Random random, Map<String, Sort> names, List<Signature> routines, Set<Right> rights) {
        this.random = random;
        this.names = names;
        this.routines = routines;
        this.rights = rights;
    }

    /** Without a sort, the name is only reserved. */
    TermGenerator with(String name, Sort sort) {
        Map<String, Sort> more = new LinkedHashMap<>(names);
        more.put(name, sort);
        return new TermGenerator(random, more, routines, rights);
    }

    TermGenerator allowing(Right right) {
        Set<Right> more = EnumSet.of(right);
        more.addAll(rights);
        return new TermGenerator(random, names, routines, more);
    }

    TermGenerator denying(Right right) {
        Set<Right> fewer = EnumSet.of(right);
        fewer.addAll(rights);
        fewer.remove(right);
        return new TermGenerator(random, names, routines, fewer);
    }

    Sort sort() {
        return random.nextBoolean() ? pick(random, List.of(Sort.INT, Sort.C)) : pick(random, List.of(Sort.values()));
    }

    Slot slot() {
        return Sort.SLOTS.get(random.nextInt(random.nextBoolean() ? 2 : Sort.SLOTS.size()));
    }

    /** Null if there is none. */
    String variable(Sort sort) {
        List<String> fitting =
                names.keySet().stream().filter(name -> names.get(name) == sort).toList();
        return fitting.isEmpty() ? null : pick(random, fitting);
    }

    /** It can stand as an operand without further parentheses. */
    String term(Sort sort, int depth) {
        if (depth <= 0) {
            return leaf(sort);
        }
        int inner = depth - 1;
        String made = switch (random.nextInt(12)) {
            case 0 -> "(if " + guard(inner) + " then " + branch(sort, inner) + " else " + branch(sort, inner) + ")";
            case 1, 2 -> call(sort, inner);
            case 3 ->
                rights.contains(Right.LOOK_BACK)
                        ? "old(" + denying(Right.LOOK_BACK).term(sort, depth) + ")"
                        : null;
            case 4 -> read(sort, inner);
            default -> null;
        };
        return made != null ? made : built(sort, inner);
    }

    private String branch(Sort sort, int depth) {
        return term(sort, random.nextInt(depth + 1));
    }

    /** The same, or {@code null} now and then. */
    String argument(Sort sort, int depth) {
        return sort.isClass() && random.nextInt(8) == 0 ? "null" : branch(sort, depth);
    }

    /** An assertion that claims no location. */
    String guard(int depth) {
        return denying(Right.CLAIM).term(Sort.BOOL, depth);
    }

    private String leaf(Sort sort) {
        String variable = variable(sort);
        if (variable != null && random.nextInt(sort.isClass() ? 5 : 2) > 0) {
            return variable;
        }
        if (sort == Sort.C) {
            return variable(Sort.C) + ".n";
        }
        return switch (random.nextInt(3) == 0 ? Sort.D : sort) {
            case INT -> random.nextBoolean() ? pick(random, "0", "1", "2", "(-1)") : read(sort, 0);
            case BOOL -> comparison(0);
            case REGION -> cells(0);
            case INTS -> "[" + leaf(Sort.INT) + pick(random, "", ", 1") + "]";
            case OBJECTS -> "[" + leaf(Sort.C) + ", " + leaf(Sort.C) + "]";
            case MAP -> "map[" + leaf(Sort.INT) + " := " + leaf(Sort.C) + "]";
            default -> read(sort, 0);
        };
    }

    private String read(Sort sort, int depth) {
        Slot slot = Sort.SLOTS.stream()
                .filter(each -> each.sort() == sort)
                .findFirst()
                .orElseThrow();
        Sort owner = sort == Sort.INT && random.nextInt(6) == 0 ? Sort.D : slot.owner();
        return term(owner, depth) + "." + slot.name();
    }

    String location(Slot slot, int depth) {
        return term(slot.owner(), depth) + "." + slot.name();
    }

    private String cells(int depth) {
        Slot slot = slot();
        return "region{" + term(slot.owner(), depth) + "." + (random.nextInt(4) == 0 ? "*" : slot.name()) + "}";
    }

    private String built(Sort sort, int depth) {
        return switch (sort) {
            case INT -> integer(depth);
            case BOOL -> truth(depth);
            case C ->
                switch (random.nextInt(4)) {
                    case 0 -> branch(pick(random, List.of(Sort.OBJECTS, Sort.MAP)), depth) + "[" + leaf(Sort.INT) + "]";
                    case 1 -> read(sort, depth);
                    default -> leaf(sort);
                };
            case D -> leaf(sort);
            case INTS, OBJECTS -> sequence(sort, depth);
            case MAP ->
                switch (random.nextInt(3)) {
                    case 0 -> term(sort, depth) + "[" + leaf(Sort.INT) + " := " + branch(Sort.C, depth) + "]";
                    case 1 -> "(" + term(sort, depth) + " - " + leaf(Sort.INT) + ")";
                    default -> comprehension(depth);
                };
            case REGION -> region(depth);
        };
    }

    String comprehension(int depth) {
        if (random.nextInt(3) == 0) {
            String name = binder();
            String whole = leaf(Sort.MAP);
            return "(map %1$s | %1$s in %2$s && %1$s != %3$s :: %2$s[%1$s])".formatted(name, whole, leaf(Sort.INT));
        }
        Bound key = denying(Right.SURVEY).denying(Right.CLAIM).bound();
        String more = random.nextBoolean() ? "" : " && " + key.inside.concerning(key.name, Sort.INT, 0);
        String value = random.nextBoolean()
                ? key.inside.branch(Sort.C, depth)
                : leaf(pick(random, List.of(Sort.MAP, Sort.OBJECTS))) + "[" + key.name + "]";
        return "(map " + key.name + " | " + key.range + more + " :: " + value + ")";
    }

    private String integer(int depth) {
        String left = term(Sort.INT, depth);
        return switch (random.nextInt(8)) {
            case 0, 1, 2 -> "(" + left + pick(random, " + ", " - ") + branch(Sort.INT, depth) + ")";
            case 3 -> "(" + left + pick(random, " / ", " % ") + pick(random, "2", "(-2)", leaf(Sort.INT)) + ")";
            case 4 -> pick(random, "(2 * ", "(-") + left + ")";
            case 5 -> "(|" + term(pick(random, List.of(Sort.INTS, Sort.OBJECTS, Sort.MAP)), depth) + "|)";
            case 6 -> term(Sort.INTS, depth) + "[" + leaf(Sort.INT) + "]";
            default -> left;
        };
    }

    private String sequence(Sort sort, int depth) {
        String whole = term(sort, depth);
        String index = pick(random, "0", "1", leaf(Sort.INT));
        return switch (random.nextInt(6)) {
            case 0, 1 -> "(" + whole + " + " + branch(sort, depth) + ")";
            case 2 -> whole + "[" + index + "..]";
            case 3 -> whole + "[" + pick(random, "", "0", "1") + ".." + index + "]";
            case 4 -> whole + "[" + index + " := " + branch(sort == Sort.INTS ? Sort.INT : Sort.C, depth) + "]";
            default -> whole;
        };
    }

    private String region(int depth) {
        Slot slot = slot();
        return switch (random.nextInt(9)) {
            case 0, 1, 2 ->
                "(" + term(Sort.REGION, depth) + pick(random, " + ", " + ", " - ", " * ") + branch(Sort.REGION, depth)
                        + ")";
            case 3 ->
                "filter{" + term(Sort.REGION, depth) + ", " + slot.owner() + pick(random, "", ", " + slot.name()) + "}";
            case 4 -> rights.contains(Right.SURVEY) ? "alloc" : "region{}";
            case 5, 6 -> "fpt(" + (rights.contains(Right.SPECIFY) ? claim(depth) : predicate(0)) + ")";
            case 7 -> rights.contains(Right.SPECIFY) ? union(depth) : cells(depth);
            default -> cells(depth);
        };
    }

    private String truth(int depth) {
        return switch (random.nextInt(12)) {
            case 0 -> "(!" + term(Sort.BOOL, depth) + ")";
            case 1, 2 ->
                "(" + term(Sort.BOOL, depth) + pick(random, " && ", " || ", " => ", " <=> ") + branch(Sort.BOOL, depth)
                        + ")";
            case 3, 4 -> rights.contains(Right.SPECIFY) ? quantified(depth) : comparison(depth);
            case 5, 6 -> rights.contains(Right.CLAIM) ? claim(depth) : comparison(depth);
            case 7 ->
                rights.contains(Right.LOOK_BACK)
                        ? "fresh(" + branch(pick(random, List.of(Sort.C, Sort.REGION)), depth) + ")"
                        : comparison(depth);
            default -> comparison(depth + random.nextInt(2));
        };
    }

    private String comparison(int depth) {
        Sort sort = sort();
        if (sort == Sort.BOOL && depth == 0) {
            return "(" + read(sort, 0) + pick(random, " = false", " = true", " != true", " != " + read(sort, 0)) + ")";
        }
        int inner = sort == Sort.BOOL ? depth - 1 : depth;
        String left = term(sort, inner);
        String sign = switch (sort) {
            case INT -> pick(random, " = ", " != ", " < ", " <= ", " > ", " >= ");
            case REGION -> pick(random, " = ", " <= ", " <= ", " !! ", " !! ", " != ");
            default -> pick(random, " = ", " != ");
        };
        if ((sort == Sort.INTS || sort == Sort.OBJECTS || sort == Sort.MAP) && random.nextBoolean()) {
            return "(" + leaf(sort == Sort.OBJECTS ? Sort.C : Sort.INT) + " in " + left + ")";
        }
        return "(" + left + sign + (sort.isClass() && random.nextInt(3) == 0 ? "null" : branch(sort, inner)) + ")";
    }

    /** A name that is free here, since sepl allows no shadowing. It is likely to be in use in another routine. */
    private String binder() {
        List<String> free = Stream.of("y", "u", "o", "e")
                .filter(name -> !names.containsKey(name))
                .toList();
        return free.isEmpty() ? "a" + names.size() : free.get(random.nextInt(Math.min(2, free.size())));
    }

    /** A bound variable, and a condition that leaves it finitely many values. */
    private record Bound(String name, Sort sort, String range, TermGenerator inside) {
        String head(String word) {
            return "(" + word + " " + name + ": " + sort + " :: ";
        }
    }

    private Bound bound() {
        Sort sort = rights.contains(Right.SURVEY)
                ? pick(random, List.of(Sort.INT, Sort.INT, Sort.C, Sort.C, Sort.C, Sort.D, Sort.BOOL))
                : Sort.INT;
        String name = binder();
        TermGenerator inside = with(name, sort);
        if (sort != Sort.INT) {
            return new Bound(name, sort, random.nextBoolean() ? "true" : inside.about(name, sort), inside);
        }
        String range = random.nextBoolean()
                ? name + " in " + leaf(pick(random, List.of(Sort.INTS, Sort.MAP)))
                : "0 <= " + name + " < " + pick(random, "2", "(|" + leaf(Sort.INTS) + "|)");
        return new Bound(name, sort, range, inside);
    }

    /** An atom that mentions the variable. */
    String about(String name, Sort sort) {
        if (sort.isClass() && random.nextBoolean()) {
            return random.nextBoolean()
                    ? "(" + name + ".v" + pick(random, " = ", " <= ", " != ") + term(Sort.INT, random.nextInt(2)) + ")"
                    : "(region{" + name + ".v}" + pick(random, " <= ", " !! ") + leaf(Sort.REGION) + ")";
        }
        return "(" + name + pick(random, " = ", " != ") + term(sort, random.nextInt(2)) + ")";
    }

    String quantified(int depth) {
        if (random.nextInt(4) == 0) {
            Sort sort = sort();
            sort = sort == Sort.REGION || !rights.contains(Right.SURVEY) ? Sort.INT : sort;
            String name = binder();
            String value = with(name, null).term(sort, depth);
            return "(exists " + name + ": " + sort + " :: " + name + (sort == Sort.INT ? pick(random, "", " + 1") : "")
                    + " = " + value + " && " + with(name, sort).concerning(name, sort, depth) + ")";
        }
        Bound bound = bound();
        String body = bound.inside.concerning(bound.name, bound.sort, depth);
        return random.nextBoolean()
                ? bound.head("forall") + bound.range + " => " + body + ")"
                : bound.head("exists") + bound.range + " && " + body + ")";
    }

    private String concerning(String name, Sort sort, int depth) {
        return random.nextBoolean() ? about(name, sort) : term(Sort.BOOL, depth);
    }

    private String union(int depth) {
        Bound bound = bound();
        String cells = bound.sort.isClass() && random.nextBoolean()
                ? "region{" + bound.name + pick(random, ".v}", ".*}")
                : bound.inside.term(Sort.REGION, depth);
        return bound.head("union") + "if " + bound.range + " then " + cells + " else region{})";
    }

    /** An assertion that has a footprint. */
    String claim(int depth) {
        Slot slot = slot();
        TermGenerator pure = denying(Right.CLAIM);
        String location = pure.location(slot, 0);
        return switch (random.nextInt(depth <= 0 ? 4 : 10)) {
            case 0 -> "(" + location + " |-> _)";
            case 1 -> "(" + location + " |-> " + pick(random, location, pure.argument(slot.sort(), depth)) + ")";
            case 2 -> predicate(depth);
            case 3 -> "(exists a: seq<int> :: lst(" + pure.leaf(Sort.C) + ", a))";
            case 4, 5 -> "(" + claim(depth - 1) + pick(random, " * ", " * ", " && ") + claim(depth - 1) + ")";
            case 6 -> "(" + guard(0) + " => " + claim(depth - 1) + ")";
            case 7 -> "(if " + guard(0) + " then " + claim(depth - 1) + " else " + claim(depth - 1) + ")";
            case 8 -> {
                Bound bound = pure.bound();
                yield bound.head("forall") + bound.range + " => "
                        + (bound.sort.isClass() ? bound.name + ".v |-> _" : bound.inside.claim(0)) + ")";
            }
            default -> {
                String name = binder();
                Sort sort = random.nextBoolean() ? Sort.C : Sort.INT;
                yield "(exists " + name + ": " + sort + " :: " + variable(Sort.C)
                        + (sort == Sort.C ? ".n" : ".v") + " |-> " + name + " * "
                        + with(name, sort).claim(depth - 1) + ")";
            }
        };
    }

    private String predicate(int depth) {
        List<Signature> predicates = routines.stream()
                .filter(routine -> routine.kind() == Kind.PREDICATE)
                .toList();
        return denying(Right.CLAIM).call(pick(random, predicates), depth);
    }

    /** A call of one of the definitions, which is an assertion if it is a predicate. */
    String application() {
        List<Signature> definitions = routines.stream()
                .filter(routine -> routine.kind() != Kind.METHOD && routine.kind() != Kind.LEMMA)
                .toList();
        int index = Math.max(random.nextInt(definitions.size()), random.nextInt(definitions.size()));
        return denying(Right.CLAIM).call(definitions.get(index), 0);
    }

    /** Null if no routine gives that type. */
    private String call(Sort sort, int depth) {
        List<Signature> fitting = routines.stream()
                .filter(routine -> routine.result() == sort
                        && (routine.kind() == Kind.FUNCTION
                                || routine.kind() == Kind.OBSERVER
                                || (routine.kind() == Kind.PREDICATE && rights.contains(Right.CLAIM))))
                .toList();
        return fitting.isEmpty() ? null : denying(Right.CLAIM).call(pick(random, fitting), depth);
    }

    String call(Signature routine, int depth) {
        return routine.call(routine.parameters().entrySet().stream()
                .map(parameter -> parameter.getKey().equals("this")
                        ? branch(Sort.C, depth)
                        : argument(parameter.getValue(), depth))
                .toList());
    }

    /** A call with these arguments for the parameters that they name. */
    String call(Signature routine, Map<String, String> given) {
        return routine.call(routine.parameters().entrySet().stream()
                .map(parameter -> given.getOrDefault(parameter.getKey(), leaf(parameter.getValue())))
                .toList());
    }

    /** A clause that binds {@code ?name}, perhaps under guards that overlap or leave a gap. */
    String binding(String name, Sort sort) {
        String first = determining("?" + name, sort);
        return switch (random.nextInt(5)) {
            case 0 -> "(" + guard(0) + " => " + first + ")";
            case 1 -> "(" + guard(0) + " => " + first + ") && (" + guard(0) + " => " + determining(name, sort) + ")";
            case 2 -> "(if " + guard(0) + " then " + first + " else " + determining(name, sort) + ")";
            default -> first;
        };
    }

    private String determining(String name, Sort sort) {
        TermGenerator pure = denying(Right.CLAIM);
        if (sort == Sort.INTS && random.nextBoolean()) {
            return "lst(" + pure.leaf(Sort.C) + ", " + name + ")";
        }
        return random.nextInt(3) > 0
                ? pure.read(sort, 0) + " |-> " + name
                : pure.term(sort, 1) + " = " + name + (sort == Sort.INT ? pick(random, "", " + 1", " - 2") : "");
    }
}
