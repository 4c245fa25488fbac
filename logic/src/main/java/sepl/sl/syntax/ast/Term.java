package sepl.sl.syntax.ast;

import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An expression. It has no value if a variable has none, an operand is of the wrong kind, or it divides by zero. */
public sealed interface Term {
    <R> R accept(TermVisitor<R> visitor);

    /** The terms immediately inside this one. No term binds a variable in them. */
    List<Term> operands();

    /** The same operator on changed operands. */
    Term mapOperands(UnaryOperator<Term> change);

    /** Whether it is a constant, which always has a value. */
    boolean isLiteral();

    /** Whether its value depends on the heap. */
    boolean readsHeap();

    /** The kind of its value whenever it has one, or null if that depends on the state. */
    @Nullable
    Kind resultKind();

    /** A term that has no operands and does not look at the heap. */
    sealed interface Leaf extends Term {
        @Override
        default List<Term> operands() {
            return List.of();
        }

        @Override
        default Term mapOperands(UnaryOperator<Term> change) {
            return this;
        }

        @Override
        default boolean readsHeap() {
            return false;
        }
    }

    /** A constant. */
    sealed interface Literal extends Leaf {
        @Override
        default boolean isLiteral() {
            return true;
        }
    }

    /** An operator with its operands. */
    sealed interface Operation extends Term {
        @Override
        default boolean isLiteral() {
            return false;
        }
    }

    /** A variable. */
    record Variable(String name) implements Leaf {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitVariable(this);
        }

        @Override
        public @Nullable Kind resultKind() {
            return null;
        }

        @Override
        public boolean isLiteral() {
            return false;
        }
    }

    /** An integer. */
    record Numeral(BigInteger value) implements Literal {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitNumeral(this);
        }

        @Override
        public Kind resultKind() {
            return Kind.INT;
        }
    }

    /** {@code true} or {@code false}. */
    record Truth(boolean value) implements Literal {
        public static final Term TRUE = new Truth(true);
        public static final Term FALSE = new Truth(false);

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitTruth(this);
        }

        @Override
        public Kind resultKind() {
            return Kind.BOOL;
        }
    }

    /** {@code nil}. */
    record Nil() implements Literal {
        public static final Term NIL = new Nil();

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitNil(this);
        }

        @Override
        public Kind resultKind() {
            return Kind.NIL;
        }
    }

    /** An atom such as {@code 'red}. */
    record Quoted(String name) implements Literal {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitQuoted(this);
        }

        @Override
        public Kind resultKind() {
            return Kind.ATOM;
        }
    }

    /** {@code _}, which stands only as a whole field of a points-to. */
    record Wildcard() implements Leaf {
        public static final Term ANY = new Wildcard();

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitWildcard(this);
        }

        @Override
        public @Nullable Kind resultKind() {
            return null;
        }

        @Override
        public boolean isLiteral() {
            return false;
        }
    }

    /** {@code -E}. */
    record Minus(Term operand) implements Operation {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitMinus(this);
        }

        @Override
        public Kind resultKind() {
            return Kind.INT;
        }

        @Override
        public List<Term> operands() {
            return List.of(operand);
        }

        @Override
        public Term mapOperands(UnaryOperator<Term> change) {
            return new Minus(change.apply(operand));
        }

        @Override
        public boolean readsHeap() {
            return operand.readsHeap();
        }
    }

    /** {@code !E}. */
    record Complement(Term operand) implements Operation {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitComplement(this);
        }

        @Override
        public Kind resultKind() {
            return Kind.BOOL;
        }

        @Override
        public List<Term> operands() {
            return List.of(operand);
        }

        @Override
        public Term mapOperands(UnaryOperator<Term> change) {
            return new Complement(change.apply(operand));
        }

        @Override
        public boolean readsHeap() {
            return operand.readsHeap();
        }
    }

    /** A strict binary operator. */
    record Binary(Operator operator, Term left, Term right) implements Operation {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitBinary(this);
        }

        @Override
        public Kind resultKind() {
            return switch (operator) {
                case OR, AND, EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> Kind.BOOL;
                case PLUS, MINUS, TIMES, DIVIDE, REMAINDER -> Kind.INT;
            };
        }

        @Override
        public List<Term> operands() {
            return List.of(left, right);
        }

        @Override
        public Term mapOperands(UnaryOperator<Term> change) {
            return new Binary(operator, change.apply(left), change.apply(right));
        }

        @Override
        public boolean readsHeap() {
            return left.readsHeap() || right.readsHeap();
        }
    }

    /** {@code E.1}, which stands only in a comparison. Fields count from 0 here. */
    record Read(Term address, int field) implements Operation {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitRead(this);
        }

        @Override
        public @Nullable Kind resultKind() {
            return null;
        }

        @Override
        public List<Term> operands() {
            return List.of(address);
        }

        @Override
        public Term mapOperands(UnaryOperator<Term> change) {
            return new Read(change.apply(address), field);
        }

        @Override
        public boolean readsHeap() {
            return true;
        }
    }

    static Term of(long number) {
        return new Numeral(BigInteger.valueOf(number));
    }

    /** Whether it is a numeral, or an operation that gives an integer. */
    default boolean isArithmetic() {
        return resultKind() == Kind.INT;
    }

    /** Visits this term and all below it, operands first. */
    default void walk(Consumer<Term> visit) {
        for (Term operand : operands()) {
            operand.walk(visit);
        }
        visit.accept(this);
    }

    default void addVariablesTo(Collection<String> names) {
        walk(term -> {
            if (term instanceof Variable variable) {
                names.add(variable.name);
            }
        });
    }

    default Set<String> variables() {
        Set<String> names = new LinkedHashSet<>();
        addVariablesTo(names);
        return names;
    }

    default boolean mentions(String name) {
        if (this instanceof Variable variable) {
            return variable.name.equals(name);
        }
        for (Term operand : operands()) {
            if (operand.mentions(name)) {
                return true;
            }
        }
        return false;
    }

    default int size() {
        int size = 1;
        for (Term operand : operands()) {
            size += operand.size();
        }
        return size;
    }

    /** Replaces variables, all at once. */
    default Term replace(Map<String, Term> values) {
        return this instanceof Variable variable
                ? values.getOrDefault(variable.name, this)
                : mapOperands(operand -> operand.replace(values));
    }
}
