package sepl.restrict.locks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection.Link;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;

/** What is known of the cells at one point of a program. Every cell that the program can still reach is in it. */
final class Heap {
    /**
     * What is known of the cells of one {@link Thing}.
     *
     * @param many null if it is exactly one cell, and otherwise why it may not be
     * @param beside for a restrict's copy, what the other cells of the original's array may hold; otherwise null
     * @param moved whether a pointer to this copy has been moved, so that it stands for those cells too
     */
    record Cells(
            Values content, @Nullable Link many, @Nullable Values beside, boolean moved) {
        Cells holding(Values other) {
            return new Cells(other, many, beside, moved);
        }

        Cells join(Cells other) {
            Values around = beside == null || other.beside == null ? beside : beside.join(other.beside);
            return new Cells(
                    content.join(other.content), many == null ? other.many : many, around, moved || other.moved);
        }
    }

    /** Null at a point that no run reaches. */
    private @Nullable CellMap cells;

    private Heap(@Nullable CellMap cells) {
        this.cells = cells;
    }

    static Heap empty() {
        return new Heap(CellMap.empty());
    }

    static Heap unreachable() {
        return new Heap(null);
    }

    boolean isReachable() {
        return cells != null;
    }

    Heap copy() {
        return new Heap(cells);
    }

    /** Null if it has no cells of this thing. */
    @Nullable
    Cells find(Thing thing) {
        return cells == null ? null : cells.get(thing);
    }

    private void put(Thing thing, Cells known) {
        if (cells != null) {
            cells = cells.with(thing, known);
        }
    }

    void remove(Thing thing) {
        if (cells != null) {
            cells = cells.without(thing);
        }
    }

    /** All that it knows now, in a form that can be compared. */
    Map<Thing, Cells> contents() {
        Map<Thing, Cells> contents = new HashMap<>();
        if (cells != null) {
            cells.forEach(contents::put);
        }
        return contents;
    }

    /** Goes through its cells, but for those that are untouched since it parted from the other heap. */
    private void forEachNotIn(Heap other, BiConsumer<Thing, Cells> action) {
        if (cells != null) {
            cells.forEachNotIn(other.cells == null ? cells.cleared() : other.cells, action);
        }
    }

    /** The things that it has and the other heap has not. */
    List<Thing> beyond(Heap other) {
        List<Thing> things = new ArrayList<>();
        forEachNotIn(other, (thing, known) -> {
            if (other.find(thing) == null) {
                things.add(thing);
            }
        });
        return things;
    }

    /** The part that has these things. It is built up or cut down, whichever is less work. */
    Heap only(Set<Thing> things) {
        if (cells == null) {
            return unreachable();
        }
        if (2 * things.size() > cells.size()) {
            Heap part = copy();
            cells.forEach((thing, known) -> {
                if (!things.contains(thing)) {
                    part.remove(thing);
                }
            });
            return part;
        }
        Heap part = new Heap(cells.cleared());
        for (Thing thing : things) {
            Cells known = find(thing);
            if (known != null) {
                part.put(thing, known);
            }
        }
        return part;
    }

    /** Where two paths meet. It costs what they have changed, and tells whether this heap has grown. */
    @SuppressWarnings("ReferenceEquality")
    boolean join(Heap other) {
        CellMap before = cells;
        if (cells == null) {
            cells = other.cells;
        } else {
            other.forEachNotIn(this, (thing, theirs) -> {
                Cells mine = find(thing);
                Cells both = mine == null ? theirs : mine.join(theirs);
                if (!both.equals(mine)) {
                    put(thing, both);
                }
            });
        }
        return cells != before;
    }

    /** Takes back the part that a call was given, as the call has left it, and the cells that it has made. */
    void takeBack(Heap given, Heap left) {
        left.forEachNotIn(given, (thing, known) -> {
            if (given.find(thing) == null) {
                add(thing, known);
            } else {
                put(thing, known);
            }
        });
    }

    /** If the same expression has made cells that are still there, the thing stands for the old and the new. */
    void add(Thing thing, Cells made) {
        Cells old = find(thing);
        if (old == null) {
            put(thing, made);
            return;
        }
        Span place = thing.site() instanceof Expr.Restricted restricted
                ? restricted.heading()
                : thing.site().span();
        Link again = new Link(place, "runs again while an earlier cell of its making is in use, so it stands for many");
        put(thing, old.join(made).join(new Cells(Values.NONE, again, null, false)));
    }

    /** The cells that a pointer may point to. */
    List<Thing> targets(Values pointer) {
        List<Thing> targets = new ArrayList<>();
        for (Thing thing : pointer.things()) {
            if (find(thing) != null) {
                targets.add(thing);
            }
        }
        return targets;
    }

    Cells at(Thing target) {
        return Objects.requireNonNull(find(target));
    }

    Values read(Values pointer) {
        Values content = Values.NONE;
        for (Thing target : targets(pointer)) {
            content = content.join(at(target).content);
        }
        return content;
    }

    /** A strong update if the pointer is exactly one cell, and otherwise a weak one. Tells whether it was strong. */
    boolean write(Values pointer, Values content, Reason.Kind kind, Span place, Span written) {
        List<Thing> targets = targets(pointer);
        boolean strong = true;
        for (Thing target : targets) {
            Cells old = at(target);
            Link doubt = old.many;
            if (doubt == null && targets.size() > 1) {
                doubt = new Link(written, "may point to any of several locks");
            }
            if (doubt == null) {
                put(target, old.holding(content));
            } else {
                strong = false;
                Reason.WeakUpdate update = new Reason.WeakUpdate(kind, place, written, doubt);
                put(target, old.holding(weakly(old.content, content, update)));
            }
        }
        return strong;
    }

    /** The old state stays possible. If the new one is different, the reason for the old says how it has survived. */
    private static Values weakly(Values old, Values content, Reason.WeakUpdate update) {
        Reason held = old.held();
        Reason free = old.free();
        if (held != null && content.held() == null && content.free() != null) {
            held = held.surviving(update);
        }
        if (free != null && content.free() == null && content.held() != null) {
            free = free.surviving(update);
        }
        return new Values(old.things(), held, free).join(content);
    }

    /** A restrict's copy stops being one cell when its pointer is moved. Any other cell is an array, or has no neighbour. */
    void move(Values pointer, Span place) {
        for (Thing target : targets(pointer)) {
            Cells old = at(target);
            if (old.beside != null) {
                Link many = old.many == null
                        ? new Link(place, "moves a restricted pointer, so it stands for many cells")
                        : old.many;
                put(target, new Cells(old.content.join(old.beside), many, old.beside, true));
            }
        }
    }

    /** What a restrict of this pointer makes: exactly one cell, whatever the pointer stands for. */
    Cells copyOf(Values pointer) {
        Values content = read(pointer);
        Values beside = content;
        for (Thing target : targets(pointer)) {
            Values further = at(target).beside;
            if (further != null) {
                beside = beside.join(further);
            }
        }
        return new Cells(content, null, beside, false);
    }
}
