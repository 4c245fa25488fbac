package sepl.sl.syntax.print;

import java.util.List;
import sepl.budget.Budget;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;

/** Writes syntax as notation that reads back as the same tree. */
public final class Printer {
    private final Fields fields;
    private final Budget budget;

    public Printer(Fields fields, Budget budget) {
        this.fields = fields;
        this.budget = budget;
    }

    public Fields fields() {
        return fields;
    }

    public Notation term(Term term) {
        Notation.Builder out = new Notation.Builder();
        new TermPrinter(out, fields).whole(term);
        return out.build();
    }

    public Notation formula(Formula formula) {
        Notation.Builder out = new Notation.Builder();
        new FormulaPrinter(out, fields, budget).whole(formula);
        return out.build();
    }

    /** With all of it marked as made, but for the given parts, which are known by identity. */
    public Notation madeFrom(Formula formula, List<Formula> given) {
        Notation.Builder out = new Notation.Builder();
        new FormulaPrinter(out, fields, budget).madeFrom(formula, given);
        return out.build();
    }

    public Notation command(Command command) {
        Notation.Builder out = new Notation.Builder();
        new CommandPrinter(out, fields, budget).whole(command);
        return out.build();
    }

    /** A command on each line, with a mark at the given part. */
    public Notation listing(Command program, Command marked) {
        Notation.Builder out = new Notation.Builder();
        new CommandPrinter(out, fields, budget).listing(program, marked);
        return out.build();
    }

    /** The head of a conditional or a loop, such as {@code while x != nil}; any other command whole. */
    public Notation heading(Command command) {
        if (command instanceof If || command instanceof While) {
            Notation.Builder out = new Notation.Builder().keyword(command instanceof If ? "if" : "while");
            return out.space().add(term(command.terms().get(0))).build();
        }
        return command(command);
    }

    /** {@code name(x, y)}. */
    public Notation head(Predicate predicate) {
        return formula(new Call(predicate, Formulas.variables(predicate.parameters())));
    }

    /** All of a procedure's definition between its keyword and its {@code =}. */
    public Notation head(Proc proc) {
        Notation.Builder out = new Notation.Builder()
                .add(Layout.OPEN)
                .add(command(new Invoke(null, proc, Formulas.variables(proc.parameters()))));
        if (proc.result() != null) {
            out.space()
                    .keyword("returns")
                    .add(Layout.SPACE, Symbol.OPEN_PAREN)
                    .word(Role.VARIABLE, proc.result())
                    .add(Symbol.CLOSE_PAREN);
        }
        out.add(Layout.INDENT, Layout.BREAK)
                .keyword("requires")
                .space()
                .add(command(new Assert(proc.text().requires())));
        out.add(Layout.BREAK)
                .keyword("ensures")
                .space()
                .add(command(new Assert(proc.text().ensures())));
        return out.add(Layout.OUTDENT, Layout.CLOSE).build();
    }

    /** {@code keyword head = body}, with the body indented if it needs lines of its own. */
    public static Notation definition(String keyword, Notation head, Notation body) {
        return new Notation.Builder()
                .add(Layout.OPEN)
                .keyword(keyword)
                .space()
                .add(head)
                .add(Layout.SPACE, Symbol.EQUAL, Layout.INDENT, Layout.BREAK)
                .add(body)
                .add(Layout.OUTDENT, Layout.CLOSE)
                .build();
    }
}
