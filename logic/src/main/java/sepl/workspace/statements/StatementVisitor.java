package sepl.workspace.statements;

/** One method for each statement, so that a statement without a handler does not compile. */
public interface StatementVisitor<R> {
    R visitDefineModel(Statement.DefineModel statement);

    R visitDefine(Statement.Define statement);

    R visitSetFields(Statement.SetFields statement);

    R visitUseModel(Statement.UseModel statement);

    R visitEvaluate(Statement.Evaluate statement);

    R visitSimplify(Statement.Simplify statement);

    R visitEntail(Statement.Entail statement);

    R visitSatisfy(Statement.Satisfy statement);

    R visitVerify(Statement.Verify statement);

    R visitRun(Statement.Run statement);

    R visitShapeOf(Statement.ShapeOf statement);

    R visitInShape(Statement.InShape statement);

    R visitAnalyze(Statement.Analyze statement);

    R visitTransformSteps(Statement.TransformSteps statement);

    R visitShapeSteps(Statement.ShapeSteps statement);

    R visitMove(Statement.Move statement);

    R visitShowDefinition(Statement.ShowDefinition statement);

    R visitShowModel(Statement.ShowModel statement);

    R visitShowCommand(Statement.ShowCommand statement);

    R visitShowFormula(Statement.ShowFormula statement);

    R visitDrawModel(Statement.DrawModel statement);

    R visitDrawFormula(Statement.DrawFormula statement);

    R visitDrawBlock(Statement.DrawBlock statement);

    R visitLatex(Statement.Latex statement);

    R visitSavePicture(Statement.SavePicture statement);

    R visitTranslate(Statement.Translate statement);

    R visitLogicBlock(Statement.LogicBlock statement);

    R visitGive(Statement.Give statement);

    R visitDefineExercise(Statement.DefineExercise statement);

    R visitShowExercise(Statement.ShowExercise statement);

    R visitHint(Statement.Hint statement);

    R visitAnswerExercise(Statement.AnswerExercise statement);

    R visitExpect(Statement.Expect statement);

    R visitUnreadable(Statement.Unreadable statement);

    R visitColon(Statement.Colon statement);
}
