package sepl.sl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.entail.explain.Claims;
import sepl.sl.heap.Lists;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;

/** Cuts a triple at its assertions and invariants into triples that have none, as Hoare's rules do. */
public final class Obligations implements CommandVisitor<List<Obligations.Obligation>, List<Obligations.Obligation>> {
    private static final int LONGEST_COMMAND = 80;

    /** One step of an outline. It has been reached along a path on which the tests had the values that are assumed. */
    public record Obligation(Formula pre, List<Command> path, List<Notation> words, Formula post, boolean entersLoop) {
        Obligation then(Command command, Notation shown) {
            return new Obligation(
                    pre, Lists.join(path, List.of(command)), Lists.join(words, List.of(shown)), post, entersLoop);
        }

        public Triple triple() {
            return new Triple(pre, command(), post, Set.of());
        }

        public Command command() {
            return path.isEmpty() ? new Skip() : Command.sequence(path);
        }

        public Prose prose(Printer printer) {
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

    public static List<Obligation> of(Triple triple, Printer printer, Budget budget) {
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

    /** The steps that are open after the command. One that has no assertion and no invariant in it is not cut. */
    private List<Obligation> through(Command command, List<Obligation> open) {
        budget.check();
        boolean cut = command.anyCommand(budget, part -> !part.assertions().isEmpty());
        return cut ? command.accept(this, open) : whole(command, open);
    }

    private List<Obligation> whole(Command command, List<Obligation> open) {
        return open.stream()
                .map(each -> each.then(command, printer.command(command).shortened(LONGEST_COMMAND)))
                .toList();
    }

    @Override
    public List<Obligation> visitAssert(Assert assertion, List<Obligation> open) {
        close(open, assertion.formula());
        return from(assertion.formula());
    }

    /** An assertion just before a loop serves as its invariant, if it has none. */
    @Override
    public List<Obligation> visitWhile(While loop, List<Obligation> open) {
        boolean afterAssertion = open.size() == 1 && open.get(0).path.isEmpty();
        Formula invariant = loop.invariant() == null && afterAssertion ? open.get(0).pre : loop.invariant();
        if (invariant == null) {
            return whole(loop, open);
        }
        close(open, invariant, true);
        close(through(loop.body(), assuming(loop.test(), true, from(invariant))), invariant);
        return assuming(loop.test(), false, from(invariant));
    }

    @Override
    public List<Obligation> visitIf(If branch, List<Obligation> open) {
        return Lists.join(
                through(branch.then(), assuming(branch.test(), true, open)),
                through(branch.otherwise(), assuming(branch.test(), false, open)));
    }

    @Override
    public List<Obligation> visitSequence(Sequence sequence, List<Obligation> open) {
        List<Obligation> current = open;
        for (Command part : sequence.parts()) {
            current = through(part, current);
        }
        return current;
    }

    @Override
    public List<Obligation> visitProgram(Program program, List<Obligation> open) {
        return through(program.body(), open);
    }

    @Override
    public List<Obligation> visitSkip(Skip skip, List<Obligation> open) {
        return whole(skip, open);
    }

    @Override
    public List<Obligation> visitAssign(Assign assign, List<Obligation> open) {
        return whole(assign, open);
    }

    @Override
    public List<Obligation> visitLookup(Lookup lookup, List<Obligation> open) {
        return whole(lookup, open);
    }

    @Override
    public List<Obligation> visitMutate(Mutate mutate, List<Obligation> open) {
        return whole(mutate, open);
    }

    @Override
    public List<Obligation> visitCons(Cons cons, List<Obligation> open) {
        return whole(cons, open);
    }

    @Override
    public List<Obligation> visitDispose(Dispose dispose, List<Obligation> open) {
        return whole(dispose, open);
    }

    @Override
    public List<Obligation> visitInvoke(Invoke invoke, List<Obligation> open) {
        return whole(invoke, open);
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
