package sepl.workspace;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Step;
import sepl.text.Refusal;

/** What {@code step} begins, and {@code next} and {@code back} move through. */
final class Slideshow {
    private final int total;
    private final BiFunction<Turn, Integer, Finding> slide;
    private int index;

    private Slideshow(int total, BiFunction<Turn, Integer, Finding> slide) {
        this.total = total;
        this.slide = slide;
    }

    /** Shows the first slide, if there is one. Each is made within the statement that shows it. */
    static Finding start(Turn turn, int total, BiFunction<Turn, Integer, Finding> slide) {
        Finding first = total == 0 ? Finding.of() : slide.apply(turn, 0);
        turn.session.slideshow = total == 0 ? null : new Slideshow(total, slide);
        return first;
    }

    /** Goes through the steps of a finding. Its verdict comes with the last, or at once if it has none. */
    static Finding start(Turn turn, Finding whole) {
        List<Step> steps = whole.blocks().stream()
                .flatMap(block -> block instanceof Block.Steps some ? some.steps().stream() : Stream.of())
                .toList();
        Finding end = whole.withBlocks(whole.blocks().stream()
                .filter(block -> !(block instanceof Block.Steps))
                .toList());
        Finding first = start(turn, steps.size(), (now, index) -> {
            Block step = new Block.Steps(List.of(steps.get(index)), steps.size());
            return index + 1 < steps.size() ? Finding.of(step) : end.after(List.of(step));
        });
        return steps.isEmpty() ? whole : first;
    }

    static Finding move(Turn turn, int by) {
        turn.end();
        Slideshow show = turn.session.slideshow;
        if (show == null) {
            throw new Refusal("there is nothing to step through", "start with `step wlp(Q, C)` or `step sp(P, C)`");
        }
        int index = show.index + by;
        if (index < 0 || index == show.total) {
            return Finding.of(Block.say(
                    index < 0
                            ? "that was the first step; `next` goes on"
                            : "that was the last step; `back` goes back"));
        }
        Finding finding = show.slide.apply(turn, index);
        show.index = index;
        return finding;
    }
}
