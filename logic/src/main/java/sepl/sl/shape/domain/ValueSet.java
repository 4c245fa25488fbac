package sepl.sl.shape.domain;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Kind;

/**
 * A set of simple abstract values (Sims 2007, Fig. 3.3), with atoms added.
 *
 * @param atoms the atoms in the set, unless it has them all
 */
public record ValueSet(int bits, NavigableSet<String> atoms) {
    public static final ValueSet NONE = of(0);
    public static final ValueSet NIL = of(1);
    public static final ValueSet TRUE = of(2);
    public static final ValueSet FALSE = of(4);

    /** Oodt: the variable has no value. */
    public static final ValueSet UNDEFINED = of(8);

    public static final ValueSet INTEGER = of(16);
    public static final ValueSet ATOM = of(32);

    /** Dangling_Loc: a location without a cell. */
    public static final ValueSet DANGLING = of(64);

    /** Loct: a location with a cell. */
    public static final ValueSet CELL = of(128);

    public static final ValueSet BOOLEAN = TRUE.or(FALSE);
    public static final ValueSet LOCATION = DANGLING.or(CELL);
    static final ValueSet POINTER = LOCATION.or(NIL);
    public static final ValueSet DEFINED =
            Stream.of(Kind.values()).map(ValueSet::of).reduce(NONE, ValueSet::or);
    public static final ValueSet TOP = DEFINED.or(UNDEFINED);

    /** Every kind, in the order in which a set is put into words. */
    public static final List<Kind> KINDS = Stream.of(Kind.values())
            .sorted(Comparator.comparing(kind -> of(kind).bits))
            .toList();

    private static ValueSet of(int bits) {
        return new ValueSet(bits, Collections.emptyNavigableSet());
    }

    public static ValueSet atom(String name) {
        return new ValueSet(0, new TreeSet<>(Set.of(name)));
    }

    public static ValueSet of(Kind kind) {
        return switch (kind) {
            case INT -> INTEGER;
            case BOOL -> BOOLEAN;
            case LOC -> LOCATION;
            case NIL -> NIL;
            case ATOM -> ATOM;
        };
    }

    /** The least set that has a value of a model. Null is no value. */
    public static ValueSet of(@Nullable Value value, Model model) {
        if (value == null) {
            return UNDEFINED;
        }
        return switch (value.kind()) {
            case INT -> INTEGER;
            case NIL -> NIL;
            case BOOL -> value.equals(Value.Simple.TRUE) ? TRUE : FALSE;
            case ATOM -> atom(((Value.Atom) value).name());
            case LOC -> model.cell(((Value.Location) value).id()) == null ? DANGLING : CELL;
        };
    }

    public ValueSet or(ValueSet other) {
        int all = bits | other.bits;
        return (all & ATOM.bits) != 0 || (atoms.isEmpty() && other.atoms.isEmpty())
                ? of(all)
                : new ValueSet(all, Sets.union(atoms, other.atoms));
    }

    public ValueSet and(ValueSet other) {
        return atoms.isEmpty() && other.atoms.isEmpty()
                ? of(bits & other.bits)
                : new ValueSet(
                        bits & other.bits,
                        Sets.filter(Sets.union(atoms, other.atoms), name -> hasAtom(name) && other.hasAtom(name)));
    }

    /** All atoms but a few are still all atoms, so this may be more than the difference. */
    public ValueSet without(ValueSet other) {
        return new ValueSet(
                bits & ~other.bits, atoms.isEmpty() ? atoms : Sets.filter(atoms, name -> !other.hasAtom(name)));
    }

    private boolean hasAtom(String name) {
        return (bits & ATOM.bits) != 0 || atoms.contains(name);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ValueSet values
                && bits == values.bits
                && (atoms.isEmpty() ? values.atoms.isEmpty() : atoms.equals(values.atoms));
    }

    @Override
    public int hashCode() {
        return 31 * bits + atoms.hashCode();
    }

    public boolean isEmpty() {
        return bits == 0 && atoms.isEmpty();
    }

    public boolean meets(ValueSet other) {
        return (bits & other.bits) != 0
                || (!(atoms.isEmpty() && other.atoms.isEmpty()) && !and(other).isEmpty());
    }

    public boolean within(ValueSet other) {
        return (bits & ~other.bits) == 0 && (atoms.isEmpty() || atoms.stream().allMatch(other::hasAtom));
    }

    public boolean isOneAtom() {
        return bits == 0 && atoms.size() == 1;
    }

    /** With {@code added} too, if it has any of {@code present}. */
    ValueSet adding(ValueSet added, ValueSet present) {
        return meets(present) ? or(added) : this;
    }

    /** What is still known once cells have come and gone. */
    public ValueSet inAnyHeap() {
        return adding(LOCATION, LOCATION);
    }
}
