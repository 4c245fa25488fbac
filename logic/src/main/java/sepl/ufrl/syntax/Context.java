package sepl.ufrl.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Read;

/** What the parsers of one body share: the names in scope, and the statements read so far. */
final class Context {
    /** Where a term stands, which decides what it may contain. */
    enum Place {
        CODE,
        /** An assertion about one state. */
        ONE_STATE,
        /** An assertion that may use {@code old}. */
        TWO_STATES,
        INSIDE_OLD
    }

    final Cursor in;
    final Linker linker;
    private final Map<String, Type> generics;
    final @Nullable Routine routine;
    Place place = Place.CODE;

    /** Takes the variables that {@code ?} binds. Null where it may bind none. */
    @Nullable
    List<Var> binding;

    List<Statement> statements = new ArrayList<>();

    /** A name without a variable is bound by a quantifier, and waits for its first use to tell its type. */
    private final Deque<Map<String, Optional<Var>>> scopes = new ArrayDeque<>();

    private int temporaries;

    Context(Cursor in, Linker linker, Map<String, Type> generics, @Nullable Routine routine) {
        this.in = in;
        this.linker = linker;
        this.generics = generics;
        this.routine = routine;
        scopes.push(new HashMap<>());
        if (routine != null) {
            routine.parameters().forEach(this::show);
        }
    }

    /** A copy at the same token, to try a rule without changing this one. */
    Context trial() {
        Context copy = new Context(new Cursor(in.tokens(), in.budget()), linker, generics, routine);
        copy.in.moveTo(in.position());
        scopes.descendingIterator().forEachRemaining(scope -> copy.scopes.push(new HashMap<>(scope)));
        return copy;
    }

    <T> T scoped(Supplier<T> rule) {
        scopes.push(new HashMap<>());
        T read = in.nested(rule);
        scopes.pop();
        return read;
    }

    <T> T at(Place inner, @Nullable List<Var> bound, Supplier<T> rule) {
        Place outer = place;
        List<Var> outerBinding = binding;
        place = inner;
        binding = bound;
        T read = rule.get();
        place = outer;
        binding = outerBinding;
        return read;
    }

    /** The statements that the rule reads, kept apart from those before. */
    List<Statement> collect(Runnable rule) {
        List<Statement> outer = statements;
        List<Statement> inner = new ArrayList<>();
        statements = inner;
        rule.run();
        statements = outer;
        return inner;
    }

    void show(Var variable) {
        scopes.element().put(variable.name(), Optional.of(variable));
    }

    Var declare(Span name, Type type, Var.Role role) {
        reserve(name);
        Var variable = new Var(name.text(), type, role);
        show(variable);
        return variable;
    }

    void reserve(Span name) {
        if (has(name.text())) {
            throw Outline.twice("variable", name);
        }
        scopes.element().put(name.text(), Optional.empty());
    }

    boolean has(String name) {
        return scopes.stream().anyMatch(scope -> scope.containsKey(name));
    }

    /** Whether {@code this} has such a field. */
    boolean hasField(String name) {
        ClassType owner = routine == null ? null : routine.owner();
        return owner != null && owner.field(name) != null;
    }

    @Nullable
    Var find(String name, @Nullable Type hint) {
        for (Map<String, Optional<Var>> scope : scopes) {
            Optional<Var> entry = scope.get(name);
            if (entry != null) {
                Type type = hint == null || hint == Type.Basic.BOOL || hint == Type.Basic.NULL ? Type.Basic.INT : hint;
                Var variable = entry.orElseGet(() -> new Var(name, type, Var.Role.LOGICAL));
                scope.put(name, Optional.of(variable));
                return variable;
            }
        }
        return null;
    }

    List<String> names() {
        return scopes.stream()
                .flatMap(scope -> scope.keySet().stream())
                .sorted()
                .toList();
    }

    Type type() {
        return linker.type(Outline.type(in), generics);
    }

    /** Whether this is the body of something that leaves the heap alone. */
    boolean isGhost() {
        return routine != null
                && (routine.kind() == Routine.Kind.LEMMA || routine.kind().isDefinition());
    }

    /** Where the terms of statements stand. */
    Place code() {
        return isGhost() ? Place.ONE_STATE : Place.CODE;
    }

    /** Where assertions and postconditions stand. */
    Place claims() {
        return isGhost() ? Place.ONE_STATE : Place.TWO_STATES;
    }

    Var temporary(Type type) {
        String name;
        do {
            name = "t" + ++temporaries;
        } while (has(name));
        return new Var(name, type, Var.Role.TEMPORARY);
    }

    /** Reads a further operand. If that calls a method, the earlier operands are saved first, so order is kept. */
    Term next(List<Term> earlier, Supplier<Term> rule) {
        int mark = statements.size();
        Term term = rule.get();
        if (statements.size() > mark) {
            Span span = statements.get(mark).span();
            for (int i = earlier.size() - 1; i >= 0; i--) {
                if (Terms.readsHeap(earlier.get(i))
                        || Terms.any(
                                earlier.get(i),
                                part -> part instanceof Apply apply
                                        && apply.op().isPartial())) {
                    Var saved = temporary(earlier.get(i).type());
                    statements.add(mark, new Assign(saved, earlier.set(i, saved), span));
                }
            }
        }
        earlier.add(term);
        return term;
    }

    /** Refuses a term of another type. As in the paper, an integer other than 0 counts as true. */
    Term fit(Term term, Type wanted, Span span) {
        if (wanted == Type.Basic.BOOL && term.type() == Type.Basic.INT) {
            return Terms.test(Op.UNEQUAL, term, Terms.ZERO);
        }
        if (!term.type().fits(wanted)) {
            throw new Refusal(
                    "this is of type `" + term.type() + "`, but `" + wanted + "` is needed",
                    span,
                    wanted == Type.Basic.REGION && term instanceof Read
                            ? "a location is written `region{" + span.text() + "}`"
                            : null);
        }
        return term;
    }

    void onlyInSpecifications(String what, Span span) {
        if (place == Place.CODE) {
            throw new Refusal(what + " can stand in a specification, but not in code", span, null);
        }
    }

    void onlyInTwoStates() {
        if (place != Place.TWO_STATES) {
            throw in.refuse(
                    "`" + in.text() + "` compares with the start of the method, so it cannot stand here",
                    "it belongs in a method's `ensures`, `invariant` or `assert`");
        }
    }
}
