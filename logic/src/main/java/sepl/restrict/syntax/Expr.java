package sepl.restrict.syntax;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.text.Span;

/** An expression (Foster and Aiken 2001, §2), with {@code let}, control, arithmetic, pairs, arrays and locks. */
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

        R visitConstant(Constant constant);

        R visitArray(Array array);

        R visitOffset(Offset offset);

        R visitPair(Pair pair);

        R visitProject(Project project);

        R visitAddress(Address address);

        R visitLocking(Locking locking);

        R visitWhile(While loop);

        R visitLabelled(Labelled labelled);

        R visitExit(Exit exit);

        R visitTyped(Typed typed);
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

    /** {@code fun parameter -> body}. The shape is what is declared of the parameter's type. */
    record Lam(Binder parameter, Shape shape, @Nullable Affects affects, Expr body, Span span) implements Expr {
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

    /** Arithmetic or a comparison, by its symbol. */
    record Operation(String symbol, Expr left, Expr right, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitOperation(this);
        }
    }

    /** A value that is neither an integer nor made of other values. */
    record Constant(Constant.Kind kind, Span span) implements Expr {
        /** Which one. */
        public enum Kind {
            /** The content of a lock that nobody holds. */
            UNLOCKED,
            NULL,
            /** What the paper writes {@code ...}: some value from code that is not shown. */
            UNKNOWN
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitConstant(this);
        }
    }

    /** {@code array count value}: a pointer to the first of so many cells. They have one abstract location (§6). */
    record Array(Expr count, Expr value, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitArray(this);
        }
    }

    /** A pointer to another cell of the same array. */
    record Offset(Expr pointer, Expr distance, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitOffset(this);
        }
    }

    /** {@code (first, second)}. For a struct the second is a nest of the other fields, and all their names are listed. */
    record Pair(Expr first, Expr second, List<String> fields, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitPair(this);
        }
    }

    /** {@code fst pair} or {@code snd pair}. */
    record Project(Expr pair, boolean first, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitProject(this);
        }
    }

    /** A pointer as an integer, by which C compares it. Null is 0. */
    record Address(Expr pointer, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAddress(this);
        }
    }

    /** {@code lock} or {@code unlock} of a pointer to a lock (§5). The argument is the pointer as it is written. */
    record Locking(boolean acquires, Expr lock, Span argument, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitLocking(this);
        }
    }

    /** {@code while test do body done}, which gives 0. */
    record While(Expr test, Expr body, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitWhile(this);
        }
    }

    /** An expression that an {@link Exit} in it may end early. No function lies between the two. */
    record Labelled(Binder label, Expr body, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitLabelled(this);
        }
    }

    /** C's {@code return}, {@code break} or {@code continue}. */
    record Exit(Binder label, Expr value, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitExit(this);
        }
    }

    /** A value that a declaration of C gives a type. */
    record Typed(Expr value, Shape shape, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitTyped(this);
        }
    }
}
