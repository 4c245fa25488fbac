package sepl.ufrl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** The rules IF and WHILE (Fig. 23), as the next step of a sequence. All that is known goes into their premises. */
final class Compounds {
    private final Sequence outer;
    private final Reasoner reasoner;
    private final Meaning meaning;

    Compounds(Sequence outer) {
        this.outer = outer;
        this.reasoner = outer.reasoner;
        this.meaning = reasoner.meaning;
    }

    /** IF. */
    void conditional(If choice, Term goal) {
        Term guard = choice.guard();
        if (guard.is(Op.TRUE)) {
            outer.run(choice.then(), goal);
            return;
        }
        Set<Var> assigned = Statement.assigned(choice.inner());
        outer.effects.fresh.replaceAll(
                region -> Collections.disjoint(Terms.free(region), assigned) ? region : named(region));
        Term before = outer.known();
        Set<Effect> effects = new LinkedHashSet<>(test(guard, before));
        List<Sequence> branches = new ArrayList<>();
        List<Derivation> premises = new ArrayList<>();
        for (Term side : List.of(guard, reasoner.negated(guard))) {
            Sequence branch = outer.inner(Terms.and(before, side));
            branch.run(branches.isEmpty() ? choice.then() : choice.otherwise(), goal);
            for (Effect effect : visible(branch.effects.all(), choice)) {
                boolean plain = effect.isVariable()
                        || reasoner.follows(
                                before, Terms.subset(effect.subject(), outer.effects.allowed(effect.kind())));
                effects.add(
                        plain
                                ? effect
                                : Effect.region(effect.kind(), Terms.choose(side, effect.subject(), Terms.EMPTY)));
            }
            premises.add(new Derivation(
                    Prose.of("where ", Printer.inWords(side), ", it comes to {", Printer.inWords(branch.known()), "}"),
                    branch.steps.isEmpty() ? "SKIP" : "SEQ1",
                    branch.steps));
            branches.add(branch);
        }
        outer.facts = merged(branches.get(0), branches.get(1), goal);
        conclude(
                before,
                Prose.of("if (", Printer.inWords(guard), ") … else …"),
                "IF, CONSEQ, SubEff",
                effects,
                premises);
    }

    private Term named(Term region) {
        Var name = reasoner.name("r", Type.Basic.REGION);
        outer.facts.add(Terms.equal(name, region));
        return name;
    }

    /** What holds after both branches, and the disjunction of the rest. */
    private List<Term> merged(Sequence then, Sequence otherwise, Term goal) {
        Set<Term> common = new LinkedHashSet<>(reasoner.following(otherwise.known(), then.facts));
        common.addAll(reasoner.following(then.known(), without(otherwise.facts, common)));
        List<Term> wanted = new ArrayList<>(without(Terms.operands(Op.AND, goal), common));
        wanted.removeIf(claim -> claim.is(Op.EQUAL) && claim.part(0).equals(claim.part(1)));
        common.addAll(reasoner.following(otherwise.known(), reasoner.following(then.known(), wanted)));
        Term first = Terms.and(without(then.facts, common));
        Term second = Terms.and(without(otherwise.facts, common));
        if (!first.is(Op.TRUE)
                && !second.is(Op.TRUE)
                && !reasoner.negated(first).equals(second)) {
            common.add(Terms.test(Op.OR, first, second));
        }
        return new ArrayList<>(common);
    }

    private static List<Term> without(List<Term> facts, Set<Term> others) {
        return facts.stream().filter(fact -> !others.contains(fact)).toList();
    }

    /** Requires that a guard can be evaluated, and gives its read effect. */
    private List<Effect> test(Term guard, Term known) {
        for (Accesses.Access access : Accesses.of(guard)) {
            reasoner.require(known, Terms.implies(access.guard(), access.needs(meaning)));
        }
        return new ReadEffects(meaning).efs(guard);
    }

