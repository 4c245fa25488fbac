package sepl.sl.eval.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.goals.SmallModel;
import sepl.sl.eval.machine.Expression;
import sepl.sl.model.Operations;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/** Finds what a wand can tell apart, if it is simple enough to have a {@link SmallModel}. */
final class WandSurvey {
    private static final int NOT_SIMPLE = -1;
    private static final int MOST_NODES = 10_000;

    private final Set<Term> addresses = new LinkedHashSet<>();
    private final List<Set<Term>> patterns = new ArrayList<>();
    private final BitSet readFields = new BitSet();
    private boolean nestedWand;
    private int nodes;

    private WandSurvey(int fields) {
        for (int i = 0; i < fields; i++) {
            patterns.add(new LinkedHashSet<>());
        }
    }

    static @Nullable SmallModel of(Wand wand, int fields, Function<Term, Expression> compile) {
        WandSurvey survey = new WandSurvey(fields);
        int bound = survey.largest(wand.parts(), Map.of());
        // A chain of reads can enter the cells of another wand's extension, and then no bound is enough.
        if (bound == NOT_SIMPLE
                || (survey.nestedWand && survey.addresses.stream().anyMatch(Term::readsHeap))) {
            return null;
        }
        List<SmallModel.Address> named = new ArrayList<>();
        for (Term address : survey.addresses) {
            Deque<Integer> path = new ArrayDeque<>();
            Term start = address;
            while (start instanceof Read read) {
                path.push(read.field());
                start = read.address();
            }
            if (start instanceof Variable) {
                named.add(new SmallModel.Address(compile.apply(start), List.copyOf(path)));
            } else if (!Operations.isNeverLocation(start)) {
                return null;
            }
        }
        named.sort(Comparator.comparing(address -> address.path().size()));
        List<@Nullable List<Expression>> matched = new ArrayList<>();
        for (int i = 0; i < fields; i++) {
            matched.add(
                    survey.readFields.get(i)
                            ? null
                            : survey.patterns.get(i).stream().map(compile).toList());
        }
        return new SmallModel(named, matched, bound);
    }

    /** Up to how many unnamed cells the formula can count. */
    private int count(Formula formula, Map<String, Term> values) {
        if (++nodes > MOST_NODES) {
            return NOT_SIMPLE;
        }
        nestedWand |= formula instanceof Wand;
        return switch (formula.form()) {
            case EMP -> 1;
            case POINTS_TO -> countCell((PointsTo) formula, values);
            case STAR -> total(formula.parts(), values);
            case SUBSTITUTION -> countSubstituted((Substitution) formula, values);
            case CONSTANT, NOT, AND, OR, IMPLIES, IFF, WAND, NAMED -> largest(formula.parts(), values);
            case COMPARISON, HAS_KIND -> {
                formula.terms().forEach(term -> term.replace(values).walk(this::noteRead));
                yield 0;
            }
            case EXISTS, FORALL, FIX, RECURSION, CALL, TRANSFORM -> NOT_SIMPLE;
        };
    }

    private int countSubstituted(Substitution substitution, Map<String, Term> values) {
        Map<String, Term> inner = new HashMap<>(values);
        Term value = substitution.value().replace(values);
        inner.put(substitution.variable(), value);
        nodes += value.size();
        return count(substitution.body(), inner);
    }

    private int countCell(PointsTo cell, Map<String, Term> values) {
        addresses.add(cell.address().replace(values));
        for (int i = 0; i < patterns.size(); i++) {
            if (!(cell.fields().get(i) instanceof Wildcard)) {
                patterns.get(i).add(cell.fields().get(i).replace(values));
            }
        }
        return cell.exact() ? 1 : 0;
    }

    private void noteRead(Term term) {
        if (term instanceof Read read) {
            addresses.add(read.address());
            readFields.set(read.field());
        }
    }

    private int largest(List<Formula> parts, Map<String, Term> values) {
        return combine(parts, values, Math::max);
    }

    private int total(List<Formula> parts, Map<String, Term> values) {
        return combine(parts, values, Integer::sum);
    }

    private int combine(List<Formula> parts, Map<String, Term> values, BinaryOperator<Integer> operator) {
        int result = 0;
        for (Formula part : parts) {
            int count = count(part, values);
            if (count == NOT_SIMPLE) {
                return NOT_SIMPLE;
            }
            result = operator.apply(result, count);
        }
        return result;
    }
}
