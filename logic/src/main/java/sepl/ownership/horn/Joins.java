package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.ownership.horn.Relation.Kind;
import sepl.ownership.horn.Relation.Role;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;
import sepl.text.Span;

/**
 * T-Sub, where paths have grown too many or too long: one new refinement takes the place of them all. This keeps the
 * clauses linear in the size of the program.
 */
final class Joins {
    private final Clauses clauses;
    private final Snapshots snapshots;
    private final Support support;
    private final boolean deep;
    private int count;

    Joins(Clauses clauses, Snapshots snapshots, Support support, boolean deep) {
        this.clauses = clauses;
        this.snapshots = snapshots;
        this.support = support;
        this.deep = deep;
    }

    /** The map has the variables to keep. */
    Path join(List<Path> paths, Map<Variable, Holding> kept, Span place) {
        String point = "after line " + place.line() + " (join " + ++count + ")";
        List<Slots> states = new ArrayList<>();
        for (Path path : paths) {
            Slots state = path.entry().copy();
            kept.forEach((variable, holding) ->
                    path.set(variable, snapshots.exposed(path, path.get(variable), holding.whole(), Expr.TRUE, state)));
            states.add(state);
        }
        // A slot that is constant, or always the same as an earlier one, needs no argument.
        List<Integer> places = new ArrayList<>();
        List<Expr> terms = new ArrayList<>();
        Map<List<Expr>, Expr> columns = new HashMap<>();
        Slots first = states.get(0);
        for (int at = 0; at < first.terms().size(); at++) {
            int slot = at;
            List<Expr> column =
                    states.stream().map(state -> state.terms().get(slot)).toList();
            Expr term = column.get(0);
            boolean fixed =
                    (term.isNumber() || term.isTruth()) && column.stream().allMatch(term::equals);
            terms.add(
                    fixed
                            ? term
                            : columns.computeIfAbsent(column, key -> {
                                places.add(slot);
                                return clauses.fresh(first.slots().get(slot).role());
                            }));
        }
        for (int i = 0; i < paths.size(); i++) {
            derive(paths.get(i), point, states.get(i).only(places), kept);
        }
        int entry = paths.get(0).entry().terms().size();
        Path joined = new Path(paths.get(0).entry().with(terms.subList(0, entry)));
        Slots state = first.with(terms).only(places);
        Iterator<Expr> rest = terms.listIterator(entry);
        Function<Role, Expr> next = role -> rest.next();
        kept.forEach((variable, holding) -> joined.set(
                variable, snapshots.assumed(joined, new Summary(point, variable, holding, state), new Slots(), next)));
        return joined.assume(clauses.state(point, Kind.JOIN, state));
    }

    private void derive(Path path, String point, Slots state, Map<Variable, Holding> kept) {
        clauses.derive(path, clauses.state(point, Kind.JOIN, state));
        if (deep) {
            kept.forEach((variable, holding) -> new Subtyping(
                            clauses, snapshots, support, new Summary(point, variable, holding, state))
                    .derive(path, path.get(variable)));
        }
    }
}
