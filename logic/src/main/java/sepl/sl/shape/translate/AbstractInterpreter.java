package sepl.sl.shape.translate;

import static sepl.sl.shape.translate.AbstractEvaluator.each;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Ascent;
import sepl.sl.shape.domain.Cleaning;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.Heaps;
import sepl.sl.shape.domain.Merging;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeConjunctions;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Union;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.translate.AbstractEvaluator.At;
import sepl.sl.shape.translate.ProgramPoint.Place;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;

/**
 * Runs a program on shapes. The result has every state in which a run can end, and each command that may fault gets an
 * alarm. This is the direct analysis that Sims (2007) leaves as future work.
 */
public final class AbstractInterpreter implements CommandVisitor<Shape, Shape> {
    /** Why a command may fault: a term may have one of these values. Without a term, a contract is not proved. */
    public record Hazard(Command command, @Nullable Term term, ValueSet found) {}

    /** Gives the shape of a formula. */
    interface Translator {
        Shape of(Formula formula);
    }

    /** With more cases than this, variables that are never read again are forgotten. */
    private static final int CROWD = 8;

    /** They are also forgotten at each loop where there are more variables than this. */
    private static final int MANY_VARIABLES = 24;

    /** A shape with no more cases than this is left as it is. */
    private static final int FEW = 3;

    private static final int MOST_UNROLLED = 32;

    public final List<ProgramPoint> points = new ArrayList<>();
    public final List<Hazard> hazards = new ArrayList<>();

    /** The commands after which some cell may be out of every variable's reach. */
    public final List<Command> leaks = new ArrayList<>();

    private final Effort effort;
    private final Journal journal;
    private final StackVariables variables;
    private final Command program;
    private final Liveness liveness;
    private final @Nullable Translator contracts;

    /** False while a loop's shape is still being sought. */
    private boolean settled = true;

    /** How many more rounds of all its loops may be followed one by one. */
    private int unrollings = 10 * MOST_UNROLLED;

    /** {@code contracts} translates postconditions. It is null unless each call is known to meet a proved contract. */
    AbstractInterpreter(
            Command program, @Nullable Translator contracts, StackVariables variables, Journal journal, Effort effort) {
        this.variables = variables;
        this.program = program;
        this.contracts = contracts;
        this.journal = journal;
        this.effort = effort;
        this.liveness = new Liveness(program, effort);
    }

    public Shape run(Shape start) {
        return run(program, start).reduced(effort);
    }

    private Shape run(Command command, Shape before) {
        effort.poll();
        return command.accept(this, before);
    }

    /** Notes the shape after a command, as a program point and under this rule in the journal. */
    private Shape noted(String rule, Command command, Shape after) {
        if (settled) {
            points.add(new ProgramPoint(Place.AFTER, command, after));
            journal.add(rule, command, "", after);
        }
        return after;
    }

    /** Applies a command to each case, and takes note of what goes wrong. */
    private Shape step(
            Command command, Shape before, BiFunction<AbstractEvaluator, ShapeGraph, List<ShapeGraph>> effect) {
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        Shape after = before.flatMap(
                graph -> {
                    int lost = settled ? Merging.garbage(graph).size() : 0;
                    List<ShapeGraph> results = effect.apply(terms, graph);
                    if (settled
                            && results.stream()
                                    .anyMatch(result -> !result.isBottom()
                                            && Merging.garbage(result).size() > lost)
                            && !isLast(command)) {
                        leaks.add(command);
                    }
                    return results;
                },
                effort);
        raise(command, terms);
        boolean crowded = after.cases.size() > Math.max(CROWD, before.cases.size());
        return noted("command", command, crowded ? after.reduced(effort) : after);
    }

    @SuppressWarnings("ReferenceEquality") // Equal commands at two places are two commands.
    private boolean isLast(Command command) {
        return !leaks.isEmpty() && leaks.get(leaks.size() - 1) == command;
    }

    private void raise(Command command, AbstractEvaluator terms) {
        if (!settled) {
            return;
        }
        Map<Term, ValueSet> unfit = new LinkedHashMap<>();
        for (AbstractEvaluator.Failure failure : terms.failures) {
            if (Cleaning.of(failure.graph()) != null) {
                unfit.merge(failure.term(), failure.found(), ValueSet::or);
            }
        }
        unfit.forEach((term, found) -> hazards.add(new Hazard(command, term, found)));
    }

    private static List<ShapeGraph> set(ShapeGraph graph, String variable, int node) {
        graph.stack.put(variable, graph.find(node));
        return List.of(graph);
    }

    @Override
    public Shape visitSkip(Skip skip, Shape before) {
        return before;
    }

    @Override
    public Shape visitAssert(Assert assertion, Shape before) {
        return before;
    }

    @Override
    public Shape visitAssign(Assign assign, Shape before) {
        return assign(assign, assign.variable(), assign.value(), before);
    }

