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
            return this == ONE ? one : this == MANY ? many : terse;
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
        return Prose.of(words(values, number, Form.ONE));
    }

    /** All that a field of a summary can hold. */
    Prose slot(int root, Slot slot) {
        List<Prose> ways =
                new ArrayList<>(slot.values().isEmpty() ? List.of() : List.of(values(slot.values(), slot.number())));
        slot.shared().forEach(node -> ways.add(label(node)));
        ways.addAll(slot.exit() ? List.of(label(graph.summary(root).exit())) : List.of());
        slot.inner().forEach(key -> ways.add(Prose.of("a cell of " + letters.apply(root, key))));
        return Prose.join(ways.stream().distinct().toList(), " or ");
    }

    String words(ValueSet values, int number, Form form) {
        return words(values, least(Set.of(number)), most(Set.of(number)), form);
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
        List<String> kinds = new ArrayList<>(values.meets(ValueSet.NIL) ? List.of("nil") : List.of());
        if (ValueSet.BOOLEAN.within(values)) {
            kinds.add(form.of("a truth value", "truth values", "bool"));
        } else if (values.meets(ValueSet.BOOLEAN)) {
            kinds.add(values.meets(ValueSet.TRUE) ? "true" : "false");
        }
        if (values.meets(ValueSet.INTEGER)) {
            kinds.add(integers(least, most, form));
        }
        values.atoms().forEach(atom -> kinds.add("'" + atom));
        if (ValueSet.ATOM.within(values)) {
            kinds.add(form.of("an atom", "atoms", "atom"));
        }
        if (ValueSet.LOCATION.within(values)) {
            kinds.add(form.of("a location", "locations", "location"));
        } else if (values.meets(ValueSet.LOCATION)) {
            kinds.add(
                    values.meets(ValueSet.CELL)
                            ? form.of("a pointer to some cell", "pointers to cells", "some cell")
                            : form.of("a dangling pointer", "dangling pointers", "dangling"));
        }
        return kinds;
    }

    private static String integers(@Nullable Long least, @Nullable Long most, Form form) {
        if (least != null && least.equals(most)) {
            return least.toString();
        }
        if (form == Form.TERSE) {
            return least != null && most != null
                    ? least + ".." + most
                    : "int" + (least != null ? " from " + least : most != null ? " to " + most : "");
        }
        String noun = form == Form.ONE ? "an integer" : "integers";
        if (least == null) {
            return most == null ? noun : noun + " up to " + most;
        }
        return noun + " from " + least + (most == null ? " up" : " to " + most);
    }
}
