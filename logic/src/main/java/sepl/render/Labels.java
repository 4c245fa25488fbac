package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Graph;
import sepl.document.Prose;

/** The texts in a picture. */
final class Labels {
    private static final int LONGEST = 48;

    private Labels() {}

    static String of(Graph.Field field, boolean unicode) {
        return shortened(plain(unicode).glyphs(field.text().glyphs())) + (field.isEither() ? " or" : "");
    }

    /** Whether the field holds the pointer to nothing, which a narrow picture shows as a slash. */
    static boolean isNil(Graph.Field field) {
        if (field.leads() || field.text().glyphs().size() != 1) {
            return false;
        }
        String text = of(field, false);
        return text.equals("nil") || text.equals("null");
    }

    /** The line of the legend that explains the slashes, if the graph has any. */
    static List<Graph.Key> slashes(Graph graph) {
        return graph.nodes().stream()
                .filter(node -> node.shape() == Graph.Shape.CELL)
                .flatMap(node -> node.fields().stream())
                .filter(Labels::isNil)
                .limit(1)
                .map(field -> new Graph.Key(Graph.NO_OWNER, Prose.of("a slash is ", of(field, false))))
                .toList();
    }

    /** The text in lines of at most so many columns, broken at spaces where it has any. */
    static List<String> wrapped(String text, int columns) {
        List<String> lines = new ArrayList<>();
        String rest = text;
        while (Characters.width(rest) > columns) {
            int end = rest.offsetByCodePoints(0, Math.min(columns, rest.codePointCount(0, rest.length())));
            while (Characters.width(rest.substring(0, end)) > columns) {
                end = rest.offsetByCodePoints(end, -1);
            }
            int space = rest.lastIndexOf(' ', end);
            end = space > 0 ? space : end;
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).stripLeading();
        }
        lines.add(rest);
        return lines;
    }

    static String caption(Graph.Node node) {
        return shortened(Characters.inert(node.caption()));
    }

    static String of(Graph.Edge edge) {
        return shortened(Characters.inert(edge.label()));
    }

    static String of(Graph.Key key, boolean unicode) {
        return plain(unicode).prose(key.line());
    }

    private static Ink plain(boolean unicode) {
        return new Ink(new TextStyle(unicode, false, LONGEST));
    }

    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST + 16
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST)) + "...";
    }
}
