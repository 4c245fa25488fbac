package sepl.ufrl.syntax;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression, region expression or assertion (Bao, Leavens and Ernst 2018, Figs. 5 and 12). A term can be
 * without a value, as {@code x.f} is when {@code x} is null. An assertion cannot: an atom about such a term is false.
 */
public sealed interface Term
        permits Var,
                Term.Numeral,
                Term.Apply,
                Term.Read,
                Term.PointsTo,
                Term.Cells,
                Term.Filter,
                Term.Call,
                Term.Recur,
                Term.Quantified,
                Term.Old {
    Type type();

    default List<Term> parts() {
        return List.of();
    }

    /** The same construct around other parts. */
    default Term with(List<Term> parts) {
        return this;
    }

    default boolean is(Op op) {
        return this instanceof Apply apply && apply.op == op;
    }

    default Term part(int index) {
        return parts().get(index);
    }

    default boolean isAssertion() {
        return type() == Type.Basic.BOOL;
    }

    /** A comparison with a field of null is false. That must not spread to a truth value that is rewritten to a field. */
    private static Term side(Term was, Term is) {
        return is.isAssertion() && Terms.isField(is) && !Terms.isField(was) ? Terms.equal(is, Terms.TRUE) : is;
    }

    /** An integer. */
    record Numeral(BigInteger value) implements Term {
        @Override
        public Type type() {
            return Type.Basic.INT;
        }
    }

    /** A built-in operation. */
    record Apply(
            Op op, @Override List<Term> parts, @Override Type type) implements Term {
        @Override
        public Term with(List<Term> others) {
            return op == Op.EQUAL || op == Op.UNEQUAL
                    ? Terms.test(op, side(part(0), others.get(0)), side(part(1), others.get(1)))
                    : Terms.apply(op, others, type);
        }
    }

    /** {@code x.f}. */
    record Read(Term object, Field field) implements Term {
        @Override
        public Type type() {
            return field.type();
        }

        @Override
        public List<Term> parts() {
            return List.of(object);
        }

        @Override
        public Term with(List<Term> parts) {
            return new Read(parts.get(0), field);
        }
    }

    /** {@code x.f |-> E}, or {@code x.f |-> _} if there is no value. */
    record PointsTo(Term object, Field field, @Nullable Term value) implements Term {
        @Override
        public Type type() {
            return Type.Basic.BOOL;
        }

        @Override
        public List<Term> parts() {
            return value == null ? List.of(object) : List.of(object, value);
        }

        @Override
        public Term with(List<Term> parts) {
            return new PointsTo(parts.get(0), field, value == null ? null : side(value, parts.get(1)));
        }
    }

    /** {@code region{x.f}} or {@code region{x.*}}. It is empty if the object is null or has no value. */
    record Cells(Term object, List<Field> fields) implements Term {
        @Override
        public Type type() {
            return Type.Basic.REGION;
        }

        @Override
        public List<Term> parts() {
            return List.of(object);
        }

        @Override
        public Term with(List<Term> parts) {
            return new Cells(parts.get(0), fields);
        }
    }

    /** {@code filter{R, T}} or {@code filter{R, T, f}}. */
    record Filter(Term region, ClassType owner, List<Field> fields) implements Term {
        @Override
        public Type type() {
            return Type.Basic.REGION;
        }

        @Override
        public List<Term> parts() {
            return List.of(region);
        }

        @Override
        public Term with(List<Term> parts) {
            return new Filter(parts.get(0), owner, fields);
        }
    }

    /** A use of a predicate, a function or a method that only observes. A receiver is the first argument. */
    record Call(Routine routine, @Override List<Term> parts) implements Term {
        @Override
        public Type type() {
            return routine.type();
        }

        @Override
        public Term with(List<Term> others) {
            return new Call(routine, others);
        }
    }

    /** What is left of a call once translation has put every other definition in its place. */
    record Recur(Recursion recursion, @Override List<Term> parts) implements Term {
        @Override
        public Type type() {
            return recursion.type();
        }

        @Override
        public Term with(List<Term> others) {
            return new Recur(recursion, others);
        }
    }

    /** The binders. A variable of a class ranges over the objects that exist. */
    enum Binder {
        FORALL,
        EXISTS,
        /** The union of a region over all values of the variable for which it has a value. */
        UNION,
        /** The map that joins those of its body, which has the form that {@link Comprehension} gives it. */
        MAP
    }

    /** A binder with one variable. */
    record Quantified(Binder binder, Var variable, Term body) implements Term {
        @Override
        public Type type() {
            return body.type();
        }

        @Override
        public List<Term> parts() {
            return List.of(body);
        }

        @Override
        public Term with(List<Term> parts) {
            return new Quantified(binder, variable, parts.get(0));
        }
    }

    /** A term on the heap that was saved under a label. Variables keep their present values. */
    record Old(int label, Term body) implements Term {
        public static final int ENTRY = 0;

        /** The heap outside every {@code old}. */
        public static final int NOW = -1;

        @Override
        public Type type() {
            return body.type();
        }

        @Override
        public List<Term> parts() {
            return List.of(body);
        }

        @Override
        public Term with(List<Term> parts) {
            return new Old(label, parts.get(0));
        }
    }
}
