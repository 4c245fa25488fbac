package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.print.Printer;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads commands. Their keywords are not reserved: each is one only where what follows fits. */
final class CommandParser {
    private static final List<String> CLOSERS = List.of("done", "fi", "else");
    private static final List<String> KEYWORDS = List.of("skip", "dispose", "if", "while", "done", "fi", "else");

    private final Cursor in;
    private final Scope scope;
    private final TermParser terms;
    private final Supplier<Formula> assertion;
    private List<Proc> beingDefined = List.of();

    CommandParser(Cursor in, Scope scope, TermParser terms, Supplier<Formula> assertion) {
        this.in = in;
        this.scope = scope;
        this.terms = terms;
        this.assertion = assertion;
    }

    /** Whether the tokens from {@code start} up to {@code end} are meant as a command rather than a formula. */
    boolean looksLikeOne(int start, int end) {
        Tokens tokens = in.tokens();
        if (tokens.is(start, "(") && tokens.partner(start) == end - 1) {
            return looksLikeOne(start + 1, end - 1);
        }
        for (int at = start; at < end; at = Math.max(at, tokens.partner(at)) + 1) {
            if (tokens.is(at, ":=") || tokens.is(at, ";")) {
                return true;
            }
        }
        if (end == start + 1 && tokens.kind(start) == TokenKind.NAME) {
            return tokens.isWord(start, "skip")
                    || scope.find(tokens.text(start), tokens.span(start)) instanceof Program;
        }
        return (tokens.isWord(start, "dispose") || tokens.isWord(start, "if") || tokens.isWord(start, "while"))
                && TermParser.startsTerm(tokens.kind(start + 1), tokens.symbol(start + 1));
    }

    Command sequence() {
        List<Command> commands = new ArrayList<>(List.of(command()));
        boolean separated = false;
        while (true) {
            separated |= in.accept(";");
            boolean afterAssertion = commands.get(commands.size() - 1) instanceof Assert;
            if (!in.at("{") && (!(separated || afterAssertion) || endsSequence())) {
                break;
            }
            separated &= in.at("{");
            commands.add(command());
        }
        if (startsCommand()) {
            Span last = in.tokens().span(in.position() - 1);
            throw new Refusal(
                    "a `;` is missing between two commands", last.source().span(last.end(), last.end()), "add it here");
        }
        return Command.sequence(commands);
    }

    private boolean endsSequence() {
        if (in.kind() != TokenKind.NAME) {
            return !TermParser.startsTerm(in.kind(), in.symbol());
        }
        boolean clause = in.atWord("on") || in.atWord("as") || in.atWord("allocating");
        return !assigns() && (CLOSERS.stream().anyMatch(in::atWord) || (clause && in.kind(1) == TokenKind.NAME));
    }

    private boolean assigns() {
        return in.symbol(1).equals(":=") || in.symbol(1).equals(".");
    }

    private boolean startsCommand() {
        return in.kind() == TokenKind.NAME
                && (assigns() || in.atWord("skip") || in.atWord("dispose") || in.atWord("if") || in.atWord("while"));
    }

    private Command command() {
        int start = in.position();
        if (in.at("{")) {
            return new Assert(braced());
        }
        if (in.at("[")) {
            throw bracketed();
        }
        if (in.at("(") && !in.tokens().is(in.tokens().partner(start) + 1, ".")) {
            in.skip();
            Command inner = in.nested(this::sequence);
            in.close(")", start);
            return inner;
        }
        if (in.kind() == TokenKind.NAME && !assigns()) {
            terms.refuseArrow();
            return keywordOrName();
        }
        if (!TermParser.startsTerm(in.kind(), in.symbol())) {
            throw in.expected("a command", null);
        }
        Term target = terms.term();
        Span place = in.spanFrom(start);
        in.expect(":=", target instanceof Binary ? "assignment is written `:=`" : null);
        if (target instanceof Variable variable) {
            return assignment(variable.name());
        }
        if (!(target instanceof Read read)) {
            throw new Refusal("only a variable or a field can be assigned", place, null);
        }
        if (read.address().readsHeap()) {
            throw twoFields(place, read.address());
        }
        if (atCons()) {
            throw in.refuse(
                    "`cons` assigns to a variable", "use a temporary: `t := cons(...); " + place.text() + " := t`");
        }
        return new Mutate(read.address(), read.field(), plain());
    }

    /** Other books write a cell as {@code [x]}, and a triple that must end as {@code [P] C [Q]}. */
    Refusal bracketed() {
        int closer = in.tokens().partner(in.position());
        if (closer >= 0 && closer + 1 < in.tokens().size() && !in.tokens().is(closer + 1, ":=")) {
            return new Refusal(
                    "an assertion stands in braces",
                    in.span().through(in.tokens().span(closer)),
                    "write `verify {P} C {Q}`, which does not prove that C ends");
        }
        return in.refuse(
                "a field is not written with brackets", "write `x.1 := E` to write one, and `y := x.1` to read one");
    }

    private Command keywordOrName() {
        int start = in.position();
        if (in.acceptWord("skip")) {
            return new Skip();
        }
        if (TermParser.startsTerm(in.kind(1), in.symbol(1))) {
            if (in.acceptWord("dispose")) {
                return new Dispose(plain());
            }
            if (in.acceptWord("if")) {
                return in.nested(() -> conditional(start));
            }
            if (in.acceptWord("while")) {
                return in.nested(() -> loop(start));
            }
        }
        Proc proc = procedure();
        if (proc != null) {
            return call(null, proc);
        }
        Definition definition = scope.find(in.text(), in.span());
        if (definition instanceof Program program) {
            in.skip();
            return program;
        }
        throw notACommand(definition);
    }

