package sepl.sl.prover;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Term;

/**
 * Proves entailments between symbolic heaps by unfolding and matching, with induction on the size of the heap
 * (Brotherston, Gorogiannis and Petersen 2012; Ta, Le, Khoo and Chin 2018).
 *
 * <p>No step makes the heap larger, and a hypothesis is used only on a strictly smaller one, so every cycle of a
 * proof makes progress.
 */
final class Entailment {
    static final String LEMMA = "lemma";

    private static final int MOST_FREE_STEPS = 40;
    private static final int MOST_UNFOLDED = 3;

    /** The search has used up its steps. */
    static final class OutOfFuel extends RuntimeException {
        private static final long serialVersionUID = 1L;

        OutOfFuel() {
            super(null, null, false, false);
        }
    }

    /**
     * How much further a branch may go, and what it may assume.
     *
     * @param depth the case splits, inductions and uses of a hypothesis that are left
     * @param free the unfoldings that are left of those that do not branch
     */
    private record Room(int depth, int free, List<Hypothesis> hypotheses) {
        Room deeper() {
            return new Room(depth - 1, free, hypotheses);
        }

        Room further() {
            return new Room(depth, free - 1, hypotheses);
        }

        Room shrunk() {
            return new Room(
                    depth,
                    free,
                    hypotheses.stream()
                            .map(each -> new Hypothesis(each.sequent(), true))
                            .toList());
        }

        Room assuming(Sequent sequent) {
            return new Room(depth, free, Lists.join(List.of(new Hypothesis(sequent, false)), hypotheses));
        }
    }

    private final Theory theory;
    private final Pure pure;
    private final Map<List<Object>, Proof> lemmas = new HashMap<>();
    private final Map<List<Object>, Integer> failedLemmas = new HashMap<>();
    private long fuel;
    private long spent;

    Entailment(Theory theory) {
        this.theory = theory;
        this.pure = theory.pure;
    }

    /** Searches ever deeper. Null if there is no proof within the depth and the steps. */
    @Nullable
    Proof prove(Sequent sequent, int deepest, long steps) {
        fuel = steps;
        try {
            for (int depth = 0; depth <= deepest; depth++) {
                Proof proof = prove(sequent, new Room(depth, MOST_FREE_STEPS, List.of()));
                if (proof != null) {
                    return proof;
                }
            }
            return null;
        } catch (OutOfFuel e) {
            return null;
        } finally {
            spent += steps - fuel;
        }
    }

    /** The steps that all searches so far have taken. */
    long spent() {
        return spent;
    }

    private @Nullable Proof prove(Sequent written, Room room) {
        theory.budget.poll();
        if (fuel-- <= 0) {
            throw new OutOfFuel();
        }
        Sequent goal = written.normalised();
        if (pure.contradicts(goal.known())) {
            return Proof.by(goal, "the left side has no model");
        }
        return room.free < 0 ? null : reduce(goal, room);
    }

    /** The steps that lose nothing come first. The left is known to be normalised, and to have no plain contradiction. */
    private @Nullable Proof reduce(Sequent written, Room room) {
        Sequent goal = written.normalised();
        for (Formula atom : goal.left().atoms()) {
            if (theory.isAbbreviation(atom) && !goal.right().heap().atoms().contains(atom)) {
                return cases(goal, (Call) atom, room);
            }
        }
        Case right = goal.right();
        List<Formula> open = new ArrayList<>();
        for (Formula fact : right.heap().pure()) {
            if (!right.isGround(fact) || !pure.entails(goal.known(), fact)) {
                if (right.isGround(fact) && pure.contradicts(goal.assuming(fact).known())) {
                    return null;
                }
                open.add(fact);
            }
        }
        Sequent rest = goal.withRight(right.with(right.heap().withPure(open)));
        for (PointsTo wanted : right.heap().cells()) {
            PointsTo cell = goal.left().cellAt(wanted.address());
            if (cell != null) {
                return Proof.about(cell, Proof.by(goal, "match", reduce(rest.matching(cell, wanted), room.shrunk())));
            }
        }
        Proof proof = null;
        if (isDone(rest)) {
            proof = Proof.by(rest, Proof.DONE);
        } else if (!isHopeless(rest)) {
            proof = search(rest, room);
        }
        List<Formula> implied = Lists.minus(right.heap().pure(), open);
        return implied.isEmpty()
                ? proof
                : Proof.about(Formulas.and(implied), Proof.by(goal, "the left implies", proof));
    }

