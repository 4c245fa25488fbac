package sepl.sl.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Graph;
import sepl.document.Prose;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Term;

/** What a picture of a model should point out. Locations are given by their numbers. */
public final class Markings {
    final Map<Integer, Integer> owners = new HashMap<>();
    final List<Graph.Key> legend = new ArrayList<>();
    final Map<Integer, Graph.Mark> marks = new LinkedHashMap<>();
    final Map<Integer, BitSet> fields = new HashMap<>();
    final Set<String> changedVariables = new HashSet<>();

    /** Cells that are supposed. A null field stands for any value. */
    final Map<Integer, List<@Nullable Value>> added = new LinkedHashMap<>();

    /** The differences that lead from one state to the next. */
    public static Markings changes(Model before, Model after) {
        Markings markings = new Markings();
        after.stack().forEach((name, value) -> {
            if (!value.equals(before.stack().get(name))) {
                markings.changedVariables.add(name);
            }
        });
        for (int location = 0; location < after.locations(); location++) {
            Value[] old = before.cell(location);
            Value[] now = after.cell(location);
            if (!Arrays.equals(old, now)) {
                markings.mark(location, old == null ? Graph.Mark.NEW : Graph.Mark.CHANGED);
                for (int field = 0; old != null && now != null && field < now.length; field++) {
                    if (!old[field].equals(now[field])) {
                        markings.markField(location, field);
                    }
                }
            }
        }
        return markings;
    }

    /** The location without a cell at which a run has faulted, if that is how it ended. */
    public static Markings of(Outcome outcome, Budget budget) {
        Markings markings = new Markings();
        if (outcome instanceof Outcome.Fault fault) {
            Command command = fault.command();
            Term address = null;
            if (command instanceof Lookup lookup) {
                address = lookup.address();
            } else if (command instanceof Mutate || command instanceof Dispose) {
                address = command.terms().get(0);
            }
            if (address != null
                    && Operations.evaluate(address, fault.state().stack(), budget) instanceof Location at
                    && fault.state().cell(at.id()) == null) {
                markings.mark(at.id(), Graph.Mark.CULPRIT);
            }
        }
        return markings;
    }

    /** Gives cells to a part of a formula. A cell keeps its first owner. */
    public void own(Prose part, Collection<Integer> locations) {
        if (locations.stream().anyMatch(location -> !owners.containsKey(location))) {
            locations.forEach(location -> owners.putIfAbsent(location, legend.size()));
            legend.add(new Graph.Key(legend.size(), part));
        }
    }

    public void mark(int location, Graph.Mark mark) {
        marks.put(location, mark);
    }

    public void markField(int location, int field) {
        fields.computeIfAbsent(location, key -> new BitSet()).set(field);
    }

    public void add(int location, List<@Nullable Value> contents) {
        added.putIfAbsent(location, contents);
    }

    public boolean isEmpty() {
        return owners.isEmpty() && marks.isEmpty() && added.isEmpty();
    }
}
