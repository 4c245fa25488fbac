package sepl.sl.prover;

/** A step of symbolic execution could not be justified. */
final class Doubt extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Doubt(String message) {
        super(message, null, false, false);
    }
}
