package sepl.ufrl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** The small axioms of separation logic (Fig. 26), and the rule CALL. Each takes its footprint out of a symbolic heap. */
final class SeparationAxioms {
    /** An axiom, for the variables and values at hand. */
    record Instance(String rule, Term pre, Term post) {}

    private static final Instance NONE = new Instance("", Terms.TRUE, Terms.TRUE);

    private final Reasoner reasoner;
    private final SymbolicHeap heap;

    /** The value before the statement of the variable that it assigns, if it uses that. */
    private final Map<Var, Term> first = new HashMap<>();

    /** What the statement needs besides its cells, such as a divisor that is not 0. Without it the axiom is false. */
    private final Set<Term> conditions = new LinkedHashSet<>();

    SeparationAxioms(Reasoner reasoner, SymbolicHeap heap) {
        this.reasoner = reasoner;
        this.heap = heap;
    }

    static List<Term> defaults(Term object, ClassType type) {
        return type.fields().stream()
                .<Term>map(field -> new PointsTo(object, field, Terms.initial(field.type())))
                .toList();
    }

    /** What is left in the heap is the frame. It does not mention the variable that the statement assigns. */
    Instance fit(Statement statement) {
        List<Term> pre = new ArrayList<>();
        for (Var variable : Statement.assigned(List.of(statement))) {
            if (statement.terms().stream().anyMatch(term -> Terms.mentions(term, variable))) {
                Term value = heap.retire(variable);
                first.put(variable, value);
                pre.add(Terms.equal(variable, value));
            } else if (Terms.mentions(heap.term(), variable)) {
                heap.retire(variable);
            }
        }
        Instance axiom = axiom(statement);
        pre.add(axiom.pre);
        for (Term condition : conditions) {
            if (!reasoner.follows(axiom.pre, condition)) {
                pre.add(condition);
            }
        }
        return new Instance(axiom.rule, SymbolicHeap.star(pre), axiom.post);
    }

    private Instance axiom(Statement statement) {
        if (statement instanceof Assign assign && assign.value() instanceof Read read) {
            int index = cell(read.object(), read.field());
            if (index < 0) {
                return NONE;
            }
            Term value = heap.valueAt(index);
            Term cell = heap.parts.remove(index);
            return new Instance("ACC", cell, SymbolicHeap.star(List.of(Terms.equal(assign.variable(), value), cell)));
        }
        if (statement instanceof Assign assign) {
            return new Instance("ASGN", Terms.TRUE, Terms.equal(assign.variable(), expression(assign.value())));
        }
        if (statement instanceof Store store) {
            Term value = expression(store.value());
            int index = cell(store.object(), store.field());
            if (index < 0) {
                return NONE;
            }
            Term object = heap.parts.remove(index).part(0);
            return new Instance(
                    "UPD", new PointsTo(object, store.field(), null), new PointsTo(object, store.field(), value));
        }
        if (statement instanceof New creation) {
            List<Term> cells = defaults(creation.variable(), creation.type());
            return new Instance(
                    "ALLOC",
                    Terms.TRUE,
                    cells.isEmpty() ? Terms.nonNull(creation.variable()) : SymbolicHeap.star(cells));
        }
        return call((Invoke) statement);
    }

    /** An expression of separation logic has a value, and does not look at the heap. */
    private Term expression(Term term) {
        Term value = Terms.substitute(term, first);
        if (!heap.isPure(value)) {
            reasoner.lack("an expression that does not read the heap, in place of ", Printer.of(term));
        }
        for (Accesses.Access access : Accesses.of(value)) {
            need(Terms.implies(access.guard(), access.needs(reasoner.meaning)));
        }
        return value;
    }

    private void need(Term condition) {
        conditions.add(reasoner.require(heap.term(), condition));
    }

    private int cell(Term object, Field field) {
        int index = heap.expose(expression(object), field);
        if (index < 0) {
            reasoner.lack("a cell for ", Printer.of(new Read(object, field)));
        }
        return index;
    }

