package sepl.kernel.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Deals cells onto slides, by their slide types. If the notebook has none, each passage of text starts a slide. */
final class Deck {
    private static final Set<String> STARTS = Set.of("slide", "subslide");
    private static final Set<String> LEFT_OUT = Set.of("skip", "notes");

    private Deck() {}

    static List<List<Part>> slides(List<Cell> cells) {
        boolean planned = cells.stream().anyMatch(cell -> STARTS.contains(cell.slideType()));
        List<List<Part>> slides = new ArrayList<>();
        boolean afterCode = false;
        for (Cell cell : cells) {
            if (!shows(cell)) {
                continue;
            }
            boolean startsPassage =
                    !cell.isCode() && (afterCode || cell.source().text().startsWith("#"));
            if (slides.isEmpty() || (planned ? STARTS.contains(cell.slideType()) : startsPassage)) {
                slides.add(new ArrayList<>());
            }
            List<Part> slide = slides.get(slides.size() - 1);
            // The code of a prediction is a part of the question, so it comes with the text before it.
            boolean completesQuestion = cell.predicts() && !afterCode;
            if (cell.slideType().equals("fragment") && !slide.isEmpty() && !completesQuestion) {
                slide.add(Part.PAUSE);
            }
            slide.add(cell.source());
            if (cell.predicts()) {
                slide.add(Part.PAUSE);
            }
            for (Part output : cell.outputs()) {
                if (output.kind() != Part.Kind.BLANK) {
                    slide.add(output);
                }
            }
            afterCode = cell.isCode();
        }
        return slides;
    }

    static boolean shows(Cell cell) {
        return !LEFT_OUT.contains(cell.slideType()) && !cell.source().text().isBlank();
    }
}
