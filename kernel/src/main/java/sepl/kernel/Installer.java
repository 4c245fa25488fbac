package sepl.kernel;

import static java.util.Objects.requireNonNull;

import com.google.gson.GsonBuilder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.TextFiles;

/** Registers the kernel with Jupyter by writing its files, which needs no Python. */
public final class Installer {
    private static final List<String> JAVA_OPTIONS = List.of(
            "-XX:+UseSerialGC",
            "-Xms24m",
            "-XX:MinHeapFreeRatio=20",
            "-XX:MaxHeapFreeRatio=40",
            "-XX:-ShrinkHeapInSteps",
            "-XX:-UsePerfData");

    /** Each statement has its own thread, and glibc would keep what Z3 has freed in a separate arena for each. */
    private static final Map<String, String> LINUX_ENVIRONMENT =
            new TreeMap<>(Map.of("LC_ALL", "C.UTF-8", "MALLOC_ARENA_MAX", "2"));

    private final Path jar;
    private final Map<String, String> environment;

    /** The jar is copied, so that the kernel keeps working wherever the checkout goes. */
    public Installer(Path jar, Map<String, String> environment) {
        this.jar = jar;
        this.environment = environment;
    }

    private @Nullable String variable(String name) {
        String value = environment.get(name);
        return value == null || value.isEmpty() ? null : value;
    }

    public Path home() {
        return Path.of(Objects.requireNonNullElse(variable("HOME"), System.getProperty("user.home")));
    }

    /** The folder in which Jupyter looks for this user's kernels. */
    public Path userData() {
        String chosen = variable("JUPYTER_DATA_DIR");
        if (chosen != null) {
            return Path.of(chosen);
        }
        String system = System.getProperty("os.name");
        String base = variable(system.startsWith("Windows") ? "APPDATA" : "XDG_DATA_HOME");
        if (system.startsWith("Mac")) {
            return home().resolve("Library/Jupyter");
        }
        return (base == null ? home().resolve(".local/share") : Path.of(base)).resolve("jupyter");
    }

    public static Path dataUnder(Path prefix) {
        return prefix.resolve("share/jupyter");
    }

    /** The prefix of the active Python environment, or else of the {@code jupyter} on the path. */
    public Path systemPrefix() throws IOException {
        for (String name : List.of("VIRTUAL_ENV", "CONDA_PREFIX")) {
            String prefix = variable(name);
            if (prefix != null) {
                return Path.of(prefix);
            }
        }
        Path jupyter = onPath("jupyter");
        if (jupyter == null) {
            throw new IOException("no Python environment is active and there is no jupyter on the path; use --prefix");
        }
        return jupyter.toRealPath().resolve("../..").normalize();
    }

    @Nullable
    Path onPath(String program) {
        return Stream.of(Objects.requireNonNullElse(variable("PATH"), "").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(new File(folder, program), new File(folder, program + ".exe")))
                .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
                .map(File::toPath)
                .findFirst()
                .orElse(null);
    }

    private static Path folder(Path data) {
        return data.toAbsolutePath().normalize().resolve("kernels/sepl");
    }

    /** Whether this very build is installed there, for this Java. */
    boolean isInstalled(Path data) {
        try {
            Path folder = folder(data);
            return Files.mismatch(jar, folder.resolve("sepl.jar")) < 0
                    && Files.readString(folder.resolve("kernel.json")).equals(specification(folder));
        } catch (IOException e) {
            return false;
        }
    }

    /** Gives the kernel's folder. A kernel that is running keeps the jar that it has open. */
    public Path install(Path data) throws IOException {
        Path folder = folder(data);
        try (InputStream logo = requireNonNull(Installer.class.getResourceAsStream("logo.svg"))) {
            Files.createDirectories(folder);
            Path draft = folder.resolve("sepl.jar.part");
            Files.copy(jar, draft, StandardCopyOption.REPLACE_EXISTING);
            Files.move(draft, folder.resolve("sepl.jar"), StandardCopyOption.ATOMIC_MOVE);
            TextFiles.write(folder.resolve("logo-svg.svg"), new String(logo.readAllBytes(), StandardCharsets.UTF_8));
            TextFiles.write(folder.resolve("kernel.json"), specification(folder));
            return folder;
        } catch (IOException e) {
            throw new IOException("cannot install the kernel in " + folder + ": " + TextFiles.describe(e), e);
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
    }

    /** Without {@code interrupt_mode}, Jupyter would interrupt with a signal that ends Java. */
    private String specification(Path folder) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(JAVA_OPTIONS);
        String extra = variable("SEPL_JAVA_OPTS");
        command.addAll(
                extra == null || extra.isBlank()
                        ? List.of()
                        : List.of(extra.strip().split("\\s+")));
        command.addAll(List.of("-jar", folder.resolve("sepl.jar").toString(), "kernel", "{connection_file}"));
        Map<String, Object> specification = new LinkedHashMap<>();
        specification.put("argv", command);
        specification.put("display_name", "sepl");
        specification.put("language", "sepl");
        specification.put("interrupt_mode", "message");
        specification.put("env", System.getProperty("os.name").equals("Linux") ? LINUX_ENVIRONMENT : Map.of());
        return new GsonBuilder()
                        .setPrettyPrinting()
                        .disableHtmlEscaping()
                        .create()
                        .toJson(specification) + "\n";
    }
}
