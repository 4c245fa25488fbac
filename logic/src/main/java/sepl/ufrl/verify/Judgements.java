package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import sepl.text.Span;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Havoc;
import sepl.ufrl.verify.Command.Mark;

/** The obligations of the judgements that a question can ask about. */
final class Judgements {
    private Judgements() {}

    static List<Command> entailment(Term premise, List<Clause> claims, Meaning meaning) {
        Plan plan = new Plan(meaning);
        List<Term> all = new ArrayList<>(List.of(premise));
        claims.forEach(claim -> all.add(claim.term()));
        plan.add(new Arbitrary(variables(all)));
        plan.assume(premise);
        claims.forEach(
                claim -> plan.check(Obligation.Kind.QUESTION, claim.span(), claim.term(), Printer.of(claim.term())));
        return plan.commands();
    }

    /** The larger effect promises no more freshness. Guards are tested before the statement, and regions after it. */
    static List<Command> freshness(Relate query, Span span, Meaning meaning) {
        Plan plan = given(query, meaning);
        Term known = freshRegion(query.left(), plan, meaning);
        Term promised = freshRegion(query.right(), plan, meaning);
        List<Effect> writes = new ArrayList<>(query.left());
        if (!known.is(Op.EMPTY)) {
            writes.add(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        }
        change(writes, plan, meaning);
        plan.assume(Terms.fresh(known, Old.ENTRY));
        plan.check(Obligation.Kind.QUESTION, span, Terms.fresh(promised, Old.ENTRY), "no freshness is gained");
        return plan.commands();
    }

    /** The union of the fresh effects whose guards hold now. */
    private static Term freshRegion(List<Effect> effects, Plan plan, Meaning meaning) {
        return Terms.union(effects.stream()
                .filter(effect -> effect.kind() == Effect.Kind.FRESH)
                .map(effect -> Terms.choose(
                        plan.save("counts", Type.Basic.BOOL, meaning.core(effect.guard())),
                        effect.subject(),
                        Terms.EMPTY))
                .toList());
    }

    /** Starts in any state where the premise holds. */
    private static Plan given(Relate query, Meaning meaning) {
        List<Term> all = new ArrayList<>(List.of(query.given()));
        Stream.concat(query.left().stream(), query.right().stream())
                .forEach(effect -> all.addAll(List.of(effect.subject(), effect.guard())));
        Plan plan = new Plan(meaning);
        plan.add(new Arbitrary(variables(all)));
        plan.assume(query.given());
        plan.add(new Mark(Old.ENTRY));
        return plan;
    }

    /** What immunity is for (Lemma 12): each effect covers the same after any change that the writes allow. */
    static List<Command> immunity(Relate query, Span span, Meaning meaning) {
        Plan plan = given(query, meaning);
        List<Term> claims = new ArrayList<>();
        for (Effect effect : query.left()) {
            Term covered = effect.isVariable() ? meaning.core(effect.guard()) : locations(effect, meaning);
            claims.add(Terms.equal(covered, plan.save("was", covered.type(), covered)));
        }
        change(query.right(), plan, meaning);
        plan.checkCore(Obligation.Kind.QUESTION, span, Terms.and(claims), "it covers the same locations");
        return plan.commands();
    }

    private static Term locations(Effect effect, Meaning meaning) {
        return Definedness.orElse(meaning.core(effect.locations()), Terms.EMPTY);
    }

    /** Goes to any state that the writes can lead to. */
    private static void change(List<Effect> effects, Plan plan, Meaning meaning) {
        List<Effect> writes = effects.stream()
                .filter(effect -> effect.kind() == Effect.Kind.MODIFIES)
                .toList();
        List<Term> subjects = writes.stream()
                .filter(Effect::isVariable)
                .map(Effect::subject)
                .distinct()
                .toList();
        List<Term> kept = new ArrayList<>();
        for (Term subject : subjects) {
            Term spared = Terms.and(writes.stream()
                    .filter(effect -> effect.isVariable() && effect.subject().equals(subject))
                    .map(effect -> Terms.not(meaning.core(effect.guard())))
                    .toList());
            kept.add(Terms.implies(plan.save("spared", Type.Basic.BOOL, spared), keeps(subject, plan, meaning)));
        }
        plan.add(new Havoc(
                variables(subjects),
                Terms.union(writes.stream()
                        .map(effect -> locations(effect, meaning))
                        .toList()),
                new LinkedHashSet<>(
                        subjects.contains(Terms.ALLOC) ? meaning.program().classes() : List.of()),
                "after a change that the writes allow"));
        plan.add(new Assume(Terms.and(kept)));
    }

    /** That a variable has its value on entry. The variable {@code alloc} stands for the objects without fields too. */
    static Term keeps(Term variable, Plan plan, Meaning meaning) {
        List<Term> claims =
                new ArrayList<>(List.of(Terms.equal(variable, plan.save("was", variable.type(), variable))));
        for (ClassType type : meaning.program().classes()) {
            if (variable.is(Op.ALLOC) && type.fields().isEmpty()) {
                Var object = new Var("o", type, Var.Role.LOGICAL);
                Term exists = Terms.test(Op.ALLOCATED, object);
                claims.add(new Quantified(Binder.FORALL, object, new Old(Old.ENTRY, exists)));
                claims.add(new Old(Old.ENTRY, new Quantified(Binder.FORALL, object, new Old(Old.NOW, exists))));
            }
        }
        return Terms.and(claims);
    }

    /** Frame validity (Def. 5): the claim survives any change to what is not read. */
    static List<Command> frames(Frames query, Span span, Meaning meaning) {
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
            agreement.add(Terms.implies(counts, keeps(effect.subject(), plan, meaning)));
        }
        agreement.addAll(Plan.unchanged(meaning.program().fields(), cell -> Terms.subset(cell, region), Old.ENTRY));
        plan.add(new Arbitrary(variables));
        plan.add(new Assume(Terms.and(agreement)));
        plan.check(Obligation.Kind.QUESTION, span, query.claim(), Printer.of(query.claim()));
        return plan.commands();
    }

    /** The premise of FieldMask (Fig. 24): what the postcondition allows leaves the write effect as it was. */
    static List<Command> restoration(Routine method, Meaning meaning) {
        Specification specification = meaning.specification(method);
        Plan plan = new Plan(meaning);
        plan.add(new Arbitrary(method.parameters()));
        plan.bind(specification.before());
        plan.assume(Terms.and(method.hasReceiver(), method.contract().requires().whole()));
        plan.add(new Mark(Old.ENTRY));
        Term writes = plan.saveRegion(specification.writes(), method.span());
        plan.add(new Havoc(Stream.ofNullable(method.result()).toList(), writes, Set.of(), "after the call"));
        plan.bind(specification.after());
        plan.assume(method.contract().ensures().whole());
        Set<Field> fields = meaning.summaries().covers(meaning.core(specification.writes()));
        plan.check(
                Obligation.Kind.WRITE,
                method.span(),
                Terms.and(Plan.unchanged(fields, cell -> Terms.subset(cell, writes), Old.ENTRY)),
                "it restores its write effect");
        return plan.commands();
    }

    private static List<Var> variables(List<Term> terms) {
        return terms.stream()
                .flatMap(term -> Terms.free(term).stream())
                .distinct()
                .toList();
    }
}
