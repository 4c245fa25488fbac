package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import sepl.smt.Expr;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Var;

/**
 * A state for the solver. Each field is an array over the objects of its class, which are numbers, with 0 for null. At
 * an object that does not exist yet, an array already holds what the object will start with; so making one changes
 * no field, and needs no frame lemma.
 *
 * @param exists for each class, an array that tells which objects exist
 * @param saved the heaps that {@code old} can refer to
 */
record Scene(
        Map<Field, Expr> fields,
        Map<ClassType, Expr> exists,
        Map<Var, Expr> values,
        Map<Var, Region> regions,
        Map<Integer, Scene> saved) {
    static Scene blank() {
        return new Scene(
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new HashMap<>());
    }

    Scene copy() {
        return new Scene(
                new LinkedHashMap<>(fields),
                new LinkedHashMap<>(exists),
                new LinkedHashMap<>(values),
                new LinkedHashMap<>(regions),
                saved);
    }

    /** A copy without the variables. */
    Scene heap() {
        return new Scene(
                new LinkedHashMap<>(fields),
                new LinkedHashMap<>(exists),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                saved);
    }

    /** The same variables on a saved heap, from which {@link Old#NOW} leads back. */
    Scene under(int label) {
        Map<Integer, Scene> all = new HashMap<>(Map.of(Old.NOW, saved.getOrDefault(Old.NOW, this)));
        Scene other = label == Old.NOW ? requireNonNull(all.get(label)) : requireNonNull(saved.get(label));
        saved.forEach(all::putIfAbsent);
        return new Scene(other.fields, other.exists, values, regions, all);
    }

    Scene with(Var variable, Expr value) {
        Map<Var, Expr> more = new LinkedHashMap<>(values);
        more.put(variable, value);
        return new Scene(fields, exists, more, regions, saved);
    }

    Expr array(Field field) {
        return requireNonNull(fields.get(field));
    }

    Expr read(Field field, Expr object) {
        return Expr.apply("select", array(field), object);
    }

    Expr has(ClassType type, Expr object) {
        return Expr.apply("select", requireNonNull(exists.get(type)), object);
    }
}
