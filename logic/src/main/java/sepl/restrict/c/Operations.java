package sepl.restrict.c;

import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.restrict.c.CType.Base;
import sepl.restrict.c.CType.Pointer;
import sepl.restrict.c.CType.Struct;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Syntax;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** What the operators of C mean, by the types of their operands. */
final class Operations {
    private final Scope scope;
    private final Layout layout;

    Operations(Scope scope) {
        this.scope = scope;
        this.layout = scope.layout;
    }

    /** Reads an l-value. An array gives a pointer to its first element. */
    Operand value(Operand operand) {
        if (operand.type() instanceof CType.Array array) {
            return Operand.value(Pointer.to(array.element()), operand.expr(), operand.span());
        }
        if (!operand.isLvalue()) {
            return operand;
        }
        return Operand.value(
                operand.type(), layout.load(operand.type(), operand.expr(), operand.span()), operand.span());
    }

    /** The value of an operand, in a place of this type. */
    Expr convert(Operand operand, CType wanted) {
        Operand value = value(operand);
        CType type = value.type();
        boolean zero =
                value.expr() instanceof Expr.Int literal && literal.number().signum() == 0;
        if (zero && (wanted instanceof Pointer || wanted == Base.LOCK)) {
            return layout.zero(wanted, value.span());
        }
        if (type == Base.VOID || type instanceof CType.Size || !CType.agree(type, wanted)) {
            throw misfit(value, wanted.quoted(), mend(operand, wanted));
        }
        boolean vague = type == Base.UNKNOWN
                || (type instanceof Pointer pointer
                        && pointer.target() instanceof Base base
                        && (base == Base.VOID || base == Base.UNKNOWN));
        return vague ? new Expr.Typed(value.expr(), layout.shape(wanted), value.span()) : value.expr();
    }

    private static @Nullable String mend(Operand operand, CType wanted) {
        String text = Syntax.EXCERPTS.text(operand.span());
        if (wanted instanceof Pointer pointer
                && pointer.target().equals(operand.type())
                && (operand.isLvalue() || operand.variable() != null)) {
            return "write `&" + text + "` for its address";
        }
        if (operand.type() instanceof Pointer pointer && pointer.target().equals(wanted)) {
            return "write `*" + text + "` for what it points to";
        }
        return operand.type() instanceof CType.Size ? "`sizeof` is only for `malloc`" : null;
    }

    private static Refusal misfit(Operand operand, String wanted, @Nullable String mend) {
        return new Refusal(
                "this is " + operand.type().quoted() + ", but " + wanted + " is needed", operand.span(), mend);
    }

    Expr integer(Operand operand) {
        return convert(operand, Base.INT);
    }

    /** An integer that is 0 if the operand is 0 or null. */
    Expr truth(Operand operand) {
        Operand value = value(operand);
        return value.type() instanceof Pointer ? new Expr.Address(value.expr(), value.span()) : integer(value);
    }

    /** What a value points to. */
    private static CType target(Operand pointer) {
        if (pointer.type() == Base.UNKNOWN) {
            return Base.UNKNOWN;
        }
        if (pointer.type() instanceof Pointer type && type.target() != Base.VOID) {
            return type.target();
        }
        throw misfit(pointer, "a pointer to an object", null);
    }

    Operand dereference(Operand operand, Span place) {
        Operand pointer = value(operand);
        return Operand.at(target(pointer), pointer.expr(), place);
    }

    /** The address of an operand that is assigned, or that {@code &} stands before. */
    Expr address(Operand operand) {
        if (!operand.isLvalue()) {
            throw new Refusal(
                    "this is a value, and a place in memory is needed",
                    operand.span(),
                    "use a variable, `*p`, `a[i]` or a field");
        }
        Span variable = operand.variable();
        if (variable != null) {
            scope.survey.cells.add(variable);
        }
        return operand.expr();
    }

    Operand move(Operand operand, Expr distance, Span place) {
        Operand pointer = value(operand);
        CType target = target(pointer);
        return Operand.value(Pointer.to(target), layout.offset(target, pointer.expr(), distance, place), place);
    }

