package sepl.ufrl;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Footprints;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/**
 * An assertion of separation logic as a list of starred parts, which a derivation rearranges to fit its next rule. Each
 * part is framed by its own footprint. No rearrangement is trusted: the derivation has the prover confirm each.
 */
final class SymbolicHeap {
    private static final int UNFOLDINGS = 4;

    final List<Term> parts = new ArrayList<>();

    /** The variables that have been introduced since the last entailment, and the terms that some of them stand for. */
    final List<Var> introduced = new ArrayList<>();

    final Map<Var, Term> witnesses = new HashMap<>();

    /** The assertion that it started from, with a name for each witness of its outer {@code exists}. */
    final Term opened;

    private final Reasoner reasoner;
    private final Meaning meaning;

    SymbolicHeap(Reasoner reasoner, Term assertion) {
        this.reasoner = reasoner;
        this.meaning = reasoner.meaning;
        List<Term> pieces = new ArrayList<>();
        split(assertion, pieces);
        this.opened = star(pieces);
        introduced.clear();
        addPieces(pieces);
    }

    /**
     * Entailment in separation logic. The prover's heaps have every field of every object, so truth alone would let the
     * conclusion claim a cell that the premise does not.
     */
    static boolean entails(Reasoner reasoner, Term premise, Term conclusion) {
        Footprints footprints = reasoner.meaning.footprints();
        Term within;
        try {
            within = Terms.subset(footprints.of(conclusion), footprints.of(premise));
        } catch (Refusal outside) {
            return false;
        }
        return reasoner.follows(premise, Terms.and(conclusion, within));
    }

    static Term star(List<Term> parts) {
        List<Term> flat = new ArrayList<>();
        parts.forEach(part -> flat.addAll(Terms.operands(Op.STAR, part)));
        flat.removeIf(part -> part.is(Op.TRUE));
        return flat.size() < 2 ? Terms.and(flat) : new Apply(Op.STAR, flat, Type.Basic.BOOL);
    }

    Term term() {
        return star(parts);
    }

    boolean knows(Term claim) {
        return reasoner.follows(term(), claim);
    }

    Term footprint(Term assertion) {
        return meaning.footprints().of(assertion);
    }

    boolean isSpatial(Term part) {
        return meaning.footprints().claims(part);
    }

    /** Whether its value is the same on every heap. */
    boolean isPure(Term term) {
        List<Term> reads = new ArrayList<>();
        meaning.summaries().through(List.of(meaning.core(term)), part -> {
            if (part instanceof Read || part instanceof PointsTo || part instanceof Old || Terms.rangesOverHeap(part)) {
                reads.add(part);
            }
        });
        return reads.isEmpty();
    }

    Var introduce(String stem, Type type, @Nullable Term witness) {
        Var variable = reasoner.name(stem, type);
        introduced.add(variable);
        if (witness != null) {
            witnesses.put(variable, witness);
        }
        return variable;
    }

    /** Stars on an assertion. It forgets what speaks of locations that it does not claim. */
    void add(Term assertion) {
        List<Term> pieces = new ArrayList<>();
        split(assertion, pieces);
        addPieces(pieces);
    }

    private void addPieces(List<Term> pieces) {
        pieces.sort(Comparator.comparing(piece -> !(piece instanceof PointsTo cell && cell.object() instanceof Var)));
        for (Term piece : pieces) {
            Term part = resolved(piece);
            if (part instanceof PointsTo cell && cell.value() != null && !isPure(cell.value())) {
                part = new PointsTo(cell.object(), cell.field(), null);
            }
            if (!part.is(Op.TRUE) && isFramed(part) && (isSpatial(part) || !parts.contains(part))) {
                parts.add(part);
            }
        }
    }

    private void split(Term assertion, List<Term> pieces) {
        if (assertion.is(Op.STAR)
                || (assertion.is(Op.AND)
                        && assertion.parts().stream().filter(this::isSpatial).count() < 2)) {
            assertion.parts().forEach(part -> split(part, pieces));
        } else if (assertion instanceof Quantified some && some.binder() == Binder.EXISTS) {
            Var bound = some.variable();
            Var named = bound;
            if (!bound.isAnonymous() && reasoner.names.add(bound.name())) {
                introduced.add(bound);
            } else {
                named = introduce(bound.isAnonymous() ? "v" : bound.name().replaceAll("\\d+$", ""), bound.type(), null);
            }
            split(Terms.substitute(some.body(), Map.of(bound, named)), pieces);
        } else {
            pieces.add(assertion);
        }
    }

