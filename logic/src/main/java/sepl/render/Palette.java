package sepl.render;

import java.util.List;
import sepl.document.Graph;

/** The colours of pictures. Owners get light tints of the palette of Okabe and Ito (2008), and also a letter each. */
final class Palette {
    static final String PAPER = "#ffffff";
    static final String LINE = "#1f2328";
    static final String FAINT = "#59636e";
    static final String RULE = "#d0d7de";
    static final String CAUSE = "#c2410c";
    static final String RELATION = "#0072b2";
    static final String HIGHLIGHT = "#fff1a8";

    private static final List<String> TINTS = List.of("#bfe0f5", "#f9dca0", "#b3e2d1", "#ecc9dd", "#f6f0a6", "#d5d0f0");

    private Palette() {}

    static String tint(int owner) {
        return TINTS.get(owner % TINTS.size());
    }

    static String fill(Graph.Node node) {
        if (node.owner() != Graph.NO_OWNER) {
            return tint(node.owner());
        }
        if (node.is(Graph.Mark.NEW)) {
            return HIGHLIGHT;
        }
        if (isGreyed(node)) {
            return "#eeeeee";
        }
        return node.shape() == Graph.Shape.REGION || node.frames() > 1 ? "#e8eef5" : PAPER;
    }

    private static boolean isGreyed(Graph.Node node) {
        return node.is(Graph.Mark.GARBAGE) || isOutOfUse(node);
    }

    static boolean isOutOfUse(Graph.Node node) {
        return node.is(Graph.Mark.RETIRED) || node.is(Graph.Mark.POISONED);
    }

    /** The colour of a node's text. */
    static String ink(Graph.Node node) {
        return isOutOfUse(node) ? FAINT : LINE;
    }

    static String outline(Graph.Node node) {
        if (node.is(Graph.Mark.CULPRIT)) {
            return CAUSE;
        }
        return isGreyed(node) ? FAINT : LINE;
    }
}
