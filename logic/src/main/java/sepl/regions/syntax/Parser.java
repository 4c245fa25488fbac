package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.regions.syntax.Expr.Line;
import sepl.regions.syntax.Expr.Sequence;
import sepl.regions.syntax.Program.Routine;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads a program: its sequences, functions and control. {@link OperandParser} reads the rest. */
public final class Parser {
    private static final Set<String> ENDS_A_SEQUENCE = Set.of(")", "done", "in");

    private final Cursor in;
    private final Names names = new Names();
    private final OperandParser operands;
    private final Map<Binder, Routine> routines = new LinkedHashMap<>();

    private Parser(Cursor in) {
        this.in = in;
        this.operands = new OperandParser(in, names, this);
    }

    /** Throws a {@link Rejection} for a program that is not first-order. */
    public static Program read(Cursor in) {
        Parser parser = new Parser(in);
        Sequence body = parser.sequence();
        if (!in.atEnd()) {
            throw in.expected("the end of the program", parser.mend());
        }
        Binder name = new Binder("the program", body.span());
        Routine main = new Routine(name, List.of(), List.of(), List.of(), name, body, body.span());
        parser.routines.put(name, main);
        return new Program(parser.routines, main);
    }

    private @Nullable String mend() {
        return in.at(":=")
                ? "a field is assigned with `<-`"
                : in.at("else")
                        ? "`if` binds tighter than `;`, so put the first branch in parentheses"
                        : in.kind() == TokenKind.NAME || in.at("let") ? "is a `;` or an `in` missing before it?" : null;
    }

    private void expect(String word) {
        in.expect(word, mend());
    }

    /** A sequence of one line is that line's expression. */
    Expr expression() {
        Sequence sequence = sequence();
        return sequence.lines().size() == 1 ? sequence.lines().get(0).value() : sequence;
    }

    private Sequence sequence() {
        return in.nested(() -> names.scoped(() -> {
            int start = in.position();
            List<Line> lines = new ArrayList<>();
            do {
                while (in.at("let")) {
                    definition(lines);
                }
                Expr value = operands.statement();
                lines.add(new Line(null, value, value.span()));
            } while (in.accept(";") && !in.atEnd() && !ENDS_A_SEQUENCE.contains(in.symbol()));
            return new Sequence(List.copyOf(lines), in.spanFrom(start));
        }));
    }

    private void definition(List<Line> lines) {
        int start = in.position();
        in.skip();
        boolean recursive = in.kind(1) == TokenKind.NAME && in.acceptWord("rec");
        Binder name = !recursive && in.accept("_") ? null : Binder.read(in, "a name");
        if (name != null && (recursive || in.at("("))) {
            function(name, recursive);
        } else {
            in.expect("=", in.kind() == TokenKind.NAME ? "parameters go in parentheses: `let f(x, y) = ...`" : null);
            Expr value = names.valueOf(name, this::expression);
            lines.add(new Line(name, value, in.spanFrom(start)));
            if (name != null) {
                names.bindVariable(name);
            }
        }
        expect("in");
    }

    private void function(Binder name, boolean recursive) {
        int start = in.position() - 1;
        if (!in.at("(")) {
            throw in.expected("`(`", "only a function can be recursive: `let rec f(x) = ...`");
        }
        List<Binder> parameters = operands.list(")", () -> Binder.read(in, "a parameter"));
        Set<String> seen = new HashSet<>();
        for (Binder parameter : parameters) {
            if (!seen.add(parameter.name())) {
                throw new Refusal(parameter.quoted() + " is a parameter twice", parameter.span(), "rename one");
            }
        }
        Span heading = in.spanFrom(start);
        if (recursive) {
            names.bindFunction(name, parameters.size());
        }
        routines.put(name, names.inside(name, () -> routine(name, parameters, heading)));
        names.bindFunction(name, parameters.size());
    }

    private Routine routine(Binder name, List<Binder> parameters, Span heading) {
        parameters.forEach(names::bindVariable);
        Binder result = new Binder("result", heading);
        List<Expr> requires = new ArrayList<>();
        List<Expr> ensures = new ArrayList<>();
        while (in.atWord("requires") || in.atWord("ensures")) {
            if (in.atWord("requires")) {
                requires.add(claim(null));
            } else {
                ensures.add(names.scoped(() -> {
                    names.bindVariable(result);
                    return claim(result);
                }));
            }
        }
        in.expect("=", "write `let " + name.name() + "(x) requires (P) ensures (Q) = ...`");
        return new Routine(name, parameters, requires, ensures, result, sequence(), heading);
    }

    /** A clause of a contract, or an invariant. It may not change anything. Only a postcondition has a result. */
    private Expr claim(@Nullable Binder result) {
        String word = in.text();
        Expr claim = operands.claim(result != null);
        Program.walk(claim, part -> {
            in.budget().poll();
            if (part instanceof Expr.Alloc
                    || part instanceof Expr.Assign
                    || part instanceof Expr.Call
                    || part instanceof Expr.While
                    || part instanceof Expr.Assert
                    || part instanceof Sequence) {
                throw new Refusal(
                        "`" + word + "` takes a formula, and this is program code",
                        part.span(),
                        "a formula has variables, fields, constants, operators and `if`");
            }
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
        Expr body = sequence();
        in.close("done", start);
        return new Expr.While(test, invariants, body, in.spanFrom(start));
    }
}
