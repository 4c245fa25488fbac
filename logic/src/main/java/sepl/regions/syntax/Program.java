package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import sepl.block.Binder;
import sepl.text.Span;

/**
 * A program. A function mentions only its parameters, so all of them are global, wherever they were written.
 *
 * @param routines by their names, each after those that it calls unless they call it too; the main one is last
 */
public record Program(Map<Binder, Routine> routines, Routine main) {
    /** Why a program has no lists or trees. */
    public static final String NO_RECURSIVE_TYPES =
            "The paper's types name the region of every record that a value can reach, so they are"
                    + " finite. A mutable list or tree would need a region for each of its nodes; the paper leaves such"
                    + " structures behind an abstract interface, which `type` and `val` declare.";

    /** How a function is known to its callers. */
    public enum Kind {
        /** By its contract, which its body must meet. */
        DEFINED,
        /** By its body, which is a formula: {@code let predicate} and {@code let function}. */
        FORMULA,
        /** By its contract, which is assumed: {@code val}. */
        DECLARED
    }

    /**
     * A function, or the main expression.
     *
     * @param types those that are written, for the parameters and the result
     * @param result what {@code result} means in its postconditions
     * @param heading its name and parameters
     */
    public record Routine(
            Binder name,
            Kind kind,
            List<Binder> parameters,
            Map<Binder, Annotation> types,
            List<Expr> requires,
            List<Expr> ensures,
            Binder result,
            Expr.Sequence body,
            Span heading) {
        /** Those of its contract and its body. */
        public List<Expr.Call> calls() {
            List<Expr.Call> calls = new ArrayList<>();
            Consumer<Expr> note = part -> {
                if (part instanceof Expr.Call call) {
                    calls.add(call);
                }
            };
            requires.forEach(claim -> walk(claim, note));
            walk(body, note);
            ensures.forEach(claim -> walk(claim, note));
            return calls;
        }
    }

    public Routine callee(Expr.Call call) {
        return Objects.requireNonNull(routines.get(call.function()));
    }

    /** Whether a call only abbreviates a formula. */
    public boolean isFormula(Expr.Call call) {
        return callee(call).kind == Kind.FORMULA;
    }

    public boolean isMain(Routine routine) {
        return routine.name.equals(main.name);
    }

    /** Visits an expression and all those inside it, outermost first. */
    public static void walk(Expr expr, Consumer<Expr> visit) {
        visit.accept(expr);
        expr.parts().forEach(part -> walk(part, visit));
    }
}
