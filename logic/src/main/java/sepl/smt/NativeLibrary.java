package sepl.smt;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Z3's native library unpacked in the user's cache.
 *
 * <p>The bindings read a manifest from the class path, unpack the 35 MB that it lists, and load them, at every start. The
 * cached folder has a manifest of its own, which lists nothing to unpack and names the copies to load. It goes first on
 * the child's class path.
 */
final class NativeLibrary {
    private static final String MANIFEST = "turnkey.xml";
    private static final String PLATFORM = "com/microsoft/z3/" + system() + "/" + processor() + "/";

    private NativeLibrary() {}

    private static String system() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        if (name.startsWith("mac")) {
            return "osx";
        }
        return name.startsWith("windows") ? "windows" : name;
    }

    private static String processor() {
        String name = System.getProperty("os.arch");
        return switch (name) {
            case "x86_64" -> "amd64";
            case "i386" -> "x86";
            default -> name;
        };
    }

    /** Whether the bindings come with a library for this system and processor. */
    static boolean exists() {
        return resource(MANIFEST) != null;
    }

    private static @Nullable URL resource(String name) {
        return NativeLibrary.class.getResource("/" + PLATFORM + name);
    }

    /** The cached folder, which is filled first if need be. Null if there is no place for it. */
    static synchronized @Nullable Path cached() {
        try {
            URL library = resource(system().equals("windows") ? "libz3.dll" : System.mapLibraryName("z3"));
            if (library == null || !(library.openConnection() instanceof JarURLConnection packed)) {
                return null;
            }
            Path folder = cache().resolve(
                            "z3-" + Long.toHexString(packed.getJarEntry().getCrc()));
            if (!Files.exists(folder.resolve(PLATFORM + MANIFEST))) {
                unpack(folder);
            }
            return folder;
        } catch (IOException | InvalidPathException e) {
            return null;
        }
    }

    private static Path cache() throws IOException {
        for (String variable : new String[] {"XDG_CACHE_HOME", "LOCALAPPDATA"}) {
            String folder = System.getenv(variable);
            if (folder != null && Path.of(folder).isAbsolute()) {
                return Path.of(folder, "sepl");
            }
        }
        String variable = System.getenv("HOME");
        Path home = Path.of(variable == null ? System.getProperty("user.home") : variable);
        if (!home.isAbsolute() || !Files.isDirectory(home)) {
            throw new IOException("there is no home folder");
        }
        return home.resolve(".cache").resolve("sepl");
    }

    /** The manifest is written last, so a folder that has one is whole. */
    private static void unpack(Path folder) throws IOException {
        Files.createDirectories(folder.resolve(PLATFORM));
        Properties packed = new Properties();
        try (InputStream in = open(MANIFEST)) {
            packed.loadFromXML(in);
        }
        Properties unpacked = new Properties();
        for (String key : packed.stringPropertyNames()) {
            String name = packed.getProperty(key);
            if (key.startsWith("bundled-libraries.")) {
                try (InputStream in = open(name)) {
                    write(in, folder.resolve(name));
                }
            } else if (key.startsWith("load-commands.")) {
                unpacked.setProperty(key, folder.resolve(name).toString());
            }
        }
        ByteArrayOutputStream manifest = new ByteArrayOutputStream();
        unpacked.storeToXML(manifest, null);
        write(new ByteArrayInputStream(manifest.toByteArray()), folder.resolve(PLATFORM + MANIFEST));
    }

    private static InputStream open(String name) throws IOException {
        URL found = resource(name);
        if (found == null) {
            throw new IOException("there is no " + name);
        }
        return found.openStream();
    }

    /** Atomically, since other processes may be unpacking or loading the same file. */
    private static void write(InputStream content, Path file) throws IOException {
        Path part = Files.createTempFile(file.getParent(), "unpacking", "");
        part.toFile().deleteOnExit();
        try {
            Files.copy(content, part, StandardCopyOption.REPLACE_EXISTING);
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    /** Has a folder that did not load unpacked again the next time. */
    static void distrust(Path folder) {
        folder.resolve(PLATFORM + MANIFEST).toFile().delete();
    }

    /** Deletes a child's own temporary folder. Windows keeps a library that is loaded, until the child has ended. */
    static void clear(File scratch) {
        File[] inside = scratch.listFiles();
        if (inside != null) {
            for (File file : inside) {
                clear(file);
            }
        }
        scratch.delete();
    }
}
