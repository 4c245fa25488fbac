package sepl.ufrl.meaning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** What a term reads: {@code efs} (Fig. 18), and a finer region from which frame lemmas follow. */
public final class ReadEffects {
    private final Meaning meaning;

    public ReadEffects(Meaning meaning) {
        this.meaning = meaning;
    }

    /** A predicate or a function counts with its {@code reads} clause. Variables come first. */
    public List<Effect> efs(Term term) {
        Set<Effect> effects = new LinkedHashSet<>();
        collect(term, Terms.TRUE, effects);
        return effects.stream()
                .filter(effect -> !effect.subject().is(Op.EMPTY))
                .filter(effect -> effect.guard().is(Op.TRUE)
                        || !effects.contains(
                                new Effect(effect.kind(), effect.subject(), effect.isVariable(), Terms.TRUE)))
                .sorted(Comparator.comparing(effect -> !effect.isVariable()))
                .toList();
    }

    /** Whether its {@link #efs} takes in a {@code reads} clause, which says nothing where its predicate or precondition is false. */
    public static boolean restsOnAClause(Term term) {
        return Terms.any(
                term,
                part -> part instanceof Call call && call.routine().contract().reads() != null);
    }

    /** Whether its {@link #efs} takes in an upper bound for a recursive call, which may be more than that reads. */
    public boolean restsOnABound(Term term) {
        return Terms.any(
                term,
                part -> part instanceof Call call
                        && !countsAsItsClause(call.routine())
                        && Terms.any(meaning.core(call), inner -> inner instanceof Recur));
    }

    private static boolean countsAsItsClause(Routine routine) {
        return routine.kind().isDefinition()
                && routine.contract().reads() != null
                && routine.contract().requires().bound().isEmpty();
    }

    private void collect(Term term, Term guard, Set<Effect> effects) {
        meaning.budget().poll();
        if (term instanceof Var || readsAlloc(term)) {
            effects.add(Effect.variable(Effect.Kind.READS, term instanceof Var ? term : Terms.ALLOC)
                    .when(guard));
        }
        if (term instanceof Quantified quantified) {
            Var bound = quantified.variable();
            efs(quantified.body()).stream()
                    .filter(effect -> !effect.subject().equals(bound))
                    .forEach(effect -> effects.add(outside(quantified, effect).when(guard)));
            return;
        }
        if (term.is(Op.FPT)
                && term.part(0) instanceof Call call
                && call.routine().contract().reads() == null) {
            call.parts().forEach(argument -> collect(argument, guard, effects));
            effects.add(Effect.region(Effect.Kind.READS, byClauses(term)).when(guard));
            return;
        }
        if (term.is(Op.FPT) && !(term.part(0) instanceof Call)) {
            collect(meaning.footprints().of(term.part(0)), guard, effects);
            return;
        }
        for (int i = 0; i < term.parts().size(); i++) {
            collect(
                    term.part(i),
                    term.is(Op.IF) && i > 0 ? Terms.and(guard, i == 1 ? term.part(0) : Terms.not(term.part(0))) : guard,
                    effects);
        }
        effects.add(Effect.region(Effect.Kind.READS, own(term)).when(guard));
    }

    /** Whether this construct, or the definition that it uses, asks which objects exist. */
    private boolean readsAlloc(Term term) {
        return term instanceof Call || (term.is(Op.FPT) && term.part(0) instanceof Call)
                ? Terms.any(meaning.core(term), Terms::rangesOverHeap)
                : Terms.rangesOverHeap(term) && witness(term) == null;
    }

    /** The value of the variable, if this is an {@code exists} whose body determines it. */
    private @Nullable Term witness(Term term) {
        Witnesses.Solution solution = term instanceof Quantified some && some.binder() == Binder.EXISTS
                ? Witnesses.exact(meaning.core(some.body()), some.variable(), Set.of())
                : null;
        return solution == null ? null : solution.value();
    }

    private Term own(Term term) {
        if (term instanceof Read read) {
            return Terms.cell(read.object(), read.field());
        }
        if (term instanceof PointsTo cell) {
            return Terms.cell(cell.object(), cell.field());
        }
        if (term instanceof Call call && countsAsItsClause(call.routine())) {
            return Terms.substitute(
                    requireNonNull(call.routine().contract().reads()).term(),
                    Terms.binding(call.routine().parameters(), call.parts()));
        }
        return term instanceof Call || term instanceof Recur ? byClauses(term) : Terms.EMPTY;
    }

    private Term byClauses(Term term) {
        return exact(
                meaning.core(term),
                new CallReads(meaning).atMost(routine -> routine.contract().reads() != null),
                null);
    }

