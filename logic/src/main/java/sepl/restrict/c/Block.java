package sepl.restrict.c;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Expr.Line;
import sepl.restrict.syntax.Syntax;
import sepl.text.Span;

/** Gathers the statements of a block. A restrict takes the rest of the block as its body (§2). */
final class Block {
    private enum Role {
        RESTRICT,
        /** A statement that gives an integer, so that it can end the block. */
        INTEGER,
        OTHER
    }

    private record Entry(Line line, Role role) {}

    private final List<Entry> entries = new ArrayList<>();

    static Expr integer(long number, Span place) {
        return new Expr.Int(BigInteger.valueOf(number), place);
    }

    void statement(Expr value, boolean givesInteger) {
        entries.add(new Entry(new Line(null, false, value, value.span()), givesInteger ? Role.INTEGER : Role.OTHER));
    }

    void let(Binder name, boolean recursive, Expr value, Span place) {
        entries.add(new Entry(new Line(name, recursive, value, place), Role.OTHER));
    }

    /** Evaluates an expression here, and gives one that can be used many times. */
    Expr share(Expr value) {
        if (isConstant(value)) {
            return value;
        }
        Binder name = new Binder(Syntax.TEMPORARY, value.span());
        let(name, false, value, value.span());
        return new Expr.Var(name, value.span());
    }

    private static boolean isConstant(Expr expr) {
        return expr instanceof Expr.Var
                || expr instanceof Expr.Int
                || (expr instanceof Expr.Project project && isConstant(project.pair()));
    }

    /** Gives the restricted pointer. */
    Expr restrict(Binder name, Expr pointer, Span heading) {
        entries.add(new Entry(new Line(name, false, pointer, heading), Role.RESTRICT));
        return new Expr.Var(name, name.span());
    }

    void addAll(Block later) {
        entries.addAll(later.entries);
    }

    /** The block as a statement, which gives an integer. */
    Expr close(Span whole, Span end) {
        if (!entries.isEmpty() && entries.get(entries.size() - 1).role == Role.INTEGER) {
            return giving(entries.remove(entries.size() - 1).line.value(), whole);
        }
        // An empty place keeps this 0, which nobody wrote, out of derivations.
        return giving(integer(0, entries.isEmpty() ? end : end.source().span(end.end(), end.end())), whole);
    }

    /** The block, and then its value. */
    Expr giving(Expr value, Span whole) {
        Deque<Line> lines = new ArrayDeque<>(List.of(new Line(null, false, value, value.span())));
        for (int i = entries.size() - 1; i >= 0; i--) {
            Line line = entries.get(i).line;
            Binder name = line.name();
            if (entries.get(i).role == Role.RESTRICT && name != null) {
                Expr body = sequence(lines, null);
                Span span = line.span().through(body.span());
                lines.clear();
                lines.push(
                        new Line(null, false, new Expr.Restricted(name, line.value(), body, line.span(), span), span));
            } else {
                lines.push(line);
            }
        }
        return sequence(lines, whole);
    }

    private static Expr sequence(Deque<Line> lines, @Nullable Span whole) {
        if (lines.size() == 1) {
            return lines.element().value();
        }
        Span span =
                whole == null ? lines.getFirst().span().through(lines.getLast().span()) : whole;
        return new Expr.Sequence(List.copyOf(lines), span);
    }
}
