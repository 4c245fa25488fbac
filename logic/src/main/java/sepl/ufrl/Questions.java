package sepl.ufrl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Interpreter;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query;
import sepl.ufrl.syntax.Query.Efs;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Judge;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Query.Relation;
import sepl.ufrl.syntax.Query.Show;
import sepl.ufrl.syntax.Query.Translate;
import sepl.ufrl.syntax.Query.TranslateContract;
import sepl.ufrl.syntax.Query.TranslateTriple;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Ask;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Triple;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Obligation;
import sepl.ufrl.verify.Outcome;
import sepl.ufrl.verify.Verifier;

/** Answers the questions that stand in a block, each of which shows one piece of the paper's machinery. */
final class Questions {
    private final Meaning meaning;
    private final Verifier verifier;
    private final ReadEffects reads;
    private final List<Outcome> outcomes = new ArrayList<>();
    private final Map<Triple, Outcome> triples = new LinkedHashMap<>();

    Questions(Meaning meaning, Verifier verifier) {
        this.meaning = meaning;
        this.verifier = verifier;
        this.reads = new ReadEffects(meaning);
    }

    /** Those of the judgements that have been answered. */
    List<Outcome> outcomes() {
        return outcomes;
    }

    /** The triples among those, each with the invariants that it was judged by. */
    Map<Triple, Outcome> triples() {
        return triples;
    }

    List<Block> all() {
        List<Ask> asked = meaning.program().client().stream()
                .flatMap(statement -> statement instanceof Ask ask ? Stream.of(ask) : Stream.empty())
                .toList();
        Map<Span, Snapshot> states = new HashMap<>();
        Prose obstacle = asked.stream().anyMatch(ask -> ask.query() instanceof Show) ? run(states) : Prose.of();
        List<Block> blocks = new ArrayList<>();
        for (Ask ask : asked) {
            Snapshot state = states.get(ask.span());
            if (verifier.isLate()) {
                break;
            }
            blocks.addAll(Meaning.at(
                    ask.span(),
                    () -> !(ask.query() instanceof Show show)
                            ? answer(ask.query(), ask.span())
                            : state != null
                                    ? show(show.term(), state)
                                    : List.of(Block.say(
                                            "the run does not get to ", Reports.line(ask.span()), ": ", obstacle))));
        }
        return blocks;
    }

    /** Notes the state at each question, and tells what stopped the run if anything did. */
    private Prose run(Map<Span, Snapshot> states) {
        try {
            new Interpreter(meaning, new Heap(), (statement, state) -> {
                        if (statement instanceof Ask) {
                            states.put(statement.span(), state.get());
                        }
                    })
                    .run();
            return Prose.of();
        } catch (Fault fault) {
            return Prose.of("in ", Reports.line(fault.span()), ", ", fault.what());
        } catch (Undecided undecided) {
            return Prose.of(String.valueOf(undecided.getMessage()));
        }
    }

    List<Block> show(Term term, Snapshot state) {
        Evaluator evaluator = new Evaluator(state.heap(), Map.of(), meaning.budget(), null);
        Value value;
        try {
            value = evaluator.value(meaning.core(term), state.store());
        } catch (Undecided undecided) {
            return List.of(Block.say(
                    Printer.of(term), " cannot be evaluated: " + undecided.getMessage() + "; " + undecided.advice()));
        }
        Block sentence =
                Block.say(Printer.of(term), value == null ? " has no value" : Prose.of(" is ", state.write(value)));
        return value instanceof Locations region
                ? List.of(sentence, Pictures.ofRegion(state, region.set(), Prose.of(Printer.of(term))))
                : List.of(sentence);
    }

    private List<Block> answer(Query query, Span span) {
        if (query instanceof Translate translate) {
            return new Translations(meaning).assertion(translate.assertion());
        }
        if (query instanceof TranslateContract contract) {
            return new Translations(meaning).routine(contract.method());
        }
        if (query instanceof TranslateTriple translate) {
            return new Triples(meaning).translation(translate.triple());
        }
        if (query instanceof Judge judge) {
            return judge(judge.triple());
        }
        if (query instanceof Efs efs) {
            return List.of(Block.say(
                    "the read effect of ", Printer.of(efs.term()), " is ", Printer.of(reads.efs(efs.term()))));
        }
        if (query instanceof Frames frames) {
            Outcome outcome = verifier.frames(frames, span);
            List<Derivation> reasons =
                    List.of(Derivation.leaf("its own read effect is ", Printer.of(reads.efs(frames.claim()))));
            return judged(
                    outcome,
                    Printer.of(frames.reads()),
                    List.of("frames", "does not frame"),
                    Printer.of(frames.claim()),
                    frames.given(),
                    reasons);
        }
        return relate((Relate) query, span);
    }

