package sepl.sl.eval.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.goals.Assignment;
import sepl.sl.eval.goals.CellGoal;
import sepl.sl.eval.goals.CellWand;
import sepl.sl.eval.goals.Conjunction;
import sepl.sl.eval.goals.Disjunction;
import sepl.sl.eval.goals.Empty;
import sepl.sl.eval.goals.Existential;
import sepl.sl.eval.goals.Invocation;
import sepl.sl.eval.goals.Literal;
import sepl.sl.eval.goals.Negation;
import sepl.sl.eval.goals.Planner;
import sepl.sl.eval.goals.Separation;
import sepl.sl.eval.goals.Septraction;
import sepl.sl.eval.goals.Trivial;
import sepl.sl.eval.machine.Compiled;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.passes.FieldReads;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.print.Printer;

/**
 * Turns a formula into goals. Negation is pushed through the Boolean connectives. Each fixpoint, predicate and shared
 * subformula becomes a procedure over the variables that it reads, which is how fixpoints come to bind dynamically.
 */
public final class Compiler implements FormulaVisitor<Goal, Compiler.Context> {
    /** Where a formula stands: under a negation or not, in which procedure, and inside which binders. */
    record Context(
            boolean negated, Procedure procedure, Map<String, Expression> variables, Map<String, Procedure> fixpoints) {
        Context flipped() {
            return new Context(!negated, procedure, variables, fixpoints);
        }

        Context positive() {
            return negated ? flipped() : this;
        }

        Context negative() {
            return positive().flipped();
        }
    }

    /** What the procedure of a shared subformula depends on, besides the subformula. */
    private record Variant(boolean negated, List<Procedure> fixpoints) {}

    private final Fields fields;
    private final Budget budget;
    private final FreeVariables free;
    private final TermCompiler terms = new TermCompiler();
    private final List<Procedure> procedures = new ArrayList<>();
    private final Map<Predicate, Procedure> predicates = new HashMap<>();
    private final IdentityHashMap<Formula, Integer> uses = new IdentityHashMap<>();
    private final IdentityHashMap<Formula, Map<Variant, Procedure>> shared = new IdentityHashMap<>();

    private Compiler(Fields fields, Budget budget) {
        this.fields = fields;
        this.budget = budget;
        this.free = new FreeVariables(budget);
    }

    public static Compiled compile(Formula formula, Fields fields, Budget budget) {
        Compiler compiler = new Compiler(fields, budget);
        Procedure root = compiler.declare(formula, List.copyOf(compiler.free.of(formula)), null, false);
        compiler.defineWhole(root, formula);
        boolean tabled = new RecursionAnalysis(compiler.procedures, budget).run();
        for (Procedure procedure : compiler.procedures) {
            procedure.setBody(new Planner(procedure, budget).plan(procedure.body()));
        }
        return new Compiled(root, compiler.terms.constants(), compiler.terms.hasArithmetic(), tabled);
    }

    private Procedure declare(
            Formula source, List<String> parameters, @Nullable Fixpoint fixpoint, boolean inDefinition) {
        Procedure procedure = new Procedure(procedures.size(), source, parameters, fixpoint, inDefinition);
        procedures.add(procedure);
        return procedure;
    }

    private void defineWhole(Procedure procedure, Formula body) {
        Formulas.uses(body, budget).forEach((node, count) -> uses.merge(node, count, Integer::sum));
        procedure.setBody(goal(body, inside(procedure, false, Map.of())));
    }

    private static Context inside(Procedure procedure, boolean negated, Map<String, Procedure> fixpoints) {
        Map<String, Expression> variables = new HashMap<>();
        Expression.Origin origin = new Expression.Origin(procedure.inDefinition, false, null, null);
        for (int i = 0; i < procedure.parameters.size(); i++) {
            String name = procedure.parameters.get(i);
            variables.put(name, new Expression.Slot(Procedure.FIRST_SLOT + i, name, origin));
        }
        return new Context(negated, procedure, variables, fixpoints);
    }

    private Goal goal(Formula formula, Context context) {
        budget.poll();
        return isShared(formula) ? sharedGoal(formula, context) : formula.accept(this, context);
    }

    private boolean isShared(Formula formula) {
        return uses.getOrDefault(formula, 1) > 1 && !formula.parts().isEmpty();
    }

    private Goal sharedGoal(Formula formula, Context context) {
        List<Procedure> outer = free.recursions(formula).stream()
                .map(name -> fixpoint(name, context))
                .toList();
        Map<Variant, Procedure> variants = shared.computeIfAbsent(formula, f -> new HashMap<>());
        Procedure procedure = variants.get(new Variant(context.negated, outer));
        if (procedure == null) {
            procedure = declare(formula, List.copyOf(reads(formula, context)), null, context.procedure.inDefinition);
            variants.put(new Variant(context.negated, outer), procedure);
            procedure.setBody(formula.accept(this, inside(procedure, context.negated, context.fixpoints)));
        }
        return invoke(formula, procedure, List.of(), context);
    }

