package sepl.ownership.run;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.run.Run.Ending;
import sepl.ownership.run.Value.Int;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Operator;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;
import sepl.text.Limits;

/** The operational semantics (Toman and others 2020, Figs. 4 and 5). It checks assertions, bounds and {@code alias}. */
public final class Interpreter implements Instruction.Visitor {
    private static final int DEEPEST = 1_000_000;
    private static final int LARGEST_TERM = 60;
    private static final long MOST_VARIABLES = 50_000_000;

    /** Sees a run as it goes. */
    public interface Observer {
        Observer NONE = new Observer() {};

        /** Before each instruction. The depth of the main program is 0. */
        default void before(Instruction instruction, Frame frame, int depth) {}

        /** Whether integers should carry terms over the choices, which are named {@code c0}, {@code c1} and so on. */
        default boolean followsChoices() {
            return false;
        }

        /** The run went on, or ended, because this holds of its choices. */
        default void decided(Expr condition, Instruction instruction) {}
    }

    private final Program program;
    private final Chooser chooser;
    private final Observer observer;
    private final Deque<Frame> callers = new ArrayDeque<>();
    private final List<Run.Choice> choices = new ArrayList<>();
    private Frame frame;
    private @Nullable Ending ending;
    private long steps;
    private long variables;
    private int cells;

    private Interpreter(Program program, Chooser chooser, Observer observer) {
        this.program = program;
        this.chooser = chooser;
        this.observer = observer;
        this.frame = new Frame(program.main(), null);
    }

    public static Run run(Program program, Chooser chooser, long mostSteps, Observer observer, Budget budget) {
        return new Interpreter(program, chooser, observer).run(mostSteps, budget);
    }

    private Run run(long mostSteps, Budget budget) {
        while (true) {
            long before = steps++;
            Instruction instruction = frame.next();
            observer.before(instruction, frame, callers.size());
            instruction.accept(this);
            if (steps - before > 1) {
                budget.check();
            }
            budget.poll();
            if (ending == null && (callers.size() > DEEPEST || cells > Limits.CELLS || variables > MOST_VARIABLES)) {
                ending = Ending.TOO_LARGE;
            }
            if (ending != null || steps >= mostSteps) {
                return new Run(ending == null ? Ending.UNFINISHED : ending, instruction, frame, choices, steps);
            }
        }
    }

    private Int integer(Variable variable) {
        return (Int) frame.get(variable);
    }

    private boolean holds(Operator comparison, Int left, Int right, Instruction instruction) {
        boolean holds = comparison.holds(left.value(), right.value());
        if (left.term() != null || right.term() != null) {
            Expr condition = Arithmetic.compare(comparison, left.symbolic(), right.symbolic());
            observer.decided(holds ? condition : Arithmetic.negation(condition), instruction);
        }
        return holds;
    }

    @Override
    public void visitConstant(Instruction.Constant constant) {
        frame.set(constant.target(), new Int(constant.value(), null));
    }

    @Override
    public void visitNull(Instruction.Null nothing) {
        frame.set(nothing.target(), new Value.Nil());
    }

    @Override
    public void visitChoose(Instruction.Choose choice) {
        Range range = new Range();
        choice.bounds()
                .forEach(bound ->
                        range.narrow(bound.comparison(), integer(bound.limit()).value()));
        BigInteger value = range.fit(chooser.next());
        if (value == null) {
            ending = Ending.NO_CHOICE;
            return;
        }
        Int chosen = chosen(choice, value);
        choice.bounds().forEach(bound -> holds(bound.comparison(), chosen, integer(bound.limit()), choice));
        frame.set(choice.target(), chosen);
    }

    private Int chosen(Instruction instruction, BigInteger value) {
        choices.add(new Run.Choice(instruction, value));
        return new Int(value, observer.followsChoices() ? Expr.symbol("c" + (choices.size() - 1)) : null);
    }

    /** R-Let and R-Deref. */
    @Override
    public void visitFetch(Instruction.Fetch fetch) {
        Value value = frame.follow(fetch.route());
        if (value == null) {
            ending = Ending.NULL;
        } else {
            frame.set(fetch.target(), value);
        }
    }

    @Override
    public void visitPrimitive(Instruction.Primitive primitive) {
        Operator operator = primitive.operator();
        Int left = integer(primitive.left());
        Int right = integer(primitive.right());
        if (operator == Operator.REMAINDER && holds(Operator.EQUAL, right, Int.ZERO, primitive)) {
            frame.set(primitive.target(), chosen(primitive, chooser.next()));
            return;
        }
        BigInteger value = operator.apply(left.value(), right.value());
        steps += Math.max(left.value().bitLength(), value.bitLength()) / Long.SIZE;
        if (value.bitLength() > Limits.BITS) {
            ending = Ending.TOO_LARGE;
        }
        Expr term = null;
        if (left.term() != null || right.term() != null) {
            term = Arithmetic.apply(operator, left.symbolic(), right.symbolic());
            if (term == null) {
                term = Expr.apply(operator == Operator.REMAINDER ? "mod" : "*", left.symbolic(), right.symbolic());
            }
            term = Arithmetic.gathered(term);
        }
        boolean followed = term != null && !term.isNumber() && !Arithmetic.isLarger(term, LARGEST_TERM);
        frame.set(primitive.target(), new Int(value, followed ? term : null));
    }

