package sepl.render;

import sepl.document.Graph;

/** The texts in a picture. */
final class Labels {
    private static final int LONGEST = 48;

    private Labels() {}

    static String of(Graph.Field field, boolean unicode) {
        return shortened(plain(unicode).glyphs(field.text().glyphs())) + (field.isEither() ? " or" : "");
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
