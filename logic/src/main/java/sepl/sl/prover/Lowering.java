package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.FieldReads;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Constant;
import sepl.sl.syntax.Formula.Emp;
import sepl.sl.syntax.Formula.Exists;
import sepl.sl.syntax.Formula.Fix;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.Iff;
import sepl.sl.syntax.Formula.Implies;
import sepl.sl.syntax.Formula.Named;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.Or;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formula.Recursion;
import sepl.sl.syntax.Formula.Star;
import sepl.sl.syntax.Formula.Substitution;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Variable;
import sepl.sl.syntax.Term.Wildcard;

/**
 * Turns a formula into cases that are symbolic heaps, with the same meaning on stacks where its variables have values.
 * A fixpoint becomes a predicate. A part that is no symbolic heap becomes an opaque predicate, which only
 * matches itself.
 */
final class Lowering {
    private static final int MOST_CASES = 200;

    /** The term of a variable that has no value. */
    static final Term NO_VALUE = new Binary(Operator.DIVIDE, Term.of(0), Term.of(0));

    private final Theory theory;
    private final FreeVariables free;
    private final Overlaps overlaps;
    private final Numbering numbering;
    private final Map<List<Object>, Predicate> made = new HashMap<>();

    Lowering(Theory theory) {
        this.theory = theory;
        this.overlaps = new Overlaps(theory);
        this.free = new FreeVariables(theory.budget);
        this.numbering = new Numbering(theory.budget);
    }

    static Map<String, Term> withoutValues(Set<String> variables) {
        return variables.stream().collect(Collectors.toMap(name -> name, name -> NO_VALUE));
    }

    List<Case> cases(Formula formula, Map<String, Term> values) {
        return lower(formula, values).stream().map(Case::solved).toList();
    }

    /** One case, which if need be is a predicate that stands for all of them. */
    Case asOne(Formula formula, Map<String, Term> values) {
        return asOne(cases(formula, values));
    }

    Case asOne(List<Case> cases) {
        if (cases.size() == 1) {
            return cases.get(0);
        }
        Formula all = Formulas.or(cases.stream().map(Case::formula).toList());
        List<String> parameters = List.copyOf(free.of(all));
        Predicate either = theory.invent("Or", parameters, all, cases);
        return new Case(List.of(), SymbolicHeap.of(new Call(either, Formulas.variables(parameters))));
    }

    private List<Case> lower(Formula formula, Map<String, Term> values) {
        theory.budget.poll();
        Formula pure = formula instanceof And || formula instanceof Or ? null : pure(formula, values, 0);
        if (pure != null) {
            return Formulas.isFalse(pure)
                    ? List.of()
                    : List.of(new Case(List.of(), new SymbolicHeap(conjuncts(pure), List.of(Formulas.TRUE))));
        }
        List<Case> cases = formula.parts().isEmpty() ? leaf(formula, values) : compound(formula, values);
        return cases == null || cases.size() > MOST_CASES ? opaque(formula, values) : cases;
    }

    boolean isPure(Formula formula) {
        return pure(formula, Map.of(), 0) != null;
    }

    private static List<Formula> conjuncts(Formula pure) {
        return pure instanceof And
                ? pure.parts().stream()
                        .flatMap(part -> conjuncts(part).stream())
                        .toList()
                : Formulas.isTrue(pure) ? List.of() : List.of(pure);
    }

    /** Null unless it is a Boolean combination of comparisons that read no fields. */
    private @Nullable Formula pure(Formula formula, Map<String, Term> values, int depth) {
        theory.budget.poll();
        if (formula instanceof Comparison test && !test.readsHeap()) {
            return Pure.plain(Formulas.withoutTruthValue((Comparison) SymbolicHeap.replace(test, values)));
        }
        if (formula instanceof HasKind || formula instanceof Constant) {
            return Pure.plain(SymbolicHeap.replace(formula, values));
        }
        if (depth > 20
                || !(formula instanceof Not
                        || formula instanceof And
                        || formula instanceof Or
                        || formula instanceof Implies
                        || formula instanceof Iff)) {
            return null;
        }
        Formula pure = Rebuilder.tryMapParts(formula, part -> pure(part, values, depth + 1));
        return pure instanceof Not not ? Pure.negation(not.body()) : pure;
    }

