package sepl.workspace.definitions;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.parse.Scope;
import sepl.sl.syntax.print.Printer;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** Makes definitions follow the new meaning of the names that they use, by writing them out and reading them again. */
final class Relinker implements Scope {
    private final Definitions definitions;
    private final Map<String, Entry> changes;
    private final Set<String> redefined;
    private final Budget budget;

    /** The changes start as the new definitions, and gain those that follow them. */
    Relinker(Definitions definitions, Map<String, Entry> changes, Budget budget) {
        this.definitions = definitions;
        this.changes = changes;
        this.redefined = Set.copyOf(changes.keySet());
        this.budget = budget;
    }

    void run() {
        for (List<Entry> group : Definitions.inOrder(affected())) {
            Entry first = group.get(0);
            boolean isNew = group.stream().anyMatch(entry -> redefined.contains(entry.name()));
            try {
                if (group.size() > 1 || first.uses().contains(first.name())) {
                    requireRecursive(group);
                }
                if (!(first.value() instanceof NamedModel)) {
                    DefinitionParser.read(first.word(), Entry.text(group, new Printer(fields(), budget)), this, budget)
                            .forEach(entry -> changes.put(entry.name(), entry));
                }
            } catch (Refusal refusal) {
                Diagnostic problem = refusal.diagnostic();
                if (isNew) {
                    throw new Refusal(problem.message(), problem.mend());
                }
                group.forEach(entry -> changes.put(entry.name(), entry.brokenBy(problem.message())));
            }
        }
    }

    private Map<String, Entry> affected() {
        Map<String, List<Entry>> users = new HashMap<>();
        for (Entry entry : definitions.shelf().entries.values()) {
            entry.uses()
                    .forEach(name ->
                            users.computeIfAbsent(name, n -> new ArrayList<>()).add(entry));
        }
        Map<String, Entry> affected = new LinkedHashMap<>(changes);
        Deque<String> waiting = new ArrayDeque<>(changes.keySet());
        while (!waiting.isEmpty()) {
            for (Entry user : users.getOrDefault(waiting.remove(), List.of())) {
                if (affected.putIfAbsent(user.name(), user) == null) {
                    waiting.add(user.name());
                }
            }
        }
        return affected;
    }

    private static void requireRecursive(List<Entry> group) {
        Entry first = group.get(0);
        if (!group.stream().allMatch(entry -> entry.mayRecurse() && entry.word() == first.word())) {
            String names = Spelling.list(
                    group.stream().map(entry -> "`" + entry.name() + "`").toList(), "and");
            throw new Refusal(
                    names + " would be defined in terms of " + (group.size() == 1 ? "itself" : "each other"),
                    "only procedures, or predicates of one kind, can be; choose a new name");
        }
    }

    @Override
    public Fields fields() {
        return definitions.fields();
    }

    @Override
    public @Nullable Definition find(String name, Span place) {
        Entry changed = changes.get(name);
        if (changed != null && changed.broken() != null) {
            throw new Refusal("it uses `" + name + "`, which does not work", place, null);
        }
        return changed == null ? definitions.find(name, place) : changed.value();
    }

    @Override
    public Collection<String> names() {
        return definitions.names();
    }
}
