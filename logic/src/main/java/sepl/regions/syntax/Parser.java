package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.regions.syntax.Expr.Line;
import sepl.regions.syntax.Expr.Sequence;
import sepl.regions.syntax.Program.Kind;
import sepl.regions.syntax.Program.Routine;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads a program: its sequences, functions and control. {@link OperandParser} reads the rest. */
public final class Parser {
    private static final Set<String> ENDS_A_SEQUENCE = Set.of(")", "done", "in");

    private static final Set<String> STARTS_A_LINE = Set.of("let", "if", "while", "true", "false", "(", "{", "[", "!");

    /** A function up to its contract. */
    private record Heading(
            Binder name, List<Binder> parameters, Binder result, Map<Binder, Annotation> types, Span span) {}

    private final Cursor in;
    private final Names names = new Names();
    private final OperandParser operands;
    final AnnotationParser annotations;
    private final Map<Binder, Routine> routines = new LinkedHashMap<>();

    private Parser(Cursor in) {
        this.in = in;
        this.operands = new OperandParser(in, names, this);
        this.annotations = new AnnotationParser(in, operands);
    }

    /** Throws a {@link Rejection} for a program that is not first-order. */
    public static Program read(Cursor in) {
        Parser parser = new Parser(in);
        Sequence body = parser.sequence(true);
        if (!in.atEnd()) {
            throw in.expected("the end of the program", parser.mend());
        }
        Binder name = new Binder("the program", body.span());
        Routine main =
                new Routine(name, Kind.DEFINED, List.of(), Map.of(), List.of(), List.of(), name, body, body.span());
        parser.routines.put(name, main);
        return new Program(parser.routines, main);
    }

    private @Nullable String mend() {
        if (in.at(":=")) {
            return "a field is assigned with `<-`";
        }
        if (in.at("in")) {
            return "only `let` has an `in`; after `var`, write `;` or start a new line";
        }
        if (in.at("else")) {
            return "`if` binds tighter than `;`, so put the first branch in parentheses";
        }
        return in.kind() == TokenKind.NAME || in.at("let") ? "is a `;` or an `in` missing before it?" : null;
    }

    private void expect(String word) {
        in.expect(word, mend());
    }

    /** A sequence of one line is that line's expression. */
    Expr expression() {
        return unwrapped(sequence(false));
    }

    private static Expr unwrapped(Sequence sequence) {
        return sequence.lines().size() == 1 ? sequence.lines().get(0).value() : sequence;
    }

    /** {@code begin e end}. */
    Expr block() {
        int start = in.position();
        in.skip();
        if (operands.atKeyword("end")) {
            in.skip();
            return new Expr.Constant(Value.UNIT, in.spanFrom(start));
        }
        Expr inner = unwrapped(sequence(true));
        if (!in.acceptWord("end")) {
            in.close("end", start);
        }
        return inner;
    }

    /**
     * The end of a line may stand for {@code ;}, as in the paper's introduction. In a {@code let} it more likely means
     * that {@code in} is missing, so there it counts only after a {@code var}.
     */
    private Sequence sequence(boolean byLines) {
        return in.nested(() -> names.scoped(() -> {
            int start = in.position();
            List<Line> lines = new ArrayList<>();
            boolean linesCount = byLines;
            do {
                while (declaration(lines)) {
                    in.budget().poll();
                }
                if (atDeclaration("var")) {
                    in.skip();
                    variable(in.position() - 1, Binder.read(in, "a name"), operands::statement, lines);
                    linesCount = true;
                } else {
                    Expr value = operands.statement();
                    lines.add(new Line(null, value, value.span()));
                }
            } while (goesOn(linesCount));
            Line last = lines.get(lines.size() - 1);
            if (last.name() != null) {
                lines.add(new Line(null, new Expr.Constant(Value.UNIT, last.span()), last.span()));
            }
            return new Sequence(List.copyOf(lines), in.spanFrom(start));
        }));
    }