    private List<Block> judge(Triple written) {
        Triple triple = written;
        Outcome outcome = verifier.judge(written);
        for (Triple guess : written.withGuessedInvariants()) {
            if (!outcome.isProved() && !verifier.isLate()) {
                Outcome guessed = verifier.judge(guess);
                if (guessed.isProved()) {
                    triple = guess;
                    outcome = guessed;
                }
            }
        }
        outcomes.add(outcome);
        triples.put(triple, outcome);
        Countermodel countermodel = outcome.countermodel();
        if (countermodel == null) {
            return List.of(new Block.Outline(List.of(
                    Derivation.leaf(outcome.isProved() ? "yes: " : "unknown: whether ", Triples.written(triple)))));
        }
        List<Derivation> reasons = new ArrayList<>();
        if (triple.writes() == null && countermodel.obligation().kind() != Obligation.Kind.POSTCONDITION) {
            reasons.add(Derivation.leaf(
                    "without effects it is a triple of separation logic, where only `|->` gives access"));
        }
        reasons.add(Derivation.because(
                Prose.of("this can fail: ", Reports.obligation(countermodel.obligation())),
                Reports.reasons(countermodel)));
        // A state that only an invariant or a contract allows does not show the triple itself to be false.
        boolean real = countermodel.leaps().isEmpty() && !isAboutASpecification(countermodel.obligation(), triple);
        String word = real ? "no: " : "not by its invariants and contracts: ";
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block.Outline(List.of(Derivation.because(Prose.of(word, Triples.written(triple)), reasons))));
        blocks.addAll(Reports.states(countermodel, "From this state:", "it can come to this one:"));
        return blocks;
    }

    private static boolean isAboutASpecification(Obligation obligation, Triple triple) {
        Set<Span> calls = new HashSet<>();
        Statement.each(triple.routine().body(), statement -> {
            if (statement instanceof Invoke) {
                calls.add(statement.span());
            }
        });
        return obligation.kind() == Obligation.Kind.INVARIANT || calls.contains(obligation.span());
    }

    private List<Block> relate(Relate query, Span span) {
        List<Derivation> reasons = new ArrayList<>();
        List<Effect> left = query.left();
        if (query.relation() == Relation.IMMUNE) {
            left = Effects.addresses(left, reads);
            reasons.add(Derivation.leaf("which locations it covers depends on ", Printer.of(left)));
        }
        List<Effects.Condition> conditions = query.relation() == Relation.SUBEFFECT
                ? Effects.covered(left, query.right())
                : Effects.separator(left, query.right());
        for (Effects.Condition condition : conditions) {
            Prose subject = Prose.of(
                    Printer.of(List.of(condition.left())),
                    condition.right() == null ? "" : Prose.of(" against ", Printer.of(List.of(condition.right()))));
            reasons.add(Derivation.leaf(subject, " asks for ", Printer.of(condition.claim())));
        }
        Outcome outcome = verifier.entails(
                query.given(),
                conditions.stream()
                        .map(condition -> new Clause(condition.claim(), span))
                        .toList());
        Term promised = Effects.locations(query.right(), Effect.Kind.FRESH);
        if (query.relation() == Relation.SUBEFFECT && outcome.isProved() && !promised.is(Op.EMPTY)) {
            reasons.add(Derivation.leaf("freshness can be forgotten, but not gained: it is about the final state"));
            outcome = verifier.freshness(query, span);
        }
        if (query.relation() == Relation.IMMUNE
                && outcome.isProved()
                && terms(query.left()).anyMatch(ReadEffects::restsOnAClause)) {
            reasons.add(Derivation.leaf(
                    "a `reads` clause counts only where its predicate or precondition holds, so the writes are tried"));
            outcome = verifier.immunity(query, span);
        } else if (query.relation() == Relation.IMMUNE
                && !outcome.isProved()
                && terms(query.left()).anyMatch(reads::restsOnABound)) {
            reasons.add(Derivation.leaf("a recursive definition may read less than that, so the writes are tried"));
            outcome = verifier.immunity(query, span);
        }
        List<String> verbs = switch (query.relation()) {
            case SEPARATE -> List.of("is separate from", "is not separate from");
            case IMMUNE -> List.of("is immune from", "is not immune from");
            case SUBEFFECT -> List.of("is a sub-effect of", "is not a sub-effect of");
        };
        return judged(outcome, Printer.of(query.left()), verbs, Printer.of(query.right()), query.given(), reasons);
    }

    private static Stream<Term> terms(List<Effect> effects) {
        return effects.stream().flatMap(effect -> Stream.of(effect.subject(), effect.guard()));
    }

    private List<Block> judged(
            Outcome outcome,
            Notation subject,
            List<String> verbs,
            Notation object,
            Term given,
            List<Derivation> reasons) {
        outcomes.add(outcome);
        Countermodel countermodel = outcome.countermodel();
        String word = countermodel != null ? "no: " : outcome.isProved() ? "yes: " : "unknown: whether ";
        Prose claim = Prose.of(
                word,
                subject,
                " " + verbs.get(countermodel == null ? 0 : 1) + " ",
                object,
                given.is(Op.TRUE) ? "" : Prose.of(", given ", Printer.of(given)));
        List<Derivation> all = new ArrayList<>(reasons);
        List<Block> blocks = new ArrayList<>();
        if (countermodel != null) {
            all.addAll(Reports.reasons(countermodel));
            blocks.addAll(
                    countermodel.leaps().isEmpty()
                            ? Reports.states(
                                    countermodel,
                                    "It holds in this state:",
                                    "but not in this one, which agrees on all that is read:")
                            : Reports.states(countermodel, "From this state:", "the writes can lead to this one:"));
        }
        blocks.add(0, new Block.Outline(List.of(Derivation.because(claim, all))));
        return blocks;
    }
}
