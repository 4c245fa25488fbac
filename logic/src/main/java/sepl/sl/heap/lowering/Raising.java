package sepl.sl.heap.lowering;

import java.util.LinkedHashMap;
import java.util.Map;
import sepl.budget.Budget;
import sepl.sl.heap.Case;
import sepl.sl.heap.Instance;
import sepl.sl.heap.PureFormulas;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Writes out, for a reader, the predicates that lowering has invented. */
public final class Raising {
    private final PredicateRules rules;
    private final Budget budget;

    public Raising(PredicateRules rules, Budget budget) {
        this.rules = rules;
        this.budget = budget;
    }

    /** Its name, unless that is one which no user has seen. */
    public String title(Predicate predicate) {
        return rules.isInvented(predicate) ? "the cases" : predicate.name();
    }

    /** With what each invented predicate stands for in its place. */
    public Formula readable(Formula formula) {
        if (!(formula instanceof Call call) || !rules.isInvented(call.predicate())) {
            return Rebuilder.mapParts(formula, this::readable);
        }
        Instance instance = new Instance(call.predicate(), call.arguments());
        if (rules.isRecursive(call.predicate())) {
            return readable(PureFormulas.replace(call.predicate().body(), instance.bindings()));
        }
        if (rules.isOpaque(call.predicate())) {
            return withArguments(call.predicate().body(), instance);
        }
        return readable(Formulas.or(
                rules.unfold(instance).stream().map(Case::withShortNames).toList()));
    }

    /** The same, and with each fixpoint written out, so that the text means the same when it is read back. */
    public Formula selfContained(Formula formula) {
        return withFixpoints(readable(formula));
    }

    private Formula withFixpoints(Formula formula) {
        budget.poll();
        if (!(formula instanceof Call call)) {
            return Rebuilder.mapParts(formula, this::withFixpoints);
        }
        Formula origin = rules.origin(call.predicate());
        Instance instance = new Instance(call.predicate(), call.arguments());
        if (origin instanceof Call) {
            return PureFormulas.replace(origin, instance.bindings());
        }
        return origin == null ? call : withArguments(origin, instance);
    }

    /** Substitutions act in turn, so a parameter that is also an argument gets its value by way of a new variable. */
    private Formula withArguments(Formula body, Instance instance) {
        Formula meaning = body;
        FreshNames unused = FreshNames.missing(Formulas.and(meaning, instance.formula()), budget);
        Map<String, Term> values = instance.bindings();
        values.entrySet().removeIf(entry -> entry.getValue().equals(new Variable(entry.getKey())));
        Map<String, Term> outer = new LinkedHashMap<>();
        for (Map.Entry<String, Term> entry : values.entrySet()) {
            String name = entry.getKey();
            if (instance.arguments().contains(new Variable(name))) {
                name = unused.like(name);
                meaning = new Substitution(meaning, new Variable(name), entry.getKey());
            }
            outer.put(name, entry.getValue());
        }
        for (Map.Entry<String, Term> entry : outer.entrySet()) {
            meaning = new Substitution(meaning, entry.getValue(), entry.getKey());
        }
        return meaning;
    }
}
