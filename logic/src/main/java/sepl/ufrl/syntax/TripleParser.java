package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Tokens;
import sepl.ufrl.syntax.Term.Old;

/** Reads {@code [reads] {P} S {Q} [writes]}, where either effect may be missing. */
final class TripleParser {
    private static final String FORM = "a judgement is written `[reads R] {P} S {Q} [modifies R]`";

    private static final Set<String> SIGNS = Set.of("|->", "!=", "&&", "true");

    private final Context context;
    private final Cursor in;
    private final TermParser terms;
    private final QueryParser queries;

    TripleParser(Context context, TermParser terms, QueryParser queries) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
        this.queries = queries;
    }

    /** Whether one starts here. */
    static boolean isAt(Context context) {
        Cursor in = context.in;
        int closer = in.tokens().partner(in.position());
        if (in.at("[")) {
            return in.atWord(1, "reads") || (closer >= 0 && in.tokens().is(closer + 1, "{"));
        }
        if (!isAtAssertion(context)) {
            return false;
        }
        // Without a postcondition to come, braces with no sign of an assertion are more likely a block with a slip in
        // it.
        for (int at = in.position() + 1; at < in.position() + in.remaining(); at++) {
            if (at > closer
                    ? in.tokens().is(at, "{")
                    : SIGNS.contains(in.tokens().symbol(at))) {
                return true;
            }
        }
        return false;
    }

    /** Whether braces start here that hold something other than statements. What reads as a block is one. */
    static boolean isAtAssertion(Context context) {
        Cursor in = context.in;
        Tokens tokens = in.tokens();
        int closer = tokens.partner(in.position());
        if (!in.at("{") || closer < 0) {
            return false;
        }
        int at = in.position() + 1;
        while (at < closer) {
            if (tokens.is(at, ";") || tokens.is(at, ":=")) {
                return false;
            }
            at = tokens.is(at, "[") ? Math.max(at, tokens.partner(at)) + 1 : at + 1;
        }
        try {
            new StatementParser(context.trial()).block();
            return false;
        } catch (Refusal noBlock) {
            return true;
        }
    }

    Triple triple() {
        int start = in.position();
        Map<String, Var> outer = new HashMap<>();
        context.names().forEach(name -> outer.put(name, context.find(name, null)));
        return context.scoped(() -> {
            boolean bounded = in.at("[");
            if (bounded) {
                skipEffects();
            }
            // The read effect comes first, but may use what the precondition binds.
            Spec requires = assertion(Context.Place.ONE_STATE);
            int first = in.position();
            List<Effect> reads = null;
            if (bounded) {
                in.moveTo(start);
                reads = effects(Effect.Kind.READS);
                in.moveTo(first);
            }
            List<Statement> body =
                    context.at(Context.Place.CODE, null, () -> new StatementParser(context).untilAssertion());
            String written = in.position() == first ? "skip;" : text(in.spanFrom(first));
            Spec ensures = assertion(Context.Place.TWO_STATES);
            List<Effect> writes = bounded ? List.of() : null;
            if (in.at("[") && !startsAnother()) {
                writes = effects(Effect.Kind.MODIFIES);
            }
            Set<Var> variables = new LinkedHashSet<>();
            for (int at = start; at < in.position(); at++) {
                Var variable = outer.get(in.tokens().text(at));
                if (variable != null) {
                    variables.add(variable);
                }
            }
            Span span = in.spanFrom(start);
            Contract contract = contract(requires, ensures, reads, writes, span);
            Triple triple =
                    new Triple(Triple.method(span, List.copyOf(variables), contract, body), reads, writes, written);
            requireFirstState(triple);
            return triple;
        });
    }

    private void skipEffects() {
        int closer = in.tokens().partner(in.position());
        if (closer < 0) {
            throw in.refuse("this `[` is never closed", "add the `]`");
        }
        in.moveTo(closer + 1);
    }

    /** Whether the bracket here is the read effect of the next judgement, and not the write effect of this one. */
    private boolean startsAnother() {
        boolean empty = in.symbol(1).equals("]") || in.symbol(1).equals("∅") || in.atWord(1, "nothing");
        int closer = in.tokens().partner(in.position());
        return in.atWord(1, "reads")
                || (empty
                        && in.tokens().is(closer + 1, "{")
                        && in.span().line()
                                > in.tokens().span(in.position() - 1).line());
    }

    /** On one line, and without comments. */
    private static String text(Span span) {
        return span.text().replaceAll("(?s:/\\*.*?\\*/)|//.*|#.*", " ").replaceAll("\\s+", " ");
    }

    private Spec assertion(Context.Place place) {
        int opener = in.position();
        in.expect("{", FORM);
        List<Var> bound = new ArrayList<>();
        Clause clause = new ClauseParser(context, terms).assertion(place, bound);
        in.close("}", opener);
        return new Spec(bound, List.of(clause));
    }

    private List<Effect> effects(Effect.Kind kind) {
        int opener = in.position();
        in.skip();
        List<Effect> effects =
                in.at("]") ? List.of() : context.at(Context.Place.ONE_STATE, null, () -> queries.effects(kind));
        in.close("]", opener);
        if (effects.stream().anyMatch(effect -> (effect.kind() == Effect.Kind.READS) != (kind == Effect.Kind.READS))) {
            throw new Refusal(
                    "`reads` belongs before the triple, and `modifies` and `fresh` after it",
                    in.spanFrom(opener),
                    FORM);
        }
        return effects.stream().filter(effect -> !effect.subject().is(Op.EMPTY)).toList();
    }

    private static Contract contract(
            Spec requires, Spec ensures, @Nullable List<Effect> reads, @Nullable List<Effect> writes, Span span) {
        if (writes == null) {
            return new Contract(requires, ensures, null, null, List.of(), null);
        }
        List<Clause> fresh = new ArrayList<>();
        for (Effect effect : writes) {
            if (effect.kind() == Effect.Kind.FRESH) {
                Term guard = effect.guard().is(Op.TRUE) ? Terms.TRUE : new Old(Old.ENTRY, effect.guard());
                fresh.add(new Clause(Terms.choose(guard, effect.subject(), Terms.EMPTY), span));
            }
        }
        return new Contract(
                requires, ensures, reads == null ? null : region(reads, span), region(writes, span), fresh, null);
    }

    private static Clause region(List<Effect> effects, Span span) {
        return new Clause(
                Terms.union(effects.stream()
                        .filter(effect -> effect.kind() != Effect.Kind.FRESH)
                        .map(Effect::locations)
                        .toList()),
                span);
    }

    /** A write effect and {@code old} speak of the first state, and must not name what is not as it was there. */
    private static void requireFirstState(Triple triple) {
        Routine routine = triple.routine();
        Contract contract = routine.contract();
        for (Effect effect : Objects.requireNonNullElse(triple.writes(), List.<Effect>of())) {
            Set<Var> named = Terms.free(
                    effect.kind() == Effect.Kind.FRESH || effect.isVariable() ? effect.guard() : effect.locations());
            named.removeAll(routine.parameters());
            named.removeAll(contract.requires().bound());
            if (!named.isEmpty()) {
                throw new Refusal(
                        "the write effect is about the first state, which has no `"
                                + named.iterator().next() + "`",
                        routine.span(),
                        "what the statements allocate needs no write effect");
            }
        }
        List<Clause> clauses = new ArrayList<>(contract.ensures().clauses());
        clauses.addAll(contract.fresh());
        Statement.each(
                routine.body(),
                statement -> statement.terms().forEach(term -> clauses.add(new Clause(term, statement.span()))));
        for (Var variable : triple.modified()) {
            for (Clause clause : clauses) {
                if (Terms.any(clause.term(), part -> part instanceof Old && Terms.mentions(part, variable))) {
                    throw new Refusal(
                            "this needs the first value of `" + variable + "`, which the statements assign",
                            clause.span(),
                            "name that value in the precondition, as in `" + variable + " = ?first`");
                }
            }
        }
    }
}
