package sepl.sl.shape.present;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Slot;
import sepl.sl.shape.domain.Summary;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Spelling;

/** What the nodes of one graph are called, in its picture and in all that is said of it. */
final class NodeNames {
    final ShapeGraph graph;
    final Fields fields;
    final ValuePhrases phrases;
    final NumericFacts facts;

    private final Map<List<Object>, String> letters = new HashMap<>();
    private final Map<Integer, Notation> labels = new LinkedHashMap<>();
    private final Map<Integer, List<String>> variables = new LinkedHashMap<>();
    private final Map<Integer, Integer> namesakes = new HashMap<>();
    private int next;

    NodeNames(ShapeGraph graph, Fields fields) {
        this.graph = graph;
        this.fields = fields;
        graph.stack.forEach((name, node) -> {
            variables.computeIfAbsent(node, key -> new ArrayList<>()).add(name);
            labels.putIfAbsent(node, variable(name));
        });
        for (int owner : new TreeSet<>(graph.owners())) {
            for (String key : keys(owner)) {
                String letter = nextLetter();
                drawnWith(owner, key).forEach(each -> letters.put(List.of(owner, each), letter));
            }
            nameAfter(owner, owner, letter(owner));
        }
        graph.webs.keySet().forEach(node -> letters.put(List.of(node), nextLetter()));
        graph.cells.forEach((owner, cell) -> {
            for (int i = 0; i < cell.size(); i++) {
                nameAfter(owner, cell.get(i), letter(owner) + "." + fields.name(i));
            }
        });
        graph.summaries.forEach((root, summary) -> {
            nameAfter(root, summary.size(), "|" + letters(root) + "|");
            nameAfter(root, summary.exit(), "the end of " + letters(root));
        });
        graph.summaries.forEach((root, summary) -> summary.parts().forEach((key, slots) -> {
            for (int i = 0; i < slots.size() && !isTangled(root); i++) {
                labels.putIfAbsent(slots.get(i).number(), word(letter(root, key) + "." + fields.name(i)));
            }
        }));
        labels.keySet().removeIf(ShapeGraph::isConstant);
        this.facts = new NumericFacts(graph, labels);
        this.phrases = new ValuePhrases(graph, labels, (root, key) -> requireNonNull(letters.get(List.of(root, key))));
    }

    private void nameAfter(int owner, int node, String label) {
        if (!ShapeGraph.isConstant(node) && labels.putIfAbsent(node, word(label)) == null) {
            namesakes.put(node, owner);
        }
    }

    /** The owner whose letter is in the node's label, if there is one. */
    @Nullable
    Integer namedAfter(int node) {
        return namesakes.get(node);
    }

    static Notation variable(String name) {
        return Notation.word(Glyph.Role.VARIABLE, name);
    }

    static Notation word(String text) {
        return Notation.word(Glyph.Role.NAME, text);
    }

    private String nextLetter() {
        String letter = (char) ('A' + next % 26) + (next < 26 ? "" : Integer.toString(next / 26));
        next++;
        return graph.stack.containsKey(letter) ? nextLetter() : letter;
    }

    /** The parts of an owner that get a letter, that of its first cell first. A single cell has an empty key. */
    List<String> keys(int owner) {
        Summary summary = graph.summaries.get(owner);
        if (summary == null) {
            return List.of("");
        }
        Stream<String> keys = Stream.concat(summary.entry().stream(), summary.parts().keySet().stream());
        return keys.distinct().limit(isTangled(owner) ? 1 : Long.MAX_VALUE).toList();
    }

    /** Whether a summary's parts have so many edges between them that they are better shown as one node. */
    private boolean isTangled(int owner) {
        Summary summary = graph.summaries.get(owner);
        return summary != null
                && (summary.entry().size() > 1
                        || summary.closed(Slot.NONE).parts().size()
                                < summary.parts().size());
    }

    /** The parts that go by the letter of this one. */
    Set<String> drawnWith(int owner, String key) {
        return isTangled(owner) ? graph.summary(owner).parts().keySet() : Set.of(key);
    }

    String letter(int owner) {
        return letter(owner, keys(owner).get(0));
    }

    String letter(int owner, String key) {
        return requireNonNull(letters.get(List.of(owner, key)));
    }

    /** "A", or "A+B" for a summary of two parts. */
    String letters(int owner) {
        return String.join(
                "+", keys(owner).stream().map(key -> letter(owner, key)).toList());
    }

    /** "field 2", "fields left and right". */
    String fieldsNamed(Collection<Integer> indices) {
        return (indices.size() > 1 ? "fields " : "field ")
                + Spelling.list(indices.stream().map(fields::name).toList(), "and");
    }

    String webLetter(int node) {
        return requireNonNull(letters.get(List.of(node)));
    }

    /** A variable or a field that holds the node, or else its value. */
    Prose label(int node) {
        return phrases.label(node);
    }

    /** An entry of the table. {@code !=} would also say that both sides have values. */
    Prose unequal(ShapeGraph.Pair pair) {
        if (mayLackValue(pair)) {
            return Prose.of(label(pair.first()), " does not equal ", label(pair.second()));
        }
        return Prose.of(label(pair.first()), " ", Notation.of(Symbol.UNEQUAL), " ", label(pair.second()));
    }

    boolean mayLackValue(ShapeGraph.Pair pair) {
        return graph.values(pair.first()).or(graph.values(pair.second())).meets(ValueSet.UNDEFINED);
    }

    /** Whether some variable or field holds the node. */
    boolean isHeld(int node) {
        return labels.containsKey(node);
    }

    /** The variables, in groups that have one value. */
    Map<Integer, List<String>> variables() {
        return variables;
    }
}
