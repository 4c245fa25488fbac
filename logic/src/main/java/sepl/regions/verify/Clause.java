package sepl.regions.verify;

import java.util.List;
import sepl.regions.syntax.Operator;
import sepl.text.Span;

/** One step of a function's verification conditions. A goal must follow from the hypotheses before it. */
sealed interface Clause {
    /** A hypothesis. */
    sealed interface Known extends Clause {
        Term formula();
    }

    /** A new variable with its value. It constrains no other, so it holds on every path. */
    record Definition(Term.Unknown variable, Term value) implements Known {
        @Override
        public Term formula() {
            return Term.apply(Operator.EQUAL, variable, value);
        }
    }

    record Assumption(Term formula) implements Known {}

    /** Something to prove, with its place and its purpose in words. */
    record Goal(Term formula, Span place, String purpose) implements Clause {}

    /** Clauses under one more hypothesis. Nothing of them is known afterwards. */
    record Case(Term guard, List<Clause> clauses) implements Clause {}
}
