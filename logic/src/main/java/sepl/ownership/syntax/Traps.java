package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.text.Diagnostic;

/** Warns of text that means something else here than in other languages. */
final class Traps {
    private static final int MOST = 5;

    private final Set<Variable> truthValues = new HashSet<>();
    private final List<Diagnostic> warnings = new ArrayList<>();

    List<Diagnostic> warnings() {
        return warnings.stream().limit(MOST).toList();
    }

    void primitive(Term.Binary term, Variable target, Variable left, Variable right) {
        comparison(term, left, right);
        if (term.operator().isLogical()) {
            truthValues.add(target);
        }
    }

    void comparison(Term.Binary term, Variable left, Variable right) {
        boolean withOne = (truthValues.contains(left)
                        && term.right().span().text().equals("1"))
                || (truthValues.contains(right) && term.left().span().text().equals("1"));
        if (withOne && term.operator() == Operator.EQUAL) {
            warnings.add(new Diagnostic(
                    "zero is true here, so a comparison gives 1 when it fails",
                    term.span(),
                    "to say that it holds, compare it with `true`"));
        }
    }

    void test(Term test) {
        if (test instanceof Term.Literal literal
                && Character.isDigit(test.span().text().charAt(0))) {
            warnings.add(new Diagnostic(
                    "zero is true here, so this always takes `"
                            + (literal.value().signum() == 0 ? "then" : "else") + "`",
                    test.span(),
                    "write `true` or `false`"));
        }
    }

    void discarded(Term term) {
        if (term instanceof Term.Binary binary && binary.operator() == Operator.EQUAL) {
            warnings.add(new Diagnostic(
                    "this compares, and the result is not used", term.span(), "write to a cell with `:=`"));
        }
    }
}
