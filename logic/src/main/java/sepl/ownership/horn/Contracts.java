package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.ownership.horn.Relation.Kind;
import sepl.ownership.horn.Relation.Role;
import sepl.ownership.shares.Demands;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;

/**
 * Function types (Toman and others 2020, Fig. 10), from the inside and from the outside. One relation holds the context
 * and the integers at entry. Another holds these with the integers at exit, so a result can mention a cell's old value.
 * With the option {@code paper}, each parameter and the result has an exit relation of its own, which sees no other cell.
 */
final class Contracts {
    private final Program program;
    private final Support support;
    private final Encoding encoding;
    private final Clauses clauses;
    private final Snapshots snapshots;

    /** The parameters of which some caller forgets something during the call, and must be told again. */
    private final Set<Variable> reported = new HashSet<>();

    Contracts(Program program, Support support, Encoding encoding, Clauses clauses, Snapshots snapshots) {
        this.program = program;
        this.support = support;
        this.encoding = encoding;
        this.clauses = clauses;
        this.snapshots = snapshots;
        for (Instruction.Call call : program.all(Instruction.Call.class)) {
            List<Holding> kept = support.demands().kept(call);
            for (int i = 0; i < kept.size(); i++) {
                if (!support.covers(kept.get(i), signature(call.callee()).exit().get(i))) {
                    reported.add(program.callee(call).parameters().get(i));
                }
            }
        }
    }

    private Demands.Signature signature(int routine) {
        return support.demands().signature(routine);
    }

    private String entryOf(int routine) {
        return "on entry to `" + program.routines().get(routine).name() + "`";
    }

    private String exitOf(int routine) {
        return "on return from `" + program.routines().get(routine).name() + "`";
    }

    /** The start of T-FunDef. The main program has the empty context. */
    Path enter(int number) {
        Routine routine = program.routines().get(number);
        Slots entry = new Slots();
        Path path = new Path(entry);
        for (int i = 0; i < encoding.depth(); i++) {
            entry.add(routine.isMain() ? Arithmetic.ZERO : clauses.integer(), Role.CONTEXT);
        }
        for (int i = 0; i < routine.parameters().size(); i++) {
            Variable parameter = routine.parameters().get(i);
            Holding holding = signature(number).entry().get(i);
            path.set(parameter, snapshots.assumed(path, new Summary(entryOf(number), parameter, holding, entry)));
        }
        return routine.isMain() ? path : path.assume(clauses.state(entryOf(number), Kind.ENTRY, entry));
    }

    /** The end of T-FunDef. */
    void leave(int number, Path path, Snapshot result) {
        for (List<Summary> related : results(number, path.entry())) {
            List<Snapshot> values = related.stream()
                    .map(summary -> reported.contains(summary.variable()) ? path.get(summary.variable()) : result)
                    .toList();
            derive(path, related.get(0).point(), Kind.EXIT, related.get(0).state(), related, values);
        }
    }

    /** The reported parameters, and last the result, in groups that share a relation. */
    private List<List<Summary>> results(int number, Slots entry) {
        Routine routine = program.routines().get(number);
        Map<Variable, Holding> returned = new LinkedHashMap<>();
        for (int i = 0; i < routine.parameters().size(); i++) {
            if (reported.contains(routine.parameters().get(i))) {
                returned.put(
                        routine.parameters().get(i), signature(number).exit().get(i));
            }
        }
        returned.put(routine.result(), signature(number).result());
        List<Summary> summaries = new ArrayList<>();
        if (!encoding.paper()) {
            Slots state = entry.copy();
            returned.forEach(
                    (variable, holding) -> summaries.add(new Summary(exitOf(number), variable, holding, state)));
            return List.of(summaries);
        }
        returned.forEach((variable, holding) -> {
            String whose = variable.equals(routine.result()) ? "the result " : "`" + variable.name() + "` ";
            summaries.add(new Summary(whose + exitOf(number), variable, holding, entry.outsideCells()));
        });
        return summaries.stream().map(List::of).toList();
    }

    /** Gives the values with their cells opened. */
    private List<Snapshot> derive(
            Path path, String point, Kind kind, Slots state, List<Summary> summaries, List<Snapshot> values) {
        List<Snapshot> opened = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            opened.add(snapshots.exposed(
                    path, values.get(i), summaries.get(i).holding().whole(), Expr.TRUE, state));
        }
        clauses.derive(path, clauses.state(point, kind, state));
        for (int i = 0; encoding.deep() && i < values.size(); i++) {
            new Subtyping(clauses, snapshots, support, summaries.get(i)).derive(path, opened.get(i));
        }
        return opened;
    }

    /** T-Call. The callee's context is the call's label and then the caller's context. */
    void call(Path path, Instruction.Call call) {
        Routine callee = program.callee(call);
        Slots state = new Slots();
        for (int i = 0; i < encoding.depth(); i++) {
            state.add(i == 0 ? Expr.number(call.label()) : path.entry().terms().get(i - 1), Role.CONTEXT);
        }
        List<Summary> entry = IntStream.range(0, call.arguments().size())
                .mapToObj(i -> new Summary(
                        entryOf(call.callee()),
                        callee.parameters().get(i),
                        signature(call.callee()).entry().get(i),
                        state))
                .toList();
        List<Snapshot> arguments = call.arguments().stream().map(path::get).toList();
        List<Snapshot> lent = derive(path, entryOf(call.callee()), Kind.ENTRY, state, entry, arguments);
        Map<Variable, Snapshot> told = assumeExit(path, call.callee(), state);
        for (int i = 0; i < lent.size(); i++) {
            Variable argument = call.arguments().get(i);
            Snapshot kept = snapshots.masked(
                    lent.get(i), support.demands().kept(call).get(i).whole());
            Snapshot back = told.get(callee.parameters().get(i));
            path.set(argument, back == null ? kept : snapshots.sum(path, kept, back, argument.type(), Expr.TRUE));
        }
        path.set(call.target(), Objects.requireNonNull(told.get(callee.result())));
    }

    /** Supposes that the function has returned from this entry. Gives its reported parameters and its result. */
    Map<Variable, Snapshot> assumeExit(Path path, int number, Slots entry) {
        Map<Variable, Snapshot> told = new LinkedHashMap<>();
        for (List<Summary> related : results(number, entry)) {
            related.forEach(summary -> told.put(summary.variable(), snapshots.assumed(path, summary)));
            path.assume(clauses.state(
                    related.get(0).point(), Kind.EXIT, related.get(0).state()));
        }
        return told;
    }
}
