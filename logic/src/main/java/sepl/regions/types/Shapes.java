package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.block.Binder;
import sepl.block.Cycles;
import sepl.block.Rejection;
import sepl.budget.Budget;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Value;
import sepl.regions.types.Shape.Kind;
import sepl.text.Span;
import sepl.text.Spelling;

/** The first pass of inference: ordinary unification gives each expression its shape. A function has one shape. */
final class Shapes implements Expr.Visitor<Shape> {
    /** An expression that must not turn out to be a record. */
    private record Scalar(Expr expr, Shape shape) {}

    private final Program program;
    private final Budget budget;
    private final IdentityHashMap<Binder, Shape> ofBinder = new IdentityHashMap<>();
    private final IdentityHashMap<Expr.Alloc, Shape> ofAlloc = new IdentityHashMap<>();
    private final Map<List<String>, Map<String, Integer>> layouts = new HashMap<>();
    private final List<Scalar> scalars = new ArrayList<>();
    private final Shape integer = new Shape(Kind.INT);
    private final Shape bool = new Shape(Kind.BOOL);
    private final Shape unit = new Shape(Kind.UNIT);
    private final Cycles<Shape> cycles;

    private Shapes(Program program, Budget budget) {
        this.program = program;
        this.budget = budget;
        this.cycles = new Cycles<>(Shape::find, shape -> shape.fields().values(), budget);
    }

    static Shapes infer(Program program, Budget budget) {
        Shapes shapes = new Shapes(program, budget);
        for (Routine routine : program.routines().values()) {
            routine.requires().forEach(claim -> shapes.expect(claim, shapes.bool));
            shapes.expect(
                    routine.body(),
                    shapes.of(routine.result()),
                    "the calls of " + routine.name().quoted() + " need");
            routine.ensures().forEach(claim -> shapes.expect(claim, shapes.bool));
        }
        Span cyclic = shapes.cycles.findAny();
        if (cyclic != null) {
            throw recursive(cyclic);
        }
        for (Scalar scalar : shapes.scalars) {
            if (scalar.shape.isRecord()) {
                throw Rejection.at(
                        scalar.expr.span(),
                        "`=`, `!=` and `old` work on scalars only",
                        "is a record; take one of its fields",
                        "Whether two names are one record is not a question for the run: their types say it.");
            }
        }
        return shapes;
    }

    Shape of(Binder binder) {
        return ofBinder.computeIfAbsent(binder, name -> new Shape(Kind.UNKNOWN));
    }

    Shape of(Expr.Alloc alloc) {
        return requireNonNull(ofAlloc.get(alloc));
    }

    private Shape infer(Expr expr) {
        budget.poll();
        return expr.accept(this);
    }

    private Shape scalar(Expr expr) {
        Shape shape = infer(expr);
        scalars.add(new Scalar(expr, shape));
        return shape;
    }

    private void expect(Expr expr, Shape wanted) {
        expect(expr, wanted, "this place needs");
    }

    private void expect(Expr expr, Shape wanted, String who) {
        expect(expr, wanted, who, expr.span());
    }

    private void expect(Expr expr, Shape wanted, String who, Span whole) {
        List<String> clash = Shape.unify(infer(expr), wanted, budget);
        if (clash != null) {
            throw Rejection.at(
                    expr.span(),
                    "the types do not fit",
                    "is `" + clash.get(0) + "`, but " + who + " `" + clash.get(1) + "`");
        }
        if (wanted.isRecord() && cycles.closedBy(wanted, whole)) {
            throw recursive(whole);
        }
    }

    private static Rejection recursive(Span place) {
        return Rejection.at(
                place,
                "this needs a recursive mutable type, and the paper has none",
                "makes a record's type a part of itself",
                Program.NO_RECURSIVE_TYPES);
    }

