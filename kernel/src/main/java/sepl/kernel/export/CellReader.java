package sepl.kernel.export;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.kernel.export.Part.Kind;

/** Reads cells in Jupyter's format 4. What has another shape makes Gson throw. */
final class CellReader {
    private static final String SVG = "image/svg+xml";
    private static final List<String> IMAGES = List.of(SVG, "image/png", "image/jpeg", "image/gif");

    private CellReader() {}

    /** With the given outputs in place of the stored ones, if there are any. */
    static Cell cell(JsonObject cell, @Nullable JsonArray fresh) {
        if (!cell.has("source")) {
            throw new JsonParseException("a cell has no source");
        }
        JsonObject metadata = object(cell, "metadata");
        String source = text(cell, "source");
        Kind kind = switch (text(cell, "cell_type")) {
            case "code" -> Kind.CODE;
            case "markdown" -> Kind.MARKDOWN;
            default -> Kind.TEXT;
        };
        for (Map.Entry<String, JsonElement> attachment :
                object(cell, "attachments").entrySet()) {
            String image = image(attachment.getValue().getAsJsonObject());
            if (image != null) {
                source = source.replace("attachment:" + attachment.getKey(), image)
                        .replace("attachment:" + attachment.getKey().replace(" ", "%20"), image);
            }
        }
        List<Part> outputs = new ArrayList<>();
        for (JsonElement output : fresh == null ? array(cell, "outputs") : fresh) {
            outputs.add(output(output.getAsJsonObject()));
        }
        boolean ran = fresh != null
                || !outputs.isEmpty()
                || !text(cell, "execution_count").isEmpty();
        return new Cell(
                new Part(kind, source),
                outputs,
                text(object(metadata, "slideshow"), "slide_type"),
                array(metadata, "tags").contains(new JsonPrimitive("predict")),
                kind == Kind.CODE && !source.isBlank() && !ran);
    }

    /** The richest form that needs no script. */
    private static Part output(JsonObject output) {
        if (output.has("traceback")) {
            List<String> lines = new ArrayList<>();
            array(output, "traceback").forEach(line -> lines.add(line.getAsString()));
            return plain(String.join("\n", lines));
        }
        if (output.has("text")) {
            return plain(text(output, "text"));
        }
        JsonObject data = object(output, "data");
        String plain = text(data, "text/plain");
        if (plain.startsWith("blank: write ")) {
            return new Part(Kind.BLANK, plain);
        }
        if (data.has("text/html") && !data.has(SVG)) {
            return new Part(Kind.HTML, text(data, "text/html"));
        }
        String image = image(data);
        if (image != null) {
            return new Part(Kind.IMAGE, image);
        }
        for (String type : List.of("text/markdown", "text/latex")) {
            if (data.has(type)) {
                return new Part(Kind.MARKDOWN, text(data, type));
            }
        }
        return plain(plain);
    }

    /** Without a terminal's colours. */
    private static Part plain(String text) {
        return new Part(Kind.TEXT, text.replaceAll("\u001B\\[[0-9;]*[A-Za-z]", ""));
    }

    private static @Nullable String image(JsonObject forms) {
        for (String type : IMAGES) {
            if (forms.has(type)) {
                String text = text(forms, type);
                String encoded = type.equals(SVG)
                        ? Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8))
                        : text.replaceAll("\\s", "");
                return "data:" + type + ";base64," + encoded;
            }
        }
        return null;
    }

    private static JsonObject object(JsonObject owner, String key) {
        JsonElement value = owner.get(key);
        return value == null || value.isJsonNull() ? new JsonObject() : value.getAsJsonObject();
    }

    private static JsonArray array(JsonObject owner, String key) {
        JsonElement value = owner.get(key);
        return value == null || value.isJsonNull() ? new JsonArray() : value.getAsJsonArray();
    }

    /** A text is stored whole, or as a list of its lines. */
    private static String text(JsonObject owner, String key) {
        JsonElement value = owner.get(key);
        if (value == null || value.isJsonNull()) {
            return "";
        }
        if (!value.isJsonArray()) {
            return value.getAsString();
        }
        StringBuilder text = new StringBuilder();
        value.getAsJsonArray().forEach(line -> text.append(line.getAsString()));
        return text.toString();
    }
}
