package sepl.sl.prover;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.heap.Lists;
import sepl.sl.model.Stacks;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.sl.verify.Triple;

/** Makes the proof outline of a valid triple. It offers only one that {@code verify} accepts as it will be printed. */
public final class CheckedOutline {
    private final Judgements judgements;
    private final TripleJudgements verification;
    private final Function<Command, @Nullable Triple> reader;
    private final Calculus calculus;
    private final Printer printer;
    private final Budget budget;

    /** The reader prints an outline and parses that text. It gives null if the text is refused. */
    public CheckedOutline(Judgements judgements, Function<Command, @Nullable Triple> reader) {
        this.judgements = judgements;
        this.verification = new TripleJudgements(judgements);
        this.reader = reader;
        this.budget = judgements.budget;
        this.calculus = new Calculus(judgements.fields, budget);
        this.printer = new Printer(judgements.fields, budget);
    }

    /** From the precondition to the postcondition. Null if no draft passes, and none by wlp either. */
    public @Nullable Command of(Triple triple, List<Supplier<@Nullable Command>> drafts) {
        for (Supplier<@Nullable Command> draft : Lists.join(drafts, List.of(() -> byWlp(triple)))) {
            Command body = draft.get();
            if (body == null) {
                continue;
            }
            Command outline = enclosed(triple, body);
            if (isAccepted(outline)) {
                return outline;
            }
            if (judgements.stacks == Stacks.PARTIAL) {
                outline = enclosed(triple, new ValueFacts(judgements, triple).addedTo(body));
                if (isAccepted(outline)) {
                    return outline;
                }
            }
        }
        return null;
    }

    private boolean isAccepted(Command outline) {
        Triple read = reader.apply(outline);
        return read != null && verification.accepts(read);
    }

    /** The postcondition is not written twice, even in another order. */
    private Command enclosed(Triple triple, Command body) {
        List<Command> steps = body.steps();
        if (steps.size() > 1
                && steps.get(steps.size() - 1) instanceof Assert last
                && unordered(last.formula()).equals(unordered(triple.post()))) {
            steps = steps.subList(0, steps.size() - 1);
        }
        return new Triple(triple.pre(), Command.sequence(steps), triple.post(), Set.of()).enclosed();
    }

    private String unordered(Formula formula) {
        if (formula instanceof Star || formula instanceof And) {
            List<String> parts =
                    formula.parts().stream().map(this::unordered).sorted().toList();
            return formula.getClass() + parts.toString();
        }
        return printer.formula(formula).toString();
    }

    /** Between every two commands, the wlp of those that follow. That of a loop or a call is of no use here. */
    private @Nullable Command byWlp(Triple triple) {
        if (triple.command().anyCommand(budget, part -> part instanceof While || part instanceof Invoke)) {
            return null;
        }
        List<Command> commands = Inliner.copy(triple.command(), budget).steps();
        Deque<Command> steps = new ArrayDeque<>();
        Formula wanted = triple.post();
        for (int i = commands.size() - 1; i > 0; i--) {
            wanted = calculus.simplified(new Transform(Transformer.WLP, wanted, commands.get(i)));
            steps.push(commands.get(i));
            steps.push(new Assert(wanted));
        }
        steps.push(commands.get(0));
        return Command.sequence(List.copyOf(steps));
    }
}
