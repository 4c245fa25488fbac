package sepl.sl.model;

import java.nio.charset.StandardCharsets;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;

/**
 * Hashes of values and cells, in two independent lanes of 64 bits. A heap's hash is the sum of its cells', so it can
 * be kept up as cells come and go.
 */
public final class Fingerprint {
    public static final int LANES = 2;

    private static final long[] SEEDS = {0x9E3779B97F4A7C15L, 0xD1B54A32D192ED03L};

    private Fingerprint() {}

    public static long start(int lane, long tag) {
        return mix(SEEDS[lane], tag);
    }

    /** Folds a word into a hash, with the finaliser of SplitMix (Steele, Lea and Flood 2014). */
    public static long mix(long hash, long word) {
        return scramble(scramble(hash) + word);
    }

    private static long scramble(long word) {
        long z = (word ^ (word >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** Each form of value adds a number of its own to the hash, so that a location and an integer differ. */
    public static long mix(long hash, Value value) {
        return switch (value.kind()) {
            case LOC -> mix(hash + 1, ((Location) value).id());
            case INT ->
                value instanceof Small small
                        ? mix(hash + 2, small.value())
                        : mix(hash + 5, value.integer().toByteArray());
            case NIL -> mix(hash + 3, 0);
            case BOOL -> mix(hash + 3, value == Simple.TRUE ? 1 : 2);
            case ATOM -> mix(hash + 4, ((Atom) value).name().getBytes(StandardCharsets.UTF_8));
        };
    }

    public static long mix(long hash, byte[] bytes) {
        long result = mix(hash, bytes.length);
        for (byte b : bytes) {
            result = mix(result, b);
        }
        return result;
    }
}
