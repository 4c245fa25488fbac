package sepl.ufrl;

import sepl.block.Logic;
import sepl.block.Problems;
import sepl.block.Request;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.text.Lexicon;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Parser;
import sepl.ufrl.syntax.Syntax;
import sepl.ufrl.verify.Verifier;

/** Unified fine-grained region logic (Bao, Leavens and Ernst 2018): separation logic and dynamic frames in one. */
public final class Ufrl implements Logic {
    private static final int MOST_EFFORT = 1_000;

    @Override
    public String name() {
        return "ufrl";
    }

    @Override
    public String extension() {
        return ".ufrl";
    }

    @Override
    public Lexicon lexicon() {
        return Syntax.LEXICON;
    }

    @Override
    public Finding answer(Request request) {
        request.options().allow("effort");
        int effort = Math.max(1, request.options().number("effort", 1, MOST_EFFORT));
        Meaning meaning = new Meaning(Parser.read(request.read(Syntax.LEXICON), request.program()), request.budget());
        Verifier verifier = new Verifier(meaning, request.solver(), effort);
        Finding finding = switch (request.mode()) {
            case CHECK, VERIFY -> new Verification(meaning, verifier).finding(false);
            case WHY, STEPS -> new Verification(meaning, verifier).finding(true);
            case RUN -> new Runs(meaning, verifier).finding(false);
            case TRACE -> new Runs(meaning, verifier).finding(true);
        };
        return finding.after(meaning.program().warnings().stream()
                .map(warning -> Problems.of(Problem.Severity.WARNING, warning))
                .toList());
    }
}
