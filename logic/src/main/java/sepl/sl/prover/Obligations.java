package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Command.If;
import sepl.sl.syntax.Command.Skip;
import sepl.sl.syntax.Command.While;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Inliner;
import sepl.sl.syntax.Printer;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Truth;

/** Cuts a triple at its assertions and invariants into triples that have none, as Hoare's rules do. */
final class Obligations {
    /** One step of an outline. It has been reached along a path on which the tests had the values that are assumed. */
    record Obligation(Formula pre, List<Command> path, List<Notation> words, Formula post, boolean entersLoop) {
        Obligation then(Command command, Notation shown) {
            return new Obligation(
                    pre, Lists.join(path, List.of(command)), Lists.join(words, List.of(shown)), post, entersLoop);
        }

        Triple triple() {
            return new Triple(pre, command(), post, Set.of());
        }

        Command command() {
            return path.isEmpty() ? new Skip() : Command.sequence(path);
        }

        Prose prose(Printer printer) {
            Prose steps = Prose.join(words.stream().map(Prose::of).toList(), "; ");
            return words.isEmpty()
                    ? Claims.asWritten(pre, post, printer)
                    : Prose.of(printer.command(new Assert(pre)), " ", steps, " ", printer.command(new Assert(post)));
        }
    }

    private final List<Obligation> found = new ArrayList<>();
    private final Printer printer;
    private final Budget budget;

    private Obligations(Printer printer, Budget budget) {
        this.printer = printer;
        this.budget = budget;
    }

    static List<Obligation> of(Triple triple, Printer printer, Budget budget) {
        Obligations all = new Obligations(printer, budget);
        all.close(all.through(triple.command(), from(triple.pre())), triple.post());
        return all.found;
    }

    private static List<Obligation> from(Formula pre) {
        return List.of(new Obligation(pre, List.of(), List.of(), pre, false));
    }

    private void close(List<Obligation> open, Formula post) {
        close(open, post, false);
    }

    private void close(List<Obligation> open, Formula post, boolean entersLoop) {
        open.forEach(each -> found.add(new Obligation(each.pre, each.path, each.words, post, entersLoop)));
    }

    private List<Obligation> through(Command command, List<Obligation> open) {
        budget.check();
        if (command instanceof Assert assertion) {
            close(open, assertion.formula());
            return from(assertion.formula());
        }
        boolean cut = command.anyCommand(budget, part -> !part.assertions().isEmpty());
        if (command instanceof While loop) {
            boolean afterAssertion = cut && open.size() == 1 && open.get(0).path.isEmpty();
            Formula invariant = loop.invariant() == null && afterAssertion ? open.get(0).pre : loop.invariant();
            if (invariant != null) {
                close(open, invariant, true);
                close(through(loop.body(), assuming(loop.test(), true, from(invariant))), invariant);
                return assuming(loop.test(), false, from(invariant));
            }
        } else if (cut && command instanceof If branch) {
            return Lists.join(
                    through(branch.then(), assuming(branch.test(), true, open)),
                    through(branch.otherwise(), assuming(branch.test(), false, open)));
        } else if (cut) {
            List<Obligation> current = open;
            for (Command part : command.parts()) {
                current = through(part, current);
            }
            return current;
        }
        return open.stream()
                .map(each -> each.then(command, printer.command(command).shortened(80)))
                .toList();
    }

    private List<Obligation> assuming(Term test, boolean value, List<Obligation> open) {
        Notation words = new Notation.Builder()
                .keyword("assume")
                .space()
                .add(printer.formula(Formulas.withoutTruthValue((Comparison) Formulas.equal(test, new Truth(value)))))
                .build();
        return open.stream()
                .map(each -> each.then(Inliner.assume(test, value), words))
                .toList();
    }
}
