package sepl.document;

import java.util.ArrayList;
import java.util.List;

/** A line of words with notation set in it. */
public record Prose(List<Run> runs) {
    /** A stretch of one kind. */
    public sealed interface Run {}

    /** Plain words. A stretch between backquotes is something to type. */
    public record Words(String text) implements Run {}

    /** Notation within the line. */
    public record Inline(Notation notation) implements Run {}

    public Prose {
        runs = List.copyOf(runs);
    }

    /** Joins notations, other prose, and anything else as words. */
    public static Prose of(Object... parts) {
        List<Run> runs = new ArrayList<>();
        for (Object part : parts) {
            if (part instanceof Notation notation) {
                runs.add(new Inline(notation));
            } else if (part instanceof Prose prose) {
                runs.addAll(prose.runs);
            } else {
                runs.add(new Words(String.valueOf(part)));
            }
        }
        return new Prose(runs);
    }

    /** In ASCII syntax. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (Run run : runs) {
            text.append(run instanceof Words words ? words.text() : ((Inline) run).notation());
        }
        return text.toString();
    }

    public static Prose join(List<Prose> items, String separator) {
        List<Run> runs = new ArrayList<>();
        for (Prose item : items) {
            if (!runs.isEmpty()) {
                runs.add(new Words(separator));
            }
            runs.addAll(item.runs);
        }
        return new Prose(runs);
    }

    /** "a", "a and b", "a, b and c". */
    public static Prose list(List<Prose> items) {
        int last = items.size() - 1;
        return last < 1 ? join(items, "") : of(join(items.subList(0, last), ", "), " and ", items.get(last));
    }
}
