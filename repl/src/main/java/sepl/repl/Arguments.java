package sepl.repl;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;

/** Reads the arguments with picocli, and runs the command that they name. */
final class Arguments {
    private Arguments() {}

    static int run(Main main, String... arguments) {
        Device device = main.device();
        return new CommandLine(main)
                .setExpandAtFiles(false)
                .setAllowOptionsAsOptionParameters(true)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setOut(new PrintWriter(device.out(), true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(device.err(), true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((problem, given) -> {
                    device.complain(problem.getMessage(), "`sepl --help` shows how to call sepl");
                    return Main.WRONG_CALL;
                })
                .setExecutionExceptionHandler((problem, command, parsed) -> main.complain(problem))
                .execute(arguments);
    }
}
