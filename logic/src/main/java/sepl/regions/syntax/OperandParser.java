package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.regions.syntax.Expr.Entry;
import sepl.regions.syntax.Expr.Target;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads what binds tighter than {@code ;}: assignments, operators, fields, records and calls. */
final class OperandParser {
    private final Cursor in;
    private final Names names;
    private final Parser parser;

    /** One copy of each name, however often it is written. */
    private final Map<String, String> fieldNames = new HashMap<>();

    private boolean allowsOld;

    OperandParser(Cursor in, Names names, Parser parser) {
        this.in = in;
        this.names = names;
        this.parser = parser;
    }

    /** A word, and an expression in parentheses. */
    Expr claim(boolean isPostcondition) {
        String word = in.take();
        boolean outer = allowsOld;
        allowsOld = isPostcondition;
        Expr claim = in.parenthesised("write `" + word + " (P)`", this::statement);
        allowsOld = outer;
        return claim;
    }

    Expr statement() {
        return in.nested(() -> {
            int start = in.position();
            Expr left = operation(0);
            if (in.at(".")) {
                return parallel(left, start);
            }
            if (!in.accept("<-")) {
                return left;
            }
            if (!(left instanceof Expr.Field field)) {
                throw new Refusal(
                        "only a field can be assigned",
                        left.span(),
                        "a reference is a record of one field: `let x = {v = 0} in x.v <- 1`");
            }
            Target target = new Target(field.owner(), List.of(new Entry(field.name(), statement())));
            return new Expr.Assign(List.of(target), in.spanFrom(start));
        });
    }

    private Expr parallel(Expr first, int start) {
        List<Target> targets = new ArrayList<>();
        for (Expr owner = first; owner != null; owner = atNextTarget() && in.accept(",") ? postfix() : null) {
            in.skip();
            targets.add(new Target(owner, entries("<-")));
        }
        return new Expr.Assign(targets, in.spanFrom(start));
    }

    /** Whether a comma goes on with a parallel assignment, and not with the list around it. */
    private boolean atNextTarget() {
        Tokens tokens = in.tokens();
        int at = in.position() + 1;
        while (in.at(",") && !(tokens.is(at, ".") && tokens.is(at + 1, "{"))) {
            if (tokens.partner(at) > at) {
                at = tokens.partner(at);
            } else if (tokens.kind(at) != TokenKind.NAME && !tokens.is(at, ".") && !tokens.is(at - 1, ".")) {
                return false;
            }
            at++;
        }
        return in.at(",");
    }

    private List<Entry> entries(String sign) {
        Set<String> seen = new HashSet<>();
        return list("}", () -> {
            Span place = in.span();
            String field = fieldName();
            if (!seen.add(field)) {
                throw new Refusal("the field `" + field + "` is given twice", place, "leave one out");
            }
            in.expect(sign, "write `" + field + " " + sign + " ...`");
            return new Entry(field, statement());
        });
    }

    /** From the bracket that the cursor stands on through its closer. */
    <T> List<T> list(String closer, Supplier<T> item) {
        int opener = in.position();
        in.skip();
        List<T> items = in.at(closer) ? List.of() : in.commas(item);
        in.close(closer, opener);
        return List.copyOf(items);
    }

    /** Any word names a field, even a reserved one. */
    private String fieldName() {
        if (in.kind() == TokenKind.SYMBOL && Character.isLetter(in.span().text().charAt(0))) {
            String word = in.span().text();
            in.skip();
            return word;
        }
        return fieldNames.computeIfAbsent(in.name("a field"), name -> name);
    }

    private Expr operation(int loosest) {
        int start = in.position();
        Expr left = prefixed();
        boolean compared = false;
        for (Operator next = Operator.infix(in.symbol());
                next != null && next.precedence >= loosest;
                next = Operator.infix(in.symbol())) {
            if (compared && next.isComparison()) {
                throw in.refuse("comparisons do not chain", "write `a < b && b < c`");
            }
            compared = next.isComparison();
            in.skip();
            int tighter = next == Operator.IMPLIES ? next.precedence : next.precedence + 1;
            Expr right = in.nested(() -> operation(tighter));
            left = new Expr.Primitive(next, List.of(left, right), in.spanFrom(start));
        }
        return left;
    }

    private Expr prefixed() {
        int start = in.position();
        Operator operator = in.accept("!") ? Operator.NOT : in.accept("-") ? Operator.NEGATE : null;
        if (operator == null) {
            return postfix();
        }
        Expr operand = in.nested(() -> operation(operator.precedence));
        return new Expr.Primitive(operator, List.of(operand), in.spanFrom(start));
    }

    private Expr postfix() {
        int start = in.position();
        Expr expr = primary();
        while (in.at(".") && !in.symbol(1).equals("{")) {
            in.skip();
            expr = new Expr.Field(expr, fieldName(), in.spanFrom(start));
        }
        return expr;
    }

    private Expr primary() {
        int start = in.position();
        if (in.kind() == TokenKind.NUMBER) {
            return new Expr.Constant(new Value.Int(in.number()), in.spanFrom(start));
        }
        if (in.kind() == TokenKind.NAME) {
            return named();
        }
        return switch (in.symbol()) {
            case "true", "false" -> new Expr.Constant(new Value.Bool(in.take().equals("true")), in.spanFrom(start));
            case "{" -> new Expr.Alloc(entries("="), in.spanFrom(start));
            case "let" -> parser.expression();
            case "if" -> parser.conditional();
            case "while" -> parser.loop();
            case "fun" -> throw Names.functionAsValue(in.span());
            case "(" -> {
                in.skip();
                if (in.accept(")")) {
                    yield new Expr.Constant(Value.UNIT, in.spanFrom(start));
                }
                Expr inner = parser.expression();
                in.close(")", start);
                yield inner;
            }
            default -> throw in.expected("an expression", in.atEnd() && start > 0 ? "`()` does nothing" : null);
        };
    }

    private Expr named() {
        int start = in.position();
        if (in.atWord("assert") && !names.has(in.text())) {
            return new Expr.Assert(claim(false), in.spanFrom(start));
        }
        if (in.atWord("old") && in.symbol(1).equals("(") && (allowsOld || !names.has(in.text()))) {
            if (!allowsOld) {
                throw in.refuse("`old` stands only in `ensures`, and not inside another", "save the value with `let`");
            }
            return new Expr.Old(claim(false), in.spanFrom(start));
        }
        if ((in.atWord("nil") || in.atWord("null")) && !names.has(in.text())) {
            throw Rejection.at(
                    in.span(),
                    "the paper has no null pointer",
                    "would end a list or a tree",
                    Program.NO_RECURSIVE_TYPES);
        }
        Binder use = Binder.read(in, "a name");
        if (!in.at("(")) {
            return new Expr.Variable(names.variable(use), use.span());
        }
        List<Expr> arguments = list(")", parser::expression);
        return new Expr.Call(names.function(use, arguments.size()), arguments, in.spanFrom(start));
    }
}
