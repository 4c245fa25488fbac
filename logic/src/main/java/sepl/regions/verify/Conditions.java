package sepl.regions.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Excerpts;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Fields;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Value;
import sepl.regions.types.Event;
import sepl.regions.types.Event.Slot;
import sepl.regions.types.Region;
import sepl.regions.types.Signature;
import sepl.regions.types.Type;
import sepl.regions.types.Typing;
import sepl.text.Refusal;
import sepl.text.Span;

/**
 * The verification conditions of one well-typed function, by the forward rules of plain Hoare logic. An expression
 * gives a term for its value. One that gives a record needs none, since its type says which record it is.
 */
final class Conditions implements Expr.Visitor<Term> {
    private static final int GUARDS_SEARCHED = 8;
    private static final int LARGEST_EXPANSION = 100_000;
    private static final String POSTCONDITION = "the postcondition";

    private final Typing typing;
    final SymbolicState state = new SymbolicState();

    /** The values with which the function starts. */
    final Map<Binder, Term> arguments = new LinkedHashMap<>();

    final Map<Slot, Term> fields = new LinkedHashMap<>();

    /** The loops and calls about which only a contract is known. */
    private final List<Expr> summarised = new ArrayList<>();

    private Map<Binder, Term> variables = new HashMap<>();

    /** In a callee's contract, the caller's region for each of the callee's. */
    private UnaryOperator<Region> substitution = UnaryOperator.identity();

    /** The fields that {@code old} finds changed since. */
    private Map<Slot, Term> before = fields;

    private boolean inOld;

    /** Whether a formula is being assumed, so that its divisions and indices have been shown safe elsewhere. */
    private boolean assuming;

    /** The left sides of the connectives around the current expression, innermost first. */
    private final Deque<Term> guards = new ArrayDeque<>();

    private boolean inClaim;

    boolean hasQuantifiers;

    /** Whether it multiplies two terms that are not literals, or divides by one. */
    boolean isNonlinear;

    Conditions(Typing typing, Routine routine) {
        this(typing, routine, routine.requires());
        bind(routine.result(), typing.signature(routine).result(), term(routine.body()));
        prove(routine.ensures(), null, POSTCONDITION);
    }

    /** Only the start of the function, where these claims hold. */
    Conditions(Typing typing, Routine routine, List<Expr> claims) {
        this.typing = typing;
        Signature signature = typing.signature(routine);
        Set<Region> regions = new LinkedHashSet<>();
        for (int i = 0; i < signature.parameters.size(); i++) {
            Binder parameter = routine.parameters().get(i);
            Type type = signature.parameters.get(i);
            state.name(type, parameter.name());
            Region.collect(type, regions);
            arguments.put(parameter, arbitrary(type, parameter.name()));
        }
        for (Slot slot : Slot.all(regions)) {
            state.forget(slot);
            fields.put(slot, state.read(slot));
        }
        variables.putAll(arguments);
        assume(claims);
    }

    /** The variables that stand for the function's arguments and their fields, but for the elements of arrays. */
    List<Term.Unknown> inputs() {
        return Stream.concat(arguments.values().stream(), fields.values().stream())
                .filter(Term.Unknown.class::isInstance)
                .map(Term.Unknown.class::cast)
                .filter(input -> !input.isMap)
                .toList();
    }

    /** The contracts and invariants before a goal, which may be too weak for it. A postcondition comes after all. */
    List<String> suspects(Clause.Goal goal) {
        return summarised.stream()
                .filter(expr -> goal.purpose().equals(POSTCONDITION)
                        || expr.span().start() <= goal.place().start())
                .map(expr -> expr instanceof Expr.Call call
                        ? "the `ensures` of " + call.function().quoted()
                        : "the `invariant` of the loop at " + Excerpts.place(expr.span()))
                .distinct()
                .toList();
    }

    private Term term(Expr expr) {
        typing.budget.poll();
        return expr.accept(this);
    }

