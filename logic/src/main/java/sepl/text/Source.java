package sepl.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A named text whose lines end in {@code \n}. */
public final class Source {
    /** Text that is copied from a PDF has one character for each of these. */
    private static final List<String> LIGATURES = List.of("ff", "fi", "fl", "ffi", "ffl");

    private static final int FIRST_LIGATURE = 0xFB00;

    private final String name;
    private final int cell;
    private final String text;
    private final int firstLine;
    private int @Nullable [] lineStarts;

    public Source(String name, String text) {
        this(name, 0, text);
    }

    /** A cell of a notebook, numbered from 1. */
    public Source(String name, int cell, String text) {
        this(name, cell, text, 1);
    }

    private Source(String name, int cell, String text, int firstLine) {
        this.firstLine = firstLine;
        this.name = name;
        this.cell = cell;
        String bare = text.startsWith("\uFEFF") ? text.substring(1) : text;
        for (int i = 0; i < LIGATURES.size(); i++) {
            bare = bare.replace(Character.toString(FIRST_LIGATURE + i), LIGATURES.get(i));
        }
        this.text = bare.indexOf('\r') < 0 ? bare : bare.replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Another text that stands in for this source from the given line on. */
    public Source withText(String other, int line) {
        return new Source(name, cell, other, line);
    }

    public String name() {
        return name;
    }

    /** 0 for a source that is not a cell. */
    public int cell() {
        return cell;
    }

    public String text() {
        return text;
    }

    public Span span(int start, int end) {
        return new Span(this, start, end);
    }

    /** The line of an offset, from 1. */
    int lineOf(int offset) {
        int found = Arrays.binarySearch(lineStarts(), offset);
        return firstLine + (found >= 0 ? found : -found - 2);
    }

    /** The column of an offset, from 1, in code points. */
    int columnOf(int offset) {
        return text.codePointCount(startOfLine(offset), offset) + 1;
    }

    public int startOfLine(int offset) {
        return text.lastIndexOf('\n', offset - 1) + 1;
    }

    public int endOfLine(int offset) {
        int end = text.indexOf('\n', offset);
        return end < 0 ? text.length() : end;
    }

    private int[] lineStarts() {
        if (lineStarts == null) {
            IntStream.Builder starts = IntStream.builder().add(0);
            for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
                starts.add(at + 1);
            }
            lineStarts = starts.build().toArray();
        }
        return lineStarts;
    }
}
