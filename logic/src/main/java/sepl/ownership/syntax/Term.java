package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.List;
import sepl.text.Span;

/** An expression as it is written. */
sealed interface Term {
    Span span();

    record Literal(Span span, BigInteger value) implements Term {}

    /** {@code true}, which is 0, or {@code false}. */
    record Truth(Span span, boolean holds) implements Term {}

    record Name(Span span, String name) implements Term {}

    record Null(Span span) implements Term {}

    /** {@code _}, or {@code (_ : ~ > 0)}. */
    record Any(Span span, List<Bound> bounds) implements Term {}

    /** One condition on an arbitrary integer, which stands on the left. */
    record Bound(Operator comparison, Term limit) {}

    record Binary(Span span, Operator operator, Term left, Term right) implements Term {}

    record Not(Span span, Term formula) implements Term {}

    record MkRef(Span span, Term content) implements Term {}

    record MkArray(Span span, Term length) implements Term {}

    record Deref(Span span, Term pointer) implements Term {}

    record Index(Span span, Term array, Term index) implements Term {}

    record Length(Span span, Term array) implements Term {}

    record Tuple(Span span, List<Term> parts) implements Term {}

    /** The label is 0 if none is written. */
    record Call(Span span, Name callee, int label, List<Term> arguments) implements Term {}
}
