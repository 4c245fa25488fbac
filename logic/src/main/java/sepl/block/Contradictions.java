package sepl.block;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Problem;
import sepl.text.Diagnostic;
import sepl.text.Span;
import sepl.text.Spelling;

/** What the logics share to warn of a precondition that has no model. */
public final class Contradictions {
    /** Of more conjuncts than this, none is singled out. */
    private static final int MOST_PARTS = 24;

    private static final int MOST_WARNINGS = 5;
    private static final int LONGEST_QUOTE = 60;

    private final Budget budget;
    private final List<Problem> warnings = new ArrayList<>();

    private Contradictions(Budget budget) {
        this.budget = budget;
    }

    /** The warnings that a search gives in half the time that is left. Running out of that, or losing Z3, only ends it. */
    public static List<Problem> search(Budget budget, Consumer<Contradictions> search) {
        List<Problem> found = new ArrayList<>();
        Timeouts.withinHalf(budget, half -> {
            Contradictions contradictions = new Contradictions(half);
            try {
                search.accept(contradictions);
            } finally {
                found.addAll(contradictions.warnings);
            }
            return found;
        });
        return found;
    }

    /** Conjuncts that have no model together, of which none can be spared. Empty unless all are shown to have none. */
    public <T> List<T> smallest(List<T> parts, Predicate<List<T>> hasNoModel) {
        budget.check();
        if (parts.isEmpty() || warnings.size() == MOST_WARNINGS || !hasNoModel.test(parts)) {
            return List.of();
        }
        List<T> core = parts;
        for (int i = parts.size() - 1; i >= 0 && core.size() > 1 && parts.size() <= MOST_PARTS; i--) {
            budget.check();
            List<T> fewer = new ArrayList<>(core);
            fewer.remove(i);
            if (hasNoModel.test(fewer)) {
                core = fewer;
            }
        }
        return core;
    }

    /** The role is "premise" or "precondition". */
    public void warn(String role, String cause, Span place, @Nullable String mend) {
        String message = "the " + role + " has no model, so anything follows from it: " + cause;
        Problem warning = Problems.of(Problem.Severity.WARNING, new Diagnostic(message, place, mend));
        if (!warnings.contains(warning)) {
            warnings.add(warning);
        }
    }

    /** The cause, for conjuncts that are never all true. */
    public static String cause(List<String> parts) {
        if (parts.equals(List.of("false"))) {
            return "it is `false`";
        }
        return quoted(parts) + (parts.size() == 1 ? " is false in every state" : " contradict one another");
    }

    /** As in "`a`, `b` and `c`". */
    public static String quoted(List<String> parts) {
        if (parts.size() > MOST_PARTS) {
            return "its parts";
        }
        List<String> quotes = new ArrayList<>();
        for (String part : parts) {
            String text = part.replaceAll("\\s+", " ");
            if (text.codePointCount(0, text.length()) > LONGEST_QUOTE) {
                text = text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "...";
            }
            quotes.add("`" + text + "`");
        }
        return Spelling.list(quotes, "and");
    }
}
