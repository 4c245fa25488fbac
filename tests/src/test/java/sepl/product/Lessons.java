package sepl.product;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import sepl.kernel.Rerun;
import sepl.kernel.export.Export;

/** The course for the browser tests: with its stored outputs, or with {@code -Dsepl.outputs=fresh} with new ones. */
final class Lessons {
    private static final boolean FRESH = "fresh".equals(System.getProperty("sepl.outputs"));
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private Lessons() {}

    static List<Path> all() throws IOException {
        return Checkout.files("notebooks", ".ipynb");
    }

    static Export export(Path lesson) throws IOException {
        return FRESH ? Export.run(lesson, PATIENCE, warning -> {}) : Export.stored(lesson, warning -> {});
    }

    /** The outputs of all its cells. */
    static JsonArray outputs(Path lesson) throws IOException {
        JsonArray outputs = new JsonArray();
        if (FRESH) {
            Rerun.outputs(lesson, PATIENCE).values().forEach(outputs::addAll);
            return outputs;
        }
        JsonObject notebook = JsonParser.parseString(Files.readString(lesson)).getAsJsonObject();
        for (JsonElement cell : notebook.getAsJsonArray("cells")) {
            if (cell.getAsJsonObject().has("outputs")) {
                outputs.addAll(cell.getAsJsonObject().getAsJsonArray("outputs"));
            }
        }
        return outputs;
    }

    /** The script that finds what overflows. */
    static String overflow() throws IOException {
        return Files.readString(Checkout.ROOT.resolve("tests/browser/overflow.js"));
    }
}
