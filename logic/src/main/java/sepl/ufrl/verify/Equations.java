package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.ufrl.meaning.Family;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** The recursive equations that some commands need, as the solver's symbols. */
final class Equations {
    /**
     * One symbol: an equation, or if its value is a region, the membership of one field in it.
     *
     * @param object the variable for the object whose membership is asked
     */
    record Head(
            Recursion recursion,
            @Nullable Field field,
            @Nullable Expr object) {
        Expr sort() {
            return field == null ? World.sort(recursion.type()) : Expr.BOOL;
        }

        Expr call(Encoder encoder, Scene scene) {
            return encoder.call((Recur) recursion.call(), field, object, scene);
        }

        Expr body(Encoder encoder, Scene scene) {
            return field == null || object == null
                    ? encoder.value(recursion.body(), scene)
                    : encoder.region(recursion.body(), scene).has(field, object);
        }
    }

    private final Meaning meaning;
    private final List<Family> families;

    /** What the postconditions and read effects of those definitions mention is needed too. */
    Equations(Meaning meaning, List<Command> commands) {
        this.meaning = meaning;
        List<Term> terms = new ArrayList<>();
        Command.each(commands, command -> terms.addAll(command.terms()));
        Set<Routine> used = new HashSet<>();
        while (!terms.isEmpty()) {
            List<Term> present = List.copyOf(terms);
            terms.clear();
            meaning.summaries().through(present, part -> {
                if (part instanceof Recur recur && used.add(recur.recursion().source())) {
                    Routine source = recur.recursion().source();
                    requireNonNull(meaning.family(source)).members().forEach(member -> terms.add(member.call()));
                    terms.add(new ReadEffects(meaning).declared(source));
                    terms.add(
                            source.result() == null
                                    ? Terms.TRUE
                                    : Definitions.promise(source, source.result(), meaning));
                }
            });
        }
        this.families = meaning.definitions().stream()
                .filter(used::contains)
                .map(routine -> requireNonNull(meaning.family(routine)))
                .toList();
    }

    /** Each after those that it uses. */
    List<Family> families() {
        return families;
    }

    List<Head> heads(Recursion recursion) {
        if (recursion.type() != Type.Basic.REGION) {
            return List.of(new Head(recursion, null, null));
        }
        return meaning.summaries().covers(recursion.call()).stream()
                .map(field -> new Head(recursion, field, Expr.symbol("object")))
                .toList();
    }

    /** Gives the parameters variables of the solver, and adds their declarations to the list. */
    static Scene withParameters(Recursion recursion, Scene heap, List<Expr> bindings) {
        Scene scene = heap.heap();
        for (Var parameter : recursion.parameters()) {
            scene.values().put(parameter, bind("p" + scene.values().size(), World.sort(parameter.type()), bindings));
        }
        return scene;
    }

    /** A state in which the heap, the parameters and the object are all variables. */
    Scene general(Head head, List<Expr> bindings) {
        Scene heap = Scene.blank();
        for (Field field : meaning.summaries().dependencies(head.recursion)) {
            heap.fields()
                    .put(field, bind("h" + heap.fields().size(), World.arrayOf(World.sort(field.type())), bindings));
        }
        Scene scene = withParameters(head.recursion, heap, bindings);
        bindings.addAll(objectBinding(head));
        return scene;
    }

    static List<Expr> objectBinding(Head head) {
        return head.object == null ? List.of() : List.of(Expr.apply(head.object.head(), Expr.INT));
    }

    static Expr bind(String name, Expr sort, List<Expr> bindings) {
        bindings.add(Expr.apply(name, sort));
        return Expr.symbol(name);
    }

    /** Defines each symbol by unfolding it a fixed number of times. */
    List<Expr> unrolled(World world, Encoder encoder, int depth) {
        List<Expr> script = new ArrayList<>();
        Set<Routine> done = new HashSet<>();
        for (Family first : families) {
            List<Head> heads = new ArrayList<>();
            for (Family family : families) {
                if (meaning.areTogether(first.source(), family.source()) && done.add(family.source())) {
                    family.members().forEach(member -> heads.addAll(heads(member)));
                }
            }
            for (int level = 0; level <= depth; level++) {
                Encoder lower = encoder.at(
                        Expr.number(level - 1L), recursion -> meaning.areTogether(recursion.source(), first.source()));
                for (Head head : heads) {
                    List<Expr> bindings = new ArrayList<>();
                    Scene scene = general(head, bindings);
                    Expr body = Expr.FALSE;
                    if (level > 0) {
                        body = head.body(lower, scene);
                    } else if (head.field == null) {
                        body = encoder.value(Terms.initial(head.recursion.type()), scene);
                    }
                    script.addAll(world.definitions());
                    script.add(Expr.apply(
                            "define-fun",
                            Expr.symbol(encoder.symbol(head.recursion, head.field) + "." + level),
                            Expr.list(bindings),
                            head.sort(),
                            body));
                }
            }
        }
        return script;
    }
}
