package sepl.render;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sepl.document.Graph;
import sepl.render.Arrangement.Seat;

/** The variables that stand right at the box that they point to: left of it if that side is free, and else above it. */
final class Tags {
    private static final int MOST_BESIDE = 2;
    private static final int MOST_ABOVE = 3;
    private static final double ARROW = 24;
    private static final double LINE = 18;
    private static final double FIRST_TIP = Router.GRID;
    private static final double BETWEEN_TIPS = 2.0 * Router.GRID;

    private final Figure host;
    private final Map<Graph.Edge, Figure> offered = new LinkedHashMap<>();
    private final Map<Graph.Edge, List<Point>> arrows = new LinkedHashMap<>();
    private final List<Figure> placed = new ArrayList<>();
    private int above;

    Tags(Figure host) {
        this.host = host;
    }

    /** The variable becomes a tag if there is room for it. */
    void offer(Graph.Edge edge, Figure variable) {
        offered.put(edge, variable);
    }

    /** Moves the variables to where the host is. */
    void place() {
        arrows.clear();
        placed.clear();
        List<Map.Entry<Graph.Edge, Figure>> all = new ArrayList<>(offered.entrySet());
        Area box = host.box();
        int beside = host.seat == Seat.NEXT ? 0 : Math.min(MOST_BESIDE, all.size());
        for (int i = 0; i < beside; i++) {
            Figure tag = all.get(i).getValue();
            double y = host.middle() + LINE * (i - (beside - 1) / 2.0);
            tag.x = box.left() - ARROW - tag.width();
            tag.y = y - tag.height() / 2.0;
            add(all.get(i), new Point(box.left() - ARROW, y), new Point(box.left(), y));
        }
        int room = host.seat.isChild() ? 0 : Math.min(MOST_ABOVE, (int) (host.width() / BETWEEN_TIPS));
        above = Math.min(room, all.size() - beside);
        double right = Double.MAX_VALUE;
        for (int i = above - 1; i >= 0; i--) {
            Figure tag = all.get(beside + i).getValue();
            double tip = host.x + FIRST_TIP + i * BETWEEN_TIPS;
            tag.x = Math.min(tip - tag.width() / 2.0, right - tag.width());
            tag.y = box.top() - ARROW - 2 - tag.height();
            right = tag.x - 3;
            double start = Math.min(tip, tag.x + tag.width() - FIRST_TIP);
            add(all.get(beside + i), new Point(start, box.top() - ARROW + 1), new Point(tip, box.top()));
        }
    }

    private void add(Map.Entry<Graph.Edge, Figure> tag, Point from, Point to) {
        placed.add(tag.getValue());
        arrows.put(tag.getKey(), List.of(from, to));
    }

    List<Figure> all() {
        return placed;
    }

    Map<Graph.Edge, List<Point>> arrows() {
        return arrows;
    }

    /** Where in the host's width its caption is clear of the arrows from above. */
    double captionStart() {
        return above == 0 ? -host.rim() : above * BETWEEN_TIPS;
    }
}
