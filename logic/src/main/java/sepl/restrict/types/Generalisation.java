package sepl.restrict.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sepl.block.Rejection.Link;
import sepl.restrict.types.Constraints.Bound;
import sepl.restrict.types.Constraints.Exclusion;
import sepl.restrict.types.Constraints.Update;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Kind;
import sepl.restrict.types.Node.Mark;
import sepl.restrict.types.Scheme.Inclusion;
import sepl.restrict.types.Search.Visit;

/**
 * Poly. It boils the constraints of a function down to inclusions between what its callers can see, so that a use costs
 * the size of the type and not of the body. Intersections do not survive this. They only ever stop a location that the
 * function makes for itself, and no caller can change where such a location is visible.
 */
final class Generalisation {
    private static final int LONGEST_STORY = 6;
    private static final int UPDATES_OF_A_LOCATION = 3;

    private final Constraints constraints;
    private final Constraints.Moment start;
    private final int outside;

    /** The classes of the type that are quantified. */
    private final Set<Node> exposed = new HashSet<>();

    /** For each effect, the ways into it from the type, from outside, and from the function's own locations. */
    private final Map<Node, List<Inclusion>> arrivals = new LinkedHashMap<>();

    private final List<Inclusion> kept = new ArrayList<>();
    private final Set<List<Object>> seen = new HashSet<>();

    private Generalisation(Constraints constraints, Constraints.Moment start) {
        this.constraints = constraints;
        this.start = start;
        this.outside = constraints.level;
    }

    /** The function was inferred one level up, from this moment on. */
    static Scheme of(Node type, Constraints constraints, Constraints.Moment start) {
        return new Generalisation(constraints, start).scheme(type);
    }

    private Scheme scheme(Node type) {
        expose(type, false, new HashSet<>());
        List<Exclusion> exclusions = since(constraints.exclusions, start.exclusions());
        List<Bound> bounds = since(constraints.bounds, start.bounds());
        exclusions.forEach(each -> arrivals.put(each.effect().find(), new ArrayList<>()));
        bounds.forEach(each -> arrivals.put(each.effect().find(), new ArrayList<>()));
        Set<Node> restricted =
                exclusions.stream().map(each -> each.location().find()).collect(Collectors.toSet());
        Map<Node, List<Edge>> sources = new LinkedHashMap<>();
        constraints.forEachEdge(start.edges(), constraints.edges(), edge -> {
            Node from = edge.from().find();
            if (edge.flow() != Flow.SAME
                    && (from.kind() == Kind.LOCATION || (from.kind() == Kind.EFFECT && isKnown(from)))) {
                sources.computeIfAbsent(from, key -> new ArrayList<>()).add(edge);
            }
        });
        Set<Node> leaking = new HashSet<>();
        sources.forEach((source, edges) -> {
            if (trace(source, edges, restricted.contains(source))) {
                leaking.add(source);
            }
        });
        arrivals.forEach((effect, ways) -> keep(isKnown(effect) ? ways : List.of(), effect));
        return new Scheme(
                type,
                outside,
                kept,
                exclusions.stream().filter(each -> keeps(each, leaking)).toList(),
                bounds.stream().filter(this::keeps).toList(),
                updates());
    }

    private static <T> List<T> since(List<T> all, int start) {
        return List.copyOf(all.subList(start, all.size()));
    }

    /** An effect is the caller's to choose if it belongs to something that the caller supplies. */
    private void expose(Node part, boolean supplied, Set<List<Object>> done) {
        Node node = part.find();
        constraints.budget.poll();
        if (node.level() > outside && done.add(List.of(node, supplied))) {
            exposed.add(node);
            if (node.kind() != Kind.EFFECT || supplied) {
                node.mark(Mark.QUANTIFIED);
            }
            for (int i = 0; i < node.kind().parts; i++) {
                expose(node.part(i), node.kind() == Kind.ARROW && i == 0 ? !supplied : supplied, done);
            }
        }
    }

    private boolean isOutside(Node node) {
        return node.level() <= outside;
    }

    private boolean isKnown(Node node) {
        return isOutside(node) || exposed.contains(node.find());
    }

