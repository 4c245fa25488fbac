package sepl.ufrl;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import sepl.document.Prose;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/**
 * A primitive statement with its axiom (Fig. 23), or a call with the instance of its contract (the rule CALL).
 *
 * @param source the statement, with no reads of the heap inside its operands
 * @param snapshots logical variables that keep values of the first state for the postcondition
 */
record Axiom(
        String rule,
        Statement source,
        Prose statement,
        Map<Var, Term> snapshots,
        Term pre,
        List<Term> post,
        List<Effect> effects) {
    /** The precondition as a triple must have it: with what each snapshot keeps, unless it says so already. */
    Term preWithSnapshots() {
        List<Term> conjuncts = new ArrayList<>(Terms.operands(Op.AND, pre));
        snapshots.forEach((variable, value) -> {
            if (!conjuncts.contains(Terms.equal(value, variable))) {
                conjuncts.add(Terms.equal(variable, value));
            }
        });
        return Terms.and(conjuncts);
    }
}
