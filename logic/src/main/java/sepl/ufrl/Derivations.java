package sepl.ufrl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Prose;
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
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Triple;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Verifier;

/**
 * A derivation of a method, a triple or the client in the paper's rules (Figs. 23 and 24). It sets up the first
 * assertion for a {@link Sequence}, and ends with CONSEQ and SubEff. The prover checks every side condition.
 */
final class Derivations {
    private final Meaning meaning;
    private final Verifier verifier;
    private final @Nullable Routine routine;
    private final @Nullable Triple triple;
    private final List<Statement> body;

    /** Of the client, if there is no routine. */
    Derivations(Meaning meaning, Verifier verifier, @Nullable Routine routine) {
        this(meaning, verifier, routine, null);
    }

    Derivations(Meaning meaning, Verifier verifier, Triple triple) {
        this(meaning, verifier, triple.routine(), triple);
    }

    private Derivations(Meaning meaning, Verifier verifier, @Nullable Routine routine, @Nullable Triple triple) {
        this.meaning = meaning;
        this.verifier = verifier;
        this.routine = routine;
        this.triple = triple;
        this.body = Reasoner.body(meaning, routine);
    }

    List<Block> blocks() {
        if (Reasoner.isTooLong(body)) {
            return List.of();
        }
        Reasoner reasoner = new Reasoner(meaning, verifier, routine);
        Derivation derivation = routine == null ? client(reasoner) : method(routine, reasoner, false);
        Prose gap = reasoner.gap();
        if (gap != null && routine != null && !isStable(effects(routine))) {
            Reasoner again = new Reasoner(meaning, verifier, routine);
            derivation = method(routine, again, true);
            gap = again.gap() == null ? null : gap;
        }
        meaning.budget().check();
        if (verifier.isLate()) {
            return List.of();
        }
        if (gap != null) {
            return List.of(Block.say(
                    "The obligations prove it. No derivation in the paper's rules was found, for want of ", gap));
        }
        return derivation.premises().isEmpty() ? List.of() : List.of(new Block.Outline(List.of(derivation)));
    }

