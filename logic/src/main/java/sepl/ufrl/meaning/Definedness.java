package sepl.ufrl.meaning;

import java.util.List;
import sepl.ufrl.syntax.Comprehension;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type.MapOf;

/** The condition under which a core term has a value. */
public final class Definedness {
    private Definedness() {}

    public static Term of(List<Term> terms) {
        return Terms.and(terms.stream().map(Definedness::of).toList());
    }

    /** An atom is false unless its parts have values, so the condition need not repeat that of the parts it names. */
    public static Term of(Term term) {
        Comprehension map = Comprehension.of(term);
        if (map != null) {
            Term each = of(map.value());
            return each.is(Op.TRUE)
                    ? each
                    : Terms.not(new Quantified(Binder.EXISTS, map.key(), Terms.and(map.guard(), Terms.not(each))));
        }
        if (term.isAssertion() || term instanceof Cells || term instanceof Quantified) {
            return Terms.TRUE;
        }
        if (term instanceof Read read) {
            return new PointsTo(read.object(), read.field(), null);
        }
        if (term instanceof Old old) {
            Term inside = of(old.body());
            return inside.is(Op.TRUE) ? inside : new Old(old.label(), inside);
        }
        if (term instanceof Recur recur) {
            return recur.recursion().kind() == Recursion.Kind.FOOTPRINT
                    ? Terms.TRUE
                    : Terms.and(of(recur.parts()), domain(recur));
        }
        if (!(term instanceof Apply apply)) {
            return of(term.parts());
        }
        return switch (apply.op()) {
            case UNDEFINED, IRRELEVANT -> Terms.FALSE;
            case OPEN -> Terms.test(Op.OPEN);
            case IF -> Terms.choose(term.part(0), of(term.part(1)), of(term.part(2)));
            default -> Terms.and(of(term.parts()), own(apply));
        };
    }

    public static Term domain(Recur call) {
        return Terms.substitute(
                call.recursion().domain(), Terms.binding(call.recursion().parameters(), call.parts()));
    }

    /** What an operation asks of the values of its operands. */
    static Term own(Apply term) {
        return switch (term.op()) {
            case DIVIDE, REMAINDER ->
                term.part(1) instanceof Numeral numeral && numeral.value().signum() != 0
                        ? Terms.TRUE
                        : Terms.test(Op.UNEQUAL, term.part(1), Terms.ZERO);
            case INDEX ->
                term.part(0).type() instanceof MapOf
                        ? Terms.test(Op.MEMBER, term.part(1), term.part(0))
                        : within(term, Op.LESS);
            case UPDATE -> term.type() instanceof MapOf ? Terms.TRUE : within(term, Op.LESS);
            case TAKE, DROP -> within(term, Op.AT_MOST);
            default -> Terms.TRUE;
        };
    }

    private static Term within(Term term, Op upper) {
        Term index = term.part(1);
        boolean natural = index instanceof Numeral numeral && numeral.value().signum() >= 0;
        return Terms.and(
                natural ? Terms.TRUE : Terms.test(Op.AT_MOST, Terms.ZERO, index),
                Terms.test(upper, index, Terms.size(term.part(0))));
    }

    /** Takes back {@link #orElse}, for a reader. It differs only where the term has no value. */
    public static Term plain(Term term) {
        return term.is(Op.IF) && term.part(0).equals(of(term.part(1))) ? term.part(1) : term;
    }

    /** The term where it has a value, and the other elsewhere. */
    public static Term orElse(Term term, Term other) {
        return Terms.choose(of(term), term, other);
    }
}
