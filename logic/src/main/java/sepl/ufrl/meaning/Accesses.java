package sepl.ufrl.meaning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import sepl.document.Prose;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;

/** The places where evaluating a term of code can fault or read the heap, in the order of evaluation. */
public final class Accesses {
    /**
     * A read of a field, a partial operation, a footprint, a comprehension or a call of a function.
     *
     * @param guard where the evaluation gets this far
     */
    public record Access(Term guard, Term term) {
        /** What must hold for it to have a value. */
        public Term needs(Meaning meaning) {
            if (term instanceof Call call) {
                Routine routine = call.routine();
                return Terms.substitute(
                        meaning.precondition(routine), Terms.binding(routine.parameters(), call.parts()));
            }
            if (term instanceof Quantified) {
                return Terms.TRUE;
            }
            return term instanceof Read read ? Terms.nonNull(read.object()) : Definedness.own((Apply) term);
        }

        /** The same in words. */
        public Prose describe() {
            if (term instanceof Read read) {
                return Prose.of(Printer.of(read.object()), " is not null, to read ", Printer.of(term));
            }
            return term instanceof Apply apply
                    ? Prose.of(Printer.of(Definedness.own(apply)), ", for ", Printer.of(term))
                    : Prose.of("the precondition of ", Printer.of(term));
        }
    }

    private Accesses() {}

    public static List<Access> of(Term term) {
        List<Access> accesses = new ArrayList<>();
        collect(term, Terms.TRUE, accesses);
        return accesses;
    }

    /** Whether it is a piece of specification in code, a footprint or a comprehension, which counts as one access. */
    public static boolean isOpaque(Term term) {
        return term.is(Op.FPT) || term instanceof Quantified;
    }

    private static void collect(Term term, Term guard, List<Access> accesses) {
        if (!isOpaque(term)) {
            eachPart(term, guard, (part, reached) -> collect(part, reached, accesses));
        }
        if (term instanceof Read
                || term instanceof Call
                || isOpaque(term)
                || (term instanceof Apply apply && !Definedness.own(apply).is(Op.TRUE))) {
            accesses.add(new Access(guard, term));
        }
    }

    /** Gives each part with the condition under which it is evaluated. */
    public static void eachPart(Term term, Term guard, BiConsumer<Term, Term> action) {
        Term reached = guard;
        for (int i = 0; i < term.parts().size(); i++) {
            Term part = term.part(i);
            action.accept(
                    part,
                    term.is(Op.IF) && i > 0
                            ? Terms.and(guard, i == 1 ? term.part(0) : Terms.not(term.part(0)))
                            : reached);
            if (term.is(Op.AND) || term.is(Op.IMPLIES) || term.is(Op.OR)) {
                Term passed = term.is(Op.OR) ? Terms.not(part) : part;
                // Not flattened, so that a long chain takes linear time.
                reached = reached.is(Op.TRUE) ? passed : Terms.test(Op.AND, reached, passed);
            }
        }
    }
}
