package sepl.regions.verify;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Excerpts;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Value;
import sepl.regions.types.Signature;
import sepl.regions.types.Typing;
import sepl.regions.verify.Term.Unknown;
import sepl.smt.Expr;
import sepl.smt.Solver;
import sepl.smt.Solver.Result;
import sepl.text.Spelling;

/** Decides the verification conditions of each function with Z3, and shows them. */
public final class Verification {
    private static final int MOST_SHOWN = 30;
    private static final int MOST_FAILURES = 5;
    private static final int MOST_VALUES = 8;
    private static final int STARTS_TRIED = 12;
    private static final int SOLVER_STEPS = 3_000_000;
    private static final int FIRST_STEPS = 100_000;

    private final Typing typing;
    private final Solver solver;
    private final List<Block> shown = new ArrayList<>();
    private int goals;
    private int listed;
    private int failures;
    private @Nullable Finding invalid;
    private @Nullable Finding unknown;
    private boolean hasRun;
    private @Nullable Finding faultOfProgram;

    public Verification(Typing typing, Solver solver) {
        this.typing = typing;
        this.solver = solver;
    }

    public Finding finding() {
        Set<String> assumed = new LinkedHashSet<>();
        for (Routine routine : typing.program.routines().values()) {
            if (routine.kind() == Program.Kind.DEFINED) {
                new Proof(routine).decide();
            } else if (routine.kind() == Program.Kind.DECLARED) {
                assumed.add(routine.name().quoted());
            }
        }
        Finding verdict = verdict();
        if (!assumed.isEmpty()) {
            List<String> names =
                    new ArrayList<>(assumed.stream().limit(MOST_VALUES).toList());
            if (assumed.size() > names.size()) {
                names.add(Spelling.count(assumed.size() - names.size(), "other"));
            }
            verdict = verdict.then(
                    Block.say("Assumed without proof: what `val` says of ", Spelling.list(names, "and"), "."));
        }
        verdict = verdict.then(narrowed());
        if (goals == 0) {
            return verdict.then(
                    Block.say("There is nothing to prove: no `assert`, contract, invariant, division or index."));
        }
        return verdict.then(shown).then(Rest.counted(goals - listed, "condition"));
    }

    /** A function is verified only for the aliases of its signature, which its text may not show. */
    private List<Block> narrowed() {
        List<Block> notes = new ArrayList<>();
        for (Routine routine : typing.program.routines().values()) {
            Signature signature = typing.signature(routine);
            if (signature.infersRepeats() && notes.size() < MOST_VALUES) {
                notes.add(Block.say(
                        routine.name().quoted(),
                        " is taken with the aliases that its calls have: ",
                        typing.printer.signature(signature)));
            }
        }
        return notes;
    }

    private @Nullable Finding faultOfProgram() {
        if (!hasRun) {
            hasRun = true;
            faultOfProgram = Replay.ofProgram(typing);
        }
        return faultOfProgram;
    }

    private Finding verdict() {
        Finding wrong = invalid == null && failures > 0 ? faultOfProgram() : invalid;
        if (wrong != null) {
            return wrong;
        }
        return unknown == null ? Finding.of(Verdict.VALID) : unknown;
    }

    /** The conditions of one function. */
    private final class Proof {
        private final Routine routine;
        private final Conditions conditions;
        private final ConditionPrinter printer;
        private final List<Clause.Known> hypotheses = new ArrayList<>();

        Proof(Routine routine) {
            this.routine = routine;
            this.conditions = new Conditions(typing, routine);
            this.printer = new ConditionPrinter(conditions.state.unknowns);
        }

        void decide() {
            solver.scoped(() -> {
                for (Unknown variable : conditions.state.unknowns) {
                    solver.declare(variable.smt(), variable.smtSort());
                }
                return decide(conditions.state.clauses());
            });
        }

        private boolean decide(List<Clause> clauses) {
            for (Clause clause : clauses) {
                typing.budget.poll();
                if (clause instanceof Clause.Known known) {
                    suppose(known);
                } else if (clause instanceof Clause.Case inner) {
                    int outer = hypotheses.size();
                    solver.scoped(() -> {
                        if (!inner.guard().equals(Term.Literal.TRUE)) {
                            suppose(new Clause.Assumption(inner.guard()));
                        }
                        return decide(inner.clauses());
                    });
                    hypotheses.subList(outer, hypotheses.size()).clear();
                } else if (clause instanceof Clause.Goal goal) {
                    goals++;
                    // A goal that is proved is a lemma for the next.
                    if (failures < MOST_FAILURES && solver.scoped(() -> proves(goal))) {
                        solver.assume(goal.formula().smt());
                    }
                }
            }
            return true;
        }

        private void suppose(Clause.Known known) {
            hypotheses.add(known);
            solver.assume(known.formula().smt());
        }

