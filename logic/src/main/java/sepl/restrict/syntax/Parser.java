package sepl.restrict.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Bindings;
import sepl.restrict.syntax.Expr.Constant.Kind;
import sepl.restrict.syntax.Expr.Line;
import sepl.restrict.syntax.Expr.Sequence;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads a program, and finds the binder of each variable. */
public final class Parser {
    private static final Set<String> COMPARISONS = Set.of("=", "!=", "<", "<=", ">", ">=");
    private static final Set<String> STARTS_AN_ARGUMENT = Set.of("(", "*", "!", "ref", "fun", "true", "false", "...");

    /** A parameter, and the pointer that it restricts if it is written {@code (restrict p)}. */
    private record Parameter(Binder binder, @Nullable Binder restricted, Span span) {}

    private final Cursor in;
    private final Bindings<Binder> names = new Bindings<>();

    private Parser(Cursor in) {
        this.in = in;
    }

    public static Sequence read(Cursor in) {
        int start = in.position();
        List<Line> lines = new ArrayList<>();
        read(in, lines::add);
        return new Sequence(List.copyOf(lines), in.spanFrom(start));
    }

    /** Hands on each line of the program as soon as it is read. */
    public static void read(Cursor in, Consumer<Line> next) {
        Parser parser = new Parser(in);
        parser.context(next);
        parser.lines(next);
        if (!in.atEnd()) {
            throw in.expected("the end of the program", parser.mend());
        }
    }

    /** A program that starts with {@code restrict y = x in} takes {@code x} from its context, as in §2. */
    private void context(Consumer<Line> next) {
        if (in.at("restrict")
                && in.symbol(2).equals("=")
                && in.kind(3) == TokenKind.NAME
                && in.symbol(4).equals("in")) {
            int start = in.position();
            in.moveTo(start + 3);
            Binder name = Binder.read(in, "a name");
            in.moveTo(start);
            names.bind(name.name(), name);
            next.accept(new Line(name, false, new Expr.Constant(Kind.UNKNOWN, name.span()), name.span()));
        }
    }

    /** Words such as {@code done} are not reserved: a program that binds one means its own. */
    private boolean atUnbound(String word) {
        return in.atWord(word) && !names.has(in.text());
    }

    private @Nullable String mend() {
        return switch (in.symbol()) {
            case "let", "restrict", "if" -> "is a `;` or an `in` missing before it?";
            case "else" -> "`if` binds tighter than `;`, so put the first branch in parentheses";
            case "{", "." -> "only a program in C has structs; here write a pair, as in `(x, y)`";
            case "," -> "arguments follow their function one by one, as in `f x y`";
            case "!" -> "a pointer is read with `*`";
            default -> null;
        };
    }

    private void expect(String symbol) {
        in.expect(symbol, mend());
    }

    /** A sequence of one line is that line's expression. */
    private Expr expression() {
        return names.scoped(() -> {
            int start = in.position();
            List<Line> lines = new ArrayList<>();
            lines(lines::add);
            return lines.size() == 1 ? lines.get(0).value() : new Sequence(List.copyOf(lines), in.spanFrom(start));
        });
    }

    private void lines(Consumer<Line> next) {
        do {
            in.accept("①");
            while (in.at("let")) {
                next.accept(definition());
                in.accept("①");
            }
            Expr value = assignment();
            next.accept(new Line(null, false, value, value.span()));
        } while (in.accept(";") && !in.atEnd() && !in.at(")") && !in.at("in") && !atUnbound("done"));
    }

    private Line definition() {
        int start = in.position();
        in.skip();
        boolean recursive = in.kind(1) == TokenKind.NAME && in.acceptWord("rec");
        int named = in.position();
        Binder name = binder("a name");
        if (recursive) {
            names.bind(name.name(), name);
        }
        Expr value = in.nested(() -> in.accept("=") ? expression() : function(named, "="));
        if (recursive && !(value instanceof Expr.Lam)) {
            throw new Refusal("only a function can be recursive", value.span(), "write `let rec f x = ...`");
        }
        Line line = new Line(name, recursive, value, in.spanFrom(start));
        expect("in");
        names.bind(name.name(), name);
        return line;
    }

    private Binder binder(String what) {
        Span place = in.span();
        return in.accept("_") ? new Binder("_", place) : Binder.read(in, what);
    }

