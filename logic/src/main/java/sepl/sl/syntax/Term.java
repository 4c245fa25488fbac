package sepl.sl.syntax;

import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** An expression. It has no value if a variable has none, an operand is of the wrong kind, or it divides by zero. */
public sealed interface Term {
    <R> R accept(TermVisitor<R> visitor);

    /** A variable. */
    record Variable(String name) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitVariable(this);
        }
    }

    /** An integer. */
    record Numeral(BigInteger value) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitNumeral(this);
        }
    }

    /** {@code true} or {@code false}. */
    record Truth(boolean value) implements Term {
        public static final Term TRUE = new Truth(true);
        public static final Term FALSE = new Truth(false);

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitTruth(this);
        }
    }

    /** {@code nil}. */
    record Nil() implements Term {
        public static final Term NIL = new Nil();

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitNil(this);
        }
    }

    /** An atom such as {@code 'red}. */
    record Quoted(String name) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitQuoted(this);
        }
    }

    /** {@code _}, which stands only as a whole field of a points-to. */
    record Wildcard() implements Term {
        public static final Term ANY = new Wildcard();

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitWildcard(this);
        }
    }

    /** {@code -E}. */
    record Minus(Term operand) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitMinus(this);
        }
    }

    /** {@code !E}. */
    record Complement(Term operand) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitComplement(this);
        }
    }

    /** A strict binary operator. */
    record Binary(Operator operator, Term left, Term right) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitBinary(this);
        }
    }

    /** {@code E.1}, which stands only in a comparison. Fields count from 0 here. */
    record Read(Term address, int field) implements Term {

        @Override
        public <R> R accept(TermVisitor<R> visitor) {
            return visitor.visitRead(this);
        }
    }

    static Term of(long number) {
        return new Numeral(BigInteger.valueOf(number));
    }

    /** A constant, which always has a value. */
    default boolean isLiteral() {
        return this instanceof Numeral || this instanceof Truth || this instanceof Nil || this instanceof Quoted;
    }

    default List<Term> operands() {
        if (this instanceof Binary binary) {
            return List.of(binary.left, binary.right);
        }
        if (this instanceof Minus minus) {
            return List.of(minus.operand);
        }
        if (this instanceof Complement complement) {
            return List.of(complement.operand);
        }
        return this instanceof Read read ? List.of(read.address) : List.of();
    }

    /** The same operator on changed operands. */
    default Term mapOperands(UnaryOperator<Term> change) {
        if (this instanceof Binary binary) {
            return new Binary(binary.operator, change.apply(binary.left), change.apply(binary.right));
        }
        if (this instanceof Minus minus) {
            return new Minus(change.apply(minus.operand));
        }
        if (this instanceof Complement complement) {
            return new Complement(change.apply(complement.operand));
        }
        return this instanceof Read read ? new Read(change.apply(read.address), read.field) : this;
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

    default boolean readsHeap() {
        for (Term operand : operands()) {
            if (operand.readsHeap()) {
                return true;
            }
        }
        return this instanceof Read;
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
