package sepl.ufrl.meaning;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** What routines and equations can touch at all, as far as their text tells. */
public final class Summaries {
    private final Meaning meaning;
    private final Map<Recursion, List<Field>> dependencies = new HashMap<>();
    private final Map<Recursion, List<Field>> accessed = new HashMap<>();
    private final Map<Routine, Set<ClassType>> allocations = new HashMap<>();

    private final Map<Routine, Boolean> lookingBack = new HashMap<>();

    Summaries(Meaning meaning) {
        this.meaning = meaning;
    }

    /** Visits the statements, and those of every routine that they can lead to. */
    public void reach(List<Statement> statements, Consumer<Statement> action) {
        Set<Routine> seen = new HashSet<>();
        Deque<List<Statement>> waiting = new ArrayDeque<>(List.of(statements));
        while (!waiting.isEmpty()) {
            Statement.each(waiting.remove(), statement -> {
                meaning.budget().poll();
                action.accept(statement);
                if (statement instanceof Invoke call && seen.add(call.routine())) {
                    waiting.add(call.routine().body());
                }
            });
        }
    }

    /** The classes of the objects that it may make. If there are any, it has the effect {@code modifies alloc}. */
    public Set<ClassType> allocates(Routine routine) {
        return allocations.computeIfAbsent(routine, key -> allocates(routine.body()));
    }

    public Set<ClassType> allocates(List<Statement> statements) {
        Set<ClassType> classes = new LinkedHashSet<>();
        reach(
                statements,
                statement -> classes.addAll(statement instanceof New creation ? List.of(creation.type()) : List.of()));
        return classes;
    }

    /** Whether a specification in it uses {@code old}, so that a run must keep a copy of the heap. */
    public boolean looksBack(Routine routine) {
        return lookingBack.computeIfAbsent(routine, key -> {
            List<Clause> clauses = new ArrayList<>(routine.contract().ensures().clauses());
            clauses.addAll(routine.contract().fresh());
            Statement.each(routine.body(), statement -> {
                if (statement instanceof While loop) {
                    clauses.addAll(loop.invariant().clauses());
                    clauses.addAll(loop.modifies() == null ? List.of() : List.of(loop.modifies()));
                } else if (statement instanceof Assert claim) {
                    clauses.addAll(claim.claim().clauses());
                }
            });
            return clauses.stream().anyMatch(clause -> Terms.any(clause.term(), part -> part instanceof Old));
        });
    }

    /** Whether it neither writes nor allocates. */
    public boolean isObserver(Routine method) {
        List<Statement> changes = new ArrayList<>();
        reach(
                method.body(),
                statement -> changes.addAll(
                        statement instanceof New || statement instanceof Store ? List.of(statement) : List.of()));
        return changes.isEmpty();
    }

    /** The fields whose values an equation depends on. */
    public List<Field> dependencies(Recursion recursion) {
        return dependencies.computeIfAbsent(recursion, key -> {
            Set<Field> fields = new LinkedHashSet<>();
            through(
                    List.of(recursion.call()),
                    part -> fields.addAll(part instanceof Read read ? List.of(read.field()) : List.of()));
            return List.copyOf(fields);
        });
    }

    /** Those, and the fields that it claims with {@code |-> _}, which counts as reading them. */
    List<Field> accessed(Recursion recursion) {
        return accessed.computeIfAbsent(recursion, key -> {
            Set<Field> fields = new LinkedHashSet<>(dependencies(recursion));
            through(
                    List.of(recursion.call()),
                    part -> fields.addAll(part instanceof PointsTo cell ? List.of(cell.field()) : List.of()));
            return List.copyOf(fields);
        });
    }

    /** Visits the parts of core terms, and of the equations that they lead to. */
    public void through(List<Term> terms, Consumer<Term> action) {
        Set<Recursion> seen = new HashSet<>();
        Deque<Term> waiting = new ArrayDeque<>(terms);
        while (!waiting.isEmpty()) {
            Terms.each(waiting.remove(), part -> {
                meaning.budget().poll();
                action.accept(part);
                if (part instanceof Recur recur && seen.add(recur.recursion())) {
                    waiting.add(recur.recursion().domain());
                    waiting.add(recur.recursion().body());
                }
            });
        }
    }

    /** The fields that the locations of a core region can have. */
    public Set<Field> covers(Term region) {
        Set<Field> fields = new LinkedHashSet<>();
        cover(region, fields, new HashSet<>());
        return fields;
    }

    private void cover(Term region, Set<Field> fields, Set<Recursion> seen) {
        if (region instanceof Cells cells) {
            fields.addAll(cells.fields());
        } else if (region instanceof Filter filter) {
            Set<Field> inside = new HashSet<>();
            cover(filter.region(), inside, new HashSet<>(seen));
            filter.fields().stream().filter(inside::contains).forEach(fields::add);
        } else if (region instanceof Recur recur) {
            if (seen.add(recur.recursion())) {
                cover(recur.recursion().body(), fields, seen);
            }
        } else if (region instanceof Var || region instanceof Read || region.is(Op.ALLOC)) {
            fields.addAll(meaning.program().fields());
        } else if (region.is(Op.DIFFERENCE) || region.is(Op.INTERSECTION)) {
            cover(region.part(0), fields, seen);
        } else {
            region.parts().stream().filter(part -> !part.isAssertion()).forEach(part -> cover(part, fields, seen));
        }
    }
}
