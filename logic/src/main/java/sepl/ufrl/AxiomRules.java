package sepl.ufrl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Span;
import sepl.ufrl.meaning.Definedness;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.meaning.Specification;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Statement;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.Invoke;
import sepl.ufrl.syntax.Statement.New;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Var;

/** Splits straight-line code into the statements that have axioms (Fig. 23), and gives each its own. */
final class AxiomRules {
    private final Meaning meaning;
    private final BiFunction<String, Type, Var> names;

    /** Whether a method's postcondition keeps the values in its write effect. */
    private final Predicate<Routine> restores;

    private final List<Axiom> axioms = new ArrayList<>();

    private final Map<Var, Term> entry = new LinkedHashMap<>();
    private Span span;

    AxiomRules(Reasoner reasoner) {
        this.meaning = reasoner.meaning;
        this.names = reasoner::name;
        this.restores = reasoner.verifier::restores;
        this.span = reasoner.span;
    }

    /** The snapshots that {@link #present} has asked for, which the derivation must take in its first state. */
    Map<Var, Term> entry() {
        return entry;
    }

    /** A term of the routine itself, with a snapshot of its first state in place of each {@code old}. */
    Term present(Term term) {
        return withoutOld(term, entry);
    }

    List<Axiom> of(List<Statement> body) {
        axioms.clear();
        List<Statement> statements = body.stream()
                .filter(statement -> !(statement instanceof Declare))
                .toList();
        Map<Var, Term> direct = new HashMap<>();
        for (int i = 1; i < statements.size(); i++) {
            if (statements.get(i) instanceof Assign assign
                    && assign.value() instanceof Var result
                    && isResult(result, statements.get(i - 1), assign.variable())) {
                direct.put(result, assign.variable());
            }
        }
        UnaryOperator<Term> named = term -> Terms.substitute(term, direct);
        for (Statement statement : statements) {
            span = statement.span();
            if (statement instanceof Assign assign && !direct.containsKey(assign.value())) {
                Term value = assign.value();
                assign(
                        assign.variable(),
                        value instanceof Read read ? new Read(flat(read.object()), read.field()) : flat(value));
            } else if (statement instanceof Store store) {
                update(operand(store.object()), store.field(), operand(store.value()));
            } else if (statement instanceof New creation) {
                allocate((Var) named.apply(creation.variable()), creation.type());
            } else if (statement instanceof Invoke call) {
                call(
                        call.target() == null ? null : (Var) named.apply(call.target()),
                        call.routine(),
                        call.arguments().stream()
                                .map(named)
                                .map(this::present)
                                .map(this::operand)
                                .toList());
            } else if (statement instanceof Assert claim) {
                Map<Var, Term> bound = meaning.bindings(claim.claim());
                bound.replaceAll((variable, value) -> present(value));
                axioms.add(new Axiom(
                        "SKIP",
                        claim,
                        Prose.of("assert"),
                        bound,
                        present(meaning.footprints().translate(claim.claim().whole())),
                        List.of(),
                        List.of()));
            }
        }
        return List.copyOf(axioms);
    }

    /** Whether the temporary only carries the result of the statement before to the variable. */
    private static boolean isResult(Var result, Statement before, Var variable) {
        boolean made = before instanceof New creation
                ? creation.variable().equals(result)
                : before instanceof Invoke call
                        && (result.equals(call.target()) || call.arguments().contains(result))
                        && call.arguments().stream().noneMatch(argument -> Terms.mentions(argument, variable));
        return made && result.role() == Var.Role.TEMPORARY;
    }

    /** The paper's expressions do not read the heap, so each read gets a statement of its own. */
    private Term flat(Term term) {
        Term inner = term.is(Op.FPT) || term instanceof Quantified ? term : Terms.map(term, this::flat);
        return inner instanceof Read ? held(inner) : inner;
    }

    /** A term that stands in the postcondition of a write or a call, so it must not read the heap through a function either. */
    private Term operand(Term term) {
        Term flat = flat(term);
        return Terms.readsHeap(meaning.core(flat)) ? held(flat) : flat;
    }

    private Var held(Term term) {
        Var held = names.apply("z", term.type());
        assign(held, term);
        return held;
    }

    /** ASGN, and ACC for a read. */
    private void assign(Var variable, Term value) {
        Map<Var, Term> snapshots = new LinkedHashMap<>();
        List<Effect> effects = new ArrayList<>(new ReadEffects(meaning).efs(value));
        effects.add(Effect.variable(Effect.Kind.MODIFIES, variable));
        Term pre = value instanceof Read read ? Terms.nonNull(read.object()) : Definedness.of(meaning.core(value));
        axioms.add(new Axiom(
                value instanceof Read ? "ACC" : "ASGN",
                new Assign(variable, value, span),
                Prose.of(Printer.of(variable), " := ", Printer.of(value)),
                snapshots,
                pre,
                List.of(Terms.equal(variable, kept(value, variable, snapshots))),
                effects));
    }

    /** The term, with a snapshot in place of a variable that is about to change. */
    private Term kept(Term term, @Nullable Term changed, Map<Var, Term> snapshots) {
        return changed instanceof Var variable && Terms.mentions(term, variable)
                ? Terms.substitute(term, Map.of(variable, snapshot(variable.name(), variable, snapshots)))
                : term;
    }