    private Derivation client(Reasoner reasoner) {
        AxiomRules rules = rules(reasoner);
        List<Term> all = List.of(Terms.ALLOC);
        Sequence sequence =
                new Sequence(reasoner, rules, Terms.TRUE, new SequenceEffects(reasoner, Terms.TRUE, all, all, true));
        sequence.keep(rules.entry(), variable -> false);
        rules.entry().keySet().stream()
                .filter(variable -> variable.type() == Type.Basic.REGION)
                .forEach(sequence.entryRegions::add);
        Term pre = sequence.known();
        sequence.run(body, Terms.TRUE);
        List<Effect> effects = List.of(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        return new Derivation(Triples.of(pre, Prose.of("the client"), Terms.TRUE, effects), "SEQ1", sequence.steps);
    }

    /** With a snapshot for each {@code old} in the body. */
    private AxiomRules rules(Reasoner reasoner) {
        AxiomRules rules = new AxiomRules(reasoner);
        Statement.each(body, statement -> statement.terms().forEach(term -> rules.present(translate(term))));
        return rules;
    }

    /** @param bySnapshots whether to name the regions of the contract in the first state. A name is immune from every write */
    private Derivation method(Routine method, Reasoner reasoner, boolean bySnapshots) {
        AxiomRules rules = rules(reasoner);
        Term post = rules.present(postcondition(method));
        Specification specification = meaning.specification(method);
        Term writable = translate(specification.writes());
        Term readable = effects(method);
        if (bySnapshots) {
            writable = named(writable, rules);
            readable = Terms.union(writable, named(readable, rules));
        }
        Term origin = allocatesInside() ? rules.present(new Old(Old.ENTRY, Terms.ALLOC)) : null;
        Term requires = precondition(method);
        Sequence first = new Sequence(
                reasoner, rules, requires, new SequenceEffects(reasoner, requires, List.of(), List.of(), false));
        first.keep(rules.entry(), method.parameters()::contains);
        Term pre = first.known();

        SequenceEffects effects = new SequenceEffects(
                reasoner, pre, Terms.operands(Op.UNION, readable), Terms.operands(Op.UNION, writable), false);
        effects.origin = origin;
        Sequence sequence = new Sequence(reasoner, rules, pre, effects);
        method.parameters().stream()
                .filter(parameter -> parameter.type() instanceof ClassType)
                .forEach(sequence.objects::add);
        rules.entry().keySet().stream()
                .filter(variable -> variable.type() == Type.Basic.REGION)
                .forEach(sequence.entryRegions::add);
        if (method.result() != null) {
            sequence.declare(method.result(), body, post);
        }
        sequence.run(body, post);

        reasoner.require(sequence.known(), post);
        sequence.steps.add(
                new Derivation(Prose.of("the last assertion implies ", Printer.inWords(post)), "CONSEQ", List.of()));
        List<Effect> declared = declared(method);
        sequence.steps.add(subeffect(effects.all(), declared, pre, reasoner));
        Prose statements = Prose.of(triple == null ? "the body" : triple.statements());
        return new Derivation(Triples.of(pre, statements, post, declared), "SEQ1", sequence.steps);
    }

    private Term named(Term region, AxiomRules rules) {
        return isStable(region) || Terms.operands(Op.UNION, region).contains(Terms.ALLOC)
                ? region
                : rules.present(new Old(Old.ENTRY, region));
    }

    /** Whether no statement can change the value of the term. */
    private boolean isStable(Term term) {
        return !Terms.readsHeap(term) && Collections.disjoint(Terms.free(term), Statement.assigned(body));
    }

    /** Whether a branch or a loop makes objects. After it, they are known only by being disjoint from the first {@code alloc}. */
    private boolean allocatesInside() {
        return body.stream()
                .anyMatch(statement ->
                        !meaning.summaries().allocates(statement.inner()).isEmpty());
    }

    /** All that the contract lets it read or write. */
    private Term effects(Routine method) {
        Specification specification = meaning.specification(method);
        return Terms.union(translate(specification.writes()), reads(specification));
    }

    private Term reads(Specification specification) {
        return specification.reads() == null ? Terms.ALLOC : translate(specification.reads());
    }

    private Term translate(Term term) {
        return meaning.footprints().translate(term);
    }

    private List<Effect> declared(Routine method) {
        Specification specification = meaning.specification(method);
        List<Effect> declared = new ArrayList<>(List.of(Effect.region(Effect.Kind.READS, reads(specification))));
        if (triple != null && triple.writes() != null) {
            triple.writes().stream().filter(Effect::isVariable).forEach(declared::add);
        } else if (triple != null) {
            triple.modified().forEach(variable -> declared.add(Effect.variable(Effect.Kind.MODIFIES, variable)));
        }
        declared.add(Effect.region(Effect.Kind.MODIFIES, translate(specification.writes())));
        declared.removeIf(effect -> effect.subject().is(Op.EMPTY));
        if ((triple == null || triple.writes() == null)
                && !meaning.summaries().allocates(method).isEmpty()) {
            declared.add(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        }
        return declared;
    }

    private Derivation subeffect(List<Effect> effects, List<Effect> declared, Term pre, Reasoner reasoner) {
        Term writable = Effects.locations(declared, Effect.Kind.MODIFIES);
        Term readable = Terms.union(writable, Effects.locations(declared, Effect.Kind.READS));
        reasoner.require(
                pre,
                Terms.and(
                        Terms.subset(Effects.locations(effects, Effect.Kind.MODIFIES), writable),
                        Terms.subset(Effects.locations(effects, Effect.Kind.READS), readable)));
        if (triple == null) {
            Prose claim = Prose.of(
                    "without the variables, which are local, ",
                    Printer.of(effects),
                    " is within the contract's effects");
            return new Derivation(claim, "SEQ2, SubEff", List.of());
        }
        for (Effect effect : effects) {
            boolean outlives = effect.subject().is(Op.ALLOC)
                    || triple.routine().parameters().contains(effect.subject());
            if (effect.isVariable()
                    && effect.kind() == Effect.Kind.MODIFIES
                    && outlives
                    && !reasoner.follows(pre, Effects.whole(Effects.covered(List.of(effect), declared)))) {
                reasoner.lack(Printer.of(List.of(effect)));
            }
        }
        Prose claim = Prose.of(
                "but for local variables and reads of variables, ", Printer.of(effects), " is within its effects");
        return new Derivation(claim, "SEQ2, SubEff", List.of());
    }

    private Term precondition(Routine method) {
        List<Term> facts = new ArrayList<>(List.of(
                method.hasReceiver(), translate(method.contract().requires().whole())));
        if (method.kind() == Routine.Kind.CONSTRUCTOR) {
            for (Field field : requireNonNull(method.owner()).fields()) {
                facts.add(Terms.equal(new Read(method.parameters().get(0), field), Terms.initial(field.type())));
            }
        }
        return Terms.and(facts);
    }

    /** With the fresh effects in it (PostToFr). */
    private Term postcondition(Routine method) {
        Specification specification = meaning.specification(method);
        List<Term> post =
                new ArrayList<>(List.of(translate(method.contract().ensures().whole())));
        Term held = translate(specification.held());
        for (Clause clause : specification.fresh()) {
            Term gained = translate(clause.term());
            if (!isStable(gained) || !Terms.operands(Op.UNION, held).containsAll(Terms.operands(Op.UNION, gained))) {
                post.add(Terms.fresh(Terms.minus(gained, isStable(held) ? held : new Old(Old.ENTRY, held)), Old.ENTRY));
            }
        }
        Map<Var, Term> after = new HashMap<>(specification.after());
        after.replaceAll((variable, value) -> Definedness.plain(value));
        return Terms.substitute(Terms.and(post), after);
    }
}
