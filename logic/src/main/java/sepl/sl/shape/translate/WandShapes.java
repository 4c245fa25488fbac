package sepl.sl.shape.translate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Heaps;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeConjunctions;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;

/**
 * WandShapes, which Sims (2007) turns into top. A heap to which a given cell can be added is a state of the right side with
 * that cell taken out, so a left side that is made of points-tos loses nothing.
 */
final class WandShapes {
    private final Translation translation;
    private final Effort effort;

    WandShapes(Translation translation) {
        this.translation = translation;
        this.effort = translation.effort;
    }

    /** The states that come into a shape with every extension that satisfies a formula. */
    Shape wand(Formula left, Shape right) {
        effort.poll();
        Formula plain = plainer(left);
        if (plain != null) {
            return wand(plain, right);
        }
        if (left instanceof Call call) {
            return wand(Formulas.or(baseCases(call)), right);
        }
        if (left instanceof PointsTo cell) {
            return without(cell, right).union(impossible(cell), effort);
        }
        if (left instanceof Star || left instanceof Emp) {
            Shape shape = right;
            for (Formula part : left.parts()) {
                shape = wand(part, shape);
            }
            return shape;
        }
        if (left instanceof Or) {
            Shape shape = Shape.top(effort);
            for (Formula part : left.parts()) {
                shape = ShapeConjunctions.intersection(shape, wand(part, right), effort);
            }
            return shape;
        }
        if (translation.isPure(left)) {
            return translation.alone(left, false).union(right, effort);
        }
        List<Formula> spatial = spatial(left);
        return spatial.size() == 1
                ? translation.alone(pure(left), false).union(wand(spatial.get(0), right), effort)
                : Shape.top(effort);
    }

    /** The states that come into a shape with some extension that satisfies a formula. */
    Shape septraction(Formula left, Shape right) {
        effort.poll();
        Formula plain = plainer(left);
        if (plain != null) {
            return septraction(plain, right);
        }
        if (left instanceof PointsTo cell && cell.exact()) {
            return without(cell, right);
        }
        if (left instanceof Star || left instanceof Emp) {
            Shape shape = right;
            for (Formula part : left.parts()) {
                shape = septraction(part, shape);
            }
            return shape;
        }
        if (left instanceof Or) {
            Shape shape = Shape.BOTTOM;
            for (Formula part : left.parts()) {
                shape = shape.union(septraction(part, right), effort);
            }
            return shape;
        }
        List<Formula> spatial = spatial(left);
        if (spatial.size() == 1) {
            return translation.refine(septraction(spatial.get(0), right), pure(left), true);
        }
        return ShapeConjunctions.intersection(
                translation.alone(left, true).map(Heaps::forget, effort), right.map(Heaps::forget, effort), effort);
    }

    /** The same formula without a name, or with wildcards for fields that are only quantified. Else null. */
    private static @Nullable Formula plainer(Formula formula) {
        if (formula instanceof Exists exists) {
            Formula inner = plainer(exists.body());
            Term bound = new Term.Variable(exists.variable());
            if ((inner == null ? exists.body() : inner) instanceof PointsTo cell
                    && cell.hasOnlyAsField(exists.variable())) {
                return Rebuilder.mapTerms(cell, term -> term.equals(bound) ? Term.Wildcard.ANY : term);
            }
        }
        return formula instanceof Named named ? named.body() : null;
    }

    /** Those ways for a predicate to hold that bind no variable and call nothing, written with its arguments. */
    private List<Formula> baseCases(Call call) {
        Formula body = call.predicate().body();
        Map<String, Term> arguments = Formulas.bindings(call.predicate().parameters(), call.arguments());
        List<Formula> valued = call.arguments().stream().map(Formulas::defined).toList();
        List<Formula> cases = new ArrayList<>();
        List<Formula> ways = body instanceof Or ? body.parts() : List.of(body);
        for (Formula way : ways) {
            List<Formula> parts = way instanceof And ? way.parts() : List.of(way);
            if (parts.stream().allMatch(part -> part.parts().isEmpty() && Connectives.isLocal(part))) {
                cases.add(Formulas.and(Stream.concat(
                                valued.stream(),
                                parts.stream().map(part -> Rebuilder.mapTerms(part, term -> term.replace(arguments))))
                        .toList()));
            }
        }
        return cases;
    }

    private List<Formula> spatial(Formula formula) {
        if (!(formula instanceof And)) {
            return List.of();
        }
        return formula.parts().stream()
                .filter(part -> !translation.isPure(part))
                .toList();
    }

    private Formula pure(Formula conjunction) {
        return Formulas.and(
                conjunction.parts().stream().filter(translation::isPure).toList());
    }

    private Shape without(PointsTo cell, Shape shape) {
        return shape.flatMap(graph -> AbstractEvaluator.disposed(AtomShapes.find(graph, cell, effort)), effort);
    }

    /** The states to which the cell cannot be added, so that the wand holds whatever its right side is. */
    private Shape impossible(PointsTo cell) {
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        terms.of(effort.top(), cell.address(), ValueSet.DANGLING)
                .forEach(at -> terms.values(at.graph(), cell.fields()));
        return Shape.of(terms.failed(), effort);
    }
}
