package sepl.restrict;

import java.util.List;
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
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Variant;
import sepl.text.Span;

/** Answers {@code run} and {@code trace}, and draws the store with its poisoned cells. */
final class Runs implements Interpreter.Observer {
    private final Slides slides;

    /** Whether a restricted pointer is a view of its cell, and not a copy. */
    private final boolean views;

    private Runs(Span program, boolean views) {
        this.slides = new Slides(program, Syntax.EXCERPTS);
        this.views = views;
    }

    static Finding answer(Expr.Sequence program, Variant variant, Request request) {
        Runs runs = new Runs(request.program(), variant.mod());
        Interpreter run = new Interpreter(
                variant.mod() ? new Modification(request.budget()) : new Poisoning(),
                new Fuel(request.budget()),
                request.mode() == Request.Mode.RUN ? Interpreter.Observer.NONE : runs);
        Finding finding;
        Cell result = null;
        try {
            Value value = run.run(program);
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
        slides.add(rule, place, () -> picture(run, cell, rule.equals("Assign") ? cell : null));
    }

    private List<Block> picture(Interpreter run, @Nullable Cell wanted, @Nullable Cell changed) {
        Sketch<Cell> sketch = new Sketch<>(cell -> box(cell, cell == changed));
        int earlier = Math.max(0, run.names.size() - Sketch.MOST_NAMES);
        for (Interpreter.Named named : run.names.subList(earlier, run.names.size())) {
            if (!(named.value() instanceof Value.Closure)) {
                sketch.name(named.name().name(), part(named.value()), List.of());
            }
        }
        Stream.concat(Stream.ofNullable(wanted), run.copies.stream()).forEach(sketch::include);
        sketch.leaveOut(earlier);
        return sketch.hasBoxes() ? List.of(sketch.picture()) : List.of();
    }

    /** Under C's rule a restricted pointer is drawn as a step on the way to its cell. */
    private Box<Cell> box(Cell cell, boolean changed) {
        if (cell.isPoisoned()) {
            Part<Cell> poison = new Part<>(Notation.word(Glyph.Role.CONSTANT, "err"), null);
            return new Box<>(cell.name, List.of(poison), List.of(Mark.POISONED));
        }
        Part<Cell> content = views && cell.original != null
                ? new Part<>(Notation.word(Glyph.Role.NAME, "view of"), cell.original)
                : part(cell.content());
        return new Box<>(cell.name, List.of(content), changed ? List.of(Mark.CHANGED) : List.of());
    }

    private static Part<Cell> part(Value value) {
        return value instanceof Cell cell ? new Part<>(Notation.of(), cell) : new Part<>(value.notation(), null);
    }
}
