package sepl.sl.prover;

import sepl.text.Spelling;

/**
 * How far the searches came, on a question that they did not settle.
 *
 * @param sizesSearched every heap with fewer cells than this has been searched
 * @param obstacle what stood in the way of a proof, or empty if none was found for no reason that can be named
 */
public record Tried(int sizesSearched, boolean timeRanOut, String obstacle) {
    static final Tried NOTHING = new Tried(0, false, "");

    Tried stoppedBy(String other) {
        return new Tried(sizesSearched, timeRanOut, other);
    }

    /** The argument says what was sought beside a proof, such as "countermodel". */
    public String reason(String sought) {
        String proof = obstacle.isEmpty() ? "unfolding and induction found no proof" : obstacle;
        String search = sizesSearched == 0
                ? "the search for a " + sought + " did not finish"
                : "a search of the heaps of up to " + Spelling.count(sizesSearched - 1, "cell") + " found no " + sought;
        return (timeRanOut ? "time ran out: " : "") + proof + ", and " + search;
    }

    /** More time is advised only if time ran out. The second argument says how to allow it. */
    public String advice(String mend, String longer) {
        return timeRanOut ? mend + ", or allow more time with " + longer : mend;
    }
}
