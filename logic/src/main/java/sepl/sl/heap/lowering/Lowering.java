package sepl.sl.heap.lowering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.PureFormulas;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Fields;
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
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.passes.FieldReads;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Turns a formula into cases that are symbolic heaps, with the same meaning on stacks where its variables have values.
 * A fixpoint becomes a predicate. A part that is no symbolic heap becomes an opaque predicate, which only matches itself.
 */
public final class Lowering implements FormulaVisitor<List<Case>, Environment> {
    private static final int MOST_CASES = 200;

    /** A pure disjunction with more parts than this stays one fact, for the solver. */
    private static final int MOST_PURE_CASES = 4;

    /** A part of the question, and those of its variables that have a value. Parts that are built alike share a predicate. */
    private record Part(int number, List<String> parameters) {}

    private final PredicateRules rules;
    private final FreshNames names;
    private final Fields fields;
    private final Budget budget;
    private final FreeVariables free;
    private final Overlaps overlaps;
    private final Numbering numbering;
    private final Map<Integer, Predicate> fixpoints = new HashMap<>();
    private final Map<Part, Predicate> opaqueParts = new HashMap<>();

    Lowering(PredicateRules rules, FreshNames names, Fields fields, Budget budget) {
        this.rules = rules;
        this.names = names;
        this.fields = fields;
        this.budget = budget;
        this.overlaps = new Overlaps(rules, names, budget);
        this.free = new FreeVariables(budget);
        this.numbering = new Numbering(budget);
    }

    public List<Case> cases(Formula formula, Environment values) {
        return lower(formula, values).stream().map(Case::solved).toList();
    }

    /** One case, which if need be is a predicate that stands for all of them. */
    public Case asOne(List<Case> cases) {
        if (cases.size() == 1) {
            return cases.get(0);
        }
        Formula all = Formulas.or(cases.stream().map(Case::formula).toList());
        return Case.of(SymbolicHeap.of(Instance.general(rules.invent("Or", List.copyOf(free.of(all)), all, cases))));
    }

    public boolean isPure(Formula formula) {
        return PureParts.of(formula, Environment.EMPTY, budget) != null;
    }

    /** That the heap has some cell. */
    public List<Case> someCell() {
        return cases(new Not(Formulas.EMP), Environment.EMPTY);
    }

    private List<Case> lower(Formula formula, Environment values) {
        budget.poll();
        List<Case> cases = formula.accept(this, values);
        return cases.size() > MOST_CASES ? opaque(formula, values) : cases;
    }

    private List<Case> pureOr(Formula formula, Environment values, Supplier<List<Case>> otherwise) {
        Formula pure = PureParts.of(formula, values, budget);
        if (pure == null) {
            return otherwise.get();
        }
        return Formulas.isFalse(pure) ? List.of() : anyHeap(conjuncts(pure));
    }

    private List<Case> pureOrOpaque(Formula formula, Environment values) {
        return pureOr(formula, values, () -> opaque(formula, values));
    }

    private static List<Case> anyHeap(List<PureFact> facts) {
        return List.of(Case.of(SymbolicHeap.knowing(facts).opened()));
    }

    private static List<PureFact> conjuncts(Formula pure) {
        if (pure instanceof And) {
            return pure.parts().stream()
                    .flatMap(part -> conjuncts(part).stream())
                    .toList();
        }
        return Formulas.isTrue(pure) ? List.of() : List.of(PureFact.of(pure));
    }

    /** Terms that are variables or constants, under the bound variables and the facts that say what those are. */
    private record Flat(List<Term> terms, Case definitions) {}

    /** Gives each other term a variable of its own. Null if one reads a variable that has no value. */
    private @Nullable Flat flat(List<Term> written, Environment values) {
        List<Term> terms = new ArrayList<>();
        List<String> bound = new ArrayList<>();
        List<PureFact> facts = new ArrayList<>();
        for (Term each : written) {
            Term term = values.apply(each);
            if (term == null) {
                return null;
            }
            if (PureFormulas.isSimple(term)) {
                terms.add(term);
                continue;
            }
            Variable name = names.variableLike("v");
            bound.add(name.name());
            terms.add(name);
            if (!(term instanceof Wildcard)) {
                facts.add(PureFact.equal(name, term).folded());
            }
        }
        return new Flat(terms, new Case(bound, SymbolicHeap.knowing(facts)));
    }

