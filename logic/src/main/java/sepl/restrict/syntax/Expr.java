package sepl.restrict.syntax;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.text.Span;

/** An expression (Foster and Aiken 2001, §2), with {@code let}, conditionals and arithmetic. */
public sealed interface Expr {
    Span span();

    <R> R accept(Visitor<R> visitor);

    /** One method for each rule. */
    interface Visitor<R> {
        R visitVar(Var variable);

        R visitInt(Int integer);

        R visitRef(Ref ref);

        R visitDeref(Deref deref);

        R visitAssign(Assign assign);

        R visitLam(Lam lam);

        R visitApp(App app);

        R visitRestricted(Restricted restricted);

        R visitSequence(Sequence sequence);

        R visitIf(If conditional);

        R visitOperation(Operation operation);
    }

    /** {@code x}. */
    record Var(Binder binder, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitVar(this);
        }
    }

    /** {@code 3}. */
    record Int(BigInteger number, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitInt(this);
        }
    }

    /** {@code ref value}. */
    record Ref(Expr value, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitRef(this);
        }
    }

    /** {@code *pointer}. */
    record Deref(Expr pointer, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitDeref(this);
        }
    }

    /** {@code pointer := value}. */
    record Assign(Expr pointer, Expr value, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAssign(this);
        }
    }

    /** A declared effect (§5.1): each path is one or more stars and a variable. */
    record Affects(List<Deref> paths, Span span) {}

    /** {@code fun parameter -> body}. */
    record Lam(Binder parameter, @Nullable Affects affects, Expr body, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitLam(this);
        }
    }

    /** {@code function argument}. */
    record App(Expr function, Expr argument, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitApp(this);
        }
    }

    /** {@code restrict name = pointer in body}. The heading is the part before {@code in}. */
    record Restricted(Binder name, Expr pointer, Expr body, Span heading, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitRestricted(this);
        }
    }

    /** {@code let name = value in}, or {@code value;}. A recursive value is a function. */
    record Line(@Nullable Binder name, boolean recursive, Expr value, Span span) {}

    /** Lines that are handed over one at a time, so that none need be kept. */
    interface Lines {
        void forEach(Consumer<Line> next);
    }

    /** A chain of {@code let}s, kept flat. The last line has no name, and gives the value. */
    record Sequence(List<Line> lines, Span span) implements Expr, Lines {
        @Override
        public void forEach(Consumer<Line> next) {
            lines.forEach(next);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitSequence(this);
        }
    }

    /** As in C, any integer but 0 is true. Without {@code else} the value is 0. */
    record If(Expr test, Expr then, @Nullable Expr otherwise, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitIf(this);
        }
    }

    /** A sum, a difference or a comparison, by its symbol. */
    record Operation(String symbol, Expr left, Expr right, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitOperation(this);
        }
    }
}
