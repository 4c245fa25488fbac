package sepl.sl.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.text.Spelling;

/** Abstract values in words: at length for a sentence, and tersely for a picture. */
final class Phrases {
    private final ShapeGraph graph;
    private final Map<Integer, Notation> labels;
    private final BiFunction<Integer, String, String> letters;

    /** How a kind of value is put. */
    enum Form {
        ONE,
        MANY,
        TERSE;

        String of(String one, String many, String terse) {
            return this == ONE ? one : this == MANY ? many : terse;
        }
    }

    Phrases(ShapeGraph graph, Map<Integer, Notation> labels, BiFunction<Integer, String, String> letters) {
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

    Prose values(Values values, int number) {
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

    String words(Values values, int number, Form form) {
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
    static String words(Values values, @Nullable Long least, @Nullable Long most, Form form) {
        Values defined = values.without(Values.UNDEFINED);
        List<String> kinds = kinds(defined, least, most, form);
        List<String> lacking = kinds(Values.DEFINED.without(defined), null, null, form);
        boolean plain =
                defined.atoms().isEmpty() && (!defined.meets(Values.INTEGER) || (least == null && most == null));
        if (plain && lacking.size() + 1 < kinds.size()) {
            String any = form.of("any value", "any values", "any");
            kinds = new ArrayList<>(List.of(lacking.isEmpty() ? any : any + " but " + Spelling.list(lacking, "or")));
        }
        if (values.meets(Values.UNDEFINED)) {
            kinds.add(form.of("no value", "no value", "undefined"));
        }
        return kinds.isEmpty() ? "nothing" : Spelling.list(kinds, "or");
    }

    private static List<String> kinds(Values values, @Nullable Long least, @Nullable Long most, Form form) {
        List<String> kinds = new ArrayList<>(values.meets(Values.NIL) ? List.of("nil") : List.of());
        if (Values.BOOLEAN.within(values)) {
            kinds.add(form.of("a truth value", "truth values", "bool"));
        } else if (values.meets(Values.BOOLEAN)) {
            kinds.add(values.meets(Values.TRUE) ? "true" : "false");
        }
        if (values.meets(Values.INTEGER)) {
            kinds.add(integers(least, most, form));
        }
        values.atoms().forEach(atom -> kinds.add("'" + atom));
        if (Values.ATOM.within(values)) {
            kinds.add(form.of("an atom", "atoms", "atom"));
        }
        if (Values.LOCATION.within(values)) {
            kinds.add(form.of("a location", "locations", "location"));
        } else if (values.meets(Values.LOCATION)) {
            kinds.add(
                    values.meets(Values.CELL)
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
