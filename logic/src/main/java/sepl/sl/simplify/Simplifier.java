package sepl.sl.simplify;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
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
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Makes a formula shorter by {@link Rewrite}s. Each method gives a formula that is true of the same states as its
 * argument, among those that meet the facts. The work on one formula is bounded: past that, parts stay as they are.
 */
public final class Simplifier implements FormulaVisitor<Formula, Facts> {
    /** The parts of a larger formula are simplified one by one, and it is sealed. */
    private static final int LARGEST = 800;

    /** Effort is counted in nodes visited. Each step earns some, and what it does not spend is saved up to a limit. */
    private static final int MOST_EFFORT = 80_000;

    private static final int EFFORT_PER_STEP = 1_200;
    private static final int LARGEST_UNFOLDED = 200;

    final int fields;
    final Survey survey;

    final Substituter substituter;
    final AtomRules atoms;

    private final Seals seals;
    private final boolean total;
    private final Budget budget;
    private final Set<Rewrite> rewrites = new LinkedHashSet<>();
    private final IdentityHashMap<Formula, Formula> sealed = new IdentityHashMap<>();
    private final Set<Predicate> folded = new HashSet<>();
    private int effort = MOST_EFFORT;
    private boolean unfolding;

    public Simplifier(int fields, Budget budget) {
        this(fields, false, budget);
    }

    /** With {@code total}, a result is true of the same states only among those in which every variable has a value. */
    public Simplifier(int fields, boolean total, Budget budget) {
        this.total = total;
        this.fields = fields;
        this.budget = budget;
        this.survey = new Survey(budget);
        this.seals = new Seals(budget);
        this.substituter = new Substituter(survey);
        this.atoms = new AtomRules(this::used, budget);
    }

    public Formula simplify(Formula formula) {
        if (Survey.size(formula, LARGEST) <= LARGEST) {
            effort = Math.min(MOST_EFFORT, Math.max(0, effort) + EFFORT_PER_STEP);
            return simplify(formula, alwaysTrueOf(formula));
        }
        Formula result = sealed.get(formula);
        if (result == null) {
            result = Seals.sealed(formula instanceof Fix ? formula : Rebuilder.mapParts(formula, this::simplify));
            sealed.put(formula, result);
        }
        return result;
    }

    /** A result without its {@link Seals}, fit to be shown or passed on. */
    public Formula unsealed(Formula formula) {
        return seals.unsealed(formula);
    }

    /** Says what a fixpoint reads, before a part of its body is simplified by itself. */
    public void declare(String recursion, Set<String> reads) {
        survey.declare(recursion, reads);
    }

    /** The variables that a formula reads, through the declared fixpoints around it too. */
    public Set<String> reads(Formula formula) {
        return survey.allReads(formula);
    }

    /** Whether the formula has no free recursion variable. */
    public boolean isClosed(Formula formula) {
        return survey.isClosed(formula);
    }

    private Facts alwaysTrueOf(Formula formula) {
        Facts facts = new Facts();
        if (total) {
            survey.allReads(formula).forEach(name -> facts.assume(Formulas.defined(new Variable(name))));
        }
        return facts;
    }

    Formula simplify(Formula formula, Facts facts) {
        return spend(1) ? formula.accept(this, facts) : formula;
    }

    /** Simplifies a part of a clause, which the clause could not take apart. */
    Formula part(Formula part, Facts facts) {
        if (part instanceof Substitution postponed) {
            Formula body = part(postponed.body(), facts.without(postponed.variable()));
            return new Substitution(body, atoms.term(postponed.value(), facts), postponed.variable());
        }
        return simplify(part, facts);
    }

    /** False once the effort allowed for this formula is used up. */
    boolean spend(int amount) {
        budget.poll();
        effort -= amount;
        return effort > 0;
    }

    void used(Rewrite rewrite) {
        rewrites.add(rewrite);
    }

    /** The rewrites used since this was last called. */
    public List<Rewrite> takeRewrites() {
        List<Rewrite> taken = List.copyOf(rewrites);
        rewrites.clear();
        return taken;
    }

