package sepl.sl.shape;

import java.util.Collections;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Kind;

/**
 * A set of simple abstract values (Sims 2007, Fig. 3.3), with atoms added.
 *
 * @param atoms the atoms in the set, unless it has them all
 */
record Values(int bits, NavigableSet<String> atoms) {
    static final Values NONE = of(0);
    static final Values NIL = of(1);
    static final Values TRUE = of(2);
    static final Values FALSE = of(4);

    /** Oodt: the variable has no value. */
    static final Values UNDEFINED = of(8);

    static final Values INTEGER = of(16);
    static final Values ATOM = of(32);

    /** Dangling_Loc: a location without a cell. */
    static final Values DANGLING = of(64);

    /** Loct: a location with a cell. */
    static final Values CELL = of(128);

    static final Values BOOLEAN = TRUE.or(FALSE);
    static final Values LOCATION = DANGLING.or(CELL);
    static final Values POINTER = LOCATION.or(NIL);
    static final Values TOP = of(255);
    static final Values DEFINED = TOP.without(UNDEFINED);

    private static Values of(int bits) {
        return new Values(bits, Collections.emptyNavigableSet());
    }

    static Values atom(String name) {
        return new Values(0, new TreeSet<>(Set.of(name)));
    }

    static Values of(Kind kind) {
        return switch (kind) {
            case INT -> INTEGER;
            case BOOL -> BOOLEAN;
            case LOC -> LOCATION;
            case NIL -> NIL;
            case ATOM -> ATOM;
        };
    }

    /** The least set that has a value of a model. Null is no value. */
    static Values of(@Nullable Value value, Model model) {
        if (value instanceof Value.Location location) {
            return model.cell(location.id()) == null ? DANGLING : CELL;
        }
        if (value instanceof Value.Atom atom) {
            return atom(atom.name());
        }
        if (value == null) {
            return UNDEFINED;
        }
        return value.kind() != Kind.BOOL ? of(value.kind()) : value.equals(Value.Simple.TRUE) ? TRUE : FALSE;
    }

    Values or(Values other) {
        int all = bits | other.bits;
        return (all & ATOM.bits) != 0 || (atoms.isEmpty() && other.atoms.isEmpty())
                ? of(all)
                : new Values(all, Sets.union(atoms, other.atoms));
    }

    Values and(Values other) {
        return atoms.isEmpty() && other.atoms.isEmpty()
                ? of(bits & other.bits)
                : new Values(
                        bits & other.bits,
                        Sets.filter(Sets.union(atoms, other.atoms), name -> hasAtom(name) && other.hasAtom(name)));
    }

    /** All atoms but a few are still all atoms, so this may be more than the difference. */
    Values without(Values other) {
        return new Values(
                bits & ~other.bits, atoms.isEmpty() ? atoms : Sets.filter(atoms, name -> !other.hasAtom(name)));
    }

    private boolean hasAtom(String name) {
        return (bits & ATOM.bits) != 0 || atoms.contains(name);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Values values
                && bits == values.bits
                && (atoms.isEmpty() ? values.atoms.isEmpty() : atoms.equals(values.atoms));
    }

    @Override
    public int hashCode() {
        return 31 * bits + atoms.hashCode();
    }

    boolean isEmpty() {
        return bits == 0 && atoms.isEmpty();
    }

    boolean meets(Values other) {
        return (bits & other.bits) != 0
                || (!(atoms.isEmpty() && other.atoms.isEmpty()) && !and(other).isEmpty());
    }

    boolean within(Values other) {
        return (bits & ~other.bits) == 0 && (atoms.isEmpty() || atoms.stream().allMatch(other::hasAtom));
    }

    boolean isOneAtom() {
        return bits == 0 && atoms.size() == 1;
    }

    /** With {@code added} too, if it has any of {@code present}. */
    Values adding(Values added, Values present) {
        return meets(present) ? or(added) : this;
    }

    /** What is still known once cells have come and gone. */
    Values inAnyHeap() {
        return adding(LOCATION, LOCATION);
    }
}
