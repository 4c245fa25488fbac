package sepl.sl.prover;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.Components;
import sepl.sl.syntax.Fields;
import sepl.sl.syntax.Fixpoint;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formula.Substitution;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.FreshNames;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Printer;
import sepl.sl.syntax.Rebuilder;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;
import sepl.smt.Solver;

/** What the prover knows of the predicates of one question: their rules, and what follows from those. */
final class Theory {
    final Fields fields;
    final Budget budget;
    final Printer printer;
    final FreshNames names;
    final Lowering lowering;
    final BasePairs basePairs = new BasePairs(this);
    final Segments segments = new Segments(this);
    final Pure pure;

    private final Map<Predicate, Optional<List<Case>>> rules = new HashMap<>();
    private final Map<Predicate, Boolean> recursive = new HashMap<>();
    private final Set<Predicate> invented = new HashSet<>();
    private boolean readingRules;

    Theory(FreshNames names, Fields fields, Solver solver, Budget budget) {
        this.names = names;
        this.fields = fields;
        this.budget = budget;
        this.printer = new Printer(fields, budget);
        this.lowering = new Lowering(this);
        this.pure = new Pure(this, solver);
    }

    /** A new variable. */
    Term symbol(String like) {
        return new Variable(names.numberedLike(like));
    }

    /** A predicate that stands for a formula. Without rules it is opaque. */
    Predicate invent(String name, List<String> parameters, Formula meaning, @Nullable List<Case> cases) {
        Predicate predicate = new Predicate(names.numberedLike(name), parameters, Fixpoint.LEAST);
        predicate.define(meaning);
        rules.put(predicate, Optional.ofNullable(cases));
        invented.add(predicate);
        return predicate;
    }

    /** Null if it is opaque. A greatest fixpoint is, unless each round takes a cell, which makes it the least too. */
    @Nullable
    List<Case> rules(Predicate predicate) {
        Optional<List<Case>> known = rules.get(predicate);
        if (known == null) {
            predicate.parameters().forEach(names::avoid);
            readingRules = true;
            List<Case> cases = lowering.cases(predicate.body(), Map.of());
            readingRules = false;
            boolean least = predicate.fixpoint() == Fixpoint.LEAST
                    || cases.stream()
                            .map(Case::heap)
                            .allMatch(rule ->
                                    rule.calls().isEmpty() || !rule.cells().isEmpty());
            known = least ? Optional.of(cases) : Optional.empty();
            rules.put(predicate, known);
        }
        return known.orElse(null);
    }

    boolean isReadingRules() {
        return readingRules;
    }

    /** What an opaque call stands for, in terms of its parameters. Null also if that reads a variable with no value. */
    @Nullable
    Formula meaning(Call call) {
        Predicate predicate = call.predicate();
        return rules(predicate) == null
                        && predicate.parameters().containsAll(new FreeVariables(budget).of(predicate.body()))
                ? predicate.body()
                : null;
    }

    /** The cases of a call, or null if it is opaque. */
    @Nullable
    List<Case> unfold(Call call) {
        List<Case> cases = rules(call.predicate());
        Map<String, Term> values = Formulas.bindings(call.predicate().parameters(), call.arguments());
        return cases == null
                ? null
                : cases.stream().map(rule -> rule.instance(values, names)).toList();
    }

    List<Predicate> callees(Predicate predicate) {
        List<Case> cases = rules(predicate);
        return cases == null
                ? List.of()
                : cases.stream()
                        .flatMap(rule -> rule.heap().calls().stream())
                        .map(Call::predicate)
                        .distinct()
                        .toList();
    }

    List<List<Predicate>> groups(Predicate predicate) {
        return Components.calleesFirst(List.of(predicate), this::callees);
    }

    boolean isRecursive(Predicate predicate) {
        if (!recursive.containsKey(predicate)) {
            for (List<Predicate> group : groups(predicate)) {
                group.forEach(each ->
                        recursive.put(each, group.size() > 1 || callees(each).contains(each)));
            }
        }
        return recursive.getOrDefault(predicate, false);
    }

    /** Whether it only names some cases, so that unfolding it loses nothing. */
    boolean isAbbreviation(Formula atom) {
        return atom instanceof Call call && rules(call.predicate()) != null && !isRecursive(call.predicate());
    }

    /** The terms at which an atom may have a cell. */
    List<Term> sources(Formula atom) {
        if (atom instanceof Call call) {
            return basePairs.sources(call.predicate()).stream()
                    .mapToObj(call.arguments()::get)
                    .toList();
        }
        return atom instanceof PointsTo cell ? List.of(cell.address()) : List.of();
    }

    /** The name of its predicate, unless that is one which no user has seen. */
    String title(Call call) {
        return invented.contains(call.predicate())
                ? "the cases"
                : call.predicate().name();
    }

    /** With what each invented predicate stands for in its place. */
    Formula readable(Formula formula) {
        if (!(formula instanceof Call call) || !invented.contains(call.predicate())) {
            return Rebuilder.mapParts(formula, this::readable);
        }
        if (isRecursive(call.predicate())) {
            return readable(SymbolicHeap.replace(
                    call.predicate().body(), Formulas.bindings(call.predicate().parameters(), call.arguments())));
        }
        List<Case> cases = unfold(call);
        if (cases != null) {
            return readable(Formulas.or(cases.stream().map(Case::withShortNames).toList()));
        }
        return withArguments(call);
    }

    /** Substitutions act in turn, so a parameter that is also an argument gets its value by way of a new variable. */
    private Formula withArguments(Call call) {
        Formula meaning = call.predicate().body();
        FreshNames unused = FreshNames.missing(Formulas.and(meaning, call), budget);
        Map<String, Term> values = Formulas.bindings(call.predicate().parameters(), call.arguments());
        values.entrySet().removeIf(entry -> entry.getValue().equals(new Variable(entry.getKey())));
        Map<String, Term> outer = new LinkedHashMap<>();
        for (Map.Entry<String, Term> entry : values.entrySet()) {
            String name = entry.getKey();
            if (call.arguments().contains(new Variable(name))) {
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
