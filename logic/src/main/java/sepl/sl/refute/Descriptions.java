package sepl.sl.refute;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.passes.FreshNames;

/** Formulas that describe a model. */
public final class Descriptions {
    private Descriptions() {}

    /** True of the models that are this one, with its locations renamed. */
    public static Formula exact(Model model, FreshNames names) {
        return describe(model, names, true);
    }

    /** True of the models with the same cells and the same pointers to them, whatever other values they hold. */
    public static Formula pointers(Model model, FreshNames names) {
        return describe(model, names, false);
    }

    private static Formula describe(Model model, FreshNames names, boolean exact) {
        model.stack().keySet().forEach(names::avoid);
        Map<Integer, Term> locations = new LinkedHashMap<>();
        Function<Value, Term> term = value -> {
            if (value instanceof Location at && (exact || model.cell(at.id()) != null)) {
                return locations.computeIfAbsent(at.id(), id -> new Variable(names.numberedLike("l")));
            }
            return exact ? value.literal() : Wildcard.ANY;
        };
        List<Formula> facts = new ArrayList<>();
        model.stack().forEach((name, value) -> {
            Term own = term.apply(value);
            if (!(own instanceof Wildcard)) {
                facts.add(Formulas.equal(new Variable(name), own));
            }
        });
        List<Formula> cells = new ArrayList<>();
        for (int id = 0; id < model.locations(); id++) {
            Value[] cell = model.cell(id);
            if (cell != null) {
                cells.add(new PointsTo(
                        term.apply(new Location(id)),
                        Arrays.stream(cell).map(term).toList(),
                        true));
            }
        }
        locations.forEach((id, own) -> {
            if (model.cell(id) == null) {
                facts.add(new HasKind(Kind.LOC, own));
                locations.values().stream()
                        .filter(other -> !other.equals(own))
                        .forEach(other -> facts.add(new Comparison(Operator.UNEQUAL, own, other)));
            }
        });
        facts.add(Formulas.star(cells));
        return Formulas.exists(
                locations.values().stream().map(own -> ((Variable) own).name()).toList(), Formulas.and(facts));
    }
}
