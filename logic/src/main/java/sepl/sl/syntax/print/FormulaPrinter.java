package sepl.sl.syntax.print;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Wildcard;

/** Writes formulas, with the parentheses that they need and the few more that a reader expects. */
final class FormulaPrinter implements FormulaVisitor<Notation.Builder, FormulaPrinter.Place> {
    /** How tightly a formula holds together, loosest first. */
    enum Level {
        IFF,
        IMPLICATION,
        OR,
        AND,
        STAR,
        RELATION,
        NOT,
        PRIMARY
    }

    /**
     * Where a formula stands.
     *
     * @param last whether nothing follows it, so that a binder may reach to the right without parentheses
     */
    record Place(Level level, boolean last) {}

    private static final Place WHOLE = new Place(Level.IFF, true);

    private final Notation.Builder out;
    private final Fields fields;
    private final Budget budget;
    private final TermPrinter terms;
    private @Nullable Abbreviations abbreviations;
    private final Set<Formula> given = Collections.newSetFromMap(new IdentityHashMap<>(2));
    /** Whether what is being written is marked as made. */
    private boolean making;

    FormulaPrinter(Notation.Builder out, Fields fields, Budget budget) {
        this.out = out;
        this.fields = fields;
        this.budget = budget;
        this.terms = new TermPrinter(out, fields);
    }

    void whole(Formula formula) {
        abbreviations = new Abbreviations(formula, budget);
        withLets(formula);
    }

    void madeFrom(Formula formula, List<Formula> parts) {
        given.addAll(parts);
        setMaking(!given.contains(formula));
        whole(formula);
        setMaking(false);
    }

    private void setMaking(boolean now) {
        if (now != making) {
            out.add(now ? Layout.MADE : Layout.KEPT);
            making = now;
        }
    }

    private void withLets(Formula formula) {
        Abbreviations lets = requireNonNull(abbreviations);
        List<Formula> shared = lets.toDefineAround(formula);
        out.add(Layout.OPEN);
        boolean wasMaking = making;
        for (Formula part : shared) {
            setMaking(false);
            String name = lets.freshName();
            Notation head = Notation.word(Role.NAME, name);
            out.add(Layout.OPEN).keyword("let").space().add(head).add(Layout.SPACE, Symbol.EQUAL);
            out.add(Layout.INDENT, Layout.BREAK);
            print(part, WHOLE);
            out.add(Layout.OUTDENT, Layout.SPACE).keyword("in").add(Layout.CLOSE, Layout.BREAK);
            lets.define(part, name);
        }
        setMaking(wasMaking);
        print(formula, WHOLE);
        out.add(Layout.CLOSE);
    }

    private void print(Formula formula, Place place) {
        budget.poll();
        boolean wasMaking = making;
        setMaking(making && !given.contains(formula));
        String abbreviation = requireNonNull(abbreviations).nameOf(formula);
        if (abbreviation != null) {
            out.word(Role.NAME, abbreviation);
        } else if (needsParentheses(formula, place)) {
            out.add(Symbol.OPEN_PAREN, Layout.INDENT);
            formula.accept(this, WHOLE);
            out.add(Layout.OUTDENT, Symbol.CLOSE_PAREN);
        } else {
            formula.accept(this, place);
        }
        setMaking(wasMaking);
    }

    private static boolean needsParentheses(Formula formula, Place place) {
        if (formula instanceof Quantifier || formula instanceof Fix) {
            return !place.last || place.level.compareTo(Level.STAR) > 0;
        }
        return level(formula).compareTo(place.level) < 0;
    }

    private static Level level(Formula formula) {
        return switch (formula.form()) {
            case IFF -> Level.IFF;
            case IMPLIES, WAND -> Level.IMPLICATION;
            case OR -> Level.OR;
            case AND -> Level.AND;
            case STAR -> Level.STAR;
            case COMPARISON, POINTS_TO -> Level.RELATION;
            case NOT -> Level.NOT;
            case CONSTANT, EMP, HAS_KIND, SUBSTITUTION, EXISTS, FORALL, FIX, RECURSION, CALL, NAMED, TRANSFORM ->
                Level.PRIMARY;
        };
    }

    @Override
    public Notation.Builder visitConstant(Constant constant, Place place) {
        return out.word(Role.CONSTANT, Boolean.toString(constant.value()));
    }

    @Override
    public Notation.Builder visitEmp(Emp emp, Place place) {
        return out.word(Role.CONSTANT, "emp");
    }

    @Override
    public Notation.Builder visitComparison(Comparison comparison, Place place) {
        terms.operand(comparison.left());
        out.infix(comparison.operator().symbol());
        terms.operand(comparison.right());
        return out;
    }

    @Override
    public Notation.Builder visitHasKind(HasKind test, Place place) {
        return applied(Role.NAME, test.kind().test(), test.terms());
    }

    @Override
    public Notation.Builder visitPointsTo(PointsTo cell, Place place) {
        terms.operand(cell.address());
        out.infix(cell.exact() ? Symbol.POINTS_TO : Symbol.HAS_CELL);
        return cell.fields().stream().allMatch(Wildcard.ANY::equals)
                ? out.add(Symbol.WILDCARD)
                : out.commas(cell.fields(), Layout.SPACE, terms::operand);
    }

