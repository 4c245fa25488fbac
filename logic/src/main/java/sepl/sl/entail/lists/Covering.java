package sepl.sl.entail.lists;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.passes.FreshNames;

/**
 * Covers the left of a sequent with its right, along one stride. It joins the left's cells and rounds into chains, and
 * cuts those into the right's parts. Where to cut is a question of arithmetic.
 */
final class Covering {
    /**
     * A cell, or some rounds, within a chain.
     *
     * @param places for rounds on the right, where each part of their boundary stands in the chain's
     */
    private record Piece(
            @Nullable Cell cell,
            Term start,
            Term next,
            List<Term> in,
            List<Term> out,
            Term length,
            List<Integer> places) {}

    private final Sequent goal;
    private final Stride stride;
    private final PureReasoner pure;
    private final FreshNames names;
    private final Budget budget;

    /** What the right asks of the numbers of rounds. */
    private final List<PureFact> counts = new ArrayList<>();

    /** What else it asks. */
    private final List<PureFact> wanted = new ArrayList<>();

    /** What the stride says of the cells at the cuts, and the variables that stand for their contents. */
    private final List<PureFact> atCuts = new ArrayList<>();

    private final Set<String> namedAtCuts = new HashSet<>();

    /** The goal is expanded into rounds, and has the left as it was written set aside. */
    Covering(Sequent goal, Stride stride, PureReasoner pure, FreshNames names, Budget budget) {
        this.goal = goal;
        this.stride = stride;
        this.pure = pure;
        this.names = names;
        this.budget = budget;
    }

    boolean succeeds(List<Rounds> given, List<Rounds> sought) {
        List<Piece> left = pieces(goal.left().cells(), given, this::given);
        List<Piece> right = left == null ? null : pieces(goal.right().heap().cells(), sought, this::sought);
        if (left == null || right == null) {
            return false;
        }
        Set<Term> cuts = left.stream().map(Piece::start).collect(Collectors.toSet());
        cuts.retainAll(right.stream().map(Piece::start).toList());
        List<List<Piece>> chains = chains(completed(left), cuts);
        List<List<Piece>> parts = chains(right, cuts);
        for (List<Piece> chain : chains) {
            Term start = chain.get(0).start;
            List<Piece> part = parts.stream()
                    .filter(each ->
                            cuts.contains(start) ? each.get(0).start.equals(start) : !cuts.contains(each.get(0).start))
                    .findFirst()
                    .orElse(List.of());
            parts.remove(part);
            if (!cover(chain, part)) {
                return false;
            }
        }
        return parts.stream().allMatch(part -> cover(List.of(), part)) && isMet();
    }

    private @Nullable List<Piece> pieces(
            List<Cell> cells, List<Rounds> runs, Function<Rounds, @Nullable Piece> fitted) {
        List<Piece> pieces = new ArrayList<>();
        for (Rounds run : runs) {
            Piece piece = run.directions().stream()
                    .map(fitted)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (piece == null) {
                return null;
            }
            pieces.add(piece);
        }
        for (Cell cell : cells) {
            List<Term> out = shownBy(cell, stride.to());
            pieces.add(new Piece(
                    cell,
                    cell.address(),
                    out.get(stride.head()),
                    shownBy(cell, stride.from()),
                    out,
                    Term.of(1),
                    List.of()));
        }
        return pieces;
    }

    /** What a cell tells of a boundary beside it. */
    private List<Term> shownBy(Cell cell, List<Term> boundary) {
        List<Term> pattern = stride.cell().terms();
        return boundary.stream()
                .map(term -> pattern.contains(term) ? cell.terms().get(pattern.indexOf(term)) : Wildcard.ANY)
                .toList();
    }

    private @Nullable Piece given(Rounds run) {
        List<Integer> places = embedding(run.stride(), stride);
        return places == null ? null : piece(run, at(places, run.in()), at(places, run.out()), List.of());
    }

    private @Nullable Piece sought(Rounds run) {
        List<Integer> places = embedding(stride, run.stride());
        return places == null ? null : piece(run, run.in(), run.out(), places);
    }

    private static Piece piece(Rounds run, List<Term> in, List<Term> out, List<Integer> places) {
        int head = run.stride().head();
        return new Piece(null, run.in().get(head), run.out().get(head), in, out, run.length(), places);
    }

