package sepl.regions;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sepl.block.Binder;
import sepl.text.Span;

/**
 * A program. A function mentions only its parameters, so all of them are global, wherever they were written.
 *
 * @param routines by their names, each after those that it calls unless they call it too; the main one is last
 */
record Program(Map<Binder, Routine> routines, Routine main) {
    /**
     * A function, or the main expression.
     *
     * @param result what {@code result} means in its postconditions
     * @param heading its name and parameters
     */
    record Routine(
            Binder name,
            List<Binder> parameters,
            List<Expr> requires,
            List<Expr> ensures,
            Binder result,
            Expr.Sequence body,
            Span heading) {
        /** Its contract and its body. */
        List<Expr> parts() {
            return Stream.of(requires, List.<Expr>of(body), ensures)
                    .flatMap(List::stream)
                    .toList();
        }
    }

    Routine callee(Expr.Call call) {
        return Objects.requireNonNull(routines.get(call.function()));
    }

    boolean isMain(Routine routine) {
        return routine.name.equals(main.name);
    }

    /** Visits an expression and all those inside it, outermost first. */
    static void walk(Expr expr, Consumer<Expr> visit) {
        visit.accept(expr);
        expr.parts().forEach(part -> walk(part, visit));
    }
}
