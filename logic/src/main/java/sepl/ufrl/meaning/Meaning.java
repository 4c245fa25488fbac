package sepl.ufrl.meaning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Comprehension;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Program;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/**
 * Reduces a program's terms to the core that the evaluator and the verifier share. The core has no {@code *}, no
 * {@code fpt}, no {@code exists} whose witness is determined, and no calls but those of recursive equations.
 */
public final class Meaning {
    private final Program program;
    private final Budget budget;
    private final Footprints footprints = new Footprints(this);
    private final Families families = new Families(this);
    private final Cycles cycles = new Cycles();
    private final Summaries summaries = new Summaries(this);
    private final Map<Routine, Term> bodies = new HashMap<>();
    private final Map<Routine, Specification> specifications = new HashMap<>();
    private final Set<Routine> definitions = new LinkedHashSet<>();
    private final Deque<Routine> unfinished = new ArrayDeque<>();

    /** Refuses a program whose definitions or contracts have no meaning. */
    public Meaning(Program program, Budget budget) {
        this.program = program;
        this.budget = budget;
        program.routines().stream()
                .filter(routine -> routine.kind().isDefinition())
                .forEach(this::prepare);
        program.routines().forEach(this::specification);
    }

    public Program program() {
        return program;
    }

    public Budget budget() {
        return budget;
    }

    public Footprints footprints() {
        return footprints;
    }

    public Summaries summaries() {
        return summaries;
    }

    /** The predicates and functions, each after those that its body uses. */
    public List<Routine> definitions() {
        return definitions.stream()
                .filter(routine -> routine.kind().isDefinition())
                .toList();
    }

    /** The routine, with the predicates that it calls and that lead back to it if it is a predicate. */
    public List<Routine> group(Routine routine) {
        return cycles.group(routine);
    }

    /** Whether they are the same, or predicates that call each other. */
    public boolean areTogether(Routine one, Routine other) {
        return group(one).contains(other);
    }

    /** Null unless it is a recursive predicate or function. */
    public @Nullable Family family(Routine routine) {
        return families.find(routine);
    }

    public Specification specification(Routine routine) {
        Specification known = specifications.get(routine);
        if (known == null) {
            known = at(routine.span(), () -> Specification.of(routine, this));
            specifications.put(routine, known);
        }
        return known;
    }

