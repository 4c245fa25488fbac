package sepl.sl.shape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import sepl.document.Prose;
import sepl.sl.shape.Phrases.Form;
import sepl.text.Spelling;

/** Reads one graph aloud. */
final class Reading {
    private static final int MOST_CLAUSES = 12;
    private static final int DEEPEST = 3;

    private final Names names;
    private final ShapeGraph graph;
    private final Phrases phrases;
    private final boolean total;
    private final Set<Integer> told = new HashSet<>();

    /** With {@code total}, it goes without saying that a variable has a value. */
    Reading(Names names, boolean total) {
        this.names = names;
        this.graph = names.graph;
        this.phrases = names.phrases;
        this.total = total;
    }

    /** What it says of the variables and of the heap, with no full stop. */
    Prose sentence() {
        List<Prose> clauses = new ArrayList<>();
        names.variables().forEach((node, variables) -> {
            if (!(total && isFree(names, node))) {
                clauses.add(clause(node, variables));
            }
        });
        for (int lost : Merging.garbage(graph)) {
            if (!told.contains(lost)
                    && graph.owners().stream()
                            .noneMatch(owner ->
                                    owner < lost && graph.targets(owner).contains(lost))) {
                clauses.add(Prose.of("there is also ", owner(lost, 1), ", which may be out of reach"));
            }
        }
        names.facts.all().forEach(fact -> clauses.add(Prose.of(names.facts.whole(fact))));
        graph.apart.forEach(pair -> clauses.add(names.unequal(pair)));
        boolean cells = !graph.owners().isEmpty() || !graph.webs.isEmpty();
        String heap = graph.open
                ? cells ? "there may be other cells" : "nothing is known of the heap"
                : cells ? "there are no other cells" : "the heap is empty";
        List<Prose> shown = new ArrayList<>(clauses.subList(0, Math.min(clauses.size(), MOST_CLAUSES)));
        shown.addAll(clauses.size() > MOST_CLAUSES ? List.of(Prose.of("and more")) : List.of());
        shown.add(Prose.of(clauses.isEmpty() && graph.open ? "any state fits" : heap));
        return Prose.join(shown, "; ");
    }

    /** Whether all that is known of a node is that one variable has it as its value. */
    static boolean isFree(Names names, int node) {
        ShapeGraph graph = names.graph;
        return graph.values(node).equals(Values.DEFINED)
                && !graph.numbers.tracks(node)
                && names.variables().getOrDefault(node, List.of()).size() == 1
                && graph.owners().stream()
                        .noneMatch(owner -> graph.targets(owner).contains(node));
    }

    private Prose clause(int node, List<String> variables) {
        Prose subject = Prose.list(
                variables.stream().map(name -> Prose.of(Names.variable(name))).toList());
        boolean many = variables.size() > 1;
        Values values = graph.values(node);
        if (graph.cells.containsKey(node)) {
            return Prose.of(subject, many ? " point to " : " points to ", owner(node, 1));
        }
        if (values.equals(Values.UNDEFINED)) {
            return Prose.of(subject, many ? " have" : " has", " no value");
        }
        if (values.equals(Values.DEFINED) && !graph.numbers.tracks(node)) {
            return Prose.of(subject, many ? " have the same value" : " has a value");
        }
        if (values.meets(Values.UNDEFINED)) {
            return Prose.of(
                    subject,
                    many ? " are equal and are " : " is ",
                    phrases.values(values.without(Values.UNDEFINED), node),
                    ", if defined");
        }
        boolean one = ShapeGraph.isConstant(node) || graph.isLiteral(node);
        return Prose.of(subject, !many ? " is " : one ? " are " : " are the same, and are ", own(node, 1));
    }

    private Prose own(int node, int depth) {
        Web web = graph.webs.get(node);
        if (graph.owns(node)) {
            return Prose.of(graph.values(node).meets(Values.NIL) ? "nil or " : "", owner(node, depth));
        }
        if (web == null) {
            return phrases.value(node);
        }
        List<String> links = web.links().stream().map(names.fields::name).toList();
        Values ends = web.ends().and(graph.values(node));
        return Prose.of(
                ends.isEmpty() ? "" : Prose.of(phrases.values(ends, node), " or "),
                "the start of a walk along " + (links.size() > 1 ? "fields " : "field ") + Spelling.list(links, "and"),
                web.ends().isEmpty()
                        ? " that never ends"
                        : Prose.of(" that goes on for ever or ends at ", phrases.values(web.ends(), Numbers.UNKNOWN)));
    }

