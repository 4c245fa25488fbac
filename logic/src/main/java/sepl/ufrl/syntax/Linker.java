package sepl.ufrl.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.ufrl.syntax.Outline.Heading;
import sepl.ufrl.syntax.Outline.Template;
import sepl.ufrl.syntax.Outline.TypeName;
import sepl.ufrl.syntax.Outline.Typed;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/**
 * Resolves the names of types and routines. A generic class or routine is read once for each list of type arguments
 * that the program gives it, and for {@code int} if it gives none.
 */
final class Linker {
    private static final int MOST_INSTANCES = 50;

    private record Instance(Span name, List<Type> arguments) {}

    private final Cursor in;
    private final Outline outline;
    private final Map<Instance, ClassType> classes = new LinkedHashMap<>();
    private final Map<Instance, Routine> globals = new HashMap<>();
    private final Map<Span, Integer> instances = new HashMap<>();
    private final Map<ClassType, List<Routine>> members = new HashMap<>();
    private final List<Routine> routines = new ArrayList<>();
    private final Deque<Runnable> unread = new ArrayDeque<>();

    /** A set, since generic text is read more than once. */
    final Set<Diagnostic> warnings = new LinkedHashSet<>();

    Linker(Cursor in, Outline outline) {
        this.in = in;
        this.outline = outline;
    }

    /** Reads the declarations that are not generic. */
    void linkPlain() {
        instantiateUnused(false);
    }

    /** Reads what the client has come to use, and then the generic declarations that nothing uses. */
    Program program(List<Statement> client, Span span) {
        readBodies();
        instantiateUnused(true);
        routines.sort(Comparator.comparingInt(routine -> routine.span().start()));
        return new Program(List.copyOf(classes.values()), List.copyOf(routines), client, span, List.copyOf(warnings));
    }

    private void instantiateUnused(boolean generic) {
        for (Template template : outline.classes.values()) {
            if (!instances.containsKey(template.name())
                    && (generic || template.generics().isEmpty())) {
                instance(template, Collections.nCopies(template.generics().size(), Type.Basic.INT));
                readBodies();
            }
        }
        for (Heading heading : outline.globals) {
            if (!instances.containsKey(heading.name())
                    && (generic || generics(heading).isEmpty())) {
                global(heading, Map.of());
                readBodies();
            }
        }
    }

    private void readBodies() {
        while (!unread.isEmpty()) {
            unread.remove().run();
        }
    }

    boolean isPredicate(String name) {
        return outline.predicates.contains(name);
    }

    Type type(TypeName written, Map<String, Type> generics) {
        String name = written.name().text();
        List<Type> arguments = written.arguments().stream()
                .map(argument -> element(type(argument, generics), argument.name()))
                .toList();
        Template template = outline.classes.get(name);
        boolean builtIn = template == null && !generics.containsKey(name);
        if (builtIn && (name.equals("seq") || name.equals("sequence")) && arguments.size() < 2) {
            // Figs. 28 and 38 write it in these ways.
            return new SeqOf(arguments.isEmpty() ? Type.Basic.INT : arguments.get(0));
        }
        int wanted = generics.containsKey(name)
                ? 0
                : template != null ? template.generics().size() : name.equals("seq") ? 1 : name.equals("map") ? 2 : 0;
        if (builtIn && !List.of("int", "bool", "region", "seq", "map").contains(name)) {
            List<String> known = new ArrayList<>(List.of("int", "bool", "region", "seq", "map"));
            known.addAll(outline.classes.keySet());
            throw new Refusal("there is no type `" + name + "`", written.name(), Spelling.didYouMean(name, known));
        }
        if (wanted != arguments.size()) {
            throw new Refusal(
                    "`" + name + "` takes " + Spelling.count(wanted, "type argument"),
                    written.name(),
                    wanted == 1 ? "write `" + name + "<int>`" : null);
        }
        if (!builtIn) {
            return generics.containsKey(name) ? generics.get(name) : instance(requireNonNull(template), arguments);
        }
        return wanted == 2
                ? new MapOf(arguments.get(0), arguments.get(1))
                : Type.Basic.valueOf(name.toUpperCase(Locale.ROOT));
    }

    static Type element(Type type, Span place) {
        if (type != Type.Basic.INT && type != Type.Basic.NULL && !(type instanceof ClassType)) {
            throw new Refusal(
                    "elements and type arguments are integers or objects, and this is of type `" + type + "`",
                    place,
                    "put it in a field of a class");
        }
        return type;
    }

    private void count(Span name) {
        if (instances.merge(name, 1, Integer::sum) > MOST_INSTANCES) {
            throw new Refusal(
                    "`" + name.text() + "` is used at more than " + MOST_INSTANCES + " types",
                    name,
                    "a generic declaration must not use itself at ever larger types");
        }
    }