    private List<Case> chunk(Chunk written, boolean open, Environment values) {
        Flat flat = flat(written.terms(), values);
        if (flat == null) {
            return List.of();
        }
        Case definitions = flat.definitions;
        List<Chunk> chunks = List.of(written.withTerms(flat.terms));
        return List.of(definitions.with(new SymbolicHeap(definitions.heap().facts(), chunks, open)));
    }

    /** A variable without a value is no parameter, so the predicate differs from the one in which it has one. */
    private List<Case> opaque(Formula formula, Environment values) {
        List<String> parameters = free.of(formula).stream()
                .filter(name -> !values.lacksValue(name))
                .toList();
        Predicate predicate = opaqueParts.computeIfAbsent(
                new Part(numbering.of(formula), parameters), part -> rules.invent("P", parameters, formula, null));
        return chunk(Instance.general(predicate), false, values);
    }

    @Override
    public List<Case> visitConstant(Constant constant, Environment values) {
        return pureOrOpaque(constant, values);
    }

    @Override
    public List<Case> visitHasKind(HasKind test, Environment values) {
        return pureOrOpaque(test, values);
    }

    @Override
    public List<Case> visitComparison(Comparison test, Environment values) {
        return pureOr(test, values, () -> {
            // The variables that a predicate or a contract binds are not among those of the question.
            PureFormulas.variables(test).forEach(names::avoid);
            return lower(FieldReads.spelledOut(test, fields.count(), read -> names.numberedLike("v")), values);
        });
    }

    @Override
    public List<Case> visitEmp(Emp emp, Environment values) {
        return List.of(Case.EMPTY);
    }

    @Override
    public List<Case> visitPointsTo(PointsTo cell, Environment values) {
        return chunk(Cell.whole(cell.address(), cell.fields()), !cell.exact(), values);
    }

    @Override
    public List<Case> visitCall(Call call, Environment values) {
        return chunk(new Instance(call.predicate(), call.arguments()), false, values);
    }

    @Override
    public List<Case> visitNamed(Named named, Environment values) {
        return lower(named.body(), values);
    }

    @Override
    public List<Case> visitExists(Exists exists, Environment values) {
        Variable name = names.variableLike(exists.variable());
        return under(
                new Case(List.of(name.name()), SymbolicHeap.EMPTY),
                exists.body(),
                values.with(exists.variable(), name));
    }

    @Override
    public List<Case> visitSubstitution(Substitution substitution, Environment values) {
        Flat value = flat(List.of(substitution.value()), values);
        if (value == null) {
            return List.of();
        }
        return under(value.definitions, substitution.body(), values.with(substitution.variable(), value.terms.get(0)));
    }

    @Override
    public List<Case> visitOr(Or or, Environment values) {
        Formula pure = PureParts.of(or, values, budget);
        if (pure != null
                && (or.parts().size() > MOST_PURE_CASES || or.parts().stream().anyMatch(HasKind.class::isInstance))) {
            return anyHeap(List.of(PureFact.of(pure)));
        }
        return or.parts().stream().flatMap(part -> lower(part, values).stream()).toList();
    }

    @Override
    public List<Case> visitImplies(Implies implies, Environment values) {
        return pureOr(
                implies,
                values,
                () -> isPure(implies.left())
                        ? lower(Formulas.or(new Not(implies.left()), implies.right()), values)
                        : opaque(implies, values));
    }

    @Override
    public List<Case> visitNot(Not not, Environment values) {
        if (not.body() instanceof Emp) {
            Variable address = names.variableLike("a");
            return lower(new Exists(address.name(), Formulas.anyCell(address, fields.count(), false)), values);
        }
        return pureOrOpaque(not, values);
    }

    @Override
    public List<Case> visitStar(Star star, Environment values) {
        return product(star, List.of(Case.EMPTY), (first, second) -> List.of(first.star(second)), values);
    }

