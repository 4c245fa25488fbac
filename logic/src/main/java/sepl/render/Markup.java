package sepl.render;

/** Keeps text as text in XML and HTML. */
final class Markup {
    private Markup() {}

    static String escaped(String text) {
        return Characters.inert(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** MathJax finds its delimiters within one text node, so each character that could start one gets its own. */
    static String outsideMath(String text) {
        return escaped(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>");
    }
}
