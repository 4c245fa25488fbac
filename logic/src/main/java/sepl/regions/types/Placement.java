package sepl.regions.types;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Value;
import sepl.text.Span;

/**
 * The second pass of inference: it places each record of one function in a region. Each allocation and each fresh result
 * of a call starts in a region of its own, and only the two branches of a conditional merge regions.
 */
final class Placement implements Expr.Visitor<Type> {
    private final Typing typing;
    private final IdentityHashMap<Binder, Type> variables = new IdentityHashMap<>();

    private final Routine routine;

    /** Only a formula may read the model of an abstract type. */
    private boolean inFormula;

    private Placement(Typing typing, Routine routine) {
        this.typing = typing;
        this.routine = routine;
        this.inFormula = routine.kind() == Program.Kind.FORMULA;
    }

    /** Gives the function's signature the type of its body, and tells whether that has changed it. */
    static boolean infer(Typing typing, Routine routine) {
        Placement placement = new Placement(typing, routine);
        Signature signature = typing.signature(routine);
        for (int i = 0; i < signature.parameters.size(); i++) {
            placement.variables.put(routine.parameters().get(i), signature.parameters.get(i));
        }
        routine.requires().forEach(placement::formula);
        placement.variables.put(routine.result(), placement.infer(routine.body()));
        routine.ensures().forEach(placement::formula);
        Type supposed = signature.result();
        signature.setResult(typing.type(routine.body()));
        return !alike(supposed, signature.result(), new HashMap<>(), new HashSet<>());
    }

    /** Whether two results are the same but for the names of their fresh regions. */
    private static boolean alike(Type first, Type second, Map<Region, Region> pairs, Set<Region> paired) {
        if (!(first.find() instanceof Region left) || !(second.find() instanceof Region right)) {
            return true;
        }
        if (left.origin != null || right.origin != null) {
            return left == right;
        }
        Region known = pairs.putIfAbsent(left, right);
        if (known != null || !paired.add(right)) {
            return known == right;
        }
        if (left.isExpanded() || right.isExpanded()) {
            for (Map.Entry<String, Region> child : left.children().entrySet()) {
                if (!alike(child.getValue(), right.field(child.getKey()), pairs, paired)) {
                    return false;
                }
            }
        }
        return true;
    }

    private Type infer(Expr expr) {
        typing.budget.poll();
        Type type = expr.accept(this);
        typing.put(expr, type);
        return type;
    }

    private void formula(Expr claim) {
        boolean outer = inFormula;
        inFormula = true;
        infer(claim);
        inFormula = outer;
    }

    private Type read(Region owner, String field, Span place) {
        if (typing.shapes.hasAbstractTypes() && owner.abstractType() != null) {
            readModel(place, "reads the model of `" + owner.abstractType() + "`");
        }
        return owner.field(field);
    }

    private void readModel(Span place, String part) {
        if (!inFormula) {
            throw Rejection.at(
                    place,
                    "a program cannot look inside an abstract type",
                    part,
                    "Only contracts, invariants and assertions can. Declare a `val` whose `ensures` gives the value.");
        }
        if (routine.kind() == Program.Kind.FORMULA) {
            typing.ghosts.add(routine.name());
        }
    }

    private Type scalar(Expr expr, Type.Scalar type) {
        for (Expr part : expr.parts()) {
            infer(part);
        }
        return type;
    }

    @Override
    public Type visitVariable(Expr.Variable variable) {
        return requireNonNull(variables.get(variable.binder()));
    }

    @Override
    public Type visitConstant(Expr.Constant constant) {
        Value value = constant.value();
        return value instanceof Value.Int
                ? Type.Scalar.INT
                : value instanceof Value.Bool ? Type.Scalar.BOOL : Type.Scalar.UNIT;
    }

    @Override
    public Type visitPrimitive(Expr.Primitive primitive) {
        return scalar(primitive, primitive.operator().givesTruth() ? Type.Scalar.BOOL : Type.Scalar.INT);
    }

    @Override
    public Type visitField(Expr.Field field) {
        return read((Region) infer(field.owner()), field.name(), field.span());
    }

    @Override
    public Type visitAlloc(Expr.Alloc alloc) {
        Map<String, Type> fields = typing.shapes.fields(alloc, this::infer);
        return typing.supply.region(typing.shapes.of(alloc), null).holding(fields);
    }

