package sepl.ufrl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Query.Relation;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.Invoke;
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
import sepl.ufrl.verify.Verifier;

/**
 * A derivation of straight-line code in the paper's rules (Figs. 23 and 24), built forwards. Each statement gets its
 * axiom, FRM carries over what is separate from its writes, and SEQ1 joins it to the statements before it. The prover
 * checks every side condition.
 */
final class Derivations {
    private static final int LONGEST = 40;

    private final Meaning meaning;
    private final Verifier verifier;
    private final ReadEffects reads;
    private final @Nullable Routine routine;
    private final Span span;
    private final Set<String> names = new HashSet<>();
    private final Set<Var> objects = new LinkedHashSet<>();
    private final Set<Effect> effects = new LinkedHashSet<>();
    private final List<Term> fresh = new ArrayList<>();
    private final List<Derivation> steps = new ArrayList<>();
    private final List<Term> entryRegions = new ArrayList<>();
    private List<Term> facts = new ArrayList<>();
    private Term start = Terms.TRUE;
    private List<Term> frame = List.of();
    private @Nullable Prose gap;

    /** Of the client, if there is no routine. */
    Derivations(Meaning meaning, Verifier verifier, @Nullable Routine routine) {
        this.meaning = meaning;
        this.verifier = verifier;
        this.reads = new ReadEffects(meaning);
        this.routine = routine;
        this.span = routine == null ? meaning.program().span() : routine.span();
    }

    List<Block> blocks() {
        List<Statement> body = routine == null ? meaning.program().client() : routine.body();
        if (body.size() > LONGEST
                || body.stream()
                        .anyMatch(statement -> statement instanceof If
                                || statement instanceof While
                                || (statement instanceof Assert claim
                                        && looksBack(claim.claim().whole()))
                                || (statement instanceof Invoke call
                                        && call.arguments().stream().anyMatch(Derivations::looksBack)))) {
            return List.of();
        }
        Derivation derivation = derive(body);
        meaning.budget().check();
        if (gap != null) {
            return List.of(Block.say(
                    "The obligations prove it. No derivation in the paper's rules was found, for want of ", gap));
        }
        return steps.isEmpty() ? List.of() : List.of(new Block.Outline(List.of(derivation)));
    }

    private static boolean looksBack(Term term) {
        return Terms.any(term, part -> part instanceof Old);
    }

    private Var name(String stem, Type type) {
        int number = 0;
        while (!names.add(stem + number)) {
            number++;
        }
        return new Var(stem + number, type, Var.Role.LOGICAL);
    }

