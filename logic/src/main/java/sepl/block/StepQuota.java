package sepl.block;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Glyph;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Step;

/**
 * Bounds the size of a trace, which shows a whole state at each step. The first steps keep their pictures and their
 * printed states while a quota of each lasts, and the last step always does. Every step still says what it did.
 */
public final class StepQuota {
    /** In compartments of boxes. Each takes some 400 bytes of a notebook. */
    private static final long PICTURES = 1_600;

    /** A text of this many characters counts as one more compartment. */
    private static final int LONG_TEXT = 40;

    /** In characters, roughly. */
    private static final long STATES = 60_000;

    private StepQuota() {}

    /** The steps, and a line that says which of them have lost their pictures. */
    public static List<Block> ofPictures(List<Step> all) {
        List<Step> steps = new ArrayList<>(all);
        List<Block> blocks = new ArrayList<>(trim(steps, Picture.class::isInstance, PICTURES, "picture"));
        blocks.add(0, new Block.Steps(steps, steps.size()));
        return blocks;
    }

    /** The same for steps that also print their states. */
    public static List<Block> ofStates(List<Step> all) {
        List<Step> steps = new ArrayList<>(all);
        List<Block> remark = trim(steps, Display.class::isInstance, STATES, "printed state");
        List<Block> blocks = new ArrayList<>(ofPictures(steps));
        blocks.addAll(remark);
        return blocks;
    }

    private static List<Block> trim(List<Step> steps, Predicate<Block> kind, long quota, String noun) {
        long used = 0;
        List<Integer> trimmed = new ArrayList<>();
        for (int i = 0; i + 1 < steps.size(); i++) {
            Step step = steps.get(i);
            if (used <= quota) {
                used += step.notes().stream()
                        .filter(kind)
                        .mapToLong(StepQuota::size)
                        .sum();
            } else if (step.notes().stream().anyMatch(kind)) {
                steps.set(i, without(step, kind));
                trimmed.add(step.number());
            }
        }
        if (trimmed.isEmpty()) {
            return List.of();
        }
        int first = trimmed.get(0);
        int last = trimmed.get(trimmed.size() - 1);
        String which = first == last ? "step " + first + " has" : "steps " + first + " to " + last + " have";
        return List.of(Block.say("to keep the answer small, " + which + " no " + noun));
    }

    private static Step without(Step step, Predicate<Block> kind) {
        List<Block> notes = step.notes().stream().filter(kind.negate()).toList();
        return new Step(
                step.number(),
                step.rule(),
                step.command(),
                step.program(),
                step.raw(),
                step.formula(),
                step.rewrites(),
                notes,
                step.plainer(),
                step.legend());
    }

    private static long size(Block note) {
        if (note instanceof Display display) {
            return length(display.notation());
        }
        long size = 0;
        if (note instanceof Picture picture) {
            for (Graph graph : picture.graphs()) {
                for (Graph.Node node : graph.nodes()) {
                    size += Math.max(1, node.fields().size());
                    size += node.fields().stream()
                            .mapToLong(field -> length(field.text()) / LONG_TEXT)
                            .sum();
                }
            }
        }
        return size;
    }

    private static long length(Notation notation) {
        long length = 0;
        for (Glyph glyph : notation.glyphs()) {
            length += glyph instanceof Glyph.Word word ? word.text().length() : 1;
        }
        return length;
    }
}