    /** An effect of a binder's body, as seen from outside the binder. */
    private Effect outside(Quantified quantified, Effect effect) {
        Var bound = quantified.variable();
        if (!Terms.mentions(effect.subject(), bound)) {
            return Terms.mentions(effect.guard(), bound)
                    ? new Effect(effect.kind(), effect.subject(), effect.isVariable(), Terms.TRUE)
                    : effect;
        }
        Term body = quantified.body();
        Term witness = witness(quantified);
        if (witness != null) {
            return Effect.region(effect.kind(), Terms.substitute(effect.locations(), Map.of(bound, witness)));
        }
        boolean ranged = body.is(Op.IMPLIES)
                && efs(body.part(0)).stream().noneMatch(read -> Terms.mentions(read.locations(), bound));
        return Effect.region(
                effect.kind(),
                new Quantified(
                        Binder.UNION,
                        bound,
                        ranged ? Terms.choose(body.part(0), effect.locations(), Terms.EMPTY) : effect.locations()));
    }

    /** The core region that a definition is said to read. Without a clause it is its footprint, or its precondition's. */
    public Term declared(Routine routine) {
        Clause clause = routine.contract().reads();
        Family family = meaning.family(routine);
        Term region;
        if (clause != null) {
            region = meaning.ofInputs(routine, clause.term());
        } else if (family != null && family.footprint() != null) {
            region = family.footprint().call();
        } else {
            region = meaning.ofInputs(
                    routine, footprintOrNothing(routine.contract().requires().whole()));
        }
        Map<Var, Term> outputs = new HashMap<>();
        if (family != null) {
            family.outputs().forEach((parameter, output) -> outputs.put(parameter, output.call()));
        }
        return Terms.substitute(region, outputs);
    }

    /** The core footprint of an assertion, if it has one. */
    public Term footprintOrNothing(Term assertion) {
        try {
            return meaning.core(meaning.footprints().of(assertion));
        } catch (Refusal outside) {
            return Terms.EMPTY;
        }
    }

    /**
     * A region such that the core term has the same value on every heap that agrees there.
     *
     * @param calls what a recursive call reads. With a lower bound, the region is only a part of that
     * @param inside the definition whose body this is. A function's own calls are known to have values
     */
    public Term exact(Term term, Function<Recur, Term> calls, @Nullable Routine inside) {
        meaning.budget().poll();
        if (term.is(Op.EVALUATED)) {
            return Terms.EMPTY;
        }
        List<Term> regions = new ArrayList<>();
        if (term.is(Op.OR) && inside != null && inside.kind() == Routine.Kind.PREDICATE) {
            // A recursive call may be true only because of a later disjunct, so it hides none.
            Term reached = Terms.TRUE;
            for (Term part : term.parts()) {
                regions.add(Terms.choose(reached, exact(part, calls, inside), Terms.EMPTY));
                if (!Terms.any(
                        part,
                        inner -> inner instanceof Recur recur
                                && meaning.areTogether(recur.recursion().source(), inside))) {
                    reached = reached.is(Op.TRUE) ? Terms.not(part) : Terms.test(Op.AND, reached, Terms.not(part));
                }
            }
        } else {
            Accesses.eachPart(
                    term,
                    Terms.TRUE,
                    (part, reached) -> regions.add(Terms.choose(reached, exact(part, calls, inside), Terms.EMPTY)));
        }
        if (term instanceof Quantified quantified) {
            return Terms.union(Terms.operands(Op.UNION, regions.get(0)).stream()
                    .map(region -> Footprints.inRange(quantified, region))
                    .map(region -> Terms.mentions(region, quantified.variable())
                            ? new Quantified(Binder.UNION, quantified.variable(), region)
                            : region)
                    .toList());
        }
        if (term instanceof Recur recur) {
            regions.add(Terms.choose(Definedness.of(recur.parts()), calls.apply(recur), Terms.EMPTY));
            if (recur.recursion().kind() == Recursion.Kind.FUNCTION
                    && recur.recursion().source() != inside) {
                regions.add(exact(Definedness.domain(recur), calls, inside));
            }
        } else {
            regions.add(own(term));
        }
        return Terms.union(regions);
    }

    /** The same for a call of a function in code, without what its arguments and its precondition read. */
    public Term ofCall(Call call, Function<Recur, Term> calls) {
        Routine function = call.routine();
        Term region = exact(meaning.executed(function), calls, function);
        return Terms.substitute(
                region,
                Terms.binding(
                        function.parameters(),
                        call.parts().stream().map(meaning::core).toList()));
    }
}
