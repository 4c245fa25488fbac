package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Accesses;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Field;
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
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Allocate;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Bind;
import sepl.ufrl.verify.Command.Forget;
import sepl.ufrl.verify.Command.Havoc;
import sepl.ufrl.verify.Command.Mark;
import sepl.ufrl.verify.Command.Write;

/**
 * The obligations of a method, a lemma or the client (the rules METH, CALL and WHILE). Effects are evaluated once, on
 * entry, and each access must be inside them or new. That does the work of the immunity conditions of SEQ.
 */
final class Bodies {
    /** Effects that the code at hand must stay within. Whatever was not there under the label is free to use. */
    private record Frame(
            String holder,
            int label,
            @Nullable Term reads,
            Term writes,
            @Nullable Term writtenReads,
            Term writtenWrites) {
        Term allows(Term region, Term allowed) {
            return Terms.subset(region, Terms.union(allowed, Terms.minus(Terms.ALLOC, new Old(label, Terms.ALLOC))));
        }
    }

    private final Meaning meaning;
    private final Predicate<Routine> framed;
    private final Plan plan;
    private final @Nullable Routine routine;
    private final List<Frame> frames = new ArrayList<>();
    private @Nullable Term measure;

    private Bodies(Meaning meaning, Predicate<Routine> framed, @Nullable Routine routine) {
        this.meaning = meaning;
        this.framed = framed;
        this.plan = new Plan(meaning);
        this.routine = routine;
    }

    static List<Command> client(Meaning meaning, Predicate<Routine> framed) {
        Bodies bodies = new Bodies(meaning, framed, null);
        bodies.plan.add(new Mark(Old.ENTRY));
        bodies.block(meaning.program().client());
        return bodies.plan.commands();
    }

    static List<Command> of(Routine routine, Meaning meaning, Predicate<Routine> framed) {
        Bodies bodies = new Bodies(meaning, framed, routine);
        bodies.routine(routine);
        return bodies.plan.commands();
    }

