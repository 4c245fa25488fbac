package sepl.sl.eval.explain;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Graph;
import sepl.document.Prose;
import sepl.sl.eval.Account;
import sepl.sl.eval.machine.Cells;
import sepl.sl.eval.machine.Event;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;

/** Finds in an {@link Account} what a picture should show: who owns each cell, what a wand adds, and the cause. */
final class Marker {
    private static final int MOST_VISITS = 20_000;

    private final Account account;
    private final EventPhrases phrases;
    private final Model model;
    private final Markings markings = new Markings();
    private int visits;

    private Marker(Account account, EventPhrases phrases, Model model) {
        this.account = account;
        this.phrases = phrases;
        this.model = model;
    }

    static Markings of(List<Account.Node> roots, Account account, EventPhrases phrases, Model model) {
        Marker marker = new Marker(account, phrases, model);
        marker.noteSides(roots);
        marker.noteCause(roots);
        return marker.markings;
    }

    /** The outermost sides own the cells. */
    private void noteSides(List<Account.Node> nodes) {
        for (Account.Node node : account.spliced(nodes)) {
            switch (node.event.type) {
                case SIDE, UNFOLDING, TOOK, ABSORBS -> noteSide(node);
                case ADDED -> noteAdded(node.event);
                case SUPPOSING -> noteSides(node.children);
                case FAILED -> noteSides(account.inside(node));
                default -> {}
            }
        }
    }

    private void noteSide(Account.Node side) {
        Set<Integer> cells = new LinkedHashSet<>();
        visits = 0;
        collect(side, cells);
        if (!cells.isEmpty() && EventPhrases.readOf(side.goal()) == null) {
            markings.own(Prose.of(phrases.formula(side)), cells);
        }
    }

    private void collect(Account.Node node, Set<Integer> cells) {
        if (node.is(Event.Type.TOOK)) {
            cells.add(((Location) node.event.detail).id());
        } else if (node.is(Event.Type.ADDED)) {
            noteAdded(node.event);
        } else if (node.event.detail instanceof Cells absorbed) {
            cells.addAll(absorbed.first());
        } else if (node.is(Event.Type.SIDE) && node.cells != null) {
            cells.addAll(node.cells.first());
        }
        if (++visits < MOST_VISITS) {
            account.spliced(node.children).forEach(child -> collect(child, cells));
        }
    }

    private void noteAdded(Event event) {
        int location = ((Location) event.detail).id();
        List<@Nullable Value> contents = new ArrayList<>();
        for (Object field : event.frame) {
            contents.add(account.resolve(field) instanceof Value value ? value : null);
        }
        if (model.cell(location) == null) {
            markings.add(location, contents);
        }
    }

    /** A failure is the last thing in the last stretch. So is the failure that refutes a wand's right side. */
    private void noteCause(List<Account.Node> roots) {
        for (List<Account.Node> level = account.spliced(roots); !level.isEmpty(); ) {
            Account.Node last = level.get(level.size() - 1);
            if (last.event.detail instanceof Event.Failure failure) {
                mark(failure);
                level = account.spliced(account.inside(last));
                level = level.stream()
                        .filter(node -> node.is(Event.Type.SUPPOSING))
                        .flatMap(node -> node.children.stream())
                        .toList();
                level = !level.isEmpty() && level.get(level.size() - 1).event.detail instanceof Event.Inner
                        ? account.spliced(account.inside(level.get(level.size() - 1)))
                        : List.of();
            } else {
                level = last.failed() ? account.spliced(last.children) : List.of();
            }
        }
    }

    private void mark(Event.Failure failure) {
        if (failure.detail() instanceof Location location) {
            markings.mark(location.id(), Graph.Mark.CULPRIT);
        } else if (failure.detail() instanceof Cells cells) {
            cells.first().forEach(location -> markings.mark(location, Graph.Mark.CULPRIT));
        } else if (failure.detail() instanceof Event.Field field) {
            markings.mark(field.location(), Graph.Mark.CULPRIT);
            markings.markField(field.location(), field.index());
        }
    }
}
