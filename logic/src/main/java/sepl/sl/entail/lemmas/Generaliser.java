package sepl.sl.entail.lemmas;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Conjectures the claims on which to try an induction. */
public final class Generaliser {
    private final PredicateRules rules;
    private final BasePairs basePairs;
    private final FreshNames names;
    private final LargeSizes largeSizes;

    public Generaliser(PredicateRules rules, BasePairs basePairs, PureReasoner pure, FreshNames names) {
        this.rules = rules;
        this.basePairs = basePairs;
        this.names = names;
        this.largeSizes = new LargeSizes(basePairs, pure, names);
    }

    /** The most general first: that which says nothing of the arguments that change as the instance unfolds. */
    public List<Generalisation> of(Sequent goal, Instance instance) {
        List<Integer> changing = changingPositions(instance.predicate());
        Set<String> steady = goal.relevant();
        changing.forEach(i -> steady.removeAll(instance.arguments().get(i).variables()));
        Sequent whole = goal.restrictedTo(goal.relevant(), true);
        Sequent shapeOnly = goal.restrictedTo(steady, false);
        List<PureFact> arithmetic = whole.left().facts().stream()
                .filter(fact -> !fact.isAliasing() && !shapeOnly.left().facts().contains(fact))
                .toList();
        Sequent general = shapeOnly.withLeft(shapeOnly.left().assuming(arithmetic));
        List<Generalisation> all = new ArrayList<>(largeSizes.generalisations(general, instance, changing));
        // Each of these keeps a subset of the goal's facts and chunks, so their sizes tell them apart.
        Set<List<Integer>> sizes = new HashSet<>();
        for (Sequent claim : List.of(general, shapeOnly, whole)) {
            if (sizes.add(List.of(claim.left().facts().size(), claim.aside().size()))) {
                all.add(withoutConstants(claim, instance, changing));
            }
        }
        if (!all.get(all.size() - 1).instance().equals(instance)) {
            all.add(new Generalisation(general, instance, null));
        }
        return all;
    }

    /** The positions at which a recursive call gets another argument. */
    private List<Integer> changingPositions(Predicate predicate) {
        List<List<Predicate>> groups = rules.groups(predicate);
        List<Predicate> recursion = groups.get(groups.size() - 1);
        List<Instance> calls = rules.of(predicate).stream()
                .flatMap(rule -> rule.heap().instances().stream())
                .filter(call -> recursion.contains(call.predicate()))
                .toList();
        return IntStream.range(0, predicate.parameters().size())
                .filter(i -> !calls.stream().allMatch(call -> passesOn(call, predicate, i)))
                .boxed()
                .toList();
    }

    /** The predicate itself must get its parameter in the same place. Another of its group may take it anywhere. */
    private static boolean passesOn(Instance call, Predicate caller, int position) {
        Term parameter = new Variable(caller.parameters().get(position));
        return call.predicate().equals(caller)
                ? call.arguments().get(position).equals(parameter)
                : call.arguments().contains(parameter);
    }

    /** A constant at a changing position, such as the first {@code nil} of a doubly-linked list, becomes a variable. */
    private Generalisation withoutConstants(Sequent claim, Instance instance, List<Integer> changing) {
        List<Term> arguments = new ArrayList<>(instance.arguments());
        List<Chunk> wanted = new ArrayList<>(claim.right().heap().chunks());
        for (int position : changing) {
            Term constant = arguments.get(position);
            if (constant.isLiteral() && !basePairs.sources(instance.predicate()).get(position)) {
                Term name = names.variableLike(instance.predicate().parameters().get(position));
                arguments.set(position, name);
                wanted.replaceAll(chunk -> basePairs.shareASource(chunk, instance)
                        ? replaceNearest(chunk, constant, name, position)
                        : chunk);
            }
        }
        Instance general = instance.withTerms(arguments);
        if (general.equals(instance)) {
            return new Generalisation(claim, instance, null);
        }
        SymbolicHeap left = claim.left().without(instance).star(SymbolicHeap.of(general));
        return new Generalisation(
                claim.withLeft(left).wanting(claim.right().heap().withChunks(wanted)), general, null);
    }

    /** Replaces the constant at the same position if it stands there, and else where it first does. */
    private static Chunk replaceNearest(Chunk chunk, Term constant, Term name, int position) {
        List<Term> terms = new ArrayList<>(chunk.terms());
        int at = position < terms.size() && terms.get(position).equals(constant) ? position : terms.indexOf(constant);
        if (at >= 0) {
            terms.set(at, name);
        }
        return chunk.withTerms(terms);
    }
}