    @Override
    public List<Case> visitAnd(And and, Environment values) {
        return product(and, anyHeap(List.of()), this::conjoined, values);
    }

    @Override
    public List<Case> visitFix(Fix fix, Environment values) {
        Set<String> parameters = free.of(fix);
        if (!parameters.containsAll(fix.parameters()) || values.lacksAny(parameters)) {
            return opaque(fix, values);
        }
        Predicate predicate = fixpoints.computeIfAbsent(numbering.of(fix), number -> {
            Predicate own = new Predicate(fix.name(), List.copyOf(parameters), fix.fixpoint());
            own.define(calling(own, fix.body()));
            rules.standsFor(own, fix);
            return own;
        });
        return chunk(Instance.general(predicate), false, values);
    }

    @Override
    public List<Case> visitIff(Iff iff, Environment values) {
        return pureOrOpaque(iff, values);
    }

    @Override
    public List<Case> visitWand(Wand wand, Environment values) {
        return opaque(wand, values);
    }

    @Override
    public List<Case> visitForall(Forall forall, Environment values) {
        return opaque(forall, values);
    }

    @Override
    public List<Case> visitRecursion(Recursion recursion, Environment values) {
        throw new IllegalArgumentException(recursion.name() + " stands outside its fixpoint");
    }

    @Override
    public List<Case> visitTransform(Transform transform, Environment values) {
        throw new IllegalArgumentException(
                "the calculus has not replaced a " + transform.transformer().word());
    }

    private List<Case> under(Case binder, Formula body, Environment inner) {
        return lower(body, inner).stream().map(binder::star).toList();
    }

    /** Joins a case of each part, in every way. If the function gives null for two, the whole is opaque. */
    private List<Case> product(
            Formula formula, List<Case> unit, BiFunction<Case, Case, @Nullable List<Case>> join, Environment values) {
        List<Case> all = unit;
        for (Formula part : formula.parts()) {
            List<Case> next = new ArrayList<>();
            for (Case each : lower(part, values)) {
                for (Case before : all) {
                    List<Case> both = join.apply(before, each);
                    if (both == null || next.size() > MOST_CASES) {
                        return opaque(formula, values);
                    }
                    next.addAll(both);
                }
            }
            all = next;
        }
        return all;
    }

    /** The cases of {@code first && second}, or null if it has none that are symbolic heaps. */
    private @Nullable List<Case> conjoined(Case first, Case second) {
        Case facts = asFacts(first);
        if (facts != null) {
            return List.of(facts.star(second));
        }
        facts = asFacts(second);
        if (facts != null) {
            return List.of(facts.star(first));
        }
        List<Case> cases = overlaps.of(first, second);
        return cases == null ? overlaps.of(second, first) : cases;
    }

    /** If the case says nothing of the heap, its facts on no cells. It may be one instance of a pure predicate. */
    private @Nullable Case asFacts(Case each) {
        SymbolicHeap heap = each.heap();
        if (heap.isPure()) {
            return each.with(SymbolicHeap.knowing(heap.facts()));
        }
        if (heap.open() || heap.chunks().size() != 1 || !(heap.chunks().get(0) instanceof Instance instance)) {
            return null;
        }
        // A variable that an opaque body reads, and that is no parameter, has no value.
        Formula body = instance.predicate().body();
        Formula pure = PureParts.of(body, Environment.lacking(free.of(body)).with(instance.bindings()), budget);
        return pure == null ? null : each.with(SymbolicHeap.knowing(Lists.join(heap.facts(), conjuncts(pure))));
    }

    /** Each use of the recursion passes on, by name, the variables that the fixpoint reads. */
    private Formula calling(Predicate own, Formula formula) {
        budget.poll();
        if (formula instanceof Recursion again && again.name().equals(own.name())) {
            return Instance.general(own)
                    .replace(Formulas.bindings(again.parameters(), again.arguments()))
                    .formula();
        }
        return free.recursions(formula).contains(own.name())
                ? Rebuilder.mapParts(formula, part -> calling(own, part))
                : formula;
    }
}
