package sepl.document;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One rule applied in a computation, or one command of a run, which has no formulas.
 *
 * @param number its place, from 1
 * @param program the whole program with the command marked, if it is short
 * @param raw what the rule gives
 * @param formula the same, simplified
 * @param rewrites the names of the rewrites that lead from one to the other
 * @param notes whatever else there is to show here, such as the state at this point
 * @param plainer the two formulas as a reader is to see them, if those are not the ones above. They mean the same
 *     wherever each variable has a value
 * @param legend what the names in its formulas stand for, where the user did not choose them
 */
public record Step(
        int number,
        String rule,
        Notation command,
        @Nullable Notation program,
        @Nullable Notation raw,
        @Nullable Notation formula,
        List<String> rewrites,
        List<Block> notes,
        @Nullable Plainer plainer,
        List<Prose> legend) {
    /** What a rule gives, and the same simplified. */
    public record Plainer(Notation raw, Notation formula) {}

    public Step {
        rewrites = List.copyOf(rewrites);
        notes = List.copyOf(notes);
        legend = List.copyOf(legend);
    }

    /** A step without a legend. */
    public Step(
            int number,
            String rule,
            Notation command,
            @Nullable Notation program,
            @Nullable Notation raw,
            @Nullable Notation formula,
            List<String> rewrites,
            List<Block> notes) {
        this(number, rule, command, program, raw, formula, rewrites, notes, null, List.of());
    }

    /** "3. assign:", to stand before the command. */
    public String title() {
        return number + "." + (rule.isEmpty() ? "" : " " + rule + ":");
    }

    /** Those that it has, in order, by their labels. */
    public Map<String, Notation> formulas() {
        Map<String, Notation> formulas = new LinkedHashMap<>();
        if (plainer != null) {
            formulas.put("raw", plainer.raw);
            formulas.put("simplified", plainer.formula);
        } else if (raw != null && formula != null) {
            formulas.put("raw", raw);
            formulas.put("simplified", formula);
        }
        return formulas;
    }
}
