package sepl.workspace.handlers;

import java.util.List;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Display;
import sepl.document.Block.Verbatim;
import sepl.document.Finding;
import sepl.document.Graph;
import sepl.document.Prose;
import sepl.render.LatexRenderer;
import sepl.render.TextStyle;
import sepl.text.Refusal;
import sepl.workspace.definitions.Settings;
import sepl.workspace.script.Overwriting;
import sepl.workspace.statements.Statement;

/** {@code latex} before a statement and {@code to "FILE"} after it, which both work on what that statement found. */
public final class Exports {
    private Exports() {}

    public static Finding latex(Finding found, boolean wholeAnswer) {
        List<Block> blocks = found.blocks();
        if (!wholeAnswer && blocks.get(0) instanceof Display display) {
            return Finding.of(new Verbatim(LatexRenderer.math(display.notation())));
        }
        return Finding.of(new Verbatim(LatexRenderer.render(blocks)));
    }

    public static Finding savePicture(
            Finding found, Statement.SavePicture statement, Settings settings, Budget budget) {
        List<Graph> graphs = found.pictures();
        if (graphs.isEmpty()) {
            throw new Refusal(
                    "this statement has no picture to save",
                    statement.place(),
                    "`draw`, `why`, `run`, `trace` and `shape` have one");
        }
        TextStyle style = settings.style(new TextStyle(true, false, TextStyle.PLAIN.width()));
        try {
            Overwriting.picture(
                    statement.file(), statement.format(), statement.format().write(graphs, style, budget));
        } catch (Refusal refusal) {
            throw refusal.at(statement.place());
        }
        return found.then(new Aside(Prose.of("saved ", statement.file())));
    }
}
