package sepl.sl.shape.present;

import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Term;
import sepl.text.Spelling;

/** How many cells a summary has, in all of its parts. A summary whose first node may be nil may have none. */
record Extent(long least, @Nullable Long most) {
    static Extent of(int root, NodeNames names) {
        Set<Integer> size = Set.of(names.graph.summary(root).size());
        long fewest = names.graph.values(root).meets(ValueSet.NIL) ? 0 : 1;
        return new Extent(
                Math.max(fewest, requireNonNullElse(names.phrases.least(size), 0L)), names.phrases.most(size));
    }

    /** Whether it says more than that the summary has a first cell, or is nil. */
    boolean isTelling() {
        return most != null || least > 1;
    }

    /** "3 cells", "0 to 5 cells", "1 or more cells". */
    String words() {
        if (most == null) {
            return least + " or more cells";
        }
        return least == most ? Spelling.count(most, "cell") : least + " to " + most + " cells";
    }

    Formula of(Term count) {
        return Meanings.between(least, count, most);
    }
}