    private Derivation derive(List<Statement> body) {
        List<Var> locals =
                new ArrayList<>(routine == null || routine.result() == null ? List.of() : List.of(routine.result()));
        body.forEach(statement ->
                locals.addAll(statement instanceof Declare declare ? List.of(declare.variable()) : List.of()));
        Stream.concat(locals.stream(), routine == null ? Stream.empty() : routine.parameters().stream())
                .forEach(variable -> names.add(variable.name()));
        AxiomRules rules = new AxiomRules(meaning, this::name, verifier::restores);
        Map<Var, Term> snapshots = new LinkedHashMap<>();
        List<Effect> declared = new ArrayList<>();
        Term post = routine == null ? Terms.TRUE : rules.withoutOld(contract(routine, declared), snapshots);
        keep(snapshots);
        Term pre = Terms.and(facts);
        List<Axiom> axioms = rules.of(body);
        for (Var local : locals) {
            Optional<Axiom> first = axioms.stream()
                    .filter(axiom ->
                            axiom.effects().stream().anyMatch(effect -> Terms.mentions(effect.subject(), local))
                                    || Terms.mentions(Terms.and(axiom.pre(), Terms.and(axiom.post())), local)
                                    || axiom.snapshots().containsValue(local))
                    .findFirst();
            if (first.isEmpty()
                    ? Terms.mentions(post, local)
                    : !first.get().effects().contains(Effect.variable(Effect.Kind.MODIFIES, local))
                            || first.get().snapshots().containsValue(local)) {
                facts.add(Terms.equal(local, Terms.initial(local.type())));
            }
        }
        snapshots.keySet().stream()
                .filter(variable -> variable.type() == Type.Basic.REGION)
                .forEach(entryRegions::add);
        start = Terms.and(facts);
        for (int i = 0; i < axioms.size() && gap == null && !verifier.isLate(); i++) {
            step(axioms.get(i));
        }
        if (routine != null) {
            steps.add(new Derivation(
                    Prose.of("the last assertion implies ", Printer.inWords(require(Terms.and(facts), post))),
                    "CONSEQ",
                    List.of()));
            Term allowed = Terms.union(frame);
            Term writes = Terms.subset(
                    Effects.locations(List.copyOf(effects), Effect.Kind.MODIFIES),
                    Effects.locations(declared, Effect.Kind.MODIFIES));
            require(
                    start,
                    Terms.and(
                            writes, Terms.subset(Effects.locations(List.copyOf(effects), Effect.Kind.READS), allowed)));
            steps.add(new Derivation(
                    Prose.of(
                            "without the variables, which are local, ",
                            Printer.of(sorted(effects)),
                            " is within the contract's effects"),
                    "SEQ2, SubEff",
                    List.of()));
        } else {
            declared.add(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        }
        return new Derivation(
                triple(pre, Prose.of(routine == null ? "the client" : "the body"), post, declared), "SEQ1", steps);
    }

    /** Starts from the precondition, and gives the postcondition with the fresh effects in it (PostToFr). */
    private Term contract(Routine method, List<Effect> declared) {
        Specification specification = meaning.specification(method);
        UnaryOperator<Term> translate = meaning.footprints()::translate;
        method.parameters().stream()
                .filter(parameter -> parameter.type() instanceof ClassType)
                .forEach(objects::add);
        facts.addAll(Terms.operands(
                Op.AND,
                Terms.and(
                        method.hasReceiver(),
                        translate.apply(method.contract().requires().whole()))));
        if (method.kind() == Routine.Kind.CONSTRUCTOR) {
            requireNonNull(method.owner())
                    .fields()
                    .forEach(field -> facts.add(
                            Terms.equal(new Read(method.parameters().get(0), field), Terms.initial(field.type()))));
        }
        Term readable = specification.reads() == null ? Terms.ALLOC : translate.apply(specification.reads());
        Term writable = translate.apply(specification.writes());
        frame = Terms.operands(Op.UNION, Terms.union(writable, readable));
        declared.addAll(
                List.of(Effect.region(Effect.Kind.READS, readable), Effect.region(Effect.Kind.MODIFIES, writable)));
        declared.removeIf(effect -> effect.subject().is(Op.EMPTY));
        if (!meaning.summaries().allocates(method).isEmpty()) {
            declared.add(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        }
        List<Term> post = new ArrayList<>(
                List.of(translate.apply(method.contract().ensures().whole())));
        Term held = translate.apply(specification.held());
        for (Clause clause : specification.fresh()) {
            Term gained = translate.apply(clause.term());
            if (Terms.readsHeap(gained)
                    || !Terms.operands(Op.UNION, held).containsAll(Terms.operands(Op.UNION, gained))) {
                post.add(Terms.fresh(
                        Terms.minus(gained, Terms.readsHeap(held) ? new Old(Old.ENTRY, held) : held), Old.ENTRY));
            }
        }
        Map<Var, Term> after = new HashMap<>(specification.after());
        after.replaceAll((variable, value) -> Definedness.plain(value));
        return Terms.substitute(Terms.and(post), after);
    }

    /** Introduces snapshots. One of a term that mentions a bound variable, the result or the later heap would be none. */
    private void keep(Map<Var, Term> snapshots) {
        snapshots.forEach((variable, value) -> {
            Set<Var> known = Terms.free(Terms.and(facts));
            if (looksBack(value)
                    || Terms.free(value).stream()
                            .anyMatch(other -> other.role() != Var.Role.PARAMETER
                                    && !known.contains(other)
                                    && !objects.contains(other))) {
                gap = Prose.of("a snapshot of ", Printer.of(value));
            }
            require(Terms.and(facts), Definedness.of(meaning.core(value)));
            facts.add(Terms.equal(variable, value));
        });
    }

    private boolean follows(Term premise, Term claim) {
        return gap == null
                && (claim.is(Op.TRUE)
                        || (!claim.is(Op.FALSE)
                                && (Terms.operands(Op.AND, premise).containsAll(Terms.operands(Op.AND, claim))
                                        || verifier.proves(premise, new Clause(claim, span)))));
    }

    private Term require(Term premise, Term claim) {
        if (gap == null && !follows(premise, claim)) {
            gap = Printer.inWords(claim);
        }
        return claim;
    }

    private void step(Axiom axiom) {
        keep(axiom.snapshots());
        Term before = Terms.and(facts);
        List<Derivation> premises = new ArrayList<>(List.of(new Derivation(
                triple(axiom.pre(), axiom.statement(), Terms.and(axiom.post()), axiom.effects()),
                axiom.rule(),
                List.of())));
        require(before, axiom.pre());
        List<Derivation> joining = join(axiom, before);
        axiom.effects().stream()
                .filter(effect -> effect.kind() == Effect.Kind.MODIFIES)
                .forEach(this::outlive);
        Term widened = Terms.and(facts);
        Function<Term, Term> apart = fact -> Effects.whole(Effects.separator(reads.efs(fact), axiom.effects()));
        boolean allApart = follows(widened, apart.apply(widened));
        List<Term> kept = facts.stream()
                .filter(fact -> allApart || follows(widened, apart.apply(fact)))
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
                || verifier.proves(new Frames(reads.efs(fact), fact, given), span);
    }

    /** Restates the facts without what is about to be written: by a term known to equal it, or by a snapshot. */
    private void outlive(Effect write) {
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
            if (Stream.concat(facts.stream(), fresh.stream()).anyMatch(fact -> Terms.mentions(fact, target))) {
                Optional<Term> equal = facts.stream()
                        .filter(fact -> fact.is(Op.EQUAL) && fact.parts().contains(target))
                        .map(fact -> fact.part(1 - fact.parts().indexOf(target)))
                        .filter(other ->
                                !Terms.readsHeap(other) && !Terms.mentions(other, target) && !other.is(Op.NULL))
                        .findFirst();
                if (equal.isPresent()
                        || target instanceof Var
                        || follows(Terms.and(facts), Terms.nonNull(target.part(0)))) {
                    Term value = equal.orElseGet(() ->
                            name(target instanceof Read read ? read.field().name() : target.toString(), target.type()));
                    facts.replaceAll(fact -> replace(fact, target, value));
                    fresh.replaceAll(region -> replace(region, target, value));
                    facts.removeIf(Derivations::saysNothing);
                    facts.addAll(target instanceof Read read ? List.of(Terms.nonNull(read.object())) : List.of());
                }
            }
        }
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
        List<Term> earlier = new ArrayList<>(fresh);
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
            own = name("r", Type.Basic.REGION);
            facts.add(Terms.equal(own, region));
        }
        Set<Field> fields = meaning.summaries().covers(meaning.core(region));
        earlier.removeIf(
                other -> Collections.disjoint(fields, meaning.summaries().covers(meaning.core(other))));
        facts.add(Terms.disjoint(own, Terms.union(earlier)));
        fresh.add(own);
    }

