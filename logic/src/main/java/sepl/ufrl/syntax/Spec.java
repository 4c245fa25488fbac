package sepl.ufrl.syntax;

import java.util.List;

/** Assertions that all hold, and the variables that they bind with {@code ?}. */
public record Spec(List<Var> bound, List<Clause> clauses) {
    static final Spec NONE = new Spec(List.of(), List.of());

    public Term whole() {
        return Terms.and(clauses.stream().map(Clause::term).toList());
    }
}
