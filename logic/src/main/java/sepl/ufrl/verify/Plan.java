package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Bind;
import sepl.ufrl.verify.Command.Branch;
import sepl.ufrl.verify.Command.Check;
import sepl.ufrl.verify.Command.Mark;

/** Collects commands. It takes terms as the user writes them. */
final class Plan {
    private final Meaning meaning;
    private List<Command> commands = new ArrayList<>();
    private int labels;

    Plan(Meaning meaning) {
        this.meaning = meaning;
    }

    List<Command> commands() {
        return commands;
    }

    void add(Command command) {
        commands.add(command);
    }

    void assume(Term fact) {
        add(new Assume(meaning.core(fact)));
    }

    void check(Obligation.Kind kind, Span span, Term claim, Object... words) {
        checkCore(kind, span, core(claim, span), words);
    }

    Term core(Term term, Span span) {
        return Meaning.at(span, () -> meaning.core(term));
    }

    void checkCore(Obligation.Kind kind, Span span, Term claim, Object... words) {
        checkSufficient(new Obligation(kind, Prose.of(words), span, null), claim, () -> claim);
    }

    /** A proof must show the first core term, and a countermodel must break the second, which follows from it. */
    void checkSufficient(Obligation obligation, Term claim, Supplier<Term> necessary) {
        if (!claim.is(Op.TRUE)) {
            add(new Check(obligation, claim, necessary));
        }
    }

    void bind(Map<Var, Term> values) {
        values.forEach((variable, value) -> add(new Bind(variable, value)));
    }

    /** A variable that keeps the present value of a core term. */
    Var save(String name, Type type, Term value) {
        Var saved = new Var(name, type, Var.Role.TEMPORARY);
        add(new Bind(saved, value));
        return saved;
    }

    /** Keeps the present value of a region, which must have one. */
    Term saveRegion(Term region, Span span) {
        Term core = meaning.core(region);
        checkCore(
                Obligation.Kind.SAFETY, span, Definedness.of(core), "the region ", Printer.of(region), " has a value");
        return core.is(Op.EMPTY) ? core : save("r", Type.Basic.REGION, core);
    }

    int mark() {
        add(new Mark(++labels));
        return labels;
    }

    void branch(Term guard, Runnable then, Runnable otherwise) {
        Branch branch = new Branch(meaning.core(guard), nested(then), nested(otherwise));
        add(branch);
    }

    private List<Command> nested(Runnable work) {
        List<Command> outer = commands;
        List<Command> inner = new ArrayList<>();
        commands = inner;
        work.run();
        commands = outer;
        return inner;
    }

    /** For each field, that the locations which are {@code chosen} hold what they did under the label. */
    static List<Term> unchanged(Collection<Field> fields, UnaryOperator<Term> chosen, int label) {
        List<Term> claims = new ArrayList<>();
        for (Field field : fields) {
            Var object = new Var("o", field.owner(), Var.Role.LOGICAL);
            Term read = new Read(object, field);
            Term same = Terms.equal(read, new Old(label, read));
            claims.add(new Quantified(
                    Binder.FORALL, object, Terms.implies(chosen.apply(Terms.cell(object, field)), same)));
        }
        return claims;
    }

    /** That a measure has gone down, in a well-founded order. */
    static Term smaller(Term now, Term before) {
        return now.type() == Type.Basic.REGION
                ? Terms.and(Terms.subset(now, before), Terms.not(Terms.subset(before, now)))
                : Terms.and(Terms.test(Op.AT_MOST, Terms.ZERO, before), Terms.test(Op.LESS, now, before));
    }
}
