package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads the {@code .imp} language of the ConSORT verifier. */
public final class Parser {
    private final Cursor in;
    private final TermParser terms;

    private Parser(Cursor in) {
        this.in = in;
        this.terms = new TermParser(in);
    }

    /** The program in core form, with its simple types. */
    public static Program read(Cursor in) {
        return Lowering.of(new Parser(in).definitions(), in.budget());
    }

    private List<Statement.Definition> definitions() {
        List<Statement.Definition> definitions = new ArrayList<>();
        while (!in.at("{")) {
            int start = in.position();
            if (!terms.atName()) {
                throw in.expected(
                        "a function or the main program",
                        "the main program comes last, in braces of its own: `{ let x = 1 in assert(x > 0) }`");
            }
            Term.Name name = terms.name("a function");
            if (!in.at("(")) {
                throw in.expected("`(`", "a function is written `f(x, y) { ... }`, and the main program `{ ... }`");
            }
            List<Term.Name> parameters = terms.list(() -> terms.name("a parameter"));
            definitions.add(new Statement.Definition(in.spanFrom(start), name, parameters, statement()));
        }
        Span brace = in.span();
        definitions.add(new Statement.Definition(brace, new Term.Name(brace, ""), List.of(), statement()));
        if (!in.atEnd()) {
            throw in.expected("the end of the program", "functions come before the main program");
        }
        return definitions;
    }

    private Statement statement() {
        return in.nested(() -> {
            if (in.kind() == TokenKind.NUMBER && in.symbol(1).equals(":")) {
                in.moveTo(in.position() + 2);
            }
            int start = in.position();
            if (in.at("{")) {
                return sequence();
            }
            if (terms.at("let")) {
                return let();
            }
            if (terms.at("if") || terms.at("ifnull")) {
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

    private Statement sequence() {
        int opener = in.position();
        in.skip();
        if (in.at("}")) {
            throw in.expected("a statement", "write `()` to do nothing");
        }
        List<Statement> parts = new ArrayList<>();
        do {
            parts.add(statement());
        } while (in.accept(";") && !in.at("}") && !in.atEnd());
        if (!in.at("}") && !in.atEnd() && !in.at(")") && !in.at("]")) {
            throw in.expected("`;` or `}`", betweenStatements());
        }
        in.close("}", opener);
        return new Statement.Sequence(parts);
    }

    private String betweenStatements() {
        if (in.at("/")) {
            return "there is no division; the operators are `+ - * %`, the comparisons, `&&` and `||`";
        }
        return terms.at("else") ? "this `else` has no `if`" : "put `;` between two statements";
    }

    private Statement let() {
        List<Statement.Binding> bindings = new ArrayList<>();
        for (int start = in.position(); terms.accept("let"); start = in.position()) {
            Statement.Pattern pattern = pattern();
            in.expect("=", "a variable is bound by `let x = 1 in ...`");
            Term value = terms.value();
            bindings.add(new Statement.Binding(in.spanFrom(start), pattern, value));
            keyword("in", in.at("/") ? betweenStatements() : "a variable is bound by `let x = 1 in ...`");
        }
        return new Statement.Let(bindings, statement());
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

    private Statement conditional() {
        int start = in.position();
        boolean testsNull = terms.accept("ifnull");
        if (!testsNull) {
            terms.accept("if");
        }
        Term test = terms.value();
        Span heading = in.spanFrom(start);
        keyword(
                "then",
                in.at("<-") ? "`<-` is one symbol; write `< -` with a space" : "write `if x < y then ... else ...`");
        Statement then = statement();
        keyword(
                "else",
                in.at(";")
                        ? "every `if` has an `else`, if only `else ()`; several statements in a branch need braces"
                        : "every `if` has an `else`; write `else ()` to do nothing");
        Statement otherwise = statement();
        return new Statement.If(in.spanFrom(start), heading, testsNull, test, then, otherwise);
    }

    private void keyword(String word, String mend) {
        if (!terms.accept(word)) {
            throw in.expected("`" + word + "`", mend);
        }
    }

    private Statement assertion(int start) {
        Term claim = in.parenthesised("write `assert(x = y)`", terms::value);
        if (claim instanceof Term.Binary comparison && comparison.operator().isComparison()) {
            return new Statement.Assert(in.spanFrom(start), comparison);
        }
        String text = claim.span().text();
        throw new Refusal(
                "an assertion is one comparison",
                claim.span(),
                "zero is true here, so write `assert(" + (claim instanceof Term.Binary ? "(" + text + ")" : text)
                        + " = 0)`");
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
