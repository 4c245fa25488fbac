package sepl.ownership.horn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sepl.smt.Expr;

/** A refinement for each relation, by name, as conjuncts over its parameters. One that is missing is true. */
public record Solution(Map<String, List<Expr>> conjuncts) {
    static final Solution TRUE = new Solution(Map.of());

    List<Expr> of(String relation) {
        return conjuncts.getOrDefault(relation, List.of());
    }

    /** A formula over a relation's parameters, at the arguments of an atom. */
    static Expr at(Expr formula, Expr atom) {
        Map<String, Expr> values = new HashMap<>();
        for (int i = 0; i < atom.arguments().size(); i++) {
            values.put("ix" + i, atom.arguments().get(i));
            values.put("bx" + i, atom.arguments().get(i));
        }
        return formula.replacing(values);
    }

    /** What a fact of a clause says under this solution. */
    Expr meaning(Expr fact) {
        return Clause.isAtom(fact) ? at(Expr.and(of(fact.head())), fact) : fact;
    }

    Solution and(Solution other) {
        Map<String, List<Expr>> both = new HashMap<>(conjuncts);
        other.conjuncts.forEach((name, more) ->
                both.put(name, Stream.concat(of(name).stream(), more.stream()).toList()));
        return new Solution(both);
    }
}
