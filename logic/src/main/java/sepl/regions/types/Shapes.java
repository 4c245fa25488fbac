package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import sepl.block.Binder;
import sepl.block.Cycles;
import sepl.block.Rejection;
import sepl.budget.Budget;
import sepl.regions.syntax.Annotation;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Fields;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Value;
import sepl.regions.types.Shape.Kind;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** The first pass of inference: ordinary unification gives each expression its shape. */
final class Shapes implements Expr.Visitor<Shape> {
    private static final int MOST_COPIED = 2_000_000;

    /** A reason why something must not be a record. */
    private enum Limit {
        COMPARED(
                "`=`, `!=` and `old` work on scalars only",
                "is a record; take one of its fields",
                "Whether two names are one record is not a question for the run: their types say it."),
        ELEMENT(
                "an array holds scalars only",
                "is a record or an array",
                "A type names the region of every record that a value can reach, and each element would need its own."
                        + " Keep an array for each field, or put the whole behind an abstract type."),
        HIDDEN(
                "a type variable of a `val` or of an abstract type stands for scalars only",
                "would be a record",
                "Without a body, nothing says which aliases of that record are kept."),
        DEFINED(
                "`let predicate` and `let function` give scalars only",
                "gives a record",
                "Define it with a plain `let`.");

        final String message;
        final String part;
        final String note;

        Limit(String message, String part, String note) {
            this.message = message;
            this.part = part;
            this.note = note;
        }
    }

    /** Something that must not turn out to be a record. */
    private record Scalar(Span place, Shape shape, Limit limit) {}

    final Program program;
    private final Budget budget;
    private final IdentityHashMap<Binder, Shape> ofBinder = new IdentityHashMap<>();
    private final IdentityHashMap<Expr, Shape> ofAlloc = new IdentityHashMap<>();
    private final Map<List<String>, Map<String, Integer>> layouts = new HashMap<>();
    private final List<Scalar> scalars = new ArrayList<>();
    private final Shape integer = new Shape(Kind.INT);
    private final Shape bool = new Shape(Kind.BOOL);
    private final Shape unit = new Shape(Kind.UNIT);
    private final Cycles<Shape> cycles;

    /** The functions whose shapes are final and general, so that each call takes a copy. */
    private final Set<Binder> general = new HashSet<>();

    private final IdentityHashMap<Expr.Call, List<Shape>> ofCall = new IdentityHashMap<>();
    private int copied;
    private boolean hasAbstractTypes;

    private Shapes(Program program, Budget budget) {
        this.program = program;
        this.budget = budget;
        this.cycles = new Cycles<>(Shape::find, shape -> shape.fields().values(), budget);
    }

    /** Gives each function one shape. */
    static Shapes infer(Program program, Budget budget) {
        Shapes shapes = new Shapes(program, budget);
        shapes.inferTogether(program.routines().values());
        return shapes.checked();
    }

    /** As in ML, the functions of each group have one shape within it, and are polymorphic after it. */
    static Shapes inferGenerally(Program program, List<List<Routine>> groups, Budget budget) {
        Shapes shapes = new Shapes(program, budget);
        for (List<Routine> group : groups) {
            shapes.inferTogether(group);
            group.forEach(routine -> shapes.general.add(routine.name()));
        }
        return shapes.checked();
    }

    private void inferTogether(Collection<Routine> routines) {
        routines.forEach(this::annotate);
        for (Routine routine : routines) {
            routine.requires().forEach(claim -> expect(claim, bool));
            String name = routine.name().quoted();
            expect(
                    routine.body(),
                    of(routine.result()),
                    routine.types().containsKey(routine.result())
                            ? "the heading of " + name + " says"
                            : "the calls of " + name + " need");
            routine.ensures().forEach(claim -> expect(claim, bool));
            if (routine.kind() == Program.Kind.FORMULA) {
                scalars.add(new Scalar(routine.body().span(), of(routine.result()), Limit.DEFINED));
            }
        }
    }

