package sepl.kernel.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The image files that a notebook's Markdown names. Only those in the notebook's folder, or below it, are read. */
final class Images {
    private static final Pattern NAMED =
            Pattern.compile("(?:!\\[[^\\]\\n]{0,300}]\\(|<img [^>]{0,300}?src=[\"'])(?!data:)([^\\s\"')]{1,500})");
    private static final Map<String, String> TYPES =
            Map.of("svg", "svg+xml", "png", "png", "jpg", "jpeg", "jpeg", "jpeg", "gif", "gif", "webp", "webp");
    private static final long MOST_BYTES = 20L << 20;

    private Images() {}

    /** Each as a {@code data:} address, by the name in the text. */
    static Map<String, String> of(List<List<Part>> sections, Path notebook, Consumer<String> warn) {
        Map<String, String> images = new TreeMap<>();
        for (Part part : sections.stream().flatMap(List::stream).toList()) {
            if (part.kind() != Part.Kind.MARKDOWN) {
                continue;
            }
            for (Matcher named = NAMED.matcher(part.text()); named.find(); ) {
                String image = read(notebook, named.group(1));
                if (image == null) {
                    warn.accept("the image " + named.group(1).replaceAll("\\p{C}", "?")
                            + " is left out: put it in the notebook's folder, or attach it to its cell");
                } else {
                    images.put(named.group(1), image);
                }
            }
        }
        return images;
    }

    private static @Nullable String read(Path notebook, String name) {
        String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
        try {
            Path folder = notebook.toAbsolutePath().resolveSibling(".").toRealPath();
            Path file = folder.resolve(name.replace("%20", " ")).toRealPath();
            if (type == null
                    || !file.startsWith(folder)
                    || !Files.isRegularFile(file)
                    || Files.size(file) > MOST_BYTES) {
                return null;
            }
            return "data:image/" + type + ";base64," + Base64.getEncoder().encodeToString(Files.readAllBytes(file));
        } catch (IOException | InvalidPathException e) {
            return null;
        }
    }
}
