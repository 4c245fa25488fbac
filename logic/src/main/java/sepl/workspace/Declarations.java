package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Fields;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/** The statements that define names and set the fields. */
final class Declarations {
    private final Turn turn;
    private final Cursor in;
    private final Definitions definitions;

    Declarations(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
        this.definitions = turn.session.definitions;
    }

    Finding model() {
        String name = in.name("a name for the model");
        in.expect("=", "write `model " + name + " = stack {x: l1} heap {l1: (3, nil)}`");
        Model model = turn.model();
        turn.end();
        return Finding.of(defineModel(name, model));
    }

    /** Names a model, makes it the current one, and gives the confirmation. */
    Block defineModel(String name, Model model) {
        NamedModel named = new NamedModel(name, model);
        String verb = define(List.of(Entry.of(named, null, turn.budget)));
        return new Aside(Prose.of(verb, " model ", name, ": ", named.summary()));
    }

    Finding definition(Statements.Word word) {
        List<Entry> entries = DefinitionParser.read(word, in, definitions);
        turn.end();
        List<Prose> heads = entries.stream()
                .map(entry -> Prose.of(entry.head(turn.printer())))
                .toList();
        return Finding.of(new Aside(Prose.of(define(entries), " ", word.spelling, " ", Prose.list(heads))));
    }

    private String define(List<Entry> entries) {
        String verb = definitions.has(entries.get(0).name()) ? "replaced" : "defined";
        for (Entry broken : definitions.define(entries, turn.budget)) {
            turn.warn("`" + broken.name() + "` no longer works: " + broken.broken(), null, "define it again to use it");
        }
        return verb;
    }

    Finding fields() {
        List<String> names = new ArrayList<>();
        do {
            Span place = in.span();
            boolean ownNumber = in.kind() == TokenKind.NUMBER && in.text().equals(Integer.toString(names.size() + 1));
            String name = ownNumber ? in.take() : in.name("a name for the field");
            if (names.contains(name)) {
                throw new Refusal("there are two fields called `" + name + "`", place, "give each its own name");
            }
            if (names.size() == Limits.FIELDS) {
                throw new Refusal("this is past the limit of 1,000 fields", place, null);
            }
            names.add(name);
        } while (in.accept(","));
        turn.end();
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

    Finding use() {
        Span place = in.span();
        String name = in.text();
        turn.model();
        turn.end();
        if (!definitions.isModel(name)) {
            throw new Refusal("`use` takes the name of a model that you have defined", place, "write `model m = ...`");
        }
        definitions.shelf().currentModel = name;
        return Finding.of(new Aside(Prose.of("the current model is ", name)));
    }
}
