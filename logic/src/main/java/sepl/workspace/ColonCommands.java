package sepl.workspace;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Verbatim;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** The statements that are not about logic. Each takes the rest of its line. */
final class ColonCommands {
    static final List<String> NAMES = List.of("help", "defs", "load", "save", "sheet", "set", "reset", "quit");

    private static final Pattern WORD = Pattern.compile("[^\\s\\u00A0]+");
    private static final Pattern QUOTED = Pattern.compile("[\"“](.*?)[\"”]|['‘](.*?)['’](?=\\h*$|\\h+(//|#))");
    private static final Pattern COMMENT = Pattern.compile("[\\s\\u00A0](//|#)");

    private final Turn turn;
    private final Session session;
    private final Span line;
    private final List<Span> words = new ArrayList<>();

    private ColonCommands(Turn turn, Span line) {
        this.turn = turn;
        this.session = turn.session;
        this.line = line;
        Matcher comment = COMMENT.matcher(line.text());
        Matcher word = WORD.matcher(line.text())
                .region(0, comment.find() ? comment.start() : line.text().length());
        while (word.find()) {
            words.add(line.source().span(line.start() + word.start(), line.start() + word.end()));
        }
    }

    static Finding run(Turn turn, Span line) {
        return new ColonCommands(turn, line).run();
    }

    private Finding run() {
        String written = words.get(0).text().substring(1).toLowerCase(Locale.ROOT);
        String name = written.equals("exit") || written.equals("q") ? "quit" : written;
        if (!NAMES.contains(name)) {
            List<String> known = NAMES.stream().map(each -> ":" + each).toList();
            String close = Spelling.didYouMean(":" + name, known);
            throw new Refusal(
                    "there is no command `:" + name + "`",
                    words.get(0),
                    close == null ? "the commands are " + Spelling.list(known, "and") : close);
        }
        turn.begin(name);
        return switch (name) {
            case "help" -> help();
            case "defs" -> definitions();
            case "load" -> load();
            case "save" -> save();
            case "sheet" -> sheet();
            case "set" -> set();
            case "reset" -> reset();
            default -> quit();
        };
    }

    private void takesAtMost(int arguments) {
        if (words.size() > arguments + 1) {
            throw new Refusal("`" + words.get(0).text() + "` does not take this", words.get(arguments + 1), null);
        }
    }

    private Finding help() {
        List<String> topic = words.stream().skip(1).map(Span::text).toList();
        List<Block> blocks = topic.isEmpty() ? Help.overview() : Help.topic(topic);
        if (blocks.isEmpty()) {
            String close = Spelling.didYouMean(words.get(1).text(), Help.topics());
            throw new Refusal(
                    "there is no help on `" + String.join(" ", topic) + "`",
                    words.get(1),
                    close == null ? "`:help` lists the topics" : close);
        }
        return Finding.of().then(blocks);
    }

    private Finding definitions() {
        takesAtMost(0);
        Definitions.Shelf shelf = session.definitions.shelf();
        List<Block> blocks = new ArrayList<>();
        if (!shelf.fields.equals(Fields.PAIR)) {
            blocks.add(new Verbatim(shelf.declaration()));
        }
        shelf.entries.values().forEach(entry -> blocks.addAll(entry.blocks(turn.printer())));
        NamedModel current = session.definitions.currentModel();
        if (current != null) {
            blocks.add(Block.say("the current model is ", current.name()));
        }
        for (Definitions.Shelf other : session.definitions.otherShelves()) {
            blocks.add(
                    Block.say("put aside, for ", Spelling.count(other.fields.count(), "field"), ": ", other.listed()));
        }
        blocks.add(Block.say(
                shelf.entries.isEmpty() ? "you have defined nothing yet; the prelude has:" : "from the prelude:"));
        for (String name : shelf.prelude.names()) {
            if (!shelf.entries.containsKey(name)) {
                blocks.addAll(requireNonNull(shelf.prelude.entry(name)).blocks(turn.printer()));
            }
        }
        return Finding.of().then(blocks);
    }

    /** Does some work on the file that the line names, with or without quotes. Its errors point at that name. */
    private Finding withFile(Function<Path, String> work) {
        if (words.size() == 1) {
            throw new Refusal(
                    "`" + words.get(0).text() + "` needs a file",
                    "write `" + words.get(0).text() + " lists.sepl`");
        }
        Span place = words.get(1).through(words.get(words.size() - 1));
        Matcher quoted = QUOTED.matcher(words.get(1).through(line).text());
        try {
            Path file = turn.script.resolve(quoted.lookingAt() ? unquoted(quoted) : place.text());
            return Finding.of(new Aside(Prose.of(work.apply(file))));
        } catch (Refusal refusal) {
            throw new Refusal(
                    refusal.diagnostic().message(), place, refusal.diagnostic().mend());
        }
    }

    /** Release 0.1.0 kept single quotes in the name of a file that it saved, so such a file is still found. */
    private String unquoted(Matcher quoted) {
        if (quoted.group(1) != null) {
            return quoted.group(1);
        }
        boolean savedWithQuotes = !Files.exists(turn.script.resolve(quoted.group(2)))
                && Files.exists(turn.script.resolve(quoted.group()));
        return savedWithQuotes && !turn.kind.equals("save") ? quoted.group() : quoted.group(2);
    }

    private Finding load() {
        Finding loaded = withFile(file -> "loaded " + file + ": " + turn.script.load(file));
        return turn.script.isStopped() ? Finding.of() : loaded;
    }

    private Finding save() {
        return withFile(file -> {
            Overwriting.workspace(file, SavedWorkspace.text(session, turn.budget));
            return "saved " + file;
        });
    }

    private Finding sheet() {
        if (words.size() > 1 || session.sheet.exercises().isEmpty()) {
            return withFile(file -> {
                        Sheet.read(file, turn).open(turn);
                        return "opened " + file.getFileName();
                    })
                    .then(session.sheet.contents());
        }
        return Finding.of().then(session.sheet.contents());
    }

    private Finding set() {
        takesAtMost(2);
        if (words.size() == 1) {
            return Finding.of(session.settings.table());
        }
        session.settings.set(words.get(1), words.size() > 2 ? words.get(2) : null);
        return Finding.of(
                new Aside(Prose.of(words.get(1).text(), " is now ", words.get(2).text())));
    }

    private Finding reset() {
        takesAtMost(0);
        session.definitions = new Definitions();
        session.sheet = new Sheet();
        session.slideshow = null;
        return Finding.of(new Aside(Prose.of("all definitions are forgotten")));
    }

    private Finding quit() {
        takesAtMost(0);
        session.hasQuit = true;
        return Finding.of();
    }
}
