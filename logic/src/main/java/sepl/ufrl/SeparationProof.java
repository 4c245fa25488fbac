package sepl.ufrl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.text.Refusal;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.Footprints;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Verifier;

/**
 * A derivation in the rules of separation logic (Fig. 26), with each line beside its translation (Def. 48), which
 * Theorem 49 says is derivable in UFRL. It runs forwards on a {@link SymbolicHeap}. An entailment puts the footprint of
 * the next axiom in front, and the frame rule carries the rest. The prover checks every entailment.
 */
final class SeparationProof {
    private final Meaning meaning;
    private final Routine routine;
    private final Reasoner reasoner;
    private final AxiomRules rules;
    private final Triples triples;
    private final Var snapshot;
    private final List<Derivation> rows = new ArrayList<>();

    SeparationProof(Meaning meaning, Verifier verifier, Routine routine) {
        this.meaning = meaning;
        this.routine = routine;
        this.reasoner = new Reasoner(meaning, verifier, routine);
        this.rules = new AxiomRules(reasoner);
        this.triples = new Triples(meaning);
        this.snapshot = reasoner.names.add("r")
                ? new Var("r", Type.Basic.REGION, Var.Role.LOGICAL)
                : reasoner.name("r", Type.Basic.REGION);
    }

    List<Block> blocks() {
        if (Reasoner.isTooLong(routine.body())) {
            return List.of();
        }
        try {
            derive();
        } catch (Refusal outside) {
            // Where branches meet, a location can be left that no term determines.
            reasoner.lack(
                    "an assertion with a footprint: " + outside.diagnostic().message());
        }
        meaning.budget().check();
        Prose gap = reasoner.gap();
        if (reasoner.verifier.isLate()) {
            return List.of();
        }
        if (gap != null) {
            return List.of(Block.say("It is not derived in separation logic itself, for want of ", gap));
        }
        return List.of(
                Block.say("In separation logic, each line with its translation (Theorem 49):"),
                new Block.Outline(rows));
    }

    private void derive() {
        List<Term> start = new ArrayList<>();
        if (routine.kind() == Routine.Kind.CONSTRUCTOR) {
            start.addAll(SeparationAxioms.defaults(routine.parameters().get(0), requireNonNull(routine.owner())));
        }
        start.add(routine.contract().requires().whole());
        Term pre = supported(SymbolicHeap.star(start));
        Term post = supported(Triples.closed(routine.contract().ensures()));
        if (!reasoner.isStuck()) {
            Path path = new Path(pre, pre, routine.hasReceiver());
            if (routine.result() != null) {
                path.declare(routine.result(), routine.body(), post);
            }
            path.run(routine.body(), post);
            path.close(Prose.of("the body"), routine.body(), post, post);
        }
    }

    private Term supported(Term assertion) {
        try {
            meaning.footprints().requireSupported(assertion);
            if (Terms.any(assertion, part -> part instanceof Old)) {
                reasoner.lack("a way to say ", Printer.inWords(assertion), " without the first state");
            }
        } catch (Refusal outside) {
            reasoner.lack("a way to say ", Printer.inWords(assertion), " in the supported fragment");
        }
        return assertion;
    }

    /** Adds a line, and gives its number. */
    private int line(String rule, Prose source, Prose translation) {
        rows.add(new Derivation(
                Prose.of((rows.size() + 1) + ". ", source), rule, List.of(Derivation.leaf("in UFRL: ", translation))));
        return rows.size();
    }

    private int triple(String rule, Term pre, Prose written, List<Statement> statements, Term post) {
        if (reasoner.isStuck()) {
            return 0;
        }
        Set<Var> assigned = Statement.assigned(statements);
        Statement.each(statements, statement -> {
            if (statement instanceof Declare declare) {
                assigned.remove(declare.variable());
            }
        });
        if (statements.size() > 1) {
            assigned.removeIf(variable -> variable.role() == Var.Role.TEMPORARY);
        }
        return line(
                rule,
                Triples.of(pre, written, post),
                triples.translated(pre, written, post, triples.changed(assigned, statements), snapshot));
    }

