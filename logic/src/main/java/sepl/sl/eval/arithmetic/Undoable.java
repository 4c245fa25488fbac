package sepl.sl.eval.arithmetic;

/** A change that backtracking can take back. */
public interface Undoable {
    void undo();
}
