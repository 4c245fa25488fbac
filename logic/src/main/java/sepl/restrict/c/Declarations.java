package sepl.restrict.c;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Rejection;
import sepl.restrict.c.CType.Base;
import sepl.restrict.c.CType.Pointer;
import sepl.restrict.c.CType.Struct;
import sepl.restrict.syntax.Expr;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Reads the types of C, and the names that they are given to. */
final class Declarations {
    /** The words before the stars, such as {@code extern const int}. */
    record Specifiers(CType type, Set<String> qualifiers) {}

    /** A name with its type. The name is {@code _} if there is none. */
    record Declared(Binder name, CType type, Span span) {}

    private final Cursor in;
    private final Scope scope;
    private final Supplier<Expr> counts;

    /** The length of an array is read by {@code counts}. */
    Declarations(Cursor in, Scope scope, Supplier<Expr> counts) {
        this.in = in;
        this.scope = scope;
        this.counts = counts;
    }

    boolean atType() {
        String word = CSyntax.word(in);
        return CSyntax.startsType(word) || namedType() != null;
    }

    private @Nullable CType namedType() {
        String word = CSyntax.word(in);
        Scope.Meaning meaning = word.isEmpty() ? null : scope.find(new Binder(word, in.span()));
        if (meaning instanceof Scope.TypeName named) {
            return named.type();
        }
        boolean declares = in.kind(1) == TokenKind.NAME
                || in.symbol(1).equals("*")
                || in.symbol(1).equals(")");
        return !(meaning instanceof Scope.Variable) && declares && CSyntax.LOCK_TYPES.contains(word) ? Base.LOCK : null;
    }

    Specifiers specifiers() {
        Set<String> qualifiers = new HashSet<>();
        CType type = null;
        while (true) {
            String word = CSyntax.word(in);
            CType named = type == null ? namedType() : null;
            if (CSyntax.QUALIFIERS.contains(word)) {
                qualifiers.add(in.take());
            } else if (CSyntax.INTEGERS.contains(word) && (type == null || type == Base.INT)) {
                in.skip();
                type = Base.INT;
            } else if (type == null && CSyntax.accept(in, "void")) {
                type = Base.VOID;
            } else if (type == null && CSyntax.accept(in, "struct")) {
                type = in.nested(this::struct);
            } else if (named != null) {
                in.skip();
                type = named;
            } else if (CSyntax.RESTRICT.contains(word) && type instanceof Pointer pointer) {
                in.skip();
                type = new Pointer(pointer.target(), true, pointer.readOnly());
            } else if (CSyntax.RESTRICT.contains(word)) {
                throw in.refuse("only a pointer can be restricted", "write it after the star, as in `int *restrict p`");
            } else if (type == null) {
                throw in.expected(
                        "a type", "write `int`, `void`, `lock`, a `struct`, or a name that `typedef` has declared");
            } else {
                return new Specifiers(type, qualifiers);
            }
        }
    }

    private CType struct() {
        Struct struct = new Struct("struct {...}");
        if (in.kind() == TokenKind.NAME) {
            String tag = in.take();
            if (!in.at("{") && !scope.tags.containsKey(tag) && CSyntax.LOCK_TYPES.contains(tag)) {
                return Base.LOCK;
            }
            struct = scope.tags.computeIfAbsent(tag, key -> new Struct("struct " + tag));
            if (!in.at("{")) {
                return struct;
            }
            if (!struct.fields.isEmpty()) {
                throw in.refuse(struct.quoted() + " has its fields already", "give this struct another name");
            }
        }
        int opener = in.position();
        in.expect("{", "write `struct NAME { int x; int *p; }`");
        List<Declared> fields = new ArrayList<>();
        do {
            int start = in.position();
            Specifiers specifiers = specifiers();
            fields.addAll(in.commas(() -> object(specifiers, start)));
            in.expect(";", "each field ends with `;`");
        } while (!in.at("}") && !in.atEnd());
        in.close("}", opener);
        define(struct, fields);
        return struct;
    }

