package sepl.workspace.definitions;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.print.Printer;
import sepl.workspace.script.StatementWord;

/**
 * One name's definition.
 *
 * @param formula for a formula or a predicate, its body as it was written
 * @param uses the names that it refers to
 * @param broken why it does not work since one of those changed, or null if it works
 */
public record Entry(
        Definition value,
        @Nullable Formula formula,
        Set<String> uses,
        @Nullable String broken) {
    public static Entry of(Definition value, @Nullable Formula formula, Budget budget) {
        return new Entry(value, formula, Uses.of(value, formula, budget), null);
    }

    public String name() {
        return value.name();
    }

    public boolean mayRecurse() {
        return value instanceof Predicate || value instanceof Proc;
    }

    Entry brokenBy(String reason) {
        return new Entry(value, formula, uses, reason);
    }

    /** The statement word that defines such a thing. */
    public StatementWord word() {
        if (value instanceof Predicate predicate) {
            return predicate.fixpoint() == Fixpoint.LEAST ? StatementWord.PRED : StatementWord.COPRED;
        }
        if (value instanceof Proc) {
            return StatementWord.PROC;
        }
        if (value instanceof Program) {
            return StatementWord.PROGRAM;
        }
        if (value instanceof NamedModel) {
            return StatementWord.MODEL;
        }
        if (value instanceof Named) {
            return StatementWord.FORMULA;
        }
        throw new IllegalStateException("no statement defines a " + value.sort());
    }

    public Notation head(Printer printer) {
        return value instanceof Predicate predicate ? printer.head(predicate) : Notation.word(Role.NAME, name());
    }

    /** The statement that defines it, starting with this word. A model shows only its first cells. */
    Notation statement(String keyword, Printer printer) {
        if (value instanceof Proc proc) {
            return Printer.definition(
                    keyword, printer.head(proc), printer.command(proc.text().body()));
        }
        if (value instanceof NamedModel named) {
            return Printer.definition(keyword, head(printer), new ModelPrinter(named.model()).literal());
        }
        Notation body = value instanceof Program program
                ? printer.command(program.body())
                : printer.formula(requireNonNull(formula));
        return Printer.definition(keyword, head(printer), body);
    }

    /** The one statement that defines all of a group. */
    public static String text(List<Entry> group, Printer printer) {
        StringBuilder text = new StringBuilder();
        for (Entry entry : group) {
            text.append(entry.statement(text.isEmpty() ? entry.word().spelling : "with", printer))
                    .append(' ');
        }
        return text.toString();
    }

    public List<Block> blocks(Printer printer) {
        Block definition = new Display(statement(word().spelling, printer));
        return broken == null ? List.of(definition) : List.of(definition, Block.say("  does not work now: ", broken));
    }

    /** A formula's name stands for its text. */
    public static Formula opened(Formula formula) {
        return formula instanceof Named named ? opened(named.body()) : formula;
    }
}
