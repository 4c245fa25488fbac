package sepl.smt;

import com.microsoft.z3.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sepl.text.Refusal;

/** Loads Z3, which unpacks itself into a temporary folder. */
final class NativeLibrary {
    private NativeLibrary() {}

    static Context newContext() {
        try {
            Context context = new Context();
            Unpacked.ensureDeleted();
            return context;
        } catch (LinkageError e) {
            throw new Refusal(
                    "this question needs the Z3 solver, which cannot be loaded on this machine",
                    "Z3 unpacks itself into the temporary folder, which must be writable and allow programs to run");
        }
    }

    /** Z3 deletes its files when Java exits, but not when it is killed. Linux lets them go as soon as they are loaded. */
    private static final class Unpacked {
        private static final Pattern MAPPED = Pattern.compile(" (/.*/turnkey[0-9]+/libz3(java)?\\.so)$");

        static {
            try (Stream<String> lines = Files.lines(Path.of("/proc/self/maps"))) {
                for (Matcher library :
                        lines.map(MAPPED::matcher).filter(Matcher::find).toList()) {
                    Path file = Path.of(library.group(1));
                    Files.deleteIfExists(file);
                    Objects.requireNonNull(file.getParent()).toFile().delete();
                }
            } catch (IOException | UncheckedIOException | java.nio.file.InvalidPathException e) {
                // They are left for the exit.
            }
        }

        static void ensureDeleted() {}
    }
}
