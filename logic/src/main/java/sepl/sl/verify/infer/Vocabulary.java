package sepl.sl.verify.infer;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.heap.Case;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Predicate;

/**
 * What the invariants of one triple are made of.
 *
 * @param shapes the predicates to fold into, in the order in which they are tried
 * @param measures whether the triple has a predicate with an integer in it, such as a length
 * @param leftovers whether its postcondition holds whatever further cells there are
 */
public record Vocabulary(List<Predicate> shapes, boolean measures, boolean leftovers, Detail detail) {
    private static final int MOST_PARAMETERS = 4;

    /** The predicates of the triple's own cases come first, and then the others that the user has. */
    public static Vocabulary of(
            List<Case> pre, List<Case> post, List<Predicate> others, Detail detail, PredicateRules rules) {
        List<Predicate> used = Lists.join(pre, post).stream()
                .flatMap(each -> each.heap().instances().stream())
                .map(Instance::predicate)
                .toList();
        List<Predicate> all = new ArrayList<>(others);
        used.forEach(predicate -> rules.groups(predicate).forEach(group -> all.addAll(0, group)));
        return new Vocabulary(
                all,
                used.stream().anyMatch(predicate -> Measures.hasMeasure(predicate, rules)),
                post.stream().allMatch(each -> each.heap().open()),
                detail);
    }

    /** Those of the shapes that are worth trying. */
    List<Predicate> foldable(PredicateRules rules) {
        return shapes.stream()
                .distinct()
                .filter(shape -> rules.isRecursive(shape)
                        && !shape.parameters().isEmpty()
                        && shape.parameters().size() <= MOST_PARAMETERS)
                .toList();
    }
}
