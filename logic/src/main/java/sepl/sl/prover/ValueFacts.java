package sepl.sl.prover;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.entail.explain.Valued;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.verify.Triple;

/**
 * Carries an outline for total stacks over to partial ones. Each assertion gains {@code x = x} for the variables that
 * surely have a value there and are read later.
 */
final class ValueFacts {
    private final Judgements judgements;
    private final Triple triple;
    private final Calculus calculus;
    private final Budget budget;

    ValueFacts(Judgements judgements, Triple triple) {
        this.judgements = judgements;
        this.triple = triple;
        this.budget = judgements.budget;
        this.calculus = new Calculus(judgements.fields, budget);
    }

    Command addedTo(Command outline) {
        Set<String> valued = new LinkedHashSet<>();
        for (String name : Triple.variables(triple.pre(), outline, triple.post(), calculus, budget)) {
            if (judgements
                            .briefly(triple.pre(), Formulas.defined(new Variable(name)))
                            .proof()
                    != null) {
                valued.add(name);
            }
        }
        return block(outline, valued, variables(triple.post()));
    }

    /** The variables that the block surely sets or reads are added to {@code valued}. */
    private Command block(Command block, Set<String> valued, Set<String> readAfter) {
        List<Command> steps = block.steps();
        Deque<Set<String>> readLater = new ArrayDeque<>(List.of(readAfter));
        for (int i = steps.size() - 1; i > 0; i--) {
            readLater.push(readFrom(steps.get(i), readLater.element()));
        }
        List<Command> result = new ArrayList<>();
        for (Command step : steps) {
            result.add(step(step, valued, readLater.pop()));
        }
        return Command.sequence(result);
    }

    private Command step(Command step, Set<String> valued, Set<String> readAfter) {
        if (step instanceof Assert assertion) {
            return new Assert(stated(assertion.formula(), valued, readAfter));
        }
        step.terms().forEach(term -> term.addVariablesTo(valued));
        if (step instanceof If branch) {
            Set<String> byThen = new LinkedHashSet<>(valued);
            Command then = block(branch.then(), byThen, readAfter);
            Command otherwise = block(branch.otherwise(), valued, readAfter);
            valued.retainAll(byThen);
            return new If(branch.test(), then, otherwise);
        }
        if (step instanceof While loop && loop.invariant() != null) {
            Set<String> readAtHead = readFrom(loop, readAfter);
            return new While(
                    loop.test(),
                    stated(loop.invariant(), valued, readAtHead),
                    block(loop.body(), new LinkedHashSet<>(valued), readAtHead));
        }
        return step;
    }

    /** The variables whose values before the command are read by it, by its assertions, or after it. */
    private Set<String> readFrom(Command command, Set<String> readAfter) {
        Set<String> set = new HashSet<>();
        Set<String> read = new HashSet<>(Triple.readFirst(command, set));
        command.forEachCommand(budget, part -> part.assertions().forEach(formula -> read.addAll(variables(formula))));
        readAfter.stream().filter(name -> !set.contains(name)).forEach(read::add);
        return read;
    }

    private Formula stated(Formula assertion, Set<String> valued, Set<String> read) {
        List<String> needed = valued.stream().filter(read::contains).toList();
        return Formulas.isFalse(assertion) ? assertion : Valued.stated(assertion, needed, Set.of(), budget);
    }

    private Set<String> variables(Formula formula) {
        return new FreeVariables(budget).of(calculus.raw(formula));
    }
}