    /** The derivation of one sequence of statements. */
    private final class Path {
        private final Term pre;
        private final List<Integer> lines = new ArrayList<>();
        private SymbolicHeap heap;

        /** The last assertion that a line has given. */
        private Term current;

        /** @param fact what is known besides what is held, such as a guard that reads the heap */
        Path(Term pre, Term held, Term fact) {
            this.pre = pre;
            this.heap = new SymbolicHeap(reasoner, held);
            this.current = Terms.and(heap.opened, fact);
            if (routine.owner() != null && heap.parts.stream().noneMatch(heap::isSpatial)) {
                heap.add(routine.hasReceiver());
            }
        }

        private void reach(int line, Term assertion) {
            lines.add(line);
            heap = new SymbolicHeap(reasoner, assertion);
            current = heap.opened;
        }

        /** VAR, unless the first value is never used. */
        void declare(Var variable, List<Statement> scope, Term goal) {
            if (Sequence.usesDefault(variable, scope, goal)) {
                Term fact = Terms.equal(variable, Terms.initial(variable.type()));
                axiom("VAR", Terms.TRUE, Prose.of("var " + variable + ": " + variable.type()), List.of(), fact);
            }
        }

        /** CONSEQ, to an assertion whose new variables are those that the heap has introduced. */
        private void entail(Term assertion) {
            List<Var> open = heap.introduced.stream()
                    .filter(variable -> !heap.witnesses.containsKey(variable))
                    .toList();
            entail(
                    Triples.closed(heap.introduced, assertion),
                    Triples.closed(open, Terms.substitute(assertion, heap.witnesses)));
            current = assertion;
        }

        /** @param instance what is shown, with some of its witnesses given */
        private void entail(Term shown, Term instance) {
            if (reasoner.isStuck() || stars(current).equals(stars(shown))) {
                return;
            }
            if (!SymbolicHeap.entails(reasoner, current, instance)) {
                reasoner.lack(Printer.inWords(shown), " from ", Printer.inWords(current));
                return;
            }
            Footprints footprints = meaning.footprints();
            lines.add(line(
                    "entailment",
                    Prose.of(Printer.inWords(current), " implies ", Printer.inWords(shown)),
                    Prose.of(
                            Printer.inWords(footprints.translate(current)),
                            " implies ",
                            Printer.inWords(footprints.translate(shown)))));
        }

        /** The parts of an assertion, whatever their order. One that claims no cell counts once. */
        private Map<Term, Long> stars(Term assertion) {
            Term plain = assertion;
            if (assertion.is(Op.AND)
                    && assertion.parts().stream().filter(heap::isSpatial).count() < 2) {
                plain = SymbolicHeap.star(assertion.parts());
            }
            Map<Term, Long> counts = Terms.operands(Op.STAR, plain).stream()
                    .filter(part -> !part.is(Op.TRUE) && !part.equals(routine.hasReceiver()))
                    .collect(Collectors.groupingBy(part -> part, HashMap::new, Collectors.counting()));
            counts.replaceAll((part, count) -> heap.isSpatial(part) ? count : Long.valueOf(1));
            return counts;
        }

        /** Ends at the goal, and gives the line that has the whole sequence. */
        int close(Prose written, List<Statement> statements, Term goal, Term instance) {
            entail(goal, instance);
            String cited = lines.stream().map(String::valueOf).collect(Collectors.joining(", "));
            return triple(lines.isEmpty() ? "SKIP" : "SEQ, CONSEQ " + cited, pre, written, statements, goal);
        }

        /** @param goal what must hold at the end, if that is known */
        void run(List<Statement> statements, @Nullable Term goal) {
            List<Statement> straight = new ArrayList<>();
            for (int i = 0; i < statements.size() && !reasoner.isStuck(); i++) {
                Statement statement = statements.get(i);
                if (statement instanceof Declare declare) {
                    declare(declare.variable(), statements, goal == null ? Terms.TRUE : goal);
                }
                if (statement instanceof If choice) {
                    straight(straight);
                    conditional(choice, i == statements.size() - 1 ? goal : null);
                } else if (statement instanceof While loop) {
                    straight(straight);
                    loop(loop);
                } else if (!(statement instanceof Assert)) {
                    straight.add(statement);
                }
            }
            straight(straight);
        }

