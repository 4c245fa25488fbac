package sepl.sl.verify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.PureFormulas;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.SymbolicState;
import sepl.sl.heap.lowering.Raising;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.sl.verify.ProduceConsume.Consumed;
import sepl.sl.verify.infer.Folding;

/**
 * Proves one triple by symbolic execution (Berdine, Calcagno and O'Hearn 2005). A command takes the cells that it needs
 * from the state, and the rest is its frame. Calls are taken on trust here: the caller verifies the procedures.
 */
public final class SymbolicExecution implements CommandVisitor<List<SymbolicState>, SymbolicState> {
    private static final int MOST_STATES = 400;

    /** Sets up the inference of invariants, from the cases of the precondition and of the postcondition. */
    public interface Inference {
        Folding between(List<Case> pre, List<Case> post);
    }

    private final Triple triple;
    private final Command program;
    private final ProduceConsume assertions;
    private final FreshNames names;
    private final Fields fields;
    private final Budget budget;
    private final Calculus calculus;
    private final Printer printer;
    private final Environment start;
    private final Annotations annotations = new Annotations();

    /** The cells that the loops around the present command have set aside. An assertion describes them too. */
    private final Deque<Formula> loopFrames = new ArrayDeque<>();

    private final Folding folding;

    /** The triple's locals are all the variables that have no value at the start. */
    public SymbolicExecution(
            Triple triple,
            ProduceConsume assertions,
            Inference inference,
            FreshNames names,
            Fields fields,
            Budget budget) {
        this.triple = triple;
        this.program = Inliner.copy(triple.command(), budget);
        this.assertions = assertions;
        this.names = names;
        this.fields = fields;
        this.budget = budget;
        this.calculus = new Calculus(fields, budget);
        this.printer = new Printer(fields, budget);
        this.start = Environment.identity(
                Triple.variables(triple.pre(), program, triple.post(), calculus, budget), triple.locals());
        start.variables().forEach(names::avoid);
        this.folding = inference.between(assertions.cases(triple.pre(), start), assertions.cases(triple.post(), start));
    }

    /** Null if the triple is proved, and otherwise the step that could not be justified. */
    public @Nullable String obstacle() {
        try {
            for (SymbolicState end :
                    run(program, assertions.produce(new SymbolicState(start, SymbolicHeap.EMPTY), triple.pre()))) {
                assertions.require(end, triple.post(), "the postcondition may not hold at the end");
            }
            return null;
        } catch (Stuck stuck) {
            return String.valueOf(stuck.getMessage());
        }
    }

    /** Once the triple is proved: its command with an assertion between every two steps. */
    public Command outline(Raising raising) {
        return annotations.outline(program, formula -> calculus.simplified(raising.selfContained(formula)));
    }

    /** The same with the states as they are. It is longer, but closer to what the prover has shown. */
    public Command unsimplifiedOutline(Raising raising) {
        return annotations.outline(program, raising::selfContained);
    }

    private List<SymbolicState> run(Command command, List<SymbolicState> states) {
        List<SymbolicState> now = states;
        if (command instanceof Sequence) {
            for (Command part : command.parts()) {
                now = run(part, now);
            }
            return now;
        }
        List<SymbolicState> ends = new ArrayList<>();
        now.forEach(state -> ends.addAll(command.accept(this, state)));
        if (ends.size() > MOST_STATES) {
            throw new Stuck("there are too many cases after " + quoted(command));
        }
        annotations.after(command, ends);
        return ends;
    }

    private List<SymbolicState> enter(Command block, List<SymbolicState> states) {
        annotations.before(block, states);
        return run(block, states);
    }

    private String quoted(Command command) {
        return "`" + printer.heading(command).shortened(Stuck.LONGEST_QUOTE) + "`";
    }

