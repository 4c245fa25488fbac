package sepl.sl.syntax;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A procedure with a contract. Contract and body are set once, after it is made, because the body may call it. */
public final class Proc implements Definition {
    /** The precondition, the postcondition and the body. */
    public record Text(Formula requires, Formula ensures, Command body) {}

    private final String name;
    private final List<String> parameters;
    private final @Nullable String result;
    private @Nullable Text text;

    Proc(String name, List<String> parameters, @Nullable String result) {
        this.name = name;
        this.parameters = List.copyOf(parameters);
        this.result = result;
    }

    void define(Text own) {
        text = own;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String sort() {
        return "procedure";
    }

    public List<String> parameters() {
        return parameters;
    }

    /** The variable whose last value it returns, if it returns one. */
    public @Nullable String result() {
        return result;
    }

    public Text text() {
        return requireNonNull(text);
    }
}
