package sepl.sl.syntax.print;

import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.sl.syntax.ast.Command;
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
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;

/** Writes commands: on one line if they fit, and indented if not. */
final class CommandPrinter implements CommandVisitor<Notation.Builder, Notation.Builder> {
    private final Notation.Builder builder;
    private final Fields fields;
    private final Budget budget;
    private final TermPrinter terms;
    private Layout gap = Layout.BREAK;
    private @Nullable Command marked;

    CommandPrinter(Notation.Builder builder, Fields fields, Budget budget) {
        this.builder = builder;
        this.fields = fields;
        this.budget = budget;
        this.terms = new TermPrinter(builder, fields);
    }

    void whole(Command command) {
        builder.add(Layout.OPEN);
        print(command);
        builder.add(Layout.CLOSE);
    }

    void listing(Command program, Command part) {
        gap = Layout.LINE;
        marked = part;
        whole(program);
    }

    @SuppressWarnings("ReferenceEquality") // The same command may stand in several places.
    private void print(Command command) {
        budget.poll();
        if (command == marked) {
            builder.add(Layout.MARK);
        }
        command.accept(this, builder);
    }

    private Notation.Builder assignment(Term target, Term value) {
        terms.whole(target);
        builder.infix(Symbol.BECOMES);
        terms.whole(value);
        return builder;
    }

    @Override
    public Notation.Builder visitSkip(Skip skip, Notation.Builder out) {
        return out.keyword("skip");
    }

    @Override
    public Notation.Builder visitAssign(Assign assign, Notation.Builder out) {
        return assignment(new Variable(assign.variable()), assign.value());
    }

    @Override
    public Notation.Builder visitLookup(Lookup lookup, Notation.Builder out) {
        return assignment(new Variable(lookup.variable()), new Read(lookup.address(), lookup.field()));
    }

    @Override
    public Notation.Builder visitMutate(Mutate mutate, Notation.Builder out) {
        return assignment(new Read(mutate.address(), mutate.field()), mutate.value());
    }

    @Override
    public Notation.Builder visitCons(Cons cons, Notation.Builder out) {
        out.word(Role.VARIABLE, cons.variable()).infix(Symbol.BECOMES).keyword("cons");
        terms.arguments(cons.values());
        return out;
    }

    @Override
    public Notation.Builder visitDispose(Dispose dispose, Notation.Builder out) {
        out.keyword("dispose");
        terms.arguments(dispose.terms());
        return out;
    }

    @Override
    public Notation.Builder visitSequence(Sequence sequence, Notation.Builder out) {
        for (int i = 0; i < sequence.parts().size(); i++) {
            if (i > 0
                    && !(sequence.parts().get(i - 1) instanceof Assert)
                    && sequence.parts().subList(i, sequence.parts().size()).stream()
                            .anyMatch(part -> !(part instanceof Assert))) {
                out.add(Symbol.SEMICOLON);
            }
            if (i > 0) {
                out.add(gap);
            }
            print(sequence.parts().get(i));
        }
        return out;
    }

    @Override
    public Notation.Builder visitIf(If branch, Notation.Builder out) {
        out.add(Layout.OPEN).keyword("if").space();
        terms.whole(branch.test());
        block(out.space().keyword("then"), branch.then());
        if (!(branch.otherwise() instanceof Skip)) {
            block(out.keyword("else"), branch.otherwise());
        }
        return out.keyword("fi").add(Layout.CLOSE);
    }

    @Override
    public Notation.Builder visitWhile(While loop, Notation.Builder out) {
        out.add(Layout.OPEN).keyword("while").space();
        terms.whole(loop.test());
        if (loop.invariant() != null) {
            visitAssert(
                    new Assert(loop.invariant()),
                    out.space().keyword("invariant").space());
        }
        block(out.space().keyword("do"), loop.body());
        return out.keyword("done").add(Layout.CLOSE);
    }

    private void block(Notation.Builder out, Command body) {
        out.add(Layout.INDENT, gap);
        print(body);
        out.add(Layout.OUTDENT, gap);
    }

    @Override
    public Notation.Builder visitProgram(Program program, Notation.Builder out) {
        return out.word(Role.NAME, program.name());
    }

    @Override
    public Notation.Builder visitAssert(Assert assertion, Notation.Builder out) {
        out.add(Symbol.OPEN_BRACE, Layout.INDENT);
        new FormulaPrinter(out, fields, budget).whole(assertion.formula());
        return out.add(Layout.OUTDENT, Symbol.CLOSE_BRACE);
    }

    @Override
    public Notation.Builder visitInvoke(Invoke call, Notation.Builder out) {
        if (call.variable() != null) {
            out.word(Role.VARIABLE, call.variable()).infix(Symbol.BECOMES);
        }
        out.word(Role.NAME, call.proc().name());
        terms.arguments(call.arguments());
        return out;
    }
}