        private void straight(List<Statement> statements) {
            for (Axiom axiom : rules.of(statements)) {
                if (!reasoner.isStuck()) {
                    SeparationAxioms.Instance instance = new SeparationAxioms(reasoner, heap).fit(axiom.source());
                    axiom(
                            instance.rule(),
                            supported(instance.pre()),
                            axiom.statement(),
                            List.of(axiom.source()),
                            supported(instance.post()));
                }
            }
            statements.clear();
        }

        /** An axiom, and the frame rule with what is left in the heap. */
        private void axiom(String rule, Term before, Prose written, List<Statement> source, Term after) {
            if (reasoner.isStuck()) {
                return;
            }
            Term frame = heap.term();
            Term framedBefore = SymbolicHeap.star(List.of(before, frame));
            Term framedAfter = SymbolicHeap.star(List.of(after, frame));
            entail(framedBefore);
            int line = triple(rule, before, written, source, after);
            if (!frame.is(Op.TRUE)) {
                line = triple("FRM " + line, framedBefore, written, source, framedAfter);
            }
            reach(line, framedAfter);
        }

        /** A guard in terms of the values of the cells that it reads. */
        private Term guard(Term guard) {
            for (Accesses.Access access : Accesses.of(guard)) {
                if (!(access.term() instanceof Read read)) {
                    reasoner.require(heap.term(), Terms.implies(access.guard(), access.needs(meaning)));
                } else if (heap.expose(heap.resolved(read.object()), read.field()) < 0) {
                    reasoner.lack("a cell for ", Printer.of(read));
                }
            }
            Term plain = heap.resolved(guard);
            if (!heap.isPure(plain)) {
                reasoner.lack("a guard that does not read the heap, in place of ", Printer.of(guard));
            }
            return plain;
        }

        private Path branch(Term before, Term guard, List<Statement> statements, @Nullable Term goal) {
            Term start = Terms.and(before, guard);
            Path branch = new Path(start, start, routine.hasReceiver());
            branch.run(statements, goal);
            return branch;
        }

        /** IF. Where no goal follows, each branch's result is guarded by its condition. */
        private void conditional(If choice, @Nullable Term goal) {
            if (choice.guard().is(Op.TRUE)) {
                run(choice.then(), goal);
                return;
            }
            Term guard = guard(choice.guard());
            Term flag = guard;
            if (goal == null && !Collections.disjoint(Terms.free(guard), Statement.assigned(choice.inner()))) {
                flag = heap.introduce("b", Type.Basic.BOOL, guard);
                heap.parts.add(Terms.equal(flag, guard));
            }
            entail(heap.term());
            Term before = current;
            Set<Var> known = Terms.free(before);
            Path then = branch(before, guard, choice.then(), goal);
            int first = goal == null ? 0 : then.close(Prose.of("the first branch"), choice.then(), goal, goal);
            Path otherwise = branch(before, reasoner.negated(guard), choice.otherwise(), goal);
            Term post = goal;
            Term second = goal;
            if (post == null || second == null) {
                then.entail(then.heap.term());
                otherwise.entail(otherwise.heap.term());
                Map<Var, Term> thenValues = new HashMap<>();
                Map<Var, Term> otherValues = new HashMap<>();
                Term merged = merge(flag, then.heap, otherwise.heap, thenValues, otherValues);
                post = Triples.closed(
                        Terms.free(merged).stream()
                                .filter(variable -> variable.role() == Var.Role.LOGICAL && !known.contains(variable))
                                .toList(),
                        merged);
                first = then.close(
                        Prose.of("the first branch"), choice.then(), post, Terms.substitute(merged, thenValues));
                second = Terms.substitute(merged, otherValues);
            }
            int last = otherwise.close(Prose.of("the second branch"), choice.otherwise(), post, second);
            Prose written = Prose.of("if (", Printer.inWords(choice.guard()), ") … else …");
            reach(triple("IF " + first + ", " + last, before, written, List.of(choice), post), post);
        }