    private Term arbitrary(Type type, String stem) {
        return type instanceof Type.Scalar sort ? state.arbitrary(sort, () -> stem) : Term.Literal.UNIT;
    }

    private void bind(Binder name, Type type, Term value) {
        state.name(type, name.name());
        variables.put(name, state.defined(arbitrary(type, name.name()), value));
    }

    private void assume(List<Expr> claims) {
        assuming = true;
        claims.forEach(claim -> state.add(new Clause.Assumption(claim(claim))));
        assuming = false;
    }

    private void prove(List<Expr> claims, @Nullable Span place, String purpose) {
        claims.forEach(
                claim -> state.add(new Clause.Goal(claim(claim), place == null ? claim.span() : place, purpose)));
    }

    private Term claim(Expr claim) {
        boolean outer = inClaim;
        inClaim = true;
        Term formula = term(claim);
        inClaim = outer;
        return formula;
    }

    /** What an operation needs in order to have a value. */
    private void require(Term safe, Span place, String purpose) {
        state.add(assuming ? new Clause.Assumption(safe) : new Clause.Goal(safe, place, purpose));
    }

    private Term read(Expr owner, String field) {
        Slot slot = new Slot(substitution.apply(typing.region(owner)), field);
        return inOld ? before.getOrDefault(slot, state.read(slot)) : state.read(slot);
    }

    @Override
    public Term visitVariable(Expr.Variable variable) {
        return requireNonNull(variables.get(variable.binder()));
    }

    @Override
    public Term visitConstant(Expr.Constant constant) {
        return new Term.Literal(constant.value());
    }

    @Override
    public Term visitPrimitive(Expr.Primitive primitive) {
        Operator operator = primitive.operator();
        Term left = term(primitive.parts().get(0));
        if (primitive.parts().size() == 1) {
            return Term.apply(operator, left);
        }
        Expr second = primitive.parts().get(1);
        if (primitive.isLazy()) {
            Term needed = operator == Operator.OR ? Term.not(left) : left;
            guards.push(needed);
            SymbolicState.Branch branch = state.branch(needed, () -> term(second));
            guards.pop();
            state.join(branch, state.branch(Term.not(needed), () -> Term.Literal.UNIT));
            return Term.apply(operator, left, branch.value());
        }
        Term right = term(second);
        boolean scales = operator.divides() || (operator == Operator.TIMES && !(left instanceof Term.Literal));
        isNonlinear |= scales && !(right instanceof Term.Literal);
        if (operator.divides() && (!(right instanceof Term.Literal) || right.equals(Term.Literal.ZERO))) {
            require(Term.apply(Operator.UNEQUAL, right, Term.Literal.ZERO), primitive.span(), "the division");
        }
        return typing.type(second) == Type.Scalar.UNIT
                ? new Term.Literal(new Value.Bool(operator == Operator.EQUAL))
                : Term.apply(operator, left, right);
    }

    @Override
    public Term visitField(Expr.Field field) {
        term(field.owner());
        if (typing.type(field) instanceof Region) {
            return Term.Literal.UNIT;
        }
        return read(field.owner(), field.name());
    }

    @Override
    public Term visitAlloc(Expr.Alloc alloc) {
        scalars(typing.region(alloc), alloc.entries()).forEach(state::write);
        return Term.Literal.UNIT;
    }

    private Map<Slot, Term> scalars(Region owner, List<Expr.Entry> entries) {
        Map<Slot, Term> values = new LinkedHashMap<>();
        for (Expr.Entry entry : entries) {
            Term value = term(entry.value());
            if (typing.type(entry.value()) instanceof Type.Scalar) {
                values.put(new Slot(owner, entry.field()), value);
            }
        }
        return values;
    }

