package sepl.sl.verify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;

/**
 * {@code {pre} command {post}}, which says {@code pre |- wlp(post, command)}.
 *
 * @param locals variables that have no value at the start, whichever stacks are meant
 */
public record Triple(Formula pre, Command command, Formula post, Set<String> locals) {
    /** That a procedure's body meets its contract. A parameter in the postcondition means its value at entry. */
    public static Triple of(Proc proc, Calculus calculus, Budget budget) {
        Proc.Text text = proc.text();
        FreshNames names = new FreshNames(variables(text.requires(), text.body(), text.ensures(), calculus, budget));
        proc.parameters().forEach(names::avoid);
        String result = proc.result();
        if (result != null) {
            names.avoid(result);
        }
        FreeVariables free = new FreeVariables(budget);
        Formula pre = text.requires();
        Formula post = text.ensures();
        Set<String> locals = new HashSet<>();
        text.body().addVariablesTo(locals, budget);
        for (String parameter : proc.parameters()) {
            locals.remove(parameter);
            if (assigned(text.body(), budget).contains(parameter)
                    && free.of(calculus.raw(post)).contains(parameter)) {
                Term entry = new Variable(names.like(parameter + "0"));
                pre = Formulas.and(Formulas.equal(entry, new Variable(parameter)), pre);
                post = calculus.simplified(new Substitution(post, entry, parameter));
            }
        }
        if (result != null) {
            locals.add(result);
        }
        return new Triple(
                pre,
                text.body(),
                result == null ? post : Formulas.and(Formulas.defined(new Variable(result)), post),
                locals);
    }

    public static Set<String> variables(Formula pre, Command command, Formula post, Calculus calculus, Budget budget) {
        Set<String> names = new LinkedHashSet<>(new FreeVariables(budget).of(calculus.raw(Formulas.and(pre, post))));
        command.forEachCommand(budget, part -> addOwn(part, names, calculus, budget));
        return names;
    }

    private static void addOwn(Command command, Set<String> names, Calculus calculus, Budget budget) {
        command.terms().forEach(term -> term.addVariablesTo(names));
        command.assertions().forEach(formula -> names.addAll(new FreeVariables(budget).of(calculus.raw(formula))));
    }

    /** The variables of the postcondition, of any assertion, and of the commands outside a loop. */
    static Set<String> mentionedBeyond(While loop, Command program, Formula post, Calculus calculus, Budget budget) {
        Set<Command> inside = Collections.newSetFromMap(new IdentityHashMap<>());
        loop.forEachCommand(budget, inside::add);
        Set<String> names = new HashSet<>(new FreeVariables(budget).of(calculus.raw(post)));
        program.forEachCommand(budget, part -> {
            if (!inside.contains(part) || !part.assertions().isEmpty()) {
                addOwn(part, names, calculus, budget);
            }
        });
        return names;
    }

    static Set<String> assigned(Command command, Budget budget) {
        Set<String> names = new LinkedHashSet<>();
        command.forEachCommand(budget, part -> names.addAll(part.assigned()));
        return names;
    }

    /** The variables that it may read before it has set them. Those that it surely sets are added to {@code set}. */
    public static Set<String> readFirst(Command command, Set<String> set) {
        Set<String> read = new HashSet<>();
        command.terms().stream().skip(command.assigned().size()).forEach(term -> term.addVariablesTo(read));
        read.removeAll(set);
        set.addAll(command.assigned());
        command.parts()
                .forEach(part -> read.addAll(readFirst(part, command instanceof Sequence ? set : new HashSet<>(set))));
        return read;
    }

    public boolean hasInvariants(Budget budget) {
        return command.anyCommand(budget, part -> part instanceof While loop && loop.invariant() != null);
    }

    /** The command between its precondition and its postcondition. */
    public Command enclosed() {
        List<Command> steps = new ArrayList<>(List.of(new Assert(pre)));
        steps.addAll(command.steps());
        steps.add(new Assert(post));
        return Command.sequence(steps);
    }
}
