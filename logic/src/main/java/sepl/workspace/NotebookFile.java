package sepl.workspace;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.TextFiles;

/** Reads the code cells of a Jupyter notebook. */
final class NotebookFile {
    private NotebookFile() {}

    /** The code cells of a notebook, and the whole text of any other file. Errors call it by this name. */
    static List<Source> sources(Path file, String name) {
        String text = TextFiles.read(file);
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".ipynb")
                ? cells(name, text)
                : List.of(new Source(name, text));
    }

    /** Cells are numbered from 1 among all the cells, as a reader would count them. */
    private static List<Source> cells(String name, String json) {
        try {
            JsonObject notebook = JsonParser.parseString(json).getAsJsonObject();
            requireSepl(name, notebook);
            if (!notebook.has("cells")) {
                throw new Refusal("cannot read " + name + ": it is not a notebook in format 4", null);
            }
            List<Source> sources = new ArrayList<>();
            JsonArray cells = notebook.getAsJsonArray("cells");
            for (int i = 0; i < cells.size(); i++) {
                JsonObject cell = cells.get(i).getAsJsonObject();
                if (new JsonPrimitive("code").equals(cell.get("cell_type"))) {
                    sources.add(new Source(name, i + 1, text(cell.get("source"))));
                }
            }
            return sources;
        } catch (JsonParseException | IllegalStateException | ClassCastException | UnsupportedOperationException e) {
            throw new Refusal("cannot read " + name + ": it is not a notebook, or it is damaged", null);
        }
    }

    private static void requireSepl(String name, JsonObject notebook) {
        JsonElement language = notebook;
        for (String key : List.of("metadata", "kernelspec", "language")) {
            language = language != null && language.isJsonObject()
                    ? language.getAsJsonObject().get(key)
                    : null;
        }
        if (language != null
                && language.isJsonPrimitive()
                && !language.getAsString().matches("(?i)sepl|")) {
            throw new Refusal(
                    "cannot run " + name + ": it is a notebook for " + language.getAsString() + ", not for sepl", null);
        }
    }

    private static String text(@Nullable JsonElement source) {
        if (source == null) {
            throw new JsonParseException("a cell has no source");
        }
        return source.isJsonArray()
                ? source.getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsString)
                        .collect(Collectors.joining())
                : source.getAsString();
    }
}