    @Override
    public Shape visitLookup(Lookup lookup, Shape before) {
        return assign(lookup, lookup.variable(), new Term.Read(lookup.address(), lookup.field()), before);
    }

    private Shape assign(Command command, String variable, Term value, Shape before) {
        return step(
                command,
                before,
                (terms, graph) -> each(terms.value(graph, value), at -> set(at.graph(), variable, at.node())));
    }

    @Override
    public Shape visitMutate(Mutate mutate, Shape before) {
        return step(
                mutate,
                before,
                (terms, graph) -> each(
                        terms.cell(graph, mutate.address()),
                        cell -> each(terms.value(cell.graph(), mutate.value()), at -> {
                            Heaps.write(at.graph(), cell.node(), mutate.field(), at.node());
                            return List.of(at.graph());
                        })));
    }

    @Override
    public Shape visitCons(Cons cons, Shape before) {
        return step(
                cons,
                before,
                (terms, graph) -> each(
                        terms.values(graph, cons.values()),
                        row -> set(row.graph(), cons.variable(), Heaps.allocate(row.graph(), row.nodes()))));
    }

    @Override
    public Shape visitDispose(Dispose dispose, Shape before) {
        return step(
                dispose, before, (terms, graph) -> AbstractEvaluator.disposed(terms.cell(graph, dispose.address())));
    }

    @Override
    public Shape visitSequence(Sequence sequence, Shape before) {
        Shape shape = before;
        for (Command command : sequence.parts()) {
            shape = run(command, shape);
        }
        return shape;
    }

    @Override
    public Shape visitProgram(Program named, Shape before) {
        return run(named.body(), before);
    }

    /** The states in which a test has a value. A test that may have none is reported with its true side. */
    private Shape where(Command command, Term test, boolean value, Shape shape) {
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        Shape result = shape.flatMap(
                graph -> terms.truth(graph, test).stream()
                        .filter(at -> (at.node() == ShapeGraph.TRUE) == value)
                        .map(At::graph)
                        .toList(),
                effort);
        if (value) {
            raise(command, terms);
        }
        return result;
    }

    @Override
    public Shape visitIf(If branch, Shape before) {
        Shape both = run(branch.then(), where(branch, branch.test(), true, before))
                .union(run(branch.otherwise(), where(branch, branch.test(), false, before)), effort);
        return noted("union", branch, both.cases.size() > 2 * CROWD ? thinned(both, liveness.at(branch)) : both);
    }

    @Override
    public Shape visitWhile(While loop, Shape before) {
        boolean last = settled;
        settled = false;
        List<Shape> rounds = unrolled(loop, before);
        Shape head = rounds == null ? stable(loop, before) : rounds.stream().reduce(Shape.BOTTOM, Shape::beside);
        settled = last;
        if (settled) {
            int first = points.size();
            points.add(new ProgramPoint(Place.HEAD, loop, head));
            journal.quietly(() -> run(loop.body(), where(loop, loop.test(), true, head)));
            if (rounds != null) {
                points.subList(first, points.size()).replaceAll(this::condensed);
            }
        }
        return noted("exit", loop, where(loop, loop.test(), false, head).reduced(effort));
    }

    /** One case for each round of a loop is more than a reader wants. */
    private ProgramPoint condensed(ProgramPoint point) {
        if (point.shape().cases.size() <= FEW) {
            return point;
        }
        Shape joined = point.shape().joined(Union.Tolerance.ALIKE, effort);
        return new ProgramPoint(point.place(), point.command(), joined.reduced(effort));
    }

    /** The shape at each test of a loop whose every test is decided, and which ends soon. Null for any other loop. */
    private @Nullable List<Shape> unrolled(While loop, Shape before) {
        List<Shape> rounds = new ArrayList<>(List.of(before));
        BitSet merges = new BitSet();
        for (Shape now = before; now.cases.size() <= FEW && rounds.size() <= MOST_UNROLLED && unrollings > 0; ) {
            Shape going = where(loop, loop.test(), true, now);
            if (going.isBottom()) {
                for (int i = 1; i < rounds.size(); i++) {
                    journal.add(merges.get(i) ? "round " + i + ", merge" : "round " + i, loop, "", rounds.get(i));
                }
                return rounds;
            }
            if (!where(loop, loop.test(), false, now).isBottom()) {
                return null;
            }
            unrollings--;
            Shape next = journal.quietly(() -> run(loop.body(), going));
            now = (next.owners() > now.owners() ? next.merged(effort) : next).reduced(effort);
            merges.set(rounds.size(), now.owners() < next.owners());
            if (rounds.get(rounds.size() - 1).includes(now, effort) && !now.isBottom()) {
                return null;
            }
            rounds.add(now);
        }
        return null;
    }

