package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Command.Assume;
import sepl.ufrl.verify.Command.Havoc;

/** The rule CALL, for the calls in one body. A callee is known by its contract alone. */
final class Calls {
    private final Meaning meaning;
    private final @Nullable Routine routine;
    private final Plan plan;
    private final Permissions permissions;
    private final Operands operands;

    /** What must decrease when the routine calls itself. */
    private final @Nullable Term measure;

    Calls(
            Meaning meaning,
            @Nullable Routine routine,
            @Nullable Term measure,
            Plan plan,
            Permissions permissions,
            Operands operands) {
        this.meaning = meaning;
        this.routine = routine;
        this.plan = plan;
        this.permissions = permissions;
        this.operands = operands;
        this.measure = measure;
    }

    void call(Invoke call) {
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
                .forEach(clause -> plan.add(new Assume(Terms.fresh(
                        Terms.minus(Terms.relabel(here.apply(clause.term()), label), held), label))));
        if (masked) {
            Set<Field> fields = meaning.summaries().covers(meaning.core(specification.writes()));
            Prose promise = Prose.of(
                    name + " promises to restore what its footprint, ",
                    written(call, specification.writes()),
                    ", has outside ");
            permissions.masking(writes, fields, label, promise, span);
        }
    }

    /** Checks the precondition of a call, and gives the values of the callee's variables. */
    private Map<Var, Term> enter(Invoke call) {
        Routine callee = call.routine();
        Specification specification = meaning.specification(callee);
        Span span = call.span();
        List<Term> values = call.arguments().stream()
                .map(argument -> callee.kind() == Routine.Kind.LEMMA
                        ? operands.ghost(argument, span)
                        : operands.code(argument, span))
                .toList();
        Map<Var, Term> binding = new HashMap<>();
        for (int i = 0; i < values.size(); i++) {
            Var parameter = callee.parameters().get(i);
            binding.put(parameter, plan.save(parameter.name(), parameter.type(), values.get(i)));
        }
        if (callee.owner() != null && callee.kind() != Routine.Kind.CONSTRUCTOR) {
            operands.nonNull(call.arguments().get(0), span, "to call `" + callee.name() + "`");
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
            Termination.check(
                    callee,
                    plan,
                    Terms.TRUE,
                    Plan.smaller(Terms.substitute(core, binding), new Old(Old.ENTRY, core)),
                    binding,
                    span,
                    Prose.of(Printer.of(measure), " decreases"));
        }
        return binding;
    }

    /** The callee's effects are within the caller's. */
    private void effects(Invoke call, Term writes, UnaryOperator<Term> here) {
        Specification specification = meaning.specification(call.routine());
        String name = "`" + call.routine().name() + "`";
        permissions.writing(
                writes,
                Prose.of("the write effect of " + name + ", ", written(call, specification.writes()), ","),
                call.span());
        Term reads = specification.reads();
        if (reads == null) {
            permissions.reading(
                    Terms.TRUE,
                    Terms.ALLOC,
                    Prose.of("the whole heap, which " + name + " may read as it has no `reads`,"),
                    call.span());
        } else if (writes.is(Op.EMPTY) || !reads.equals(specification.writes())) {
            permissions.reading(
                    Terms.TRUE,
                    here.apply(reads),
                    Prose.of("the read effect of " + name + ", ", written(call, reads), ","),
                    call.span());
        }
    }

    private static Notation written(Invoke call, Term term) {
        return Printer.of(Terms.substitute(term, Terms.binding(call.routine().parameters(), call.arguments())));
    }
}
