/**
 * Satisfaction (Sims 2007, Fig. 2.2) and its explanation.
 *
 * <p>A formula is compiled to a graph of goals, one class for each connective, and a backtracking machine searches
 * for a proof of it. While it runs, a variable or a field holds a <em>datum</em>, typed as {@code Object}: a {@code
 * Value}, an {@code Unknown} that nothing has fixed yet, a {@code Linear} or a {@code Condition} over integer unknowns,
 * or {@code Datum.UNDEFINED}.
 */
package sepl.sl.eval;
