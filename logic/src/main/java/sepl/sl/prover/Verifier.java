package sepl.sl.prover;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.prover.Assertions.Split;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Command.Assign;
import sepl.sl.syntax.Command.Cons;
import sepl.sl.syntax.Command.Dispose;
import sepl.sl.syntax.Command.If;
import sepl.sl.syntax.Command.Invoke;
import sepl.sl.syntax.Command.Lookup;
import sepl.sl.syntax.Command.Mutate;
import sepl.sl.syntax.Command.Program;
import sepl.sl.syntax.Command.Sequence;
import sepl.sl.syntax.Command.Skip;
import sepl.sl.syntax.Command.While;
import sepl.sl.syntax.CommandVisitor;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreeVariables;
import sepl.sl.syntax.Inliner;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Proc;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Truth;
import sepl.sl.syntax.Term.Variable;

/**
 * Proves triples by symbolic execution (Berdine, Calcagno and O'Hearn 2005). A command takes the cells that it needs
 * from the state, and the rest is its frame. Calls are taken on trust here: the caller verifies the procedures.
 */
final class Verifier implements CommandVisitor<List<SymbolicState>, SymbolicState> {
    private static final int MOST_STATES = 400;
    private static final int COARSE_STEPS = 4_000;

    final Theory theory;
    final Annotations annotations = new Annotations();

    /** The cells that the loops around the present command have set aside. An assertion describes them too. */
    final Deque<Formula> loopFrames = new ArrayDeque<>();

    final Assertions assertions;
    private final Calculus calculus;
    private final Set<String> valueless;
    private final List<Predicate> shapes;
    private Folding.Detail detail;
    private Command program = new Skip();
    private Formula post = Formulas.TRUE;
    private boolean leftovers;
    private boolean measures;
    private String doubt = "";

    /** Invariants are sought in terms of the predicates of the triple, and then of these. */
    Verifier(Theory theory, Entailment entailment, int round, Set<String> valueless, List<Predicate> shapes) {
        this.theory = theory;
        this.assertions = new Assertions(theory, entailment, round);
        this.calculus = new Calculus(theory.fields, theory.budget);
        this.detail = round % 2 == 0 ? Folding.Detail.FINE : Folding.Detail.FINEST;
        this.valueless = valueless;
        this.shapes = new ArrayList<>(shapes);
    }

    /** Infers invariants that forget which pointers differ. They prove less and read better, so they get few steps. */
    Verifier coarse() {
        detail = Folding.Detail.COARSE;
        assertions.limitTo(COARSE_STEPS);
        return this;
    }

    /** Whether the postcondition holds whatever further cells there are. */
    boolean allowsLeftovers() {
        return leftovers;
    }

    Formula postcondition() {
        return post;
    }

    /** Whether the triple has a predicate with an integer in it, such as a length. */
    boolean measures() {
        return measures;
    }

    /** Why the last triple was not proved. */
    String doubt() {
        return doubt;
    }

    /** The command that was last proved, with an assertion between every two steps. */
    Command outline() {
        return annotations.outline(program, formula -> calculus.simplified(theory.readable(formula)));
    }

    /** Whether it finds a proof. */
    boolean verify(Formula pre, Command command, Formula postcondition) {
        program = Inliner.copy(command, theory.budget);
        post = postcondition;
        Map<String, Term> store = new LinkedHashMap<>();
        for (String name : Triple.variables(pre, program, post, calculus, theory.budget)) {
            theory.names.avoid(name);
            store.put(name, valueless.contains(name) ? Lowering.NO_VALUE : new Variable(name));
        }
        List<Predicate> used = Stream.of(pre, post)
                .flatMap(each -> assertions.lower(each, store).stream())
                .flatMap(each -> each.heap().calls().stream())
                .map(Formula.Call::predicate)
                .toList();
        used.forEach(predicate -> theory.groups(predicate).forEach(group -> shapes.addAll(0, group)));
        measures = used.stream().anyMatch(predicate -> Measures.hasMeasure(predicate, theory));
        leftovers = assertions.lower(post, store).stream()
                .allMatch(each -> each.heap().isOpen());
        try {
            for (SymbolicState end :
                    run(program, assertions.assume(new SymbolicState(store, SymbolicHeap.EMPTY), pre))) {
                assertions.require(end, post, "the postcondition may not hold at the end");
            }
            return true;
        } catch (Doubt stuck) {
            doubt = String.valueOf(stuck.getMessage());
            return false;
        }
    }

