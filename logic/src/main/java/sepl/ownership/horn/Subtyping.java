package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.ownership.horn.Snapshot.Pointer;
import sepl.ownership.horn.Snapshot.Site;
import sepl.ownership.horn.Snapshot.Source;
import sepl.ownership.shares.Holding.View;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Route;
import sepl.smt.Expr;

/**
 * S-Int under arrays and recursive types: the clauses by which each element and each later cell of a value meets the
 * refinements of a summary.
 *
 * <p>An array gives one clause, for any index. A list gives one for each cell that is spelled out, one for the first
 * that is not, and one for any cell further on, whose predecessor is arbitrary.
 */
final class Subtyping {
    /** The cells that nothing spells out, from the first of them on. */
    private record Beyond(Path start, Set<List<Object>> covered) {}

    private final Clauses clauses;
    private final Snapshots snapshots;
    private final Support support;
    private final Summary target;

    Subtyping(Clauses clauses, Snapshots snapshots, Support support, Summary target) {
        this.clauses = clauses;
        this.snapshots = snapshots;
        this.support = support;
        this.target = target;
    }

    /** The value must be as {@link Snapshots#exposed} gave it for the target's state. */
    void derive(Path path, Snapshot value) {
        derive(path, value, target.holding().whole(), Site.top(), null);
    }

    private void derive(Path path, Snapshot value, View view, Site site, @Nullable Beyond beyond) {
        if (value instanceof Snapshot.Tuple tuple) {
            for (int step = 0; step < tuple.parts().size(); step++) {
                derive(path, tuple.parts().get(step), view.after(step), site, beyond);
            }
        } else if (value instanceof Snapshot.Array array && support.owns(view)) {
            Expr index = clauses.integer();
            Path within = path.aside().assume(RefinementRules.inBounds(index, array));
            Expr element = snapshots.element(within, array, index);
            clauses.derive(within, clauses.element(target, view.cell(), site, index, element));
        } else if (value instanceof Pointer pointer
                && support.owns(view)
                && !pointer.isNull().is("true")) {
            Path present = path.aside().assume(Arithmetic.negation(pointer.isNull()));
            if (!view.cell().isFar()) {
                inside(present, Objects.requireNonNull(pointer.content()), view, site.local(), beyond);
            } else if (pointer.content() != null) {
                cell(present, pointer, view, site, beyond);
            } else if (beyond == null) {
                cell(present.aside(), pointer, view, site, new Beyond(present, new HashSet<>()));
            } else {
                anyCell(pointer, view, site, beyond);
            }
        }
    }

    private void inside(Path path, Snapshot content, View pointer, Slots local, @Nullable Beyond beyond) {
        Site site = new Site(pointer.cell().type(), content.fields(), local);
        derive(path, content, pointer.after(Route.DEREF), site, beyond);
    }

    private void cell(Path path, Pointer pointer, View view, Site site, @Nullable Beyond beyond) {
        Pointer present = new Pointer(Expr.FALSE, pointer.content(), pointer.sources());
        Slots slots = new Slots();
        Snapshot opened = snapshots.open(path, present, view.cell().type(), Expr.TRUE);
        Snapshot content = snapshots.exposed(path, opened, view.after(Route.DEREF), Expr.TRUE, slots);
        clauses.derive(path, clauses.cell(target, view.cell(), site, Expr.TRUE, slots));
        inside(path, content, view, slots, beyond);
    }

    /** Stands for every cell with these sources and this target, at whatever depth. */
    private void anyCell(Pointer pointer, View view, Site site, Beyond beyond) {
        List<Object> kind = new ArrayList<>(List.of(view.cell(), Objects.requireNonNull(site.parent())));
        pointer.sources().forEach(source -> kind.add(List.of(source.summary(), source.cell(), source.masks())));
        if (beyond.covered.add(kind)) {
            List<Expr> fields =
                    site.fields().stream().map(field -> clauses.integer()).toList();
            Site any = new Site(site.parent(), fields, new Slots());
            List<Source> sources = pointer.sources().stream()
                    .map(source -> new Source(source.summary(), source.cell(), any, source.masks()))
                    .toList();
            cell(beyond.start.aside(), new Pointer(Expr.FALSE, null, sources), view, any, beyond);
        }
    }
}
