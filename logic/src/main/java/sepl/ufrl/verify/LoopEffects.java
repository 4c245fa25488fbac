package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** What a loop can change, as far as its text tells. */
final class LoopEffects {
    private final Meaning meaning;
    private final Set<Var> assigned = new LinkedHashSet<>();
    /** Declared or bound anew in each round. Code can mention what {@code ?} binds, inside {@code fpt}. */
    private final Set<Var> local = new HashSet<>();

    /** Those that hold no object from before the loop. */
    private final Set<Var> created = new HashSet<>();

    private final List<Term> written = new ArrayList<>();

    LoopEffects(While loop, Meaning meaning) {
        this.meaning = meaning;
        Set<Var> declared = new HashSet<>();
        List<Assign> assignments = new ArrayList<>();
        Statement.each(List.of(loop), statement -> {
            if (statement instanceof Declare declare) {
                declared.add(declare.variable());
            } else if (statement instanceof While rounds) {
                local.addAll(rounds.invariant().bound());
            } else if (statement instanceof Assert claim) {
                local.addAll(claim.claim().bound());
            } else if (statement instanceof Assign assign) {
                assigned.add(assign.variable());
                assignments.add(assign);
            } else if (statement instanceof New creation) {
                created.add(creation.variable());
            } else if (statement instanceof Store store) {
                written.add(meaning.core(Terms.cell(store.object(), store.field())));
            } else if (statement instanceof Invoke call) {
                Routine callee = call.routine();
                Term writes =
                        meaning.ofInputs(callee, meaning.specification(callee).writes());
                written.add(
                        meaning.core(Terms.substitute(writes, Terms.binding(callee.parameters(), call.arguments()))));
            }
        });
        local.addAll(declared);
        declared.removeIf(variable -> variable.role() != Var.Role.LOCAL);
        assignments.stream()
                .filter(assign -> !(assign.value() instanceof Var source && created.contains(source)))
                .forEach(assign -> declared.remove(assign.variable()));
        created.addAll(declared);
    }

    /** Those that outlive a round. */
    List<Var> variables() {
        return assigned.stream()
                .filter(variable -> variable.role() == Var.Role.LOCAL && !local.contains(variable))
                .toList();
    }

    /** A region that is immune from the loop counts as it is. Any other counts as all locations with its fields. */
    Term region() {
        List<Term> regions = new ArrayList<>();
        for (Term region : Terms.operands(Op.UNION, Terms.union(written))) {
            if (region instanceof Cells cells && cells.object() instanceof Var variable && created.contains(variable)) {
                continue;
            }
            boolean immune = !Terms.readsHeap(region)
                    && Definedness.of(region).is(Op.TRUE)
                    && Terms.free(region).stream()
                            .noneMatch(variable -> assigned.contains(variable)
                                    || local.contains(variable)
                                    || variable.role() == Var.Role.TEMPORARY);
            if (immune) {
                regions.add(region);
            } else {
                meaning.summaries()
                        .covers(region)
                        .forEach(field -> regions.add(new Filter(Terms.ALLOC, field.owner(), List.of(field))));
            }
        }
        return Terms.union(regions);
    }
}