    private @Nullable List<Case> leaf(Formula formula, Map<String, Term> values) {
        if (formula instanceof Comparison test) {
            // The variables that a predicate or a contract binds are not among those of the question.
            SymbolicHeap.variables(test).forEach(theory.names::avoid);
            return lower(
                    FieldReads.spelledOut(test, theory.fields.count(), read -> theory.names.numberedLike("v")), values);
        }
        if (formula instanceof PointsTo cell) {
            Case atom = atom(new PointsTo(cell.address(), cell.fields(), true), values);
            return List.of(cell.exact() ? atom : atom.with(atom.heap().opened()));
        }
        return List.of(formula instanceof Emp ? Case.EMPTY : atom(formula, values));
    }

    /** Gives each term that is neither a variable nor a constant a variable of its own. */
    private Case atom(Formula atom, Map<String, Term> values) {
        List<String> bound = new ArrayList<>();
        List<Formula> facts = new ArrayList<>();
        Formula flat = Rebuilder.mapTerms(atom, written -> {
            Term term = written.replace(values);
            if (Pure.isSimple(term)) {
                return term;
            }
            bound.add(theory.names.numberedLike("v"));
            Term name = new Variable(bound.get(bound.size() - 1));
            facts.addAll(term instanceof Wildcard ? List.of() : List.of(Pure.plain(Formulas.equal(name, term))));
            return name;
        });
        return new Case(bound, new SymbolicHeap(facts, List.of(flat)));
    }

    private @Nullable List<Case> compound(Formula formula, Map<String, Term> values) {
        if (formula instanceof Named named) {
            return lower(named.body(), values);
        }
        if (formula instanceof Exists exists) {
            String name = theory.names.numberedLike(exists.variable());
            return under(
                    new Case(List.of(name), SymbolicHeap.EMPTY),
                    exists.body(),
                    exists.variable(),
                    new Variable(name),
                    values);
        }
        if (formula instanceof Substitution substitution) {
            Case value = atom(new HasKind(Kind.INT, substitution.value()), values);
            Term term = value.heap().atoms().get(0).terms().get(0);
            return under(
                    value.with(value.heap().without(value.heap().atoms())),
                    substitution.body(),
                    substitution.variable(),
                    term,
                    values);
        }
        if (formula instanceof Or) {
            Formula pure = pure(formula, values, 0);
            boolean whole =
                    formula.parts().size() > 4 || formula.parts().stream().anyMatch(HasKind.class::isInstance);
            return pure != null && whole
                    ? List.of(new Case(List.of(), new SymbolicHeap(List.of(pure), List.of(Formulas.TRUE))))
                    : formula.parts().stream()
                            .flatMap(part -> lower(part, values).stream())
                            .toList();
        }
        if (formula instanceof Implies implies && pure(implies.left(), values, 0) != null) {
            return lower(Formulas.or(new Not(implies.left()), implies.right()), values);
        }
        if (formula instanceof Not not && not.body() instanceof Emp) {
            String name = theory.names.numberedLike("a");
            return lower(new Exists(name, Formulas.anyCell(new Variable(name), theory.fields.count(), false)), values);
        }
        if (formula instanceof Fix fix) {
            return fixpoint(fix, values);
        }
        return formula instanceof Star || formula instanceof And ? product(formula, values) : null;
    }

    private List<Case> under(Case binder, Formula body, String variable, Term value, Map<String, Term> values) {
        Map<String, Term> inner = new HashMap<>(values);
        inner.put(variable, value);
        return lower(body, inner).stream().map(binder::star).toList();
    }

