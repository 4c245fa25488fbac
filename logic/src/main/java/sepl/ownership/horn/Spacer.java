package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sepl.budget.Budget;
import sepl.smt.Definition;
import sepl.smt.Expr;
import sepl.smt.Solver;

/** Z3's solver for Horn clauses (Komuravelli, Gurfinkel and Chaki 2014), in one of several tempers. */
enum Spacer {
    /** With global guidance (Krishnan and others 2020), which finds relations between integers. */
    GUIDED,
    PLAIN,
    /** With lemmas taken from cores and not from interpolants. */
    CORES;

    /** The solution is there if the result is {@code SAT}. */
    record Answer(Solver.Result result, Solution solution) {}

    private Map<String, String> settings() {
        Map<String, String> all = new HashMap<>(
                switch (this) {
                    case GUIDED -> Map.of("fp.spacer.global", "true");
                    case PLAIN -> Map.<String, String>of();
                    case CORES -> Map.of("fp.spacer.iuc", "0", "fp.spacer.order_children", "1");
                });
        // The newer one reads past the end of a list on some proofs, which ends the process.
        all.put("fp.spacer.iuc.old_hyp_reducer", "true");
        // A relation that is inlined or sliced away comes back with quantifiers, which no reader wants.
        Stream.of("inline_eager", "inline_linear", "slice", "subsumption_checker", "compress_unbound")
                .forEach(rewrite -> all.put("fp.xform." + rewrite, "false"));
        return all;
    }

    /** What is {@code known} must satisfy all the clauses but the goals. It is added to their bodies. */
    Answer solve(List<Relation> relations, List<Clause> clauses, Solution known, int steps, Budget budget) {
        try (Solver solver = Solver.horn(budget, steps, settings())) {
            for (Relation relation : relations) {
                solver.declareRelation(
                        relation.name(),
                        relation.slots().stream().map(Relation.Slot::sort).toList());
            }
            for (Clause clause : clauses) {
                List<Expr> body = new ArrayList<>(clause.body());
                clause.body().stream()
                        .filter(Clause::isAtom)
                        .map(known::meaning)
                        .forEach(body::add);
                solver.assume(new Clause(body, clause.head(), clause.goal()).closed());
            }
            Solver.Result result = solver.check();
            if (result != Solver.Result.SAT) {
                return new Answer(result, Solution.TRUE);
            }
            Map<String, Definition> model = solver.model();
            Map<String, List<Expr>> found = new HashMap<>();
            for (Relation relation : relations) {
                Definition definition = model.get(relation.name());
                if (definition != null) {
                    Path conjuncts = new Path(new Slots()).assume(definition.at(relation.parameters()));
                    found.put(relation.name(), conjuncts.facts());
                }
            }
            return new Answer(result, known.and(new Solution(found)));
        }
    }
}
