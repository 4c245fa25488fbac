package sepl.sl.eval;

/** A change that backtracking can take back. */
interface Undoable {
void undo();
}
