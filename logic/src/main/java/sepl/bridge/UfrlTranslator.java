package sepl.bridge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.print.Printer;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.Translations;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Untyped;
import sepl.ufrl.syntax.Var;

/**
 * Turns a formula of separation logic into an assertion of UFRL. That logic is intuitionistic, so
 * the result means {@code P * true}, and a formula for which the two readings part is refused.
 */
public final class UfrlTranslator {
    /** How a formula treats cells that it does not describe. */
    private enum Extent {
        /** It says nothing of the heap. */
        PURE,
        /** It stays true when cells are added. */
        OPEN,
        EXACT
    }

    /** An exact formula is one that {@code * true} would change. */
    public record Reading(Term assertion, Meaning meaning, boolean exact) {}

    private record Part(Term term, Extent extent) {}

    private static final int QUOTED_WIDTH = 60;

    private final Printer printer;
    private final Budget budget;
    private final Untyped language;
    private final Map<Predicate, Routine> predicates = new LinkedHashMap<>();
    private final Map<Predicate, Extent> extents = new HashMap<>();
    private final Set<Predicate> defined = new HashSet<>();
    private final List<Predicate> unfinished = new ArrayList<>();
    private final Set<Predicate> calledBack = new HashSet<>();
    private Map<String, Var> variables = new HashMap<>();

    public UfrlTranslator(Printer printer, Budget budget) {
        this.printer = printer;
        this.budget = budget;
        this.language = new Untyped(IntStream.range(0, printer.fields().count())
                .mapToObj(printer.fields()::name)
                .toList());
    }

    /** The formula as an assertion, with the predicates that it needs. */
    public Reading read(Formula formula, Span place) {
        Part whole = part(formula);
        Meaning meaning = new Meaning(language.program(place), budget);
        meaning.footprints().requireSupported(whole.term);
        predicates.values().forEach(predicate -> meaning.footprints().requireSupported(predicate.value()));
        return new Reading(whole.term, meaning, whole.extent == Extent.EXACT);
    }

    /** What {@code translate} shows. */
    public Finding finding(Formula formula, Span place) {
        Reading reading = read(formula, place);
        Translations translations = new Translations(reading.meaning);
        List<Block> blocks = new ArrayList<>(translations.assertion(reading.assertion));
        predicates.values().forEach(predicate -> blocks.addAll(translations.routine(predicate)));
        if (reading.exact) {
            blocks.add(Block.say(
                    "Region logic allows further cells, so this is the translation of ",
                    printer.formula(new Formula.Star(List.of(formula, new Formula.Constant(true))))));
        }
        return Finding.of().then(blocks);
    }

    private Refusal outside(Formula formula, String reason, @Nullable String mend) {
        return new Refusal(
                "`" + printer.formula(formula).shortened(QUOTED_WIDTH) + "` is outside the supported fragment: "
                        + reason,
                mend);
    }

    private Part part(Formula formula) {
        budget.poll();
        if (formula instanceof Formula.Constant constant) {
            return new Part(constant.value() ? Terms.TRUE : Terms.FALSE, Extent.PURE);
        }
        if (formula instanceof Formula.Emp) {
            return new Part(Terms.TRUE, Extent.EXACT);
        }
        if (formula instanceof Formula.Comparison comparison) {
            return new Part(
                    Terms.test(
                            op(comparison.operator()),
                            term(comparison.left(), formula),
                            term(comparison.right(), formula)),
                    Extent.PURE);
        }
        if (formula instanceof Formula.PointsTo cell) {
            Term address = term(cell.address(), formula);
            List<Term> fields = IntStream.range(0, cell.fields().size())
                    .<Term>mapToObj(i -> new Term.PointsTo(
                            address,
                            language.field(i),
                            cell.fields().get(i) instanceof sepl.sl.syntax.ast.Term.Wildcard
                                    ? null
                                    : term(cell.fields().get(i), formula)))
                    .toList();
            return new Part(star(fields), cell.exact() ? Extent.EXACT : Extent.OPEN);
        }
        if (formula instanceof Formula.Named named) {
            return part(named.body());
        }
        if (formula instanceof Formula.Exists exists) {
            Map<String, Var> outer = variables;
            Var bound = language.variable(exists.variable());
            Var hidden = outer.put(exists.variable(), bound);
            Part body = part(exists.body());
            outer.compute(exists.variable(), (name, inner) -> hidden);
            return new Part(new Term.Quantified(Term.Binder.EXISTS, bound, body.term), body.extent);
        }
        return formula instanceof Formula.Call call ? call(call) : connective(formula);
    }

