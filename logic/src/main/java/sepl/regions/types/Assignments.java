package sepl.regions.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import sepl.block.Rejection;
import sepl.block.Rejection.Link;
import sepl.document.Block;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Event.Slot;

/**
 * T-Assign. The relation σ pairs the region that each path will lead to with the one that it led to before. It must be
 * a bijection, and Φ resets every region that it does not pair with itself.
 */
final class Assignments {
    private record Pair(Region after, Region before, Expr target, Path path) {
        String quoted() {
            return Syntax.quoted(target, path.fields());
        }
    }

    private final Typing typing;
    private final Expr.Assign assign;

    /** The paper's A, where it differs from the types. */
    private final Map<Region, Map<String, Region>> stored = new LinkedHashMap<>();

    private final Map<Region, Pair> forward = new LinkedHashMap<>();
    private final Map<Region, Pair> backward = new HashMap<>();

    private final Supplier<List<Block>> advice;

    private Assignments(Typing typing, Expr.Assign assign, Supplier<List<Block>> advice) {
        this.advice = advice;
        this.typing = typing;
        this.assign = assign;
    }

    /** The advice is added to a rejection. */
    static Event event(Typing typing, Expr.Assign assign, Supplier<List<Block>> advice) {
        return new Assignments(typing, assign, advice).event();
    }

    private Event event() {
        List<Slot> changes = new ArrayList<>();
        for (Expr.Target target : assign.targets()) {
            Region owner = typing.region(target.owner());
            Map<String, Region> records = new HashMap<>();
            if (stored.put(owner, records) != null) {
                throw Rejection.at(
                        target.owner().span(),
                        "one record is assigned twice at once",
                        "has the region of an earlier target; give all its fields in one `.{...}`");
            }
            for (Expr.Entry entry : target.entries()) {
                if (typing.type(entry.value()) instanceof Region value) {
                    records.put(entry.field(), value);
                } else {
                    changes.add(new Slot(owner, entry.field()));
                }
            }
        }
        if (stored.values().stream().anyMatch(records -> !records.isEmpty())) {
            for (Expr.Target target : assign.targets()) {
                Region owner = typing.region(target.owner());
                relate(new Pair(owner, owner, target.owner(), Path.EMPTY));
            }
        }
        Map<Region, Region> moves = new LinkedHashMap<>();
        Set<Region> resets = new LinkedHashSet<>();
        for (Pair pair : forward.values()) {
            if (pair.after != pair.before) {
                moves.put(pair.after, pair.before);
                resets.add(pair.before);
                resets.add(pair.after);
            }
        }
        changes.addAll(Slot.all(moves.values()));
        Effect effect = new Effect(Effect.compact(stored.keySet()), Effect.compact(resets));
        return new Event(assign, effect, changes, moves.isEmpty() ? Map.of() : moves);
    }

    private void relate(Pair pair) {
        typing.budget.poll();
        Pair sameAfter = forward.putIfAbsent(pair.after, pair);
        Pair sameBefore = backward.putIfAbsent(pair.before, pair);
        if (sameBefore != null && sameBefore.after != pair.after) {
            throw conflict("breaks", sameBefore, pair, " are one record before it, and two after it");
        }
        if (sameAfter != null && sameAfter.before != pair.before) {
            throw conflict("makes", sameAfter, pair, " are two records before it, and one after it");
        }
        if (sameAfter == null) {
            Map<String, Region> records = stored.getOrDefault(pair.after, Map.of());
            pair.before.children().forEach((name, before) -> {
                Region after = records.getOrDefault(name, (Region) pair.after.field(name));
                relate(new Pair(after, before, pair.target, pair.path.then(name)));
            });
        }
    }

    private Rejection conflict(String verb, Pair first, Pair second, String change) {
        boolean alike = first.quoted().equals(second.quoted());
        List<Link> chain = new ArrayList<>();
        if (first.before == second.before) {
            chain.addAll(Blame.sharing(first.before));
        }
        chain.add(new Link(
                assign.span(),
                alike
                        ? "both replaces " + first.quoted() + " and writes into it"
                        : first.quoted() + " and " + second.quoted() + change));
        List<Block> notes = new ArrayList<>();
        notes.add(Block.say("A record that is written keeps its type, and the type says which of its parts are the"
                + " same. No name can be retired to make that true again."));
        notes.addAll(advice.get());
        return new Rejection("this assignment " + verb + " an alias inside what it writes", chain, notes);
    }
}
