package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Constant;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;

/**
 * Decides entailments between cells and acyclic list segments without quantifiers, by following each segment of the
 * right through the left (Navarro Pérez and Rybalchenko 2013). Aliases are decided only as the walk comes to need them.
 * A segment is known by its definition, never by its name.
 */
final class ListSegments {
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
    private record Link(Formula atom, int from, int to) {
        boolean isCell() {
            return atom instanceof PointsTo;
        }
    }

    /** A case in which the entailment fails. The atoms that are {@code stretched} need two cells for that. */
    record Failure(
            Aliasing aliasing,
            List<Formula> stretched,
            @Nullable Term through) {}

    private final Theory theory;
    private final List<Link> left;
    private final List<Link> right;
    private final List<Formula> wanted;
    private final Aliasing start = new Aliasing();
    private int cases;

    private ListSegments(SymbolicHeap heap, SymbolicHeap goal, Theory theory) {
        this.theory = theory;
        this.left = heap.atoms().stream().map(this::link).toList();
        this.right = goal.atoms().stream().map(this::link).toList();
        this.wanted = goal.pure();
        Lists.join(heap.pure(), heap.atoms()).forEach(start::assume);
    }

    /** Null unless the sequent is of this kind. Cells must differ only in their last field. */
    static @Nullable ListSegments of(SymbolicHeap heap, Case goal, Theory theory) {
        List<Formula> atoms = Lists.join(heap.atoms(), goal.heap().atoms());
        boolean fits = goal.bound().isEmpty()
                && theory.fields.count() == 1
                && Lists.join(heap.pure(), goal.heap().pure()).stream()
                        .allMatch(fact -> Pure.isAliasOrApart(fact) || fact instanceof Constant)
                && atoms.stream()
                        .allMatch(atom -> atom instanceof PointsTo
                                || (atom instanceof Call call && isSegment(call.predicate(), theory)));
        return fits ? new ListSegments(heap, goal.heap(), theory) : null;
    }

    private static boolean isSegment(Predicate predicate, Theory theory) {
        List<Case> rules = theory.rules(predicate);
        if (rules == null || rules.size() != 2 || predicate.parameters().size() != 2) {
            return false;
        }
        List<Term> ends = Formulas.variables(predicate.parameters());
        Case step = rules.get(rules.get(0).bound().isEmpty() ? 1 : 0);
        Case base = rules.get(rules.get(0).bound().isEmpty() ? 0 : 1);
        List<Term> next = Formulas.variables(step.bound());
        return next.size() == 1
                && base.heap().atoms().isEmpty()
                && compares(base, Operator.EQUAL, ends)
                && compares(step, Operator.UNEQUAL, ends)
                && step.heap().atoms().size() == 2
                && step.heap()
                        .atoms()
                        .containsAll(List.of(
                                new PointsTo(ends.get(0), next, true),
                                new Call(predicate, List.of(next.get(0), ends.get(1)))));
    }

    private static boolean compares(Case rule, Operator operator, List<Term> ends) {
        List<Formula> facts = rule.heap().pure();
        return facts.size() == 1
                && facts.get(0) instanceof Comparison test
                && test.operator() == operator
                && test.terms().containsAll(ends);
    }

    private Link link(Formula atom) {
        return new Link(
                atom,
                start.number(atom.terms().get(0)),
                start.number(atom.terms().get(1)));
    }

    /** The number of cases that it took. */
    int cases() {
        return cases;
    }

    /** Null if the entailment is valid. */
    @Nullable
    Failure failure() {
        return failure(start, left.stream().filter(link -> !link.isCell()).toList());
    }

    /** Settles first which segments are empty, as far as that is forced, and then whatever the walk asks. */
    private @Nullable Failure failure(Aliasing known, List<Link> unsettled) {
        theory.budget.poll();
        for (Link segment : unsettled) {
            boolean empty = known.find(segment.from) == known.find(segment.to);
            if (empty
                    || known.areApart(segment.from, segment.to)
                    || known.isAllocated(segment.from)
                    || known.representative(segment.atom.terms().get(0)).isLiteral()) {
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
        for (Formula fact : wanted) {
            if (fact instanceof Comparison test
                    ? equal(known, known.number(test.left()), known.number(test.right())) != Pure.isAlias(test)
                    : Formulas.isFalse(fact)) {
                return plain;
            }
        }
        List<Link> unused = new ArrayList<>(left);
        List<Link> goals = new ArrayList<>(right);
        goals.removeIf(goal -> unused.removeIf(once(link -> link.isCell() == goal.isCell()
                && known.find(link.from) == known.find(goal.from)
                && known.find(link.to) == known.find(goal.to))));
        unused.removeIf(link -> !link.isCell() && known.find(link.from) == known.find(link.to));
        for (Link goal : goals) {
            Failure failure = follow(goal, unused, known, unsettled);
            if (failure != null) {
                return failure;
            }
        }
        return unused.stream().allMatch(link -> !link.isCell() && equal(known, link.from, link.to)) ? null : plain;
    }

    private static <T> java.util.function.Predicate<T> once(java.util.function.Predicate<T> test) {
        boolean[] done = {false};
        return item -> !done[0] && (done[0] = test.test(item));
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
                return link.isCell() && equal(known, link.to, goal.to)
                        ? null
                        : new Failure(known, link.isCell() ? List.of() : List.of(link.atom), null);
            }
            if (!link.isCell()
                    && known.find(link.to) != known.find(goal.to)
                    && mayLieInside(goal, known, unsettled)
                    && !equal(known, link.to, goal.to)) {
                return new Failure(known, List.of(link.atom), goal.atom.terms().get(1));
            }
            at = link.to;
        }
        return null;
    }

    /** Whether the goal's end could be a cell in the middle of a segment: it is no constant, and no atom's start. */
    private static boolean mayLieInside(Link goal, Aliasing known, List<Link> unsettled) {
        unsettled.stream()
                .filter(link -> known.find(link.from) == known.find(goal.to))
                .forEach(link -> equal(known, link.from, link.to));
        return !known.isAllocated(goal.to)
                && !known.representative(goal.atom.terms().get(1)).isLiteral();
    }

    /** The left side in the failing case, cell by cell. Terms that are not known to be equal differ. */
    Model model(Failure failure, Collection<String> variables) {
        State state = new State(1);
        Map<Term, Value> values = new HashMap<>();
        Function<Term, Value> value = term -> values.computeIfAbsent(
                failure.aliasing.representative(term), root -> root.isLiteral() ? Value.of(root) : state.newLocation());
        variables.forEach(name -> state.stack().put(name, value.apply(new Variable(name))));
        for (Link link : left) {
            Value from = value.apply(link.atom.terms().get(0));
            Value to = value.apply(link.atom.terms().get(1));
            if (failure.stretched.contains(link.atom)) {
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
