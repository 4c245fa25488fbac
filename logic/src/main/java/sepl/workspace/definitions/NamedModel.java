package sepl.workspace.definitions;

import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Definition;
import sepl.text.Spelling;

/** A model that a statement has named. */
public record NamedModel(@Override String name, Model model) implements Definition {
    @Override
    public String sort() {
        return "model";
    }

    /** "2 variables, 3 cells". */
    public String summary() {
        return Spelling.count(model.stack().size(), "variable") + ", " + Spelling.count(model.size(), "cell");
    }
}
