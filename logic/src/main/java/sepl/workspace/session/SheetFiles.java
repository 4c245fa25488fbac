package sepl.workspace.session;

import java.nio.file.Path;
import java.util.function.Predicate;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.workspace.exercises.Sheet;
import sepl.workspace.script.Splitter;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.StatementParser;

/** Reads a sheet from its file, and opens it for a user. */
public final class SheetFiles {
    private SheetFiles() {}

    /** Runs a sheet's file apart from the user's definitions. An error does not quote it, since it holds solutions. */
    public static Sheet read(Path file, Script caller, Budget budget) {
        Session apart = new Session();
        apart.sheet.file = file;
        Predicate<Answer> strict = answer -> {
            budget.check();
            if (answer.failed()) {
                throw new Refusal(
                        "the sheet has an error at line " + answer.line(),
                        "its author can see the error with `sepl run " + file + "`");
            }
            return true;
        };
        budget.interruptibly(
                () -> {
                    new Script(apart, strict, null, caller).load(file);
                    return true;
                },
                apart::interrupt);
        if (apart.sheet.exercises().isEmpty()) {
            throw new Refusal(file + " has no exercises", "to run a file of definitions, write `:load`");
        }
        apart.sheet.fields = apart.definitions.fields();
        return apart.sheet;
    }

    /** Makes it the session's sheet, and defines there what it gives. */
    public static void open(Sheet sheet, Session session, Script script, Budget budget, Progress progress) {
        session.definitions.setFields(sheet.fields);
        for (Span text : sheet.given()) {
            Progress inner = new Progress(text);
            try (StatementRunner runner = new StatementRunner(session, script, budget, inner)) {
                Cursor in = new Cursor(Splitter.tokens(text, budget), budget);
                runner.run(new StatementParser(in, script.scope(session), inner).statement());
            }
            progress.warnings().addAll(inner.warnings());
        }
        session.sheet = sheet;
    }
}
