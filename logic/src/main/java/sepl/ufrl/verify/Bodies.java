package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Triple;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Allocate;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Bind;
import sepl.ufrl.verify.Command.Forget;
import sepl.ufrl.verify.Command.Havoc;
import sepl.ufrl.verify.Command.Mark;
import sepl.ufrl.verify.Command.Write;

/** The obligations of a method, a lemma or the client, statement by statement. */
final class Bodies {
    private final Meaning meaning;
    private final Plan plan;
    private final Permissions permissions;
    private final Operands operands;
    private final Calls calls;

    private Bodies(Meaning meaning, Predicate<Routine> framed, @Nullable Routine routine, @Nullable Term measure) {
        this.meaning = meaning;
        this.plan = new Plan(meaning);
        this.permissions = new Permissions(plan);
        this.operands = new Operands(meaning, framed, routine, plan, permissions);
        this.calls = new Calls(meaning, routine, measure, plan, permissions, operands);
    }

    static List<Command> client(Meaning meaning, Predicate<Routine> framed) {
        Bodies bodies = new Bodies(meaning, framed, null, null);
        bodies.plan.add(new Mark(Old.ENTRY));
        bodies.block(meaning.program().client());
        return bodies.plan.commands();
    }

    static List<Command> of(Routine routine, @Nullable Term measure, Meaning meaning, Predicate<Routine> framed) {
        Bodies bodies = new Bodies(meaning, framed, routine, measure);
        bodies.routine(routine, null);
        return bodies.plan.commands();
    }

    static List<Command> of(Triple triple, Meaning meaning, Predicate<Routine> framed) {
        Bodies bodies = new Bodies(meaning, framed, triple.routine(), null);
        bodies.routine(triple.routine(), triple);
        return bodies.plan.commands();
    }

    /** For each variable that a triple can change, the claim that it keeps its value unless the write effect names it. */
    private Map<Term, Term> variableFrame(Triple triple, List<Effect> writes) {
        List<Term> changed = new ArrayList<>(triple.modified());
        if (!meaning.summaries().allocates(triple.routine()).isEmpty()) {
            changed.add(Terms.ALLOC);
        }
        Map<Term, Term> claims = new LinkedHashMap<>();
        for (Term variable : changed) {
            Term spared = Terms.and(writes.stream()
                    .filter(effect -> effect.isVariable() && effect.subject().equals(variable))
                    .map(effect -> Terms.not(meaning.core(effect.guard())))
                    .toList());
            if (!spared.is(Op.FALSE)) {
                claims.put(
                        variable,
                        Terms.implies(
                                plan.save("spared", Type.Basic.BOOL, spared),
                                Judgements.keeps(variable, plan, meaning)));
            }
        }
        return claims;
    }

    /** METH, or the validity of the triple that the routine stands for. */
    private void routine(Routine own, @Nullable Triple triple) {
        Specification specification = meaning.specification(own);
        List<Var> parameters = own.parameters();
        boolean constructs = own.kind() == Routine.Kind.CONSTRUCTOR;
        plan.add(new Arbitrary(parameters.subList(constructs ? 1 : 0, parameters.size())));
        if (constructs) {
            plan.add(new Allocate(parameters.get(0), requireNonNull(own.owner())));
        }
        plan.assume(own.hasReceiver());
        plan.bind(specification.before());
        specification.requires().forEach(clause -> plan.assume(clause.term()));
        plan.add(new Mark(Old.ENTRY));
        if (own.isObserved()) {
            plan.checkCore(
                    Obligation.Kind.POSTCONDITION,
                    own.span(),
                    meaning.determined(own),
                    "it determines the result, since a specification calls `" + own.name() + "`");
        }
        Term writes = plan.saveRegion(specification.writes(), own.span());
        Term reads = specification.reads() == null
                ? null
                : specification.reads().equals(specification.writes())
                        ? writes
                        : Terms.union(plan.saveRegion(specification.reads(), own.span()), writes);
        Term held = specification.held().equals(specification.writes()) ? writes : specification.held();
        if (own.kind() != Routine.Kind.LEMMA) {
            permissions.enter(new Permissions.Frame(
                    Specification.isTranslated(own) ? "the precondition's footprint, " : "",
                    Old.ENTRY,
                    reads,
                    writes,
                    specification.reads() == null ? null : Terms.union(specification.reads(), specification.writes()),
                    specification.writes()));
        }
        if (own.result() != null) {
            plan.add(new Bind(own.result(), Terms.initial(own.type())));
        }
        Map<Term, Term> kept =
                triple == null || triple.writes() == null ? Map.of() : variableFrame(triple, triple.writes());
        block(own.body());
        kept.forEach((variable, claim) -> plan.checkCore(
                Obligation.Kind.WRITE,
                own.span(),
                claim,
                Printer.of(variable),
                " keeps its value, for want of `modifies " + Printer.of(variable) + "`"));
        plan.bind(specification.after());
        for (Clause clause : specification.ensures()) {
            plan.check(Obligation.Kind.POSTCONDITION, clause.span(), clause.term(), Printer.inWords(clause.term()));
        }
        for (Clause clause : specification.fresh()) {
            plan.check(
                    Obligation.Kind.FRESHNESS,
                    clause.span(),
                    Terms.fresh(Terms.minus(clause.term(), held), Old.ENTRY),
                    Printer.of(clause.term()),
                    Specification.isTranslated(own) ? " is within the precondition's footprint, or new" : " is new");
        }
    }

