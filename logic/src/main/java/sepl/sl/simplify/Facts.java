package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/** What is known of the stack at a place in a formula. It may miss a consequence, but claims no false one. */
final class Facts {
    /** The literals that have been assumed. */
    private final List<Formula> literals = new ArrayList<>();

    /** Lists of terms no two of which are equal. */
    private final List<List<Term>> separate = new ArrayList<>();

    private final Map<Term, Term> parents = new HashMap<>();
    private final Map<Term, Kind> kinds = new HashMap<>();
    private final Set<Term> defined = new HashSet<>();
    private final Set<String> variables = new HashSet<>();
    private final Set<Formula> stated = new HashSet<>();
    private final List<Comparison> arithmetic = new ArrayList<>();

    /** Whether it is a test of kind or a comparison of the stack alone, by an operator whose laws this package knows. */
    static boolean isAtom(Formula formula) {
        if (formula instanceof Comparison comparison) {
            return switch (comparison.operator()) {
                case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> !comparison.readsHeap();
                case OR, AND, PLUS, MINUS, TIMES, DIVIDE, REMAINDER -> false;
            };
        }
        return formula instanceof HasKind;
    }

    static boolean isLiteral(Formula formula) {
        return isAtom(atomOf(formula));
    }

    static Formula atomOf(Formula literal) {
        return literal instanceof Not not ? not.body() : literal;
    }

    Facts copy() {
        Facts copy = new Facts();
        copy.literals.addAll(literals);
        copy.separate.addAll(separate);
        copy.parents.putAll(parents);
        copy.kinds.putAll(kinds);
        copy.defined.addAll(defined);
        copy.stated.addAll(stated);
        copy.variables.addAll(variables);
        copy.arithmetic.addAll(arithmetic);
        return copy;
    }

    /** These facts, and what {@link #assumeParts} takes from a formula. */
    Facts given(Formula formula) {
        Facts more = copy();
        more.assumeParts(formula);
        return more;
    }

    boolean mentions(String variable) {
        return variables.contains(variable);
    }

    private static boolean mentions(Formula literal, String variable) {
        return atomOf(literal).terms().stream().anyMatch(term -> term.mentions(variable));
    }

    /** What is still known once a variable has been given another value. */
    Facts without(String variable) {
        if (!mentions(variable)) {
            return this;
        }
        Facts rest = new Facts();
        literals.stream().filter(literal -> !mentions(literal, variable)).forEach(rest::assume);
        separate.forEach(terms -> rest.separate.add(
                terms.stream().filter(term -> !term.mentions(variable)).toList()));
        return rest;
    }

    /** Assumes the literals among a formula's conjuncts, and what its cells imply. */
    void assumeParts(Formula formula) {
        if (isLiteral(formula)) {
            assume(formula);
        } else if (formula instanceof PointsTo cell) {
            assume(new HasKind(Kind.LOC, cell.address()));
            cell.fields().forEach(this::assumeDefined);
        } else if (formula instanceof Call || formula instanceof Substitution || formula instanceof Recursion) {
            formula.terms().forEach(this::assumeDefined);
        } else if (formula instanceof And || formula instanceof Star) {
            formula.parts().forEach(this::assumeParts);
        }
    }

    private void assumeDefined(Term term) {
        if (!(term instanceof Wildcard) && !isDefined(term)) {
            assume(Formulas.defined(term));
        }
    }

    /** The terms must be the addresses of cells that {@link #assumeParts} has seen. */
    void assumeSeparate(List<Term> addresses) {
        if (addresses.size() > 1) {
            separate.add(addresses);
        }
    }

    void assume(Formula literal) {
        if (!stated.add(literal)) {
            return;
        }
        literals.add(literal);
        atomOf(literal).terms().forEach(term -> term.addVariablesTo(variables));
        if (literal instanceof Not not) {
            if (not.body() instanceof Comparison test && test.operator() == Operator.EQUAL) {
                separate.add(test.terms());
            }
            return;
        }
        literal.terms().forEach(this::noteDefined);
        if (literal instanceof HasKind test) {
            kinds.putIfAbsent(find(test.term()), test.kind());
        } else if (literal instanceof Comparison comparison
                && !comparison.left().equals(comparison.right())) {
            noteComparison(comparison);
        }
    }

    private void noteComparison(Comparison comparison) {
        if (comparison.operator().isOrder()) {
            comparison.terms().forEach(term -> kinds.putIfAbsent(find(term), Kind.INT));
        } else if (comparison.operator() == Operator.UNEQUAL) {
            separate.add(comparison.terms());
        } else if (comparison.operator() == Operator.EQUAL) {
            unite(comparison.left(), comparison.right());
        }
        arithmetic.add(comparison);
    }

    private void noteDefined(Term term) {
        if (!term.isLiteral() && defined.add(term)) {
            Kind wanted = Typing.of(term).takes;
            for (Term operand : term.operands()) {
                noteDefined(operand);
                if (wanted != null) {
                    kinds.putIfAbsent(find(operand), wanted);
                }
            }
        }
    }

    private void unite(Term left, Term right) {
        Kind kind = kindOf(left) == null ? kindOf(right) : kindOf(left);
        Term first = find(left);
        Term second = find(right);
        if (!first.equals(second)) {
            // A constant stays the root of its class.
            if (first.isLiteral()) {
                parents.put(second, first);
            } else {
                parents.put(first, second);
            }
        }
        if (kind != null) {
            kinds.put(find(left), kind);
        }
    }

    private Term find(Term term) {
        Term root = term;
        for (Term parent = parents.get(root); parent != null; parent = parents.get(root)) {
            root = parent;
        }
        return root;
    }

