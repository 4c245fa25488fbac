package sepl.workspace.definitions;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.parse.Scope;
import sepl.sl.syntax.passes.Components;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** The names that a user has defined, above the prelude's. Those for each number of fields are kept apart. */
public final class Definitions implements Scope {
    /** The definitions for one number of fields. */
    public static final class Shelf {
        public final Map<String, Entry> entries = new LinkedHashMap<>();
        public final Prelude prelude;
        public Fields fields;

        public @Nullable String currentModel;

        /** Every name that a definition here has referred to. */
        private final Set<String> used = new HashSet<>();

        private Shelf(Fields fields) {
            this(fields, new Prelude(fields.count()));
        }

        private Shelf(Fields fields, Prelude prelude) {
            this.fields = fields;
            this.prelude = prelude;
        }

        /** Null if there is no current model, or its name has come to mean something else. */
        @Nullable
        NamedModel current() {
            Entry entry = currentModel == null ? null : entries.get(currentModel);
            return entry != null && entry.value() instanceof NamedModel model ? model : null;
        }

        /** The statement that brings this shelf into use. */
        public String declaration() {
            return "fields " + String.join(", ", fields.names());
        }

        public String listed() {
            return String.join(", ", entries.keySet());
        }
    }

    private final Map<Integer, Shelf> shelves = new LinkedHashMap<>();
    private Shelf shelf = new Shelf(Fields.PAIR);

    public Definitions() {
        shelves.put(Fields.PAIR.count(), shelf);
    }

    /** The definitions that are in use, as they are now and with these added. Nothing follows the added ones. */
    public Definitions snapshot(List<Entry> added) {
        Definitions copy = new Definitions();
        copy.shelf = new Shelf(shelf.fields, shelf.prelude);
        copy.shelves.put(shelf.fields.count(), copy.shelf);
        copy.shelf.entries.putAll(shelf.entries);
        added.forEach(entry -> copy.shelf.entries.put(entry.name(), entry));
        return copy;
    }

    public Shelf shelf() {
        return shelf;
    }

    /** The shelves that are put aside and not empty. */
    public List<Shelf> otherShelves() {
        return shelves.values().stream()
                .filter(other -> !other.equals(shelf) && !other.entries.isEmpty())
                .toList();
    }

    @Override
    public Fields fields() {
        return shelf.fields;
    }

    public void setFields(Fields fields) {
        shelf = shelves.computeIfAbsent(fields.count(), count -> new Shelf(fields));
        shelf.fields = fields;
    }

    /** Whether the user has defined this name. */
    public boolean has(String name) {
        return shelf.entries.containsKey(name);
    }

    public boolean isProcedure(String name) {
        Entry entry = entry(name);
        return entry != null && entry.value() instanceof Proc;
    }

    public boolean isModel(String name) {
        Entry entry = shelf.entries.get(name);
        return entry != null && entry.value() instanceof NamedModel;
    }

    public @Nullable Entry entry(String name) {
        Entry own = shelf.entries.get(name);
        return own == null ? shelf.prelude.entry(name) : own;
    }

    @Override
    public @Nullable Definition find(String name, Span place) {
        Entry entry = entry(name);
        if (entry != null) {
            return usable(entry, place);
        }
        for (Shelf other : otherShelves()) {
            if (other.entries.containsKey(name)) {
                throw new Refusal(
                        "`" + name + "` is put aside, since it is for cells with "
                                + Spelling.count(other.fields.count(), "field"),
                        place,
                        "define it again, or go back with `" + other.declaration() + "`");
            }
        }
        return null;
    }

    private static Definition usable(Entry entry, Span place) {
        if (entry.broken() != null) {
            throw new Refusal(
                    "`" + entry.name() + "` does not work since a definition that it uses has changed: "
                            + entry.broken(),
                    place,
                    "define one of them again");
        }
        return entry.value();
    }

    @Override
    public Collection<String> names() {
        Set<String> names = new LinkedHashSet<>(shelf.entries.keySet());
        names.addAll(shelf.prelude.names());
        return names;
    }

    /** The predicates that work, the user's first. */
    public List<Predicate> predicates() {
        return names().stream()
                .map(name -> requireNonNull(entry(name)))
                .filter(entry -> entry.broken() == null && entry.value() instanceof Predicate)
                .map(entry -> (Predicate) entry.value())
                .toList();
    }

    public @Nullable NamedModel currentModel() {
        return shelf.current();
    }

    /** Adds or replaces definitions, all or none. Gives the others that no longer work because of it. */
    public List<Entry> define(List<Entry> entries, Budget budget) {
        Map<String, Entry> changes = new LinkedHashMap<>();
        entries.forEach(entry -> changes.put(entry.name(), entry));
        boolean matters = entries.stream()
                .anyMatch(entry -> shelf.used.contains(entry.name())
                        || (entry.uses().contains(entry.name()) && !entry.mayRecurse()));
        if (matters) {
            new Relinker(this, changes, budget).run();
        }
        List<Entry> broken = new ArrayList<>();
        for (Entry entry : changes.values()) {
            Entry old = shelf.entries.put(entry.name(), entry);
            shelf.used.addAll(entry.uses());
            if (entry.broken() != null && old != null && old.broken() == null) {
                broken.add(entry);
            }
        }
        if (entries.get(0).value() instanceof NamedModel model) {
            shelf.currentModel = model.name();
        }
        return broken;
    }

    /** The entries in groups that call one another, each group after those that it uses. */
    public static List<List<Entry>> inOrder(Map<String, Entry> entries) {
        return Components.calleesFirst(
                        entries.keySet(),
                        name -> requireNonNull(entries.get(name)).uses().stream()
                                .filter(entries::containsKey)
                                .toList())
                .stream()
                .map(group -> {
                    List<Entry> members =
                            new ArrayList<>(group.stream().map(entries::get).toList());
                    Collections.reverse(members);
                    return members;
                })
                .toList();
    }
}
