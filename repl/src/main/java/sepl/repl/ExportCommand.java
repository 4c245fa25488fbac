package sepl.repl;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import sepl.kernel.export.Export;
import sepl.text.Refusal;
import sepl.text.TextFiles;

/** The subcommands that make one HTML file of a notebook. */
abstract class ExportCommand implements Callable<Integer> {
    @ParentCommand
    @Nullable
    Main main;

    @Parameters(paramLabel = "NOTEBOOK", description = "An .ipynb file, which is left as it is.")
    @Nullable
    Path notebook;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "Where to write; beside the notebook by default.")
    @Nullable
    Path out;

    @Option(names = "--run", description = "Run the cells, and show what they give in place of the stored outputs.")
    boolean run;

    /** What stands for {@code .ipynb} in the file's usual name. */
    abstract String ending();

    abstract String page(Export export) throws IOException;

    @Override
    public Integer call() throws IOException {
        Path source = requireNonNull(notebook);
        Device device = requireNonNull(main).device();
        String name = String.valueOf(source.getFileName()).replaceFirst("(?i)\\.ipynb$", "");
        Path target = out == null ? source.resolveSibling(name + ending()) : out;
        if (Files.exists(source) && Files.exists(target) && Files.isSameFile(source, target)) {
            throw new IOException("--out names the notebook itself; give another file, such as " + name + ending());
        }
        Consumer<String> warn = warning -> device.err().println("warning: " + warning);
        Export export = run ? Export.run(source, main.timeout(), warn) : Export.stored(source, warn);
        try {
            TextFiles.write(target, page(export));
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
        device.out().println("wrote " + target);
        return Main.OK;
    }

    @Command(name = "slides", description = "Make slides of a notebook, as one HTML file that needs no network.")
    static final class Slides extends ExportCommand {
        @Override
        String ending() {
            return ".slides.html";
        }

        @Override
        String page(Export export) throws IOException {
            return export.slides();
        }
    }

    @Command(name = "handout", description = "Make a handout of a notebook, to print, with room for the answers.")
    static final class Handout extends ExportCommand {
        @Option(names = "--answers", description = "Print the answer to each prediction, after the room for it.")
        boolean answers;

        @Override
        String ending() {
            return ".handout.html";
        }

        @Override
        String page(Export export) throws IOException {
            return export.handout(answers);
        }
    }
}
