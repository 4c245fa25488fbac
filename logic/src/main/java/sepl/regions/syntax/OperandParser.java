package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import sepl.block.Binder;
import sepl.block.Problems;
import sepl.block.Rejection;
import sepl.regions.syntax.Expr.Entry;
import sepl.regions.syntax.Expr.Target;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads what binds tighter than {@code ;}: assignments, operators, fields, records, arrays and calls. */
final class OperandParser {
    private final Cursor in;
    private final Names names;
    private final Parser parser;

    /** One copy of each name, however often it is written. */
    private final Map<String, String> fieldNames = new HashMap<>();

    private boolean allowsOld;

    /** The variables of the quantifiers around the cursor. */
    private final Set<Binder> quantified = new HashSet<>();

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
            if (left instanceof Expr.Element element) {
                if (!element.isOfArray()) {
                    throw new Refusal(
                            "the model of an abstract type cannot be assigned",
                            left.span(),
                            "call a `val` that `writes` it");
                }
                return new Expr.Store(element.owner(), element.index(), statement(), in.spanFrom(start));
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
        List<Entry> entries = new ArrayList<>();
        fields(() -> {
            String field = fieldName();
            in.expect(sign, "write `" + field + " " + sign + " ...`");
            entries.add(new Entry(field, statement()));
            return field;
        });
        return List.copyOf(entries);
    }

    /** Between braces, with commas or semicolons between them. The rule reads one field, and gives its name. */
    void fields(Supplier<String> rule) {
        int opener = in.position();
        in.skip();
        Set<String> seen = new HashSet<>();
        for (boolean more = !in.at("}"); more; more = in.accept(",") || in.accept(";")) {
            int start = in.position();
            String field = rule.get();
            if (!seen.add(field)) {
                throw new Refusal(
                        "the field `" + field + "` is given twice", in.tokens().span(start), "leave one out");
            }
        }
        in.close("}", opener);
    }

    /** Whether the cursor stands on the first token of a line. */
    boolean atNewLine() {
        Span last = in.tokens().span(in.position() - 1);
        return !in.atEnd()
                && last.source().text().substring(last.end(), in.span().start()).contains("\n");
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
    String fieldName() {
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
                left = range(left, next, start);
                continue;
            }
            compared = next.isComparison();
            in.skip();
            int tighter = next == Operator.IMPLIES ? next.precedence : next.precedence + 1;
            Expr right = in.nested(() -> operation(tighter));
            left = new Expr.Primitive(next, List.of(left, right), in.spanFrom(start));
        }
        return left;
    }

    /** The second half of {@code 0 <= i < n}, which may be written for the variable of a quantifier. */
    private Expr range(Expr first, Operator operator, int start) {
        if (!(first instanceof Expr.Primitive comparison
                && comparison.operator().isComparison()
                && comparison.parts().get(1) instanceof Expr.Variable middle
                && quantified.contains(middle.binder()))) {
            throw in.refuse("comparisons do not chain", "write `a < b && b < c`");
        }
        in.skip();
        Expr last = in.nested(() -> operation(operator.precedence + 1));
        Expr second = new Expr.Primitive(
                operator, List.of(middle, last), middle.span().through(last.span()));
        return new Expr.Primitive(Operator.AND, List.of(first, second), in.spanFrom(start));
    }

    private Expr quantifier() {
        int start = in.position();
        boolean isUniversal = in.at("∀") || in.atWord("forall");
        String word = in.take();
        Binder variable = Binder.read(in, "a name");
        in.expect(
                ".",
                "a quantifier binds one variable: `" + word + " i. 0 <= i < n " + (isUniversal ? "=>" : "&&") + " P`");
        quantified.add(variable);
        Expr body = names.scoped(() -> {
            names.bindVariable(variable);
            return in.nested(() -> operation(0));
        });
        quantified.remove(variable);
        parser.requireFormula(body, word);
        return new Expr.Quantifier(isUniversal, variable, body, in.spanFrom(start));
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
        while (atIndex() || (in.at(".") && !in.symbol(1).equals("{"))) {
            if (in.accept(".")) {
                String name = fieldName();
                expr = atIndex() && parser.annotations.isIndexed(name)
                        ? new Expr.Element(expr, Fields.indexed(name), index(), in.spanFrom(start))
                        : new Expr.Field(expr, name, in.spanFrom(start));
            } else {
                expr = new Expr.Element(expr, Fields.ELEMENTS, index(), in.spanFrom(start));
            }
        }
        return expr;
    }

    private boolean atIndex() {
        return in.at("[") && !atNewLine();
    }

    private Expr index() {
        int opener = in.position();
        in.skip();
        Expr index = parser.expression();
        in.close("]", opener);
        return index;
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
            case "[" -> new Expr.NewArray(null, list("]", this::statement), in.spanFrom(start));
            case "∀", "∃" -> quantifier();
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
        if (atKeyword("begin")) {
            return parser.block();
        }
        if (in.kind(1) == TokenKind.NAME && (atKeyword("forall") || atKeyword("exists"))) {
            return quantifier();
        }
        if (in.symbol(1).equals("(") && (atKeyword("createarray") || atKeyword("length"))) {
            return arrayPrimitive();
        }
        if (atKeyword("assert")) {
            return new Expr.Assert(claim(false), in.spanFrom(start));
        }
        if (in.atWord("old") && in.symbol(1).equals("(") && (allowsOld || !names.has(in.text()))) {
            if (!allowsOld) {
                throw in.refuse("`old` stands only in `ensures`, and not inside another", "save the value with `let`");
            }
            return new Expr.Old(claim(false), in.spanFrom(start));
        }
        if (atKeyword("nil") || atKeyword("null")) {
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

    /** A word that is not reserved: a program that binds it keeps its own meaning. */
    boolean atKeyword(String word) {
        return in.atWord(word) && !names.has(in.text());
    }

    private Expr arrayPrimitive() {
        int start = in.position();
        boolean creates = in.atWord("createarray");
        String name = in.take();
        List<Expr> arguments = list(")", parser::expression);
        Span span = in.spanFrom(start);
        if (creates && arguments.size() == 2) {
            return new Expr.NewArray(arguments.get(0), List.of(arguments.get(1)), span);
        }
        if (arguments.size() != 1) {
            throw Problems.arity(
                    name, 1, arguments.size(), span, creates ? "or 2, where the second is each element's value" : null);
        }
        return creates ? new Expr.NewArray(arguments.get(0), List.of(), span) : new Expr.Length(arguments.get(0), span);
    }
}
