package sepl.ownership.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.syntax.Type.Kind;
import sepl.text.Refusal;
import sepl.text.Span;

/** Infers simple types by unification (Toman and others 2020, §4.1). Each function has one type. */
final class SimpleTypes implements Instruction.Visitor {
    /** A chain of tuples of tuples doubles in size at each step. */
    private static final int LARGEST_VALUE = 10_000;

    private final Program program;
    private final Map<Instruction, List<Span>> operandSpans;
    private final Budget budget;
    private final List<Instruction.Alias> aliases = new ArrayList<>();
    private Routine routine;

    /** The map gives the places where each instruction's operands are written. */
    SimpleTypes(Program program, Map<Instruction, List<Span>> operandSpans, Budget budget) {
        this.program = program;
        this.operandSpans = operandSpans;
        this.budget = budget;
        this.routine = program.main();
    }

    void infer(List<Variable> variables) {
        for (Routine each : program.routines()) {
            routine = each;
            for (Instruction instruction : each.instructions()) {
                budget.poll();
                instruction.accept(this);
            }
        }
        // A route does not say how long its tuples are, so it waits for the rest of the program to say so.
        for (boolean progress = true; progress; ) {
            progress = aliases.removeIf(alias -> follow(alias, false));
        }
        aliases.forEach(alias -> follow(alias, true));
        Map<Type, Integer> sizes = new HashMap<>();
        Deque<Type> contents = new ArrayDeque<>();
        for (Variable variable : variables) {
            for (contents.add(variable.type()); !contents.isEmpty(); ) {
                size(contents.remove().find(), variable, sizes, contents);
            }
        }
    }

    /** Settles what is still unknown, and refuses a tuple that contains itself. */
    private int size(Type type, Variable owner, Map<Type, Integer> sizes, Deque<Type> contents) {
        budget.poll();
        Integer known = sizes.putIfAbsent(type, 0);
        if (known != null && known == 0) {
            throw new Refusal(
                    "`" + owner.name() + "` would be a tuple that contains itself",
                    owner.span(),
                    "a recursive type must pass through a pointer; use `mkref`, and end it with `null`");
        }
        if (known != null) {
            return known;
        }
        int size = 1;
        switch (type.kind()) {
            case UNKNOWN -> Type.unify(type, integer());
            case REF -> contents.add(type.after(Route.DEREF));
            default -> {
                for (Type part : type.parts()) {
                    size += size(part, owner, sizes, contents);
                    if (size > LARGEST_VALUE) {
                        throw new Refusal("this tuple is past the limit of 10,000 components", owner.span(), null);
                    }
                }
            }
        }
        sizes.put(type, size);
        return size;
    }

    private static Type integer() {
        return Type.of(Kind.INT);
    }

    private static Type tuple(int size) {
        return new Type(Kind.TUPLE, Stream.generate(Type::unknown).limit(size).toList());
    }

    private Span place(Instruction instruction, int operand) {
        List<Span> spans = operandSpans.getOrDefault(instruction, List.of());
        return operand < spans.size() ? spans.get(operand) : instruction.span();
    }

    /** The operand must have this type, because {@code user} needs it. */
    private void need(Instruction instruction, int operand, Type wanted, String user) {
        Variable variable = instruction.operands().get(operand);
        if (!Type.unify(variable.type(), wanted)) {
            throw new Refusal(
                    "`" + variable.name() + "` is " + variable.type().describe() + ", but " + user + " "
                            + wanted.describe(),
                    place(instruction, operand),
                    mend(instruction, variable, wanted.find()));
        }
    }

    private static @Nullable String mend(Instruction instruction, Variable variable, Type wanted) {
        Type found = variable.type();
        String name = variable.name();
        if (found.kind() == Kind.REF && instruction instanceof Instruction.Branch) {
            return "test a pointer with `ifnull " + name + " then ... else ...`";
        }
        if (found.kind() == Kind.REF && wanted.kind() != Kind.REF) {
            return name.equals("null") ? "test for it with `ifnull`" : "`*" + name + "` is the content of its cell";
        }
        if (found.kind() == Kind.ARRAY && wanted.kind() != Kind.ARRAY) {
            return "read an array with `" + name + "[i]`, and write with `" + name + "[i] <- v`";
        }
        if (found.kind() == Kind.TUPLE && wanted.kind() == Kind.INT) {
            return "take it apart with `let (a, b) = " + name + " in`";
        }
        if (instruction instanceof Instruction.Return) {
            return "every way through a function gives the same type; `()` and `:=` give the integer 0";
        }
        if (wanted.kind() == Kind.REF && found.kind() == Kind.INT) {
            return "variables cannot change; make a cell with `mkref`";
        }
        return instruction instanceof Instruction.Call ? "a function has one type, the same at every call" : null;
    }

    private void integers(Instruction instruction, int from, String user) {
        for (int i = from; i < instruction.operands().size(); i++) {
            need(instruction, i, integer(), user);
        }
    }

    /** A target is new, so this cannot fail. */
    private static void give(Variable target, Type type) {
        Type.unify(target.type(), type);
    }

    @Override
    public void visitConstant(Instruction.Constant constant) {
        give(constant.target(), integer());
    }

    @Override
    public void visitNull(Instruction.Null nothing) {
        give(nothing.target(), Type.of(Kind.REF, Type.unknown()));
    }