    /** The side conditions of SEQ1: each region is in what the earlier statements made, or is immune from them. */
    private List<Derivation> join(Axiom axiom, Term before) {
        List<Derivation> conditions = new ArrayList<>();
        List<Effect> earlier = sorted(effects).stream()
                .filter(effect -> effect.kind() == Effect.Kind.MODIFIES)
                .toList();
        Function<Effect, Term> immunity =
                effect -> Effects.whole(Effects.separator(Effects.addresses(List.of(effect), reads), earlier));
        Predicate<Effect> isImmune = effect -> follows(start, immunity.apply(effect))
                && (!ReadEffects.restsOnAClause(effect.locations())
                        || verifier.provesImmunity(new Relate(Relation.IMMUNE, List.of(effect), earlier, start), span));
        for (Effect effect : axiom.effects()) {
            Notation written = Printer.of(List.of(effect));
            if (effect.kind() == Effect.Kind.FRESH) {
                continue;
            }
            if (effect.isVariable() || earlier.isEmpty() || effect.subject().is(Op.ALLOC)) {
                effects.addAll(routine == null && !effect.isVariable() ? List.of() : List.of(effect));
            } else if (!fresh.isEmpty() && follows(before, Terms.subset(effect.subject(), Terms.union(fresh)))) {
                conditions.add(Derivation.leaf(
                        written, " is dropped, since it is within the fresh ", Printer.of(Terms.union(fresh))));
            } else {
                Stream<Effect> larger = frame.stream()
                        .map(region -> Effect.region(effect.kind(), region))
                        .filter(other -> follows(
                                before,
                                Terms.subset(effect.subject(), Terms.union(other.subject(), Terms.union(fresh)))));
                Optional<Effect> found = Stream.concat(Stream.of(effect), larger)
                        .filter(isImmune)
                        .findFirst();
                Effect immune = found.orElse(effect);
                Term condition = immunity.apply(immune);
                gap = gap == null && found.isEmpty()
                        ? Prose.of("the immunity of ", written, " from ", Printer.of(earlier))
                        : gap;
                conditions.add(Derivation.leaf(
                        written,
                        immune.equals(effect)
                                ? ""
                                : Prose.of(" is within ", Printer.of(immune.subject()), " (SubEff), which"),
                        " is immune from ",
                        Printer.of(earlier),
                        condition.is(Op.TRUE) ? "" : Prose.of(", since ", Printer.inWords(condition))));
                effects.add(immune);
            }
        }
        return conditions.isEmpty()
                ? List.of()
                : List.of(new Derivation(Prose.of("its effects join those before it"), "SEQ1", conditions));
    }

    private static List<Effect> sorted(Collection<Effect> effects) {
        return effects.stream().sorted(Comparator.comparing(Effect::kind)).toList();
    }

    private static Prose triple(Term pre, Prose statement, Term post, List<Effect> effects) {
        Map<Boolean, List<Effect>> reading =
                effects.stream().collect(Collectors.partitioningBy(effect -> effect.kind() == Effect.Kind.READS));
        return Prose.of(
                "[",
                Printer.of(reading.getOrDefault(true, List.of())),
                "] {",
                Printer.inWords(pre),
                "} ",
                statement,
                " {",
                Printer.inWords(post),
                "} [",
                Printer.of(reading.getOrDefault(false, List.of())),
                "]");
    }
}
