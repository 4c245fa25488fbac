package sepl.kernel.export;

import com.google.gson.JsonArray;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.kernel.Rerun;
import sepl.text.Refusal;
import sepl.text.Spelling;
import sepl.text.TextFiles;

/** A notebook that has been read, and the pages that can be made of it. */
public final class Export {
    private final Path notebook;
    private final List<Cell> cells;
    private final Consumer<String> warn;

    private Export(Path notebook, List<Cell> cells, Consumer<String> warn) {
        this.notebook = notebook;
        this.cells = cells;
        this.warn = warn;
    }

    /** With the outputs that the file stores. Nothing is run. */
    public static Export stored(Path notebook, Consumer<String> warn) throws IOException {
        return new Export(notebook, cells(notebook, null), warn);
    }

    /** With the outputs of a new run, in which each statement has this much time. */
    public static Export run(Path notebook, Duration timeout, Consumer<String> warn) throws IOException {
        // A file that is no notebook must be refused before it could be run as a script.
        cells(notebook, null);
        return new Export(notebook, cells(notebook, Rerun.outputs(notebook, timeout)), warn);
    }

    private static List<Cell> cells(Path notebook, @Nullable Map<Integer, JsonArray> fresh) throws IOException {
        try {
            JsonArray stored = JsonParser.parseString(TextFiles.read(notebook))
                    .getAsJsonObject()
                    .getAsJsonArray("cells");
            if (stored == null) {
                throw new IOException("cannot read " + notebook + ": it is not a notebook in format 4");
            }
            List<Cell> cells = new ArrayList<>();
            for (int i = 0; i < stored.size(); i++) {
                JsonArray outputs = fresh == null ? null : fresh.getOrDefault(i + 1, new JsonArray());
                cells.add(CellReader.cell(stored.get(i).getAsJsonObject(), outputs));
            }
            return cells;
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        } catch (JsonParseException | IllegalStateException | ClassCastException | UnsupportedOperationException e) {
            throw new IOException("cannot read " + notebook + ": it is not a notebook, or it is damaged", e);
        }
    }

    public String slides() throws IOException {
        warnOfMissingOutputs(Deck::shows);
        return page("slides", Deck.slides(cells));
    }

    /** Without {@code answers}, those of the predictions are not in the file. */
    public String handout(boolean answers) throws IOException {
        warnOfMissingOutputs(cell -> Handout.shows(cell) && (answers || !cell.predicts()));
        return page("handout", List.of(Handout.parts(cells, answers)));
    }

    private void warnOfMissingOutputs(Predicate<Cell> needsOutputs) {
        long missing =
                cells.stream().filter(needsOutputs).filter(Cell::neverRun).count();
        if (missing > 0) {
            warn.accept(notebook + " stores no output for " + Spelling.count(missing, "cell")
                    + "; `--run` computes all outputs anew");
        }
    }

    private String page(String layout, List<List<Part>> sections) throws IOException {
        if (sections.stream().allMatch(List::isEmpty)) {
            throw new IOException(notebook + " has no cell to show");
        }
        String name = String.valueOf(notebook.getFileName());
        return Page.of(layout, new Page.Content(name, sections, Images.of(sections, notebook, warn)));
    }
}
