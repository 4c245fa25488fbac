package sepl.kernel;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import sepl.budget.Budget;
import sepl.workspace.Workspace;

/** Runs a notebook without Jupyter, for the outputs that the kernel would give. */
public final class Rerun {
    private Rerun() {}

    /** The outputs as a notebook stores them, by the number of their cell, from 1. */
    public static Map<Integer, JsonArray> outputs(Path notebook, Duration timeout) throws IOException {
        Map<Integer, JsonArray> cells = new HashMap<>();
        Workspace workspace = new Workspace();
        workspace.setTimeout(timeout);
        workspace.execute(notebook, answer -> {
            JsonArray outputs = cells.computeIfAbsent(answer.cell(), cell -> new JsonArray());
            Budget drawing = Budget.of(timeout.plus(Outputs.DRAWING_TIME));
            for (Outputs.Output output : Outputs.of(answer, workspace.style(Outputs.NOTEBOOK), drawing)) {
                outputs.add(stored(output));
            }
            return true;
        });
        return cells;
    }

    private static JsonObject stored(Outputs.Output output) {
        JsonObject json = new JsonObject();
        if (output instanceof Outputs.Failure failure) {
            JsonArray lines = new JsonArray();
            failure.lines().forEach(lines::add);
            json.addProperty("output_type", "error");
            json.addProperty("ename", failure.name());
            json.addProperty("evalue", failure.message());
            json.add("traceback", lines);
        } else {
            JsonObject data = new JsonObject();
            ((Outputs.Bundle) output).forms().forEach(data::addProperty);
            json.addProperty("output_type", "display_data");
            json.add("metadata", new JsonObject());
            json.add("data", data);
        }
        return json;
    }
}
