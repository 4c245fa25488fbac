package sepl.workspace;

import java.nio.file.Path;
import java.util.List;
import sepl.budget.Budget;
import sepl.document.Block.Display;
import sepl.document.Notation;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.print.Printer;

/** Writes a workspace as ordinary statements, so that {@code :load} needs no format of its own. */
final class SavedWorkspace {
    static final String HEADING = "// A sepl workspace, format ";

    private final StringBuilder text = new StringBuilder(HEADING + "1. Open it with :load.\n");
    private final TextRenderer renderer = new TextRenderer(TextStyle.PLAIN);
    private final Budget budget;

    private SavedWorkspace(Budget budget) {
        this.budget = budget;
    }

    static CharSequence text(Session session, Budget budget) {
        SavedWorkspace saved = new SavedWorkspace(budget);
        session.settings.changed().forEach((name, value) -> saved.text.append(":set " + name + " " + value + "\n"));
        Path sheet = session.sheet.file();
        saved.text.append(sheet == null ? "" : ":sheet \"" + sheet.toAbsolutePath() + "\"\n");
        session.definitions.otherShelves().forEach(saved::write);
        saved.write(session.definitions.shelf());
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
