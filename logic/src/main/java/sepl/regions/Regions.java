package sepl.regions;

import sepl.block.Logic;
import sepl.block.Rejection;
import sepl.block.Request;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.regions.syntax.Parser;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Syntax;
import sepl.regions.types.Derivations;
import sepl.regions.types.Survival;
import sepl.regions.types.Typing;
import sepl.regions.verify.Vacuity;
import sepl.regions.verify.Verification;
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
            return runs ? Runs.answer(program, request) : check(Typing.of(program, request.budget()), request);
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
                Finding finding = new Verification(typing, request.solver()).finding();
                return finding.after(new Vacuity(typing, request.solver()).warnings());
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
}