    private Formula by(Rewrite rewrite, Formula result) {
        used(rewrite);
        return result;
    }

    Formula literal(Formula literal, Facts facts) {
        return literal instanceof Not not ? negated(atoms.atom(not.body(), facts), facts) : atoms.atom(literal, facts);
    }

    /** A reader wants the predicate of a loop by its name. */
    public void keepFolded(Predicate predicate) {
        folded.add(predicate);
    }

    boolean mayUnfold(Call call) {
        return !unfolding && !folded.contains(call.predicate());
    }

    /** A predicate's body for these arguments, simplified without unfolding anything more. */
    Formula unfolded(Call call, Facts facts) {
        boolean outer = unfolding;
        List<Rewrite> before = List.copyOf(rewrites);
        unfolding = true;
        Formula body = simplify(substituter.unfolded(call), facts);
        unfolding = outer;
        rewrites.retainAll(before);
        return body;
    }

    @Override
    public Formula visitConstant(Constant constant, Facts facts) {
        return constant;
    }

    @Override
    public Formula visitEmp(Emp emp, Facts facts) {
        return emp;
    }

    @Override
    public Formula visitComparison(Comparison comparison, Facts facts) {
        if (comparison.readsHeap()) {
            return comparison.terms().stream().anyMatch(facts::isNeverDefined)
                    ? by(Rewrite.CONTRADICTION, Formulas.FALSE)
                    : comparison;
        }
        Formula result = atoms.atom(comparison, facts);
        return result instanceof And || result instanceof Or ? simplify(result, facts) : result;
    }

    @Override
    public Formula visitHasKind(HasKind test, Facts facts) {
        return atoms.atom(test, facts);
    }

    @Override
    public Formula visitPointsTo(PointsTo cell, Facts facts) {
        return Conjunctions.isImpossible(cell, facts)
                ? by(Rewrite.CONTRADICTION, Formulas.FALSE)
                : Rebuilder.mapTerms(cell, term -> atoms.term(term, facts));
    }

    @Override
    public Formula visitSubstitution(Substitution substitution, Facts facts) {
        return Conjunctions.simplify(substitution, facts, this);
    }

    @Override
    public Formula visitStar(Star star, Facts facts) {
        return Conjunctions.simplify(star, facts, this);
    }

    @Override
    public Formula visitAnd(And and, Facts facts) {
        return Conjunctions.simplify(and, facts, this);
    }

    @Override
    public Formula visitExists(Exists exists, Facts facts) {
        return Conjunctions.simplify(exists, facts, this);
    }

    @Override
    public Formula visitOr(Or or, Facts facts) {
        return new Disjunctions(this, facts).simplify(or);
    }

    @Override
    public Formula visitNot(Not not, Facts facts) {
        Formula removed = new Wands(this).withoutCell(not, facts);
        return removed != null
                ? by(Rewrite.REMOVE, simplify(removed, facts))
                : negated(simplify(not.body(), facts), facts);
    }

    private Formula negated(Formula body, Facts facts) {
        if (body instanceof Constant constant) {
            return by(Rewrite.FOLD, Formulas.constant(!constant.value()));
        }
        if (body instanceof Not not) {
            return by(Rewrite.NEGATE, not.body());
        }
        if (body instanceof Or or) {
            return by(
                    Rewrite.NEGATE,
                    Formulas.and(or.parts().stream()
                            .map(part -> negated(part, facts))
                            .toList()));
        }
        return Facts.isAtom(body) ? atoms.negated(body, facts) : new Not(body);
    }

    @Override
    public Formula visitImplies(Implies implies, Facts facts) {
        Formula left = simplify(implies.left(), facts);
        Facts known = facts.given(left);
        Formula right = simplify(implies.right(), known);
        if (Formulas.isFalse(left) || Formulas.isTrue(right) || Survey.alike(left, right)) {
            return by(Rewrite.FOLD, Formulas.TRUE);
        }
        if (Formulas.isTrue(left) || Formulas.isFalse(right)) {
            return by(Rewrite.FOLD, Formulas.isTrue(left) ? right : negated(left, facts));
        }
        return new Implies(left, right);
    }

