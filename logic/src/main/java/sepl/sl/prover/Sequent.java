package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Constant;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Variable;

/**
 * What is left to prove: the left heap entails the right.
 *
 * @param aside atoms that describe other cells than the left's. They count only for what they imply
 * @param tracked terms that follow each substitution, so that a caller can see what became of them
 */
record Sequent(SymbolicHeap left, List<Formula> aside, Case right, List<Term> tracked) {
    static Sequent of(SymbolicHeap left, Case right) {
        return new Sequent(left, List.of(), right, List.of());
    }

    /** All that is known: facts, and atoms that are separate. */
    List<Formula> known() {
        return Lists.join(Lists.join(left.pure(), left.atoms()), aside);
    }

    Sequent withLeft(SymbolicHeap other) {
        return new Sequent(other, aside, right, tracked);
    }

    Sequent withRight(Case other) {
        return new Sequent(left, aside, other, tracked);
    }

    Sequent assuming(Formula fact) {
        return withLeft(left.assuming(List.of(fact)));
    }

    Sequent replace(Map<String, Term> values) {
        return new Sequent(
                left.replace(values),
                SymbolicHeap.replace(aside, values),
                right.with(right.heap().replace(values)),
                tracked.stream().map(term -> term.replace(values)).toList());
    }

    /** One sequent for each rule of a call on the left. */
    List<Sequent> unfolding(Call call, Theory theory) {
        SymbolicHeap rest = left.without(List.of(call));
        return requireNonNull(theory.unfold(call)).stream()
                .map(rule -> withLeft(rest.star(rule.heap())))
                .toList();
    }

    /** Sets aside atoms of the left that account for one on the right. */
    Sequent framing(List<Formula> atoms, Formula wanted) {
        return new Sequent(
                left.without(atoms),
                Lists.join(aside, atoms),
                right.with(right.heap().without(List.of(wanted))),
                tracked);
    }

    /** The same for two atoms of one kind, whose terms must then be equal. */
    Sequent matching(Formula atom, Formula wanted) {
        List<Formula> equations = Pure.equations(wanted.terms(), atom.terms());
        Sequent rest = framing(List.of(atom), wanted);
        return rest.withRight(rest.right.with(rest.right.heap().assuming(equations)));
    }

    /** With the equations of both sides used up, so that equal terms are written alike. */
    Sequent normalised() {
        Sequent current = this;
        for (int i = 0; i < current.left.pure().size(); i++) {
            if (current.left.pure().get(i) instanceof Comparison test
                    && Pure.isAlias(test)
                    && !test.left().equals(test.right())) {
                boolean leftGoes = test.left() instanceof Variable a
                        && !(test.right() instanceof Variable b
                                && b.name().length() > a.name().length());
                if ((leftGoes ? test.left() : test.right()) instanceof Variable gone) {
                    current = current.replace(Map.of(gone.name(), leftGoes ? test.right() : test.left()));
                }
            }
        }
        List<Term> terms = new ArrayList<>(current.tracked);
        Case solved =
                current.right.solved((name, value) -> terms.replaceAll(term -> term.replace(Map.of(name, value))));
        return new Sequent(
                current.left.withPure(tidy(current.left.pure())),
                current.aside,
                solved.with(solved.heap().withPure(tidy(solved.heap().pure()))),
                terms);
    }

    private static List<Formula> tidy(List<Formula> facts) {
        return facts.stream()
                .map(Pure::plain)
                .filter(fact -> !Formulas.isTrue(fact)
                        && !(fact instanceof Comparison test
                                && Pure.isAlias(test)
                                && test.left().equals(test.right())))
                .distinct()
                .toList();
    }

    /** The variables of the left's atoms, and the free ones of the right. */
    Set<String> relevant() {
        Set<String> names = SymbolicHeap.variables(left.atoms());
        names.addAll(right.heap().variables());
        right.bound().forEach(names::remove);
        return names;
    }

    /** Forgets what is known of any other variables. Arithmetic that links them to these is kept if asked. */
    Sequent restrictedTo(Set<String> variables, boolean keepLinks) {
        Set<String> kept = new HashSet<>(variables);
        for (int pass = 0; keepLinks && pass < 3; pass++) {
            left.pure().stream()
                    .filter(fact -> !Pure.isAliasOrApart(fact))
                    .map(SymbolicHeap::variables)
                    .filter(names -> !Collections.disjoint(kept, names))
                    .forEach(kept::addAll);
        }
        List<Formula> facts = left.pure().stream()
                .filter(fact -> kept.containsAll(SymbolicHeap.variables(fact)))
                .toList();
        List<Formula> atoms = aside.stream()
                .filter(atom -> !atom.terms().isEmpty()
                        && atom.terms().get(0) instanceof Variable first
                        && variables.contains(first.name()))
                .toList();
        return new Sequent(left.withPure(facts), atoms, right, List.of());
    }

    /** The same for two sequents that differ only in their variables. Two predicates of one name stay apart. */
    List<Object> key() {
        Map<Term, Integer> numbers = new HashMap<>();
        List<Object> key = new ArrayList<>();
        for (List<Formula> part :
                List.of(right.heap().atoms(), left.atoms(), right.heap().pure(), left.pure(), aside)) {
            part.forEach(formula -> spell(formula, numbers, key));
            key.add('|');
        }
        return key;
    }

    private void spell(Formula formula, Map<Term, Integer> numbers, List<Object> key) {
        key.add(
                formula instanceof Call call
                        ? call.predicate()
                        : formula instanceof Comparison test
                                ? test.operator()
                                : formula instanceof HasKind test
                                        ? test.kind()
                                        : formula instanceof Constant ? formula : formula.getClass());
        formula.terms()
                .forEach(whole -> whole.walk(term -> key.add(
                        term instanceof Variable
                                ? (right.binds(term) ? "?" : "#")
                                        + numbers.computeIfAbsent(term, same -> numbers.size())
                                : term instanceof Binary binary
                                        ? binary.operator()
                                        : term.isLiteral() ? term : term.getClass())));
        formula.parts().forEach(part -> spell(part, numbers, key));
        key.add(')');
    }
}
