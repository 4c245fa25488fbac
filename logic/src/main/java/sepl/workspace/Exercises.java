package sepl.workspace;

import java.math.BigInteger;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/** The statements {@code given}, {@code exercise}, {@code hint} and {@code answer}. */
final class Exercises {
    private static final Set<Statements.Word> DEFINITIONS = EnumSet.range(Statements.Word.MODEL, Statements.Word.PROC);

    private final Turn turn;
    private final Cursor in;
    private final Sheet sheet;

    Exercises(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
        this.sheet = turn.session.sheet;
    }

    /** A definition that students get too. */
    Finding given() {
        if (!DEFINITIONS.contains(Statements.at(in.tokens(), in.position()))) {
            throw in.expected("a definition", "write `given pred p(x) = ...`");
        }
        Span statement = Statements.rest(in);
        Definitions definitions = turn.session.definitions;
        Map<String, Entry> before = new HashMap<>(definitions.shelf().entries);
        Finding finding = Statements.run(turn);
        List<Entry> added = definitions.shelf().entries.values().stream()
                .filter(entry -> !before.containsKey(entry.name()) || sheet.gives(entry.name()))
                .toList();
        List<String> names = added.stream().map(Entry::name).toList();
        for (Entry entry : added) {
            for (String used : entry.uses()) {
                if (definitions.has(used) && !names.contains(used)) {
                    throw new Refusal(
                            "`" + entry.name() + "` uses `" + used + "`, which students do not get",
                            statement,
                            "write `given` before that definition too");
                }
            }
        }
        sheet.give(statement, names);
        return finding;
    }

    /** With only a name it shows the question. */
    Finding exercise() {
        if (in.remaining() == 1) {
            return Finding.of().then(sheet.find(in).blocks());
        }
        Span place = in.span();
        Exercise exercise = new ExerciseParser(turn).read();
        if (sheet.file() == null) {
            Marking.tryChecks(exercise, turn);
        } else if (sheet.has(exercise.name())) {
            throw new Refusal("the sheet has an exercise `" + exercise.name() + "` already", place, "rename this one");
        }
        sheet.add(exercise);
        return Finding.of(new Aside(Prose.of("defined exercise ", exercise.name())));
    }

    Finding hint() {
        Exercise exercise = sheet.find(in);
        Span place = in.span();
        BigInteger wanted = in.kind() == TokenKind.NUMBER ? in.number() : BigInteger.ONE;
        turn.end();
        int count = exercise.hints().size();
        if (count == 0) {
            return Finding.of(Block.say("this exercise has no hints"));
        }
        if (wanted.signum() == 0 || wanted.compareTo(BigInteger.valueOf(count)) > 0) {
            throw new Refusal("this exercise has " + Spelling.count(count, "hint"), place, null);
        }
        int number = wanted.intValue();
        Finding hint = Finding.of(Block.say(exercise.hints().get(number - 1)));
        return number == count
                ? hint
                : hint.then(Block.say("`hint ", exercise.name(), " ", number + 1, "` says more."));
    }

    Finding answer() {
        return Marking.of(Reply.read(turn), turn);
    }
}
