package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Request;
import sepl.block.Sketch;
import sepl.block.Sketch.Box;
import sepl.block.Sketch.Part;
import sepl.block.Slides;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Glyph;
import sepl.document.Graph.Mark;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.restrict.run.Interpreter;
import sepl.restrict.run.Modification;
import sepl.restrict.run.Poisoning;
import sepl.restrict.run.Value;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.syntax.Program;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Variant;
import sepl.text.Refusal;
import sepl.text.Span;

/** Answers {@code run} and {@code trace}, and draws the store with its poisoned cells. */
final class Runs implements Interpreter.Observer {
    private static final Set<String> CHANGES = Set.of("Assign", "Lock", "Unlock");
    private static final int MOST_ELEMENTS = 4;
    private static final int MOST_PARTS = 8;
    private static final int DEEPEST_PART = 2;

    private final Slides slides;

    /** Whether a restricted pointer is a view of its cell, and not a copy. */
    private final boolean views;

    private Runs(Span program, boolean views) {
        this.slides = new Slides(program, Syntax.EXCERPTS);
        this.views = views;
    }

    static Finding answer(Program program, Variant variant, Request request) {
        if (!program.runs()) {
            throw new Refusal(
                    "this program only declares things, so there is nothing to run",
                    "add `int main(void) { ... }`, or a call after the functions");
        }
        Runs runs = new Runs(request.program(), variant.mod());
        Interpreter run = new Interpreter(
                variant.mod() ? new Modification(request.budget()) : new Poisoning(),
                new Fuel(request.budget()),
                request.mode() == Request.Mode.RUN ? Interpreter.Observer.NONE : runs);
        Finding finding;
        Cell result = null;
        try {
            Value value = run.run(program.body());
            result = value instanceof Cell cell ? cell : null;
            finding = Finding.of(Verdict.OK).remarking(Prose.of(" with value ", value.notation()));
        } catch (Fault fault) {
            finding = fault.finding(Verdict.FAULT, Syntax.EXCERPTS);
        } catch (Fuel.Spent spent) {
            return spent.finding().after(runs.slides.blocks());
        }
        return finding.then(runs.picture(run, result, null)).after(runs.slides.blocks());
    }

    @Override
    public void touched(String rule, Span place, Cell cell, Interpreter run) {
        slides.add(rule, place, () -> picture(run, cell, CHANGES.contains(rule) ? cell : null));
    }

    private List<Block> picture(Interpreter run, @Nullable Cell wanted, @Nullable Cell changed) {
        Sketch<Cell> sketch = new Sketch<>(cell -> box(cell, cell == changed));
        int earlier = Math.max(0, run.names.size() - Sketch.MOST_NAMES);
        for (Interpreter.Named named : run.names.subList(earlier, run.names.size())) {
            if (!(named.value() instanceof Value.Closure)
                    && !named.name().name().equals(Syntax.TEMPORARY)) {
                name(named.name().name(), named.value(), 0, sketch);
            }
        }
        Stream.concat(Stream.ofNullable(wanted), run.store.copies.stream()).forEach(sketch::include);
        sketch.leaveOut(earlier);
        return sketch.hasBoxes() ? List.of(sketch.picture()) : List.of();
    }

    /** Each part of a pair or a struct is a name of its own. An array is drawn with the first cells that the run has met. */
    private static void name(String name, Value value, int depth, Sketch<Cell> sketch) {
        Value rest = value instanceof Value.Unknown unknown ? unknown.known() : value;
        if (!(rest instanceof Value.Pair pair) || depth == DEEPEST_PART) {
            Part<Cell> part = part(rest);
            sketch.name(name, part, List.of());
            if (part.target() != null) {
                part.target().neighbours().stream().limit(MOST_ELEMENTS).forEach(sketch::include);
            }
            return;
        }
        List<String> fields = pair.fields().isEmpty() ? List.of("fst", "snd") : pair.fields();
        for (int i = 0; i < Math.min(fields.size(), MOST_PARTS); i++) {
            Value field = rest;
            if (i + 1 < fields.size() && rest instanceof Value.Pair nest) {
                field = nest.first();
                rest = nest.second();
            }
            name(name + "." + fields.get(i), field, depth + 1, sketch);
        }
    }

    /** Under C's rule a restricted pointer is drawn as a step on the way to its cell. */
    private Box<Cell> box(Cell cell, boolean changed) {
        if (cell.isPoisoned()) {
            Part<Cell> poison = new Part<>(Notation.word(Glyph.Role.CONSTANT, "err"), null);
            return new Box<>(cell.name, List.of(poison), List.of(Mark.POISONED));
        }
        List<Part<Cell>> content = views && cell.original != null
                ? List.of(new Part<>(Notation.word(Glyph.Role.NAME, "view of"), cell.original))
                : parts(cell.content());
        return new Box<>(cell.name, content, changed ? List.of(Mark.CHANGED) : List.of());
    }

    private static List<Part<Cell>> parts(Value value) {
        List<Part<Cell>> parts = new ArrayList<>();
        Value rest = value;
        while (rest instanceof Value.Pair pair && parts.size() < MOST_PARTS) {
            parts.add(part(pair.first()));
            rest = pair.second();
        }
        parts.add(part(rest));
        return parts;
    }

    private static Part<Cell> part(Value shown) {
        Value value = shown instanceof Value.Unknown unknown ? unknown.known() : shown;
        if (value instanceof Value.Element element && element.cell() != null) {
            return new Part<>(Notation.of(), element.cell());
        }
        return value instanceof Cell cell ? new Part<>(Notation.of(), cell) : new Part<>(value.notation(), null);
    }
}
