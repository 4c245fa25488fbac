package sepl.restrict.c;

import java.util.List;
import java.util.Set;
import sepl.block.Binder;
import sepl.restrict.c.CType.Base;
import sepl.restrict.c.CType.Pointer;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Expr.Constant.Kind;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/** Reads the expressions of C. Operands are evaluated from left to right. */
final class Expressions {
    /** The binary operators, loosest first. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("||"),
            Set.of("&&"),
            Set.of("==", "!="),
            Set.of("<", "<=", ">", ">="),
            Set.of("+", "-"),
            Set.of("*", "/", "%"));

    private static final Set<String> UPDATES = Set.of("+=", "-=", "*=", "/=", "%=");
    private static final Set<String> PREFIXES = Set.of("*", "&", "-", "+", "!", "++", "--");

    final Declarations declarations;
    final Operations operations;
    private final Cursor in;
    private final Scope scope;

    Expressions(Cursor in, Scope scope) {
        this.in = in;
        this.scope = scope;
        this.operations = new Operations(scope);
        this.declarations = new Declarations(in, scope, () -> as(Base.INT));
    }

    /** An expression without a comma, in a place of this type. */
    Expr as(CType type) {
        return operations.convert(assignment(), type);
    }

    /** The value of expressions with commas between them. */
    Operand expression() {
        int start = in.position();
        Block block = new Block();
        Operand last = operations.value(assignment());
        while (in.accept(",")) {
            block.statement(last.expr(), false);
            last = operations.value(assignment());
        }
        return Operand.value(last.type(), block.giving(last.expr(), in.spanFrom(start)), in.spanFrom(start));
    }

    private Operand assignment() {
        return in.nested(() -> {
            int start = in.position();
            Operand left = conditional();
            if (UPDATES.contains(in.symbol())) {
                String symbol = in.symbol().substring(0, 1);
                in.skip();
                return operations.update(symbol, left, assignment(), false, in.spanFrom(start));
            }
            int sign = in.position();
            if (!in.accept("=")) {
                return left;
            }
            boolean moves = repeats(start, sign);
            Operand right = assignment();
            if (CType.restricts(left.type()) && !moves) {
                scope.objectToRetargeting(in.spanFrom(start));
            }
            return operations.assign(left, right, in.spanFrom(start));
        });
    }

    /** Whether these tokens come again here, and then a sum or a difference, as in {@code p = p + 1}. */
    private boolean repeats(int start, int end) {
        String next = in.symbol(end - start);
        boolean same = next.equals("+") || next.equals("-");
        for (int i = 0; same && i < end - start; i++) {
            same = in.tokens().text(start + i).equals(in.tokens().text(in.position() + i));
        }
        return same;
    }

    private Operand conditional() {
        int start = in.position();
        Operand test = binary(0);
        if (!in.accept("?")) {
            return test;
        }
        Operand first = expression();
        in.expect(":", "write `TEST ? THIS : THAT`");
        Operand second = operations.value(in.nested(this::conditional));
        CType type = second.type() instanceof Pointer other && other.target() != Base.VOID ? other : first.type();
        Span place = in.spanFrom(start);
        Expr choice = new Expr.If(
                operations.truth(test), operations.convert(first, type), operations.convert(second, type), place);
        return Operand.value(type, choice, place);
    }

    private Operand binary(int level) {
        if (level == LEVELS.size()) {
            return unary();
        }
        int start = in.position();
        Operand left = binary(level + 1);
        while (LEVELS.get(level).contains(in.symbol())) {
            String symbol = in.symbol();
            in.skip();
            Operand right = binary(level + 1);
            Span place = in.spanFrom(start);
            left = switch (symbol) {
                case "&&" ->
                    Operand.integer(new Expr.If(
                            operations.truth(left),
                            isZero("!=", right, right.span()),
                            Block.integer(0, left.span()),
                            place));
                case "||" ->
                    Operand.integer(new Expr.If(
                            operations.truth(left),
                            Block.integer(1, left.span()),
                            isZero("!=", right, right.span()),
                            place));
                case "+", "-", "*", "/", "%" -> operations.arithmetic(symbol, left, right, place);
                default -> operations.comparison(symbol.equals("==") ? "=" : symbol, left, right, place);
            };
        }
        return left;
    }

