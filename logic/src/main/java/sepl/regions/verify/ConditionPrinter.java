package sepl.regions.verify;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import sepl.document.Glyph.Layout;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.regions.syntax.Operator;
import sepl.regions.verify.Term.Unknown;

/** Writes the conditions of one function. The values that a field has in turn are {@code x_v}, {@code x_v1} and so on. */
final class ConditionPrinter {
    private static final int MOST_HYPOTHESES = 16;
    private static final int LONGEST = 1200;

    private final Map<Unknown, String> names = new HashMap<>();

    ConditionPrinter(List<Unknown> unknowns) {
        Set<String> taken = new HashSet<>();
        Map<String, Integer> versions = new HashMap<>();
        for (Unknown unknown : unknowns) {
            String stem = unknown.stem.get();
            String name = stem;
            while (!taken.add(name)) {
                name = stem
                        + (Character.isDigit(stem.charAt(stem.length() - 1)) ? "_" : "")
                        + versions.merge(stem, 1, Integer::sum);
            }
            names.put(unknown, name);
        }
    }

    String text(Term term) {
        return formula(term, 0).toString();
    }

    private String name(Unknown unknown) {
        return Objects.requireNonNull(names.get(unknown));
    }

    /** Definitions that nothing uses are left out, which changes nothing. Of many hypotheses, the last are shown. */
    Notation condition(List<Clause.Known> hypotheses, Term goal) {
        Set<Unknown> used = new HashSet<>();
        goal.addUnknowns(used);
        Deque<Term> shown = new ArrayDeque<>();
        boolean more = false;
        for (int i = hypotheses.size() - 1; i >= 0 && !more; i--) {
            Clause.Known known = hypotheses.get(i);
            if (!(known instanceof Clause.Definition definition) || used.contains(definition.variable())) {
                more = shown.size() == MOST_HYPOTHESES;
                if (!more) {
                    shown.push(known.formula());
                    known.formula().addUnknowns(used);
                }
            }
        }
        Notation.Builder out = new Notation.Builder().add(Layout.SPACE, Layout.SPACE, Layout.INDENT, Layout.OPEN);
        Notation joint = more ? Notation.of(Symbol.ELLIPSIS, Layout.WRAP, Symbol.AND, Layout.SPACE) : Notation.of();
        for (Term hypothesis : shown) {
            out.add(joint).add(formula(hypothesis, Operator.AND.precedence));
            joint = Notation.of(Layout.WRAP, Symbol.AND, Layout.SPACE);
        }
        out.add(shown.isEmpty() ? Notation.of() : Notation.of(Layout.BREAK)).add(Symbol.ENTAILS, Layout.SPACE);
        return out.add(formula(goal, 0)).add(Layout.CLOSE, Layout.OUTDENT).build();
    }

    private Notation formula(Term term, int precedence) {
        Notation.Builder out = new Notation.Builder();
        term.write(out, precedence, this::name);
        return out.build().shortened(LONGEST);
    }
}