    private Shapes checked() {
        Span cyclic = cycles.findAny();
        if (cyclic != null) {
            throw recursive(cyclic);
        }
        for (Scalar scalar : scalars) {
            if (scalar.shape.isRecord()) {
                throw Rejection.at(scalar.place, scalar.limit.message, scalar.limit.part, scalar.limit.note);
            }
        }
        return this;
    }

    private void annotate(Routine routine) {
        if (routine.types().isEmpty()) {
            return;
        }
        Map<String, Shape> named = new HashMap<>();
        List<Binder> binders = new ArrayList<>(routine.parameters());
        binders.add(routine.result());
        for (Binder binder : binders) {
            Annotation type = routine.types().get(binder);
            if (type != null) {
                ofBinder.put(binder, written(type, named, routine.kind() == Program.Kind.DECLARED));
            }
        }
    }

    /** Type variables and regions have one shape under each name. */
    private Shape written(Annotation type, Map<String, Shape> named, boolean isDeclared) {
        budget.poll();
        if (type instanceof Annotation.Scalar scalar) {
            return switch (scalar) {
                case INT -> integer;
                case BOOL -> bool;
                case UNIT -> unit;
            };
        }
        if (type instanceof Annotation.Variable variable) {
            Shape shape = named.computeIfAbsent("'" + variable.name(), name -> new Shape(Kind.UNKNOWN));
            if (isDeclared) {
                scalars.add(new Scalar(variable.span(), shape, Limit.HIDDEN));
            }
            return shape;
        }
        Annotation.Mutable mutable = (Annotation.Mutable) type;
        if (isDeclared && mutable.isOpen() && !named.containsKey(mutable.region())) {
            throw new Refusal(
                    "a `val` must say all that its records hold",
                    mutable.span(),
                    "where a region first stands, write all its fields, as in `r{v: int}`");
        }
        Map<String, Shape> fields = new LinkedHashMap<>();
        mutable.fields().forEach((name, field) -> {
            Shape content = written(field, named, isDeclared);
            fields.put(name, content);
            if (name.equals(Fields.ELEMENTS)) {
                scalars.add(new Scalar(spanOf(field, mutable), content, Limit.ELEMENT));
            } else if (!Fields.isWritten(name)) {
                scalars.add(new Scalar(spanOf(field, mutable), content, Limit.HIDDEN));
            }
        });
        hasAbstractTypes |= Fields.abstractType(fields.keySet()) != null;
        Shape shape = new Shape(mutable.isOpen() ? Kind.OPEN : Kind.RECORD, fields);
        Shape earlier = mutable.region() == null ? null : named.putIfAbsent(mutable.region(), shape);
        if (earlier != null) {
            unify(shape, mutable.span(), earlier, "the same region is elsewhere", mutable.span());
        }
        return shape;
    }

    private static Span spanOf(Annotation field, Annotation.Mutable owner) {
        if (field instanceof Annotation.Variable variable) {
            return variable.span();
        }
        return field instanceof Annotation.Mutable mutable ? mutable.span() : owner.span();
    }

    /** The shapes of its parameters, and last that of its result. */
    List<Shape> heading(Routine routine) {
        List<Shape> heading = new ArrayList<>();
        routine.parameters().forEach(parameter -> heading.add(of(parameter)));
        heading.add(of(routine.result()));
        return heading;
    }

    /** The same for one call of a polymorphic function. */
    List<Shape> heading(Expr.Call call) {
        return requireNonNull(ofCall.get(call));
    }

    boolean hasAbstractTypes() {
        return hasAbstractTypes;
    }

    Shape of(Binder binder) {
        return ofBinder.computeIfAbsent(binder, name -> new Shape(Kind.UNKNOWN));
    }

    /** That of a new record or array. */
    Shape of(Expr alloc) {
        return requireNonNull(ofAlloc.get(alloc));
    }

    private Shape infer(Expr expr) {
        budget.poll();
        return expr.accept(this);
    }

