package sepl.sl.smtlib;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Nil;

/**
 * The sorts of a script, and how sepl's one kind of cell holds them. A cell has as many fields as the widest record,
 * with nil in those that a record does not use. Where there are several kinds of cell, a first field holds a tag.
 */
final class Signature {
    static final String INT = "Int";

    /** A record type's one constructor. */
    record Constructor(String name, List<String> sorts) {}

    final Set<String> plainSorts = new HashSet<>(Set.of(INT));
    final Map<String, Constructor> records = new HashMap<>();

    /** For each sort of location, the sort of its cells. */
    final Map<String, String> heaps = new LinkedHashMap<>();

    String sort(Expression written) {
        if (!plainSorts.contains(written.text()) && !records.containsKey(written.text())) {
            throw written.refuse(
                    "sepl does not support the sort `" + written.place().text() + "` here");
        }
        return written.text();
    }

    /** The plain sorts that a value of this sort is made of. */
    List<String> parts(String sort) {
        Constructor constructor = records.get(sort);
        return constructor == null ? List.of(sort) : constructor.sorts;
    }

    int fields() {
        return (heaps.size() > 1 ? 1 : 0)
                + Math.max(
                        1,
                        heaps.values().stream()
                                .mapToInt(sort -> parts(sort).size())
                                .max()
                                .orElse(1));
    }

    /** The fields of a cell at a location of this sort. */
    List<Term> cell(String locationSort, List<Term> contents) {
        List<Term> all = new ArrayList<>(
                heaps.size() > 1 ? List.of(Term.of(List.copyOf(heaps.keySet()).indexOf(locationSort))) : List.of());
        all.addAll(contents);
        // A record without fields has just one value, so no cell may fail to hold it.
        all.addAll(Collections.nCopies(fields() - all.size(), all.isEmpty() ? Term.Wildcard.ANY : Nil.NIL));
        return all;
    }

    /** That a term is of a plain sort. */
    Formula guard(Term term, String sort) {
        return sort.equals(INT)
                ? new HasKind(Kind.INT, term)
                : Formulas.or(new HasKind(Kind.LOC, term), Formulas.equal(term, Nil.NIL));
    }

    /** That every cell is one of the declared kinds. */
    Formula heapGuard() {
        List<String> names =
                IntStream.rangeClosed(0, fields()).mapToObj(i -> "f" + i).toList();
        List<Term> terms = Formulas.variables(names);
        List<Formula> kinds = new ArrayList<>();
        heaps.forEach((location, content) -> {
            // The address comes first, and then a tag if there are several sorts of cell.
            int first = heaps.size() > 1 ? 2 : 1;
            List<Term> own = terms.subList(first, first + parts(content).size());
            List<Formula> facts = new ArrayList<>(List.of(new PointsTo(terms.get(0), cell(location, own), false)));
            IntStream.range(0, own.size())
                    .forEach(i -> facts.add(guard(own.get(i), parts(content).get(i))));
            kinds.add(Formulas.and(facts));
        });
        return new Not(Formulas.exists(
                names,
                Formulas.and(
                        new PointsTo(terms.get(0), terms.subList(1, terms.size()), false),
                        new Not(Formulas.or(kinds)))));
    }
}
