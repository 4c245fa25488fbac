package sepl.workspace.session;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Entry;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Sheet;
import sepl.workspace.statements.Statement;

/** The statements {@code given}, {@code exercise} and {@code hint}. */
final class ExerciseHandler {
    private final Sheet sheet;
    private final Definitions definitions;

    ExerciseHandler(Sheet sheet, Definitions definitions) {
        this.sheet = sheet;
        this.definitions = definitions;
    }

    /** A definition that students get too. */
    Finding give(Statement.Give statement, StatementRunner runner) {
        Map<String, Entry> before = new HashMap<>(definitions.shelf().entries);
        Finding finding = runner.run(statement.definition());
        List<Entry> added = definitions.shelf().entries.values().stream()
                .filter(entry -> !before.containsKey(entry.name()) || sheet.gives(entry.name()))
                .toList();
        List<String> names = added.stream().map(Entry::name).toList();
        for (Entry entry : added) {
            for (String used : entry.uses()) {
                if (definitions.has(used) && !names.contains(used)) {
                    throw new Refusal(
                            "`" + entry.name() + "` uses `" + used + "`, which students do not get",
                            statement.text(),
                            "write `given` before that definition too");
                }
            }
        }
        sheet.give(statement.text(), names);
        return finding;
    }

    Finding define(Exercise exercise, Span place, Examiner examiner) {
        if (sheet.file == null) {
            examiner.tryChecks(exercise);
        } else if (sheet.has(exercise.name())) {
            throw new Refusal("the sheet has an exercise `" + exercise.name() + "` already", place, "rename this one");
        }
        sheet.add(exercise);
        return Finding.of(new Aside(Prose.of("defined exercise ", exercise.name())));
    }

    static Finding hint(Exercise exercise, BigInteger wanted, Span place) {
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
}
