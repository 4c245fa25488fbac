package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import sepl.ownership.horn.Snapshot.Array;
import sepl.ownership.horn.Snapshot.Int;
import sepl.ownership.horn.Snapshot.Pointer;
import sepl.ownership.horn.Snapshot.Tuple;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Operator;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;

/**
 * The refinement half of the typing rules (Toman and others 2020, Fig. 7), for one instruction on one path. Each rule
 * gives the strongest refinement, so unknowns are needed only for functions and joins. {@link Encoder} has the rules
 * that steer paths, and afterwards forgets what the new shares do not cover.
 */
final class RefinementRules implements Instruction.Visitor {
    private static final int LARGEST_UNNAMED = 40;

    private final Clauses clauses;
    private final Snapshots snapshots;
    private final Contracts contracts;
    private final boolean nulls;
    private final Path path;

    RefinementRules(Clauses clauses, Snapshots snapshots, Contracts contracts, boolean nulls, Path path) {
        this.clauses = clauses;
        this.snapshots = snapshots;
        this.contracts = contracts;
        this.nulls = nulls;
        this.path = path;
    }

    static Expr inBounds(Expr index, Array array) {
        return Expr.and(
                Arithmetic.compare(Operator.AT_LEAST, index, Arithmetic.ZERO),
                Arithmetic.compare(Operator.LESS, index, array.length()));
    }

    /** A large term gets a symbol, so that terms do not double at each step. */
    private Expr bind(Variable variable, Expr term) {
        Expr small = Arithmetic.isLarger(term, LARGEST_UNNAMED) ? clauses.integer() : term;
        if (!small.equals(term)) {
            path.assume(Expr.equal(small, term));
        }
        path.set(variable, new Int(small));
        return small;
    }

    /** A run that follows null ends there, so what comes after may suppose that it did not. */
    private void follow(Pointer pointer, Instruction instruction) {
        Expr present = Arithmetic.negation(pointer.isNull());
        if (nulls) {
            clauses.require(path, present, instruction);
        } else {
            path.assume(present);
        }
    }

    /** Changes the snapshot at the end of a route, and gives it as changed. */
    private Snapshot change(Route route, Instruction instruction, UnaryOperator<Snapshot> change) {
        List<Snapshot> way = new ArrayList<>(List.of(path.get(route.root())));
        Type type = route.root().type();
        for (int step : route.steps()) {
            Snapshot at = way.get(way.size() - 1);
            if (at instanceof Pointer pointer) {
                follow(pointer, instruction);
                way.add(snapshots.open(
                        path, new Pointer(Expr.FALSE, pointer.content(), pointer.sources()), type, Expr.TRUE));
            } else {
                way.add(((Tuple) at).parts().get(step));
            }
            type = type.after(step);
        }
        Snapshot end = change.apply(way.get(way.size() - 1));
        Snapshot rebuilt = end;
        for (int i = route.steps().size() - 1; i >= 0; i--) {
            if (way.get(i) instanceof Tuple tuple) {
                List<Snapshot> parts = new ArrayList<>(tuple.parts());
                parts.set(route.steps().get(i), rebuilt);
                rebuilt = new Tuple(parts);
            } else {
                rebuilt = Pointer.to(rebuilt);
            }
        }
        path.set(route.root(), rebuilt);
        path.glimpses().add(route.root());
        return end;
    }

    /** T-LetInt. */
    @Override
    public void visitConstant(Instruction.Constant constant) {
        bind(constant.target(), Expr.number(constant.value()));
    }

    @Override
    public void visitNull(Instruction.Null nothing) {
        path.set(nothing.target(), Pointer.unknown(Expr.TRUE));
    }

    @Override
    public void visitChoose(Instruction.Choose choice) {
        Expr chosen = bind(choice.target(), clauses.integer());
        choice.bounds()
                .forEach(bound ->
                        path.assume(Arithmetic.compare(bound.comparison(), chosen, path.integer(bound.limit()))));
    }

    /** T-Let and T-Deref. */
    @Override
    public void visitFetch(Instruction.Fetch fetch) {
        path.set(fetch.target(), change(fetch.route(), fetch, value -> value));
    }

