package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import sepl.smt.Expr;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Allocate;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Bind;
import sepl.ufrl.verify.Command.Branch;
import sepl.ufrl.verify.Command.Check;
import sepl.ufrl.verify.Command.Forget;
import sepl.ufrl.verify.Command.Havoc;
import sepl.ufrl.verify.Command.Mark;
import sepl.ufrl.verify.Command.Write;

/**
 * Runs commands on a symbolic state. Each point gets a name that implies all that is known there, so an obligation
 * fails just if its point can be reached with the claim false.
 */
final class Execution {
    /** Is told of the heaps that come up, and gives facts about the equations on them. */
    interface Theory {
        Expr about(Scene heap, Predicate<Field> changed);

        Expr between(Scene before, Scene after);
    }

    /** For an obligation, how many commands for the solver come before it, and what holds if it fails. */
    record Goal(int commands, Expr failure) {}

    final List<Expr> script = new ArrayList<>();
    final List<Goal> goals = new ArrayList<>();

    /** The state after each command that leaves a choice. */
    final IdentityHashMap<Command, Scene> choices = new IdentityHashMap<>();

    /** The values that the solver is free to choose for regions, and for integers. */
    final IdentityHashMap<Command, Map<Var, Expr>> chosen = new IdentityHashMap<>();

    private final Meaning meaning;
    private final World world;
    private final Encoder encoder;
    private final Theory theory;
    private Scene scene = Scene.blank();
    private Expr reached = Expr.TRUE;

    Execution(Meaning meaning, World world, Encoder encoder, Theory theory, List<Command> commands) {
        this.meaning = meaning;
        this.world = world;
        this.encoder = encoder;
        this.theory = theory;
        if (!(commands.get(0) instanceof Arbitrary)) {
            anyHeap();
            meaning.program()
                    .classes()
                    .forEach(type -> know(world.everyObject(type, object -> Expr.not(scene.has(type, object)))));
        }
        commands.forEach(this::run);
        script.addAll(world.definitions());
    }

    private Expr declare(String prefix, Expr sort) {
        script.addAll(world.definitions());
        Expr name = world.fresh(prefix);
        script.add(Expr.apply("declare-const", name, sort));
        return name;
    }

    private Expr name(String prefix, Expr sort, Expr value) {
        if (value.arguments().isEmpty()) {
            return value;
        }
        Expr name = declare(prefix, sort);
        script.add(World.assertion(Expr.equal(name, value)));
        return name;
    }

    private void know(Expr fact) {
        if (!fact.is("true")) {
            Expr next = declare("at", Expr.BOOL);
            script.add(World.assertion(Expr.implies(next, Expr.and(reached, fact))));
            reached = next;
        }
    }

    private void run(Command command) {
        meaning.budget().poll();
        if (command instanceof Bind bind) {
            bind(bind.variable(), bind.value());
        } else if (command instanceof Assume assume) {
            know(encoder.formula(assume.fact(), scene));
        } else if (command instanceof Check check) {
            Expr claim = encoder.formula(check.claim(), scene);
            script.addAll(world.definitions());
            goals.add(new Goal(script.size(), Expr.and(reached, Expr.not(claim))));
            know(claim);
        } else if (command instanceof Mark mark) {
            scene.saved().put(mark.label(), scene.heap());
        } else if (command instanceof Write write) {
            Scene before = scene.heap();
            store(write.field(), encoder.value(write.object(), scene), stored(write.value()));
            changed(before);
        } else if (command instanceof Branch branch) {
            branch(branch);
        } else if (!(command instanceof Forget)) {
            choose(command);
        }
    }

    /** A copy of the state with just the variables of the term. */
    private Scene frozen(Term term) {
        Scene frozen = scene.heap();
        for (Var variable : Terms.free(term)) {
            if (variable.type() == Type.Basic.REGION) {
                frozen.regions().put(variable, requireNonNull(scene.regions().get(variable)));
            } else {
                frozen.values().put(variable, requireNonNull(scene.values().get(variable)));
            }
        }
        return frozen;
    }

    private void bind(Var variable, Term value) {
        if (variable.type() != Type.Basic.REGION) {
            scene.values().put(variable, stored(value));
        } else {
            scene.regions()
                    .put(
                            variable,
                            variable.role() == Var.Role.LOCAL
                                    ? Encoder.stored(stored(value))
                                    : encoder.region(value, frozen(value)));
        }
    }

    private Expr stored(Term value) {
        if (value.type() != Type.Basic.REGION) {
            return name("v", World.sort(value.type()), encoder.value(value, scene));
        }
        Expr name = declare("v", World.sort(value.type()));
        know(encoder.equal(Encoder.stored(name), encoder.region(value, scene)));
        return name;
    }

    private void store(Field field, Expr object, Expr value) {
        scene.fields()
                .put(
                        field,
                        name(
                                "field",
                                World.arrayOf(World.sort(field.type())),
                                Expr.apply("store", scene.array(field), object, value)));
    }

    private void changed(Scene before) {
        boolean grown = !before.exists().equals(scene.exists());
        know(Expr.and(
                theory.between(before, scene.heap()),
                theory.about(
                        scene.heap(), field -> grown || !before.array(field).equals(scene.array(field)))));
    }

