package sepl.workspace.grading;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sepl.text.Source;

/** Recovers what a student typed from a copy of the terminal, or of {@code jupyter console}. */
final class PastedSession {
    private static final Pattern ESCAPE = Pattern.compile("\\e\\[[0-9;?]*[a-zA-Z]|\\e[=>]");
    private static final Pattern PROMPT = Pattern.compile("(?im)^\\h*+(?:sepl\\h?>|In\\h?\\[[\\d ]*]:)\\h*");
    private static final Pattern SECOND_PROMPT = Pattern.compile("\\h*+(?:\\.\\.\\.:?|…)(?:\\h|$)");

    /** Only these print lines that look like statements. */
    private static final Pattern PRINTS_STATEMENTS = Pattern.compile("(?i)(show|latex|[:%]defs|[:%]help)\\b");

    private static final Pattern ANSWER = Pattern.compile("(?iU)(expect\\h+\\w+:\\h*)?answer\\h+[\\w']+\\h*:");
    private static final Pattern DEFINITION = Pattern.compile(
            "(?iU)(model|formula|pred|copred|program)\\h+[\\w']+\\h*[(=]|proc\\h+[\\w']+\\h*\\(|(fields|use)\\h[\\w', ]+$");

    /** What a line is. */
    private enum Line {
        /** Typed into the file itself, and not at a prompt. */
        WRITTEN,
        PROMPTED,
        PRINTED
    }

    private PastedSession() {}

    /** The same lines, without the prompts, and with those that sepl printed left empty. */
    static Source typed(Source source) {
        String text = ESCAPE.matcher(source.text()).replaceAll("");
        if (!PROMPT.matcher(text).find()) {
            return source;
        }
        StringBuilder typed = new StringBuilder();
        Line last = Line.WRITTEN;
        boolean printsStatements = false;
        for (String line : text.split("\n", -1)) {
            Matcher prompt = PROMPT.matcher(line);
            Matcher second = SECOND_PROMPT.matcher(line);
            if (prompt.lookingAt()) {
                String statement = line.substring(prompt.end());
                typed.append(statement);
                printsStatements = PRINTS_STATEMENTS.matcher(statement).lookingAt();
                last = Line.PROMPTED;
            } else if (last == Line.PROMPTED && second.lookingAt()) {
                typed.append(line.substring(second.end()));
            } else if (last == Line.WRITTEN
                    || ANSWER.matcher(line).lookingAt()
                    || (!printsStatements && DEFINITION.matcher(line).lookingAt())) {
                typed.append(line);
                last = Line.WRITTEN;
            } else {
                last = Line.PRINTED;
            }
            typed.append('\n');
        }
        return new Source(source.name(), source.cell(), typed.toString());
    }
}
