package sepl.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import sepl.budget.Budget;
import sepl.workspace.WarmUp;

/** A kernel as Jupyter starts it. */
public final class KernelProcess {
    private KernelProcess() {}

    /** Serves the connection that the file describes, until Jupyter shuts the kernel down or itself ends. */
    public static void serve(Path connectionFile, String version) throws IOException {
        String description;
        try {
            description = Files.readString(connectionFile);
        } catch (IOException e) {
            throw new IOException("cannot read the connection file " + connectionFile, e);
        }
        Channels channels = Channels.open(description);
        endWithParent(channels);
        channels.serve(new SeplKernel(version, channels));
        WarmUp warmUp = new WarmUp(answer -> Outputs.of(answer, Outputs.NOTEBOOK, Budget.of(Outputs.DRAWING_TIME)));
        try (warmUp) {
            channels.waitUntilClose();
        }
    }

    /**
     * Jupyter gives its process id, and may be a distant ancestor. On Windows it gives a handle instead, which Java cannot
     * use, and there the parent is watched.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // Stopping cannot fail.
    private static void endWithParent(Channels channels) {
        String given = System.getenv("JPY_PARENT_PID");
        if (given == null || !given.matches("[1-9][0-9]{0,17}")) {
            return;
        }
        Optional<ProcessHandle> parent = ProcessHandle.current().parent();
        Optional<ProcessHandle> jupyter = parent;
        while (jupyter.isPresent() && jupyter.get().pid() != Long.parseLong(given)) {
            jupyter = jupyter.get().parent();
        }
        if (System.getProperty("os.name").startsWith("Windows") || jupyter.isEmpty()) {
            jupyter = parent;
        }
        jupyter.ifPresent(process -> process.onExit().thenRun(channels::stop));
    }
}
