package sepl.workspace;

import java.util.List;
import java.util.stream.Stream;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Step;

/** The steps of a block, for {@code step} with {@code next} and {@code back}. The verdict comes with the last. */
final class Slideshow {
    private final Finding whole;
    private final List<Step> steps;
    private int index;

    private Slideshow(Finding whole, List<Step> steps) {
        this.whole = whole;
        this.steps = steps;
    }

    /** Shows the first step of a finding, or all of one that has no steps. */
    static Finding start(Finding whole, Session session) {
        List<Step> steps = whole.blocks().stream()
                .flatMap(block -> block instanceof Block.Steps some ? some.steps().stream() : Stream.of())
                .toList();
        session.stepper = null;
        session.slideshow = steps.isEmpty() ? null : new Slideshow(whole, steps);
        return session.slideshow == null ? whole : session.slideshow.move(0);
    }

    Finding move(int by) {
        if (index + by < 0 || index + by == steps.size()) {
            return Finding.of(Block.say(
                    by < 0 ? "that was the first step; `next` goes on" : "that was the last step; `back` goes back"));
        }
        index += by;
        Block step = new Block.Steps(List.of(steps.get(index)), steps.size());
        if (index + 1 < steps.size()) {
            return Finding.of(step);
        }
        return whole.withBlocks(whole.blocks().stream()
                        .filter(block -> !(block instanceof Block.Steps))
                        .toList())
                .after(List.of(step));
    }
}
