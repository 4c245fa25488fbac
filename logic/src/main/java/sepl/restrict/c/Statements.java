package sepl.restrict.c;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.restrict.c.CType.Base;
import sepl.restrict.syntax.Expr;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads the statements of C. Each gives an integer, which means nothing. */
final class Statements {
    /** Where a {@code return}, a {@code break} or a {@code continue} goes. It is left out if none does. */
    private static final class Label {
        final Binder binder;
        boolean used;

        Label(Binder binder) {
            this.binder = binder;
        }

        Expr exit(Expr value, Span place) {
            used = true;
            return new Expr.Exit(binder, value, place);
        }

        Expr around(Expr body) {
            return used ? new Expr.Labelled(binder, body, body.span()) : body;
        }
    }

    private record Loop(Label end, Label next) {}

    private record Body(Label end, CType result) {}

    final Expressions expressions;
    final Variables variables;
    private final Cursor in;
    private final Scope scope;
    private final Operations operations;
    private @Nullable Loop loop;
    private @Nullable Body function;

    Statements(Cursor in, Scope scope) {
        this.in = in;
        this.scope = scope;
        this.expressions = new Expressions(in, scope);
        this.operations = expressions.operations;
        this.variables = new Variables(in, scope, expressions);
    }

    /** The braces of a function, whose parameters are in the block. A {@code return} at its very end is its value. */
    Expr body(Binder name, CType result, Block block) {
        int opener = in.position();
        in.skip();
        Body body = new Body(new Label(new Binder(name.name(), name.span())), result);
        function = body;
        Expr value = null;
        while (!in.at("}") && !in.atEnd()) {
            int start = in.position();
            if (CSyntax.accept(in, "return")) {
                Expr returned = returned(body, start);
                if (in.at("}")) {
                    value = returned;
                } else {
                    block.statement(body.end.exit(returned, in.spanFrom(start)), true);
                }
            } else {
                statement(block);
            }
        }
        Span end = in.span();
        in.close("}", opener);
        function = null;
        if (value == null && result == Base.VOID) {
            return body.end.around(block.close(in.spanFrom(opener), end));
        }
        return body.end.around(
                block.giving(value == null ? scope.layout.zero(result, end) : value, in.spanFrom(opener)));
    }

    private Expr returned(Body body, int start) {
        if (in.at(";") != (body.result == Base.VOID)) {
            throw in.refuse(
                    body.end.binder.quoted() + " returns " + body.result.quoted(),
                    in.at(";") ? "give `return` a value" : "write `return;`, or change the function's type");
        }
        Expr value = in.at(";")
                ? Block.integer(0, in.spanFrom(start))
                : operations.convert(expressions.expression(), body.result);
        end();
        return value;
    }

    private void end() {
        in.expect(";", "a statement ends with `;`");
    }

    void statement(Block block) {
        int start = in.position();
        if (in.accept(";") || in.accept("...")) {
            return;
        }
        if (expressions.declarations.atType()) {
            variables.declaration(expressions.declarations.specifiers(), start, Scope.NO_ITEM, block);
            return;
        }
        String word = CSyntax.word(in);
        if (in.at("{") || CSyntax.STATEMENTS.contains(word)) {
            block.statement(in.nested(() -> scope.names.scoped(this::control)), true);
            return;
        }
        if (CSyntax.LEFT_OUT.contains(word)) {
            throw Scope.leftOut("`" + word + "`", in.span(), "it has `if`, `while`, `do`, `for`, `struct` and `int`");
        }
        if (!word.isEmpty() && in.kind(1) == TokenKind.NAME && !scope.names.has(word)) {
            throw in.refuse("`" + word + "` is not a type", "declare it first, with `typedef`");
        }
        effect(block);
        if (!in.at("...")) {
            end();
        }
    }

    private void effect(Block block) {
        Operand value = expressions.expression();
        block.statement(value.expr(), value.type() == Base.INT || value.type() == Base.VOID);
    }

