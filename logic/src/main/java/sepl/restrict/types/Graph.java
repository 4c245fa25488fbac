package sepl.restrict.types;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection.Link;
import sepl.text.Source;

/**
 * Holds the constraint graph of one program as rows of numbers, of which {@link Node} and {@link Edge} are views. As
 * objects, a large graph would cost the garbage collector as much as the whole inference costs.
 */
final class Graph {
    private static final int START = 0;
    private static final int END = 1;

    final Rows nodes = new Rows(Node.COLUMNS);
    final Rows edges = new Rows(Edge.COLUMNS);

    /** The links in the stories of all the edges, end to end. */
    private final Rows places = new Rows(2);

    private final List<String> parts = new ArrayList<>();
    private @Nullable Source source;

    /** Gives the number of links that there now are. */
    int addLinks(List<Link> story) {
        for (int i = 0; i < story.size(); i++) {
            Link link = story.get(i);
            int row = places.add();
            places.set(row, START, link.place().start());
            places.set(row, END, link.place().end());
            parts.add(link.part());
            source = link.place().source();
        }
        return parts.size();
    }

    Link link(int row) {
        return new Link(
                Objects.requireNonNull(source).span(places.get(row, START), places.get(row, END)), parts.get(row));
    }
}