    private Shape scalar(Expr expr) {
        Shape shape = infer(expr);
        scalars.add(new Scalar(expr.span(), shape, Limit.COMPARED));
        return shape;
    }

    private void expect(Expr expr, Shape wanted) {
        expect(expr, wanted, "this place needs");
    }

    private void expect(Expr expr, Shape wanted, String who) {
        expect(expr, wanted, who, expr.span());
    }

    private void expect(Expr expr, Shape wanted, String who, Span whole) {
        unify(infer(expr), expr.span(), wanted, who, whole);
    }

    private void unify(Shape found, Span place, Shape wanted, String who, Span whole) {
        List<String> clash = Shape.unify(found, wanted, budget);
        if (clash != null) {
            throw Rejection.at(
                    place, "the types do not fit", "is `" + clash.get(0) + "`, but " + who + " `" + clash.get(1) + "`");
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
            String described = shape.describe();
            throw Rejection.at(
                    owner.span(),
                    "there is no field `" + name + "`",
                    (described.startsWith("{") ? "has the fields `" : "is `") + described + "`"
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
        List<Shape> heading = heading(callee);
        if (general.contains(callee.name())) {
            Map<Shape, Shape> copies = new HashMap<>();
            heading.replaceAll(shape -> shape.copy(copies, budget));
            ofCall.put(call, heading);
            copied += copies.size();
            if (copied > MOST_COPIED) {
                throw new Refusal(
                        "the types of this program's calls are past the limit of 2 million parts",
                        call.span(),
                        "nest fewer records");
            }
        }
        for (int i = 0; i < call.parts().size(); i++) {
            String source = general.contains(callee.name()) ? callee.name().quoted() : "the body or an earlier call";
            String who = source + " gives " + callee.parameters().get(i).quoted() + " the type";
            expect(call.parts().get(i), heading.get(i), who, call.span());
        }
        return heading.get(call.parts().size());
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

    @Override
    public Shape visitNewArray(Expr.NewArray array) {
        Shape element = new Shape(Kind.UNKNOWN);
        if (array.length() != null) {
            expect(array.length(), integer);
            element = array.elements().isEmpty() ? integer : element;
        }
        for (Expr each : array.elements()) {
            expect(each, element, "an earlier element is");
        }
        Span place = array.elements().isEmpty()
                ? array.span()
                : array.elements().get(0).span();
        scalars.add(new Scalar(place, element, Limit.ELEMENT));
        Shape shape = Shape.array(integer, element);
        ofAlloc.put(array, shape);
        return shape;
    }

    /** The shape of an array's elements, which this place uses. */
    private Shape element(Expr array, Span place) {
        Shape element = new Shape(Kind.UNKNOWN);
        expect(array, Shape.array(integer, element));
        scalars.add(new Scalar(place, element, Limit.ELEMENT));
        return element;
    }

    @Override
    public Shape visitLength(Expr.Length length) {
        element(length.array(), length.span());
        return integer;
    }

    @Override
    public Shape visitElement(Expr.Element element) {
        Shape shape;
        if (element.isOfArray()) {
            shape = element(element.owner(), element.span());
        } else {
            shape = field(element.owner(), infer(element.owner()), element.field());
            scalars.add(new Scalar(element.span(), shape, Limit.ELEMENT));
        }
        expect(element.index(), integer, "an index is");
        return shape;
    }

    @Override
    public Shape visitStore(Expr.Store store) {
        Shape element = element(store.array(), store.value().span());
        expect(store.index(), integer, "an index is");
        expect(store.value(), element, "an element is");
        return unit;
    }

    @Override
    public Shape visitQuantifier(Expr.Quantifier quantifier) {
        ofBinder.put(quantifier.variable(), integer);
        expect(quantifier.body(), bool);
        return bool;
    }

    @Override
    public Shape visitDeclared(Expr.Declared declared) {
        declared.parts().forEach(written -> expect(written, new Shape(Kind.OPEN), "`writes` needs"));
        return new Shape(Kind.UNKNOWN);
    }
}
