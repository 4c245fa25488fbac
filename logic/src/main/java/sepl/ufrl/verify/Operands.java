package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.CallReads;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;

/** The obligations of the terms in one body: each has a value, and reads only what it may. */
final class Operands {
    private final Meaning meaning;
    private final Predicate<Routine> framed;
    private final @Nullable Routine routine;
    private final Plan plan;
    private final Permissions permissions;

    Operands(
            Meaning meaning, Predicate<Routine> framed, @Nullable Routine routine, Plan plan, Permissions permissions) {
        this.meaning = meaning;
        this.framed = framed;
        this.routine = routine;
        this.plan = plan;
        this.permissions = permissions;
    }

    /** Checks that a term of code can be evaluated, and gives its core. */
    Term code(Term term, Span span) {
        if (routine != null && routine.kind() == Routine.Kind.LEMMA) {
            return ghost(term, span);
        }
        Set<Accesses.Access> seen = new HashSet<>();
        List<Accesses.Access> indirect = new ArrayList<>();
        for (Accesses.Access access : Accesses.of(term)) {
            meaning.budget().check();
            if (!seen.add(access)) {
                continue;
            }
            if (!(access.term() instanceof Read read && isThis(read.object()))) {
                plan.check(
                        Obligation.Kind.SAFETY,
                        span,
                        Terms.implies(access.guard(), access.needs(meaning)),
                        access.describe());
            }
            if (access.term() instanceof Read read) {
                permissions.reading(
                        access.guard(), Terms.cell(read.object(), read.field()), Prose.of(Printer.of(read)), span);
            } else if (access.term() instanceof Call || Accesses.isOpaque(access.term())) {
                indirect.add(access);
            }
        }
        for (Accesses.Access access : indirect) {
            if (access.term() instanceof Quantified map) {
                plan.check(
                        Obligation.Kind.SAFETY,
                        span,
                        Terms.implies(access.guard(), Definedness.of(meaning.core(map))),
                        Printer.of(map),
                        " has a value");
            }
        }
        Term core = meaning.core(term);
        if (!indirect.isEmpty()) {
            ghost(term, span);
            CallReads calls = new CallReads(meaning);
            permissions.reading(
                    Terms.TRUE,
                    reads(indirect, calls.atMost(framed)),
                    () -> reads(indirect, calls.atLeast()),
                    calls.advice(core),
                    Prose.of("what ", Printer.of(term), " reads"),
                    span);
        }
        return core;
    }

    /** What these calls and footprints read. */
    private Term reads(List<Accesses.Access> accesses, Function<Recur, Term> calls) {
        ReadEffects effects = new ReadEffects(meaning);
        return Terms.union(accesses.stream()
                .map(access -> Terms.choose(
                        access.guard(),
                        access.term() instanceof Call call
                                ? effects.ofCall(call, calls)
                                : effects.exact(meaning.core(access.term()), calls, null),
                        Terms.EMPTY))
                .toList());
    }

    /** The same for a term that no run evaluates, and so may read anything. */
    Term ghost(Term term, Span span) {
        Term core = meaning.core(term);
        plan.checkCore(Obligation.Kind.SAFETY, span, Definedness.of(core), Printer.of(term), " has a value");
        return core;
    }

    void nonNull(Term object, Span span, Object... purpose) {
        if (!isThis(object)) {
            plan.check(
                    Obligation.Kind.SAFETY,
                    span,
                    Terms.nonNull(object),
                    Printer.of(object),
                    " is not null, ",
                    Prose.of(purpose));
        }
    }

    private boolean isThis(Term object) {
        return routine != null
                && routine.owner() != null
                && object.equals(routine.parameters().get(0));
    }
}
