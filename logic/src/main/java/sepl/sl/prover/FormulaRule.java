package sepl.sl.prover;

import java.util.List;
import sepl.document.Derivation;
import sepl.document.Prose;

/** A step between whole formulas, as they stand before they become symbolic heaps. */
enum FormulaRule {
    SIMPLIFY("simplify"),
    REWRITE("rewrite both sides"),
    UNFOLD_NAME("unfold %s on the right"),
    NO_CASE("the left side has no model"),
    EACH_CASE("each case of the left"),
    VALUED_OR_NOT("cases on which variables have a value"),
    AND_RIGHT("prove each conjunct"),
    AND_LEFT("drop a conjunct"),
    NOT_LEFT("move the negation to the right"),
    WAND_RIGHT("add the wand's left side"),
    ASSUME("assume"),
    FORALL_RIGHT("take any value"),
    CONTRAPOSITION("contraposition"),
    EXECUTE("execute the command symbolically"),
    SEGMENTS("follow each segment through the left, in each of %s of aliasing"),
    EXHAUSTION("every state that could refute it has been tried, up to symmetry");

    private final String words;

    FormulaRule(String words) {
        this.words = words;
    }

    /** The subject is for a rule whose words have a place for one. */
    Derivation derives(Prose claim, String subject, List<Derivation> premises) {
        return new Derivation(claim, words.replace("%s", subject), premises);
    }

    Derivation derives(Prose claim, List<Derivation> premises) {
        return derives(claim, "", premises);
    }
}