        /** What both heaps have, a new variable for each cell on whose value they differ, and the rest under the flag. */
        private Term merge(
                Term flag,
                SymbolicHeap then,
                SymbolicHeap otherwise,
                Map<Var, Term> thenValues,
                Map<Var, Term> otherValues) {
            List<Term> common = new ArrayList<>();
            List<Term> first = new ArrayList<>();
            List<Term> second = new ArrayList<>(otherwise.parts);
            for (Term part : then.parts) {
                if (second.remove(part)) {
                    common.add(part);
                    continue;
                }
                PointsTo twin = twin(part, second);
                if (twin == null || !(part instanceof PointsTo cell)) {
                    first.add(part);
                    continue;
                }
                second.remove(twin);
                Var value = null;
                if (cell.value() != null && twin.value() != null) {
                    value = reasoner.name(cell.field().name(), cell.field().type());
                    thenValues.put(value, cell.value());
                    otherValues.put(value, twin.value());
                    first.add(Terms.equal(value, cell.value()));
                    second.add(Terms.equal(value, twin.value()));
                }
                common.add(new PointsTo(cell.object(), cell.field(), value));
            }
            first.remove(flag);
            second.remove(reasoner.negated(flag));
            common.add(Terms.implies(flag, SymbolicHeap.star(first)));
            common.add(Terms.implies(reasoner.negated(flag), SymbolicHeap.star(second)));
            return SymbolicHeap.star(common);
        }

        private @Nullable PointsTo twin(Term part, List<Term> others) {
            for (Term other : others) {
                if (part instanceof PointsTo cell
                        && other instanceof PointsTo twin
                        && cell.object().equals(twin.object())
                        && cell.field().equals(twin.field())) {
                    return twin;
                }
            }
            return null;
        }

        /** WHILE. The invariant takes in the parts that it does not claim, less the values that the loop may change. */
        private void loop(While loop) {
            if (!loop.prelude().isEmpty()) {
                reasoner.lack("a guard without a call, in ", Reports.line(loop.span()));
                return;
            }
            Term written = Triples.closed(loop.invariant());
            Term claimed = new ReadEffects(meaning).footprintOrNothing(written);
            if (Terms.any(written, part -> part instanceof Old)) {
                supported(written);
                return;
            }
            Set<Field> changed = new HashSet<>();
            meaning.summaries().reach(loop.body(), statement -> {
                if (statement instanceof Store store) {
                    changed.add(store.field());
                }
            });
            heap.dropOverlapping(claimed);
            for (Var variable : Statement.assigned(loop.body())) {
                if (Terms.mentions(heap.term(), variable)) {
                    heap.retire(variable);
                }
            }
            heap.parts.replaceAll(part -> part instanceof PointsTo cell && changed.contains(cell.field())
                    ? new PointsTo(cell.object(), cell.field(), null)
                    : part);
            Term invariant = supported(SymbolicHeap.star(List.of(written, heap.term())));
            entail(invariant);
            if (reasoner.isStuck()) {
                return;
            }
            Term start = Terms.and(invariant, loop.guard());
            Path body = new Path(start, invariant, Terms.and(loop.guard(), routine.hasReceiver()));
            body.heap.add(body.guard(loop.guard()));
            body.run(loop.body(), invariant);
            int round = body.close(Prose.of("the loop's body"), loop.body(), invariant, invariant);
            Term post = Terms.and(invariant, reasoner.negated(loop.guard()));
            reach(
                    triple(
                            "WHILE " + round,
                            invariant,
                            Prose.of("while (", Printer.inWords(loop.guard()), ") …"),
                            List.of(loop),
                            post),
                    post);
            if (!reasoner.isStuck() && !heap.isPure(loop.guard())) {
                heap.add(reasoner.negated(guard(loop.guard())));
            }
        }
    }
}