    private boolean isDone(Sequent goal) {
        SymbolicHeap right = goal.right().heap();
        boolean met = right.atoms().isEmpty()
                ? goal.left().atoms().isEmpty()
                : right.atoms().size() == 1 && right.isOpen();
        return met && pure.entails(goal.known(), goal.right().bound(), right.pure());
    }

    /** One side has cells and the other can have none, or the right has no model beside what is set aside. */
    private boolean isHopeless(Sequent goal) {
        SymbolicHeap right = goal.right().heap();
        boolean ground = right.pure().stream().anyMatch(goal.right()::isGround);
        return (right.atoms().isEmpty() && !goal.left().cells().isEmpty())
                || (goal.left().calls().isEmpty()
                        && (ground
                                || right.atoms().stream()
                                                .filter(theory.basePairs::alwaysHasCells)
                                                .count()
                                        > goal.left().cells().size()))
                || pure.contradicts(Stream.of(goal.left().pure(), goal.aside(), right.pure(), right.atoms())
                        .flatMap(List::stream)
                        .toList());
    }

    private @Nullable Proof search(Sequent goal, Room room) {
        if (fuel-- <= 0) {
            throw new OutOfFuel();
        }
        Formula focus = focus(goal);
        List<Supplier<@Nullable Proof>> ways = List.of(
                () -> focus == null ? null : match(goal, focus, room),
                () -> focus instanceof Call call ? lemma(goal, call, room) : null,
                () -> room.depth > 0 ? hypothesis(goal, room) : null,
                () -> focus instanceof Call call ? unfoldRight(goal, call, room) : null,
                () -> unfoldLeft(goal, focus, room),
                () -> room.depth > 0 && focus != null ? split(goal, focus, room) : null);
        for (Supplier<@Nullable Proof> way : ways) {
            Proof proof = way.get();
            if (proof != null) {
                return proof;
            }
        }
        return null;
    }

    /** The atom of the right about which most is known. */
    private @Nullable Formula focus(Sequent goal) {
        List<Term> starts = goal.left().atoms().stream()
                .flatMap(atom -> theory.sources(atom).stream())
                .toList();
        return goal.right().heap().atoms().stream()
                .filter(atom -> !Formulas.isTrue(atom))
                .min(Comparator.comparing(atom -> {
                    List<Term> sources = theory.sources(atom);
                    if (goal.left().atoms().contains(atom) || theory.isAbbreviation(atom)) {
                        return goal.left().atoms().contains(atom) ? 0 : 3;
                    }
                    if (!Collections.disjoint(sources, starts)) {
                        return atom instanceof PointsTo ? 1 : goal.right().isGround(atom) ? 2 : 4;
                    }
                    return sources.stream().allMatch(goal.right()::binds) ? 6 : 5;
                }))
                .orElse(null);
    }

    private @Nullable Proof match(Sequent goal, Formula wanted, Room room) {
        for (Formula atom : goal.left().atoms()) {
            List<Term> sources = theory.sources(wanted);
            boolean plausible = Hypothesis.areOfOneKind(atom, wanted)
                    && (sources.isEmpty()
                            || goal.right().binds(sources.get(0))
                            || sources.get(0).equals(theory.sources(atom).get(0)));
            Room next = theory.basePairs.alwaysHasCells(atom) ? room.shrunk() : room;
            Proof proof = plausible ? reduce(goal.matching(atom, wanted), next) : null;
            if (proof != null) {
                return Proof.about(atom, Proof.by(goal, "match", proof));
            }
        }
        return null;
    }

    /**
     * Proves one atom of the right by itself, from the atoms that its sources lead to. Where it may start anywhere, the
     * start of each call on the left is tried. The rest of the right must not share its bound variables.
     */
    private @Nullable Proof lemma(Sequent goal, Call wanted, Room room) {
        Case right = goal.right();
        List<String> bound = right.bound().stream()
                .filter(SymbolicHeap.variables(wanted)::contains)
                .toList();
        boolean alone = right.heap().atoms().size() == 1 && right.heap().pure().isEmpty();
        boolean shared = !bound.isEmpty()
                && (!goal.tracked().isEmpty()
                        || !Collections.disjoint(
                                bound, right.heap().without(List.of(wanted)).variables()));
        if (alone || shared || room.depth == 0) {
            return null;
        }
        List<Term> sources = theory.sources(wanted);
        List<List<Term>> starts = !sources.isEmpty() && sources.stream().allMatch(right::binds)
                ? goal.left().calls().stream().map(theory::sources).toList()
                : List.of(sources);
        for (List<Term> start : starts) {
            Proof proof = lemma(goal, reached(goal, start, wanted), new Case(bound, SymbolicHeap.of(wanted)), room);
            if (proof != null) {
                return proof;
            }
        }
        return null;
    }