    private Set<String> reads(Formula formula, Context context) {
        return free.of(formula, name -> fixpoint(name, context).parameters);
    }

    private static Procedure fixpoint(String name, Context context) {
        return requireNonNull(context.fixpoints.get(name));
    }

    /** The given terms go to the first parameters, and the other parameters get the variables of the same names. */
    private Goal invoke(Formula source, Procedure callee, List<Term> given, Context context) {
        List<Term> arguments = new ArrayList<>(Formulas.variables(callee.parameters));
        Collections.copy(arguments, given);
        context.procedure.callees.add(callee);
        List<Expression> compiled =
                arguments.stream().map(term -> expression(term, context)).toList();
        return new Invocation(source, context.negated, callee, compiled, given.size());
    }

    private Expression expression(Term term, Context context) {
        return terms.compile(term, context.variables);
    }

    /** A formula through which negation cannot be pushed. */
    private static Goal signed(Formula source, Context context, Function<Context, Goal> positive) {
        Goal goal = positive.apply(context.positive());
        return context.negated ? new Negation(source, true, goal) : goal;
    }

    /** Compiles a body with new slots for these variables, which a quantifier binds unless there is a substitute. */
    private static Goal binding(
            List<String> names,
            @Nullable Term substitute,
            Context context,
            Function<List<Expression.Slot>, Goal> body) {
        List<Expression.Slot> slots = new ArrayList<>();
        List<@Nullable Expression> hidden = new ArrayList<>();
        for (String name : names) {
            Expression address =
                    Expression.isRead(name) ? context.variables.get(name.substring(0, name.indexOf('.'))) : null;
            Expression.Origin origin = new Expression.Origin(
                    context.procedure.inDefinition, substitute == null, substitute, (Expression.Slot) address);
            Expression.Slot slot = new Expression.Slot(context.procedure.slots++, name, origin);
            slots.add(slot);
            hidden.add(context.variables.put(name, slot));
        }
        Goal goal = body.apply(slots);
        for (int i = names.size() - 1; i >= 0; i--) {
            Expression outer = hidden.get(i);
            context.variables.compute(names.get(i), (name, inner) -> outer);
        }
        return goal;
    }

    @Override
    public Goal visitConstant(Constant constant, Context context) {
        return new Trivial(constant, context.negated, constant.value() != context.negated);
    }

    @Override
    public Goal visitEmp(Emp emp, Context context) {
        return signed(emp, context, positive -> new Empty(emp));
    }

    @Override
    public Goal visitComparison(Comparison comparison, Context context) {
        if (comparison.readsHeap()) {
            // Each read's variable is named as the read is written, so explanations show the user's own words.
            Printer printer = new Printer(fields, budget);
            Formula spelled = FieldReads.spelledOut(
                    comparison, fields.count(), read -> printer.term(read).toString());
            return signed(comparison, context, positive -> goal(spelled, positive));
        }
        Formula direct = Formulas.withoutTruthValue(comparison);
        if (!(direct instanceof Comparison plain)) {
            return goal(direct, context);
        }
        terms.note(plain.operator());
        return new Literal(
                plain, context.negated, expression(plain.left(), context), expression(plain.right(), context));
    }

    @Override
    public Goal visitHasKind(HasKind test, Context context) {
        return new Literal(test, context.negated, expression(test.term(), context));
    }

    @Override
    public Goal visitPointsTo(PointsTo cell, Context context) {
        return signed(cell, context, positive -> cell(cell, positive));
    }

    private CellGoal cell(PointsTo cell, Context context) {
        @Nullable Expression[] contents = new Expression[cell.fields().size()];
        for (int i = 0; i < contents.length; i++) {
            Term field = cell.fields().get(i);
            contents[i] = field instanceof Wildcard ? null : expression(field, context);
        }
        return new CellGoal(cell, expression(cell.address(), context), contents);
    }

    @Override
    public Goal visitSubstitution(Substitution substitution, Context context) {
        Expression value = expression(substitution.value(), context);
        return signed(
                substitution,
                context,
                positive -> binding(
                        List.of(substitution.variable()),
                        substitution.value(),
                        positive,
                        slots -> new Assignment(
                                substitution, slots.get(0).index(), value, goal(substitution.body(), positive))));
    }

    @Override
    public Goal visitNot(Not not, Context context) {
        return goal(not.body(), context.flipped());
    }

    @Override
    public Goal visitStar(Star star, Context context) {
        return signed(star, context, positive -> new Separation(star, false, goals(star.parts(), positive)));
    }

    private List<Goal> goals(List<Formula> parts, Context context) {
        List<Goal> goals = new ArrayList<>();
        for (Formula part : parts) {
            goals.add(goal(part, context));
        }
        return goals;
    }

    @Override
    public Goal visitAnd(And and, Context context) {
        return junction(and, !context.negated, goals(and.parts(), context), context);
    }

    @Override
    public Goal visitOr(Or or, Context context) {
        return junction(or, context.negated, goals(or.parts(), context), context);
    }