    /** The constant that a variable is known to equal, or else the term itself. */
    Term constantFor(Term term) {
        return term instanceof Variable && find(term).isLiteral() ? find(term) : term;
    }

    /** The term with one name for all the variables in it that are known to be equal. */
    Term unified(Term term) {
        Map<Term, Term> first = new HashMap<>();
        Map<String, Term> names = new HashMap<>();
        for (String name : term.variables()) {
            names.put(name, first.computeIfAbsent(find(new Variable(name)), root -> new Variable(name)));
        }
        return term.replace(names);
    }

    /** The kind of the term's value, if it has one. */
    @Nullable
    Kind kindOf(Term term) {
        if (term.isLiteral()) {
            return Value.of(term).kind();
        }
        return term instanceof Variable ? kinds.get(find(term)) : Typing.of(term).gives;
    }

    boolean is(Kind kind, Term term) {
        return kindOf(term) == kind && isDefined(term);
    }

    boolean isDefined(Term term) {
        if (term.isLiteral() || defined.contains(term)) {
            return true;
        }
        Typing typing = Typing.of(term);
        if (typing == Typing.NONE
                || (typing == Typing.DIVISION && !areApart(term.operands().get(1), Term.of(0)))) {
            return false;
        }
        Kind wanted = typing.takes;
        return term.operands().stream().allMatch(operand -> wanted == null ? isDefined(operand) : is(wanted, operand));
    }

    /** Whether both sides have values that the operator takes, so that the comparison or its opposite holds. */
    boolean hasFitSides(Comparison comparison) {
        return comparison.terms().stream()
                .allMatch(term -> comparison.operator().isOrder() ? is(Kind.INT, term) : isDefined(term));
    }

    boolean isNeverDefined(Term term) {
        Kind wanted = Typing.of(term).takes;
        for (Term operand : term.operands()) {
            if (isNeverDefined(operand) || (wanted != null && isNever(wanted, operand))) {
                return true;
            }
        }
        return term instanceof Read read
                ? isNever(Kind.LOC, read.address())
                : term instanceof Binary binary
                        && binary.operator().isDivision()
                        && areSame(binary.right(), Term.of(0));
    }

    boolean isNever(Kind kind, Term term) {
        return (kindOf(term) != null && kindOf(term) != kind) || stated.contains(new Not(new HasKind(kind, term)));
    }

    /** Whether the two are equal if they have values. */
    boolean areSame(Term left, Term right) {
        return find(left).equals(find(right));
    }

    /** Whether the two are never equal. */
    private boolean areApart(Term left, Term right) {
        Term first = find(left);
        Term second = find(right);
        if (first.equals(second)) {
            return false;
        }
        Kind kind = kindOf(left);
        if ((first.isLiteral() && second.isLiteral()) || (kind != null && isNever(kind, right))) {
            return true;
        }
        return separate.stream().anyMatch(terms -> has(terms, first) && has(terms, second));
    }

    private boolean has(List<Term> terms, Term root) {
        for (Term term : terms) {
            if (find(term).equals(root)) {
                return true;
            }
        }
        return false;
    }

    /** Whether an atom is true, if the facts decide it. */
    @Nullable
    Boolean decide(Formula atom) {
        if (stated.contains(atom) || stated.contains(new Not(atom))) {
            return stated.contains(atom);
        }
        if (atom.terms().stream().anyMatch(this::isNeverDefined)) {
            return false;
        }
        if (atom instanceof HasKind test) {
            if (isNever(test.kind(), test.term())) {
                return false;
            }
            return is(test.kind(), test.term()) ? Boolean.TRUE : null;
        }
        Comparison comparison = (Comparison) atom;
        if (isImpossible(comparison)) {
            return false;
        }
        return hasFitSides(comparison) && isImpossible(comparison.opposite()) ? Boolean.TRUE : null;
    }

    private boolean isImpossible(Comparison comparison) {
        Term left = comparison.left();
        Term right = comparison.right();
        if (comparison.operator().isOrder()) {
            return isNever(Kind.INT, left) || isNever(Kind.INT, right) || refutes(List.of(Sum.atMostZero(comparison)));
        }
        boolean equal = comparison.operator() == Operator.EQUAL;
        if (equal ? areApart(left, right) : areSame(left, right)) {
            return true;
        }
        if (kindOf(left) != Kind.INT || kindOf(right) != Kind.INT) {
            return false;
        }
        Sum difference = Sum.difference(comparison);
        return equal
                ? refutes(List.of(difference, difference.negated()))
                : refutes(List.of(difference.plus(1)))
                        && refutes(List.of(difference.negated().plus(1)));
    }

    private boolean refutes(List<Sum> extra) {
        List<Sum> known = new ArrayList<>();
        List<Sum> nonZero = new ArrayList<>();
        for (Comparison fact : arithmetic) {
            if (fact.operator().isOrder()) {
                known.add(Sum.atMostZero(fact));
            } else if (kindOf(fact.left()) == Kind.INT && kindOf(fact.right()) == Kind.INT) {
                Sum difference = Sum.difference(fact);
                if (fact.operator() == Operator.EQUAL) {
                    known.addAll(List.of(difference, difference.negated()));
                } else if (difference
                        .factors()
                        .keySet()
                        .equals(extra.get(0).factors().keySet())) {
                    nonZero.add(difference);
                }
            }
        }
        return Inequalities.refutes(known, extra)
                || nonZero.stream()
                        .anyMatch(sum -> Stream.of(sum, sum.negated())
                                .allMatch(side -> Inequalities.refutes(
                                        known,
                                        Stream.concat(extra.stream(), Stream.of(side.plus(1)))
                                                .toList())));
    }
}
