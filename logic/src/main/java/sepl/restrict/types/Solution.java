package sepl.restrict.types;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import sepl.budget.Budget;
import sepl.restrict.types.Node.Kind;
import sepl.restrict.types.Node.Mark;

/** The least solution, found only as far as it is asked for, since the whole can be quadratic in the program. */
final class Solution {
    private final Budget budget;
    private final Map<Node, Search> searches = new HashMap<>();

    Solution(Budget budget) {
        this.budget = budget;
    }

    Search search(Node location) {
        return searches.computeIfAbsent(location.find(), start -> Search.from(start, budget));
    }

    /**
     * The first few wanted classes in an effect: its locations, and the quantified effects that it includes. A walk against
     * the edges proposes them, and a location must then get past the gates.
     */
    List<Node> members(Node effect, Predicate<Node> wanted, int most) {
        List<Node> members = new ArrayList<>();
        Set<Node> seen = new HashSet<>(Set.of(effect));
        Set<Node> proposed = new HashSet<>();
        for (Deque<Node> waiting = new ArrayDeque<>(seen); !waiting.isEmpty() && members.size() < most; ) {
            Node node = waiting.remove();
            Node member = node.find();
            boolean location = node.kind() == Kind.LOCATION;
            if ((location || member.is(Mark.QUANTIFIED)) && wanted.test(member) && proposed.add(member)) {
                if (!location || search(member).at(effect) != null) {
                    members.add(member);
                }
            }
            Deque<Node> sources = new ArrayDeque<>();
            for (Edge edge = location ? null : node.newestIn(); edge != null; edge = edge.olderIn()) {
                budget.poll();
                if (seen.add(edge.from())) {
                    sources.push(edge.from());
                }
            }
            waiting.addAll(sources);
        }
        return members;
    }
}
