package sepl.repl;

import java.io.FileDescriptor;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.document.Problem;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;

/**
 * The streams of a run, and what they can show.
 *
 * @param interactive whether input and output are both a terminal
 */
record Device(InputStream in, Output out, PrintStream err, boolean interactive, TextStyle style) {
    private static final int TERMINAL_WIDTH = 80;

    /** Files and pipes get UTF-8 whatever the locale. A terminal gets ASCII unless its locale is UTF-8. */
    static Device ofProcess() {
        boolean terminal = isTerminal();
        String colourless = System.getenv("NO_COLOR");
        boolean colour =
                terminal && (colourless == null || colourless.isEmpty()) && !"dumb".equals(System.getenv("TERM"));
        TextStyle style =
                new TextStyle(!terminal || showsUnicode(), colour, terminal ? TERMINAL_WIDTH : TextStyle.PLAIN.width());
        return new Device(System.in, Output.to(FileDescriptor.out), Output.to(FileDescriptor.err), terminal, style);
    }

    /** Whether all output was written. If not it says why, unless the reader left early, as {@code head} does. */
    boolean finishOutput() {
        String failure = out.failure();
        if (failure != null && !failure.contains("pipe")) {
            complain("cannot write to standard output: " + failure, null);
        }
        return failure == null;
    }

    /** Some versions of Java have a console even for a pipe, and those have a method that tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) java.io.Console.class
                                    .getMethod("isTerminal")
                                    .invoke(console));
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    /** The launcher runs Java under a UTF-8 locale, so that arguments arrive whole, and passes on the user's own. */
    private static boolean showsUnicode() {
        String locale = System.getProperty("sepl.locale", System.getProperty("native.encoding", ""));
        return locale.toLowerCase(Locale.ROOT).replace("-", "").contains("utf8");
    }

    void complain(@Nullable String message, @Nullable String mend) {
        err.print(new TextRenderer(style)
                .render(List.of(new Problem(Problem.Severity.ERROR, String.valueOf(message), null, mend))));
        err.flush();
    }
}
