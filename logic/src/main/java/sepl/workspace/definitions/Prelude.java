package sepl.workspace.definitions;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.parse.Scope;
import sepl.text.Span;
import sepl.workspace.script.StatementWord;

/** The predicates that every workspace starts with. Each is read when it is first used, and sees only the others. */
public final class Prelude implements Scope {
    private final Fields fields;
    private final Map<String, String> texts = new LinkedHashMap<>();
    private final Map<String, Entry> entries = new HashMap<>();

    Prelude(int fieldCount) {
        this.fields = Fields.numbered(fieldCount);
        String beforeLast = "_, ".repeat(fieldCount - 1);
        add("list", "(x) = (x = nil && emp) || exists n. x |-> " + beforeLast + "n * list(n)");
        add("ls", "(x, y) = (x = y && emp) || (x != y && exists n. x |-> " + beforeLast + "n * ls(n, y))");
        add("isval", "(x) = x = true || x = false || isint(x)");
        if (fieldCount >= 2) {
            String others = "_, ".repeat(fieldCount - 2);
            add("tree", "(x) = (x = nil && emp) || exists l, r. x |-> " + others + "l, r * tree(l) * tree(r)");
            add(
                    "tseg",
                    "(x, y) = (x = y && emp) || exists l, r. x |-> " + others
                            + "l, r * (tseg(l, y) * tree(r) || tree(l) * tseg(r, y))");
            add("nclist", "(x) = mu X. x = nil || exists v, n. isval(v) && x |-> v, " + others + "n * X[n/x]");
            add(
                    "nctree",
                    "(x) = mu X. x = nil || exists v, y, l, r. isval(v) && x |-> v, " + others + "y * y |-> l, "
                            + others + "r * X[l/x] * X[r/x]");
        }
    }

    private void add(String name, String rest) {
        texts.put(name, "pred " + name + rest);
    }

    public @Nullable Entry entry(String name) {
        String text = texts.get(name);
        if (text != null && !entries.containsKey(name)) {
            entries.put(
                    name,
                    DefinitionParser.read(StatementWord.PRED, text, this, Budget.unlimited())
                            .get(0));
        }
        return entries.get(name);
    }

    @Override
    public Fields fields() {
        return fields;
    }

    @Override
    public @Nullable Definition find(String name, Span place) {
        Entry entry = entry(name);
        return entry == null ? null : entry.value();
    }

    @Override
    public Collection<String> names() {
        return texts.keySet();
    }
}
