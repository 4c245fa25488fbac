package sepl.ufrl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Verifier;

/** What the parts of one derivation share: the prover for side conditions, new names, and the first step that failed. */
final class Reasoner {
    private static final int LONGEST = 40;

    final Meaning meaning;
    final Verifier verifier;
    final Span span;
    final Set<String> names = new HashSet<>();

    private @Nullable Prose gap;

    /** For the client, if there is no routine. */
    Reasoner(Meaning meaning, Verifier verifier, @Nullable Routine routine) {
        this.meaning = meaning;
        this.verifier = verifier;
        this.span = routine == null ? meaning.program().span() : routine.span();
        if (routine != null) {
            routine.parameters().forEach(parameter -> names.add(parameter.name()));
            routine.contract().requires().bound().forEach(variable -> names.add(variable.name()));
            if (routine.result() != null) {
                names.add(routine.result().name());
            }
        }
        Statement.each(body(meaning, routine), statement -> {
            if (statement instanceof Declare declare) {
                names.add(declare.variable().name());
            }
        });
    }

    static List<Statement> body(Meaning meaning, @Nullable Routine routine) {
        return routine == null ? meaning.program().client() : routine.body();
    }

    /** Whether a derivation of the statements would be too long to read. */
    static boolean isTooLong(List<Statement> statements) {
        List<Statement> all = new ArrayList<>();
        Statement.each(statements, all::add);
        return all.size() > LONGEST;
    }

    Var name(String stem, Type type) {
        int number = 0;
        while (!names.add(stem + number)) {
            number++;
        }
        return new Var(stem + number, type, Var.Role.LOGICAL);
    }

    /** What was wanted for the first step that failed, or null. */
    @Nullable
    Prose gap() {
        return gap;
    }

    boolean isStuck() {
        return gap != null || verifier.isLate();
    }

    void lack(Object... words) {
        if (gap == null) {
            gap = Prose.of(words);
        }
    }

    boolean follows(Term premise, Term claim) {
        if (isStuck() || claim.is(Op.FALSE)) {
            return false;
        }
        return claim.is(Op.TRUE)
                || Terms.operands(Op.AND, premise).containsAll(Terms.operands(Op.AND, claim))
                || verifier.proves(premise, new Clause(claim, span));
    }

    /** Those of the claims that follow. */
    List<Term> following(Term premise, Collection<Term> claims) {
        if (claims.size() > 1 && follows(premise, Terms.and(List.copyOf(claims)))) {
            return List.copyOf(claims);
        }
        return claims.stream().filter(claim -> follows(premise, claim)).toList();
    }

    Term require(Term premise, Term claim) {
        if (!follows(premise, claim)) {
            lack(Printer.inWords(claim));
        }
        return claim;
    }

    /** With the opposite comparison, where both sides always have values. */
    Term negated(Term guard) {
        Op opposite = guard instanceof Apply apply ? apply.op().opposite() : null;
        if (opposite == null
                || guard.part(0).isAssertion()
                || !Definedness.of(guard.parts().stream().map(meaning::core).toList())
                        .is(Op.TRUE)) {
            return Terms.not(guard);
        }
        return Terms.test(opposite, guard.part(0), guard.part(1));
    }
}
