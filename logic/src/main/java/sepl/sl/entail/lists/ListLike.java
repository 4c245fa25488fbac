package sepl.sl.entail.lists;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sepl.sl.heap.Case;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/**
 * A list-like predicate, seen as some number of rounds of its recursive rule and then its base rule. Its counters
 * become arithmetic on that number. Rounds can be joined, cut and read backwards, whatever they are made of.
 *
 * @param rounds stands for some rounds. Its arguments are the two boundaries, the steady arguments, and their number
 * @param roles what each parameter does from one round to the next
 * @param exact whether this means just what the predicate does. Otherwise it has only some of the predicate's models
 */
record ListLike(Predicate predicate, Predicate rounds, Roles roles, Stride stride, Case base, boolean exact) {
    /**
     * A parameter is steady, or moves with the boundary, or only counts.
     *
     * @param counters by how much each counter goes down in a round
     */
    record Roles(List<String> steady, List<String> moving, Map<String, Integer> counters) {}

    /** The instance as its rounds and its base, with the facts on its counters. */
    Case expand(Instance instance, FreshNames names) {
        Map<String, Term> given = instance.bindings();
        Map<String, Term> last = new HashMap<>(given);
        Variable count = names.variableLike("n");
        List<String> bound = new ArrayList<>(List.of(count.name()));
        List<PureFact> facts = new ArrayList<>(List.of(PureFact.comparing(Operator.AT_LEAST, count, Term.of(0))));
        for (String name : Lists.minus(predicate.parameters(), roles.steady)) {
            Variable end = names.variableLike(name);
            bound.add(end.name());
            Term start = requireNonNull(last.put(name, end));
            Integer offset = roles.counters.get(name);
            if (offset != null) {
                Term counted = new Binary(Operator.TIMES, Term.of(offset), count);
                facts.add(PureFact.equal(start, new Binary(Operator.PLUS, end, counted)));
            }
        }
        List<Term> arguments = Stream.of(
                        roles.moving.stream().map(given::get),
                        roles.moving.stream().map(last::get),
                        roles.steady.stream().map(given::get),
                        Stream.<Term>of(count))
                .flatMap(terms -> terms)
                .toList();
        return new Case(bound, SymbolicHeap.closed(facts, List.of(new Instance(rounds, arguments))))
                .star(base.instantiated(last, names));
    }

    /** Reads an instance that {@link #expand} has made. */
    Rounds rounds(Instance instance, FreshNames names) {
        List<Term> all = instance.arguments();
        int width = roles.moving.size();
        return new Rounds(
                stride.instance(Formulas.bindings(roles.steady, all.subList(2 * width, all.size() - 1)), names),
                all.subList(0, width),
                all.subList(width, 2 * width),
                all.get(all.size() - 1));
    }
}
