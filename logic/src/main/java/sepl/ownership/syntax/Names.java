package sepl.ownership.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.Spelling;

/** What each name stands for, as lowering passes through one function. */
final class Names {
    private record Entry(Variable variable, @Nullable Variable hidden, Scope before) {}

    private final Map<String, Variable> bound = new LinkedHashMap<>();
    private final Map<String, Variable> ended = new HashMap<>();
    private final Deque<Entry> entries = new ArrayDeque<>();
    private Scope scope = Scope.EMPTY;

    Scope scope() {
        return scope;
    }

    int depth() {
        return entries.size();
    }

    boolean has(String name) {
        return bound.containsKey(name);
    }

    void bind(Variable variable) {
        entries.push(new Entry(variable, bound.put(variable.name(), variable), scope));
        scope = scope.with(variable);
    }

    void unbindTo(int depth) {
        while (entries.size() > depth) {
            Entry entry = entries.pop();
            bound.compute(entry.variable.name(), (name, variable) -> entry.hidden);
            ended.put(entry.variable.name(), entry.variable);
            scope = entry.before;
        }
    }

    Variable find(Term.Name use, Set<String> functions) {
        String name = use.name();
        Variable variable = bound.get(name);
        if (variable != null) {
            return variable;
        }
        Variable earlier = ended.get(name);
        String mend;
        if (earlier != null) {
            mend = "its `let` at line " + earlier.span().line() + " has ended, with the braces or the branch around it";
        } else if (functions.contains(name)) {
            mend = "it is a function; call it as `" + name + "(...)`";
        } else if (name.equals("ref") || name.equals("new")) {
            mend = "make a cell with `mkref`";
        } else {
            String close = Spelling.didYouMean(name, bound.keySet());
            mend = close == null ? "bind it with `let " + name + " = ... in`" : close;
        }
        throw new Refusal("there is no variable `" + name + "` here", use.span(), mend);
    }
}