    /** Parameters, a declared effect, a sign and the body. Restricts and the effect go inside the last parameter. */
    private Expr function(int start, String sign) {
        return names.scoped(() -> {
            List<Parameter> parameters = new ArrayList<>();
            do {
                parameters.add(
                        parameter(parameters.isEmpty() && sign.equals("=") ? "`=` or a parameter" : "a parameter"));
            } while ((in.kind() == TokenKind.NAME && !atAffects()) || in.at("(") || in.at("_"));
            Expr.Affects affects = atAffects() ? affects() : null;
            if (!(sign.equals("->") && in.accept("."))) {
                expect(sign);
            }
            parameters.stream()
                    .flatMap(each -> Stream.ofNullable(each.restricted))
                    .forEach(each -> names.bind(each.name(), each));
            Expr body = expression();
            Collections.reverse(parameters);
            for (Parameter each : parameters) {
                if (each.restricted != null) {
                    Expr pointer = new Expr.Var(each.binder, each.binder.span());
                    body = new Expr.Restricted(
                            each.restricted, pointer, body, each.span, each.span.through(body.span()));
                }
            }
            for (int i = 0; i < parameters.size(); i++) {
                Parameter each = parameters.get(i);
                Span span = i + 1 == parameters.size() ? in.spanFrom(start) : each.span.through(body.span());
                body = new Expr.Lam(each.binder, Shape.ANY, i == 0 ? affects : null, body, span);
            }
            return body;
        });
    }

    private Parameter parameter(String what) {
        int start = in.position();
        boolean bracketed = in.accept("(");
        boolean restricts = bracketed && in.accept("restrict");
        Binder binder = bracketed && !restricts && in.at(")") ? new Binder("_", in.span()) : binder(what);
        if (in.at(",")) {
            throw in.refuse("parameters have no commas between them", "write `fun x y -> ...` or `let f x y = ...`");
        }
        if (bracketed) {
            in.close(")", start);
        }
        names.bind(binder.name(), binder);
        return new Parameter(binder, restricts ? new Binder(binder.name(), binder.span()) : null, in.spanFrom(start));
    }

    private boolean atAffects() {
        return in.atWord("affects") && (in.symbol(1).equals("(") || in.symbol(1).equals("*"));
    }

    private Expr.Affects affects() {
        int start = in.position();
        in.skip();
        in.expect("(", "write `affects (*x, **x)`");
        List<Expr.Deref> paths = new ArrayList<>();
        while (!in.at(")") && (paths.isEmpty() || in.accept(","))) {
            Expr path = prefixed();
            Expr root = path;
            while (root instanceof Expr.Deref deref) {
                root = deref.pointer();
            }
            if (!(path instanceof Expr.Deref cell) || !(root instanceof Expr.Var)) {
                throw new Refusal(
                        "`affects` lists cells", path.span(), "write stars and a variable, as in `*x` or `**x`");
            }
            paths.add(cell);
        }
        in.close(")", start + 1);
        return new Expr.Affects(paths, in.spanFrom(start));
    }

    private Expr assignment() {
        return in.nested(() -> {
            int start = in.position();
            Expr left = comparison();
            return in.accept(":=") ? new Expr.Assign(left, assignment(), in.spanFrom(start)) : left;
        });
    }

    private Expr comparison() {
        int start = in.position();
        Expr left = sum();
        if (!COMPARISONS.contains(in.symbol())) {
            return left;
        }
        Expr comparison = new Expr.Operation(in.take(), left, sum(), in.spanFrom(start));
        if (COMPARISONS.contains(in.symbol())) {
            throw in.refuse("comparisons do not chain", "nest two `if`s");
        }
        return comparison;
    }

    private Expr sum() {
        int start = in.position();
        Expr left = application();
        while (in.at("+") || in.at("-")) {
            left = new Expr.Operation(in.take(), left, application(), in.spanFrom(start));
        }
        return left;
    }

    private Expr application() {
        int start = in.position();
        Expr left = prefixed();
        while ((in.kind() == TokenKind.NAME && !atUnbound("do") && !atUnbound("done"))
                || in.kind() == TokenKind.NUMBER
                || STARTS_AN_ARGUMENT.contains(in.symbol())) {
            left = new Expr.App(left, prefixed(), in.spanFrom(start));
        }
        return left;
    }

