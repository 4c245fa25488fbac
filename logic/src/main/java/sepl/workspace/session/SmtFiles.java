package sepl.workspace.session;

import java.util.function.Predicate;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Stacks;
import sepl.sl.prover.Judgements;
import sepl.sl.smtlib.SmtScript;
import sepl.smt.Solver;
import sepl.text.Source;
import sepl.text.Span;
import sepl.workspace.handlers.Failures;
import sepl.workspace.statements.Progress;

/** Answers the {@code check-sat} commands of files in SL-COMP's dialect of SMT-LIB. */
public final class SmtFiles {
    private SmtFiles() {}

    /** Each question has a budget of its own. An error ends the file, since what follows would rest on it. */
    public static void run(Source source, Session session, Predicate<Answer> listener) {
        SmtScript commands = new SmtScript(source);
        for (boolean more = true; more; ) {
            long start = System.nanoTime();
            Budget budget = session.startStatement();
            Progress progress = new Progress(source.span(0, 0));
            try (Solver solver = new Solver(budget)) {
                Span[] place = {null};
                Finding finding = Failures.guard(progress, () -> {
                    SmtScript.Question question = commands.next(budget);
                    place[0] = question == null ? null : question.place();
                    progress.isQuestion = question != null;
                    return question == null ? Finding.of() : answer(question, solver, budget);
                });
                more = finding.verdict() != null
                        && listener.test(new Answer(
                                source.name(),
                                0,
                                place[0] == null ? 1 : place[0].line(),
                                "check-sat",
                                (System.nanoTime() - start) / 1e6,
                                null,
                                finding))
                        && finding.verdict() != Verdict.ERROR
                        && !progress.interrupted;
            } finally {
                session.endStatement();
            }
        }
    }

    private static Finding answer(SmtScript.Question question, Solver solver, Budget budget) {
        String unsupported = question.unsupported();
        if (unsupported != null) {
            return Finding.unknown(unsupported, "use another solver for this file");
        }
        Judgements.Result result = new Judgements(question.fields(), Stacks.TOTAL, solver, budget)
                .entails(question.given(), question.excluded());
        Model model = result.model();
        if (model != null) {
            return Finding.of(Verdict.SAT)
                    .with(
                            Finding.Part.MODEL,
                            () -> new ModelPrinter(question.sorted().apply(model)).whole());
        }
        return result.proof() == null
                ? Finding.unknown(
                        result.tried().reason("model"), result.tried().advice("try another solver", "`--timeout`"))
                : Finding.of(Verdict.UNSAT);
    }
}