    @Override
    public Notation.Builder visitSubstitution(Substitution substitution, Place place) {
        print(substitution.body(), new Place(Level.PRIMARY, false));
        out.add(Symbol.OPEN_BRACKET);
        if (substitution.value() instanceof Binary) {
            terms.arguments(substitution.terms());
        } else {
            terms.whole(substitution.value());
        }
        return out.add(Symbol.SLASH)
                .word(Role.VARIABLE, substitution.variable())
                .add(Symbol.CLOSE_BRACKET);
    }

    @Override
    public Notation.Builder visitNot(Not not, Place place) {
        out.add(Symbol.NOT);
        print(not.body(), new Place(Level.NOT, false));
        return out;
    }

    @Override
    public Notation.Builder visitStar(Star star, Place place) {
        return chain(star.parts(), Symbol.STAR, Level.RELATION, place);
    }

    @Override
    public Notation.Builder visitAnd(And and, Place place) {
        return chain(and.parts(), Symbol.AND, Level.STAR, place);
    }

    @Override
    public Notation.Builder visitOr(Or or, Place place) {
        return chain(or.parts(), Symbol.OR, Level.STAR, place);
    }

    /** Atoms fill each line; larger parts get a line each. */
    private Notation.Builder chain(List<Formula> parts, Symbol symbol, Level level, Place place) {
        Layout gap = parts.stream().allMatch(part -> part.parts().isEmpty()) ? Layout.WRAP : Layout.BREAK;
        out.add(Layout.OPEN);
        for (int i = 0; i < parts.size(); i++) {
            if (i > 0) {
                out.add(gap, symbol, Layout.SPACE);
            }
            print(parts.get(i), new Place(level, place.last && i == parts.size() - 1));
        }
        return out.add(Layout.CLOSE);
    }

    @Override
    public Notation.Builder visitImplies(Implies implies, Place place) {
        return arrow(implies, Symbol.IMPLIES, Level.OR, Level.IMPLICATION, place);
    }

    @Override
    public Notation.Builder visitWand(Wand wand, Place place) {
        return arrow(wand, Symbol.WAND, Level.OR, Level.IMPLICATION, place);
    }

    @Override
    public Notation.Builder visitIff(Iff iff, Place place) {
        return arrow(iff, Symbol.IFF, Level.IMPLICATION, Level.IMPLICATION, place);
    }

    private Notation.Builder arrow(Formula formula, Symbol symbol, Level left, Level right, Place place) {
        out.add(Layout.OPEN);
        print(formula.parts().get(0), new Place(left, false));
        out.add(Layout.BREAK, symbol, Layout.SPACE);
        print(formula.parts().get(1), new Place(right, place.last));
        return out.add(Layout.CLOSE);
    }

    @Override
    public Notation.Builder visitExists(Exists exists, Place place) {
        return quantifier(exists, Symbol.EXISTS);
    }

    @Override
    public Notation.Builder visitForall(Forall forall, Place place) {
        return quantifier(forall, Symbol.FORALL);
    }

    private Notation.Builder quantifier(Quantifier first, Symbol symbol) {
        List<String> variables = new ArrayList<>();
        Formula body = first;
        do {
            variables.add(((Quantifier) body).variable());
            body = body.parts().get(0);
        } while (body.getClass() == first.getClass()
                && !given.contains(body)
                && requireNonNull(abbreviations).nameOf(body) == null);
        out.add(Layout.OPEN, symbol, Layout.INDENT, Layout.OPEN);
        out.commas(variables, Layout.WRAP, variable -> out.word(Role.VARIABLE, variable));
        out.add(Layout.CLOSE, Symbol.DOT, Layout.BREAK);
        print(body, WHOLE);
        return out.add(Layout.OUTDENT, Layout.CLOSE);
    }

    @Override
    public Notation.Builder visitFix(Fix fix, Place place) {
        out.add(Layout.OPEN, fix.fixpoint() == Fixpoint.LEAST ? Symbol.MU : Symbol.NU);
        applied(
                Role.VARIABLE,
                requireNonNull(abbreviations).fixpointName(fix.name()),
                Formulas.variables(fix.parameters()));
        out.add(Symbol.DOT, Layout.INDENT, Layout.BREAK);
        requireNonNull(abbreviations).inside(fix, () -> withLets(fix.body()));
        return out.add(Layout.OUTDENT, Layout.CLOSE);
    }

    @Override
    public Notation.Builder visitRecursion(Recursion recursion, Place place) {
        return applied(
                Role.VARIABLE, requireNonNull(abbreviations).fixpointName(recursion.name()), recursion.arguments());
    }

    @Override
    public Notation.Builder visitCall(Call call, Place place) {
        return applied(Role.NAME, call.predicate().name(), call.arguments());
    }

    private Notation.Builder applied(Role role, String name, List<Term> arguments) {
        out.word(role, name);
        if (!arguments.isEmpty()) {
            terms.arguments(arguments);
        }
        return out;
    }

    @Override
    public Notation.Builder visitNamed(Named named, Place place) {
        return out.word(Role.NAME, named.name());
    }

    @Override
    public Notation.Builder visitTransform(Transform transform, Place place) {
        out.add(Layout.OPEN).word(Role.NAME, transform.transformer().word()).add(Symbol.OPEN_PAREN, Layout.INDENT);
        print(transform.body(), WHOLE);
        out.add(Symbol.COMMA, Layout.BREAK);
        new CommandPrinter(out, fields, budget).whole(transform.command());
        return out.add(Layout.OUTDENT, Symbol.CLOSE_PAREN, Layout.CLOSE);
    }
}
