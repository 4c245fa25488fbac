package sepl.restrict.types;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.restrict.syntax.Expr;
import sepl.restrict.types.Constraints.Bound;
import sepl.restrict.types.Constraints.Exclusion;
import sepl.restrict.types.Search.Visit;

/** Tests the least solution against what must not be in it (Lemma 3), and tells the story of a failure. */
final class Violations {
    private Violations() {}

    static void check(Constraints constraints, Variant variant) {
        Solution solution = new Solution(constraints.budget);
        for (Bound bound : constraints.bounds) {
            checkDeclared(bound, solution, variant);
        }
        Map<Node, List<Exclusion>> byLocation = new LinkedHashMap<>();
        constraints.exclusions.forEach(each -> byLocation
                .computeIfAbsent(each.location().find(), location -> new ArrayList<>())
                .add(each));
        byLocation.forEach((location, exclusions) -> {
            Search search = Search.from(location, constraints.budget);
            for (Exclusion exclusion : exclusions) {
                if (violation(exclusion, search) != null) {
                    throw access(exclusion, Search.from(exclusion.location(), constraints.budget));
                }
            }
        });
    }

    private static @Nullable Visit violation(Exclusion exclusion, Search search) {
        return exclusion.writesOnly() ? search.writtenAt(exclusion.effect()) : search.at(exclusion.effect());
    }

    private static Rejection access(Exclusion exclusion, Search search) {
        Expr.Restricted site = exclusion.site();
        String name = site.name().quoted();
        List<Link> chain = new ArrayList<>();
        chain.add(new Link(site.heading(), "promises that only " + name + " reaches this cell"));
        chain.addAll(exclusion.context());
        chain.addAll(Objects.requireNonNull(violation(exclusion, search)).story());
        return new Rejection(
                "access to the cell of " + name + " by another name, inside its `restrict`", chain, List.of());
    }

    static Rejection escape(Expr.Restricted site, Visit escape) {
        String name = site.name().quoted();
        List<Link> chain = new ArrayList<>();
        chain.add(new Link(site.heading(), "gives " + name + " a location that must not be known outside"));
        chain.addAll(escape.story());
        return new Rejection("escape of " + name + " from its `restrict`", chain, List.of());
    }

    /** The clause must be the body's effect exactly, or with subtyping at least that. */
    private static void checkDeclared(Bound bound, Solution solution, Variant variant) {
        Set<Node> declared = bound.declared().stream().map(Node::find).collect(Collectors.toSet());
        for (Node location : solution.members(
                bound.effect(), node -> node.kind() == Node.Kind.LOCATION && !declared.contains(node), 1)) {
            List<Link> chain = new ArrayList<>(List.of(new Link(bound.site().span(), "leaves out a cell")));
            chain.addAll(
                    fromAccess(Objects.requireNonNull(solution.search(location).at(bound.effect()))));
            throw new Rejection("a function reaches a cell that its `affects` does not list", chain, List.of());
        }
        for (int i = 0; !variant.poly() && i < bound.declared().size(); i++) {
            if (solution.search(bound.declared().get(i)).at(bound.effect()) == null) {
                throw Rejection.at(
                        bound.site().paths().get(i).span(),
                        "an `affects` lists a cell that its function does not reach",
                        "is never read or written; without subtyping the list must be exact");
            }
        }
    }

    /** The story from the access on, since no particular pointer is its subject. */
    private static List<Link> fromAccess(Visit last) {
        Visit first = last;
        while (first.node().kind() != Node.Kind.LOCATION && first.before() != null) {
            first = first.before();
        }
        List<Link> story = last.story();
        return story.subList(Math.min(first.story().size(), Math.max(0, story.size() - 1)), story.size());
    }
}
