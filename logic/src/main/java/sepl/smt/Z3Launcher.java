package sepl.smt;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Starts a {@link Z3Server} on the Java that runs sepl. */
final class Z3Launcher {
    /** For a quick start and little memory, and so that a crash leaves no file behind. */
    private static final List<String> OPTIONS = List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseSerialGC",
            "-Xms4m",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Xlog:disable",
            "-XX:+SuppressFatalErrorMessage",
            "-XX:-CreateCoredumpOnCrash");

    /** Options that are meant for the parent, such as another collector or a debugger, could keep the child from starting. */
    private static final List<String> PARENTS_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    /** One class from each jar or folder that the child needs. */
    private static final List<String> NEEDED =
            List.of("sepl.smt.Z3Server", "com.microsoft.z3.Z3Exception", "tools.aqua.turnkey.support.TurnKey");

    /**
     * Takes the child out of the terminal's reach. The child ignores Ctrl-C, but during a check Z3 catches it and gives
     * up. Without this program, that answer may come a moment before the parent has seen the same Ctrl-C.
     */
    private static final Path SETSID = Path.of("/usr/bin/setsid");

    private static final int FIRST_JAVA_TO_GUARD_NATIVE_CODE = 24;

    private Z3Launcher() {}

    /** With no cached library, the child unpacks one into the temporary folder. */
    static Z3Process launch(@Nullable Path library) throws IOException {
        String classPath = classPath(library);
        Path scratch = library == null
                ? Files.createTempDirectory("sepl-z3")
                : Files.createDirectory(library.resolve("starting-" + System.nanoTime()));
        List<String> command = new ArrayList<>();
        if (Files.isExecutable(SETSID)) {
            command.add(SETSID.toString());
        }
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(OPTIONS);
        if (Runtime.version().feature() >= FIRST_JAVA_TO_GUARD_NATIVE_CODE) {
            command.add("--enable-native-access=ALL-UNNAMED");
        }
        command.addAll(List.of("-Djava.io.tmpdir=" + scratch, "-cp", classPath, NEEDED.get(0)));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().keySet().removeAll(PARENTS_VARIABLES);
        try {
            return new Z3Process(builder.start(), scratch.toFile());
        } catch (IOException e) {
            NativeLibrary.clear(scratch.toFile());
            throw e;
        }
    }

    /** It asks the classes where they are, since {@code java.class.path} does not tell under a build tool or a container. */
    private static String classPath(@Nullable Path library) throws IOException {
        Set<String> entries = new LinkedHashSet<>();
        if (library != null) {
            entries.add(library.toString());
        }
        for (String name : NEEDED) {
            try {
                CodeSource source = Class.forName(name, false, Z3Launcher.class.getClassLoader())
                        .getProtectionDomain()
                        .getCodeSource();
                if (source == null || source.getLocation() == null) {
                    throw new IOException(name + " is in no file");
                }
                entries.add(Path.of(source.getLocation().toURI()).toString());
            } catch (ClassNotFoundException
                    | URISyntaxException
                    | IllegalArgumentException
                    | FileSystemNotFoundException e) {
                throw new IOException(name + " is in no file", e);
            }
        }
        return String.join(File.pathSeparator, entries);
    }
}