    private @Nullable Proof lemma(Sequent goal, List<Formula> part, Case wanted, Room room) {
        if (part.stream().noneMatch(Call.class::isInstance)
                || part.equals(wanted.heap().atoms())) {
            return null;
        }
        Sequent own = new Sequent(
                new SymbolicHeap(goal.left().pure(), part),
                Lists.join(goal.aside(), Lists.minus(goal.left().atoms(), part)),
                wanted,
                List.of());
        Proof lemma = lemma(own.restrictedTo(own.relevant(), true), room.depth);
        Proof rest = lemma == null
                ? null
                : reduce(
                        goal.framing(part, wanted.heap().atoms().get(0)),
                        part.stream().anyMatch(theory.basePairs::alwaysHasCells) ? room.shrunk() : room);
        return lemma == null || rest == null ? null : new Proof(goal, LEMMA, List.of(lemma, rest));
    }

    private @Nullable Proof lemma(Sequent claim, int depth) {
        List<Object> key = claim.key();
        if (lemmas.containsKey(key)) {
            return Proof.by(claim, Proof.AGAIN, lemmas.get(key));
        }
        if (failedLemmas.getOrDefault(key, -1) >= depth) {
            return null;
        }
        Proof proof = prove(claim, new Room(depth, MOST_FREE_STEPS, List.of()));
        if (proof == null) {
            failedLemmas.put(key, depth);
        } else {
            lemmas.put(key, proof);
        }
        return proof;
    }

