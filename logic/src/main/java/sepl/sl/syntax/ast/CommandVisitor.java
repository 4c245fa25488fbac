package sepl.sl.syntax.ast;

import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;

/** A pass over commands, with one method for each. It hands an {@code A} in and an {@code R} out. */
public interface CommandVisitor<R, A> {
    R visitSkip(Skip skip, A argument);

    R visitAssign(Assign assign, A argument);

    R visitLookup(Lookup lookup, A argument);

    R visitMutate(Mutate mutate, A argument);

    R visitCons(Cons cons, A argument);

    R visitDispose(Dispose dispose, A argument);

    R visitSequence(Sequence sequence, A argument);

    R visitIf(If branch, A argument);

    R visitWhile(While loop, A argument);

    R visitProgram(Program program, A argument);

    R visitAssert(Assert assertion, A argument);

    R visitInvoke(Invoke call, A argument);
}
