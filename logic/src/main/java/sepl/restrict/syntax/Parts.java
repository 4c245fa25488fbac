package sepl.restrict.syntax;

import java.util.List;

/** The expressions that an expression is made of, from left to right. */
public final class Parts implements Expr.Visitor<List<Expr>> {
    private static final Parts PARTS = new Parts();

    private Parts() {}

    public static List<Expr> of(Expr expr) {
        return expr.accept(PARTS);
    }

    @Override
    public List<Expr> visitSequence(Expr.Sequence sequence) {
        return sequence.lines().stream().map(Expr.Line::value).toList();
    }

    @Override
    public List<Expr> visitIf(Expr.If conditional) {
        Expr otherwise = conditional.otherwise();
        return otherwise == null
                ? List.of(conditional.test(), conditional.then())
                : List.of(conditional.test(), conditional.then(), otherwise);
    }

    @Override
    public List<Expr> visitVar(Expr.Var variable) {
        return List.of();
    }

    @Override
    public List<Expr> visitInt(Expr.Int integer) {
        return List.of();
    }

    @Override
    public List<Expr> visitRef(Expr.Ref ref) {
        return List.of(ref.value());
    }

    @Override
    public List<Expr> visitDeref(Expr.Deref deref) {
        return List.of(deref.pointer());
    }

    @Override
    public List<Expr> visitAssign(Expr.Assign assign) {
        return List.of(assign.pointer(), assign.value());
    }

    @Override
    public List<Expr> visitLam(Expr.Lam lam) {
        return List.of(lam.body());
    }

    @Override
    public List<Expr> visitApp(Expr.App app) {
        return List.of(app.function(), app.argument());
    }

    @Override
    public List<Expr> visitRestricted(Expr.Restricted restricted) {
        return List.of(restricted.pointer(), restricted.body());
    }

    @Override
    public List<Expr> visitOperation(Expr.Operation operation) {
        return List.of(operation.left(), operation.right());
    }

    @Override
    public List<Expr> visitConstant(Expr.Constant constant) {
        return List.of();
    }

    @Override
    public List<Expr> visitArray(Expr.Array array) {
        return List.of(array.count(), array.value());
    }

    @Override
    public List<Expr> visitOffset(Expr.Offset offset) {
        return List.of(offset.pointer(), offset.distance());
    }

    @Override
    public List<Expr> visitPair(Expr.Pair pair) {
        return List.of(pair.first(), pair.second());
    }

    @Override
    public List<Expr> visitProject(Expr.Project project) {
        return List.of(project.pair());
    }

    @Override
    public List<Expr> visitAddress(Expr.Address address) {
        return List.of(address.pointer());
    }

    @Override
    public List<Expr> visitLocking(Expr.Locking locking) {
        return List.of(locking.lock());
    }

    @Override
    public List<Expr> visitWhile(Expr.While loop) {
        return List.of(loop.test(), loop.body());
    }

    @Override
    public List<Expr> visitLabelled(Expr.Labelled labelled) {
        return List.of(labelled.body());
    }

    @Override
    public List<Expr> visitExit(Expr.Exit exit) {
        return List.of(exit.value());
    }

    @Override
    public List<Expr> visitTyped(Expr.Typed typed) {
        return List.of(typed.value());
    }
}
