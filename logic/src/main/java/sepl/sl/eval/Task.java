package sepl.sl.eval;

/** A piece of work for the machine. */
public interface Task {
    /** False if this line of search fails. */
    boolean run();
}
