package sepl.workspace.session;

import sepl.block.Request;
import sepl.budget.Budget;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.workspace.handlers.AnalyzeHandler;
import sepl.workspace.handlers.DefinitionHandler;
import sepl.workspace.handlers.Engines;
import sepl.workspace.handlers.EvaluationHandler;
import sepl.workspace.handlers.Expectation;
import sepl.workspace.handlers.Exports;
import sepl.workspace.handlers.Failures;
import sepl.workspace.handlers.JudgementHandler;
import sepl.workspace.handlers.RunHandler;
import sepl.workspace.handlers.ShapeHandler;
import sepl.workspace.handlers.ShowHandler;
import sepl.workspace.handlers.StepSeries;
import sepl.workspace.handlers.StepsHandler;
import sepl.workspace.handlers.VerifyHandler;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;
import sepl.workspace.statements.StatementVisitor;

/** Runs one statement, by giving it to its handler with the parts of the session that the handler needs. */
public final class StatementRunner implements StatementVisitor<Finding>, AutoCloseable {
    private final Session session;
    private final Script script;
    private final Progress progress;
    private final Engines engines;

    public StatementRunner(Session session, Script script, Budget budget, Progress progress) {
        this.session = session;
        this.script = script;
        this.progress = progress;
        this.engines = new Engines(session.definitions, session.settings, budget);
    }

    Engines engines() {
        return engines;
    }

    public Finding run(Statement statement) {
        return statement.accept(this);
    }

    @Override
    public Finding visitDefineModel(Statement.DefineModel statement) {
        return Finding.of(definitionHandler().defineModel(statement.name(), statement.model()));
    }

    @Override
    public Finding visitDefine(Statement.Define statement) {
        return definitionHandler().definition(statement.word(), statement.entries());
    }

    @Override
    public Finding visitSetFields(Statement.SetFields statement) {
        return definitionHandler().fields(statement.names());
    }

    @Override
    public Finding visitUseModel(Statement.UseModel statement) {
        return definitionHandler().use(statement.name());
    }

    @Override
    public Finding visitEvaluate(Statement.Evaluate statement) {
        return new EvaluationHandler(engines, progress).evaluate(statement);
    }

    @Override
    public Finding visitSimplify(Statement.Simplify statement) {
        return new EvaluationHandler(engines, progress).simplify(statement);
    }

    @Override
    public Finding visitEntail(Statement.Entail statement) {
        return new JudgementHandler(engines, progress, statement.explains()).entailment(statement);
    }

    @Override
    public Finding visitSatisfy(Statement.Satisfy statement) {
        return new JudgementHandler(engines, progress, statement.explains())
                .satisfiable(statement.formula(), statement.several());
    }

    @Override
    public Finding visitVerify(Statement.Verify statement) {
        return new VerifyHandler(engines, statement.explains()).verify(statement, session.definitions, progress);
    }

    @Override
    public Finding visitRun(Statement.Run statement) {
        return new RunHandler(engines, session.definitions, progress).run(statement);
    }

    @Override
    public Finding visitShapeOf(Statement.ShapeOf statement) {
        return new ShapeHandler(engines, progress).shape(statement.formula(), statement.purpose());
    }

    @Override
    public Finding visitInShape(Statement.InShape statement) {
        return new ShapeHandler(engines, progress).membership(statement.model(), statement.formula());
    }

    @Override
    public Finding visitAnalyze(Statement.Analyze statement) {
        return new AnalyzeHandler(engines, progress)
                .analyze(statement.command(), statement.pre(), statement.prePlace());
    }

    @Override
    public Finding visitTransformSteps(Statement.TransformSteps statement) {
        return show(new StepsHandler(engines).series(statement), statement.oneByOne());
    }

    @Override
    public Finding visitShapeSteps(Statement.ShapeSteps statement) {
        return show(new ShapeHandler(engines, progress).series(statement.formula()), statement.oneByOne());
    }

    @Override
    public Finding visitMove(Statement.Move statement) {
        return session.slideshow().move(engines, statement.by());
    }

