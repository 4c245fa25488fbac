package sepl.kernel;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sepl.text.Refusal;
import sepl.text.TextFiles;

/** Opens the notebooks that come with sepl, on a copy that the user may edit. */
public final class Course {
    private static final String ADVICE = """
            there is no JupyterLab or Jupyter Notebook on the path. Install one with
                pipx install jupyterlab              (or: python3 -m pip install jupyterlab)
                sudo apt install jupyter-notebook    (on Debian and Ubuntu)
            and run `sepl notebook` again""";

    private final Installer installer;
    private final Path jar;
    private final Consumer<String> say;

    public Course(Installer installer, Path jar, Consumer<String> say) {
        this.installer = installer;
        this.jar = jar;
        this.say = say;
    }

    /** Runs Jupyter with these further arguments until it ends, and gives its exit status. */
    public int open(Path folder, List<String> arguments) throws IOException, InterruptedException {
        Path server = installer.onPath("jupyter-lab");
        server = server == null ? installer.onPath("jupyter-notebook") : server;
        if (server == null) {
            throw new IOException(ADVICE);
        }
        if (!installer.isInstalled(installer.userData())) {
            say.accept("installed the kernel in " + installer.install(installer.userData()));
        }
        trust(copyTo(folder), server);
        say.accept("your notebooks are in " + folder.toAbsolutePath());
        List<String> command = new ArrayList<>(List.of(server.toString()));
        command.addAll(arguments);
        Process jupyter = new ProcessBuilder(command)
                .directory(folder.toFile())
                .inheritIO()
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            jupyter.destroy();
            jupyter.onExit().join();
        }));
        return jupyter.waitFor();
    }

    /** Copies the notebooks that are not there yet, and gives those. One that is there may hold the user's work. */
    private List<Path> copyTo(Path folder) throws IOException {
        List<Path> copied = new ArrayList<>();
        try (java.nio.file.FileSystem archive = java.nio.file.FileSystems.newFileSystem(jar);
                Stream<Path> files = Files.walk(archive.getPath("notebooks"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = folder.resolve(
                                archive.getPath("notebooks").relativize(file).toString())
                        .toAbsolutePath();
                if (!Files.exists(copy)) {
                    Files.createDirectories(requireNonNull(copy.getParent()));
                    String text = Files.readString(file);
                    TextFiles.write(copy, copy.toString().endsWith(".ipynb") ? withoutSpoilers(text) : text);
                    copied.add(copy);
                }
            }
            return copied;
        } catch (IOException e) {
            throw new IOException("cannot copy the notebooks to " + folder + ": " + TextFiles.describe(e), e);
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
    }

    /** A cell that is tagged {@code predict} loses its stored output, since the student is to guess it first. */
    private static String withoutSpoilers(String notebook) {
        JsonObject json = JsonParser.parseString(notebook).getAsJsonObject();
        for (JsonElement each : json.getAsJsonArray("cells")) {
            JsonObject cell = each.getAsJsonObject();
            JsonArray tags = cell.getAsJsonObject("metadata").getAsJsonArray("tags");
            if (tags != null && tags.contains(new JsonPrimitive("predict"))) {
                cell.add("outputs", new JsonArray());
                cell.add("execution_count", JsonNull.INSTANCE);
            }
        }
        return json + "\n";
    }

    /** Jupyter shows stored pictures and steppers only in a notebook that is signed. These are sepl's own. */
    private void trust(List<Path> copied, Path server) throws IOException, InterruptedException {
        List<String> notebooks = copied.stream()
                .map(Path::toString)
                .filter(name -> name.endsWith(".ipynb"))
                .toList();
        List<String> signer = signer(server);
        if (!signer.isEmpty() && !notebooks.isEmpty()) {
            new ProcessBuilder(
                            Stream.concat(signer.stream(), notebooks.stream()).toList())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor();
        }
    }

    /** Some systems have no {@code jupyter-trust}, but the server's own Python has the code behind it. */
    private List<String> signer(Path server) throws IOException {
        Path tool = installer.onPath("jupyter-trust");
        if (tool != null) {
            return List.of(tool.toString());
        }
        try (InputStream script = Files.newInputStream(server)) {
            Matcher python = Pattern.compile("#! ?(/\\S*python[0-9.]*)\\s")
                    .matcher(new String(script.readNBytes(512), StandardCharsets.UTF_8));
            return python.lookingAt()
                    ? List.of(
                            python.group(1),
                            "-c",
                            "from nbformat.sign import TrustNotebookApp as app; app.launch_instance()")
                    : List.of();
        }
    }
}
