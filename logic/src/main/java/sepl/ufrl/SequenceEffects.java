package sepl.ufrl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Derivation;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Query.Relation;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** The effects of a sequence of statements, in terms of its first state, and the side conditions of SEQ1 that put them so. */
final class SequenceEffects {
    /** The regions that the statements so far have allocated. None of these terms reads the heap. */
    final List<Term> fresh = new ArrayList<>();

    /** In the body of a loop, the writes of the earlier rounds. */
    final Set<Effect> around = new LinkedHashSet<>();

    /** The value of {@code alloc} at the start of the method or the loop, if a variable keeps it. */
    @Nullable
    Term origin;

    private final Reasoner reasoner;
    private final ReadEffects reads;
    private final Term start;
    private final List<Term> readable;
    private final List<Term> writable;
    private final boolean ofClient;
    private final Set<Effect> effects = new LinkedHashSet<>();

    /** An effect that is not immune may be enlarged to one of the readable or writable regions. */
    SequenceEffects(Reasoner reasoner, Term start, List<Term> readable, List<Term> writable, boolean ofClient) {
        this.reasoner = reasoner;
        this.reads = new ReadEffects(reasoner.meaning);
        this.start = start;
        this.readable = readable;
        this.writable = writable;
        this.ofClient = ofClient;
    }

    /** To a nested sequence, what this one has allocated is a region like any other. */
    SequenceEffects inner(Term first) {
        List<Term> moreReadable = new ArrayList<>(fresh);
        moreReadable.addAll(readable);
        List<Term> moreWritable = new ArrayList<>(fresh);
        moreWritable.addAll(writable);
        return new SequenceEffects(reasoner, first, moreReadable, moreWritable, false);
    }

    /** Reads first. */
    List<Effect> all() {
        return effects.stream().sorted(Comparator.comparing(Effect::kind)).toList();
    }

    List<Effect> writes() {
        return effects.stream()
                .filter(effect -> effect.kind() == Effect.Kind.MODIFIES)
                .toList();
    }

    /** All that an effect of this kind may come to cover. */
    Term allowed(Effect.Kind kind) {
        return Terms.union(Terms.union(kind == Effect.Kind.READS ? readable : writable), Terms.union(fresh));
    }

    /** Adds the effects of the next statement. Each region is in what the earlier ones made, or is immune from them. */
    List<Derivation> join(Collection<Effect> next, Term before) {
        Set<Effect> writes = new LinkedHashSet<>(writes());
        writes.addAll(around);
        List<Effect> earlier = List.copyOf(writes);
        List<Derivation> conditions = new ArrayList<>();
        for (Effect effect : next) {
            if (effect.kind() == Effect.Kind.FRESH) {
                continue;
            }
            if (!effect.isVariable() && !earlier.isEmpty() && !effect.subject().is(Op.ALLOC)) {
                conditions.add(region(effect, before, earlier));
            } else if (effect.isVariable() || !ofClient) {
                effects.add(effect);
            }
        }
        return conditions.isEmpty()
                ? List.of()
                : List.of(new Derivation(Prose.of("its effects join those before it"), "SEQ1", conditions));
    }

    private Derivation region(Effect effect, Term before, List<Effect> earlier) {
        Notation written = Printer.of(List.of(effect));
        Term made = Terms.union(fresh);
        if (!fresh.isEmpty() && reasoner.follows(before, Terms.subset(effect.subject(), made))) {
            return Derivation.leaf(written, " is dropped, since it is within the fresh ", Printer.of(made));
        }
        if (ofClient) {
            return Derivation.leaf(written, " is dropped, since the client starts on the empty heap and all is fresh");
        }
        if (origin != null && reasoner.follows(before, Terms.disjoint(effect.subject(), origin))) {
            return Derivation.leaf(
                    written, " is dropped, since it is disjoint from ", Printer.of(origin), ", which was `alloc`");
        }
        List<Term> frame = effect.kind() == Effect.Kind.READS ? readable : writable;
        Set<Term> candidates = new LinkedHashSet<>(List.of(effect.subject()));
        candidates.addAll(frame);
        candidates.add(Terms.union(frame));
        for (Term region : candidates) {
            Effect larger = Effect.region(effect.kind(), region);
            boolean itself = region.equals(effect.subject());
            if ((itself || reasoner.follows(before, Terms.subset(effect.subject(), Terms.union(region, made))))
                    && isImmune(larger, earlier)) {
                effects.add(larger);
                Prose enlarged = itself ? Prose.of() : Prose.of(" is within ", Printer.of(region), " (SubEff), which");
                if (region.is(Op.ALLOC)) {
                    return Derivation.leaf(written, enlarged, " sets no bound");
                }
                Term condition = immunity(larger, earlier);
                return Derivation.leaf(
                        written,
                        enlarged,
                        " is immune from ",
                        Printer.of(earlier),
                        condition.is(Op.TRUE) ? "" : Prose.of(", since ", Printer.inWords(condition)));
            }
        }
        reasoner.lack("the immunity of ", written, " from ", Printer.of(earlier));
        return Derivation.leaf(written);
    }

    private Term immunity(Effect effect, List<Effect> writes) {
        return Effects.whole(Effects.separator(Effects.addresses(List.of(effect), reads), writes));
    }

    /** Whether it covers in the first state what it does after the writes. {@code alloc} stands for no bound at all. */
    boolean isImmune(Effect effect, List<Effect> writes) {
        if (effect.isVariable() || effect.subject().is(Op.ALLOC)) {
            return true;
        }
        Set<Var> later = Terms.free(effect.subject());
        later.removeAll(Terms.free(start));
        if (later.stream().anyMatch(variable -> variable.role() == Var.Role.LOGICAL)) {
            return false;
        }
        return reasoner.follows(start, immunity(effect, writes))
                && (!ReadEffects.restsOnAClause(effect.locations())
                        || reasoner.verifier.provesImmunity(
                                new Relate(Relation.IMMUNE, List.of(effect), writes, start), reasoner.span));
    }
}