    private static Shape field(Expr owner, Shape shape, String name) {
        Shape field = shape.field(name);
        if (field == null) {
            String close = Spelling.didYouMean(name, shape.fields().keySet());
            throw Rejection.at(
                    owner.span(),
                    "there is no field `" + name + "`",
                    (shape.isRecord() ? "has the fields `" : "is `") + shape.describe() + "`"
                            + (close == null ? "" : "; " + close));
        }
        return field;
    }

    @Override
    public Shape visitVariable(Expr.Variable variable) {
        return of(variable.binder());
    }

    @Override
    public Shape visitConstant(Expr.Constant constant) {
        Value value = constant.value();
        return value instanceof Value.Int ? integer : value instanceof Value.Bool ? bool : unit;
    }

    @Override
    public Shape visitPrimitive(Expr.Primitive primitive) {
        Operator operator = primitive.operator();
        List<Expr> parts = primitive.parts();
        if (operator.isEquality()) {
            expect(parts.get(1), scalar(parts.get(0)), "the other side is");
        } else {
            for (Expr part : parts) {
                expect(part, operator.isLogical() ? bool : integer);
            }
        }
        return operator.givesTruth() ? bool : integer;
    }

    @Override
    public Shape visitField(Expr.Field field) {
        return field(field.owner(), infer(field.owner()), field.name());
    }

    @Override
    public Shape visitAlloc(Expr.Alloc alloc) {
        Shape shape = new Shape(Kind.RECORD, fields(alloc, this::infer));
        ofAlloc.put(alloc, shape);
        return shape;
    }

    /** What this gives for the value of each field, from left to right. */
    <V> Map<String, V> fields(Expr.Alloc alloc, Function<Expr, V> ofValue) {
        List<String> names = new ArrayList<>();
        List<V> values = new ArrayList<>();
        for (Expr.Entry entry : alloc.entries()) {
            names.add(entry.field());
            values.add(ofValue.apply(entry.value()));
        }
        return new FieldMap<>(layouts.computeIfAbsent(names, FieldMap::positions), values);
    }

    @Override
    public Shape visitAssign(Expr.Assign assign) {
        for (Expr.Target target : assign.targets()) {
            if (target.entries().isEmpty()) {
                expect(target.owner(), new Shape(Kind.OPEN), "an assignment needs");
                continue;
            }
            Shape owner = infer(target.owner());
            for (Expr.Entry entry : target.entries()) {
                Shape field = field(target.owner(), owner, entry.field());
                expect(entry.value(), field, "the field `" + entry.field() + "` is", assign.span());
            }
        }
        return unit;
    }

    @Override
    public Shape visitCall(Expr.Call call) {
        Routine callee = program.callee(call);
        for (int i = 0; i < call.parts().size(); i++) {
            Binder parameter = callee.parameters().get(i);

            String who = "the body or an earlier call gives " + parameter.quoted() + " the type";
            expect(call.parts().get(i), of(parameter), who, call.span());
        }
        return of(callee.result());
    }

    @Override
    public Shape visitSequence(Expr.Sequence sequence) {
        Shape shape = unit;
        for (Expr.Line line : sequence.lines()) {
            shape = infer(line.value());
            if (line.name() != null) {
                ofBinder.put(line.name(), shape);
            }
        }
        return shape;
    }

    @Override
    public Shape visitIf(Expr.If conditional) {
        expect(conditional.test(), bool);
        if (conditional.otherwise() == null) {
            expect(conditional.then(), unit, "an `if` without `else` needs");
            return unit;
        }
        Shape shape = infer(conditional.then());
        expect(conditional.otherwise(), shape, "the other branch is");
        return shape;
    }

    @Override
    public Shape visitWhile(Expr.While loop) {
        expect(loop.test(), bool);
        loop.invariants().forEach(claim -> expect(claim, bool));
        infer(loop.body());
        return unit;
    }

    @Override
    public Shape visitAssert(Expr.Assert assertion) {
        expect(assertion.claim(), bool);
        return unit;
    }

    @Override
    public Shape visitOld(Expr.Old old) {
        return scalar(old.value());
    }
}