    List<SymbolicState> run(Command command, List<SymbolicState> states) {
        if (command instanceof Sequence) {
            List<SymbolicState> now = states;
            for (Command part : command.parts()) {
                now = run(part, now);
            }
            return now;
        }
        List<SymbolicState> ends = new ArrayList<>();
        states.forEach(state -> ends.addAll(command.accept(this, state)));
        if (ends.size() > MOST_STATES) {
            throw new Doubt("there are too many cases after " + quoted(command));
        }
        annotations.after(command, ends);
        return ends;
    }

    String quoted(Command command) {
        return "`" + theory.printer.heading(command).shortened(60) + "`";
    }

    List<SymbolicState> tested(SymbolicState state, Command command, boolean value) {
        Term test = command.terms().get(0);
        Term now = evaluated(test, state, command);
        boolean plain = now instanceof Binary binary && binary.operator().isComparison();
        if (!plain && !theory.pure.entails(state.known(), Pure.plain(new HasKind(Kind.BOOL, now)))) {
            throw new Doubt("the test of " + quoted(command) + " may not be a truth value");
        }
        return assertions.assume(state, Formulas.and(Formulas.equal(test, new Truth(value)), Formulas.EMP));
    }

    private Term evaluated(Term term, SymbolicState state, Command command) {
        Term now = term.replace(state.store());
        if (!state.store().keySet().containsAll(term.variables()) || !hasValue(now, state)) {
            throw new Doubt("`" + theory.printer.term(term) + "` may have no value at " + quoted(command));
        }
        return now;
    }

    private boolean hasValue(Term term, SymbolicState state) {
        return Pure.isSimple(term)
                || (term instanceof Binary binary
                        && binary.operator().isEquality()
                        && term.operands().stream().allMatch(Pure::isSimple))
                || theory.pure.entails(state.known(), Pure.plain(Formulas.defined(term)));
    }

    /** Gives each term a simple one, and goes on in the state that says what those are. */
    private List<SymbolicState> withValues(
            List<Term> terms,
            SymbolicState state,
            Command command,
            BiFunction<List<Term>, SymbolicState, List<SymbolicState>> next) {
        List<Term> values = new ArrayList<>();
        List<Formula> facts = new ArrayList<>();
        for (Term term : terms) {
            Term now = evaluated(term, state, command);
            Value constant = Operations.evaluate(now, Map.of(), theory.budget);
            values.add(Pure.isSimple(now) ? now : constant == null ? theory.symbol("v") : constant.literal());
            facts.addAll(
                    Pure.isSimple(now) || constant != null
                            ? List.of()
                            : List.of(Formulas.equal(values.get(values.size() - 1), now)));
        }
        return next.apply(values, state.with(state.heap().assuming(facts)));
    }

    /** The cell at the first of the terms. The function also gets the terms as they have become. */
    private List<SymbolicState> withCell(
            List<Term> terms, SymbolicState start, Command command, BiFunction<PointsTo, Split, SymbolicState> next) {
        return withValues(terms, start, command, (values, state) -> {
            List<Term> fields = IntStream.range(0, theory.fields.count())
                    .mapToObj(i -> theory.symbol("v"))
                    .toList();
            Case cell = new Case(
                    fields.stream().map(field -> ((Variable) field).name()).toList(),
                    SymbolicHeap.of(new PointsTo(values.get(0), fields, true)));
            List<Split> splits = assertions.split(state, cell, values);
            if (splits == null) {
                throw new Doubt("there may be no cell for " + quoted(command));
            }
            return splits.stream()
                    .map(split -> next.apply((PointsTo) split.taken().get(0), split))
                    .toList();
        });
    }

    private static SymbolicState beside(Formula atom, SymbolicState state) {
        return state.with(SymbolicHeap.of(atom).star(state.heap()));
    }

    @Override
    public List<SymbolicState> visitSkip(Skip skip, SymbolicState state) {
        return List.of(state);
    }

    @Override
    public List<SymbolicState> visitAssign(Assign assign, SymbolicState start) {
        return withValues(
                List.of(assign.value()),
                start,
                assign,
                (values, state) -> List.of(state.with(assign.variable(), values.get(0))));
    }

    @Override
    public List<SymbolicState> visitLookup(Lookup lookup, SymbolicState state) {
        return withCell(
                List.of(lookup.address()),
                state,
                lookup,
                (cell, split) -> beside(cell, split.frame())
                        .with(lookup.variable(), cell.fields().get(lookup.field())));
    }

