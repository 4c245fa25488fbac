package sepl.sl.eval.machine;

/** A piece of work for the machine. */
public interface Task {
    /** False if this line of search fails. */
    boolean run();
}
