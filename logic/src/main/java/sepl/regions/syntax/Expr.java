package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.text.Span;

/**
 * An expression (Filliâtre, Gondelman and Paskevich 2016, Fig. 1), with loops, assertions and arrays. An operand may be
 * any expression: it stands for a temporary, bound from left to right.
 */
public sealed interface Expr {
    Span span();

    <R> R accept(Visitor<R> visitor);

    /** The expressions directly inside, from left to right. */
    default List<Expr> parts() {
        return List.of();
    }

    /** Whether it is a variable and some fields. */
    default boolean isPath() {
        return this instanceof Variable
                || (this instanceof Field field && field.owner().isPath());
    }

    /** One method for each rule. */
    interface Visitor<R> {
        R visitVariable(Variable variable);

        R visitConstant(Constant constant);

        R visitPrimitive(Primitive primitive);

        R visitField(Field field);

        R visitAlloc(Alloc alloc);

        R visitAssign(Assign assign);

        R visitCall(Call call);

        R visitSequence(Sequence sequence);

        R visitIf(If conditional);

        R visitWhile(While loop);

        R visitAssert(Assert assertion);

        R visitOld(Old old);

        R visitNewArray(NewArray array);

        R visitLength(Length length);

        R visitElement(Element element);

        R visitStore(Store store);

        R visitQuantifier(Quantifier quantifier);

        R visitDeclared(Declared declared);
    }

    /** {@code x}. */
    record Variable(Binder binder, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitVariable(this);
        }
    }

    /** {@code 3}, {@code true} or {@code ()}. */
    record Constant(Value value, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitConstant(this);
        }
    }

    /** An operator with its one or two operands. */
    record Primitive(Operator operator, List<Expr> parts, Span span) implements Expr {
        /** Whether it is a conditional in disguise. */
        public boolean isLazy() {
            return operator.isLogical() && parts.size() == 2;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitPrimitive(this);
        }
    }

    /** {@code e.f}. */
    record Field(Expr owner, String name, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(owner);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitField(this);
        }
    }

    /** A field and the value that it gets. */
    record Entry(String field, Expr value) {}

    /** {@code {f = e, g = e}}: a new record. */
    record Alloc(List<Entry> entries, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            List<Expr> parts = new ArrayList<>(entries.size());
            entries.forEach(entry -> parts.add(entry.value));
            return parts;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAlloc(this);
        }
    }

    /** One record of a parallel assignment. */
    record Target(Expr owner, List<Entry> entries) {}

    /** {@code x.{f <- e}, y.{g <- e}}, or {@code x.f <- e}. */
    record Assign(List<Target> targets, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            List<Expr> parts = new ArrayList<>();
            for (Target target : targets) {
                parts.add(target.owner);
                target.entries.forEach(entry -> parts.add(entry.value));
            }
            return parts;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAssign(this);
        }
    }

    /** {@code f(e, e)}. */
    record Call(Binder function, List<Expr> parts, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitCall(this);
        }
    }

    /** {@code let name = value in}, or {@code value;}. */
    record Line(@Nullable Binder name, Expr value, Span span) {}

    /** A chain of {@code let}s, kept flat. The last line has no name, and gives the value. */
    record Sequence(List<Line> lines, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return lines.stream().map(Line::value).toList();
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitSequence(this);
        }
    }

    /** Without {@code else}, the value is {@code ()}. */
    record If(Expr test, Expr then, @Nullable Expr otherwise, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return otherwise == null ? List.of(test, then) : List.of(test, then, otherwise);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitIf(this);
        }
    }

    /** {@code while test invariant (P) do body done}. */
    record While(Expr test, List<Expr> invariants, Expr body, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return Stream.concat(invariants.stream(), Stream.of(test, body)).toList();
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitWhile(this);
        }
    }

    /** {@code assert(claim)}. */
    record Assert(Expr claim, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(claim);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAssert(this);
        }
    }

    /** In a postcondition, a scalar as it was when the function was called. */
    record Old(Expr value, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(value);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitOld(this);
        }
    }

    /** {@code [e, e]}, or with a length {@code createArray(n, e)}, whose one element is repeated, and is 0 if left out. */
    record NewArray(@Nullable Expr length, List<Expr> elements, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return Stream.concat(Stream.ofNullable(length), elements.stream()).toList();
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitNewArray(this);
        }
    }

    /** {@code length(a)}. */
    record Length(Expr array, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(array);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitLength(this);
        }
    }

    /** {@code a[i]}, whose field is {@link Fields#ELEMENTS}, or {@code s.has[i]} in the model of an abstract type. */
    record Element(Expr owner, String field, Expr index, Span span) implements Expr {
        public boolean isOfArray() {
            return field.equals(Fields.ELEMENTS);
        }

        @Override
        public List<Expr> parts() {
            return List.of(owner, index);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitElement(this);
        }
    }

    /** {@code a[i] <- e}. */
    record Store(Expr array, Expr index, Expr value, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(array, index, value);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitStore(this);
        }
    }

    /** {@code forall i. P} or {@code exists i. P}, over the integers. */
    record Quantifier(boolean isUniversal, Binder variable, Expr body, Span span) implements Expr {
        @Override
        public List<Expr> parts() {
            return List.of(body);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitQuantifier(this);
        }
    }

    /** What stands for the body of a {@code val}. Its parts are the records that it says it writes. */
    record Declared(List<Expr> parts, Span span) implements Expr {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitDeclared(this);
        }
    }
}
