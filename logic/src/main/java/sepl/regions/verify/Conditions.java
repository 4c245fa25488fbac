package sepl.regions.verify;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Excerpts;
import sepl.regions.syntax.Expr;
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
import sepl.text.Span;

/**
 * The verification conditions of one well-typed function, by the forward rules of plain Hoare logic. An expression
 * gives a term for its value. One that gives a record needs none, since its type says which record it is.
 */
final class Conditions implements Expr.Visitor<Term> {
    private final Typing typing;
    final SymbolicState state = new SymbolicState();

    /** The values with which the function starts. */
    final Map<Binder, Term> arguments = new LinkedHashMap<>();

    final Map<Slot, Term> fields = new LinkedHashMap<>();

    /** The loops and calls about which only a contract is known. */
    private final List<Expr> summarised = new ArrayList<>();

    private Map<Binder, Term> variables = new HashMap<>();

    /** In a callee's contract, the caller's region for each of the callee's. */
    private Map<Region, Region> substitution = Map.of();

    /** The fields that {@code old} finds changed since. */
    private Map<Slot, Term> before = fields;

    private boolean inOld;

    /** Whether a formula is being assumed, so that its divisions have been shown safe elsewhere. */
    private boolean assuming;

    Conditions(Typing typing, Routine routine) {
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
        assume(routine.requires());
        bind(routine.result(), signature.result(), term(routine.body()));
        prove(routine.ensures(), null, "the postcondition");
    }

    /** The variables that stand for the function's arguments and their fields. */
    List<Term.Unknown> inputs() {
        return Stream.concat(arguments.values().stream(), fields.values().stream())
                .filter(Term.Unknown.class::isInstance)
                .map(Term.Unknown.class::cast)
                .toList();
    }

    /** The contracts and invariants before a goal, which may be too weak for it. */
    List<String> suspects(Clause.Goal goal) {
        return summarised.stream()
                .filter(expr -> expr.span().start() <= goal.place().start())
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
        claims.forEach(claim -> state.add(new Clause.Assumption(term(claim))));
        assuming = false;
    }

    private void prove(List<Expr> claims, @Nullable Span place, String purpose) {
        claims.forEach(claim -> state.add(new Clause.Goal(term(claim), place == null ? claim.span() : place, purpose)));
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
            SymbolicState.Branch branch = state.branch(needed, () -> term(second));
            state.join(branch, state.branch(Term.not(needed), () -> Term.Literal.UNIT));
            return Term.apply(operator, left, branch.value());
        }
        Term right = term(second);
        Term zero = new Term.Literal(new Value.Int(BigInteger.ZERO));
        if (operator.divides() && (!(right instanceof Term.Literal) || right.equals(zero))) {
            Term safe = Term.apply(Operator.UNEQUAL, right, zero);
            state.add(assuming ? new Clause.Assumption(safe) : new Clause.Goal(safe, primitive.span(), "the division"));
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
        Region owner = typing.region(field.owner());
        Slot slot = new Slot(substitution.getOrDefault(owner, owner), field.name());
        return inOld ? before.getOrDefault(slot, state.read(slot)) : state.read(slot);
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
        Event event = requireNonNull(typing.event(call));
        Map<Binder, Term> passed = new HashMap<>();
        for (int i = 0; i < call.parts().size(); i++) {
            passed.put(callee.parameters().get(i), term(call.parts().get(i)));
        }
        Map<Binder, Term> own = variables;
        variables = passed;
        substitution = event.mapping();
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
        substitution = Map.of();
        before = fields;
        summarised.add(call);
        return result;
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
}
