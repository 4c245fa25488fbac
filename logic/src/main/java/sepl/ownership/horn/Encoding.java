package sepl.ownership.horn;

/**
 * How much of a typing the clauses allow for. A solution under any encoding is a typing, but only the fullest has one
 * whenever there is a typing.
 *
 * @param depth how many call sites a refinement may ask about
 * @param deep whether the elements of arrays and the later cells of lists have refinements
 * @param nulls whether it must be shown that no run follows null
 * @param paper as in {@link Question}
 */
public record Encoding(int depth, boolean deep, boolean nulls, boolean paper) {}
