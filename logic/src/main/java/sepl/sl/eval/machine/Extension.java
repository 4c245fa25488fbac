package sepl.sl.eval.machine;

import org.jspecify.annotations.Nullable;

/** The cells that a wand adds to the window for as long as its right side is being asked. */
public final class Extension {
    private Extension() {}

    /** Call before adding any: once the steps scheduled after this call have succeeded, the cells go again. */
    public static void begin(Machine machine) {
        HeapWindow.Addition before = machine.additions;
        int low = machine.heap.low;
        int high = machine.heap.high;
        int reserved = machine.reserved;
        machine.reserved = 0;
        machine.then(() -> {
            while (machine.additions != null && !isSame(machine.additions, before)) {
                machine.heap.remove(machine.additions);
                machine.additions = machine.additions.earlier();
            }
            machine.heap.setWindow(low, high);
            machine.reserved = reserved;
            return true;
        });
    }

    @SuppressWarnings("ReferenceEquality") // It marks a place in a list.
    private static boolean isSame(HeapWindow.Addition addition, HeapWindow.@Nullable Addition other) {
        return addition == other;
    }

    /** The location must have no cell in the window. */
    public static void add(Machine machine, int location, Object[] contents) {
        machine.labelling.beforeAdding(location);
        machine.additions = machine.heap.add(location, contents, machine.additions);
        machine.recorder.added(location, contents);
    }
}
