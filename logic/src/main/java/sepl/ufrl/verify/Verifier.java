package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sepl.smt.Solver;
import sepl.text.Span;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Mark;

/** Verifies a program one routine at a time. A call is known by its contract alone (section 14.3). */
public final class Verifier {
    private final Meaning meaning;
    private final Knowledge knowledge = new Knowledge();
    private final Prover prover;

    /** The effort multiplies the steps that the solver may take for an obligation. */
    public Verifier(Meaning meaning, Solver solver, int effort) {
        this.meaning = meaning;
        this.prover = new Prover(meaning, solver, knowledge, effort);
    }

    /** Definitions come first, since what is proved of them serves the rest. It stops if time runs out. */
    public List<Outcome> program() {

        meaning.program().routines().forEach(routine -> Termination.measure(routine, meaning));
        List<Supplier<Outcome>> units = new ArrayList<>();
        meaning.definitions()
                .forEach(routine -> units.add(() -> definition(routine).of(routine)));
        meaning.program().routines().stream()
                .filter(routine -> !routine.kind().isDefinition())
                .forEach(routine -> units.add(
                        () -> prover.settle(title(routine), Bodies.of(routine, meaning, knowledge::hasReadEffect))
                                .of(routine)));
        if (!meaning.program().client().isEmpty()) {
            units.add(() -> prover.settle("the client", Bodies.client(meaning, knowledge::hasReadEffect)));
        }
        List<Outcome> outcomes = new ArrayList<>();
        for (int i = 0; i < units.size() && !prover.isLate(); i++) {
            outcomes.add(units.get(i).get());
        }
        return outcomes;
    }

    public static String title(Routine routine) {
        return routine.kind().word() + " `" + routine.title() + "`";
    }

    /** Whether time ran out, so that some routines may have no outcome. */
    public boolean isLate() {
        return prover.isLate();
    }

    /** Whether it has a frame lemma. */
    public boolean isFramed(Routine routine) {
        return knowledge.isFramed(routine);
    }

    /** Without a {@code reads} clause nothing is promised, but the frame lemma is still tried for. */
    private Outcome definition(Routine routine) {
        Outcome outcome = new Outcome(title(routine), routine, List.of(), null);
        if (routine.kind() == Routine.Kind.FUNCTION) {
            outcome = prover.settle(title(routine), Definitions.soundness(routine, meaning));
            if (!outcome.isProved()) {
                return outcome;
            }
            knowledge.addSound(routine);
        }
        boolean framed = false;
        if (routine.contract().reads() != null) {
            outcome = outcome.and(
                    prover.settle(title(routine), Definitions.framing(routine, meaning, knowledge::hasReadEffect)));
            framed = outcome.isProved();
        } else if (meaning.family(routine) != null) {
            framed = prover.proves(Definitions.framing(routine, meaning, knowledge::hasReadEffect));
        }
        if (framed) {
            knowledge.addFramed(routine);
        }
        return outcome;
    }

    /** Whether the claims hold in every state where the premise does. */
    public Outcome entails(Term premise, List<Clause> claims) {
        return prover.settle("the question", entailment(premise, claims));
    }

    /** The same, with no search for a countermodel. */
    public boolean proves(Term premise, Clause claim) {
        return prover.proves(entailment(premise, List.of(claim)));
    }

    private List<Command> entailment(Term premise, List<Clause> claims) {
        Plan plan = new Plan(meaning);
        List<Term> all = new ArrayList<>(List.of(premise));
        claims.forEach(claim -> all.add(claim.term()));
        plan.add(new Arbitrary(variables(all)));
        plan.assume(premise);
        claims.forEach(
                claim -> plan.check(Obligation.Kind.QUESTION, claim.span(), claim.term(), Printer.of(claim.term())));
        return plan.commands();
    }

    private static List<Var> variables(List<Term> terms) {
        return terms.stream()
                .flatMap(term -> Terms.free(term).stream())
                .distinct()
                .toList();
    }

    /** The larger effect promises no more freshness. Guards are tested before the statement, and regions after it. */
    public Outcome freshness(Relate query, Span span) {
        List<Effect> both =
                Stream.concat(query.left().stream(), query.right().stream()).toList();
        List<Var> variables =
                variables(Stream.concat(Stream.of(query.given()), both.stream().map(Effect::locations))
                        .toList());
        Plan plan = new Plan(meaning);
        plan.add(new Arbitrary(
                variables(Stream.concat(variables.stream(), both.stream().map(Effect::guard))
                        .toList())));
        plan.assume(query.given());
        List<Effect> tested = both.stream()
                .map(effect -> new Effect(
                        effect.kind(),
                        effect.subject(),
                        effect.isVariable(),
                        plan.save("counts", Type.Basic.BOOL, meaning.core(effect.guard()))))
                .toList();
        plan.add(new Arbitrary(variables));
        Term known = Effects.locations(tested.subList(0, query.left().size()), Effect.Kind.FRESH);
        Term promised = Effects.locations(tested.subList(query.left().size(), tested.size()), Effect.Kind.FRESH);
        plan.check(Obligation.Kind.QUESTION, span, Terms.subset(promised, known), "no freshness is gained");
        return prover.settle("the question", plan.commands());
    }

    /** Frame validity (Def. 5): the claim survives any change to what is not read. */
    public Outcome frames(Frames query, Span span) {
        List<Term> all = new ArrayList<>(List.of(query.claim(), query.given()));
        query.reads().forEach(effect -> all.addAll(List.of(effect.subject(), effect.guard())));
        List<Var> variables = variables(all);
        Plan plan = new Plan(meaning);
        plan.add(new Arbitrary(variables));
        plan.assume(Terms.and(query.given(), query.claim()));
        plan.add(new Mark(Old.ENTRY));
        Term region = plan.saveRegion(Effects.locations(query.reads(), Effect.Kind.READS), span);
        List<Term> agreement = new ArrayList<>(List.of(Terms.subset(region, Terms.ALLOC)));
        for (Effect effect : query.reads().stream().filter(Effect::isVariable).toList()) {
            Term counts = plan.save("counts", Type.Basic.BOOL, meaning.core(effect.guard()));
            agreement.add(Terms.implies(
                    counts,
                    Terms.equal(
                            effect.subject(), plan.save("was", effect.subject().type(), effect.subject()))));
        }
        for (Field field : meaning.program().fields()) {
            Var object = new Var("o", field.owner(), Var.Role.LOGICAL);
            Term read = new Read(object, field);
            agreement.add(new Quantified(
                    Binder.FORALL,
                    object,
                    Terms.implies(
                            Terms.subset(Terms.cell(object, field), region),
                            Terms.equal(read, new Old(Old.ENTRY, read)))));
        }
        plan.add(new Arbitrary(variables));
        plan.add(new Assume(Terms.and(agreement)));
        plan.check(Obligation.Kind.QUESTION, span, query.claim(), Printer.of(query.claim()));
        return prover.settle("the question", plan.commands());
    }
}
