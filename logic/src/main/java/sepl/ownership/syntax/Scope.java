package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The named variables that are bound at some point, innermost first. The empty scope has no variable. */
public final class Scope {
    static final Scope EMPTY = new Scope(null, null);

    private final @Nullable Variable innermost;
    private final @Nullable Scope outer;

    private Scope(@Nullable Variable innermost, @Nullable Scope outer) {
        this.innermost = innermost;
        this.outer = outer;
    }

    Scope with(Variable variable) {
        return new Scope(variable, this);
    }

    /** The innermost variables that no other hides, in the order of their binding. */
    public List<Variable> visible(int most) {
        Map<String, Variable> found = new LinkedHashMap<>();
        for (Scope at = this; at != null && at.innermost != null && found.size() < most; at = at.outer) {
            found.putIfAbsent(at.innermost.name(), at.innermost);
        }
        List<Variable> variables = new ArrayList<>(found.values());
        Collections.reverse(variables);
        return variables;
    }
}