    private void routine(Routine own) {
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
        Term writes = plan.saveRegion(specification.writes(), own.span());
        Term reads = specification.reads() == null
                ? null
                : specification.reads().equals(specification.writes())
                        ? writes
                        : Terms.union(plan.saveRegion(specification.reads(), own.span()), writes);
        Term held = specification.held().equals(specification.writes()) ? writes : specification.held();
        if (own.kind() != Routine.Kind.LEMMA) {
            frames.add(new Frame(
                    Specification.isTranslated(own) ? "the precondition's footprint, " : "",
                    Old.ENTRY,
                    reads,
                    writes,
                    specification.reads() == null ? null : Terms.union(specification.reads(), specification.writes()),
                    specification.writes()));
        }
        measure = Termination.measure(own, meaning);
        if (own.result() != null) {
            plan.add(new Bind(own.result(), Terms.initial(own.type())));
        }
        block(own.body());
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
            plan.add(new Bind(assign.variable(), code(assign.value(), span)));
        } else if (statement instanceof Store store) {
            Term object = code(store.object(), span);
            Term value = code(store.value(), span);
            Notation location = Printer.of(new Read(store.object(), store.field()));
            nonNull(store.object(), span, "to write ", location);
            writing(Terms.cell(object, store.field()), Prose.of(location), span);
            plan.add(new Write(object, store.field(), value));
        } else if (statement instanceof New creation) {
            plan.add(new Allocate(creation.variable(), creation.type()));
        } else if (statement instanceof Invoke call) {
            call(call);
        } else if (statement instanceof If choice) {
            plan.branch(code(choice.guard(), span), () -> scope(choice.then()), () -> scope(choice.otherwise()));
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

    private boolean isThis(Term object) {
        return routine != null
                && routine.owner() != null
                && object.equals(routine.parameters().get(0));
    }

    private void nonNull(Term object, Span span, Object... purpose) {
        if (!isThis(object)) {
            plan.check(
                    Obligation.Kind.SAFETY,
                    span,
                    Terms.nonNull(object),
                    Printer.of(object),
                    " is not null, ",
                    Prose.of(purpose));
        }
    }

    /** Checks that a term of code can be evaluated, and gives its core. */
    private Term code(Term term, Span span) {
        if (routine != null && routine.kind() == Routine.Kind.LEMMA) {
            return ghost(term, span);
        }
        Set<Accesses.Access> seen = new HashSet<>();
        for (Accesses.Access access : Accesses.of(term)) {
            meaning.budget().check();
            if (!seen.add(access)) {
                continue;
            }
            if (!(access.term() instanceof Read read && isThis(read.object()))) {
                plan.check(
                        Obligation.Kind.SAFETY,
                        span,
                        Terms.implies(access.guard(), access.needs(meaning)),
                        access.describe());
            }
            if (access.term() instanceof Read read) {
                reading(access.guard(), Terms.cell(read.object(), read.field()), Prose.of(Printer.of(read)), span);
            }
        }
        Term core = meaning.core(term);
        if (Terms.any(term, part -> part instanceof Call || part.is(Op.FPT))) {
            ghost(term, span);
            reading(
                    Terms.TRUE,
                    new ReadEffects(meaning).exact(core, framed, null),
                    Prose.of("what ", Printer.of(term), " reads"),
                    span);
        }
        return core;
    }

    private Term ghost(Term term, Span span) {
        Term core = meaning.core(term);
        plan.checkCore(Obligation.Kind.SAFETY, span, Definedness.of(core), Printer.of(term), " has a value");
        return core;
    }

    private void reading(Term guard, Term region, Prose what, Span span) {
        for (Frame frame : frames) {
            if (frame.reads != null && frame.writtenReads != null) {
                plan.check(
                        Obligation.Kind.READ,
                        span,
                        Terms.implies(guard, frame.allows(region, frame.reads)),
                        what,
                        " is within ",
                        frame.holder,
                        Printer.inWords(frame.writtenReads),
                        ", or new");
            }
        }
    }

    private void writing(Term region, Prose what, Span span) {
        for (Frame frame : frames) {
            plan.check(
                    Obligation.Kind.WRITE,
                    span,
                    frame.allows(region, frame.writes),
                    what,
                    " is within ",
                    frame.holder,
                    Printer.of(frame.writtenWrites),
                    ", or new");
        }
    }

    private void call(Invoke call) {
        Routine callee = call.routine();
        Specification specification = meaning.specification(callee);
        Span span = call.span();
        Map<Var, Term> binding = enter(call);
        UnaryOperator<Term> here = term -> Terms.substitute(meaning.core(term), binding);
        Term writes = plan.saveRegion(here.apply(specification.writes()), span);
        Term held = specification.held().equals(specification.writes()) ? writes : here.apply(specification.held());
        boolean lemma = callee.kind() == Routine.Kind.LEMMA;
        boolean masked =
                Specification.isTranslated(callee) && meaning.summaries().isObserver(callee);
        String name = "`" + callee.name() + "`";
        if (!lemma) {
            effects(call, masked ? Terms.EMPTY : writes, here);
        }
        int label = plan.mark();
        List<Var> results = call.target() == null ? List.of() : List.of(call.target());
        results.forEach(target -> binding.put(requireNonNull(callee.result()), target));
        if (!lemma) {
            plan.add(new Havoc(
                    results,
                    writes,
                    meaning.summaries().allocates(callee),
                    "after the call of " + name + " in line " + span.line()
                            + ", which is known by its contract alone"));
        }
        specification
                .after()
                .forEach((variable, value) -> binding.put(
                        variable,
                        plan.save(
                                variable.name(),
                                variable.type(),
                                Terms.relabel(Terms.substitute(value, binding), label))));
        specification
                .ensures()
                .forEach(clause -> plan.add(new Assume(Terms.relabel(here.apply(clause.term()), label))));
        specification
                .fresh()
                .forEach(clause ->
                        plan.add(new Assume(Terms.fresh(Terms.minus(here.apply(clause.term()), held), label))));
        for (Frame frame : masked ? frames : List.<Frame>of()) {
            plan.check(
                    Obligation.Kind.WRITE,
                    span,
                    restored(frame, writes, meaning.summaries().covers(meaning.core(specification.writes())), label),
                    name + " promises to restore what its footprint, ",
                    written(call, specification.writes()),
                    ", has outside ",
                    frame.holder,
                    Printer.of(frame.writtenWrites));
        }
    }

    private static Notation written(Invoke call, Term term) {
        return Printer.of(Terms.substitute(term, Terms.binding(call.routine().parameters(), call.arguments())));
    }

    /** The callee's effects are within the caller's. */
    private void effects(Invoke call, Term writes, UnaryOperator<Term> here) {
        Specification specification = meaning.specification(call.routine());
        String name = "`" + call.routine().name() + "`";
        writing(
                writes,
                Prose.of("the write effect of " + name + ", ", written(call, specification.writes()), ","),
                call.span());
        Term reads = specification.reads();
        if (reads == null) {
            reading(
                    Terms.TRUE,
                    Terms.ALLOC,
                    Prose.of("the whole heap, which " + name + " may read as it has no `reads`,"),
                    call.span());
        } else if (writes.is(Op.EMPTY) || !reads.equals(specification.writes())) {
            reading(
                    Terms.TRUE,
                    here.apply(reads),
                    Prose.of("the read effect of " + name + ", ", written(call, reads), ","),
                    call.span());
        }
    }

    /** Checks the precondition of a call, and gives the values of the callee's variables. */
    private Map<Var, Term> enter(Invoke call) {
        Routine callee = call.routine();
        Specification specification = meaning.specification(callee);
        Span span = call.span();
        List<Term> values = call.arguments().stream()
                .map(argument -> callee.kind() == Routine.Kind.LEMMA ? ghost(argument, span) : code(argument, span))
                .toList();
        Map<Var, Term> binding = new HashMap<>();
        for (int i = 0; i < values.size(); i++) {
            Var parameter = callee.parameters().get(i);
            binding.put(parameter, plan.save(parameter.name(), parameter.type(), values.get(i)));
        }
        if (callee.owner() != null && callee.kind() != Routine.Kind.CONSTRUCTOR) {
            nonNull(call.arguments().get(0), span, "to call `" + callee.name() + "`");
        }
        specification
                .before()
                .forEach((variable, value) -> binding.put(
                        variable, plan.save(variable.name(), variable.type(), Terms.substitute(value, binding))));
        for (Clause clause : specification.requires()) {
            Term written = Terms.substitute(clause.term(), Terms.binding(callee.parameters(), call.arguments()));
            plan.checkCore(
                    Obligation.Kind.PRECONDITION,
                    span,
                    Terms.substitute(meaning.core(clause), binding),
                    Printer.inWords(written),
                    ", for `" + callee.name() + "`");
        }
        if (callee == routine && measure != null) {
            Term core = meaning.core(measure);
            plan.checkCore(
                    Obligation.Kind.TERMINATION,
                    span,
                    Plan.smaller(Terms.substitute(core, binding), new Old(Old.ENTRY, core)),
                    Printer.of(measure),
                    " decreases");
        }
        return binding;
    }

    /** FieldMask (Fig. 24): a getter's footprint need not be writable where its postcondition keeps the values. */
    private static Term restored(Frame frame, Term footprint, Set<Field> fields, int label) {
        List<Term> kept = new ArrayList<>();
        for (Field field : fields) {
            Var object = new Var("o", field.owner(), Var.Role.LOGICAL);
            Term cell = Terms.cell(object, field);
            Term read = new Read(object, field);
            Term forbidden = Terms.and(Terms.subset(cell, footprint), Terms.not(frame.allows(cell, frame.writes)));
            kept.add(new Quantified(
                    Binder.FORALL, object, Terms.implies(forbidden, Terms.equal(read, new Old(label, read)))));
        }
        return Terms.and(kept);
    }

    private void loop(While loop) {
        check(loop.invariant(), Obligation.Kind.INVARIANT, ", before the loop");
        LoopEffects effects = new LoopEffects(loop, meaning);
        Term region = effects.region();
        int outerFrames = frames.size();
        if (loop.modifies() != null) {
            Term writes =
                    plan.saveRegion(loop.modifies().term(), loop.modifies().span());
            frames.add(new Frame(
                    "the loop's ",
                    plan.mark(),
                    null,
                    writes,
                    null,
                    loop.modifies().term()));
        }
        for (Frame frame : frames) {
            region = Terms.minus(region, Terms.minus(new Old(frame.label, Terms.ALLOC), frame.writes));
        }
        plan.add(new Havoc(
                effects.variables(),
                region,
                meaning.summaries().allocates(loop.inner()),
                "after some rounds of the loop in line " + loop.span().line()
                        + ", which is known by its invariant alone"));
        plan.bind(meaning.bindings(loop.invariant()));
        loop.invariant().clauses().forEach(clause -> plan.assume(clause.term()));
        Clause decreases = loop.decreases();
        Term before = decreases == null
                ? Terms.ZERO
                : plan.save("measure", decreases.term().type(), ghost(decreases.term(), decreases.span()));
        block(loop.prelude());
        plan.branch(
                code(loop.guard(), loop.span()),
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
        frames.subList(outerFrames, frames.size()).clear();
    }
}
