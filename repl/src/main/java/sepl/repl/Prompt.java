package sepl.repl;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jline.keymap.KeyMap;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import sepl.document.Block.Aside;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.WarmUp;
import sepl.workspace.Workspace;

/** The read-evaluate-print loop. */
final class Prompt {
    private static final int HISTORY_ENTRIES = 2000;

    private final Workspace workspace;
    private final Terminal terminal;
    private final TextStyle style;
    private final LineReader reader;

    private Prompt(Workspace workspace, Terminal terminal, TextStyle style) {
        this.workspace = workspace;
        this.terminal = terminal;
        this.style = style;
        Typing typing = new Typing(workspace.editor(), terminal);
        this.reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .appName("sepl")
                .parser(typing)
                .completer(typing)
                .highlighter(style.colour() ? new Colours(workspace.editor()) : null)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
                .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
                .option(LineReader.Option.AUTO_REMOVE_SLASH, false)
                .option(LineReader.Option.DISABLE_HIGHLIGHTER, !style.colour())
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "  ... ")
                .variable(LineReader.HISTORY_SIZE, HISTORY_ENTRIES)
                .variable(LineReader.BLINK_MATCHING_PAREN, 0)
                .variable(LineReader.ERRORS, 0)
                .variable(LineReader.BELL_STYLE, "none")
                .build();
        Path history = historyFile();
        if (history != null) {
            reader.setVariable(LineReader.HISTORY_FILE, history);
        }
        if (!style.colour()) {
            List.of(
                            "STARTING",
                            "DESCRIPTION",
                            "GROUP",
                            "LIST_STARTING",
                            "LIST_DESCRIPTION",
                            "LIST_GROUP",
                            "LIST_BACKGROUND")
                    .forEach(part -> reader.setVariable("COMPLETION_STYLE_" + part, "default"));
        }
        reader.getWidgets().put("tab", () -> tab(typing));
        reader.getWidgets().put("new-line", this::newLine);
        KeyMap<org.jline.reader.Binding> keys =
                requireNonNull(reader.getKeyMaps().get(LineReader.MAIN));
        keys.bind(new Reference("tab"), "\t");
        keys.bind(new Reference("new-line"), KeyMap.alt('\r'));
    }

    static int run(Workspace workspace, TextStyle style) throws IOException {
        java.util.logging.Logger log = java.util.logging.Logger.getLogger("org.jline");
        log.setLevel(java.util.logging.Level.OFF);
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(true)
                .encoding(StandardCharsets.UTF_8)
                .build()) {
            if (terminal.getWidth() == 0 && !terminal.getType().startsWith(Terminal.TYPE_DUMB)) {
                // A serial line or a container may report no size, and JLine would then show nothing of the input.
                terminal.setSize(new Size(80, 24));
            }
            new Prompt(workspace, terminal, style).loop();
        } finally {
            java.lang.ref.Reference.reachabilityFence(log);
        }
        return Main.OK;
    }

    /** Null if there is no place to keep it. */
    private static @Nullable Path historyFile() {
        String state = System.getenv("XDG_STATE_HOME");
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        try {
            Path folder = state == null || state.isEmpty() ? Path.of(home, ".local", "state") : Path.of(state);
            return Files.createDirectories(folder.resolve("sepl")).resolve("history");
        } catch (IOException | InvalidPathException e) {
            return null;
        }
    }

    /** A tab that indents, or that is part of pasted text, does not complete. */
    private boolean tab(Typing typing) {
        String before = reader.getBuffer().upToCursor();
        if (before.substring(before.lastIndexOf('\n') + 1).isBlank() || typing.isPastedTab()) {
            reader.getBuffer().write("  ");
        } else {
            reader.callWidget(LineReader.COMPLETE_WORD);
        }
        return true;
    }

    private boolean newLine() {
        reader.getBuffer().write("\n  ");
        return true;
    }

    private void loop() {
        terminal.handle(Terminal.Signal.INT, signal -> workspace.interrupt());
        terminal.writer().println("sepl " + Main.version() + ". Type :help for help, and :quit or Ctrl-D to leave.");
        WarmUp warmUp = new WarmUp(new TextRenderer(style)::render);
        try (warmUp) {
            while (!workspace.hasQuit()) {
                try {
                    execute(reader.readLine("sepl> "));
                } catch (UserInterruptException e) {
                    terminal.flush();
                }
            }
        } catch (EndOfFileException | java.io.IOError e) {
            terminal.flush();
        }
    }

    private void execute(String text) {
        try (Stopwatch stopwatch = new Stopwatch(terminal)) {
            workspace.execute("input", text, answer -> {
                int width = terminal.getWidth() > 0 ? terminal.getWidth() - 1 : style.width();
                TextRenderer renderer = new TextRenderer(
                        workspace.style(new TextStyle(style.unicode(), style.colour(), width)),
                        workspace.drawingBudget());
                Finding finding = answer.millis() < Stopwatch.NOTICEABLE_MILLIS
                                || answer.finding().blocks().isEmpty()
                        ? answer.finding()
                        : answer.finding()
                                .then(new Aside(
                                        Prose.of(String.format(Locale.ROOT, "took %.1f s", answer.millis() / 1000))));
                stopwatch.print(renderer.render(finding.blocks()));
                return true;
            });
        } catch (VirtualMachineError e) {
            terminal.writer().println("error: memory ran out while the answer was being shown");
        }
    }
}
