package sepl.ownership.shares;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sepl.budget.Budget;

/** The shares that plainly must be 0 or 1. Finding them here saves the solver a round for each. */
final class Forced {
    private final BitSet zero = new BitSet();
    private final BitSet one = new BitSet();
    private final Deque<Integer> news = new ArrayDeque<>();

    private Forced() {}

    /** Right if the constraints have any solution. */
    static BitSet zeros(Demands demands, Budget budget) {
        Map<Integer, List<Constraint>> uses = new HashMap<>();
        for (Constraint constraint : demands.constraints()) {
            Stream.concat(constraint.left().stream(), constraint.right().stream())
                    .forEach(share -> uses.computeIfAbsent(share, key -> new ArrayList<>())
                            .add(constraint));
        }
        Map<Integer, List<Integer>> beneath = demands.nestings().stream()
                .collect(Collectors.groupingBy(
                        Demands.Nesting::outer, Collectors.mapping(Demands.Nesting::inner, Collectors.toList())));
        Forced forced = new Forced();
        forced.learn(forced.one, Constraint.ONE);
        while (!forced.news.isEmpty()) {
            int share = forced.news.remove();
            for (Constraint constraint : uses.getOrDefault(share, List.of())) {
                budget.poll();
                forced.atLeast(constraint.left(), constraint.right());
                if (constraint.exact()) {
                    forced.atLeast(constraint.right(), constraint.left());
                }
            }
            if (forced.zero.get(share)) {
                beneath.getOrDefault(share, List.of()).forEach(inner -> forced.learn(forced.zero, inner));
            }
        }
        return forced.zero;
    }

    /** If the larger side can at most match the ones of the smaller, it must, and nothing is left over. */
    private void atLeast(List<Integer> larger, List<Integer> smaller) {
        List<Integer> open = larger.stream().filter(share -> !zero.get(share)).toList();
        if (open.size() <= smaller.stream().filter(one::get).count()) {
            List<Integer> others =
                    smaller.stream().filter(share -> !one.get(share)).toList();
            open.forEach(share -> learn(one, share));
            others.forEach(share -> learn(zero, share));
        }
    }

    private void learn(BitSet set, int share) {
        if (!set.get(share)) {
            set.set(share);
            news.add(share);
        }
    }
}
