package sepl.workspace.exercises;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.budget.Budget;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Settings;
import sepl.workspace.exercises.Exercise.Check;
import sepl.workspace.exercises.Exercise.Kind;
import sepl.workspace.exercises.Exercise.Test;
import sepl.workspace.script.Logics;
import sepl.workspace.script.Splitter;
import sepl.workspace.script.StatementText;

/** Reads {@code exercise NAME: KIND}, and the clauses on the indented lines below it. */
public final class ExerciseParser {
    private static final List<String> CLAUSES =
            List.of("ask", "hint", "marks", "forbid", "means", "proves", "expect", "else");
    private static final int MOST_MARKS = 1_000;

    private final List<String> question = new ArrayList<>();
    private final List<String> hints = new ArrayList<>();
    private final List<String> forbidden = new ArrayList<>();
    private final List<Check> checks = new ArrayList<>();
    private Kind kind = Kind.CODE;
    private @Nullable Logic logic;
    private int marks = 1;

    public Exercise read(Cursor in, Definitions definitions, Settings settings) {
        Span place = in.span();
        String name = in.name("a name for the exercise");
        in.expect(":", "write `exercise " + name + ": formula`");
        readKind(in);
        if (!in.atEnd() && in.span().line() == place.line()) {
            throw in.expected("the end of the line", "each clause has an indented line of its own");
        }
        Splitter clauses = new Splitter(linesFrom(in));
        while (clauses.hasNext()) {
            StatementText clause = clauses.next(in.budget());
            Tokens tokens = clause.tokens();
            if (tokens == null) {
                throw new Refusal("a colon command cannot stand in an exercise", clause.span(), null);
            }
            readClause(new Cursor(tokens, in.budget()));
        }
        if (question.isEmpty() || checks.isEmpty()) {
            throw new Refusal(
                    "this exercise has no " + (question.isEmpty() ? "question" : "check"),
                    place,
                    question.isEmpty() ? "add a line `ask \"...\"`" : "add a line with `means`, `proves` or `expect`");
        }

        return new Exercise(
                name,
                kind,
                logic,
                String.join(" ", question),
                marks,
                hints,
                forbidden,
                checks,
                definitions.snapshot(List.of()),
                settings);
    }

    private void readKind(Cursor in) {
        List<String> known = new ArrayList<>();
        for (Kind each : EnumSet.complementOf(EnumSet.of(Kind.CODE))) {
            kind = in.atWord(each.spelling) ? each : kind;
            known.add(each.spelling);
        }
        known.addAll(Logics.names());
        logic = Logics.named(in.text());
        if (kind == Kind.CODE && logic == null) {
            throw in.expected("the kind of answer", "write " + Spelling.list(known, "or"));
        }
        in.skip();
    }

    /** The rest of the statement as a source of its own, in which each line keeps its number. */
    private static Source linesFrom(Cursor in) {
        Span rest = in.rest();
        Source whole = rest.source();
        String lines = in.atEnd() ? "" : whole.text().substring(whole.startOfLine(rest.start()), rest.end());
        return new Source(whole.name(), whole.cell(), "\n".repeat(rest.line() - 1) + lines);
    }

    private void readClause(Cursor in) {
        Span place = in.span();
        String word = in.text().toLowerCase(Locale.ROOT);
        if (in.kind() != TokenKind.NAME || !CLAUSES.contains(word)) {
            String close = Spelling.didYouMean(word, CLAUSES);
            throw in.expected("a clause", close == null ? "write " + Spelling.list(CLAUSES, "or") : close);
        }
        in.skip();
        if (in.atEnd()) {
            throw in.expected("something after `" + word + "`", null);
        }
        Span rest = in.rest();
        switch (word) {
            case "ask" -> question.add(sentences(in));
            case "hint" -> hints.add(sentences(in));
            case "marks" -> marks = marks(rest);
            case "forbid" -> forbid(rest, in.budget());
            case "else" -> {
                if (checks.isEmpty()) {
                    throw new Refusal("`else` follows a check", place, "move it below the check that it explains");
                }
                Check last = checks.remove(checks.size() - 1);
                checks.add(new Check(last.test(), last.text(), sentences(in)));
            }
            default -> addCheck(Test.valueOf(word.toUpperCase(Locale.ROOT)), place, rest);
        }
    }

    /** Strings in a row are one text. */
    private static String sentences(Cursor in) {
        List<String> parts = new ArrayList<>();
        while (!in.atEnd()) {
            if (in.kind() != TokenKind.STRING) {
                throw in.expected("a text in double quotes", null);
            }
            parts.add(in.take());
        }
        return String.join(" ", parts);
    }

    private static int marks(Span written) {
        if (!written.text().matches("[0-9]{1,9}") || Integer.parseInt(written.text()) > MOST_MARKS) {
            throw new Refusal("marks are a whole number up to 1,000", written, "write `marks 2`");
        }
        return Integer.parseInt(written.text());
    }

    private void forbid(Span list, Budget budget) {
        Tokens words = Tokens.of(list, logic == null ? Spellings.LEXICON : logic.lexicon(), budget);
        for (int at = 0; at < words.size(); at += 2) {
            forbidden.add(words.text(at));
            if (at + 1 < words.size() && !words.span(at + 1).text().equals(",")) {
                throw new Refusal("expected `,`", words.span(at + 1), "write `forbid wlp, -*`");
            }
        }
    }

    private void addCheck(Test test, Span place, Span text) {
        boolean fits = switch (test) {
            case MEANS -> kind == Kind.FORMULA || kind == Kind.INVARIANT;
            case PROVES -> kind != Kind.MODEL && kind != Kind.CODE;
            case EXPECT -> true;
        };
        if (!fits) {
            throw new Refusal("`" + place.text() + "` cannot check this kind of answer", place, "use `expect`");
        }
        boolean implied = test == Test.MEANS || (test == Test.PROVES && kind == Kind.OUTLINE);
        if (!implied && !Exercise.HOLE.matcher(text.text()).find()) {
            throw new Refusal("this check does not look at the answer", text, "write `answer` where it belongs");
        }
        checks.add(new Check(test, text, ""));
    }
}
