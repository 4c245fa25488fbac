package sepl.sl.verify;

/** A step of symbolic execution could not be justified. The message says which. */
final class Stuck extends RuntimeException {
    static final int LONGEST_QUOTE = 60;

    private static final long serialVersionUID = 1L;

    Stuck(String message) {
        super(message, null, false, false);
    }
}
