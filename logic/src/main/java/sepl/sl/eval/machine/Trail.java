package sepl.sl.eval.machine;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.eval.arithmetic.Undoable;

/** The changes made along the current line of search, so that backtracking can undo them. */
final class Trail {
    private final List<Undoable> entries = new ArrayList<>();

    void record(Undoable entry) {
        entries.add(entry);
    }

    int height() {
        return entries.size();
    }

    void undoTo(int height) {
        while (entries.size() > height) {
            entries.remove(entries.size() - 1).undo();
        }
    }
}
