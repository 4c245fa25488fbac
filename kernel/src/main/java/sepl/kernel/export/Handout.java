package sepl.kernel.export;

import java.util.ArrayList;
import java.util.List;

/** Lists cells for paper, with room to write where the reader is to predict or to answer. */
final class Handout {
    private static final int LINES_FOR_A_PREDICTION = 2;
    private static final int LINES_FOR_AN_ANSWER = 3;

    private Handout() {}

    /** With {@code answers}, the answer to each prediction follows its room. */
    static List<Part> parts(List<Cell> cells, boolean answers) {
        List<Part> parts = new ArrayList<>();
        for (Cell cell : cells) {
            if (!shows(cell)) {
                continue;
            }
            parts.add(cell.source());
            if (cell.predicts()) {
                parts.add(Part.room(LINES_FOR_A_PREDICTION));
                if (!answers) {
                    continue;
                }
            }
            for (Part output : cell.outputs()) {
                if (output.kind() == Part.Kind.BLANK) {
                    parts.add(Part.room(Math.max(
                            LINES_FOR_AN_ANSWER, cell.source().text().lines().count())));
                } else {
                    parts.add(output);
                }
            }
        }
        return parts;
    }

    /** A speaker's notes are not for the class. */
    static boolean shows(Cell cell) {
        return !cell.slideType().equals("notes") && !cell.source().text().isBlank();
    }
}