    private ClassType instance(Template template, List<Type> arguments) {
        Instance key = new Instance(template.name(), arguments);
        ClassType known = classes.get(key);
        if (known != null) {
            return known;
        }
        count(template.name());
        ClassType type = new ClassType(template.name().text(), arguments, classes.size());
        classes.put(key, type);
        Map<String, Type> generics = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            generics.put(template.generics().get(i), arguments.get(i));
        }
        template.fields().forEach(field -> type.add(field.name().text(), type(field.type(), generics)));
        members.put(
                type,
                template.members().stream()
                        .map(member ->
                                routine(member, type + "." + member.name().text(), type, generics))
                        .toList());
        return type;
    }

    private Routine routine(Heading heading, String title, @Nullable ClassType owner, Map<String, Type> generics) {
        List<Var> parameters = new ArrayList<>();
        if (owner != null) {
            parameters.add(new Var("this", owner, Var.Role.PARAMETER));
        }
        for (Typed parameter : heading.parameters()) {
            String name = parameter.name().text();
            if (parameters.stream().anyMatch(other -> other.name().equals(name))
                    || (heading.result() != null && name.equals(heading.resultName()))) {
                throw Outline.twice("variable", parameter.name());
            }
            parameters.add(new Var(name, type(parameter.type(), generics), Var.Role.PARAMETER));
        }
        TypeName result = heading.result();
        Routine routine = new Routine(
                heading.kind(),
                title,
                heading.name(),
                owner,
                parameters,
                result == null ? null : new Var(heading.resultName(), type(result, generics), Var.Role.LOCAL));
        routines.add(routine);
        unread.add(() -> {
            in.moveTo(heading.clauses());
            new RoutineParser(new Context(in, this, generics, routine), routine).read();
        });
        return routine;
    }

    List<Routine> members(ClassType type) {
        return members.getOrDefault(type, List.of());
    }

    List<Heading> globals() {
        return outline.globals;
    }

    /** The routines with this name, in the classes with that one or else outside every class. */
    List<Routine> named(@Nullable String owner, String name) {
        Template template = owner == null ? null : outline.classes.get(owner);
        if (template != null && !instances.containsKey(template.name())) {
            instance(template, Collections.nCopies(template.generics().size(), Type.Basic.INT));
        }
        return routines.stream()
                .filter(routine -> routine.name().equals(name)
                        && Objects.equals(
                                owner,
                                routine.owner() == null ? null : routine.owner().name()))
                .toList();
    }

    /** Reads at {@code int} the generic routines with this name that nothing has used so far. */
    void use(String name) {
        for (Heading heading : outline.globals) {
            if (heading.name().text().equals(name) && !instances.containsKey(heading.name())) {
                global(heading, Map.of());
            }
        }
    }

    boolean isClass(String name) {
        return outline.classes.containsKey(name);
    }

    /** As in the paper's figures, a routine may use the type parameters of a class without declaring them. */
    private List<String> generics(Heading heading) {
        Set<String> names = new LinkedHashSet<>(heading.generics());
        heading.parameters().forEach(parameter -> borrowed(parameter.type(), names));
        return List.copyOf(names);
    }

    private void borrowed(TypeName type, Set<String> names) {
        String name = type.name().text();
        if (!isClass(name)
                && outline.classes.values().stream()
                        .anyMatch(template -> template.generics().contains(name))) {
            names.add(name);
        }
        type.arguments().forEach(argument -> borrowed(argument, names));
    }

    /** Learns type arguments from an argument's type. */
    void infer(Heading heading, TypeName pattern, Type actual, Map<String, Type> learnt) {
        if (generics(heading).contains(pattern.name().text())
                && (actual == Type.Basic.INT || actual instanceof ClassType)) {
            learnt.putIfAbsent(pattern.name().text(), actual);
        }
        List<Type> parts = actual instanceof ClassType type
                ? type.arguments()
                : actual instanceof SeqOf seq
                        ? List.of(seq.element())
                        : actual instanceof MapOf map ? List.of(map.key(), map.value()) : List.of();
        for (int i = 0; i < Math.min(parts.size(), pattern.arguments().size()); i++) {
            infer(heading, pattern.arguments().get(i), parts.get(i), learnt);
        }
    }

    /** Null while some of its type parameters are unknown. */
    @Nullable
    Type known(Heading heading, TypeName pattern, Map<String, Type> learnt) {
        return isOpen(pattern, generics(heading), learnt) ? null : type(pattern, learnt);
    }

    private static boolean isOpen(TypeName type, List<String> generics, Map<String, Type> learnt) {
        return (generics.contains(type.name().text())
                        && !learnt.containsKey(type.name().text()))
                || type.arguments().stream().anyMatch(argument -> isOpen(argument, generics, learnt));
    }

    Routine global(Heading heading, Map<String, Type> learnt) {
        Map<String, Type> generics = new LinkedHashMap<>();
        generics(heading).forEach(name -> generics.put(name, learnt.getOrDefault(name, Type.Basic.INT)));
        Instance key = new Instance(heading.name(), List.copyOf(generics.values()));
        Routine routine = globals.get(key);
        if (routine == null) {
            count(heading.name());
            String arguments =
                    generics.values().stream().map(Type::toString).collect(Collectors.joining(", ", "<", ">"));
            routine = routine(heading, heading.name().text() + (generics.isEmpty() ? "" : arguments), null, generics);
            globals.put(key, routine);
        }
        return routine;
    }
}