    @Override
    public Finding visitShowDefinition(Statement.ShowDefinition statement) {
        return Finding.of().then(statement.entry().blocks(engines.printer()));
    }

    @Override
    public Finding visitShowModel(Statement.ShowModel statement) {
        return new ShowHandler(engines).model(statement.model());
    }

    @Override
    public Finding visitShowCommand(Statement.ShowCommand statement) {
        return Finding.of(new Display(engines.printer().command(statement.command())));
    }

    @Override
    public Finding visitShowFormula(Statement.ShowFormula statement) {
        return new ShowHandler(engines).show(statement);
    }

    @Override
    public Finding visitDrawModel(Statement.DrawModel statement) {
        return Finding.of(engines.picture(statement.model(), statement.purpose()));
    }

    @Override
    public Finding visitDrawFormula(Statement.DrawFormula statement) {
        return new ShowHandler(engines).draw(statement);
    }

    @Override
    public Finding visitDrawBlock(Statement.DrawBlock statement) {
        Finding found = run(statement.block());
        return found.pictures().isEmpty() ? found : Finding.of(new Picture(found.pictures(), statement.purpose()));
    }

    @Override
    public Finding visitLatex(Statement.Latex statement) {
        return Exports.latex(run(statement.inner()), statement.wholeAnswer());
    }

    @Override
    public Finding visitSavePicture(Statement.SavePicture statement) {
        Finding found = run(statement.inner());
        progress.isQuestion = false;
        return Exports.savePicture(found, statement, session.settings, engines.budget());
    }

    @Override
    public Finding visitTranslate(Statement.Translate statement) {
        return new ShowHandler(engines).translate(statement);
    }

    @Override
    public Finding visitLogicBlock(Statement.LogicBlock statement) {
        progress.isQuestion = true;
        progress.isRunningProgram = statement.mode() == Request.Mode.RUN || statement.mode() == Request.Mode.TRACE;
        Finding found = statement
                .logic()
                .answer(new Request(
                        statement.mode(),
                        statement.program(),
                        statement.options(),
                        engines.budget(),
                        engines.solver()));
        return statement.oneByOne() ? session.slideshow().start(engines, found) : found;
    }

    @Override
    public Finding visitGive(Statement.Give statement) {
        return exerciseHandler().give(statement, this);
    }

    @Override
    public Finding visitDefineExercise(Statement.DefineExercise statement) {
        return exerciseHandler().define(statement.exercise(), statement.place(), examiner());
    }

    @Override
    public Finding visitShowExercise(Statement.ShowExercise statement) {
        return Finding.of().then(statement.exercise().blocks());
    }

    @Override
    public Finding visitHint(Statement.Hint statement) {
        return ExerciseHandler.hint(statement.exercise(), statement.number(), statement.place());
    }

    @Override
    public Finding visitAnswerExercise(Statement.AnswerExercise statement) {
        return examiner().mark(statement.reply());
    }

    @Override
    public Finding visitExpect(Statement.Expect statement) {
        return Expectation.compare(Failures.guard(progress, () -> run(statement.inner())), statement, progress);
    }

    @Override
    public Finding visitUnreadable(Statement.Unreadable statement) {
        if (statement.failure() instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) statement.failure();
    }

    @Override
    public Finding visitColon(Statement.Colon statement) {
        return new ColonHandler(session, script, engines.budget(), progress).run(statement);
    }

    private Finding show(StepSeries series, boolean oneByOne) {
        return oneByOne ? series.first(engines, session.slideshow()) : series.all(engines);
    }

    private DefinitionHandler definitionHandler() {
        return new DefinitionHandler(session.definitions, engines.budget(), progress);
    }

    private ExerciseHandler exerciseHandler() {
        return new ExerciseHandler(session.sheet, session.definitions);
    }

    private Examiner examiner() {
        return new Examiner(script, engines.budget(), progress);
    }

    @Override
    public void close() {
        engines.close();
    }
}
