package sepl.sl.entail.lists;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.entail.summary.Aliasing;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Decides entailments between cells and acyclic list segments without quantifiers, by following each segment of the
 * right through the left (Navarro Pérez and Rybalchenko 2013). Aliases are decided only as the walk comes to need them.
 * A segment is known by its definition, never by its name.
 */
public final class AcyclicSegments {
    /** The walk needs to know whether these two are equal. */
    private static final class Undecided extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final int first;
        private final int second;

        Undecided(int first, int second) {
            super(null, null, false, false);
            this.first = first;
            this.second = second;
        }
    }

    /** A cell or a segment, by the numbers of its ends. */
    private record Link(Chunk chunk, int from, int to) {
        boolean isCell() {
            return chunk instanceof Cell;
        }
    }

    /** A case in which the entailment fails. The chunks that are {@code stretched} need two cells for that. */
    public record Failure(
            Aliasing aliasing,
            List<Chunk> stretched,
            @Nullable Term through) {}

    private final Budget budget;
    private final List<Link> left;
    private final List<Link> right;
    private final List<PureFact> wanted;
    private final Aliasing start = new Aliasing();
    private int cases;

    private AcyclicSegments(SymbolicHeap heap, SymbolicHeap goal, Budget budget) {
        this.budget = budget;
        this.left = heap.chunks().stream().map(this::link).toList();
        this.right = goal.chunks().stream().map(this::link).toList();
        this.wanted = goal.facts();
        start.assume(heap);
    }

    /** Null unless the sequent is of this kind, over cells that have one field. */
    public static @Nullable AcyclicSegments of(
            SymbolicHeap heap, Case goal, PredicateRules rules, Fields fields, Budget budget) {
        SymbolicHeap both = heap.star(goal.heap());
        boolean fits = goal.bound().isEmpty()
                && fields.count() == 1
                && !both.open()
                && both.facts().stream().allMatch(fact -> fact.isAliasing() || fact.isConstant())
                && both.instances().stream().allMatch(instance -> isSegment(instance.predicate(), rules));
        return fits ? new AcyclicSegments(heap, goal.heap(), budget) : null;
    }

    /** Whether it is {@code (x = y && emp) || exists n. x != y && x |-> n * itself(n, y)}. */
    private static boolean isSegment(Predicate predicate, PredicateRules rules) {
        List<Case> cases = rules.of(predicate);
        if (cases.size() != 2 || predicate.parameters().size() != 2) {
            return false;
        }
        List<Term> ends = Formulas.variables(predicate.parameters());
        boolean baseFirst = cases.get(0).bound().isEmpty();
        Case base = cases.get(baseFirst ? 0 : 1);
        Case step = cases.get(baseFirst ? 1 : 0);
        List<Term> next = Formulas.variables(step.bound());
        return next.size() == 1
                && base.heap().isEmp()
                && onlyCompares(base, Operator.EQUAL, ends)
                && onlyCompares(step, Operator.UNEQUAL, ends)
                && !step.heap().open()
                && step.heap().chunks().size() == 2
                && step.heap().chunks().contains(Cell.whole(ends.get(0), next))
                && step.heap().chunks().contains(new Instance(predicate, List.of(next.get(0), ends.get(1))));
    }

    private static boolean onlyCompares(Case rule, Operator operator, List<Term> ends) {
        List<PureFact> facts = rule.heap().facts();
        return facts.size() == 1
                && facts.get(0).compares(operator::equals)
                && facts.get(0).formula().terms().containsAll(ends);
    }

    private Link link(Chunk chunk) {
        return new Link(
                chunk,
                start.number(chunk.terms().get(0)),
                start.number(chunk.terms().get(1)));
    }

    /** The number of cases that it took. */
    public int cases() {
        return cases;
    }

    /** Null if the entailment is valid. */
    public @Nullable Failure failure() {
        return failure(start, left.stream().filter(link -> !link.isCell()).toList());
    }

    /** Settles first which segments are empty, as far as that is forced, and then whatever the walk asks. */
    private @Nullable Failure failure(Aliasing known, List<Link> unsettled) {
        budget.poll();
        for (Link segment : unsettled) {
            boolean empty = known.find(segment.from) == known.find(segment.to);
            if (empty
                    || known.areApart(segment.from, segment.to)
                    || known.isAllocated(segment.from)
                    || known.representative(segment.chunk.terms().get(0)).isLiteral()) {
                boolean hasCells = !empty && known.areApart(segment.from, segment.to);
                return settling(known, segment, hasCells, unsettled);
            }
        }
        if (!known.isConsistent()) {
            return null;
        }
        try {
            Failure failure = walk(known, unsettled);
            cases++;
            return failure == null || unsettled.isEmpty()
                    ? failure
                    : either(known, unsettled.get(0).from, unsettled.get(0).to, unsettled);
        } catch (Undecided question) {
            return either(known, question.first, question.second, unsettled);
        }
    }

    private @Nullable Failure settling(Aliasing known, Link segment, boolean hasCells, List<Link> unsettled) {
        Aliasing next = known.copy();
        if (hasCells) {
            next.allocate(segment.from);
        } else {
            next.equate(segment.from, segment.to);
        }
        List<Link> rest = new ArrayList<>(unsettled);
        rest.remove(segment);
        return next.isConsistent() ? failure(next, rest) : null;
    }

    private @Nullable Failure either(Aliasing known, int first, int second, List<Link> unsettled) {
        Aliasing same = known.copy();
        same.equate(first, second);
        Failure failure = failure(same, unsettled);
        Aliasing apart = known.copy();
        apart.separate(first, second);
        return failure == null ? failure(apart, unsettled) : failure;
    }

    private static boolean equal(Aliasing known, int first, int second) {
        if (known.find(first) != known.find(second) && !known.areApart(first, second)) {
            throw new Undecided(first, second);
        }
        return known.find(first) == known.find(second);
    }

    private @Nullable Failure walk(Aliasing known, List<Link> unsettled) {
        Failure plain = new Failure(known, List.of(), null);
        if (!wanted.stream().allMatch(fact -> holds(fact, known))) {
            return plain;
        }
        List<Link> unused = new ArrayList<>(left);
        List<Link> goals = new ArrayList<>(right);
        goals.removeIf(goal -> removeTwin(goal, unused, known));
        unused.removeIf(link -> !link.isCell() && known.find(link.from) == known.find(link.to));
        for (Link goal : goals) {
            Failure failure = follow(goal, unused, known, unsettled);
            if (failure != null) {
                return failure;
            }
        }
        return unused.stream().allMatch(link -> !link.isCell() && equal(known, link.from, link.to)) ? null : plain;
    }

    private static boolean holds(PureFact fact, Aliasing known) {
        if (fact instanceof PureFact.Alias alias) {
            return equal(known, known.number(alias.left()), known.number(alias.right()));
        }
        return fact instanceof PureFact.Apart ? !holds(fact.negation(), known) : fact.isTrivial();
    }

    /** Takes away one link of the same kind that has the goal's ends, if there is one. */
    private static boolean removeTwin(Link goal, List<Link> links, Aliasing known) {
        for (Link link : links) {
            if (link.isCell() == goal.isCell()
                    && known.find(link.from) == known.find(goal.from)
                    && known.find(link.to) == known.find(goal.to)) {
                return links.remove(link);
            }
        }
        return false;
    }

    private @Nullable Failure follow(Link goal, List<Link> unused, Aliasing known, List<Link> unsettled) {
        for (int at = goal.from; goal.isCell() || !equal(known, at, goal.to); ) {
            int here = at;
            Link link = unused.stream()
                    .filter(each -> known.find(each.from) == known.find(here)
                            && (each.isCell() || !equal(known, each.from, each.to)))
                    .findFirst()
                    .orElse(null);
            if (link == null) {
                return new Failure(known, List.of(), null);
            }
            unused.remove(link);
            if (goal.isCell()) {
                if (!link.isCell()) {
                    return new Failure(known, List.of(link.chunk), null);
                }
                return equal(known, link.to, goal.to) ? null : new Failure(known, List.of(), null);
            }
            if (!link.isCell()
                    && known.find(link.to) != known.find(goal.to)
                    && mayLieInside(goal, known, unsettled)
                    && !equal(known, link.to, goal.to)) {
                return new Failure(
                        known, List.of(link.chunk), goal.chunk.terms().get(1));
            }
            at = link.to;
        }
        return null;
    }

    /** Whether the goal's end could be a cell in the middle of a segment: it is no constant, and no chunk's start. */
    private static boolean mayLieInside(Link goal, Aliasing known, List<Link> unsettled) {
        unsettled.stream()
                .filter(link -> known.find(link.from) == known.find(goal.to))
                .forEach(link -> equal(known, link.from, link.to));
        return !known.isAllocated(goal.to)
                && !known.representative(goal.chunk.terms().get(1)).isLiteral();
    }

    /** The left side in the failing case, cell by cell. Terms that are not known to be equal differ. */
    public Model model(Failure failure, Collection<String> variables) {
        State state = new State(1);
        Map<Term, Value> values = new HashMap<>();
        Function<Term, Value> value = term -> values.computeIfAbsent(
                failure.aliasing.representative(term), root -> root.isLiteral() ? Value.of(root) : state.newLocation());
        variables.forEach(name -> state.stack().put(name, value.apply(new Variable(name))));
        for (Link link : left) {
            Value from = value.apply(link.chunk.terms().get(0));
            Value to = value.apply(link.chunk.terms().get(1));
            if (failure.stretched.contains(link.chunk)) {
                Location middle =
                        failure.through == null ? state.newLocation() : (Location) value.apply(failure.through);
                state.put(middle, new Value[] {to});
                to = middle;
            }
            if (link.isCell() || !from.equals(to)) {
                state.put((Location) from, new Value[] {to});
            }
        }
        return state.model();
    }
}
