package sepl.render;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** Keeps text as text in XML and HTML, and has the pieces of HTML that several writers use. */
final class Markup {
    /** The attributes of an element that only a style sheet shows. */
    static final String ENHANCED = " hidden style=\"display:none\"";

    static final String PRE = "<pre style=\"margin:0.2em 0;line-height:1.3;white-space:pre-wrap;word-break:normal\">";

    /** It sets both colours, so it reads the same on a light page and a dark one. */
    static final String MARK = "<mark style=\"padding:0;color:#1f2328;background-color:#ffe9a3\">";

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

    static String enhanced(String tag, String styleClass, String content) {
        return "<" + tag + " class=\"" + styleClass + "\"" + ENHANCED + ">" + content + "</" + tag + ">";
    }

    /** Text as it was typed. A line that is too long goes on further in than it began. */
    static String lines(String text) {
        StringBuilder html = new StringBuilder(PRE);
        for (String line : text.lines().toList()) {
            int hanging = Math.min(line.length() - line.stripLeading().length(), 16) * 5 / 8 + 2;
            html.append("<div style=\"padding-left:" + hanging + "em;text-indent:-" + hanging + "em\">");
            html.append(escaped(line)).append("\n</div>");
        }
        return html.append("</pre>").toString();
    }

    /** A style sheet or a script of this package, on one line and without its comments. */
    static String resource(String name) {
        try (InputStream in = requireNonNull(Markup.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .replaceAll("(?s)/\\*.*?\\*/", "")
                    .replaceAll("\\s+", " ")
                    .strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
