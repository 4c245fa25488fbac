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
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Value;

/**
 * The second pass of inference: it places each record of one function in a region. Each allocation and each fresh result
 * of a call starts in a region of its own, and only the two branches of a conditional merge regions.
 */
final class Placement implements Expr.Visitor<Type> {
    private final Typing typing;
    private final IdentityHashMap<Binder, Type> variables = new IdentityHashMap<>();

    private Placement(Typing typing) {
        this.typing = typing;
    }

    /** Gives the function's signature the type of its body, and tells whether that has changed it. */
    static boolean infer(Typing typing, Routine routine) {
        Placement placement = new Placement(typing);
        Signature signature = typing.signature(routine);
        for (int i = 0; i < signature.parameters.size(); i++) {
            placement.variables.put(routine.parameters().get(i), signature.parameters.get(i));
        }
        routine.requires().forEach(placement::infer);
        placement.variables.put(routine.result(), placement.infer(routine.body()));
        routine.ensures().forEach(placement::infer);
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
        return ((Region) infer(field.owner())).field(field.name());
    }

    @Override
    public Type visitAlloc(Expr.Alloc alloc) {
        Map<String, Type> fields = typing.shapes.fields(alloc, this::infer);
        return typing.supply.region(typing.shapes.of(alloc), null).holding(fields);
    }

    @Override
    public Type visitAssign(Expr.Assign assign) {
        return scalar(assign, Type.Scalar.UNIT);
    }

    /** Arguments that overlap are rejected at once, before a parameter that is exponential as a tree is spelled out. */
    @Override
    public Type visitCall(Expr.Call call) {
        call.parts().forEach(this::infer);
        Calls.checkSeparate(typing, call);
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
        return scalar(loop, Type.Scalar.UNIT);
    }

    @Override
    public Type visitAssert(Expr.Assert assertion) {
        return scalar(assertion, Type.Scalar.UNIT);
    }

    @Override
    public Type visitOld(Expr.Old old) {
        return infer(old.value());
    }
}
