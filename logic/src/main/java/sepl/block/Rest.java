package sepl.block;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Prose;
import sepl.text.Spelling;

/** What an answer leaves out, because it would be too long. */
public final class Rest {
    /** How many rows a table of names may have. */
    public static final int MOST_NAMES = 40;

    private Rest() {}

    /** A line such as "and 3 more steps", or nothing if none are left. */
    public static List<Block> counted(long left, String noun) {
        return left <= 0 ? List.of() : List.of(new Block.Paragraph(of(left, noun)));
    }

    /** The words of that line. */
    public static Prose of(long left, String noun) {
        return Prose.of("and ", Spelling.count(left, "more " + noun));
    }

    /** A table of the first names with their types, and a count of the others. */
    public static List<Block> names(List<List<Prose>> rows, int total) {
        List<Block> blocks = new ArrayList<>(rows.isEmpty() ? List.of() : List.of(new Block.Table(List.of(), rows)));
        blocks.addAll(counted(total - rows.size(), "name"));
        return blocks;
    }
}
