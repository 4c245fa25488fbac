package sepl.workspace.definitions;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Block.Display;
import sepl.document.Notation;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.print.Printer;
import sepl.workspace.script.Contents;

/** Writes a workspace as ordinary statements, so that {@code :load} needs no format of its own. */
public final class SavedWorkspace {

    private final StringBuilder text = new StringBuilder(Contents.SAVED_HEADING + "1. Open it with :load.\n");
    private final TextRenderer renderer = new TextRenderer(TextStyle.PLAIN);
    private final Budget budget;

    private SavedWorkspace(Budget budget) {
        this.budget = budget;
    }

    public static CharSequence text(Settings settings, @Nullable Path sheet, Definitions definitions, Budget budget) {
        SavedWorkspace saved = new SavedWorkspace(budget);
        settings.changed().forEach((name, value) -> saved.text.append(":set " + name + " " + value + "\n"));

        saved.text.append(sheet == null ? "" : ":sheet \"" + sheet.toAbsolutePath() + "\"\n");
        definitions.otherShelves().forEach(saved::write);
        saved.write(definitions.shelf());
        return saved.text;
    }

    private void write(Definitions.Shelf shelf) {
        text.append('\n').append(shelf.declaration()).append('\n');
        Printer printer = new Printer(shelf.fields, budget);
        for (List<Entry> group : Definitions.inOrder(shelf.entries)) {
            budget.check();
            Entry first = group.get(0);
            if (first.value() instanceof NamedModel named) {
                text.append("model ")
                        .append(named.name())
                        .append(" = ")
                        .append(new ModelPrinter(named.model()).whole())
                        .append('\n');
                continue;
            }
            StringBuilder statement = new StringBuilder();
            for (Entry entry : group) {
                Notation notation = entry.statement(statement.isEmpty() ? entry.word().spelling : "with", printer);
                String lines = renderer.render(List.of(new Display(notation)));
                statement.append(statement.isEmpty() ? lines : lines.indent(2));
            }
            if (first.broken() == null) {
                text.append(statement);
            } else {
                ("This does not work now: " + first.broken() + "\n" + statement)
                        .lines()
                        .forEach(line -> text.append("// " + line + "\n"));
            }
        }
        NamedModel current = shelf.current();
        if (current != null) {
            text.append("use ").append(current.name()).append('\n');
        }
    }
}