    @Override
    public void visitChoose(Instruction.Choose choice) {
        integers(choice, 0, "a bound is");
        give(choice.target(), integer());
    }

    @Override
    public void visitFetch(Instruction.Fetch fetch) {
        List<Integer> steps = fetch.route().steps();
        if (steps.isEmpty()) {
            give(fetch.target(), fetch.route().root().type());
        } else if (steps.equals(List.of(Route.DEREF))) {
            need(fetch, 0, Type.of(Kind.REF, fetch.target().type()), "`*` needs");
        }
        // Any other route is that of an alias, which gives the target its type.
    }

    @Override
    public void visitPrimitive(Instruction.Primitive primitive) {
        integers(primitive, 0, "`" + primitive.operator().symbol() + "` needs");
        give(primitive.target(), integer());
    }

    @Override
    public void visitMkRef(Instruction.MkRef cell) {
        give(cell.target(), Type.of(Kind.REF, cell.content().type()));
    }

    @Override
    public void visitFail(Instruction.Fail fail) {}

    @Override
    public void visitAssign(Instruction.Assign write) {
        Type content = Type.unknown();
        need(write, 0, Type.of(Kind.REF, content), "`:=` needs");
        need(write, 1, content, "the cell of `" + write.pointer().name() + "` holds");
    }

    @Override
    public void visitPack(Instruction.Pack pack) {
        give(
                pack.target(),
                new Type(Kind.TUPLE, pack.parts().stream().map(Variable::type).toList()));
    }

    @Override
    public void visitUnpack(Instruction.Unpack unpack) {
        Type tuple = new Type(
                Kind.TUPLE, unpack.targets().stream().map(Variable::type).toList());
        need(unpack, 0, tuple, "the pattern needs");
    }

    @Override
    public void visitMkArray(Instruction.MkArray array) {
        integers(array, 0, "a length is");
        give(array.target(), Type.of(Kind.ARRAY));
    }

    @Override
    public void visitLength(Instruction.Length length) {
        need(length, 0, Type.of(Kind.ARRAY), "`.length` needs");
        give(length.target(), integer());
    }

    @Override
    public void visitIndex(Instruction.Index read) {
        need(read, 0, Type.of(Kind.ARRAY), "`[ ]` needs");
        integers(read, 1, "an index is");
        give(read.target(), integer());
    }

    @Override
    public void visitUpdate(Instruction.Update write) {
        need(write, 0, Type.of(Kind.ARRAY), "`[ ]` needs");
        need(write, 1, integer(), "an index is");
        need(write, 2, integer(), "an element of an array is");
    }

    @Override
    public void visitCall(Instruction.Call call) {
        Routine callee = program.callee(call);
        for (int i = 0; i < call.arguments().size(); i++) {
            Variable parameter = callee.parameters().get(i);
            need(call, i, parameter.type(), "`" + parameter.name() + "` in `" + callee.name() + "` is");
        }
        give(call.target(), callee.result().type());
    }

    @Override
    public void visitAssert(Instruction.Assert claim) {
        integers(claim, 0, "an assertion compares each side as");
    }

    @Override
    public void visitAlias(Instruction.Alias alias) {
        aliases.add(alias);
    }

    /** False if it must wait for more to be known. */
    private boolean follow(Instruction.Alias alias, boolean guess) {
        budget.poll();
        Route so = Route.of(alias.route().root());
        Type type = so.root().type();
        for (int step : alias.route().steps()) {
            if (type.kind() == Kind.UNKNOWN && step != Route.DEREF && !guess) {
                return false;
            }
            if (type.kind() == Kind.UNKNOWN) {
                Type.unify(type, step == Route.DEREF ? Type.of(Kind.REF, Type.unknown()) : tuple(step + 1));
                type = type.find();
            }
            if (type.kind() != (step == Route.DEREF ? Kind.REF : Kind.TUPLE)
                    || step >= type.parts().size()) {
                throw new Refusal(
                        "`" + so.text() + "` is " + type.describe() + ", so there is no `"
                                + so.then(step).text() + "`",
                        alias.span(),
                        step == Route.DEREF
                                ? null
                                : "components count from 0, and `(*p).1` is one of the tuple at `p`");
            }
            so = so.then(step);
            type = type.after(step);
        }
        need(alias, 0, type, "`" + so.text() + "` is");
        if (type.find().kind() == Kind.UNKNOWN && guess) {
            Type.unify(type, Type.of(Kind.REF, Type.unknown()));
        }
        if (type.find().kind() != Kind.UNKNOWN && !type.find().isAddress()) {
            throw new Refusal(
                    "`alias` is for pointers and arrays, but `" + so.text() + "` is " + type.describe(),
                    alias.span(),
                    "compare integers with `assert`");
        }
        return type.find().isAddress();
    }

    @Override
    public void visitBranch(Instruction.Branch branch) {
        if (branch.testsNull()) {
            need(branch, 0, Type.of(Kind.REF, Type.unknown()), "`ifnull` needs");
        } else {
            need(branch, 0, integer(), "`if` needs");
        }
    }

    @Override
    public void visitReturn(Instruction.Return exit) {
        if (!routine.isMain()) {
            need(exit, 0, routine.result().type(), "elsewhere the result of `" + routine.name() + "` is");
        }
    }

    @Override
    public void visitMark(Instruction.Mark mark) {}
}
