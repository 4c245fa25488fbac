package sepl.regions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.block.Slides;
import sepl.document.Block;
import sepl.document.Notation;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Blame;
import sepl.regions.types.Effect;
import sepl.regions.types.Holders.Holder;
import sepl.regions.types.Pictures;
import sepl.regions.types.Survival;
import sepl.regions.types.Typing;
import sepl.text.Limits;
import sepl.text.Span;

/** The check line by line: what each line does to the regions, and which names it retires. */
final class Walkthrough implements Survival.Observer {
    private static final int MOST_RETIRED = 5;

    private record Frame(String rule, Span place, Supplier<List<Block>> notes) {}

    private final Typing typing;
    private final Map<Binder, List<Frame>> routines = new LinkedHashMap<>();
    private List<Frame> frames = new ArrayList<>();

    Walkthrough(Typing typing) {
        this.typing = typing;
    }

    @Override
    public void begin(Routine routine, List<Holder> parameters) {
        frames = new ArrayList<>();
        routines.put(routine.name(), frames);
        if (!typing.program.isMain(routine)) {
            // Regions are numbered as they are first written, which should be in the order of the steps.
            parameters.forEach(parameter -> typing.printer.type(parameter.type));
            Pictures.Scope scope = Pictures.names(parameters, null);
            frames.add(new Frame("function", routine.heading(), () -> picture(scope, Effect.PURE)));
        }
    }

    @Override
    public void after(Expr.Line line, List<Holder> scope, List<Holder> retired) {
        if (frames.size() > Limits.SHOWN) {
            frames.add(new Frame("", line.span(), List::of));
            return;
        }
        Notation type = typing.printer.type(typing.type(line.value()));
        Pictures.Scope names = Pictures.names(scope, null);
        List<Rejection.Link> reasons = retired.stream()
                .filter(holder -> holder.name != null)
                .limit(MOST_RETIRED)
                .flatMap(holder -> new Blame(typing, scope).retiring(holder).stream())
                .toList();
        frames.add(new Frame("", line.span(), () -> notes(line, type, names, reasons)));
    }

    private List<Block> notes(Expr.Line line, Notation type, Pictures.Scope scope, List<Rejection.Link> reasons) {
        Effect effect = typing.effect(line.value());
        List<Block> notes = new ArrayList<>();
        notes.add(Block.say("type ", type, ", ", typing.printer.effect(effect)));
        if (!reasons.isEmpty()) {
            notes.add(Rejection.table(reasons, Syntax.EXCERPTS));
        }
        notes.addAll(picture(scope, effect));
        return notes;
    }

    private List<Block> picture(Pictures.Scope scope, Effect effect) {
        return Pictures.of(scope, typing.printer, effect).ifAny();
    }

    /** The steps as far as the check has come. */
    List<Block> blocks(Span program) {
        Slides slides = new Slides(program, Syntax.EXCERPTS);
        routines.values().forEach(all -> all.forEach(frame -> slides.add(frame.rule, frame.place, frame.notes)));
        return slides.blocks();
    }
}
