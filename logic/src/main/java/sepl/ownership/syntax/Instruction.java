package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.List;
import sepl.text.Span;

/**
 * The core language (Toman and others 2020, §2.1 and §4.2), in which every operand is a variable. Instructions are told
 * apart by identity.
 */
public sealed interface Instruction {
    /** The source text that it comes from. */
    Span span();

    /** The variables that it reads, not counting those of its branches. */
    List<Variable> operands();

    void accept(Visitor visitor);

    /** One method for each rule. */
    interface Visitor {
        void visitConstant(Constant instruction);

        void visitNull(Null instruction);

        void visitChoose(Choose instruction);

        void visitFetch(Fetch instruction);

        void visitPrimitive(Primitive instruction);

        void visitMkRef(MkRef instruction);

        void visitFail(Fail instruction);

        void visitAssign(Assign instruction);

        void visitPack(Pack instruction);

        void visitUnpack(Unpack instruction);

        void visitMkArray(MkArray instruction);

        void visitLength(Length instruction);

        void visitIndex(Index instruction);

        void visitUpdate(Update instruction);

        void visitCall(Call instruction);

        void visitAssert(Assert instruction);

        void visitAlias(Alias instruction);

        void visitBranch(Branch instruction);

        void visitReturn(Return instruction);

        void visitMark(Mark instruction);
    }

    /** One condition on an arbitrary integer, which stands on the left. */
    record Bound(Operator comparison, Variable limit) {}

    /** What a {@link Mark} follows. */
    enum Point {
        ENTRY,
        BINDING,
        STATEMENT,
        /** The expression whose value the function returns. */
        RESULT,
        THEN,
        ELSE,
        /** Both branches of a conditional. */
        JOIN
    }

    /** {@code let x = 3}. */
    record Constant(Span span, Variable target, BigInteger value) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of();
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitConstant(this);
        }
    }

    /** {@code let x = null}. */
    record Null(Span span, Variable target) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of();
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitNull(this);
        }
    }

    /** {@code let x = (_ : ~ > y)}. */
    record Choose(Span span, Variable target, List<Bound> bounds) implements Instruction {
        @Override
        public List<Variable> operands() {
            return bounds.stream().map(Bound::limit).toList();
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitChoose(this);
        }
    }

    /** {@code let x = y} and {@code let x = *y}: the value at the end of a route. */
    record Fetch(Span span, Variable target, Route route) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(route.root());
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitFetch(this);
        }
    }

    /** {@code let x = y + z}. */
    record Primitive(Span span, Variable target, Operator operator, Variable left, Variable right)
            implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(left, right);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitPrimitive(this);
        }
    }

    /** {@code let x = mkref y}. */
    record MkRef(Span span, Variable target, Variable content) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(content);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitMkRef(this);
        }
    }

    /** {@code fail}. */
    record Fail(Span span) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of();
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitFail(this);
        }
    }

    /** {@code y := x}. */
    record Assign(Span span, Variable pointer, Variable value) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(pointer, value);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitAssign(this);
        }
    }

    /** {@code let x = (y, z)}. */
    record Pack(Span span, Variable target, List<Variable> parts) implements Instruction {
        @Override
        public List<Variable> operands() {
            return parts;
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitPack(this);
        }
    }

    /** {@code let (x, y) = z}. */
    record Unpack(Span span, List<Variable> targets, Variable tuple) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(tuple);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitUnpack(this);
        }
    }

    /** {@code let a = mkarray n}. */
    record MkArray(Span span, Variable target, Variable length) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(length);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitMkArray(this);
        }
    }

    /** {@code let n = a.length}. */
    record Length(Span span, Variable target, Variable array) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(array);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitLength(this);
        }
    }

    /** {@code let x = a[i]}. */
    record Index(Span span, Variable target, Variable array, Variable index) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(array, index);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitIndex(this);
        }
    }

    /** {@code a[i] <- x}. */
    record Update(Span span, Variable array, Variable index, Variable value) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(array, index, value);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitUpdate(this);
        }
    }

    /** {@code let x = f(y, z)}, with distinct arguments and a label of its own, from 1. */
    record Call(Span span, Variable target, int callee, int label, List<Variable> arguments) implements Instruction {
        @Override
        public List<Variable> operands() {
            return arguments;
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitCall(this);
        }
    }

    /** {@code assert(x < y)}. If it fails, the values of {@code compared} say why. */
    record Assert(Span span, Operator comparison, Variable left, Variable right, List<Variable> compared)
            implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(left, right);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitAssert(this);
        }
    }

    /** {@code alias(x = (*y).1)}, where the two variables differ. */
    record Alias(Span span, Variable variable, Route route) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(variable, route.root());
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitAlias(this);
        }
    }

    /** {@code if x} or {@code ifnull x}. */
    record Branch(Span span, boolean testsNull, Variable test, List<Instruction> then, List<Instruction> otherwise)
            implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(test);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitBranch(this);
        }
    }

    /** The end of every way through a function. */
    record Return(Span span, Variable value) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of(value);
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitReturn(this);
        }
    }

    /** The point after a source statement, which traces and annotations speak of. It does nothing. */
    record Mark(Span span, Point point, Scope scope) implements Instruction {
        @Override
        public List<Variable> operands() {
            return List.of();
        }

        @Override
        public void accept(Visitor visitor) {
            visitor.visitMark(this);
        }
    }
}
