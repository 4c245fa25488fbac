package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import sepl.budget.Budget;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.ownership.horn.Snapshot.Pointer;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Shape;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Route;
import sepl.smt.Expr;

/**
 * Writes one type as the paper does, {@code {ν:int | ν = 5} ref¹}. The refinement of an integer is what the facts of a
 * path say of it in terms of the names that came before. Of several paths it is the disjunction.
 */
final class TypeWriter {
    /** Stands for ν until the formula has been written. No variable can have this name. */
    private static final String VALUE = "<value>";

    private static final int MOST_IN_CASES = 8;

    /**
     * One path, with the part of the value that is being written.
     *
     * @param names what a refinement may mention. Each integer is added once it has been written
     * @param guard that no pointer on the way to the part is null
     * @param under the names of the null flags on that way
     */
    record Case(Path path, Projection names, Snapshot value, Expr guard, List<Expr> under) {
        Case(Path path, Projection names, Snapshot value) {
            this(path, names, value, Expr.TRUE, List.of());
        }

        Case with(Snapshot part) {
            return new Case(path, names, part, guard, under);
        }
    }

    private final Snapshots snapshots;
    private final Support support;
    private final Solution solution;
    private final List<String> fractions;
    private final Budget budget;

    TypeWriter(Snapshots snapshots, Support support, Solution solution, List<String> fractions, Budget budget) {
        this.snapshots = snapshots;
        this.support = support;
        this.solution = solution;
        this.fractions = fractions;
        this.budget = budget;
    }

    /** The text is what other refinements call this part. There is at least one context, which may be empty. */
    Notation type(String text, Holding.View view, List<Case> cases, Set<List<Integer>> contexts) {
        Notation.Builder out = new Notation.Builder();
        if (view.shape() instanceof Shape.Group group) {
            List<Notation> parts = new ArrayList<>();
            for (int step = 0; step < group.parts().size(); step++) {
                parts.add(type(Route.extend(text, step), view.after(step), components(cases, step), contexts));
            }
            return out.add(Symbol.OPEN_PAREN)
                    .commas(parts, Layout.WRAP, out::add)
                    .add(Symbol.CLOSE_PAREN)
                    .build();
        }
        if (!(view.shape() instanceof Shape.Cell cell)) {
            return integer(text, cases, contexts);
        }
        if (cell.isArray()) {
            List<Case> lengths = cases.stream()
                    .map(each -> each.with(new Snapshot.Int(((Snapshot.Array) each.value).length())))
                    .toList();
            out.add(Symbol.OPEN_PAREN).keyword("length").add(Symbol.COLON).space();
            out.add(integer(text + ".length", lengths, contexts));
            out.add(Symbol.COMMA, Layout.SPACE, Symbol.ELLIPSIS, Symbol.CLOSE_PAREN);
        } else if (cell.isFar()) {
            out.add(Symbol.ELLIPSIS);
        } else {
            out.add(type(
                    Route.extend(text, Route.DEREF), view.after(Route.DEREF), contents(text, view, cases), contexts));
        }
        out.space().keyword(cell.isArray() ? "array" : "ref");
        return out.add(superscript(fractions.get(view.holding().share(cell)))).build();
    }

    private static Glyph superscript(String share) {
        return switch (share) {
            case "0" -> Symbol.SUPERSCRIPT_ZERO;
            case "1" -> Symbol.SUPERSCRIPT_ONE;
            case "1/2" -> Symbol.SUPERSCRIPT_HALF;
            default -> new Glyph.Word(Role.CONSTANT, "^(" + share + ")");
        };
    }

    private static List<Case> components(List<Case> cases, int step) {
        return cases.stream()
                .map(each -> each.with(((Snapshot.Tuple) each.value).parts().get(step)))
                .toList();
    }

    /** Null has every refinement, so a path on which the pointer is null adds no case. */
    private List<Case> contents(String text, Holding.View view, List<Case> cases) {
        List<Case> contents = new ArrayList<>();
        for (Case each : cases) {
            Pointer pointer = (Pointer) snapshots.masked(each.value, view);
            if (!pointer.isNull().is("true") || !support.owns(view)) {
                Expr flag = each.names.name(text, pointer.isNull(), each.under, false);
                contents.add(new Case(
                        each.path,
                        each.names,
                        snapshots.open(each.path, pointer, view.cell().type(), each.guard),
                        Expr.and(each.guard, Arithmetic.negation(pointer.isNull())),
                        Stream.concat(each.under.stream(), Stream.of(flag)).toList()));
            }
        }
        return contents;
    }

