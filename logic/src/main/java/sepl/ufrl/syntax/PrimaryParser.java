package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Type.SeqOf;

/** Reads an operand, and the fields that follow it. Calls, collections, regions and binders have parsers of their own. */
final class PrimaryParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    PrimaryParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    Term postfix(@Nullable Type hint) {
        int start = in.position();
        Term term = primary(in.symbol(1).equals(".") ? null : hint);
        while (in.at("[") || (in.at(".") && in.kind(1) == TokenKind.NAME)) {
            if (in.position() - start > 2 * Limits.NESTING) {
                throw in.refuse("this path is past the limit of 10,000 steps", "name some of its parts");
            }
            term = in.at("[") ? terms.collections.index(term, in.spanFrom(start)) : member(term, start);
        }
        return term;
    }

    private Term member(Term object, int start) {
        ClassType type = Typing.classOf(object, in.spanFrom(start));
        in.skip();
        return in.symbol(1).equals("(") ? terms.calls.member(object, type, start) : new Read(object, field(type));
    }

    Field field(ClassType type) {
        Span name = Outline.name(in, "a field");
        Field field = type.field(name.text());
        if (field == null) {
            boolean method = context.linker.members(type).stream()
                    .anyMatch(member -> member.name().equals(name.text()));
            throw new Refusal(
                    "`" + type + "` has no field `" + name.text() + "`",
                    name,
                    method
                            ? "a call is written `" + name.text() + "()`"
                            : Spelling.didYouMean(
                                    name.text(),
                                    type.fields().stream().map(Field::name).toList()));
        }
        return field;
    }

    private Term primary(@Nullable Type hint) {
        if (in.kind() == TokenKind.NUMBER) {
            return new Numeral(in.number());
        }
        if (in.kind() == TokenKind.NAME) {
            return named(hint);
        }
        return switch (in.symbol()) {
            case "true" -> skipping(Terms.TRUE);
            case "false" -> skipping(Terms.FALSE);
            case "null" -> skipping(Terms.NULL);
            case "∅" -> skipping(Terms.EMPTY);
            case "(" -> in.parenthesised(null, () -> terms.any(hint));
            case "[" -> terms.collections.sequence(hint instanceof SeqOf seq ? seq.element() : null);
            case "|" -> terms.collections.size();
            case "?" -> terms.binders.named(hint);
            case "_" -> terms.binders.anonymous(hint);
            case "forall" -> terms.binders.quantified(Binder.FORALL);
            case "exists" -> terms.binders.quantified(Binder.EXISTS);
            default -> throw in.expected("a term", null);
        };
    }

    private Term skipping(Term term) {
        in.skip();
        return term;
    }

    private Term named(@Nullable Type hint) {
        Term builtIn = isAtDeclared() ? null : builtIn(hint);
        if (builtIn != null) {
            return builtIn;
        }
        if (in.symbol(1).equals("(")) {
            return terms.calls.bare();
        }
        Span name = Outline.name(in, "a name");
        Var variable = context.find(name.text(), hint);
        if (variable != null) {
            if (variable.role() == Var.Role.LOGICAL) {
                context.onlyInSpecifications("the logical variable `" + name.text() + "`", name);
            }
            return variable;
        }
        List<String> known = new ArrayList<>(context.names());
        Var self = context.find("this", null);
        if (self != null && self.type() instanceof ClassType type) {
            Field field = type.field(name.text());
            if (field != null) {
                return new Read(self, field);
            }
            type.fields().forEach(each -> known.add(each.name()));
        }
        String close = Spelling.didYouMean(name.text(), known);
        String usual = name.text().equals("ret")
                ? "`ret` is the result, in the body and the `ensures` of what has a result type"
                : "declare it with `var " + name.text() + ": int;`"
                        + (context.binding == null ? "" : ", or bind it with `?" + name.text() + "`");
        throw new Refusal("there is no variable `" + name.text() + "`", name, close == null ? usual : close);
    }

    /** Whether the program gives this word a meaning, which hides a built-in one that is written in the same way. */
    private boolean isAtDeclared() {
        return context.has(in.text())
                || switch (in.text().toLowerCase(Locale.ROOT)) {
                    case "alloc", "emp", "map" -> context.hasField(in.text());
                    case "old", "now", "undefined", "allocated", "fpt", "fresh", "filter" -> terms.calls.isAtBare();
                    default -> false;
                };
    }

    private @Nullable Term builtIn(@Nullable Type hint) {
        String word = in.text().toLowerCase(Locale.ROOT);
        return switch (word + (in.kind(1) == TokenKind.NAME ? " x" : in.symbol(1))) {
            case "region{" -> terms.regions.literal();
            case "filter{", "filter(" -> terms.regions.filter();
            case "map[" -> terms.collections.map();
            case "the x" -> context.hasField(in.text()) ? null : terms.binders.description();
            case "map x" -> terms.binders.comprehension();
            case "old(" -> old(hint);
            case "now(" -> now(hint);
            case "undefined(" -> undefined();
            case "allocated(" -> allocated();
            case "fpt(" -> terms.regions.footprint();
            case "fresh(" -> terms.regions.fresh();
            case "new x" -> terms.calls.creation();
            case "union x" -> terms.binders.quantified(Binder.UNION);
            default -> word.equals("if") ? conditional(hint) : constant(word);
        };
    }

    private @Nullable Term constant(String word) {
        if (word.equals("emp")) {
            context.onlyInSpecifications("`emp`", in.span());
            return skipping(Terms.test(Op.EMP));
        }
        if (word.equals("alloc") && !in.symbol(1).equals("(")) {
            in.skip();
            in.accept("↓");
            return Terms.ALLOC;
        }
        return null;
    }

    private Term conditional(@Nullable Type hint) {
        Span word = in.span();
        in.skip();
        Term condition = terms.term(Type.Basic.BOOL);
        List<Term> sides = new ArrayList<>();
        List<Statement> inside = context.collect(() -> {
            for (String before : List.of("then", "else")) {
                if (!in.acceptWord(before)) {
                    throw in.expected("`" + before + "`", "write `if E then F else G`");
                }
                sides.add(terms.any(hint));
            }
        });
        if (!inside.isEmpty()) {
            throw new Refusal(
                    "a conditional term cannot call a method", inside.get(0).span(), "use an `if` statement");
        }
        Type type = Typing.common(sides.get(0).type(), sides.get(1).type());
        if (type == null) {
            throw new Refusal(
                    "the branches are of types `" + sides.get(0).type() + "` and `"
                            + sides.get(1).type() + "`",
                    word,
                    null);
        }
        return Terms.of(Op.IF, type, condition, sides.get(0), sides.get(1));
    }

    private Term old(@Nullable Type hint) {
        boolean again = context.place == Context.Place.INSIDE_OLD;
        if (!again) {
            context.onlyInTwoStates();
        }
        in.skip();
        Term body = in.parenthesised(
                null, () -> context.at(Context.Place.INSIDE_OLD, context.binding, () -> terms.any(hint)));
        return again ? body : new Old(Old.ENTRY, body);
    }

    /** Leads back from {@code old} to the present heap. */
    private Term now(@Nullable Type hint) {
        if (context.place != Context.Place.INSIDE_OLD) {
            throw in.refuse("`now` can stand only inside `old`", "elsewhere a term has its present value anyway");
        }
        in.skip();
        return new Old(
                Old.NOW,
                in.parenthesised(
                        null, () -> context.at(Context.Place.TWO_STATES, context.binding, () -> terms.any(hint))));
    }

    private Term undefined() {
        context.onlyInSpecifications("`undefined`", in.span());
        in.skip();
        return Terms.undefined(in.parenthesised(null, context::type));
    }

    private Term allocated() {
        context.onlyInSpecifications("`allocated`", in.span());
        in.skip();
        return Terms.test(Op.ALLOCATED, in.parenthesised(null, () -> terms.any(null)));
    }
}
