package sepl.regions;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sepl.block.Binder;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Request;
import sepl.block.Sketch;
import sepl.block.Sketch.Box;
import sepl.block.Sketch.Part;
import sepl.block.Slides;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Glyph.Layout;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.document.Verdict;
import sepl.regions.run.Halt;
import sepl.regions.run.Interpreter;
import sepl.regions.syntax.Fields;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Syntax;
import sepl.regions.syntax.Value;
import sepl.regions.syntax.Value.Location;

/** Answers {@code run} and {@code trace}, and draws the records of the store. */
final class Runs {
    private static final int MOST_ELEMENTS = 10;

    private Runs() {}

    static Finding answer(Program program, Request request) {
        Slides slides = new Slides(request.program(), Syntax.EXCERPTS);
        Interpreter interpreter = new Interpreter(
                program,
                new Fuel(request.budget()),
                request.mode() == Request.Mode.RUN
                        ? Interpreter.Observer.NONE
                        : (line, variables) -> slides.add("", line.span(), () -> picture(variables, Value.UNIT)));
        Value result = Value.UNIT;
        Finding finding;
        try {
            result = interpreter.run();
            finding = Finding.of(Verdict.OK).remarking(Prose.of(" with value ", result.notation()));
        } catch (Fault fault) {
            finding = fault.finding(Verdict.FAULT, Syntax.EXCERPTS);
        } catch (Fuel.Spent spent) {
            return spent.finding().after(slides.blocks());
        } catch (Halt halt) {
            return halt.finding().after(slides.blocks());
        }
        return finding.then(picture(interpreter.variables(), result)).after(slides.blocks());
    }

    private static List<Block> picture(Map<Binder, Value> variables, Value result) {
        Sketch<Location> sketch =
                new Sketch<>(location -> new Box<>(location.notation().toString(), parts(location), List.of()));
        int earlier = Math.max(0, variables.size() - Sketch.MOST_NAMES);
        variables.entrySet().stream()
                .skip(earlier)
                .forEach(variable -> sketch.name(
                        variable.getKey().name(),
                        variable.getValue() instanceof Location target
                                ? new Part<>(Notation.of(), target)
                                : new Part<>(variable.getValue().notation(), null),
                        List.of()));
        if (result instanceof Location location) {
            sketch.include(location);
        }
        sketch.leaveOut(earlier);
        return sketch.ifAny();
    }

    private static List<Part<Location>> parts(Location location) {
        List<Part<Location>> parts = new ArrayList<>();
        if (!location.isArray()) {
            location.fields.forEach((field, value) -> parts.add(
                    value instanceof Location target
                            ? Part.pointer(field, target)
                            : Part.scalar(field, value.notation())));
            return parts;
        }
        BigInteger length = location.length();
        int shown = length.min(BigInteger.valueOf(MOST_ELEMENTS)).intValue();
        Notation.Builder elements = new Notation.Builder().add(Symbol.OPEN_BRACKET);
        elements.commas(
                IntStream.range(0, shown).boxed().toList(),
                Layout.SPACE,
                index ->
                        elements.add(location.element(BigInteger.valueOf(index)).notation()));
        if (!length.equals(BigInteger.valueOf(shown))) {
            elements.add(Symbol.COMMA, Layout.SPACE, Symbol.ELLIPSIS);
        }
        parts.add(Part.scalar(Fields.LENGTH, new Value.Int(length).notation()));
        parts.add(new Part<>(elements.add(Symbol.CLOSE_BRACKET).build(), null));
        return parts;
    }
}
