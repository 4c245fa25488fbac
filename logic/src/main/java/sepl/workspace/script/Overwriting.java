package sepl.workspace.script;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import sepl.render.PictureFormat;
import sepl.text.FileKind;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.TextFiles;

/** Writes the files that statements save. A file is replaced only by one of its own kind, as told by its content. */
public final class Overwriting {
    /** A line of a text picture: it has a frame, an arrow or a listed cell, or is one of the captions. */
    private static final Pattern DRAWN = Pattern.compile(
            "(?U)[\\u2500-\\u257F]|[+#.'][-=]{3}|-->|^\\s*(\\S.*>)?[|#:] .* [|#:]$| \\[ .* ]$|^\\S+ (→|->) \\S+$|^[\\w']+ = \\S+(,|$)"
                    + "|^(\\[\\w+] |where |heap: |case \\d+ of |the heap is empty|no variables and no cells)");

    /** The other lines of a text picture are the names of cells, and the legend. */
    private static final int LINES_FOR_EACH_DRAWN = 3;

    private static final int SEARCHED_WIDTH = 400;

    private static final List<String> OTHER_EXTENSIONS = List.of(".smt2", ".ipynb");

    private Overwriting() {}

    /** A workspace may replace a saved one, a .sepl file, or other definitions, unless exercises or answers are lost. */
    public static void workspace(Path file, CharSequence text) {
        if (isOccupied(file)) {
            requireKind(file, FileKind.TEXT, "a saved workspace");
            Contents old = Contents.of(new Source("", TextFiles.read(file)));
            requireNoWork(file, old);
            String name = file.toString().toLowerCase(Locale.ROOT);
            boolean foreign =
                    Logics.ofFile(file) != null || OTHER_EXTENSIONS.stream().anyMatch(name::endsWith);
            boolean statements = (name.endsWith(".sepl") && !isPicture(old)) || (!foreign && old.onlyDefines());
            if (!old.isSavedWorkspace() && !statements) {
                throw refusal(file, "it is not a saved workspace");
            }
        }
        TextFiles.write(file, text);
    }

    public static void picture(Path file, PictureFormat format, String text) {
        if (isOccupied(file)) {
            switch (format) {
                case SVG -> requireKind(file, FileKind.SVG, FileKind.SVG.description());
                case DOT -> requireKind(file, FileKind.DOT, FileKind.DOT.description());
                case TEXT -> {
                    requireKind(file, FileKind.TEXT, "a picture in text");
                    Contents old = Contents.of(new Source("", TextFiles.read(file)));
                    requireNoWork(file, old);
                    if (!old.text().equals(text) && !isPicture(old)) {
                        throw refusal(file, "it is not a picture");
                    }
                }
            }
        }
        TextFiles.write(file, text);
    }

    /** Whether there is a file with something in it. */
    private static boolean isOccupied(Path file) {
        return Files.isRegularFile(file)
                && (TextFiles.kind(file) != FileKind.TEXT
                        || !TextFiles.read(file).isBlank());
    }

    private static boolean isPicture(Contents old) {
        List<String> lines = old.text().lines().filter(line -> !line.isBlank()).toList();
        long drawn = lines.stream()
                .filter(line -> DRAWN.matcher(line.substring(0, Math.min(line.length(), SEARCHED_WIDTH)))
                        .find())
                .count();
        return !old.hasStatements() && drawn * LINES_FOR_EACH_DRAWN >= lines.size();
    }

    private static void requireKind(Path file, FileKind wanted, String description) {
        FileKind kind = TextFiles.kind(file);
        if (kind != wanted) {
            throw refusal(file, kind == FileKind.TEXT ? "it is not " + description : "it is " + kind.description());
        }
    }

    private static void requireNoWork(Path file, Contents old) {
        if (old.setsExercises()) {
            throw refusal(file, "it is a sheet of exercises");
        }
        if (old.hasAnswers()) {
            throw refusal(file, "it has answers to exercises");
        }
    }

    private static Refusal refusal(Path file, String reason) {
        return new Refusal(
                "will not replace " + file + ": " + reason, "choose another name, or delete that file first");
    }
}