    private Expr isZero(String comparison, Operand operand, Span place) {
        return new Expr.Operation(comparison, operations.truth(operand), Block.integer(0, place), place);
    }

    Operand unary() {
        int start = in.position();
        String symbol = in.symbol();
        if (!PREFIXES.contains(symbol)) {
            return postfix();
        }
        Span sign = in.span();
        in.skip();
        Operand operand = in.nested(this::unary);
        Span place = in.spanFrom(start);
        return switch (symbol) {
            case "*" -> operations.dereference(operand, place);
            case "&" -> addressOf(operand, place);
            case "!" -> Operand.integer(isZero("=", operand, place));
            case "++", "--" ->
                operations.update(symbol.substring(1), operand, Operand.integer(Block.integer(1, sign)), false, place);
            default ->
                Operand.integer(new Expr.Operation(symbol, Block.integer(0, sign), operations.integer(operand), place));
        };
    }

    private Operand addressOf(Operand operand, Span place) {
        Expr address = operations.address(operand);
        if (address instanceof Expr.Var variable) {
            address = new Expr.Var(variable.binder(), place);
        }
        CType target = operand.type() instanceof CType.Array array ? array.element() : operand.type();
        return Operand.value(Pointer.to(target), address, place);
    }

    private Operand postfix() {
        int start = in.position();
        Operand left = primary();
        while (true) {
            int opener = in.position();
            String symbol = in.symbol();
            if (in.accept("[")) {
                Expr index = operations.integer(expression());
                in.close("]", opener);
                left = operations.dereference(operations.move(left, index, in.spanFrom(start)), in.spanFrom(start));
            } else if (in.accept(".")) {
                left = operations.field(left, Binder.read(in, "a field"), in.spanFrom(start));
            } else if (in.accept("->")) {
                left = operations.arrow(left, Binder.read(in, "a field"), in.spanFrom(start));
            } else if (in.accept("++") || in.accept("--")) {
                Operand one = Operand.integer(Block.integer(1, in.spanFrom(opener)));
                left = operations.update(symbol.substring(1), left, one, true, in.spanFrom(start));
            } else {
                return left;
            }
        }
    }

    private Operand primary() {
        int start = in.position();
        if (in.kind() == TokenKind.NUMBER) {
            Operand number = Operand.integer(new Expr.Int(in.number(), in.spanFrom(start)));
            if (in.at(".")) {
                throw Scope.leftOut("a fraction", in.span(), "every number is an integer here, even a `float`");
            }
            return number;
        }
        if (in.accept("...")) {
            return Operand.value(Base.UNKNOWN, new Expr.Constant(Kind.UNKNOWN, in.spanFrom(start)), in.spanFrom(start));
        }
        if (in.accept("(")) {
            return declarations.atType() ? cast(start) : parenthesised(start);
        }
        if (in.kind() != TokenKind.NAME || CSyntax.isKeyword(in.text())) {
            throw in.expected("an expression", in.kind() == TokenKind.STRING ? "this C has no strings" : null);
        }
        Binder name = Binder.read(in, "a name");
        if (in.at("(")) {
            return call(name, start);
        }
        if (scope.find(name) == null && name.name().equals("NULL")) {
            return Operand.value(Pointer.to(Base.VOID), new Expr.Constant(Kind.NULL, name.span()), name.span());
        }
        if (scope.find(name) == null
                && (name.name().equals("true") || name.name().equals("false"))) {
            return Operand.integer(Block.integer(name.name().equals("true") ? 1 : 0, name.span()));
        }
        if (!(scope.meaning(name) instanceof Scope.Variable variable)) {
            throw new Refusal(name.quoted() + " is not a variable", name.span(), "a function can only be called");
        }
        if (variable.item() != Scope.NO_ITEM) {
            scope.survey.noteUse(scope.item, variable.item(), name.span());
        }
        Expr use = new Expr.Var(variable.binder(), name.span());
        return new Operand(
                variable.type(), use, variable.hasCell(), variable.binder().span(), name.span());
    }

    private Operand parenthesised(int opener) {
        int start = in.position();
        Operand inner = assignment();
        if (in.accept(",")) {
            Block block = new Block();
            block.statement(operations.value(inner).expr(), false);
            Operand last = expression();
            inner = Operand.value(last.type(), block.giving(last.expr(), in.spanFrom(start)), last.span());
        }
        in.close(")", opener);
        return new Operand(inner.type(), inner.expr(), inner.isLvalue(), inner.variable(), in.spanFrom(opener));
    }

