package sepl.sl.eval;

/** A change that backtracking can take back. */
public interface Undoable {
void undo();
}
