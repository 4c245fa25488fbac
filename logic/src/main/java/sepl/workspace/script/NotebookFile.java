package sepl.workspace.script;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import sepl.text.FileKind;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.TextFiles;

/**
 * The cells of a Jupyter notebook. Its outputs, which may be far larger, are passed over and never held in memory.
 *
 * @param language that of its kernel, or nothing
 */
public record NotebookFile(String name, String language, List<Cell> cells) {
    /** The type is {@code code}, {@code raw} or {@code markdown}. Sources are numbered from 1 among all the cells. */
    public record Cell(String type, Source source) {}

    /** The code cells of a notebook, and the whole text of any other file. Errors call it by this name. */
    public static List<Source> sources(Path file, String name) {
        if (TextFiles.kind(file) == FileKind.NOTEBOOK) {
            return read(file, name).requireSepl().code();
        }
        String text = TextFiles.read(file);
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".ipynb") || holdsStatements(file, text)) {
            return List.of(new Source(name, text));
        }
        try {
            return parse(new StringReader(text), name).requireSepl().code();
        } catch (IOException e) {
            throw damaged(name);
        }
    }

    /** Whether a file with a notebook's name is something else, and not a notebook that is damaged or comes by pipe. */
    private static boolean holdsStatements(Path file, String text) {
        return TextFiles.kind(file) == FileKind.TEXT
                && Files.isRegularFile(file)
                && Contents.of(new Source("", text)).startsWithStatement();
    }

    public static NotebookFile read(Path file, String name) {
        return TextFiles.stream(file, text -> parse(text, name));
    }

    public List<Source> code() {
        return cells.stream()
                .filter(cell -> cell.type.equals("code"))
                .map(Cell::source)
                .toList();
    }

    public NotebookFile requireSepl() {
        if (!language.matches("(?i)sepl|")) {
            throw new Refusal("cannot run " + name + ": it is a notebook for " + language + ", not for sepl", null);
        }
        return this;
    }

    public static Refusal damaged(String name) {
        return new Refusal("cannot read " + name + ": it is not a notebook, or it is damaged", null);
    }

    private static NotebookFile parse(Reader text, String name) throws IOException {
        JsonReader json = new JsonReader(text);
        json.setStrictness(Strictness.LENIENT);
        String language = "";
        List<Cell> cells = null;
        try {
            json.beginObject();
            while (json.hasNext()) {
                switch (json.nextName()) {
                    case "cells" -> cells = cells(json, name);
                    case "metadata" -> language = stringAt(json, List.of("kernelspec", "language"));
                    default -> json.skipValue();
                }
            }
            json.endObject();
            if (json.peek() != JsonToken.END_DOCUMENT) {
                throw damaged(name);
            }
        } catch (MalformedJsonException | EOFException | IllegalStateException | NumberFormatException e) {
            throw damaged(name);
        }
        if (cells == null) {
            throw new Refusal("cannot read " + name + ": it is not a notebook in format 4", null);
        }
        return new NotebookFile(name, language, cells);
    }

    /** Reads a value, and gives the string that these keys lead to in it, or nothing. */
    private static String stringAt(JsonReader json, List<String> keys) throws IOException {
        if (keys.isEmpty() && json.peek() == JsonToken.STRING) {
            return json.nextString();
        }
        if (keys.isEmpty() || json.peek() != JsonToken.BEGIN_OBJECT) {
            json.skipValue();
            return "";
        }
        String found = "";
        json.beginObject();
        while (json.hasNext()) {
            if (json.nextName().equals(keys.get(0))) {
                found = stringAt(json, keys.subList(1, keys.size()));
            } else {
                json.skipValue();
            }
        }
        json.endObject();
        return found;
    }

    private static List<Cell> cells(JsonReader json, String name) throws IOException {
        List<Cell> cells = new ArrayList<>();
        json.beginArray();
        while (json.hasNext()) {
            String type = "raw";
            String source = null;
            json.beginObject();
            while (json.hasNext()) {
                switch (json.nextName()) {
                    case "cell_type" -> type = cellType(stringAt(json, List.of()));
                    case "source" -> source = lines(json);
                    default -> json.skipValue();
                }
            }
            json.endObject();
            if (source == null && type.equals("code")) {
                throw damaged(name);
            }
            cells.add(new Cell(type, new Source(name, cells.size() + 1, source == null ? "" : source)));
        }
        json.endArray();
        return cells;
    }

    /** A notebook that was edited by hand may spell a type otherwise. One that is unknown is not run, like a raw cell. */
    private static String cellType(String written) {
        String type = Normalizer.normalize(written, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z]", "");
        return type.equals("code") || type.equals("markdown") ? type : "raw";
    }

    private static String lines(JsonReader json) throws IOException {
        if (json.peek() != JsonToken.BEGIN_ARRAY) {
            return stringAt(json, List.of());
        }
        StringBuilder text = new StringBuilder();
        json.beginArray();
        while (json.hasNext()) {
            text.append(json.nextString());
        }
        json.endArray();
        return text.toString();
    }
}
