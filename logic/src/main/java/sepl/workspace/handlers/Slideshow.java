package sepl.workspace.handlers;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Step;
import sepl.text.Refusal;

/** What {@code step} begins, and {@code next} and {@code back} move through. */
public final class Slideshow {
    private int total;
    private @Nullable BiFunction<Engines, Integer, Finding> slide;
    private int index;

    /** Shows the first slide, if there is one. Each is made within the statement that shows it. */
    Finding start(Engines engines, int total, BiFunction<Engines, Integer, Finding> slide) {
        Finding first = total == 0 ? Finding.of() : slide.apply(engines, 0);
        this.total = total;
        this.slide = total == 0 ? null : slide;
        this.index = 0;
        return first;
    }

    /** Goes through the steps of a finding. Its verdict comes with the last, or at once if it has none. */
    public Finding start(Engines engines, Finding whole) {
        List<Step> steps = whole.blocks().stream()
                .flatMap(block -> block instanceof Block.Steps some ? some.steps().stream() : Stream.of())
                .toList();
        Finding end = whole.withBlocks(whole.blocks().stream()
                .filter(block -> !(block instanceof Block.Steps))
                .toList());
        Finding first = start(engines, steps.size(), (now, index) -> {
            Block step = new Block.Steps(List.of(steps.get(index)), steps.size());
            return index + 1 < steps.size() ? Finding.of(step) : end.after(List.of(step));
        });
        return steps.isEmpty() ? whole : first;
    }

    public Finding move(Engines engines, int by) {
        if (slide == null) {
            throw new Refusal("there is nothing to step through", "start with `step wlp(Q, C)` or `step sp(P, C)`");
        }
        int wanted = index + by;
        if (wanted < 0 || wanted == total) {
            return Finding.of(Block.say(
                    wanted < 0
                            ? "that was the first step; `next` goes on"
                            : "that was the last step; `back` goes back"));
        }
        Finding finding = slide.apply(engines, wanted);
        index = wanted;
        return finding;
    }
}
