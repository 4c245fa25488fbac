package sepl.workspace.exercises;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.parse.Scope;
import sepl.sl.syntax.print.Printer;
import sepl.text.Span;
import sepl.workspace.definitions.DefinitionParser;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Entry;
import sepl.workspace.definitions.NamedModel;

/**
 * The names that an answer sees: the student's. One that the sheet gave, and that is unchanged, stands for the sheet's own
 * definition, which spares the prover from showing that the two agree. No other name of the sheet can be reached.
 */
public final class AnswerScope implements Scope {
    private final Definitions student;
    private final Definitions sheet;
    private final Sheet giver;
    private final Budget budget;
    private final Map<String, Definition> known = new HashMap<>();
    private final Map<String, String> ownTexts = new LinkedHashMap<>();

    public AnswerScope(Definitions student, Sheet giver, Exercise exercise, Budget budget) {
        this.student = student;
        this.sheet = exercise.definitions();
        this.giver = giver;
        this.budget = budget;
    }

    /** The statements, by name, of the definitions used so far that the student has made. */
    public Map<String, String> ownTexts() {
        return ownTexts;
    }

    @Override
    public @Nullable Definition find(String name, Span place) {
        Definition written = student.find(name, place);
        if (written == null || written instanceof NamedModel) {
            return written;
        }
        if (!student.has(name)) {
            return sheet.has(name) ? written : sheet.find(name, place);
        }
        if (!known.containsKey(name)) {
            Definitions.inOrder(reachedFrom(name)).forEach(this::adopt);
        }
        return known.get(name);
    }

    private Map<String, Entry> reachedFrom(String name) {
        Map<String, Entry> reached = new LinkedHashMap<>();
        Deque<String> waiting = new ArrayDeque<>(List.of(name));
        while (!waiting.isEmpty()) {
            String next = waiting.remove();
            Entry entry = student.shelf().entries.get(next);
            if (entry != null && !known.containsKey(next) && reached.putIfAbsent(next, entry) == null) {
                waiting.addAll(entry.uses());
            }
        }
        return reached;
    }

    private void adopt(List<Entry> group) {
        Printer printer = new Printer(fields(), budget);
        String text = Entry.text(group, printer);
        List<String> names = group.stream().map(Entry::name).toList();
        List<Entry> twins = names.stream()
                .map(sheet.shelf().entries::get)
                .filter(Objects::nonNull)
                .toList();
        boolean same = names.stream().allMatch(giver::gives)
                && Entry.text(twins, printer).equals(text)
                && group.stream()
                        .flatMap(entry -> entry.uses().stream())
                        .allMatch(used -> names.contains(used)
                                || (student.has(used) == sheet.has(used) && !ownTexts.containsKey(used)));
        for (Entry entry : same ? twins : DefinitionParser.read(group.get(0).word(), text, this, budget)) {
            known.put(entry.name(), entry.value());
        }
        if (!same) {
            names.forEach(name -> ownTexts.put(name, text));
        }
    }

    @Override
    public Fields fields() {
        return student.fields();
    }

    @Override
    public Collection<String> names() {
        return student.names();
    }
}
