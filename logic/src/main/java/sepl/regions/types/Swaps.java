package sepl.regions.types;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection;
import sepl.document.Block;
import sepl.regions.syntax.Expr;

/** Recognises records that are exchanged one assignment at a time, and writes the parallel assignment that does it. */
final class Swaps {
    private static final int LINES_AROUND = 8;

    /** An assignment of one record to one field, with the region that the field has and the one that it is given. */
    private record Move(Expr owner, Expr.Entry entry, Region before, Region after) {
        String field() {
            return owner.span().text() + "." + entry.field();
        }
    }

    private Swaps() {}

    /** The advice, if this line belongs to an exchange or a rotation that would be allowed as one assignment. */
    static List<Block> advice(Typing typing, List<Expr.Line> lines, int at) {
        Move own = move(typing, lines.get(at).value());
        if (own == null) {
            return List.of();
        }
        List<Move> nearby = new ArrayList<>();
        for (int i = Math.max(0, at - LINES_AROUND); i < Math.min(lines.size(), at + LINES_AROUND); i++) {
            Move move = i == at ? own : move(typing, lines.get(i).value());
            if (move != null) {
                nearby.add(move);
            }
        }
        Map<Region, Move> cycle = new LinkedHashMap<>();
        Move next = own;
        while (next != null && cycle.putIfAbsent(next.before, next) == null) {
            Region wanted = next.after;
            next = nearby.stream()
                    .filter(move -> move.before == wanted)
                    .findFirst()
                    .orElse(null);
        }
        if (next == null || next.before != own.before || cycle.size() < 2) {
            return List.of();
        }
        return parallel(
                typing,
                nearby.stream()
                        .filter(move -> move.equals(cycle.get(move.before)))
                        .toList(),
                cycle);
    }

    private static @Nullable Move move(Typing typing, Expr expr) {
        if (!(expr instanceof Expr.Assign assign) || assign.parts().size() != 2) {
            return null;
        }
        Expr.Target target = assign.targets().get(0);
        if (target.entries().isEmpty() || !target.owner().isPath()) {
            return null;
        }
        Expr.Entry entry = target.entries().get(0);
        if (!(typing.type(entry.value()) instanceof Region after)) {
            return null;
        }
        return new Move(
                target.owner(), entry, (Region) typing.region(target.owner()).field(entry.field()), after);
    }

    private static List<Block> parallel(Typing typing, List<Move> moves, Map<Region, Move> cycle) {
        Map<Region, List<Move>> byOwner = new LinkedHashMap<>();
        for (Move move : moves) {
            byOwner.computeIfAbsent(typing.region(move.owner), owner -> new ArrayList<>())
                    .add(move);
        }
        List<Expr.Target> targets = new ArrayList<>();
        StringJoiner text = new StringJoiner(", ", "`", "`");
        for (List<Move> ofOwner : byOwner.values()) {
            Expr owner = ofOwner.get(0).owner;
            targets.add(new Expr.Target(owner, ofOwner.stream().map(Move::entry).toList()));
            StringJoiner entries = new StringJoiner(", ", owner.span().text() + ".{", "}");
            for (Move move : ofOwner) {
                entries.add(move.entry.field() + " <- "
                        + cycle.getOrDefault(move.after, move).field());
            }
            text.add(entries.toString());
        }
        try {
            Assignments.event(
                    typing, new Expr.Assign(targets, moves.get(0).owner.span()), List::of);
        } catch (Rejection notAllowedEither) {
            return List.of();
        }
        return List.of(Block.say("To exchange records, use one parallel assignment: ", text.toString(), "."));
    }
}