    @Override
    public void visitPrimitive(Instruction.Primitive primitive) {
        Expr left = path.integer(primitive.left());
        Expr right = path.integer(primitive.right());
        Expr exact = Arithmetic.apply(primitive.operator(), left, right);
        Expr result = bind(primitive.target(), exact == null ? clauses.integer() : Arithmetic.gathered(exact));
        if (exact == null) {
            clauses.approximate(primitive);
            path.assume(
                    primitive.operator() == Operator.REMAINDER
                            ? Nonlinear.remainder(left, right, result)
                            : Nonlinear.product(left, right, result));
        }
    }

    /** T-MkRef. */
    @Override
    public void visitMkRef(Instruction.MkRef cell) {
        path.set(cell.target(), Pointer.to(path.get(cell.content())));
    }

    /** T-Assign: a strong update. */
    @Override
    public void visitAssign(Instruction.Assign write) {
        follow((Pointer) path.get(write.pointer()), write);
        path.set(write.pointer(), Pointer.to(path.get(write.value())));
    }

    @Override
    public void visitPack(Instruction.Pack pack) {
        path.set(pack.target(), new Tuple(pack.parts().stream().map(path::get).toList()));
    }

    @Override
    public void visitUnpack(Instruction.Unpack unpack) {
        Tuple tuple = (Tuple) path.get(unpack.tuple());
        for (int i = 0; i < unpack.targets().size(); i++) {
            path.set(unpack.targets().get(i), tuple.parts().get(i));
        }
    }

    @Override
    public void visitMkArray(Instruction.MkArray array) {
        Expr length = path.integer(array.length());
        clauses.require(path, Arithmetic.compare(Operator.AT_LEAST, length, Arithmetic.ZERO), array);
        path.set(array.target(), new Array(length, List.of(), true, List.of()));
    }

    @Override
    public void visitLength(Instruction.Length length) {
        bind(length.target(), ((Array) path.get(length.array())).length());
    }

    @Override
    public void visitIndex(Instruction.Index read) {
        Array array = (Array) path.get(read.array());
        Expr index = path.integer(read.index());
        clauses.require(path, inBounds(index, array), read);
        Expr value = bind(read.target(), snapshots.element(path, array, index));
        if (!array.zeroed()) {
            path.set(read.array(), array.with(index, value));
            path.glimpses().add(read.array());
        }
    }

    @Override
    public void visitUpdate(Instruction.Update write) {
        Array array = (Array) path.get(write.array());
        Expr index = path.integer(write.index());
        clauses.require(path, inBounds(index, array), write);
        path.set(write.array(), array.with(index, path.integer(write.value())));
    }

    /** T-Call. */
    @Override
    public void visitCall(Instruction.Call call) {
        contracts.call(path, call);
    }

    /** T-Assert. */
    @Override
    public void visitAssert(Instruction.Assert claim) {
        Expr holds = Arithmetic.compare(claim.comparison(), path.integer(claim.left()), path.integer(claim.right()));
        clauses.require(path, holds, claim);
    }

    @Override
    public void visitFail(Instruction.Fail fail) {
        clauses.require(path, Expr.FALSE, fail);
    }

    /** T-Alias and T-AliasPtr: each side learns what the other knows. */
    @Override
    public void visitAlias(Instruction.Alias alias) {
        Variable variable = alias.variable();
        path.set(
                variable,
                change(
                        alias.route(),
                        alias,
                        value -> snapshots.sum(path, path.get(variable), value, variable.type(), Expr.TRUE)));
    }

    /** The start of T-If: the condition of the first branch. */
    static Expr test(Path path, Instruction.Branch branch) {
        return branch.testsNull()
                ? ((Pointer) path.get(branch.test())).isNull()
                : Arithmetic.isZero(path.integer(branch.test()));
    }

    @Override
    public void visitBranch(Instruction.Branch branch) {}

    @Override
    public void visitReturn(Instruction.Return exit) {}

    @Override
    public void visitMark(Instruction.Mark mark) {}
}
