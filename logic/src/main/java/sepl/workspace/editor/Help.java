package sepl.workspace.editor;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import sepl.document.Block;
import sepl.document.Block.Table;
import sepl.document.Block.Verbatim;
import sepl.document.Prose;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Source;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.script.Logics;

/**
 * The built-in help, read from {@code help.txt} here and beside each logic, and from {@code glossary.txt}. There a topic
 * is a line {@code == names | summary}, then paragraphs; a line that starts with {@code $} is a form of the statement, and
 * one with {@code >} is part of the example.
 */
public final class Help {
    /** A topic. The first name is its own, and the others lead to it too. */
    public record Topic(
            List<String> names, String summary, List<String> forms, List<String> paragraphs, String example) {}

    private Help() {}

    public static List<Topic> all() {
        List<Topic> topics = statements();
        topics.addAll(glossary());
        return topics;
    }

    private static List<Topic> statements() {
        List<Topic> topics = new ArrayList<>(read(Help.class, "help.txt"));
        Logics.ALL.forEach(logic -> topics.addAll(read(logic.getClass(), "help.txt")));
        return topics;
    }

    /** The symbols and ideas of separation logic. */
    private static List<Topic> glossary() {
        return read(Help.class, "glossary.txt");
    }

    private static List<Topic> read(Class<?> beside, String file) {
        try (InputStream in = requireNonNull(beside.getResourceAsStream(file))) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            return Arrays.stream(text.split("(?m)^== "))
                    .skip(1)
                    .map(Help::parse)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Topic parse(String section) {
        List<String> lines = section.lines().toList();
        String[] heading = lines.get(0).split(" \\| ", 2);
        String prose = lines.stream()
                .skip(1)
                .filter(line -> !line.startsWith("$ ") && !line.startsWith("> "))
                .collect(Collectors.joining("\n"));
        return new Topic(
                List.of(heading[0].split(" ")),
                heading[1],
                marked(lines, "$ "),
                Arrays.stream(prose.strip().split("\n\n+"))
                        .map(paragraph -> paragraph.replace('\n', ' '))
                        .toList(),
                String.join("\n", marked(lines, "> ")));
    }

    private static List<String> marked(List<String> lines, String mark) {
        return lines.stream()
                .filter(line -> line.startsWith(mark))
                .map(line -> line.substring(mark.length()))
                .toList();
    }

    public static List<String> topics() {
        return all().stream().flatMap(topic -> topic.names.stream()).toList();
    }

    public static List<Block> overview() {
        List<List<Prose>> rows = statements().stream()
                .map(topic -> List.of(Prose.of(topic.names.get(0)), Prose.of(topic.summary)))
                .toList();
        List<String> ideas =
                glossary().stream().map(topic -> topic.names.get(0)).toList();
        return List.of(
                Block.say(
                        "Type a statement, such as `stack {x: [1, 2]} |= list(x)`. `:help TOPIC` explains one, with an example."),
                new Table(List.of(), rows),
                Block.say(
                        "It also explains a symbol, as in `:help -*`, and these: ", Spelling.list(ideas, "and"), "."));
    }

    /** A symbol in its ASCII spelling, and any other word in lower case and without the mark of a command. */
    private static String usualSpelling(String name) {
        Tokens tokens = Tokens.of(new Source("topic", name), Spellings.LEXICON);
        if (tokens.size() == 1 && tokens.kind(0) == TokenKind.SYMBOL) {
            return tokens.symbol(0);
        }
        return name.toLowerCase(Locale.ROOT).replaceFirst("^[:%]", "");
    }

    /** The topic of a phrase such as "points to" or "the frame rule". Empty if there is none. */
    public static List<Block> topic(List<String> words) {
        List<String> names = new ArrayList<>(List.of(String.join("-", words)));
        names.addAll(words);
        words.forEach(word -> names.add(word.replaceFirst("s$", "")));
        for (String name : names) {
            List<Block> blocks = topic(name);
            if (!blocks.isEmpty()) {
                return blocks;
            }
        }
        return List.of();
    }

    /** Empty if there is no such topic. */
    public static List<Block> topic(String name) {
        String wanted = usualSpelling(name);
        List<Block> blocks = new ArrayList<>();
        all().stream().filter(topic -> topic.names.contains(wanted)).findFirst().ifPresent(topic -> {
            blocks.add(Block.say(topic.names.get(0), ": ", topic.summary));
            blocks.add(new Verbatim(String.join("\n", topic.forms).indent(2)));
            topic.paragraphs.forEach(paragraph -> blocks.add(Block.say(paragraph)));
            blocks.add(Block.say("For example:"));
            blocks.add(new Verbatim(topic.example.indent(2)));
        });
        return blocks;
    }
}
