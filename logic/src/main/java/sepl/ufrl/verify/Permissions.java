package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Terms;

/**
 * The effects that the code at hand must stay within: those of its routine, and of the loops around it. They are
 * evaluated once, on entry, and each access must be inside them or new. That does the work of the immunity conditions
 * of SEQ.
 */
final class Permissions {
    /** Whatever was not there under the label is free to use. The terms as written are for messages. */
    record Frame(
            String holder,
            int label,
            @Nullable Term reads,
            Term writes,
            @Nullable Term writtenReads,
            Term writtenWrites) {
        Term allows(Term region, Term allowed) {
            return Terms.subset(region, Terms.union(allowed, Terms.minus(Terms.ALLOC, new Old(label, Terms.ALLOC))));
        }
    }

    private final Plan plan;
    private final List<Frame> frames = new ArrayList<>();

    Permissions(Plan plan) {
        this.plan = plan;
    }

    void enter(Frame frame) {
        frames.add(frame);
    }

    void leave() {
        frames.remove(frames.size() - 1);
    }

    void reading(Term guard, Term region, Prose what, Span span) {
        reading(guard, region, () -> region, null, what, span);
    }

    /** The same for a region of which only bounds are known. */
    void reading(Term guard, Term most, Supplier<Term> least, @Nullable String advice, Prose what, Span span) {
        for (Frame frame : frames) {
            Term reads = frame.reads;
            if (reads != null && frame.writtenReads != null) {
                UnaryOperator<Term> allowed =
                        region -> plan.core(Terms.implies(guard, frame.allows(region, reads)), span);
                Prose text =
                        Prose.of(what, " is within ", frame.holder, Printer.inWords(frame.writtenReads), ", or new");
                plan.checkSufficient(
                        new Obligation(Obligation.Kind.READ, text, span, advice),
                        allowed.apply(most),
                        () -> allowed.apply(least.get()));
            }
        }
    }

    void writing(Term region, Prose what, Span span) {
        for (Frame frame : frames) {
            plan.check(
                    Obligation.Kind.WRITE,
                    span,
                    frame.allows(region, frame.writes),
                    what,
                    " is within ",
                    frame.holder,
                    Printer.of(frame.writtenWrites),
                    ", or new");
        }
    }

    /** The part of a region that may be written. */
    Term writable(Term region) {
        Term part = region;
        for (Frame frame : frames) {
            part = Terms.minus(part, Terms.minus(new Old(frame.label, Terms.ALLOC), frame.writes));
        }
        return part;
    }

    /** FieldMask (Fig. 24): a getter's footprint need not be writable where its postcondition keeps the values. */
    void masking(Term footprint, Set<Field> fields, int label, Prose promise, Span span) {
        for (Frame frame : frames) {
            UnaryOperator<Term> forbidden =
                    cell -> Terms.and(Terms.subset(cell, footprint), Terms.not(frame.allows(cell, frame.writes)));
            plan.check(
                    Obligation.Kind.WRITE,
                    span,
                    Terms.and(Plan.unchanged(fields, forbidden, label)),
                    promise,
                    frame.holder,
                    Printer.of(frame.writtenWrites));
        }
    }
}