    private List<Formula> reached(Sequent goal, List<Term> sources, Call wanted) {
        Set<Term> starts = new HashSet<>(sources);
        List<Formula> part = new ArrayList<>();
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Formula atom : Lists.minus(goal.left().atoms(), part)) {
                if (!Collections.disjoint(theory.sources(atom), starts)) {
                    grown = part.add(atom);
                    atom.terms().stream()
                            .filter(term ->
                                    !term.isLiteral() && !wanted.arguments().contains(term))
                            .forEach(starts::add);
                }
            }
        }
        return part;
    }

    private @Nullable Proof hypothesis(Sequent goal, Room room) {
        for (Hypothesis hypothesis : room.hypotheses) {
            for (Sequent use : hypothesis.usesOn(goal, theory)) {
                Proof proof = prove(use, room.deeper());
                if (proof != null) {
                    return Proof.by(goal, "induction hypothesis, on a smaller heap", proof);
                }
            }
        }
        return null;
    }

    /** A rule with cells is taken only if the left has one of them to hand. */
    private @Nullable Proof unfoldRight(Sequent goal, Call wanted, Room room) {
        Case rest = goal.right().with(goal.right().heap().without(List.of(wanted)));
        for (Case rule :
                room.free > 0 ? Objects.requireNonNullElse(theory.unfold(wanted), List.<Case>of()) : List.<Case>of()) {
            Sequent next = goal.withRight(rule.star(rest)).normalised();
            List<PointsTo> cells = Lists.minus(
                            next.right().heap().atoms(), rest.heap().atoms())
                    .stream()
                    .filter(PointsTo.class::isInstance)
                    .map(PointsTo.class::cast)
                    .toList();
            boolean direct = cells.stream().anyMatch(cell -> goal.left().cellAt(cell.address()) != null);
            List<Sequent> tries =
                    direct || rule.heap().cells().isEmpty() ? List.of(next) : guessingAddress(next, cells);
            for (Sequent each : tries) {
                boolean progress =
                        !rule.heap().cells().isEmpty() || rule.heap().calls().isEmpty();
                Proof proof = reduce(
                        each,
                        progress
                                ? room
                                : new Room(
                                        room.depth,
                                        room.free - (theory.isRecursive(wanted.predicate()) ? 10 : 1),
                                        room.hypotheses));
                if (proof != null) {
                    return theory.isAbbreviation(wanted)
                            ? proof
                            : Proof.by(goal, "unfold " + theory.title(wanted) + " on the right", proof);
                }
            }
        }
        return null;
    }

    private static List<Sequent> guessingAddress(Sequent goal, List<PointsTo> cells) {
        Case right = goal.right();
        return cells.stream()
                .filter(cell -> right.binds(cell.address()))
                .limit(1)
                .flatMap(wanted ->
                        goal.left().cells().stream().map(cell -> Formulas.equal(wanted.address(), cell.address())))
                .map(equation -> goal.withRight(right.with(right.heap().assuming(List.of(equation)))))
                .toList();
    }

    private @Nullable Proof unfoldLeft(Sequent goal, @Nullable Formula focus, Room room) {
        Set<String> wanted =
                SymbolicHeap.variables(focus == null ? goal.right().heap().pure() : List.of(focus));
        List<Term> sources = focus == null ? List.of() : theory.sources(focus);
        List<Call> calls = goal.left().calls().stream()
                .filter(call -> theory.rules(call.predicate()) != null)
                .sorted(Comparator.comparing(call -> !Collections.disjoint(theory.sources(call), sources)
                        ? 0
                        : Collections.disjoint(SymbolicHeap.variables(call), wanted) ? 2 : 1))
                .toList();
        for (Call call : calls) {
            List<Sequent> possible = goal.unfolding(call, theory).stream()
                    .filter(each -> !pure.contradicts(each.known()))
                    .toList();
            boolean needed = focus instanceof PointsTo && !Collections.disjoint(theory.sources(call), sources);
            if (possible.size() == 1
                    && (needed
                            || Counting.isShort(call)
                            || possible.get(0).left().calls().size()
                                    < goal.left().calls().size())) {
                return Proof.by(
                        goal, "unfold " + theory.title(call) + " on the left", prove(possible.get(0), room.further()));
            }
        }
        for (Call call : room.depth > 0
                ? calls.subList(0, Math.min(calls.size(), focus == null && wanted.isEmpty() ? 1 : MOST_UNFOLDED))
                : List.<Call>of()) {
            Proof proof =
                    goal.tracked().isEmpty() ? induction(goal, call, room.deeper()) : cases(goal, call, room.deeper());
            if (proof != null) {
                return proof;
            }
        }
        return null;
    }

    private @Nullable Proof induction(Sequent goal, Call call, Room room) {
        for (Generalisation general : Generalisation.of(goal, call, theory)) {
            Sequent claim = general.claim();
            Room inside = room.assuming(claim);
            Formula least = general.least();
            Proof base = least == null ? null : prove(claim.assuming(least), room);
            Proof step = least != null && base == null
                    ? null
                    : cases(least == null ? claim : claim.assuming(Pure.negation(least)), general.call(), inside);
            if (step != null) {
                Proof whole = new Proof(
                        claim,
                        "induction: " + step.rule(),
                        base == null ? step.premises() : Lists.join(List.of(base), step.premises()));
                return claim.left().equals(goal.left()) ? whole : Proof.by(goal, "generalise", whole);
            }
        }
        return null;
    }

    private @Nullable Proof cases(Sequent goal, Call call, Room room) {
        return all(goal, "unfold " + theory.title(call) + " on the left", goal.unfolding(call, theory), room);
    }

    private @Nullable Proof all(Sequent goal, String rule, List<Sequent> premises, Room room) {
        return Proof.all(goal, rule, premises, premise -> prove(premise, room));
    }

    /** Splits on a test that decides which rule of the right applies, or which cell is meant. */
    private @Nullable Proof split(Sequent goal, Formula wanted, Room room) {
        List<Formula> tests = new ArrayList<>();
        if (wanted instanceof Call call) {
            for (Case rule : Objects.requireNonNullElse(theory.unfold(call), List.<Case>of())) {
                Case whole = rule.star(goal.right());
                rule.heap().pure().stream().filter(whole::isGround).forEach(tests::add);
            }
        }
        for (Term source : theory.sources(wanted)) {
            boolean lost = !goal.right().binds(source)
                    && goal.left().atoms().stream()
                            .noneMatch(atom -> theory.sources(atom).contains(source));
            goal.left().cells().stream()
                    .filter(cell -> lost)
                    .forEach(cell -> tests.add(Formulas.equal(source, cell.address())));
        }
        for (Formula test : tests) {
            if (!pure.entails(goal.known(), test)
                    && !pure.contradicts(goal.assuming(test).known())) {
                return Proof.about(
                        test,
                        all(
                                goal,
                                "cases on",
                                List.of(goal.assuming(test), goal.assuming(Pure.negation(test))),
                                room.deeper()));
            }
        }
        return null;
    }
}
