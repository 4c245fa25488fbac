package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sepl.budget.Budget;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.testing.Generator;
import sepl.text.Source;
import sepl.workspace.editor.Help;
import sepl.workspace.script.Splitter;

/** Seeded damage to the project's own examples never gets more than a refusal. */
class FuzzTest {
    private static final List<String> PIECES = List.of(
            "(",
            ")",
            "{",
            "}",
            "[",
            "]",
            ",",
            ";",
            ".",
            "*",
            "-*",
            "|->",
            "_",
            "!",
            "=",
            ":=",
            "/",
            "mu X.",
            "X",
            "exists x.",
            "nil",
            "0",
            "-1",
            "'a",
            "\"",
            "\n",
            "\n ",
            "while",
            "done",
            "with",
            "wlp(",
            "|=",
            "let A =",
            "in",
            "x.1",
            "on",
            "as",
            "\uD83D\uDE00");

    private static final Path CHECKOUT = Path.of(System.getProperty("sepl.checkout"));

    @TempDir
    Path folder;

    private static String damaged(String text, long seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        List<String> words = new ArrayList<>(List.of(text.split("(?<=[ (,])|(?=[),;])", -1)));
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(words.size());
            String piece = random.nextBoolean()
                    ? PIECES.get(random.nextInt(PIECES.size()))
                    : words.get(random.nextInt(words.size()));
            words.set(at, List.of("", piece, piece + " " + words.get(at)).get(random.nextInt(3)));
        }
        return String.join("", words);
    }

    private static List<Path> files(String under, String ending) throws IOException {
        try (Stream<Path> files = Files.walk(CHECKOUT.resolve(under))) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .sorted()
                    .toList();
        }
    }

    private static void survives(Conversation sepl, String text, long seed) {
        assertThat(sepl.say(text)).as(text).doesNotContain("fault of its own");
        Editor editor = sepl.workspace.editor();
        editor.isUnfinished(text);
        editor.highlight(text);
        editor.complete(text, new Random(seed).nextInt(text.length() + 1));
    }

    private static Conversation hurried() {
        return new Conversation().given(":set timeout 0.05");
    }

    @Test
    void theExamplesOfTheHelp() {
        List<String> examples = Help.all().stream()
                .map(Help.Topic::example)
                .filter(text -> !text.startsWith(":") && !text.contains(" to \""))
                .toList();
        Generator.seeds(1000)
                .forEach(seed ->
                        survives(hurried(), damaged(examples.get((int) (seed % examples.size())), seed), seed));
    }

    /** Each statement is damaged among the definitions that stand before it. */
    @Test
    void theStatementsOfEveryLogic() throws IOException {
        for (Path file : Stream.concat(
                        files("tests/cases", ".sepl").stream(), files("notebooks/sheets", ".sepl").stream())
                .toList()) {
            Conversation sepl = hurried();
            for (Splitter splitter = new Splitter(new Source("input", Files.readString(file))); splitter.hasNext(); ) {
                String text = splitter.next(Budget.unlimited()).span().text();
                if (!text.startsWith(":")) {
                    Generator.seeds(1).forEach(seed -> survives(sepl, damaged(text, seed + text.hashCode()), seed));
                    sepl.say(text.startsWith("expect") ? "" : text);
                }
            }
        }
    }

    @Test
    void competitionFilesAndNotebooks() throws IOException {
        String notebook = """
                {"nbformat": 4, "metadata": {"kernelspec": {"language": "sepl"}}, "cells": [
                  {"cell_type": "code", "source": ["model m = stack {x: [1]}", " "]}, {"cell_type": "code", "source": "m |= emp"}]}""";
        for (long seed : Generator.seeds(300).toArray()) {
            Workspace workspace = hurried().workspace;
            Workspace.Listener listener = answer -> {
                assertThat(new TextRenderer(TextStyle.PLAIN).render(answer))
                        .as("seed " + seed)
                        .doesNotContain("fault of its own");
                return true;
            };
            List<Path> problems = files("tests/cases", ".smt2");
            String problem = Files.readString(problems.get((int) (seed % problems.size())));
            workspace.executeSmt(Files.writeString(folder.resolve("x.smt2"), damaged(problem, seed)), listener);
            try {
                workspace.execute(Files.writeString(folder.resolve("x.ipynb"), damaged(notebook, seed)), listener);
            } catch (IOException refused) {
                assertThat(refused).hasMessageContaining("notebook");
            }
        }
    }
}
