package sepl.sl.shape.present;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Value;
import sepl.sl.shape.domain.Numbers;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.domain.Web;
import sepl.sl.shape.present.NumericFacts.Fact;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * The formulas behind the simple phrases of a reading. A node that no variable holds gets a variable of its own, whose
 * name has a {@code #} in it, as no user's can.
 */
final class Meanings {
    private final NodeNames names;
    private final ShapeGraph graph;
    private final Set<String> unnamed = new TreeSet<>();
    private int made;

    Meanings(NodeNames names) {
        this.names = names;
        this.graph = names.graph;
    }

    /** A variable that has the node's value, or else that value. */
    Term term(int node) {
        List<String> variables = names.variables().get(node);
        if (variables != null && !ShapeGraph.isConstant(node)) {
            return new Variable(variables.get(0));
        }
        Term literal = literal(node);
        return literal != null ? literal : unnamed("#" + node);
    }

    /** Null unless the node is one known value. */
    @Nullable
    Term literal(int node) {
        Value value = graph.literal(node);
        return value == null ? null : value.literal();
    }

    /** The number of cells in the summary at a node. */
    Term count(int root) {
        int size = graph.summary(root).size();
        return size == Numbers.UNKNOWN ? unnamed("#size" + root) : term(size);
    }

    private Term unnamed(String name) {
        unnamed.add(name);
        return new Variable(name);
    }

    /** With "there are values for the nodes without a variable" before it. */
    Formula closed(Formula formula) {
        return Formulas.exists(List.copyOf(unnamed), formula);
    }

    /** A name for a bound variable or a fixpoint, unlike any other. */
    String fresh() {
        return "#v" + made++;
    }

    List<String> fresh(int count) {
        List<String> fresh = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            fresh.add(fresh());
        }
        return fresh;
    }

    /** The term has one of these values, and as an integer is within the bounds of the numeric nodes. */
    Formula among(Term term, ValueSet values, Set<Integer> numbers) {
        if (ValueSet.DEFINED.within(values) && !isBounded(numbers)) {
            return Formulas.defined(term);
        }
        List<Formula> ways = new ArrayList<>();
        for (Kind kind : ValueSet.KINDS) {
            if (values.meets(ValueSet.of(kind))) {
                ways.add(ofKind(kind, term, values, numbers));
            }
        }
        return Formulas.or(ways);
    }

    /** The same for the values of one kind, of which the set has some. */
    private Formula ofKind(Kind kind, Term term, ValueSet values, Set<Integer> numbers) {
        Formula any = new HasKind(kind, term);
        boolean all = ValueSet.of(kind).within(values);
        return switch (kind) {
            case NIL -> Formulas.equal(term, Term.Nil.NIL);
            case BOOL -> all ? any : Formulas.equal(term, new Term.Truth(values.meets(ValueSet.TRUE)));
            case INT -> Formulas.and(any, between(names.phrases.least(numbers), term, names.phrases.most(numbers)));
            case ATOM -> {
                List<Formula> ways = new ArrayList<>();
                values.atoms().forEach(atom -> ways.add(Formulas.equal(term, new Term.Quoted(atom))));
                yield all ? any : Formulas.or(ways);
            }
            case LOC -> {
                Formula hasCell = Formulas.anyCell(term, graph.fields, false);
                Formula some = values.meets(ValueSet.CELL) ? hasCell : Formulas.and(any, new Not(hasCell));
                yield all ? any : some;
            }
        };
    }

    private boolean isBounded(Set<Integer> numbers) {
        return names.phrases.least(numbers) != null || names.phrases.most(numbers) != null;
    }

    static Formula between(@Nullable Long least, Term term, @Nullable Long most) {
        List<Formula> bounds = new ArrayList<>();
        if (least != null) {
            bounds.add(new Comparison(Operator.AT_LEAST, term, Term.of(least)));
        }
        if (most != null) {
            bounds.add(new Comparison(Operator.AT_MOST, term, Term.of(most)));
        }
        return Formulas.and(bounds);
    }

    /** The fact, with this term on its left. */
    Formula fact(Term left, Fact fact) {
        Term right = new Term.Binary(Operator.PLUS, term(fact.right()), Term.of(fact.offset()));
        return new Comparison(fact.relation(), left, right);
    }

    /** Every walk along the links from this cell goes on for ever, or comes to one of the web's ends. */
    Formula walk(Term start, Web web) {
        String name = fresh();
        List<String> at = fresh(1);
        List<String> fields = fresh(graph.fields);
        List<Formula> parts = new ArrayList<>();
        parts.add(new PointsTo(new Variable(at.get(0)), Formulas.variables(fields), false));
        for (int link : web.links()) {
            Term next = new Variable(fields.get(link));
            parts.add(Formulas.or(
                    among(next, web.ends(), Set.of(Numbers.UNKNOWN)), new Recursion(name, at, List.of(next))));
        }
        Formula walk = new Fix(Fixpoint.GREATEST, name, at, Formulas.exists(fields, Formulas.and(parts)));
        return new Substitution(walk, start, at.get(0));
    }
}