    private static Term star(List<Term> parts) {
        List<Term> flat = parts.stream()
                .flatMap(part -> Terms.operands(Op.STAR, part).stream())
                .filter(part -> !part.is(Op.TRUE))
                .toList();
        return flat.size() < 2 ? Terms.and(flat) : new Term.Apply(Op.STAR, flat, Type.Basic.BOOL);
    }

    private Part connective(Formula formula) {
        if (formula instanceof Formula.Star || formula instanceof Formula.And) {
            return junction(formula);
        }
        if (formula instanceof Formula.Or or) {
            return cases(or);
        }
        if (formula instanceof Formula.Not not) {
            return new Part(Terms.not(pure(not.body(), formula)), Extent.PURE);
        }
        if (formula instanceof Formula.Implies implies) {
            Term guard = pure(implies.left(), formula);
            Part body = part(implies.right());
            return new Part(Terms.implies(guard, body.term), body.extent);
        }
        throw outside(
                formula,
                formula instanceof Formula.Wand
                        ? "`-*` speaks of heaps that are not there, and has no translation"
                        : "that has comparisons, `|->`, `*`, `&&`, guarded cases, `exists` and predicates, and no more",
                null);
    }

    private Term pure(Formula formula, Formula whole) {
        Part part = part(formula);
        if (part.extent != Extent.PURE) {
            throw outside(
                    whole,
                    "what is negated can turn false as the heap grows, so it has no footprint",
                    "negate only comparisons");
        }
        return part.term;
    }

    private Part junction(Formula formula) {
        List<Part> parts = formula.parts().stream().map(this::part).toList();
        List<Term> terms = parts.stream().map(Part::term).toList();
        long spatial = parts.stream().filter(part -> part.extent != Extent.PURE).count();
        long exact = parts.stream().filter(part -> part.extent == Extent.EXACT).count();
        Extent inexact = spatial == 0 ? Extent.PURE : Extent.OPEN;
        if (formula instanceof Formula.Star) {
            return new Part(star(terms), exact > 0 && exact == parts.size() ? Extent.EXACT : inexact);
        }
        if (exact > 0 && spatial > 1) {
            throw outside(
                    formula,
                    "its sides describe the very same cells, which region logic does not say with `&&`",
                    "add `* true` to each side");
        }
        return new Part(Terms.and(terms), exact > 0 ? Extent.EXACT : inexact);
    }

    /** A disjunction has a footprint if an equation tells its two sides apart. */
    private Part cases(Formula.Or formula) {
        List<Part> parts = formula.parts().stream().map(this::part).toList();
        Extent extent = Collections.max(parts.stream().map(Part::extent).toList());
        if (extent == Extent.PURE) {
            return new Part(new Term.Apply(Op.OR, parts.stream().map(Part::term).toList(), Type.Basic.BOOL), extent);
        }
        for (int side = 0; side < 2 && parts.size() == 2; side++) {
            Term other = parts.get(1 - side).term;
            List<Term> conjuncts = Terms.operands(Op.AND, parts.get(side).term);
            for (Term guard : conjuncts) {
                if (guard.is(Op.EQUAL)
                        && guard.parts().stream()
                                .allMatch(operand -> operand.parts().isEmpty())
                        && excludes(other, guard)) {
                    Term opposite = Terms.test(Op.UNEQUAL, guard.part(0), guard.part(1));
                    return new Part(
                            Terms.and(
                                    Terms.implies(guard, without(parts.get(side).term, guard)),
                                    Terms.implies(opposite, without(other, opposite))),
                            extent);
                }
            }
        }
        throw outside(
                formula,
                "a disjunction can hold on two heaps and on nothing smaller, so it has no footprint",
                "tell its two sides apart, as in `(x = y && P) || (x != y && Q)`");
    }

