package sepl.block;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import sepl.document.Block;
import sepl.document.Step;
import sepl.text.Limits;
import sepl.text.Span;

/** The first steps through a program, each at a place in its text. The rest are counted. */
public final class Slides {
    private final Span program;
    private final Excerpts excerpts;
    private final List<Step> steps = new ArrayList<>();
    private long total;

    public Slides(Span program, Excerpts excerpts) {
        this.program = program;
        this.excerpts = excerpts;
    }

    /** The notes are made only if the step will be shown. */
    public void add(String rule, Span place, Supplier<List<Block>> notes) {
        if (++total <= Limits.SHOWN) {
            steps.add(new Step(
                    steps.size() + 1,
                    rule,
                    excerpts.code(place),
                    Excerpts.listing(program, place),
                    null,
                    null,
                    List.of(),
                    notes.get()));
        }
    }

    public List<Block> blocks() {
        List<Block> blocks = new ArrayList<>();
        if (!steps.isEmpty()) {
            blocks.addAll(StepQuota.ofPictures(steps));
        }
        blocks.addAll(Rest.counted(total - steps.size(), "step"));
        return blocks;
    }
}
