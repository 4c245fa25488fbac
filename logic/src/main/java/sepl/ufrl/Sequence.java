package sepl.ufrl;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/**
 * The derivation of a sequence of statements (Figs. 23 and 24), built forwards. Each statement gets its axiom, FRM
 * carries over what is separate from its writes, and SEQ1 joins it to the statements before it.
 */
final class Sequence {
    final Reasoner reasoner;
    final AxiomRules rules;
    final SequenceEffects effects;
    final List<Derivation> steps = new ArrayList<>();

    /** The variables that hold objects, and those that keep regions of an earlier state. What is new is apart from both. */
    final Set<Var> objects = new LinkedHashSet<>();

    final List<Term> entryRegions = new ArrayList<>();

    /** What holds after the statements so far. */
    List<Term> facts;

    private final Meaning meaning;
    private final ReadEffects reads;

    Sequence(Reasoner reasoner, AxiomRules rules, Term start, SequenceEffects effects) {
        this.reasoner = reasoner;
        this.rules = rules;
        this.effects = effects;
        this.meaning = reasoner.meaning;
        this.reads = new ReadEffects(meaning);
        this.facts = new ArrayList<>(Terms.operands(Op.AND, start));
    }

    /** For a branch or for the body of a loop. */
    Sequence inner(Term start) {
        Sequence inner = new Sequence(reasoner, rules, start, effects.inner(start));
        inner.objects.addAll(objects);
        inner.entryRegions.addAll(entryRegions);
        return inner;
    }

    Term known() {
        return Terms.and(facts);
    }

