package sepl.restrict.c;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.restrict.c.CType.Base;
import sepl.restrict.c.CType.Pointer;
import sepl.restrict.c.Declarations.Declared;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Shape;
import sepl.restrict.syntax.Syntax;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;

/** Reads the definitions and prototypes of functions, with their {@code affects} clauses (§5.1). */
final class Functions {
    /** Where an {@code affects} clause stands, and the parameters that it speaks of. */
    private record Clause(int position, List<Declared> parameters) {}

    /** The functions that have neither a body nor a clause. */
    final List<Binder> guessed = new ArrayList<>();

    private final Cursor in;
    private final Scope scope;
    private final Survey survey;
    private final Statements statements;
    private final Map<String, Clause> clauses = new HashMap<>();
    private final Set<String> defined = new HashSet<>();

    Functions(Cursor in, Scope scope, Statements statements) {
        this.in = in;
        this.scope = scope;
        this.survey = scope.survey;
        this.statements = statements;
    }

    /** The rest of a function that began at {@code start}, from its parenthesis on. */
    void function(Binder name, CType result, int start, Block item) {
        List<Declared> parameters = parameters();
        boolean declares = CSyntax.word(in).equals("affects");
        if (declares) {
            clauses.put(name.name(), new Clause(in.position(), parameters));
            while (!in.atEnd() && !in.at(";") && !in.at("{")) {
                in.skip();
            }
        }
        boolean hasBody = in.at("{");
        Span heading = in.spanFrom(start);
        if (!hasBody && !in.atEnd()) {
            in.expect(";", "a function has a body in braces, or ends with `;`");
        }
        boolean builtIn = CSyntax.LOCKS.contains(name.name())
                || CSyntax.UNLOCKS.contains(name.name())
                || name.name().equals("malloc");
        if (builtIn && !hasBody && !survey.functions.containsKey(name.name())) {
            return;
        }
        Scope.Function function = declare(name, result, parameters, hasBody);
        if (!hasBody && survey.itemOf(name.name()) != scope.item) {
            return;
        }
        Expr lambda = scope.names.scoped(() -> lambda(function, name, parameters, hasBody, heading));
        item.let(function.binder(), survey.calls(scope.item, name.name()), lambda, lambda.span());
        if (survey.calledEarly.contains(name.name())) {
            Span place = name.span();
            item.statement(
                    new Expr.Assign(
                            new Expr.Var(function.cell(), place), new Expr.Var(function.binder(), place), place),
                    false);
        }
    }

    private List<Declared> parameters() {
        int opener = in.position();
        in.skip();
        if (in.symbol(1).equals(")")) {
            CSyntax.accept(in, "void");
        }
        List<Declared> parameters = in.at(")") ? List.of() : in.commas(statements.expressions.declarations::parameter);
        in.close(")", opener);
        return parameters;
    }

    private Scope.Function declare(Binder name, CType result, List<Declared> parameters, boolean hasBody) {
        if (hasBody && !defined.add(name.name())) {
            throw new Refusal(name.quoted() + " has a body already", name.span(), "give this function another name");
        }
        if (!survey.done && (hasBody || !survey.functions.containsKey(name.name()))) {
            survey.functions.put(name.name(), scope.item);
        }
        List<CType> types = parameters.stream().map(Declared::type).toList();
        Scope.Meaning earlier = scope.find(name);
        if (earlier == null) {
            Scope.Function function =
                    new Scope.Function(name, new Binder("&" + name.name(), name.span()), result, types);
            scope.names.bind(name.name(), function);
            if (survey.calledEarly.contains(name.name())) {
                Expr none = new Expr.Constant(Expr.Constant.Kind.NULL, name.span());
                scope.prelude.let(function.cell(), false, new Expr.Ref(none, name.span()), name.span());
            }
            return function;
        }
        if (!(earlier instanceof Scope.Function function) || !agree(function, result, types)) {
            throw new Refusal(
                    name.quoted() + " is declared already, with another type", name.span(), "make the two agree");
        }
        return function;
    }

    private static boolean agree(Scope.Function function, CType result, List<CType> types) {
        boolean agree =
                CType.agree(function.result(), result) && function.parameters().size() == types.size();
        for (int i = 0; agree && i < types.size(); i++) {
            agree = CType.agree(function.parameters().get(i), types.get(i));
        }
        return agree;
    }

