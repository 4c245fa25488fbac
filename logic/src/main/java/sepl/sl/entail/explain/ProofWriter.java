package sepl.sl.entail.explain;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.sl.heap.Case;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Proof;
import sepl.sl.heap.PureFormulas;
import sepl.sl.heap.Rule;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.Raising;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.passes.FreshNames;
import sepl.sl.syntax.print.Printer;

/** Writes one proof for a reader: the variables that the search made up get short names, or none. */
public final class ProofWriter {
    private static final int LONGEST_SUBJECT = 40;
    private static final int LONGEST_SURROUNDINGS = 200;

    private final Raising raising;
    private final Surroundings surroundings;
    private final Claims claims;
    private final Printer printer;
    private final Set<String> own;
    private final Set<Proof> written = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The user's own variables keep their names. */
    public ProofWriter(Raising raising, Surroundings surroundings, Claims claims, Printer printer, Set<String> own) {
        this.raising = raising;
        this.surroundings = surroundings;
        this.claims = claims;
        this.printer = printer;
        this.own = own;
    }

    public Derivation write(Proof proof) {
        return write(proof, Environment.identity(own, Set.of()).terms());
    }

    private Derivation write(Proof proof, Map<String, Term> above) {
        Sequent sequent = proof.sequent();
        Proof original = proof.rule() == Rule.RENAME ? proof.premises().get(0) : null;
        if (original != null && !written.contains(original) && sequent.equals(original.sequent())) {
            return write(original, above);
        }
        written.add(proof);
        SymbolicHeap beside = SymbolicHeap.closed(List.of(), surroundings.neededBy(proof));
        Map<String, Term> names = names(sequent.left().star(beside), sequent.right(), above);
        List<String> bound = sequent.right().bound().stream()
                .filter(names::containsKey)
                .flatMap(name -> requireNonNull(names.get(name)).variables().stream())
                .toList();
        Prose claim = claims.of(
                raising.readable(sequent.left().replace(names).formula()),
                raising.readable(new Case(bound, sequent.right().heap().replace(names)).formula()));
        if (!beside.isEmp()) {
            Formula chunks = raising.readable(beside.replace(names).formula());
            claim = Prose.of(claim, ", beside ", printer.formula(chunks).shortened(LONGEST_SURROUNDINGS));
        }
        if (original != null && written.contains(original)) {
            return new Derivation(claim, "as proved before", List.of());
        }
        List<Derivation> premises = proof.premises().stream()
                .filter(premise -> !isTrivial(premise))
                .map(premise -> write(premise, names))
                .toList();
        return new Derivation(claim, words(proof, names), premises);
    }

    /** A variable keeps the name that it had on the line above. */
    private Map<String, Term> names(SymbolicHeap left, Case right, Map<String, Term> above) {
        Set<String> variables = left.variables();
        variables.addAll(right.heap().variables());
        Map<String, Term> names = new HashMap<>(above);
        names.keySet().retainAll(variables);
        names.values().removeIf(Wildcard.class::isInstance);
        FreshNames free = new FreshNames(own);
        names.values().forEach(name -> name.variables().forEach(free::avoid));
        for (String variable : variables) {
            names.computeIfAbsent(
                    variable,
                    made -> isOneField(made, left, right)
                            ? Wildcard.ANY
                            : new Variable(free.like(FreshNames.stem(made))));
        }
        return names;
    }

    private String words(Proof proof, Map<String, Term> names) {
        return switch (proof.rule()) {
            case DONE -> "nothing left to show";
            case NO_MODEL -> "the left side has no model";
            case NO_MODEL_BY_ANY_RULE -> "the left side has no model, whichever rule each of its predicates takes";
            case FACTS -> "the left implies " + subject(proof, names);
            case MATCH -> "match " + subject(proof, names);
            case CASES -> "cases on " + subject(proof, names);
            case UNFOLD_LEFT -> "unfold " + title(proof) + " on the left";
            case UNFOLD_FORCED -> "unfold " + title(proof) + " on the left, where only one rule is possible";
            case UNFOLD_RIGHT -> "unfold " + title(proof) + " on the right";
            case UNFOLD_AT_THE_END ->
                "by a lemma, unfold " + predicate(proof, 0).name() + " at its end";
            case INDUCTION -> "induction: unfold " + title(proof) + " on the left";
            case HYPOTHESIS -> "induction hypothesis, on a smaller heap";
            case GENERALISE -> "generalise";
            case LEMMA -> "lemma";
            case RENAME -> "rename the variables";
            case SYNONYM ->
                predicate(proof, 0).name() + " means the same as "
                        + predicate(proof, 1).name();
            case FURTHER_CELLS -> "there are no further cells, or at least one";
            case FORGET_BOUNDS -> "forget the bounds";
            case WAND_RIGHT -> "add the wand's left side";
            case WAND_LEFT -> "apply the wand";
            case AND_LEFT -> "keep one conjunct";
            case FORALL_LEFT -> "take an instance";
            case CHAINS -> "join the left's segments into chains, and cut these into the right's";
        };
    }

    private static Predicate predicate(Proof proof, int subject) {
        return ((Call) proof.subjects().get(subject)).predicate();
    }

    private String title(Proof proof) {
        return raising.title(predicate(proof, 0));
    }

    private String subject(Proof proof, Map<String, Term> names) {
        Formula subject = PureFormulas.replace(proof.subjects().get(0), names);
        return subject instanceof PointsTo cell
                ? "the cell at " + printer.term(cell.address())
                : printer.formula(raising.readable(subject))
                        .shortened(LONGEST_SUBJECT)
                        .toString();
    }

    private static boolean isTrivial(Proof proof) {
        return proof.rule() == Rule.DONE
                && proof.sequent().right().heap().facts().isEmpty();
    }

    /** Whether the variable stands just once, as a field of which its side says nothing. */
    private static boolean isOneField(String name, SymbolicHeap left, Case wanted) {
        boolean bound = wanted.binds(new Variable(name));
        SymbolicHeap right = wanted.heap();
        return (bound ? right : left).isOneField(name)
                && !(bound ? left : right).variables().contains(name);
    }
}
