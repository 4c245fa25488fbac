package sepl.workspace.grading;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.text.FileKind;
import sepl.text.Source;
import sepl.text.TextFiles;
import sepl.workspace.script.Contents;
import sepl.workspace.script.NotebookFile;
import sepl.workspace.script.NotebookFile.Cell;

/** The text of a student's file, whatever it was saved as. Anything but a notebook is one code cell. */
public record HandedIn(FileKind kind, NotebookFile content) {
    public static HandedIn read(Path file, String name) {
        FileKind kind = TextFiles.kind(file);
        if (kind == FileKind.NOTEBOOK) {
            return new HandedIn(kind, NotebookFile.read(file, name));
        }
        Source source = new Source(name, TextFiles.readDocument(file));
        Contents contents = Contents.of(source);
        if (name.toLowerCase(Locale.ROOT).endsWith(".ipynb") && !contents.hasAnswers() && !contents.setsExercises()) {
            throw NotebookFile.damaged(name);
        }
        return new HandedIn(kind, new NotebookFile(name, "", List.of(new Cell("code", source))));
    }

    /** The statements in cells of these types. */
    public List<Source> statements(String... types) {
        return content.cells().stream()
                .filter(cell -> List.of(types).contains(cell.type()))
                .map(cell -> PastedSession.typed(cell.source()))
                .toList();
    }

    public boolean setsExercises() {
        return kind == FileKind.TEXT && Contents.of(content.code().get(0)).setsExercises();
    }

    /** Whether it has this text, apart from spaces and line ends. */
    public boolean isCopyOf(String text) {
        return kind == FileKind.TEXT && packed(content.code().get(0).text()).equals(packed(text));
    }

    private static String packed(String text) {
        return text.replaceAll("\\s+", "");
    }

    /** Whether its text had to be taken out of a document, which can lose a symbol or an indent. */
    public boolean isFormatted() {
        return kind != FileKind.TEXT && kind != FileKind.NOTEBOOK;
    }

    /** Where something other than a stub follows {@code answer NAME:}, be it in prose. Null if nothing does. */
    public @Nullable String placeOfAnswer(String exercise, boolean hasStub) {
        Pattern words = Pattern.compile("(?U)\\b(?i:answer)\\h+" + Pattern.quote(exercise) + "\\h*:");
        List<String> places = new ArrayList<>();
        for (Cell cell : content.cells()) {
            Source source = cell.source();
            Matcher found = words.matcher(source.text());
            for (int from = 0; found.find(from); from = source.endOfLine(found.end())) {
                String before = source.text().substring(source.startOfLine(found.start()), found.start());
                String after = source.text().substring(found.end(), source.endOfLine(found.end()));
                boolean comment =
                        !cell.type().equals("markdown") && (before.contains("//") || before.matches("\\h*#.*"));
                boolean startsStatement = !cell.type().equals("markdown") && before.matches("(sepl>\\h*)?");
                boolean stub = after.contains("...") || after.contains("…") || (hasStub && startsStatement);
                if (!comment && !stub) {
                    places.add(
                            source.cell() > 0
                                    ? cell.type() + " cell " + source.cell()
                                    : "line "
                                            + source.span(found.start(), found.end())
                                                    .line());
                }
            }
        }
        return places.isEmpty() ? null : places.get(places.size() - 1);
    }
}
