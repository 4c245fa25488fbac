package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Step;
import sepl.document.Verdict;
import sepl.text.Limits;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Interpreter;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.syntax.Query.Show;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Ask;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Verifier;

/** Answers {@code run} and {@code trace}, for the client. */
final class Runs {
    private final Meaning meaning;
    private final Questions questions;
    private final List<Block> answers = new ArrayList<>();
    private final List<Step> steps = new ArrayList<>();
    private int total;

    Runs(Meaning meaning, Verifier verifier) {
        this.meaning = meaning;
        this.questions = new Questions(meaning, verifier);
    }

    Finding finding(boolean traced) {
        Interpreter interpreter = new Interpreter(meaning, new Heap(), (statement, state) -> {
            if (statement instanceof Ask ask && ask.query() instanceof Show show) {
                answers.addAll(Meaning.at(ask.span(), () -> questions.show(show.term(), state.get())));
            } else if (traced && isShown(statement) && ++total <= Limits.SHOWN) {
                Notation command = Notation.word(
                        Glyph.Role.VARIABLE, statement.span().text().replaceAll("\\s+", " "));
                steps.add(new Step(
                        total,
                        "line " + statement.span().line(),
                        command,
                        null,
                        null,
                        null,
                        List.of(),
                        List.of(Pictures.of(state.get()))));
            }
        });
        Finding finding;
        try {
            Snapshot end = interpreter.run();
            boolean drawn = traced || !answers.isEmpty();
            finding = Finding.of(Verdict.OK)
                    .then(
                            meaning.program().client().isEmpty()
                                    ? List.of(
                                            Block.say(
                                                    "there is nothing to run: the client's statements stand outside the classes"))
                                    : drawn ? List.of() : List.of(Pictures.of(end)));
        } catch (Fault fault) {
            finding = Finding.of(Verdict.FAULT)
                    .then(List.of(
                            new Block.Outline(List.of(Derivation.leaf(fault.what()))),
                            Reports.source(fault.span()),
                            Pictures.of(fault.state())));
        } catch (Undecided undecided) {
            finding = Finding.unknown(String.valueOf(undecided.getMessage()), undecided.advice());
        }
        return finding.then(answers).after(steps.isEmpty() ? List.of() : List.of(new Block.Steps(steps, total)));
    }

    private static boolean isShown(Statement statement) {
        return statement instanceof Store
                || (statement instanceof Assign assign && assign.variable().role() != Var.Role.TEMPORARY)
                || (statement instanceof Invoke call && call.routine().kind() == Routine.Kind.METHOD);
    }
}