    private void block(List<Statement> statements) {
        statements.forEach(statement -> Meaning.at(statement.span(), () -> {
            statement(statement);
            return statement;
        }));
    }

    private void scope(List<Statement> statements) {
        block(statements);
        plan.add(new Forget(statements.stream()
                .flatMap(statement ->
                        statement instanceof Declare declare ? Stream.of(declare.variable()) : Stream.<Var>empty())
                .toList()));
    }

    private void statement(Statement statement) {
        meaning.budget().poll();
        Span span = statement.span();
        if (statement instanceof Declare declare) {
            plan.add(new Bind(
                    declare.variable(), Terms.initial(declare.variable().type())));
        } else if (statement instanceof Assign assign) {
            plan.add(new Bind(assign.variable(), operands.code(assign.value(), span)));
        } else if (statement instanceof Store store) {
            Term object = operands.code(store.object(), span);
            Term value = operands.code(store.value(), span);
            Notation location = Printer.of(new Read(store.object(), store.field()));
            operands.nonNull(store.object(), span, "to write ", location);
            permissions.writing(Terms.cell(object, store.field()), Prose.of(location), span);
            plan.add(new Write(object, store.field(), value));
        } else if (statement instanceof New creation) {
            plan.add(new Allocate(creation.variable(), creation.type()));
        } else if (statement instanceof Invoke call) {
            calls.call(call);
        } else if (statement instanceof If choice) {
            plan.branch(
                    operands.code(choice.guard(), span), () -> scope(choice.then()), () -> scope(choice.otherwise()));
        } else if (statement instanceof While loop) {
            loop(loop);
        } else if (statement instanceof Assert claim) {
            check(claim.claim(), Obligation.Kind.ASSERTION, "");
        }
    }

    private void check(Spec spec, Obligation.Kind kind, String when) {
        plan.bind(meaning.bindings(spec));
        for (Clause clause : Specification.conjuncts(spec, meaning)) {
            plan.check(kind, clause.span(), clause.term(), Printer.inWords(clause.term()), when);
        }
    }

    /** WHILE. */
    private void loop(While loop) {
        check(loop.invariant(), Obligation.Kind.INVARIANT, ", before the loop");
        LoopEffects effects = new LoopEffects(loop, meaning);
        if (loop.modifies() != null) {
            Term writes =
                    plan.saveRegion(loop.modifies().term(), loop.modifies().span());
            permissions.enter(new Permissions.Frame(
                    "the loop's ",
                    plan.mark(),
                    null,
                    writes,
                    null,
                    loop.modifies().term()));
        }
        plan.add(new Havoc(
                effects.variables(),
                permissions.writable(effects.region()),
                meaning.summaries().allocates(loop.inner()),
                "after some rounds of the loop in line " + loop.span().line()
                        + ", which is known by its invariant alone"));
        plan.bind(meaning.bindings(loop.invariant()));
        loop.invariant().clauses().forEach(clause -> plan.assume(clause.term()));
        Clause decreases = loop.decreases();
        Term before = decreases == null
                ? Terms.ZERO
                : plan.save("measure", decreases.term().type(), operands.ghost(decreases.term(), decreases.span()));
        block(loop.prelude());
        plan.branch(
                operands.code(loop.guard(), loop.span()),
                () -> {
                    block(loop.body());
                    check(loop.invariant(), Obligation.Kind.INVARIANT, ", after a round");
                    if (decreases != null) {
                        plan.check(
                                Obligation.Kind.TERMINATION,
                                decreases.span(),
                                Plan.smaller(decreases.term(), before),
                                Printer.of(decreases.term()),
                                " decreases");
                    }
                    plan.assume(Terms.FALSE);
                },
                () -> {});
        if (loop.modifies() != null) {
            permissions.leave();
        }
    }
}
