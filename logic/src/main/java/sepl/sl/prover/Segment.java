package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Fixpoint;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.Iff;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Variable;

/**
 * A list-like predicate, seen as some number of rounds of its recursive rule and then its base rule. Its counters
 * become arithmetic on that number. Rounds can be joined, cut and read backwards, whatever they are made of.
 */
final class Segment {
    private static final List<Integer> OFFSETS = List.of(1, -1, 2, -2, 3, -3, 4, -4);

    /** Stands for some rounds. Its arguments are the two boundaries, the steady arguments, and the number of rounds. */
    final Predicate rounds;

    /** Whether it means just what the predicate does. Otherwise it has only some of the predicate's models. */
    final boolean exact;

    private final Theory theory;
    private final List<String> parameters;
    private final List<String> steady = new ArrayList<>();
    private final List<String> moving = new ArrayList<>();

    /** By how much each counter goes down in a round. */
    private final Map<String, Integer> counters = new HashMap<>();

    private final Case base;
    private final Stride stride;

    /** Null unless the predicate has a rule without calls, and one with a cell that calls only the predicate itself. */
    static @Nullable Segment of(Predicate predicate, Theory theory) {
        List<Case> rules = Objects.requireNonNullElse(theory.rules(predicate), List.of());
        Case base = rules.stream()
                .filter(rule -> rule.heap().calls().isEmpty() && !rule.heap().isOpen())
                .findFirst()
                .orElse(null);
        Case step = rules.stream()
                .filter(rule -> recursesAfterACell(rule.heap(), predicate))
                .findFirst()
                .orElse(null);
        if (base == null || step == null) {
            return null;
        }
        List<Call> calls = step.heap().calls();
        for (Call side : calls.subList(0, calls.size() - 1)) {
            step = step.with(step.heap().without(List.of(side)))
                    .star(base.instance(Formulas.bindings(predicate.parameters(), side.arguments()), theory.names));
        }
        return new Segment(predicate, base, step.solved(), rules.size() == 2 && calls.size() == 1, theory);
    }

    private static boolean recursesAfterACell(SymbolicHeap rule, Predicate predicate) {
        return !rule.isOpen()
                && !rule.cells().isEmpty()
                && !rule.calls().isEmpty()
                && rule.calls().stream().allMatch(call -> call.predicate().equals(predicate));
    }

    private Segment(Predicate predicate, Case base, Case step, boolean exact, Theory theory) {
        this.theory = theory;
        this.base = base;
        this.exact = exact;
        this.parameters = predicate.parameters();
        Call again = step.heap().calls().get(0);
        List<Formula> facts = needed(step.heap().pure(), again);
        List<Term> next = new ArrayList<>();
        for (int i = 0; i < parameters.size(); i++) {
            Term argument = again.arguments().get(i);
            if (argument.equals(new Variable(parameters.get(i)))) {
                steady.add(parameters.get(i));
            } else if (!takesCounter(i, step, facts)) {
                moving.add(parameters.get(i));
                next.add(argument);
            }
        }
        this.stride = new Stride(
                Formulas.variables(moving),
                next,
                new SymbolicHeap(facts, List.copyOf(step.heap().cells())),
                Lists.join(moving, step.bound()));
        this.rounds = new Predicate(predicate.name(), List.of(), Fixpoint.LEAST);
    }

    /** A fact that follows from the others, and from what always holds of the recursive call, adds nothing. */
    private List<Formula> needed(List<Formula> all, Call again) {
        List<Formula> facts = new ArrayList<>(all);
        for (Formula fact : all) {
            List<Formula> others = Lists.minus(facts, List.of(fact));
            boolean equation =
                    fact instanceof Comparison test && test.operator().isEquality();
            if (!equation
                    && theory.pure.implies(Lists.join(others, theory.pure.invariants.of(again)), List.of(), fact)) {
                facts.remove(fact);
            }
        }
        return facts;
    }

    /** If the parameter is an integer that only counts, notes that and takes its equation out of the facts. */
    private boolean takesCounter(int position, Case step, List<Formula> facts) {
        Call again = step.heap().calls().get(0);
        Term now = new Variable(parameters.get(position));
        Term next = again.arguments().get(position);
        Set<String> both = SymbolicHeap.variables(Formulas.equal(now, next));
        List<Formula> about = facts.stream()
                .filter(fact -> !Collections.disjoint(both, SymbolicHeap.variables(fact)))
                .toList();
        long uses = step.heap().atoms().stream()
                .flatMap(atom -> atom.terms().stream())
                .filter(term -> term.equals(now) || term.equals(next))
                .count();
        if (!step.binds(next)
                || uses > 1
                || about.size() != 1
                || Pure.isAliasOrApart(about.get(0))
                || !theory.pure.entails(
                        List.of(new Call(again.predicate(), Formulas.variables(parameters))),
                        new HasKind(Kind.INT, now))) {
            return false;
        }
        for (int offset : OFFSETS) {
            Formula counts = Formulas.equal(now, new Binary(Operator.PLUS, next, Term.of(offset)));
            if (theory.pure.implies(List.of(), List.of(), new Iff(about.get(0), counts))) {
                counters.put(parameters.get(position), offset);
                return facts.removeAll(about);
            }
        }
        return false;
    }

    static Term total(Stream<Term> lengths) {
        return lengths.reduce(Term.of(0), (sum, more) -> new Binary(Operator.PLUS, sum, more));
    }

    /** The call as its rounds and its base. */
    Case expand(Call call) {
        Map<String, Term> given = Formulas.bindings(parameters, call.arguments());
        Map<String, Term> last = new HashMap<>(given);
        List<String> bound = new ArrayList<>(List.of(theory.names.numberedLike("n")));
        Term count = new Variable(bound.get(0));
        List<Formula> facts = new ArrayList<>(List.of(new Comparison(Operator.AT_LEAST, count, Term.of(0))));
        for (String name : parameters) {
            if (!steady.contains(name)) {
                bound.add(theory.names.numberedLike(name));
                Term end = new Variable(bound.get(bound.size() - 1));
                Term start = requireNonNull(last.put(name, end));
                Integer offset = counters.get(name);
                if (offset != null) {
                    facts.add(Formulas.equal(
                            start, new Binary(Operator.PLUS, end, new Binary(Operator.TIMES, Term.of(offset), count))));
                }
            }
        }
        List<Term> arguments = Stream.of(
                        moving.stream().map(given::get),
                        moving.stream().map(last::get),
                        steady.stream().map(given::get),
                        Stream.of(count))
                .flatMap(terms -> terms)
                .toList();
        return new Case(bound, new SymbolicHeap(facts, List.of(new Call(rounds, arguments))))
                .star(base.instance(last, theory.names));
    }

    /** Reads an atom that {@link #expand} has made. */
    Run run(Call atom) {
        List<Term> all = atom.arguments();
        int width = moving.size();
        return new Run(
                stride.instance(Formulas.bindings(steady, all.subList(2 * width, all.size() - 1)), theory.names),
                all.subList(0, width),
                all.subList(width, 2 * width),
                all.get(all.size() - 1));
    }

    /** So many rounds lead from one boundary to the other. */
    record Run(Stride stride, List<Term> in, List<Term> out, Term length) {
        /** The same rounds, in each direction in which their cells are linked. */
        List<Run> directions() {
            return Stream.of(this, new Run(stride.reversed(), out, in, length))
                    .filter(run -> run.stride.isLinked())
                    .toList();
        }
    }
}
