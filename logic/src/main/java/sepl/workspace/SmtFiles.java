package sepl.workspace;

import sepl.document.Answer;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Stacks;
import sepl.sl.prover.Judgements;
import sepl.sl.smtlib.SmtScript;
import sepl.text.Source;
import sepl.text.Span;

/** Answers the {@code check-sat} commands of files in SL-COMP's dialect of SMT-LIB. */
final class SmtFiles {
    private SmtFiles() {}

    /** Each question has a budget of its own. An error ends the file, since what follows would rest on it. */
    static void run(Source source, Session session, Script script, Workspace.Listener listener) {
        SmtScript commands = new SmtScript(source);
        for (boolean more = true; more; ) {
            long start = System.nanoTime();
            try (Turn turn = new Turn(session, script, source.span(0, 0), session.startStatement())) {
                Span[] place = {null};
                Finding finding = Failures.guard(turn, () -> {
                    SmtScript.Question question = commands.next(turn.budget);
                    place[0] = question == null ? null : question.place();
                    return question == null ? Finding.of() : answer(question, turn);
                });
                more = finding.verdict() != null
                        && listener.answered(new Answer(
                                source.name(),
                                0,
                                place[0] == null ? 1 : place[0].line(),
                                "check-sat",
                                (System.nanoTime() - start) / 1e6,
                                null,
                                finding))
                        && finding.verdict() != Verdict.ERROR
                        && !turn.interrupted;
            } finally {
                session.endStatement();
            }
        }
    }

    private static Finding answer(SmtScript.Question question, Turn turn) {
        turn.isQuestion = true;
        String unsupported = question.unsupported();
        if (unsupported != null) {
            return Finding.unknown(unsupported, "use another solver for this file");
        }
        Judgements.Result result = new Judgements(question.fields(), Stacks.TOTAL, turn.solver, turn.budget)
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
