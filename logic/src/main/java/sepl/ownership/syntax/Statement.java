package sepl.ownership.syntax;

import java.util.List;
import sepl.text.Span;

/** A statement as it is written. */
sealed interface Statement {
    /** A function, or with the empty name the main program. */
    record Definition(Span heading, Term.Name name, List<Term.Name> parameters, Statement body) {}

    /** A name, {@code _}, or with parts a tuple. */
    record Pattern(Span span, String name, List<Pattern> parts) {}

    record Binding(Span span, Pattern pattern, Term value) {}

    /** One side of an {@code alias}. The steps are those of a {@link Route}. */
    record Side(Term.Name root, List<Integer> steps) {}

    /** What a conditional asks. {@code if} and {@code ifz} mean the same, but only the first may surprise its writer. */
    enum Test {
        TRUTH,
        ZERO,
        NULL
    }

    record Evaluate(Term value) implements Statement {}

    record Return(Span span, Term value) implements Statement {}

    record Fail(Span span) implements Statement {}

    record Sequence(List<Statement> parts) implements Statement {}

    /** A chain of lets, which is not nesting. */
    record Let(List<Binding> bindings, Statement body) implements Statement {}

    record If(Span span, Span heading, Test kind, Term test, Statement then, Statement otherwise)
            implements Statement {}

    record Assign(Span span, Term pointer, Term value) implements Statement {}

    record Update(Span span, Term.Index element, Term value) implements Statement {}

    /** A formula with connectives is {@code compound}, and its claim is that its value is 0. */
    record Assert(Span span, Term.Binary claim, boolean compound) implements Statement {}

    record Alias(Span span, Side left, Side right) implements Statement {}
}
