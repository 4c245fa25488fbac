package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Linear;
import sepl.smt.Expr;

/** Writes refinements and clauses as a reader would: {@code y = x + 1}, {@code i < n => a[i] = 0}. */
public final class Formulas {
    /**
     * The name of a symbol.
     *
     * @param rank in a comparison, the symbol of highest rank stands on the left
     * @param pointer whether it is a null flag, whose text is that of the pointer
     */
    record Label(String text, int rank, boolean pointer) {}

    private final Map<Expr, Label> labels;
    private final Notation.Builder out = new Notation.Builder();

    private Formulas(Map<Expr, Label> labels) {
        this.labels = labels;
    }

    static Notation of(Expr formula, Map<Expr, Label> labels) {
        Formulas writer = new Formulas(labels);
        writer.formula(formula, false);
        return writer.out.build();
    }

    /** With its variables renamed x1, x2 and so on, and its flags b1, b2. */
    public static Notation of(Clause clause) {
        Formulas writer = new Formulas(numbered(clause.variables()));
        List<Expr> body = clause.body().stream().map(Tidy::of).distinct().toList();
        if (!body.isEmpty()) {
            writer.junction(Symbol.AND, body);
            writer.out.add(Layout.WRAP, Symbol.IMPLIES, Layout.SPACE);
        }
        writer.formula(Tidy.of(clause.head()), true);
        return writer.out.build();
    }

    /** A relation at its parameters and, if there is a solution, what that makes of it. */
    public static Notation of(Relation relation, @Nullable Solution solution) {
        Formulas writer = new Formulas(numbered(relation.parameters()));
        writer.formula(relation.at(relation.parameters()), false);
        if (solution != null) {
            writer.out.infix(Symbol.IFF);
            writer.formula(Tidy.of(Expr.and(solution.of(relation.name()))), false);
        }
        return writer.out.build();
    }

    private static Map<Expr, Label> numbered(Collection<Expr> variables) {
        Map<Expr, Label> labels = new HashMap<>();
        for (Expr variable : variables) {
            String letter = Clause.sort(variable).equals(Expr.BOOL) ? "b" : "x";
            labels.put(variable, new Label(letter + (labels.size() + 1), labels.size(), false));
        }
        return labels;
    }

    private Label label(Expr symbol) {
        return labels.getOrDefault(symbol, new Label(symbol.head(), -1, false));
    }

    private void formula(Expr formula, boolean nested) {
        List<Expr> parts = formula.arguments();
        boolean compound = formula.head().equals("and") || formula.head().equals("or");
        if (compound && nested) {
            out.add(Symbol.OPEN_PAREN);
            formula(formula, false);
            out.add(Symbol.CLOSE_PAREN);
        } else if (formula.head().equals("and")) {
            junction(Symbol.AND, parts);
        } else if (compound) {
            disjunction(parts);
        } else if (formula.head().equals("not")) {
            literal(parts.get(0), false);
        } else {
            literal(formula, true);
        }
    }

    private void junction(Symbol symbol, List<Expr> parts) {
        for (int i = 0; i < parts.size(); i++) {
            if (i > 0) {
                out.add(Layout.SPACE, symbol, Layout.WRAP);
            }
            formula(parts.get(i), true);
        }
    }

    /** As an implication, unless it lists cases that are plainer as they are. */
    private void disjunction(List<Expr> parts) {
        List<Expr> conditions = parts.subList(0, parts.size() - 1);
        if (conditions.stream()
                .anyMatch(part -> part.head().equals("and") || part.head().equals("="))) {
            junction(Symbol.OR, parts);
            return;
        }
        junction(
                Symbol.AND,
                conditions.stream().map(part -> Tidy.of(part, false)).toList());
        out.add(Layout.SPACE, Symbol.IMPLIES, Layout.WRAP);
        formula(parts.get(parts.size() - 1), true);
    }