    /** A cast may only say what is so already. */
    private Operand cast(int opener) {
        CType type = declarations.pointers(declarations.specifiers());
        in.close(")", opener);
        Operand operand = in.nested(this::unary);
        Expr value = type == Base.VOID ? operations.value(operand).expr() : operations.convert(operand, type);
        if (type == Base.VOID) {
            Block block = new Block();
            block.statement(value, false);
            value = block.close(in.spanFrom(opener), in.spanFrom(opener));
        }
        return Operand.value(type, value, in.spanFrom(opener));
    }

    private Operand call(Binder name, int start) {
        int opener = in.position();
        in.skip();
        if (name.name().equals("sizeof")) {
            CType type = declarations.atType()
                    ? declarations.pointers(declarations.specifiers())
                    : assignment().type();
            in.close(")", opener);
            return Operand.value(new CType.Size(type), Block.integer(1, in.spanFrom(start)), in.spanFrom(start));
        }
        List<Operand> arguments = in.at(")") ? List.of() : in.commas(this::assignment);
        in.close(")", opener);
        Span place = in.spanFrom(start);
        boolean locks = CSyntax.LOCKS.contains(name.name());
        boolean builtIn = !(scope.find(name) instanceof Scope.Function);
        if (builtIn && (locks || CSyntax.UNLOCKS.contains(name.name()))) {
            count(name, 1, arguments, place);
            Expr lock = operations.convert(arguments.get(0), Pointer.to(Base.LOCK));
            return Operand.value(
                    Base.VOID, new Expr.Locking(locks, lock, arguments.get(0).span(), place), place);
        }
        if (builtIn && name.name().equals("malloc")) {
            count(name, 1, arguments, place);
            return malloc(arguments.get(0), place);
        }
        String mend = "define it first, or give its prototype, as in `void " + name.name() + "(int *p);`";
        if (!(scope.names.meaning(name, mend) instanceof Scope.Function function)) {
            throw new Refusal(name.quoted() + " is not a function", name.span(), null);
        }
        count(name, function.parameters().size(), arguments, place);
        return apply(function, name.span(), arguments, place);
    }

    /** A function takes its arguments one by one, and takes 0 if it has none. */
    Operand apply(Scope.Function function, Span name, List<Operand> arguments, Span place) {
        String called = function.binder().name();
        scope.survey.noteCall(scope.item, called, name);
        Expr call = new Expr.Var(function.binder(), name);
        if (scope.survey.comesBefore(scope.item, called)) {
            call = new Expr.Deref(new Expr.Var(function.cell(), name), name);
        }
        if (arguments.isEmpty()) {
            call = new Expr.App(call, Block.integer(0, place), place);
        }
        for (int i = 0; i < arguments.size(); i++) {
            Operand argument = arguments.get(i);
            Span soFar = i + 1 == arguments.size() ? place : name.through(argument.span());
            call = new Expr.App(
                    call, operations.convert(argument, function.parameters().get(i)), soFar);
        }
        return Operand.value(function.result(), call, place);
    }

    private static void count(Binder function, int wanted, List<Operand> arguments, Span place) {
        if (arguments.size() != wanted) {
            throw new Refusal(
                    function.quoted() + " takes " + Spelling.count(wanted, "argument") + ", and is given "
                            + arguments.size(),
                    place,
                    null);
        }
    }

    private Operand malloc(Operand bytes, Span place) {
        if (!(bytes.type() instanceof CType.Size size)
                || size.element() == Base.VOID
                || size.element() == Base.UNKNOWN) {
            throw new Refusal(
                    "`malloc` needs to know what it makes",
                    bytes.span(),
                    "write `malloc(sizeof(int))` or `malloc(n * sizeof(int))`");
        }
        if (CType.restricts(size.element())) {
            scope.objectToNoValue(place);
        }
        Expr count = bytes.expr() instanceof Expr.Int ? null : bytes.expr();
        CType target = size.element() instanceof CType.Array array ? array.element() : size.element();
        return Operand.value(Pointer.to(target), scope.layout.allocate(size.element(), count, place), place);
    }
}
