package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.CallReads;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Family;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Bind;

/**
 * The obligations of a predicate or a function. Each may assume its claim of the recursive calls, which is induction:
 * on the measure for a function, and on the least fixpoint for a predicate.
 */
final class Definitions {
    private final Meaning meaning;
    private final Routine routine;
    private final @Nullable Family family;
    private final Plan plan;
    private final Term body;

    private Definitions(Routine routine, Meaning meaning) {
        this.meaning = meaning;
        this.routine = routine;
        this.family = meaning.family(routine);
        this.plan = new Plan(meaning);
        this.body = family != null ? family.main().body() : meaning.ofInputs(routine, routine.value());
        plan.add(new Arbitrary(family != null ? family.main().parameters() : routine.parameters()));
        plan.add(new Assume(meaning.precondition(routine)));
    }

    /** A function has a value wherever its precondition holds, and meets its postcondition. */
    static List<Command> soundness(Routine function, @Nullable Term measure, Meaning meaning) {
        Definitions definitions = new Definitions(function, meaning);
        definitions.recursiveCalls(definitions.body, Terms.TRUE, measure);
        Plan plan = definitions.plan;
        plan.checkCore(
                Obligation.Kind.SAFETY, function.span(), Definedness.of(definitions.body), "the body has a value");
        Specification specification = meaning.specification(function);
        plan.bind(specification.before());
        plan.add(new Bind(requireNonNull(function.result()), definitions.body));
        plan.bind(specification.after());
        specification
                .ensures()
                .forEach(clause -> plan.check(
                        Obligation.Kind.POSTCONDITION, clause.span(), clause.term(), Printer.of(clause.term())));
        return plan.commands();
    }

    /** The postcondition of a function, of its parameters and of a term for its result. */
    static Term promise(Routine function, Term result, Meaning meaning) {
        Spec ensures = function.contract().ensures();
        Term promise =
                meaning.ofInputs(function, Terms.substitute(meaning.core(ensures.whole()), meaning.bindings(ensures)));
        return Terms.substitute(promise, Map.of(requireNonNull(function.result()), result));
    }

    private void recursiveCalls(Term term, Term guard, @Nullable Term measure) {
        if (term instanceof Quantified && Terms.any(term, this::isOwnCall)) {
            throw new Refusal(
                    "`" + routine.name() + "` calls itself under a quantifier",
                    routine.span(),
                    "go through the values by recursion");
        }
        Accesses.eachPart(term, guard, (part, reached) -> recursiveCalls(part, reached, measure));
        if (measure != null && isOwnCall(term)) {
            Map<Var, Term> binding = Terms.binding(routine.parameters(), term.parts());
            Term before = meaning.ofInputs(routine, measure);
            Span span = routine.contract().decreases() == null
                    ? routine.span()
                    : routine.contract().decreases().span();
            plan.checkCore(
                    Obligation.Kind.PRECONDITION,
                    routine.span(),
                    Terms.implies(guard, Terms.and(Definedness.of(term.parts()), Definedness.domain((Recur) term))),
                    "the precondition of ",
                    Printer.of(term));
            Termination.check(
                    routine,
                    plan,
                    guard,
                    Plan.smaller(Terms.substitute(before, binding), before),
                    binding,
                    span,
                    Prose.of(Printer.of(measure), " decreases at ", Printer.of(term)));
            Var result = requireNonNull(routine.result());
            binding.put(result, term);
            plan.add(new Assume(Terms.implies(guard, Terms.substitute(promise(routine, result, meaning), binding))));
        }
    }

    private boolean isOwnCall(Term term) {
        return term instanceof Recur recur && recur.recursion().source() == routine;
    }

    /** It reads nothing outside its read effect. The frame lemma follows from this. */
    static List<Command> framing(Routine routine, Meaning meaning, Predicate<Routine> framed) {
        Definitions definitions = new Definitions(routine, meaning);
        Family family = definitions.family;
        ReadEffects effects = new ReadEffects(meaning);
        if (routine.kind() == Routine.Kind.PREDICATE) {
            definitions.plan.add(new Assume(definitions.body));
        }
        List<Term> bodies = family == null
                ? List.of(definitions.body)
                : family.members().stream().map(Recursion::body).toList();
        Function<Function<Recur, Term>, Term> within = bound -> Terms.subset(
                Terms.union(bodies.stream()
                        .map(each -> effects.exact(each, bound, routine))
                        .toList()),
                effects.declared(routine));
        CallReads calls = new CallReads(meaning);
        Clause clause = routine.contract().reads();
        definitions.plan.checkSufficient(
                new Obligation(
                        Obligation.Kind.FRAMING,
                        Prose.of("the body reads only ", clause == null ? "its footprint" : Printer.of(clause.term())),
                        clause == null ? routine.span() : clause.span(),
                        calls.advice(definitions.body)),
                within.apply(calls.atMost(framed.or(routine::equals))),
                () -> within.apply(calls.atLeast()));
        return definitions.plan.commands();
    }
}