    /** A value that a field holds: by a name if it has one that is known by now, and otherwise described. */
    private Prose held(int node, int depth) {
        boolean literal =
                ShapeGraph.isConstant(node) || (graph.isInteger(node) && graph.numbers.constant(node) != null);
        if (!literal && !isNew(node, depth)) {
            return names.label(node);
        }
        told.add(node);
        return own(node, depth);
    }

    private boolean isNew(int node, int depth) {
        return !names.variables().containsKey(node) && !told.contains(node) && !(graph.owns(node) && depth > DEEPEST);
    }

    private Prose owner(int node, int depth) {
        told.add(node);
        if (graph.summaries.containsKey(node)) {
            return summary(graph.summary(node), depth);
        }
        List<Prose> fields = new ArrayList<>();
        graph.cell(node)
                .forEach(field -> fields.add(Prose.of(
                        isNew(field, depth + 1) && graph.cells.containsKey(field) ? "a pointer to " : "",
                        held(field, depth + 1))));
        return Prose.of("a cell (", Prose.join(fields, ", "), ")");
    }

    private Prose summary(Summary summary, int depth) {
        Set<Integer> links = new TreeSet<>();
        Set<Integer> nests = new TreeSet<>();

        for (String key : summary.parts().keySet()) {
            for (int i = 0; i < graph.fields; i++) {
                Slot slot = summary.part(key).get(i);
                if (!slot.inner().isEmpty() || slot.exit()) {
                    boolean returns = slot.exit()
                            || !Collections.disjoint(
                                    summary.from(slot.inner()).parts().keySet(), summary.entry());
                    (returns ? links : nests).add(i);
                }
            }
        }
        nests.removeAll(links);
        boolean tree = links.size() > 1 || (links.isEmpty() && nests.size() > 1);
        String noun = tree ? "a tree" : summary.hasExit() ? "a list segment" : "an acyclic list";
        String size = phrases.size(summary);
        boolean mixed = summary.entry().size() == 1
                && links.stream()
                        .anyMatch(link ->
                                summary.parts().keySet().stream().anyMatch(key -> key.charAt(link) == Summary.DATA));
        Prose contents = mixed
                ? Prose.of(" with " + summary.parts().size() + " kinds of cell")
                : !tree && !links.isEmpty() && !nests.isEmpty()
                        ? Prose.of(" of lists")
                        : contents(summary, links.isEmpty() ? nests : links);
        return Prose.of(
                noun,
                contents,
                size.isEmpty() ? "" : " (" + size + ")",
                summary.hasExit()
                        ? Prose.of(tree ? " with one branch to " : " that leads to ", held(summary.exit(), depth + 1))
                        : mixed ? "" : ends(summary, links));
    }

    /** What the fields that are no links hold, unless they can hold anything. */
    private Prose contents(Summary summary, Set<Integer> links) {
        List<Prose> kinds = new ArrayList<>();
        for (int i = 0; i < graph.fields; i++) {
            Map<String, Prose> ways = new LinkedHashMap<>();
            for (List<Slot> slots :
                    links.contains(i) ? List.<List<Slot>>of() : summary.parts().values()) {
                Slot slot = slots.get(i);
                Prose simple = Prose.of(phrases.words(slot.values(), slot.number(), Form.MANY));
                Stream.concat(
                                slot.values().isEmpty() ? Stream.of() : Stream.of(simple),
                                slot.shared().stream().map(names::label))
                        .forEach(way -> ways.put(way.toString(), way));
            }
            if (!ways.isEmpty() && !ways.containsKey("any values")) {
                kinds.add(Prose.of(
                        Prose.join(List.copyOf(ways.values()), " or "),
                        graph.fields - links.size() > 1 ? " in field " + names.fields.name(i) : ""));
            }
        }
        return kinds.isEmpty() ? Prose.of() : Prose.of(" of ", Prose.list(kinds));
    }

    /** Links that end in nil go without saying. */
    private Prose ends(Summary summary, Set<Integer> links) {
        Slot ends = Slot.NONE;
        for (String key : summary.entry()) {
            for (int link : links) {
                ends = ends.or(summary.part(key).get(link));
            }
        }
        List<Prose> ways =
                new ArrayList<>(ends.shared().stream().map(names::label).toList());
        if (ways.isEmpty() && ends.values().within(Values.NIL)) {
            return Prose.of();
        }
        ways.addAll(
                ends.values().isEmpty()
                        ? List.of()
                        : List.of(phrases.values(
                                ends.values(), ends.numbers().size() == 1 ? ends.number() : Numbers.UNKNOWN)));
        return Prose.of(" that ends in ", Prose.join(ways, " or "));
    }
}