    private static Goal junction(Formula source, boolean conjunction, List<Goal> parts, Context context) {
        return conjunction
                ? new Conjunction(source, context.negated, parts)
                : new Disjunction(source, context.negated, parts);
    }

    @Override
    public Goal visitImplies(Implies implies, Context context) {
        List<Goal> parts = List.of(goal(implies.left(), context.flipped()), goal(implies.right(), context));
        return junction(implies, context.negated, parts, context);
    }

    @Override
    public Goal visitIff(Iff iff, Context context) {
        iff.parts().forEach(side -> uses.merge(side, 1, Integer::sum));
        List<Goal> both = List.of(goal(iff.left(), context.positive()), goal(iff.right(), context));
        List<Goal> neither = List.of(goal(iff.left(), context.negative()), goal(iff.right(), context.flipped()));
        return junction(
                iff,
                false,
                List.of(junction(iff, true, both, context), junction(iff, true, neither, context)),
                context);
    }

    @Override
    public Goal visitWand(Wand wand, Context context) {
        if (!context.negated && wand.left() instanceof PointsTo cell && isGivenInFull(cell)) {
            return new CellWand(wand, cell(cell, context), goal(wand.right(), context));
        }
        boolean oneCell = wand.left() instanceof PointsTo cell && cell.exact();
        Goal refutation = new Septraction(
                wand,
                goal(wand.left(), context.positive()),
                goal(wand.right(), context.negative()),
                oneCell ? null : WandSurvey.of(wand, fields.count(), term -> expression(term, context)),
                oneCell ? null : variables(wand, context));
        return context.negated ? refutation : new Negation(wand, false, refutation);
    }

    private @Nullable Map<String, Expression> variables(Wand wand, Context context) {
        Map<String, Expression> variables = new LinkedHashMap<>();
        free.of(wand).forEach(name -> variables.put(name, expression(new Variable(name), context)));
        return free.recursions(wand).isEmpty() ? variables : null;
    }

    /** Whether the cell is given in full, by terms of which it is plain whether they have values. */
    private static boolean isGivenInFull(PointsTo cell) {
        return cell.exact() && cell.terms().stream().allMatch(Compiler::isPlain);
    }

    /** Whether the kinds of its variables alone tell if the term has a value. */
    private static boolean isPlain(Term term) {
        boolean plain = term.isLiteral()
                || term instanceof Variable
                || term instanceof Term.Minus
                || term instanceof Term.Complement;
        if (term instanceof Binary binary) {
            plain = switch (binary.operator()) {
                case DIVIDE, REMAINDER -> binary.right().isLiteral();
                case OR, AND, EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST, PLUS, MINUS, TIMES -> true;
            };
        }
        return plain && term.operands().stream().allMatch(Compiler::isPlain);
    }

    @Override
    public Goal visitExists(Exists exists, Context context) {
        return signed(exists, context, positive -> witnesses(exists, positive));
    }

    @Override
    public Goal visitForall(Forall forall, Context context) {
        Goal counterexample = witnesses(forall, context.negative());
        return context.negated ? counterexample : new Negation(forall, false, counterexample);
    }

    /** A run of one quantifier, as a search for values that make the body true in this context. */
    private Goal witnesses(Quantifier first, Context context) {
        List<String> names = new ArrayList<>();
        Formula inner = first;
        do {
            names.add(((Quantifier) inner).variable());
            inner = inner.parts().get(0);
        } while (inner.getClass() == first.getClass() && !isShared(inner));
        Formula body = inner;
        return binding(
                names, null, context, slots -> new Existential(first, context.negated, slots, goal(body, context)));
    }

    @Override
    public Goal visitFix(Fix fix, Context context) {
        Set<String> parameters = new LinkedHashSet<>(fix.parameters());
        parameters.addAll(reads(fix, context));
        Procedure procedure = declare(fix, List.copyOf(parameters), fix.fixpoint(), context.procedure.inDefinition);
        Map<String, Procedure> fixpoints = new HashMap<>(context.fixpoints);
        fixpoints.put(fix.name(), procedure);
        procedure.setBody(goal(fix.body(), inside(procedure, false, fixpoints)));
        return signed(fix, context, positive -> invoke(fix, procedure, List.of(), positive));
    }

    @Override
    public Goal visitRecursion(Recursion recursion, Context context) {
        Procedure procedure = fixpoint(recursion.name(), context);
        return signed(recursion, context, positive -> invoke(recursion, procedure, recursion.arguments(), positive));
    }

    @Override
    public Goal visitCall(Call call, Context context) {
        Predicate predicate = call.predicate();
        if (!predicates.containsKey(predicate)) {
            Formula head = new Call(predicate, Formulas.variables(predicate.parameters()));
            Procedure procedure = declare(head, predicate.parameters(), predicate.fixpoint(), true);
            predicates.put(predicate, procedure);
            defineWhole(procedure, predicate.body());
        }
        Procedure callee = requireNonNull(predicates.get(predicate));
        return signed(call, context, positive -> invoke(call, callee, call.arguments(), positive));
    }

    @Override
    public Goal visitNamed(Named named, Context context) {
        return goal(named.body(), context);
    }
}
