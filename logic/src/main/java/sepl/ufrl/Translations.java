package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.ufrl.meaning.Footprints;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Contract;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.verify.Verifier;

/** Sets assertions, predicates and contracts beside their translations. */
public final class Translations {
    private static final int WIDEST = 80;

    private final Meaning meaning;
    private final Footprints footprints;

    public Translations(Meaning meaning) {
        this.meaning = meaning;
        this.footprints = meaning.footprints();
    }

    /** The translation and the footprint, or the reason why there are none. */
    public List<Block> assertion(Term assertion) {
        try {
            footprints.requireSupported(assertion);
            return List.of(new Block.Table(
                    List.of(),
                    List.of(
                            row("source", written(assertion)),
                            row("translation", translated(assertion)),
                            row("footprint", translated(footprints.of(assertion))))));
        } catch (Refusal outside) {
            Diagnostic why = outside.diagnostic();
            return List.of(new Block.Outline(List.of(Derivation.because(
                    Prose.of(why.message()), why.mend() == null ? List.of() : List.of(Derivation.leaf(why.mend()))))));
        }
    }

    private static List<Prose> row(String label, Prose... cells) {
        return Stream.concat(Stream.of(Prose.of(label)), Stream.of(cells)).toList();
    }

    private static Prose written(Term term) {
        return Printer.inWords(term);
    }

    private static Prose written(@Nullable Clause clause) {
        return clause == null ? Prose.of() : written(clause.term());
    }

    private Prose translated(Term term) {
        return written(footprints.translate(term));
    }

    public List<Block> routine(Routine routine) {
        if (routine.kind() == Routine.Kind.PREDICATE) {
            return Stream.concat(Stream.of(Block.say(Verifier.title(routine))), assertion(routine.value()).stream())
                    .toList();
        }
        String style = switch (routine.contract().style()) {
            case SL -> "in separation logic: its effects are the footprint of its precondition";
            case FRL -> "in FRL: it may read anything";
            case UFRL -> "in UFRL";
        };
        return List.of(Block.say(Verifier.title(routine) + " is specified " + style), contract(routine));
    }

    private Block contract(Routine routine) {
        Contract contract = routine.contract();
        Specification specification = meaning.specification(routine);
        List<List<Prose>> rows = new ArrayList<>();
        rows.add(row(
                "reads",
                written(contract.reads()),
                translated(specification.reads() == null ? Terms.ALLOC : specification.reads())));
        clauses("requires", contract.requires(), rows);
        clauses("ensures", contract.ensures(), rows);
        rows.add(row(
                "modifies",
                written(contract.modifies()),
                Prose.of(
                        translated(specification.writes()),
                        meaning.summaries().allocates(routine).isEmpty() ? "" : ", and the variable `alloc`")));
        for (Clause fresh : specification.fresh()) {
            Term gained = Terms.minus(
                    fresh.term(),
                    Terms.readsHeap(specification.held())
                            ? new Old(Old.ENTRY, specification.held())
                            : specification.held());
            if (!gained.is(Op.EMPTY)) {
                rows.add(row(
                        "fresh",
                        Specification.isTranslated(routine) ? Prose.of() : written(fresh),
                        translated(gained)));
            }
        }
        return new Block.Table(List.of("", "as written", "in UFRL"), rows);
    }

    private void clauses(String word, Spec spec, List<List<Prose>> rows) {
        for (Clause clause : spec.clauses()) {
            Term term = clause.term();
            if (written(term).toString().length() + translated(term).toString().length() <= WIDEST
                    || !(term.is(Op.AND) || term.is(Op.STAR))) {
                rows.add(row(word, written(term), translated(term)));
            } else {
                byParts(word, term, rows);
            }
        }
    }

    /** A row for each part of a long conjunction, and one for each disjointness that its stars add. */
    private void byParts(String word, Term term, List<List<Prose>> rows) {
        Prose and = Prose.of(Notation.of(Symbol.AND), " ");
        Prose sign = term.is(Op.AND) ? and : Prose.of(Notation.of(Symbol.STAR), " ");
        for (int i = 0; i < term.parts().size(); i++) {
            Term part = term.part(i);
            rows.add(row(
                    i == 0 ? word : "",
                    Prose.of(i == 0 ? "" : sign, Printer.conjunct(part)),
                    Prose.of(i == 0 ? "" : and, Printer.conjunct(footprints.translate(part)))));
        }
        footprints.disjointness(term).forEach(apart -> rows.add(row("", Prose.of(), Prose.of(and, translated(apart)))));
    }
}