    /** It takes its parameters one by one. The restricts and the effect go inside the last. */
    private Expr lambda(
            Scope.Function function, Binder name, List<Declared> parameters, boolean hasBody, Span heading) {
        List<Binder> arguments = new ArrayList<>();
        List<Scope.Variable> given = new ArrayList<>();
        List<Scope.Variable> inside = new ArrayList<>();
        Block block = new Block();
        for (Declared parameter : parameters) {
            Binder argument =
                    new Binder(parameter.name().name(), parameter.name().span());
            arguments.add(argument);
            given.add(new Scope.Variable(argument, parameter.type(), false, Scope.NO_ITEM));
            inside.add(statements.variables.bind(
                    parameter, new Expr.Var(argument, argument.span()), Scope.NO_ITEM, block));
        }
        Clause clause = clauses.get(name.name());
        Expr.Affects affects = clause == null ? null : affects(clause, given);
        Expr body;
        if (hasBody) {
            body = statements.body(name, function.result(), block);
        } else {
            if (clause == null) {
                guessed.add(name);
            }
            standIn(clause, inside, heading, block);
            body = block.giving(
                    function.result() == Base.VOID
                            ? Block.integer(0, heading)
                            : scope.layout.unknown(function.result(), heading),
                    heading);
        }
        Span whole = hasBody ? heading.through(in.spanFrom(in.position() - 1)) : heading;
        if (parameters.isEmpty()) {
            return new Expr.Lam(new Binder(Syntax.TEMPORARY, name.span()), Shape.INT, affects, body, whole);
        }
        for (int i = parameters.size() - 1; i >= 0; i--) {
            Shape shape = scope.layout.shape(parameters.get(i).type());
            body = new Expr.Lam(arguments.get(i), shape, i == parameters.size() - 1 ? affects : null, body, whole);
        }
        return body;
    }

    /** Reads a clause, with its parameters standing for these variables. A struct stands for all its fields. */
    private Expr.Affects affects(Clause clause, List<Scope.Variable> variables) {
        int resume = in.position();
        in.moveTo(clause.position + 1);
        Expr.Affects affects = scope.names.scoped(() -> {
            for (int i = 0; i < variables.size(); i++) {
                scope.names.bind(clause.parameters.get(i).name().name(), variables.get(i));
            }
            boolean bracketed = in.accept("(");
            List<Expr.Deref> paths = new ArrayList<>();
            if (!bracketed || !in.at(")")) {
                for (Operand path : in.commas(statements.expressions::unary)) {
                    scope.layout.cells(path.type(), address(path, variables), false, path.span(), paths);
                }
            }
            if (bracketed) {
                in.close(")", clause.position + 1);
            }
            if (!in.atEnd() && !in.at(";") && !in.at("{")) {
                throw in.expected("`;` or `{`", "write `affects *x, **x`");
            }
            return new Expr.Affects(paths, in.spanFrom(clause.position));
        });
        in.moveTo(resume);
        return affects;
    }

    private Expr address(Operand path, List<Scope.Variable> parameters) {
        if (!path.isLvalue()
                || parameters.stream().anyMatch(each -> each.binder().span().equals(path.variable()))) {
            throw new Refusal("`affects` lists cells", path.span(), "write `*x` for the cell that `x` points to");
        }
        return statements.expressions.operations.address(path);
    }

    /**
     * The body of a function that has none. It has the effect that is declared, or else reads and writes all that the
     * parameters lead to. It stands in a branch that is never taken, so a run does nothing.
     */
    private void standIn(@Nullable Clause clause, List<Scope.Variable> parameters, Span heading, Block block) {
        Block accesses = new Block();
        if (clause != null) {
            affects(clause, parameters).paths().forEach(cell -> accesses.statement(rewrite(cell), false));
        } else {
            for (Scope.Variable parameter : parameters) {
                if (parameter.type() instanceof Pointer pointer) {
                    Expr value = new Expr.Var(parameter.binder(), heading);
                    List<Expr.Deref> cells = new ArrayList<>();
                    scope.layout.cells(
                            pointer.target(),
                            parameter.hasCell() ? new Expr.Deref(value, heading) : value,
                            true,
                            heading,
                            cells);
                    cells.forEach(cell -> accesses.statement(pointer.readOnly() ? cell : rewrite(cell), false));
                }
            }
        }
        block.statement(new Expr.If(Block.integer(0, heading), accesses.close(heading, heading), null, heading), true);
    }

    private static Expr rewrite(Expr.Deref cell) {
        return new Expr.Assign(cell.pointer(), cell, cell.span());
    }
}
