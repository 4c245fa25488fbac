package sepl.sl.calculus;

import java.util.List;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Predicate;

/**
 * A formula with loops in it as a reader would say it: over a recursive predicate for each loop. It means the same as
 * the formula wherever each variable has a value.
 *
 * @param definitions groups of predicates that call one another, callees first
 */
public record Reading(Formula formula, List<List<Clause>> definitions) {
    /** A predicate, and its body simplified. */
    public record Clause(Predicate predicate, Formula body) {}
}