    private Notation integer(String text, List<Case> cases, Set<List<Integer>> contexts) {
        Map<List<Integer>, List<Notation>> refinements = new LinkedHashMap<>();
        contexts.forEach(context -> refinements.put(context, refinement(cases, context)));
        cases.forEach(each -> each.names.name(text, ((Snapshot.Int) each.value).term(), each.under, false));
        List<Notation> conjuncts = common(new ArrayList<>(refinements.values()));
        List<Notation> everywhere = List.copyOf(conjuncts);
        refinements.forEach((context, facts) -> {
            List<Notation> own = without(facts, everywhere);
            if (!own.isEmpty()) {
                Notation.Builder guarded = new Notation.Builder().add(Contexts.query(context));
                conjuncts.add(guarded.infix(Symbol.IMPLIES)
                        .add(joined(Symbol.AND, own))
                        .build());
            }
        });
        Notation.Builder out = new Notation.Builder();
        out.add(Symbol.OPEN_BRACE, Symbol.VALUE, Symbol.COLON).keyword("int").infix(Symbol.BAR);
        out.add(conjuncts.isEmpty() ? Notation.of(Symbol.TOP) : joined(Symbol.AND, conjuncts));
        return out.add(Symbol.CLOSE_BRACE).build();
    }

    /** Its conjuncts: those of every path, and a disjunction of the rest if that is short. */
    private List<Notation> refinement(List<Case> cases, List<Integer> context) {
        Set<List<Notation>> possible = new LinkedHashSet<>();
        for (Case each : cases) {
            List<Notation> facts = facts(each, context);
            if (!facts.toString().equals("[false]")) {
                possible.add(facts);
            }
        }
        if (possible.isEmpty()) {
            return List.of(Notation.of(Symbol.BOTTOM));
        }
        List<Notation> conjuncts = common(new ArrayList<>(possible));
        List<List<Notation>> rest =
                possible.stream().map(facts -> without(facts, conjuncts)).toList();
        if (rest.stream().noneMatch(List::isEmpty)
                && rest.stream().mapToInt(List::size).sum() <= MOST_IN_CASES) {
            conjuncts.add(joined(
                    Symbol.OR,
                    rest.stream().map(facts -> joined(Symbol.AND, facts)).toList()));
        }
        return conjuncts;
    }

    private List<Notation> facts(Case each, List<Integer> context) {
        budget.check();
        List<Expr> known = new ArrayList<>();
        each.path.facts().forEach(fact -> known.add(solution.meaning(fact)));
        for (int i = 0; i < context.size(); i++) {
            known.add(Expr.equal(each.path.entry().terms().get(i), Expr.number(context.get(i))));
        }
        // The paper has no `old`, so it is used only where the value cannot be given without it.
        List<Notation> plain = facts(each, known, each.names.withoutOldContents());
        boolean exact = plain.stream().anyMatch(fact -> isEquation(fact));
        return exact ? plain : facts(each, known, each.names.copy());
    }

    private static List<Notation> facts(Case each, List<Expr> known, Projection names) {
        int outer = names.size();
        names.name(VALUE, ((Snapshot.Int) each.value).term(), each.under, false);
        Glyph value = new Glyph.Word(Role.VARIABLE, VALUE);
        List<Notation> facts = new ArrayList<>();
        for (Notation fact : names.restate(known, outer)) {
            facts.add(new Notation(fact.glyphs().stream()
                    .map(glyph -> glyph.equals(value) ? Symbol.VALUE : glyph)
                    .toList()));
        }
        return facts;
    }

    private static boolean isEquation(Notation fact) {
        List<Glyph> glyphs = fact.glyphs();
        return glyphs.indexOf(Symbol.VALUE) == 0 && glyphs.contains(Symbol.EQUAL) && !isCompound(fact);
    }

    private static boolean isCompound(Notation formula) {
        return Stream.of(Symbol.AND, Symbol.OR, Symbol.IMPLIES).anyMatch(formula.glyphs()::contains);
    }

    private static List<Notation> common(List<List<Notation>> lists) {
        List<Notation> common = new ArrayList<>(lists.get(0));
        lists.forEach(common::retainAll);
        return common;
    }

    private static List<Notation> without(List<Notation> facts, List<Notation> others) {
        return facts.stream().filter(fact -> !others.contains(fact)).toList();
    }

    private static Notation joined(Symbol connective, List<Notation> parts) {
        Notation.Builder out = new Notation.Builder();
        for (int i = 0; i < parts.size(); i++) {
            if (i > 0) {
                out.add(Layout.SPACE, connective, Layout.WRAP);
            }
            if (isCompound(parts.get(i)) && parts.size() > 1) {
                out.add(Symbol.OPEN_PAREN).add(parts.get(i)).add(Symbol.CLOSE_PAREN);
            } else {
                out.add(parts.get(i));
            }
        }
        return out.build();
    }
}