    private @Nullable List<Case> product(Formula formula, Map<String, Term> values) {
        List<Case> all = formula instanceof Star ? List.of(Case.EMPTY) : lower(Formulas.TRUE, values);
        for (Formula part : formula.parts()) {
            List<Case> next = new ArrayList<>();
            for (Case each : lower(part, values)) {
                for (Case before : all) {
                    List<Case> both = formula instanceof Star ? List.of(before.star(each)) : conjoined(before, each);
                    if (both == null || next.size() > MOST_CASES) {
                        return null;
                    }
                    next.addAll(both);
                }
            }
            all = next;
        }
        return all;
    }

    /** Null if it has no such cases. A predicate that is pure stands beside the other's atoms, on no cells. */
    private @Nullable List<Case> conjoined(Case first, Case second) {
        for (Case[] pair : List.of(new Case[] {first, second}, new Case[] {second, first})) {
            List<Formula> atoms = pair[0].heap().atoms();
            if (atoms.size() == 1 && pair[0].heap().isOpen()) {
                return List.of(pair[0].with(pair[0].heap().without(atoms)).star(pair[1]));
            }
            Formula inlined = atoms.size() == 1 && atoms.get(0) instanceof Call call ? pureBody(call) : null;
            if (inlined != null) {
                return List.of(pair[0].with(pair[0].heap().without(atoms).assuming(conjuncts(inlined)))
                        .star(pair[1]));
            }
        }
        List<Case> cases = overlaps.of(first, second);
        return cases == null ? overlaps.of(second, first) : cases;
    }

    /** Null unless its body is pure. A variable that an opaque body reads, and that is no parameter, has no value. */
    private @Nullable Formula pureBody(Call call) {
        Predicate predicate = call.predicate();
        Map<String, Term> values = new HashMap<>(withoutValues(free.of(predicate.body())));
        values.putAll(Formulas.bindings(predicate.parameters(), call.arguments()));
        return pure(predicate.body(), values, 0);
    }

    /** Each use of the recursion passes on, by name, the variables that the fixpoint reads. */
    private @Nullable List<Case> fixpoint(Fix fix, Map<String, Term> values) {
        Set<String> parameters = new LinkedHashSet<>(free.of(fix));
        if (!parameters.containsAll(fix.parameters()) || lacksValue(parameters, values)) {
            return null;
        }
        Predicate predicate = made.computeIfAbsent(List.of(numbering.of(fix)), key -> {
            Predicate own = new Predicate(fix.name(), List.copyOf(parameters), fix.fixpoint());
            own.define(calling(own, fix.body()));
            return own;
        });
        return List.of(atom(new Call(predicate, Formulas.variables(predicate.parameters())), values));
    }

    private Formula calling(Predicate own, Formula formula) {
        theory.budget.poll();
        if (formula instanceof Recursion again && again.name().equals(own.name())) {
            Map<String, Term> set = Formulas.bindings(again.parameters(), again.arguments());
            return new Call(
                    own,
                    Formulas.variables(own.parameters()).stream()
                            .map(term -> term.replace(set))
                            .toList());
        }
        return free.recursions(formula).contains(own.name())
                ? Rebuilder.mapParts(formula, part -> calling(own, part))
                : formula;
    }

    private static boolean lacksValue(Collection<String> variables, Map<String, Term> values) {
        return variables.stream().anyMatch(name -> NO_VALUE.equals(values.get(name)));
    }

    /** A variable without a value is no parameter, so the predicate differs from the one in which it has one. */
    private List<Case> opaque(Formula formula, Map<String, Term> values) {
        List<String> parameters = free.of(formula).stream()
                .filter(name -> !NO_VALUE.equals(values.get(name)))
                .toList();
        Predicate predicate = made.computeIfAbsent(
                List.of(numbering.of(formula), parameters), key -> theory.invent("P", parameters, formula, null));
        return List.of(atom(new Call(predicate, Formulas.variables(parameters)), values));
    }
}
