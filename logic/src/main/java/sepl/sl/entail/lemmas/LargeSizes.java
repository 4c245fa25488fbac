package sepl.sl.entail.lemmas;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import sepl.sl.entail.summary.BasePairs;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Generalises a claim about a structure of a large given size to all sizes from some small one on. */
public final class LargeSizes {
    /** A structure up to this size is simply unfolded. */
    private static final int SHORT = 12;

    /** The size at which such an induction starts. The right may need a few cells before its own recursion sets in. */
    private static final int SMALL_START = 6;

    private static final int MOST_PARTNERS = 3;

    private final BasePairs basePairs;
    private final PureReasoner pure;
    private final FreshNames names;

    LargeSizes(BasePairs basePairs, PureReasoner pure, FreshNames names) {
        this.basePairs = basePairs;
        this.pure = pure;
        this.names = names;
    }

    /** Whether it has a given size, and none that is large. */
    public static boolean isShort(Instance instance) {
        return instance.arguments().stream().anyMatch(term -> term instanceof Numeral)
                && instance.arguments().stream().noneMatch(LargeSizes::isLarge);
    }

    private static boolean isLarge(Term term) {
        return term instanceof Numeral numeral && numeral.value().abs().compareTo(BigInteger.valueOf(SHORT)) > 0;
    }

    /** The size may be any of the arguments that change as the instance unfolds. */
    List<Generalisation> generalisations(Sequent goal, Instance instance, List<Integer> changing) {
        List<Generalisation> all = new ArrayList<>();
        for (int position : changing) {
            Term size = instance.arguments().get(position);
            if (size instanceof Numeral numeral && isLarge(size)) {
                for (Numeral partner :
                        Lists.first(MOST_PARTNERS, largeNumbers(goal.right().heap()))) {
                    all.add(shifted(goal, instance, position, partner));
                }
                if (all.isEmpty()) {
                    all.add(shifted(goal, instance, position, numeral));
                }
            } else if (size instanceof Variable variable) {
                all.addAll(weakened(goal, instance, variable));
            }
        }
        return all;
    }

    private static List<Numeral> largeNumbers(SymbolicHeap heap) {
        List<Term> terms = new ArrayList<>();
        heap.chunks().forEach(chunk -> terms.addAll(chunk.terms()));
        heap.facts().forEach(fact -> fact.formula().terms().forEach(term -> term.walk(terms::add)));
        return terms.stream()
                .filter(LargeSizes::isLarge)
                .map(Numeral.class::cast)
                .distinct()
                .toList();
    }

    /** The size becomes a variable, and one constant of the right, its partner, keeps its distance from it. */
    private Generalisation shifted(Sequent goal, Instance instance, int position, Numeral partner) {
        BigInteger size = ((Numeral) instance.arguments().get(position)).value();
        Term count = names.variableLike("n");
        Term follower = names.variableLike("k");
        BigInteger distance = size.subtract(partner.value());
        Term start = new Numeral(distance.add(BigInteger.ONE)
                .max(BigInteger.valueOf(SMALL_START))
                .min(size));
        List<Term> arguments = new ArrayList<>(instance.arguments());
        arguments.set(position, count);
        Instance general = instance.withTerms(arguments);
        List<PureFact> facts = List.of(
                PureFact.comparing(Operator.AT_LEAST, count, start),
                PureFact.equal(follower, new Binary(Operator.MINUS, count, new Numeral(distance))));
        UnaryOperator<Term> once = new FirstReplacement(partner, follower);
        SymbolicHeap right = goal.right().heap();
        List<Chunk> chunks = new ArrayList<>(right.chunks());
        chunks.sort(Comparator.comparing(chunk -> !basePairs.shareASource(chunk, instance)));
        chunks.replaceAll(chunk -> chunk.mapTerms(once));
        List<PureFact> wanted = right.facts().stream()
                .map(fact -> PureFact.of(Rebuilder.mapTerms(fact.formula(), term -> everywhere(term, once))))
                .toList();
        Sequent claim = goal.withLeft(goal.left().without(instance).star(SymbolicHeap.closed(facts, List.of(general))))
                .wanting(new SymbolicHeap(wanted, chunks, right.open()));
        return new Generalisation(claim, general, PureFact.equal(count, start));
    }

    /** Replaces a term the first time that it is given it, and never again. */
    private static final class FirstReplacement implements UnaryOperator<Term> {
        private final Term old;
        private final Term replacement;
        private boolean done;

        FirstReplacement(Term old, Term replacement) {
            this.old = old;
            this.replacement = replacement;
        }

        @Override
        public Term apply(Term term) {
            if (done || !term.equals(old)) {
                return term;
            }
            done = true;
            return replacement;
        }
    }

    private static Term everywhere(Term term, UnaryOperator<Term> change) {
        return change.apply(term.mapOperands(operand -> everywhere(operand, change)));
    }

    /** A lower bound on the size is replaced by a small one, whose case then ends the induction. */
    private List<Generalisation> weakened(Sequent goal, Instance instance, Variable size) {
        List<PureFact> bounds = goal.left().facts().stream()
                .filter(fact -> fact.variables().equals(Set.of(size.name())) && !fact.isKindTest())
                .toList();
        for (int least = SMALL_START; least > 0 && !bounds.isEmpty(); least--) {
            PureFact bound = PureFact.comparing(Operator.AT_LEAST, size, Term.of(least));
            if (pure.entails(goal.known(), bound)) {
                SymbolicHeap left = goal.left()
                        .withFacts(Lists.minus(goal.left().facts(), bounds))
                        .assuming(bound);
                return List.of(new Generalisation(goal.withLeft(left), instance, PureFact.equal(size, Term.of(least))));
            }
        }
        return List.of();
    }
}
