package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sepl.block.Binder;
import sepl.budget.Budget;
import sepl.regions.syntax.Copier;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.text.Refusal;

/**
 * Type polymorphism, which the paper names (section 5) and gives no rules for. A function's effect depends on what its
 * type variables stand for: {@code r.v <- x} resets nothing if {@code x} is an integer, and two regions if it is a
 * record. So each function is copied for each type at which it is called, and the paper's own rules check the copies.
 * Their soundness therefore does not rest on this class.
 */
final class Instances {
    private static final int MOST_COPIES = 20_000;

    /** What tells two calls of a function apart. */
    enum Grain {
        SHAPES,
        /** Also the aliases inside what a type variable stands for. They are not known yet, so any such call is apart. */
        ALIASES
    }

    /** A shape with nothing unknown in it. Each has a number, by which its fields name theirs. */
    private record Ground(Type.Scalar scalar, boolean isRecord, Map<String, Integer> fields) {}

    /** A function, the shapes of its parameters and its result, and a number that keeps a call apart, or 0. */
    private record Use(Binder function, List<Integer> shapes, int call) {}

    /** The functions that are generalised together, with the names of each copy of them. */
    private record Group(List<Routine> routines, Map<Use, Map<Binder, Binder>> copies) {}

    private final Program program;
    private final Budget budget;
    private final Shapes shapes;
    private final List<Group> groups = new ArrayList<>();
    private final Map<Binder, Group> groupOf = new HashMap<>();
    private final List<Ground> grounds = new ArrayList<>();
    private final Map<Ground, Integer> numbers = new HashMap<>();
    private final Grain grain;
    private int copies;
    private int calls;

    private Instances(Program program, Grain grain, Budget budget) {
        this.grain = grain;
        this.program = program;
        this.budget = budget;
        List<List<Routine>> recursions = recursions(program);
        this.shapes = Shapes.inferGenerally(program, recursions, budget);
        for (List<Routine> routines : recursions) {
            Group group = new Group(routines, new LinkedHashMap<>());
            groups.add(group);
            routines.forEach(routine -> groupOf.put(routine.name(), group));
        }
    }

    /** The same program, in which each function is called at one type. */
    static Program of(Program program, Grain grain, Budget budget) {
        return new Instances(program, grain, budget).expand();
    }

    /** The functions in order, cut wherever no call goes forward across the cut. */
    private static List<List<Routine>> recursions(Program program) {
        List<Routine> routines = List.copyOf(program.routines().values());
        Map<Binder, Integer> positions = new HashMap<>();
        routines.forEach(routine -> positions.put(routine.name(), positions.size()));
        List<List<Routine>> recursions = new ArrayList<>();
        int start = 0;
        int reach = 0;
        for (int i = 0; i < routines.size(); i++) {
            for (Expr.Call call : routines.get(i).calls()) {
                reach = Math.max(reach, requireNonNull(positions.get(call.function())));
            }
            if (reach <= i) {
                recursions.add(routines.subList(start, i + 1));
                start = i + 1;
            }
        }
        return recursions;
    }

    /** Callers come first, so that all the uses of a function are known when its turn comes. */
    private Program expand() {
        List<List<Routine>> backwards = new ArrayList<>();
        for (int i = groups.size() - 1; i >= 0; i--) {
            Group group = groups.get(i);
            if (group.copies.isEmpty()) {
                Routine unused = group.routines.get(0);
                name(new Use(unused.name(), grounds(shapes.heading(unused), new HashMap<>()), 0));
            }
            List<Routine> made = new ArrayList<>();
            group.copies.forEach((use, names) -> made.addAll(copy(group, use, names)));
            backwards.add(made);
        }
        Map<Binder, Routine> routines = new LinkedHashMap<>();
        for (int i = backwards.size() - 1; i >= 0; i--) {
            backwards.get(i).forEach(routine -> routines.put(routine.name(), routine));
        }
        List<Routine> last = backwards.get(0);
        return new Program(routines, last.get(last.size() - 1));
    }

    private List<Routine> copy(Group group, Use use, Map<Binder, Binder> names) {
        Map<Shape, Integer> known = match(use);
        List<Routine> made = new ArrayList<>();
        for (Routine routine : group.routines) {
            IdentityHashMap<Expr.Call, Binder> callees = new IdentityHashMap<>();
            for (Expr.Call call : routine.calls()) {
                Binder own = names.get(call.function());
                callees.put(call, own != null ? own : name(use(call, known)));
            }
            Binder name = requireNonNull(names.get(routine.name()));
            made.add(Copier.copy(routine, name, call -> requireNonNull(callees.get(call)), budget));
        }
        return made;
    }

    private Use use(Expr.Call call, Map<Shape, Integer> known) {
        Use use = new Use(call.function(), grounds(shapes.heading(call), known), 0);
        if (grain == Grain.ALIASES) {
            for (Map.Entry<Shape, Integer> part : match(use).entrySet()) {
                if (part.getKey().kind() == Shape.Kind.UNKNOWN && holdsRecords(part.getValue())) {
                    return new Use(use.function, use.shapes, ++calls);
                }
            }
        }
        return use;
    }

    private boolean holdsRecords(int ground) {
        return grounds.get(ground).fields.values().stream().anyMatch(field -> grounds.get(field).isRecord);
    }

    /** What each part of the function's general shape stands for in this use. */
    private Map<Shape, Integer> match(Use use) {
        Map<Shape, Integer> known = new HashMap<>();
        List<Shape> general = shapes.heading(requireNonNull(program.routines().get(use.function)));
        for (int i = 0; i < general.size(); i++) {
            match(general.get(i), use.shapes.get(i), known);
        }
        return known;
    }

    /** The name of the copy for this use. */
    private Binder name(Use use) {
        Group group = requireNonNull(groupOf.get(use.function));
        Map<Binder, Binder> names = group.copies.get(use);
        if (names == null) {
            copies += group.copies.isEmpty() ? 0 : group.routines.size();
            if (copies > MOST_COPIES) {
                throw new Refusal(
                        "this program is past the limit of 20,000 copies of polymorphic functions",
                        use.function.span(),
                        "a function is checked once for each type at which it is called; call it at fewer");
            }
            names = new HashMap<>();
            for (Routine routine : group.routines) {
                names.put(
                        routine.name(),
                        new Binder(routine.name().name(), routine.name().span()));
            }
            group.copies.put(use, names);
        }
        return requireNonNull(names.get(use.function));
    }

    private void match(Shape general, int ground, Map<Shape, Integer> known) {
        budget.poll();
        if (known.putIfAbsent(general.find(), ground) == null) {
            Map<String, Integer> fields = grounds.get(ground).fields;
            general.fields().forEach((name, field) -> match(field, requireNonNull(fields.get(name)), known));
        }
    }

    private List<Integer> grounds(List<Shape> heading, Map<Shape, Integer> known) {
        return heading.stream().map(shape -> ground(shape, known)).toList();
    }

    /** What nothing constrains is an integer, and a record has only the fields that something needs. */
    private int ground(Shape shape, Map<Shape, Integer> known) {
        budget.poll();
        Integer number = known.get(shape.find());
        if (number == null) {
            Map<String, Integer> fields = new HashMap<>();
            shape.fields().forEach((name, field) -> fields.put(name, ground(field, known)));
            number = numbers.computeIfAbsent(new Ground(Type.Scalar.of(shape), shape.isRecord(), fields), ground -> {
                grounds.add(ground);
                return grounds.size() - 1;
            });
            known.put(shape.find(), number);
        }
        return number;
    }
}
