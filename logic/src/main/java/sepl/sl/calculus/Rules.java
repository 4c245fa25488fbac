package sepl.sl.calculus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;
import sepl.text.Refusal;

/**
 * What the two calculi share: invented names, and a hook that sees each rule applied.
 *
 * <p>The variables that a rule invents are bound by the rule itself and miss every variable that the user wrote, so
 * each application can use the same ones.
 */
abstract class Rules implements CommandVisitor<Formula, Formula> {
    private static final List<String> FIELD_NAMES = List.of("a", "b", "c", "d", "e", "u", "v", "w");
    private static final List<String> FIXPOINT_NAMES = List.of("X", "Y", "Z", "W");

    /** Sees each rule applied, and may put an equivalent formula in the place of its result. */
    interface Hook {
        Hook NONE = new Hook() {};

        /** {@code given} is what the rule built on: the formula beside the command, and the results for its parts. */
        default Formula applied(Command command, List<Formula> given, Formula raw) {
            return raw;
        }

        /** The formula is about to be used in both branches of a conditional. */
        default Formula shared(Formula formula) {
            return formula;
        }

        /**
         * The body of a loop is about to be transformed. The loop's fixpoint reads no variables but these. The result is
         * the parameters that the fixpoint is to have.
         */
        default List<String> entering(String recursion, Supplier<Set<String>> reads) {
            return List.of();
        }
    }

    final int fields;
    final FreshNames names;
    final Hook hook;
    /** The variables that a formula reads, through the fixpoints around it too. */
    final Function<Formula, Set<String>> reads;

    final Budget budget;
    private final List<String> fieldNames = new ArrayList<>();
    private final Map<String, String> primed = new HashMap<>();
    /** What the rule that is at work has been given so far. */
    private List<Formula> given = new ArrayList<>();

    Rules(int fields, FreshNames names, Hook hook, Function<Formula, Set<String>> reads, Budget budget) {
        this.fields = fields;
        this.names = names;
        this.hook = hook;
        this.reads = reads;
        this.budget = budget;
    }

    final Formula of(Command command, Formula formula) {
        budget.poll();
        List<Formula> givenToOuter = given;
        given = new ArrayList<>(List.of(formula));
        Formula result = command.accept(this, formula);
        if (!(command instanceof Sequence || command instanceof Program || command instanceof Assert)) {
            result = hook.applied(command, given, result);
        }
        given = givenToOuter;
        given.add(result);
        return result;
    }

    @Override
    public final Formula visitSkip(Skip skip, Formula formula) {
        return formula;
    }

    @Override
    public final Formula visitProgram(Program program, Formula formula) {
        return of(program.body(), formula);
    }

    @Override
    public final Formula visitAssert(Assert assertion, Formula formula) {
        return formula;
    }

    @Override
    public final Formula visitInvoke(Invoke call, Formula formula) {
        throw new Refusal(
                "wlp and sp have no rule for a call, such as that of `"
                        + call.proc().name() + "`",
                "use `verify {P} C {Q}`, which works with its contract");
    }

    /** A variable for each field of a cell. */
    final List<String> fieldNames() {
        while (fieldNames.size() < fields) {
            fieldNames.add(names.firstOf(FIELD_NAMES));
        }
        return fieldNames;
    }

    /** The variable {@code x'} for another value of {@code x}. */
    final Variable primed(String variable) {
        return new Variable(primed.computeIfAbsent(variable, names::like));
    }

    /** The recursion variable of a loop, whose fixpoint is made from the loop and the formula beside it. */
    final Recursion recursion(While loop, Formula beside) {
        String name = names.firstOf(FIXPOINT_NAMES);
        List<String> parameters = hook.entering(name, () -> readByLoop(loop, beside));
        return new Recursion(name, parameters, Formulas.variables(parameters));
    }

    abstract Set<String> readByLoop(While loop, Formula beside);

    /** {@code E |-> a, b}. */
    final PointsTo oldCell(Term address) {
        return new PointsTo(address, Formulas.variables(fieldNames()), true);
    }

    /** {@code E |-> F, b}. */
    final PointsTo newCell(Mutate mutate) {
        List<Term> contents = new ArrayList<>(Formulas.variables(fieldNames()));
        contents.set(mutate.field(), mutate.value());
        return new PointsTo(mutate.address(), contents, true);
    }

    static Formula isTrue(Term test) {
        return Formulas.equal(test, Truth.TRUE);
    }

    static Formula isFalse(Term test) {
        return Formulas.equal(test, Truth.FALSE);
    }
}
