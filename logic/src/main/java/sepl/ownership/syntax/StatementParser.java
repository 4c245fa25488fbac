package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads the body of one function. */
final class StatementParser {
    private static final Set<String> STATEMENT_WORDS = Set.of("let", "then", "assert", "alias", "return", "fail");

    private final Cursor in;
    private final TermParser terms;
    private final Reach reach;
    private final boolean farLets;

    /** How many have been passed, not counting those in a group that is closed. */
    private int bareSemicolons;

    /** With {@code farLets} a {@code let} goes on past {@code ;}, as in ML. */
    StatementParser(Cursor in, TermParser terms, Reach reach, boolean farLets) {
        this.in = in;
        this.terms = terms;
        this.reach = reach;
        this.farLets = farLets;
    }

    boolean usedAVariableTooLate() {
        return reach.isExceeded();
    }

    Statement statement() {
        return in.nested(() -> {
            if (in.kind() == TokenKind.NUMBER && in.symbol(1).equals(":")) {
                in.moveTo(in.position() + 2);
            }
            int start = in.position();
            if (in.at("{") || (in.at("(") && enclosesAStatement())) {
                return group();
            }
            if (terms.at("let")) {
                return let();
            }
            if (terms.at("if") || terms.at("ifnull") || startsTestOfZero()) {
                return conditional();
            }
            if (terms.accept("assert")) {
                return assertion(start);
            }
            if (terms.accept("alias")) {
                return alias(start);
            }
            if (terms.accept("fail")) {
                return new Statement.Fail(in.spanFrom(start));
            }
            if (terms.accept("return")) {
                Term value = terms.value();
                return new Statement.Return(in.spanFrom(start), value);
            }
            return simple();
        });
    }

    /** Whether the parenthesis here has something in it that no value can. */
    private boolean enclosesAStatement() {
        int start = in.position();
        boolean found;
        int depth = 0;
        do {
            in.budget().poll();
            depth += in.at("(") ? 1 : 0;
            depth -= in.at(")") ? 1 : 0;
            found = in.at(";")
                    || in.at(":=")
                    || in.at("<-")
                    || (STATEMENT_WORDS.contains(in.text()) && !terms.atName());
            in.skip();
        } while (!found && depth > 0 && !in.atEnd());
        in.moveTo(start);
        return found;
    }

    private Statement group() {
        int opener = in.position();
        String closer = in.at("{") ? "}" : ")";
        in.skip();
        if (in.at(closer)) {
            throw in.expected("a statement", "write `()` to do nothing");
        }
        int outside = bareSemicolons;
        Statement body = sequence();
        bareSemicolons = outside;
        if (!atCloser()) {
            throw in.expected("`;` or `" + closer + "`", betweenStatements(in));
        }
        in.close(closer, opener);
        return body;
    }

    private boolean atCloser() {
        return in.at("}") || in.atEnd() || in.at(")") || in.at("]");
    }

    /** Statements with {@code ;} between them, and perhaps after the last. */
    Statement sequence() {
        return sequence(statement());
    }

    private Statement sequence(Statement first) {
        List<Statement> parts = new ArrayList<>(List.of(first));
        while (in.accept(";") && !atCloser() && !terms.at("else")) {
            bareSemicolons++;
            parts.add(statement());
        }
        return parts.size() == 1 ? first : new Statement.Sequence(parts);
    }

    static String betweenStatements(Cursor in) {
        if (in.at("/")) {
            return "there is no division; the operators are `+ - * %`, the comparisons, `&&` and `||`";
        }
        return in.atWord("else") ? "this `else` has no `if`" : "put `;` between two statements";
    }

    private Statement let() {
        int depth = reach.depth();
        List<Statement.Binding> bindings = new ArrayList<>();
        for (int start = in.position(); terms.accept("let"); start = in.position()) {
            Statement.Pattern pattern = pattern();
            in.expect("=", "a variable is bound by `let x = 1 in ...`");
            Term value = terms.value();
            bindings.add(new Statement.Binding(in.spanFrom(start), pattern, value));
            bind(pattern);
            keyword("in", in.at("/") ? betweenStatements(in) : "a variable is bound by `let x = 1 in ...`");
        }
        Statement body = farLets ? sequence() : statement();
        reach.unbindTo(depth);
        return new Statement.Let(bindings, body);
    }

    private void bind(Statement.Pattern pattern) {
        reach.bind(pattern.name());
        pattern.parts().forEach(this::bind);
    }

    private Statement.Pattern pattern() {
        int start = in.position();
        if (in.at("(")) {
            List<Statement.Pattern> parts = terms.list(() -> in.nested(this::pattern));
            if (parts.isEmpty()) {
                throw new Refusal("this pattern is empty", in.spanFrom(start), "write `_` to ignore a value");
            }
            return new Statement.Pattern(in.spanFrom(start), "", parts);
        }
        String name = terms.accept("_") ? "_" : terms.name("a variable").name();
        return new Statement.Pattern(in.spanFrom(start), name, List.of());
    }