    private Instance call(Invoke call) {
        Routine callee = call.routine();
        boolean lemma = callee.kind() == Routine.Kind.LEMMA;
        if (!lemma && !Specification.isTranslated(callee)) {
            reasoner.lack("a contract in separation logic for `" + callee.name() + "`");
            return NONE;
        }
        List<Term> arguments = call.arguments().stream().map(this::expression).toList();
        Map<Var, Term> binding = Terms.binding(callee.parameters(), arguments);
        Spec requires = callee.contract().requires();
        Set<Var> open = new LinkedHashSet<>(requires.bound());
        match(requires.whole(), binding, open);
        open.forEach(variable -> binding.put(
                variable, heap.introduce(variable.isAnonymous() ? "v" : variable.name(), variable.type(), null)));
        List<Term> needed = new ArrayList<>();
        if (callee.kind() == Routine.Kind.CONSTRUCTOR) {
            needed.addAll(defaults(arguments.get(0), requireNonNull(callee.owner())));
        } else if (callee.owner() != null) {
            need(Terms.nonNull(arguments.get(0)));
        }
        needed.add(Terms.substitute(requires.whole(), binding));
        Term pre = SymbolicHeap.star(needed);
        heap.dropOverlapping(new ReadEffects(reasoner.meaning)
                .footprintOrNothing(Triples.closed(
                        open.stream()
                                .map(variable -> (Var) requireNonNull(binding.get(variable)))
                                .toList(),
                        pre)));
        if (call.target() != null) {
            binding.put(requireNonNull(callee.result()), call.target());
        }
        Term post = Terms.substitute(Triples.closed(callee.contract().ensures()), binding);
        if (lemma) {
            // A lemma changes nothing, so what it requires still holds, and it may claim no more than that.
            if (heap.isSpatial(post)) {
                ReadEffects effects = new ReadEffects(reasoner.meaning);
                reasoner.require(
                        Terms.and(pre, post),
                        Terms.subset(effects.footprintOrNothing(post), effects.footprintOrNothing(pre)));
            }
            return new Instance("lemma", pre, heap.isSpatial(post) ? post : Terms.and(pre, post));
        }
        return new Instance("CALL", pre, post);
    }

    /** Brings out the cells that a precondition names, and finds in the heap the values of what it binds. */
    private void match(Term wanted, Map<Var, Term> binding, Set<Var> open) {
        if (wanted.is(Op.AND) || wanted.is(Op.STAR)) {
            wanted.parts().forEach(part -> match(part, binding, open));
        } else if (wanted instanceof PointsTo cell && Collections.disjoint(Terms.free(cell.object()), open)) {
            int index = heap.expose(heap.resolved(Terms.substitute(cell.object(), binding)), cell.field());
            if (index >= 0 && cell.value() instanceof Var variable && open.remove(variable)) {
                binding.put(variable, heap.valueAt(index));
            }
        } else if (wanted instanceof Call call) {
            for (Term part : heap.parts) {
                if (part instanceof Call held && held.routine() == call.routine() && agree(call, held, binding, open)) {
                    for (int i = 0; i < call.parts().size(); i++) {
                        if (call.part(i) instanceof Var variable && open.remove(variable)) {
                            binding.put(variable, held.part(i));
                        }
                    }
                    return;
                }
            }
        }
    }

    /** Whether two calls of a predicate have equal arguments, wherever the wanted one has no open variable. */
    private boolean agree(Call wanted, Call held, Map<Var, Term> binding, Set<Var> open) {
        List<Term> equations = new ArrayList<>();
        for (int i = 0; i < wanted.parts().size(); i++) {
            if (Collections.disjoint(Terms.free(wanted.part(i)), open)) {
                equations.add(Terms.equal(Terms.substitute(wanted.part(i), binding), held.part(i)));
            }
        }
        return heap.knows(Terms.and(equations));
    }
}
