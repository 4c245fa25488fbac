package sepl.regions.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Syntax;
import sepl.regions.syntax.Value;
import sepl.text.Spelling;

/** Says why a claim is false, by the values that it reads. */
record Readings(Interpreter interpreter, Program program) {
    private static final int MOST = 8;

    /** As in ": `x.v` is 7". */
    String of(Expr claim) {
        Set<String> readings = new LinkedHashSet<>();
        for (Deque<Expr> waiting = new ArrayDeque<>(List.of(claim)); !waiting.isEmpty() && readings.size() < MOST; ) {
            Expr next = waiting.pop();
            if (next.isPath() || next instanceof Expr.Old || isReading(next)) {
                Value value = interpreter.aside(() -> interpreter.value(next));
                readings.add(Syntax.quoted(next) + (value == null ? " has no value" : " is " + value.notation()));
            } else if (next instanceof Expr.Quantifier quantifier) {
                String witness = interpreter.aside(() -> witness(quantifier));
                readings.add(witness == null ? Syntax.quoted(next) + " has no value" : witness);
            } else if (next instanceof Expr.Primitive || next instanceof Expr.If) {
                List<Expr> parts = next.parts();
                for (int i = parts.size() - 1; i >= 0; i--) {
                    waiting.push(parts.get(i));
                }
            }
        }
        return readings.isEmpty() ? "" : ": " + Spelling.list(List.copyOf(readings), "and");
    }

    /** Whether it is an element, a length or a call that can be evaluated again with no effect. */
    private boolean isReading(Expr expr) {
        return (expr instanceof Expr.Element || expr instanceof Expr.Length || expr instanceof Expr.Call)
                && isPure(expr);
    }

    private boolean isPure(Expr expr) {
        boolean acts = expr instanceof Expr.Assign
                || expr instanceof Expr.Store
                || expr instanceof Expr.Sequence
                || expr instanceof Expr.While
                || (expr instanceof Expr.Call call && !program.isFormula(call));
        return !acts && expr.parts().stream().allMatch(this::isPure);
    }

    private String witness(Expr.Quantifier quantifier) {
        String name = quantifier.variable().quoted();
        Value found = interpreter.search(quantifier);
        if (found == null) {
            return (quantifier.isUniversal() ? "every " : "no ") + name + " will do";
        }
        return "the formula " + (quantifier.isUniversal() ? "fails" : "holds") + " where " + name + " is "
                + found.notation();
    }
}
