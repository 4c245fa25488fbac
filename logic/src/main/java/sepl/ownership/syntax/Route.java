package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.List;

/** A way from a variable to a value, such as {@code (*p).1}. A step is {@link #DEREF} or the number of a component. */
public record Route(Variable root, List<Integer> steps) {
    public static final int DEREF = -1;

    public Route {
        steps = List.copyOf(steps);
    }

    public static Route of(Variable root) {
        return new Route(root, List.of());
    }

    public Route then(int step) {
        List<Integer> longer = new ArrayList<>(steps);
        longer.add(step);
        return new Route(root, longer);
    }

    /** The text of a route that is one step longer than this text. */
    public static String extend(String text, int step) {
        if (step == DEREF) {
            return text.endsWith(")") || !text.contains(".") ? "*" + text : "*(" + text + ")";
        }
        return (text.startsWith("*") && !text.matches(".*\\.\\d+") ? "(" + text + ")" : text) + "." + step;
    }

    /** As it is written in an {@code alias}. */
    public String text() {
        String text = root.name();
        for (int step : steps) {
            text = extend(text, step);
        }
        return text;
    }
}
