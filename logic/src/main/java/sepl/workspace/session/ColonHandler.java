package sepl.workspace.session;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Verbatim;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.print.Printer;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.definitions.SavedWorkspace;
import sepl.workspace.editor.Help;
import sepl.workspace.script.Overwriting;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;

/** The statements that are not about logic. */
final class ColonHandler {
    private final Session session;
    private final Script script;
    private final Budget budget;
    private final Progress progress;

    ColonHandler(Session session, Script script, Budget budget, Progress progress) {
        this.session = session;
        this.script = script;
        this.budget = budget;
        this.progress = progress;
    }

    Finding run(Statement.Colon command) {
        return switch (command.word()) {
            case HELP -> help(command.arguments());
            case DEFS -> definitions();
            case LOAD -> load(command);
            case SAVE -> withFile(command, this::save);
            case SHEET -> sheet(command);
            case SET -> set(command.arguments());
            case RESET -> {
                session.reset();
                yield Finding.of(new Aside(Prose.of("all definitions are forgotten")));
            }
            case QUIT -> {
                session.hasQuit = true;
                yield Finding.of();
            }
        };
    }

    private Finding help(List<Span> words) {
        List<String> topic = words.stream().map(Span::text).toList();
        List<Block> blocks = topic.isEmpty() ? Help.overview() : Help.topic(topic);
        if (blocks.isEmpty()) {
            String close = Spelling.didYouMean(words.get(0).text(), Help.topics());
            throw new Refusal(
                    "there is no help on `" + String.join(" ", topic) + "`",
                    words.get(0),
                    close == null ? "`:help` lists the topics" : close);
        }
        return Finding.of().then(blocks);
    }

    private Finding definitions() {
        Printer printer = new Printer(session.definitions.fields(), budget);
        Definitions.Shelf shelf = session.definitions.shelf();
        List<Block> blocks = new ArrayList<>();
        if (!shelf.fields.equals(Fields.PAIR)) {
            blocks.add(new Verbatim(shelf.declaration()));
        }
        shelf.entries.values().forEach(entry -> blocks.addAll(entry.blocks(printer)));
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
                blocks.addAll(requireNonNull(shelf.prelude.entry(name)).blocks(printer));
            }
        }
        return Finding.of().then(blocks);
    }

    /** Does some work on the file that a command names. Its errors point at that name. */
    private static Finding withFile(Statement.Colon command, Function<Path, String> work) {
        try {
            return Finding.of(new Aside(Prose.of(work.apply(requireNonNull(command.file())))));
        } catch (Refusal refusal) {
            throw refusal.at(command.arguments().get(0));
        }
    }

    private Finding load(Statement.Colon command) {
        Finding loaded = withFile(command, file -> "loaded " + file + ": " + script.load(file));
        return script.isStopped() ? Finding.of() : loaded;
    }

    private String save(Path file) {
        Overwriting.workspace(
                file, SavedWorkspace.text(session.settings, session.sheet.file, session.definitions, budget));
        return "saved " + file;
    }

    private Finding sheet(Statement.Colon command) {
        Finding opened = command.file() == null ? Finding.of() : withFile(command, this::openSheet);
        return opened.then(session.sheet.contents());
    }

    private String openSheet(Path file) {
        SheetFiles.open(SheetFiles.read(file, script, budget), session, script, budget, progress);
        return "opened " + file.getFileName();
    }

    private Finding set(List<Span> words) {
        if (words.isEmpty()) {
            return Finding.of(session.settings.table());
        }
        session.settings.set(words.get(0), words.size() > 1 ? words.get(1) : null);
        return Finding.of(
                new Aside(Prose.of(words.get(0).text(), " is now ", words.get(1).text())));
    }
}
