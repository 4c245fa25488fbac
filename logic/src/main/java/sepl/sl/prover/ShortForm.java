package sepl.sl.prover;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.Evaluator;
import sepl.sl.heap.Lists;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.Outcome;
import sepl.sl.refute.SmallStates;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.passes.FreeVariables;

/**
 * Looks for a short formula over the user's predicates that means the same as the wlp of a loop. Runs from small states
 * rule out most guesses, and the prover gets the shortest that are left.
 */
public final class ShortForm {
    private static final int MOST_VARIABLES = 4;
    private static final int MOST_ATOMS = 80;
    private static final int MOST_GUESSES = 2;
    private static final int SAMPLES = 200;
    private static final int LONGEST_RUN = 300;

    /** A formula that is proved to imply the wlp, and whether the converse is proved too. */
    public record Found(Formula formula, boolean equivalent) {}

    private final Judgements judgements;
    private final Evaluator evaluator;
    private final Transform written;
    private final Formula readable;
    private final List<String> names;
    private final List<Term> variables;
    private final List<Model> members = new ArrayList<>();
    private final List<Model> others = new ArrayList<>();

    /** The readable formula is the wlp over predicates for its loops, which the prover can unfold. */
    public ShortForm(Judgements judgements, Transform wlp, Formula readable) {
        this.judgements = judgements;
        this.evaluator = new Evaluator(judgements.fields, judgements.solver, judgements.budget);
        this.written = wlp;
        this.readable = readable;
        this.names = List.copyOf(new FreeVariables(judgements.budget).of(readable));
        this.variables = Formulas.variables(names);
    }

    /** Null if the first guesses are not proved. */
    public @Nullable Found find() {
        if (variables.size() > MOST_VARIABLES) {
            return null;
        }
        SmallStates states = new SmallStates(names, judgements.fields.count());
        for (int i = 0; i < SAMPLES; i++) {
            classify(states.next());
        }
        if (members.isEmpty()) {
            return null;
        }
        for (Formula guess : guesses()) {
            if (judgements.soonProves(guess, written)) {
                return new Found(guess, judgements.soonProves(readable, guess));
            }
        }
        return null;
    }

    /** One run need not speak for all, but a wrong label only costs a guess. */
    private void classify(Model start) {
        Outcome outcome = new Interpreter(judgements.fields, judgements.budget, Interpreter.Observer.NONE)
                .runAtMost(written.command(), start, LONGEST_RUN);
        if (outcome != null) {
            boolean holds = outcome instanceof Outcome.Endless
                    || (outcome instanceof Outcome.Finished
                            && evaluator
                                    .evaluateWritten(outcome.state(), written.body())
                                    .is(true));
            (holds ? members : others).add(start);
        }
    }

    /** The first that agree with every sample. One has a fact only if none does without. */
    private List<Formula> guesses() {
        List<Formula> heaps = heaps();
        heaps.removeIf(heap -> !holdsOfEveryMember(heap));
        List<Formula> facts = facts();
        facts.removeIf(fact -> !holdsOfEveryMember(fact));
        List<Formula> guesses = new ArrayList<>();
        for (Formula fact : Lists.join(List.of(Formulas.TRUE), facts)) {
            for (Formula heap : heaps) {
                Formula guess = both(fact, heap);
                if (guesses.size() < MOST_GUESSES
                        && others.stream()
                                .allMatch(state ->
                                        evaluator.evaluate(state, guess).is(false))) {
                    guesses.add(guess);
                }
            }
        }
        return guesses;
    }

    private static Formula both(Formula fact, Formula heap) {
        if (Formulas.isTrue(fact) || Formulas.isTrue(heap)) {
            return Formulas.isTrue(fact) ? heap : fact;
        }
        return Formulas.and(fact, heap);
    }

    private boolean holdsOfEveryMember(Formula formula) {
        return members.stream()
                .allMatch(state -> evaluator.evaluate(state, formula).is(true));
    }

    /** No, one or two predicates, with or without other cells. Shorter ones come first. */
    private List<Formula> heaps() {
        List<Formula> atoms = atoms();
        atoms.removeIf(atom -> !holdsOfEveryMember(Formulas.star(atom, Formulas.TRUE)));
        List<Formula> heaps = new ArrayList<>(List.of(Formulas.TRUE, Formulas.EMP));
        heaps.addAll(atoms);
        atoms.forEach(atom -> heaps.add(Formulas.star(atom, Formulas.TRUE)));
        for (int i = 0; i < atoms.size(); i++) {
            for (Formula second : atoms.subList(i + 1, atoms.size())) {
                heaps.add(Formulas.star(atoms.get(i), second));
                heaps.add(Formulas.star(atoms.get(i), second, Formulas.TRUE));
            }
        }
        return heaps;
    }

    /** The predicates that the user wrote in the formula come first. Each starts at a variable. */
    private List<Formula> atoms() {
        List<Predicate> known = judgements.shapes.get();
        Set<Predicate> predicates = new LinkedHashSet<>();
        Formulas.forEachNode(written, judgements.budget, node -> {
            if (node instanceof Call call && known.contains(call.predicate())) {
                predicates.add(call.predicate());
            }
        });
        predicates.addAll(known);
        List<Formula> atoms = new ArrayList<>();
        for (Predicate predicate : predicates) {
            addCalls(predicate, List.of(), atoms);
        }
        return atoms;
    }

    private void addCalls(Predicate predicate, List<Term> arguments, List<Formula> atoms) {
        if (atoms.size() >= MOST_ATOMS) {
            return;
        }
        if (arguments.size() == predicate.parameters().size()) {
            atoms.add(new Call(predicate, arguments));
            return;
        }
        for (Term next : Lists.plus(variables, Nil.NIL)) {
            if (!arguments.contains(next) && !(arguments.isEmpty() && next instanceof Nil)) {
                addCalls(predicate, Lists.plus(arguments, next), atoms);
            }
        }
    }

    private List<Formula> facts() {
        List<Formula> facts = new ArrayList<>();
        for (Term variable : variables) {
            facts.add(new HasKind(Kind.INT, variable));
            for (Term other : Lists.join(List.of(Nil.NIL, Term.of(0)), variables)) {
                for (Operator operator : List.of(
                        Operator.EQUAL, Operator.UNEQUAL, Operator.AT_LEAST, Operator.GREATER, Operator.AT_MOST)) {
                    if (!other.equals(variable) && !(operator.isOrder() && other instanceof Nil)) {
                        facts.add(new Comparison(operator, variable, other));
                    }
                }
            }
        }
        return facts;
    }
}
