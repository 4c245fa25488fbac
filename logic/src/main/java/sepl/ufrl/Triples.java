package sepl.ufrl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import sepl.document.Block;
import sepl.document.Prose;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Contract;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Triple;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** Writes judgements, and translates them (Def. 48). */
final class Triples {
    private final Meaning meaning;

    Triples(Meaning meaning) {
        this.meaning = meaning;
    }

    /** In UFRL, with each effect on its side. */
    static Prose of(Term pre, Prose statement, Term post, Collection<Effect> effects) {
        List<Effect> reads = effects.stream()
                .filter(effect -> effect.kind() == Effect.Kind.READS)
                .toList();
        List<Effect> writes = effects.stream()
                .filter(effect -> effect.kind() != Effect.Kind.READS)
                .toList();
        return Prose.of("[", Printer.of(reads), "] ", of(pre, statement, post), " [", Printer.of(writes), "]");
    }

    static Prose of(Term pre, Prose statement, Term post) {
        return Prose.of("{", Printer.inWords(pre), "} ", statement, " {", Printer.inWords(post), "}");
    }

    static Prose written(Triple triple) {
        Contract contract = triple.routine().contract();
        return Prose.of(
                triple.reads() == null ? "" : Prose.of("[", Printer.of(triple.reads()), "] "),
                of(contract.requires().whole(), Prose.of(triple.statements()), closed(contract.ensures())),
                triple.writes() == null ? "" : Prose.of(" [", Printer.of(triple.writes()), "]"));
    }

    /** The assertion, with {@code exists} for what it binds. */
    static Term closed(Spec spec) {
        return closed(spec.bound(), spec.whole());
    }

    static Term closed(List<Var> variables, Term assertion) {
        Term closed = assertion;
        for (int i = variables.size() - 1; i >= 0; i--) {
            if (Terms.mentions(closed, variables.get(i))) {
                closed = new Quantified(Binder.EXISTS, variables.get(i), closed);
            }
        }
        return closed;
    }

    /** The source beside its translation, which can be typed in again after the declarations that come with it. */
    List<Block> translation(Triple triple) {
        Routine routine = triple.routine();
        Contract contract = routine.contract();
        Term pre = contract.requires().whole();
        Term post = closed(contract.ensures());
        Prose statements = Prose.of(triple.statements());
        List<Var> added = new ArrayList<>(contract.requires().bound());
        added.removeIf(Var::isAnonymous);
        Prose translated;
        if (triple.writes() == null) {
            Var snapshot = snapshot(meaning.program().span().text());
            translated = translated(pre, statements, post, changed(triple.modified(), routine.body()), snapshot);
            if (needsSnapshot(pre, post)) {
                added.add(snapshot);
            }
        } else {
            List<Effect> effects = new ArrayList<>(
                    Objects.requireNonNullElse(triple.reads(), List.of(Effect.region(Effect.Kind.READS, Terms.ALLOC))));
            effects.addAll(triple.writes());
            effects.replaceAll(effect -> new Effect(
                    effect.kind(), translate(effect.subject()), effect.isVariable(), translate(effect.guard())));
            translated = of(translate(pre), statements, translate(post), effects);
        }
        List<List<Prose>> rows = new ArrayList<>();
        rows.add(List.of(Prose.of("source"), written(triple)));
        if (!added.isEmpty()) {
            List<String> declarations = added.stream()
                    .map(variable -> "var " + variable + ": " + variable.type() + ";")
                    .toList();
            rows.add(List.of(Prose.of("for every"), Prose.of(String.join(" ", declarations))));
        }
        rows.add(List.of(Prose.of("translation"), translated));
        return List.of(new Block.Table(List.of(), rows));
    }

    /** A region variable whose name the text does not have. */
    private static Var snapshot(String text) {
        Set<String> words = new HashSet<>(List.of(text.split("[^\\w']+")));
        String name = "r";
        for (int number = 0; words.contains(name); number++) {
            name = "r" + number;
        }
        return new Var(name, Type.Basic.REGION, Var.Role.LOGICAL);
    }

    /** The variables, and {@code alloc} if the statements can make an object. */
    List<Term> changed(Collection<Var> variables, List<Statement> statements) {
        List<Term> changed = new ArrayList<>(variables);
        if (!meaning.summaries().allocates(statements).isEmpty()) {
            changed.add(Terms.ALLOC);
        }
        return changed;
    }

    /** Def. 48: a triple of separation logic reads and writes the footprint of its precondition, and what it gains is fresh. */
    Prose translated(Term pre, Prose statement, Term post, List<Term> changed, Var snapshot) {
        Term held = footprint(pre);
        Term gained = footprint(post);
        Term start = translate(pre);
        if (needsSnapshot(pre, post)) {
            start = Terms.and(start, Terms.equal(snapshot, held));
            gained = Terms.minus(gained, snapshot);
        }
        List<Effect> effects = new ArrayList<>(List.of(Effect.region(Effect.Kind.READS, held)));
        changed.forEach(variable -> effects.add(Effect.variable(Effect.Kind.MODIFIES, variable)));
        effects.add(Effect.region(Effect.Kind.MODIFIES, held));
        effects.add(Effect.region(Effect.Kind.FRESH, gained));
        effects.removeIf(effect -> effect.subject().is(Op.EMPTY));
        return of(start, statement, translate(post), effects);
    }

    private boolean needsSnapshot(Term pre, Term post) {
        return !footprint(pre).is(Op.EMPTY) && !footprint(post).is(Op.EMPTY);
    }

    private Term footprint(Term assertion) {
        return translate(meaning.footprints().of(assertion));
    }

    private Term translate(Term term) {
        return meaning.footprints().translate(term);
    }
}