    private Refusal notACommand(@Nullable Definition definition) {
        String name = in.text();
        if (in.symbol(1).equals("=")) {
            in.skip();
            return in.expected("`:=`", "assignment is written `:=`");
        }
        if (definition != null) {
            return in.refuse("`" + name + "` is a " + definition.sort() + ", not a program", null);
        }
        if (KEYWORDS.stream().anyMatch(in::atWord)) {
            return in.expected("a command", "`skip` is the command that does nothing");
        }
        List<String> known = new ArrayList<>(scope.names());
        known.addAll(KEYWORDS);
        String mend = in.atWord("free") ? "did you mean `dispose`?" : Spelling.didYouMean(name, known);
        return in.refuse("there is no program or command `" + name + "`", mend);
    }

    Formula braced() {
        int opener = in.position();
        in.expect("{", "an assertion stands in braces, as `{P}`");
        Formula formula = assertion.get();
        in.close("}", opener);
        return formula;
    }

    /** These procedures are being defined, and hide any others of their names. */
    void mayCall(List<Proc> group) {
        beingDefined = group;
    }

    private @Nullable Proc procedure() {
        if (in.kind() != TokenKind.NAME || !in.symbol(1).equals("(")) {
            return null;
        }
        Optional<Proc> own = beingDefined.stream()
                .filter(proc -> proc.name().equals(in.text()))
                .findFirst();
        return own.orElseGet(() -> scope.find(in.text(), in.span()) instanceof Proc proc ? proc : null);
    }

    private Command call(@Nullable String variable, Proc proc) {
        int start = in.position();
        in.skip();
        List<Term> arguments = terms.arguments(this::plain);
        if (arguments.size() != proc.parameters().size()) {
            throw new Refusal(
                    "`" + proc.name() + "` takes "
                            + Spelling.count(proc.parameters().size(), "argument"),
                    in.spanFrom(start),
                    "write `" + proc.name() + "(" + String.join(", ", proc.parameters()) + ")`");
        }
        if (variable != null && proc.result() == null) {
            throw new Refusal(
                    "`" + proc.name() + "` returns nothing",
                    in.spanFrom(start),
                    "give it `returns (r)`, or call it without `:=`");
        }
        return new Invoke(variable, proc, arguments);
    }

    private boolean atCons() {
        return in.atWord("cons") && in.symbol(1).equals("(");
    }

    private Command assignment(String variable) {
        int start = in.position();
        if (atCons()) {
            in.skip();
            List<Term> values = terms.arguments(this::plain);
            if (values.size() != scope.fields().count()) {
                throw scope.fields().wrongCount(values.size(), in.spanFrom(start), "fill the others with `nil`");
            }
            return new Cons(variable, values);
        }
        Proc proc = procedure();
        if (proc != null) {
            return call(variable, proc);
        }
        if (in.at("[")) {
            throw in.refuse(
                    "a field is not read with brackets", "write `" + variable + " := x.1`; to make a cell, use `cons`");
        }
        Term value = terms.term();
        if (value instanceof Variable callee && in.at("(")) {
            throw new Refusal(
                    "there is no procedure `" + callee.name() + "`", in.spanFrom(start), "`cons(E, F)` makes a cell");
        }
        if (value instanceof Read read && !read.address().readsHeap()) {
            return new Lookup(variable, read.address(), read.field());
        }
        if (value.readsHeap()) {
            throw twoFields(in.spanFrom(start), value);
        }
        return new Assign(variable, value);
    }

    private Term plain() {
        int start = in.position();
        Term term = terms.term();
        if (term.readsHeap()) {
            throw twoFields(in.spanFrom(start), term);
        }
        return term;
    }

    private Refusal twoFields(Span place, Term term) {
        List<Term> reads = new ArrayList<>();
        term.walk(part -> {
            if (part instanceof Read) {
                reads.add(part);
            }
        });
        return new Refusal(
                "a command reads or writes one field, and does nothing else",
                place,
                "use a temporary: `t := " + new Printer(scope.fields(), in.budget()).term(reads.get(0)) + "` first");
    }

    private Command conditional(int start) {
        Term test = plain();
        if (!in.acceptWord("then") && !in.acceptWord("do")) {
            throw in.expected("`then`", "write `if E then C else D fi`");
        }
        Command then = sequence();
        Command otherwise = in.acceptWord("else") ? sequence() : new Skip();
        close("fi", start);
        return new If(test, then, otherwise);
    }

    private Command loop(int start) {
        Term test = plain();
        Formula invariant = null;
        if (in.acceptWord("invariant")) {
            invariant = braced();
        }
        if (!in.acceptWord("do")) {
            throw in.expected("`do`", "write `while E do C done`");
        }
        Command body = sequence();
        close("done", start);
        return new While(test, invariant, body);
    }

    private void close(String word, int start) {
        if (!in.acceptWord(word)) {
            Span open = in.tokens().span(start);
            if (in.atEnd()) {
                throw new Refusal("this `" + open.text() + "` is never closed", open, "end it with `" + word + "`");
            }
            throw in.expected("`;` or `" + word + "`", "the `" + open.text() + "` on line " + open.line() + " is open");
        }
    }
}
