package sepl.ufrl.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Term.Recur;

/** A recursive equation. A recursive function gives one; a predicate gives one for each thing that it determines. */
public final class Recursion {
    /** What the equation defines. */
    public enum Kind {
        /** Whether a predicate holds of its inputs: a least fixpoint. */
        HOLDS,
        /** A predicate's footprint: a least fixpoint too, so it has a value on cycles. */
        FOOTPRINT,
        /** An argument that the predicate's inputs determine. */
        OUTPUT,
        FUNCTION
    }

    private final Routine source;
    private final Kind kind;
    private final @Nullable Var output;
    private final List<Var> parameters;
    private final Type type;
    private Term domain = Terms.TRUE;
    private Term body = Terms.TRUE;

    public Recursion(Routine source, Kind kind, @Nullable Var output, List<Var> parameters, Type type) {
        this.source = source;
        this.kind = kind;
        this.output = output;
        this.parameters = List.copyOf(parameters);
        this.type = type;
    }

    public void restrict(Term condition) {
        domain = condition;
    }

    public void define(Term term) {
        body = term;
    }

    public Routine source() {
        return source;
    }

    public Kind kind() {
        return kind;
    }

    /** The parameter of its predicate that it stands for, if it is an output. */
    @Nullable
    Var output() {
        return output;
    }

    public List<Var> parameters() {
        return parameters;
    }

    public Type type() {
        return type;
    }

    /** Where it has a value. */
    public Term domain() {
        return domain;
    }

    public Term body() {
        return body;
    }

    /** The call with its own parameters as arguments. */
    public Term call() {
        return new Recur(this, List.copyOf(parameters));
    }
}