    /** {@code whole.name}. What a name from outside holds is taken for a pointer to a struct. */
    Operand field(Operand whole, Binder name, Span place) {
        if (whole.type() == Base.UNKNOWN) {
            return fieldFromOutside(value(whole).expr(), name, place);
        }
        if (!(whole.type() instanceof Struct struct)) {
            throw misfit(whole, "a struct", whole.type() instanceof Pointer ? "write `->` after a pointer" : null);
        }
        int index = struct.indexOf(name.name());
        if (index < 0) {
            String close = Spelling.didYouMean(
                    name.name(), struct.fields.stream().map(CType.Field::name).toList());
            throw new Refusal(struct.quoted() + " has no field " + name.quoted(), name.span(), close);
        }
        Expr part = Layout.part(whole.expr(), index, struct.fields.size(), place);
        return new Operand(struct.fields.get(index).type(), part, whole.isLvalue(), null, place);
    }

    /** {@code pointer->name}. */
    Operand arrow(Operand pointer, Binder name, Span place) {
        if (pointer.type() instanceof Struct) {
            throw misfit(pointer, "a pointer", "write `.` after a struct");
        }
        return field(pointer.type() == Base.UNKNOWN ? pointer : dereference(pointer, pointer.span()), name, place);
    }

    private Operand fieldFromOutside(Expr fields, Binder name, Span place) {
        Struct owner = scope.owners.get(name.name());
        if (owner != null) {
            Expr typed = new Expr.Typed(fields, layout.shape(Pointer.to(owner)), fields.span());
            return field(Operand.at(owner, typed, fields.span()), name, place);
        }
        int index = scope.strayFields.computeIfAbsent(name.name(), key -> scope.strayFields.size());
        return Operand.at(Base.UNKNOWN, Layout.part(fields, index, Integer.MAX_VALUE, place), place);
    }

    /** {@code + - * / %}. */
    Operand arithmetic(String symbol, Operand first, Operand second, Span place) {
        Operand left = value(first);
        Operand right = value(second);
        boolean fromPointer = left.type() instanceof Pointer;
        if (symbol.equals("-") && fromPointer && right.type() instanceof Pointer) {
            return comparison(symbol, left, right, place);
        }
        if (symbol.equals("-") && fromPointer) {
            return move(
                    left, new Expr.Operation("-", Block.integer(0, right.span()), integer(right), right.span()), place);
        }
        if (symbol.equals("+") && (fromPointer || right.type() instanceof Pointer)) {
            return fromPointer ? move(left, integer(right), place) : move(right, integer(left), place);
        }
        if (symbol.equals("*") && left.type() instanceof CType.Size) {
            return Operand.value(left.type(), new Expr.Operation("*", left.expr(), integer(right), place), place);
        }
        if (symbol.equals("*") && right.type() instanceof CType.Size) {
            return arithmetic(symbol, right, left, place);
        }
        return Operand.integer(new Expr.Operation(symbol, integer(left), integer(right), place));
    }

    /** Pointers are compared by their addresses, which does not make them aliases. */
    Operand comparison(String symbol, Operand first, Operand second, Span place) {
        Operand left = value(first);
        Operand right = value(second);
        CType type = left.type() instanceof Pointer ? left.type() : right.type();
        if (!(type instanceof Pointer)) {
            return Operand.integer(new Expr.Operation(symbol, integer(left), integer(right), place));
        }
        return Operand.integer(new Expr.Operation(
                symbol,
                new Expr.Address(convert(left, type), left.span()),
                new Expr.Address(convert(right, type), right.span()),
                place));
    }

    Operand assign(Operand target, Operand source, Span place) {
        Expr address = address(target);
        if (target.type() instanceof CType.Array) {
            throw new Refusal("an array cannot be assigned", target.span(), "assign its elements one by one");
        }
        return Operand.value(
                target.type(), layout.store(target.type(), address, convert(source, target.type()), place), place);
    }

    /** {@code target += amount} and its like. With {@code givesOld} its value is the target's before, as for {@code p++}. */
    Operand update(String symbol, Operand target, Operand amount, boolean givesOld, Span place) {
        Block block = new Block();
        Operand cell = Operand.at(target.type(), block.share(address(target)), target.span());
        Operand old = value(cell);
        if (givesOld) {
            old = Operand.value(old.type(), block.share(old.expr()), old.span());
        }
        Expr stored =
                assign(cell, arithmetic(symbol, old, amount, place), place).expr();
        if (givesOld) {
            block.statement(stored, false);
        }
        return Operand.value(old.type(), block.giving(givesOld ? old.expr() : stored, place), place);
    }
}
