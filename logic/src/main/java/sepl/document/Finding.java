package sepl.document;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Block.Ruling;
import sepl.document.Block.Steps;

/** What a statement found: its verdict, the blocks that a reader sees, and the parts that a program may ask for. */
public final class Finding {
    /** A part of a finding that has a text of its own, in ASCII syntax that reads back. */
    public enum Part {
        FORMULA,
        MODEL,
        /** The locations that {@code cons} takes in a counterexample, with commas between them. */
        ALLOCATING,
        /** A valid triple with its assertions, as {@code verify} reads it back. */
        OUTLINE
    }

    private final @Nullable Verdict verdict;
    private final @Nullable String reason;
    private final @Nullable Problem refusal;
    private final List<Block> blocks;
    private final Map<Part, Supplier<String>> parts;

    private Finding(
            @Nullable Verdict verdict,
            @Nullable String reason,
            @Nullable Problem refusal,
            List<Block> blocks,
            Map<Part, Supplier<String>> parts) {
        this.verdict = verdict;
        this.reason = reason;
        this.refusal = refusal;
        this.blocks = List.copyOf(blocks);
        this.parts = parts;
    }

    /** A finding without a verdict. */
    public static Finding of(Block... blocks) {
        return new Finding(null, null, null, List.of(blocks), Map.of());
    }

    public static Finding of(Verdict verdict) {
        return new Finding(verdict, null, null, List.of(new Ruling(verdict, Prose.of())), Map.of());
    }

    public static Finding unknown(String reason, String advice) {
        List<Block> blocks = List.of(
                new Ruling(Verdict.UNKNOWN, Prose.of()),
                new Outline(List.of(Derivation.leaf(reason), Derivation.leaf(advice))));
        return new Finding(Verdict.UNKNOWN, reason + "; " + advice, null, blocks, Map.of());
    }

    public static Finding refused(Problem problem) {
        return new Finding(Verdict.ERROR, null, problem, List.of(problem), Map.of());
    }

    public Finding then(Block block) {
        return then(List.of(block));
    }

    public Finding then(List<? extends Block> more) {
        return withBlocks(Stream.concat(blocks.stream(), more.stream()).toList());
    }

    public Finding after(List<? extends Block> first) {
        return withBlocks(Stream.concat(first.stream(), blocks.stream()).toList());
    }

    /** With these words after the verdict. */
    public Finding remarking(Prose remark) {
        return withBlocks(blocks.stream()
                .map(block -> block instanceof Ruling ruling
                        ? new Ruling(ruling.verdict(), Prose.of(ruling.remark(), remark))
                        : block)
                .toList());
    }

    public Finding withBlocks(List<Block> others) {
        return new Finding(verdict, reason, refusal, others, parts);
    }

    /** The text is made only if it is asked for, since it can be very long. */
    public Finding with(Part part, Supplier<String> text) {
        Map<Part, Supplier<String>> more = new EnumMap<>(Part.class);
        more.putAll(parts);
        more.put(part, text);
        return new Finding(verdict, reason, refusal, blocks, more);
    }

    public Finding allocating(List<String> locations) {
        return locations.isEmpty() ? this : with(Part.ALLOCATING, () -> String.join(", ", locations));
    }

    public @Nullable Verdict verdict() {
        return verdict;
    }

    /** Why the verdict is unknown, and what to try. */
    public @Nullable String reason() {
        return reason;
    }

    public List<Block> blocks() {
        return blocks;
    }

    public @Nullable String part(Part part) {
        Supplier<String> text = parts.get(part);
        return text == null ? null : text.get();
    }

    /** Why the statement was refused, if it was. */
    public @Nullable Problem refusal() {
        return refusal;
    }

    /** The graphs of its pictures. If it has none of its own, those of the last step that has one. */
    public List<Graph> pictures() {
        return pictures(blocks);
    }

    private static List<Graph> pictures(List<Block> blocks) {
        List<Graph> own = new ArrayList<>();
        List<Graph> ofSteps = List.of();
        for (Block block : blocks) {
            own.addAll(block instanceof Picture picture ? picture.graphs() : List.of());
            for (Step step : block instanceof Steps steps ? steps.steps() : List.<Step>of()) {
                List<Graph> graphs = pictures(step.notes());
                ofSteps = graphs.isEmpty() ? ofSteps : graphs;
            }
        }
        return own.isEmpty() ? ofSteps : own;
    }
}
