package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Predicate;

/** The list-like predicates of one question. */
final class Segments {
    private final Theory theory;
    private final Map<Predicate, Optional<Segment>> views = new HashMap<>();
    private final Map<Predicate, Segment> byRounds = new HashMap<>();

    Segments(Theory theory) {
        this.theory = theory;
    }

    private @Nullable Segment of(Predicate predicate) {
        Optional<Segment> view = views.computeIfAbsent(predicate, key -> Optional.ofNullable(Segment.of(key, theory)));
        view.ifPresent(segment -> byRounds.put(segment.rounds, segment));
        return view.orElse(null);
    }

    boolean areExact(SymbolicHeap heap) {
        return !heap.isOpen()
                && heap.calls().stream()
                        .map(call -> of(call.predicate()))
                        .allMatch(segment -> segment != null && segment.exact);
    }

    /** With each call as its rounds and its base. Null if one is not list-like. */
    @Nullable
    Case expand(Case written) {
        Case all =
                written.with(written.heap().without(List.copyOf(written.heap().calls())));
        for (Call call : written.heap().calls()) {
            Segment segment = of(call.predicate());
            if (segment == null) {
                return null;
            }
            all = all.star(segment.expand(call));
        }
        return all;
    }

    /** The rounds that {@link #expand} has put in a heap. */
    List<Segment.Run> runs(SymbolicHeap expanded) {
        return expanded.calls().stream()
                .map(atom -> requireNonNull(byRounds.get(atom.predicate())).run(atom))
                .toList();
    }
}
