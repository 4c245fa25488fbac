package sepl.sl.shape.translate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sepl.sl.calculus.Calculus;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeConjunctions;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;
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
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;

/**
 * T(ar, P) of Sims (2007, section 3.6): a shape with every state of a given shape that satisfies a formula. Negation is
 * pushed inwards, so each rule has a positive and a negative form.
 */
public final class Translation implements FormulaVisitor<Shape, Translation.Given> {
    /** A formula up to this size, with only local connectives, refines the given shape directly. */
    private static final int LARGEST_LOCAL = 200;

    /** The shape to refine, and whether the formula or its negation is meant. */
    record Given(Shape shape, boolean positive) {}

    /** A formula's own shape, and the outermost fixpoint in progress on which that depends. */
    private record Known(Shape shape, int depth) {}

    final Effort effort;
    final Journal journal;
    final StackVariables variables;
    final FreeVariables free;

    private final FixpointShapes fixpoints;
    private final WandShapes wands;
    private final AtomShapes atoms;
    private final Map<Boolean, IdentityHashMap<Formula, Known>> known =
            Map.of(true, new IdentityHashMap<>(), false, new IdentityHashMap<>());
    private final IdentityHashMap<Formula, Integer> sizes = new IdentityHashMap<>();
    private final IdentityHashMap<Formula, Formula> computed = new IdentityHashMap<>();

    public Translation(Effort effort, Journal journal) {
        this.effort = effort;
        this.journal = journal;
        this.variables = new StackVariables(effort);
        this.free = new FreeVariables(effort.budget);
        this.fixpoints = new FixpointShapes(this);
        this.wands = new WandShapes(this);
        this.atoms = new AtomShapes(effort);
    }

    /** A wlp or an sp that uses an enclosing fixpoint can only be computed as part of the whole formula. */
    public Shape of(Formula formula) {
        boolean entangled = Formulas.anyNode(
                formula,
                effort.budget,
                node -> node instanceof Transform && !free.recursions(node).isEmpty());
        return alone(entangled ? new Calculus(effort.fields, effort.budget).computed(formula) : formula, true)
                .reduced(effort);
    }

    Shape refine(Shape shape, Formula formula, boolean positive) {
        if (shape.isBottom()) {
            return shape;
        }
        return !shape.isTop() && isLocal(formula)
                ? apply(formula, new Given(shape, positive))
                : ShapeConjunctions.intersection(shape, alone(formula, positive), effort);
    }

    /** T(top, P). Shared parts are translated once. */
    Shape alone(Formula formula, boolean positive) {
        IdentityHashMap<Formula, Known> table = requireNonNull(known.get(positive));
        Known result = table.get(formula);
        if (result == null) {
            int outer = fixpoints.read;
            fixpoints.read = Integer.MAX_VALUE;
            Shape shape = apply(formula, new Given(Shape.top(effort), positive));
            result = new Known(shape, fixpoints.read < fixpoints.depth() ? fixpoints.read : Integer.MAX_VALUE);
            fixpoints.read = outer;
            table.put(formula, result);
        }
        fixpoints.read = Math.min(fixpoints.read, result.depth);
        return result.shape;
    }

    /** Forgets the shapes that depend on a fixpoint in progress. */
    void invalidate() {
        known.values().forEach(table -> table.values().removeIf(entry -> entry.depth != Integer.MAX_VALUE));
    }

    private Shape apply(Formula formula, Given given) {
        effort.poll();
        Shape result = formula.accept(this, given);
        String rule = ruleFor(formula);
        if (!rule.isEmpty()) {
            journal.add(given.positive ? rule : "negation", given.positive ? formula : new Not(formula), "", result);
        }
        return result;
    }

    private static String ruleFor(Formula formula) {
        if (formula instanceof Not || formula instanceof Named) {
            return "";
        }
        if (formula instanceof Star || formula instanceof Wand) {
            return formula instanceof Star ? "ast" : "wand";
        }
        if (formula instanceof And || formula instanceof Forall) {
            return "intersection";
        }
        if (formula instanceof Or || formula instanceof Implies || formula instanceof Iff) {
            return "union";
        }
        if (formula instanceof Exists || formula instanceof Substitution) {
            return formula instanceof Exists ? "forget" : "substitution";
        }
        return formula instanceof Fix || formula instanceof Call || formula instanceof Transform ? "result" : "atom";
    }

    private boolean isLocal(Formula formula) {
        return size(formula) <= LARGEST_LOCAL;
    }

