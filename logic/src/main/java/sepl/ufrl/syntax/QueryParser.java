package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.ufrl.syntax.Query.Efs;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Judge;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Query.Relation;
import sepl.ufrl.syntax.Query.Show;
import sepl.ufrl.syntax.Query.Translate;
import sepl.ufrl.syntax.Query.TranslateContract;
import sepl.ufrl.syntax.Query.TranslateTriple;

/** Reads the questions that stand among the client's statements. */
final class QueryParser {
    private static final List<String> WORDS =
            List.of("show", "translate", "efs", "frame", "separate", "immune", "subeffect");

    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    QueryParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    boolean isAtQuery() {
        return TripleParser.isAt(context) || isAtWord();
    }

    private boolean isAtWord() {
        return WORDS.stream().anyMatch(in::atWord)
                && !context.has(in.text())
                && !(in.symbol(1).equals("(")
                        && !context.linker.named(null, in.text()).isEmpty());
    }

    Query query() {
        if (!isAtWord()) {
            return new Judge(new TripleParser(context, terms, this).triple());
        }
        String word = in.take().toLowerCase(Locale.ROOT);
        return context.at(Context.Place.ONE_STATE, null, () -> switch (word) {
            case "show" -> new Show(terms.binders.closedOrPlain());
            case "efs" -> new Efs(terms.binders.closedOrPlain());
            case "translate" -> translation();
            case "frame" -> {
                List<Effect> reads = only(Effect.Kind.READS);
                word("frm", "frame reads x, region{x.f} frm x.f = 5");
                yield new Frames(reads, assertion(), given());
            }
            case "separate" -> {
                List<Effect> reads = only(Effect.Kind.READS);
                word("from", "separate reads region{x.f} from modifies region{y.f}");
                yield new Relate(Relation.SEPARATE, reads, effects(Effect.Kind.MODIFIES), given());
            }
            case "immune" -> {
                List<Effect> subject = effects(Effect.Kind.MODIFIES);
                word("from", "immune region{x.f} from modifies x");
                yield new Relate(Relation.IMMUNE, subject, effects(Effect.Kind.MODIFIES), given());
            }
            default -> {
                List<Effect> smaller = effects(Effect.Kind.MODIFIES);
                word("of", "subeffect modifies region{x.f} of modifies region{x.*}");
                yield new Relate(Relation.SUBEFFECT, smaller, effects(Effect.Kind.MODIFIES), given());
            }
        });
    }

    private Term assertion() {
        return terms.binders.closed(Context.Place.ONE_STATE);
    }

    private Term given() {
        return in.acceptWord("given") ? assertion() : Terms.TRUE;
    }

    private void word(String word, String example) {
        if (!in.acceptWord(word)) {
            throw in.expected("`" + word + "`", "for example, `" + example + ";`");
        }
    }

    private Query translation() {
        if (in.at("{") || TripleParser.isAt(context)) {
            return new TranslateTriple(new TripleParser(context, terms, this).triple());
        }
        int start = in.position();
        boolean member = context.linker.isClass(in.text()) && in.symbol(1).equals(".");
        if (!context.has(in.text()) && (in.symbol(1).equals(";") || in.remaining() == 1)) {
            context.linker.use(in.text());
        }
        boolean global = in.kind() == TokenKind.NAME
                && (in.symbol(1).equals(";") || in.remaining() == 1)
                && !context.linker.named(null, in.text()).isEmpty();
        if (context.has(in.text()) || (!member && !global)) {
            return new Translate(assertion());
        }
        String owner = member ? in.take() : null;
        in.accept(".");
        List<Routine> found = context.linker.named(owner, in.name("a method"));
        if (found.isEmpty()
                || found.get(0).kind() == Routine.Kind.FUNCTION
                || found.get(0).kind() == Routine.Kind.LEMMA) {
            throw new Refusal(
                    "there is no method or predicate `" + in.spanFrom(start).text() + "`", in.spanFrom(start), null);
        }
        return new TranslateContract(found.get(0));
    }

    private List<Effect> only(Effect.Kind kind) {
        int start = in.position();
        List<Effect> effects = effects(kind);
        if (effects.stream().anyMatch(effect -> effect.kind() != kind)) {
            throw new Refusal("only `reads` can stand here", in.spanFrom(start), null);
        }
        return effects;
    }

    /** An item without a word is of the kind of the one before it. */
    List<Effect> effects(Effect.Kind usual) {
        List<Effect> effects = new ArrayList<>();
        Effect.Kind kind = usual;
        do {
            for (Effect.Kind each : Effect.Kind.values()) {
                kind = in.acceptWord(each.name().toLowerCase(Locale.ROOT)) ? each : kind;
            }
            effects.addAll(item(kind));
        } while (in.accept(","));
        return effects;
    }

    private List<Effect> item(Effect.Kind kind) {
        int start = in.position();
        if (in.acceptWord("nothing")) {
            return List.of();
        }
        if (in.acceptWord("if")) {
            Term condition = terms.term(Type.Basic.BOOL);
            List<Effect> effects = new ArrayList<>();
            word("then", "if x = y then (modifies x) else nothing");
            branch(kind).forEach(effect -> effects.add(effect.when(condition)));
            word("else", "if x = y then (modifies x) else nothing");
            branch(kind).forEach(effect -> effects.add(effect.when(Terms.not(condition))));
            return effects;
        }
        if (isAtList()) {
            return branch(kind);
        }
        Term subject = terms.any(null);
        if (kind != Effect.Kind.FRESH
                && in.position() == start + 1
                && (subject instanceof Var || subject.is(Op.ALLOC))
                && !in.accept("↓")) {
            return List.of(Effect.variable(kind, subject));
        }
        return List.of(Effect.region(kind, context.fit(subject, Type.Basic.REGION, in.spanFrom(start))));
    }

    /** Whether parentheses start here around several items, as in Def. 48. */
    private boolean isAtList() {
        Tokens tokens = in.tokens();
        int end = in.at("(") ? tokens.partner(in.position()) : 0;
        for (int at = in.position() + 1; at < end; at = Math.max(at, tokens.partner(at)) + 1) {
            if (tokens.is(at, "forall") || tokens.is(at, "exists") || tokens.isWord(at, "union")) {
                return false;
            }
            if (tokens.is(at, ",")) {
                return true;
            }
        }
        return false;
    }

    /** One item, or several in parentheses. */
    private List<Effect> branch(Effect.Kind usual) {
        int opener = in.position();
        if (in.accept("(")) {
            List<Effect> effects = in.nested(() -> effects(usual));
            in.close(")", opener);
            return effects;
        }
        for (Effect.Kind kind : Effect.Kind.values()) {
            if (in.acceptWord(kind.name().toLowerCase(Locale.ROOT))) {
                return in.nested(() -> item(kind));
            }
        }
        return in.nested(() -> item(usual));
    }
}
