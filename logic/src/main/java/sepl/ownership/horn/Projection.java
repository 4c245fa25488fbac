package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.ownership.horn.Formulas.Label;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Linear;
import sepl.smt.Expr;

/**
 * Restates the facts of a path in the program's own names. It solves equations for the symbols that have no name, and
 * drops the facts in which any remain. So all that it says is true, but it may not say all.
 */
final class Projection {
    private static final int LARGEST_FACT = 60;
    private static final int MOST_FACTS = 100;

    /** A named value, and the null flags on the way to it. */
    private record Named(Expr symbol, Expr term, List<Expr> under) {}

    private final Map<Expr, Label> labels = new LinkedHashMap<>();
    private final List<Named> named = new ArrayList<>();

    Projection copy() {
        Projection copy = new Projection();
        copy.labels.putAll(labels);
        copy.named.addAll(named);
        return copy;
    }

    /** A copy that cannot speak of what cells held at the function's entry. */
    Projection withoutOldContents() {
        Projection copy = copy();
        copy.named.removeIf(
                each -> Objects.requireNonNull(labels.get(each.symbol)).text().startsWith("old("));
        return copy;
    }

    int size() {
        return named.size();
    }

    boolean has(String text) {
        return labels.values().stream().anyMatch(label -> label.text().equals(text));
    }

    /** The text of the first name that has exactly this term, or null. */
    @Nullable
    String textOf(Expr term) {
        return named.stream()
                .filter(each -> each.term.equals(term))
                .findFirst()
                .map(each -> Objects.requireNonNull(labels.get(each.symbol)).text())
                .orElse(null);
    }

    /** Gives the symbol that stands for the name. Earlier names are preferred, and later ones defined by them. */
    Expr name(String text, Expr term, List<Expr> under, boolean old) {
        boolean flag = Tidy.isBoolean(term);
        Expr symbol = Expr.symbol((flag ? "bn" : "n") + labels.size());
        labels.put(symbol, new Label(text, old ? 0 : labels.size() + 1, flag));
        named.add(new Named(symbol, term, under));
        return symbol;
    }

    /** Those that mention one of the names from place {@code from} on. */
    List<Notation> restate(List<Expr> known, int from) {
        List<Expr> facts = new ArrayList<>();
        named.forEach(each -> facts.add(Expr.equal(each.symbol, each.term)));
        List<Expr> tidy = known.stream()
                .flatMap(fact -> Tidy.conjuncts(Tidy.of(fact)).stream())
                .toList();
        facts.addAll(tidy.subList(Math.max(0, tidy.size() - MOST_FACTS), tidy.size()));
        for (boolean progress = true; progress; ) {
            progress = false;
            for (int at = 0; at < facts.size(); at++) {
                Map<String, Expr> solved = solved(facts.get(at));
                if (!solved.isEmpty()) {
                    facts.replaceAll(fact -> fact.contains(part -> solved.containsKey(part.head()))
                            ? Tidy.of(fact.replacing(solved))
                            : fact);
                    progress = true;
                }
            }
        }
        List<Expr> flat = facts.stream()
                .map(Tidy::of)
                .flatMap(fact -> Tidy.conjuncts(fact).stream())
                .toList();
        if (flat.contains(Expr.FALSE)) {
            return List.of(Formulas.of(Expr.FALSE, labels));
        }
        Set<Expr> wanted = named.stream().skip(from).map(Named::symbol).collect(Collectors.toSet());
        List<Expr> readable = flat.stream()
                .flatMap(fact -> Tidy.conjuncts(plain(fact, flat)).stream())
                .filter(fact -> isReadable(fact) && symbols(fact).stream().anyMatch(wanted::contains))
                .distinct()
                .toList();
        return paired(readable).stream()
                .map(fact -> Formulas.of(fact, labels))
                .distinct()
                .toList();
    }

    /** What a fact makes of one unnamed symbol, if it settles any. */
    private static Map<String, Expr> solved(Expr fact) {
        List<Expr> parts = fact.arguments();
        if (!fact.head().equals("=")) {
            Expr flag = fact.head().equals("not") ? parts.get(0) : fact;
            return Clause.isVariable(flag) ? Map.of(flag.head(), flag.equals(fact) ? Expr.TRUE : Expr.FALSE) : Map.of();
        }
        if (Tidy.isBoolean(parts.get(0))) {
            int side = Clause.isVariable(parts.get(1)) ? 1 : 0;
            boolean settles = Clause.isVariable(parts.get(side))
                    && parts.get(1 - side).isSymbol()
                    && !parts.get(0).equals(parts.get(1));
            return settles ? Map.of(parts.get(side).head(), parts.get(1 - side)) : Map.of();
        }
        Linear sum = Tidy.difference(fact);
        for (Expr term : sum.factors().keySet()) {
            if (Clause.isVariable(term) && sum.factor(term).abs().equals(BigInteger.ONE)) {
                Expr value = Linear.of(term).minus(sum.times(sum.factor(term))).expr();
                if (!symbols(value).contains(term) && !Arithmetic.isLarger(value, LARGEST_FACT)) {
                    return Map.of(term.head(), value);
                }
            }
        }
        return Map.of();
    }

    /** Without the cases that other facts rule out, or in which the fact would speak of what lies behind null. */
    private Expr plain(Expr fact, List<Expr> all) {
        if (!fact.head().equals("or")) {
            return fact;
        }
        if (fact.arguments().stream().anyMatch(all::contains)) {
            return Expr.TRUE;
        }
        Set<Expr> mentioned = symbols(fact);
        Set<Expr> presumed = named.stream()
                .filter(each -> mentioned.contains(each.symbol))
                .flatMap(each -> each.under.stream())
                .collect(Collectors.toSet());
        return Expr.or(fact.arguments().stream()
                .filter(part -> !presumed.contains(part) && !all.contains(Tidy.of(part, false)))
                .toList());
    }

    /** Two opposite bounds are an equation. */
    private static List<Expr> paired(List<Expr> facts) {
        List<Expr> kept = new ArrayList<>();
        for (Expr fact : facts) {
            Expr opposite = kept.stream()
                    .filter(other -> fact.head().equals("<=") && other.head().equals("<="))
                    .filter(other -> Tidy.difference(other).negated().equals(Tidy.difference(fact)))
                    .findFirst()
                    .orElse(null);
            kept.add(kept.remove(opposite) ? new Expr("=", fact.arguments()) : fact);
        }
        return kept;
    }

    /** That a pointer is not null, or a length not negative, goes without saying. */
    private boolean isReadable(Expr fact) {
        if (symbols(fact).stream()
                .anyMatch(symbol -> !labels.containsKey(symbol)
                        || (labels.get(symbol).text().contains(".length")
                                && fact.equals(Tidy.of(Expr.apply(">=", symbol, Arithmetic.ZERO)))))) {
            return false;
        }
        boolean notNull = fact.head().equals("not") && fact.arguments().get(0).isSymbol();
        boolean sameFlags = fact.head().equals("=")
                && fact.arguments().stream().allMatch(part -> part.isSymbol() && Tidy.isBoolean(part));
        return !notNull && !sameFlags && !Arithmetic.isLarger(fact, LARGEST_FACT);
    }

    private static Set<Expr> symbols(Expr expr) {
        if (expr.isSymbol()) {
            return expr.isNumber() || expr.isTruth() ? Set.of() : Set.of(expr);
        }
        return expr.arguments().stream().flatMap(part -> symbols(part).stream()).collect(Collectors.toSet());
    }
}