    /** Gives a refusal this place, unless it has one. */
    public static <T> T at(Span span, Supplier<T> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            Diagnostic diagnostic = refusal.diagnostic().orAt(span);
            throw new Refusal(diagnostic.message(), diagnostic.place(), diagnostic.mend());
        }
    }

    public Term core(Clause clause) {
        return at(clause.span(), () -> core(clause.term()));
    }

    public Term core(Term term) {
        budget.poll();
        if (term.is(Op.WAND) || term.is(Op.EMP)) {
            throw Footprints.unsupported(term);
        }
        if (term.is(Op.STAR)) {
            return Terms.and(footprints.conjuncts(term).stream().map(this::core).toList());
        }
        if (term.is(Op.FPT)) {
            return term.part(0) instanceof Call call && footprints.claims(call)
                    ? footprint(call)
                    : core(footprints.of(term.part(0)));
        }
        if ((term.is(Op.EQUAL) || term.is(Op.UNEQUAL)) && term.part(0).isAssertion()) {
            Term same = Terms.equal(term.part(0), term.part(1));
            return core(Terms.and(
                    readable(term.part(0)), readable(term.part(1)), term.is(Op.EQUAL) ? same : Terms.not(same)));
        }
        if (term.is(Op.THE)) {
            return described((Quantified) term.part(0));
        }
        if (term.is(Op.IRRELEVANT)) {
            return Terms.undefined(term.type());
        }
        return reduced(Terms.map(term, this::core), term);
    }

    /** The core of a construct whose parts are core terms already. */
    private Term reduced(Term inner, Term written) {
        Comprehension map = Comprehension.of(inner);
        if (map != null) {
            return Comprehensions.simplified(map);
        }
        if (inner instanceof PointsTo cell && cell.value() != null) {
            Term equal = Terms.equal(new Read(cell.object(), cell.field()), cell.value());
            return cell.value().isAssertion()
                    ? Terms.and(new PointsTo(cell.object(), cell.field(), null), core(readable(written.part(1))), equal)
                    : equal;
        }
        if (inner instanceof Call call) {
            return call(call);
        }
        if (inner instanceof Quantified quantified && quantified.binder() == Binder.EXISTS) {
            Witnesses.Solution solution = Witnesses.exact(quantified.body(), quantified.variable(), Set.of());
            return solution == null ? inner : bounded(Terms.and(solution.rest(), evaluated(solution.value())));
        }
        return inner instanceof Old old && old.label() != Old.NOW ? old(old, written.part(0)) : inner;
    }

    private Term described(Quantified some) {
        Witnesses.Solution solution = Witnesses.exact(core(some.body()), some.variable(), Set.of());
        if (solution == null) {
            throw new Refusal(
                    "nothing here determines `" + some.variable() + "`",
                    "bind it to a field, to one side of `=`, or to an argument that a predicate computes from its others");
        }
        return bounded(Terms.choose(
                solution.rest(),
                solution.value(),
                Terms.undefined(some.variable().type())));
    }

    /** A truth value that is read through null is false, but so is a comparison with it, as for any other field. */
    private static Term readable(Term side) {
        if (side instanceof Old old && old.body() instanceof Read) {
            return new Old(old.label(), readable(old.body()));
        }
        return side instanceof Read read ? Terms.nonNull(read.object()) : Terms.TRUE;
    }

    /** An object that did not exist has no past. The body as written counts, since its core can lack a variable. */
    private Term old(Old old, Term written) {
        Set<Term> brought = new LinkedHashSet<>();
        broughtIn(written, Terms.free(written), brought);
        List<Term> existed = brought.stream()
                .filter(value -> value.type().holdsObjects())
                .map(value -> Terms.test(Op.ALLOCATED, core(value)))
                .toList();
        return existed.isEmpty() ? old : new Old(old.label(), guarded(Terms.and(existed), old.body()));
    }

    /** The values that come into {@code old} from the present: variables, and the witnesses that have replaced some. */
    private static void broughtIn(Term term, Set<Var> free, Set<Term> values) {
        if (term instanceof Var variable
                ? variable.role() != Var.Role.PARAMETER && free.contains(variable)
                : term instanceof Old old && old.label() == Old.NOW) {
            values.add(term);
        } else {
            term.parts().forEach(part -> broughtIn(part, free, values));
        }
    }

    private static Term guarded(Term condition, Term term) {
        return term.isAssertion()
                ? Terms.and(condition, term)
                : Terms.choose(condition, term, Terms.undefined(term.type()));
    }

    private Term call(Call call) {
        Routine routine = call.routine();
        prepare(routine);
        Family family = families.find(routine);
        if (family != null) {
            return family.call(call.parts());
        }
        Term body = requireNonNull(bodies.get(routine));
        List<Term> conditions = new ArrayList<>(List.of(Definedness.of(call.parts())));
        for (int i = 0; i < call.parts().size(); i++) {
            Term evaluated = evaluated(call.part(i));
            if (!evaluated.is(Op.TRUE) && !alwaysUses(body, routine.parameters().get(i))) {
                conditions.add(evaluated);
            }
        }
        return bounded(guarded(
                Terms.and(conditions), Terms.substitute(body, Terms.binding(routine.parameters(), call.parts()))));
    }

    /**
     * Keeps a core term whose value may go unused, if it calls a recursive function. The core takes that to have a value
     * wherever its precondition holds, and only the call shows a run that it has none.
     */
    private Term evaluated(Term value) {
        Set<Routine> called = new HashSet<>();
        Terms.each(value, part -> {
            if (part instanceof Recur call && call.recursion().kind() == Recursion.Kind.FUNCTION) {
                called.add(call.recursion().source());
            }
        });
        boolean needed = !called.isEmpty()
                && !Terms.any(
                        value,
                        part -> part instanceof Recur call
                                && unfinished.contains(call.recursion().source()));
        return needed ? Terms.test(Op.EVALUATED, value) : Terms.TRUE;
    }

    private static boolean alwaysUses(Term body, Var parameter) {
        boolean strict = body instanceof Read
                || (body instanceof Apply apply && !apply.op().isConnective() && !body.is(Op.IF));
        return body.equals(parameter)
                || (strict && body.parts().stream().anyMatch(part -> alwaysUses(part, parameter)));
    }

    private Term bounded(Term term) {
        budget.check();
        return Terms.bounded(term, null);
    }

    private Term footprint(Call call) {
        Routine routine = call.routine();
        prepare(routine);
        List<Term> arguments = call.parts().stream().map(this::core).toList();
        Family family = families.find(routine);
        if (family != null && family.footprint() != null) {
            return new Recur(family.footprint(), family.inputs(arguments));
        }
        // In a recursive group without footprints, this refuses the member that is the reason.
        group(routine).forEach(member -> footprints.of(member.value()));
        return bounded(
                Terms.substitute(core(footprints.of(routine.value())), Terms.binding(routine.parameters(), arguments)));
    }

    private void prepare(Routine routine) {
        List<Routine> group = group(routine);
        if (definitions.contains(routine)
                || (!unfinished.isEmpty() && group.contains(unfinished.element()) && families.find(routine) != null)) {
            return;
        }
        if (unfinished.contains(routine)) {
            Routine other = unfinished.element();
            throw new Refusal(
                    "`" + routine.name() + "` "
                            + (other == routine
                                    ? "is specified in terms of itself"
                                    : "and `" + other.name() + "` are defined in terms of each other"),
                    routine.span(),
                    "a definition may call itself in its body, and only predicates may call each other");
        }
        group.forEach(unfinished::push);
        at(routine.span(), () -> {
            if (Families.isRecursive(group)) {
                families.define(group);
            } else {
                bodies.put(
                        routine,
                        guarded(
                                precondition(routine),
                                routine.kind().isDefinition()
                                        ? ofInputs(routine, routine.value())
                                        : observed(routine)));
            }
            return routine;
        });
        group.forEach(member -> unfinished.pop());
        definitions.addAll(group);
    }

    /** The result of a method that a specification calls, as its contract gives it. */
    private Term observed(Routine method) {
        Var result = requireNonNull(method.result());
        if (!summaries.isObserver(method)) {
            throw new Refusal(
                    "a specification calls `" + method.name() + "`, which changes the heap",
                    "call it in code, and keep its result in a variable");
        }
        Spec ensures = method.contract().ensures();
        Term promise = Terms.substitute(core(ensures.whole()), bindings(ensures));
        Term value = Witnesses.partial(present(ofInputs(method, promise)), result, Set.of());
        if (value == null) {
            throw new Refusal(
                    "a specification calls `" + method.name() + "`, whose contract does not determine its result",
                    "add `ensures " + result + " = ...`");
        }
        return value;
    }

    /** Where the contract of a method that a specification calls gives its result, in terms of its parameters. */
    public Term determined(Routine method) {
        return at(method.span(), () -> Witnesses.settled(observed(method)));
    }

    /** A term of a method that changes nothing, where the past is the present and every object has one. */
    private static Term present(Term term) {
        if (term.is(Op.ALLOCATED)) {
            return Definedness.of(present(term.part(0)));
        }
        return term instanceof Old old ? present(old.body()) : Terms.map(term, Meaning::present);
    }

    /** What a call of a function in code evaluates, in terms of its parameters. The precondition is no part of it. */
    public Term executed(Routine function) {
        Family family = families.find(function);
        return family != null ? family.main().call() : ofInputs(function, function.value());
    }

    /** Its precondition, in terms of its parameters alone. */
    public Term precondition(Routine routine) {
        return Terms.and(
                routine.hasReceiver(),
                ofInputs(routine, routine.contract().requires().whole()));
    }

    /** A core term, with the variables that the precondition binds replaced by their values. */
    public Term ofInputs(Routine routine, Term term) {
        return Terms.substitute(core(term), bindings(routine.contract().requires()));
    }

    /** The values of the variables that {@code ?} binds. Where a clause leaves one open, it has its type's default. */
    public Map<Var, Term> bindings(Spec spec) {
        Map<Var, Term> values = new LinkedHashMap<>();
        Term whole = spec.bound().isEmpty()
                ? Terms.TRUE
                : Terms.and(spec.clauses().stream().map(this::core).toList());
        Set<Var> open = new LinkedHashSet<>(spec.bound());
        while (!open.isEmpty()) {
            Var variable = next(whole, open);
            Term value = Witnesses.partial(whole, variable, open);
            if (value == null || Witnesses.isUnsolved(value)) {
                Clause first = spec.clauses().stream()
                        .filter(clause -> Terms.mentions(clause.term(), variable))
                        .findFirst()
                        .orElse(spec.clauses().get(0));
                throw new Refusal(
                        "nothing here determines `?" + variable + "`"
                                + (value == null ? "" : " in every case that has an equation for it"),
                        first.span(),
                        "bind it to a field, to one side of `=`, or to an argument that a predicate computes from its others");
            }
            Term initial = Terms.initial(variable.type());
            open.remove(variable);
            values.put(variable, Definedness.orElse(Witnesses.fill(value, Terms.undefined(variable.type())), initial));
            whole = bounded(Terms.substitute(whole, Map.of(variable, Witnesses.fill(value, initial))));
        }
        return values;
    }

    /** The variable to solve for first. One waits if the values of the others could settle more of its cases. */
    private static Var next(Term assertion, Set<Var> open) {
        Var fallback = null;
        for (Var variable : open) {
            Term value = Witnesses.partial(assertion, variable, open);
            if (value != null) {
                if (Witnesses.settled(value).is(Op.TRUE)
                        || value.equals(Witnesses.partial(assertion, variable, Set.of()))) {
                    return variable;
                }
                fallback = fallback == null ? variable : fallback;
            }
        }
        return fallback == null ? open.iterator().next() : fallback;
    }
}
