package sepl.restrict.types;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sepl.block.Options;

/**
 * Which of the paper's systems is in force.
 *
 * @param poly subtyping and polymorphic {@code let} (§5.2, §5.3)
 * @param mod C's rule, under which only a modified cell is restricted (§6)
 */
public record Variant(boolean poly, boolean mod) {
    public static Variant of(Options options) {
        options.allow("poly", "mod");
        return new Variant(options.has("poly"), options.has("mod"));
    }

    /** Those that accept more, the nearest first. */
    public List<Variant> laxer() {
        return Stream.of(new Variant(true, mod), new Variant(poly, true), new Variant(true, true))
                .filter(other -> !other.equals(this))
                .distinct()
                .toList();
    }

    /** What this has that another lacks, as advice. */
    public String advice(Variant other) {
        List<String> gains = new ArrayList<>();
        if (poly && !other.poly) {
            gains.add("lets a function have a type for each use, and a smaller effect than its place allows");
        }
        if (mod && !other.mod) {
            gains.add("follows C, where a cell that nothing modifies may be read by any name");
        }
        return "`restrict(" + (poly && mod ? "poly, mod" : poly ? "poly" : "mod") + ")` accepts this program: it "
                + String.join(", and it ", gains) + ".";
    }
}
