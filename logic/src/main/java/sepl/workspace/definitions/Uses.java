package sepl.workspace.definitions;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Proc;

/**
 * Collects the names that a definition refers to. A built-in counts, since a later definition can take its name. Each
 * visit adds the name that a node has, and says whether to look inside that node.
 */
final class Uses implements FormulaVisitor<Boolean, Set<String>>, CommandVisitor<Boolean, Set<String>> {
    private final Set<String> found = new LinkedHashSet<>();
    private final Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Budget budget;

    private Uses(Budget budget) {
        this.budget = budget;
    }

    static Set<String> of(Definition value, @Nullable Formula formula, Budget budget) {
        Uses uses = new Uses(budget);
        if (formula != null) {
            uses.add(formula);
        } else if (value instanceof Program program) {
            uses.add(program.body());
        } else if (value instanceof Proc proc) {
            uses.add(Formulas.and(proc.text().requires(), proc.text().ensures()));
            uses.add(proc.text().body());
        }
        return uses.found;
    }

    private void add(Formula formula) {
        budget.poll();
        if (formula.accept(this, found) && seen.add(formula)) {
            for (Formula part : formula.parts()) {
                add(part);
            }
            if (formula instanceof Formula.Transform transform) {
                found.add(transform.transformer().word());
                add(transform.command());
            }
        }
    }

    private void add(Command command) {
        budget.poll();
        if (command.accept(this, found)) {
            command.assertions().forEach(this::add);
            command.parts().forEach(this::add);
        }
    }

    @Override
    public Boolean visitNamed(Formula.Named formula, Set<String> names) {
        names.add(formula.name());
        return false;
    }

    @Override
    public Boolean visitCall(Formula.Call formula, Set<String> names) {
        names.add(formula.predicate().name());
        return false;
    }

    @Override
    public Boolean visitHasKind(Formula.HasKind formula, Set<String> names) {
        names.add(formula.kind().test());
        return false;
    }

    @Override
    public Boolean visitConstant(Formula.Constant formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitEmp(Formula.Emp formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitComparison(Formula.Comparison formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitPointsTo(Formula.PointsTo formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitSubstitution(Formula.Substitution formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitNot(Formula.Not formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitStar(Formula.Star formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitAnd(Formula.And formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitOr(Formula.Or formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitImplies(Formula.Implies formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitWand(Formula.Wand formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitIff(Formula.Iff formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitExists(Formula.Exists formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitForall(Formula.Forall formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitFix(Formula.Fix formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitRecursion(Formula.Recursion formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitTransform(Formula.Transform formula, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitProgram(Command.Program command, Set<String> names) {
        names.add(command.name());
        return false;
    }

    @Override
    public Boolean visitInvoke(Command.Invoke command, Set<String> names) {
        names.add(command.proc().name());
        return true;
    }

    @Override
    public Boolean visitSkip(Command.Skip command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitAssign(Command.Assign command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitLookup(Command.Lookup command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitMutate(Command.Mutate command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitCons(Command.Cons command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitDispose(Command.Dispose command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitSequence(Command.Sequence command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitIf(Command.If command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitWhile(Command.While command, Set<String> names) {
        return true;
    }

    @Override
    public Boolean visitAssert(Command.Assert command, Set<String> names) {
        return true;
    }
}