    private void choose(Command command) {
        Scene before = scene.heap();
        List<Var> variables = List.of();
        Map<Var, Expr> values = new LinkedHashMap<>();
        if (command instanceof Allocate allocate) {
            values.put(allocate.variable(), allocate(allocate.type()));
        } else if (command instanceof Havoc havoc) {
            havoc(havoc, before);
            variables = havoc.variables();
        } else {
            anyHeap();
            variables = ((Arbitrary) command).variables();
        }
        variables.forEach(variable -> values.put(variable, any(variable.type())));
        values.forEach((variable, value) -> {
            if (variable.type() == Type.Basic.REGION) {
                scene.regions().put(variable, Encoder.stored(value));
            } else {
                scene.values().put(variable, value);
            }
        });
        if (before.exists().isEmpty()) {
            know(theory.about(scene.heap(), field -> true));
        } else {
            changed(before);
        }
        choices.put(command, scene.heap());
        chosen.put(command, values);
    }

    private Expr any(Type type) {
        Expr value = declare("v", World.sort(type));
        know(Expr.and(world.limits(type, value), encoder.exists(type, value, scene)));
        return value;
    }

    private void anyHeap() {
        meaning.program().classes().forEach(this::anyObjects);
        meaning.program()
                .fields()
                .forEach(field -> scene.fields().put(field, declare("field", World.arrayOf(World.sort(field.type())))));
        meaning.program().fields().forEach(this::closed);
    }

    private void anyObjects(ClassType type) {
        scene.exists().put(type, declare("exists", World.arrayOf(Expr.BOOL)));
        know(Expr.not(scene.has(type, World.NULL)));
    }

    /** The field of an object that exists mentions only objects that exist. */
    private void closed(Field field) {
        know(world.everyObject(field.owner(), object -> {
            Expr value = scene.read(field, object);
            return Expr.implies(
                    scene.has(field.owner(), object),
                    Expr.and(world.limits(field.type(), value), encoder.exists(field.type(), value, scene)));
        }));
    }

    private Expr allocate(ClassType type) {
        Expr object = declare("v", Expr.INT);
        List<Expr> facts = new ArrayList<>(
                List.of(Encoder.nonNull(object), world.limits(type, object), Expr.not(scene.has(type, object))));
        Var made = new Var("made", type, Var.Role.TEMPORARY);
        Scene inside = scene.heap().with(made, object);
        type.fields()
                .forEach(field -> facts.add(
                        encoder.formula(Terms.equal(new Read(made, field), Terms.initial(field.type())), inside)));
        know(Expr.and(facts));
        scene.exists()
                .put(
                        type,
                        name(
                                "exists",
                                World.arrayOf(Expr.BOOL),
                                Expr.apply(
                                        "store", requireNonNull(scene.exists().get(type)), object, Expr.TRUE)));
        return object;
    }

    private void havoc(Havoc havoc, Scene before) {
        Region region = encoder.region(havoc.region(), frozen(havoc.region()));
        for (ClassType type : havoc.classes()) {
            anyObjects(type);
            know(world.everyObject(type, object -> Expr.implies(before.has(type, object), scene.has(type, object))));
        }
        for (Field field : meaning.program().fields()) {
            List<Expr> candidates = region.candidates(field);
            if (candidates == null) {
                scene.fields().put(field, declare("field", World.arrayOf(World.sort(field.type()))));
                know(world.everyObject(
                        field.owner(),
                        object -> Expr.or(
                                region.has(field, object),
                                Expr.equal(scene.read(field, object), before.read(field, object)))));
            } else {
                candidates.forEach(object -> store(
                        field,
                        object,
                        World.choose(region.has(field, object), any(field.type()), scene.read(field, object))));
            }
            if (candidates == null || havoc.classes().contains(field.owner())) {
                closed(field);
            }
        }
    }

    private void branch(Branch branch) {
        Expr guard = name("guard", Expr.BOOL, encoder.formula(branch.guard(), scene));
        Expr start = reached;
        Scene other = scene.copy();
        know(guard);
        branch.then().forEach(this::run);
        Scene then = scene;
        Expr thenReached = reached;
        scene = other;
        reached = start;
        know(Expr.not(guard));
        branch.otherwise().forEach(this::run);
        if (!branch.then().isEmpty()
                && branch.then().get(branch.then().size() - 1).equals(new Assume(Terms.FALSE))) {
            return;
        }
        Expr either = Expr.or(thenReached, reached);
        reached = start;
        know(either);
        scene.values().keySet().retainAll(then.values().keySet());
        scene.regions().keySet().retainAll(then.regions().keySet());
        scene.values()
                .replaceAll((variable, value) -> name(
                        "v",
                        World.sort(variable.type()),
                        World.choose(guard, then.values().getOrDefault(variable, value), value)));
        scene.fields()
                .replaceAll((field, array) -> name(
                        "field",
                        World.arrayOf(World.sort(field.type())),
                        World.choose(guard, then.array(field), array)));
        scene.exists()
                .replaceAll((type, array) -> name(
                        "exists",
                        World.arrayOf(Expr.BOOL),
                        World.choose(guard, then.exists().getOrDefault(type, array), array)));
        scene.regions().replaceAll((variable, region) -> {
            Region first = then.regions().getOrDefault(variable, region);
            if (first.equals(region)) {
                return region;
            }
            Region joined = Encoder.stored(declare("v", World.sort(Type.Basic.REGION)));
            know(encoder.equal(joined, Region.union(List.of(first.when(guard), region.when(Expr.not(guard))))));
            return joined;
        });
    }
}