    /** The effects, without those on the variables that live only inside the statement (SEQ2). */
    private static List<Effect> visible(List<Effect> effects, Statement statement) {
        Set<Term> declared = new HashSet<>();
        Statement.each(statement.inner(), inner -> {
            if (inner instanceof Declare declare) {
                declared.add(declare.variable());
            }
        });
        return effects.stream()
                .filter(effect -> !effect.isVariable()
                        || !(declared.contains(effect.subject())
                                || (effect.subject() instanceof Var variable && variable.role() == Var.Role.LOGICAL)))
                .toList();
    }

    private void conclude(
            Term before, Prose written, String rule, Collection<Effect> effects, List<Derivation> premises) {
        // A name that was given to a value on the way means nothing in the first state.
        Set<Var> later = new LinkedHashSet<>(Terms.free(outer.known()));
        later.removeAll(Terms.free(before));
        later.removeIf(variable -> variable.role() != Var.Role.LOGICAL);
        effects.forEach(effect -> later.removeAll(Terms.free(effect.subject())));
        Term after = Triples.closed(List.copyOf(later), outer.known());
        outer.steps.add(new Derivation(Triples.of(before, written, after, effects), rule, premises));
        outer.steps.addAll(outer.effects.join(effects, before));
        for (Effect effect : effects) {
            if (effect.subject() instanceof Var variable && variable.type() instanceof ClassType) {
                outer.objects.add(variable);
            }
        }
    }

    /** One round of a loop from its invariant, and what holds at its test. */
    private record Round(Term invariant, Term tested, Sequence body) {}