    @Override
    public Formula visitIff(Iff iff, Facts facts) {
        Formula left = simplify(iff.left(), facts);
        Formula right = simplify(iff.right(), facts);
        if (left instanceof Constant || right instanceof Constant) {
            Formula other = left instanceof Constant ? right : left;
            Formula constant = left instanceof Constant ? left : right;
            return by(Rewrite.FOLD, Formulas.isTrue(constant) ? other : negated(other, facts));
        }
        return Survey.alike(left, right) ? by(Rewrite.FOLD, Formulas.TRUE) : new Iff(left, right);
    }

    @Override
    public Formula visitWand(Wand wand, Facts facts) {
        Formula left = simplify(wand.left(), facts);
        Facts known = facts.given(left);
        Formula right = simplify(wand.right(), known);
        if (Formulas.isFalse(left) || Formulas.isTrue(right) || left instanceof Emp) {
            return by(Rewrite.FOLD, left instanceof Emp ? right : Formulas.TRUE);
        }
        return new Wand(left, right);
    }

    @Override
    public Formula visitForall(Forall forall, Facts facts) {
        Facts inner = facts.without(forall.variable()).copy();
        inner.assume(Formulas.defined(new Variable(forall.variable())));
        Formula body = simplify(forall.body(), inner);
        if (!survey.reads(body, forall.variable())) {
            return by(Rewrite.UNUSED, body);
        }
        Formula anywhere = new Wands(this).atNewLocation(forall.variable(), body, inner);
        return anywhere == null
                ? new Forall(forall.variable(), body)
                : by(Rewrite.NEW_LOCATION, simplify(anywhere, facts));
    }

    /** The body is read at other stacks too, so no fact holds inside it. */
    @Override
    public Formula visitFix(Fix fix, Facts facts) {
        Formula body = survey.inside(fix, () -> simplify(fix.body(), alwaysTrueOf(fix)));
        Fix result = new Fix(fix.fixpoint(), fix.name(), fix.parameters(), body);
        if (body instanceof Recursion again
                && again.name().equals(fix.name())
                && again.arguments().isEmpty()) {
            return by(Rewrite.FIXPOINT, Formulas.constant(fix.fixpoint() == Fixpoint.GREATEST));
        }
        return survey.recurs(result) ? result : by(Rewrite.FIXPOINT, simplify(body, facts));
    }

    @Override
    public Formula visitRecursion(Recursion recursion, Facts facts) {
        return foldArguments(recursion, facts);
    }

    private Formula foldArguments(Formula use, Facts facts) {
        if (use.terms().stream().anyMatch(facts::isNeverDefined)) {
            return by(Rewrite.CONTRADICTION, Formulas.FALSE);
        }
        return Rebuilder.mapTerms(use, term -> term instanceof Variable ? term : atoms.term(term, facts));
    }

    /** A call whose arguments settle it, such as {@code list(nil)}, gives way to what it comes to. */
    @Override
    public Formula visitCall(Call call, Facts facts) {
        List<Term> arguments = call.arguments().stream().map(facts::constantFor).toList();
        boolean promising = arguments.stream().anyMatch(Term::isLiteral)
                || (arguments.size() > 1 && facts.areSame(arguments.get(0), arguments.get(1)));
        if (promising
                && mayUnfold(call)
                && Survey.size(call.predicate().body(), LARGEST_UNFOLDED) <= LARGEST_UNFOLDED) {
            Formula body = unfolded(call, facts);
            if (Survey.size(body) <= Survey.size(call) + 2
                    && !Survey.has(body, node -> node instanceof Call || node instanceof Named)) {
                return by(Rewrite.UNFOLD, body);
            }
        }
        return foldArguments(call, facts);
    }

    @Override
    public Formula visitNamed(Named named, Facts facts) {
        return named;
    }
}