    private int size(Formula formula) {
        Integer size = sizes.get(formula);
        if (size == null) {
            boolean global = Stream.of(
                            Star.class,
                            Wand.class,
                            Forall.class,
                            Fix.class,
                            Recursion.class,
                            Call.class,
                            Transform.class)
                    .anyMatch(connective -> connective.isInstance(formula));
            size = global ? LARGEST_LOCAL + 1 : 1;
            for (Formula part : formula.parts()) {
                size += size > LARGEST_LOCAL ? 0 : size(part);
            }
            sizes.put(formula, size);
        }
        return size;
    }

    /** Whether the formula says nothing of the heap. */
    boolean isPure(Formula formula) {
        return isLocal(formula)
                && !(formula instanceof Emp || formula instanceof PointsTo)
                && formula.terms().stream().noneMatch(Term::readsHeap)
                && formula.parts().stream().allMatch(this::isPure);
    }

    @Override
    public Shape visitConstant(Constant constant, Given given) {
        return constant.value() == given.positive ? given.shape : Shape.BOTTOM;
    }

    @Override
    public Shape visitEmp(Emp emp, Given given) {
        return ShapeConjunctions.intersection(given.shape, atoms.emp(given.positive), effort);
    }

    @Override
    public Shape visitComparison(Comparison comparison, Given given) {
        return atoms.test(given.shape, comparison.asTerm(), given.positive);
    }

    @Override
    public Shape visitHasKind(HasKind test, Given given) {
        return atoms.hasValue(given.shape, test.term(), ValueSet.of(test.kind()), given.positive);
    }

    @Override
    public Shape visitPointsTo(PointsTo cell, Given given) {
        if (!cell.exact()) {
            return given.positive ? atoms.hasCell(given.shape, cell) : atoms.lacksCell(given.shape, cell);
        }
        Shape exact = atoms.pointsTo(cell);
        return given.positive
                ? ShapeConjunctions.intersection(given.shape, exact, effort)
                : atoms.lacksCell(given.shape, cell)
                        .union(
                                ShapeConjunctions.intersection(
                                        given.shape, ShapeConjunctions.ast(exact, atoms.emp(false), effort), effort),
                                effort);
    }

    @Override
    public Shape visitSubstitution(Substitution substitution, Given given) {
        String variable = substitution.variable();
        if (given.shape.isTop()) {
            return variables.substituted(
                    alone(substitution.body(), given.positive),
                    List.of(variable),
                    List.of(substitution.value()),
                    !given.positive);
        }
        Shape valued = variables.within(
                given.shape,
                variable,
                substitution.value(),
                inner -> refine(inner, substitution.body(), given.positive));
        return given.positive
                ? valued
                : valued.union(atoms.hasValue(given.shape, substitution.value(), ValueSet.DEFINED, false), effort);
    }

    @Override
    public Shape visitNot(Not not, Given given) {
        return refine(given.shape, not.body(), !given.positive);
    }

    @Override
    public Shape visitStar(Star star, Given given) {
        return given.positive ? star(star.parts()) : notStar(star.parts());
    }

    /** By halves, so that a long chain does not copy its growing graph once for each part. */
    private Shape star(List<Formula> parts) {
        if (parts.size() == 1) {
            return alone(parts.get(0), true);
        }
        int half = (parts.size() + 1) / 2;
        Shape first = star(parts.subList(0, half));
        return first.isBottom() ? first : ShapeConjunctions.ast(first, star(parts.subList(half, parts.size())), effort);
    }

    /** A points-to can have only one cell, so the rest must fail on what is left. A pure part can fail by itself. */
    private Shape notStar(List<Formula> parts) {
        for (int i = 0; i < parts.size(); i++) {
            Formula part = parts.get(i);
            List<Formula> rest = new ArrayList<>(parts);
            rest.remove(i);
            if (part instanceof Emp) {
                return alone(Formulas.star(rest), false);
            }
            if (part instanceof PointsTo cell) {
                rest.addAll(cell.exact() ? List.of() : List.of(Formulas.TRUE));
                Shape taken = atoms.pointsTo(cell);
                return atoms.lacksCell(Shape.top(effort), cell)
                        .union(ShapeConjunctions.ast(taken, alone(Formulas.star(rest), false), effort), effort);
            }
        }
        return parts.stream().allMatch(this::isPure) ? alone(Formulas.and(parts), false) : Shape.top(effort);
    }

