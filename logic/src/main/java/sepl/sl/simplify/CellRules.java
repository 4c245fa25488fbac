package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/** The rewrites of a {@link Clause} that use its cells. Each method says whether it changed the clause. */
final class CellRules {
    private final Clause clause;
    private final Facts known;
    private final Simplifier simplifier;

    CellRules(Clause clause, Facts known, Simplifier simplifier) {
        this.clause = clause;
        this.known = known;
        this.simplifier = simplifier;
    }

    /** In {@code E |-> a, b * (E |-> F, G -* P)} the wand's heap has no cell at {@code E}, so the wand can go. */
    boolean cancelWand() {
        for (List<Formula> heap : clause.heaps) {
            for (int i = 0; i < heap.size(); i++) {
                if (heap.get(i) instanceof Wand wand
                        && wand.left() instanceof PointsTo added
                        && Remainder.isWhole(added)
                        && added.terms().stream().allMatch(known::isDefined)
                        && Clause.cells(heap).stream()
                                .anyMatch(cell -> known.areSame(cell.address(), added.address()))) {
                    Formula rest = new Remainder(added, simplifier).of(wand.right(), known);
                    if (rest != null) {
                        heap.set(i, rest);
                        simplifier.used(Rewrite.CANCEL);
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /**
     * {@code (E |-> F * P) && Q} is {@code E |-> F * (P && Q')}, where {@code Q'} is what {@code Q} says of the other
     * cells. This is done where both describe that cell, or where {@code Q} lists its cells and {@code P} is open.
     */
    boolean matchCells() {
        for (int i = clause.heaps.size() - 1; i >= 0; i--) {
            for (int j = 0; j < clause.heaps.size(); j++) {
                if (i == j) {
                    continue;
                }
                for (PointsTo cell : Clause.cells(clause.heaps.get(i))) {
                    if (isWorthMatching(cell, clause.heaps.get(i), clause.heaps.get(j)) && match(cell, i, j)) {
                        simplifier.used(Rewrite.SAME_CELL);
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private boolean isWorthMatching(PointsTo cell, List<Formula> own, List<Formula> other) {
        if (Clause.cells(other).stream().anyMatch(twin -> known.areSame(twin.address(), cell.address()))) {
            return true;
        }
        boolean listed = other.stream().allMatch(part -> part instanceof PointsTo || part instanceof Call);
        return listed && (other.size() <= 1 || own.stream().anyMatch(Formulas::isTrue));
    }

    private boolean match(PointsTo cell, int ownIndex, int otherIndex) {
        List<Formula> own = clause.heaps.get(ownIndex);
        List<Formula> other = clause.heaps.get(otherIndex);
        int variablesBefore = clause.variables.size();
        PointsTo named = named(cell);
        Facts given = known.given(named);
        Formula rest = new Remainder(named, simplifier).of(Formulas.star(other), given);
        if (rest == null) {
            clause.variables.subList(variablesBefore, clause.variables.size()).clear();
            return false;
        }
        own.remove(cell);
        clause.heaps.set(otherIndex, new ArrayList<>(List.of(named, Formulas.and(Formulas.star(own), rest))));
        clause.heaps.remove(ownIndex);
        return true;
    }

    /** The cell with a bound variable for each {@code _}. */
    private PointsTo named(PointsTo cell) {
        return (PointsTo) Rebuilder.mapTerms(
                cell, term -> term instanceof Wildcard ? new Variable(clause.newVariable("v")) : term);
    }

    /** {@code !(E ~> _)} beside a heap of known cells says that {@code E} is none of their addresses. */
    boolean dropAbsentCell() {
        for (List<Formula> heap : clause.heaps) {
            if (heap.size() == 1
                    && heap.get(0) instanceof Not not
                    && not.body() instanceof PointsTo absent
                    && absent.equals(Formulas.anyCell(absent.address(), simplifier.fields, false))) {
                for (List<Formula> other : clause.heaps) {
                    List<PointsTo> cells = Clause.cells(other);
                    if (cells.size() == other.size()
                            || cells.stream().anyMatch(cell -> known.areSame(cell.address(), absent.address()))) {
                        cells.forEach(
                                cell -> clause.pure.add(new Not(Formulas.equal(absent.address(), cell.address()))));
                        heap.set(0, Formulas.TRUE);
                        simplifier.used(Rewrite.NO_CELL);
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** A comparison that reads a field of a known cell can use that field's term. */
    boolean readKnownField() {
        for (List<Formula> heap : clause.heaps) {
            if (heap.size() == 1 && heap.get(0) instanceof Comparison test) {
                Formula read = Rebuilder.mapTerms(test, this::withKnownFields);
                if (!read.equals(test)) {
                    heap.set(0, read);
                    simplifier.used(Rewrite.SAME_CELL);
                    return true;
                }
            }
        }
        return false;
    }

    private Term withKnownFields(Term term) {
        Term inner = term.mapOperands(this::withKnownFields);
        if (inner instanceof Read read) {
            for (List<Formula> heap : clause.heaps) {
                for (PointsTo cell : Clause.cells(heap)) {
                    if (known.areSame(cell.address(), read.address())
                            && !(cell.fields().get(read.field()) instanceof Wildcard)) {
                        return cell.fields().get(read.field());
                    }
                }
            }
        }
        return inner;
    }
}
