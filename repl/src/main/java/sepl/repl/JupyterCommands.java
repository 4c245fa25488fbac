package sepl.repl;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import sepl.kernel.Course;
import sepl.kernel.Installer;
import sepl.kernel.KernelProcess;

/** The subcommands that concern Jupyter. */
final class JupyterCommands {
    private JupyterCommands() {}

    private static Path jar() throws URISyntaxException {
        return Path.of(
                Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    /** Where to install. */
    static final class Place {
        @Option(names = "--user", description = "For this user. This is the default.")
        boolean user;

        @Option(names = "--prefix", paramLabel = "FOLDER", description = "Under FOLDER/share/jupyter.")
        @Nullable
        Path prefix;

        @Option(names = "--sys-prefix", description = "In the active Python environment.")
        boolean environment;
    }

    @Command(name = "install-kernel", description = "Register the kernel, named sepl, with Jupyter.")
    static final class Install implements Callable<Integer> {
        @ParentCommand
        @Nullable
        Main main;

        @ArgGroup
        Place place = new Place();

        @Override
        public Integer call() throws IOException, URISyntaxException {
            Installer installer = new Installer(jar(), System.getenv());
            Path prefix = place.environment ? installer.systemPrefix() : place.prefix;
            Path folder = installer.install(prefix == null ? installer.userData() : Installer.dataUnder(prefix));
            requireNonNull(main).device().out().println("installed the kernel in " + folder);
            return Main.OK;
        }
    }

    @Command(name = "notebook", description = "Open the notebooks in Jupyter, on a copy that you may edit.")
    static final class Open implements Callable<Integer> {
        @ParentCommand
        @Nullable
        Main main;

        @Option(
                names = "--folder",
                paramLabel = "FOLDER",
                description = "Where the copy is; ~/sepl-notebooks by default.")
        @Nullable
        Path folder;

        @picocli.CommandLine.Unmatched
        List<String> arguments = new ArrayList<>();

        @Override
        public Integer call() throws IOException, URISyntaxException, InterruptedException {
            Installer installer = new Installer(jar(), System.getenv());
            Course course =
                    new Course(installer, jar(), requireNonNull(main).device().err()::println);
            return course.open(folder == null ? installer.home().resolve("sepl-notebooks") : folder, arguments);
        }
    }

    @Command(name = "kernel", hidden = true, description = "Serve Jupyter, which calls this itself.")
    static final class Serve implements Callable<Integer> {
        @Parameters(paramLabel = "CONNECTION-FILE")
        @Nullable
        Path connection;

        /** Some front ends add arguments of their own. */
        @picocli.CommandLine.Unmatched
        List<String> ignored = new ArrayList<>();

        @Override
        public Integer call() throws IOException {
            KernelProcess.serve(requireNonNull(connection), Main.version());
            return Main.OK;
        }
    }
}