    private boolean isFramed(Term part) {
        if (part instanceof PointsTo cell) {
            return isPure(cell.object());
        }
        if (!isSpatial(part)) {
            return isPure(part);
        }
        List<Effect> reads = new ArrayList<>(List.of(Effect.region(Effect.Kind.READS, footprint(part))));
        Terms.free(part).forEach(variable -> reads.add(Effect.variable(Effect.Kind.READS, variable)));
        return !Terms.any(part, inner -> inner instanceof Old)
                && !reasoner.isStuck()
                && reasoner.verifier.proves(new Frames(reads, part, Terms.TRUE), reasoner.span);
    }

    /** The term, with the value of a cell in place of each read of it. */
    Term resolved(Term term) {
        if (term instanceof Old) {
            return term;
        }
        Term inner = Terms.map(term, this::resolved);
        if (inner instanceof Read read) {
            for (int i = 0; i < parts.size(); i++) {
                if (parts.get(i) instanceof PointsTo cell
                        && cell.field().equals(read.field())
                        && cell.object().equals(read.object())) {
                    return valueAt(i);
                }
            }
        }
        return inner;
    }

    /** The value of the cell with this index, which gets a name if it has none. */
    Term valueAt(int index) {
        PointsTo cell = (PointsTo) parts.get(index);
        Term value = cell.value();
        if (value == null) {
            value = introduce(cell.field().name(), cell.field().type(), null);
            parts.set(index, new PointsTo(cell.object(), cell.field(), value));
        }
        return value;
    }

    /** Brings out the cell as a part of its own, unfolding what holds it, and gives its index. It is -1 if that fails. */
    int expose(Term object, Field field) {
        for (int round = 0; round <= UNFOLDINGS; round++) {
            for (int i = 0; i < parts.size(); i++) {
                if (parts.get(i) instanceof PointsTo cell
                        && cell.field().equals(field)
                        && cell.object().equals(object)) {
                    return i;
                }
            }
            for (int i = 0; i < parts.size(); i++) {
                if (parts.get(i) instanceof PointsTo cell
                        && cell.field().equals(field)
                        && knows(Terms.equal(object, cell.object()))) {
                    parts.set(i, new PointsTo(object, field, cell.value()));
                    return i;
                }
            }
            if (!unfoldAround(Terms.cell(object, field))) {
                break;
            }
        }
        return -1;
    }

    /** Unfolds the part whose footprint holds the region, if there is one. */
    boolean unfoldAround(Term region) {
        for (int i = 0; i < parts.size(); i++) {
            Term part = parts.get(i);
            if (isSpatial(part) && !(part instanceof PointsTo) && knows(Terms.subset(region, footprint(part)))) {
                Term opened = decided(part instanceof Call call ? body(call) : part);
                parts.remove(i);
                add(opened);
                return !opened.equals(part);
            }
        }
        return false;
    }

    private static Term body(Call call) {
        Routine predicate = call.routine();
        return Terms.substitute(
                Terms.and(predicate.hasReceiver(), predicate.value()),
                Terms.binding(predicate.parameters(), call.parts()));
    }

    /** Takes the cases whose guards are known. */
    private Term decided(Term assertion) {
        if (assertion.is(Op.AND) || assertion.is(Op.STAR)) {
            return Terms.map(assertion, this::decided);
        }
        if (assertion.is(Op.IMPLIES) || assertion.is(Op.IF)) {
            if (knows(assertion.part(0))) {
                return decided(assertion.part(1));
            }
            if (knows(Terms.not(assertion.part(0)))) {
                return assertion.is(Op.IF) ? decided(assertion.part(2)) : Terms.TRUE;
            }
        }
        return assertion;
    }

    /** Restates the parts without a variable that is about to be assigned, and gives a term for its present value. */
    Term retire(Var variable) {
        Term value = null;
        for (Term part : parts) {
            if (value == null
                    && part.is(Op.EQUAL)
                    && part.part(0).equals(variable)
                    && !Terms.mentions(part.part(1), variable)
                    && part.part(1).type().equals(variable.type())) {
                value = part.part(1);
            }
        }
        if (value != null && Definedness.of(meaning.core(value)).is(Op.TRUE)) {
            parts.remove(Terms.test(Op.EQUAL, variable, value));
        } else {
            value = introduce(variable.name(), variable.type(), variable);
        }
        Map<Var, Term> binding = Map.of(variable, value);
        parts.replaceAll(part -> Terms.substitute(part, binding));
        return value;
    }

    /** Leaves only the parts that are known to be apart from the region. */
    void dropOverlapping(Term region) {
        Term whole = term();
        parts.removeIf(part -> isSpatial(part) && !reasoner.follows(whole, Terms.disjoint(footprint(part), region)));
    }
}
