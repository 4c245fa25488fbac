package sepl.ownership.horn;

/**
 * What a check is asked, besides the program.
 *
 * @param depth how many call sites a refinement may ask about
 * @param nulls whether it must be shown that no run follows null
 * @param paper whether what a function returns may depend only on its context and its integer arguments, as in the
 *     paper's function types, and not on the contents of cells
 */
public record Question(int depth, boolean nulls, boolean paper) {
    public Question withDepth(int other) {
        return new Question(other, nulls, paper);
    }
}
