package sepl.ufrl.meaning;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.text.Refusal;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** {@code fpt} and {@code TR} (Defs. 33 and 34), with the native {@code *} of section 13. */
public final class Footprints {
    private final Meaning meaning;

    Footprints(Meaning meaning) {
        this.meaning = meaning;
    }

    /** The locations that an assertion claims with {@code |->}. It refuses one that has no least such set. */
    public Term of(Term assertion) {
        meaning.budget().poll();
        if (!claims(assertion)) {
            return Terms.EMPTY;
        }
        if (assertion instanceof PointsTo cell) {
            return Terms.cell(cell.object(), cell.field());
        }
        if (assertion instanceof Call) {
            return Terms.of(Op.FPT, Type.Basic.REGION, assertion);
        }
        if (assertion instanceof Quantified quantified) {
            return quantified(quantified);
        }
        if (assertion instanceof Old old) {
            return new Old(old.label(), of(old.body()));
        }
        if (assertion.is(Op.AND) || assertion.is(Op.STAR)) {
            return Terms.union(assertion.parts().stream().map(this::of).toList());
        }
        if ((assertion.is(Op.IMPLIES) || assertion.is(Op.IF)) && !claims(assertion.part(0))) {
            return Terms.choose(
                    assertion.part(0),
                    of(assertion.part(1)),
                    assertion.is(Op.IF) ? of(assertion.part(2)) : Terms.EMPTY);
        }
        throw unsupported(assertion);
    }

    private Term quantified(Quantified quantified) {
        Var variable = quantified.variable();
        Term inside = inRange(quantified, of(quantified.body()));
        if (!Terms.mentions(inside, variable)) {
            return inside;
        }
        if (quantified.binder() == Binder.FORALL) {
            return new Quantified(Binder.UNION, variable, inside);
        }
        Term core = meaning.core(inside);
        if (!Terms.mentions(core, variable)) {
            Term any = variable.isAssertion() ? Terms.FALSE : Terms.of(Op.IRRELEVANT, variable.type());
            return Terms.substitute(inside, Map.of(variable, any));
        }
        Witnesses.Solution solution = Witnesses.exact(meaning.core(quantified.body()), variable, Set.of());
        if (solution != null) {
            return Terms.substitute(inside, Map.of(variable, solution.value()));
        }

        throw outside(
                quantified,
                "nothing determines `" + variable + "`, and different choices claim different locations",
                "read it from a field, as in `exists " + variable + " :: x.f |-> " + variable + " * ...`");
    }

    /** A region of a binder's body, ready for a union. That ranges over null too, and {@code forall} does not. */
    static Term inRange(Quantified quantified, Term region) {
        Var variable = quantified.variable();
        return quantified.binder() == Binder.FORALL && variable.type() instanceof ClassType && !isOwn(region, variable)
                ? Terms.choose(Terms.nonNull(variable), region, Terms.EMPTY)
                : region;
    }

    /** Whether a region has only locations of the variable's own object, and so none if that is null. */
    public static boolean isOwn(Term region, Var variable) {
        return region instanceof Cells cells
                ? cells.object().equals(variable)
                : (region.is(Op.EMPTY) || region.is(Op.IF) || region.is(Op.UNION))
                        && region.parts().stream().allMatch(part -> part.isAssertion() || isOwn(part, variable));
    }

    /** Whether it has a {@code |->} of its own, directly or through predicates. */
    public boolean claims(Term assertion) {
        return claims(assertion, new HashSet<>());
    }

    private static boolean claims(Term assertion, Set<Routine> seen) {
        if (assertion instanceof Call call) {
            return call.routine().kind() == Routine.Kind.PREDICATE
                    && seen.add(call.routine())
                    && claims(call.routine().value(), seen);
        }
        for (Term part : assertion.parts()) {
            if (part.isAssertion() && claims(part, seen)) {
                return true;
            }
        }
        return assertion instanceof PointsTo || assertion.is(Op.EMP) || assertion.is(Op.WAND);
    }

