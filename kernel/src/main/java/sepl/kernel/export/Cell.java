package sepl.kernel.export;

import java.util.List;

/**
 * A cell of a notebook.
 *
 * @param slideType as Jupyter names it, such as {@code slide} or {@code fragment}; empty if it has none
 * @param predicts whether the reader is to guess its outputs
 * @param neverRun whether it is code for which no outputs were ever stored
 */
record Cell(Part source, List<Part> outputs, String slideType, boolean predicts, boolean neverRun) {
    boolean isCode() {
        return source.kind() == Part.Kind.CODE;
    }
}
