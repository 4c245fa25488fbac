package sepl.ufrl.meaning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Contract;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/**
 * A contract as a UFRL triple (section 14.1 and Def. 48). Its terms are as the user would write them.
 *
 * @param before the values of the variables that the precondition binds
 * @param after the same for the postcondition
 * @param reads null if it may read anything
 * @param fresh regions of the final state
 * @param held for a separation-logic contract, the footprint that it starts with, which need not be fresh
 */
public record Specification(
        Map<Var, Term> before,
        List<Clause> requires,
        @Nullable Term reads,
        Term writes,
        Map<Var, Term> after,
        List<Clause> ensures,
        List<Clause> fresh,
        Term held) {
    static Specification of(Routine routine, Meaning meaning) {
        Contract contract = routine.contract();
        Term own = routine.kind() == Routine.Kind.CONSTRUCTOR
                ? Terms.cells(routine.parameters().get(0))
                : Terms.EMPTY;
        Term reads = region(contract.reads(), meaning);
        Term modifies = region(contract.modifies(), meaning);
        Term writes = Terms.union(own, modifies == null ? Terms.EMPTY : modifies);
        List<Clause> fresh = contract.fresh();
        Term held = own;
        if (isTranslated(routine)) {
            writes = Terms.union(
                    own,
                    Terms.union(footprints(contract.requires(), meaning).stream()
                            .map(Clause::term)
                            .toList()));
            reads = writes;
            held = writes;
            fresh = footprints(contract.ensures(), meaning);
        }
        return new Specification(
                meaning.bindings(contract.requires()),
                conjuncts(contract.requires(), meaning),
                reads,
                writes,
                meaning.bindings(contract.ensures()),
                conjuncts(contract.ensures(), meaning),
                fresh,
                held);
    }

    /** Whether its effects come from its footprints. */
    public static boolean isTranslated(Routine routine) {
        return (routine.kind() == Routine.Kind.METHOD || routine.kind() == Routine.Kind.CONSTRUCTOR)
                && routine.contract().style() == Contract.Style.SL;
    }

    private static @Nullable Term region(@Nullable Clause clause, Meaning meaning) {
        if (clause == null) {
            return null;
        }
        meaning.core(clause);
        return clause.term();
    }

    private static List<Clause> footprints(Spec spec, Meaning meaning) {
        List<Clause> footprints = new ArrayList<>();
        for (Clause clause : spec.clauses()) {
            Clause footprint = new Clause(
                    Meaning.at(clause.span(), () -> meaning.footprints().of(clause.term())), clause.span());
            if (!meaning.core(footprint).is(Op.EMPTY)) {
                footprints.add(footprint);
            }
        }
        return footprints;
    }

    /** The conjuncts of each clause, so that a failure can name the one at fault. */
    public static List<Clause> conjuncts(Spec spec, Meaning meaning) {
        List<Clause> conjuncts = new ArrayList<>();
        for (Clause clause : spec.clauses()) {
            meaning.core(clause);
            meaning.footprints()
                    .conjuncts(clause.term())
                    .forEach(term -> conjuncts.add(new Clause(term, clause.span())));
        }
        return conjuncts;
    }
}
