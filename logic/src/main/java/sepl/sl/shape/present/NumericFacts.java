package sepl.sl.shape.present;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.shape.domain.Numbers;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.syntax.ast.Operator;

/** The numeric part of a graph as few relations between its nodes, leaving out what bounds or other relations imply. */
final class NumericFacts {
    /** {@code left relation right + offset}. */
    record Fact(int left, Operator relation, int right, long offset) {}

    private final ShapeGraph graph;
    private final Numbers numbers;
    private final Map<Integer, Notation> labels;
    private final Set<Integer> summarised = new HashSet<>();
    private final Set<Integer> sizes = new HashSet<>();
    private final List<Fact> facts = new ArrayList<>();

    /** The nodes that are labelled first are preferred on the right of a fact. */
    NumericFacts(ShapeGraph graph, Map<Integer, Notation> labels) {
        this.graph = graph;
        this.numbers = graph.numbers;
        this.labels = labels;
        graph.summaries.values().forEach(summary -> summary.slots().forEach(slot -> summarised.add(slot.number())));
        graph.summaries.values().forEach(summary -> sizes.add(summary.size()));
        List<Integer> leaders = new ArrayList<>();
        for (int node : labels.keySet()) {
            if (numbers.tracks(node) && numbers.constant(node) == null) {
                Optional<Integer> same = leaders.stream()
                        .filter(other -> isSure(other)
                                && isBounded(node, other)
                                && numbers.bound(node, other) == -numbers.bound(other, node))
                        .findFirst();
                same.ifPresentOrElse(
                        other -> facts.add(new Fact(node, Operator.EQUAL, other, numbers.bound(node, other))),
                        () -> leaders.add(node));
            }
        }
        List<Integer> pivots =
                new ArrayList<>(leaders.stream().filter(this::isSure).toList());
        pivots.add(Numbers.ZERO);
        for (int i = 0; i < leaders.size(); i++) {
            for (int j = 0; j < leaders.size(); j++) {
                int a = leaders.get(i);
                int b = leaders.get(j);
                if (i != j
                        && isBounded(a, b)
                        && !(summarised.contains(a) && summarised.contains(b))
                        && !isImplied(a, b, pivots)
                        && isTelling(a, b)) {
                    facts.add(inequality(a, b, i > j));
                }
            }
        }
    }

    private boolean isSure(int node) {
        return graph.isInteger(node) && !summarised.contains(node);
    }

    private boolean isBounded(int a, int b) {
        return numbers.bound(a, b) != Numbers.UNBOUNDED;
    }

    /** How far a size is from some other integer is mostly an accident of the bounds on both. */
    private boolean isTelling(int a, int b) {
        boolean size = sizes.contains(a) || sizes.contains(b);
        boolean field = summarised.contains(a) || summarised.contains(b);
        return !size
                || (Math.abs(numbers.bound(a, b)) <= 1
                        && !(field && numbers.bound(a, Numbers.ZERO) <= 1 + numbers.bound(a, b)));
    }

    private boolean isImplied(int a, int b, List<Integer> pivots) {
        return pivots.stream()
                .anyMatch(by -> by != a
                        && by != b
                        && Numbers.sum(numbers.bound(a, by), numbers.bound(by, b)) <= numbers.bound(a, b));
    }

    /** A variable or a single field is said to be below another. What a summary has is the subject of its facts. */
    private Fact inequality(int a, int b, boolean aIsLater) {
        long most = numbers.bound(a, b);
        boolean turned = !aIsLater && (summarised.contains(b) || sizes.contains(b));
        if (most == -1) {
            return turned ? new Fact(b, Operator.GREATER, a, 0) : new Fact(a, Operator.LESS, b, 0);
        }
        return turned ? new Fact(b, Operator.AT_LEAST, a, -most) : new Fact(a, Operator.AT_MOST, b, most);
    }

    List<Fact> all() {
        return facts;
    }

    private Notation label(int node) {
        return labels.getOrDefault(node, NodeNames.word("an integer"));
    }

    /** Whether it is about every integer in a field of a summary. Such a field is never on the right of a fact. */
    boolean isOfSummarisedField(Fact fact) {
        return summarised.contains(fact.left);
    }

    /** A fact binds only the integers among the values of its nodes. */
    Prose said(Fact fact) {
        if (isOfSummarisedField(fact)) {
            return Prose.of("each integer ", whole(fact), isSure(fact.right) ? "" : " if that is an integer");
        }
        return Prose.of(whole(fact), isSure(fact.left) && isSure(fact.right) ? "" : " if both are integers");
    }

    private Notation whole(Fact fact) {
        return new Notation.Builder()
                .add(label(fact.left))
                .infix(fact.relation.symbol())
                .add(right(fact))
                .build();
    }

    Notation right(Fact fact) {
        Notation.Builder out = new Notation.Builder().add(label(fact.right));
        if (fact.offset != 0) {
            out.infix(fact.offset > 0 ? Symbol.PLUS : Symbol.MINUS)
                    .word(Glyph.Role.CONSTANT, Long.toString(Math.abs(fact.offset)));
        }
        return out.build();
    }

    /** Says that two integers of a model break the bound on {@code a - b}. */
    Prose broken(int a, BigInteger first, int b, BigInteger second) {
        long most = numbers.bound(a, b);
        if (a == Numbers.ZERO || b == Numbers.ZERO) {
            return b == Numbers.ZERO
                    ? Prose.of(label(a), " is " + first + ", where the graph has at most " + most)
                    : Prose.of(label(b), " is " + second + ", where the graph has at least " + -most);
        }
        if (a == b) {
            return Prose.of(label(a), " has both " + second + " and " + first + ", which differ by more than " + most);
        }
        Prose found = Prose.of(label(a), " is " + first + " and ", label(b), " is " + second);
        return Prose.of("the graph has ", whole(inequality(a, b, true)), ", but ", found);
    }
}
