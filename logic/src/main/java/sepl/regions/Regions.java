package sepl.regions;

import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Logic;
import sepl.block.Rejection;
import sepl.block.Request;
import sepl.block.Slides;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Lexicon;
import sepl.text.Span;

/** Singleton regions and reset effects (Filliâtre, Gondelman and Paskevich 2016). */
public final class Regions implements Logic {
    @Override
    public String name() {
        return "regions";
    }

    @Override
    public String extension() {
        return ".regions";
    }

    @Override
    public Lexicon lexicon() {
        return Syntax.LEXICON;
    }

    @Override
    public Finding answer(Request request) {
        request.options().allow();
        boolean runs = request.mode() == Request.Mode.RUN || request.mode() == Request.Mode.TRACE;
        try {
            Program program = Parser.read(request.read(Syntax.LEXICON));
            return runs ? run(program, request) : check(new Typing(program, request.budget()), request);
        } catch (Rejection rejection) {
            if (runs) {
                throw rejection.refusal();
            }
            return rejection.finding(Syntax.EXCERPTS);
        }
    }

    private static Finding check(Typing typing, Request request) {
        switch (request.mode()) {
            case WHY -> {
                Derivations derivations = new Derivations(typing);
                typing.check(derivations);
                return derivations.finding();
            }
            case STEPS -> {
                return steps(typing, request.program());
            }
            case VERIFY -> {
                typing.check(Survival.Observer.NONE);
                return new Verification(typing, request.solver()).finding();
            }
            default -> {
                Summary summary = new Summary(typing);
                typing.check(summary);
                return summary.finding();
            }
        }
    }

    private static Finding steps(Typing typing, Span program) {
        Walkthrough walkthrough = new Walkthrough(typing);
        Finding verdict = Finding.of(Verdict.ACCEPTED);
        try {
            typing.check(walkthrough);
        } catch (Rejection rejection) {
            verdict = rejection.finding(Syntax.EXCERPTS);
        }
        return verdict.after(walkthrough.blocks(program));
    }

    private static Finding run(Program program, Request request) {
        Slides slides = new Slides(request.program(), Syntax.EXCERPTS);
        Interpreter interpreter = new Interpreter(
                program,
                new Fuel(request.budget()),
                request.mode() == Request.Mode.RUN
                        ? Interpreter.Observer.NONE
                        : (line, variables) -> slides.add(
                                "", line.span(), () -> Pictures.ifAny(Pictures.ofStore(variables, Value.UNIT))));
        Value result = Value.UNIT;
        Finding finding;
        try {
            result = interpreter.run();
            finding = Finding.of(Verdict.OK).remarking(Prose.of(" with value ", result.notation()));
        } catch (Fault fault) {
            finding = fault.finding(Verdict.FAULT, Syntax.EXCERPTS);
        } catch (Fuel.Spent spent) {
            return spent.finding().after(slides.blocks());
        }
        return finding.then(Pictures.ifAny(Pictures.ofStore(interpreter.variables(), result)))
                .after(slides.blocks());
    }
}