    private List<SymbolicState> tested(SymbolicState state, Command command, Term test, boolean value) {
        Term now = evaluated(test, state, command);
        boolean plain = now instanceof Binary binary && binary.operator().isComparison();
        if (!plain && !assertions.implies(state, PureFact.hasKind(Kind.BOOL, now))) {
            throw new Stuck("the test of " + quoted(command) + " may not be a truth value");
        }
        return assertions.produce(state, Formulas.and(Formulas.equal(test, new Truth(value)), Formulas.EMP));
    }

    private Term evaluated(Term term, SymbolicState state, Command command) {
        Map<String, Term> values = state.store().terms();
        if (!values.keySet().containsAll(term.variables()) || !hasValue(term.replace(values), state)) {
            throw new Stuck("`" + printer.term(term) + "` may have no value at " + quoted(command));
        }
        return term.replace(values);
    }

    private boolean hasValue(Term term, SymbolicState state) {
        return PureFormulas.isSimple(term)
                || (term instanceof Binary binary
                        && binary.operator().isEquality()
                        && term.operands().stream().allMatch(PureFormulas::isSimple))
                || assertions.implies(state, PureFact.equal(term, term));
    }

    /** A variable or a constant for each of some terms, and the state that says what those are. */
    private record Operands(List<Term> values, SymbolicState state) {}

    private Operands operands(List<Term> terms, SymbolicState state, Command command) {
        List<Term> values = new ArrayList<>();
        List<PureFact> definitions = new ArrayList<>();
        for (Term term : terms) {
            Term now = evaluated(term, state, command);
            Value constant = Operations.evaluate(now, Map.of(), budget);
            if (PureFormulas.isSimple(now)) {
                values.add(now);
            } else if (constant != null) {
                values.add(constant.literal());
            } else {
                Term symbol = names.variableLike("v");
                values.add(symbol);
                definitions.add(PureFact.equal(symbol, now));
            }
        }
        return new Operands(values, state.with(state.heap().assuming(definitions)));
    }

    /** Takes the cell at the first of the operands, in each way that the state may have it. */
    private List<Consumed> takeCell(Operands operands, Command command) {
        Cell cell = Cell.whole(operands.values.get(0), names.variablesLike("v", fields.count()));
        List<String> contents = cell.fields().stream()
                .flatMap(field -> field.variables().stream())
                .toList();
        List<Consumed> ways =
                assertions.consume(operands.state, new Case(contents, SymbolicHeap.of(cell)), operands.values);
        if (ways == null) {
            throw new Stuck("there may be no cell for " + quoted(command));
        }
        return ways;
    }

    private static Cell taken(Consumed way) {
        return (Cell) way.match().taken().get(0);
    }

    private static SymbolicState beside(Cell cell, SymbolicState state) {
        return state.with(SymbolicHeap.of(cell).star(state.heap()));
    }

    @Override
    public List<SymbolicState> visitSkip(Skip skip, SymbolicState state) {
        return List.of(state);
    }

    @Override
    public List<SymbolicState> visitAssign(Assign assign, SymbolicState state) {
        Operands operands = operands(List.of(assign.value()), state, assign);
        return List.of(operands.state.with(assign.variable(), operands.values.get(0)));
    }

    @Override
    public List<SymbolicState> visitLookup(Lookup lookup, SymbolicState state) {
        return takeCell(operands(List.of(lookup.address()), state, lookup), lookup).stream()
                .map(way -> beside(taken(way), way.frame())
                        .with(lookup.variable(), taken(way).fields().get(lookup.field())))
                .toList();
    }

    @Override
    public List<SymbolicState> visitMutate(Mutate mutate, SymbolicState state) {
        Operands operands = operands(List.of(mutate.address(), mutate.value()), state, mutate);
        return takeCell(operands, mutate).stream()
                .map(way -> beside(
                        taken(way)
                                .withField(
                                        mutate.field(),
                                        way.match().apply(operands.values).get(1)),
                        way.frame()))
                .toList();
    }

