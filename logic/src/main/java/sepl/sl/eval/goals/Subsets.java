package sepl.sl.eval.goals;

import sepl.sl.eval.machine.HeapWindow;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Task;

/** Hands a part of the window to a goal that cannot find its own cells. */
final class Subsets {
    private Subsets() {}

    /** Tries each subset, smallest first, and leaves the other cells in the window. */
    static boolean each(Machine machine, Task exact) {
        HeapWindow heap = machine.heap;
        int highBefore = heap.high;
        int[] cells = heap.locationsBetween(heap.low, highBefore);
        Task onTaken = () -> onTaken(machine, highBefore, machine.slack, exact);
        return machine.choose(cells.length - machine.reserved + 1, size -> take(machine, cells, 0, size, onTaken));
    }

    private static boolean take(Machine machine, int[] cells, int from, int count, Task then) {
        if (count == 0) {
            return then.run();
        }
        return machine.choose(cells.length - from - count + 1, i -> {
            machine.heap.take(cells[from + i]);
            machine.then(() -> take(machine, cells, from + i + 1, count - 1, then));
            return true;
        });
    }

    /** Runs a step on just the cells taken since the window ended at {@code highBefore}. They stay taken. */
    static boolean onTaken(Machine machine, int highBefore, boolean slackAfter, Task exact) {
        HeapWindow heap = machine.heap;
        int low = heap.low;
        int high = heap.high;
        int reserved = machine.reserved;
        if (heap.size() < reserved) {
            return false;
        }
        machine.then(() -> {
            heap.setWindow(low, high);
            machine.slack = slackAfter;
            machine.reserved = reserved;
            return true;
        });
        heap.setWindow(high, highBefore);
        machine.reserved = 0;
        return exact.run();
    }
}
