package sepl.ufrl.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.Tokens;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;

/** Reads the clauses and the body of one routine. */
final class RoutineParser {
    private static final List<String> WORDS =
            List.of("requires", "ensures", "reads", "modifies", "fresh", "pure", "decreases");

    private final Context context;
    private final Cursor in;
    private final TermParser terms;
    private final ClauseParser clauses;
    private final Routine routine;
    private final Spec requires = new Spec(new ArrayList<>(), new ArrayList<>());
    private final Spec ensures = new Spec(new ArrayList<>(), new ArrayList<>());
    private final List<Clause> fresh = new ArrayList<>();
    private @Nullable Clause reads;
    private @Nullable Clause modifies;
    private @Nullable Clause decreases;
    private @Nullable Span pure;

    RoutineParser(Context context, Routine routine) {
        this.context = context;
        this.in = context.in;
        this.terms = new TermParser(context);
        this.clauses = new ClauseParser(context, terms);
        this.routine = routine;
    }

    void read() {
        while (!in.at("{")) {
            if (!in.accept(";")) {
                clause();
            }
        }
        if (pure != null && modifies != null && !modifies.term().is(Op.EMPTY)) {
            throw new Refusal(
                    "a `pure` method writes nothing, but this one has a write effect",
                    pure,
                    "remove `pure` or the `modifies` clause");
        }
        Contract contract = new Contract(requires, ensures, reads, modifies, fresh, decreases);
        Var result = routine.result();
        if (routine.kind().isDefinition() && (result == null || !hasStatements())) {
            int opener = in.position();
            in.skip();
            Term value = routine.type() == Type.Basic.BOOL
                    ? terms.binders.closed(Context.Place.ONE_STATE)
                    : context.at(Context.Place.ONE_STATE, null, () -> terms.term(routine.type()));
            in.accept(";");
            in.close("}", opener);
            routine.define(contract, List.of(), value);
            return;
        }
        if (result != null) {
            context.show(result);
        }
        List<Statement> body = new StatementParser(context).block();
        if (result != null && routine.kind() == Routine.Kind.FUNCTION) {
            Map<Var, Term> values = new HashMap<>(Map.of(result, Terms.initial(result.type())));
            execute(body, values);
            routine.define(contract, List.of(), requireNonNull(values.get(result)));
        } else {
            routine.define(contract, body, Terms.TRUE);
        }
    }

    private boolean hasStatements() {
        Tokens tokens = in.tokens();
        for (int at = in.position();
                at < tokens.partner(in.position());
                at = tokens.is(at, "[") ? Math.max(at, tokens.partner(at)) + 1 : at + 1) {
            if (tokens.is(at, ":=")) {
                return true;
            }
        }
        return false;
    }

    /** Turns a function's statements into one term for each variable. */
    private void execute(List<Statement> statements, Map<Var, Term> values) {
        for (Statement statement : statements) {
            in.budget().check();
            if (statement instanceof Declare declare) {
                values.put(declare.variable(), Terms.initial(declare.variable().type()));
            } else if (statement instanceof Assign assign) {
                values.put(
                        assign.variable(), Terms.bounded(Terms.substitute(assign.value(), values), statement.span()));
            } else if (statement instanceof If choice) {
                Term guard = Terms.substitute(choice.guard(), values);
                Map<Var, Term> then = new HashMap<>(values);
                execute(choice.then(), then);
                execute(choice.otherwise(), values);
                values.replaceAll((variable, otherwise) -> Terms.bounded(
                        Terms.choose(guard, then.getOrDefault(variable, otherwise), otherwise), statement.span()));
            } else {
                throw new Refusal(
                        "a function's body has only variables, assignments and `if`",
                        statement.span(),
                        "state what it promises with `ensures`");
            }
        }
    }

    private void clause() {
        String word = in.text().toLowerCase(Locale.ROOT);
        if (!WORDS.contains(word)) {
            String close = Spelling.didYouMean(word, WORDS);
            throw in.expected(
                    "a clause or the body",
                    close == null ? "a clause starts with " + Spelling.list(WORDS, "or") : close);
        }
        List<String> allowed = switch (routine.kind()) {
            case PREDICATE -> List.of("reads", "decreases");
            case FUNCTION -> List.of("requires", "ensures", "reads", "decreases");
            case LEMMA -> List.of("requires", "ensures", "decreases");
            default -> WORDS;
        };
        if (!allowed.contains(word)) {
            throw in.refuse(
                    "a " + routine.kind().word() + " has no `" + word + "`",
                    "it can have " + Spelling.list(allowed, "and"));
        }
        Span span = in.span();
        in.skip();
        switch (word) {
            case "requires" -> requires.clauses().add(clauses.assertion(Context.Place.ONE_STATE, requires.bound()));
            case "ensures" -> ensures.clauses().add(afterwards(ensures.bound(), () -> terms.term(Type.Basic.BOOL)));
            case "reads" -> reads = clauses.regions(Context.Place.ONE_STATE, reads, true);
            case "modifies" -> modifies = clauses.regions(Context.Place.ONE_STATE, modifies, false);
            case "pure" -> {
                pure = span;
                modifies = modifies == null ? new Clause(Terms.EMPTY, span) : modifies;
            }
            case "fresh" -> fresh.addAll(in.commas(() -> afterwards(null, terms.regions::locations)));
            default -> decreases = clauses.measure();
        }
    }

    /** A clause about the final state, which alone sees the result and what earlier ones have bound. */
    private Clause afterwards(@Nullable List<Var> bound, Supplier<Term> rule) {
        return context.scoped(() -> {
            ensures.bound().forEach(context::show);
            if (routine.result() != null) {
                context.show(routine.result());
            }
            return clauses.clause(context.claims(), bound, rule);
        });
    }
}