        /** Z3 seldom finds a model of quantifiers, and is slow to give up. So a run may end a long search early. */
        private Result check() {
            if (conditions.hasQuantifiers) {
                Result quick = solver.checkWithin(FIRST_STEPS, false);
                if (quick != Result.UNKNOWN || invalid != null || faultOfProgram() != null) {
                    return quick;
                }
            }
            return solver.checkWithin(SOLVER_STEPS, false);
        }

        private boolean proves(Clause.Goal goal) {
            solver.assume(Term.not(goal.formula()).smt());
            Result result = check();
            if (result == Result.UNSAT) {
                if (listed < MOST_SHOWN) {
                    show(goal, "proved");
                }
                return true;
            }
            failures++;
            Map<Term, Value> values = result == Result.SAT ? counterexample(goal) : Map.of();
            show(goal, result == Result.SAT ? "does not follow" + told(values) : "not decided");
            if (unknown == null) {
                unknown = unproved(goal, result);
            }
            if (invalid == null && !typing.program.isMain(routine)) {
                invalid = result == Result.SAT ? runFromModels() : null;
                invalid = invalid == null ? Replay.fromGuesses(typing, routine, conditions, values.values()) : invalid;
            }
            return false;
        }

        private void show(Clause.Goal goal, String outcome) {
            listed++;
            String owner = typing.program.isMain(routine)
                    ? ""
                    : " in " + routine.name().quoted();
            shown.add(Block.say(
                    goals, ". ", goal.purpose(), ", at ", Excerpts.place(goal.place()), owner, ": ", outcome));
            shown.add(new Block.Display(printer.condition(hypotheses, goal.formula())));
        }

        private Map<Term, Value> counterexample(Clause.Goal goal) {
            Set<Term> variables = new LinkedHashSet<>();
            goal.formula().addReadings(variables);
            return model(variables.stream().limit(MOST_VALUES).toList());
        }

        private String told(Map<Term, Value> model) {
            List<String> values = new ArrayList<>();
            model.forEach(
                    (variable, value) -> values.add("`" + printer.text(variable) + " = " + value.notation() + "`"));
            return values.isEmpty() ? "" : "; take " + Spelling.list(values, "and");
        }

        private Map<Term, Value> model(List<? extends Term> variables) {
            List<Expr> values = solver.values(variables.stream().map(Term::smt).toList());
            Map<Term, Value> model = new LinkedHashMap<>();
            for (int i = 0; i < values.size(); i++) {
                Expr value = values.get(i);
                if (value.isTruth()) {
                    model.put(variables.get(i), new Value.Bool(value.is("true")));
                } else if (value.isNumber()) {
                    model.put(variables.get(i), new Value.Int(value.integer()));
                }
            }
            return model;
        }

        private Result checkForModel() {
            return solver.checkWithin(conditions.hasQuantifiers ? FIRST_STEPS : SOLVER_STEPS, false);
        }

        /** A model may pass through a state that no run reaches, so several starts are tried. */
        private @Nullable Finding runFromModels() {
            List<Unknown> inputs = conditions.inputs();
            List<Expr> limits =
                    Replay.shortArrays(conditions).stream().map(Term::smt).toList();
            if (!limits.isEmpty()) {
                solver.assume(Expr.and(limits));
                if (checkForModel() != Result.SAT) {
                    return null;
                }
            }
            for (int tried = 0; tried < STARTS_TRIED; tried++) {
                Map<Term, Value> start = model(inputs);
                start.putAll(model(Replay.elements(conditions, start)));
                Finding wrong = Replay.ofFunction(typing, routine, conditions, start);
                if (wrong != null) {
                    return wrong;
                }
                List<Expr> differences = new ArrayList<>();
                start.forEach(
                        (input, value) -> differences.add(Term.apply(Operator.UNEQUAL, input, new Term.Literal(value))
                                .smt()));
                solver.assume(Expr.or(differences));
                if (checkForModel() != Result.SAT) {
                    break;
                }
            }
            return null;
        }

        private Finding unproved(Clause.Goal goal, Result result) {
            String what = "condition " + goals;
            if (result == Result.UNKNOWN) {
                return Finding.unknown("Z3 could not decide " + what, hardship() + "assert a simpler step first");
            }
            return Finding.unknown(what + " does not follow, but no run was found that goes wrong", mend(goal));
        }

        /** What the function has that is hard for Z3. */
        private String hardship() {
            List<String> hard = new ArrayList<>();
            if (conditions.hasQuantifiers) {
                hard.add("quantifiers");
            }
            if (conditions.isNonlinear) {
                hard.add("products and quotients of variables");
            }
            return hard.isEmpty() ? "" : String.join(", and ", hard) + " are hard for it; ";
        }

        private String mend(Clause.Goal goal) {
            List<String> suspects = conditions.suspects(goal);
            if (!suspects.isEmpty()) {
                return "give or strengthen "
                        + Spelling.list(suspects.subList(Math.max(0, suspects.size() - 3), suspects.size()), "or");
            }
            if (typing.program.isMain(routine)) {
                return "check that the condition says what you mean";
            }
            return "give or strengthen the `requires` of " + routine.name().quoted();
        }
    }
}