    /** A record that moves into a field takes on that field's region, and brings its values along. */
    @Override
    public Term visitAssign(Expr.Assign assign) {
        Map<Slot, Term> written = new LinkedHashMap<>();
        for (Expr.Target target : assign.targets()) {
            term(target.owner());
            written.putAll(scalars(typing.region(target.owner()), target.entries()));
        }
        Map<Slot, Term> moved = new LinkedHashMap<>();
        requireNonNull(typing.event(assign))
                .mapping()
                .forEach((from, to) -> Slot.all(List.of(from))
                        .forEach(slot -> moved.put(new Slot(to, slot.field()), state.read(slot))));
        written.forEach(state::write);
        moved.forEach(state::put);
        return Term.Literal.UNIT;
    }

    @Override
    public Term visitCall(Expr.Call call) {
        Routine callee = typing.program.callee(call);
        Map<Binder, Term> passed = new HashMap<>();
        for (int i = 0; i < call.parts().size(); i++) {
            passed.put(callee.parameters().get(i), term(call.parts().get(i)));
        }
        if (callee.kind() == Program.Kind.FORMULA) {
            return expand(call, callee, passed);
        }
        Event event = requireNonNull(typing.event(call));
        Map<Binder, Term> own = variables;
        variables = passed;
        substitution = region -> event.mapping().getOrDefault(region, region);
        before = new HashMap<>();
        prove(callee.requires(), call.span(), "the precondition");
        for (Slot slot : event.changes()) {
            if (state.has(slot)) {
                before.put(slot, state.read(slot));
            }
            state.forget(slot);
        }
        Term result = arbitrary(typing.type(call), callee.name().name());
        variables.put(callee.result(), result);
        assume(callee.ensures());
        variables = own;
        substitution = UnaryOperator.identity();
        before = fields;
        summarised.add(call);
        return result;
    }

    /** A predicate stands for its body. That only reads, so its arguments may overlap. */
    private Term expand(Expr.Call call, Routine callee, Map<Binder, Term> passed) {
        List<Type> actuals = new ArrayList<>();
        for (Expr argument : call.parts()) {
            Type type = typing.type(argument);
            actuals.add(type instanceof Region region ? substitution.apply(region) : type);
        }
        Map<Binder, Term> ownVariables = variables;
        UnaryOperator<Region> ownSubstitution = substitution;
        variables = passed;
        substitution = region -> region.in(actuals);
        Term body = term(callee.body());
        variables = ownVariables;
        substitution = ownSubstitution;
        if (body.fit(LARGEST_EXPANSION) < 0) {
            throw new Refusal(
                    "this formula is past the limit of 100,000 symbols when it is written out",
                    call.span(),
                    "nest fewer definitions");
        }
        return body;
    }

    @Override
    public Term visitSequence(Expr.Sequence sequence) {
        Term value = Term.Literal.UNIT;
        for (Expr.Line line : sequence.lines()) {
            value = term(line.value());
            if (line.name() != null) {
                bind(line.name(), typing.type(line.value()), value);
            }
        }
        return value;
    }

    @Override
    public Term visitIf(Expr.If conditional) {
        Term test = term(conditional.test());
        Expr otherwise = conditional.otherwise();
        SymbolicState.Branch first = state.branch(test, () -> term(conditional.then()));
        SymbolicState.Branch second =
                state.branch(Term.not(test), () -> otherwise == null ? Term.Literal.UNIT : term(otherwise));
        state.join(first, second);
        Type type = typing.type(conditional);
        return type instanceof Region || type == Type.Scalar.UNIT
                ? Term.Literal.UNIT
                : new Term.Choice(List.of(test, first.value(), second.value()));
    }

    @Override
    public Term visitWhile(Expr.While loop) {
        prove(loop.invariants(), null, "the invariant, on entry");
        Set<Slot> changes = new LinkedHashSet<>();
        Program.walk(loop, part -> {
            typing.budget.poll();
            Event event = typing.event(part);
            changes.addAll(event == null ? List.of() : event.changes());
        });
        changes.stream().filter(state::has).forEach(state::forget);
        assume(loop.invariants());
        Term test = term(loop.test());
        state.branch(test, () -> {
            term(loop.body());
            prove(loop.invariants(), null, "the invariant, after a round");
            return Term.Literal.UNIT;
        });
        state.add(new Clause.Assumption(Term.not(test)));
        summarised.add(loop);
        return Term.Literal.UNIT;
    }

