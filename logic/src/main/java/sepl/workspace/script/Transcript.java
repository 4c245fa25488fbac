package sepl.workspace.script;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Lexer;
import sepl.text.Source;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Text that was copied from the prompt or from the manual, with its prompts and its answers. */
public final class Transcript {
    private static final Pattern PROMPT = Pattern.compile("[ \\t]*sepl>(?:[ \\u00A0]+|$)");
    private static final Pattern CONTINUATION = Pattern.compile("[ \\t]*\\.\\.\\.(?:[ \\u00A0]|$)");

    /** The statements whose answer may start with an indented line. */
    private static final Pattern DRAWS = Pattern.compile("(?i)(?:draw|shape)\\b");

    /** What the last line was. */
    private enum Place {
        PLAIN,
        PROMPTED,
        DRAWING,
        ANSWER
    }

    private Transcript() {}

    /** The source without prompts, and with an empty line for each line of an answer. Any other source stays as it is. */
    public static Source statements(Source source) {
        if (!source.text().contains("sepl>")) {
            return source;
        }
        List<String> lines = new ArrayList<>();
        Place place = Place.PLAIN;
        for (String line : source.text().split("\n", -1)) {
            Matcher prompt = PROMPT.matcher(line);
            Matcher continuation = CONTINUATION.matcher(line);
            boolean typing = place == Place.PROMPTED || place == Place.DRAWING;
            if (prompt.lookingAt()) {
                String statement = line.substring(prompt.end());
                lines.add(statement);
                place = DRAWS.matcher(statement).lookingAt() ? Place.DRAWING : Place.PROMPTED;
            } else if (typing && continuation.lookingAt()) {
                lines.add("  " + line.substring(continuation.end()));
            } else if (place == Place.PLAIN || isStatement(line)) {
                lines.add(line);
                place = Place.PLAIN;
            } else if (place == Place.PROMPTED && line.startsWith(" ") && !line.isBlank()) {
                lines.add(line);
            } else {
                lines.add("");
                place = Place.ANSWER;
            }
        }
        return source.withText(String.join("\n", lines), 1);
    }

    /** Whether a line without a prompt is a statement all the same. An answer may print a model, or a claim among words. */
    private static boolean isStatement(String line) {
        if (line.isEmpty() || Lexer.isBlank(line.charAt(0))) {
            return false;
        }
        if (Splitter.startsColonCommand(line, 0)) {
            return true;
        }
        Tokens tokens = Tokens.of(new Source("line", line), Spellings.LEXICON);
        if (StatementWord.at(tokens, 0) != null || BlockSyntax.startsLine(tokens)) {
            return true;
        }
        boolean words = tokens.kind(0) == TokenKind.NAME && tokens.kind(1) == TokenKind.NAME;
        boolean picture = line.contains("---") || line.contains("->|");
        return !words
                && !picture
                && !tokens.is(0, "[")
                && IntStream.range(0, tokens.size())
                        .anyMatch(at -> tokens.is(at, "|=") || tokens.is(at, "|-") || tokens.is(at, "-||-"));
    }
}
