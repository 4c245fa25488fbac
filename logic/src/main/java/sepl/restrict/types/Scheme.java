package sepl.restrict.types;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import sepl.block.Rejection.Link;
import sepl.restrict.syntax.Expr;
import sepl.restrict.types.Constraints.Bound;
import sepl.restrict.types.Constraints.Exclusion;
import sepl.restrict.types.Constraints.Update;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Mark;

/**
 * A polymorphic type with the constraints that each use must meet (§5.3). Its nodes above {@code level} are quantified.
 *
 * @param inclusions what is left of the function's graph
 */
record Scheme(
        Node type,
        int level,
        List<Inclusion> inclusions,
        List<Exclusion> exclusions,
        List<Bound> bounds,
        List<Update> updates) {
    record Inclusion(Node from, Node to, Flow flow, List<Link> why) {}

    /** Inst. */
    Node instance(Expr.Var use, Constraints constraints) {
        Map<Node, Node> copies = new HashMap<>();
        UnaryOperator<Node> copy = node -> copy(node, copies, constraints);
        Node instance = copy.apply(type);
        for (Inclusion each : inclusions) {
            constraints.add(copy.apply(each.from), copy.apply(each.to), each.flow, each.why);
        }
        for (Exclusion each : exclusions) {
            List<Link> context = Generalisation.shortened(Stream.concat(
                            each.context().stream(),
                            Stream.of(new Link(use.span(), "is used here, and must keep that promise")))
                    .toList());
            constraints.exclusions.add(new Exclusion(
                    each.site(), copy.apply(each.location()), copy.apply(each.effect()), each.writesOnly(), context));
        }
        for (Bound each : bounds) {
            constraints.bounds.add(
                    new Bound(each.site(), each.declared().stream().map(copy).toList(), copy.apply(each.effect())));
        }
        updates.forEach(each -> constraints.updates.add(new Update(each.assign(), copy.apply(each.location()), use)));
        return instance;
    }

    private Node copy(Node node, Map<Node, Node> copies, Constraints constraints) {
        Node known = node.level() <= level ? node : copies.get(node.find());
        if (known != null) {
            return known;
        }
        Node structure = node.structure();
        Node[] parts = new Node[structure.kind().parts];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = copy(structure.part(i), copies, constraints);
        }
        Node copy = constraints.fresh(structure.kind(), parts);
        if (node.is(Mark.ALLOCATED)) {
            copy.mark(Mark.ALLOCATED);
        }
        if (node.is(Mark.STEPPED)) {
            copy.mark(Mark.STEPPED);
        }
        copies.put(node.find(), copy);
        return copy;
    }
}