    @Override
    public Term visitAssert(Expr.Assert assertion) {
        prove(assertion.parts(), null, "the assertion");
        return Term.Literal.UNIT;
    }

    @Override
    public Term visitOld(Expr.Old old) {
        inOld = true;
        Term value = term(old.value());
        inOld = false;
        return value;
    }

    @Override
    public Term visitNewArray(Expr.NewArray array) {
        Region region = typing.region(array);
        Slot slot = new Slot(region, Fields.ELEMENTS);
        Expr size = array.length();
        Term length = size == null ? Term.Literal.of(array.elements().size()) : term(size);
        List<Term> values = new ArrayList<>();
        array.elements().forEach(element -> values.add(term(element)));
        if (size != null && !(length instanceof Term.Literal)) {
            require(Term.apply(Operator.AT_LEAST, length, Term.Literal.ZERO), array.span(), "the length");
        }
        state.write(new Slot(region, Fields.LENGTH), length);
        if (size == null && values.isEmpty()) {
            state.forget(slot);
            return Term.Literal.UNIT;
        }
        Term elements = new Term.Filled(slot.type(), values.isEmpty() ? Term.Literal.ZERO : values.get(0));
        for (int i = 1; i < values.size(); i++) {
            elements = new Term.Update(elements, Term.Literal.of(i), values.get(i));
        }
        state.write(slot, elements);
        return Term.Literal.UNIT;
    }

    @Override
    public Term visitLength(Expr.Length length) {
        term(length.array());
        return read(length.array(), Fields.LENGTH);
    }

    private void requireWithin(Expr array, Term index, Span place) {
        Term fromZero = Term.apply(Operator.AT_MOST, Term.Literal.ZERO, index);
        Term belowLength = Term.apply(Operator.LESS, index, read(array, Fields.LENGTH));
        if (inClaim && isGuard(fromZero) && isGuard(belowLength)) {
            // A formula that states these very bounds, as most quantifiers do, would bury the other conditions.
            return;
        }
        // A literal has no sign.
        Term safe = index instanceof Term.Literal ? belowLength : Term.apply(Operator.AND, fromZero, belowLength);
        require(safe, place, "the index");
    }

    private boolean isGuard(Term formula) {
        return guards.stream().limit(GUARDS_SEARCHED).anyMatch(guard -> guard.hasConjunct(formula));
    }

    @Override
    public Term visitElement(Expr.Element element) {
        term(element.owner());
        Term index = term(element.index());
        if (element.isOfArray()) {
            requireWithin(element.owner(), index, element.span());
        }
        return typing.type(element) == Type.Scalar.UNIT
                ? Term.Literal.UNIT
                : new Term.Select(read(element.owner(), element.field()), index);
    }

    @Override
    public Term visitStore(Expr.Store store) {
        term(store.array());
        Term index = term(store.index());
        Term value = term(store.value());
        requireWithin(store.array(), index, store.span());
        Slot slot = new Slot(typing.region(store.array()), Fields.ELEMENTS);
        state.write(slot, new Term.Update(state.read(slot), index, value));
        return Term.Literal.UNIT;
    }

    /** The body must have a value for an arbitrary integer, so its own conditions keep the variable free. */
    @Override
    public Term visitQuantifier(Expr.Quantifier quantifier) {
        Term variable = arbitrary(Type.Scalar.INT, quantifier.variable().name());
        variables.put(quantifier.variable(), variable);
        hasQuantifiers = true;
        Term body =
                state.branch(Term.Literal.TRUE, () -> term(quantifier.body())).value();
        return new Term.Quantified(quantifier.isUniversal(), (Term.Unknown) variable, body);
    }

    @Override
    public Term visitDeclared(Expr.Declared declared) {
        throw new IllegalStateException("the contract of a val is assumed");
    }
}
