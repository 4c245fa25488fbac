package sepl.ownership.shares;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.shares.Holding.View;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Variable;

/** The ownership half of the typing rules (Toman and others 2020, Figs. 7 to 10), as constraints on shares (§4.1). */
public final class ShareRules implements Instruction.Visitor {
    private final Demands demands = new Demands();
    private final Budget budget;
    private Routine routine;
    private int number;
    private Instruction current;

    /** The environment, for the variables that lead to any cell. */
    private Map<Variable, Holding> held = new LinkedHashMap<>();

    /** False after {@code return} and {@code fail}. */
    private boolean reached = true;

    private ShareRules(Program program, Budget budget) {
        this.budget = budget;
        this.routine = program.main();
        this.current = routine.body().get(0);
    }

    /** T-Prog and T-FunDef. */
    public static Demands of(Program program, Budget budget) {
        ShareRules rules = new ShareRules(program, budget);
        program.routines().forEach(rules.demands::declare);
        for (Routine routine : program.routines()) {
            rules.function(routine);
            rules.number++;
        }
        return rules.demands;
    }

    private void function(Routine function) {
        routine = function;
        held = new LinkedHashMap<>();
        reached = true;
        current = function.body().get(0);
        for (int i = 0; i < function.parameters().size(); i++) {
            hold(function.parameters().get(i), demands.signature(number).entry().get(i));
        }
        block(function.body());
    }

    private void block(List<Instruction> block) {
        for (int i = 0; reached && i < block.size(); i++) {
            budget.poll();
            current = block.get(i);
            current.accept(this);
        }
    }

    private Holding holding(Variable variable) {
        Holding holding = held.get(variable);
        return holding == null ? demands.fresh(variable) : holding;
    }

    private Holding hold(Variable variable, Holding holding) {
        if (!holding.cells().isEmpty()) {
            held.put(variable, holding);
            demands.change(current, variable, holding);
        }
        return holding;
    }

    private View bind(Variable variable) {
        return hold(variable, demands.fresh(variable)).whole();
    }

    private void demand(List<Integer> left, boolean exact, List<Integer> right) {
        demands.constraints().add(new Constraint(left, exact, right, current));
    }

    /** Type addition, on both sides of an equation. Folding a recursive type may give shares up. */
    private void sum(List<View> left, List<View> right) {
        boolean exact = Stream.concat(left.stream(), right.stream())
                .noneMatch(view -> view.holding().layout().isRecursive());
        relate(left, exact, right, new HashSet<>());
    }

    /** S-Ref. */
    private void subtype(View left, View right) {
        relate(List.of(left), false, List.of(right), new HashSet<>());
    }

    private void relate(List<View> left, boolean exact, List<View> right, Set<List<View>> seen) {
        budget.poll();
        Shape shape = left.get(0).shape();
        if (shape instanceof Shape.Group group) {
            for (int step = 0; step < group.parts().size(); step++) {
                relate(after(left, step), exact, after(right, step), seen);
            }
        } else if (shape instanceof Shape.Cell
                && seen.add(Stream.concat(left.stream(), right.stream()).toList())) {
            if (!shares(left).equals(shares(right))) {
                demand(shares(left), exact, shares(right));
            }
            relate(after(left, Route.DEREF), exact, after(right, Route.DEREF), seen);
        }
    }

    private static List<View> after(List<View> views, int step) {
        return views.stream().map(view -> view.after(step)).toList();
    }

    private static List<Integer> shares(List<View> views) {
        return views.stream().map(View::share).toList();
    }

    /** Gives new shares to all that lies at the end of a route. What lies beside the route gains none. */
    private View reopen(Route route) {
        Holding old = holding(route.root());
        Shape end = old.whole().after(route.steps()).shape();
        if (end.nearest().isEmpty()) {
            return new View(old, end);
        }
        View before = old.whole();
        View now = hold(route.root(), demands.renewed(old, end)).whole();
        for (int step : route.steps()) {
            if (before.shape() instanceof Shape.Group group) {
                for (int other = 0; other < group.parts().size(); other++) {
                    if (other != step) {
                        subtype(before.after(other), now.after(other));
                    }
                }
            } else if (before.share() != now.share()) {
                demand(List.of(before.share()), false, List.of(now.share()));
            }
            before = before.after(step);
            now = now.after(step);
        }
        return now;
    }

    private View view(Route route) {
        return holding(route.root()).whole().after(route.steps());
    }

    /** Splits what lies at a route between it and a taker. */
    private void split(Route route, View taker) {
        View before = view(route);
        sum(List.of(before), List.of(reopen(route), taker));
    }

    /** A temporary has no later use, so it keeps nothing. */
    private void give(Variable variable, View taker) {
        if (variable.isTemporary()) {
            sum(List.of(holding(variable).whole()), List.of(taker));
            held.remove(variable);
        } else {
            split(Route.of(variable), taker);
        }
    }

    private void whole(View pointer) {
        demand(List.of(pointer.share()), true, List.of(Constraint.ONE));
    }

    private void created(View pointer) {
        demand(List.of(Constraint.ONE), true, List.of(pointer.share()));
    }

    /** Null leads to no cell, so it may claim any share. */
    @Override
    public void visitNull(Instruction.Null nothing) {
        bind(nothing.target());
    }

    /** T-Let and T-Deref. */
    @Override
    public void visitFetch(Instruction.Fetch fetch) {
        if (fetch.route().steps().equals(List.of(Route.DEREF))) {
            read(fetch.route().root());
        }
        split(fetch.route(), bind(fetch.target()));
    }

