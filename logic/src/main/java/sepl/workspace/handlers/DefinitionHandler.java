package sepl.workspace.handlers;

import java.util.List;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.print.Printer;
import sepl.text.Spelling;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Entry;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.script.StatementWord;
import sepl.workspace.statements.Progress;

/** The statements that define names and set the fields. */
public final class DefinitionHandler {
    private final Definitions definitions;
    private final Budget budget;
    private final Progress progress;

    public DefinitionHandler(Definitions definitions, Budget budget, Progress progress) {
        this.definitions = definitions;
        this.budget = budget;
        this.progress = progress;
    }

    /** Names a model, makes it the current one, and gives the confirmation. */
    public Block defineModel(String name, Model model) {
        NamedModel named = new NamedModel(name, model);
        String verb = define(List.of(Entry.of(named, null, budget)));
        return new Aside(Prose.of(verb, " model ", name, ": ", named.summary()));
    }

    public Finding definition(StatementWord word, List<Entry> entries) {
        List<Prose> heads = entries.stream()
                .map(entry -> Prose.of(entry.head(new Printer(definitions.fields(), budget))))
                .toList();
        return Finding.of(new Aside(Prose.of(define(entries), " ", word.spelling, " ", Prose.list(heads))));
    }

    private String define(List<Entry> entries) {
        String verb = definitions.has(entries.get(0).name()) ? "replaced" : "defined";
        for (Entry broken : definitions.define(entries, budget)) {
            progress.warn(
                    "`" + broken.name() + "` no longer works: " + broken.broken(), null, "define it again to use it");
        }
        return verb;
    }

    public Finding fields(List<String> names) {
        Definitions.Shelf before = definitions.shelf();
        definitions.setFields(new Fields(names));
        Finding finding = Finding.of(new Aside(
                Prose.of("a cell has the field", names.size() == 1 ? " " : "s ", Spelling.list(names, "and"))));
        if (before.equals(definitions.shelf())) {
            return finding;
        }
        if (!before.entries.isEmpty()) {
            finding = finding.then(Block.say(
                    "put aside until cells have ",
                    Spelling.count(before.fields.count(), "field"),
                    " again: ",
                    before.listed()));
        }
        return definitions.shelf().entries.isEmpty()
                ? finding
                : finding.then(Block.say("back in use: ", definitions.shelf().listed()));
    }

    public Finding use(String name) {
        definitions.shelf().currentModel = name;
        return Finding.of(new Aside(Prose.of("the current model is ", name)));
    }
}