    /** R-MkRef. */
    @Override
    public void visitMkRef(Instruction.MkRef cell) {
        frame.set(cell.target(), new Value.Cell(++cells, frame.get(cell.content())));
    }

    /** R-Assign. */
    @Override
    public void visitAssign(Instruction.Assign write) {
        if (frame.get(write.pointer()) instanceof Value.Cell cell) {
            cell.set(frame.get(write.value()));
        } else {
            ending = Ending.NULL;
        }
    }

    @Override
    public void visitPack(Instruction.Pack pack) {
        frame.set(
                pack.target(),
                new Value.Tuple(pack.parts().stream().map(frame::get).toList()));
    }

    @Override
    public void visitUnpack(Instruction.Unpack unpack) {
        List<Value> parts = ((Value.Tuple) frame.get(unpack.tuple())).parts();
        for (int i = 0; i < parts.size(); i++) {
            frame.set(unpack.targets().get(i), parts.get(i));
        }
    }

    @Override
    public void visitMkArray(Instruction.MkArray array) {
        Int length = integer(array.length());
        if (holds(Operator.AT_LEAST, length, Int.ZERO, array)) {
            frame.set(array.target(), new Value.Array(++cells, length));
        } else {
            ending = Ending.BOUNDS;
        }
    }

    @Override
    public void visitLength(Instruction.Length length) {
        frame.set(length.target(), ((Value.Array) frame.get(length.array())).length());
    }

    private boolean inBounds(Value.Array array, Int index, Instruction access) {
        if (holds(Operator.AT_LEAST, index, Int.ZERO, access) && holds(Operator.LESS, index, array.length(), access)) {
            // Which element it is decides what follows, so it counts as a decision.
            return holds(Operator.EQUAL, index, new Int(index.value(), null), access);
        }
        ending = Ending.BOUNDS;
        return false;
    }

    @Override
    public void visitIndex(Instruction.Index read) {
        Value.Array array = (Value.Array) frame.get(read.array());
        if (inBounds(array, integer(read.index()), read)) {
            frame.set(read.target(), array.get(integer(read.index()).value()));
        }
    }

    @Override
    public void visitUpdate(Instruction.Update write) {
        Value.Array array = (Value.Array) frame.get(write.array());
        if (inBounds(array, integer(write.index()), write)) {
            array.set(integer(write.index()).value(), integer(write.value()));
        }
    }

    /** R-Call. */
    @Override
    public void visitCall(Instruction.Call call) {
        Routine callee = program.callee(call);
        Frame inner = new Frame(callee, call);
        for (int i = 0; i < call.arguments().size(); i++) {
            inner.set(callee.parameters().get(i), frame.get(call.arguments().get(i)));
        }
        variables += callee.variables();
        steps += callee.variables() / Long.SIZE;
        callers.push(frame);
        frame = inner;
    }

    /** R-Var. */
    @Override
    public void visitReturn(Instruction.Return exit) {
        Instruction.Call call = frame.call();
        if (call == null) {
            ending = Ending.RETURNED;
            return;
        }
        Value result = frame.get(exit.value());
        variables -= frame.routine().variables();
        frame = callers.pop();
        frame.set(call.target(), result);
    }

    /** R-Assert and R-AssertFail. */
    @Override
    public void visitAssert(Instruction.Assert claim) {
        if (!holds(claim.comparison(), integer(claim.left()), integer(claim.right()), claim)) {
            ending = Ending.ASSERTION;
        }
    }

    @Override
    public void visitFail(Instruction.Fail fail) {
        ending = Ending.ASSERTION;
    }

    /** R-Alias, R-AliasPtr and their failures. */
    @Override
    public void visitAlias(Instruction.Alias alias) {
        Value other = frame.follow(alias.route());
        if (other == null) {
            ending = Ending.NULL;
        } else if (!other.equals(frame.get(alias.variable()))) {
            ending = Ending.ALIAS;
        }
    }

    /** R-IfTrue and R-IfFalse. */
    @Override
    public void visitBranch(Instruction.Branch branch) {
        boolean first = branch.testsNull()
                ? frame.get(branch.test()) instanceof Value.Nil
                : holds(Operator.EQUAL, integer(branch.test()), Int.ZERO, branch);
        frame.enter(first ? branch.then() : branch.otherwise());
    }

    @Override
    public void visitMark(Instruction.Mark mark) {
        frame.pass(mark);
    }
}