    private void literal(Expr atom, boolean sign) {
        List<Expr> parts = atom.arguments();
        if (label(atom).pointer) {
            out.word(Role.VARIABLE, label(atom).text)
                    .infix(sign ? Symbol.EQUAL : Symbol.UNEQUAL)
                    .word(Role.CONSTANT, "null");
        } else if (atom.head().equals("=") && Tidy.isBoolean(parts.get(0))) {
            out.add(Symbol.OPEN_PAREN);
            formula(parts.get(0), true);
            out.infix(Symbol.IFF);
            formula(Tidy.of(parts.get(1), sign), true);
            out.add(Symbol.CLOSE_PAREN);
        } else if (atom.head().equals("=")) {
            Symbol symbol = sign ? Symbol.EQUAL : Symbol.UNEQUAL;
            comparison(Tidy.difference(atom), symbol, symbol);
        } else if (atom.head().equals("<=")) {
            Linear sum = Tidy.difference(atom);
            if (sum.constant().equals(BigInteger.ONE)) {
                comparison(sum.plus(BigInteger.ONE.negate()), Symbol.LESS, Symbol.GREATER);
            } else {
                comparison(sum, Symbol.AT_MOST, Symbol.AT_LEAST);
            }
        } else {
            out.add(sign ? Notation.of() : Notation.of(Symbol.NOT));
            application(atom);
        }
    }

    private int rank(Expr term) {
        return term.arguments().stream().mapToInt(this::rank).reduce(label(term).rank, Math::max);
    }

    /** Of a sum with zero. The flipped symbol is for when both sides are negated. */
    private void comparison(Linear sum, Symbol symbol, Symbol flipped) {
        Expr subject = sum.factors().keySet().stream()
                .max(Comparator.comparingInt(this::rank))
                .orElse(Arithmetic.ZERO);
        boolean flip = sum.factor(subject).signum() < 0;
        Linear whole = flip ? sum.negated() : sum;
        Linear left = Linear.of(subject).times(whole.factor(subject));
        for (Map.Entry<Expr, BigInteger> other : whole.factors().entrySet()) {
            if (whole.factors().values().stream().allMatch(factor -> factor.signum() > 0)
                    && !other.getKey().equals(subject)) {
                left = left.plus(Linear.of(other.getKey()).times(other.getValue()));
            }
        }
        sum(left);
        out.infix(flip ? flipped : symbol);
        sum(left.minus(whole));
    }

    private void sum(Linear sum) {
        List<Expr> terms = new ArrayList<>(sum.factors().keySet());
        terms.sort(Comparator.comparing((Expr term) -> sum.factor(term).signum() < 0)
                .thenComparingInt(this::rank));
        boolean first = true;
        for (Expr term : terms) {
            sign(sum.factor(term), first);
            if (!sum.factor(term).abs().equals(BigInteger.ONE)) {
                out.word(Role.CONSTANT, sum.factor(term).abs().toString()).infix(Symbol.TIMES);
            }
            factor(
                    term,
                    terms.size() > 1
                            || sum.constant().signum() != 0
                            || !sum.factor(term).equals(BigInteger.ONE));
            first = false;
        }
        if (first || sum.constant().signum() != 0) {
            sign(sum.constant(), first);
            out.word(Role.CONSTANT, sum.constant().abs().toString());
        }
    }

    private void sign(BigInteger number, boolean first) {
        if (!first) {
            out.infix(number.signum() < 0 ? Symbol.MINUS : Symbol.PLUS);
        } else if (number.signum() < 0) {
            out.add(Symbol.MINUS);
        }
    }

    private void factor(Expr term, boolean nested) {
        List<Expr> parts = term.arguments();
        if (term.head().equals("ite")) {
            out.add(Symbol.OPEN_PAREN).keyword("if").space();
            formula(Tidy.of(parts.get(0)), false);
            out.space().keyword("then").space();
            sum(Linear.of(parts.get(1)));
            out.space().keyword("else").space();
            sum(Linear.of(parts.get(2)));
            out.add(Symbol.CLOSE_PAREN);
        } else if (term.head().equals("mod")) {
            parenthesised(nested, () -> {
                parenthesised(!parts.get(0).isSymbol(), () -> sum(Linear.of(parts.get(0))));
                out.infix(Symbol.REMAINDER);
                sum(Linear.of(parts.get(1)));
            });
        } else {
            application(term);
        }
    }

    private void parenthesised(boolean needed, Runnable inner) {
        out.add(needed ? Notation.of(Symbol.OPEN_PAREN) : Notation.of());
        inner.run();
        out.add(needed ? Notation.of(Symbol.CLOSE_PAREN) : Notation.of());
    }

    private void application(Expr term) {
        boolean truth = term.isTruth();
        out.word(truth ? Role.CONSTANT : labels.containsKey(term) ? Role.VARIABLE : Role.NAME, label(term).text);
        if (!term.arguments().isEmpty()) {
            parenthesised(
                    true,
                    () -> out.commas(term.arguments(), Layout.SPACE, part -> {
                        if (Tidy.isBoolean(part)) {
                            formula(Tidy.of(part), false);
                        } else {
                            sum(Linear.of(part));
                        }
                    }));
        }
    }
}
