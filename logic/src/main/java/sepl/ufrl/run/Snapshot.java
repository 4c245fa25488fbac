package sepl.ufrl.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import sepl.block.Integers;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Int;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/**
 * A state to show.
 *
 * @param store in the order in which its variables should be listed
 * @param culprits the locations that something is wrong with
 */
public record Snapshot(Map<Var, Value> store, Heap heap, BitSet culprits) {
    private static final int SHOWN_IN_A_VALUE = 20;

    /** Leaves out the variables that sepl has made for itself. */
    public static Snapshot of(Map<Var, Value> store, Heap heap) {
        Map<Var, Value> visible = new LinkedHashMap<>(store);
        visible.keySet().removeIf(variable -> variable.role() == Var.Role.TEMPORARY || variable.isAnonymous());
        return new Snapshot(visible, heap.copy(), new BitSet());
    }

    /** Marks the locations that make an inclusion, an equation or a disjointness of regions false. */
    public Snapshot blaming(Term claim, Evaluator evaluator, Map<Var, Value> values) {
        if (claim.is(Op.IMPLIES)) {
            return blaming(claim.part(1), evaluator, values);
        }
        BitSet blamed = new BitSet();
        if (claim.is(Op.SUBSET)
                || claim.is(Op.DISJOINT)
                || (claim.is(Op.EQUAL) && claim.part(0).type() == Type.Basic.REGION)) {
            BitSet left = evaluator.region(claim.part(0), values);
            BitSet right = evaluator.region(claim.part(1), values);
            if (left != null && right != null) {
                blamed.or(left);
                Consumer<BitSet> combine =
                        claim.is(Op.SUBSET) ? blamed::andNot : claim.is(Op.DISJOINT) ? blamed::and : blamed::xor;
                combine.accept(right);
            }
        } else if (claim instanceof Apply apply && apply.op().opposite() != null) {
            for (Term side : claim.parts()) {
                if (side instanceof Read read && evaluator.value(read.object(), values) instanceof Instance object) {
                    blamed.set(object.location(read.field()));
                }
            }
        }
        return new Snapshot(store, heap, blamed);
    }

    public Notation write(Value value) {
        Notation.Builder out = new Notation.Builder();
        write(value, out);
        return out.build();
    }

    private void write(Value value, Notation.Builder out) {
        if (value instanceof Instance object) {
            out.word(Glyph.Role.LOCATION, object.toString());
        } else if (value instanceof Items items) {
            list(out.add(Symbol.OPEN_BRACKET), items.items(), item -> write(item, out))
                    .add(Symbol.CLOSE_BRACKET);
        } else if (value instanceof Entries map) {
            list(
                            out.word(Glyph.Role.NAME, "map").add(Symbol.OPEN_BRACKET),
                            List.copyOf(map.entries().entrySet()),
                            entry -> out.add(write(entry.getKey()))
                                    .infix(Symbol.BECOMES)
                                    .add(write(entry.getValue())))
                    .add(Symbol.CLOSE_BRACKET);
        } else if (value instanceof Locations region) {
            list(out.add(Symbol.OPEN_BRACE), names(region.set()), name -> out.word(Glyph.Role.LOCATION, name))
                    .add(Symbol.CLOSE_BRACE);
        } else if (value instanceof Int number) {
            out.add(Integers.notation(number.value()));
        } else {
            out.word(Glyph.Role.CONSTANT, value.toString().toLowerCase(Locale.ROOT));
        }
    }

    private static <T> Notation.Builder list(Notation.Builder out, List<T> items, Consumer<T> write) {
        out.commas(items.subList(0, Math.min(items.size(), SHOWN_IN_A_VALUE)), Glyph.Layout.WRAP, write);
        return items.size() > SHOWN_IN_A_VALUE ? out.add(Symbol.COMMA, Glyph.Layout.SPACE, Symbol.ELLIPSIS) : out;
    }

    /** Such as {@code o1.next}. */
    private List<String> names(BitSet locations) {
        List<String> names = new ArrayList<>();
        for (Instance object : heap.objects()) {
            object.type().fields().stream()
                    .filter(field -> locations.get(object.location(field)))
                    .forEach(field -> names.add(object + "." + field.name()));
        }
        return names;
    }
}
