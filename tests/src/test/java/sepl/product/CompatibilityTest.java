package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sepl.document.Answer;
import sepl.document.Verdict;
import sepl.render.JsonRenderer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/**
 * Whatever worked in a release keeps working, and whatever it stored still opens. Each folder of tests/releases is one
 * release, as tests/freeze-release recorded it. Wording is free, and so is what a release refused or could not decide.
 */
class CompatibilityTest {
    private static final String JAR =
            Checkout.ROOT.resolve("repl/target/sepl.jar").toString();
    private static final Set<String> OPEN_VERDICTS = Set.of("unknown", "error");
    private static final Pattern TYPE = Pattern.compile("(class|interface) ([\\w.$]+)");
    private static final Pattern INTERNAL = Pattern.compile("sepl\\.(?!workspace|document|render|budget)");

    @TempDir
    Path scratch;

    private static List<Path> releases() throws IOException {
        return Checkout.files("tests/releases", "");
    }

    private static List<String> lines(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
    }

    /** The answers of a file's own statements, by cell and line. */
    private static Map<String, Answer> run(Path file) {
        Map<String, Answer> answers = new HashMap<>();
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        try {
            workspace.execute(file, answer -> {
                if (answer.file().equals(file.toString())) {
                    answers.put(answer.cell() + " " + answer.line(), answer);
                }
                return true;
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return answers;
    }

    @ParameterizedTest
    @MethodSource("releases")
    void casesLessonsAndSavedWorkspacesKeepTheirVerdicts(Path release) throws IOException {
        Map<Path, List<String>> recorded = new LinkedHashMap<>();
        List<String> rows = new ArrayList<>();
        for (String line : lines(release.resolve("verdicts.txt"))) {
            if (line.startsWith("== ")) {
                rows = new ArrayList<>();
                recorded.put(release.resolve(line.substring(3)), rows);
            } else {
                rows.add(line);
            }
        }
        assertThat(recorded).isNotEmpty();
        assertThat(List.copyOf(recorded.keySet()).parallelStream()
                        .flatMap(file -> changedVerdicts(file, recorded.get(file)).stream())
                        .toList())
                .isEmpty();
    }

    private static List<String> changedVerdicts(Path file, List<String> rows) {
        Map<String, Answer> answers = run(file);
        List<String> changes = new ArrayList<>();
        for (String row : rows) {
            String[] was = row.split(" ", -1);
            if (OPEN_VERDICTS.contains(was[3])) {
                continue;
            }
            Answer answer = answers.get(was[0] + " " + was[1]);
            if (answer == null) {
                changes.add(file + ": `" + row + "` has no answer");
                continue;
            }
            Verdict verdict = answer.finding().verdict();
            boolean kept = was[3].equals("-") ? !answer.failed() : verdict != null && was[3].equals(verdict.word());
            if (!kept || !answer.kind().equals(was[2])) {
                changes.add(file + ": `" + row + "` is of kind " + answer.kind() + " and answers\n"
                        + new TextRenderer(TextStyle.PLAIN).render(answer));
            }
        }
        return changes;
    }

    @ParameterizedTest
    @MethodSource("releases")
    void jsonKeepsItsKeysAndReadsBack(Path release) throws IOException {
        Map<String, Answer> answers = run(release.resolve("own/keys.sepl"));
        for (String line : lines(release.resolve("keys.jsonl"))) {
            JsonObject was = JsonParser.parseString(line).getAsJsonObject();
            JsonObject now = JsonParser.parseString(JsonRenderer.render(answers.get("0 " + was.get("line"))))
                    .getAsJsonObject();
            if (was.has("reason") && !now.has("reason")) {
                continue;
            }
            assertThat(keys("", now)).as(line).containsAll(keys("", was));
            if (was.has("error")) {
                continue;
            }
            for (String key : List.of("kind", "verdict", "passed")) {
                assertThat(!was.has(key) || was.get(key).equals(now.get(key)))
                        .as("%s of %s in %s", key, line, now)
                        .isTrue();
            }
            if (was.has("formula")) {
                assertRuns("expect valid: (%s) -||- (%s)", was.get("formula"), now.get("formula"));
            }
            if (was.has("model")) {
                assertRuns("model was = %s\nmodel now = %s", was.get("model"), now.get("model"));
            }
        }
    }

    private static void assertRuns(String template, JsonElement was, JsonElement now) {
        String text = String.format(template, was.getAsString(), now.getAsString());
        assertThat(new Workspace().execute(":set timeout 60\n" + text)).as(text).noneMatch(Answer::failed);
    }

    /** The path to each value, with the value's type. */
    private static Set<String> keys(String path, JsonElement json) {
        Set<String> keys = new TreeSet<>();
        if (json.isJsonObject()) {
            json.getAsJsonObject().asMap().forEach((key, value) -> keys.addAll(keys(path + "." + key, value)));
        } else if (json.isJsonArray()) {
            json.getAsJsonArray().forEach(item -> keys.addAll(keys(path + "[]", item)));
        } else if (json.getAsJsonPrimitive().isString()) {
            keys.add(path + ": string");
        } else {
            keys.add(path + (json.getAsJsonPrimitive().isNumber() ? ": number" : ": boolean"));
        }
        return keys;
    }

    @ParameterizedTest
    @MethodSource("releases")
    void callsKeepTheirFlagsAndExitStatus(Path release) throws IOException {
        Path copy = scratch.resolve("release");
        try (Stream<Path> files = Files.walk(release)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(release.relativize(file)));
            }
        }
        lines(release.resolve("calls.txt")).parallelStream().forEach(line -> {
            ProcessBuilder shell = new ProcessBuilder("sh", "-c", line.substring(2)).directory(copy.toFile());
            shell.environment().put("PATH", Checkout.ROOT + File.pathSeparator + System.getenv("PATH"));
            Checkout.Ended ended = Checkout.run(shell, "");
            assertThat(ended.status()).as("%s%n%s", line, ended).isEqualTo(line.charAt(0) - '0');
        });
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theJavaApiKeepsItsSignatures(Path release) throws IOException {
        String recorded = Files.readString(release.resolve("api.txt"));
        List<String> arguments = new ArrayList<>(List.of("-protected", "-cp", JAR));
        TYPE.matcher(recorded).results().forEach(type -> arguments.add(type.group(2)));
        assertThat(signatures(tool("javap", arguments))).containsAll(signatures(recorded));
    }

    /** What a listing of javap offers, but for what names an internal type. Each supertype counts alone. */
    private static Set<String> signatures(String listing) {
        Set<String> signatures = new TreeSet<>();
        String owner = "";
        for (String line : listing.lines().toList()) {
            Matcher type = TYPE.matcher(line);
            if (line.startsWith("public") && type.find()) {
                owner = type.group();
                for (String word : line.substring(type.end()).split("[ ,{]+", -1)) {
                    signatures.add(owner + ": " + word);
                }
            } else if (line.startsWith("  ")) {
                signatures.add(owner + ": " + line.strip().replaceAll("\\b(final|abstract|default|synchronized) ", ""));
            }
        }
        signatures.removeIf(signature -> INTERNAL.matcher(signature).find());
        return signatures;
    }

    /** A new abstract method in an offered interface fails here. */
    @ParameterizedTest
    @MethodSource("releases")
    void aClientStillCompilesAndRuns(Path release) throws IOException, ReflectiveOperationException {
        String source = release.resolve("Client.java").toString();
        tool("javac", List.of("-proc:none", "-cp", JAR, "-d", scratch.toString(), source));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {scratch.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Client").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
        }
    }

    private static String tool(String name, List<String> arguments) {
        StringWriter text = new StringWriter();
        PrintWriter writer = new PrintWriter(text, true);
        int status = ToolProvider.findFirst(name).orElseThrow().run(writer, writer, arguments.toArray(String[]::new));
        assertThat(status).as(text.toString()).isZero();
        return text.toString();
    }
}