    /** The paper's {@code ifz} is no reserved word in the verifier's syntax, where it may name a variable or a function. */
    boolean startsTestOfZero() {
        if (!terms.at("ifz")) {
            return false;
        }
        if (in.kind(1) == TokenKind.NAME && !reach.isBound("ifz")) {
            return true;
        }
        int start = in.position();
        try {
            in.skip();
            terms.value();
            return terms.at("then");
        } catch (Refusal notATest) {
            return false;
        } finally {
            in.moveTo(start);
        }
    }

    private Statement conditional() {
        int start = in.position();
        boolean testsNull = terms.at("ifnull");
        boolean ofZero = terms.at("ifz");
        terms.accept(in.text());
        Term test = terms.value();
        Span heading = in.spanFrom(start);
        keyword(
                "then",
                in.at("<-") ? "`<-` is one symbol; write `< -` with a space" : "write `if x < y then ... else ...`");
        int before = bareSemicolons;
        Statement first = statement();
        int end = in.position();
        Statement then = sequence(first);
        boolean several = bareSemicolons > before;
        if (!terms.accept("else")) {
            in.moveTo(end);
            throw in.expected("`else`", "every `if` has an `else`; write `else ()` to do nothing");
        }
        // The paper puts no braces around a branch. If `then` does without them, so does `else`.
        Statement otherwise = several && !in.at("{") ? sequence() : statement();
        Statement.Test kind = ofZero ? Statement.Test.ZERO : Statement.Test.TRUTH;
        return new Statement.If(
                in.spanFrom(start), heading, testsNull ? Statement.Test.NULL : kind, test, then, otherwise);
    }

    private void keyword(String word, String mend) {
        if (!terms.accept(word)) {
            throw in.expected("`" + word + "`", mend);
        }
    }

    private Statement assertion(int start) {
        Term claim = in.parenthesised("write `assert(x = y)`", terms::value);
        if (claim instanceof Term.Binary comparison && comparison.operator().isComparison()) {
            return new Statement.Assert(in.spanFrom(start), comparison, false);
        }
        Term stray = TermParser.notAFormula(claim);
        if (stray == null) {
            Term truth = new Term.Literal(claim.span(), BigInteger.ZERO);
            return new Statement.Assert(
                    in.spanFrom(start), new Term.Binary(claim.span(), Operator.EQUAL, claim, truth), true);
        }
        String comparison = stray.span().text() + " = 0";
        throw new Refusal(
                "an assertion is made of comparisons",
                stray.span(),
                "zero is true here, so write `"
                        + (stray.span().equals(claim.span()) ? "assert(" + comparison + ")" : comparison) + "`");
    }

    private Statement alias(int start) {
        int opener = in.position();
        in.expect("(", "write `alias(x = y)`");
        Statement.Side left = side();
        in.expect("=", "write `alias(x = y)`, `alias(x = *y)` or `alias(x = (*y).1)`");
        Statement.Side right = side();
        in.close(")", opener);
        return new Statement.Alias(in.spanFrom(start), left, right);
    }

    private Statement.Side side() {
        int stars = 0;
        while (in.accept("*")) {
            stars++;
        }
        int opener = in.position();
        Term.Name root;
        List<Integer> steps = new ArrayList<>();
        if (in.accept("(")) {
            Statement.Side inner = in.nested(this::side);
            in.close(")", opener);
            root = inner.root();
            steps.addAll(inner.steps());
        } else {
            root = terms.name("a variable");
            reach.use(root.name());
        }
        steps.addAll(Collections.nCopies(stars, Route.DEREF));
        while (in.accept(".")) {
            if (in.kind() != TokenKind.NUMBER || in.text().length() > 3) {
                throw in.expected("the number of a component", "the first component is `.0`");
            }
            steps.add(in.number().intValue());
        }
        return new Statement.Side(root, steps);
    }

    private Statement simple() {
        int start = in.position();
        Term term = terms.value();
        if (in.at(":=") && term instanceof Term.Index) {
            throw in.refuse(
                    "`:=` writes to a cell, not to an array",
                    "write `" + term.span().text() + " <- ...`");
        }
        if (in.at(":=") && term instanceof Term.Deref deref) {
            String pointer = deref.pointer().span().text();
            throw new Refusal(
                    "`:=` takes the pointer itself on its left",
                    term.span(),
                    "write `" + pointer + " := ...`, or name the inner pointer with `let` first");
        }
        if (in.accept(":=")) {
            Term value = terms.value();
            return new Statement.Assign(in.spanFrom(start), term, value);
        }
        if (!in.at("<-")) {
            return new Statement.Evaluate(term);
        }
        if (!(term instanceof Term.Index element)) {
            throw in.refuse("`<-` writes to an element of an array", "write to a cell with `:=`");
        }
        in.skip();
        Term value = terms.value();
        return new Statement.Update(in.spanFrom(start), element, value);
    }
}
