package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.block.Contradictions;
import sepl.document.Problem;
import sepl.smt.Solver;
import sepl.text.Span;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Query;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Allocate;
import sepl.ufrl.verify.Command.Arbitrary;

/** Warns of each precondition, and each {@code given} of a question, that has no model. */
final class Vacuity {
    private static final int STEPS = 10_000;
    private static final int FUEL = 1;

    /** A conjunct of {@code &&} or {@code *}, numbered from the left, and the place of its clause. */
    private record Part(int number, Term term, Span place) {}

    private final Meaning meaning;
    private final Solver solver;
    private final Knowledge knowledge;

    Vacuity(Meaning meaning, Solver solver, Knowledge knowledge) {
        this.meaning = meaning;
        this.solver = solver;
        this.knowledge = knowledge;
    }

    List<Problem> warnings() {
        return Contradictions.search(meaning.budget(), found -> {
            meaning.program().routines().forEach(routine -> precondition(routine, found));
            for (Statement statement : meaning.program().client()) {
                if (statement instanceof Statement.Ask ask) {
                    question(ask, found);
                }
            }
        });
    }

    private void question(Statement.Ask ask, Contradictions found) {
        if (ask.query() instanceof Query.Judge judge) {
            precondition(judge.triple().routine(), found);
        } else if (ask.query() instanceof Query.Frames frames) {
            check(null, List.of(new Clause(frames.given(), ask.span())), found);
        } else if (ask.query() instanceof Query.Relate relate) {
            check(null, List.of(new Clause(relate.given(), ask.span())), found);
        }
    }

    /** A lemma that concludes {@code false}, or a triple that does so with no statement, asks this very thing. */
    private void precondition(Routine routine, Contradictions found) {
        boolean isEntailment =
                routine.kind() == Routine.Kind.LEMMA || routine.body().isEmpty();
        if (!isEntailment || !routine.contract().ensures().whole().is(Op.FALSE)) {
            check(routine, routine.contract().requires().clauses(), found);
        }
    }

    /** Without a routine, the clauses are the premise of a question. */
    private void check(@Nullable Routine routine, List<Clause> clauses, Contradictions found) {
        List<Part> parts = new ArrayList<>();
        clauses.forEach(clause -> addParts(clause.term(), clause.span(), parts));
        boolean constructs = routine != null && routine.kind() == Routine.Kind.CONSTRUCTOR;
        if (!constructs && plainlyHasModel(parts)) {
            return;
        }
        Predicate<List<Part>> hasNoModel = some -> hasNoModel(routine, only(some, clauses));
        List<Part> core = found.smallest(parts, hasNoModel);
        if (core.isEmpty()) {
            return;
        }
        List<Term> terms = core.stream().map(Part::term).toList();
        List<String> texts =
                terms.stream().map(term -> Printer.of(term).toString()).toList();
        String cause = Contradictions.cause(texts);
        String mend = null;
        if (Terms.any(only(core, clauses), term -> term.is(Op.STAR)) && core.size() > 1) {
            if (areOfOneLocation(terms)) {
                cause = Contradictions.quoted(texts) + " both need one location, and `*` gives it to one side only";
                mend = "to describe one location twice, write `&&`";
            } else if (!hasNoModel(routine, Terms.and(terms))) {
                cause = Contradictions.quoted(texts) + " cannot all hold with the separation that `*` asks for";
            }
        }
        if (routine != null
                && constructs
                && terms.stream()
                        .anyMatch(term ->
                                Terms.mentions(term, routine.parameters().get(0)))) {
            cause += " where `this` is a new object";
        }
        found.warn(routine == null ? "premise" : "precondition", cause, core.get(core.size() - 1).place, mend);
    }

    /**
     * Spares the solver the commonest case, which holds when each variable has an object of its own: variables that are
     * not null or that differ, and fields of variables, each named once, with simple values.
     */
    private static boolean plainlyHasModel(List<Part> parts) {
        Set<Term> locations = new HashSet<>();
        for (Part part : parts) {
            Term term = part.term;
            if (term instanceof PointsTo cell) {
                if (!(cell.object() instanceof Var)
                        || !term.parts().stream().allMatch(Vacuity::isSimple)
                        || !locations.add(new Term.Read(cell.object(), cell.field()))) {
                    return false;
                }
            } else if (!term.is(Op.UNEQUAL)
                    || !(term.part(0) instanceof Var && term.part(0).type() instanceof ClassType)
                    || !isSimple(term.part(1))
                    || term.part(0).equals(term.part(1))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSimple(Term term) {
        return term instanceof Var || term instanceof Term.Numeral || term.is(Op.NULL);
    }

    private static boolean areOfOneLocation(List<Term> terms) {
        return terms.size() == 2
                && terms.get(0) instanceof PointsTo first
                && terms.get(1) instanceof PointsTo second
                && first.object().equals(second.object())
                && first.field().equals(second.field());
    }

    private static boolean joinsParts(Term term) {
        return term.is(Op.AND) || term.is(Op.STAR);
    }

    private static void addParts(Term term, Span place, List<Part> parts) {
        if (joinsParts(term)) {
            term.parts().forEach(part -> addParts(part, place, parts));
        } else if (!term.is(Op.TRUE)) {
            parts.add(new Part(parts.size(), term, place));
        }
    }

    /** The clauses without their other conjuncts. */
    private static Term only(List<Part> kept, List<Clause> clauses) {
        Selection selection = new Selection(kept);
        return Terms.and(
                clauses.stream().map(clause -> selection.of(clause.term())).toList());
    }

    /** Goes through the conjuncts in the order of their numbers. */
    private static final class Selection {
        private final List<Part> kept;
        private int passed;
        private int taken;

        Selection(List<Part> kept) {
            this.kept = kept;
        }

        Term of(Term term) {
            if (term.is(Op.TRUE)) {
                return term;
            }
            if (!joinsParts(term)) {
                int number = passed++;
                return taken < kept.size() && kept.get(taken).number == number ? kept.get(taken++).term : Terms.TRUE;
            }
            List<Term> parts = term.parts().stream()
                    .map(this::of)
                    .filter(part -> !part.is(Op.TRUE))
                    .toList();
            return parts.size() > 1 ? term.with(parts) : Terms.and(parts);
        }
    }

    /** Whether {@code false} is proved from it, in the state in which the routine starts. */
    private boolean hasNoModel(@Nullable Routine routine, Term premise) {
        Plan plan = new Plan(meaning);
        if (routine == null) {
            plan.add(new Arbitrary(List.copyOf(Terms.free(premise))));
        } else {
            List<Var> parameters = routine.parameters();
            boolean constructs = routine.kind() == Routine.Kind.CONSTRUCTOR;
            plan.add(new Arbitrary(parameters.subList(constructs ? 1 : 0, parameters.size())));
            if (constructs) {
                plan.add(new Allocate(parameters.get(0), requireNonNull(routine.owner())));
            }
            plan.assume(routine.hasReceiver());
            plan.bind(meaning.specification(routine).before());
        }
        plan.assume(premise);
        plan.checkCore(Obligation.Kind.QUESTION, meaning.program().span(), Terms.FALSE, "false");
        return new Script(meaning, solver, knowledge, plan.commands(), Script.Strategy.USUAL).holds(0, 1, FUEL, STEPS);
    }
}