    /** A shape that holds at every test of a loop. Cells are merged only if the loop works on the heap. */
    private Shape stable(While loop, Shape before) {
        List<Term> terms = new ArrayList<>();
        loop.forEachCommand(effort.budget, command -> terms.addAll(command.terms()));
        boolean usesHeap = loop.anyCommand(
                effort.budget,
                command -> command.parts().isEmpty() && !(command instanceof Assign || command instanceof Skip));
        Set<String> needed = liveness.at(loop);
        boolean[] crowded = {
            before.cases.size() > CROWD || before.cases.stream().anyMatch(graph -> graph.stack.size() > MANY_VARIABLES)
        };
        Ascent.Body round = (all, fresh) -> {
            Shape next = journal.quietly(() -> run(loop.body(), where(loop, loop.test(), true, fresh)));
            crowded[0] |= all.cases.size() > 2 * CROWD;
            return crowded[0] ? withoutDead(next, needed) : next;
        };
        return Ascent.of(
                crowded[0] ? thinned(before, needed) : before,
                round,
                shape -> usesHeap ? shape.merged(effort) : shape.map(Merging::dropGarbage, effort),
                terms,
                (rule, note, shape) -> journal.add(rule, loop, note, shape),
                effort);
    }

    private Shape thinned(Shape shape, Set<String> needed) {
        Shape fewer = withoutDead(shape, needed).reduced(effort);
        return fewer.cases.size() > FEW
                ? fewer.merged(effort).joined(Union.Tolerance.ALIKE, effort).reduced(effort)
                : fewer;
    }

    /** A variable that alone holds some cells in any case is needed from then on, since those are not lost yet. */
    private Shape withoutDead(Shape shape, Set<String> needed) {
        List<ShapeGraph> graphs = shape.cases.stream().map(ShapeGraph::copy).toList();
        Set<String> dead = new TreeSet<>();
        graphs.forEach(graph -> dead.addAll(graph.stack.keySet()));
        dead.removeAll(needed);
        for (String variable : dead) {
            effort.poll();
            if (graphs.stream().anyMatch(graph -> holdsAlone(graph, variable))) {
                needed.add(variable);
            } else {
                graphs.forEach(graph -> graph.stack.computeIfPresent(
                        variable, (name, node) -> graph.add(graph.values(node).or(ValueSet.DEFINED))));
            }
        }
        return Shape.of(graphs, effort);
    }

    private static boolean holdsAlone(ShapeGraph graph, String variable) {
        if (!graph.owns(graph.stack.getOrDefault(variable, ShapeGraph.NIL))) {
            return false;
        }
        ShapeGraph without = graph.copy();
        without.stack.remove(variable);
        return Merging.garbage(without).size() > Merging.garbage(graph).size();
    }

    /** After a call the heap is what the contract ensures, beside a frame of which nothing is kept. */
    @Override
    public Shape visitInvoke(Invoke call, Shape before) {
        Proc proc = call.proc();
        Map<String, String> outer = new LinkedHashMap<>();
        proc.parameters().forEach(name -> outer.put(name, variables.hidden()));
        AbstractEvaluator terms = new AbstractEvaluator(effort);
        Shape after = before.flatMap(
                graph -> each(terms.values(graph, call.arguments()), row -> {
                    int i = 0;
                    for (String name : outer.values()) {
                        set(row.graph(), name, row.nodes().get(i++));
                    }
                    Heaps.forget(row.graph());
                    return call.variable() == null
                            ? List.of(row.graph())
                            : set(row.graph(), call.variable(), row.graph().add(ValueSet.DEFINED));
                }),
                effort);
        raise(call, terms);
        if (contracts != null) {
            after = ShapeConjunctions.intersection(after, ensured(call, outer, contracts), effort);
        } else if (settled && !before.isBottom()) {
            hazards.add(new Hazard(call, null, ValueSet.NONE));
        }
        after = after.map(graph -> outer.values().forEach(graph.stack::remove), effort);
        return noted("command", call, after.reduced(effort));
    }

    /** The postcondition and any frame, with the caller's names for the parameters and the result. */
    private Shape ensured(Invoke call, Map<String, String> parameters, Translator translator) {
        Map<String, String> names = new HashMap<>(parameters);
        String result = call.proc().result();
        if (result != null && names.remove(result) == null && call.variable() != null) {
            names.put(result, call.variable());
        }
        Shape ensures = journal.quietly(() -> translator.of(call.proc().text().ensures()));
        return ShapeConjunctions.ast(ensures, Shape.top(effort), effort)
                .map(
                        graph -> {
                            Map<String, Integer> own = new TreeMap<>(graph.stack);
                            graph.stack.clear();
                            own.forEach((name, node) ->
                                    Stream.ofNullable(names.get(name)).forEach(other -> graph.stack.put(other, node)));
                        },
                        effort);
    }
}