    private static List<Term> at(List<Integer> places, List<Term> boundary) {
        return places.stream().map(boundary::get).toList();
    }

    /** Where the weak stride's boundary stands in the strong one's, such that each round of that is one of this. */
    private @Nullable List<Integer> embedding(Stride strong, Stride weak) {
        List<Term> in = fresh(strong.from().size());
        List<Term> out = fresh(in.size());
        SymbolicHeap round = strong.between(in, out, names).heap();
        return placings(List.of(), weak.from().size(), in.size()).stream()
                .filter(places -> places.get(weak.head()) == strong.head())
                .filter(places -> follows(round, weak.between(at(places, in), at(places, out), names)))
                .findFirst()
                .orElse(null);
    }

    /** Each way to go on to so many different places. */
    private List<List<Integer>> placings(List<Integer> start, int length, int choices) {
        budget.poll();
        if (start.size() == length) {
            return List.of(start);
        }
        return IntStream.range(0, choices)
                .filter(place -> !start.contains(place))
                .boxed()
                .flatMap(place -> placings(Lists.join(start, List.of(place)), length, choices).stream())
                .toList();
    }

    private List<Term> fresh(int count) {
        return names.variablesLike("b", count);
    }

    /** Both sides are one cell, with facts. */
    private boolean follows(SymbolicHeap one, Case other) {
        List<PureFact> same = PureFact.equations(
                other.heap().cells().get(0).terms(), one.cells().get(0).terms());
        return holds(one.facts(), other.bound(), Lists.join(other.heap().facts(), same));
    }

    private boolean holds(List<PureFact> assumed, List<String> bound, List<PureFact> facts) {
        Sequent claim = Sequent.beside(
                        goal.aside(),
                        SymbolicHeap.knowing(Lists.join(goal.left().facts(), assumed)),
                        new Case(bound, SymbolicHeap.knowing(facts)))
                .normalised();
        return pure.entails(
                claim.known(), claim.right().bound(), claim.right().heap().facts());
    }

    /** What a cell does not tell of its boundaries, its neighbours may. */
    private List<Piece> completed(List<Piece> pieces) {
        return pieces.stream()
                .map(piece -> new Piece(
                        piece.cell,
                        piece.start,
                        piece.next,
                        filled(
                                piece.in,
                                pieces.stream()
                                        .filter(other -> other.next.equals(piece.start))
                                        .map(Piece::out)),
                        filled(
                                piece.out,
                                pieces.stream()
                                        .filter(other -> other.start.equals(piece.next))
                                        .map(Piece::in)),
                        piece.length,
                        piece.places))
                .toList();
    }

    private List<Term> filled(List<Term> boundary, Stream<List<Term>> neighbours) {
        List<Term> other = neighbours.findFirst().orElse(boundary);
        return IntStream.range(0, boundary.size())
                .mapToObj(i -> Stream.of(boundary.get(i), other.get(i))
                        .filter(term -> !(term instanceof Wildcard))
                        .findFirst()
                        .orElseGet(() -> fresh(1).get(0)))
                .toList();
    }

    /** Follows the links, but not past a cut. */
    private static List<List<Piece>> chains(List<Piece> pieces, Set<Term> cuts) {
        List<Piece> unused = new ArrayList<>(pieces);
        List<List<Piece>> chains = new ArrayList<>();
        while (!unused.isEmpty()) {
            Piece piece = unused.stream()
                    .filter(each -> cuts.contains(each.start)
                            || unused.stream().noneMatch(other -> other.next.equals(each.start)))
                    .findFirst()
                    .orElse(unused.get(0));
            List<Piece> chain = new ArrayList<>();
            while (piece != null) {
                chain.add(piece);
                unused.remove(piece);
                Term next = piece.next;
                piece = cuts.contains(next)
                        ? null
                        : unused.stream()
                                .filter(each -> each.start.equals(next))
                                .findFirst()
                                .orElse(null);
            }
            chains.add(chain);
        }
        return chains;
    }

