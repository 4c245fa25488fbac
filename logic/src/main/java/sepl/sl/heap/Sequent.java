package sepl.sl.heap;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.heap.PureFact.Alias;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * What is left to prove: the left heap entails the right.
 *
 * @param aside chunks that describe other cells than the left's, such as those already matched. They count only for
 *     what they imply
 * @param substitution in frame inference, what some variables have become since the start. Otherwise null, and then the
 *     search may also take steps that forget the frame, such as induction
 */
public record Sequent(
        SymbolicHeap left,
        List<Chunk> aside,
        Case right,
        @Nullable Map<String, Term> substitution) {
    /** The passes in which {@link #restrictedTo} follows arithmetic from one variable to the next. */
    private static final int LONGEST_LINK = 3;

    public static Sequent of(SymbolicHeap left, Case right) {
        return beside(List.of(), left, right);
    }

    public static Sequent beside(List<Chunk> aside, SymbolicHeap left, Case right) {
        return new Sequent(left, aside, right, null);
    }

    /** Asks for the frame of the right in the left, and for what becomes of these variables. */
    public Sequent inferringFrame(Collection<String> variables) {
        Map<String, Term> identity = new HashMap<>();
        variables.forEach(name -> identity.put(name, new Variable(name)));
        return new Sequent(left, aside, right.with(right.heap().opened()), identity);
    }

    public boolean infersFrame() {
        return substitution != null;
    }

    /** How far frame inference has come. */
    public Match match() {
        return new Match(requireNonNull(substitution), aside, left, right.heap());
    }

    /** The left, beside the chunks that are set aside. */
    public SymbolicHeap known() {
        return aside.isEmpty() ? left : left.withChunks(Lists.join(left.chunks(), aside));
    }

    public Sequent withLeft(SymbolicHeap other) {
        return new Sequent(other, aside, right, substitution);
    }

    public Sequent withRight(Case other) {
        return new Sequent(left, aside, other, substitution);
    }

    /** With another heap on the right, under the same bound variables. */
    public Sequent wanting(SymbolicHeap other) {
        return withRight(right.with(other));
    }

    public Sequent assuming(PureFact fact) {
        return withLeft(left.assuming(fact));
    }

    public Sequent replace(Map<String, Term> values) {
        return new Sequent(
                left.replace(values),
                Chunk.replace(aside, values),
                right.with(right.heap().replace(values)),
                composed(substitution, values));
    }

    private static @Nullable Map<String, Term> composed(@Nullable Map<String, Term> first, Map<String, Term> then) {
        if (first == null) {
            return null;
        }
        Map<String, Term> both = new HashMap<>(first);
        both.replaceAll((name, term) -> term.replace(then));
        return both;
    }

    /** One sequent for each of these cases, put in the place of a chunk of the left. */
    public List<Sequent> casesOf(Chunk chunk, List<Case> cases) {
        SymbolicHeap rest = left.without(chunk);
        return cases.stream().map(each -> withLeft(rest.star(each.heap()))).toList();
    }

    /** Sets aside chunks of the left that account for one on the right. */
    public Sequent framing(List<Chunk> chunks, Chunk wanted) {
        return new Sequent(left.without(chunks), Lists.join(aside, chunks), right.without(wanted), substitution);
    }

    /** The same for two chunks that are alike, whose terms must then be equal. */
    public Sequent matching(Chunk chunk, Chunk wanted) {
        Sequent rest = framing(List.of(chunk), wanted);
        return rest.wanting(rest.right.heap().assuming(PureFact.equations(wanted.terms(), chunk.terms())));
    }

    /** With the aliases of both sides used up, so that equal terms are written alike. */
    public Sequent normalised() {
        Sequent current = this;
        for (int i = 0; i < current.left.facts().size(); i++) {
            if (current.left.facts().get(i) instanceof Alias alias && !alias.isTrivial()) {
                current = current.using(alias);
            }
        }
        List<Map<String, Term>> witnesses = new ArrayList<>();
        Case solved = current.right.solved((name, value) -> witnesses.add(Map.of(name, value)));
        Map<String, Term> after = current.substitution;
        for (Map<String, Term> witness : witnesses) {
            after = composed(after, witness);
        }
        return new Sequent(tidy(current.left), current.aside, solved.with(tidy(solved.heap())), after);
    }

    /** Of two variables the one with the shorter name stays, as that is more likely the user's. */
    private Sequent using(Alias alias) {
        if (alias.left() instanceof Variable first
                && !(alias.right() instanceof Variable second
                        && second.name().length() > first.name().length())) {
            return replace(Map.of(first.name(), alias.right()));
        }
        return alias.right() instanceof Variable second ? replace(Map.of(second.name(), alias.left())) : this;
    }

    private static SymbolicHeap tidy(SymbolicHeap heap) {
        return heap.withFacts(heap.facts().stream()
                .map(PureFact::folded)
                .filter(fact -> !fact.isTrivial())
                .distinct()
                .toList());
    }

    /** The variables of the left's chunks, and the free ones of the right. */
    public Set<String> relevant() {
        Set<String> names = Chunk.variables(left.chunks());
        names.addAll(right.heap().variables());
        right.bound().forEach(names::remove);
        return names;
    }

    /** Forgets what is known of any other variables. Arithmetic that links them to these is kept if asked. */
    public Sequent restrictedTo(Set<String> variables, boolean keepLinks) {
        Set<String> kept = keepLinks ? linkedTo(variables) : variables;
        List<PureFact> facts = left.facts().stream()
                .filter(fact -> kept.containsAll(fact.variables()))
                .toList();
        List<Chunk> chunks = aside.stream()
                .filter(chunk -> !chunk.terms().isEmpty()
                        && chunk.terms().get(0) instanceof Variable first
                        && variables.contains(first.name()))
                .toList();
        return beside(chunks, left.withFacts(facts), right);
    }

    private Set<String> linkedTo(Set<String> variables) {
        Set<String> linked = new HashSet<>(variables);
        for (int pass = 0; pass < LONGEST_LINK; pass++) {
            for (PureFact fact : left.facts()) {
                if (!fact.isAliasing() && !Collections.disjoint(linked, fact.variables())) {
                    linked.addAll(fact.variables());
                }
            }
        }
        return linked;
    }

    /** With its variables numbered in order, so that it equals any sequent that differs only in their names. */
    public Sequent canonical() {
        Set<String> names = Chunk.variables(Lists.join(right.heap().chunks(), left.chunks()));
        names.addAll(PureFact.variables(Lists.join(right.heap().facts(), left.facts())));
        names.addAll(Chunk.variables(aside));
        Map<String, Term> numbers = new HashMap<>();
        List<String> bound = new ArrayList<>();
        for (String name : names) {
            String number = Integer.toString(numbers.size());
            numbers.put(name, new Variable(number));
            if (right.bound().contains(name)) {
                bound.add(number);
            }
        }
        return beside(
                Chunk.replace(aside, numbers),
                left.replace(numbers),
                new Case(bound, right.heap().replace(numbers)));
    }
}
