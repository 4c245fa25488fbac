package sepl.text;

import org.jspecify.annotations.Nullable;

/** The sizes past which input is refused. */
public final class Limits {
    public static final long FILE_BYTES = 256L << 20;
    public static final int NESTING = 10_000;
    public static final int CELLS = 10_000_000;
    public static final int FIELDS = 1_000;
    public static final int DIGITS = 1_000_000;

    /** The bits of the largest integer with {@link #DIGITS} digits. */
    public static final int BITS = 3_321_929;

    /** Text and pictures show this many cells or nodes, and count the rest. */
    public static final int SHOWN = 200;

    private Limits() {}

    public static Refusal tooManyDigits(@Nullable Span place) {
        return new Refusal("an integer is past the limit of a million digits", place, null);
    }

    public static Refusal tooManyCells(@Nullable Span place) {
        return new Refusal("the heap is past the limit of 10 million cells", place, null);
    }
}