    private Var snapshot(String name, Term value, Map<Var, Term> snapshots) {
        for (Map.Entry<Var, Term> known : snapshots.entrySet()) {
            if (known.getValue().equals(value)) {
                return known.getKey();
            }
        }
        Var snapshot = names.apply(name, value.type());
        snapshots.put(snapshot, value);
        return snapshot;
    }

    /** Puts a snapshot in place of each {@code old}. */
    private Term withoutOld(Term term, Map<Var, Term> snapshots) {
        return term instanceof Old old
                ? snapshot(old.type() == Type.Basic.REGION ? "r" : "old", old.body(), snapshots)
                : Terms.map(term, part -> withoutOld(part, snapshots));
    }

    /** UPD. */
    private void update(Term object, Field field, Term value) {
        Term read = new Read(object, field);
        List<Effect> effects = new ArrayList<>(new ReadEffects(meaning).efs(Terms.test(Op.EQUAL, object, value)));
        effects.add(Effect.region(Effect.Kind.MODIFIES, Terms.cell(object, field)));
        axioms.add(new Axiom(
                "UPD",
                new Store(object, field, value, span),
                Prose.of(Printer.of(read), " := ", Printer.of(value)),
                Map.of(),
                Terms.and(Terms.nonNull(object), Definedness.of(meaning.core(value))),
                List.of(Terms.equal(read, value)),
                effects));
    }

    /** ALLOC. */
    private void allocate(Var variable, ClassType type) {
        List<Term> post = type.fields().isEmpty()
                ? List.of(Terms.nonNull(variable))
                : type.fields().stream()
                        .map(field -> Terms.equal(new Read(variable, field), Terms.initial(field.type())))
                        .toList();
        List<Effect> effects = List.of(
                Effect.variable(Effect.Kind.MODIFIES, variable),
                Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC),
                Effect.region(Effect.Kind.FRESH, Terms.cells(variable)));
        axioms.add(new Axiom(
                "ALLOC",
                new New(variable, type, span),
                Prose.of(Printer.of(variable), " := new " + type),
                Map.of(),
                Terms.TRUE,
                post,
                effects));
    }

    /** CALL, with FieldMask for a getter. */
    private void call(@Nullable Var target, Routine callee, List<Term> arguments) {
        Specification specification = meaning.specification(callee);
        Map<Var, Term> snapshots = new LinkedHashMap<>();
        Map<Var, Term> binding = Terms.binding(
                callee.parameters(),
                arguments.stream()
                        .map(argument -> kept(argument, target, snapshots))
                        .toList());
        specification
                .before()
                .forEach((variable, value) -> binding.put(
                        variable,
                        snapshot(
                                variable.isAnonymous() ? "v" : variable.name(),
                                Terms.substitute(Definedness.plain(value), binding),
                                snapshots)));
        UnaryOperator<Term> here = term -> Terms.substitute(meaning.footprints().translate(term), binding);
        Term pre = here.apply(
                Terms.and(callee.hasReceiver(), callee.contract().requires().whole()));
        List<Effect> effects = new ArrayList<>();
        boolean masked =
                Specification.isTranslated(callee) && meaning.summaries().isObserver(callee) && restores.test(callee);
        if (callee.kind() != Routine.Kind.LEMMA) {
            effects.add(Effect.region(
                    Effect.Kind.READS,
                    specification.reads() == null ? Terms.ALLOC : here.apply(specification.reads())));
            effects.add(Effect.region(Effect.Kind.MODIFIES, masked ? Terms.EMPTY : here.apply(specification.writes())));
        }
        // The target has a value before the call, and the result has none. So no snapshot may take the one for the
        // other.
        Map<Var, Term> result = new HashMap<>();
        if (target != null) {
            Var returned = new Var(requireNonNull(callee.result()).name(), callee.type(), Var.Role.LOGICAL);
            binding.put(callee.result(), returned);
            result.put(returned, target);
            effects.add(Effect.variable(Effect.Kind.MODIFIES, target));
        }
        specification
                .after()
                .forEach((variable, value) ->
                        binding.put(variable, Terms.substitute(Definedness.plain(value), binding)));
        UnaryOperator<Term> after = term -> Terms.substitute(withoutOld(here.apply(term), snapshots), result);
        List<Term> post = new ArrayList<>(
                Terms.operands(Op.AND, after.apply(callee.contract().ensures().whole())));
        if (!meaning.summaries().allocates(callee).isEmpty()) {
            effects.add(Effect.variable(Effect.Kind.MODIFIES, Terms.ALLOC));
        }
        for (Clause fresh : specification.fresh()) {
            Term held = here.apply(specification.held());
            Term gained = after.apply(fresh.term());
            if (Terms.readsHeap(gained)
                    || !Terms.operands(Op.UNION, held).containsAll(Terms.operands(Op.UNION, gained))) {
                effects.add(Effect.region(
                        Effect.Kind.FRESH,
                        Terms.minus(gained, Terms.readsHeap(held) ? snapshot("r", held, snapshots) : held)));
            }
        }
        effects.removeIf(effect -> effect.subject().is(Op.EMPTY));
        Prose statement = Prose.of(
                target == null ? "" : Prose.of(Printer.of(target), " := "), Printer.of(new Call(callee, arguments)));
        axioms.add(new Axiom(
                masked ? "CALL, FieldMask" : "CALL",
                new Invoke(target, callee, arguments, span),
                statement,
                snapshots,
                pre,
                post,
                effects));
    }
}