    /** @param goal what should hold at the end, which tells what is worth keeping where branches meet */
    void run(List<Statement> statements, Term goal) {
        for (Statement statement : statements) {
            if (statement instanceof Declare declare) {
                declare(declare.variable(), statements, goal);
            }
        }
        List<Statement> straight = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement instanceof If choice) {
                straight(straight, goal);
                new Compounds(this).conditional(choice, goal);
            } else if (statement instanceof While loop) {
                straight(straight, goal);
                new Compounds(this).loop(loop);
            } else {
                straight.add(statement);
            }
        }
        straight(straight, goal);
    }

    /** Derives the statements, and empties the list. */
    private void straight(List<Statement> statements, Term goal) {
        for (Axiom axiom : rules.of(statements)) {
            if (!Effects.locations(axiom.effects(), Effect.Kind.MODIFIES).is(Op.EMPTY)) {
                anticipate(goal);
            }
            if (!reasoner.isStuck()) {
                step(axiom);
            }
        }
        statements.clear();
    }

    /** A write loses the predicate that holds its location. What the goal wants of the rest of it is drawn out first. */
    private void anticipate(Term goal) {
        List<Term> wanted = Terms.operands(Op.AND, goal).stream()
                .filter(claim -> !facts.contains(claim) && Terms.any(claim, part -> part instanceof Call))
                .toList();
        facts.addAll(reasoner.following(known(), wanted));
    }

    /** VAR. That a variable starts with its default value is left unsaid if it is assigned before it is used. */
    void declare(Var variable, List<Statement> scope, Term goal) {
        if (usesDefault(variable, scope, goal)) {
            facts.add(Terms.equal(variable, Terms.initial(variable.type())));
        }
    }

    static boolean usesDefault(Var variable, List<Statement> scope, Term goal) {
        for (Statement statement : scope) {
            List<Term> terms = new ArrayList<>();
            Statement.each(List.of(statement), each -> terms.addAll(each.terms()));
            if (terms.stream().anyMatch(term -> Terms.mentions(term, variable))) {
                return true;
            }
            if (statement instanceof Assign assign && assign.variable().equals(variable)) {
                return false;
            }
        }
        return Terms.mentions(goal, variable);
    }

    /**
     * Introduces snapshots. One of a term that mentions a bound variable, the result or the later heap would be none.
     *
     * @param valued the variables that have a value here although no fact speaks of them
     */
    void keep(Map<Var, Term> snapshots, Predicate<Var> valued) {
        snapshots.forEach((variable, value) -> {
            Set<Var> unknown = Terms.free(value);
            unknown.removeAll(Terms.free(known()));
            unknown.removeIf(valued);
            if (!unknown.isEmpty() || Terms.any(value, part -> part instanceof Old)) {
                reasoner.lack("a snapshot of ", Printer.of(value));
            } else {
                reasoner.require(known(), Definedness.of(meaning.core(value)));
                facts.add(Terms.equal(variable, value));
            }
        });
    }

    private void step(Axiom axiom) {
        keep(axiom.snapshots(), variable -> variable.role() != Var.Role.LOGICAL);
        Term before = Terms.and(facts);
        List<Derivation> premises = new ArrayList<>(List.of(new Derivation(
                Triples.of(axiom.preWithSnapshots(), axiom.statement(), Terms.and(axiom.post()), axiom.effects()),
                axiom.rule(),
                List.of())));
        reasoner.require(before, axiom.pre());
        List<Derivation> joining = effects.join(axiom.effects(), before);
        axiom.effects().stream()
                .filter(effect -> effect.kind() == Effect.Kind.MODIFIES)
                .forEach(this::outlive);
        // The precondition of the axiom may be strengthened to all that is known, so that helps to show separation.
        Term widened = Terms.and(before, Terms.and(facts));
        Function<Term, Term> apart = fact -> Effects.whole(Effects.separator(reads.efs(fact), axiom.effects()));
        boolean allApart = reasoner.follows(widened, apart.apply(widened));
        List<Term> kept = facts.stream()
                .filter(fact -> allApart || reasoner.follows(widened, apart.apply(fact)))
                .filter(fact -> axiom.effects().isEmpty() || isFramed(fact, widened))
                .toList();
        Term framed = Terms.and(kept);
        if (!framed.is(Op.TRUE) && !axiom.effects().isEmpty()) {
            Term condition = apart.apply(framed);
            premises.add(Derivation.because(
                    Prose.of("the frame is ", Printer.inWords(framed)),
                    List.of(
                            Derivation.leaf("it is framed by ", Printer.of(reads.efs(framed))),
                            condition.is(Op.TRUE)
                                    ? Derivation.leaf("that has nothing in common with the writes")
                                    : Derivation.leaf(
                                            "that is separate from the writes, since ", Printer.inWords(condition)))));
        }
        facts = new ArrayList<>(Terms.operands(Op.AND, Terms.and(Terms.and(axiom.post()), framed)));
        for (Effect effect : axiom.effects()) {
            if (effect.kind() == Effect.Kind.FRESH) {
                gain(effect.subject(), framed, axiom);
            }
        }
        axiom.effects().stream()
                .filter(effect ->
                        effect.subject() instanceof Var && effect.subject().type() instanceof ClassType)
                .forEach(effect -> objects.add((Var) effect.subject()));
        steps.add(new Derivation(
                Prose.of(axiom.statement(), " gives {", Printer.inWords(Terms.and(facts)), "}"),
                framed.is(Op.TRUE) ? "CONSEQ" : "CONSEQ, FRM",
                premises));
        steps.addAll(joining);
    }

    /** Whether its read effect frames a fact. That of a predicate does where the predicate holds. */
    private boolean isFramed(Term fact, Term given) {
        List<Term> doubtful = fact instanceof Call call && call.routine().kind() == Routine.Kind.PREDICATE
                ? call.parts()
                : List.of(fact);
        return doubtful.stream().noneMatch(ReadEffects::restsOnAClause)
                || reasoner.verifier.proves(new Frames(reads.efs(fact), fact, given), reasoner.span);
    }

    /** Restates the facts without what is about to be written: by a term known to equal it, or by a snapshot. Gives the equations of its snapshots. */
    List<Term> outlive(Effect write) {
        List<Term> snapshots = new ArrayList<>();
        List<Term> targets = new ArrayList<>(
                write.isVariable() && write.subject() instanceof Var ? List.of(write.subject()) : List.of());
        for (Term region : Terms.operands(Op.UNION, write.locations())) {
            if (region instanceof Cells cells) {
                cells.fields().forEach(field -> targets.add(new Read(cells.object(), field)));
            }
        }
        for (Term target : targets) {
            List<Term> about =
                    facts.stream().filter(fact -> Terms.mentions(fact, target)).toList();
            if (target instanceof Read read && about.equals(List.of(Terms.equal(target, Terms.NULL)))) {
                facts.set(facts.indexOf(about.get(0)), Terms.nonNull(read.object()));
            }
            if (Stream.concat(facts.stream(), effects.fresh.stream()).anyMatch(fact -> Terms.mentions(fact, target))) {
                Optional<Term> equal = facts.stream()
                        .filter(fact -> fact.is(Op.EQUAL) && fact.parts().contains(target))
                        .map(fact -> fact.part(1 - fact.parts().indexOf(target)))
                        .filter(other ->
                                !Terms.readsHeap(other) && !Terms.mentions(other, target) && !other.is(Op.NULL))
                        .findFirst();
                if (equal.isPresent()
                        || target instanceof Var
                        || reasoner.follows(Terms.and(facts), Terms.nonNull(target.part(0)))) {
                    Term value = equal.orElseGet(() -> reasoner.name(
                            target instanceof Read read ? read.field().name() : target.toString(), target.type()));
                    if (equal.isEmpty()) {
                        snapshots.add(Terms.equal(value, target));
                    }
                    facts.replaceAll(fact -> replace(fact, target, value));
                    effects.fresh.replaceAll(region -> replace(region, target, value));
                    facts.removeIf(Sequence::saysNothing);
                    facts.addAll(target instanceof Read read ? List.of(Terms.nonNull(read.object())) : List.of());
                }
            }
        }
        return snapshots;
    }

    private static boolean saysNothing(Term fact) {
        if (fact instanceof Quantified any
                && any.binder() == Binder.EXISTS
                && any.body().is(Op.EQUAL)) {
            return any.body().part(1).equals(any.variable())
                    && any.body().part(0).parts().isEmpty();
        }
        return fact.is(Op.EQUAL)
                && fact.part(0).equals(fact.part(1))
                && fact.part(0).parts().isEmpty();
    }

    private static Term replace(Term term, Term part, Term by) {
        return term.equals(part) ? by : Terms.map(term, inner -> replace(inner, part, by));
    }

    /** FrToPost: a fresh region is disjoint from every region that was there and still has its value. */
    private void gain(Term region, Term framed, Axiom axiom) {
        List<Term> earlier = new ArrayList<>(effects.fresh);
        objects.stream()
                .filter(object -> !axiom.effects().contains(Effect.variable(Effect.Kind.MODIFIES, object)))
                .forEach(object -> earlier.add(Terms.cells(object)));
        Terms.free(framed).stream()
                .filter(variable -> variable.type() == Type.Basic.REGION)
                .forEach(earlier::add);
        axiom.snapshots().keySet().stream()
                .filter(variable -> variable.type() == Type.Basic.REGION)
                .forEach(earlier::add);
        earlier.addAll(entryRegions);
        Term own = region;
        if (Terms.readsHeap(region)) {
            own = reasoner.name("r", Type.Basic.REGION);
            facts.add(Terms.equal(own, region));
        }
        Set<Field> fields = meaning.summaries().covers(meaning.core(region));
        earlier.removeIf(
                other -> Collections.disjoint(fields, meaning.summaries().covers(meaning.core(other))));
        facts.add(Terms.disjoint(own, Terms.union(earlier)));
        effects.fresh.add(own);
    }
}
