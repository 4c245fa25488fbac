package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.budget.Budget;
import sepl.regions.syntax.Expr.Entry;
import sepl.regions.syntax.Expr.Line;
import sepl.regions.syntax.Expr.Target;
import sepl.regions.syntax.Program.Routine;

/** Copies a function, so that the copy can have types of its own. It keeps its text, its places and its meaning. */
public final class Copier implements Expr.Visitor<Expr> {
    private final Function<Expr.Call, Binder> callees;
    private final Budget budget;
    private final Map<Binder, Binder> binders = new HashMap<>();

    private Copier(Function<Expr.Call, Binder> callees, Budget budget) {
        this.callees = callees;
        this.budget = budget;
    }

    /** The copy has this name, and each of its calls goes to the function that is given for it. */
    public static Routine copy(Routine routine, Binder name, Function<Expr.Call, Binder> callees, Budget budget) {
        Copier copier = new Copier(callees, budget);
        Map<Binder, Annotation> types = new HashMap<>();
        routine.types().forEach((binder, type) -> types.put(copier.binder(binder), type));
        return new Routine(
                name,
                routine.kind(),
                routine.parameters().stream().map(copier::binder).toList(),
                types,
                copier.all(routine.requires()),
                copier.all(routine.ensures()),
                copier.binder(routine.result()),
                copier.visitSequence(routine.body()),
                routine.heading());
    }

    private Binder binder(Binder original) {
        return binders.computeIfAbsent(original, key -> new Binder(key.name(), key.span()));
    }

    private Expr of(Expr expr) {
        budget.poll();
        return expr.accept(this);
    }

    private @Nullable Expr ifAny(@Nullable Expr expr) {
        return expr == null ? null : of(expr);
    }

    private List<Expr> all(List<Expr> exprs) {
        List<Expr> copies = new ArrayList<>(exprs.size());
        exprs.forEach(expr -> copies.add(of(expr)));
        return copies;
    }

    private List<Entry> entries(List<Entry> entries) {
        List<Entry> copies = new ArrayList<>(entries.size());
        entries.forEach(entry -> copies.add(new Entry(entry.field(), of(entry.value()))));
        return copies;
    }

    @Override
    public Expr visitVariable(Expr.Variable variable) {
        return new Expr.Variable(binder(variable.binder()), variable.span());
    }

    @Override
    public Expr visitConstant(Expr.Constant constant) {
        return constant;
    }

    @Override
    public Expr visitPrimitive(Expr.Primitive primitive) {
        return new Expr.Primitive(primitive.operator(), all(primitive.parts()), primitive.span());
    }

    @Override
    public Expr visitField(Expr.Field field) {
        return new Expr.Field(of(field.owner()), field.name(), field.span());
    }

    @Override
    public Expr visitAlloc(Expr.Alloc alloc) {
        return new Expr.Alloc(entries(alloc.entries()), alloc.span());
    }

    @Override
    public Expr visitAssign(Expr.Assign assign) {
        List<Target> targets = new ArrayList<>();
        assign.targets().forEach(target -> targets.add(new Target(of(target.owner()), entries(target.entries()))));
        return new Expr.Assign(targets, assign.span());
    }

    @Override
    public Expr visitCall(Expr.Call call) {
        return new Expr.Call(callees.apply(call), all(call.parts()), call.span());
    }

    @Override
    public Expr.Sequence visitSequence(Expr.Sequence sequence) {
        List<Line> lines = new ArrayList<>();
        for (Line line : sequence.lines()) {
            lines.add(new Line(line.name() == null ? null : binder(line.name()), of(line.value()), line.span()));
        }
        return new Expr.Sequence(lines, sequence.span());
    }

    @Override
    public Expr visitIf(Expr.If conditional) {
        return new Expr.If(
                of(conditional.test()), of(conditional.then()), ifAny(conditional.otherwise()), conditional.span());
    }

    @Override
    public Expr visitWhile(Expr.While loop) {
        return new Expr.While(of(loop.test()), all(loop.invariants()), of(loop.body()), loop.span());
    }

    @Override
    public Expr visitAssert(Expr.Assert assertion) {
        return new Expr.Assert(of(assertion.claim()), assertion.span());
    }

    @Override
    public Expr visitOld(Expr.Old old) {
        return new Expr.Old(of(old.value()), old.span());
    }

    @Override
    public Expr visitNewArray(Expr.NewArray array) {
        return new Expr.NewArray(ifAny(array.length()), all(array.elements()), array.span());
    }

    @Override
    public Expr visitLength(Expr.Length length) {
        return new Expr.Length(of(length.array()), length.span());
    }

    @Override
    public Expr visitElement(Expr.Element element) {
        return new Expr.Element(of(element.owner()), element.field(), of(element.index()), element.span());
    }

    @Override
    public Expr visitStore(Expr.Store store) {
        return new Expr.Store(of(store.array()), of(store.index()), of(store.value()), store.span());
    }

    @Override
    public Expr visitQuantifier(Expr.Quantifier quantifier) {
        return new Expr.Quantifier(
                quantifier.isUniversal(), binder(quantifier.variable()), of(quantifier.body()), quantifier.span());
    }

    @Override
    public Expr visitDeclared(Expr.Declared declared) {
        return new Expr.Declared(all(declared.parts()), declared.span());
    }
}
