package sepl.sl.shape.domain;

/** The numerical domains among which a user can choose. */
public enum NumericDomain {
    DIFFERENCES,
    INTERVALS;

    /** The element that knows nothing. */
    Numbers top() {
        return switch (this) {
            case DIFFERENCES -> DifferenceBounds.TOP;
            case INTERVALS -> Intervals.TOP;
        };
    }
}
