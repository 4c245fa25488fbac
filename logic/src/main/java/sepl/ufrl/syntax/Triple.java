package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.text.Span;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term.Old;

/**
 * A judgement {@code [reads] {P} S {Q} [writes]} by itself (Defs. 14 and 16). Without its read effect it is one of FRL,
 * and without both effects one of separation logic.
 *
 * @param routine its regions, assertions and statements as a method. The parameters are the client's variables, which
 *     the body may assign
 * @param statements as they are written
 */
public record Triple(
        Routine routine,
        @Nullable List<Effect> reads,
        @Nullable List<Effect> writes,
        String statements) {
    /** The variables that it assigns and does not declare: {@code mods(S)} of Fig. 26. */
    public List<Var> modified() {
        Set<Var> assigned = Statement.assigned(routine.body());
        return routine.parameters().stream().filter(assigned::contains).toList();
    }

    /**
     * The same judgement with guesses for the loops that have no invariant: that its fresh regions are fresh, that its
     * precondition holds, as the rule WHILE has it, or both.
     */
    public List<Triple> withGuessedInvariants() {
        Contract contract = routine.contract();
        List<Clause> fresh = new ArrayList<>();
        for (Clause clause : contract.fresh()) {
            if (routine.parameters().containsAll(Terms.free(clause.term()))) {
                fresh.add(new Clause(Terms.fresh(clause.term(), Old.ENTRY), clause.span()));
            }
        }
        List<Clause> both = new ArrayList<>(contract.requires().clauses());
        both.addAll(fresh);
        List<Triple> guesses = new ArrayList<>();
        for (List<Clause> invariant :
                new LinkedHashSet<>(List.of(fresh, contract.requires().clauses(), both))) {
            List<Statement> body = annotated(routine.body(), new Spec(List.of(), invariant));
            if (!invariant.isEmpty() && !body.equals(routine.body())) {
                guesses.add(new Triple(
                        method(routine.span(), routine.parameters(), contract, body), reads, writes, statements));
            }
        }
        return guesses;
    }

    static Routine method(Span span, List<Var> variables, Contract contract, List<Statement> body) {
        Routine routine = new Routine(Routine.Kind.METHOD, "the judgement", span, null, variables, null);
        routine.define(contract, body, Terms.TRUE);
        return routine;
    }

    private static List<Statement> annotated(List<Statement> statements, Spec guess) {
        List<Statement> annotated = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement instanceof While loop) {
                Spec invariant = loop.invariant().clauses().isEmpty() ? guess : loop.invariant();
                annotated.add(new While(
                        loop.prelude(),
                        loop.guard(),
                        invariant,
                        loop.modifies(),
                        loop.decreases(),
                        annotated(loop.body(), guess),
                        loop.span()));
            } else if (statement instanceof If choice) {
                annotated.add(new If(
                        choice.guard(),
                        annotated(choice.then(), guess),
                        annotated(choice.otherwise(), guess),
                        choice.span()));
            } else {
                annotated.add(statement);
            }
        }
        return annotated;
    }
}
