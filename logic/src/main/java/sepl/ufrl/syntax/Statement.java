package sepl.ufrl.syntax;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.text.Span;

/** A statement (Fig. 5), with the calls of methods moved out of its terms. */
public sealed interface Statement {
    Span span();

    /** The statements directly inside it. */
    default List<Statement> inner() {
        return List.of();
    }

    static void each(List<Statement> statements, Consumer<Statement> action) {
        for (Statement statement : statements) {
            action.accept(statement);
            each(statement.inner(), action);
        }
    }

    /** The variables that the statements give a value, temporaries and their own locals too. */
    static Set<Var> assigned(List<Statement> statements) {
        Set<Var> assigned = new LinkedHashSet<>();
        each(statements, statement -> {
            if (statement instanceof Assign assign) {
                assigned.add(assign.variable());
            } else if (statement instanceof New creation) {
                assigned.add(creation.variable());
            } else if (statement instanceof Invoke call && call.target() != null) {
                assigned.add(call.target());
            }
        });
        return assigned;
    }

    /** The terms directly in it, of code and of specifications. */
    default List<Term> terms() {
        if (this instanceof Assign assign) {
            return List.of(assign.value());
        }
        if (this instanceof Store store) {
            return List.of(store.object(), store.value());
        }
        if (this instanceof Invoke call) {
            return call.arguments();
        }
        if (this instanceof If choice) {
            return List.of(choice.guard());
        }
        if (this instanceof While loop) {
            return List.of(loop.guard(), loop.invariant().whole());
        }
        return this instanceof Assert claim ? List.of(claim.claim().whole()) : List.of();
    }

    /** {@code var x: T}. */
    record Declare(Var variable, @Override Span span) implements Statement {}

    /** {@code x := E}. */
    record Assign(Var variable, Term value, @Override Span span) implements Statement {}

    /** {@code x.f := E}. */
    record Store(
            Term object, Field field, Term value, @Override Span span) implements Statement {}

    /** {@code x := new C}, without the constructor. */
    record New(Var variable, ClassType type, @Override Span span) implements Statement {}

    /** A call of a method, a constructor or a lemma. A receiver is the first argument. */
    record Invoke(
            @Nullable Var target,
            Routine routine,
            List<Term> arguments,
            @Override Span span) implements Statement {}

    /** A conditional. */
    record If(
            Term guard,
            List<Statement> then,
            List<Statement> otherwise,
            @Override Span span) implements Statement {
        @Override
        public List<Statement> inner() {
            return Stream.concat(then.stream(), otherwise.stream()).toList();
        }
    }

    /** A loop. The prelude holds the calls in its guard, and runs before each test. */
    record While(
            List<Statement> prelude,
            Term guard,
            Spec invariant,
            @Nullable Clause modifies,
            @Nullable Clause decreases,
            List<Statement> body,
            @Override Span span)
            implements Statement {
        @Override
        public List<Statement> inner() {
            return Stream.concat(prelude.stream(), body.stream()).toList();
        }
    }

    /** {@code assert P}. What it binds with {@code ?} stays in scope. */
    record Assert(Spec claim, @Override Span span) implements Statement {}

    /** A question among the client's statements. */
    record Ask(Query query, @Override Span span) implements Statement {}
}