    /** WHILE. The invariant is the one that is written, and as much of what is known as the body keeps. */
    void loop(While loop) {
        Term written = outer.rules.present(
                meaning.footprints().translate(loop.invariant().whole()));
        Map<Var, Term> values = meaning.bindings(loop.invariant());
        values.replaceAll((variable, value) -> outer.rules.present(value));
        Term claim = Terms.substitute(written, values);
        Set<Var> assigned = Statement.assigned(loop.inner());
        Set<Effect> writes = new LinkedHashSet<>();
        assigned.forEach(variable -> writes.add(Effect.variable(Effect.Kind.MODIFIES, variable)));
        loop.invariant().bound().forEach(variable -> writes.add(Effect.variable(Effect.Kind.MODIFIES, variable)));
        Term origin = null;
        if (!meaning.summaries().allocates(loop.inner()).isEmpty()) {
            origin = origin();
            writes.add(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        }
        Term before = outer.known();
        if (!reasoner.follows(before, claim)) {
            reasoner.lack(Printer.inWords(written), ", before the loop");
        }
        List<Term> holding = guesses(before, assigned, origin);
        List<Term> snapshots = new ArrayList<>();
        assigned.forEach(variable -> snapshots.addAll(outer.outlive(Effect.variable(Effect.Kind.MODIFIES, variable))));
        Round round = fixpoint(loop, written, candidates(holding, origin), writes, origin);
        snapshots.removeIf(snapshot -> !Terms.mentions(round.invariant, snapshot.part(0)));
        Sequence body = round.body;
        if (!reasoner.follows(body.known(), claim)) {
            reasoner.lack(Printer.inWords(written), ", after a round");
        }
        for (Effect effect : unstable(round, writes)) {
            reasoner.lack("the immunity of ", Printer.of(List.of(effect)), " from the loop's own writes");
        }
        List<Derivation> steps = new ArrayList<>(body.steps);
        steps.add(new Derivation(Prose.of("the last assertion implies the invariant"), "CONSEQ", List.of()));
        List<Effect> effects = visible(body.effects.all(), loop);
        List<Derivation> premises = List.of(
                new Derivation(
                        Prose.of("what holds before it implies the invariant, ", Printer.inWords(round.invariant)),
                        "CONSEQ",
                        List.of()),
                new Derivation(
                        Prose.of("where ", Printer.inWords(loop.guard()), ", the body keeps the invariant"),
                        "SEQ1",
                        steps),
                Derivation.leaf("the effects of the body are immune from its writes"));
        outer.facts = new ArrayList<>(Terms.operands(Op.AND, Terms.and(round.tested, reasoner.negated(loop.guard()))));
        conclude(
                Terms.and(before, Terms.and(snapshots)),
                Prose.of("while (", Printer.inWords(loop.guard()), ") …"),
                "WHILE",
                effects,
                premises);
    }

    /** The variable {@code r} of the rule, which keeps the value of {@code alloc}. */
    private Term origin() {
        for (Term fact : outer.facts) {
            if (fact.is(Op.EQUAL) && fact.part(1).is(Op.ALLOC) && outer.entryRegions.contains(fact.part(0))) {
                return fact.part(0);
            }
        }
        return named(Terms.ALLOC);
    }

    /** What holds before the loop though no fact says it: that an object is not null, or that a variable holds new objects. */
    private List<Term> guesses(Term before, Set<Var> assigned, @Nullable Term origin) {
        Set<Term> guesses = new LinkedHashSet<>();
        Terms.each(before, part -> {
            if (part instanceof Read read
                    && read.object() instanceof Var object
                    && !assigned.contains(object)
                    && Terms.free(before).contains(object)) {
                guesses.add(Terms.nonNull(object));
            }
        });
        if (origin != null) {
            outer.entryRegions.stream()
                    .filter(region -> !region.equals(origin))
                    .forEach(region -> guesses.add(Terms.subset(region, origin)));
            for (Var variable : Terms.free(before)) {
                if (assigned.contains(variable)) {
                    guesses.add(Terms.disjoint(
                            variable.type() == Type.Basic.REGION ? variable : Terms.cells(variable), origin));
                }
            }
        }
        guesses.remove(Terms.TRUE);
        return reasoner.following(before, guesses);
    }

    /** What the loop may keep: the facts, once they are restated without its variables, and the guesses that hold. */
    private List<Term> candidates(List<Term> holding, @Nullable Term origin) {
        Set<Term> candidates = new LinkedHashSet<>(outer.facts);
        candidates.removeIf(
                fact -> origin != null && fact.is(Op.EQUAL) && fact.part(1).is(Op.ALLOC));
        candidates.addAll(holding);
        return List.copyOf(candidates);
    }

    /** Drops the candidates that a round does not keep, until it keeps all (Flanagan and Leino 2001). */
    private Round fixpoint(While loop, Term written, List<Term> candidates, Set<Effect> writes, @Nullable Term origin) {
        Set<String> names = Set.copyOf(reasoner.names);
        List<Term> carried = candidates;
        Set<Effect> around = new LinkedHashSet<>(writes);
        while (true) {
            Round round = round(loop, Terms.and(written, Terms.and(carried)), around, origin);
            List<Term> kept = reasoner.following(round.body.known(), carried);
            // An effect that a later write disturbs gets one more try, in which it knows of that write.
            boolean retry = around.equals(writes)
                    && !unstable(round, writes).isEmpty()
                    && around.addAll(round.body.effects.writes());
            if (reasoner.isStuck() || (kept.equals(carried) && !retry)) {
                return round;
            }
            carried = kept;
            reasoner.names.retainAll(names);
        }
    }

    private Round round(While loop, Term invariant, Set<Effect> around, @Nullable Term origin) {
        Sequence body = outer.inner(invariant);
        body.effects.around.addAll(around);
        body.effects.origin = origin;
        if (origin != null && !body.entryRegions.contains(origin)) {
            body.entryRegions.add(origin);
        }
        body.run(loop.prelude(), invariant);
        Term tested = body.known();
        body.steps.addAll(body.effects.join(test(loop.guard(), tested), tested));
        body.facts.addAll(Terms.operands(Op.AND, loop.guard()));
        body.run(loop.body(), invariant);
        return new Round(invariant, tested, body);
    }

    /** The effects of a round that may cover other locations in the next. */
    private static List<Effect> unstable(Round round, Set<Effect> variables) {
        SequenceEffects effects = round.body.effects;
        Set<Effect> writes = new LinkedHashSet<>(variables);
        writes.addAll(effects.writes());
        return effects.all().stream()
                .filter(effect -> !effects.isImmune(effect, List.copyOf(writes)))
                .toList();
    }
}
