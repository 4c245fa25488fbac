package sepl.workspace.statements;

import org.jspecify.annotations.Nullable;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.verify.Triple;

/** A check of an exercise, read among the sheet's names with a student's answer in its place. */
public sealed interface ParsedCheck {
    <R> R accept(Visitor<R> visitor);

    /** One method for each kind of check. */
    interface Visitor<R> {
        R visitMeans(Means check);

        R visitProves(Proves check);

        R visitExpects(Expects check);
    }

    /** {@code means P}. */
    record Means(Formula solution) implements ParsedCheck {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitMeans(this);
        }
    }

    /** {@code proves {P} C {Q}}. */
    record Proves(Triple triple) implements ParsedCheck {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitProves(this);
        }
    }

    /** {@code expect VERDICT: STATEMENT}. Its subject is the model that the statement starts with. */
    record Expects(
            Verdict wanted, Statement statement, @Nullable Model subject) implements ParsedCheck {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitExpects(this);
        }
    }
}