    private void define(Struct struct, List<Declared> fields) {
        Set<String> names = new HashSet<>();
        for (Declared field : fields) {
            if (!names.add(field.name.name())) {
                throw new Refusal("there are two fields " + field.name.quoted(), field.name.span(), "rename one");
            }
            if (field.type instanceof CType.Array array && !(array.count() instanceof Expr.Int)) {
                throw new Refusal(
                        "the length of an array in a struct is a number", field.span, "write one, or use a pointer");
            }
            struct.fields.add(new CType.Field(field.name.name(), field.type));
            struct.restricts |= CType.restricts(field.type);
            scope.owners.put(field.name.name(), struct);
        }
        for (Declared field : fields) {
            if (field.type instanceof Pointer pointer
                    && pointer.restricted()
                    && leadsTo(pointer, struct, new HashSet<>())) {
                scope.objections.add(Rejection.at(
                        field.span,
                        "`restrict` has no meaning in a recursive struct",
                        "is one name for the links of many cells",
                        "In a circular list two links may be the same, though both are reached through "
                                + field.name.quoted()
                                + ". So the name says nothing of aliasing, and the paper gives it no meaning."));
            }
        }
    }

    private boolean leadsTo(CType type, Struct goal, Set<Struct> seen) {
        in.budget().poll();
        if (type instanceof Pointer pointer) {
            return leadsTo(pointer.target(), goal, seen);
        }
        if (type instanceof CType.Array array) {
            return leadsTo(array.element(), goal, seen);
        }
        return type instanceof Struct struct
                && seen.add(struct)
                && (struct.equals(goal) || struct.fields.stream().anyMatch(field -> leadsTo(field.type(), goal, seen)));
    }

    /** The stars after the specifiers. */
    CType pointers(Specifiers specifiers) {
        CType type = specifiers.type;
        boolean constant = specifiers.qualifiers.contains("const");
        for (int stars = 0; in.at("*"); stars++) {
            if (stars == Limits.NESTING) {
                throw in.refuse("this type has too many stars", "name a part of it with `typedef`");
            }
            in.skip();
            boolean readOnly = constant;
            boolean restricted = false;
            constant = false;
            while (CSyntax.RESTRICT.contains(CSyntax.word(in)) || CSyntax.QUALIFIERS.contains(CSyntax.word(in))) {
                String word = in.take();
                restricted |= CSyntax.RESTRICT.contains(word);
                constant |= word.equals("const");
            }
            type = new Pointer(type, restricted, readOnly);
        }
        return type;
    }

    Binder name() {
        if (in.at("(")) {
            throw Scope.leftOut(
                    "a pointer to a function or to an array",
                    in.span(),
                    "functions are values in the other notation: see `help restrict`");
        }
        if (CSyntax.isKeyword(CSyntax.word(in))) {
            throw in.expected("a name", "`" + in.text() + "` is a word of C");
        }
        return Binder.read(in, "a name");
    }

    /** A variable or a field. Its declaration began at {@code start}. */
    Declared object(Specifiers specifiers, int start) {
        CType type = pointers(specifiers);
        Binder name = name();
        if (type == Base.VOID
                || (type instanceof Struct struct
                        && struct.fields.isEmpty()
                        && !specifiers.qualifiers.contains("typedef"))) {
            throw new Refusal(
                    "an object cannot have the type " + type.quoted() + " here", name.span(), "make it a pointer");
        }
        if (in.at("[")) {
            int opener = in.position();
            in.skip();
            if (in.at("]")) {
                throw in.expected("the length of the array", "write it as in `int a[10]`");
            }
            Expr count = counts.get();
            in.close("]", opener);
            if (in.at("[") || type instanceof CType.Array) {
                throw Layout.nestedArrays(in.span());
            }
            type = new CType.Array(type, count);
        }
        return new Declared(name, type, in.spanFrom(start));
    }

    /** A parameter may have no name, and one that is written as an array is a pointer. */
    Declared parameter() {
        int start = in.position();
        Specifiers specifiers = specifiers();
        CType type = pointers(specifiers);
        Binder name = in.at(",") || in.at(")") || in.at("[") ? new Binder("_", in.spanFrom(start)) : name();
        if (in.at("[")) {
            int opener = in.position();
            in.skip();
            boolean restricted = CSyntax.accept(in, "restrict");
            if (in.kind() == TokenKind.NUMBER || in.kind() == TokenKind.NAME) {
                in.skip();
            }
            in.close("]", opener);
            type = new Pointer(type, restricted, specifiers.qualifiers.contains("const"));
        } else if (type instanceof CType.Array array) {
            type = Pointer.to(array.element());
        }
        if (type == Base.VOID) {
            throw new Refusal("a parameter cannot be `void`", in.spanFrom(start), "leave it out");
        }
        return new Declared(name, type, in.spanFrom(start));
    }
}
