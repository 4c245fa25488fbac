package sepl.ownership.horn;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.ownership.syntax.Instruction;
import sepl.smt.Expr;

/**
 * A constrained Horn clause. Its variables are named by their sort: {@code i7} is an integer and {@code b7} a Boolean.
 *
 * @param head a relation with its arguments, or for a goal the formula that must follow
 * @param goal the instruction that needs the head to hold, or null if the head is a relation
 */
public record Clause(List<Expr> body, Expr head, @Nullable Instruction goal) {
    private static final Pattern VARIABLE = Pattern.compile("[ib]x?\\d+");

    static boolean isVariable(Expr expr) {
        return expr.isSymbol() && VARIABLE.matcher(expr.head()).matches();
    }

    static Expr sort(Expr variable) {
        return variable.head().startsWith("b") ? Expr.BOOL : Expr.INT;
    }

    /** Relations, and nothing else, have names that start with a capital. */
    static boolean isAtom(Expr expr) {
        return !expr.head().isEmpty() && Character.isUpperCase(expr.head().charAt(0));
    }

    private static void collect(Expr expr, Set<Expr> variables) {
        if (isVariable(expr)) {
            variables.add(expr);
        }
        expr.arguments().forEach(part -> collect(part, variables));
    }

    Set<Expr> variables() {
        Set<Expr> variables = new LinkedHashSet<>();
        body.forEach(fact -> collect(fact, variables));
        collect(head, variables);
        return variables;
    }

    /** As Spacer wants it. */
    Expr closed() {
        Expr open = goal == null
                ? Expr.apply("=>", Expr.and(body), head)
                : Expr.apply("=>", Expr.and(Expr.and(body), Expr.not(head)), Expr.FALSE);
        List<Expr> bindings = variables().stream()
                .map(variable -> Expr.apply(variable.head(), sort(variable)))
                .toList();
        return bindings.isEmpty() ? open : Expr.apply("forall", Expr.list(bindings), open);
    }
}
