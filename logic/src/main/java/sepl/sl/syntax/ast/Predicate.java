package sepl.sl.syntax.ast;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A named fixpoint with parameters. Its body is set once, after it is made, because the body may call it. */
public final class Predicate implements Definition {
    private final String name;
    private final List<String> parameters;
    private final Fixpoint fixpoint;
    private @Nullable Formula body;

    public Predicate(String name, List<String> parameters, Fixpoint fixpoint) {
        this.name = name;
        this.parameters = List.copyOf(parameters);
        this.fixpoint = fixpoint;
    }

    /** The body must have no free variables but the parameters, and no {@code wlp} or {@code sp} left in it. */
    public void define(Formula formula) {
        if (body != null) {
            throw new IllegalStateException(name + " already has a body");
        }
        body = formula;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String sort() {
        return "predicate";
    }

    public List<String> parameters() {
        return parameters;
    }

    public Fixpoint fixpoint() {
        return fixpoint;
    }

    public Formula body() {
        return requireNonNull(body);
    }
}