    private Expr prefixed() {
        int start = in.position();
        if (in.accept("*")) {
            return new Expr.Deref(in.nested(this::prefixed), in.spanFrom(start));
        }
        if (in.accept("ref")) {
            return new Expr.Ref(in.nested(this::prefixed), in.spanFrom(start));
        }
        if (in.accept("-")) {
            Expr zero = new Expr.Int(BigInteger.ZERO, in.spanFrom(start));
            return new Expr.Operation("-", zero, in.nested(this::prefixed), in.spanFrom(start));
        }
        if (in.kind() == TokenKind.NUMBER) {
            return new Expr.Int(in.number(), in.spanFrom(start));
        }
        Expr left = atom(start);
        while (in.at("[")) {
            int opener = in.position();
            in.skip();
            Expr index = in.nested(this::expression);
            in.close("]", opener);
            left = new Expr.Offset(left, index, in.spanFrom(start));
        }
        return left;
    }

    private Expr operand() {
        return in.nested(this::prefixed);
    }

    /** The rest of the form that starts with a word that nothing binds, if there is such a form. */
    private @Nullable Expr builtIn(String word, int start) {
        return switch (word) {
            case "unlocked" -> new Expr.Constant(Kind.UNLOCKED, in.spanFrom(start));
            case "lock", "unlock" -> {
                Expr lock = operand();
                yield new Expr.Locking(word.equals("lock"), lock, lock.span(), in.spanFrom(start));
            }
            case "fst", "snd" -> new Expr.Project(operand(), word.equals("fst"), in.spanFrom(start));
            case "array" -> new Expr.Array(operand(), operand(), in.spanFrom(start));
            case "while" -> {
                Expr test = in.nested(this::expression);
                loopWord("do");
                Expr body = in.nested(this::expression);
                loopWord("done");
                yield new Expr.While(test, body, in.spanFrom(start));
            }
            default -> null;
        };
    }

    private void loopWord(String word) {
        if (!in.acceptWord(word)) {
            throw in.expected("`" + word + "`", "write `while TEST do BODY done`");
        }
    }

    private Expr atom(int start) {
        if (in.kind() == TokenKind.NAME) {
            Binder use = Binder.read(in, "a name");
            Expr builtIn = names.has(use.name()) ? null : builtIn(use.name(), start);
            if (builtIn != null) {
                return builtIn;
            }
            String mend = "bind it first, with `let`, or with `let rec` if it calls itself";
            return new Expr.Var(names.meaning(use, mend), use.span());
        }
        return compound(start);
    }

    private Expr compound(int start) {
        return switch (in.symbol()) {
            case "true", "false" ->
                new Expr.Int(in.take().equals("true") ? BigInteger.ONE : BigInteger.ZERO, in.spanFrom(start));
            case "let" -> expression();
            case "..." -> {
                in.skip();
                yield new Expr.Constant(Kind.UNKNOWN, in.spanFrom(start));
            }
            case "fun" -> {
                in.skip();
                yield function(start, "->");
            }
            case "restrict" -> restricted(start);
            case "if" -> {
                in.skip();
                Expr test = expression();
                expect("then");
                Expr then = assignment();
                yield new Expr.If(test, then, in.accept("else") ? assignment() : null, in.spanFrom(start));
            }
            case "(" -> {
                in.skip();
                if (in.accept(")")) {
                    yield new Expr.Int(BigInteger.ZERO, in.spanFrom(start));
                }
                Expr inner = tuple();
                if (mend() != null) {
                    throw in.expected("`)`", mend());
                }
                in.close(")", start);
                yield inner;
            }
            default -> throw in.expected("an expression", mend());
        };
    }

    /** {@code a, b, c} is {@code a, (b, c)}. */
    private Expr tuple() {
        int start = in.position();
        Expr first = expression();
        return in.accept(",") ? new Expr.Pair(first, in.nested(this::tuple), List.of(), in.spanFrom(start)) : first;
    }

    private Expr restricted(int start) {
        in.skip();
        Binder name = binder("a name");
        in.expect("=", "write `restrict p = POINTER in ...`");
        Expr pointer = expression();
        Span heading = in.spanFrom(start);
        expect("in");
        Expr body = names.scoped(() -> {
            names.bind(name.name(), name);
            return expression();
        });
        return new Expr.Restricted(name, pointer, body, heading, in.spanFrom(start));
    }
}
