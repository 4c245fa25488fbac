package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import sepl.document.Derivation;
import sepl.document.Prose;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreshNames;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;
import sepl.sl.syntax.Term.Wildcard;

/** Writes a proof for a reader: the variables that the search made up get short names, or none. */
final class ProofWriter {
    private final Theory theory;
    private final Claims claims;
    private final Surroundings surroundings;
    private final Set<Proof> written = Collections.newSetFromMap(new IdentityHashMap<>());

    private ProofWriter(Theory theory, Claims claims) {
        this.claims = claims;
        this.theory = theory;
        this.surroundings = new Surroundings(theory);
    }

    /** The user's own variables keep their names. */
    static Derivation write(Proof proof, Set<String> own, Theory theory, Claims claims) {
        return new ProofWriter(theory, claims)
                .write(proof, Formulas.bindings(List.copyOf(own), Formulas.variables(List.copyOf(own))), own);
    }

    private Derivation write(Proof proof, Map<String, Term> above, Set<String> own) {
        theory.budget.poll();
        Sequent sequent = proof.sequent();
        boolean again = proof.rule().equals(Proof.AGAIN);
        if (again
                && !written.contains(proof.premises().get(0))
                && sequent.equals(proof.premises().get(0).sequent())) {
            return write(proof.premises().get(0), above, own);
        }
        written.add(proof);
        SymbolicHeap beside = new SymbolicHeap(List.of(), surroundings.neededBy(proof));
        SymbolicHeap known = sequent.left().star(beside);
        List<Formula> all = Stream.of(known, sequent.right().heap())
                .flatMap(heap -> Lists.join(heap.atoms(), heap.pure()).stream())
                .toList();
        Map<String, Term> names = new HashMap<>(above);
        names.keySet().retainAll(SymbolicHeap.variables(all));
        names.values().removeIf(Wildcard.class::isInstance);
        FreshNames free = new FreshNames(own);
        names.values().forEach(name -> name.variables().forEach(free::avoid));
        for (String variable : SymbolicHeap.variables(all)) {
            names.computeIfAbsent(
                    variable,
                    made -> isOneField(made, known, sequent.right())
                            ? Wildcard.ANY
                            : new Variable(free.like(FreshNames.stem(made))));
        }
        List<String> bound = sequent.right().bound().stream()
                .filter(names::containsKey)
                .flatMap(name -> requireNonNull(names.get(name)).variables().stream())
                .toList();
        Prose claim = claims.of(
                theory.readable(sequent.left().replace(names).formula()),
                theory.readable(new Case(bound, sequent.right().heap().replace(names)).formula()));
        if (!beside.atoms().isEmpty()) {
            Formula atoms = theory.readable(beside.replace(names).formula());
            claim = Prose.of(claim, ", beside ", theory.printer.formula(atoms).shortened(200));
        }
        if (again && written.contains(proof.premises().get(0))) {
            return new Derivation(claim, "as proved before", List.of());
        }
        List<Derivation> premises = proof.premises().stream()
                .filter(premise -> !isTrivial(premise))
                .map(premise -> write(premise, names, own))
                .toList();
        return new Derivation(claim, rule(proof, names), premises);
    }

    private String rule(Proof proof, Map<String, Term> names) {
        Formula subject = proof.subject();
        if (subject instanceof PointsTo cell) {
            return proof.rule() + " the cell at "
                    + theory.printer.term(cell.address().replace(names));
        }
        return subject == null
                ? proof.rule()
                : proof.rule() + " "
                        + theory.printer
                                .formula(theory.readable(SymbolicHeap.replace(subject, names)))
                                .shortened(40);
    }

    private static boolean isTrivial(Proof proof) {
        return proof.rule().equals(Proof.DONE)
                && proof.sequent().right().heap().pure().isEmpty();
    }

    /** Whether the variable stands just once, as a field of which its side says nothing. */
    private static boolean isOneField(String name, SymbolicHeap left, Case wanted) {
        boolean bound = wanted.binds(new Variable(name));
        SymbolicHeap right = wanted.heap();
        return (bound ? right : left).isOneField(name)
                && !(bound ? left : right).variables().contains(name);
    }
}