    /** Notes what it takes for the chain to be these parts. Cells at the ends are matched as they are. */
    private boolean cover(List<Piece> chain, List<Piece> parts) {
        if (chain.isEmpty()) {
            parts.forEach(part -> counts.add(PureFact.comparing(Operator.AT_MOST, part.length, Term.of(0))));
            parts.stream()
                    .filter(part -> part.cell == null)
                    .forEach(part -> wanted.addAll(PureFact.equations(part.in, part.out)));
            return true;
        }
        if (!parts.isEmpty() && matches(chain.get(0), parts.get(0))) {
            return cover(chain.subList(1, chain.size()), parts.subList(1, parts.size()));
        }
        if (!parts.isEmpty() && matches(chain.get(chain.size() - 1), parts.get(parts.size() - 1))) {
            return cover(chain.subList(0, chain.size() - 1), parts.subList(0, parts.size() - 1));
        }
        List<Piece> spare = parts.stream().filter(this::hasAnyLength).skip(1).toList();
        spare.forEach(part -> counts.add(PureFact.comparing(Operator.AT_MOST, part.length, Term.of(0))));
        counts.add(PureFact.equal(
                total(parts.stream().filter(part -> !spare.contains(part)).toList()), total(chain)));
        cut(chain.get(0).in, chain.get(chain.size() - 1).out, parts);
        return joins(chain);
    }

    /** Of the parts whose length nothing counts, one can take all the rounds that are to spare. */
    private boolean hasAnyLength(Piece part) {
        return part.length instanceof Variable length
                && goal.right().heap().facts().stream()
                                .filter(fact -> fact.variables().contains(length.name()))
                                .count()
                        == 1;
    }

    private boolean matches(Piece piece, Piece part) {
        return piece.cell != null
                && part.cell != null
                && wanted.addAll(PureFact.equations(part.cell.terms(), piece.cell.terms()));
    }

    private static Term total(List<Piece> pieces) {
        return Rounds.total(pieces.stream().map(Piece::length));
    }

    /** Whether each cell is a round, and each piece starts at the boundary where the one before ends. */
    private boolean joins(List<Piece> chain) {
        SymbolicHeap known = SymbolicHeap.closed(goal.left().facts(), goal.aside());
        for (int i = 0; i < chain.size(); i++) {
            Piece piece = chain.get(i);
            boolean fits = piece.cell == null
                    || follows(SymbolicHeap.of(piece.cell), stride.between(piece.in, piece.out, names));
            if (!fits
                    || (i > 0 && !pure.entails(known, List.of(), PureFact.equations(chain.get(i - 1).out, piece.in)))) {
                return false;
            }
        }
        return true;
    }

    private void cut(List<Term> first, List<Term> last, List<Piece> parts) {
        List<Term> in = first;
        for (int i = 0; i < parts.size(); i++) {
            Piece part = parts.get(i);
            List<Term> out = i + 1 < parts.size() ? fresh(first.size()) : last;
            if (i + 1 < parts.size()) {
                out.forEach(term -> term.addVariablesTo(namedAtCuts));
            }
            if (part.cell == null) {
                wanted.addAll(PureFact.equations(part.in, at(part.places, in)));
                wanted.addAll(PureFact.equations(part.out, at(part.places, out)));
            } else {
                Case round = stride.between(in, out, names);
                namedAtCuts.addAll(round.bound());
                atCuts.addAll(round.heap().facts());
                wanted.addAll(PureFact.equations(
                        part.cell.terms(), round.heap().cells().get(0).terms()));
            }
            in = out;
        }
    }

    /**
     * Whether all that has been noted follows. The contents of the cell at a cut are known only once the place of the cut
     * is, so the numbers of rounds are proved apart, and no fact that bears on them may mention those contents.
     */
    private boolean isMet() {
        Case right = goal.right()
                .with(SymbolicHeap.knowing(Lists.join(goal.right().heap().facts(), wanted)))
                .solved();
        List<PureFact> others = new ArrayList<>(right.heap().facts());
        for (int i = 0; i < counts.size(); i++) {
            Set<String> chosen = counts.get(i).variables();
            chosen.retainAll(right.bound());
            List<PureFact> linked = others.stream()
                    .filter(fact -> !Collections.disjoint(chosen, fact.variables()))
                    .toList();
            others.removeAll(linked);
            counts.addAll(linked);
        }
        return Collections.disjoint(namedAtCuts, PureFact.variables(counts))
                && holds(atCuts, right.bound(), others)
                && holds(List.of(), right.bound(), counts);
    }
}