    private boolean goesOn(boolean linesCount) {
        if (in.accept(";")) {
            return !in.atEnd() && !ENDS_A_SEQUENCE.contains(in.symbol()) && !operands.atKeyword("end");
        }
        boolean starts =
                in.kind() == TokenKind.NAME || in.kind() == TokenKind.NUMBER || STARTS_A_LINE.contains(in.symbol());
        return linesCount && starts && !in.atWord("end") && operands.atNewLine();
    }

    private boolean atDeclaration(String word) {
        return in.kind(1) == TokenKind.NAME && operands.atKeyword(word);
    }

    /** Reads a {@code let}, a {@code type} or a {@code val}, if one stands here. */
    private boolean declaration(List<Line> lines) {
        if (in.at("let")) {
            definition(lines);
            return true;
        }
        if (atDeclaration("type")) {
            annotations.declaration();
        } else if (atDeclaration("val")) {
            in.skip();
            function(Binder.read(in, "a name"), Kind.DECLARED, false);
        } else {
            return false;
        }
        if (!in.accept("in")) {
            in.accept(";");
        }
        return true;
    }

    private void definition(List<Line> lines) {
        int start = in.position();
        in.skip();
        boolean recursive = in.kind(1) == TokenKind.NAME && in.acceptWord("rec");
        boolean formula =
                !recursive && in.kind(1) == TokenKind.NAME && (in.acceptWord("predicate") || in.acceptWord("function"));
        Binder name = !recursive && in.accept("_") ? null : Binder.read(in, "a name");
        if (name != null && (recursive || formula || in.at("("))) {
            function(name, formula ? Kind.FORMULA : Kind.DEFINED, recursive);
        } else {
            variable(start, name, this::expression, lines);
        }
        expect("in");
    }

    private void variable(int start, @Nullable Binder name, Supplier<Expr> rule, List<Line> lines) {
        in.expect("=", in.kind() == TokenKind.NAME ? "parameters go in parentheses: `let f(x, y) = ...`" : null);
        Expr value = names.valueOf(name, rule);
        lines.add(new Line(name, value, in.spanFrom(start)));
        if (name != null) {
            names.bindVariable(name);
        }
    }

    private void function(Binder name, Kind kind, boolean recursive) {
        if (!in.at("(")) {
            throw in.expected(
                    "`(`",
                    recursive
                            ? "only a function can be recursive: `let rec f(x) = ...`"
                            : "parameters go in parentheses");
        }
        Heading heading = heading(name, kind);
        if (recursive) {
            names.bindFunction(name, heading.parameters.size());
        }
        routines.put(name, names.inside(name, () -> routine(heading, kind)));
        names.bindFunction(name, heading.parameters.size());
    }

    private Heading heading(Binder name, Kind kind) {
        int start = in.position() - 1;
        Map<Binder, Annotation> types = new HashMap<>();
        Set<String> seen = new HashSet<>();
        List<Binder> parameters = operands.list(")", () -> {
            Binder parameter = Binder.read(in, "a parameter");
            if (!seen.add(parameter.name())) {
                throw new Refusal(parameter.quoted() + " is a parameter twice", parameter.span(), "rename one");
            }
            if (in.accept(":")) {
                types.put(parameter, annotations.type());
            } else if (kind == Kind.DECLARED) {
                throw in.expected("`:`", "a `val` has no body to infer from: write `" + parameter.name() + ": int`");
            }
            return parameter;
        });
        Span span = in.spanFrom(start);
        Binder result = new Binder("result", span);
        if (in.accept(":")) {
            types.put(result, annotations.type());
        } else if (kind == Kind.DECLARED) {
            types.put(result, Annotation.Scalar.UNIT);
        }
        return new Heading(name, parameters, result, types.isEmpty() ? Map.of() : types, span);
    }

