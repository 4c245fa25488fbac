package sepl.sl.calculus;

import static sepl.sl.syntax.ast.Formulas.and;
import static sepl.sl.syntax.ast.Formulas.defined;
import static sepl.sl.syntax.ast.Formulas.exists;
import static sepl.sl.syntax.ast.Formulas.or;
import static sepl.sl.syntax.ast.Formulas.star;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import sepl.budget.Budget;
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
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Weakest liberal preconditions (Sims 2007, Fig. 2.3). Exact: the result holds where every run of the command is
 * safe, and ends in the postcondition if it ends.
 */
final class Wlp extends Rules {

    Wlp(int fields, FreshNames names, Hook hook, Function<Formula, Set<String>> reads, Budget budget) {
        super(fields, names, hook, reads, budget);
    }

    @Override
    public Formula visitAssign(Assign assign, Formula post) {
        return new Substitution(post, assign.value(), assign.variable());
    }

    @Override
    public Formula visitLookup(Lookup lookup, Formula post) {
        List<Term> contents = oldCell(lookup.address()).fields();
        return exists(
                fieldNames(),
                and(
                        new Substitution(post, contents.get(lookup.field()), lookup.variable()),
                        new PointsTo(lookup.address(), contents, false)));
    }

    @Override
    public Formula visitMutate(Mutate mutate, Formula post) {
        return and(
                defined(mutate.value()),
                exists(fieldNames(), star(oldCell(mutate.address()), new Wand(newCell(mutate), post))));
    }

    @Override
    public Formula visitCons(Cons cons, Formula post) {
        Variable location = primed(cons.variable());
        List<Formula> parts = new ArrayList<>();
        cons.values().forEach(value -> parts.add(defined(value)));
        parts.add(new Forall(
                location.name(),
                new Wand(
                        new PointsTo(location, cons.values(), true),
                        new Substitution(post, location, cons.variable()))));
        return and(parts);
    }

    @Override
    public Formula visitDispose(Dispose dispose, Formula post) {
        return star(post, exists(fieldNames(), oldCell(dispose.address())));
    }

    @Override
    public Formula visitSequence(Sequence sequence, Formula post) {
        Formula result = post;
        for (int i = sequence.parts().size() - 1; i >= 0; i--) {
            result = of(sequence.parts().get(i), result);
        }
        return result;
    }

    @Override
    public Formula visitIf(If branch, Formula post) {
        Formula both = hook.shared(post);
        return or(
                and(isTrue(branch.test()), of(branch.then(), both)),
                and(isFalse(branch.test()), of(branch.otherwise(), both)));
    }

    @Override
    public Formula visitWhile(While loop, Formula post) {
        Recursion again = recursion(loop, post);
        Formula round = or(and(isTrue(loop.test()), of(loop.body(), again)), and(isFalse(loop.test()), post));
        return new Fix(Fixpoint.GREATEST, again.name(), again.parameters(), round);
    }

    @Override
    Set<String> readByLoop(While loop, Formula post) {
        return reads.apply(new Wlp(fields, names.copy(), Hook.NONE, reads, budget).of(loop, post));
    }
}
