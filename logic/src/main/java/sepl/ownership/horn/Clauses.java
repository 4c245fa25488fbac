package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.horn.Relation.Kind;
import sepl.ownership.horn.Relation.Role;
import sepl.ownership.shares.Shape;
import sepl.ownership.syntax.Instruction;
import sepl.smt.Expr;

/** The Horn clauses of a program, as they are gathered and afterwards. */
public final class Clauses {
    private final Map<List<Object>, Relation> relations = new LinkedHashMap<>();
    private final List<Clause> clauses = new ArrayList<>();
    private final Budget budget;
    private @Nullable Instruction approximated;
    private int symbols;

    Clauses(Budget budget) {
        this.budget = budget;
    }

    /** No clauses yet, but the same names for the same relations. */
    Clauses renewed(Budget other) {
        Clauses renewed = new Clauses(other);
        renewed.relations.putAll(relations);
        return renewed;
    }

    public List<Relation> relations() {
        return List.copyOf(relations.values());
    }

    /** Whether any relation is about elements or later cells. */
    public boolean isDeep() {
        return relations.values().stream()
                .anyMatch(relation -> relation.kind() == Kind.ELEMENT || relation.kind() == Kind.CELL);
    }

    /** The same clauses, but what a function returns must be shown whatever it was called with. */
    List<Clause> general() {
        Map<String, Kind> kinds = relations.values().stream().collect(Collectors.toMap(Relation::name, Relation::kind));
        return clauses.stream()
                .map(clause -> kinds.get(clause.head().head()) != Kind.EXIT
                        ? clause
                        : new Clause(
                                clause.body().stream()
                                        .filter(fact -> kinds.get(fact.head()) != Kind.ENTRY)
                                        .toList(),
                                clause.head(),
                                null))
                .toList();
    }

    public List<Clause> all() {
        return clauses;
    }

    /** The first product or remainder that is not linear, and of which the clauses say only part. */
    public @Nullable Instruction approximated() {
        return approximated;
    }

    void approximate(Instruction instruction) {
        approximated = approximated == null ? instruction : approximated;
    }

    Expr fresh(Role role) {
        budget.poll();
        return Expr.symbol((role == Role.NULL || role == Role.PRESENT ? "b" : "i") + symbols++);
    }

    Expr integer() {
        return fresh(Role.INTEGER);
    }

    void derive(Path path, Expr atom) {
        add(path.isImpossible(), new Clause(path.facts(), atom, null));
    }

    /** The path goes on where the claim holds. */
    void require(Path path, Expr claim, Instruction goal) {
        if (!claim.is("true")) {
            add(path.isImpossible(), new Clause(path.facts(), claim, goal));
            path.assume(claim);
        }
    }

    private void add(boolean idle, Clause clause) {
        budget.poll();
        if (!idle) {
            clauses.add(clause);
        }
    }

    /** The relation on the integers at a point. */
    Expr state(String point, Kind kind, Slots slots) {
        return relation(List.of(point), point, kind, slots).at(slots.terms());
    }

    /** The refinement of one element of an array. */
    Expr element(Summary summary, Shape.Cell cell, Snapshot.Site site, Expr index, Expr value) {
        Slots slots = summary.state().plus(site.local()).plus(Slots.integers(List.of(index, value)));
        String title = "each element of `" + cell.from(summary.variable().name()) + "`, " + summary.point();
        return relation(List.of(summary.point(), summary.variable(), cell), title, Kind.ELEMENT, slots)
                .at(slots.terms());
    }

    /** The refinement of one later cell of a recursive structure. */
    Expr cell(Summary summary, Shape.Cell cell, Snapshot.Site site, Expr present, Slots content) {
        Slots before = Slots.integers(site.fields());
        before.add(present, Role.PRESENT);
        Slots slots = summary.state().plus(before).plus(content);
        String title = "each cell from `" + cell.from(summary.variable().name()) + "` on, " + summary.point();
        List<Object> key = List.of(summary.point(), summary.variable(), cell, Objects.requireNonNull(site.parent()));
        return relation(key, title, Kind.CELL, slots).at(slots.terms());
    }

    private Relation relation(List<Object> key, String title, Kind kind, Slots slots) {
        Relation known = relations.get(key);
        if (known != null) {
            return known;
        }
        Relation relation = new Relation("P" + (relations.size() + 1), title, kind, List.copyOf(slots.slots()));
        relations.put(key, relation);
        List<Expr> parameters = relation.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            if (relation.slots().get(i).role() == Role.PRESENT) {
                clauses.add(new Clause(List.of(Expr.not(parameters.get(i))), relation.at(parameters), null));
            }
        }
        return relation;
    }
}