    private Routine routine(Heading heading, Kind kind) {
        heading.parameters.forEach(names::bindVariable);
        List<Expr> requires = new ArrayList<>();
        List<Expr> ensures = new ArrayList<>();
        List<Expr> writes = new ArrayList<>();
        while (kind != Kind.FORMULA && (in.atWord("requires") || in.atWord("ensures") || in.atWord("writes"))) {
            if (in.atWord("requires")) {
                requires.add(claim(null));
            } else if (in.atWord("writes")) {
                writes.addAll(writes(kind));
            } else {
                ensures.add(names.scoped(() -> {
                    names.bindVariable(heading.result);
                    return claim(heading.result);
                }));
            }
        }
        Sequence body = kind == Kind.DECLARED
                ? new Sequence(
                        List.of(new Line(null, new Expr.Declared(writes, heading.span), heading.span)), heading.span)
                : body(heading.name, kind);
        return new Routine(
                heading.name,
                kind,
                heading.parameters,
                heading.types,
                requires,
                ensures,
                heading.result,
                body,
                heading.span);
    }

    private Sequence body(Binder name, Kind kind) {
        if (!in.accept("|->")) {
            in.expect(
                    "=",
                    kind == Kind.FORMULA
                            ? "a formula follows, and it needs no contract"
                            : "write `let " + name.name() + "(x) requires (P) ensures (Q) = ...`");
        }
        Sequence body = sequence(false);
        if (kind == Kind.FORMULA) {
            requireFormula(unwrapped(body), name.name());
            Program.walk(body, part -> {
                if (part instanceof Expr.Old) {
                    throw new Refusal("`old` cannot stand in a definition", part.span(), "put it around the call");
                }
            });
        }
        return body;
    }

    private List<Expr> writes(Kind kind) {
        if (kind != Kind.DECLARED) {
            throw in.refuse("only a `val` says what it writes", "leave this out: the effect of a body is inferred");
        }
        in.skip();
        if (!in.at("(") && !in.at("{")) {
            throw in.expected("`(`", "write `writes (s)`");
        }
        List<Expr> records = operands.list(in.at("(") ? ")" : "}", operands::statement);
        for (Expr record : records) {
            if (!record.isPath()) {
                throw new Refusal(
                        "`writes` takes parameters and their fields", record.span(), "write `writes (s, t.data)`");
            }
        }
        return records;
    }

    /** A clause of a contract, or an invariant. Only a postcondition has a result. */
    private Expr claim(@Nullable Binder result) {
        String word = in.text();
        Expr claim = operands.claim(result != null);
        requireFormula(claim, word);
        Program.walk(claim, part -> {
            if (part instanceof Expr.Old old) {
                Program.walk(old.value(), inner -> {
                    if (inner instanceof Expr.Variable variable
                            && variable.binder().equals(result)) {
                        throw new Refusal("there was no result before the call", inner.span(), "take it out of `old`");
                    }
                });
            }
        });
        return claim;
    }

    /** A formula changes nothing, and always ends. */
    void requireFormula(Expr formula, String word) {
        Program.walk(formula, part -> {
            in.budget().poll();
            if (part instanceof Expr.Call call) {
                Routine callee = routines.get(call.function());
                if (callee == null || callee.kind() != Kind.FORMULA) {
                    throw new Refusal(
                            "`" + word + "` takes a formula, and this is program code",
                            part.span(),
                            "a formula may call only what `let predicate` or `let function` defines");
                }
            } else if (part instanceof Expr.Alloc
                    || part instanceof Expr.NewArray
                    || part instanceof Expr.Assign
                    || part instanceof Expr.Store
                    || part instanceof Expr.While
                    || part instanceof Expr.Assert
                    || part instanceof Sequence) {
                throw new Refusal(
                        "`" + word + "` takes a formula, and this is program code",
                        part.span(),
                        "a formula has variables, fields, elements, constants, operators, quantifiers and `if`");
            }
        });
    }

    Expr conditional() {
        int start = in.position();
        in.skip();
        Expr test = expression();
        expect("then");
        Expr then = operands.statement();
        Expr otherwise = in.accept("else") ? operands.statement() : null;
        return new Expr.If(test, then, otherwise, in.spanFrom(start));
    }

    Expr loop() {
        int start = in.position();
        in.skip();
        Expr test = expression();
        List<Expr> invariants = new ArrayList<>();
        while (in.atWord("invariant")) {
            invariants.add(claim(null));
        }
        expect("do");
        Expr body = sequence(true);
        in.close("done", start);
        return new Expr.While(test, invariants, body, in.spanFrom(start));
    }
}
