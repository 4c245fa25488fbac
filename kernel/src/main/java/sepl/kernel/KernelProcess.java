package sepl.kernel;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        SeplKernel kernel = new SeplKernel(version, channels);
        kernel.becomeHandlerForConnection(channels);
        endWithParent(channels);
        channels.connect();
        WarmUp warmUp = new WarmUp(answer -> Outputs.of(answer, Outputs.NOTEBOOK, Budget.of(Outputs.DRAWING_TIME)));
        try (warmUp) {
            channels.waitUntilClose();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Stopping cannot fail.
    private static void endWithParent(Channels channels) {
        String parent = System.getenv("JPY_PARENT_PID");
        if (parent != null && parent.matches("[0-9]{1,18}") && File.separatorChar == '/') {
            ProcessHandle.of(Long.parseLong(parent))
                    .ifPresent(process -> process.onExit().thenRun(channels::stop));
        }
    }
}