    @Override
    public Type visitAssign(Expr.Assign assign) {
        scalar(assign, Type.Scalar.UNIT);
        for (Expr.Target target : assign.targets()) {
            Region owner = typing.region(target.owner());
            if (owner.isArray()) {
                throw Rejection.at(
                        assign.span(), "the length of an array never changes", "assigns it; make a new array");
            }
            if (typing.shapes.hasAbstractTypes() && owner.abstractType() != null) {
                throw Rejection.at(
                        assign.span(),
                        "a program cannot look inside an abstract type",
                        "assigns to the model of `" + owner.abstractType() + "`; call a `val` that `writes` it");
            }
        }
        return Type.Scalar.UNIT;
    }

    @Override
    public Type visitCall(Expr.Call call) {
        call.parts().forEach(this::infer);
        if (!typing.program.isFormula(call)) {
            Sharing.infer(typing, routine, call);
        } else if (typing.ghosts.contains(call.function())) {
            readModel(call.span(), "reads a model");
        }
        return instance(typing.signature(typing.program.callee(call)).result(), call, new HashMap<>());
    }

    private Type instance(Type type, Expr.Call call, Map<Region, Region> made) {
        if (!(type.find() instanceof Region region)) {
            return type;
        }
        Region image = made.get(region);
        if (image == null) {
            Region.Origin origin = region.origin;
            if (origin == null) {
                image = typing.supply.region(region.shape, null);
                if (region.isExpanded()) {
                    Map<String, Type> fields = new LinkedHashMap<>(region.fields());
                    fields.replaceAll((name, field) -> instance(field, call, made));
                    image.holding(fields);
                }
            } else if (origin.above() == null) {
                image = typing.region(call.parts().get(origin.position()));
            } else {
                image = (Region) ((Region) instance(origin.above(), call, made)).field(origin.field());
            }
            made.put(region, image);
        }
        return image;
    }

    @Override
    public Type visitSequence(Expr.Sequence sequence) {
        Type type = Type.Scalar.UNIT;
        for (Expr.Line line : sequence.lines()) {
            type = infer(line.value());
            if (line.name() != null) {
                variables.put(line.name(), type);
            }
        }
        return type;
    }

    @Override
    public Type visitIf(Expr.If conditional) {
        infer(conditional.test());
        Type type = infer(conditional.then());
        if (conditional.otherwise() != null && infer(conditional.otherwise()) instanceof Region other) {
            List<Region> clash = Region.merge((Region) type, other, conditional);
            if (!clash.isEmpty()) {
                throw Rejection.at(
                        conditional.span(),
                        "the two branches give records of different regions",
                        "would make " + clash.get(0).quoted() + " and "
                                + clash.get(1).quoted() + " one region",
                        "A type says exactly which record a value is, so it cannot depend on a test. The records that"
                                + " a function is given all have different regions. Do the work inside each branch.");
            }
        }
        return type;
    }

    @Override
    public Type visitWhile(Expr.While loop) {
        loop.invariants().forEach(this::formula);
        infer(loop.test());
        infer(loop.body());
        return Type.Scalar.UNIT;
    }

    @Override
    public Type visitAssert(Expr.Assert assertion) {
        formula(assertion.claim());
        return Type.Scalar.UNIT;
    }

    @Override
    public Type visitOld(Expr.Old old) {
        return infer(old.value());
    }

    @Override
    public Type visitNewArray(Expr.NewArray array) {
        array.parts().forEach(this::infer);
        return typing.supply.region(typing.shapes.of(array), null);
    }

    @Override
    public Type visitLength(Expr.Length length) {
        return scalar(length, Type.Scalar.INT);
    }

    @Override
    public Type visitElement(Expr.Element element) {
        Region owner = (Region) infer(element.owner());
        infer(element.index());
        if (!element.isOfArray()) {
            readModel(element.span(), "reads a model");
        }
        return owner.field(element.field());
    }

    @Override
    public Type visitStore(Expr.Store store) {
        return scalar(store, Type.Scalar.UNIT);
    }

    @Override
    public Type visitQuantifier(Expr.Quantifier quantifier) {
        variables.put(quantifier.variable(), Type.Scalar.INT);
        return scalar(quantifier, Type.Scalar.BOOL);
    }

    /** The records of the result are new, but for those whose regions the parameters name. */
    @Override
    public Type visitDeclared(Expr.Declared declared) {
        declared.parts().forEach(this::infer);
        Type result = typing.supply.fresh(typing.shapes.of(routine.result()), null);
        Sharing.declareResult(routine, typing.signature(routine), result);
        return result.find();
    }
}