    private static Term without(Term conjunction, Term conjunct) {
        return Terms.and(Terms.operands(Op.AND, conjunction).stream()
                .filter(part -> !part.equals(conjunct))
                .toList());
    }

    private static boolean excludes(Term assertion, Term equation) {
        if (assertion instanceof Term.PointsTo cell) {
            return equation.parts().contains(cell.object()) && equation.parts().contains(Terms.NULL);
        }
        if (assertion.is(Op.UNEQUAL)) {
            return assertion.parts().equals(equation.parts())
                    || assertion.parts().equals(List.of(equation.part(1), equation.part(0)));
        }
        return (assertion.is(Op.AND) || assertion.is(Op.STAR) || assertion instanceof Term.Quantified)
                && assertion.parts().stream().anyMatch(part -> excludes(part, equation));
    }

    private Part call(Formula.Call call) {
        Predicate predicate = call.predicate();
        if (predicate.fixpoint() != sepl.sl.syntax.ast.Fixpoint.LEAST) {
            throw outside(call, "predicates of region logic are least fixpoints", null);
        }
        if (!defined.contains(predicate)) {
            define(predicate);
        } else if (unfinished.contains(predicate) && unfinished.indexOf(predicate) < unfinished.size() - 1) {
            calledBack.add(predicate);
        }
        List<Term> arguments =
                call.arguments().stream().map(argument -> term(argument, call)).toList();
        return new Part(
                new Term.Call(Objects.requireNonNull(predicates.get(predicate)), arguments),
                extents.getOrDefault(predicate, Extent.EXACT));
    }

    /** Reads the body until its extent is stable. The predicates that call it back rest on that extent, and are read again too. */
    private void define(Predicate predicate) {
        Routine routine = predicates.computeIfAbsent(predicate, key -> language.declare(key.name(), key.parameters()));
        defined.add(predicate);
        Set<Predicate> earlier = new HashSet<>(defined);
        unfinished.add(predicate);
        Map<String, Var> outer = variables;
        variables = new HashMap<>();
        routine.parameters().forEach(parameter -> variables.put(parameter.name(), parameter));
        Extent extent = extents.getOrDefault(predicate, Extent.PURE);
        do {
            extents.put(predicate, extent);
            if (calledBack.remove(predicate)) {
                defined.retainAll(earlier);
            }
            Part body = part(predicate.body());
            language.define(routine, body.term);
            extent = Collections.max(List.of(body.extent, extent));
        } while (extent != extents.get(predicate));
        variables = outer;
        unfinished.remove(unfinished.size() - 1);
    }

    private Term term(sepl.sl.syntax.ast.Term term, Formula whole) {
        if (term instanceof sepl.sl.syntax.ast.Term.Variable variable) {
            return variables.computeIfAbsent(variable.name(), language::variable);
        }
        if (term instanceof sepl.sl.syntax.ast.Term.Numeral numeral) {
            return new Term.Numeral(numeral.value());
        }
        if (term instanceof sepl.sl.syntax.ast.Term.Nil) {
            return Terms.NULL;
        }
        if (term instanceof sepl.sl.syntax.ast.Term.Minus minus) {
            return Terms.of(Op.NEGATE, Type.Basic.INT, term(minus.operand(), whole));
        }
        if (term instanceof sepl.sl.syntax.ast.Term.Binary binary
                && binary.operator().isArithmetic()) {
            return Terms.of(
                    op(binary.operator()), Type.Basic.INT, term(binary.left(), whole), term(binary.right(), whole));
        }
        throw outside(whole, "its terms are variables, `nil` and arithmetic", "read a field with `|->`");
    }

    private static Op op(Operator operator) {
        return switch (operator) {
            case OR -> Op.OR;
            case AND -> Op.AND;
            case EQUAL -> Op.EQUAL;
            case UNEQUAL -> Op.UNEQUAL;
            case LESS -> Op.LESS;
            case AT_MOST -> Op.AT_MOST;
            case GREATER -> Op.GREATER;
            case AT_LEAST -> Op.AT_LEAST;
            case PLUS -> Op.PLUS;
            case MINUS -> Op.MINUS;
            case TIMES -> Op.TIMES;
            case DIVIDE -> Op.DIVIDE;
            case REMAINDER -> Op.REMAINDER;
        };
    }
}
