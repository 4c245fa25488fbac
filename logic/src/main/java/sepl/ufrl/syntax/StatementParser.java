package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.ufrl.syntax.Query.Judge;
import sepl.ufrl.syntax.Query.TranslateTriple;
import sepl.ufrl.syntax.Statement.Ask;
import sepl.ufrl.syntax.Statement.Assert;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.Declare;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Statement.Store;
import sepl.ufrl.syntax.Statement.While;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/** Reads statements (Fig. 5), with the shorthands that the paper's figures use. */
final class StatementParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;
    private final ClauseParser clauses;
    private boolean inTriple;

    StatementParser(Context context) {
        this.context = context;
        this.in = context.in;
        this.terms = new TermParser(context);
        this.clauses = new ClauseParser(context, terms);
    }

    /** All that stands outside the declarations. */
    List<Statement> client(Map<Integer, Integer> declarations) {
        QueryParser queries = new QueryParser(context, terms);
        while (!in.atEnd()) {
            int start = in.position();
            Integer end = declarations.get(start);
            if (end != null) {
                in.moveTo(end);
            } else if (queries.isAtQuery()) {
                Query query = queries.query();
                context.statements.add(new Ask(query, in.spanFrom(start)));
                if (!(query instanceof Judge || query instanceof TranslateTriple)) {
                    end();
                }
            } else {
                statement();
            }
        }
        return List.copyOf(context.statements);
    }

    /** The statements of a triple, up to its postcondition. Their variables stay in scope. */
    List<Statement> untilAssertion() {
        inTriple = true;
        return context.collect(() -> {
            while (!TripleParser.isAtAssertion(context)) {
                if (in.atEnd()) {
                    throw in.expected("the postcondition", "a triple is written `{P} S {Q}`");
                }
                statement();
            }
        });
    }

    /** Statements in braces, or one without. */
    List<Statement> block() {
        return context.scoped(() -> context.collect(() -> {
            int opener = in.position();
            if (!in.accept("{")) {
                statement();
                return;
            }
            while (!in.at("}") && !in.atEnd()) {
                statement();
            }
            in.close("}", opener);
        }));
    }

    private void statement() {
        boolean keyword = !in.symbol(1).equals(":=") && !in.symbol(1).equals(".");
        if (in.accept(";")) {
            return;
        }
        if (in.at("{")) {
            Span span = in.span();
            context.statements.add(new If(Terms.TRUE, block(), List.of(), span));
        } else if (keyword && in.atWord("if")) {
            conditional();
        } else if (keyword && in.atWord("while")) {
            loop();
        } else {
            simple(keyword ? in.text().toLowerCase(Locale.ROOT) : "");
            end();
        }
    }

    private void simple(String word) {
        int start = in.position();
        switch (word) {
            case "skip" -> in.skip();
            case "var" -> declaration();
            case "assert" -> {
                in.skip();
                List<Var> bound = new ArrayList<>();
                Clause claim = clauses.assertion(context.claims(), bound);
                context.statements.add(new Assert(new Spec(bound, List.of(claim)), in.spanFrom(start)));
            }
            case "return" -> throw in.refuse("there is no `return`", "assign the result, as in `ret := E;`");
            default -> assignmentOrCall();
        }
    }

    private void end() {
        if (!in.atEnd() && !in.at("}") && !(inTriple && in.at("{")) && !in.atWord("else") && !in.accept(";")) {
            throw in.expected("`;`", "a statement ends with `;`");
        }
    }

    private Term value(@Nullable Type type) {
        return context.at(context.code(), null, () -> type == null ? terms.any(null) : terms.term(type));
    }

    private void declaration() {
        int start = in.position();
        in.skip();
        List<Span> names = in.commas(() -> Outline.name(in, "a variable"));
        Type written = in.accept(":") ? context.type() : null;
        if (written == null
                && in.at(";")
                && in.tokens().text(in.position() + 1).equals(names.get(0).text())
                && in.symbol(2).equals(":=")) {
            in.moveTo(in.position() + 2);
        }
        Term value = names.size() == 1 && (in.accept(":=") || in.accept("=")) ? value(written) : null;
        Type type = written != null ? written : value == null ? Type.Basic.ANY : value.type();
        if (!isComplete(type)) {
            throw new Refusal(
                    "`" + names.get(0).text() + "` needs a type",
                    names.get(0),
                    "write `var " + names.get(0).text() + ": TYPE`");
        }
        for (Span name : names) {
            Var variable = context.declare(name, type, Var.Role.LOCAL);
            context.statements.add(new Declare(variable, in.spanFrom(start)));
            if (value != null) {
                context.statements.add(new Assign(variable, value, in.spanFrom(start)));
            }
        }
    }

    private static boolean isComplete(Type type) {
        return type instanceof SeqOf seq
                ? isComplete(seq.element())
                : type instanceof MapOf map
                        ? isComplete(map.key()) && isComplete(map.value())
                        : type != Type.Basic.ANY && type != Type.Basic.NULL;
    }

    private void assignmentOrCall() {
        int start = in.position();
        if (in.kind() != TokenKind.NAME && !in.at("(")) {
            throw in.expected("a statement", null);
        }
        if (in.kind(1) == TokenKind.NAME && !in.atWord("new")) {
            String close = Spelling.didYouMean(
                    in.text(),
                    List.of(
                            "var",
                            "assert",
                            "class",
                            "method",
                            "predicate",
                            "function",
                            "lemma",
                            "show",
                            "translate",
                            "frame",
                            "separate",
                            "immune",
                            "subeffect"));
            throw in.refuse(
                    "no statement starts with `" + in.text() + "` here",
                    close != null
                            ? close
                            : "a variable is declared as in `var x: int;`, and declarations and questions stand outside every body");
        }
        int end = start;
        while (in.tokens().kind(end) == TokenKind.NAME
                || in.tokens().is(end, ".")
                || in.tokens().partner(end) > end) {
            boolean last =
                    in.tokens().is(end, "(") && !in.tokens().is(in.tokens().partner(end) + 1, ".");
            end = Math.max(end, in.tokens().partner(end)) + 1;
            if (last) {
                break;
            }
        }
        terms.calls.statementEnd = end;
        Term target = context.at(context.code(), null, () -> terms.primaries.postfix(null));
        Span place = in.spanFrom(start);
        if (target instanceof Var variable && variable.role() == Var.Role.TEMPORARY) {
            return;
        }
        in.expect(":=", in.at("=") ? "an assignment is written with `:=`" : null);
        if (target instanceof Var variable && variable.role() == Var.Role.LOCAL) {
            context.statements.add(new Assign(variable, value(variable.type()), in.spanFrom(start)));
        } else if (target instanceof Read read && !context.isGhost()) {
            List<Term> parts = new ArrayList<>(List.of(read.object()));
            Term value = context.next(parts, () -> value(read.type()));
            context.statements.add(new Store(parts.get(0), read.field(), value, in.spanFrom(start)));
        } else {
            throw unassignable(target, place);
        }
    }

    private static Refusal unassignable(Term target, Span place) {
        if (target instanceof Var) {
            return new Refusal("`" + place.text() + "` is read-only", place, "copy it to a local variable");
        }
        return target instanceof Read
                ? new Refusal("only a method can write to the heap", place, null)
                : new Refusal(
                        "only a variable or a field can be assigned",
                        place,
                        target.is(Op.INDEX) ? "write `s := s[i := E]`" : null);
    }

    private Term guard() {
        int opener = in.position();
        int after = in.tokens().partner(opener) + 1;
        boolean whole = in.at("(")
                && (in.tokens().kind(after) == TokenKind.NAME || in.tokens().is(after, "{"))
                && !in.tokens().isWord(after, "in");
        return whole ? in.upTo(after, () -> value(Type.Basic.BOOL)) : value(Type.Basic.BOOL);
    }

    private void conditional() {
        int start = in.position();
        in.skip();
        Term guard = guard();
        Span span = in.spanFrom(start);
        in.acceptWord("then");
        List<Statement> then = block();
        context.statements.add(new If(guard, then, in.acceptWord("else") ? block() : List.of(), span));
    }

    private void loop() {
        int start = in.position();
        if (context.isGhost()) {
            throw in.refuse("only a method can loop", "use recursion");
        }
        in.skip();
        List<Term> guard = new ArrayList<>();
        List<Statement> prelude = context.collect(() -> guard.add(guard()));
        Span span = in.spanFrom(start);
        List<Var> bound = new ArrayList<>();
        List<Clause> invariants = new ArrayList<>();
        Clause modifies = null;
        Clause decreases = null;
        while (true) {
            if (in.acceptWord("invariant")) {
                invariants.add(clauses.assertion(Context.Place.TWO_STATES, bound));
            } else if (in.acceptWord("modifies")) {
                modifies = clauses.regions(Context.Place.TWO_STATES, modifies, false);
            } else if (in.acceptWord("decreases")) {
                decreases = clauses.measure();
            } else if (!in.accept(";")) {
                break;
            }
        }
        if (in.kind() == TokenKind.NAME
                && Spelling.closest(in.text(), List.of("invariant")) != null
                && !context.has(in.text())) {
            throw in.expected("the body of the loop", "did you mean `invariant`?");
        }
        in.acceptWord("do");
        context.statements.add(
                new While(prelude, guard.get(0), new Spec(bound, invariants), modifies, decreases, block(), span));
    }
}
