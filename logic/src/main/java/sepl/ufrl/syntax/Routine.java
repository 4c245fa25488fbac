package sepl.ufrl.syntax;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.text.Span;

/** A method, constructor, lemma, predicate or function. It exists before its body, which may call it. */
public final class Routine {
    /** The word that declares it. */
    public enum Kind {
        METHOD,
        CONSTRUCTOR,
        LEMMA,
        PREDICATE,
        FUNCTION;

        public boolean isDefinition() {
            return this == PREDICATE || this == FUNCTION;
        }

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Kind kind;
    private final String title;
    private final Span span;
    private final @Nullable ClassType owner;
    private final List<Var> parameters;
    private final @Nullable Var result;
    private Contract contract = Contract.NONE;
    private List<Statement> body = List.of();
    private Term value = Terms.TRUE;
    private boolean observed;

    Routine(Kind kind, String title, Span span, @Nullable ClassType owner, List<Var> parameters, @Nullable Var result) {
        this.kind = kind;
        this.title = title;
        this.span = span;
        this.owner = owner;
        this.parameters = List.copyOf(parameters);
        this.result = result;
    }

    void define(Contract clauses, List<Statement> statements, Term term) {
        contract = clauses;
        body = List.copyOf(statements);
        value = term;
    }

    void observe() {
        observed = true;
    }

    /** Whether it is a method that a specification calls. */
    public boolean isObserved() {
        return observed && kind == Kind.METHOD;
    }

    public Kind kind() {
        return kind;
    }

    public String name() {
        return span.text();
    }

    /** Its name with its class and its type arguments. */
    public String title() {
        return title;
    }

    /** Where its name is written. */
    public Span span() {
        return span;
    }

    public @Nullable ClassType owner() {
        return owner;
    }

    /** In a class, {@code this} comes first. */
    public List<Var> parameters() {
        return parameters;
    }

    public @Nullable Var result() {
        return result;
    }

    public Type type() {
        return result == null ? Type.Basic.BOOL : result.type();
    }

    public Contract contract() {
        return contract;
    }

    /** Empty for a predicate or a function. */
    public List<Statement> body() {
        return body;
    }

    /** The body of a predicate or a function. */
    public Term value() {
        return value;
    }

    /** That {@code this} is not null, if there is one. */
    public Term hasReceiver() {
        return owner == null ? Terms.TRUE : Terms.nonNull(parameters.get(0));
    }
}
