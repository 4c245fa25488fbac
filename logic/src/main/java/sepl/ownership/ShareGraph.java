package sepl.ownership;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import sepl.document.Glyph;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.ownership.shares.Constraint;
import sepl.ownership.shares.Demands;
import sepl.ownership.shares.Shape;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Routine;

/**
 * A picture of how shares split and rejoin within one function. A box is a pointer's positive share after a statement that
 * changes it, and its arrows come from the boxes that it was made of.
 */
final class ShareGraph {
    private static final int MOST_BOXES = 24;

    private record Box(String place, String pointer, String fraction, Set<Integer> sources) {}

    private final Demands demands;
    private final List<String> fractions;
    private final Map<Integer, List<Integer>> madeOf = new HashMap<>();
    private final Map<Integer, Set<Integer>> boxesOf = new HashMap<>();
    /** What a caller keeps during a call. Even if that is 0, the share before the call leads to the one after. */
    private final Set<Integer> kept = new HashSet<>();

    private final List<Box> boxes = new ArrayList<>();

    private ShareGraph(Demands demands, List<String> fractions) {
        this.demands = demands;
        this.fractions = fractions;
    }

    /** One for each function in which a share is split. */
    static List<Graph> of(Program program, Demands demands, List<String> fractions) {
        IdentityHashMap<Instruction, List<Constraint>> flows = new IdentityHashMap<>();
        demands.constraints()
                .forEach(flow -> flows.computeIfAbsent(flow.cause(), key -> new ArrayList<>())
                        .add(flow));
        List<Graph> graphs = new ArrayList<>();
        for (Routine routine : program.routines()) {
            ShareGraph graph = new ShareGraph(demands, fractions);
            for (Instruction instruction : graph.inOrder(routine.body(), new ArrayList<>())) {
                if (graph.boxes.size() <= 4 * MOST_BOXES) {
                    graph.step(instruction, flows.getOrDefault(instruction, List.of()));
                }
            }
            Graph drawn = graph.drawn(routine);
            if (!drawn.nodes().isEmpty() && graphs.size() < 3) {
                graphs.add(drawn);
            }
        }
        return graphs;
    }

    /** A conditional comes after its branches, where they meet. */
    private List<Instruction> inOrder(List<Instruction> block, List<Instruction> all) {
        for (Instruction instruction : block) {
            if (instruction instanceof Instruction.Branch branch) {
                inOrder(branch.otherwise(), inOrder(branch.then(), all));
            }
            all.add(instruction);
        }
        return all;
    }

    private void step(Instruction instruction, List<Constraint> flows) {
        Set<Integer> lent = new HashSet<>();
        if (instruction instanceof Instruction.Call call) {
            demands.kept(call).forEach(holding -> holding.cells().forEach(cell -> kept.add(holding.share(cell))));
            Demands.Signature callee = demands.signature(call.callee());
            Stream.of(callee.entry(), callee.exit(), List.of(callee.result()))
                    .flatMap(List::stream)
                    .forEach(holding -> holding.cells().forEach(cell -> lent.add(holding.share(cell))));
        }
        for (Constraint flow : instruction instanceof Instruction.Return ? List.<Constraint>of() : flows) {
            List<Integer> from = flow.left().stream()
                    .filter(share -> share != Constraint.ONE && !lent.contains(share))
                    .toList();
            flow.right()
                    .forEach(share -> madeOf.computeIfAbsent(share, key -> new ArrayList<>())
                            .addAll(from));
        }
        boolean ofNull = instruction instanceof Instruction.Mark mark && mark.point() == Instruction.Point.THEN;
        demands.changes(instruction).forEach((variable, holding) -> {
            for (Shape.Cell cell : variable.isTemporary() ? List.<Shape.Cell>of() : holding.cells()) {
                int share = holding.share(cell);
                if (ofNull || fractions.get(share).equals("0")) {
                    boxesOf.putIfAbsent(share, Set.of());
                } else if (!boxesOf.containsKey(share)) {
                    box(share, cell.from(variable.name()) + (cell.isFar() ? ".." : ""), instruction);
                }
            }
        });
    }

    /** A share that is just what it was keeps its box. */
    private void box(int share, String pointer, Instruction instruction) {
        Box box = new Box("line " + instruction.span().line(), pointer, fractions.get(share), new TreeSet<>());
        trace(share, box.sources, new HashSet<>());
        boolean same = box.sources.size() == 1
                && box.sources.stream()
                        .map(boxes::get)
                        .allMatch(old -> old.pointer.equals(pointer) && old.fraction.equals(box.fraction));
        boxesOf.put(share, same ? box.sources : Set.of(boxes.size()));
        if (!same) {
            boxes.add(box);
        }
    }

    private void trace(int share, Set<Integer> sources, Set<Integer> seen) {
        if (boxesOf.containsKey(share)) {
            sources.addAll(boxesOf.get(share));
        } else if (seen.add(share)
                && (kept.contains(share) || !fractions.get(share).equals("0"))) {
            madeOf.getOrDefault(share, List.of()).forEach(earlier -> trace(earlier, sources, seen));
        }
    }

    private Graph drawn(Routine routine) {
        Set<Integer> linked = new TreeSet<>();
        for (int at = 0; at < boxes.size() && linked.size() < MOST_BOXES; at++) {
            if (!boxes.get(at).sources.isEmpty()) {
                linked.add(at);
                linked.addAll(boxes.get(at).sources);
            }
        }
        List<Integer> places = List.copyOf(linked);
        List<Graph.Node> nodes = new ArrayList<>();
        List<Graph.Edge> edges = new ArrayList<>();
        for (int at : places) {
            Box box = boxes.get(at);
            List<Graph.Field> fields = new ArrayList<>();
            fields.add(new Graph.Field(Notation.word(Glyph.Role.VARIABLE, box.pointer + ": " + box.fraction), false));
            for (int later : places) {
                if (boxes.get(later).sources.contains(at)) {
                    edges.add(new Graph.Edge(nodes.size(), fields.size(), places.indexOf(later)));
                    fields.add(new Graph.Field(Notation.of(), false));
                }
            }
            nodes.add(new Graph.Node(Graph.Shape.CELL, box.place, fields, Graph.NO_OWNER, List.of()));
        }
        String where = routine.isMain() ? "the main program" : "`" + routine.name() + "`";
        String part = linked.size() < MOST_BOXES ? "" : "the start of ";
        return new Graph(
                nodes,
                edges,
                List.of(new Graph.Key(Graph.NO_OWNER, Prose.of("how shares split and rejoin in ", part, where))));
    }
}
