package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.print.Printer;

/** Finds out whether a premise has no model, so that anything follows from it, and which of its parts are to blame. */
public final class Vacuity {
    private static final int MOST_PARTS = 24;
    private static final int LONGEST_QUOTE = 60;

    /** Why a formula has no model, and what its writer may have meant. */
    public record Cause(String reason, @Nullable String mend) {}

    private final Judgements judgements;
    private final Printer printer;
    private final Budget budget;

    public Vacuity(Judgements judgements) {
        this.judgements = judgements;
        this.budget = judgements.budget;
        this.printer = new Printer(judgements.fields, budget);
    }

    /** Null if it has a model, or a short search does not show that it has none. */
    public @Nullable Cause of(Formula premise) {
        if (!hasNoModel(premise)) {
            return null;
        }
        Formula core = core(premise);
        List<Formula> parts = new ArrayList<>();
        addParts(core, parts);
        parts.removeIf(Formulas::isTrue);
        if (parts.size() == 1) {
            return alone(parts.get(0));
        }
        if (parts.size() == 2
                && parts.get(0) instanceof PointsTo first
                && parts.get(1) instanceof PointsTo second
                && first.address().equals(second.address())
                && hasNoModel(replaced(replaced(core, first, anyCell(first)), second, anyCell(second)))) {
            return new Cause(
                    quoted(first) + " and " + quoted(second) + " both need the cell at `"
                            + printer.term(first.address()) + "`, and `*` gives a cell to one side only",
                    "to describe one cell twice, write `&&`");
        }
        if (parts.size() > MOST_PARTS) {
            return new Cause("its parts contradict one another", "`why sat` shows how");
        }
        List<String> quotes = parts.stream().map(this::quoted).toList();
        String all = String.join(", ", quotes.subList(0, quotes.size() - 1)) + " and " + quotes.get(quotes.size() - 1);
        if (hasNoModel(separated(core))) {
            return new Cause(all + " contradict one another", null);
        }
        return new Cause(
                all + " cannot describe the same heap", "for separate parts of the heap, write `*` in place of `&&`");
    }

    private boolean hasNoModel(Formula formula) {
        return judgements.briefly(formula, Formulas.FALSE).proof() != null;
    }

    /** With {@code true} in the place of each part that the contradiction does not need. */
    private Formula core(Formula premise) {
        List<Formula> parts = new ArrayList<>();
        addParts(premise, parts);
        Formula core = premise;
        for (int i = parts.size() - 1; i >= 0 && parts.size() > 1 && parts.size() <= MOST_PARTS; i--) {
            Formula weaker = replaced(core, parts.get(i), Formulas.TRUE);
            if (hasNoModel(weaker)) {
                core = weaker;
            }
        }
        return core;
    }

    private static boolean joinsParts(Formula formula) {
        return formula instanceof And
                || formula instanceof Star
                || formula instanceof Exists
                || formula instanceof Named;
    }

    private void addParts(Formula formula, List<Formula> parts) {
        budget.poll();
        if (joinsParts(formula)) {
            formula.parts().forEach(part -> addParts(part, parts));
        } else {
            parts.add(formula);
        }
    }

    private static Formula replaced(Formula formula, Formula part, Formula other) {
        if (Formulas.same(formula, part)) {
            return other;
        }
        return joinsParts(formula) ? Rebuilder.mapParts(formula, inner -> replaced(inner, part, other)) : formula;
    }

    private static Formula separated(Formula formula) {
        Formula inner = joinsParts(formula) ? Rebuilder.mapParts(formula, Vacuity::separated) : formula;
        return inner instanceof And ? Formulas.star(inner.parts()) : inner;
    }

    private static Formula anyCell(PointsTo cell) {
        return Formulas.anyCell(cell.address(), cell.fields().size(), false);
    }

    private Cause alone(Formula part) {
        if (part instanceof PointsTo cell && hasNoModel(new HasKind(Kind.LOC, cell.address()))) {
            String address = "`" + printer.term(cell.address()) + "`";
            if (cell.address().isLiteral()) {
                return new Cause(address + " is no location, so it has no cell", "name the cell with a variable");
            }
            return new Cause(
                    address + " is no location, since locations have no arithmetic",
                    "a cell holds all of its fields, as in `x |-> 1, 2`; name another cell with a variable of its own");
        }
        if (part instanceof Call call && hasNoModel(onAnyArguments(call))) {
            return new Cause(
                    "no heap satisfies `" + call.predicate().name() + "`, whatever its arguments",
                    "heaps are finite, so a recursive predicate needs a case that ends");
        }
        if (part instanceof Or && part.parts().size() <= MOST_PARTS) {
            Cause first = of(part.parts().get(0));
            if (first != null) {
                return new Cause("none of its cases has one; in the first, " + first.reason, first.mend);
            }
        }
        return new Cause(quoted(part) + " is false in every state", null);
    }

    private static Formula onAnyArguments(Call call) {
        return new Call(call.predicate(), Formulas.variables(call.predicate().parameters()));
    }

    private String quoted(Formula formula) {
        return "`" + printer.formula(formula).shortened(LONGEST_QUOTE) + "`";
    }
}
