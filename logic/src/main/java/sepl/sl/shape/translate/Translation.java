package sepl.sl.shape.translate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import sepl.sl.calculus.Calculus;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeConjunctions;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Command;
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

    /** With {@code contractsHold}, every call in the program is known to meet a contract that is proved. */
    public AbstractInterpreter interpreter(Command program, boolean contractsHold) {
        return new AbstractInterpreter(program, contractsHold ? this::of : null, variables, journal, effort);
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
        return formula.accept(this, given);
    }

    /** Enters the result of a rule in the journal. */
    private Shape by(String rule, Formula formula, Given given, Shape result) {
        journal.add(given.positive ? rule : "negation", given.positive ? formula : new Not(formula), "", result);
        return result;
    }

    private boolean isLocal(Formula formula) {
        return size(formula) <= LARGEST_LOCAL;
    }

    private int size(Formula formula) {
        Integer size = sizes.get(formula);
        if (size == null) {
            size = Connectives.isLocal(formula) ? 1 : LARGEST_LOCAL + 1;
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
                && Connectives.isPure(formula)
                && formula.terms().stream().noneMatch(Term::readsHeap)
                && formula.parts().stream().allMatch(this::isPure);
    }

    @Override
    public Shape visitConstant(Constant constant, Given given) {
        return by("atom", constant, given, constant.value() == given.positive ? given.shape : Shape.BOTTOM);
    }

    @Override
    public Shape visitEmp(Emp emp, Given given) {
        return by("atom", emp, given, ShapeConjunctions.intersection(given.shape, atoms.emp(given.positive), effort));
    }

    @Override
    public Shape visitComparison(Comparison comparison, Given given) {
        return by("atom", comparison, given, atoms.test(given.shape, comparison.asTerm(), given.positive));
    }

    @Override
    public Shape visitHasKind(HasKind test, Given given) {
        Shape shape = atoms.hasValue(given.shape, test.term(), ValueSet.of(test.kind()), given.positive);
        return by("atom", test, given, shape);
    }

    @Override
    public Shape visitPointsTo(PointsTo cell, Given given) {
        return by("atom", cell, given, pointsTo(cell, given.shape, given.positive));
    }

    private Shape pointsTo(PointsTo cell, Shape shape, boolean positive) {
        if (!cell.exact()) {
            return positive ? atoms.hasCell(shape, cell) : atoms.lacksCell(shape, cell);
        }
        Shape exact = atoms.pointsTo(cell);
        if (positive) {
            return ShapeConjunctions.intersection(shape, exact, effort);
        }
        Shape lacking = atoms.lacksCell(shape, cell);
        Shape larger = ShapeConjunctions.ast(exact, atoms.emp(false), effort);
        return lacking.union(ShapeConjunctions.intersection(shape, larger, effort), effort);
    }

    @Override
    public Shape visitSubstitution(Substitution substitution, Given given) {
        return by("substitution", substitution, given, substituted(substitution, given));
    }

    private Shape substituted(Substitution substitution, Given given) {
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
        return by("ast", star, given, given.positive ? star(star.parts()) : notStar(star.parts()));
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
                if (!cell.exact()) {
                    rest.add(Formulas.TRUE);
                }
                Shape taken = atoms.pointsTo(cell);
                return atoms.lacksCell(Shape.top(effort), cell)
                        .union(ShapeConjunctions.ast(taken, alone(Formulas.star(rest), false), effort), effort);
            }
        }
        return parts.stream().allMatch(this::isPure) ? alone(Formulas.and(parts), false) : Shape.top(effort);
    }

    @Override
    public Shape visitAnd(And and, Given given) {
        return by("intersection", and, given, given.positive ? all(and.parts(), given) : any(and.parts(), given));
    }

    @Override
    public Shape visitOr(Or or, Given given) {
        return by("union", or, given, given.positive ? any(or.parts(), given) : all(or.parts(), given));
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
        List<Formula> ways = List.of(new Not(implies.left()), implies.right());
        return by("union", implies, given, given.positive ? any(ways, given) : all(ways, given));
    }

    @Override
    public Shape visitIff(Iff iff, Given given) {
        Shape shape = refine(refine(given.shape, iff.left(), true), iff.right(), given.positive)
                .union(refine(refine(given.shape, iff.left(), false), iff.right(), !given.positive), effort);
        return by("union", iff, given, shape);
    }

    @Override
    public Shape visitWand(Wand wand, Given given) {
        Shape right = alone(wand.right(), given.positive);
        Shape shape = journal.quietly(
                () -> given.positive ? wands.wand(wand.left(), right) : wands.septraction(wand.left(), right));
        return by("wand", wand, given, shape);
    }

    @Override
    public Shape visitExists(Exists exists, Given given) {
        Shape shape = given.positive
                ? some(exists.variable(), exists.body(), given)
                : every(exists.variable(), exists.body(), given);
        return by("forget", exists, given, shape);
    }

    @Override
    public Shape visitForall(Forall forall, Given given) {
        Shape shape = given.positive
                ? every(forall.variable(), forall.body(), given)
                : some(forall.variable(), forall.body(), given);
        return by("intersection", forall, given, shape);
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
        return by("result", fix, given, fixpoints.of(fix, given.positive));
    }

    @Override
    public Shape visitRecursion(Recursion recursion, Given given) {
        Shape shape = variables.substituted(
                fixpoints.soFar(recursion.name()), recursion.parameters(), recursion.arguments(), !given.positive);
        return by("atom", recursion, given, shape);
    }

    @Override
    public Shape visitCall(Call call, Given given) {
        Shape shape = variables.substituted(
                fixpoints.of(call.predicate(), given.positive),
                call.predicate().parameters(),
                call.arguments(),
                !given.positive);
        return by("result", call, given, shape);
    }

    @Override
    public Shape visitNamed(Named named, Given given) {
        return refine(given.shape, named.body(), given.positive);
    }

    @Override
    public Shape visitTransform(Transform transform, Given given) {
        return by("result", transform, given, transformed(transform, given.positive));
    }

    /** An sp is found by running its command on shapes. Anything else goes through the calculus. */
    private Shape transformed(Transform transform, boolean positive) {
        if (transform.transformer() == Transformer.SP && positive) {
            return interpreter(transform.command(), false).run(alone(transform.body(), true));
        }
        Formula plain = computed.computeIfAbsent(transform, new Calculus(effort.fields, effort.budget)::computed);
        return alone(plain, positive);
    }
}
