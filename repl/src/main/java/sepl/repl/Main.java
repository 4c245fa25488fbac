package sepl.repl;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.render.JsonRenderer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** The command line. */
@Command(
        name = "sepl",
        subcommands = {
            Grading.class,
            GradingWorker.class,
            ExportCommand.Slides.class,
            ExportCommand.Handout.class,
            JupyterCommands.Install.class,
            JupyterCommands.Open.class,
            JupyterCommands.Serve.class
        },
        description = "Explore heap logics. With no arguments, opens the prompt, or runs what is piped in.",
        footer = "%nExit status: 0; 1 if a statement was refused or an expect failed; 2 for a wrong call, an"
                + " unreadable file, or output that could not be written.")
public final class Main implements Callable<Integer> {
    static final int OK = 0;
    static final int FAILED = 1;
    static final int WRONG_CALL = 2;

    private final Device device;

    @Option(names = "-e", paramLabel = "TEXT", description = "Run these statements. May be given more than once.")
    private List<String> texts = new ArrayList<>();

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print one JSON object for each statement.")
    private boolean json;

    @Option(names = "--ascii", scope = ScopeType.INHERIT, description = "Write formulas in ASCII.")
    private boolean ascii;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            scope = ScopeType.INHERIT,
            converter = Seconds.class,
            description = "The time that each statement may take; 10 by default.")
    private @Nullable Duration timeout;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            description = "Show the version.")
    private boolean version;

    private Main(Device device) {
        this.device = device;
    }

    public static void main(String[] arguments) {
        Device device = Device.ofProcess();
        int status = run(device, arguments);
        System.exit(device.finishOutput() ? status : WRONG_CALL);
    }

    private static int run(Device device, String... arguments) {
        Main main = new Main(device);
        try {
            // Picocli takes longer to start than a small question takes to answer, so the commonest calls go round it.
            if (arguments.length == 0 || (arguments.length == 2 && arguments[0].equals("-e"))) {
                main.texts.addAll(List.of(arguments).subList(Math.min(1, arguments.length), arguments.length));
                return main.call();
            }
            return Arguments.run(main, arguments);
        } catch (IOException | RuntimeException e) {
            return main.complain(e);
        } catch (VirtualMachineError e) {
            device.complain("memory ran out", "allow more with `SEPL_JAVA_OPTS=-Xmx4g`");
            return FAILED;
        }
    }

    int complain(Exception problem) {
        device.complain(
                problem instanceof IOException
                        ? String.valueOf(problem.getMessage())
                        : "sepl has a fault of its own: " + problem.getMessage(),
                null);
        return WRONG_CALL;
    }

    Device device() {
        return device;
    }

    Duration timeout() {
        return Objects.requireNonNullElse(timeout, Workspace.DEFAULT_TIMEOUT);
    }

    static String version() {
        return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unreleased");
    }

    @Override
    public Integer call() throws IOException {
        if (version) {
            device.out().println("sepl " + version());
            return OK;
        }
        Workspace workspace = workspace();
        if (texts.isEmpty() && device.interactive() && !json) {
            return Prompt.run(workspace, style());
        }
        Batch batch = new Batch(workspace, device, style(), json);
        if (texts.isEmpty()) {
            workspace.execute("stdin", device.in(), batch);
        }
        for (String text : texts) {
            if (!workspace.hasQuit()) {
                workspace.execute("input", text, batch);
            }
        }
        return batch.status();
    }

    @Command(name = "run", description = "Run files, each in a workspace of its own.")
    int runFiles(
            @Option(
                            names = "--with",
                            paramLabel = "OPTIONS",
                            defaultValue = "",
                            description = "Options for files of the other logics, such as 'k = 2'.")
                    String options,
            @Parameters(
                            paramLabel = "FILE",
                            arity = "1..*",
                            description = "A .sepl file, a notebook, or - for standard input.")
                    List<Path> files) {
        int status = OK;
        for (Path file : files) {
            if (device.out().checkError()) {
                break;
            }
            Workspace workspace = workspace();
            workspace.setFileOptions(options);
            Batch batch = new Batch(workspace, device, style(), json);
            try {
                if (file.toString().equals("-")) {
                    workspace.execute("stdin", device.in(), batch);
                } else {
                    workspace.execute(file, batch);
                }
                status = Math.max(status, batch.status());
            } catch (IOException e) {
                device.complain(e.getMessage(), null);
                status = WRONG_CALL;
            }
        }
        return status;
    }

    @Command(name = "smt", description = "Print sat, unsat or unknown for each check-sat of SL-COMP files.")
    int smt(
            @Option(names = "--model", description = "Print a model after each sat.") boolean models,
            @Parameters(paramLabel = "FILE", arity = "1..*", description = "A file in SL-COMP's SMT-LIB dialect.")
                    List<Path> files) {
        int[] status = {OK};
        for (Path file : files) {
            try {
                workspace().executeSmt(file, answer -> {
                    status[0] = Math.max(status[0], answer.failed() ? FAILED : OK);
                    printSmt(answer, models);
                    return !device.out().checkError();
                });
            } catch (IOException e) {
                device.complain(e.getMessage(), null);
                status[0] = WRONG_CALL;
            }
        }
        return status[0];
    }

    @Command(name = "completion", description = "Print a script that completes sepl's arguments in bash and zsh.")
    int completion() {
        device.out().print(picocli.AutoComplete.bash("sepl", new CommandLine(new Main(device))));
        device.out().flush();
        return OK;
    }

    private void printSmt(Answer answer, boolean models) {
        Finding finding = answer.finding();
        if (json) {
            device.out().print(JsonRenderer.render(answer) + "\n");
        } else if (answer.failed()) {
            device.err().print(new TextRenderer(style()).render(answer));
        } else {
            String model = models ? finding.part(Finding.Part.MODEL) : null;
            device.out().print(requireNonNull(finding.verdict()).word() + "\n" + (model == null ? "" : model + "\n"));
            device.err().print(finding.reason() == null ? "" : finding.reason() + "\n");
        }
    }

    private Workspace workspace() {
        Workspace workspace = new Workspace();
        workspace.setTimeout(timeout());
        return workspace;
    }

    private TextStyle style() {
        TextStyle style = device.style();
        return new TextStyle(style.unicode() && !ascii, style.colour(), style.width());
    }

    /** Reads {@code --timeout}. */
    static final class Seconds implements CommandLine.ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            if (!text.matches("[0-9]{1,9}(\\.[0-9]{1,3})?") || Double.parseDouble(text) == 0) {
                throw new CommandLine.TypeConversionException("give a number of seconds above zero");
            }
            return Duration.ofMillis(Math.round(Double.parseDouble(text) * 1000));
        }
    }
}
