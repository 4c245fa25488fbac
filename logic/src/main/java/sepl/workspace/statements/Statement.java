package sepl.workspace.statements;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.block.Options;
import sepl.block.Request;
import sepl.document.Block.Picture;
import sepl.document.Verdict;
import sepl.render.PictureFormat;
import sepl.sl.model.Model;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.verify.Triple;
import sepl.text.Span;
import sepl.workspace.definitions.Entry;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Reply;
import sepl.workspace.script.ColonWord;
import sepl.workspace.script.StatementWord;

/** A statement that has been read, with its names resolved. Nothing of it has run yet. */
public sealed interface Statement {
    <R> R accept(StatementVisitor<R> visitor);

    /** {@code model NAME = M}. */
    record DefineModel(String name, Model model) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitDefineModel(this);
        }
    }

    /** {@code formula}, {@code pred}, {@code copred}, {@code program} or {@code proc}. */
    record Define(StatementWord word, List<Entry> entries) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitDefine(this);
        }
    }

    /** {@code fields NAME, ...}. */
    record SetFields(List<String> names) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitSetFields(this);
        }
    }

    /** {@code use NAME}. */
    record UseModel(String name) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitUseModel(this);
        }
    }

    /** {@code [why] M |= P}, with the places of the variables of P. */
    record Evaluate(Model model, Formula formula, Map<String, Span> variables, boolean explains) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitEvaluate(this);
        }
    }

    /** A formula by itself, which is also evaluated if there is a current model. */
    record Simplify(
            Formula formula,
            Map<String, Span> variables,
            @Nullable NamedModel current) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitSimplify(this);
        }
    }

    /** {@code [why] P |- Q}, or {@code P -||- Q}. */
    record Entail(Formula left, Span leftPlace, Formula right, boolean bothWays, boolean explains)
            implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitEntail(this);
        }
    }

    /** {@code [why] sat P}, or {@code models P} for several. */
    record Satisfy(Formula formula, boolean several, boolean explains) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitSatisfy(this);
        }
    }

    /** {@code [why] verify {P} C {Q}}, or {@code verify} of a procedure. */
    record Verify(Triple triple, Span prePlace, boolean explains) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitVerify(this);
        }
    }

    /** {@code run C on M allocating l1 as NAME}, or its trace. */
    record Run(
            Command command,
            Model start,
            List<Location> allocating,
            @Nullable String name,
            boolean traced) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitRun(this);
        }
    }

    /** {@code shape P}, also after {@code draw} or {@code dot}. */
    record ShapeOf(Formula formula, Picture.Purpose purpose) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShapeOf(this);
        }
    }

    /** {@code M in shape P}. */
    record InShape(Model model, Formula formula) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitInShape(this);
        }
    }

    /** {@code analyze C [from P]}. The precondition has no place if it is left out. */
    record Analyze(Command command, Formula pre, @Nullable Span prePlace) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitAnalyze(this);
        }
    }

    /** {@code steps} or {@code step} of a wlp or an sp. With no count of approximants it is 0. */
    record TransformSteps(Transform transform, @Nullable Model model, int approximants, boolean oneByOne)
            implements Statement {
        public static final int USUAL_APPROXIMANTS = 3;

        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitTransformSteps(this);
        }
    }

    /** {@code steps shape P} or {@code step shape P}. */
    record ShapeSteps(Formula formula, boolean oneByOne) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShapeSteps(this);
        }
    }

    /** {@code next} or {@code back}. */
    record Move(int by) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitMove(this);
        }
    }

    /** {@code show NAME}, of a program, a procedure, a predicate, or what no longer works. */
    record ShowDefinition(Entry entry) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShowDefinition(this);
        }
    }

    /** {@code show M}. */
    record ShowModel(Model model) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShowModel(this);
        }
    }

    /** {@code show C}. */
    record ShowCommand(Command command) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShowCommand(this);
        }
    }

    /** {@code show [raw] P}. */
    record ShowFormula(Formula formula, boolean raw) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShowFormula(this);
        }
    }

    /** {@code draw M} or {@code dot M}. */
    record DrawModel(Model model, Picture.Purpose purpose) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitDrawModel(this);
        }
    }

    /** {@code draw [raw] P} or {@code dot [raw] P}. */
    record DrawFormula(Formula formula, boolean raw, Picture.Purpose purpose) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitDrawFormula(this);
        }
    }

    /** {@code draw} or {@code dot} before a block. */
    record DrawBlock(Statement block, Picture.Purpose purpose) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitDrawBlock(this);
        }
    }

    /** {@code latex}. A formula, program or model gives mathematics alone, and not a whole answer. */
    record Latex(Statement inner, boolean wholeAnswer) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitLatex(this);
        }
    }

    /** {@code STATEMENT to "FILE"}. */
    record SavePicture(Statement inner, Path file, PictureFormat format, Span place) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitSavePicture(this);
        }
    }

    /** {@code translate P}. */
    record Translate(Formula formula, Span place) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitTranslate(this);
        }
    }

    /** A block, a {@code %%} cell or a file of another logic. */
    record LogicBlock(Logic logic, Request.Mode mode, Span program, Options options, boolean oneByOne)
            implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitLogicBlock(this);
        }
    }

    /** {@code given DEFINITION}. */
    record Give(Statement definition, Span text) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitGive(this);
        }
    }

    /** {@code exercise NAME: KIND}, with its clauses. */
    record DefineExercise(Exercise exercise, Span place) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitDefineExercise(this);
        }
    }

    /** {@code exercise NAME}. */
    record ShowExercise(Exercise exercise) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitShowExercise(this);
        }
    }

    /** {@code hint NAME [NUMBER]}. */
    record Hint(Exercise exercise, BigInteger number, Span place) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitHint(this);
        }
    }

    /** {@code answer NAME: ANSWER}. */
    record AnswerExercise(Reply reply) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitAnswerExercise(this);
        }
    }

    /** {@code expect VERDICT: STATEMENT}. */
    record Expect(Verdict wanted, Span place, Statement inner) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitExpect(this);
        }
    }

    /** What follows {@code expect} and could not be parsed. That may be just what is expected. */
    record Unreadable(Throwable failure) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitUnreadable(this);
        }
    }

    /** A colon command, with the file that its arguments name if it takes one. */
    record Colon(
            ColonWord word, List<Span> arguments, @Nullable Path file) implements Statement {
        @Override
        public <R> R accept(StatementVisitor<R> visitor) {
            return visitor.visitColon(this);
        }
    }
}