    @Override
    public Shape visitAnd(And and, Given given) {
        return given.positive ? all(and.parts(), given) : any(and.parts(), given);
    }

    @Override
    public Shape visitOr(Or or, Given given) {
        return given.positive ? any(or.parts(), given) : all(or.parts(), given);
    }

    /** Pure parts come last, and arithmetic twice, since it gains from all that is known of its variables. */
    private Shape all(List<Formula> parts, Given given) {
        Shape shape = given.shape;
        List<Formula> ordered = new ArrayList<>(parts);
        ordered.sort(Comparator.comparing(this::isLocal).thenComparing(this::isPure));
        for (Formula part : ordered) {
            shape = refine(shape, part, given.positive);
        }
        for (Formula part : ordered.subList(0, Math.max(0, ordered.size() - 1))) {
            if (part instanceof Comparison && part.terms().stream().anyMatch(term -> term.size() > 1)) {
                Shape first = shape;
                shape = journal.quietly(() -> refine(first, part, given.positive));
            }
        }
        return shape;
    }

    private Shape any(List<Formula> parts, Given given) {
        List<ShapeGraph> cases = new ArrayList<>();
        parts.forEach(part -> cases.addAll(refine(given.shape, part, given.positive).cases));
        return new Shape(cases).reduced(effort);
    }

    @Override
    public Shape visitImplies(Implies implies, Given given) {
        return visitOr(new Or(List.of(new Not(implies.left()), implies.right())), given);
    }

    @Override
    public Shape visitIff(Iff iff, Given given) {
        return refine(refine(given.shape, iff.left(), true), iff.right(), given.positive)
                .union(refine(refine(given.shape, iff.left(), false), iff.right(), !given.positive), effort);
    }

    @Override
    public Shape visitWand(Wand wand, Given given) {
        Shape right = alone(wand.right(), given.positive);
        return journal.quietly(
                () -> given.positive ? wands.wand(wand.left(), right) : wands.septraction(wand.left(), right));
    }

    @Override
    public Shape visitExists(Exists exists, Given given) {
        return given.positive
                ? some(exists.variable(), exists.body(), given)
                : every(exists.variable(), exists.body(), given);
    }

    @Override
    public Shape visitForall(Forall forall, Given given) {
        return given.positive
                ? every(forall.variable(), forall.body(), given)
                : some(forall.variable(), forall.body(), given);
    }

    private Shape some(String variable, Formula body, Given given) {
        return given.shape.isTop()
                ? variables.forgotten(alone(body, given.positive), variable)
                : variables.within(
                        given.shape, variable, Term.Wildcard.ANY, inner -> refine(inner, body, given.positive));
    }

    /** The intersection of some instances: a new location, as {@code cons} may return, and terms that the body suggests. */
    private Shape every(String variable, Formula body, Given given) {
        Shape each = alone(body, given.positive);
        Shape shape = variables.atNewLocation(each, variable);
        for (Term instance : ForallInstances.of(variable, body, free, effort.budget)) {
            Shape there = variables.substituted(each, List.of(variable), List.of(instance), true);
            shape = there.includes(shape, effort) ? shape : ShapeConjunctions.intersection(shape, there, effort);
        }
        return ShapeConjunctions.intersection(given.shape, shape, effort);
    }

    @Override
    public Shape visitFix(Fix fix, Given given) {
        return fixpoints.of(fix, given.positive);
    }

    @Override
    public Shape visitRecursion(Recursion recursion, Given given) {
        return variables.substituted(
                fixpoints.soFar(recursion.name()), recursion.parameters(), recursion.arguments(), !given.positive);
    }

    @Override
    public Shape visitCall(Call call, Given given) {
        return variables.substituted(
                fixpoints.of(call.predicate(), given.positive),
                call.predicate().parameters(),
                call.arguments(),
                !given.positive);
    }

    @Override
    public Shape visitNamed(Named named, Given given) {
        return refine(given.shape, named.body(), given.positive);
    }

    /** An sp is found by running its command on shapes. Anything else goes through the calculus. */
    @Override
    public Shape visitTransform(Transform transform, Given given) {
        if (transform.transformer() == Transformer.SP && given.positive) {
            return new AbstractInterpreter(this, transform.command(), false).run(alone(transform.body(), true));
        }
        return alone(
                computed.computeIfAbsent(transform, new Calculus(effort.fields, effort.budget)::computed),
                given.positive);
    }
}