    /** T-MkRef. */
    @Override
    public void visitMkRef(Instruction.MkRef cell) {
        View pointer = bind(cell.target());
        created(pointer);
        give(cell.content(), pointer.after(Route.DEREF));
    }

    /** T-Assign. The value takes its part first, in case it is the pointer itself. */
    @Override
    public void visitAssign(Instruction.Assign write) {
        View stored = demands.fresh(write.value()).whole();
        give(write.value(), stored);
        whole(holding(write.pointer()).whole());
        sum(List.of(stored), List.of(reopen(Route.of(write.pointer()).then(Route.DEREF))));
    }

    @Override
    public void visitPack(Instruction.Pack pack) {
        View tuple = bind(pack.target());
        for (int i = 0; i < pack.parts().size(); i++) {
            give(pack.parts().get(i), tuple.after(i));
        }
    }

    @Override
    public void visitUnpack(Instruction.Unpack unpack) {
        View tuple = demands.fresh(unpack.tuple()).whole();
        give(unpack.tuple(), tuple);
        for (int i = 0; i < unpack.targets().size(); i++) {
            sum(List.of(tuple.after(i)), List.of(bind(unpack.targets().get(i))));
        }
    }

    @Override
    public void visitMkArray(Instruction.MkArray array) {
        created(bind(array.target()));
    }

    @Override
    public void visitIndex(Instruction.Index read) {
        read(read.array());
    }

    /** Reading needs no share, but learns nothing without one. */
    private void read(Variable pointer) {
        demands.reads().add(new Demands.Read(current, holding(pointer).whole().share()));
    }

    @Override
    public void visitUpdate(Instruction.Update write) {
        whole(holding(write.array()).whole());
    }

    /** T-Call. The caller lends a part of each argument, and adds what comes back to the part that it kept. */
    @Override
    public void visitCall(Instruction.Call call) {
        Demands.Signature callee = demands.signature(call.callee());
        List<Holding> kept = new ArrayList<>();
        for (int i = 0; i < call.arguments().size(); i++) {
            Variable argument = call.arguments().get(i);
            Holding rest = demands.fresh(argument);
            sum(
                    List.of(holding(argument).whole()),
                    List.of(rest.whole(), callee.entry().get(i).whole()));
            sum(List.of(rest.whole(), callee.exit().get(i).whole()), List.of(bind(argument)));
            kept.add(rest);
        }
        demands.keep(call, kept);
        sum(List.of(callee.result().whole()), List.of(bind(call.target())));
    }

    /** T-Alias and T-AliasPtr. Two shares of one cell are at most all of it. */
    @Override
    public void visitAlias(Instruction.Alias alias) {
        Route variable = Route.of(alias.variable());
        List<View> before = List.of(view(variable), view(alias.route()));
        demand(List.of(Constraint.ONE), false, shares(before));
        sum(before, List.of(reopen(variable), reopen(alias.route())));
    }

    /** T-If, with T-Sub where the branches meet. */
    @Override
    public void visitBranch(Instruction.Branch branch) {
        Map<Variable, Holding> before = held;
        held = new LinkedHashMap<>(before);
        if (branch.testsNull() && !branch.test().isTemporary()) {
            current = branch.then().get(0);
            bind(branch.test());
        }
        block(branch.then());
        Map<Variable, Holding> afterThen = reached ? held : null;
        held = new LinkedHashMap<>(before);
        reached = true;
        block(branch.otherwise());
        Map<Variable, Holding> afterElse = reached ? held : null;
        reached = afterThen != null || afterElse != null;
        held = afterThen != null ? afterThen : held;
        current = branch;
        if (afterThen != null && afterElse != null) {
            held = new LinkedHashMap<>();
            for (Variable variable : before.keySet()) {
                join(variable, afterThen.get(variable), afterElse.get(variable));
            }
        }
    }

    private void join(Variable variable, @Nullable Holding first, @Nullable Holding second) {
        if (first != null && first.equals(second)) {
            held.put(variable, first);
        } else if (first != null && second != null) {
            View joined = bind(variable);
            subtype(first.whole(), joined);
            subtype(second.whole(), joined);
        }
    }

    /** T-Var, and the end of T-FunDef. */
    @Override
    public void visitReturn(Instruction.Return exit) {
        if (!routine.isMain()) {
            Demands.Signature own = demands.signature(number);
            View result = demands.fresh(exit.value()).whole();
            if (routine.parameters().contains(exit.value())) {
                give(exit.value(), result);
            } else {
                sum(List.of(holding(exit.value()).whole()), List.of(result));
            }
            subtype(result, own.result().whole());
            for (int i = 0; i < own.exit().size(); i++) {
                if (!own.exit().get(i).cells().isEmpty()) {
                    Holding left = requireNonNull(held.get(routine.parameters().get(i)));
                    subtype(left.whole(), own.exit().get(i).whole());
                }
            }
        }
        reached = false;
    }

    @Override
    public void visitFail(Instruction.Fail fail) {
        reached = false;
    }

    // The rest move no share.

    @Override
    public void visitConstant(Instruction.Constant constant) {}

    @Override
    public void visitChoose(Instruction.Choose choice) {}

    @Override
    public void visitPrimitive(Instruction.Primitive primitive) {}

    @Override
    public void visitLength(Instruction.Length length) {}

    @Override
    public void visitAssert(Instruction.Assert claim) {}

    @Override
    public void visitMark(Instruction.Mark mark) {}
}