    static Refusal unsupported(Term assertion) {
        return switch (((Apply) assertion).op()) {
            case OR ->
                outside(
                        assertion,
                        "a disjunction can hold on two heaps and on nothing smaller, so it has no footprint",
                        "write its cases with guards, as in `(b => P) && (!b => Q)`");
            case WAND ->
                outside(
                        assertion,
                        "`-*` speaks of heaps that are not there, and has no translation",
                        "describe the part already visited with a predicate of its own");
            case EMP ->
                outside(
                        assertion,
                        "every assertion here stays true on a larger heap, so there is no `emp`",
                        "write `true`");
            default ->
                outside(
                        assertion,
                        "a negated `|->` or predicate turns false as the heap grows, so it has no footprint",
                        "compare values, as in `x.f |-> ?v * v != 5`");
        };
    }

    private static Refusal outside(Term assertion, String reason, String mend) {
        return new Refusal(
                "`" + Printer.of(assertion).shortened(60) + "` is outside the supported fragment: " + reason, mend);
    }

    /** Refuses what is not supported separation logic (Def. 28), where only {@code |->} gives a right to read. */
    public void requireSupported(Term assertion) {
        Term footprint = of(assertion);
        Set<Term> claimed = new HashSet<>();
        Terms.each(Terms.union(footprint, meaning.core(footprint)), part -> {
            if (part instanceof Cells cells) {
                cells.fields().forEach(field -> claimed.add(new Read(cells.object(), field)));
            }
        });
        Terms.each(assertion, part -> {
            if (part instanceof PointsTo cell) {
                claimed.add(new Read(cell.object(), cell.field()));
            }
        });
        Terms.each(assertion, part -> {
            if (part instanceof Read && !claimed.contains(part)) {
                throw outside(
                        assertion,
                        "it reads `" + Printer.of(part) + "`, which no `|->` claims",
                        "write `" + Printer.of(part) + " |-> ?v`, and use `v`");
            }
        });
    }

    /** The same in region logic: no {@code *}, and {@code fpt} only of predicates. */
    public Term translate(Term term) {
        meaning.budget().poll();
        if (term.is(Op.WAND) || term.is(Op.EMP)) {
            throw unsupported(term);
        }
        if (term instanceof PointsTo cell) {
            Term read = new Read(translate(cell.object()), cell.field());
            Term value = cell.value();
            if (value == null && read.type() == Type.Basic.REGION) {
                // No quantifier ranges over regions.
                return Terms.nonNull(read.part(0));
            }
            Var any = new Var(
                    Character.isLetter(cell.field().name().charAt(0))
                            ? cell.field().name() + "'"
                            : "v'",
                    read.type(),
                    Var.Role.LOGICAL);
            Term equal = Terms.test(Op.EQUAL, read, value == null ? any : translate(value));
            return value == null ? new Quantified(Binder.EXISTS, any, equal) : equal;
        }
        if (term.is(Op.STAR)) {
            return Terms.and(conjuncts(term).stream().map(this::translate).toList());
        }
        if (term.is(Op.FPT) && !(term.part(0) instanceof Call)) {
            return translate(of(term.part(0)));
        }
        return Terms.map(term, this::translate);
    }

    /** The assertions that together say the same. Those of a {@code *} are its parts and their disjointness. */
    List<Term> conjuncts(Term assertion) {
        if (!assertion.is(Op.AND) && !assertion.is(Op.STAR)) {
            return assertion.is(Op.TRUE) ? List.of() : List.of(assertion);
        }
        List<Term> conjuncts = new ArrayList<>();
        assertion.parts().forEach(part -> conjuncts.addAll(conjuncts(part)));
        conjuncts.addAll(disjointness(assertion));
        return conjuncts;
    }

    /** What a {@code *} adds to the conjunction of its parts: each is apart from those before it. */
    public List<Term> disjointness(Term assertion) {
        List<Term> conjuncts = new ArrayList<>();
        List<Term> before = new ArrayList<>();
        for (Term part : assertion.is(Op.STAR) ? assertion.parts() : List.<Term>of()) {
            Term footprint = of(part);
            conjuncts.addAll(conjuncts(Terms.disjoint(Terms.union(before), footprint)));
            before.add(footprint);
        }
        return conjuncts;
    }
}