    /** A statement in a scope of its own. */
    private Expr branch() {
        return scope.names.scoped(() -> {
            int start = in.position();
            Block block = new Block();
            statement(block);
            return block.close(in.spanFrom(start), in.spanFrom(start));
        });
    }

    private Expr test() {
        return in.parenthesised(
                "the test stands between parentheses", () -> operations.truth(expressions.expression()));
    }

    private Expr control() {
        int start = in.position();
        Span word = in.span();
        return switch (in.take()) {
            case "{" -> block(start);
            case "if" -> conditional(start);
            case "while" -> loop(word, current -> new Expr.While(test(), turn(current), in.spanFrom(start)));
            case "do" -> loop(word, current -> doLoop(current, start));
            case "for" -> loop(word, current -> forLoop(current, start));
            case "return" -> leaveFunction(word, start);
            case "else" -> throw new Refusal("this `else` has no `if`", word, "put braces around the first branch");
            default -> leaveLoop(word);
        };
    }

    private Expr block(int opener) {
        Block block = new Block();
        while (!in.at("}") && !in.atEnd()) {
            statement(block);
        }
        Span end = in.span();
        in.close("}", opener);
        return block.close(in.spanFrom(opener), end);
    }

    private Expr conditional(int start) {
        Expr test = test();
        Expr then = branch();
        Expr otherwise = CSyntax.accept(in, "else") ? branch() : null;
        return new Expr.If(test, then, otherwise, in.spanFrom(start));
    }

    private Expr leaveFunction(Span word, int start) {
        Body body = function;
        if (body == null) {
            throw new Refusal(
                    "this `return` is outside all functions", word, "put the statements in `int main(void) { ... }`");
        }
        return body.end.exit(returned(body, start), in.spanFrom(start));
    }

    /** {@code break} or {@code continue}. */
    private Expr leaveLoop(Span word) {
        Loop inner = loop;
        if (inner == null) {
            throw new Refusal("this `" + word.text() + "` is outside all loops", word, null);
        }
        end();
        return (word.text().equals("break") ? inner.end : inner.next).exit(Block.integer(0, word), word);
    }

    private Expr loop(Span word, Function<Loop, Expr> reader) {
        Loop current = new Loop(new Label(new Binder("break", word)), new Label(new Binder("continue", word)));
        return current.end.around(reader.apply(current));
    }

    /** The body of a loop. */
    private Expr turn(Loop current) {
        Loop outer = loop;
        loop = current;
        Expr body = branch();
        loop = outer;
        return current.next.around(body);
    }

    private Expr doLoop(Loop current, int start) {
        Block block = new Block();
        block.statement(turn(current), true);
        if (!CSyntax.accept(in, "while")) {
            throw in.expected("`while`", "write `do { ... } while (TEST);`");
        }
        Expr test = test();
        end();
        Span place = test.span();
        Expr again =
                new Expr.If(test, Block.integer(0, place), current.end.exit(Block.integer(0, place), place), place);
        return new Expr.While(Block.integer(1, place), block.giving(again, in.spanFrom(start)), in.spanFrom(start));
    }

    private Expr forLoop(Loop current, int start) {
        int opener = in.position();
        in.expect("(", "write `for (int i = 0; i < n; i++)`");
        Block outer = new Block();
        statement(outer);
        Expr test = in.at(";") ? Block.integer(1, in.span()) : operations.truth(expressions.expression());
        in.expect(";", "write `for (int i = 0; i < n; i++)`");
        Block step = new Block();
        if (!in.at(")")) {
            effect(step);
        }
        in.close(")", opener);
        Block block = new Block();
        Expr body = turn(current);
        block.statement(body, true);
        block.addAll(step);
        return outer.giving(
                new Expr.While(test, block.close(body.span(), body.span()), in.spanFrom(start)), in.spanFrom(start));
    }
}
