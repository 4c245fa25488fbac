package sepl.sl.calculus;

import static sepl.sl.syntax.ast.Formulas.and;
import static sepl.sl.syntax.ast.Formulas.equal;
import static sepl.sl.syntax.ast.Formulas.exists;
import static sepl.sl.syntax.ast.Formulas.or;
import static sepl.sl.syntax.ast.Formulas.star;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Strongest postconditions (Sims 2007, Fig. 2.4). The result holds of the states that the command can reach from the
 * precondition, starting where each variable that it assigns already has a value.
 */
final class Sp extends Rules {

    Sp(int fields, FreshNames names, Hook hook, Function<Formula, Set<String>> reads, Budget budget) {
        super(fields, names, hook, reads, budget);
    }

    @Override
    public Formula visitAssign(Assign assign, Formula pre) {
        String x = assign.variable();
        return new Exists(primed(x).name(), and(before(pre, x), equal(new Variable(x), before(assign.value(), x))));
    }

    @Override
    public Formula visitLookup(Lookup lookup, Formula pre) {
        String x = lookup.variable();
        Term read = new Read(before(lookup.address(), x), lookup.field());
        return new Exists(primed(x).name(), and(before(pre, x), equal(new Variable(x), read)));
    }

    @Override
    public Formula visitMutate(Mutate mutate, Formula pre) {
        return exists(fieldNames(), star(newCell(mutate), new Wand(oldCell(mutate.address()), pre)));
    }

    @Override
    public Formula visitCons(Cons cons, Formula pre) {
        String x = cons.variable();
        List<Term> contents =
                cons.values().stream().map(value -> before(value, x)).toList();
        return new Exists(primed(x).name(), star(before(pre, x), new PointsTo(new Variable(x), contents, true)));
    }

    @Override
    public Formula visitDispose(Dispose dispose, Formula pre) {
        return exists(fieldNames(), new Not(new Wand(oldCell(dispose.address()), new Not(pre))));
    }

    @Override
    public Formula visitSequence(Sequence sequence, Formula pre) {
        Formula result = pre;
        for (Command command : sequence.parts()) {
            result = of(command, result);
        }
        return result;
    }

    @Override
    public Formula visitIf(If branch, Formula pre) {
        Formula both = hook.shared(pre);
        return or(
                of(branch.then(), and(both, isTrue(branch.test()))),
                of(branch.otherwise(), and(both, isFalse(branch.test()))));
    }

    @Override
    public Formula visitWhile(While loop, Formula pre) {
        Recursion again = recursion(loop, pre);
        Formula reached = or(of(loop.body(), and(again, isTrue(loop.test()))), pre);
        return and(new Fix(Fixpoint.LEAST, again.name(), again.parameters(), reached), isFalse(loop.test()));
    }

    @Override
    Set<String> readByLoop(While loop, Formula pre) {
        Set<String> variables = new LinkedHashSet<>(reads.apply(pre));
        loop.addVariablesTo(variables, budget);
        return variables;
    }

    /** {@code P[x'/x]}. */
    private Formula before(Formula pre, String variable) {
        return new Substitution(pre, primed(variable), variable);
    }

    /** {@code E{x'/x}}. */
    private Term before(Term term, String variable) {
        return term.replace(Map.of(variable, primed(variable)));
    }
}
