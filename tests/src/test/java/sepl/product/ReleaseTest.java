package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release archive, unpacked away from the checkout. */
@Order(6)
class ReleaseTest {
    @TempDir
    static Path folder;

    private static Path release;

    @BeforeAll
    static void unpack() throws IOException {
        List<Path> archives = Checkout.files("repl/target", ".zip");
        Checkout.require(!archives.isEmpty(), "the release archive");
        Path place = Files.createDirectory(folder.resolve("программы и места"));
        ProcessBuilder unzip =
                new ProcessBuilder(Checkout.tool("unzip"), "-q", archives.get(0).toString());
        assertThat(Checkout.run(unzip.directory(place.toFile()), "").status()).isZero();
        release = place.toFile().listFiles()[0].toPath();
    }

    private static Checkout.Ended sepl(Map<String, String> environment, String... arguments) {
        ProcessBuilder builder = Checkout.sepl(arguments).directory(folder.toFile());
        builder.command().set(0, release.resolve("bin/sepl").toString());
        builder.environment()
                .putAll(Map.of(
                        "XDG_CACHE_HOME",
                        folder.resolve("cache").toString(),
                        "JUPYTER_DATA_DIR",
                        folder.resolve("data").toString()));
        builder.environment().putAll(environment);
        return Checkout.run(builder, "x > 1 |- x > 0");
    }

    /** This Java, and any from 25 on that is installed where Debian keeps them. */
    private static List<String> javas() throws IOException {
        List<String> homes = new ArrayList<>(List.of(System.getProperty("java.home")));
        if (Files.isDirectory(Path.of("/usr/lib/jvm"))) {
            Checkout.files("/usr/lib/jvm", "").stream()
                    .filter(home -> !Files.isSymbolicLink(home)
                            && home.getFileName().toString().matches("[a-z]+-(2[5-9]|[3-9][0-9])-.*"))
                    .forEach(home -> homes.add(home.toString()));
        }
        return homes;
    }

    @Test
    void itAnswersInstallsTheKernelAndRunsTheTourWithNoWarning() throws IOException {
        for (String home : javas()) {
            Map<String, String> java = Map.of("JAVA_HOME", home);
            assertThat(sepl(java)).as(home).isEqualTo(new Checkout.Ended(0, "valid\n", ""));
            assertThat(sepl(java, "install-kernel").err()).isEmpty();
            assertThat(folder.resolve("data/kernels/sepl/kernel.json"))
                    .content()
                    .contains(home);
            Checkout.Ended tour =
                    sepl(java, "run", release.resolve("notebooks/00-tour.ipynb").toString());
            assertThat(tour.err()).isEmpty();
            assertThat(tour.out()).contains("takes the cell");
        }
    }

    @Test
    void whereZ3CannotLoadTheRestStillWorks() {
        Checkout.Ended ended = sepl(
                Map.of("SEPL_JAVA_OPTS", "-Dos.arch=sparc"),
                "-e",
                "x > y && y > 1 |- x > 2\nx > y && y > 1 |- x > 2\nstack {x: [1]} |= list(x)\nls(x, y) * list(y) |- list(x)");
        assertThat(ended.out()).isEqualTo("true\nvalid\n");
        assertThat(ended.err().split("needs the Z3 solver", -1)).hasSize(3);
    }

    @Test
    void itHasAWindowsLauncherCompletionAndALicenceForEachLibrary() throws IOException {
        assertThat(release.resolve("bin/sepl.cmd")).content().contains("sepl.jar\" %*\r\n");
        assertThat(release.resolve("completion/sepl.bash")).content().contains("install-kernel", "--timeout");
        String licences = Files.readString(release.resolve("licences/README.md"));
        try (FileSystem jar = FileSystems.newFileSystem(release.resolve("lib/sepl.jar"));
                Stream<Path> groups = Files.list(jar.getPath("META-INF/maven"))) {
            groups.map(group -> group.getFileName().toString())
                    .filter(group -> !group.equals("sepl"))
                    .forEach(group -> assertThat(licences).contains("`" + group + "`"));
        }
    }
}
