package sepl.restrict.c;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.restrict.c.CType.Pointer;
import sepl.restrict.c.CType.Struct;
import sepl.restrict.c.Declarations.Declared;
import sepl.restrict.c.Declarations.Specifiers;
import sepl.restrict.syntax.Expr;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;

/** Reads a declaration of variables, with their first values, into a block. */
final class Variables {
    private final Cursor in;
    private final Scope scope;
    private final Layout layout;
    private final Expressions expressions;

    Variables(Cursor in, Scope scope, Expressions expressions) {
        this.in = in;
        this.scope = scope;
        this.layout = scope.layout;
        this.expressions = expressions;
    }

    /** The rest of a declaration that began at {@code start}. A local one belongs to no item. */
    void declaration(Specifiers specifiers, int start, int item, Block block) {
        if (specifiers.qualifiers().contains("static") && item == Scope.NO_ITEM) {
            throw Scope.leftOut("a `static` local variable", in.spanFrom(start), "declare it outside the function");
        }
        if (specifiers.type() instanceof Struct && in.accept(";")) {
            return;
        }
        int from = start;
        do {
            Declared declared = expressions.declarations.object(specifiers, from);
            if (in.at("(")) {
                throw in.refuse("a function is declared by itself, outside all blocks", "is a `}` missing before it?");
            }
            if (specifiers.qualifiers().contains("typedef")) {
                typedef(declared);
            } else if (specifiers.qualifiers().contains("extern")
                    || (item != Scope.NO_ITEM
                            && scope.externs.containsKey(declared.name().name()))) {
                external(declared);
            } else {
                variable(declared, from, item, block);
            }
            from = in.position() + 1;
        } while (in.accept(","));
        in.expect(";", "a declaration ends with `;`");
    }

    private void typedef(Declared declared) {
        if (declared.type() instanceof CType.Array array && !(array.count() instanceof Expr.Int)) {
            throw new Refusal("the length of an array in a `typedef` is a number", declared.span(), "write one");
        }
        if (declared.type() instanceof Struct struct) {
            struct.name = declared.name().name();
        }
        scope.names.bind(declared.name().name(), new Scope.TypeName(declared.type()));
    }

    /** All the {@code extern} declarations of a name mean one variable, which is made before everything else. */
    private void external(Declared declared) {
        Binder name = declared.name();
        if (in.at("=")) {
            throw in.refuse(
                    "an `extern` variable has no first value here",
                    "declare it once, without `extern`, before its uses");
        }
        if (declared.type() instanceof CType.Array array && !(array.count() instanceof Expr.Int)) {
            throw new Refusal("the length of an `extern` array is a number", declared.span(), "write one");
        }
        Scope.Variable variable = scope.globals.get(name.name());
        if (variable == null) {
            if (CType.restricts(declared.type())) {
                scope.objectToNoValue(declared.span());
            }
            variable = scope.externs.computeIfAbsent(name.name(), key -> scope.fromOutside(name, declared.type()));
        }
        scope.names.bind(name.name(), variable);
    }

    private void variable(Declared declared, int start, int item, Block block) {
        boolean given = in.accept("=");
        if (CType.restricts(declared.type()) && (!given || declared.type() instanceof CType.Array)) {
            scope.objectToNoValue(declared.span());
        }
        if (given && declared.type() instanceof CType.Array array) {
            List<Expr> elements = elements(array.element());
            bind(declared, null, item, block);
            for (int i = 0; i < elements.size(); i++) {
                Span place = elements.get(i).span();
                Expr first = new Expr.Var(declared.name(), declared.name().span());
                Expr address = layout.offset(array.element(), first, Block.integer(i, place), place);
                block.statement(layout.store(array.element(), address, elements.get(i), place), false);
            }
            return;
        }
        Expr value = given ? initialiser(declared.type()) : null;
        bind(new Declared(declared.name(), declared.type(), in.spanFrom(start)), value, item, block);
    }

    private List<Expr> elements(CType type) {
        int opener = in.position();
        in.expect("{", "write `{1, 2, 3}`");
        List<Expr> elements = new ArrayList<>();
        while (!in.at("}") && (elements.isEmpty() || in.accept(",")) && !in.at("}")) {
            elements.add(initialiser(type));
        }
        in.close("}", opener);
        return elements;
    }

    private Expr initialiser(CType type) {
        if (type instanceof CType.Array) {
            throw Scope.leftOut("a first value for an array in a struct", in.span(), "assign its elements afterwards");
        }
        if (!(type instanceof Struct struct) || !in.at("{")) {
            return expressions.as(type);
        }
        int opener = in.position();
        in.skip();
        List<Expr> values = new ArrayList<>();
        while (!in.at("}") && values.size() < struct.fields.size()) {
            values.add(
                    in.nested(() -> initialiser(struct.fields.get(values.size()).type())));
            if (!in.accept(",")) {
                break;
            }
        }
        in.close("}", opener);
        Span place = in.spanFrom(opener);
        for (CType.Field missing : struct.fields.subList(values.size(), struct.fields.size())) {
            if (CType.restricts(missing.type())) {
                scope.objectToNoValue(place);
            }
            values.add(layout.zero(missing.type(), place));
        }
        return layout.tuple(struct, values::get, place);
    }

    /** Brings a variable into scope for the rest of the block, with this value or with zeros. */
    Scope.Variable bind(Declared declared, @Nullable Expr value, int item, Block block) {
        Binder name = declared.name();
        CType type = declared.type();
        Span place = declared.span();
        boolean hasCell = scope.needsCell(name, type);
        Expr meaning;
        if (value == null) {
            meaning = hasCell ? layout.allocate(type, null, place) : layout.zero(type, place);
        } else if (hasCell) {
            meaning = layout.initialise(name, type, value, place, block);
        } else if (type instanceof Pointer pointer && pointer.restricted()) {
            meaning = layout.restrict(name, pointer.target(), value, place, block);
        } else {
            meaning = value;
        }
        // A parameter or a restricted pointer without a cell has its binder already.
        Binder binder = name;
        if (meaning instanceof Expr.Var same
                && same.binder().span().equals(name.span())
                && same.binder().name().equals(name.name())) {
            binder = same.binder();
        } else {
            block.let(name, false, meaning, place);
        }
        Scope.Variable variable = new Scope.Variable(binder, type, hasCell, item);
        scope.names.bind(name.name(), variable);
        if (item != Scope.NO_ITEM) {
            scope.globals.put(name.name(), variable);
        }
        return variable;
    }
}