    @Override
    public List<SymbolicState> visitCons(Cons cons, SymbolicState state) {
        Term location = names.variableLike(cons.variable());
        Operands operands = operands(cons.values(), state, cons);
        return List.of(
                beside(Cell.whole(location, operands.values), operands.state).with(cons.variable(), location));
    }

    @Override
    public List<SymbolicState> visitDispose(Dispose dispose, SymbolicState state) {
        return takeCell(operands(List.of(dispose.address()), state, dispose), dispose).stream()
                .map(assertions::remembering)
                .toList();
    }

    @Override
    public List<SymbolicState> visitSequence(Sequence sequence, SymbolicState state) {
        return run(sequence, List.of(state));
    }

    @Override
    public List<SymbolicState> visitIf(If branch, SymbolicState state) {
        return Lists.join(
                enter(branch.then(), tested(state, branch, branch.test(), true)),
                enter(branch.otherwise(), tested(state, branch, branch.test(), false)));
    }

    @Override
    public List<SymbolicState> visitWhile(While loop, SymbolicState entry) {
        Loops.Body body = new Loops.Body() {
            @Override
            public List<SymbolicState> tested(SymbolicState state, boolean value) {
                return SymbolicExecution.this.tested(state, loop, loop.test(), value);
            }

            @Override
            public List<SymbolicState> round(SymbolicState head, Formula frame) {
                loopFrames.push(frame);
                List<SymbolicState> ends = enter(loop.body(), tested(head, true));
                loopFrames.pop();
                return ends;
            }
        };
        Loops loops = new Loops(loop, quoted(loop), body, assertions, annotations, names, budget);
        Formula invariant = loop.invariant();
        if (invariant != null) {
            return loops.checking(entry, invariant);
        }
        Set<String> neededLater = Triple.mentionedBeyond(loop, program, triple.post(), calculus, budget);
        return loops.inferring(entry, folding, triple.post(), neededLater);
    }

    @Override
    public List<SymbolicState> visitProgram(Program named, SymbolicState state) {
        return run(named.body(), List.of(state));
    }

    @Override
    public List<SymbolicState> visitAssert(Assert assertion, SymbolicState state) {
        for (SymbolicState whole : assertions.produce(state, Formulas.star(List.copyOf(loopFrames)))) {
            assertions.require(whole, assertion.formula(), "the assertion " + quoted(assertion) + " may not hold");
        }
        return List.of(state);
    }

    /** The frame rule: what the precondition does not take stays as it is, beside the postcondition. */
    @Override
    public List<SymbolicState> visitInvoke(Invoke call, SymbolicState state) {
        Proc proc = call.proc();
        Operands arguments = operands(call.arguments(), state, call);
        List<String> logical = Lists.minus(
                List.copyOf(
                        new FreeVariables(budget).of(calculus.raw(proc.text().requires()))),
                proc.parameters());
        List<String> chosen = logical.stream().map(names::numberedLike).toList();
        Environment contract = Environment.of(Formulas.bindings(proc.parameters(), arguments.values))
                .with(Formulas.bindings(logical, Formulas.variables(chosen)));
        Case requires = new Case(chosen, SymbolicHeap.EMPTY)
                .star(assertions.asOne(proc.text().requires(), contract));
        List<Consumed> ways =
                assertions.consume(arguments.state, requires, contract.terms().values());
        if (ways == null) {
            throw new Stuck("the precondition of " + quoted(call) + " may not hold");
        }
        List<SymbolicState> ends = new ArrayList<>();
        for (Consumed way : ways) {
            ends.addAll(returned(call, contract.replace(way.match().substitution()), assertions.remembering(way)));
        }
        return ends;
    }

    private List<SymbolicState> returned(Invoke call, Environment contract, SymbolicState frame) {
        Term result = names.variableLike("r");
        Environment values = call.proc().result() == null
                ? contract
                : contract.with(call.proc().result(), result);
        SymbolicState after = call.variable() == null ? frame : frame.with(call.variable(), result);
        return assertions.produce(after, assertions.cases(call.proc().text().ensures(), values));
    }
}