    @Override
    public List<SymbolicState> visitMutate(Mutate mutate, SymbolicState state) {
        return withCell(mutate.terms(), state, mutate, (cell, split) -> {
            List<Term> fields = new ArrayList<>(cell.fields());
            fields.set(mutate.field(), split.terms().get(1));
            return beside(new PointsTo(cell.address(), fields, true), split.frame());
        });
    }

    @Override
    public List<SymbolicState> visitCons(Cons cons, SymbolicState start) {
        Term location = theory.symbol(cons.variable());
        return withValues(
                cons.values(),
                start,
                cons,
                (values, state) -> List.of(
                        beside(new PointsTo(location, values, true), state).with(cons.variable(), location)));
    }

    @Override
    public List<SymbolicState> visitDispose(Dispose dispose, SymbolicState state) {
        return withCell(dispose.terms(), state, dispose, (cell, split) -> assertions.remembering(split));
    }

    @Override
    public List<SymbolicState> visitSequence(Sequence sequence, SymbolicState state) {
        return run(sequence, List.of(state));
    }

    @Override
    public List<SymbolicState> visitIf(If branch, SymbolicState state) {
        List<SymbolicState> ends = new ArrayList<>();
        for (boolean value : new boolean[] {true, false}) {
            ends.addAll(enter(value ? branch.then() : branch.otherwise(), tested(state, branch, value)));
        }
        return ends;
    }

    List<SymbolicState> enter(Command block, List<SymbolicState> states) {
        annotations.before(block, states);
        return run(block, states);
    }

    @Override
    public List<SymbolicState> visitWhile(While loop, SymbolicState state) {
        Loops loops = new Loops(this, loop);
        Formula invariant = loop.invariant();
        return invariant == null
                ? loops.inferring(
                        state,
                        new Folding(this, shapes, detail),
                        Triple.mentionedBeyond(loop, program, post, calculus, theory.budget))
                : loops.checking(state, invariant);
    }

    @Override
    public List<SymbolicState> visitProgram(Program named, SymbolicState state) {
        return run(named.body(), List.of(state));
    }

    @Override
    public List<SymbolicState> visitAssert(Assert assertion, SymbolicState state) {
        for (SymbolicState whole : loopFrames.isEmpty()
                ? List.of(state)
                : assertions.assume(state, Formulas.star(List.copyOf(loopFrames)))) {
            assertions.require(whole, assertion.formula(), "the assertion " + quoted(assertion) + " may not hold");
        }
        return List.of(state);
    }

    /** The frame rule: what the precondition does not take stays as it is, beside the postcondition. */
    @Override
    public List<SymbolicState> visitInvoke(Invoke call, SymbolicState start) {
        Proc proc = call.proc();
        return withValues(call.arguments(), start, call, (arguments, state) -> {
            Map<String, Term> values = Formulas.bindings(proc.parameters(), arguments);
            List<String> chosen = new ArrayList<>();
            for (String name :
                    new FreeVariables(theory.budget).of(calculus.raw(proc.text().requires()))) {
                values.computeIfAbsent(name, logical -> {
                    chosen.add(theory.names.numberedLike(logical));
                    return new Variable(chosen.get(chosen.size() - 1));
                });
            }
            List<Case> cases = assertions.lower(proc.text().requires(), values);
            Case requires = new Case(chosen, SymbolicHeap.EMPTY).star(theory.lowering.asOne(cases));
            List<Split> splits = assertions.split(state, requires, List.copyOf(values.values()));
            if (splits == null) {
                throw new Doubt("the precondition of " + quoted(call) + " may not hold");
            }
            return splits.stream()
                    .flatMap(split -> returned(
                            call,
                            Formulas.bindings(List.copyOf(values.keySet()), split.terms()),
                            assertions.remembering(split))
                            .stream())
                    .toList();
        });
    }

    private List<SymbolicState> returned(Invoke call, Map<String, Term> values, SymbolicState frame) {
        Term result = theory.symbol("r");
        if (call.proc().result() != null) {
            values.put(call.proc().result(), result);
        }
        SymbolicState after = call.variable() == null ? frame : frame.with(call.variable(), result);
        return assertions.possible(assertions.lower(call.proc().text().ensures(), values).stream()
                .map(each -> after.with(after.heap().star(each.heap()))));
    }
}
