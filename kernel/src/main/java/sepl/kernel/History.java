package sepl.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The cells that this kernel has run. Nothing is kept from one kernel to the next. */
final class History {
    static final int SESSION = 1;

    /** A cell's code, and its execution count. */
    record Cell(int number, String code) {}

    private final List<Cell> cells = new ArrayList<>();

    void add(int number, String code) {
        cells.add(new Cell(number, code));
    }

    /** Session 0 is the current one. A {@code stop} of 0 means the end. */
    List<Cell> range(int session, int start, int stop) {
        return cells.stream()
                .filter(cell -> (session == 0 || session == SESSION)
                        && cell.number >= start
                        && (stop == 0 || cell.number < stop))
                .toList();
    }

    /** The last cells that match a pattern with {@code *} and {@code ?}. With a limit of 0, all of them. */
    List<Cell> search(@Nullable String glob, boolean unique, int limit) {
        Pattern pattern = Pattern.compile(
                glob == null
                        ? ".*"
                        : Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"),
                Pattern.DOTALL);
        Set<String> seen = new HashSet<>();
        Deque<Cell> found = new ArrayDeque<>();
        for (int i = cells.size() - 1; i >= 0 && (limit <= 0 || found.size() < limit); i--) {
            if (pattern.matcher(cells.get(i).code).matches() && (seen.add(cells.get(i).code) || !unique)) {
                found.push(cells.get(i));
            }
        }
        return List.copyOf(found);
    }
}
