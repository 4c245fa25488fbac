package sepl.kernel.export;

import com.google.gson.Gson;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sepl.render.HtmlRenderer;

/**
 * The HTML file, with its libraries and fonts inside it. Its policy lets the browser run the one script that is written
 * here, known by its hash, and fetch nothing.
 */
final class Page {
    /** The versions are those of the POM. */
    private static final String KATEX = "/META-INF/resources/webjars/katex/0.18.11/";

    private static final String MARKED = "/META-INF/resources/webjars/marked/18.1.3/";
    private static final String PURIFY = "/META-INF/resources/webjars/dompurify/3.3.3/";

    private static final Pattern FONT = Pattern.compile("src:url\\((fonts/[\\w-]+\\.woff2)\\)[^}]*");

    private static final String TEMPLATE = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-%s'; \
            style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'; base-uri 'none'">
            <title>sepl</title>
            <style>%s</style>
            <body>
            <noscript>This page sets its text with a script. Allow it to run: it fetches nothing.</noscript>
            <script type="application/json" id="notebook">%s</script>
            <script>%s</script>
            """;

    /** What the script reads. */
    record Content(String name, List<List<Part>> sections, Map<String, String> images) {}

    private Page() {}

    /** {@code layout} names a script and a style sheet of this package. */
    static String of(String layout, Content content) throws IOException {
        StringBuilder code = new StringBuilder();
        for (String library : List.of(KATEX, MARKED)) {
            code.append("/*\n" + text(library + "LICENSE").replace("*/", "* /") + "*/\n");
        }
        for (String file : List.of(
                KATEX + "dist/katex.min.js",
                MARKED + "lib/marked.umd.js",
                PURIFY + "dist/purify.min.js",
                "parts.js",
                layout + ".js")) {
            code.append(text(file).replaceAll("(?m)^//# sourceMappingURL=.*", ""))
                    .append("\n;\n");
        }
        // A tag in one of the libraries' strings would confuse the browser about where the script ends.
        String script = code.toString().replaceAll("(?i)<(/?script)", "\\\\x3C$1");
        String styles = mathStyles() + HtmlRenderer.styleSheet() + text("parts.css") + text(layout + ".css");
        // Gson writes each < as an escape, so nothing in the data can end its element.
        return TEMPLATE.formatted(hash(script), styles, new Gson().toJson(content), script);
    }

    private static String mathStyles() throws IOException {
        StringBuilder styles = new StringBuilder();
        Matcher font = FONT.matcher(text(KATEX + "dist/katex.min.css"));
        while (font.find()) {
            String encoded = Base64.getEncoder().encodeToString(bytes(KATEX + "dist/" + font.group(1)));
            font.appendReplacement(styles, "src:url(data:font/woff2;base64," + encoded + ")");
        }
        return font.appendTail(styles).toString();
    }

    private static String hash(String script) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** With line ends as the browser will see them when it checks the hash. */
    private static String text(String resource) throws IOException {
        return new String(bytes(resource), StandardCharsets.UTF_8).replace("\r\n", "\n");
    }

    private static byte[] bytes(String resource) throws IOException {
        try (InputStream in = Page.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new FileNotFoundException("this build of sepl lacks " + resource);
            }
            return in.readAllBytes();
        }
    }
}
