package sepl.sl.shape.present;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.shape.domain.Numbers;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Slot;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Kind;
import sepl.text.Spelling;

/** Abstract values in words: at length for a sentence, and tersely for a picture. */
public final class ValuePhrases {
    private final ShapeGraph graph;
    private final Map<Integer, Notation> labels;
    private final BiFunction<Integer, String, String> letters;

    /** How a kind of value is put. */
    public enum Form {
        ONE,
        MANY,
        TERSE;

        String of(String one, String many, String terse) {
            return switch (this) {
                case ONE -> one;
                case MANY -> many;
                case TERSE -> terse;
            };
        }
    }

    ValuePhrases(ShapeGraph graph, Map<Integer, Notation> labels, BiFunction<Integer, String, String> letters) {
        this.graph = graph;
        this.labels = labels;
        this.letters = letters;
    }

    Prose label(int node) {
        Notation label = labels.get(node);
        return label == null ? value(node) : Prose.of(label);
    }

    Prose value(int node) {
        return values(graph.values(node), node);
    }

    Prose values(ValueSet values, int number) {
        return Prose.of(words(values, least(Set.of(number)), most(Set.of(number)), Form.ONE));
    }

    /** All that a field of a summary can hold. */
    Prose slot(int root, Slot slot) {
        List<Prose> ways = new ArrayList<>();
        if (!slot.values().isEmpty()) {
            ways.add(values(slot.values(), slot.number()));
        }
        slot.shared().forEach(node -> ways.add(label(node)));
        if (slot.exit()) {
            ways.add(label(graph.summary(root).exit()));
        }
        slot.inner().forEach(key -> ways.add(Prose.of("a cell of " + letters.apply(root, key))));
        return Prose.join(ways.stream().distinct().toList(), " or ");
    }

    /** The least integer of any of these nodes, if they are bounded. */
    @Nullable
    Long least(Set<Integer> numbers) {
        long bound = numbers.stream()
                .mapToLong(node -> graph.numbers.bound(Numbers.ZERO, node))
                .max()
                .orElse(Numbers.UNBOUNDED);
        return bound == Numbers.UNBOUNDED ? null : -bound;
    }

    @Nullable
    Long most(Set<Integer> numbers) {
        long bound = numbers.stream()
                .mapToLong(node -> graph.numbers.bound(node, Numbers.ZERO))
                .max()
                .orElse(Numbers.UNBOUNDED);
        return bound == Numbers.UNBOUNDED ? null : bound;
    }

    /** A set with most kinds in it is given by what it lacks. */
    public static String words(ValueSet values, @Nullable Long least, @Nullable Long most, Form form) {
        ValueSet defined = values.without(ValueSet.UNDEFINED);
        List<String> kinds = kinds(defined, least, most, form);
        List<String> lacking = kinds(ValueSet.DEFINED.without(defined), null, null, form);
        boolean plain =
                defined.atoms().isEmpty() && (!defined.meets(ValueSet.INTEGER) || (least == null && most == null));
        if (plain && lacking.size() + 1 < kinds.size()) {
            String any = form.of("any value", "any values", "any");
            kinds = new ArrayList<>(List.of(lacking.isEmpty() ? any : any + " but " + Spelling.list(lacking, "or")));
        }
        if (values.meets(ValueSet.UNDEFINED)) {
            kinds.add(form.of("no value", "no value", "undefined"));
        }
        return kinds.isEmpty() ? "nothing" : Spelling.list(kinds, "or");
    }

    private static List<String> kinds(ValueSet values, @Nullable Long least, @Nullable Long most, Form form) {
        List<String> kinds = new ArrayList<>();
        for (Kind kind : ValueSet.KINDS) {
            if (values.meets(ValueSet.of(kind))) {
                kinds.addAll(ofKind(kind, values, integers(least, most, form), form));
            }
        }
        return kinds;
    }

    /** The values of one kind in a set that has some. */
    private static List<String> ofKind(Kind kind, ValueSet values, String integers, Form form) {
        boolean all = ValueSet.of(kind).within(values);
        return switch (kind) {
            case NIL -> List.of("nil");
            case BOOL ->
                List.of(all ? form.of("a truth value", "truth values", "bool") : "" + values.meets(ValueSet.TRUE));
            case INT -> List.of(integers);
            case ATOM ->
                all
                        ? List.of(form.of("an atom", "atoms", "atom"))
                        : values.atoms().stream().map(atom -> "'" + atom).toList();
            case LOC -> List.of(all ? form.of("a location", "locations", "location") : pointers(values, form));
        };
    }

    private static String pointers(ValueSet values, Form form) {
        return values.meets(ValueSet.CELL)
                ? form.of("a pointer to some cell", "pointers to cells", "some cell")
                : form.of("a dangling pointer", "dangling pointers", "dangling");
    }

    private static String integers(@Nullable Long least, @Nullable Long most, Form form) {
        if (least != null && least.equals(most)) {
            return least.toString();
        }
        if (form == Form.TERSE) {
            if (least == null) {
                return most == null ? "int" : "int to " + most;
            }
            return most == null ? "int from " + least : least + ".." + most;
        }
        String noun = form == Form.ONE ? "an integer" : "integers";
        if (least == null) {
            return most == null ? noun : noun + " up to " + most;
        }
        return noun + " from " + least + (most == null ? " up" : " to " + most);
    }
}