    /** Finds where a source arrives. Tells whether it is a location of the function's own that its callers meet. */
    private boolean trace(Node source, List<Edge> edges, boolean restricted) {
        boolean known = isKnown(source);
        Map<Node, Visit> ends = new LinkedHashMap<>();
        for (Visit visit :
                Search.within(edges, outside, known, constraints.budget).visits()) {
            Node end = visit.node().find();
            boolean matters =
                    isKnown(end) ? !(isOutside(end) && isOutside(source)) : known && arrivals.containsKey(end);
            if (end.kind() == Kind.EFFECT && !end.equals(source) && matters) {
                ends.merge(end, visit, (first, second) -> second.writes() && !first.writes() ? second : first);
            }
        }
        // Of the function's own locations that go to the same places, one can stand for all unless it is restricted.
        if (known || restricted || seen.add(List.of(ends.keySet()))) {
            ends.forEach((end, visit) -> {
                Flow flow = source.kind() == Kind.EFFECT ? Flow.INCLUDE : visit.writes() ? Flow.WRITE : Flow.READ;
                arrivals.computeIfAbsent(end, key -> new ArrayList<>())
                        .add(new Inclusion(source, end, flow, shortened(visit.story())));
            });
        }
        return !known && !ends.isEmpty();
    }

    static List<Link> shortened(List<Link> story) {
        return story.size() <= LONGEST_STORY
                ? story
                : Stream.concat(
                                story.stream().limit(LONGEST_STORY / 2),
                                story.stream().skip(story.size() - LONGEST_STORY / 2L))
                        .toList();
    }

    /** What comes from outside is the same for every use, so it is gathered once, in one node. */
    private void keep(List<Inclusion> ways, Node effect) {
        List<Inclusion> fromOutside =
                ways.stream().filter(way -> isOutside(way.from())).toList();
        if (fromOutside.size() < 2) {
            kept.addAll(ways);
            return;
        }
        Node gathered = constraints.fresh(Kind.EFFECT);
        fromOutside.forEach(way -> constraints.add(way.from(), gathered, way.flow(), way.why()));
        kept.add(new Inclusion(gathered, effect, Flow.INCLUDE, List.of()));
        ways.stream().filter(way -> !isOutside(way.from())).forEach(kept::add);
    }

    /** An exclusion is kept for the ways in that a use could turn into a violation, and that no other covers. */
    private boolean keeps(Exclusion exclusion, Set<Node> leaking) {
        Node location = exclusion.location().find();
        List<Inclusion> ways = waysInto(exclusion.effect())
                .filter(way -> isKnown(location) || (leaking.contains(location) && way.flow() == Flow.INCLUDE))
                .filter(way -> !(isOutside(location) && isOutside(way.from())))
                .filter(way -> !(exclusion.writesOnly() && way.flow() == Flow.READ))
                .filter(way -> seen.add(List.of(location, exclusion.writesOnly(), way.from())))
                .toList();
        keep(ways, exclusion.effect());
        return !ways.isEmpty();
    }

    /** The function itself has been held to its clause. A use can add only the effects of what it supplies. */
    private boolean keeps(Bound bound) {
        Set<Node> declared = bound.declared().stream().map(Node::find).collect(Collectors.toSet());
        List<Inclusion> ways = waysInto(bound.effect())
                .filter(way -> way.flow() == Flow.INCLUDE && !isOutside(way.from()))
                .filter(way -> seen.add(List.of(declared, way.from())))
                .toList();
        kept.addAll(ways);
        return !ways.isEmpty();
    }

    private Stream<Inclusion> waysInto(Node effect) {
        return arrivals.getOrDefault(effect.find(), List.of()).stream();
    }

    private List<Update> updates() {
        Map<Node, Integer> counts = new HashMap<>();
        return since(constraints.updates, start.updates()).stream()
                .filter(each -> exposed.contains(each.location().find()))
                .filter(each ->
                        seen.add(List.of(each.location().find(), each.assign().span())))
                .filter(each -> counts.merge(each.location().find(), 1, Integer::sum) <= UPDATES_OF_A_LOCATION)
                .toList();
    }
}
